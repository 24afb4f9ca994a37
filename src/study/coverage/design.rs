//! The design search: a seeded genetic algorithm with several objectives. Its operators are our own.
//!
//! Every design that has been tried is kept. Each generation breeds new ones from the Pareto front in
//! mean revisit, maximum gap, number of satellites and the requirement's figure of merit. A generation
//! depends only on the seed and on the results before it, so any number of workers gives the same answer.

use std::{array::from_fn, cmp::Ordering, collections::BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use super::genetic::Genes;
use super::{
    constellation::{Slot, check_altitude, check_inclination},
    figures::{Figure, Scope},
    genetic::Breeder,
    path::Member,
    requirement::Requirement,
    summary::Summary,
};
use crate::{
    astro::{earth::RADIUS, secular::MeanElements},
    format::{
        error::{Checked, Key},
        number::rounded,
    },
    numeric::Noise,
};

const MAX_SATELLITES: f64 = 2000.0;
/// The limit on the population times the generations.
const MAX_DESIGNS: u32 = 20_000;
const MAX_GENERATIONS: u32 = 500;
/// The digits that are kept of a design's values, so that a multiple of a step shows no rounding error.
const DIGITS: usize = 12;

/// The ranges of the design variables, and the size of the search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Search {
    pub inclination_deg: Bounds,
    pub altitude_km: Bounds,
    pub satellites: Bounds,
    /// A design never has more planes than satellites.
    pub planes: Bounds,
    /// From one plane to the next, in RAAN.
    pub raan_step_deg: Bounds,
    /// From one plane to the next, in argument of latitude.
    pub phase_step_deg: Bounds,
    /// Whose maximum gap counts: the area's, or the longest at any point of the grid.
    pub worst_gap: Scope,
    pub population: u32,
    pub generations: u32,
    #[serde(default)]
    pub seed: u32,
}

/// Values a step apart. With `to` equal to `from`, the value is fixed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Bounds {
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

impl Bounds {
    fn count(self) -> u32 {
        /// Keeps the last value when rounding leaves the quotient just under a whole number.
        const SLACK: f64 = 1e-9;
        1 + ((self.to - self.from) / self.step + SLACK) as u32
    }

    fn value(self, index: u32) -> f64 {
        rounded(self.from + f64::from(index) * self.step, DIGITS)
    }

    fn check(self, key: &Key, check_value: fn(&Key, f64) -> Checked) -> Checked {
        let Self { from, to, step } = self;
        check_value(&key.at("from"), from)?;
        check_value(&key.at("to"), to)?;
        key.at("to").require(to >= from, to, format_args!("at least from ({from})"))?;
        key.at("step").between(step, 0.001, 1e5)
    }

    /// Checks the bounds of a number of satellites or planes.
    fn check_counts(self, key: &Key) -> Checked {
        self.check(key, check_count)?;
        check_whole(&key.at("step"), self.step)
    }
}

fn check_whole(key: &Key, value: f64) -> Checked {
    key.require(value.fract() == 0.0, value, "a whole number")
}

fn check_count(key: &Key, count: f64) -> Checked {
    key.between(count, 1.0, MAX_SATELLITES)?;
    check_whole(key, count)
}

fn check_angle(key: &Key, degrees: f64) -> Checked {
    key.between(degrees, 0.0, 360.0)
}

/// A constellation of circular orbits, with one value of each variable of the [`Search`].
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
    /// Satellites are dealt to the planes in turn, and spread evenly in each.
    pub fn slots(&self) -> Vec<Slot> {
        (0..self.satellites).map(|satellite| self.slot(satellite)).collect()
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

    pub fn members(&self) -> Vec<Member> {
        let elements = |slot: Slot| MeanElements {
            semi_major_axis: RADIUS + 1e3 * self.altitude_km,
            inclination: self.inclination_deg.to_radians(),
            raan: slot.raan_deg.to_radians(),
            arg_latitude: slot.phase_deg.to_radians(),
            ..MeanElements::default()
        };
        self.slots().into_iter().map(elements).map(Member::Designed).collect()
    }
}

/// The objectives, of which less is better. They sort in this order.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Costs {
    mean_revisit: f64,
    worst_gap: f64,
    satellites: f64,
    /// The requirement's figure of merit, or 0 without a requirement.
    required_figure: f64,
}

impl Costs {
    /// A cost is in whole hundredths, so that no platform's last digit steers the search. A missing value is the worst.
    fn of(value: Option<f64>) -> f64 {
        value.map_or(f64::MAX, |value| (100.0 * value).round())
    }

    /// Weak Pareto dominance in the three objectives of the reported front.
    fn no_worse_as_reported(&self, other: &Self) -> bool {
        self.mean_revisit <= other.mean_revisit
            && self.worst_gap <= other.worst_gap
            && self.satellites <= other.satellites
    }

    /// The same in all four, by which parents are chosen.
    fn no_worse_in_all(&self, other: &Self) -> bool {
        self.no_worse_as_reported(other) && self.required_figure <= other.required_figure
    }
}

