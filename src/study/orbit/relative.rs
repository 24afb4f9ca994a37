//! The motion of a second satellite relative to a first, and their closest approach.

use serde::{Deserialize, Serialize};

use super::{
    rendezvous::{Transfer, curvilinear_offset},
    series::{Sample, Series},
};
use crate::{
    astro::{chebyshev::BASIS, elements::State, propagator::Ephemeris},
    numeric::bisect,
};

/// The number of bisections that find a time of closest approach between two nodes.
const BISECTIONS: u32 = 32;

/// The history of a second satellite's offsets from a first. The offsets are curvilinear and in metres, and each sample
/// is paired with the along-track offset.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Record {
    pub radial: Series,
    pub along_track: Series,
    pub cross_track: Series,
    /// The straight-line distance between the satellites, m.
    pub distance: Series,
    pub closest: Option<Approach>,
    pub final_distance: Option<f64>,
    pub transfer: Option<Transfer>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Approach {
    /// The time of the approach, s from the epoch.
    pub t: f64,
    /// The distance between the satellites, m.
    pub distance: f64,
}

/// The GCRF states of both satellites at one time.
struct States {
    first: State,
    second: State,
}

impl States {
    fn distance(&self) -> f64 {
        (self.second.position - self.first.position).norm()
    }

    /// Whether the range rate is negative.
    fn is_closing(&self) -> bool {
        (self.second.position - self.first.position).dot(&(self.second.velocity - self.first.velocity)) < 0.0
    }
}

impl Record {
    pub fn append(&mut self, later: &Self) {
        self.radial.append(&later.radial);
        self.along_track.append(&later.along_track);
        self.cross_track.append(&later.cross_track);
        self.distance.append(&later.distance);

        if let Some(approach) = later.closest {
            self.keep_if_closest(approach);
        }
        self.final_distance = later.final_distance.or(self.final_distance);
        self.transfer = later.transfer.or(self.transfer);
    }

    /// Records the relative motion as far as both trajectories reach. `duration` is the length of the whole history, s.
    pub fn add(&mut self, first: &Ephemeris, second: &Ephemeris, duration: f64) {
        let states_at = |t: f64| Some(States { first: first.state(t)?, second: second.state(t)? });

        // The time of the previous node, if the satellites were closing then.
        let mut closing_at = None;
        for t in first.segments.iter().flat_map(|segment| BASIS.nodes.map(|x| segment.time(x))) {
            let Some(states) = states_at(t) else { break };
            self.add_sample(t, &states, duration);

            // The distance has a minimum where the range rate turns positive.
            let is_closing = states.is_closing();
            if !is_closing && let Some(before) = closing_at {
                let closest_at =
                    bisect(before, t, BISECTIONS, |t| states_at(t).is_some_and(|states| states.is_closing()));
                if let Some(states) = states_at(closest_at) {
                    self.keep_if_closest(Approach { t: closest_at, distance: states.distance() });
                }
            }
            closing_at = is_closing.then_some(t);
        }
    }

    fn add_sample(&mut self, t: f64, states: &States, duration: f64) {
        let [radial, along_track, cross_track] = curvilinear_offset(&states.first, &states.second.position).into();
        let distance = states.distance();

        let sample = |value: f64| Sample { t, value, paired: along_track };
        self.radial.push(duration, sample(radial));
        self.along_track.push(duration, sample(along_track));
        self.cross_track.push(duration, sample(cross_track));
        self.distance.push(duration, sample(distance));

        self.keep_if_closest(Approach { t, distance });
        self.final_distance = Some(distance);
    }

    fn keep_if_closest(&mut self, approach: Approach) {
        if self.closest.is_none_or(|closest| approach.distance < closest.distance) {
            self.closest = Some(approach);
        }
    }
}
