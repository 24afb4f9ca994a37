//! Extracts the CSV cells of one case of a sweep from its report.

use serde_json::Value;

use crate::{
    format::{
        csv, document,
        error::{Checked, key},
        number::grouped,
    },
    mission,
    model::limits::Limits,
    study::{self, Study, part::MissionPart},
};

/// A list longer than this is left out unless `--figure` asks for it, since such a list holds points or times.
const MAX_UNASKED_ITEMS: usize = 12;
/// The most figures that one case may give. A case with more fails.
const MAX_FIGURES: usize = 2_000;

/// One cell of a case's row.
pub struct Figure {
    /// The column's heading.
    pub path: String,
    pub cell: String,
}

/// Returns a cell, which is empty if there is no value.
fn figure(path: String, value: impl Into<Value>) -> Figure {
    let value: Value = value.into();
    Figure { path, cell: if value.is_null() { String::new() } else { value.to_string() } }
}

/// Returns the value of each metric that a study's report has.
pub fn of_metrics<S: MissionPart>(study: &S, report: &S::Report) -> Vec<Figure> {
    let values = study.metric_values(report, &Limits::default());
    let found =
        S::METRICS.iter().filter_map(|metric| Some((metric, values.iter().find(|found| found.metric == metric.key)?)));
    found.map(|(metric, found)| figure(metric.column(), found.value)).collect()
}

/// Returns a mission's verdict, and the value and the margin of each of its requirements.
pub fn of_verdict(report: &mission::report::Report) -> Vec<Figure> {
    let mut figures = vec![figure("meets".into(), report.meets)];
    for row in &report.requirements {
        figures.push(figure(row.metric.column(), row.value));
        figures.push(figure(format!("{}_margin", row.metric.key), row.margin));
    }
    figures
}

/// Returns a report's values at and within `paths`. With no path, it returns every value outside a long list.
pub fn of_report<S: Study>(study: &S, report: &S::Report, paths: &[String]) -> Checked<Vec<Figure>> {
    let json: Value = serde_json::from_str(&study::report_json(study, report)).expect("a report is JSON");

    let mut figures = Vec::new();
    for (name, value) in json.as_object().into_iter().flatten() {
        let is_heading = ["version", "study", "warnings"].contains(&name.as_str());
        if paths.is_empty() && !is_heading {
            add_figures(value, name.clone(), MAX_UNASKED_ITEMS, &mut figures);
        }
    }
    for path in paths {
        add_figures(document::get(&json, path), path.clone(), usize::MAX, &mut figures);
    }

    if figures.len() > MAX_FIGURES {
        let [count, limit] = [figures.len(), MAX_FIGURES].map(grouped);
        return Err(key("--figure").fault(format!("must narrow this report's {count} figures to at most {limit}")));
    }
    Ok(figures)
}

/// Appends every value within one part of a report to `figures`, skipping lists of more than `max_items` items.
fn add_figures(value: &Value, path: String, max_items: usize, figures: &mut Vec<Figure>) {
    match value {
        Value::Object(entries) => {
            for (name, entry) in entries {
                add_figures(entry, format!("{path}.{name}"), max_items, figures);
            }
        }
        Value::Array(items) if items.len() <= max_items => {
            for (index, item) in items.iter().enumerate() {
                add_figures(item, format!("{path}[{index}]"), max_items, figures);
            }
        }
        Value::Array(_) | Value::Null => {}
        Value::String(text) => figures.push(Figure { path, cell: csv::text(text) }),
        Value::Bool(_) | Value::Number(_) => figures.push(Figure { path, cell: value.to_string() }),
    }
}
