//! A trajectory at even steps, for export.

use super::{Orbit, scenario::MAX_EXPORTED, station_keeping};
use crate::{
    astro::{elements::State, propagator::Propagator},
    format::oem::{INTERPOLATION_DEGREE, Object},
    study::common::naming,
};

/// The default step gives a circular orbit about this many states a revolution.
const STATES_PER_REVOLUTION: f64 = 100.0;
/// The default step is rounded up to a multiple of this, s.
const STEP_MULTIPLE: f64 = 10.0;
/// An export step of more than this many default steps gives interpolation errors of over some tens of metres.
const MAX_STEP_RATIO: f64 = 5.0;
/// The final state is added unless a step falls this near it, s. Exported times are to the millisecond.
const TIME_RESOLUTION: f64 = 1e-3;

/// A coast arc, with no burn inside it: a list of times (s from the epoch), each with its GCRF state (m, m/s).
pub type Arc = Vec<(f64, State)>;

/// The step and the duration of an export, s.
#[derive(Clone, Copy)]
pub struct Sampling {
    pub step: f64,
    pub duration: f64,
}

impl Orbit {
    /// Returns what an exported message calls the satellite.
    pub fn exported_object(&self) -> Object {
        naming::exported_object(self.scenario.name.as_deref(), Some(&self.scenario.orbit), &self.title)
    }

    /// Returns the default export step, s, which is short enough to interpolate the states. The step is shorter for an
    /// eccentric orbit, which passes its perigee quickly.
    pub fn usual_export_step(&self) -> f64 {
        let eccentricity = self.nominal.initial_state.eccentricity().norm();
        let step = self.nominal.period() / STATES_PER_REVOLUTION * (1.0 - eccentricity).powf(1.5);
        STEP_MULTIPLE * (step / STEP_MULTIPLE).ceil()
    }

    /// Returns whether the scenario's `export_step_s` is too long to interpolate the exported states.
    pub fn is_export_step_coarse(&self) -> bool {
        self.scenario.export_step_s.is_some_and(|step| step > MAX_STEP_RATIO * self.usual_export_step())
    }

    /// Returns the step and the duration of an exported table. A table covers the whole duration, so the default step
    /// is lengthened if it would give too many states.
    pub fn table_sampling(&self) -> Sampling {
        let duration = self.nominal.duration;
        let min_step = STEP_MULTIPLE * (duration / MAX_EXPORTED / STEP_MULTIPLE).ceil();
        Sampling { step: self.scenario.export_step_s.unwrap_or(self.usual_export_step().max(min_step)), duration }
    }

    /// Returns the step and the duration of an exported orbit ephemeris message (OEM). An OEM is meant for
    /// interpolation, so it keeps its step, and ends early if it would have too many states.
    pub fn message_sampling(&self) -> Sampling {
        let step = self.scenario.export_step_s.unwrap_or(self.usual_export_step());
        Sampling { step, duration: self.nominal.duration.min(step * MAX_EXPORTED) }
    }

    /// Returns the trajectory with no burns, to the end of the duration or to re-entry.
    pub fn ephemeris(&self, Sampling { step, duration }: Sampling) -> Arc {
        let model = self.nominal.force_model();
        let mut propagator = self.nominal.propagator();

        let mut states = Vec::new();
        while let Some(segment) = propagator.advance(&model, duration) {
            let times = (states.len()..).map(|index| index as f64 * step).take_while(|&t| t <= segment.to);
            states.extend(times.map(|t| (t, segment.state(t))));
        }

        if states.last().is_none_or(|(t, _)| propagator.t - t > TIME_RESOLUTION) {
            states.push((propagator.t, propagator.state));
        }
        states
    }

    /// Returns the trajectory under a station-keeping plan, as coast arcs from burn to burn. Each arc has steps of at
    /// most `step` seconds, and enough states to interpolate.
    pub fn kept_ephemeris(&self, plan: &station_keeping::Record, Sampling { step, duration }: Sampling) -> Vec<Arc> {
        let Some(start) = plan.start else { return Vec::new() };
        let model = self.nominal.force_model();
        let mut propagator = Propagator::new(0.0, start);

        let mut arcs = Vec::new();
        for burn in plan.burns.iter().filter(|burn| burn.t_s < duration).map(Some).chain([None]) {
            let from = propagator.t;
            let coast = propagator.propagate(&model, burn.map_or(duration, |burn| burn.t_s));
            let end = propagator.t;

            let steps = ((end - from) / step).ceil().max(INTERPOLATION_DEGREE as f64);
            if (end - from) / steps > TIME_RESOLUTION {
                let times = (0..=steps as u32).map(|index| (from + (end - from) * f64::from(index) / steps).min(end));
                arcs.push(times.filter_map(|t| Some((t, coast.state(t)?))).collect());
            }
            if let Some(burn) = burn {
                propagator.burn(burn.vector_m_s.into());
            }
        }
        arcs
    }
}
