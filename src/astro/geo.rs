//! The geostationary ring, and the gravity field's pull along it.

use serde::Serialize;

use super::{
    earth::Place,
    elements::State,
    environment::ROTATION_RATE,
    forces::Dynamics,
    gravity::{Geopotential, MU},
    time::DAY,
};
use crate::astro::earth::Topocentric;
use crate::numeric::boundary;

/// Whether an orbit is near enough to the ring to have a slot. The axis is in m, and the inclination in rad.
pub fn is_near(semi_major_axis: f64, eccentricity: f64, inclination: f64) -> bool {
    (semi_major_axis - 42_164e3).abs() < 1500e3 && eccentricity < 0.1 && inclination < 0.35
}

/// The field along the geostationary ring.
pub struct GeoBelt(Geopotential);

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Equilibrium {
    /// East, from 0 to 360.
    pub longitude_deg: f64,
    pub stable: bool,
}

impl GeoBelt {
    pub fn radius() -> f64 {
        (MU / (ROTATION_RATE * ROTATION_RATE)).cbrt()
    }

    pub fn new(degree: usize, order: usize) -> Self {
        Self(Geopotential::egm96(degree.min(12), order.min(12), 0.0))
    }

    /// The longitude's acceleration, °/day². An eastward pull raises the orbit and so slows it:
    /// `λ̈ = −3·pull / a`.
    pub fn acceleration(&self, longitude_deg: f64) -> f64 {
        let Topocentric { east, up, .. } = Place::from_degrees(0.0, longitude_deg).axes();
        (-3.0 * self.0.acceleration(up * Self::radius()).dot(&east) / Self::radius()).to_degrees() * DAY * DAY
    }

    /// There are none in a field that is the same all round.
    pub fn equilibria(&self) -> Vec<Equilibrium> {
        let between = |west: f64| {
            let (before, after) = (self.acceleration(west), self.acceleration(west + 10.0));
            let longitude =
                || boundary(west, west + 10.0, 30, |longitude| (self.acceleration(longitude) > 0.0) == (before > 0.0));
            ((before > 0.0) != (after > 0.0) && (before - after).abs() > 1e-9)
                .then(|| Equilibrium { longitude_deg: longitude(), stable: before > 0.0 })
        };
        (0..36).filter_map(|step| between(10.0 * f64::from(step))).collect()
    }
}

/// At rest over the equator at a longitude, where the field's pull balances the Earth's turning.
pub fn at_rest(dynamics: &Dynamics, t: f64, longitude: f64) -> State {
    let (environment, up) = (dynamics.environment(t), Place { lat: 0.0, lon: longitude }.up());
    let field = Geopotential::egm96(dynamics.degree.min(4), dynamics.order.min(4), 0.0);
    let radius =
        GeoBelt::radius() - field.acceleration(up * GeoBelt::radius()).dot(&up) / (3.0 * ROTATION_RATE * ROTATION_RATE);
    let position = environment.to_fixed.tr_mul(&(up * radius));
    State { position, velocity: environment.corotation_velocity(&position) }
}
