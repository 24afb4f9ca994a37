//! Numerical propagation in GCRF: Cowell's formulation, by adaptive Chebyshev collocation of order 16.
//!
//! Each step solves for the whole trajectory over a segment at once, by Picard iteration. The iteration
//! uses the cheap central and J₂ terms, and the full force model is evaluated only about twice at each
//! node. The nodes then give dense output, events and quadratures of the same order, and the
//! variational equations are solved on them too. A segment ends at each edge of the Earth's shadow.
//!
//! The method is of the Chebyshev-Picard family. Its error estimate and step control are our own.

mod segment;

use serde::{Deserialize, Serialize};

pub use self::segment::{REENTRY_HEIGHT, Segment};
use super::{Vec3, chebyshev::N, elements::State, forces::ForceModel, gravity::MU};

// A step is measured in radians of a circular orbit through its start, so that one size suits every altitude.
const FIRST_STEP: f64 = 0.5;
const MAX_STEP: f64 = 2.0;
/// A step this short is accepted whatever its error, and is not cut at the shadow's edge.
const MIN_STEP: f64 = 5e-4;
/// The propagation ends as a re-entry if a step this short fails to converge. Only an atmosphere dense enough to stop
/// the satellite within seconds causes that.
const HOPELESS_STEP: f64 = 1e-3 * MIN_STEP;

/// The fraction of the tolerance at which the next step aims, so that few are rejected.
const TARGET_ERROR: f64 = 0.2;
/// The bounds on the ratio of one step to the one before.
const MIN_STEP_RATIO: f64 = 0.4;
const MAX_STEP_RATIO: f64 = 1.5;
/// A rejected step is tried again at this fraction of its length, or less.
const MAX_RETRY_RATIO: f64 = 0.8;

/// The ratio of the next step to one that had this error over the tolerance.
fn step_ratio(error: f64) -> f64 {
    let ideal = (TARGET_ERROR / error).powf(0.1);

    // In twentieths, so that no platform's rounding of the error moves the segments' ends.
    ((20.0 * ideal).round() / 20.0).clamp(MIN_STEP_RATIO, MAX_STEP_RATIO)
}

/// A propagation in progress.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Propagator {
    /// The current time, s from the model's epoch.
    pub t: f64,
    /// The current state, in GCRF.
    pub state: State,
    /// Whether the propagation has ended at [`REENTRY_HEIGHT`].
    pub reentered: bool,
    /// The next segment's length, in radians of a circular orbit through its start.
    step: f64,
}

impl Propagator {
    /// Starts a propagation from a state in GCRF, `t` seconds after the model's epoch.
    pub fn new(t: f64, state: State) -> Self {
        Self { t, state, reentered: false, step: FIRST_STEP }
    }

    /// Keeps the next segment within this many radians of a circular orbit at the present radius.
    pub fn limit_step(&mut self, radians: f64) {
        self.step = self.step.min(radians);
    }

    /// Applies an impulsive manoeuvre, whose Δv is in m/s in GCRF.
    pub fn burn(&mut self, delta_v: Vec3) {
        self.state.velocity += delta_v;
    }

    /// Propagates one segment toward the time `until`. Gives `None` once there, or after re-entry.
    pub fn advance(&mut self, model: &ForceModel, until: f64) -> Option<Segment> {
        if self.reentered || self.t >= until {
            return None;
        }
        let circular_rate = (MU / self.state.position.norm().powi(3)).sqrt();

        // A segment is tried again, shorter, if it holds a shadow edge or the re-entry, or if its error is too large.
        let mut limit = until;
        let mut ends_at_event = false;
        let mut reentry_time = None;
        loop {
            let to = limit.min(self.t + self.step / circular_rate);
            let length = (to - self.t) * circular_rate;

            let mut predicted = Segment::predict(model, self.state, self.t, to, circular_rate);
            if !ends_at_event
                && let Some(segment) = &predicted
                && let Some(edge) = segment.first_shadow_edge(model, self.t + MIN_STEP / circular_rate)
            {
                limit = edge;
                ends_at_event = true;
                continue;
            }

            let error = predicted.as_mut().and_then(|segment| segment.correct(model));
            let Some((segment, error)) = predicted.zip(error) else {
                if length <= HOPELESS_STEP {
                    self.reentered = true;
                    return None;
                }
                self.step = length * MIN_STEP_RATIO;
                continue;
            };

            let is_accepted = error <= 1.0 || length <= MIN_STEP;
            if !is_accepted {
                self.step = length * step_ratio(error).min(MAX_RETRY_RATIO);
                continue;
            }

            let ends_at_reentry = reentry_time == Some(to);
            match segment.reentry() {
                Some(t) if t <= self.t => {
                    self.reentered = true;
                    return None;
                }
                Some(t) if !ends_at_reentry && t < to => {
                    limit = t;
                    ends_at_event = true;
                    reentry_time = Some(t);
                }
                _ => {
                    self.adapt_step(length, error, to < limit);
                    self.t = to;
                    self.state = segment.states[N - 1];
                    self.reentered = ends_at_reentry;
                    return Some(segment);
                }
            }
        }
    }

    /// Sets the next step's length from an accepted step. A step that was cut short says little about the
    /// length that is possible, so it counts only if it was over half the planned length and its error still
    /// calls for a shorter step.
    fn adapt_step(&mut self, length: f64, error: f64, was_whole: bool) {
        let ratio = step_ratio(error);
        if was_whole || (ratio < 1.0 && length > 0.5 * self.step) {
            self.step = (length * ratio).clamp(MIN_STEP, MAX_STEP);
        }
    }

