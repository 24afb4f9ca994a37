//! A survey of the perturbations: the magnitude of each force against altitude.

use std::{array::from_fn, f64::consts::TAU};

use serde::{Deserialize, Serialize};

use super::{Orbit, accelerations::PerForce};
use crate::{
    astro::{
        chebyshev::{N, Values},
        earth,
        elements::Elements,
        environment::Environment,
        forces::{Dynamics, Force, ForceModel, SpaceWeather},
        gravity::MU,
        time::DAY,
    },
    model::forces::Forces,
    numeric::logspace,
};

/// The space weather that the survey assumes if the scenario has no drag.
pub const MODERATE_ACTIVITY: SpaceWeather = SpaceWeather { f107: 150.0, f107_mean: 150.0, ap: 15.0 };

/// The lowest altitude of the survey, m.
pub const MIN_ALTITUDE: f64 = 150e3;
/// The highest altitude of the survey, m.
pub const MAX_ALTITUDE: f64 = 100_000e3;
const ALTITUDE_COUNT: usize = 48;

/// The degree and order of the survey's geopotential, whatever the scenario's are.
const GRAVITY_DEGREE: usize = 8;
/// The samples are spread over this time, s, so that they cover the Moon's whole orbit.
const SIDEREAL_MONTH: f64 = 27.3 * DAY;
/// Each sample is this many N-ths of a revolution past the last. The number is coprime to N, so no anomaly repeats.
const ANOMALY_STRIDE: usize = 7;

/// The perturbations at one altitude.
#[derive(Debug, Serialize, Deserialize)]
pub struct Row {
    /// The altitude above the equatorial radius, m.
    pub altitude: f64,
    /// The mean magnitude of each force's acceleration, m/s².
    pub accelerations: PerForce<f64>,
}

/// The job of finding a [`Row`] for each altitude, with every force on, whether or not the scenario has it.
/// The means are over circular orbits of the scenario's inclination, and over a month.
#[derive(Serialize, Deserialize)]
pub struct Survey {
    dynamics: Dynamics,
    inclination_deg: f64,
}

impl Survey {
    pub fn new(Orbit { scenario, nominal, .. }: &Orbit) -> Self {
        let drag = scenario.forces.drag.or(Some(MODERATE_ACTIVITY));
        let all_forces = Forces { sun: true, moon: true, radiation: true, drag, ..scenario.forces };
        let dynamics = all_forces.dynamics(nominal.dynamics.epoch, &scenario.spacecraft).unwrap_or(nominal.dynamics);
        let inclination = Elements::of(&nominal.initial_state).map_or(0.0, |elements| elements.inclination);

        Self {
            dynamics: Dynamics { degree: GRAVITY_DEGREE, order: GRAVITY_DEGREE, ..dynamics },
            // Whole degrees are enough, and let most edits reuse the result.
            inclination_deg: inclination.to_degrees().round(),
        }
    }

    pub fn run(self) -> Vec<Row> {
        let model = ForceModel::new(self.dynamics);
        let environments = from_fn(|sample| self.dynamics.environment(SIDEREAL_MONTH * sample as f64 / N as f64));

        logspace(MIN_ALTITUDE, MAX_ALTITUDE, ALTITUDE_COUNT)
            .map(|altitude| self.row(&model, &environments, altitude))
            .collect()
    }

    fn row(&self, model: &ForceModel, environments: &Values<Environment>, altitude: f64) -> Row {
        let radius = earth::RADIUS + altitude;
        let circular = Elements {
            semi_major_axis: radius,
            eccentricity: 0.0,
            inclination: self.inclination_deg.to_radians(),
            raan: 0.0,
            arg_perigee: 0.0,
            mean_anomaly: 0.0,
        };
        let states = from_fn(|sample| {
            let mean_anomaly = TAU * (ANOMALY_STRIDE * sample) as f64 / N as f64;
            Elements { mean_anomaly, ..circular }.state()
        });

        let samples = model.perturbations(environments, &states);
        let mean = |force: Force| samples.iter().map(|sample| sample[force].norm()).sum::<f64>() / N as f64;
        Row { altitude, accelerations: PerForce::new(MU / radius.powi(2), mean) }
    }
}
