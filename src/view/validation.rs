//! The reference cases of `tests/reference`, and the comparison of a result with a case.
//!
//! An expectation has a `label`, a JSON pointer `at`, and one test: `near` with `within`, `between`, `is`, `count` or
//! `windows`. A known difference from a paper has the paper's figure as `near`, the reason as `why`, and our own figure
//! as `ours`. The result must then be `within` the tolerance of `ours`.

use serde_json::Value;

use crate::{
    InputError,
    format::number::{counted, exact, figure, rounded},
};

/// The path of each case under `reference/`.
pub const CASES: &[&str] = &include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// The references cannot resolve windows or gaps much shorter than this, s.
const BRIEF: f64 = 1.0;

/// The result of checking one expectation. The variants are ordered from best to worst.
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

/// Returns every number in a value, flattening nested lists. Any other value becomes NaN, so that it fails every
/// comparison.
fn numbers(value: &Value) -> Vec<f64> {
    match value.as_array() {
        Some(items) => items.iter().flat_map(numbers).collect(),
        None => vec![value.as_f64().unwrap_or(f64::NAN)],
    }
}

/// An access window, in seconds from the start.
#[derive(Clone, Copy)]
struct Window {
    start: f64,
    end: f64,
}

impl Window {
    fn duration(self) -> f64 {
        self.end - self.start
    }

    /// Returns the larger of the start and end errors against the best match in `others`, s. The result is at most the
    /// window's own duration, which is the error if nothing matches.
    fn mismatch(self, others: &[Self]) -> f64 {
        let apart = |other: &Self| (self.start - other.start).abs().max((self.end - other.end).abs());
        others.iter().map(apart).fold(self.duration(), f64::min)
    }
}

/// Returns the windows with brief gaps closed and brief windows dropped.
fn resolved(windows: &Value) -> Vec<Window> {
    let edges = numbers(windows);
    let (pairs, _) = edges.as_chunks();

    let mut joined: Vec<Window> = Vec::new();
    for &[start, end] in pairs {
        match joined.last_mut() {
            Some(last) if start - last.end < BRIEF => last.end = end,
            _ => joined.push(Window { start, end }),
        }
    }
    joined.retain(|window| window.duration() >= BRIEF);
    joined
}

