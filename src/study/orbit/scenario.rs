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
    /// The time of the initial state, in UTC.
    pub epoch: String,
    /// The duration of the propagation.
    pub days: f64,
    pub orbit: Orbit,
    pub forces: Forces,
    pub spacecraft: Spacecraft,
    /// The times at which the report gives the state, in SI seconds from the epoch.
    #[serde(default)]
    pub report_at_s: Vec<f64>,
    /// A force that a second propagation leaves out.
    pub without: Option<Force>,
    pub slot: Option<Slot>,
    pub companion: Option<Companion>,
    pub lifetime: Option<Lifetime>,
    pub budget: Option<Budget>,
    /// The time from the epoch to the mission's end. The lifetime and the Δv budget use it.
    #[serde(default)]
    pub mission_years: f64,
    /// The time that the disposal rule lets the satellite stay in low orbit after the mission's end.
    #[serde(default = "five_years")]
    pub disposal_rule_years: f64,
    /// The whole cross-sectional area from the mission's end on, as when a drag sail opens. If it is left out, the
    /// spacecraft's area stays the same.
    pub disposal_area_m2: Option<f64>,
    /// The satellite's name in an exported ephemeris. If it is left out, the name in the orbit's element set is used,
    /// or else the scenario's title.
    pub name: Option<String>,
    /// The time step of an exported ephemeris. If it is left out, the step is about a hundredth of a revolution, and
    /// less for an eccentric orbit.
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
    /// The companion's orbit. If it is left out, the first satellite's orbit is used.
    pub orbit: Option<Orbit>,
    /// The companion's initial offset from its orbit: radial, along-track and cross-track. The offset keeps the orbit's
    /// shape.
    #[serde(default)]
    pub offset_km: [f64; 3],
    /// The companion's spacecraft. If it is left out, the first satellite's spacecraft is used.
    pub spacecraft: Option<Spacecraft>,
    pub rendezvous: Option<Rendezvous>,
}

/// A two-impulse rendezvous: the companion burns at `depart_s`, and again as it meets the first satellite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Rendezvous {
    /// The time of the departure burn, from the epoch.
    pub depart_s: f64,
    /// The transfer time.
    pub duration_s: f64,
}

/// The settings of the charts. They never change the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    pub history: Quantity,
}

impl Scenario {
    /// Checks every input except the epoch, the orbit, the forces and the companion.
    pub fn check(&self) -> Checked {
        key("days").between(self.days, 0.001, 7320.0)?;
        self.spacecraft.check(&key("spacecraft"))?;
        let duration = self.days * DAY;

        key("report_at_s").count(self.report_at_s.len(), 0, 20_000)?;
        for (index, &t) in self.report_at_s.iter().enumerate() {
            // The duration is rounded, so that the end time can be asked for although `days * DAY` is inexact.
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

    /// Returns whether the scenario asks for a lifetime or a Δv budget, as well as the numerical propagation.
    pub fn is_long_term(&self) -> bool {
        self.lifetime.is_some() || self.budget.is_some()
    }
}
