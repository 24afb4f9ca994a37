//! A place on the ground that a camera is to image.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::earth::{Place, RADIUS},
    format::error::{Checked, Key},
};

/// The maximum number of targets, which is also the maximum number of strips in an area.
pub const MAX_TARGETS: usize = 100;
/// The limits of the length of a strip over a real place. A strip longer than the maximum hardly fits in one pass.
pub const MIN_LENGTH_KM: f64 = 0.1;
const MAX_LENGTH_KM: f64 = 3000.0;

/// A strip of ground to image. The latitude and longitude are the strip's centre, or its start if `end` is given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Target {
    pub lat_deg: f64,
    pub lon_deg: f64,
    pub name: Option<String>,
    /// The height above the WGS84 ellipsoid. The default is 0.
    pub height_m: Option<f64>,
    /// The target's weight in the schedule, which seeks the greatest total priority. The default is 1.
    pub priority: Option<f64>,
    pub length_km: Option<f64>,
    /// The strip's heading, measured from north through east. The strip may be scanned either way. By default it lies
    /// along the ground track.
    pub heading_deg: Option<f64>,
    /// The strip's end point, which is given in place of `length_km` and `heading_deg`.
    pub end: Option<End>,
    /// Whether the target needs a stereo pair: two images in one pass.
    #[serde(default)]
    pub stereo: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct End {
    pub lat_deg: f64,
    pub lon_deg: f64,
}

pub fn check_position(key: &Key, lat_deg: f64, lon_deg: f64) -> Checked {
    key.at("lat_deg").between(lat_deg, -90.0, 90.0)?;
    key.at("lon_deg").between(lon_deg, -180.0, 360.0)
}

pub fn check_length(key: &Key, km: f64) -> Checked {
    key.between(km, MIN_LENGTH_KM, MAX_LENGTH_KM)
}

pub fn check_targets(list: &Key, targets: &[Target]) -> Checked {
    list.count(targets.len(), 1, MAX_TARGETS)?;
    for (index, target) in targets.iter().enumerate() {
        target.check(&list.item(index))?;
    }
    Ok(())
}

impl Target {
    /// Returns the target's name, or "Target N" if it has none. `index` is its position in the list, from 0.
    pub fn label(&self, index: usize) -> String {
        self.name.clone().filter(|name| !name.is_empty()).unwrap_or_else(|| format!("Target {}", index + 1))
    }

    fn check(&self, key: &Key) -> Checked {
        key.at("name").name(self.name.as_deref().unwrap_or_default())?;
        check_position(key, self.lat_deg, self.lon_deg)?;
        key.at("height_m").between(self.height_m.unwrap_or(0.0), -500.0, 9000.0)?;
        key.at("priority").between(self.priority.unwrap_or(1.0), 0.001, 1e6)?;
        check_length(&key.at("length_km"), self.length_km.unwrap_or(MIN_LENGTH_KM))?;
        key.at("heading_deg").between(self.heading_deg.unwrap_or(0.0), -360.0, 360.0)?;

        let Some(end) = self.end else { return Ok(()) };
        check_position(&key.at("end"), end.lat_deg, end.lon_deg)?;
        if self.length_km.is_some() || self.heading_deg.is_some() {
            return Err(key.at("end").fault("sets the length and the heading, so those must be left out"));
        }

        let arc = Place::from_degrees(self.lat_deg, self.lon_deg)
            .up()
            .angle(&Place::from_degrees(end.lat_deg, end.lon_deg).up());
        let km = (arc * RADIUS).round() / 1e3;
        let allowed = format_args!("from {MIN_LENGTH_KM} to {MAX_LENGTH_KM} km");
        if (MIN_LENGTH_KM..=MAX_LENGTH_KM).contains(&km) {
            Ok(())
        } else {
            Err(key.at("end").refuse(format_args!("{km} km from the start"), allowed))
        }
    }
}
