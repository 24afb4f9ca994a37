//! A GEO slot and its station-keeping box.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{earth::Place, elements::State, environment::Environment},
    atlas::wrapped,
    format::error::{Checked, key},
    model::spacecraft::check_isp,
};

/// A station-keeping box in GEO, centred on the equator.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Slot {
    /// The nominal longitude, east positive.
    pub longitude_deg: f64,
    /// The deadband in longitude, either side of the centre.
    pub half_width_deg: f64,
    /// The deadband in latitude, either side of the equator.
    pub half_height_deg: f64,
    /// The station-keeping settings. If they are given, the study plans the burns that keep the satellite in the box.
    pub keeping: Option<Keeping>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Keeping {
    /// The thrusters' specific impulse.
    pub isp_s: f64,
    /// The length of a station-keeping cycle, in sidereal days. If it is left out, the planner chooses the length.
    pub cycle_days: Option<u32>,
    /// The thrust in the direction of each burn. If it is left out, the burns are impulsive.
    pub thrust_n: Option<f64>,
}

/// The offset of the sub-satellite point from the centre of a station-keeping box.
#[derive(Clone, Copy)]
pub struct BoxOffset {
    pub east_deg: f64,
    pub north_deg: f64,
}

/// Standard gravity, m/s² (exact). The exhaust velocity is this constant times the specific impulse.
pub const G0: f64 = 9.806_65;

/// Above this specific impulse, s, thrusters are electric, and a large burn takes weeks.
pub const ELECTRIC_ISP: f64 = 600.0;

impl Slot {
    pub fn check(&self) -> Checked {
        key("slot.longitude_deg").between(self.longitude_deg, -180.0, 360.0)?;
        key("slot.half_width_deg").between(self.half_width_deg, 0.001, 10.0)?;
        key("slot.half_height_deg").between(self.half_height_deg, 0.001, 20.0)?;
        if let Some(keeping) = self.keeping {
            check_isp(&key("slot.keeping.isp_s"), keeping.isp_s)?;
            key("slot.keeping.cycle_days").between(keeping.cycle_days.unwrap_or(1), 1.0, 60.0)?;
            key("slot.keeping.thrust_n").between(keeping.thrust_n.unwrap_or(1.0), 1e-4, 1e5)?;
        }
        Ok(())
    }

    /// Returns the offset from the box's centre of a satellite whose state is given in GCRF.
    pub fn offset(&self, environment: &Environment, state: &State) -> BoxOffset {
        let place = Place::under(environment.to_fixed * state.position).place;
        BoxOffset { east_deg: wrapped(place.lon.to_degrees() - self.longitude_deg), north_deg: place.lat.to_degrees() }
    }
}
