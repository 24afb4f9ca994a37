//! The inputs of a numerical propagation: an initial state, a force model and a duration.

use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        earth::Place,
        elements::State,
        forces::{Dynamics, ForceModel},
        geo,
        propagator::Propagator,
    },
    model::forces::revolution_cost,
};

/// A job returns its results in about this many parts, so that the page can draw them as they come.
pub const PARTS: f64 = 40.0;

/// The target computing time for one step of a job, in seconds of one core.
const STEP_COST: f64 = 0.02;
/// The bounds on one step of a job, in revolutions.
const MIN_STEP_REVOLUTIONS: f64 = 2.0;
const MAX_STEP_REVOLUTIONS: f64 = 40.0;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Propagation {
    pub dynamics: Dynamics,
    /// The GCRF state at the epoch, m and m/s.
    pub initial_state: State,
    /// The length of the propagation from the epoch, s.
    pub duration: f64,
}

impl Propagation {
    pub fn force_model(&self) -> ForceModel {
        ForceModel::new(self.dynamics)
    }

    /// Returns a propagator that starts from the initial state at the epoch.
    pub fn propagator(&self) -> Propagator {
        Propagator::new(0.0, self.initial_state)
    }

    /// The Keplerian period of the initial state, s.
    pub fn period(&self) -> f64 {
        self.initial_state.period()
    }

    /// Returns about how long the propagation takes to compute, in seconds of one core.
    pub fn cost(&self) -> f64 {
        revolution_cost(&self.dynamics, &self.initial_state) * self.duration / self.period()
    }

    /// Returns the end time of a job's step that starts at `t`. Both times are in seconds from the epoch.
    pub fn step_end(&self, t: f64) -> f64 {
        let affordable = STEP_COST / revolution_cost(&self.dynamics, &self.initial_state);
        let revolutions = affordable.clamp(MIN_STEP_REVOLUTIONS, MAX_STEP_REVOLUTIONS).round();
        (t + revolutions * self.period().round()).min(self.duration)
    }

    /// The longitude of the sub-satellite point at the epoch, east positive.
    pub fn initial_longitude_deg(&self) -> f64 {
        let earth_fixed = self.dynamics.environment(0.0).to_fixed * self.initial_state.position;
        Place::under(earth_fixed).place.lon.to_degrees()
    }

    /// Whether the initial orbit is near enough to GEO to have a slot.
    pub fn is_geostationary(&self) -> bool {
        let state = &self.initial_state;
        let inclination = state.momentum().angle(&self.dynamics.environment(0.0).pole());
        geo::is_near(state.semi_major_axis(), state.eccentricity().norm(), inclination)
    }
}
