//! The forces that a scenario switches on.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::spacecraft::Spacecraft;
use crate::{
    astro::{
        earth,
        elements::State,
        forces::{Drag, Dynamics, SpaceWeather, TOP_OF_ATMOSPHERE},
        gravity,
        time::Instant,
    },
    format::error::{Checked, Key, key},
};

/// The force model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Forces {
    pub gravity: Gravity,
    /// The Sun's third-body gravity.
    #[serde(default)]
    pub sun: bool,
    /// The Moon's third-body gravity.
    #[serde(default)]
    pub moon: bool,
    /// Solar radiation pressure (SRP).
    #[serde(default)]
    pub radiation: bool,
    /// The constant space weather under which atmospheric drag acts. If it is left out, there is no drag.
    pub drag: Option<SpaceWeather>,
}

/// The degree and order at which the EGM96 geopotential is truncated.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Gravity {
    pub degree: u32,
    pub order: u32,
}

/// The least and the greatest F10.7 that a scenario may have, in solar flux units.
pub const FLUX_RANGE: [f64; 2] = [60.0, 300.0];

/// Checks a value of F10.7, in solar flux units.
pub fn check_flux(key: &Key, flux: f64) -> Checked {
    key.between(flux, FLUX_RANGE[0], FLUX_RANGE[1])
}

impl Forces {
    /// Returns the forces with which a mission's studies propagate, with or without drag under moderate solar activity.
    pub fn usual(has_drag: bool) -> Self {
        let drag = has_drag.then_some(SpaceWeather { f107: 150.0, f107_mean: 150.0, ap: 15.0 });
        Self { gravity: Gravity { degree: 8, order: 8 }, sun: true, moon: true, radiation: true, drag }
    }

    fn check(&self) -> Checked {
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
        Ok(())
    }

    /// Checks the forces at the key `forces`, and applies them to a checked spacecraft.
    pub fn dynamics(&self, epoch: Instant, spacecraft: &Spacecraft) -> Checked<Dynamics> {
        self.check()?;

        let area_to_mass = spacecraft.area_m2 / spacecraft.mass_kg;
        Ok(Dynamics {
            epoch,
            degree: self.gravity.degree as usize,
            order: self.gravity.order as usize,
            sun: self.sun,
            moon: self.moon,
            cr_area_to_mass: if self.radiation { spacecraft.cr * area_to_mass } else { 0.0 },
            drag: self.drag.map(|weather| Drag { cd_area_to_mass: spacecraft.cd * area_to_mass, weather }),
            gm_error: 0.0,
            field_error: 0.0,
            along_track_error: 0.0,
        })
    }
}

/// Estimates the time, s, that one core takes to propagate one revolution. The formula is our own rule of thumb.
pub fn revolution_cost(dynamics: &Dynamics, state: &State) -> f64 {
    // These constants are the terms of the computing time for one segment, s.
    const BASE_COST: f64 = 3e-5;
    const COST_PER_DEGREE_SQUARED: f64 = 5e-8;
    const ATMOSPHERE_COST: f64 = 1.5e-4;

    let eccentricity = state.eccentricity().norm();
    let perigee_radius = state.semi_major_axis() * (1.0 - eccentricity);

    // The geopotential's high degrees fade with distance.
    let significant_degree = 12.0 / (perigee_radius / earth::RADIUS).ln().max(0.1);
    let degree = (dynamics.degree as f64).min(significant_degree);

    let has_drag = dynamics.drag.is_some() && perigee_radius < earth::RADIUS + TOP_OF_ATMOSPHERE;
    let drag_cost = if has_drag { ATMOSPHERE_COST } else { 0.0 };
    let segment_cost = BASE_COST + COST_PER_DEGREE_SQUARED * degree * degree + drag_cost;

    let segments_if_circular = 5.0 + 0.2 * degree;
    segments_if_circular * segment_cost * (1.0 + 3.0 * eccentricity)
}
