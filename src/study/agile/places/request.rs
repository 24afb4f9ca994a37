//! The input that describes real places, or a real area.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    format::error::{Checked, Key},
    model::target::{MIN_LENGTH_KM, Target, check_length, check_position, check_targets},
};

/// A list of real places to image. Each pass takes the targets of the highest total priority that it can.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Places {
    pub targets: Vec<Target>,
    /// The strip length of any target that gives neither a length nor an end.
    pub length_km: f64,
    /// The minimum elevation of the Sun at the target. By default, images may also be taken at night.
    pub min_sun_elevation_deg: Option<f64>,
    /// The least angle at a stereo target between its two looks.
    #[serde(default = "default_stereo_deg")]
    pub stereo_deg: f64,
    /// The share of the wheels' torque and momentum that a plan leaves unused.
    #[serde(default)]
    pub reserve: f64,
}

pub fn default_stereo_deg() -> f64 {
    30.0
}

/// A rectangle, which parallel strips of the camera's swath cover over as many passes as they need.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Area {
    /// The latitude of the rectangle's centre.
    pub lat_deg: f64,
    /// The longitude of the rectangle's centre.
    pub lon_deg: f64,
    /// The rectangle's extent along the strips.
    pub length_km: f64,
    /// The rectangle's extent across the strips.
    pub width_km: f64,
    /// The heading of the strips, from north through east.
    #[serde(default)]
    pub heading_deg: f64,
    /// The least share of a swath that its neighbour covers too.
    #[serde(default)]
    pub overlap: f64,
    /// The minimum elevation of the Sun at a strip's centre. By default, images may also be taken at night.
    pub min_sun_elevation_deg: Option<f64>,
    /// The share of the wheels' torque and momentum that a plan leaves unused.
    #[serde(default)]
    pub reserve: f64,
}

fn check_conditions(key: &Key, min_sun_elevation_deg: Option<f64>, reserve: f64) -> Checked {
    key.at("min_sun_elevation_deg").between(min_sun_elevation_deg.unwrap_or(0.0), -90.0, 89.0)?;
    key.at("reserve").between(reserve, 0.0, 0.9)
}

impl Places {
    pub fn check(&self, key: &Key) -> Checked {
        check_length(&key.at("length_km"), self.length_km)?;
        check_targets(&key.at("targets"), &self.targets)?;
        key.at("stereo_deg").between(self.stereo_deg, 1.0, 120.0)?;
        check_conditions(key, self.min_sun_elevation_deg, self.reserve)
    }
}

impl Area {
    pub fn check(&self, key: &Key) -> Checked {
        check_position(key, self.lat_deg, self.lon_deg)?;
        check_length(&key.at("length_km"), self.length_km)?;
        key.at("width_km").between(self.width_km, MIN_LENGTH_KM, 1000.0)?;
        key.at("heading_deg").between(self.heading_deg, -360.0, 360.0)?;
        key.at("overlap").between(self.overlap, 0.0, 0.9)?;
        check_conditions(key, self.min_sun_elevation_deg, self.reserve)
    }
}
