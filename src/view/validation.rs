//! The reference cases of `tests/reference`, and how a result is held against one.
//!
//! An expectation has a JSON pointer `at`, and `near` with `within`, or `between`, `is` or `windows`.
//! One with `why` in place of a tolerance is a known difference.

use serde_json::Value;

use crate::{
    InputError,
    format::number::{counted, exact, figure, rounded},
};

/// The path of each case under `reference/`.
pub const CASES: &[&str] = &include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// The references cannot resolve windows or gaps much shorter than this, s.
const BRIEF: f64 = 1.0;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Agrees,
    KnownDifference,
    Fails,
}

/// One expectation, with its figures as text.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub what: String,
    pub expected: String,
    pub got: String,
    pub difference: String,
    /// The tolerance, or the reason for a known difference.
    pub remark: String,
    pub outcome: Outcome,
}

fn numbers(value: &Value) -> Vec<f64> {
    value
        .as_array()
        .map_or_else(|| vec![value.as_f64().unwrap_or(f64::NAN)], |items| items.iter().flat_map(numbers).collect())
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

/// The farthest that an edge of a firm window lies from its match in the other list.
fn worst_edge(ours: &[[f64; 2]], theirs: &[[f64; 2]], within: f64) -> f64 {
    let one_way = |these: &[[f64; 2]], those: &[[f64; 2]]| {
        let off = |a: &[f64; 2]| {
            those.iter().map(|b| (a[0] - b[0]).abs().max((a[1] - b[1]).abs())).fold(a[1] - a[0], f64::min)
        };
        these.iter().filter(|a| a[1] - a[0] > BRIEF + 2.0 * within).map(off).fold(0.0, f64::max)
    };
    one_way(ours, theirs).max(one_way(theirs, ours))
}

fn shown(value: &Value) -> String {
    match value {
        Value::Number(_) | Value::Array(_) => {
            let digits = if value.is_array() { 11 } else { 5 };
            numbers(value).into_iter().map(|number| exact(rounded(number, digits))).collect::<Vec<_>>().join(", ")
        }
        other => other.to_string(),
    }
}

/// Holds what a report has at an expectation's pointer against it.
fn judge(expect: &Value, got: &Value) -> Finding {
    let (within, ours) = (expect["within"].as_f64().unwrap_or(0.0), numbers(got));
    let allowed = format!("allowed {}", exact(within));
    let (expected, got_text, difference, remark, holds) = if let Some(windows) = expect.get("windows") {
        let (found, wanted) = (resolved(got), resolved(windows));
        let (off, count) = (worst_edge(&found, &wanted, within), |list: &[_]| counted(list.len(), "window", "windows"));
        (
            count(&wanted),
            count(&found),
            format!("{} s at worst", figure(off, 2)),
            allowed,
            got.is_array() && off <= within,
        )
    } else if let [low, high] = numbers(&expect["between"])[..] {
        (
            format!("{} to {}", exact(low), exact(high)),
            shown(got),
            String::new(),
            String::new(),
            matches!(ours[..], [value] if (low..=high).contains(&value)),
        )
    } else if let Some(near) = expect.get("near") {
        let theirs = numbers(near);
        let off = ours.iter().zip(&theirs).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
        let difference = match (&ours[..], &theirs[..]) {
            ([ours], [theirs]) if *theirs != 0.0 => {
                format!("{} ({} %)", figure(ours - theirs, 2), figure(100.0 * (ours / theirs - 1.0), 2))
            }
            _ => figure(off, 2),
        };
        (shown(near), shown(got), difference, allowed, ours.len() == theirs.len() && off <= within)
    } else {
        (shown(&expect["is"]), shown(got), String::new(), String::new(), *got == expect["is"])
    };
    let why = expect["why"].as_str().filter(|_| got.is_number());
    Finding {
        what: expect["label"]
            .as_str()
            .or(expect["at"].as_str())
            .unwrap_or_default()
            .trim_start_matches('/')
            .replace('/', " › "),
        expected,
        got: got_text,
        difference,
        remark: why.map_or(remark, String::from),
        outcome: if why.is_some() {
            Outcome::KnownDifference
        } else if holds {
            Outcome::Agrees
        } else {
            Outcome::Fails
        },
    }
}

/// A case's expectations.
pub fn expectations(case: &Value) -> impl Iterator<Item = (&str, &Value)> {
    case["expect"].as_array().into_iter().flatten().map(|expect| (expect["at"].as_str().unwrap_or_default(), expect))
}

/// Gives a report's value at a JSON pointer.
type Lookup<'a> = &'a dyn Fn(&str) -> Option<Value>;

/// Holds a run's report, or its refusal, against a case.
pub fn findings(case: &Value, run: Result<Lookup, Option<&InputError>>) -> Vec<Finding> {
    let refusal = match (run, case["refused"].as_str()) {
        (Ok(report), None) => {
            return expectations(case).map(|(at, expect)| judge(expect, &report(at).unwrap_or_default())).collect();
        }
        (run, _) => run.err().flatten(),
    };
    let holds = refusal.zip(case["refused"].as_str()).is_some_and(|(error, key)| error.path().ends_with(key));
    vec![Finding {
        what: "Refusal".into(),
        expected: case["refused"].as_str().unwrap_or("none").into(),
        got: refusal.map_or("none", InputError::path).into(),
        difference: String::new(),
        remark: refusal.map(InputError::sentence).unwrap_or_default(),
        outcome: if holds { Outcome::Agrees } else { Outcome::Fails },
    }]
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn every_reference_case_holds() {
        assert!(CASES.len() >= 26);
        for name in CASES {
            let case: Value = serde_json::from_slice(
                &std::fs::read(format!("{}/tests/reference/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap(),
            )
            .unwrap();
            let outcome = crate::run(&case["scenario"].to_string());
            let report: Value = outcome.as_ref().map_or(Value::Null, |json| serde_json::from_str(json).unwrap());
            let lookup = |at: &str| report.pointer(at).cloned();
            let found = findings(&case, outcome.as_ref().map(|_| &lookup as Lookup).map_err(Some));
            assert!(case["title"].is_string() && !found.is_empty(), "{name}");
            for finding in found {
                println!("{name}: {finding:?}");
                assert!(finding.outcome != Outcome::Fails, "{name}: {finding:?}");
            }
        }
    }

    #[test]
    fn a_wrong_or_absent_value_fails() {
        let windows = json!({"windows": [[10, 20], [50, 60]], "within": 0.1});
        let cases = [
            (json!({"near": [0, 3], "within": 1}), json!([0.8, 3.8])),
            (json!({"near": 0, "within": 1}), Value::Null),
            (json!({"near": 0, "why": "known"}), Value::Null),
            (json!({"between": [1, 2]}), json!(2.1)),
            (json!({"is": true}), json!(false)),
            (windows.clone(), json!([[10, 20]])),
            (windows, json!([[10, 20], [50, 60.2]])),
        ];
        assert!(cases.iter().all(|(expect, got)| judge(expect, got).outcome == Outcome::Fails));
    }
}
