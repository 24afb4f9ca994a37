//! The forces on a satellite, as accelerations in GCRF.
//!
//! The third-body, SRP and drag models are those of Montenbruck and Gill, "Satellite Orbits" (2000).
//!
//! Limits: the satellite is a sphere (the cannonball model). There are no tides, albedo, relativity or winds. The
//! atmosphere ends at 2,500 km, and solar activity is constant.

use std::{array::from_fn, ops::Index};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use super::atmosphere::{SpaceWeather, TOP_OF_ATMOSPHERE};
use super::{
    Vec3,
    atmosphere::Atmosphere,
    chebyshev::Values,
    elements::State,
    environment::{AU, Environment, MASS_RATIO},
    gravity::{self, Geopotential, MU},
    shadow::shadow_function,
    time::Instant,
};

/// The Sun's gravitational parameter, m³/s² (DE440).
pub const SUN_MU: f64 = 1.327_124_400_412_794e20;
/// The Moon's gravitational parameter, m³/s², from DE440's value for the Earth and its Earth-Moon mass ratio.
pub const MOON_MU: f64 = 3.986_004_355_07e14 / MASS_RATIO;
/// Solar radiation pressure (SRP) at 1 au, N/m².
pub const SOLAR_PRESSURE: f64 = 4.56e-6;

/// A force other than the central one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Force {
    /// The geopotential, less its central term.
    Harmonics,
    Moon,
    Sun,
    Radiation,
    Drag,
}

impl Force {
    /// Every force, in the order of [`Perturbations`].
    pub const ALL: [Self; 5] = [Self::Harmonics, Self::Moon, Self::Sun, Self::Radiation, Self::Drag];
}

/// Each force's acceleration in GCRF, m/s², in the order of [`Force::ALL`].
pub type Perturbations = [Vec3; Force::ALL.len()];

impl Index<Force> for Perturbations {
    type Output = Vec3;

    #[inline(always)]
    fn index(&self, force: Force) -> &Vec3 {
        &self[force as usize]
    }
}

/// The spacecraft's drag parameter and the space weather, which together set the drag.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drag {
    /// Cd times area over mass, m²/kg.
    pub cd_area_to_mass: f64,
    pub weather: SpaceWeather,
}

/// Which forces act, and how strongly.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dynamics {
    /// The instant from which a propagation counts its seconds.
    pub epoch: Instant,
    /// The geopotential is truncated at this degree and order.
    pub degree: usize,
    pub order: usize,
    pub sun: bool,
    pub moon: bool,
    /// Cr times area over mass, m²/kg, or 0 without SRP.
    pub cr_area_to_mass: f64,
    pub drag: Option<Drag>,
    /// The relative error of the gravitational parameter GM in the central term.
    pub gm_error: f64,
    /// The multiple of [`Geopotential::difference`] that is added to the geopotential.
    pub field_error: f64,
    /// An acceleration along the track, m/s², which is counted with the geopotential's.
    pub along_track_error: f64,
}

impl Dynamics {
    /// Returns a copy of the dynamics with one force switched off.
    pub fn without(self, force: Force) -> Self {
        match force {
            Force::Harmonics => Self { degree: 0, order: 0, ..self },
            Force::Moon => Self { moon: false, ..self },
            Force::Sun => Self { sun: false, ..self },
            Force::Radiation => Self { cr_area_to_mass: 0.0, ..self },
            Force::Drag => Self { drag: None, ..self },
        }
    }

    /// Whether a force is switched on.
    pub fn has(&self, force: Force) -> bool {
        match force {
            // The geopotential has no terms of degree 1.
            Force::Harmonics => self.degree >= 2,
            Force::Moon => self.moon,
            Force::Sun => self.sun,
            Force::Radiation => self.cr_area_to_mass != 0.0,
            Force::Drag => self.drag.is_some(),
        }
    }

    /// The environment `t` seconds after the epoch.
    pub fn environment(&self, t: f64) -> Environment {
        Environment::at(self.epoch.after(t))
    }
}

/// [`Dynamics`], ready to be evaluated. Positions are in m and accelerations in m/s², both in GCRF.
pub struct ForceModel {
    pub dynamics: Dynamics,
    geopotential: Geopotential,
    atmosphere: Atmosphere,
}

