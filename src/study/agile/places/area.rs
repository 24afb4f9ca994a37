//! A rectangle on the ground: the strips that cover it, and the share of it that some swaths do cover.

use std::f64::consts::PI;

use serde::Serialize;

use super::{
    request::Area,
    strip::{self, Strip},
};
use crate::{
    astro::{
        Vec3,
        earth::{POLAR_RADIUS, Place, RADIUS},
    },
    format::{
        error::{Checked, key},
        number::figure,
    },
    model::{camera::Camera, target::MAX_TARGETS},
    numeric::{linspace, range},
    study::access::path::Path,
};

/// Strips are lengthened for looks of up to this incidence angle. Toward the horizon no length would be enough.
const MAX_INCIDENCE_DEG: f64 = 80.0;
/// The largest angle between the geodetic vertical and the geocentric radius, rad.
const MAX_LEAN: f64 = 0.0034;
/// The satellite's least orbital radius is sought in this many revolutions, at this many times in each.
const SAMPLED_REVOLUTIONS: usize = 8;
const SAMPLES_A_REVOLUTION: usize = 64;
/// The covered share is measured along this many lines across the rectangle.
const SCAN_LINES: usize = 256;

/// The division of an area into parallel strips.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Mosaic {
    pub strips: usize,
    /// The swath at the nadir and the mean perigee.
    pub swath_km: f64,
    pub spacing_km: f64,
    /// The length of each strip. It exceeds the area's length, since an oblique look skews a strip's ends.
    pub strip_length_km: f64,
    #[serde(skip)]
    pub rectangle: Rectangle,
}

/// Ground coordinates about a centre: the distance to the right along a great circle through the centre, and then the
/// distance along the heading, at right angles to that circle.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The Earth-fixed unit vectors at the centre.
    up: Vec3,
    along: Vec3,
    right: Vec3,
    /// The ellipsoid's radii of curvature at the centre, m.
    across_radius: f64,
    along_radius: f64,
}

/// A rectangle in a frame about its centre.
#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    frame: Frame,
    /// The rectangle's width and length, m.
    width: f64,
    length: f64,
}

/// The orbit and the limits from which an area is seen.
pub struct Viewing<'a> {
    pub camera: Camera,
    pub path: &'a Path,
    /// The duration of the analysis interval, s.
    pub duration: f64,
    /// The height of the mean perigee over the equator, m.
    pub perigee_height: f64,
    /// The limit on the off-nadir angle, rad.
    pub max_off_nadir: f64,
}

impl Frame {
    /// Builds the frame about `centre`. The heading is from north through east, rad.
    pub fn new(centre: Place, heading: f64) -> Self {
        let up = centre.up();
        let along = strip::toward(centre, heading);
        let right = along.cross(&up);
        let [across_radius, along_radius] = [right, along].map(|direction| strip::curvature_radius(up, direction));
        Self { up, along, right, across_radius, along_radius }
    }

    /// Returns how far a place lies to the right of the centre, and how far along, m.
    pub fn offsets(&self, place: Place) -> [f64; 2] {
        let up = place.up();
        let across = up.dot(&self.right).atan2(up.dot(&self.up));
        let along = up.dot(&self.along).clamp(-1.0, 1.0).asin();
        [across * self.across_radius, along * self.along_radius]
    }

    /// Returns a strip of this length, m, whose middle is this far to the right of the centre, m.
    fn strip(&self, across: f64, length: f64) -> Strip {
        let (sin, cos) = (across / self.across_radius).sin_cos();
        Strip { up: self.up * cos + self.right * sin, height: 0.0, direction: Some(self.along), length }
    }
}

impl Rectangle {
    fn new(area: &Area) -> Self {
        let frame = Frame::new(Place::from_degrees(area.lat_deg, area.lon_deg), area.heading_deg.to_radians());
        Self { frame, width: 1e3 * area.width_km, length: 1e3 * area.length_km }
    }

    /// Returns an upper bound on its ground's distance from the Earth's centre, m.
    fn max_ground_radius(&self) -> f64 {
        let half_diagonal = 0.5 * self.width.hypot(self.length) / POLAR_RADIUS;
        let lat = (strip::place(self.frame.up).lat.abs() - half_diagonal).max(0.0);
        Place { lat, lon: 0.0 }.position().norm()
    }

    /// Returns the share of the rectangle that lies within at least one of the outlines.
    pub fn covered_share(&self, outlines: impl Iterator<Item = Vec<Place>>) -> f64 {
        let rings: Vec<Vec<[f64; 2]>> =
            outlines.map(|outline| outline.into_iter().map(|place| self.frame.offsets(place)).collect()).collect();

        // The lines crowd toward the two ends, where a skewed strip would leave a sliver.
        let mut whole = 0.0;
        let mut uncovered = 0.0;
        for angle in (0..SCAN_LINES).map(|line| PI * (line as f64 + 0.5) / SCAN_LINES as f64) {
            let along = 0.5 * self.length * angle.cos();
            let weight = angle.sin() * (along / self.frame.along_radius).cos();
            whole += weight * self.width;
            uncovered += weight * self.uncovered_width(&rings, along);
        }
        (1.0 - uncovered / whole).max(0.0)
    }

