//! A segment: a short interval of one satellite's motion, over which polynomials fit the access conditions.

use std::array::from_fn;

use super::{
    condition::{Condition, Frame, Site},
    path::Path,
    polynomial::{DOMAIN, Interval, NODES, Polynomial},
};
use crate::astro::{Vec3, earth};

/// Half a segment's duration times the orbit's highest angular frequency, rad. A condition varies at no more than twice
/// that frequency, so its fit errs by under 3 parts in 10¹⁰ of its amplitude, which is millimetres.
pub const HALF_SEGMENT: f64 = 0.2;

/// Returns the duration of a segment that starts at `t`, s. An eccentric orbit's segments are shorter near perigee.
pub fn duration(path: &Path, t: f64) -> f64 {
    2.0 * HALF_SEGMENT / path.frequency(path.pose(t).radius.max(earth::RADIUS))
}

/// The start and the end of a segment, in seconds from the scenario's start.
#[derive(Clone, Copy)]
pub struct Segment {
    pub from: f64,
    pub to: f64,
}

impl Segment {
    /// Returns the time at `x` in `-1..=1`. This form is exact at both ends, so that neighbouring segments meet.
    #[inline(always)]
    pub fn time(self, x: f64) -> f64 {
        0.5 * (self.from * (1.0 - x) + self.to * (1.0 + x))
    }

    /// Returns the satellite's frame at each of the [`NODES`], propagated four at a time.
    #[inline(always)]
    pub fn frames(self, path: &Path, sun: impl Fn(f64) -> Vec3) -> [Frame; 8] {
        let poses = [0, 4].map(|first| path.poses(from_fn(|lane| self.time(NODES[first + lane]))));
        from_fn(|node| Frame::new(&poses[node / 4][node % 4], sun(self.time(NODES[node]))))
    }
}

/// Returns the parts of a segment in which all the conditions hold for one site, given the frames at the segment's
/// nodes. This scalar solver handles every case, but is slow.
#[cold]
pub fn solve_one(conditions: &[Condition], frames: &[Frame; 8], site: &Site) -> Vec<Interval> {
    let mut kept = vec![DOMAIN];
    for condition in conditions {
        let margin = Polynomial::through(condition.margins(frames, site));
        for interval in std::mem::take(&mut kept) {
            margin.keep(interval, &mut kept);
        }
    }
    kept
}
