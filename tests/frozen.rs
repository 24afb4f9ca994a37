//! Links and files that a release has written. They are never edited, and must always open whole and give the same figures.
//!
//! Each sample in `tests/frozen/v1` has four files. `NAME.json` is the scenario and `NAME.link` its permalink.
//! `NAME.keys` lists JSON pointers that its report must have. `NAME.figures` gives, after each pointer and a tab, the
//! number or the verdict that a release reported there. `tests/corrected-figures.tsv` lists those that were wrong.

use std::{
    collections::{BTreeSet, HashMap},
    fs,
    path::{Path, PathBuf},
};

use serde_json::Value;

/// The share by which a figure may differ, which allows for another platform's rounding in an integrated orbit.
const TOLERANCE: f64 = 1e-4;
/// A figure that is smaller than this, in its own unit, is mostly rounding error, and counts as this large.
const FLOOR: f64 = 1e-6;

fn samples() -> Vec<PathBuf> {
    let entries = fs::read_dir("tests/frozen/v1").unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.extension().is_some_and(|end| end == "json")).collect()
}

fn read(sample: &Path, extension: &str) -> String {
    fs::read_to_string(sample.with_extension(extension)).unwrap()
}

/// The right value of each released figure that was wrong, by its sample's name and its pointer.
fn corrections() -> HashMap<(String, String), Value> {
    let text = fs::read_to_string("tests/corrected-figures.tsv").unwrap();
    let entry = |line: &str| {
        let [sample, pointer, value, reason] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        assert!(reason.ends_with('.'), "a correction needs its reason: {line}");
        ((sample.into(), pointer.into()), value.parse().unwrap())
    };
    text.lines().skip(1).map(entry).collect()
}

fn agrees(got: &Value, expected: &Value) -> bool {
    match got.as_f64().zip(expected.as_f64()) {
        Some((got, expected)) => (got - expected).abs() <= TOLERANCE * expected.abs().max(FLOOR),
        None => got == expected,
    }
}

#[test]
fn every_frozen_link_and_file_of_version_1_opens_and_gives_its_figures() {
    let mut corrections = corrections();
    let mut studies = BTreeSet::new();
    let mut faults = Vec::new();

    for sample in samples() {
        let name = sample.file_stem().unwrap().to_str().unwrap();
        let link = read(&sample, "link");
        assert_eq!(phase_zero::link(&link).unwrap(), phase_zero::link(&read(&sample, "json")).unwrap(), "{name}");

        let report: Value = serde_json::from_str(&phase_zero::run(&link).unwrap()).unwrap();
        assert_eq!(read(&sample, "keys").lines().find(|pointer| report.pointer(pointer).is_none()), None, "{name}");
        studies.insert(report["study"].as_str().unwrap().to_string());

        for line in read(&sample, "figures").lines() {
            let (pointer, released) = line.split_once('\t').unwrap();
            let correction = corrections.remove(&(name.into(), pointer.into()));
            let expected = correction.unwrap_or_else(|| released.parse().unwrap());
            let got = report.pointer(pointer).unwrap_or(&Value::Null);
            if !agrees(got, &expected) {
                faults.push(format!("{name}\t{pointer}\t{got}\tand not {expected}"));
            }
        }
    }

    assert!(faults.is_empty(), "These figures have changed:\n{}", faults.join("\n"));
    assert!(corrections.is_empty(), "These corrections are of no frozen figure: {corrections:?}");
    for study in fs::read_dir("presets").unwrap().map(|folder| folder.unwrap().file_name()) {
        assert!(studies.contains(study.to_str().unwrap()), "{study:?} has no frozen sample");
    }
}
