//! A GEO slot and its station-keeping box.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{earth::Place, elements::State, environment::Environment},
    atlas::wrapped,
    format::error::{Checked, key},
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
    /// Asks for a plan of burns that holds the box.
    pub keeping: Option<Keeping>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Keeping {
    /// The thrusters' specific impulse.
    pub isp_s: f64,
}

/// The sub-satellite point, from the centre of a box.
#[derive(Clone, Copy)]
pub struct BoxOffset {
    pub east_deg: f64,
    pub north_deg: f64,
}

impl Slot {
    pub fn check(&self) -> Checked {
        key("slot.longitude_deg").between(self.longitude_deg, -180.0, 360.0)?;
        key("slot.half_width_deg").between(self.half_width_deg, 0.001, 10.0)?;
        key("slot.half_height_deg").between(self.half_height_deg, 0.001, 20.0)?;
        if let Some(keeping) = self.keeping {
            key("slot.keeping.isp_s").between(keeping.isp_s, 10.0, 20_000.0)?;
        }
        Ok(())
    }

    /// For a state in GCRF.
    pub fn offset(&self, environment: &Environment, state: &State) -> BoxOffset {
        let place = Place::under(environment.to_fixed * state.position).place;
        BoxOffset { east_deg: wrapped(place.lon.to_degrees() - self.longitude_deg), north_deg: place.lat.to_degrees() }
    }
}
