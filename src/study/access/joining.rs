//! One access a pass.
//!
//! A radar can lose a point and find it again within a pass, and the windows of neighbouring points
//! need not overlap. Counted as they stand, such pieces make several accesses with gaps of seconds,
//! and more of them on a finer grid. They are joined for each satellite apart, so that a short gap
//! between two satellites stays a gap. The rule is our own.

use serde::{Deserialize, Serialize};

use super::windows::{Window, Windows};
use crate::numeric::lesser;

/// Windows of one satellite that lie closer than this, s, are of one pass. It is about the longest
/// pass of a low orbit, and a quarter of the minimum time after which a satellite comes round again.
pub const PASS_GAP: f64 = 900.0;

/// When any of some points is seen.
#[derive(Default, Serialize, Deserialize)]
pub struct AreaWindows {
    /// Of all satellites together, if passes are not joined.
    merged: Windows,
    /// Of each satellite, if they are.
    by_satellite: Vec<Windows>,
}

impl AreaWindows {
    /// The union of the points' own windows.
    pub fn of_points(points: &[Windows]) -> Self {
        let merged = points.iter().fold(Windows::default(), |union, windows| union.union(windows));
        Self { merged, by_satellite: Vec::new() }
    }

    /// Takes in more points, seen by the same satellites.
    pub fn merge(&mut self, other: &Self) {
        self.merged = self.merged.union(&other.merged);
        self.by_satellite.resize(self.by_satellite.len().max(other.by_satellite.len()), Windows::default());
        for (ours, theirs) in self.by_satellite.iter_mut().zip(&other.by_satellite) {
            *ours = ours.union(theirs);
        }
    }

    /// The area's accesses: each satellite's windows joined into passes, and then merged over the satellites.
    pub fn into_accesses(self) -> Windows {
        let mut passes: Vec<Window> = Vec::new();
        for mut windows in self.by_satellite {
            windows.drop_instants();
            let mut last_end = f64::NEG_INFINITY;
            passes.extend(windows.iter().map(|&window| join(window, &mut last_end)));
        }

        self.merged.union(&passes.into_iter().collect())
    }
}

/// A window, reaching back to the end of the one before if both are of one pass. It becomes the new `last_end`.
#[inline(always)]
fn join([start, end]: Window, last_end: &mut f64) -> Window {
    let start = if start - *last_end < PASS_GAP { lesser(*last_end, start) } else { start };
    *last_end = end;
    [start, end]
}

/// Joins windows into passes as the search finds them. Each satellite's come in order of time.
pub struct Joiner {
    sites: usize,
    /// When each satellite last saw each site, a satellite to a row.
    last_ends: Vec<f64>,
    /// When each satellite saw any site.
    by_satellite: Vec<Windows>,
}

impl Joiner {
    pub fn new(satellites: usize, sites: usize) -> Self {
        Self {
            sites,
            last_ends: vec![f64::NEG_INFINITY; satellites * sites],
            by_satellite: vec![Windows::default(); satellites],
        }
    }

    /// Notes a window, and gives what the site's own windows gain by it.
    #[inline(always)]
    pub fn add(&mut self, satellite: usize, site: usize, window: Window) -> Window {
        self.by_satellite[satellite].extend_pass(window, PASS_GAP);
        join(window, &mut self.last_ends[satellite * self.sites + site])
    }

    pub fn into_area(self) -> AreaWindows {
        AreaWindows { merged: Windows::default(), by_satellite: self.by_satellite }
    }
}