/// A design that has been tried.
#[derive(Clone, Debug, Serialize)]
pub struct Candidate {
    #[serde(flatten)]
    pub design: Design,
    /// Continuous coverage counts as 0, and null is no revisit at all.
    pub mean_revisit_s: Option<f64>,
    pub worst_gap_s: Option<f64>,
    pub never_revisited: usize,
    pub meets_requirement: Option<bool>,
    #[serde(skip)]
    genes: Genes,
    #[serde(skip)]
    costs: Costs,
}

/// What the design search has found.
#[derive(Debug, Serialize)]
pub struct SearchReport {
    pub designs_tried: usize,
    /// The Pareto front in mean revisit, maximum gap and number of satellites, by rising mean.
    pub front: Vec<Candidate>,
    /// Of the designs tried that meet the requirement, the best with the fewest satellites.
    pub fewest: Option<Candidate>,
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

impl Search {
    /// The variables, in the order of their [`Genes`].
    fn bounds(&self) -> [Bounds; 6] {
        [self.inclination_deg, self.altitude_km, self.satellites, self.planes, self.raan_step_deg, self.phase_step_deg]
    }

    pub fn check(&self, key: &Key) -> Checked {
        self.inclination_deg.check(&key.at("inclination_deg"), check_inclination)?;
        self.altitude_km.check(&key.at("altitude_km"), check_altitude)?;
        self.satellites.check_counts(&key.at("satellites"))?;
        self.planes.check_counts(&key.at("planes"))?;
        self.raan_step_deg.check(&key.at("raan_step_deg"), check_angle)?;
        self.phase_step_deg.check(&key.at("phase_step_deg"), check_angle)?;

        key.at("population").between(self.population, 2.0, 500.0)?;
        let max_generations = (MAX_DESIGNS / self.population).min(MAX_GENERATIONS);
        key.at("generations").between(self.generations, 1.0, max_generations.into())
    }

    /// The most designs that will be tried.
    pub fn budget(&self) -> usize {
        let possible: f64 = self.bounds().iter().map(|bounds| f64::from(bounds.count())).product();
        possible.min((self.population * self.generations).into()) as usize
    }

    pub fn design(&self, genes: Genes) -> Design {
        let bounds = self.bounds();
        let [inclination_deg, altitude_km, satellites, planes, raan_step_deg, phase_step_deg] =
            from_fn(|variable| bounds[variable].value(genes[variable]));
        Design {
            inclination_deg,
            altitude_km,
            satellites: satellites as u32,
            planes: planes.min(satellites) as u32,
            raan_step_deg,
            phase_step_deg,
        }
    }

    /// A design with its results.
    pub fn candidate(&self, genes: Genes, summary: &Summary, requirement: Option<Requirement>) -> Candidate {
        let design = self.design(genes);
        let mean_revisit_s = summary.grid.figures.score(Figure::MeanRevisit);
        let worst_gap_s = summary.worst_gap(self.worst_gap);
        let required_figure = match requirement {
            Some(Requirement { figure, scope, .. }) => summary.ranked(figure, scope),
            None => Some(0.0),
        };

        let costs = Costs {
            mean_revisit: Costs::of(mean_revisit_s),
            worst_gap: Costs::of(worst_gap_s),
            satellites: Costs::of(Some(design.satellites.into())),
            required_figure: Costs::of(required_figure),
        };
        Candidate {
            design,
            mean_revisit_s,
            worst_gap_s,
            never_revisited: summary.grid.census.never_revisited,
            meets_requirement: summary.meets_requirement,
            genes,
            costs,
        }
    }

    /// The next generation, none of which has been tried; empty when the search is over.
    pub fn breed(&self, tried: &[Candidate]) -> Vec<Genes> {
        let breeder = Breeder {
            value_counts: self.bounds().map(Bounds::count),
            parents: pareto_front(tried, Costs::no_worse_in_all).iter().map(|parent| parent.genes).collect(),
            noise: Noise::new(self.seed, tried.len() as u32),
        };
        let known: BTreeSet<Genes> = tried.iter().map(|candidate| candidate.genes).collect();
        let wanted = (self.population as usize).min(self.budget().saturating_sub(tried.len()));
        breeder.generation(wanted, known, self.budget())
    }
}

impl SearchReport {
    pub fn new(tried: Vec<Candidate>) -> Self {
        let front = pareto_front(&tried, Costs::no_worse_as_reported).into_iter().cloned().collect();

        let compliant = tried.iter().filter(|candidate| candidate.meets_requirement == Some(true));
        let fewest = compliant.min_by(|a, b| {
            let by_size = a.design.satellites.cmp(&b.design.satellites);
            by_size.then(a.costs.required_figure.total_cmp(&b.costs.required_figure))
        });
        Self { designs_tried: tried.len(), front, fewest: fewest.cloned(), tried }
    }
}
