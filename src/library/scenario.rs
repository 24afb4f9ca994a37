//! A scenario of any study, and its report.

use std::{fmt, str::FromStr};

use serde_json::Value;

use crate::{
    InputError, any_study,
    format::{self, document, permalink},
    mission::MissionAnalysis,
    model::{limits::Limits, metric::MetricValue, verdict::Row},
    study::{
        self, Study,
        name::{StudyName, with_part},
        part::MissionPart,
        threads,
    },
};

/// All the input of one study or mission. It is parsed from JSON or from a permalink, and prints as JSON.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario(pub(super) Value);

/// The result of a [`Scenario`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The study's figures of merit. A mission has the worst value of each on which it puts a limit, and of each
    /// that it always shows.
    pub metrics: Vec<Measure>,
    pub warnings: Vec<Warning>,
    /// The whole report, as the command line prints it.
    pub json: String,
}

/// The value of one figure of merit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// The metric's key, such as `revisit`. `docs/mission.md` lists them.
    pub key: &'static str,
    /// The symbol of the value's unit, such as `s`.
    pub unit: &'static str,
    /// This is `None` if the value does not exist, as for the revisit of a place that is never seen.
    pub value: Option<f64>,
    /// A sentence on the value, or on why there is none.
    pub note: Option<String>,
}

/// A way in which a result may mislead.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// The path of the scenario's key at issue.
    pub key: String,
    pub text: String,
}

impl FromStr for Scenario {
    type Err = InputError;

    /// Reads JSON or a permalink, and checks its keys and types. The ranges of its values are checked when it is run.
    fn from_str(text: &str) -> Result<Self, InputError> {
        any_study::complete(&document::read(text)?).map(Self)
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Scenario {
    /// Returns the permalink's fragment, with its `#`, to put after the page's address.
    pub fn link(&self) -> String {
        permalink::encode(&self.0)
    }

    /// Runs the scenario on every core.
    ///
    /// # Errors
    /// One of the scenario's values is not allowed.
    pub fn run(&self) -> Result<Report, InputError> {
        match StudyName::of_key(document::study_name(&self.0)?) {
            Some(name) => {
                with_part!(name, S => self.run_as::<S>(|study, report| study.metric_values(report, &Limits::default())))
            }
            None => self.run_as::<MissionAnalysis>(|_, report| {
                let of_row = |row: &Row| MetricValue {
                    value: row.value,
                    note: row.note.clone(),
                    ..MetricValue::new(row.metric, 0.0)
                };
                let figures = report.figures.iter().map(|figure| MetricValue::new(figure.metric, figure.value));
                report.requirements.iter().map(of_row).chain(figures).collect()
            }),
        }
    }

    fn run_as<S: Study>(&self, values: impl Fn(&S, &S::Report) -> Vec<MetricValue>) -> Result<Report, InputError> {
        let study = S::open(&self.0)?;
        let report = threads::solve(&study, threads::available(), &|_| {})?;

        let values = values(&study, &report);
        let measures = StudyName::all_metrics().into_iter().filter_map(|(_, metric)| {
            let found = values.iter().find(|found| found.metric == metric.key)?;
            Some(Measure { key: metric.key, unit: metric.unit.symbol(), value: found.value, note: found.note.clone() })
        });
        Ok(Report {
            metrics: measures.collect(),
            warnings: warnings(study.warnings(&report)),
            json: study::report_json(&study, &report),
        })
    }
}

impl Report {
    /// Returns the value of the metric with this key, if the report has one.
    pub fn metric(&self, key: &str) -> Option<f64> {
        self.metrics.iter().find(|measure| measure.key == key)?.value
    }
}

pub(super) fn warnings(inner: Vec<format::warning::Warning>) -> Vec<Warning> {
    inner.into_iter().map(|warning| Warning { key: warning.key, text: warning.text }).collect()
}
