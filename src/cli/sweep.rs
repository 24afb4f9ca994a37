//! Runs one scenario at many values of one or two keys, and writes a CSV table with a row for each case.

mod columns;

use std::{
    collections::{BTreeSet, HashMap},
    panic::{self, AssertUnwindSafe},
};

use serde_json::Value;

use self::columns::Figure;
use super::edits::{self, Edited};
use crate::{
    InputError,
    any_study::with_study,
    format::{
        csv, document,
        error::{Checked, key},
        number::{self, grouped},
    },
    mission::MissionAnalysis,
    study::{
        Study,
        name::{StudyName, with_part},
        threads::{self, Progress},
    },
    trade::{Trade, assignment::Assignment},
    view::View,
};

const LAST_COLUMNS: [&str; 3] = ["answer", "warnings", "error"];
const MAX_KEYS: usize = 2;
const MAX_CASES: usize = 10_000;
/// The significant digits kept of a range's values, so that a multiple of the step shows no rounding error.
const DIGITS: usize = 12;

/// A sweep whose `--vary` arguments have been checked and expanded into cases.
pub struct Sweep {
    scenario: Value,
    paths: Vec<String>,
    /// The sweep's cases, each of which assigns a value to every varied key. The last key changes fastest.
    trade: Trade<Vec<Assignment>>,
    columns: Columns,
    /// Whether a mission's assumed values follow the varied keys.
    updates_assumed: bool,
}

/// The figures that a sweep's table has for each case.
pub enum Columns {
    /// The study's metrics. A mission has its verdict, and the value and margin of each requirement.
    Metrics,
    /// The report's values at and within these paths. With no path, every value outside a long list is given.
    Report(Vec<String>),
}

/// The answer, warnings and figures of one case.
struct Outcome {
    answer: String,
    warnings: String,
    figures: Vec<Figure>,
    /// The keys of a mission's assumed values that did not follow the varied keys.
    left_alone: Vec<&'static str>,
}

/// The output of a finished sweep.
pub struct Table {
    pub csv: String,
    /// Messages for standard error about the cases that failed, and about requested figures that no case has.
    pub remarks: Vec<String>,
}

/// Parses a finite number. A decimal comma is not accepted, because commas separate a sweep's values.
fn plain_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// Returns the values of `FROM:TO:STEP`, of a JSON list, or of a list with commas.
fn values(varied: &Assignment) -> Checked<Vec<String>> {
    let key = key(&varied.path);
    let numbers: Option<Vec<f64>> = varied.text.split(':').map(plain_number).collect();

    if let Some(&[from, to, step]) = numbers.as_deref() {
        /// A tolerance that keeps the range's last value when rounding leaves the number of steps just under a whole
        /// number.
        const SLACK: f64 = 1e-9;

        let steps = (to - from) / step + SLACK;
        if !(0.0..MAX_CASES as f64).contains(&steps) {
            let allowed =
                format!("FROM:TO:STEP, with a STEP that goes from FROM to TO in at most {} values", grouped(MAX_CASES));
            return Err(key.refuse(&varied.text, allowed));
        }
        // The values are rounded at the scale of the range's ends, so that a range through zero has 0 and not 5e-17.
        let decimals = DIGITS as i32 - from.abs().max(to.abs()).max(step.abs()).log10().ceil() as i32;
        let value = |index: u32| number::exact(number::decimals(from + f64::from(index) * step, decimals) + 0.0);
        return Ok((0..=steps as u32).map(value).collect());
    }

    let items: Vec<String> = match document::parse_json(&varied.text) {
        Ok(Value::Array(items)) => {
            items.iter().map(|item| item.as_str().map_or(item.to_string(), String::from)).collect()
        }
        _ => varied.text.split(',').map(|item| item.trim().into()).collect(),
    };
    if items.is_empty() || items.iter().any(String::is_empty) {
        return Err(key.fault("has an empty value, but needs values such as 400,500,600 or 400:600:50"));
    }
    let is_dashed = |(from, to)| plain_number(from).is_some() && plain_number(to).is_some();
    if numbers.is_some_and(|numbers| numbers.len() == 2) || varied.text.split_once('-').is_some_and(is_dashed) {
        return Err(key.refuse(&varied.text, "a range as FROM:TO:STEP, or values separated by commas"));
    }
    Ok(items)
}

impl Sweep {
    pub fn new(scenario: Value, varied: &[Assignment], columns: Columns, updates_assumed: bool) -> Checked<Self> {
        let paths: Vec<String> = varied.iter().map(|each| each.path.clone()).collect();
        if paths.len() > MAX_KEYS || paths.iter().collect::<BTreeSet<_>>().len() < paths.len() {
            return Err(key("--vary").refuse(paths.join(", "), "one key, or two different ones"));
        }

        let mut trade = Trade::of(Vec::new());
        for each in varied {
            let values = values(each)?;
            let count = trade.cases().len() * values.len();
            if count > MAX_CASES {
                let problem = format!("makes {} cases, but the limit is {}", grouped(count), grouped(MAX_CASES));
                return Err(key("--vary").fault(problem));
            }

            let assignment = |text: &String| Assignment { path: each.path.clone(), text: text.clone() };
            trade = trade.vary(&values, |case, text| [&case[..], &[assignment(text)]].concat());
        }
        Ok(Self { scenario, paths, trade, columns, updates_assumed })
    }

    fn wanted_paths(&self) -> &[String] {
        match &self.columns {
            Columns::Metrics => &[],
            Columns::Report(paths) => paths,
        }
    }

