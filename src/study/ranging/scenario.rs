//! The input of the ranging study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::ideal_pass::IdealPass;
use crate::{
    astro::earth::{MU, RADIUS},
    format::{
        error::{Checked, Key, key},
        number::exact,
    },
    model::{
        link::Link,
        orbit::Orbit,
        station::{MIN_MASK_DEG, Station},
    },
};

/// A pass, a link, and the PLL bandwidths to compare.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// The altitude of the ideal pass. It is required unless there is an `orbit`.
    pub altitude_km: Option<f64>,
    /// The satellite's speed in the ideal pass. The default is the speed of a circular orbit.
    pub speed_km_s: Option<f64>,
    /// The start of the analysis interval, UTC, and the time at which the orbit is given. It is only for an `orbit`.
    pub epoch: Option<String>,
    /// The duration of the analysis interval. It is only for an `orbit`.
    pub days: Option<f64>,
    /// The orbit whose real passes over the rotating Earth are analysed, in place of the ideal pass.
    pub orbit: Option<Orbit>,
    /// The ground station. It is only for an `orbit`.
    pub station: Option<Station>,
    /// A list of ground stations, in place of `station`.
    pub stations: Option<Vec<Station>>,
    /// The number of the one pass to analyse, from 1 in order of rise. By default, all passes are analysed. It is only
    /// for an `orbit`.
    pub pass_number: Option<u32>,
    /// The elevation mask of the ideal pass, and of any station that has no mask of its own.
    pub min_elevation_deg: f64,
    /// The elevation of the ideal pass at closest approach.
    #[serde(default = "overhead")]
    pub max_elevation_deg: f64,
    /// The downlink's frequency.
    pub carrier_mhz: f64,
    pub turnaround: Option<Turnaround>,
    /// The highest ranging tone, whose phase gives the range.
    pub major_tone_hz: f64,
    /// The PLL's damping ratio, ξ.
    pub damping: f64,
    /// The PLL noise bandwidths to compare. `convention` says whether they are one-sided or two-sided.
    pub bandwidths_hz: Vec<f64>,
    pub link: Link,
    /// The range at which a given S/N₀ or C/N₀ holds, for every station. The default is each station's longest range.
    pub link_range_km: Option<f64>,
    #[serde(default)]
    pub convention: Convention,
    /// The maximum allowed range error, as the bias plus one standard deviation of noise.
    pub requirement_m: Option<f64>,
    /// The settings for measuring range rate from Doppler. With them, the report has the range rate and its error.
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

/// The measurement of range rate by counting the carrier's cycles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct RangeRate {
    /// The time over which cycles are counted.
    pub count_s: f64,
    /// The carrier PLL's noise bandwidth, which is one-sided in either convention.
    pub carrier_bandwidth_hz: f64,
}

/// The minor tones that resolve the major tone's ambiguity.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Ladder {
    /// The minor tones' frequencies, from the highest down.
    pub minor_tones_hz: Vec<f64>,
    /// The ratio of each minor tone's power to the major tone's.
    #[serde(default)]
    pub minor_level_db: f64,
    /// The time for which each minor tone is measured.
    #[serde(default = "one_second")]
    pub integration_s: f64,
    /// The a priori uncertainty of the range, plus or minus. By default, the range is unknown.
    pub known_within_km: Option<f64>,
    /// The range of the worked example. The default is the range at the elevation mask.
    pub example_range_km: Option<f64>,
}

/// A run of one PLL in the time domain.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Simulation {
    /// The simulated PLL's noise bandwidth. `convention` says whether it is one-sided or two-sided.
    pub bandwidth_hz: f64,
    #[serde(default)]
    pub seed: u32,
}

fn one_second() -> f64 {
    1.0
}

/// The default maximum elevation of the ideal pass, °.
pub fn overhead() -> f64 {
    90.0
}

/// How a bandwidth is stated, and how phase becomes range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Convention {
    /// A bandwidth is one-sided, and a radian is c/(4πf) of two-way range (eq. 18).
    #[default]
    Standard,
    /// A bandwidth is two-sided, and a radian is c/(2πf) (eq. 17).
    Paper,
}

/// The settings of the charts. They never change the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// Whether the charts show errors as phase, in place of range.
    pub degrees: bool,
    pub error: ErrorPart,
    pub motion: Motion,
    /// The index, from 0, of the station whose details the form shows.
    pub station: u32,
}

/// What the chart of error against elevation shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ErrorPart {
    #[default]
    Total,
    Noise,
    Bias,
}

/// What the chart of the pass's dynamics shows.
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
    DownlinkDoppler,
    DopplerRate,
    DopplerAcceleration,
}

/// Checks any PLL's bandwidth.
pub fn check_bandwidth(key: &Key, hertz: f64) -> Checked {
    key.between(hertz, 0.001, 100_000.0)
}

