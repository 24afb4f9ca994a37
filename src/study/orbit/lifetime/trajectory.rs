//! One satellite's averaged trajectory: its mission, any disposal at the mission's end, and its decay.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::{
    fall::{Fall, MIN_AVERAGED_REVOLUTIONS},
    setup::Setup,
};
use crate::astro::{
    averaged::{AveragedForces, AveragedPropagator},
    secular::MeanElements,
};

/// A trajectory in progress. Times are in seconds from the epoch.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Trajectory {
    pub setup: Setup,
    pub propagator: AveragedPropagator,
    /// Whether the changes at the mission's end have been made.
    is_disposed_of: bool,
    /// The time from which the present forces have acted.
    decay_start: f64,
    /// The mean elements at `decay_start`.
    decay_orbit: MeanElements,
    /// The last time at which the satellite was known to be in orbit. The step that finds the re-entry may be days
    /// long.
    up_until: f64,
}

/// The re-entry that ends a trajectory.
pub struct Ending {
    /// The time of re-entry.
    pub t: f64,
    /// The numerical propagation that gave the time of re-entry, if the decay was too quick for averaging.
    pub fall: Option<Fall>,
}

impl Trajectory {
    /// Returns a trajectory that starts at the epoch.
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            propagator: setup.propagator(),
            is_disposed_of: false,
            decay_start: 0.0,
            decay_orbit: setup.orbit,
            up_until: 0.0,
        }
    }

    /// Starts from a propagation that has reached the mission's end, and makes the setup's disposal.
    pub fn from_mission_end(setup: Setup, mut propagator: AveragedPropagator) -> Self {
        let burn = setup.disposal_burn.filter(|_| !propagator.has_reentered());
        if let Some(delta_v) = burn {
            propagator.orbit = propagator.orbit.braked(delta_v);
        }

        // Averaging does not follow the satellite's place in its orbit, so a later decay starts at the apogee.
        let elements = propagator.orbit.elements();
        let at_apogee = MeanElements { arg_latitude: elements.arg_perigee + PI, ..elements };
        let decay_orbit = if propagator.t == 0.0 && burn.is_none() { setup.orbit } else { at_apogee };
        Self { setup, propagator, is_disposed_of: true, decay_start: propagator.t, decay_orbit, up_until: propagator.t }
    }

    fn forces(&self) -> AveragedForces {
        if self.is_disposed_of { self.setup.forces_after_mission() } else { self.setup.forces }
    }

    /// Propagates to the time `until` or to re-entry, and calls `visit` at the end of each step.
    pub fn advance(&mut self, until: f64, mut visit: impl FnMut(&AveragedPropagator)) {
        let Setup { mission_end, is_held, disposal_area, disposal_burn, .. } = self.setup;
        let changes_at_mission_end = is_held || disposal_area.is_some() || disposal_burn.is_some();

        if changes_at_mission_end && !self.is_disposed_of {
            self.propagate(until.min(mission_end), &mut visit);
            if self.propagator.t < mission_end {
                return;
            }
            *self = Self::from_mission_end(self.setup, self.propagator);
        }
        self.propagate(until, visit);
    }

    fn propagate(&mut self, until: f64, mut visit: impl FnMut(&AveragedPropagator)) {
        self.propagator.propagate(&self.forces(), until, |propagator| {
            if !propagator.has_reentered() {
                self.up_until = propagator.t;
            }
            visit(propagator);
        });
    }

    /// Returns the re-entry, once the propagation has come to it.
    pub fn ending(&self) -> Option<Ending> {
        if !self.propagator.has_reentered() {
            return None;
        }
        let revolutions = (self.up_until - self.decay_start) / self.decay_orbit.ellipse().state().period();
        let is_quick = revolutions < MIN_AVERAGED_REVOLUTIONS;
        let fall = is_quick.then(|| Fall::new(&self.forces(), &self.decay_orbit, self.decay_start));
        Some(Ending { t: fall.as_ref().map_or(self.propagator.t, |fall| fall.end), fall })
    }
}
