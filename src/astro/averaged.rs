//! Orbit-averaged propagation, for years and centuries: mean elements under forces averaged over each revolution.
//!
//! A step is split symmetrically: half a step without drag, then the whole step's drag as evaluated at its middle, then
//! the other half step. The step's length is chosen to keep the change of height and the rotation of the orbit small.
//!
//! Limits: there are no tesseral resonances, and no zonal terms past J₃.

mod drag;
mod eclipse;
mod orbit;
mod spiral;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use self::drag::DragRates;
pub use self::orbit::AveragedOrbit;
use super::{
    atmosphere::Atmosphere, forces::Dynamics, propagator::REENTRY_HEIGHT, secular::SUN_RATE, solar_activity::Activity,
    time::DAY,
};

/// The longest step, s: a third of the month over which the solar flux is averaged.
pub const MAX_STEP: f64 = 10.0 * DAY;
/// The most that the orbit may turn under the Sun in a step, rad, so that the day side's denser air is sampled evenly.
const MAX_TURN: f64 = 0.9;
/// A step lowers each apsis by at most this share of its height over `FLOOR`, m. That is about a tenth of a scale height.
const MAX_DESCENT: f64 = 0.02;
const FLOOR: f64 = 80e3;
/// A step is tried again if its own drag shows it to be this many times too long.
const MAX_OVERSHOOT: f64 = 2.0;

/// The forces that are averaged.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct AveragedForces {
    /// The forces other than drag. The `drag` field of these dynamics is not used.
    pub dynamics: Dynamics,
    /// Cd times area over mass, m²/kg.
    pub cd_area_to_mass: f64,
    pub activity: Activity,
}

/// An averaged propagation in progress.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct AveragedPropagator {
    /// The current time, s from the forces' epoch.
    pub t: f64,
    pub orbit: AveragedOrbit,
    /// The time integral of the drag's magnitude, m/s.
    pub drag_delta_v: f64,
    /// Until this time, s, thrust makes up for the drag.
    held_until: f64,
    /// The drag rates of the last step, which set the next step's length and predict the orbit at its middle.
    rates: DragRates,
    steps: u32,
}

impl AveragedPropagator {
    /// Starts a propagation from an orbit at time `t`. Thrust makes up for the drag until `held_until`. Both times are
    /// in s from the forces' epoch.
    pub fn new(t: f64, orbit: AveragedOrbit, held_until: f64) -> Self {
        Self { t, orbit, drag_delta_v: 0.0, held_until, rates: DragRates::default(), steps: 0 }
    }

    /// Whether the mean perigee has come down to [`REENTRY_HEIGHT`].
    pub fn has_reentered(&self) -> bool {
        self.orbit.has_reentered()
    }

    /// Propagates to the time `until` or to re-entry, and calls `visit` at the end of each step.
    pub fn propagate(&mut self, forces: &AveragedForces, until: f64, mut visit: impl FnMut(&Self)) {
        let atmosphere = Atmosphere::new();
        while self.t < until && !self.has_reentered() {
            self.step(forces, &atmosphere, if self.is_held() { until.min(self.held_until) } else { until });
            visit(self);
        }
    }

    fn is_held(&self) -> bool {
        self.t < self.held_until
    }

    fn step(&mut self, forces: &AveragedForces, atmosphere: &Atmosphere, until: f64) {
        loop {
            let end = until.min(self.t + self.max_step());
            let duration = end - self.t;
            let middle = self.t + 0.5 * duration;
            let decaying = if self.is_held() { 0.0 } else { duration };

            let mut orbit = self.orbit;
            orbit.drift(&forces.dynamics, self.t, middle);
            if !orbit.has_reentered() {
                let predicted = self.rates.predict(orbit, 0.5 * decaying);
                self.rates = DragRates::new(&predicted, forces, atmosphere, middle, self.steps);
                if duration > MAX_OVERSHOOT * self.max_step() {
                    continue;
                }

                orbit = self.rates.apply(orbit, decaying);
                orbit.drift(&forces.dynamics, middle, end);
                self.drag_delta_v += self.rates.acceleration * duration;
            }

            self.orbit = orbit;
            self.t = end;
            self.steps += 1;
            return;
        }
    }

    /// Returns the length of the next step, s.
    pub fn max_step(&self) -> f64 {
        let rates = self.orbit.elements().rates();
        let plane_rate = rates.raan - SUN_RATE;
        let perigee_rate = rates.arg_perigee + rates.raan * self.orbit.normal.z;
        let mut step = MAX_STEP.min(MAX_TURN / plane_rate.abs().max(perigee_rate.abs()));

        if !self.is_held() {
            let heights = self.orbit.apsis_heights();
            for (height, descent) in heights.into_iter().zip(self.rates.descent(&self.orbit)) {
                step = step.min(MAX_DESCENT * (height.max(REENTRY_HEIGHT) - FLOOR) / descent.abs());
            }
        }
        step
    }
}