    /// Returns how much of one line across the rectangle lies in none of some rings, m.
    fn uncovered_width(&self, rings: &[Vec<[f64; 2]>], along: f64) -> f64 {
        let mut spans: Vec<[f64; 2]> = Vec::new();
        for ring in rings {
            let edges = ring.iter().zip(ring.iter().cycle().skip(1));
            let mut crossings: Vec<f64> = edges
                .filter(|([_, from_y], [_, to_y])| (*from_y > along) != (*to_y > along))
                .map(|([from_x, from_y], [to_x, to_y])| from_x + (to_x - from_x) * (along - from_y) / (to_y - from_y))
                .collect();
            crossings.sort_by(f64::total_cmp);
            spans.extend(crossings.as_chunks::<2>().0);
        }
        spans.sort_by(|[a, _], [b, _]| a.total_cmp(b));

        let right_side = 0.5 * self.width;
        let mut reached = -right_side;
        let mut uncovered = 0.0;
        for [start, end] in spans.into_iter().chain([[right_side; 2]]) {
            uncovered += (start.min(right_side) - reached).max(0.0);
            reached = reached.max(end);
        }
        uncovered
    }
}

impl Viewing<'_> {
    /// Returns a width, m, that every look's swath has about its centre line.
    ///
    /// No edge of the field passes nearer the aim point than the range times the sine of half the field. That is less
    /// than the swath at nadir for a wide camera, and for an element set that dips under its mean perigee.
    fn assured_swath(&self, rectangle: &Rectangle) -> f64 {
        let period = self.path.period.min(self.duration);
        let starts = linspace(0.0, self.duration - period, SAMPLED_REVOLUTIONS);
        let times = starts.flat_map(|start| linspace(start, start + period, SAMPLES_A_REVOLUTION));
        let [lowest, _] = range(times.map(|t| self.path.pose(t).radius));

        let min_range = lowest.min(RADIUS + self.perigee_height) - rectangle.max_ground_radius();
        self.nadir_swath().min(2.0 * min_range * self.camera.half_field().atan().sin())
    }

    fn nadir_swath(&self) -> f64 {
        2.0 * self.camera.half_field() * self.perigee_height
    }

    /// Returns how far a strip must run past each end of a rectangle, m, to cover it for `half_width` either side.
    ///
    /// With both roll and pitch, the detector's line on the ground is not square to the strip. At an incidence angle i,
    /// the tangent of its skew is at most sin²i / (2 cos i). The Earth's curvature also bends that line, and the
    /// rectangle's end, by the sagitta of the half width times the tangents of i and of the half length's arc.
    fn overrun(&self, rectangle: &Rectangle, half_width: f64) -> f64 {
        let [_, max_radius] = self.path.radii;
        let sine = (max_radius / POLAR_RADIUS * self.max_off_nadir.sin()).min(1.0);
        let incidence = (sine.asin() + MAX_LEAN).min(MAX_INCIDENCE_DEG.to_radians());

        let skew = incidence.sin().powi(2) / (2.0 * incidence.cos());
        let sagitta = half_width * half_width / (2.0 * RADIUS);
        half_width * skew + sagitta * (incidence.tan() + (0.5 * rectangle.length / RADIUS).tan())
    }
}

impl Mosaic {
    /// Cuts an area into strips, from its left to its right.
    pub fn new(area: &Area, viewing: &Viewing) -> Checked<(Self, Vec<Strip>)> {
        let rectangle = Rectangle::new(area);
        let swath = viewing.assured_swath(&rectangle);
        let max_spacing = swath * (1.0 - area.overlap);
        let spread = (rectangle.width - swath).max(0.0);

        let gaps = (spread / max_spacing).ceil();
        let max_width_km = 1e-3 * (swath + (MAX_TARGETS - 1) as f64 * max_spacing);
        let allowed =
            format_args!("at most {}, which needs {MAX_TARGETS} strips with this camera", figure(max_width_km, 3));
        key("mode.width_km").require(gaps < MAX_TARGETS as f64, area.width_km, allowed)?;

        let spacing = spread / gaps.max(1.0);
        let length = rectangle.length + 2.0 * viewing.overrun(&rectangle, 0.5 * swath.min(rectangle.width));
        let mosaic = Self {
            strips: gaps as usize + 1,
            swath_km: 1e-3 * viewing.nadir_swath(),
            spacing_km: 1e-3 * spacing,
            strip_length_km: 1e-3 * length,
            rectangle,
        };
        let strip = |index: usize| rectangle.frame.strip(index as f64 * spacing - 0.5 * spread, length);
        Ok((mosaic, (0..mosaic.strips).map(strip).collect()))
    }
}