    /// Runs every case and returns the table. Returns an error only if every case fails.
    pub fn run(&self, threads: usize, progress: Progress) -> Checked<Table> {
        let outcomes = self.outcomes(threads, progress);
        let errors: Vec<&InputError> = outcomes.iter().filter_map(|outcome| outcome.as_ref().err()).collect();
        if errors.len() == outcomes.len() {
            return Err(errors[0].clone());
        }

        let columns = self.columns(&outcomes);
        let mut remarks = Vec::new();
        if let Some(first) = errors.first() {
            let [failed, all] = [errors.len(), outcomes.len()].map(grouped);
            remarks
                .push(format!("{failed} of {all} cases failed; see the CSV's error column. The first error: {first}"));
        }
        let left_alone = outcomes.iter().flatten().map(|outcome| &outcome.left_alone).max_by_key(|keys| keys.len());
        remarks.extend(left_alone.and_then(|keys| edits::remark(keys)));
        for wanted in self.wanted_paths() {
            let is_always_given = LAST_COLUMNS.contains(&wanted.as_str());
            if !is_always_given && !columns.iter().any(|path| document::is_within(path, wanted)) {
                remarks.push(format!("No case's report has {wanted}. Leave out --figure to see the usual columns."));
            }
        }
        Ok(Table { csv: self.csv(&columns, &outcomes), remarks })
    }

    /// Returns each case's outcome. Each thread takes the next case, and spare threads work within the cases.
    fn outcomes(&self, threads: usize, progress: Progress) -> Vec<Checked<Outcome>> {
        let threads_a_case = (threads / self.trade.cases().len()).max(1);
        self.trade.run(threads, progress, |case| {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.outcome(case, threads_a_case)));
            outcome.unwrap_or_else(|_| Err(InputError::whole("This case failed because of a bug in Phase Zero.")))
        })
    }

    fn outcome(&self, case: &[Assignment], threads: usize) -> Checked<Outcome> {
        let Edited { scenario, left_alone } = edits::apply(&self.scenario, case, self.updates_assumed)?;
        let name = document::study_name(&scenario)?;
        let outcome = match (&self.columns, StudyName::of_key(name)) {
            (Columns::Report(paths), _) => with_study!(name, S => {
                solve(&S::open(&scenario)?, threads, |study, report| columns::of_report(study, report, paths))
            }),
            (Columns::Metrics, Some(study)) => with_part!(study, S => {
                solve(&S::open(&scenario)?, threads, |study, report| Ok(columns::of_metrics(study, report)))
            }),
            (Columns::Metrics, None) => {
                let mut analysis = MissionAnalysis::open(&scenario)?;
                // All else takes most of a mission's time, and gives none of these columns.
                analysis.scenario = analysis.scenario.verdict_only();
                solve(&analysis, threads, |_, report| Ok(columns::of_verdict(report)))
            }
        };
        Ok(Outcome { left_alone, ..outcome? })
    }

    /// Returns the path of each figure that any case has, in the order in which they first come.
    fn columns<'a>(&self, outcomes: &'a [Checked<Outcome>]) -> Vec<&'a str> {
        let paths = outcomes.iter().flatten().flat_map(|outcome| &outcome.figures).map(|figure| figure.path.as_str());
        let mut seen = BTreeSet::new();
        paths.filter(|&path| seen.insert(path)).collect()
    }

    fn csv(&self, columns: &[&str], outcomes: &[Checked<Outcome>]) -> String {
        // A report may repeat a varied key, and two columns must not share a name.
        let heading = |&path: &&str| {
            if self.paths.iter().any(|varied| varied == path) { format!("report.{path}") } else { path.into() }
        };
        let mut headings = self.paths.clone();
        headings.extend(columns.iter().map(heading));
        headings.extend(LAST_COLUMNS.map(String::from));

        let mut file = String::new();
        csv::push_row(&mut file, headings.iter().map(|heading| csv::text(heading)));

        for (case, outcome) in self.trade.cases().iter().zip(outcomes) {
            let given = |assignment: &Assignment| {
                plain_number(&assignment.text).map_or(csv::text(&assignment.text), csv::value)
            };
            let figures = outcome.iter().flat_map(|outcome| &outcome.figures);
            let cells: HashMap<&str, &str> = figures.map(|each| (each.path.as_str(), each.cell.as_str())).collect();
            let words = match outcome {
                Ok(Outcome { answer, warnings, .. }) => [answer.clone(), warnings.clone(), String::new()],
                Err(error) => [String::new(), String::new(), error.to_string()],
            };

            let mut row: Vec<String> = case.iter().map(given).collect();
            row.extend(columns.iter().map(|path| cells.get(path).copied().unwrap_or_default().into()));
            row.extend(words.iter().map(|text| csv::text(&text.replace('\u{a0}', " "))));
            csv::push_row(&mut file, row);
        }
        file
    }
}

fn solve<S: View>(
    study: &S,
    threads: usize,
    figures: impl Fn(&S, &S::Report) -> Checked<Vec<Figure>>,
) -> Checked<Outcome> {
    let report = threads::solve(study, threads, &|_| {})?;
    let warnings: Vec<String> = study.warnings(&report).into_iter().map(|warning| warning.text).collect();
    Ok(Outcome {
        answer: study.sheet(&report).answer,
        warnings: warnings.join(" "),
        figures: figures(study, &report)?,
        left_alone: Vec::new(),
    })
}
