//! A station's horizon profile: the terrain and buildings that hide the low sky.
//!
//! The elevation is linear in azimuth between the profile's points, and runs on round north. Two points
//! at one azimuth make a vertical edge. The way of following a satellite past it is our own.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::{Vec3, earth::LookAngles},
    format::error::{Checked, Key},
    numeric::{bisect, range},
};

/// The maximum number of points in a profile: one for each tenth of a degree, with north at both 0° and 360°.
pub const MAX_POINTS: usize = 3601;
/// The shortest time step along a pass, s. A shorter interval of visibility or of obstruction may be missed.
const MIN_STEP: f64 = 0.5;
/// The number of bisections that locate a crossing of the skyline, to about 0.1 ms within the shortest step.
const HALVINGS: u32 = 12;
/// The half widths in azimuth, °, of the patches of sky over which the angle to the skyline is bounded.
const PATCHES_DEG: [f64; 6] = [180.0, 16.0, 4.0, 1.0, 0.25, 0.05];

/// The skyline in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct HorizonPoint {
    /// The azimuth, measured from north through east.
    pub azimuth_deg: f64,
    pub elevation_deg: f64,
}

/// Checks the horizon profile at `key`.
pub fn check(key: &Key, points: &[HorizonPoint]) -> Checked {
    key.count(points.len(), 0, MAX_POINTS)?;
    for (index, point) in points.iter().enumerate() {
        key.item(index).at("azimuth_deg").between(point.azimuth_deg, -360.0, 360.0)?;
        key.item(index).at("elevation_deg").between(point.elevation_deg, -90.0, 90.0)?;
    }
    Ok(())
}

/// A horizon profile whose points are sorted for lookup by azimuth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Horizon {
    /// The profile's points, in order of azimuth. They are repeated at multiples of 360° to cover −180° to 540°, so
    /// that no lookup has to wrap.
    points: Vec<HorizonPoint>,
    /// The skyline's minimum and maximum elevation.
    extremes_deg: [f64; 2],
}

impl Horizon {
    /// Creates a profile from checked points in any order. Returns `None` if there are no points.
    pub fn new(given: &[HorizonPoint]) -> Option<Self> {
        if given.is_empty() {
            return None;
        }

        let turned =
            |point: &HorizonPoint, by_deg: f64| HorizonPoint { azimuth_deg: point.azimuth_deg + by_deg, ..*point };
        let mut turn: Vec<HorizonPoint> =
            given.iter().map(|point| if point.azimuth_deg < 0.0 { turned(point, 360.0) } else { *point }).collect();
        turn.sort_by(|a, b| a.azimuth_deg.total_cmp(&b.azimuth_deg));

        let mut points = Vec::new();
        for by_deg in [-720.0, -360.0, 0.0, 360.0, 720.0] {
            points.extend(turn.iter().map(|point| turned(point, by_deg)));
        }
        // Below −180° and above 540°, one point is enough for interpolation.
        points.truncate(points.partition_point(|point| point.azimuth_deg <= 540.0) + 1);
        points.drain(..points.partition_point(|point| point.azimuth_deg < -180.0) - 1);

        Some(Self { points, extremes_deg: range(given.iter().map(|point| point.elevation_deg)) })
    }

    /// Returns the number of stored points, including those that are repeated to avoid wrapping.
    pub fn size(&self) -> usize {
        self.points.len()
    }

    /// The index of the first point past an azimuth from −180° to 540°.
    fn after(&self, azimuth_deg: f64) -> usize {
        self.points.partition_point(|point| point.azimuth_deg <= azimuth_deg).clamp(1, self.points.len() - 1)
    }

    /// The skyline's elevation at an azimuth from −180° to 540°.
    pub fn elevation_deg(&self, azimuth_deg: f64) -> f64 {
        let next = self.after(azimuth_deg);
        let from = self.points[next - 1];
        let to = self.points[next];
        let share = (azimuth_deg - from.azimuth_deg) / (to.azimuth_deg - from.azimuth_deg);
        from.elevation_deg + share * (to.elevation_deg - from.elevation_deg)
    }

