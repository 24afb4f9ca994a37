//! Gives the whole verdict at each value of one input, or at each pair of values of two.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::judge::Judge;
use crate::{
    format::{
        document,
        error::{Checked, Key, key, quoted},
        number::rounded,
        warning::Warning,
    },
    mission::{
        change::{self, Change},
        question::{Question, Verdict},
        scenario::Scenario,
    },
    model::{metric::Metric, mission::Mission, verdict},
    study::name::StudyName,
    trade::{Trade, steps::Steps},
};

const MAX_DESIGNS: u32 = 200;
/// The most metrics that are charted.
pub const MAX_METRICS: usize = 4;
/// The keys that say what is asked of a mission, and are no inputs of it.
pub const NOT_INPUTS: [&str; 8] =
    ["fixes", "search", "trade", "choose_stations", "partial_fleets", "designs", "given", "view"];

/// Asks for the verdict over one input, or over a grid of two.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct InputTrade {
    pub x: Range,
    pub y: Option<Range>,
    /// The keys of the metrics to chart. They need no limit.
    #[serde(default)]
    pub metrics: Vec<String>,
}

/// Evenly spaced values of one input, which include both ends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Range {
    /// The path of the input, as the command line's `--vary` takes it.
    pub key: String,
    pub from: f64,
    pub to: f64,
    pub count: u32,
}

#[derive(Debug, Serialize)]
pub struct TradeReport {
    /// The values of each input. Those of a count are whole numbers.
    pub x: Vec<f64>,
    pub y: Option<Vec<f64>>,
    /// The designs that are computed so far.
    pub designs: Vec<TradedDesign>,
    #[serde(skip)]
    pub is_whole: bool,
}

#[derive(Debug, Serialize)]
pub struct TradedDesign {
    pub x: f64,
    pub y: Option<f64>,
    /// Its rows also hold each charted metric that has no limit, with a limit that means nothing and does not count.
    #[serde(flatten)]
    pub verdict: Verdict,
    #[serde(skip)]
    pub changes: Vec<Change>,
}

/// Returns the metrics that a trade of this mission can chart.
pub fn chartable(mission: &Mission) -> Vec<&'static Metric> {
    let is_chartable = |(study, metric): &(StudyName, &Metric)| {
        let mut measured = mission.clone();
        if let Some(input) = metric.input.filter(|_| study.can_judge(metric, mission)) {
            measured.limits.set(input, Some(input.initial()));
        }
        metric.limit(&measured).is_some()
    };
    StudyName::all_metrics().into_iter().filter(is_chartable).map(|(_, metric)| metric).collect()
}

impl Range {
    fn steps(&self) -> Steps {
        Steps { from: self.from, to: self.to, count: self.count }
    }

    fn check(&self, key: &Key) -> Checked {
        key.at("key").name(&self.key)?;
        if self.key.is_empty() || NOT_INPUTS.iter().any(|other| document::is_within(&self.key, other)) {
            return Err(key.at("key").refuse(quoted(&self.key), "the path of one of the mission's numbers"));
        }
        self.steps().check(key, |key, value| key.between(value, -1e18, 1e18))
    }

    /// Returns the values, which are rounded if the key takes only whole numbers.
    fn values(&self, scenario: &Scenario, name: &str) -> Result<Vec<f64>, Warning> {
        let assign = |value: f64| change::applied(scenario, &[Change::Assign(self.key.clone(), value)]);
        if let Err(error) = assign(1.0) {
            return Err(Warning::new(
                &key("trade").at(name).at("key"),
                format!("The trade study cannot run: {}", error.sentence()),
            ));
        }

        let is_a_count = assign(1.5).is_err();
        let mut values: Vec<f64> =
            self.steps().values().map(|value| if is_a_count { value.round() } else { rounded(value, 6) }).collect();
        values.dedup();
        Ok(values)
    }
}

impl InputTrade {
    pub(super) fn check(&self, key: &Key) -> Checked {
        self.x.check(&key.at("x"))?;
        if let Some(y) = &self.y {
            y.check(&key.at("y"))?;
            if y.key == self.x.key {
                return Err(key.at("y.key").refuse(quoted(&y.key), "a different input from the first"));
            }
            let max_count = MAX_DESIGNS / self.x.count;
            let allowed = format_args!("at most {max_count}, for {MAX_DESIGNS} designs in all");
            key.at("y.count").require(y.count <= max_count, y.count.into(), allowed)?;
        }

        key.at("metrics").count(self.metrics.len(), 0, MAX_METRICS)?;
        match self.metrics.iter().position(|name| StudyName::metric(name).is_none()) {
            Some(index) => Err(key
                .at("metrics")
                .item(index)
                .refuse(quoted(&self.metrics[index]), "the key of a metric, such as revisit")),
            None => Ok(()),
        }
    }

    /// Returns the number of designs.
    pub fn count(&self) -> usize {
        (self.x.count * self.y.as_ref().map_or(1, |y| y.count)) as usize
    }

    pub(super) fn run(&self, scenario: &Scenario, judge: &Judge) -> Result<TradeReport, Warning> {
        let x = self.x.values(scenario, "x")?;
        let y = self.y.as_ref().map(|range| range.values(scenario, "y")).transpose()?;
        let rows: Vec<Option<f64>> = y.as_ref().map_or(vec![None], |values| values.iter().copied().map(Some).collect());
        let trade = Trade::of((0.0, None)).vary(&rows, |_, &y| (0.0, y)).vary(&x, |&(_, y), &x| (x, y));

        let has_no_limit = |name: &&String| {
            let input = StudyName::metric(name).and_then(|(_, metric)| metric.input);
            input.is_some_and(|input| scenario.mission.limits.get(input).is_none())
        };
        let unlimited: Vec<&String> = self.metrics.iter().filter(has_no_limit).collect();

        let design = |&(x, y): &(f64, Option<f64>)| {
            let assignments = [(Some(&self.x), Some(x)), (self.y.as_ref(), y)];
            let changes: Vec<Change> = assignments
                .into_iter()
                .filter_map(|(range, value)| Some(Change::Assign(range?.key.clone(), value?)))
                .collect();
            let measures = unlimited.iter().map(|&name| Change::Measure(name.clone()));
            let mut verdict =
                judge.ask(Question::among_many(changes.iter().cloned().chain(measures).collect()))?.clone();

            if verdict.error.is_none() {
                let mut required = verdict.requirements.clone();
                required.retain(|row| unlimited.iter().all(|name| *name != row.metric.key));
                verdict.meets = verdict::meets_all(&required);
            }
            Some(TradedDesign { x, y, verdict, changes })
        };
        let designs: Vec<TradedDesign> = trade.cases().iter().filter_map(design).collect();
        Ok(TradeReport { is_whole: designs.len() == trade.cases().len(), x, y, designs })
    }
}
