//! The conditions that a sensor's limits put on the access search.
//!
//! The radar and the pyramid follow Kim, Song and Chang (2017). A satellite sees all of its field of
//! regard at once: there is no terrain, refraction, cloud or duty cycle.

use std::f64::consts::{FRAC_PI_2, PI};

use super::condition::Condition;
use crate::{
    astro::{
        Vec3,
        earth::{POLAR_RADIUS, central_angle},
    },
    model::sensor::{Corner, Sensor, Side, Squint, faces},
};

/// A bound on the angle between the geodetic vertical and the geocentric one (0.1924°), rad.
const MAX_VERTICAL_OFFSET: f64 = 0.0034;
/// Returns the condition that the satellite is above this elevation, as seen from the target.
fn above(elevation_deg: f64) -> Condition {
    let (sin, cos) = elevation_deg.to_radians().sin_cos();
    Condition::Elevation { sin, cos_squared: cos * cos, sign: 1.0 }
}

/// Returns the condition that the satellite is below this elevation, as seen from the target.
fn below(elevation_deg: f64) -> Condition {
    let (sin, cos) = elevation_deg.to_radians().sin_cos();
    Condition::Elevation { sin, cos_squared: cos * cos, sign: -1.0 }
}

/// A radar's limits on the incidence angle, expressed as sines of the Earth central angle from the nadir.
#[derive(Clone, Copy)]
pub struct Swath {
    /// The sine of the maximum squint angle.
    pub sin_squint: f64,
    pub cos_squint: f64,
    /// The sine of the central angle below which the limits on incidence are certain to fail.
    pub nadir_gap: f64,
    /// The sines of the two central angles between which the limits on incidence are certain to hold.
    pub within_limits: [f64; 2],
}

impl Sensor {
    /// Returns the access conditions of a checked sensor. The condition that holds most briefly comes first, so that
    /// the search can stop early.
    pub fn conditions(&self) -> Vec<Condition> {
        let sin_squared = |degrees: f64| degrees.to_radians().sin().powi(2);
        let mut list = Vec::new();

        match *self {
            Self::Sar { min_incidence_deg, max_incidence_deg, max_squint_deg, squint, side } => {
                match side {
                    Side::Left => list.push(Condition::Face { normal: -Vec3::y() }),
                    Side::Right => list.push(Condition::Face { normal: Vec3::y() }),
                    Side::Both => {}
                }
                if max_squint_deg < 90.0 {
                    list.push(Condition::Squint { kind: squint, sin_squared: sin_squared(max_squint_deg) });
                }
                list.push(above(90.0 - max_incidence_deg));
                if min_incidence_deg > 0.0 {
                    list.push(below(90.0 - min_incidence_deg));
                }
            }
            Self::Optical { max_off_nadir_deg, min_sun_elevation_deg } => {
                list.push(Condition::OffNadir { sin_squared: sin_squared(max_off_nadir_deg) });
                list.push(above(0.0));
                if let Some(degrees) = min_sun_elevation_deg {
                    list.push(Condition::SunElevation { sin: degrees.to_radians().sin() });
                }
            }
            Self::Elevation { min_elevation_deg } => list.push(above(min_elevation_deg)),
            Self::Pyramid { ref corners } => {
                for normal in faces(corners).unwrap_or_default() {
                    list.push(Condition::Face { normal });
                }
                list.push(above(0.0));
            }
        }
        list
    }

    /// Whether the sensor's conditions depend on the Sun's direction.
    pub fn needs_sun(&self) -> bool {
        matches!(self, Self::Optical { min_sun_elevation_deg: Some(_), .. })
    }

    /// Returns a bound on the Earth central angle, rad, between a satellite and any point of the ellipsoid that it
    /// sees. The satellite is at most `radius`, m, from the Earth's centre.
    pub fn reach(&self, radius: f64) -> f64 {
        self.reach_over(radius, POLAR_RADIUS)
    }

    /// Returns a bound on the Earth central angle, rad, between a satellite and any point that it sees. The satellite
    /// is at most `radius`, m, from the Earth's centre, and the point is at least `ground`, m, from it.
    pub fn reach_over(&self, radius: f64, ground: f64) -> f64 {
        // The geocentric elevation at the edge of a cone about the nadir, or at the horizon if the cone passes it.
        let within_cone = |off_nadir: f64| {
            let elevation = (radius * off_nadir.sin() / ground).min(1.0).acos();
            if elevation > MAX_VERTICAL_OFFSET { elevation } else { -MAX_VERTICAL_OFFSET }
        };

        let min_elevation = match *self {
            Self::Sar { max_incidence_deg, .. } => FRAC_PI_2 - max_incidence_deg.to_radians() - MAX_VERTICAL_OFFSET,
            Self::Elevation { min_elevation_deg } => min_elevation_deg.to_radians() - MAX_VERTICAL_OFFSET,
            Self::Optical { max_off_nadir_deg, .. } => within_cone(max_off_nadir_deg.to_radians()),
            Self::Pyramid { ref corners } => {
                let off_nadir = |corner: &Corner| corner.ray().xy().norm().atan();
                within_cone(corners.iter().map(off_nadir).fold(0.0, f64::max))
            }
        };
        central_angle(ground / radius, min_elevation).min(PI)
    }

    /// Returns the swath of a radar with an azimuth squint limit, or `None` for any other sensor. `satellite` and
    /// `sites` are each a minimum and a maximum distance from the Earth's centre, m. It is also `None` if a site may be
    /// as high as the satellite.
    pub fn swath(&self, satellite: [f64; 2], sites: [f64; 2]) -> Option<Swath> {
        let Self::Sar { min_incidence_deg, max_incidence_deg, max_squint_deg, squint: Squint::Azimuth, .. } = *self
        else {
            return None;
        };

        // A given incidence falls nearest the nadir for the lowest satellite and the highest site.
        let [min_radius, max_radius] = satellite;
        let [lowest_site, highest_site] = sites;
        let nearest = highest_site / min_radius;
        let farthest = lowest_site / max_radius;

        let sine = |ratio: f64, incidence_deg: f64, offset: f64| {
            central_angle(ratio, FRAC_PI_2 - incidence_deg.to_radians() + offset).sin()
        };
        let (sin_squint, cos_squint) = max_squint_deg.to_radians().sin_cos();
        let nadir_gap = sine(nearest, min_incidence_deg, MAX_VERTICAL_OFFSET);
        let inner = sine(farthest, min_incidence_deg, -MAX_VERTICAL_OFFSET);
        let outer = sine(nearest, max_incidence_deg, MAX_VERTICAL_OFFSET);
        (nearest < 1.0).then_some(Swath { sin_squint, cos_squint, nadir_gap, within_limits: [inner, outer] })
    }
}
