//! A design of the search, its results, and the Pareto front of those that have been tried.

use std::{cmp::Ordering, collections::HashSet};

use serde::{Deserialize, Serialize};

use super::{bunching::MeanWaits, design_space::DIGITS, genetic::Genes, summary::Summary};
use crate::{
    format::number::rounded,
    model::{
        constellation::Slot,
        coverage_figure::{Figure, Scope},
        requirement::{Requirement, Requirements},
    },
};

/// A constellation, with one value of each variable of the search.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design {
    pub inclination_deg: f64,
    pub altitude_km: f64,
    pub satellites: u32,
    pub planes: u32,
    pub raan_step_deg: f64,
    pub phase_step_deg: f64,
}

impl Design {
    /// Returns each satellite's slot. Satellites are assigned to the planes in turn, and spaced evenly in each.
    pub fn slots(&self) -> Vec<Slot> {
        (0..self.satellites).map(|satellite| self.slot(satellite)).collect()
    }

    /// Counts the distinct orbital planes. There are fewer than `planes` if the RAAN step makes some coincide.
    pub fn distinct_planes(&self) -> u32 {
        let is_equatorial = self.inclination_deg % 180.0 == 0.0;
        let raans: HashSet<u64> = (0..self.planes).map(|plane| self.slot(plane).raan_deg.to_bits()).collect();
        if is_equatorial { 1 } else { raans.len() as u32 }
    }

    fn slot(&self, satellite: u32) -> Slot {
        let plane = satellite % self.planes;
        let index_in_plane = satellite / self.planes;
        let count_in_plane = (self.satellites - plane).div_ceil(self.planes);

        let raan_deg = f64::from(plane) * self.raan_step_deg;
        let phase_deg =
            f64::from(plane) * self.phase_step_deg + 360.0 * f64::from(index_in_plane) / f64::from(count_in_plane);
        Slot { raan_deg: rounded(raan_deg % 360.0, DIGITS), phase_deg: rounded(phase_deg % 360.0, DIGITS) }
    }
}

/// A design that is to be tried.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trial {
    pub design: Design,
    /// The design's genes. A Walker pattern is not bred, so it has the genes nearest its values.
    pub genes: Genes,
    /// The Walker code, if the design is one of the Walker patterns.
    pub walker_code: Option<String>,
    /// The design's result in the screening run, once it has passed that run.
    pub early: Option<EarlyResult>,
}

/// How a design does over the first days of the analysis interval.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct EarlyResult {
    pub(super) costs: Costs,
    pub(super) never_revisited: usize,
}

/// The designs that the search has tried so far.
#[derive(Default)]
pub struct Tried {
    pub finished: Vec<Candidate>,
    /// The genes of the designs that were dropped after their screening run.
    pub dropped: Vec<Genes>,
}

/// The objectives that the search minimises. Designs sort by these fields, in this order.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Costs {
    mean_revisit: f64,
    worst_gap: f64,
    satellites: f64,
    /// The requirement's figure of merit, or 0 without a requirement.
    required_figure: f64,
}

impl Costs {
    /// Converts a value to whole hundredths, so that rounding differences between platforms cannot change the search. A
    /// missing value gets the worst cost.
    fn of(value: Option<f64>) -> f64 {
        value.map_or(f64::MAX, |value| (100.0 * value).round())
    }

    /// Returns whether every objective has a value.
    pub(super) fn are_known(&self) -> bool {
        [self.mean_revisit, self.worst_gap, self.required_figure].iter().all(|&cost| cost < f64::MAX)
    }

    /// Tests for weak Pareto dominance in the three objectives of the reported front.
    fn no_worse_as_reported(&self, other: &Self) -> bool {
        self.mean_revisit <= other.mean_revisit
            && self.worst_gap <= other.worst_gap
            && self.satellites <= other.satellites
    }

    /// Tests for weak Pareto dominance in all four objectives, by which parents are chosen.
    pub(super) fn no_worse_in_all(&self, other: &Self) -> bool {
        self.no_worse_as_reported(other) && self.required_figure <= other.required_figure
    }
}

/// A design that has been tried.
#[derive(Clone, Debug, Serialize)]
pub struct Candidate {
    #[serde(flatten)]
    pub design: Design,
    /// The Walker code, if the design is one of the Walker patterns.
    pub walker_code: Option<String>,
    /// The number of distinct orbital planes among the design's `planes`. A RAAN step of 0° gives one.
    pub distinct_planes: u32,
    /// The grid's mean revisit time. It is 0 for continuous coverage, and null if there is no revisit at all.
    pub mean_revisit_s: Option<f64>,
    /// The grid's mean wait for an access from a random moment.
    pub mean_response_s: Option<f64>,
    pub worst_gap_s: Option<f64>,
    /// Whether `worst_gap_s` is a wait at an end of the analysis interval, so that the true gap is longer.
    pub worst_gap_is_truncated: bool,
    /// The longest wait of any point at an end of the analysis interval, if it is longer than every gap. The means
    /// leave it out.
    pub hidden_wait_s: Option<f64>,
    pub never_revisited: usize,
    /// Whether the design meets every requirement that the scenario has, on the revisit and on the latency.
    pub meets_requirement: Option<bool>,
    pub meets_revisit: Option<bool>,
    pub meets_latency: Option<bool>,
    /// The value of the latency figure that the scenario limits, if it has a latency requirement.
    pub latency_s: Option<f64>,
    /// The mean revisit and response time in the scope of the requirement on the revisit, if there is one.
    #[serde(skip)]
    pub(super) mean_waits: Option<MeanWaits>,
    #[serde(skip)]
    pub(super) genes: Genes,
    #[serde(skip)]
    pub(super) costs: Costs,
    #[serde(skip)]
    pub(super) early: Option<EarlyResult>,
}

