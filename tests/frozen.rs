//! Links and files that a release has written. They are never edited, and must always open whole.

use std::{fs, path::PathBuf};

use serde_json::Value;

#[test]
fn every_frozen_link_and_file_of_version_1_opens_and_runs() {
    let entries = fs::read_dir("tests/frozen/v1").unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<PathBuf> = entries.filter(|path| path.extension().is_some_and(|end| end == "json")).collect();
    let mut studies = std::collections::BTreeSet::new();
    for path in files {
        let [file, link] = ["json", "link"].map(|end| fs::read_to_string(path.with_extension(end)).unwrap());
        assert_eq!(phase_zero::link(&link).unwrap(), phase_zero::link(&file).unwrap(), "{path:?}");
        let report: Value = serde_json::from_str(&phase_zero::run(&link).unwrap()).unwrap();
        let keys = fs::read_to_string(path.with_extension("keys")).unwrap();
        assert_eq!(keys.lines().find(|pointer| report.pointer(pointer).is_none()), None, "{path:?}");
        studies.insert(report["study"].as_str().unwrap().to_string());
    }
    for study in fs::read_dir("presets").unwrap().map(|folder| folder.unwrap().file_name()) {
        assert!(studies.contains(study.to_str().unwrap()), "{study:?} has no frozen sample");
    }
}
