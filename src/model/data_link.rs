//! The radio links that carry a satellite's data to the ground.

use std::f64::consts::PI;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    link::{check_eirp, check_gt, decibels},
    station::{MAX_STATIONS, Station},
};
use crate::{
    astro::LIGHT_SPEED,
    format::error::{Checked, Key, listed, quoted},
};

/// The most links beside the first.
pub const MAX_OTHER_LINKS: usize = 3;
/// The highest data rate of a link, or of a source of data, bit/s.
pub const MAX_RATE_BPS: f64 = 1e12;
/// No code can work below this Eb/N₀, dB, which is Shannon's limit.
const MIN_EBN0_DB: f64 = -1.6;

/// A mission's way of getting its data down.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Communications {
    pub link: DataLink,
    /// Further links, which send at the same time as the first.
    #[serde(default)]
    pub other_links: Vec<DataLink>,
    /// Data flows only while a link has this margin.
    pub required_margin_db: f64,
    /// The share of a year for which the rain loss is no greater than the budget's.
    pub availability: f64,
    /// The mean rate of all data but the payload's images.
    pub source_bps: f64,
}

/// One transmitter, and the receivers that listen to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct DataLink {
    pub frequency_mhz: f64,
    /// The equivalent isotropically radiated power toward the station. In its place, give `transmitter`.
    pub eirp_dbw: Option<f64>,
    pub transmitter: Option<Transmitter>,
    /// The G/T of each station. In its place, give `receiver`.
    pub gt_db_k: Option<f64>,
    pub receiver: Option<Receiver>,
    /// All losses but those of free space, gases and rain, such as pointing, polarisation and implementation.
    #[serde(default)]
    pub losses_db: f64,
    /// The rate of the user's data, before any coding.
    pub data_rate_bps: f64,
    /// The Eb/N₀ that the modulation and the code need.
    pub required_ebn0_db: f64,
    /// The names of the stations that receive this link. If it is left out, all do.
    pub received_by: Option<Vec<String>>,
}

/// The satellite's transmitter, from which the EIRP follows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Transmitter {
    /// The radio power at the antenna.
    pub power_w: f64,
    pub antenna: Antenna,
}

/// A station's receiver, from which its G/T follows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Receiver {
    pub antenna: Antenna,
    /// The system noise temperature, with the sky and the ground that the antenna sees.
    pub noise_temperature_k: f64,
}

/// An antenna, which is taken to point at the other end of the link.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Antenna {
    /// Any antenna whose gain is known.
    Gain { gain_dbi: f64 },
    /// A parabolic reflector. `efficiency` is its effective area as a share of its true area.
    Dish { diameter_m: f64, efficiency: f64 },
}

impl Antenna {
    fn check(self, key: &Key) -> Checked {
        match self {
            Self::Gain { gain_dbi } => key.at("gain_dbi").between(gain_dbi, -30.0, 80.0),
            Self::Dish { diameter_m, efficiency } => {
                key.at("diameter_m").between(diameter_m, 0.02, 100.0)?;
                key.at("efficiency").between(efficiency, 0.05, 1.0)
            }
        }
    }

    /// Returns a dish's diameter in wavelengths.
    pub fn wavelengths(self, frequency_mhz: f64) -> Option<f64> {
        let Self::Dish { diameter_m, .. } = self else { return None };
        Some(diameter_m * 1e6 * frequency_mhz / LIGHT_SPEED)
    }

    /// Returns the gain, which for a dish is η·(π·D/λ)².
    pub fn gain_dbi(self, frequency_mhz: f64) -> f64 {
        match self {
            Self::Gain { gain_dbi } => gain_dbi,
            Self::Dish { efficiency, .. } => {
                decibels(efficiency * (PI * self.wavelengths(frequency_mhz).unwrap_or_default()).powi(2))
            }
        }
    }
}

