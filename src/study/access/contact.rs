//! Finds when a satellite is in contact with a ground station, and computes the statistics of a set of contacts.

use serde::Serialize;

use super::{
    condition::{Condition, Site},
    path::Path,
    screen::{Cluster, Track},
    segment::{Segment, solve_one},
    sight::Sight,
    windows::{Window, Windows},
};
use crate::{
    astro::{Vec3, time::DAY},
    model::{sensor::Sensor, station::GroundPoint},
};

/// The access search for one satellite and one station.
pub struct Link<'a> {
    pub sight: Sight<'a>,
    track: Track<'a>,
    site: Site,
}

impl<'a> Link<'a> {
    pub fn new(path: &'a Path, station: &'a GroundPoint) -> Self {
        let min_elevation_deg = station.mask_deg();
        let site = Site::new(station.place.up()).raised(station.height_m).with_mask(min_elevation_deg);
        let track = Track::new(path, &Sensor::Elevation { min_elevation_deg }, &Cluster::new(&[site]));
        Self { sight: Sight::new(path, station), track, site }
    }

    /// Adds to `contacts` the contacts within an interval, clipped to it. Times are in seconds from the scenario's
    /// start.
    pub fn add_contacts(&self, [mut t, end]: Window, contacts: &mut Windows) {
        while let Some(from) = self.track.approach(t, end) {
            t = (from + self.track.segment_duration(from)).min(end);
            let segment = Segment { from, to: t };
            let frames = segment.frames(self.track.path, |_| Vec3::zeros());

            for interval in solve_one(&[Condition::OwnMask], &frames, &self.site) {
                for part in self.sight.clear_parts(interval.map(|x| segment.time(x))) {
                    contacts.insert(part);
                }
            }
        }
    }

    /// Returns every contact in the first `duration` seconds of the scenario.
    pub fn contacts(&self, duration: f64) -> Windows {
        let mut contacts = Windows::default();
        self.add_contacts([0.0, duration], &mut contacts);
        contacts.drop_instants();
        contacts
    }
}

/// The contact statistics of a station, a satellite or a whole network.
#[derive(Clone, Debug, Serialize)]
pub struct ContactFigures {
    pub name: String,
    pub passes: usize,
    /// The mean contact time per day, s. Time in which passes overlap counts once.
    pub contact_s_day: f64,
    /// The longest time out of contact. The waits before the first pass and after the last count, as lower bounds.
    pub longest_outage_s: f64,
}

impl ContactFigures {
    /// Computes the statistics from the rise and set times of some passes, in any order, over `duration` seconds.
    pub fn new(name: String, passes: impl Iterator<Item = Window>, duration: f64) -> Self {
        let passes: Vec<Window> = passes.collect();
        let contacts: Windows = passes.iter().copied().collect();

        let mut longest_outage_s: f64 = 0.0;
        let mut last_end = 0.0;
        for &[start, end] in contacts.iter().chain(&[[duration, duration]]) {
            longest_outage_s = longest_outage_s.max(start - last_end);
            last_end = end;
        }
        Self { name, passes: passes.len(), contact_s_day: contacts.total() / duration * DAY, longest_outage_s }
    }
}
