//! The input of the budget.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::purpose::Purpose;
use crate::{
    astro::solar_activity::Cycle,
    format::error::{Checked, Key},
    model::{
        launch::{Drift, check_collision_avoidance},
        spacecraft::check_isp,
    },
    study::orbit::slot::Keeping,
};

/// The settings of the Δv and propellant budget for the whole mission. The spacecraft's mass is taken as the mass at
/// the epoch, propellant included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Budget {
    /// The specific impulse of every burn except station keeping, which always uses its own. If it is left out, the
    /// station keeping's specific impulse is used.
    pub isp_s: Option<f64>,
    /// The launcher's injection error in altitude, which is corrected at the start of the mission.
    pub altitude_error_km: f64,
    /// The launcher's injection error in inclination, which is corrected at the start of the mission.
    pub inclination_error_deg: f64,
    /// The move along the plane, from where the launcher releases the satellite to its own place.
    pub phasing: Option<Drift>,
    /// The move in RAAN by J₂, from the launcher's plane to the satellite's own.
    pub plane_drift: Option<Drift>,
    /// The allowance for the burns that avoid collisions, in each year of the mission.
    pub collision_avoidance_m_s_year: Option<f64>,
    /// Whether thrust holds the altitude until the mission's end.
    pub drag_make_up: bool,
    /// The solar cycle under which the drag make-up is budgeted.
    pub solar_cycle: Cycle,
    /// Whether burns hold the inclination of a sun-synchronous orbit, and with it the local time.
    pub hold_local_time: bool,
    pub disposal: Disposal,
    /// The mass with empty tanks, which sets the graveyard orbit's height. If it is left out, the tanks are taken to
    /// hold just the propellant that the budget needs.
    pub dry_mass_kg: Option<f64>,
    /// The margin that is added to the budget, as a fraction of the Δv of all the other items.
    pub margin: f64,
}

/// The disposal manoeuvre at the mission's end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Disposal {
    #[default]
    None,
    /// Lowers the perigee just enough for the disposal rule.
    Decay,
    /// Lowers the perigee into the atmosphere, for a direct re-entry.
    Reentry,
    /// Raises the orbit clear of GEO, or of the constellation in which it flies above low orbit.
    Graveyard,
}

impl Budget {
    /// Returns each drift that is asked for, with its key and its purpose.
    pub fn drifts(&self) -> impl Iterator<Item = (&'static str, Purpose, Drift)> {
        let all = [("plane_drift", Purpose::PlaneDrift, self.plane_drift), ("phasing", Purpose::Phasing, self.phasing)];
        all.into_iter().filter_map(|(name, purpose, drift)| Some((name, purpose, drift?)))
    }

    pub fn check(&self, key: &Key, keeping: Option<Keeping>, mass_kg: f64) -> Checked {
        match self.isp_s {
            Some(isp_s) => check_isp(&key.at("isp_s"), isp_s)?,
            None if keeping.is_some() => {}
            None => return Err(key.at("isp_s").fault("is missing, but is needed unless there is station keeping")),
        }
        key.at("altitude_error_km").between(self.altitude_error_km, 0.0, 500.0)?;
        key.at("inclination_error_deg").between(self.inclination_error_deg, 0.0, 10.0)?;
        self.drifts().try_for_each(|(name, _, drift)| drift.check(&key.at(name)))?;
        check_collision_avoidance(&key.at("collision_avoidance_m_s_year"), self.collision_avoidance_m_s_year)?;
        if let Some(dry_mass_kg) = self.dry_mass_kg {
            key.at("dry_mass_kg").between(dry_mass_kg, 0.0, mass_kg)?;
        }
        key.at("margin").between(self.margin, 0.0, 2.0)
    }
}
