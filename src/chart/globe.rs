//! The Earth seen from far away, as a chart without axes.

use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};

use super::{Axis, Chart, Ink, Layer, Mark, Xy, axis::Scale};
use crate::{
    astro::{Vec3, earth::Place},
    atlas,
    numeric::spaced,
};

/// A moment, and the direction in space from which it is seen, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub time: f64,
    /// East of where the area is at the start, and north of the equator.
    pub around: f64,
    pub above: f64,
}

/// Projects Earth-fixed positions, in Earth radii.
pub struct Globe(Matrix3<f64>);

impl Globe {
    pub fn seen_from(place: Place) -> Self {
        let axes = place.axes();
        Self(Matrix3::from_columns(&[axes.east, axes.north, axes.up]).transpose())
    }

    /// Where a position appears, unless the Earth hides it.
    pub fn point(&self, position: Vec3) -> Option<Xy> {
        let seen = self.0 * position;
        (seen.z >= 0.0 || seen.xy().norm() > 1.0 + 1e-9).then_some([seen.x, seen.y])
    }

    pub fn paths<P: IntoIterator<Item = Vec3>>(&self, paths: impl IntoIterator<Item = P>) -> Mark {
        let visible = |path: P| {
            let points: Vec<Option<Xy>> = path.into_iter().map(|position| self.point(position)).collect();
            points
                .split(Option::is_none)
                .filter(|run| run.len() > 1)
                .map(|run| run.iter().flatten().copied().collect())
                .collect::<Vec<_>>()
        };
        Mark::Lines(paths.into_iter().flat_map(visible).collect())
    }

    /// Outlines on the ground. What lies behind the Earth is pushed out to its edge.
    pub fn rings(&self, rings: &[Vec<Place>]) -> Mark {
        let flat = |seen: Vec3| (if seen.z < 0.0 { seen.xy().normalize() } else { seen.xy() }).into();
        let seen = rings.iter().map(|ring| ring.iter().map(|place| self.0 * place.up()).collect::<Vec<_>>());
        Mark::Fill(
            seen.filter(|ring| ring.iter().any(|point| point.z > 0.0))
                .map(|ring| ring.into_iter().map(flat).collect())
                .collect(),
        )
    }

    /// The Earth with its coasts, in a picture that reaches this many radii from its centre.
    pub fn chart(&self, title: &str, reach: f64) -> Chart {
        let axis = |title: &str, reach: f64| {
            Axis { scale: Scale::Hidden, ..Axis::linear(title, "Earth radii") }.range(-reach, reach)
        };
        let disc = spaced(0.0, std::f64::consts::TAU, 121).map(|angle| [angle.cos(), angle.sin()]).collect();
        let coasts = atlas::lines(false).filter(|line| line.len() > 12);
        let coasts = coasts.map(|line| {
            line.iter().step_by(4).chain(line.last()).map(|&[lon, lat]| Place::from_degrees(lat, lon).up())
        });
        Chart { aspect: Some(1.0), ..Chart::new("globe", title, axis("Right", reach), axis("Up", reach)) }.with([
            Layer::new("", Ink::Faint, Mark::Fill(vec![disc])).guide(),
            Layer::new("", Ink::Muted, self.paths(coasts)).sized(0.7).guide(),
        ])
    }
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