/// Returns the largest error of any window's edge against the other list, in both directions, s. Windows so short that
/// the other list may have dropped them are skipped.
fn worst_edge(ours: &[Window], theirs: &[Window], within: f64) -> f64 {
    let one_way = |these: &[Window], those: &[Window]| {
        let firm = these.iter().filter(|window| window.duration() > BRIEF + 2.0 * within);
        firm.map(|window| window.mismatch(those)).fold(0.0, f64::max)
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

/// Returns the finding for a comparison that has no tolerance. The caller fills in its `what`.
fn plain_finding(expected: String, got: String, holds: bool) -> Finding {
    let outcome = if holds { Outcome::Agrees } else { Outcome::Fails };
    Finding { what: String::new(), expected, got, difference: String::new(), remark: String::new(), outcome }
}

fn judge_windows(expected: &Value, got: &Value, within: f64) -> Finding {
    let theirs = resolved(expected);
    let ours = resolved(got);
    let error = worst_edge(&ours, &theirs, within);

    let count = |windows: &[Window]| counted(windows.len(), "window", "windows");
    Finding {
        difference: format!("{} s at worst", figure(error, 2)),
        remark: format!("allowed {}", exact(within)),
        ..plain_finding(count(&theirs), count(&ours), got.is_array() && error <= within)
    }
}

/// Compares a number or a vector with the expected one. They agree if their Euclidean distance is at most `within`.
fn judge_near(expected: &Value, got: &Value, within: f64) -> Finding {
    let theirs = numbers(expected);
    let ours = numbers(got);
    let distance = ours.iter().zip(&theirs).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();

    let difference = match (&ours[..], &theirs[..]) {
        ([ours], [theirs]) if *theirs != 0.0 => {
            format!("{} ({} %)", figure(ours - theirs, 2), figure(100.0 * (ours / theirs - 1.0), 2))
        }
        _ => figure(distance, 2),
    };
    Finding {
        difference,
        remark: format!("allowed {}", exact(within)),
        ..plain_finding(shown(expected), shown(got), ours.len() == theirs.len() && distance <= within)
    }
}

/// Compares an expectation with `got`, the report's value at the expectation's pointer.
fn judge(expect: &Value, got: &Value) -> Finding {
    let within = expect["within"].as_f64().unwrap_or(0.0);
    let mut finding = if let Some(windows) = expect.get("windows") {
        judge_windows(windows, got, within)
    } else if let [low, high] = numbers(&expect["between"])[..] {
        let holds = matches!(numbers(got)[..], [value] if (low..=high).contains(&value));
        plain_finding(format!("{} to {}", exact(low), exact(high)), shown(got), holds)
    } else if let Some(count) = expect["count"].as_u64() {
        let length = got.as_array().map(|items| items.len() as u64);
        plain_finding(
            format!("{count} of them"),
            length.map_or("none".into(), |length| length.to_string()),
            length == Some(count),
        )
    } else if let Some(near) = expect.get("near") {
        judge_near(near, got, within)
    } else {
        plain_finding(shown(&expect["is"]), shown(got), *got == expect["is"])
    };

    finding.what = expect["label"].as_str().unwrap_or_default().into();

    if let Some(why) = expect["why"].as_str() {
        let is_still_ours = judge_near(&expect["ours"], got, within).outcome == Outcome::Agrees;
        finding.outcome = if is_still_ours { Outcome::KnownDifference } else { Outcome::Fails };
        finding.remark =
            format!("{why} Our own value is checked against {} ± {}.", shown(&expect["ours"]), exact(within));
    }
    finding
}

/// Returns a case's expectations, each with its JSON pointer.
pub fn expectations(case: &Value) -> impl Iterator<Item = (&str, &Value)> {
    case["expect"].as_array().into_iter().flatten().map(|expect| (expect["at"].as_str().unwrap_or_default(), expect))
}

/// Gives a report's value at a JSON pointer.
type Lookup<'a> = &'a dyn Fn(&str) -> Option<Value>;

/// Compares a run's report, or its error, with what a reference case expects.
pub fn findings(case: &Value, run: Result<Lookup, Option<&InputError>>) -> Vec<Finding> {
    let refusal = match (run, case["refused"].as_str()) {
        (Ok(report), None) => {
            return expectations(case).map(|(at, expect)| judge(expect, &report(at).unwrap_or_default())).collect();
        }
        (run, _) => run.err().flatten(),
    };
    let holds = refusal.zip(case["refused"].as_str()).is_some_and(|(error, key)| error.path().ends_with(key));
    vec![Finding {
        what: "Input error".into(),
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
                assert!(!finding.what.is_empty() && !finding.what.contains('_'), "{name} needs a label: {finding:?}");
            }
        }
    }

    #[test]
    fn a_wrong_or_absent_value_fails() {
        let windows = json!({"windows": [[10, 20], [50, 60]], "within": 0.1});
        let cases = [
            (json!({"near": [0, 3], "within": 1}), json!([0.8, 3.8])),
            (json!({"near": 0, "within": 1}), Value::Null),
            (json!({"near": 0, "ours": 5, "within": 1, "why": "known"}), Value::Null),
            (json!({"near": 0, "ours": 5, "within": 1, "why": "known"}), json!(7)),
            (json!({"near": 0, "why": "known"}), json!(7)),
            (json!({"between": [1, 2]}), json!(2.1)),
            (json!({"count": 2}), json!([1])),
            (json!({"is": true}), json!(false)),
            (windows.clone(), json!([[10, 20]])),
            (windows, json!([[10, 20], [50, 60.2]])),
        ];
        assert!(cases.iter().all(|(expect, got)| judge(expect, got).outcome == Outcome::Fails));
    }
}
