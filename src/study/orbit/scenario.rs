//! The input of the orbit study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{companion::Companion, history::Quantity};
use crate::{
    astro::{forces::Force, time::DAY},
    format::error::{Checked, key},
    study::common::{forces::Forces, orbit::Orbit, spacecraft::Spacecraft},
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    pub epoch: String,
    pub days: f64,
    pub orbit: Orbit,
    pub forces: Forces,
    pub spacecraft: Spacecraft,
    /// SI seconds from the epoch, at which the report gives the state.
    #[serde(default)]
    pub report_at_s: Vec<f64>,
    /// A force that a second flight leaves out.
    pub without: Option<Force>,
    pub slot: Option<Slot>,
    pub companion: Option<Companion>,
    /// The step of an exported ephemeris. Without it, about a hundredth of a revolution.
    pub export_step_s: Option<f64>,
    #[serde(default)]
    pub view: View,
}

/// A box on the geostationary ring.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Slot {
    pub longitude_deg: f64,
    pub half_width_deg: f64,
    pub half_height_deg: f64,
    /// Asks for a plan of burns that holds the box.
    pub keeping: Option<Keeping>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Keeping {
    /// The thrusters' specific impulse.
    pub isp_s: f64,
}

/// What the charts show. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    pub history: Quantity,
}

/// The most states in an exported ephemeris.
pub const MAX_EXPORTED: f64 = 100_000.0;

impl Scenario {
    /// Checks all but the epoch, the orbit, the forces and the companion.
    pub fn check(&self) -> Checked {
        key("days").between(self.days, 0.001, 7320.0)?;
        self.spacecraft.check(&key("spacecraft"))?;
        key("report_at_s").count(self.report_at_s.len(), 0, 20_000)?;
        for (index, &t) in self.report_at_s.iter().enumerate() {
            key("report_at_s").item(index).between(t, 0.0, crate::format::number::rounded(self.days * DAY, 12))?;
        }
        if let Some(step) = self.export_step_s {
            key("export_step_s").between(step, (self.days * DAY / MAX_EXPORTED).ceil(), 1e7)?;
        }
        if let Some(slot) = self.slot {
            key("slot.longitude_deg").between(slot.longitude_deg, -180.0, 360.0)?;
            key("slot.half_width_deg").between(slot.half_width_deg, 0.001, 10.0)?;
            key("slot.half_height_deg").between(slot.half_height_deg, 0.001, 20.0)?;
            key("slot.keeping.isp_s").between(slot.keeping.map_or(300.0, |keeping| keeping.isp_s), 10.0, 20_000.0)?;
        }
        Ok(())
    }
}
