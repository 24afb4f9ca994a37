//! A link's budget along one line of sight.

use serde::Serialize;

use super::{gas::Gases, rain::RainLayer};
use crate::model::{
    data_link::{Communications, DataLink},
    link::{BOLTZMANN, decibels, free_space_loss},
    station::Station,
};

/// The lines of a link budget that depend on the geometry, from the path to the margin.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Budget {
    pub elevation_deg: f64,
    pub range_km: f64,
    pub free_space_loss_db: f64,
    pub gas_loss_db: f64,
    pub rain_loss_db: f64,
    /// The ratio of the carrier's power to the noise density.
    pub cn0_db_hz: f64,
    pub ebn0_db: f64,
    /// The Eb/N₀ above the one that is required.
    pub margin_db: f64,
}

/// A checked link, with the air and the stations at its far end.
pub struct Channel {
    pub link: DataLink,
    pub eirp_dbw: f64,
    gases: Gases,
    /// The receiving end at each station, which is `None` if that station does not receive the link.
    pub terminals: Vec<Option<Terminal>>,
}

/// One station's end of a link.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub gt_db_k: f64,
    rain: Option<RainLayer>,
}

impl Channel {
    /// Returns the channel of each checked link.
    pub fn all(communications: &Communications, stations: &[Station]) -> Vec<Self> {
        let channel = |(link_index, link): (usize, &DataLink)| {
            let frequency_ghz = 1e-3 * link.frequency_mhz;
            let terminal = |(index, station): (usize, &Station)| {
                let gt_db_k = station.gt_db_k.filter(|_| link_index == 0).or(link.gt())?;
                let rain = RainLayer::over(station, frequency_ghz, communications.availability);
                link.is_received_by(station, index).then_some(Terminal { gt_db_k, rain })
            };
            Self {
                link: link.clone(),
                eirp_dbw: link.eirp().unwrap_or_default(),
                gases: Gases::at(frequency_ghz),
                terminals: stations.iter().enumerate().map(terminal).collect(),
            }
        };
        communications.links().enumerate().map(channel).collect()
    }

    /// Returns the budget at an elevation in rad and a range in m.
    pub fn budget(&self, terminal: &Terminal, elevation: f64, range: f64) -> Budget {
        crate::work::count!(LinkBudget);
        let link = &self.link;
        let free_space_loss_db = decibels(free_space_loss(range, 1e6 * link.frequency_mhz));
        let gas_loss_db = self.gases.loss_db(elevation);
        let rain_loss_db = terminal.rain.map_or(0.0, |rain| rain.loss_db(elevation));

        let losses_db = free_space_loss_db + gas_loss_db + rain_loss_db + link.losses_db;
        let cn0_db_hz = self.eirp_dbw - losses_db + terminal.gt_db_k - decibels(BOLTZMANN);
        let ebn0_db = cn0_db_hz - decibels(link.data_rate_bps);
        Budget {
            elevation_deg: elevation.to_degrees(),
            range_km: 1e-3 * range,
            free_space_loss_db,
            gas_loss_db,
            rain_loss_db,
            cn0_db_hz,
            ebn0_db,
            margin_db: ebn0_db - link.required_ebn0_db,
        }
    }
}
