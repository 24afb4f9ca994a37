//! The trajectory with no burns, at even steps, for export.

use super::{Orbit, scenario::MAX_EXPORTED};
use crate::astro::elements::State;

/// The default step gives a circular orbit about this many states a revolution.
const STATES_PER_REVOLUTION: f64 = 100.0;
/// The default step is rounded up to a multiple of this, s.
const STEP_MULTIPLE: f64 = 10.0;
/// The final state is added unless a step falls this near it, s. Exported times are to the millisecond.
const TIME_RESOLUTION: f64 = 1e-3;

impl Orbit {
    /// Seconds from the epoch and GCRF states (m, m/s), to the end of the duration or to re-entry.
    pub fn ephemeris(&self) -> Vec<(f64, State)> {
        let step = self.scenario.export_step_s.unwrap_or_else(|| self.default_export_step());
        let model = self.nominal.force_model();
        let mut propagator = self.nominal.propagator();

        let mut states = Vec::new();
        while let Some(segment) = propagator.advance(&model, self.nominal.duration) {
            let times = (states.len()..).map(|index| index as f64 * step).take_while(|&t| t <= segment.to);
            states.extend(times.map(|t| (t, segment.state(t))));
        }

        if states.last().is_none_or(|(t, _)| propagator.t - t > TIME_RESOLUTION) {
            states.push((propagator.t, propagator.state));
        }
        states
    }

    /// In seconds. It is shorter for an eccentric orbit, which passes its perigee quickly.
    fn default_export_step(&self) -> f64 {
        let eccentricity = self.nominal.initial_state.eccentricity().norm();
        let wanted = self.nominal.period() / STATES_PER_REVOLUTION * (1.0 - eccentricity);
        let step = wanted.max(self.nominal.duration / MAX_EXPORTED);
        STEP_MULTIPLE * (step / STEP_MULTIPLE).ceil()
    }
}
