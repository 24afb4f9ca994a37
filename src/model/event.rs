//! The moment at which a metric is worst, which the globe can show.

use serde::{Deserialize, Serialize};

use super::station::GroundStation;
use crate::{
    astro::earth::Place,
    atlas::LonLat,
    format::number::{duration, quantity},
};

/// Something that happens at one time, and perhaps at one place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    /// The time of the event, s. In a study's result it counts from that study's start, and in a row of the verdict from the
    /// mission's start.
    pub time_s: f64,
    pub position: Option<LonLat>,
    /// A clause in the present tense on what happens, such as "the battery runs empty".
    pub clause: String,
}

impl Event {
    pub fn new(time_s: f64, place: Place, clause: impl Into<String>) -> Self {
        Self { time_s, position: Some([place.lon.to_degrees(), place.lat.to_degrees()]), clause: clause.into() }
    }

    /// Returns a moment of a satellite's pass over a station.
    pub fn seen_from(station: &GroundStation, time_s: f64, elevation_deg: f64, range_km: f64) -> Self {
        let [elevation, range] = [quantity(elevation_deg, "°"), quantity(range_km, "km")];
        let clause = format!("the satellite is {elevation} above the horizon of {}, and {range} away", station.name);
        Self::new(time_s, station.ground_point.place, clause)
    }

    /// Returns the event at which a coverage gap of `length` seconds begins. The gap is that of the place at `position`, or
    /// that of the whole area if `position` is `None`.
    pub fn gap(time_s: f64, length: f64, position: Option<LonLat>) -> Self {
        let unseen = if position.is_some() { "the marked place is not seen" } else { "no part of the area is seen" };
        Self { time_s, position, clause: format!("from now on {unseen} for {}", duration(length)) }
    }
}
