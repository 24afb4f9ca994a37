//! Runs the cases in `tests/reference`, whose answers were computed independently. Each names its
//! source.

use std::{fs, path::Path};

use serde_json::Value;

/// The references cannot resolve windows or gaps much shorter than this, s.
const BRIEF: f64 = 1.0;

fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        other => vec![other.as_f64().unwrap_or_else(|| panic!("{other} is not a number"))],
    }
}

/// The windows with brief gaps closed and brief windows dropped.
fn resolved(windows: &Value) -> Vec<[f64; 2]> {
    let mut joined: Vec<[f64; 2]> = Vec::new();
    for &[start, end] in numbers(windows).as_chunks().0 {
        match joined.last_mut() {
            Some(last) if start - last[1] < BRIEF => last[1] = end,
            _ => joined.push([start, end]),
        }
    }
    joined.retain(|[start, end]| end - start >= BRIEF);
    joined
}

fn holds(got: &Value, expect: &Value) -> bool {
    let within = || expect["within"].as_f64().unwrap();
    if let Some(windows) = expect.get("windows") {
        let (got, want) = (resolved(got), resolved(windows));
        let matches = |a: &[f64; 2], b: &[f64; 2]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) <= within();
        let all_in = |these: &[[f64; 2]], those: &[[f64; 2]]| {
            these.iter().all(|a| a[1] - a[0] <= BRIEF + 2.0 * within() || those.iter().any(|b| matches(a, b)))
        };
        all_in(&got, &want) && all_in(&want, &got)
    } else if let Some(range) = expect.get("between") {
        (numbers(range)[0]..=numbers(range)[1]).contains(&numbers(got)[0])
    } else if let Some(near) = expect.get("near") {
        let (got, want) = (numbers(got), numbers(near));
        got.len() == want.len() && got.iter().zip(want).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt() <= within()
    } else {
        *got == expect["is"]
    }
}

fn run_folder(name: &str, cases: usize) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference").join(name);
    let files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(files.len(), cases);
    for file in files {
        let case: Value = serde_json::from_slice(&fs::read(&file).unwrap()).unwrap();
        let outcome = phase_zero::run(&case["scenario"].to_string());
        if let Some(key) = case["refused"].as_str() {
            assert!(outcome.unwrap_err().path().ends_with(key), "{file:?}");
            continue;
        }
        let report: Value = serde_json::from_str(&outcome.unwrap()).unwrap();
        for expect in case["expect"].as_array().unwrap() {
            let at = expect["at"].as_str().unwrap();
            let got = report.pointer(at).unwrap_or_else(|| panic!("{file:?}: {at} is absent"));
            assert!(holds(got, expect), "{file:?}: {:.300} against {:.300}", got.to_string(), expect.to_string());
        }
    }
}

#[test]
fn coverage() {
    run_folder("coverage", 8);
}

#[test]
fn ranging() {
    run_folder("ranging", 2);
}

#[test]
fn orbit() {
    run_folder("orbit", 5);
}

#[test]
fn determination() {
    run_folder("determination", 5);
}

#[test]
fn agile() {
    run_folder("agile", 1);
}

#[test]
fn refusals() {
    run_folder("refusals", 4);
}