    /// Whether a direction lies on or above the skyline.
    pub fn is_clear(&self, look: LookAngles) -> bool {
        look.elevation.to_degrees() >= self.elevation_deg(look.azimuth.to_degrees())
    }

    /// The skyline's minimum and maximum elevation within a half width of an azimuth.
    fn extremes_near(&self, azimuth_deg: f64, half_width_deg: f64) -> [f64; 2] {
        if half_width_deg >= 180.0 {
            return self.extremes_deg;
        }

        let ends = [azimuth_deg - half_width_deg, azimuth_deg + half_width_deg];
        let [first, past] = ends.map(|end| self.after(end));
        let inner = self.points[first..past].iter().map(|point| point.elevation_deg);
        range(inner.chain(ends.map(|end| self.elevation_deg(end))))
    }

    /// Returns a lower bound on the sine of the angle from a direction to the skyline. To reach the skyline, the
    /// direction must either leave a patch of azimuth, or close the gap in elevation to the skyline within that patch.
    fn min_sine_to(&self, look: LookAngles) -> f64 {
        let elevation_deg = look.elevation.to_degrees();
        let mut best: f64 = 0.0;

        for half_width_deg in PATCHES_DEG {
            let to_side =
                if half_width_deg < 90.0 { look.elevation.cos() * half_width_deg.to_radians().sin() } else { 1.0 };
            if to_side <= best {
                break;
            }
            let [low, high] = self.extremes_near(look.azimuth.to_degrees(), half_width_deg);
            let gap_deg = (elevation_deg - high).max(low - elevation_deg).clamp(0.0, 90.0);
            best = best.max(to_side.min(gap_deg.to_radians().sin()));
        }
        best
    }

    /// The parts of an interval of time, s, in which a satellite is clear of the skyline.
    ///
    /// `line_of_sight` gives the satellite's position east, north and up of the station, m. `max_speed` is an upper
    /// bound on its speed in those axes, m/s.
    pub fn clear_parts(
        &self,
        [from, to]: [f64; 2],
        max_speed: f64,
        line_of_sight: impl Fn(f64) -> Vec3,
    ) -> Vec<[f64; 2]> {
        let is_clear_at = |t: f64| self.is_clear(LookAngles::of(line_of_sight(t)));

        let mut parts = Vec::new();
        let mut clear_since = None;
        let mut before = from;
        let mut t = from;
        loop {
            let sight = line_of_sight(t);
            let look = LookAngles::of(sight);
            let is_clear = self.is_clear(look);
            if is_clear != clear_since.is_some() {
                let crossing = bisect(t, before, HALVINGS, |t| is_clear_at(t) == is_clear);
                match clear_since.take() {
                    Some(start) => parts.push([start, crossing]),
                    None => clear_since = Some(crossing),
                }
            }
            if t >= to {
                parts.extend(clear_since.map(|start| [start, to]));
                return parts;
            }

            before = t;
            t = (t + (sight.norm() * self.min_sine_to(look) / max_speed).max(MIN_STEP)).min(to);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn horizon(points: &[[f64; 2]]) -> Horizon {
        let point = |&[azimuth_deg, elevation_deg]: &[f64; 2]| HorizonPoint { azimuth_deg, elevation_deg };
        Horizon::new(&points.iter().map(point).collect::<Vec<_>>()).unwrap()
    }

    #[test]
    fn a_profile_runs_on_round_north_in_any_order_and_may_have_walls() {
        let ridge = horizon(&[[10.0, 8.0], [-30.0, 4.0], [180.0, 0.0], [90.0, 8.0], [90.0, 20.0]]);
        for (azimuth, elevation) in [(0.0, 7.0), (360.0, 7.0), (340.0, 5.0), (89.99, 8.0), (135.0, 10.0)] {
            assert!((ridge.elevation_deg(azimuth) - elevation).abs() < 1e-9, "{azimuth}");
        }
        for only in [0.0, 123.0, 360.0, -360.0] {
            assert_eq!([-180.0, 0.0, 360.0, 540.0].map(|at| horizon(&[[only, 5.0]]).elevation_deg(at)), [5.0; 4]);
        }
    }
}
