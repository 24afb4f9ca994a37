//! The Sun's direction, for lighting.
//!
//! Limits: the Astronomical Almanac's low-precision series, good to 0.01° from 1950 to 2050.

use super::{
    Vec3,
    time::{DAY, Instant},
};

/// The unit vector to the Sun, on the equator and equinox of date.
pub fn direction_of_date(at: Instant) -> Vec3 {
    let days = at.tt() / DAY;
    let anomaly = (357.528 + 0.985_600_3 * days).to_radians();
    let centre = 1.915 * anomaly.sin() + 0.020 * (2.0 * anomaly).sin();
    let (sin, cos) = (mean_longitude(at) + centre.to_radians()).sin_cos();
    let (sin_tilt, cos_tilt) = (23.439 - 4e-7 * days).to_radians().sin_cos();
    Vec3::new(cos, cos_tilt * sin, sin_tilt * sin)
}

/// The mean Sun's right ascension of date.
pub fn mean_longitude(at: Instant) -> f64 {
    (280.460 + 0.985_647_4 * at.tt() / DAY).to_radians()
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    /// Meeus, Astronomical Algorithms, example 25.a.
    #[test]
    fn the_direction_matches_meeus() {
        let sun = direction_of_date(Instant::from_utc(date(1992, 10, 12).at(23, 59, 1, 0)));
        assert!((sun.y.atan2(sun.x).to_degrees() + 360.0 - 198.380_83).abs() < 0.01);
        assert!((sun.z.asin().to_degrees() + 7.785_07).abs() < 0.01);
    }
}
