//! The input of the design search: the range of each variable, and the size of the search.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    format::{
        error::{Checked, Key},
        number::rounded,
    },
    model::{
        coverage_figure::Scope,
        shape::{check_altitude, check_inclination},
    },
};

const MAX_SATELLITES: f64 = 2000.0;
/// The limit on the population times the generations. It also limits, separately, the number of Walker patterns.
pub const MAX_DESIGNS: u32 = 20_000;
const MAX_SCREENING_DAYS: f64 = 365.0;
const MAX_GENERATIONS: u32 = 500;
/// The significant digits kept in a design's values, so that a multiple of a step shows no rounding error.
pub const DIGITS: usize = 12;

/// The ranges of the design variables, and the size of the search.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Search {
    pub inclination_deg: Bounds,
    pub altitude_km: Bounds,
    pub satellites: Bounds,
    /// The number of orbital planes. A design never has more planes than satellites.
    pub planes: Bounds,
    /// The difference in RAAN between one plane and the next.
    pub raan_step_deg: Bounds,
    /// The difference in argument of latitude between one plane and the next.
    pub phase_step_deg: Bounds,
    /// The maximum gap that the search minimises: the area's, or the longest at any point of the grid.
    pub worst_gap: Scope,
    pub population: u32,
    pub generations: u32,
    #[serde(default)]
    pub seed: u32,
    /// The index of a constellation to start from. Every design then keeps that constellation's `orbit`: a local time
    /// replaces the inclination, a spread of local times the RAAN step, and a repeat cycle the altitude.
    pub constellation: Option<u32>,
    /// Whether every design takes the current altitude of `constellation`, in place of `altitude_km`.
    #[serde(default)]
    pub keep_altitude: bool,
    /// Whether every design takes the inclination of `constellation`, in place of `inclination_deg`.
    #[serde(default)]
    pub keep_inclination: bool,
    /// Whether the search first tries every Walker pattern, from the fewest satellites up, until one meets the
    /// requirement. It has no effect without a requirement. The patterns have the altitude and the inclination that are
    /// nearest the starting constellation's.
    #[serde(default)]
    pub walker_patterns: bool,
    /// The duration of a screening run, which each bred design makes first. A design is dropped if one on the Pareto
    /// front did no worse over the same days. The key has no effect unless it is at most half of `days`.
    pub screening_days: Option<f64>,
}

/// A range of evenly spaced values. If `to` equals `from`, the value is fixed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Bounds {
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

impl Bounds {
    /// Returns a range that holds only `value`.
    pub fn fixed(value: f64, step: f64) -> Self {
        Self { from: value, to: value, step }
    }

    /// Returns whether a value lies between `from` and `to`, inclusive.
    pub fn spans(self, value: f64) -> bool {
        (self.from..=self.to).contains(&value)
    }

    /// Returns the index of the range's value that is nearest `value`.
    pub fn nearest(self, value: f64) -> u32 {
        (((value - self.from) / self.step).round() as u32).min(self.count() - 1)
    }

    pub fn values(self) -> impl Iterator<Item = f64> {
        (0..self.count()).map(move |index| self.value(index))
    }

    pub fn count(self) -> u32 {
        /// Keeps the last value when rounding leaves the quotient just under a whole number.
        const SLACK: f64 = 1e-9;
        1 + ((self.to - self.from) / self.step + SLACK) as u32
    }

    pub fn value(self, index: u32) -> f64 {
        rounded(self.from + f64::from(index) * self.step, DIGITS)
    }

    fn check(self, key: &Key, check_value: fn(&Key, f64) -> Checked) -> Checked {
        let Self { from, to, step } = self;
        check_value(&key.at("from"), from)?;
        check_value(&key.at("to"), to)?;
        key.at("to").require(to >= from, to, format_args!("at least the start of the range ({from})"))?;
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

impl Search {
    /// Sets the constellation to start from. Without one there is no altitude or inclination to keep.
    pub fn start_from(&mut self, constellation: Option<u32>) {
        self.constellation = constellation;
        self.keep_altitude &= constellation.is_some();
        self.keep_inclination &= constellation.is_some();
    }

    /// Returns the range of each design variable, in the order of the genes.
    pub fn bounds(&self) -> [Bounds; 6] {
        [self.inclination_deg, self.altitude_km, self.satellites, self.planes, self.raan_step_deg, self.phase_step_deg]
    }

    pub fn check(&self, key: &Key) -> Checked {
        self.inclination_deg.check(&key.at("inclination_deg"), check_inclination)?;
        self.altitude_km.check(&key.at("altitude_km"), check_altitude)?;
        self.satellites.check_counts(&key.at("satellites"))?;
        self.planes.check_counts(&key.at("planes"))?;
        self.raan_step_deg.check(&key.at("raan_step_deg"), check_angle)?;
        self.phase_step_deg.check(&key.at("phase_step_deg"), check_angle)?;

        if let Some(days) = self.screening_days {
            key.at("screening_days").between(days, 1.0, MAX_SCREENING_DAYS)?;
        }
        key.at("population").between(self.population, 2.0, 500.0)?;
        let max_generations = (MAX_DESIGNS / self.population).min(MAX_GENERATIONS);
        key.at("generations").between(self.generations, 1.0, max_generations.into())
    }

    /// The most designs that the genetic algorithm will try.
    pub fn budget(&self) -> usize {
        let possible: f64 = self.bounds().iter().map(|bounds| f64::from(bounds.count())).product();
        possible.min((self.population * self.generations).into()) as usize
    }
}
