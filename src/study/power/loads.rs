//! The loads through time, set against the generated power.

use super::{
    Power,
    sunlight::{Node, Sunlight},
};
use crate::{
    model::station::GroundStation,
    numeric::lesser,
    study::access::{contact::Link, windows::Windows},
};

/// A short time in which the load is constant.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Its length, s.
    pub duration: f64,
    /// The mean of the generated power.
    pub generated_w: f64,
    pub load_w: f64,
}

/// When each load is on.
#[derive(Debug)]
pub struct Loads {
    base_w: f64,
    imaging_w: f64,
    contact_w: f64,
    /// The middle of each revolution's imaging, s.
    imaging_times: Vec<f64>,
    /// The times in which any station is in contact.
    pub contacts: Windows,
}

impl Loads {
    pub fn of(Power { scenario, flight }: &Power, sunlight: &Sunlight) -> Self {
        let stations = GroundStation::all(scenario.loaded_stations(), 0.0);
        let of_station =
            |station: &GroundStation| Link::new(&flight.path, &station.ground_point).contacts(flight.duration);

        // The revolutions just before and after the interval may reach into it.
        let midnights = sunlight.midnights.iter().map(|midnight| midnight.t);
        let within: Vec<f64> = if scenario.images_at_night { midnights.collect() } else { sunlight.noons.clone() };
        let before = within.first().map(|t| t - flight.path.period);
        let after = within.last().map(|t| t + flight.path.period);
        Self {
            base_w: scenario.load_w,
            imaging_w: scenario.imaging_load_w,
            contact_w: scenario.contact_load_w,
            imaging_times: before.into_iter().chain(within).chain(after).collect(),
            contacts: stations.iter().map(of_station).fold(Windows::default(), |all, more| all.union(&more)),
        }
    }

    /// Returns the steps from the first of some nodes to the last, with this many seconds of imaging in each revolution.
    pub fn steps(&self, nodes: &[Node], imaging_s: f64) -> Vec<Step> {
        let Some(first) = nodes.first() else { return Vec::new() };
        let half = 0.5 * imaging_s;
        let times = &self.imaging_times[self.imaging_times.partition_point(|t| t + half <= first.t)..];
        let contacts = &self.contacts[self.contacts.partition_point(|[_, end]| *end <= first.t)..];
        let mut imaging = Switch::new(times.iter().map(|t| [t - half, t + half]), self.imaging_w);
        let mut contact = Switch::new(contacts.iter().copied(), self.contact_w);

        let mut steps = Vec::with_capacity(nodes.len() + nodes.len() / 8);
        for (from, to) in nodes.iter().zip(&nodes[1..]) {
            let mut t = from.t;
            while t < to.t {
                let load_w = self.base_w + imaging.load_at(t) + contact.load_at(t);
                let end = lesser(to.t, lesser(imaging.next_change, contact.next_change));
                let share = (0.5 * (t + end) - from.t) / (to.t - from.t);
                let generated_w = from.generated_w + share * (to.generated_w - from.generated_w);
                steps.push(Step { duration: end - t, generated_w, load_w });
                t = end;
            }
        }
        steps
    }
}

/// A load that is on within some windows, as time goes forward. The windows are in order, and may overlap.
struct Switch<I> {
    windows: I,
    load_w: f64,
    /// The window that is under way, or else the next.
    window: [f64; 2],
    /// The first time, after the one that was last asked for, at which the load may change.
    next_change: f64,
}

impl<I: Iterator<Item = [f64; 2]>> Switch<I> {
    fn new(windows: I, load_w: f64) -> Self {
        Self { windows, load_w, window: [f64::NEG_INFINITY; 2], next_change: f64::NEG_INFINITY }
    }

    #[inline(always)]
    fn load_at(&mut self, t: f64) -> f64 {
        while self.window[1] <= t {
            self.window = self.windows.next().unwrap_or([f64::INFINITY; 2]);
        }
        let [start, end] = self.window;
        self.next_change = if t < start { start } else { end };
        if t < start { 0.0 } else { self.load_w }
    }
}
