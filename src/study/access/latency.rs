//! Latency: the time from the end of a satellite's window on a point to the start of its next contact with a station.
//!
//! Limits: all the data on board is downlinked at the first instant of any contact. The model has no inter-satellite
//! links, and allows no time for processing or for transmitting the data.

use serde::{Deserialize, Serialize};

use super::{
    contact::Link,
    path::Path,
    sightings::{Sighting, Sightings},
    windows::{Window, Windows},
};
use crate::{model::station::GroundPoint, numeric::greater};

/// The search for the next contact advances by this fraction of a revolution at a time.
const STRIDE: f64 = 0.25;

/// The latencies of one point's windows. Times are in seconds.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Latencies {
    pub mean: Option<f64>,
    pub max: Option<f64>,
    /// The end of the window that has the longest latency.
    pub max_from: f64,
    /// The number of windows that no contact follows within the analysis interval.
    pub undelivered: usize,
    /// The time from the end of the earliest undelivered window to the end of the analysis interval, s.
    pub longest_undelivered: Option<f64>,
}

/// One satellite's window on a point, and the time at which its data reaches a station, if that is within the interval.
pub struct Delivery {
    pub satellite: usize,
    pub window: Window,
    pub time: Option<f64>,
}

/// Each satellite's contacts with a network, at and after its passes over some points.
pub struct Downlinks<'a> {
    sightings: &'a Sightings,
    contacts: Vec<Windows>,
    duration: f64,
}

/// Returns a satellite's contacts from the start of each of its passes up to the first contact that outlasts that pass.
/// Most of a satellite's contacts follow no pass, and are never searched for.
fn contacts_after(path: &Path, stations: &[GroundPoint], passes: &Windows, duration: f64) -> Windows {
    let links: Vec<Link> = stations.iter().map(|station| Link::new(path, station)).collect();
    let mut contacts = Windows::default();
    let mut searched_to: f64 = 0.0;

    for &[start, end] in passes.iter() {
        searched_to = searched_to.max(start);
        while searched_to < duration && contacts.last().is_none_or(|&[_, last_end]| last_end < end) {
            let until = (searched_to + STRIDE * path.period).min(duration);
            for link in &links {
                link.add_contacts([searched_to, until], &mut contacts);
            }
            searched_to = until;
        }
    }
    contacts
}

impl<'a> Downlinks<'a> {
    /// Finds each satellite's contacts with the stations, within an analysis interval of `duration` seconds.
    pub fn new(paths: &[Path], stations: &[GroundPoint], sightings: &'a Sightings, duration: f64) -> Self {
        let of_satellite = |(path, passes)| contacts_after(path, stations, passes, duration);
        Self { sightings, contacts: paths.iter().zip(&sightings.passes).map(of_satellite).collect(), duration }
    }

    /// Returns each of one site's windows with the time at which its data is delivered.
    pub fn deliveries(&self, site: usize) -> impl Iterator<Item = Delivery> {
        // Each satellite's windows come in order of time, so a contact that has ended is never needed again.
        let mut remaining: Vec<&[Window]> = self.contacts.iter().map(|contacts| &contacts[..]).collect();
        self.sightings.of_site(site).map(move |Sighting { satellite, window: window @ [_, end] }| {
            let contacts = &mut remaining[satellite];
            while let [[_, contact_end], later @ ..] = *contacts
                && *contact_end < end
            {
                *contacts = later;
            }
            Delivery { satellite, window, time: contacts.first().map(|&[start, _]| greater(start, end)) }
        })
    }

    /// Returns the latency statistics of one site's windows, and calls `each` with every delivered window's latency, s.
    pub fn latencies(&self, site: usize, mut each: impl FnMut(f64)) -> Latencies {
        let mut latencies = Latencies::default();
        let mut sum = 0.0;
        let mut max = 0.0;
        let mut delivered = 0_u32;

        for Delivery { window: [_, end], time, .. } in self.deliveries(site) {
            if let Some(time) = time {
                let latency = time - end;
                sum += latency;
                if latency > max {
                    max = latency;
                    latencies.max_from = end;
                }
                delivered += 1;
                each(latency);
            } else {
                latencies.undelivered += 1;
                latencies.longest_undelivered =
                    Some(greater(latencies.longest_undelivered.unwrap_or(0.0), self.duration - end));
            }
        }

        if delivered > 0 {
            latencies.mean = Some(sum / f64::from(delivered));
            latencies.max = Some(max);
        }
        latencies
    }
}
