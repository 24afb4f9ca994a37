//! Joins the windows of one pass, so that each pass counts as one access.
//!
//! A radar can lose a point and find it again within a pass, and the windows of neighbouring points
//! need not overlap. Counted as they stand, such pieces make several accesses with gaps of seconds,
//! and more of them on a finer grid. They are joined for each satellite apart, so that a short gap
//! between two satellites stays a gap. The rule is our own.

use serde::{Deserialize, Serialize};

use super::windows::{Window, Windows};
use crate::numeric::lesser;

/// Two windows of one satellite belong to one pass if the gap between them is shorter than this, s. It is about the
/// longest pass of a low orbit, and a quarter of the minimum time after which a satellite comes round again.
pub const PASS_GAP: f64 = 900.0;

/// The windows in which at least one point of an area is seen.
#[derive(Default, Serialize, Deserialize)]
pub struct AreaWindows {
    /// The windows of all satellites together. They are used when passes are not joined.
    merged: Windows,
    /// The windows of each satellite. They are used when passes are joined.
    by_satellite: Vec<Windows>,
}

impl AreaWindows {
    /// Returns the union of the points' own windows, without joining passes.
    pub fn of_points(points: &[Windows]) -> Self {
        let merged = points.iter().fold(Windows::default(), |union, windows| union.union(windows));
        Self { merged, by_satellite: Vec::new() }
    }

    /// Adds the windows that the same satellites have on further points.
    pub fn merge(&mut self, other: &Self) {
        self.merged = self.merged.union(&other.merged);
        self.by_satellite.resize(self.by_satellite.len().max(other.by_satellite.len()), Windows::default());
        for (ours, theirs) in self.by_satellite.iter_mut().zip(&other.by_satellite) {
            *ours = ours.union(theirs);
        }
    }

    /// Returns the area's accesses: each satellite's windows are joined into passes, and then merged over the
    /// satellites.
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

/// Returns the window, extended back to `last_end` if it belongs to the same pass as the window that ended there. It
/// also sets `last_end` to this window's end.
#[inline(always)]
fn join([start, end]: Window, last_end: &mut f64) -> Window {
    let start = if start - *last_end < PASS_GAP { lesser(*last_end, start) } else { start };
    *last_end = end;
    [start, end]
}

/// Joins windows into passes as the search finds them. Each satellite's windows must come in order of time.
pub struct Joiner {
    sites: usize,
    /// The time at which each satellite last saw each site, with one row for each satellite.
    last_ends: Vec<f64>,
    /// For each satellite, the windows in which it saw any site.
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

    /// Records a satellite's window on a site. Returns the window to add to the site's own list, which is extended back
    /// to the satellite's previous window there if both belong to one pass.
    #[inline(always)]
    pub fn add(&mut self, satellite: usize, site: usize, window: Window) -> Window {
        self.by_satellite[satellite].extend_pass(window, PASS_GAP);
        join(window, &mut self.last_ends[satellite * self.sites + site])
    }

    pub fn into_area(self) -> AreaWindows {
        AreaWindows { merged: Windows::default(), by_satellite: self.by_satellite }
    }
}
