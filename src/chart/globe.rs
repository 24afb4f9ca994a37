//! What the animated globe shows, as plain data. `static/globe/` draws it, and holds no physics.
//!
//! A position is Earth-fixed. The time goes in equal steps from the scenario's start, and a scene holds some of them.

use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        Vec3,
        earth::{Place, RADIUS},
    },
    atlas::{self, LonLat},
};

/// Positions cross as whole numbers, of which this many make an Earth radius.
const UNITS: f64 = 10_000.0;

/// What a sheet says of its globe.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Animation {
    /// The time for which it can be played, s.
    pub duration_s: f64,
    /// The time at which it starts, s, which is chosen so that something is seen at once.
    pub opening_s: f64,
    /// The moments that have a button under the globe, each with that button's label.
    pub moments: Vec<(String, Moment)>,
}

/// A time, s from the scenario's start, and perhaps a place to turn the globe to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    pub time_s: f64,
    pub place: Option<LonLat>,
    /// A sentence on what happens then, which stands under the globe.
    pub caption: String,
}

/// The page's request for the scene from one time on.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SceneRequest {
    pub time_s: f64,
    /// Whether the scene is to begin some steps earlier, so that trails and swaths are there at once.
    pub is_jump: bool,
    /// Whether the scene is to hold the land, which the page needs only once.
    pub wants_land: bool,
}

/// Some consecutive steps of the animation. A list of whole numbers holds the x, y and z of each of its points in turn.
#[derive(Debug, Default, Serialize)]
pub struct Scene {
    /// The scenario's start, UTC.
    pub start: String,
    pub step_s: f64,
    /// The number of the first of the steps.
    pub first_step: u32,
    pub steps: Vec<Step>,
    pub contacts: Vec<Contact>,
    pub stations: Vec<Station>,
    /// Some points of the area.
    pub area: Vec<i32>,
    /// The place that the globe faces at first.
    pub middle: LonLat,
    /// The outline of each piece of land, if it was asked for.
    pub land: Option<Vec<Vec<i32>>>,
    pub caption: String,
}

#[derive(Debug, Serialize)]
pub struct Step {
    /// The unit vector toward the Sun.
    pub sun: [f64; 3],
    pub satellites: Vec<i32>,
    /// The outlines of the ground that the satellites see, each with the index of its satellite.
    pub footprints: Vec<(usize, Vec<i32>)>,
}

#[derive(Debug, Serialize)]
pub struct Station {
    pub name: String,
    pub position: Vec<i32>,
}

/// A time in which a satellite is in contact with a station. Both are given by their indices.
#[derive(Debug, Serialize)]
pub struct Contact {
    pub satellite: usize,
    pub station: usize,
    pub from_s: f64,
    pub to_s: f64,
}

/// Returns some positions, m, as a scene holds them.
pub fn in_space(positions: impl IntoIterator<Item = Vec3>) -> Vec<i32> {
    on_ground(positions.into_iter().map(|position| position / RADIUS))
}

/// Returns some unit vectors as a scene holds them.
pub fn on_ground(directions: impl IntoIterator<Item = Vec3>) -> Vec<i32> {
    directions.into_iter().flat_map(|up| [up.x, up.y, up.z]).map(|part| (UNITS * part).round() as i32).collect()
}

/// Returns the outline of each piece of land. Neighbours keep every point of their common border, so no gap opens between them.
pub fn land() -> Vec<Vec<i32>> {
    let up = |&[lon, lat]: &LonLat| Place::from_degrees(lat, lon).up();
    atlas::LAND.iter().map(|land| on_ground(land.ring.iter().map(up))).collect()
}
