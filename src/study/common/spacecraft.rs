//! The spacecraft, as the forces on it see it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::error::{Checked, Key};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Spacecraft {
    pub mass_kg: f64,
    pub area_m2: f64,
    pub cr: f64,
    pub cd: f64,
}

impl Spacecraft {
    pub fn check(&self, key: &Key) -> Checked {
        key.at("mass_kg").between(self.mass_kg, 0.01, 1e7)?;
        key.at("area_m2").between(self.area_m2, 0.0, 1e5)?;
        key.at("area_m2").require(
            self.area_m2 <= 10.0 * self.mass_kg,
            self.area_m2,
            "at most 10 m² for each kg of mass_kg",
        )?;
        key.at("cr").between(self.cr, 0.0, 3.0)?;
        key.at("cd").between(self.cd, 0.0, 5.0)
    }
}
