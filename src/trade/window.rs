//! The design window: the runs of altitude at which every requirement is met, or the conflict that leaves none.

use serde::Serialize;

use super::design::Design;
use crate::model::{
    metric::{Metric, Unit},
    verdict::Row,
};

/// The most requirements that a conflict names.
const MAX_IN_CONFLICT: usize = 2;

/// The verdict on one design.
#[derive(Debug, Serialize)]
pub struct Sample {
    #[serde(flatten)]
    pub design: Design,
    /// Whether every requirement is met. A requirement whose study fails on this design is not met.
    pub meets: bool,
    /// The metric with the least margin.
    pub binding: Option<&'static Metric>,
    pub requirements: Vec<Row>,
}

/// The verdicts over a range of altitudes.
#[derive(Debug, Serialize)]
pub struct Window {
    /// The lowest and the highest altitude of each run that meets every requirement. Each edge is found to 1 km.
    pub altitudes_km: Vec<[f64; 2]>,
    /// The altitudes between runs at which a ground track repeats, and misses a requirement.
    pub notches_km: Vec<f64>,
    /// The requirements that stand in the way, if there is no such run.
    pub conflict: Vec<Concession>,
    pub designs: Vec<Sample>,
    /// Whether every design has been judged.
    #[serde(skip)]
    pub is_whole: bool,
}

/// How far one requirement would have to be relaxed.
#[derive(Debug, Serialize)]
pub struct Concession {
    #[serde(rename = "name")]
    pub metric: &'static Metric,
    /// The limit that would be met. It is null if the metric has a value at none of the designs in question.
    pub limit: Option<f64>,
    /// The altitude at which that limit would be met.
    pub altitude_km: Option<f64>,
    /// Whether relaxing this requirement alone opens a window.
    pub suffices: bool,
}

/// Returns a row's margin for ranking. A row that is missed and has no value ranks below all others.
fn standing(row: &Row) -> f64 {
    row.margin.unwrap_or(if row.is_met() { 0.0 } else { f64::NEG_INFINITY })
}

impl Sample {
    pub fn new(design: Design, requirements: Vec<Row>) -> Self {
        // A count that is just met always has a margin of 0, which says nothing of how near it is to failing.
        let can_bind =
            |row: &&Row| row.is_independent() && !(matches!(row.metric.unit, Unit::Count(_)) && row.is_met());
        let binding = requirements.iter().filter(can_bind).min_by(|a, b| standing(a).total_cmp(&standing(b)));
        Self {
            design,
            meets: requirements.iter().all(Row::is_met),
            binding: binding.map(|row| row.metric),
            requirements,
        }
    }

    fn row(&self, metric: &Metric) -> Option<&Row> {
        self.requirements.iter().find(|row| row.metric == metric)
    }

    fn is_met(&self, metric: &Metric) -> bool {
        self.row(metric).is_some_and(Row::is_met)
    }

    fn meets_all_but(&self, metric: &Metric) -> bool {
        self.requirements.iter().all(|row| row.metric == metric || row.is_met() || !row.is_independent())
    }
}

impl Window {
    /// Returns the window of some judged designs and of the runs found among them. `is_whole` says that no more are to come.
    pub fn new(designs: Vec<Sample>, altitudes_km: Vec<[f64; 2]>, notches_km: Vec<f64>, is_whole: bool) -> Self {
        let conflict = if is_whole && altitudes_km.is_empty() { conflict(&designs) } else { Vec::new() };
        Self { altitudes_km, notches_km, conflict, designs, is_whole }
    }
}

/// Returns the design at which a requirement has its best margin, among those that `is_among` accepts.
fn nearest<'a>(
    samples: &'a [Sample],
    metric: &Metric,
    is_among: impl Fn(&Sample) -> bool,
) -> Option<(&'a Sample, &'a Row)> {
    let rows =
        samples.iter().filter(|sample| is_among(sample)).filter_map(|sample| Some((sample, sample.row(metric)?)));
    rows.max_by(|(_, a), (_, b)| standing(a).total_cmp(&standing(b)))
}

impl Concession {
    fn new((sample, row): (&Sample, &Row)) -> Self {
        Self {
            metric: row.metric,
            limit: row.value,
            altitude_km: row.value.map(|_| sample.design.altitude_km),
            suffices: row.value.is_some() && sample.meets_all_but(row.metric),
        }
    }
}

/// Returns the requirements that stand in the way, given designs of which none meets every requirement.
fn conflict(samples: &[Sample]) -> Vec<Concession> {
    let rows = samples.first().into_iter().flat_map(|sample| &sample.requirements);
    let is_ever_independent =
        |name: &&'static Metric| samples.iter().any(|sample| sample.row(name).is_some_and(Row::is_independent));
    let metrics: Vec<&'static Metric> = rows.map(|row| row.metric).filter(is_ever_independent).collect();
    let named = |found: Vec<(&Sample, &Row)>| found.into_iter().take(MAX_IN_CONFLICT).map(Concession::new).collect();

    // Best of all are requirements that each stand in the way alone, somewhere.
    let alone = |&metric: &&'static Metric| nearest(samples, metric, |sample| sample.meets_all_but(metric));
    let mut found: Vec<_> = metrics.iter().filter_map(alone).collect();
    found.sort_by(|(_, a), (_, b)| standing(b).total_cmp(&standing(a)));
    if !found.is_empty() {
        return named(found);
    }

    let is_never_met = |metric: &&&'static Metric| !samples.iter().any(|sample| sample.is_met(metric));
    let anywhere = |&metric: &&'static Metric| nearest(samples, metric, |_| true);
    let found: Vec<_> = metrics.iter().filter(is_never_met).filter_map(anywhere).collect();
    if !found.is_empty() {
        return named(found);
    }

    for (index, &first) in metrics.iter().enumerate() {
        for &second in &metrics[index + 1..] {
            if !samples.iter().any(|sample| sample.is_met(first) && sample.is_met(second)) {
                let against = |[one, other]: [&'static Metric; 2]| nearest(samples, one, |sample| sample.is_met(other));
                return named([[first, second], [second, first]].into_iter().filter_map(against).collect());
            }
        }
    }
    Vec::new()
}
