//! Sensors: their limits, and the conditions that these come to.

use std::f64::consts::{FRAC_PI_2, PI};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::condition::Condition;
use crate::{
    astro::{
        Vec3,
        earth::{POLAR_RADIUS, central_angle},
    },
    format::error::{Checked, Key},
};

/// A bound on the angle between the geodetic vertical and the geocentric one (0.1924°).
const DEFLECTION: f64 = 0.0034;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Sensor {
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
    Optical {
        max_off_nadir_deg: f64,
        min_sun_elevation_deg: Option<f64>,
    },
    Elevation {
        min_elevation_deg: f64,
    },
    /// A convex pyramid, tested face by face (the paper's eq. 1).
    Pyramid {
        corners: Vec<Corner>,
    },
}

fn any_squint() -> f64 {
    90.0
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Squint {
    /// In the satellite's horizontal plane, from the orbit's normal.
    #[default]
    Azimuth,
    /// Out of the zero-squint plane.
    Cone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    /// The side of the orbit's angular momentum.
    Left,
    Right,
    #[default]
    Both,
}

/// An edge of a pyramid, as its angles from the nadir seen from the side and from behind.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Corner {
    pub ahead_deg: f64,
    pub right_deg: f64,
}

impl Corner {
    /// Its direction as (ahead, right, down), with a unit last component.
    fn ray(self) -> Vec3 {
        Vec3::new(self.ahead_deg.to_radians().tan(), self.right_deg.to_radians().tan(), 1.0)
    }
}

/// The inward normal of each face, or `None` unless the corners go once round a convex shape.
fn faces(corners: &[Corner]) -> Option<Vec<Vec3>> {
    let rays: Vec<Vec3> = corners.iter().map(|corner| corner.ray().normalize()).collect();
    let inside: Vec3 = rays.iter().sum();
    let face = |i: usize| {
        let normal = rays[i].cross(&rays[(i + 1) % rays.len()]).try_normalize(1e-9)?;
        let normal = normal * normal.dot(&inside).signum();
        let others = (2..rays.len()).map(|step| &rays[(i + step) % rays.len()]);
        others.into_iter().all(|ray| normal.dot(ray) > 1e-9).then_some(normal)
    };
    (0..rays.len()).map(face).collect()
}

/// What a radar's limits on incidence come to, as sines of the angle at the Earth's centre.
#[derive(Clone, Copy)]
pub struct Swath {
    /// The sine and cosine of the greatest squint.
    pub squint: (f64, f64),
    /// Nearer the nadir than this, they fail.
    pub blind: f64,
    /// Between these, they hold.
    pub sure: [f64; 2],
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
            Self::Elevation { min_elevation_deg } => key.at("min_elevation_deg").between(min_elevation_deg, 0.0, 89.9),
            Self::Pyramid { ref corners } => {
                let key = key.at("corners");
                key.count(corners.len(), 3, 16)?;
                for (index, corner) in corners.iter().enumerate() {
                    key.item(index).at("ahead_deg").between(corner.ahead_deg, -89.0, 89.0)?;
                    key.item(index).at("right_deg").between(corner.right_deg, -89.0, 89.0)?;
                }
                let problem = "must go once round a convex shape, in order, with no three in a line";
                faces(corners).map(drop).ok_or_else(|| key.fault(problem))
            }
        }
    }

    /// The conditions of a checked sensor, the one that holds most briefly first.
    pub fn conditions(&self) -> Vec<Condition> {
        let above = |degrees: f64, sign| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            Condition::Elevation { sin, cos_squared: cos * cos, sign }
        };
        let sin_squared = |degrees: f64| degrees.to_radians().sin().powi(2);
        let mut list = Vec::new();
        match *self {
            Self::Sar { min_incidence_deg, max_incidence_deg, max_squint_deg, squint, side } => {
                match side {
                    Side::Left => list.push(Condition::Face(-Vec3::y())),
                    Side::Right => list.push(Condition::Face(Vec3::y())),
                    Side::Both => {}
                }
                list.extend((max_squint_deg < 90.0).then_some(Condition::Squint(squint, sin_squared(max_squint_deg))));
                list.push(above(90.0 - max_incidence_deg, 1.0));
                list.extend((min_incidence_deg > 0.0).then(|| above(90.0 - min_incidence_deg, -1.0)));
            }
            Self::Optical { max_off_nadir_deg, min_sun_elevation_deg } => {
                list.extend([Condition::OffNadir(sin_squared(max_off_nadir_deg)), above(0.0, 1.0)]);
                list.extend(min_sun_elevation_deg.map(|degrees| Condition::Sun(degrees.to_radians().sin())));
            }
            Self::Elevation { min_elevation_deg } => list.push(above(min_elevation_deg, 1.0)),
            Self::Pyramid { ref corners } => {
                list.extend(faces(corners).into_iter().flatten().map(Condition::Face));
                list.push(above(0.0, 1.0));
            }
        }
        list
    }

    /// Whether its conditions read the Sun's direction.
    pub fn needs_sun(&self) -> bool {
        matches!(self, Self::Optical { min_sun_elevation_deg: Some(_), .. })
    }

    /// A bound on the angle at the Earth's centre between a satellite, no farther out than
    /// `radius`, and any point of the ellipsoid that it sees.
    pub fn reach(&self, radius: f64) -> f64 {
        self.reach_over(radius, POLAR_RADIUS)
    }

    /// The same for points no nearer the Earth's centre than `ground`, m.
    pub fn reach_over(&self, radius: f64, ground: f64) -> f64 {
        let within_cone = |off_nadir: f64| {
            let elevation = (radius * off_nadir.sin() / ground).min(1.0).acos();
            if elevation > DEFLECTION { elevation } else { -DEFLECTION }
        };
        let least_elevation = match *self {
            Self::Sar { max_incidence_deg, .. } => FRAC_PI_2 - max_incidence_deg.to_radians() - DEFLECTION,
            Self::Elevation { min_elevation_deg } => min_elevation_deg.to_radians() - DEFLECTION,
            Self::Optical { max_off_nadir_deg, .. } => within_cone(max_off_nadir_deg.to_radians()),
            Self::Pyramid { ref corners } => {
                within_cone(corners.iter().map(|corner| corner.ray().xy().norm().atan()).fold(0.0, f64::max))
            }
        };
        central_angle(ground / radius, least_elevation).min(PI)
    }

    /// The swath of a radar that squints in azimuth, from a satellite and sites that lie between
    /// these distances from the Earth's centre.
    pub fn swath(&self, satellite: [f64; 2], sites: [f64; 2]) -> Option<Swath> {
        let Self::Sar { min_incidence_deg, max_incidence_deg, max_squint_deg, squint: Squint::Azimuth, .. } = *self
        else {
            return None;
        };
        let sine = |ratio: f64, incidence_deg: f64, error: f64| {
            central_angle(ratio, FRAC_PI_2 - incidence_deg.to_radians() + error).sin()
        };
        let (nearest, farthest) = (sites[1] / satellite[0], sites[0] / satellite[1]);
        (nearest < 1.0).then(|| Swath {
            squint: max_squint_deg.to_radians().sin_cos(),
            blind: sine(nearest, min_incidence_deg, DEFLECTION),
            sure: [sine(farthest, min_incidence_deg, -DEFLECTION), sine(nearest, max_incidence_deg, DEFLECTION)],
        })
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
