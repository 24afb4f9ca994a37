//! The field of regard of a satellite's instrument: the directions in which it can see the ground.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::station::MIN_MASK_DEG;
use crate::{
    astro::Vec3,
    format::error::{Checked, Key},
};

/// A sine smaller than this counts as 0, which means that two edges of a pyramid coincide, or that an edge lies in the
/// face between two others.
const DEGENERATE: f64 = 1e-9;

/// The sensor's field of regard. For access the satellite must also be above the target's horizon, unless an
/// elevation mask is negative.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Sensor {
    /// A side-looking radar. Incidence is 90° less the satellite's elevation at the target.
    Sar {
        min_incidence_deg: f64,
        max_incidence_deg: f64,
        #[serde(default = "any_squint")]
        max_squint_deg: f64,
        #[serde(default)]
        squint: Squint,
        #[serde(default)]
        side: Side,
    },
    /// A cone about the geocentric nadir, with or without a limit on the Sun's elevation at the target.
    Optical { max_off_nadir_deg: f64, min_sun_elevation_deg: Option<f64> },
    /// An elevation mask at the target, as for a radio link.
    Elevation { min_elevation_deg: f64 },
    /// A convex pyramid. A target is in view if it is on the inner side of every face (eq. 1 of Kim,
    /// Song and Chang, 2017).
    Pyramid { corners: Vec<Corner> },
}

fn any_squint() -> f64 {
    90.0
}

/// The side of the ground track to which a radar looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    /// The radar looks to the left, which is the side that the orbit's angular momentum points to.
    Left,
    Right,
    #[default]
    Both,
}

/// An edge of a pyramid, given by two angles from the nadir: `ahead_deg` as seen from the side, and `right_deg`
/// as seen from behind.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Corner {
    pub ahead_deg: f64,
    pub right_deg: f64,
}

impl Corner {
    /// Returns the edge's direction as (ahead, right, down), scaled so that the down component is 1.
    pub fn ray(self) -> Vec3 {
        Vec3::new(self.ahead_deg.to_radians().tan(), self.right_deg.to_radians().tan(), 1.0)
    }
}

/// The inward normal of each face, or `None` unless the corners go once round a convex shape.
pub fn faces(corners: &[Corner]) -> Option<Vec<Vec3>> {
    let rays: Vec<Vec3> = corners.iter().map(|corner| corner.ray().normalize()).collect();
    let inside: Vec3 = rays.iter().sum();

    let mut normals = Vec::new();
    for first in 0..rays.len() {
        let ray = |step: usize| &rays[(first + step) % rays.len()];
        let normal = ray(0).cross(ray(1)).try_normalize(DEGENERATE)?;
        let inward = normal * normal.dot(&inside).signum();

        let holds_the_others = (2..rays.len()).all(|step| inward.dot(ray(step)) > DEGENERATE);
        if !holds_the_others {
            return None;
        }
        normals.push(inward);
    }
    Some(normals)
}

/// How a radar's squint angle is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Squint {
    /// The squint is measured in the satellite's horizontal plane, from the orbit's normal to the line of sight.
    #[default]
    Azimuth,
    /// The squint is the angle between the line of sight and the zero-squint plane.
    Cone,
}

impl Sensor {
    pub fn check(&self, key: &Key) -> Checked {
        match *self {
            Self::Sar { min_incidence_deg, max_incidence_deg, max_squint_deg, .. } => {
                key.at("min_incidence_deg").between(min_incidence_deg, 0.0, 90.0)?;
                key.at("max_incidence_deg").between(max_incidence_deg, 0.1, 90.0)?;
                key.at("min_incidence_deg").below(min_incidence_deg, "max_incidence_deg", max_incidence_deg)?;
                key.at("max_squint_deg").between(max_squint_deg, 0.1, 90.0)
            }
            Self::Optical { max_off_nadir_deg, min_sun_elevation_deg } => {
                key.at("max_off_nadir_deg").between(max_off_nadir_deg, 0.1, 90.0)?;
                key.at("min_sun_elevation_deg").between(min_sun_elevation_deg.unwrap_or(0.0), -90.0, 90.0)
            }
            Self::Elevation { min_elevation_deg } => {
                key.at("min_elevation_deg").between(min_elevation_deg, MIN_MASK_DEG, 89.9)
            }
            Self::Pyramid { ref corners } => {
                let key = key.at("corners");
                key.count(corners.len(), 3, 16)?;
                for (index, corner) in corners.iter().enumerate() {
                    key.item(index).at("ahead_deg").between(corner.ahead_deg, -89.0, 89.0)?;
                    key.item(index).at("right_deg").between(corner.right_deg, -89.0, 89.0)?;
                }
                let problem = "must go once round a convex shape, in order, with no three corners in a line";
                faces(corners).map(drop).ok_or_else(|| key.fault(problem))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pyramid_may_wind_either_way_but_must_be_convex() {
        let check = |corners: &[(f64, f64)]| {
            let corners = corners.iter().map(|&(ahead_deg, right_deg)| Corner { ahead_deg, right_deg }).collect();
            Sensor::Pyramid { corners }.check(&Key::ROOT).is_ok()
        };
        assert!(check(&[(10.0, 20.0), (10.0, 40.0), (-10.0, 40.0), (-10.0, 20.0)]));
        assert!(check(&[(-10.0, 20.0), (-10.0, 40.0), (10.0, 40.0), (10.0, 20.0)]));
        assert!(!check(&[(10.0, 20.0), (-10.0, 40.0), (10.0, 40.0), (-10.0, 20.0)]), "a bow tie");
        assert!(!check(&[(0.0, 0.0), (0.0, 10.0), (0.0, 20.0)]), "a line");
        assert!(!check(&[(0.0, 0.0), (30.0, 0.0), (5.0, 5.0), (0.0, 30.0)]), "a dart");
    }
}
