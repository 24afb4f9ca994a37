//! The forces on a satellite, as accelerations in GCRF.
//!
//! Limits: the satellite is a sphere. There are no tides, albedo, relativity or winds. The air ends
//! at 2,500 km, and solar activity is constant.

use std::{array::from_fn, f64::consts::PI};

use nrlmsise00::{Input, MagneticActivity};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    Vec3,
    chebyshev::Values,
    earth::{self, Place},
    elements::State,
    environment::{AU, Environment, MASS_RATIO},
    gravity::{self, Geopotential, MU},
    time::Instant,
};
use crate::astro::earth::Geodetic;

/// The Sun's gravitational parameter, m³/s² (DE440).
const SUN_MU: f64 = 1.327_124_400_412_794e20;
/// The Moon's, from DE440's Earth and mass ratio.
const MOON_MU: f64 = 3.986_004_355_07e14 / MASS_RATIO;
/// The Sun's nominal radius, m (IAU 2015).
const SUN_RADIUS: f64 = 695_700e3;
/// The pressure of sunlight at 1 au, N/m².
pub const SOLAR_PRESSURE: f64 = 4.56e-6;
pub const TOP_OF_ATMOSPHERE: f64 = 2500e3;

/// A force other than the central one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Force {
    /// All of the gravity field but its central term.
    Harmonics,
    Moon,
    Sun,
    Radiation,
    Drag,
}

impl Force {
    pub const ALL: [Self; 5] = [Self::Harmonics, Self::Moon, Self::Sun, Self::Radiation, Self::Drag];
}

/// An acceleration for each [`Force`].
pub type Perturbations = [Vec3; Force::ALL.len()];

/// The drivers of NRLMSISE-00.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SpaceWeather {
    /// The 10.7 cm solar flux of the day before, in solar flux units.
    pub f107: f64,
    /// Its 81-day mean.
    pub f107_mean: f64,
    /// The daily geomagnetic index.
    pub ap: f64,
}

/// What sets the drag on a spacecraft.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drag {
    /// Cd times area over mass, m²/kg.
    pub cd_area_to_mass: f64,
    pub weather: SpaceWeather,
}

/// Which forces act, and how strongly.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dynamics {
    pub epoch: Instant,
    pub degree: usize,
    pub order: usize,
    pub sun: bool,
    pub moon: bool,
    /// Cr times area over mass, or 0.
    pub cr_area_to_mass: f64,
    pub drag: Option<Drag>,
    /// The relative error of the central term.
    pub gm_error: f64,
    /// The multiple of [`Geopotential::difference`] that is added to the field.
    pub field_error: f64,
}

impl Dynamics {
    pub fn without(self, force: Force) -> Self {
        match force {
            Force::Harmonics => Self { degree: 0, order: 0, ..self },
            Force::Moon => Self { moon: false, ..self },
            Force::Sun => Self { sun: false, ..self },
            Force::Radiation => Self { cr_area_to_mass: 0.0, ..self },
            Force::Drag => Self { drag: None, ..self },
        }
    }

    pub fn has(&self, force: Force) -> bool {
        if force == Force::Harmonics { self.degree >= 2 } else { self.without(force) != *self }
    }

    pub fn environment(&self, t: f64) -> Environment {
        Environment::at(self.epoch.after(t))
    }
}

/// [`Dynamics`], ready to be evaluated.
pub struct ForceModel {
    pub dynamics: Dynamics,
    pub field: Geopotential,
    air: nrlmsise00::Model,
}

/// The sines of the apparent radii of the Earth and the Sun, and the cosine of the angle between them.
fn discs(environment: &Environment, position: &Vec3) -> (f64, f64, f64) {
    let (to_sun, r) = (environment.sun - position, position.norm());
    ((earth::RADIUS / r).min(1.0), SUN_RADIUS / to_sun.norm(), -position.dot(&to_sun) / (r * to_sun.norm()))
}

/// Smooth functions of position whose zeros are the edges of the Earth's shadow.
#[derive(Clone, Copy)]
pub struct ShadowEdges {
    /// Negative in the penumbra and the umbra.
    pub outer: f64,
    /// Negative in the umbra alone.
    pub inner: f64,
}

/// For a position in GCRF, m.
pub fn shadow_edges(environment: &Environment, position: &Vec3) -> ShadowEdges {
    let (earth, sun, cos_apart) = discs(environment, position);
    let cosines = ((1.0 - earth * earth) * (1.0 - sun * sun)).sqrt();
    ShadowEdges { outer: cosines - earth * sun - cos_apart, inner: cosines + earth * sun - cos_apart }
}

/// The share of the Sun's disc that a spherical Earth leaves in view.
pub fn sunlight(environment: &Environment, position: &Vec3) -> f64 {
    let ShadowEdges { outer, inner } = shadow_edges(environment, position);
    if outer >= 0.0 {
        return 1.0;
    }
    let (earth, sun, cos_apart) = discs(environment, position);
    let (b, a, c) = (earth.asin(), sun.asin(), cos_apart.min(1.0).acos());
    if inner <= 0.0 {
        return (1.0 - (b / a).powi(2)).max(0.0);
    }
    // The lens in which the discs overlap, whose chord lies x from the Sun's centre.
    let x = ((c - b) * (c + b) + a * a) / (2.0 * c);
    let y = (a * a - x * x).max(0.0).sqrt();
    1.0 - (a * a * y.atan2(x) + b * b * y.atan2(c - x) - c * y) / (PI * a * a)
}

