//! The input of the orbit study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    budget::settings::Budget,
    lifetime::setup::{ActivityKind, Lifetime},
    quantity::Quantity,
    slot::{Keeping, Slot},
};
use crate::{
    astro::{forces::Force, time::DAY},
    format::{
        error::{Checked, key},
        number::rounded,
    },
    model::{forces::Forces, orbit::Orbit, spacecraft::Spacecraft},
};

/// The most states in an exported ephemeris.
pub const MAX_EXPORTED: f64 = 100_000.0;

/// All the input of the orbit study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// In UTC.
    pub epoch: String,
    /// The duration of the propagation.
    pub days: f64,
    pub orbit: Orbit,
    pub forces: Forces,
    pub spacecraft: Spacecraft,
    /// SI seconds from the epoch, at which the report gives the state.
    #[serde(default)]
    pub report_at_s: Vec<f64>,
    /// A force that a second propagation leaves out.
    pub without: Option<Force>,
    pub slot: Option<Slot>,
    pub companion: Option<Companion>,
    pub lifetime: Option<Lifetime>,
    pub budget: Option<Budget>,
    /// From the epoch to the mission's end, for those two.
    #[serde(default)]
    pub mission_years: f64,
    /// How long the satellite may then stay in low orbit.
    #[serde(default = "five_years")]
    pub disposal_rule_years: f64,
    /// The whole cross-section from the mission's end on, as when a drag sail opens. Without it, the area stays the same.
    pub disposal_area_m2: Option<f64>,
    /// The satellite's name in an exported ephemeris. Without it, that of its element set, or else the title.
    pub name: Option<String>,
    /// The step of an exported ephemeris. Without it, about a hundredth of a revolution.
    pub export_step_s: Option<f64>,
    #[serde(default)]
    pub view: View,
}

pub(super) fn five_years() -> f64 {
    5.0
}

/// A second satellite.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Companion {
    /// Without it, the first satellite's orbit.
    pub orbit: Option<Orbit>,
    /// Its initial offset from that orbit: radial, along-track and cross-track. It keeps the orbit's shape.
    #[serde(default)]
    pub offset_km: [f64; 3],
    /// Without it, the first satellite's.
    pub spacecraft: Option<Spacecraft>,
    pub rendezvous: Option<Rendezvous>,
}

/// A two-impulse rendezvous: the companion burns at `depart_s`, and again as it meets the first satellite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Rendezvous {
    /// From the epoch.
    pub depart_s: f64,
    /// The transfer time.
    pub duration_s: f64,
}

/// What the charts show. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    pub history: Quantity,
}

impl Scenario {
    /// Checks all but the epoch, the orbit, the forces and the companion.
    pub fn check(&self) -> Checked {
        key("days").between(self.days, 0.001, 7320.0)?;
        self.spacecraft.check(&key("spacecraft"))?;
        let duration = self.days * DAY;

        key("report_at_s").count(self.report_at_s.len(), 0, 20_000)?;
        for (index, &t) in self.report_at_s.iter().enumerate() {
            // Rounded, so that the end can be asked for although the product is inexact.
            key("report_at_s").item(index).between(t, 0.0, rounded(duration, 12))?;
        }

        key("name").name(self.name.as_deref().unwrap_or_default())?;
        if let Some(step) = self.export_step_s {
            key("export_step_s").between(step, (duration / MAX_EXPORTED).ceil(), 1e7)?;
        }
        if let Some(slot) = self.slot {
            slot.check()?;
        }

        key("mission_years").between(self.mission_years, 0.0, 50.0)?;
        key("disposal_rule_years").between(self.disposal_rule_years, 0.1, 50.0)?;
        if let Some(area_m2) = self.disposal_area_m2 {
            self.spacecraft.check_area(&key("disposal_area_m2"), area_m2)?;
        }
        if let Some(lifetime) = &self.lifetime {
            lifetime.check(&key("lifetime"))?;
            if lifetime.activity == ActivityKind::Constant && self.forces.drag.is_none() {
                return Err(key("lifetime.activity").fault("is constant, which needs the solar flux of forces.drag"));
            }
        }
        if let Some(budget) = &self.budget {
            budget.check(&key("budget"), self.keeping(), self.spacecraft.mass_kg)?;
        }
        Ok(())
    }

    pub fn keeping(&self) -> Option<Keeping> {
        self.slot?.keeping
    }

    /// Returns the specific impulse of every burn in the budget but the station keeping's, if there is a budget.
    pub fn budget_isp_s(&self) -> Option<f64> {
        self.budget?.isp_s.or(self.keeping().map(|keeping| keeping.isp_s))
    }

    /// Whether it asks about a whole mission, and not only about the numerical propagation.
    pub fn is_long_term(&self) -> bool {
        self.lifetime.is_some() || self.budget.is_some()
    }
}
