//! A decay of a few revolutions, by numerical propagation.
//!
//! Orbit averaging assumes that one revolution changes the orbit little. It takes the orbit to be a circle that shrinks
//! as fast as drag takes its energy, so it lets a light satellite sink faster than it could fall.

use crate::{
    astro::{
        averaged::AveragedForces,
        earth::RADIUS,
        forces::{Drag, Dynamics, Force, ForceModel},
        propagator::Propagator,
        secular::MeanElements,
    },
    model::orbit::{Frame, in_gcrf},
};

/// An averaged decay of fewer revolutions than this is propagated again numerically. The error of averaging is a
/// fraction of one revolution.
pub const MIN_AVERAGED_REVOLUTIONS: f64 = 10.0;
/// The numerical propagation gives up after this many revolutions.
pub const MAX_REVOLUTIONS: f64 = 100.0;
/// The averaged model has the zonal harmonics up to this degree, so the numerical propagation uses the same degree.
pub const MAX_DEGREE: usize = 3;

/// A numerical propagation to re-entry.
pub struct Fall {
    /// The time (s from the epoch) and the height above the equatorial radius (m), at the start and after each step.
    pub track: Vec<[f64; 2]>,
    /// The time at which the propagation ended, s from the epoch.
    pub end: f64,
    /// Whether the satellite re-entered. It is false if the satellite was still in orbit after [`MAX_REVOLUTIONS`].
    pub has_reentered: bool,
}

impl Fall {
    /// Propagates mean elements of date from the time `start`, in seconds from the epoch.
    pub fn new(forces: &AveragedForces, orbit: &MeanElements, start: f64) -> Self {
        let weather = forces.activity.at(forces.dynamics.epoch.after(start));
        let dynamics = Dynamics {
            degree: forces.dynamics.degree.min(MAX_DEGREE),
            order: 0,
            drag: Some(Drag { cd_area_to_mass: forces.cd_area_to_mass, weather }),
            ..forces.dynamics
        };
        let model = ForceModel::new(dynamics);

        let keplerian = orbit.ellipse().state();
        let of_date = if dynamics.has(Force::Harmonics) { orbit.osculating() } else { keplerian };
        let mut propagator = Propagator::new(start, in_gcrf(of_date, Frame::Teme, &dynamics.environment(start)));

        let point = |propagator: &Propagator| [propagator.t, propagator.state.position.norm() - RADIUS];
        let mut track = vec![point(&propagator)];
        while propagator.advance(&model, start + MAX_REVOLUTIONS * keplerian.period()).is_some() {
            track.push(point(&propagator));
        }
        Self { track, end: propagator.t, has_reentered: propagator.reentered }
    }
}
