//! The Earth in orthographic projection, as a chart without axes.

use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix3, Vector2};
use serde::{Deserialize, Serialize};

use super::{Axis, Chart, Ink, Layer, Mark, Xy, axis::Scale};
use crate::{
    astro::{Vec3, earth::Place},
    atlas,
    numeric::linspace,
};

/// Behind the Earth, a point shows only this far beyond the limb, in Earth radii, so that rounding cannot
/// bring out one on the ground.
const LIMB_TOLERANCE: f64 = 1e-9;
/// The coasts are drawn coarsely: only those of more than this many points, and only one point in [`COAST_STRIDE`].
const MIN_COAST_POINTS: usize = 12;
const COAST_STRIDE: usize = 4;

/// The time that the globe shows, and the inertial direction from which the globe is seen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    /// The time, s from the scenario's start.
    pub time: f64,
    /// The viewpoint's angle east of where the area is at the scenario's start, °.
    pub around: f64,
    /// The viewpoint's angle north of the equator, °.
    pub above: f64,
}

/// An orthographic projection of Earth-fixed positions, which are in Earth radii.
pub struct Globe {
    /// The rotation from Earth-fixed axes to the view's axes: right, up and toward the viewer.
    to_view: Matrix3<f64>,
}

impl Globe {
    /// Creates the view from far above a place, with north up.
    pub fn seen_from(place: Place) -> Self {
        let axes = place.axes();
        Self { to_view: Matrix3::from_columns(&[axes.east, axes.north, axes.up]).transpose() }
    }

    /// Where a position appears, unless the Earth hides it.
    pub fn point(&self, position: Vec3) -> Option<Xy> {
        let seen = self.to_view * position;
        let is_visible = seen.z >= 0.0 || seen.xy().norm() > 1.0 + LIMB_TOLERANCE;
        is_visible.then_some([seen.x, seen.y])
    }

    /// The parts of some paths that the Earth does not hide.
    pub fn paths<P: IntoIterator<Item = Vec3>>(&self, paths: impl IntoIterator<Item = P>) -> Mark {
        let mut pieces = Vec::new();
        for path in paths {
            let points: Vec<Option<Xy>> = path.into_iter().map(|position| self.point(position)).collect();
            for visible in points.split(Option::is_none).filter(|run| run.len() > 1) {
                pieces.push(visible.iter().flatten().copied().collect());
            }
        }
        Mark::Lines(pieces)
    }

    /// Projects rings on the ground, given as unit vectors, into filled polygons. A point behind the Earth is
    /// moved out to the limb.
    pub fn rings<R: IntoIterator<Item = Vec3>>(&self, rings: impl IntoIterator<Item = R>) -> Mark {
        let project = |seen: Vec3| Xy::from(if seen.z < 0.0 { seen.xy().normalize() } else { seen.xy() });

        let mut polygons = Vec::new();
        for ring in rings {
            let seen: Vec<Vec3> = ring.into_iter().map(|up| self.to_view * up).collect();
            if seen.iter().any(|point| point.z > 0.0) {
                polygons.push(seen.into_iter().map(project).collect());
            }
        }
        Mark::Fill(polygons)
    }

    /// Returns the visible part of the Earth's night side as a polygon, given the Sun's Earth-fixed unit vector.
    pub fn night(&self, sun: Vec3) -> Mark {
        let seen = self.to_view * sun;
        let sunward = seen.xy().try_normalize(0.0).unwrap_or_else(Vector2::x);
        let across = Vector2::new(-sunward.y, sunward.x);

        // The near half of the terminator is half an ellipse, which meets the dark half of the limb at both ends.
        let half_ellipse = |width: f64, angle: f64| Xy::from(across * angle.cos() - sunward * (width * angle.sin()));
        let terminator = linspace(0.0, PI, 61).map(|angle| half_ellipse(seen.z, angle));
        let limb = linspace(PI, 0.0, 61).map(|angle| half_ellipse(1.0, angle));
        Mark::Fill(vec![terminator.chain(limb).collect()])
    }

    /// Returns a chart of the Earth with its land, which extends `reach` Earth radii from the centre.
    pub fn chart(&self, title: &str, reach: f64) -> Chart {
        let axis =
            |title: &str| Axis { scale: Scale::Hidden, ..Axis::linear(title, "Earth radii") }.range(-reach, reach);
        let disc = linspace(0.0, TAU, 121).map(|angle| [angle.cos(), angle.sin()]).collect();
        let coasts = atlas::coasts().filter(|line| line.len() > MIN_COAST_POINTS).map(coarse_coast);
        let land =
            atlas::LAND.iter().filter(|land| land.ring.len() > MIN_COAST_POINTS).map(|land| coarse_coast(&land.ring));

        Chart { aspect: Some(1.0), ..Chart::new("globe", title, axis("Right"), axis("Up")) }.with([
            Layer::new("", Ink::Series(6), Mark::Fill(vec![disc])).guide(),
            Layer::new("", Ink::Land, self.rings(land)).guide(),
            Layer::new("", Ink::Muted, self.paths(coasts)).sized(0.7).guide(),
        ])
    }
}

/// Some of a coastline's longitudes and latitudes, as Earth-fixed unit vectors.
fn coarse_coast(line: &[Xy]) -> impl Iterator<Item = Vec3> {
    let points = line.iter().step_by(COAST_STRIDE).chain(line.last());
    points.map(|&[lon, lat]| Place::from_degrees(lat, lon).up())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_earth_hides_only_what_is_behind_it() {
        let globe = Globe::seen_from(Place::from_degrees(0.0, 0.0));
        assert_eq!(globe.point(Vec3::new(0.8, 0.0, 0.6)), Some([0.0, 0.6]));
        assert_eq!(globe.point(Vec3::new(-1.1, 0.2, 0.0)), None);
        assert_eq!(globe.point(Vec3::new(-1.0, 1.2, 0.0)), Some([1.2, 0.0]));
    }
}
