//! The input that describes a GPS receiver or a ground station.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    measurement::Site,
    observable::{Observable, Sigmas},
};
use crate::{
    format::error::{Checked, Key},
    model::{
        horizon::HorizonPoint,
        station::{GroundPoint, Station},
    },
};

const ARCSECONDS_PER_DEGREE: f64 = 3600.0;

/// A source of measurements.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(from = "WrittenTracker", into = "WrittenTracker")]
pub enum Tracker {
    /// The navigation solutions of a receiver on board, sampled every `interval_s`.
    Gps { interval_s: f64, noise: GpsNoise },
    /// A ground station, which measures every `interval_s` during a pass.
    Station { site: Station, interval_s: f64, noise: StationNoise },
}

/// A tracker as a scenario file holds it, with a station's keys beside the tracker's own.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
enum WrittenTracker {
    /// The navigation solutions of a receiver on board.
    Gps {
        /// The sampling interval.
        interval_s: f64,
        noise: GpsNoise,
    },
    /// A ground station.
    Station {
        #[serde(default)]
        name: String,
        /// The geodetic latitude, on WGS84.
        lat_deg: f64,
        /// The longitude, which is positive to the east.
        lon_deg: f64,
        /// The height above the ellipsoid.
        #[serde(default)]
        height_m: f64,
        /// The elevation mask.
        min_elevation_deg: f64,
        /// The horizon profile. The satellite must be above both it and the mask.
        horizon: Option<Vec<HorizonPoint>>,
        /// The sampling interval.
        interval_s: f64,
        noise: StationNoise,
    },
}

impl From<WrittenTracker> for Tracker {
    fn from(written: WrittenTracker) -> Self {
        match written {
            WrittenTracker::Gps { interval_s, noise } => Self::Gps { interval_s, noise },
            WrittenTracker::Station {
                name,
                lat_deg,
                lon_deg,
                height_m,
                min_elevation_deg,
                horizon,
                interval_s,
                noise,
            } => {
                let site = Station {
                    lat_deg,
                    lon_deg,
                    name: Some(name).filter(|name| !name.is_empty()),
                    height_m: Some(height_m),
                    min_elevation_deg: Some(min_elevation_deg),
                    horizon,
                    ..Station::default()
                };
                Self::Station { site, interval_s, noise }
            }
        }
    }
}

impl From<Tracker> for WrittenTracker {
    fn from(tracker: Tracker) -> Self {
        match tracker {
            Tracker::Gps { interval_s, noise } => Self::Gps { interval_s, noise },
            Tracker::Station { site, interval_s, noise } => Self::Station {
                name: site.name.unwrap_or_default(),
                lat_deg: site.lat_deg,
                lon_deg: site.lon_deg,
                height_m: site.height_m.unwrap_or(0.0),
                min_elevation_deg: site.min_elevation_deg.unwrap_or(0.0),
                horizon: site.horizon,
                interval_s,
                noise,
            },
        }
    }
}

/// The white noise of a GPS receiver, 1σ on each axis. An observable whose noise is left out is not measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct GpsNoise {
    pub position_m: Option<f64>,
    pub velocity_m_s: Option<f64>,
}

/// The white noise of a ground station, 1σ. An observable whose noise is left out is not measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StationNoise {
    pub range_m: Option<f64>,
    pub range_rate_m_s: Option<f64>,
    pub azimuth_arcsec: Option<f64>,
    pub elevation_arcsec: Option<f64>,
}

impl Tracker {
    /// Returns whether the tracker is the GPS receiver on board.
    pub fn is_gps(&self) -> bool {
        matches!(self, Self::Gps { .. })
    }

    /// Returns the site of a ground station, or `None` for GPS.
    pub fn station(&self) -> Option<&Station> {
        match self {
            Self::Station { site, .. } => Some(site),
            Self::Gps { .. } => None,
        }
    }

    pub fn station_mut(&mut self) -> Option<&mut Station> {
        match self {
            Self::Station { site, .. } => Some(site),
            Self::Gps { .. } => None,
        }
    }

    /// Returns the geometry of a ground station, or `None` for GPS.
    pub fn antenna(&self) -> Option<GroundPoint> {
        self.station().map(Station::ground_point)
    }

    /// The sampling interval, s.
    pub(super) fn interval(&self) -> f64 {
        match *self {
            Self::Gps { interval_s, .. } | Self::Station { interval_s, .. } => interval_s,
        }
    }

    pub(super) fn site(&self) -> Site {
        Site { interval: self.interval(), antenna: self.antenna() }
    }

    /// The noise of an observable as it is given, in the unit of its key.
    fn noise(&self, observable: Observable) -> Option<f64> {
        match (self, observable) {
            (Self::Gps { noise, .. }, Observable::GpsPosition) => noise.position_m,
            (Self::Gps { noise, .. }, Observable::GpsVelocity) => noise.velocity_m_s,
            (Self::Station { noise, .. }, Observable::Range) => noise.range_m,
            (Self::Station { noise, .. }, Observable::RangeRate) => noise.range_rate_m_s,
            (Self::Station { noise, .. }, Observable::Azimuth) => noise.azimuth_arcsec,
            (Self::Station { noise, .. }, Observable::Elevation) => noise.elevation_arcsec,
            _ => None,
        }
    }

    pub(super) fn measured(&self) -> impl Iterator<Item = Observable> {
        Observable::ALL.into_iter().filter(|&observable| self.noise(observable).is_some())
    }

    pub(super) fn sigmas(&self) -> Sigmas {
        Sigmas::from_fn(|observable| {
            let sigma = self.noise(observable)?;
            match observable {
                Observable::Azimuth | Observable::Elevation => Some((sigma / ARCSECONDS_PER_DEGREE).to_radians()),
                _ => Some(sigma),
            }
        })
    }

    /// Returns "GPS" or the station's name. A station with no name is numbered from `index`, its index in its case.
    pub fn name(&self, index: usize) -> String {
        self.station().map_or("GPS".into(), |station| station.label(index))
    }

    pub(super) fn check(&self, key: &Key) -> Checked {
        key.at("interval_s").between(self.interval(), 0.1, 1e6)?;
        if let Some(station) = self.station() {
            station.check(key)?;
        }

        let noise_key = key.at("noise");
        for observable in Observable::ALL {
            if let Some(sigma) = self.noise(observable) {
                noise_key.at(observable.noise_key()).between(sigma, 1e-6, 1e6)?;
            }
        }
        if self.measured().next().is_none() {
            return Err(noise_key.fault("is empty, but must give the noise of at least one measurement type"));
        }
        Ok(())
    }
}
