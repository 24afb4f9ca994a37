//! The Moon's position, for forces that are averaged over years.
//!
//! The mean elements are from Meeus, "Astronomical Algorithms" (1998), chapter 47.
//!
//! Limits: the orbit is a precessing ellipse, good to about 2° and 2 % of the distance.

use super::{
    Vec3,
    time::{DAY, Instant},
};

const MEAN_DISTANCE: f64 = 384_400e3;
const ECCENTRICITY: f64 = 0.0549;
const INCLINATION_DEG: f64 = 5.145;
const OBLIQUITY_DEG: f64 = 23.439;

/// Returns the Moon's geocentric position, m, on the equator and equinox of date.
pub fn position_of_date(at: Instant) -> Vec3 {
    let days = at.tt() / DAY;
    let mean_longitude = (218.316_448 + 13.176_396_475 * days).to_radians();
    let (sin_anomaly, cos_anomaly) = (134.963_396 + 13.064_992_950 * days).to_radians().sin_cos();
    let node = (125.044_548 - 0.052_953_765 * days).to_radians();

    let longitude = mean_longitude + 2.0 * ECCENTRICITY * sin_anomaly;
    let (sin_longitude, cos_longitude) = longitude.sin_cos();
    let north = INCLINATION_DEG.to_radians() * (longitude - node).sin();

    let (sin_obliquity, cos_obliquity) = OBLIQUITY_DEG.to_radians().sin_cos();
    let direction = Vec3::new(
        cos_longitude,
        cos_obliquity * sin_longitude - sin_obliquity * north,
        sin_obliquity * sin_longitude + cos_obliquity * north,
    );
    direction.normalize() * MEAN_DISTANCE * (1.0 - ECCENTRICITY * cos_anomaly)
}