/// A third body's attraction on the satellite, less that on the Earth.
fn third_body(mu: f64, body: &Vec3, position: &Vec3) -> Vec3 {
    let attraction = |toward: Vec3| toward * (mu / (toward.norm_squared() * toward.norm()));
    attraction(body - position) - attraction(*body)
}

/// SRP on a sphere, in the Earth's conical shadow.
#[inline(always)]
fn solar_radiation(cr_area_to_mass: f64, environment: &Environment, position: &Vec3) -> Vec3 {
    let from_sun = position - environment.sun;
    let distance_cubed = from_sun.norm_squared() * from_sun.norm();
    let pressure_over_distance = SOLAR_PRESSURE * AU * AU / distance_cubed * shadow_function(environment, position);
    from_sun * (cr_area_to_mass * pressure_over_distance)
}

impl ForceModel {
    pub fn new(dynamics: Dynamics) -> Self {
        Self {
            dynamics,
            geopotential: Geopotential::egm96(dynamics.degree, dynamics.order, dynamics.field_error),
            atmosphere: Atmosphere::new(),
        }
    }

    /// The central, two-body term.
    #[inline]
    pub fn central(&self, position: &Vec3) -> Vec3 {
        position * (-MU * (1.0 + self.dynamics.gm_error) / (position.norm_squared() * position.norm()))
    }

    /// The central term with J₂ about the unit vector `pole`: nearly all of the force, at little cost.
    #[inline]
    pub fn central_and_j2(&self, pole: &Vec3, position: &Vec3) -> Vec3 {
        crate::work::count!(CentralForce);
        let inverse_r2 = 1.0 / position.norm_squared();
        let z = position.dot(pole);
        let j2_term = 1.5 * self.geopotential.j2 * gravity::RADIUS * gravity::RADIUS * inverse_r2;

        let along_position = 1.0 + self.dynamics.gm_error + j2_term * (1.0 - 5.0 * z * z * inverse_r2);
        let along_pole = 2.0 * j2_term * z;
        (position * along_position + pole * along_pole) * (-MU * inverse_r2 * inverse_r2.sqrt())
    }

    /// Drag in an atmosphere that rotates with the Earth.
    pub fn drag(&self, environment: &Environment, state: &State, drag: Drag) -> Vec3 {
        let relative_wind = environment.corotation_velocity(&state.position) - state.velocity;
        let density = self.atmosphere.density(environment.instant, environment.to_fixed * state.position, drag.weather);
        relative_wind * (0.5 * drag.cd_area_to_mass * density * relative_wind.norm())
    }

    /// Each force's acceleration at each node's state. A force that is off gives zero.
    pub fn perturbations(&self, environments: &Values<Environment>, states: &Values<State>) -> Values<Perturbations> {
        let dynamics = &self.dynamics;
        let harmonics = geopotential_accelerations(&self.geopotential, environments, states);

        from_fn(|node| {
            let environment = &environments[node];
            let state = &states[node];
            let position = &state.position;
            let off = Vec3::zeros();

            let moon = if dynamics.moon { third_body(MOON_MU, &environment.moon, position) } else { off };
            let sun = if dynamics.sun { third_body(SUN_MU, &environment.sun, position) } else { off };
            let radiation = if dynamics.cr_area_to_mass != 0.0 {
                solar_radiation(dynamics.cr_area_to_mass, environment, position)
            } else {
                off
            };
            let drag = dynamics.drag.map_or(off, |drag| self.drag(environment, state, drag));
            let error = if dynamics.along_track_error != 0.0 {
                state.local_axes().along_track * dynamics.along_track_error
            } else {
                off
            };
            [harmonics[node] + error, moon, sun, radiation, drag]
        })
    }
}

/// A geopotential's acceleration in GCRF, m/s², at each node's state. The central term is left out.
pub fn geopotential_accelerations(
    field: &Geopotential,
    environments: &Values<Environment>,
    states: &Values<State>,
) -> Values<Vec3> {
    let fixed_position = |node: usize| environments[node].to_fixed * states[node].position;

    // The geopotential is evaluated in Earth-fixed axes, at four nodes at a time.
    let four_from = |first: usize| field.accelerations(&from_fn(|lane| fixed_position(first + lane)));
    let fixed = [four_from(0), four_from(4), four_from(8), four_from(12)];
    from_fn(|node| environments[node].to_fixed.tr_mul(&fixed[node / 4][node % 4]))
}