    /// Propagates to the time `until`, or to re-entry.
    pub fn propagate(&mut self, model: &ForceModel, until: f64) -> Ephemeris {
        Ephemeris { segments: std::iter::from_fn(|| self.advance(model, until)).collect() }
    }

    /// Propagates to the time `until`, or to re-entry, without storing the trajectory.
    pub fn advance_to(&mut self, model: &ForceModel, until: f64) {
        while self.advance(model, until).is_some() {}
    }
}

/// A trajectory, as consecutive segments.
#[derive(Default)]
pub struct Ephemeris {
    pub segments: Vec<Segment>,
}

impl Ephemeris {
    /// The state in GCRF, `t` seconds after the model's epoch, if the trajectory covers that time.
    pub fn state(&self, t: f64) -> Option<State> {
        let Self { segments } = self;
        let segment = segments.get(segments.partition_point(|segment| segment.to < t))?;
        (segment.from <= t).then(|| segment.state(t))
    }
}

#[cfg(test)]
pub mod tests {
    use std::f64::consts::TAU;

    use crate::astro::time::calendar;

    use super::*;
    use crate::astro::{
        earth::Place,
        elements::Elements,
        environment::ROTATION_RATE,
        forces::{Drag, Dynamics, SpaceWeather},
        gravity,
        time::{DAY, Instant},
    };

    /// The geopotential alone, to this degree and order.
    pub fn dynamics(degree: usize) -> Dynamics {
        let epoch = Instant::from_utc(calendar([2020, 1, 1], [0, 0, 0]));
        Dynamics {
            epoch,
            degree,
            order: degree,
            sun: false,
            moon: false,
            cr_area_to_mass: 0.0,
            drag: None,
            gm_error: 0.0,
            field_error: 0.0,
            along_track_error: 0.0,
        }
    }

    /// An inclined orbit with no special angle.
    pub fn orbit(semi_major_axis: f64, eccentricity: f64) -> Elements {
        Elements { semi_major_axis, eccentricity, inclination: 1.1, raan: 0.4, arg_perigee: 4.7, mean_anomaly: 0.3 }
    }

    #[test]
    fn two_body_motion_keeps_its_energy_and_follows_kepler_between_the_nodes() {
        for elements in [orbit(7e6, 0.0), orbit(26.6e6, 0.74), orbit(150e6, 0.95)] {
            let start = elements.state();
            let period = start.period();
            let ephemeris = Propagator::new(0.0, start).propagate(&ForceModel::new(dynamics(0)), 20.0 * period);

            for revolutions in (0..200).map(|i| 0.0999 * f64::from(i)) {
                let exact = Elements { mean_anomaly: elements.mean_anomaly + TAU * revolutions, ..elements }.state();
                let propagated = ephemeris.state(revolutions * period).unwrap();

                let error = (propagated.position - exact.position).norm();
                assert!(error < 2e-8 * elements.semi_major_axis, "{elements:?} {revolutions}");
                assert!((propagated.semi_major_axis() / elements.semi_major_axis - 1.0).abs() < 1e-8);
            }
        }
    }

    #[test]
    fn the_jacobi_constant_holds_in_the_full_rotating_geopotential() {
        let model = ForceModel::new(dynamics(70));
        let jacobi = |propagator: &Propagator| {
            let environment = model.dynamics.environment(propagator.t);
            let State { position, velocity } = propagator.state;
            0.5 * velocity.norm_squared()
                - velocity.dot(&environment.corotation_velocity(&position))
                - gravity::potential(environment.to_fixed * position, 70)
        };

        let mut propagator = Propagator::new(0.0, orbit(6.8e6, 0.01).state());
        let mut expected = jacobi(&propagator);

        // The pole's own slow motion changes the constant, by a known amount.
        while let Some(segment) = propagator.advance(&model, DAY) {
            let pole_motion = segment.environments[N - 1].pole() - segment.environments[0].pole();
            expected -= ROTATION_RATE * pole_motion.dot(&segment.states[N / 2].momentum());
        }

        let error = jacobi(&propagator) / expected - 1.0;
        assert!(error.abs() < 2e-9, "{error}");
    }

    #[test]
    fn a_propagation_ends_at_the_reentry_height() {
        let drag = Drag { cd_area_to_mass: 0.03, weather: SpaceWeather { f107: 150.0, f107_mean: 150.0, ap: 15.0 } };
        let decaying = orbit(6.56e6, 0.0);
        let suborbital = Elements { mean_anomaly: 3.0, ..orbit(7e6, 0.2) };

        for (drag, elements) in [(Some(drag), decaying), (None, suborbital)] {
            let model = ForceModel::new(Dynamics { drag, ..dynamics(2) });
            let mut propagator = Propagator::new(0.0, elements.state());
            propagator.advance_to(&model, 30.0 * DAY);
            assert!(propagator.reentered && propagator.t < 2.0 * DAY, "{propagator:?}");

            let to_fixed = model.dynamics.environment(propagator.t).to_fixed;
            let height = Place::under(to_fixed * propagator.state.position).height;
            assert!((height - REENTRY_HEIGHT).abs() < 5.0, "{propagator:?} {height}");
        }
    }
}