impl RangeRate {
    fn check(self, key: &Key, link: Link) -> Checked {
        key.at("count_s").between(self.count_s, 0.01, 1000.0)?;
        check_bandwidth(&key.at("carrier_bandwidth_hz"), self.carrier_bandwidth_hz)?;

        match link.modulation() {
            Some(_) => Ok(()),
            None => {
                Err(key.fault("needs link.modulation, which is used to find the carrier's strength from the tone's"))
            }
        }
    }
}

impl Scenario {
    /// The downlink's frequency.
    pub fn carrier_hz(&self) -> f64 {
        1e6 * self.carrier_mhz
    }

    /// The speed of a circular orbit at the ideal pass's altitude, m/s.
    pub fn circular_speed(&self) -> f64 {
        (MU / (RADIUS + 1e3 * self.altitude_km.unwrap_or_default())).sqrt()
    }

    /// The ideal pass of a checked scenario that has no orbit.
    pub fn ideal_pass(&self) -> IdealPass {
        IdealPass::new(
            1e3 * self.altitude_km.unwrap_or_default(),
            self.speed_km_s.map_or(self.circular_speed(), |km_s| 1e3 * km_s),
            self.min_elevation_deg.to_radians(),
            self.max_elevation_deg.to_radians(),
        )
    }

    /// Returns the scenario's stations, whether they are given as `station` or as `stations`.
    pub fn all_stations(&self) -> &[Station] {
        self.stations.as_deref().unwrap_or(self.station.as_slice())
    }

    /// Checks every value except the real geometry, the ladder and the simulation. The limits of the last two depend on
    /// the geometry.
    pub fn check(&self) -> Checked {
        key("min_elevation_deg").between(self.min_elevation_deg, MIN_MASK_DEG, 89.0)?;
        self.check_one_geometry()?;
        if self.orbit.is_none() {
            self.check_ideal_pass()?;
        }

        key("carrier_mhz").between(self.carrier_mhz, 10.0, 300_000.0)?;
        key("major_tone_hz").between(self.major_tone_hz, 1.0, 1e8)?;
        key("major_tone_hz").require(
            self.major_tone_hz < self.carrier_hz(),
            self.major_tone_hz,
            format_args!("below the carrier that it modulates ({} MHz)", exact(self.carrier_mhz)),
        )?;

        key("damping").between(self.damping, 0.1, 5.0)?;
        key("bandwidths_hz").count(self.bandwidths_hz.len(), 1, 8)?;
        for (index, &hertz) in self.bandwidths_hz.iter().enumerate() {
            check_bandwidth(&key("bandwidths_hz").item(index), hertz)?;
        }
        if let Some(requirement) = self.requirement_m {
            key("requirement_m").between(requirement, 0.001, 1e6)?;
        }

        if let Some(turnaround) = self.turnaround {
            key("turnaround.downlink").between(turnaround.downlink, 1.0, 100_000.0)?;
            key("turnaround.uplink").between(turnaround.uplink, 1.0, 100_000.0)?;
        }
        self.link.check(&key("link"))?;
        if let Some(range_km) = self.link_range_km {
            key("link_range_km").between(range_km, 10.0, 1e6)?;
        }
        if let Some(range_rate) = self.range_rate {
            range_rate.check(&key("range_rate"), self.link)?;
        }
        Ok(())
    }

    /// Refuses a key of the ideal pass beside an orbit, and a key of real passes without one.
    fn check_one_geometry(&self) -> Checked {
        let of_ideal = [
            ("altitude_km", self.altitude_km.is_some()),
            ("speed_km_s", self.speed_km_s.is_some()),
            ("max_elevation_deg", self.max_elevation_deg != overhead()),
        ];
        let of_real = [
            ("epoch", self.epoch.is_some()),
            ("days", self.days.is_some()),
            ("station", self.station.is_some()),
            ("stations", self.stations.is_some()),
            ("pass_number", self.pass_number.is_some()),
        ];

        let (unwanted, problem) = match self.orbit {
            Some(_) => (&of_ideal[..], "applies only to the ideal pass, so it must be left out when there is an orbit"),
            None => (&of_real[..], "applies only to real passes, so it needs an orbit"),
        };
        match unwanted.iter().find(|(_, is_given)| *is_given) {
            Some((name, _)) => Err(key(name).fault(problem)),
            None => Ok(()),
        }
    }

    fn check_ideal_pass(&self) -> Checked {
        let missing = || key("altitude_km").fault("is missing, but is needed unless there is an orbit");
        key("altitude_km").between(self.altitude_km.ok_or_else(missing)?, 100.0, 400_000.0)?;
        if let Some(speed) = self.speed_km_s {
            key("speed_km_s").between(speed, 0.01, 20.0)?;
        }

        key("max_elevation_deg").between(self.max_elevation_deg, 0.1, 90.0)?;
        key("min_elevation_deg").below(self.min_elevation_deg, "max_elevation_deg", self.max_elevation_deg)
    }
}
