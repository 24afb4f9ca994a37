//! A place on the ground from which a satellite is seen: a tracking station, or a point of an area.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    climate::Rain,
    horizon::{self, Horizon, HorizonPoint},
    link::check_gt,
};
use crate::{
    astro::earth::{Place, RADIUS},
    format::{
        error::{Checked, Key},
        number::fixed,
        warning::Warning,
    },
};

/// The maximum number of stations in a network.
pub const MAX_STATIONS: usize = 64;
/// The limits of a station's height, m, which reach from the shore of the Dead Sea to above the summit of Everest.
const MIN_HEIGHT: f64 = -500.0;
const MAX_HEIGHT: f64 = 9000.0;
/// The highest elevation mask, °, which still leaves some sky open.
const MAX_MASK: f64 = 89.9;
/// The lowest elevation mask, °. A mask may be negative, since a station on a mountain sees below the horizontal.
pub const MIN_MASK_DEG: f64 = -20.0;
/// Refraction lifts a satellite at the horizon by about this much, °, which a user may take off the mask.
const HORIZON_REFRACTION_DEG: f64 = 0.6;

/// A ground station or site.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Station {
    /// The geodetic latitude, on the WGS84 ellipsoid.
    pub lat_deg: f64,
    /// The longitude, positive to the east.
    pub lon_deg: f64,
    pub name: Option<String>,
    /// The height above the WGS84 ellipsoid. The default is 0.
    pub height_m: Option<f64>,
    /// The elevation mask. It replaces the mask of an elevation sensor, and is a further limit on any other sensor.
    pub min_elevation_deg: Option<f64>,
    /// The horizon profile. A satellite must be above both it and the mask.
    pub horizon: Option<Vec<HorizonPoint>>,
    /// The G/T with which it receives the first link of the downlink study, in place of that link's own.
    pub gt_db_k: Option<f64>,
    /// The rain rate that is exceeded for 0.01 % of a year. Only the downlink study uses it.
    pub rain_mm_h: Option<f64>,
    /// The height above sea level up to which that rain reaches.
    pub rain_height_km: Option<f64>,
}

impl Station {
    /// Checks the values of the station at `key`.
    pub fn check(&self, key: &Key) -> Checked {
        key.at("lat_deg").between(self.lat_deg, -90.0, 90.0)?;
        key.at("lon_deg").between(self.lon_deg, -180.0, 360.0)?;
        key.at("name").name(self.name.as_deref().unwrap_or_default())?;
        key.at("height_m").between(self.height_m.unwrap_or(0.0), MIN_HEIGHT, MAX_HEIGHT)?;
        key.at("min_elevation_deg").between(self.min_elevation_deg.unwrap_or(0.0), MIN_MASK_DEG, MAX_MASK)?;
        horizon::check(&key.at("horizon"), self.horizon.as_deref().unwrap_or_default())?;

        self.gt_db_k.map_or(Ok(()), |gt_db_k| check_gt(&key.at("gt_db_k"), gt_db_k))?;
        key.at("rain_mm_h").between(self.rain_mm_h.unwrap_or(0.0), 0.0, 250.0)?;
        key.at("rain_height_km").between(self.rain_height_km.unwrap_or(0.0), 0.0, 7.0)?;
        if self.rain_mm_h.is_some_and(|rate| rate > 0.0) && self.rain_height_km.is_none() {
            return Err(key.at("rain_height_km").fault("is missing, but rain_mm_h needs it"));
        }
        Ok(())
    }

    /// Returns the station's rain, if it is given.
    pub fn rain(&self) -> Option<Rain> {
        Some(Rain { rate_mm_h: self.rain_mm_h?, height_km: self.rain_height_km.unwrap_or(0.0) })
    }

    pub fn set_rain(&mut self, rain: Option<Rain>) {
        self.rain_mm_h = rain.map(|rain| rain.rate_mm_h);
        self.rain_height_km = rain.map(|rain| rain.height_km);
    }