impl DataLink {
    /// Checks the link whose keys stand at `key`. Only for the first link does a station's own G/T count.
    pub fn check(&self, key: &Key, stations: &[Station], is_first: bool) -> Checked {
        key.at("frequency_mhz").between(self.frequency_mhz, 30.0, 100_000.0)?;
        match (self.eirp_dbw, self.transmitter) {
            (Some(eirp_dbw), None) => check_eirp(&key.at("eirp_dbw"), eirp_dbw)?,
            (None, Some(Transmitter { power_w, antenna })) => {
                key.at("transmitter.power_w").between(power_w, 0.001, 10_000.0)?;
                antenna.check(&key.at("transmitter.antenna"))?;
            }
            (Some(eirp_dbw), Some(_)) => {
                return key.at("eirp_dbw").require(false, eirp_dbw, "left out when a transmitter is given");
            }
            (None, None) => {
                return Err(key.at("eirp_dbw").fault("is missing; give either the EIRP or a transmitter"));
            }
        }

        self.check_received_by(&key.at("received_by"), stations)?;
        match (self.gt_db_k, self.receiver) {
            (Some(gt_db_k), None) => check_gt(&key.at("gt_db_k"), gt_db_k)?,
            (None, Some(Receiver { antenna, noise_temperature_k })) => {
                antenna.check(&key.at("receiver.antenna"))?;
                key.at("receiver.noise_temperature_k").between(noise_temperature_k, 10.0, 100_000.0)?;
            }
            (Some(gt_db_k), Some(_)) => {
                return key.at("gt_db_k").require(false, gt_db_k, "left out when a receiver is given");
            }
            (None, None) => {
                let lacks_one = |&(index, station): &(usize, &Station)| {
                    self.is_received_by(station, index) && !(is_first && station.gt_db_k.is_some())
                };
                if let Some((index, station)) = stations.iter().enumerate().find(lacks_one) {
                    let name = quoted(&station.label(index));
                    return Err(key.at("gt_db_k").fault(format!("is missing, so the station {name} has no G/T")));
                }
            }
        }

        key.at("losses_db").between(self.losses_db, 0.0, 60.0)?;
        key.at("data_rate_bps").between(self.data_rate_bps, 1.0, MAX_RATE_BPS)?;
        key.at("required_ebn0_db").between(self.required_ebn0_db, MIN_EBN0_DB, 40.0)
    }

    fn check_received_by(&self, key: &Key, stations: &[Station]) -> Checked {
        let Some(names) = &self.received_by else { return Ok(()) };
        key.count(names.len(), 1, MAX_STATIONS)?;

        let labels: Vec<String> = stations.iter().enumerate().map(|(index, station)| station.label(index)).collect();
        match names.iter().position(|name| !labels.contains(name)) {
            Some(index) if !stations.is_empty() => {
                Err(key.item(index).refuse(quoted(&names[index]), listed(labels.iter().map(|name| quoted(name)), "or")))
            }
            _ => Ok(()),
        }
    }

    /// Returns whether a station, which has this index in its list, receives the link.
    pub fn is_received_by(&self, station: &Station, index: usize) -> bool {
        self.received_by.as_ref().is_none_or(|names| names.contains(&station.label(index)))
    }

    /// Returns the EIRP, dBW, as it is given or as the transmitter gives it.
    pub fn eirp(&self) -> Option<f64> {
        let of_parts = |Transmitter { power_w, antenna }| decibels(power_w) + antenna.gain_dbi(self.frequency_mhz);
        self.eirp_dbw.or(self.transmitter.map(of_parts))
    }

    /// Returns the G/T, dB/K, as it is given or as the receiver gives it.
    pub fn gt(&self) -> Option<f64> {
        let of_parts = |Receiver { antenna, noise_temperature_k }| {
            antenna.gain_dbi(self.frequency_mhz) - decibels(noise_temperature_k)
        };
        self.gt_db_k.or(self.receiver.map(of_parts))
    }

    /// Returns the name of the link's band, as IEEE Std 521 has it. The space industry counts 17 to 40 GHz as Ka-band.
    pub fn band(&self) -> &'static str {
        const UPPER_EDGES_MHZ: [(f64, &str); 9] = [
            (300.0, "VHF"),
            (1000.0, "UHF"),
            (2000.0, "L-band"),
            (4000.0, "S-band"),
            (8000.0, "C-band"),
            (12_000.0, "X-band"),
            (17_000.0, "Ku-band"),
            (40_000.0, "Ka-band"),
            (75_000.0, "V-band"),
        ];
        UPPER_EDGES_MHZ.iter().find(|(edge, _)| self.frequency_mhz < *edge).map_or("W-band", |(_, name)| name)
    }
}

impl Communications {
    /// Checks the values. The first link's keys stand at `link_key`, and all others at `key`.
    pub fn check(&self, key: &Key, link_key: &Key, stations: &[Station]) -> Checked {
        self.link.check(link_key, stations, true)?;
        key.at("other_links").count(self.other_links.len(), 0, MAX_OTHER_LINKS)?;
        for (index, link) in self.other_links.iter().enumerate() {
            link.check(&key.at("other_links").item(index), stations, false)?;
        }
        key.at("required_margin_db").between(self.required_margin_db, 0.0, 40.0)?;
        key.at("availability").between(self.availability, 0.5, 0.999_999)?;
        key.at("source_bps").between(self.source_bps, 0.0, MAX_RATE_BPS)
    }

    /// Returns the first link, and then the others.
    pub fn links(&self) -> impl Iterator<Item = &DataLink> + Clone {
        [&self.link].into_iter().chain(&self.other_links)
    }
}
