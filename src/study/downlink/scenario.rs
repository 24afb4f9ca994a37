//! The input of the downlink study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    format::error::{Checked, Key, key},
    model::{
        data_link::{Communications, DataLink, MAX_RATE_BPS, Receiver, Transmitter},
        orbit::Orbit,
        power_system::check_imaging_time,
        station::Station,
    },
};

const MAX_DAYS: f64 = 366.0;
/// The most stations times days, which keeps the work to about a second.
const MAX_STATION_DAYS: f64 = 3400.0;
/// The least and the greatest size of a memory, in bytes.
pub const MEMORY_RANGE: [f64; 2] = [1.0, 1e16];

/// One satellite, its links and its stations. The first link's keys stand at the top level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// The start, UTC. The memory is empty then.
    pub epoch: String,
    pub days: f64,
    pub orbit: Orbit,
    /// The ground stations. A station that gives no mask has a mask of 0°, and one that gives no rain has a clear sky.
    pub stations: Vec<Station>,
    pub frequency_mhz: f64,
    /// The equivalent isotropically radiated power toward the station. In its place, give `transmitter`.
    pub eirp_dbw: Option<f64>,
    pub transmitter: Option<Transmitter>,
    /// The G/T of each station that has none of its own. In its place, give `receiver`.
    pub gt_db_k: Option<f64>,
    pub receiver: Option<Receiver>,
    /// All losses but those of free space, gases and rain, such as pointing, polarisation and implementation.
    #[serde(default)]
    pub losses_db: f64,
    /// The rate of the user's data, before any coding.
    pub data_rate_bps: f64,
    /// The Eb/N₀ that the modulation and the code need.
    pub required_ebn0_db: f64,
    /// The names of the stations that receive the first link. If it is left out, all do.
    pub received_by: Option<Vec<String>>,
    /// Further links, which send at the same time as the first.
    #[serde(default)]
    pub other_links: Vec<DataLink>,
    /// Data flows only while a link has this margin.
    pub required_margin_db: f64,
    /// The share of a year for which the rain loss is no greater than the budget's.
    pub availability: f64,
    /// The mean rate at which the satellite makes data, apart from any `imaging`.
    #[serde(default)]
    pub source_bps: f64,
    pub imaging: Option<Imaging>,
    /// The size of the memory, which the report compares with the memory that is needed.
    pub memory_bytes: Option<f64>,
    #[serde(default)]
    pub view: View,
}

/// A payload that images for a part of each revolution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Imaging {
    /// The time for which it images in each revolution.
    pub time_s_orbit: f64,
    /// The rate at which it makes data while it images.
    pub data_rate_bps: f64,
    /// The width of its images, from which their area follows.
    pub swath_km: Option<f64>,
}

/// What the page shows. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// The index of the station whose details the form shows.
    pub station: u32,
}

impl Scenario {
    /// Checks all but the date and the orbit.
    pub(super) fn check(&self) -> Checked {
        Station::check_all(&self.stations, &key("stations"))?;
        let max_days = MAX_DAYS.min((MAX_STATION_DAYS / self.stations.len() as f64).floor());
        key("days").between(self.days, 0.01, max_days)?;
        self.communications().check(&Key::ROOT, &Key::ROOT, &self.stations)?;

        if let Some(imaging) = self.imaging {
            check_imaging_time(&key("imaging.time_s_orbit"), imaging.time_s_orbit)?;
            key("imaging.data_rate_bps").between(imaging.data_rate_bps, 0.0, MAX_RATE_BPS)?;
            key("imaging.swath_km").between(imaging.swath_km.unwrap_or(0.0), 0.0, 20_000.0)?;
        }
        let [least, most] = MEMORY_RANGE;
        self.memory_bytes.map_or(Ok(()), |bytes| key("memory_bytes").between(bytes, least, most))
    }

    /// Returns the links, in the form in which a mission holds them.
    pub fn communications(&self) -> Communications {
        Communications {
            link: DataLink {
                frequency_mhz: self.frequency_mhz,
                eirp_dbw: self.eirp_dbw,
                transmitter: self.transmitter,
                gt_db_k: self.gt_db_k,
                receiver: self.receiver,
                losses_db: self.losses_db,
                data_rate_bps: self.data_rate_bps,
                required_ebn0_db: self.required_ebn0_db,
                received_by: self.received_by.clone(),
            },
            other_links: self.other_links.clone(),
            required_margin_db: self.required_margin_db,
            availability: self.availability,
            source_bps: self.source_bps,
        }
    }

    /// Replaces the link with this index. The first link's index is 0.
    pub fn set_link(&mut self, index: usize, link: DataLink) {
        if let Some(other) = index.checked_sub(1) {
            self.other_links.get_mut(other).into_iter().for_each(|slot| *slot = link.clone());
            return;
        }
        DataLink {
            frequency_mhz: self.frequency_mhz,
            eirp_dbw: self.eirp_dbw,
            transmitter: self.transmitter,
            gt_db_k: self.gt_db_k,
            receiver: self.receiver,
            losses_db: self.losses_db,
            data_rate_bps: self.data_rate_bps,
            required_ebn0_db: self.required_ebn0_db,
            received_by: self.received_by,
        } = link;
    }
}

/// Returns the key at which the keys of the link with this index stand.
pub fn link_key(index: usize) -> Key {
    index.checked_sub(1).map_or(Key::ROOT, |other| key("other_links").item(other))
}