/// A body's pull on the satellite, less its pull on the Earth.
fn tide(mu: f64, body: &Vec3, position: &Vec3) -> Vec3 {
    let pull = |toward: Vec3| toward * (mu / (toward.norm_squared() * toward.norm()));
    pull(body - position) - pull(*body)
}

impl ForceModel {
    pub fn new(dynamics: Dynamics) -> Self {
        Self {
            dynamics,
            field: Geopotential::egm96(dynamics.degree, dynamics.order, dynamics.field_error),
            air: nrlmsise00::Model::new(),
        }
    }

    /// The central term.
    #[inline]
    pub fn central(&self, position: &Vec3) -> Vec3 {
        position * (-MU * (1.0 + self.dynamics.gm_error) / (position.norm_squared() * position.norm()))
    }

    /// The central term with J₂ about a pole: nearly all of the force, at little cost.
    #[inline]
    pub fn rough(&self, pole: &Vec3, position: &Vec3) -> Vec3 {
        let inverse_square = 1.0 / position.norm_squared();
        let (z, oblate) =
            (position.dot(pole), 1.5 * self.field.j2 * gravity::RADIUS * gravity::RADIUS * inverse_square);
        let along_position = 1.0 + self.dynamics.gm_error + oblate * (1.0 - 5.0 * z * z * inverse_square);
        (position * along_position + pole * (2.0 * oblate * z)) * (-MU * inverse_square * inverse_square.sqrt())
    }

    /// NRLMSISE-00 with anomalous oxygen, at the geodetic height and the mean local solar time.
    fn density(&self, environment: &Environment, position: &Vec3, weather: SpaceWeather) -> f64 {
        if position.norm() > earth::RADIUS + TOP_OF_ATMOSPHERE {
            return 0.0;
        }
        let (Geodetic { place, height }, (day, seconds)) =
            (Place::under(environment.to_fixed * position), environment.instant.day_and_seconds());
        let (lat, lon, activity) =
            (place.lat.to_degrees(), place.lon.to_degrees(), MagneticActivity::Daily { ap: weather.ap });
        let input = Input::consistent(
            day,
            seconds,
            1e-3 * height.max(0.0),
            lat,
            lon,
            weather.f107_mean,
            weather.f107,
            activity,
        );
        self.air.gtd7d(&input).total_mass
    }

    /// Drag, for Cd times area over mass, in air that turns with the Earth.
    pub fn drag(
        &self,
        environment: &Environment,
        state: &State,
        Drag { cd_area_to_mass: area, weather }: Drag,
    ) -> Vec3 {
        let wind = environment.corotation_velocity(&state.position) - state.velocity;
        wind * (0.5 * area * self.density(environment, &state.position, weather) * wind.norm())
    }

    /// Each force at each of some states.
    pub fn perturbations(&self, environments: &Values<Environment>, states: &Values<State>) -> Values<Perturbations> {
        let Dynamics { sun, moon, cr_area_to_mass, drag, .. } = self.dynamics;
        let harmonics = in_field(&self.field, environments, states);
        from_fn(|node| {
            let (environment, position) = (&environments[node], &states[node].position);
            let from_sun = position - environment.sun;
            let pressure = || {
                SOLAR_PRESSURE * AU * AU / (from_sun.norm_squared() * from_sun.norm()) * sunlight(environment, position)
            };
            [
                harmonics[node],
                if moon { tide(MOON_MU, &environment.moon, position) } else { Vec3::zeros() },
                if sun { tide(SUN_MU, &environment.sun, position) } else { Vec3::zeros() },
                if cr_area_to_mass != 0.0 { from_sun * (cr_area_to_mass * pressure()) } else { Vec3::zeros() },
                drag.map_or(Vec3::zeros(), |air| self.drag(environment, &states[node], air)),
            ]
        })
    }
}

/// A field's acceleration at each of some states.
pub fn in_field(field: &Geopotential, environments: &Values<Environment>, states: &Values<State>) -> Values<Vec3> {
    let group = |group: usize| {
        field
            .accelerations(&from_fn(|lane| environments[4 * group + lane].to_fixed * states[4 * group + lane].position))
    };
    let fixed = [group(0), group(1), group(2), group(3)];
    from_fn(|node| environments[node].to_fixed.tr_mul(&fixed[node / 4][node % 4]))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn the_penumbra_matches_a_count_of_the_suns_visible_points() {
        let environment = Environment::at(Instant::from_utc(date(2020, 3, 20).at(0, 0, 0, 0)));
        let (away, aside) = (-environment.sun.normalize(), environment.sun.cross(&Vec3::z()).normalize());
        for offset in [6.1e6, 6.25e6, 6.38e6, 6.5e6, 6.7e6] {
            let position = away * 42e6 + aside * offset;
            let grid = (0..160_000)
                .map(|i| [i % 400, i / 400].map(|step| (f64::from(step) - 199.5) / 200.0))
                .filter(|[x, y]| x.hypot(*y) < 1.0);
            let ray = |[x, y]: [f64; 2]| {
                (environment.sun + (aside * x + away.cross(&aside) * y) * SUN_RADIUS - position).normalize()
            };
            let seen = grid.clone().filter(|&point| position.cross(&ray(point)).norm() > earth::RADIUS).count();
            assert!((sunlight(&environment, &position) - seen as f64 / grid.count() as f64).abs() < 1e-3, "{offset}");
        }
    }
}
