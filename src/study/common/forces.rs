//! The forces that a scenario switches on.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::spacecraft::Spacecraft;
use crate::astro::forces::Drag;
use crate::{
    astro::{
        earth,
        elements::State,
        forces::{Dynamics, SpaceWeather},
        gravity,
        time::Instant,
    },
    format::error::{Checked, Key, key},
};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Forces {
    pub gravity: Gravity,
    #[serde(default)]
    pub sun: bool,
    #[serde(default)]
    pub moon: bool,
    #[serde(default)]
    pub radiation: bool,
    pub drag: Option<SpaceWeather>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Gravity {
    pub degree: u32,
    pub order: u32,
}

pub fn check_flux(key: &Key, flux: f64) -> Checked {
    key.between(flux, 60.0, 300.0)
}

impl Forces {
    /// Checks the forces at the key `forces`, and applies them to a checked spacecraft.
    pub fn dynamics(&self, epoch: Instant, craft: &Spacecraft) -> Checked<Dynamics> {
        let Gravity { degree, order } = self.gravity;
        key("forces.gravity.degree").between(degree, 0.0, gravity::MAX_DEGREE as f64)?;
        key("forces.gravity.order").require(
            order <= degree,
            order.into(),
            format_args!("at most the degree ({degree})"),
        )?;
        if let Some(weather) = self.drag {
            check_flux(&key("forces.drag.f107"), weather.f107)?;
            check_flux(&key("forces.drag.f107_mean"), weather.f107_mean)?;
            key("forces.drag.ap").between(weather.ap, 0.0, 400.0)?;
        }
        let per_mass = craft.area_m2 / craft.mass_kg;
        Ok(Dynamics {
            epoch,
            degree: degree as usize,
            order: order as usize,
            sun: self.sun,
            moon: self.moon,
            cr_area_to_mass: if self.radiation { craft.cr * per_mass } else { 0.0 },
            drag: self.drag.map(|weather| Drag { cd_area_to_mass: craft.cd * per_mass, weather }),
            gm_error: 0.0,
            field_error: 0.0,
        })
    }
}

/// About how many seconds one core takes to fly one revolution.
pub fn revolution_cost(dynamics: &Dynamics, state: &State) -> f64 {
    let perigee = state.semi_major_axis() * (1.0 - state.eccentricity().norm());
    let degree = (dynamics.degree as f64).min(12.0 / (perigee / earth::RADIUS).ln().max(0.1));
    let air = f64::from(dynamics.drag.is_some() && perigee < earth::RADIUS + 2500e3);
    (5.0 + 0.2 * degree) * (3e-5 + 5e-8 * degree * degree + 1.5e-4 * air) * (1.0 + 3.0 * state.eccentricity().norm())
}
