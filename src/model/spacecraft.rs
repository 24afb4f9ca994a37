//! The properties of the spacecraft that determine the forces on it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::error::{Checked, Key};

/// The maximum area-to-mass ratio, m²/kg.
pub const MAX_AREA_TO_MASS: f64 = 10.0;
/// The maximum cross-section, m².
const MAX_AREA: f64 = 1e5;

/// The spacecraft, modelled as a sphere (the cannonball model).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Spacecraft {
    pub mass_kg: f64,
    /// The cross-section, for both drag and solar radiation pressure.
    pub area_m2: f64,
    /// The radiation pressure coefficient.
    pub cr: f64,
    /// The drag coefficient.
    pub cd: f64,
}

impl Spacecraft {
    /// Checks the values of the spacecraft at `key`.
    pub fn check(&self, key: &Key) -> Checked {
        key.at("mass_kg").between(self.mass_kg, 0.01, 1e7)?;
        self.check_area(&key.at("area_m2"), self.area_m2)?;
        key.at("cr").between(self.cr, 0.0, 3.0)?;
        key.at("cd").between(self.cd, 0.0, 5.0)
    }

    /// Checks a cross-section, m², for a spacecraft of this mass.
    pub fn check_area(&self, key: &Key, area_m2: f64) -> Checked {
        key.between(area_m2, 0.0, MAX_AREA)?;
        let allowed = format_args!("at most {MAX_AREA_TO_MASS} m² for each kg of mass_kg");
        key.require(area_m2 <= self.max_area(), area_m2, allowed)
    }

    /// Returns the greatest cross-section, m², that a spacecraft of this mass may have.
    pub fn max_area(&self) -> f64 {
        MAX_AREA.min(MAX_AREA_TO_MASS * self.mass_kg)
    }
}

/// Checks a specific impulse.
pub fn check_isp(key: &Key, isp_s: f64) -> Checked {
    key.between(isp_s, 10.0, 20_000.0)
}

/// Thrusters and their tanks. With them the orbit is held until the mission's end, and without them it decays.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Propulsion {
    /// The mass that the tanks hold at the start.
    pub propellant_kg: f64,
    /// The specific impulse.
    pub isp_s: f64,
}

impl Propulsion {
    /// Checks the propulsion that stands at `key`, on a spacecraft whose mass includes the propellant.
    pub fn check(self, key: &Key, spacecraft: Spacecraft) -> Checked {
        key.at("propellant_kg").between(self.propellant_kg, 0.001, 1e7)?;
        key.at("propellant_kg").below(self.propellant_kg, "spacecraft.mass_kg", spacecraft.mass_kg)?;
        check_isp(&key.at("isp_s"), self.isp_s)
    }
}
