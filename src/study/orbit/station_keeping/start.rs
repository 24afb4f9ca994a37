//! The state from which a station-keeping plan starts, and the Δv to reach that state from the given orbit.

use nalgebra::Rotation3;

use super::control::{Control, Equatorial, inclination_vector, speed, sunward};
use crate::astro::{
    Vec3,
    elements::State,
    environment::ROTATION_RATE,
    forces::{Dynamics, ForceModel},
    geo::{GeoBelt, at_rest},
    propagator::Propagator,
    time::DAY,
};

/// The inclination drifts to the edge of a latitude deadband of at most this angle, °, within some months. The plan for
/// such a box starts at that edge, as it would in any later year. In a wider box the plan starts from the given
/// inclination.
pub const NARROW_DEADBAND_DEG: f64 = 0.25;
/// The time allowed for the move to the slot, s.
pub const ACQUISITION_TIME: f64 = 30.0 * DAY;

/// Returns the GCRF state from which the plan starts at the time `t`, which is before the epoch. `given` is the
/// scenario's state at the epoch.
pub fn on_station(model: &ForceModel, control: &Control, given: &State, t: f64) -> State {
    let dynamics = &model.dynamics;
    let radius = control.max_inclination();
    let eccentricity = sunward(dynamics, t) * control.natural_eccentricity.min(control.max_eccentricity());
    let state = |inclination: Equatorial| with_vectors(dynamics, control, t, eccentricity, inclination);

    // The Sun and Moon drive the orbit normal toward the equinox.
    if control.slot.half_height_deg <= NARROW_DEADBAND_DEG {
        return state(Equatorial::x() * if dynamics.sun || dynamics.moon { radius } else { 0.0 });
    }

    let wanted = inclination_vector(&dynamics.environment(0.0), given).cap_magnitude(radius);
    let mut trial = Propagator::new(t, state(wanted));
    trial.advance_to(model, 0.0);
    let drift = inclination_vector(&dynamics.environment(0.0), &trial.state) - wanted;
    state((wanted - drift).cap_magnitude(radius))
}

/// A state at the slot's longitude, with small eccentricity and inclination vectors.
fn with_vectors(
    dynamics: &Dynamics,
    control: &Control,
    t: f64,
    eccentricity: Equatorial,
    inclination: Equatorial,
) -> State {
    let to_equator = dynamics.environment(t).to_equator;
    let rest = at_rest(dynamics, t, control.slot.longitude_deg.to_radians()).rotated(&to_equator);
    let axes = rest.local_axes();

    // To first order in e, the satellite runs round an ellipse of ae by 2ae about its place of rest.
    let radial = eccentricity.dot(&axes.radial.xy());
    let along = eccentricity.dot(&axes.along_track.xy());
    let eccentric = State {
        position: rest.position * (1.0 - radial),
        velocity: rest.velocity * (1.0 + radial) - axes.radial * along * speed(),
    };
    let libration = Rotation3::new(Vec3::z() * -2.0 * along);

    let normal = inclination.push((1.0 - inclination.norm_squared()).sqrt());
    let tilt = Rotation3::rotation_between(&Vec3::z(), &normal).unwrap_or_default();
    eccentric.rotated(&(to_equator.transpose() * (tilt * libration).matrix()))
}

/// Returns the Δv, m/s, that takes the given orbit to the plan's start, or `None` if that orbit lies in the box
/// already. Both states are in GCRF at the epoch. The Δv is a first-order estimate, with a separate change of plane.
pub fn acquisition(dynamics: &Dynamics, control: &Control, given: &State, start: &State) -> Option<f64> {
    let environment = dynamics.environment(0.0);
    let slot = &control.slot;
    let east = slot.offset(&environment, given).east_deg.to_radians();
    let inclination = inclination_vector(&environment, given);

    // The drift rate, rad/s, is −(3/2)·ω·Δa/a.
    let resting_axis = at_rest(dynamics, 0.0, slot.longitude_deg.to_radians()).semi_major_axis();
    let drift = -1.5 * ROTATION_RATE * (given.semi_major_axis() / resting_axis - 1.0);

    let swings = [east.abs(), 2.0 * given.eccentricity().norm(), drift.abs() * DAY];
    let is_in_box = swings.iter().all(|swing| swing.to_degrees() <= slot.half_width_deg)
        && inclination.norm().asin().to_degrees() <= slot.half_height_deg;
    if is_in_box {
        return None;
    }

    // One burn starts the drift to the slot, and one stops it. They can change the eccentricity as they do.
    let approach = -east / ACQUISITION_TIME;
    let relocation = ((approach - drift).abs() + approach.abs()) * GeoBelt::radius() / 3.0;
    let rounding = 0.5 * speed() * (given.eccentricity() - start.eccentricity()).norm();
    let plane_change = speed() * (inclination - inclination_vector(&environment, start)).norm();
    Some(relocation.max(rounding) + plane_change)
}
