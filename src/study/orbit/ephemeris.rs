//! The free flight at even steps, for export.

use super::{Orbit, scenario::MAX_EXPORTED};
use crate::astro::{elements::State, forces::ForceModel, propagator::Propagator};

impl Orbit {
    /// Times and GCRF states from the epoch to the span's end, or to re-entry.
    pub fn ephemeris(&self) -> Vec<(f64, State)> {
        let (course, model) = (self.course, ForceModel::new(self.course.dynamics));
        let usual = (course.start.period() / 100.0 * (1.0 - course.start.eccentricity().norm()))
            .max(course.span / MAX_EXPORTED);
        let step = self.scenario.export_step_s.unwrap_or(10.0 * (usual / 10.0).ceil());
        let (mut flight, mut states) = (Propagator::new(0.0, course.start), Vec::new());
        while let Some(segment) = flight.advance(&model, course.span) {
            let times = (states.len()..).map(|index| index as f64 * step).take_while(|&t| t <= segment.to);
            states.extend(times.map(|t| (t, segment.state(t))));
        }
        if states.last().is_none_or(|(t, _)| flight.t - t > 1e-3) {
            states.push((flight.t, flight.state));
        }
        states
    }
}
