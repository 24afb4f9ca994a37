//! The input of the ranging study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ladder::Ladder, link::Link, range_rate::RangeRate, simulation::Simulation};
use crate::format::{
    error::{Checked, Key, key},
    number::exact,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    pub altitude_km: f64,
    /// Without it, the speed of a circular orbit.
    pub speed_km_s: Option<f64>,
    /// The mask.
    pub min_elevation_deg: f64,
    /// The culmination.
    #[serde(default = "overhead")]
    pub max_elevation_deg: f64,
    /// The downlink's frequency.
    pub carrier_mhz: f64,
    pub turnaround: Option<Turnaround>,
    pub major_tone_hz: f64,
    pub damping: f64,
    pub bandwidths_hz: Vec<f64>,
    pub link: Link,
    #[serde(default)]
    pub convention: Convention,
    /// The most that bias plus one sigma may be.
    pub requirement_m: Option<f64>,
    /// Asks for the range rate from Doppler, and its error.
    pub range_rate: Option<RangeRate>,
    pub ladder: Option<Ladder>,
    pub simulation: Option<Simulation>,
    #[serde(default)]
    pub view: View,
}

/// The transponder's ratio of the downlink's frequency to the uplink's (eq. 6).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Turnaround {
    pub downlink: u32,
    pub uplink: u32,
}

impl Turnaround {
    pub fn ratio(self) -> f64 {
        f64::from(self.downlink) / f64::from(self.uplink)
    }
}

fn overhead() -> f64 {
    90.0
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Convention {
    /// A bandwidth is one-sided, and a radian is c/(4πf) of two-way range (eq. 18).
    #[default]
    Standard,
    /// A bandwidth is two-sided, and a radian is c/(2πf) (eq. 17).
    Paper,
}

/// What the charts show. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    pub degrees: bool,
    pub error: ErrorPart,
    pub motion: Motion,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ErrorPart {
    #[default]
    Total,
    Noise,
    Bias,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Motion {
    Elevation,
    Range,
    RangeRate,
    #[default]
    Acceleration,
    Jerk,
    Doppler,
    DopplerRate,
    DopplerAcceleration,
}

pub fn check_bandwidth(key: &Key, hertz: f64) -> Checked {
    key.between(hertz, 0.001, 100_000.0)
}

impl Scenario {
    /// Checks all but the ladder and the simulation.
    pub fn check(&self) -> Checked {
        key("altitude_km").between(self.altitude_km, 100.0, 400_000.0)?;
        key("speed_km_s").between(self.speed_km_s.unwrap_or(1.0), 0.01, 20.0)?;
        key("min_elevation_deg").between(self.min_elevation_deg, 0.0, 89.0)?;
        key("max_elevation_deg").between(self.max_elevation_deg, 0.1, 90.0)?;
        key("min_elevation_deg").below(
            self.min_elevation_deg,
            "the culmination, max_elevation_deg",
            self.max_elevation_deg,
        )?;
        key("carrier_mhz").between(self.carrier_mhz, 10.0, 300_000.0)?;
        key("major_tone_hz").between(self.major_tone_hz, 1.0, 1e8)?;
        key("major_tone_hz").require(
            self.major_tone_hz < 1e6 * self.carrier_mhz,
            self.major_tone_hz,
            format_args!("below the carrier that it modulates ({} MHz)", exact(self.carrier_mhz)),
        )?;
        key("damping").between(self.damping, 0.1, 5.0)?;
        key("bandwidths_hz").count(self.bandwidths_hz.len(), 1, 8)?;
        for (index, &hertz) in self.bandwidths_hz.iter().enumerate() {
            check_bandwidth(&key("bandwidths_hz").item(index), hertz)?;
        }
        key("requirement_m").between(self.requirement_m.unwrap_or(1.0), 0.001, 1e6)?;
        if let Some(turnaround) = self.turnaround {
            key("turnaround.downlink").between(turnaround.downlink, 1.0, 100_000.0)?;
            key("turnaround.uplink").between(turnaround.uplink, 1.0, 100_000.0)?;
        }
        self.link.check(&key("link"))?;
        self.range_rate.map_or(Ok(()), |range_rate| range_rate.check(&key("range_rate"), self.link))
    }
}
