//! The forces against altitude.

use std::{array::from_fn, f64::consts::TAU};

use serde::{Deserialize, Serialize};

use super::Orbit;
use crate::{
    astro::{
        chebyshev::N,
        earth,
        elements::Elements,
        forces::{Dynamics, ForceModel, SpaceWeather},
        gravity::MU,
        time::DAY,
    },
    numeric::log_spaced,
    study::common::forces::Forces,
};

/// The air in the budget of a scenario that has no drag: a moderately active Sun.
pub const MODERATE: SpaceWeather = SpaceWeather { f107: 150.0, f107_mean: 150.0, ap: 15.0 };

/// For each altitude, the mean size of the central acceleration and of each force.
pub type Rows = Vec<(f64, [f64; 6])>;

/// The job of finding [`Rows`] for every force, whether or not the scenario has it on. The means are
/// over circular orbits of the scenario's inclination, and over a month.
#[derive(Serialize, Deserialize)]
pub struct Budget {
    dynamics: Dynamics,
    inclination_deg: f64,
}

impl Budget {
    pub fn new(Orbit { scenario, course, .. }: &Orbit) -> Self {
        let drag = scenario.forces.drag.or(Some(MODERATE));
        let all = Forces { sun: true, moon: true, radiation: true, drag, ..scenario.forces };
        let dynamics = all.dynamics(course.dynamics.epoch, &scenario.spacecraft).unwrap_or(course.dynamics);
        let inclination = Elements::of(&course.start).map_or(0.0, |elements| elements.inclination);
        // Whole degrees are enough, and let most edits reuse the result.
        Self {
            dynamics: Dynamics { degree: 8, order: 8, ..dynamics },
            inclination_deg: inclination.to_degrees().round(),
        }
    }

    pub fn run(self) -> Rows {
        let (model, inclination) = (ForceModel::new(self.dynamics), self.inclination_deg.to_radians());
        let environments = from_fn(|node| self.dynamics.environment(27.3 * DAY * node as f64 / N as f64));
        let means = |altitude: f64| {
            let semi_major_axis = earth::RADIUS + altitude;
            let circle = Elements {
                semi_major_axis,
                eccentricity: 0.0,
                inclination,
                raan: 0.0,
                arg_perigee: 0.0,
                mean_anomaly: 0.0,
            };
            let states =
                from_fn(|node| Elements { mean_anomaly: TAU * (7 * node) as f64 / N as f64, ..circle }.state());
            let pulls = model.perturbations(&environments, &states);
            let mean = |force: usize| pulls.iter().map(|pulls| pulls[force].norm()).sum::<f64>() / N as f64;
            (altitude, from_fn(|index| index.checked_sub(1).map_or(MU / semi_major_axis.powi(2), mean)))
        };
        log_spaced(150e3, 100_000e3, 48).map(means).collect()
    }
}
