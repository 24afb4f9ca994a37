//! The spacecraft, as the forces on it see it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::error::{Checked, Key};

/// The maximum area-to-mass ratio, m²/kg.
pub const MAX_AREA_TO_MASS: f64 = 10.0;

/// A sphere: the cannonball model.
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
    /// Checks the values of a spacecraft that stands at `key`.
    pub fn check(&self, key: &Key) -> Checked {
        key.at("mass_kg").between(self.mass_kg, 0.01, 1e7)?;
        key.at("area_m2").between(self.area_m2, 0.0, 1e5)?;
        key.at("area_m2").require(
            self.area_m2 <= MAX_AREA_TO_MASS * self.mass_kg,
            self.area_m2,
            format_args!("at most {MAX_AREA_TO_MASS} m² for each kg of mass_kg"),
        )?;
        key.at("cr").between(self.cr, 0.0, 3.0)?;
        key.at("cd").between(self.cd, 0.0, 5.0)
    }
}
