//! The geostationary belt (GEO), and the longitude drift that the geopotential's tesseral harmonics cause in it.

use serde::Serialize;

use super::{
    earth::{Place, Topocentric},
    elements::State,
    environment::ROTATION_RATE,
    forces::Dynamics,
    gravity::{Geopotential, MU},
    time::DAY,
};
use crate::numeric::bisect;

/// The geostationary radius to the nearest kilometre, m.
pub const NOMINAL_RADIUS: f64 = 42_164e3;
/// An orbit counts as near GEO only if its semi-major axis is within this distance, m, of the geostationary radius.
pub const NEAR_RADIUS: f64 = 1500e3;

/// Whether an orbit is near enough to GEO to have a slot. The axis is in m, and the inclination in rad.
pub fn is_near(semi_major_axis: f64, eccentricity: f64, inclination: f64) -> bool {
    const MAX_ECCENTRICITY: f64 = 0.1;
    /// The maximum inclination, rad, which is about 20°.
    const MAX_INCLINATION: f64 = 0.35;

    (semi_major_axis - NOMINAL_RADIUS).abs() < NEAR_RADIUS
        && eccentricity < MAX_ECCENTRICITY
        && inclination < MAX_INCLINATION
}

/// The geopotential along the geostationary belt.
pub struct GeoBelt {
    geopotential: Geopotential,
}

/// A longitude at which a geostationary satellite has no longitudinal acceleration.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Equilibrium {
    /// The east longitude, from 0° to 360°.
    pub longitude_deg: f64,
    pub stable: bool,
}

impl GeoBelt {
    /// The two-body geostationary radius, m.
    pub fn radius() -> f64 {
        (MU / (ROTATION_RATE * ROTATION_RATE)).cbrt()
    }

    /// Creates the belt's geopotential from EGM96, truncated at this degree and order, or at 12 if that is lower.
    pub fn new(degree: usize, order: usize) -> Self {
        /// Each degree is weaker in GEO by a further factor of 6.6, so those above this are negligible.
        const MAX_DEGREE: usize = 12;

        Self { geopotential: Geopotential::egm96(degree.min(MAX_DEGREE), order.min(MAX_DEGREE), 0.0) }
    }

    /// The longitudinal acceleration, °/day². An eastward acceleration `f` raises the orbit and so slows it:
    /// `λ̈ = −3·f / a`.
    pub fn acceleration(&self, longitude_deg: f64) -> f64 {
        let Topocentric { east, up, .. } = Place::from_degrees(0.0, longitude_deg).axes();
        let eastward = self.geopotential.acceleration(up * Self::radius()).dot(&east);
        (-3.0 * eastward / Self::radius()).to_degrees() * DAY * DAY
    }

    /// The equilibrium longitudes, eastward from Greenwich. A zonal geopotential has none.
    pub fn equilibria(&self) -> Vec<Equilibrium> {
        /// The equilibria are some 90° apart, so a sector holds one at most.
        const SECTORS: u32 = 36;
        const SECTOR_DEG: f64 = 360.0 / SECTORS as f64;

        (0..SECTORS)
            .map(|sector| SECTOR_DEG * f64::from(sector))
            .filter_map(|west_deg| self.equilibrium_between(west_deg, west_deg + SECTOR_DEG))
            .collect()
    }

    fn equilibrium_between(&self, west_deg: f64, east_deg: f64) -> Option<Equilibrium> {
        /// A change of sign smaller than this, °/day², is only rounding.
        const NEGLIGIBLE: f64 = 1e-9;
        const BISECTIONS: u32 = 30;

        let at_west = self.acceleration(west_deg);
        let at_east = self.acceleration(east_deg);
        let changes_sign = (at_west > 0.0) != (at_east > 0.0) && (at_west - at_east).abs() > NEGLIGIBLE;
        if !changes_sign {
            return None;
        }

        // It is stable if a satellite to its west is accelerated eastward, back to it.
        let stable = at_west > 0.0;
        let is_west_of_it = |longitude_deg| (self.acceleration(longitude_deg) > 0.0) == stable;
        Some(Equilibrium { longitude_deg: bisect(west_deg, east_deg, BISECTIONS, is_west_of_it), stable })
    }
}

/// The state in GCRF, `t` seconds after the epoch, of a satellite at rest over the equator at an east longitude, rad.
/// Its radius is that at which the geopotential balances the centrifugal acceleration.
pub fn at_rest(dynamics: &Dynamics, t: f64, longitude: f64) -> State {
    /// Nearly all of the radial perturbation is J₂'s.
    const MAX_DEGREE: usize = 4;

    let geopotential = Geopotential::egm96(dynamics.degree.min(MAX_DEGREE), dynamics.order.min(MAX_DEGREE), 0.0);
    let up = Place { lat: 0.0, lon: longitude }.up();

    // The net radial acceleration grows with the radius at 3ω².
    let radial_perturbation = geopotential.acceleration(up * GeoBelt::radius()).dot(&up);
    let radius = GeoBelt::radius() - radial_perturbation / (3.0 * ROTATION_RATE * ROTATION_RATE);

    let environment = dynamics.environment(t);
    let position = environment.to_fixed.tr_mul(&(up * radius));
    State { position, velocity: environment.corotation_velocity(&position) }
}