/// What the design search has found.
#[derive(Debug, Serialize)]
pub struct SearchReport {
    pub designs_tried: usize,
    /// The number of designs tried that are Walker patterns.
    pub walker_patterns_tried: usize,
    /// The number of designs tried that were dropped after their screening run.
    pub designs_dropped: usize,
    /// The Pareto front in mean revisit, maximum gap and number of satellites, sorted by increasing mean revisit.
    pub front: Vec<Candidate>,
    /// The design with the fewest satellites among those that meet the requirements. A tie goes to the shortest maximum
    /// gap, since bunched satellites would win on the mean revisit.
    pub fewest: Option<Candidate>,
    /// The designs that were run over the whole analysis interval.
    #[serde(skip)]
    pub tried: Vec<Candidate>,
}

/// The designs that no other dominates, among those that leave the fewest points without a revisit.
fn pareto_front(all: &[Candidate], no_worse: fn(&Costs, &Costs) -> bool) -> Vec<&Candidate> {
    let fewest_missed = all.iter().map(|candidate| candidate.never_revisited).min();
    let mut sorted: Vec<&Candidate> =
        all.iter().filter(|candidate| Some(candidate.never_revisited) == fewest_missed).collect();

    // In this order, a design comes after any that dominates it.
    sorted.sort_by(|a, b| a.costs.partial_cmp(&b.costs).unwrap_or(Ordering::Equal).then(a.genes.cmp(&b.genes)));

    let mut front: Vec<&Candidate> = Vec::new();
    for candidate in sorted {
        if !front.iter().any(|earlier| no_worse(&earlier.costs, &candidate.costs)) {
            front.push(candidate);
        }
    }
    front
}

/// The Pareto front in all four objectives, from which the next generation is bred.
pub fn parents(tried: &[Candidate]) -> Vec<&Candidate> {
    pareto_front(tried, Costs::no_worse_in_all)
}

impl Candidate {
    /// Combines a design with its results. `gap_scope` selects the area's maximum gap, or the longest at any point.
    pub fn new(trial: Trial, summary: &Summary, gap_scope: Scope, requirements: Requirements) -> Self {
        let Trial { design, genes, walker_code, early } = trial;
        let mean_revisit_s = summary.grid.figures.score(Figure::MeanRevisit);
        let worst_gap_s = summary.worst_gap(gap_scope);
        let required_figure = match requirements.leading() {
            Some(Requirement { figure, scope, .. }) => summary.ranked(figure, scope),
            None => Some(0.0),
        };

        let costs = Costs {
            mean_revisit: Costs::of(mean_revisit_s),
            worst_gap: Costs::of(worst_gap_s),
            satellites: Costs::of(Some(design.satellites.into())),
            required_figure: Costs::of(required_figure),
        };
        Self {
            design,
            walker_code,
            distinct_planes: design.distinct_planes(),
            mean_revisit_s,
            mean_response_s: summary.grid.figures.score(Figure::MeanResponse),
            worst_gap_s,
            worst_gap_is_truncated: summary.hidden_wait(gap_scope.of_extremes()).is_some(),
            hidden_wait_s: summary.hidden_wait(Scope::WorstPoint),
            never_revisited: summary.grid.census.never_revisited,
            meets_requirement: summary.meets_requirement,
            meets_revisit: summary.meets_revisit,
            meets_latency: summary.meets_latency,
            latency_s: requirements.latency.and_then(|required| summary.tested(required)),
            mean_waits: requirements.revisit.and_then(|required| MeanWaits::of(summary.of(required.scope))),
            genes,
            costs,
            early,
        }
    }
}

impl SearchReport {
    pub fn new(Tried { finished: tried, dropped }: Tried) -> Self {
        let front = pareto_front(&tried, Costs::no_worse_as_reported).into_iter().cloned().collect();

        let compliant = tried.iter().filter(|candidate| candidate.meets_requirement == Some(true));
        let fewest = compliant.min_by(|a, b| {
            let by_size = a.design.satellites.cmp(&b.design.satellites);
            let by_gap = a.costs.worst_gap.total_cmp(&b.costs.worst_gap);
            by_size.then(by_gap).then(a.costs.required_figure.total_cmp(&b.costs.required_figure))
        });
        let walker_patterns_tried = tried.iter().filter(|candidate| candidate.walker_code.is_some()).count();
        Self {
            designs_tried: tried.len() + dropped.len(),
            designs_dropped: dropped.len(),
            walker_patterns_tried,
            front,
            fewest: fewest.cloned(),
            tried,
        }
    }
}