    /// Checks a list of stations, which must have one at least.
    pub fn check_all(stations: &[Self], list: &Key) -> Checked {
        list.count(stations.len(), 1, MAX_STATIONS)?;
        for (index, station) in stations.iter().enumerate() {
            station.check(&list.item(index))?;
        }
        Ok(())
    }

    /// Returns the station's name, or "Station N" if it has none. `index` is its position in its list, from 0.
    pub fn label(&self, index: usize) -> String {
        match self.name.as_deref().unwrap_or_default().trim() {
            "" => format!("Station {}", index + 1),
            name => name.into(),
        }
    }

    /// Returns the horizon profile of a checked station, if it has one.
    pub fn skyline(&self) -> Option<Horizon> {
        Horizon::new(self.horizon.as_deref()?)
    }

    /// Returns the lowest elevation, °, that both the station's mask and its horizon profile leave open.
    fn lowest_elevation_deg(&self, default_mask_deg: f64) -> f64 {
        let mask_deg = self.min_elevation_deg.unwrap_or(default_mask_deg);
        let profile = self.horizon.iter().flatten().map(|point| point.elevation_deg);
        profile.reduce(f64::min).map_or(mask_deg, |lowest| lowest.max(mask_deg))
    }

    /// Returns the elevation, °, of the sea horizon as seen from the station's height, without refraction.
    fn sea_horizon_deg(&self) -> f64 {
        let height = self.height_m.unwrap_or(0.0).max(0.0);
        -(RADIUS / (RADIUS + height)).acos().to_degrees()
    }

    /// Returns the station's geodetic latitude and east longitude, in rad.
    pub fn place(&self) -> Place {
        Place::from_degrees(self.lat_deg, self.lon_deg)
    }

    /// Returns the geometry of a checked station.
    pub fn ground_point(&self) -> GroundPoint {
        GroundPoint {
            place: self.place(),
            height_m: self.height_m.unwrap_or(0.0),
            min_elevation_deg: self.min_elevation_deg,
            horizon: self.skyline(),
        }
    }
}

/// The geometry of a checked [`Station`]: all that a visibility or measurement model needs of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GroundPoint {
    pub place: Place,
    /// The height above the WGS84 ellipsoid.
    pub height_m: f64,
    /// The point's own elevation mask, if it has one.
    pub min_elevation_deg: Option<f64>,
    pub horizon: Option<Horizon>,
}

impl GroundPoint {
    /// Returns the elevation mask, which is 0° if the point has none.
    pub fn mask_deg(&self) -> f64 {
        self.min_elevation_deg.unwrap_or(0.0)
    }
}

/// A station's geometry, with the label that reports give it.
#[derive(Clone)]
pub struct GroundStation {
    pub name: String,
    pub ground_point: GroundPoint,
}

impl GroundStation {
    /// Converts checked stations. A station that has no mask of its own takes `default_mask_deg`.
    pub fn all(stations: &[Station], default_mask_deg: f64) -> Vec<Self> {
        let convert = |(index, station): (usize, &Station)| {
            let mut ground_point = station.ground_point();
            ground_point.min_elevation_deg.get_or_insert(default_mask_deg);
            Self { name: station.label(index), ground_point }
        };
        stations.iter().enumerate().map(convert).collect()
    }
}

/// Warns of the first station whose mask is so low that it would track a satellite through the Earth.
/// `default_mask_deg` is the mask of a station that has none of its own.
pub fn mask_below_the_limb(key: &Key, stations: &[Station], default_mask_deg: f64) -> Option<Warning> {
    let is_too_low = |station: &Station| {
        station.lowest_elevation_deg(default_mask_deg) < station.sea_horizon_deg() - HORIZON_REFRACTION_DEG
    };
    let index = stations.iter().position(is_too_low)?;
    let station = &stations[index];

    let text = format!(
        "{} tracks down to {}°, but from its height the Earth blocks the view below {}°. The passes include that blocked time, \
         so raise the mask or give the station's height.",
        station.label(index),
        fixed(station.lowest_elevation_deg(default_mask_deg), 1),
        fixed(station.sea_horizon_deg(), 1)
    );
    Some(Warning::new(key, text))
}
