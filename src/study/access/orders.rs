//! The time from an order for an image to its delivery.
//!
//! An order reaches each satellite at its next uplink contact, or at once if it is in one. That satellite takes the point in
//! its first window that starts after then, and delivers as in [`super::latency`]. The order's wait is the least over the
//! satellites.
//!
//! Limits: planning, processing and the transmission itself take no time, there are no clouds, and orders do not compete.

use serde::{Deserialize, Serialize};

use super::{
    contact::Link,
    latency::{Delivery, Downlinks},
    path::Path,
    windows::Windows,
};
use crate::model::station::GroundPoint;

/// The mean of each of the three waits that make up the time from order to delivery, s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Split {
    /// From the order until the satellite that serves it has received it.
    pub uplink_s: f64,
    /// From then until the end of the window in which the image is taken.
    pub imaging_s: f64,
    /// From then until the next downlink contact.
    pub downlink_s: f64,
}

impl Split {
    pub fn total(self) -> f64 {
        self.uplink_s + self.imaging_s + self.downlink_s
    }

    /// Adds another split, multiplied by a weight.
    pub fn add(&mut self, other: Self, weight: f64) {
        self.uplink_s += weight * other.uplink_s;
        self.imaging_s += weight * other.imaging_s;
        self.downlink_s += weight * other.downlink_s;
    }
}

/// The waits of the orders for one point, over all times at which an order is answered within the analysis interval.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct OrderWaits {
    /// This is `None` if no order is answered.
    pub mean: Option<Split>,
    pub max: Option<f64>,
    /// The time at which the order with the longest wait is placed.
    pub max_from: f64,
    /// The time for which the first order that is not answered has waited by the end of the analysis interval, s.
    pub unanswered: f64,
}

/// One satellite's uplink contacts.
struct Uplink {
    contacts: Windows,
    /// For each contact, the integral of the wait for an uplink from the time 0 up to that contact's start, s².
    waited: Vec<f64>,
}

impl Uplink {
    fn new(contacts: Windows) -> Self {
        let mut waited = Vec::new();
        let mut sum = 0.0;
        let mut last_end = 0.0;
        for &[start, end] in contacts.iter() {
            sum += 0.5 * (start - last_end) * (start - last_end);
            waited.push(sum);
            last_end = end;
        }
        Self { contacts, waited }
    }

    /// Returns the last time at which an order can be placed that reaches the satellite before the time `t`.
    fn deadline(&self, t: f64) -> Option<f64> {
        let begun = self.contacts.partition_point(|&[start, _]| start < t);
        self.contacts[..begun].last().map(|&[_, end]| end.min(t))
    }

    /// Returns the integral of the wait for an uplink from the time 0 to `t`, which is no later than the last contact's end.
    fn waited_until(&self, t: f64) -> f64 {
        let next = self.contacts.partition_point(|&[_, end]| end < t);
        let left = (self.contacts[next][0] - t).max(0.0);
        self.waited[next] - 0.5 * left * left
    }
}

/// An image that can be ordered until its deadline.
#[derive(Clone, Copy)]
struct Opportunity {
    deadline: f64,
    satellite: usize,
    imaged: f64,
    delivered: f64,
}

/// Each satellite's contacts with the stations that send it orders.
pub struct Uplinks {
    satellites: Vec<Uplink>,
    duration: f64,
}

impl Uplinks {
    pub fn new(paths: &[Path], stations: &[GroundPoint], duration: f64) -> Self {
        let of_satellite = |path: &Path| {
            let of_station = |station| Link::new(path, station).contacts(duration).to_vec();
            Uplink::new(stations.iter().flat_map(of_station).collect())
        };
        Self { satellites: paths.iter().map(of_satellite).collect(), duration }
    }

    /// Returns the waits of one site's orders. `each` is given the waits of `samples` orders at evenly spaced times, s.
    pub fn waits(&self, downlinks: &Downlinks, site: usize, samples: u32, mut each: impl FnMut(f64)) -> OrderWaits {
        let best = self.best_opportunities(downlinks, site);
        let answered_until = best.last().map_or(0.0, |last| last.deadline);

        let mut mean = Split::default();
        let mut max = None;
        let mut max_from = 0.0;
        let mut from = 0.0;
        for &Opportunity { deadline, satellite, imaged, delivered } in &best {
            let uplink = &self.satellites[satellite];
            let length = deadline - from;
            let uplink_s = (uplink.waited_until(deadline) - uplink.waited_until(from)) / length;
            let imaging_s = imaged - 0.5 * (from + deadline) - uplink_s;
            mean.add(Split { uplink_s, imaging_s, downlink_s: delivered - imaged }, length / answered_until);
            if max.is_none_or(|max| delivered - from > max) {
                max = Some(delivered - from);
                max_from = from;
            }
            from = deadline;
        }

        let times = (0..samples).map(|index| (f64::from(index) + 0.5) / f64::from(samples) * answered_until);
        for t in times.filter(|_| max.is_some()) {
            each(best[best.partition_point(|image| image.deadline < t)].delivered - t);
        }
        OrderWaits { mean: max.map(|_| mean), max, max_from, unanswered: self.duration - answered_until }
    }

    /// Returns the images that serve some order, by their deadlines. Each serves the orders since the deadline before it.
    fn best_opportunities(&self, downlinks: &Downlinks, site: usize) -> Vec<Opportunity> {
        let opportunity = |Delivery { satellite, window: [start, end], time }| {
            let deadline = self.satellites[satellite].deadline(start).filter(|&deadline| deadline > 0.0)?;
            Some(Opportunity { deadline, satellite, imaged: end, delivered: time? })
        };
        let mut all: Vec<Opportunity> = downlinks.deliveries(site).filter_map(opportunity).collect();
        all.sort_by(|a, b| a.delivered.total_cmp(&b.delivered).then(a.imaged.total_cmp(&b.imaged)));

        // An image that is delivered later than another is of use only to orders that are too late for that other.
        let mut latest = 0.0;
        all.retain(|image| {
            let is_of_use = image.deadline > latest;
            latest = image.deadline.max(latest);
            is_of_use
        });
        all
    }
}
