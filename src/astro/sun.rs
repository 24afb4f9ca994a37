//! The Sun's direction and distance, for lighting.
//!
//! Limits: the Astronomical Almanac's low-precision series, good to 0.01° from 1950 to 2050.

use super::{
    Vec3,
    time::{DAY, Instant},
};

/// The unit vector from the Earth to the Sun, on the equator and equinox of date.
pub fn direction_of_date(at: Instant) -> Vec3 {
    let days = at.tt() / DAY;
    let mean_anomaly = mean_anomaly(at);
    let equation_of_centre_deg = 1.915 * mean_anomaly.sin() + 0.020 * (2.0 * mean_anomaly).sin();
    let ecliptic_longitude = mean_longitude(at) + equation_of_centre_deg.to_radians();
    let obliquity = (23.439 - 4e-7 * days).to_radians();

    let (sin_longitude, cos_longitude) = ecliptic_longitude.sin_cos();
    let (sin_obliquity, cos_obliquity) = obliquity.sin_cos();
    Vec3::new(cos_longitude, cos_obliquity * sin_longitude, sin_obliquity * sin_longitude)
}

/// The Sun's distance from the Earth, au.
pub fn distance_au(at: Instant) -> f64 {
    let mean_anomaly = mean_anomaly(at);
    1.000_14 - 0.016_71 * mean_anomaly.cos() - 0.000_14 * (2.0 * mean_anomaly).cos()
}

fn mean_anomaly(at: Instant) -> f64 {
    (357.528 + 0.985_600_3 * (at.tt() / DAY)).to_radians()
}

/// The Sun's mean longitude, which is the mean Sun's right ascension of date, rad. It is not reduced to one turn.
pub fn mean_longitude(at: Instant) -> f64 {
    (280.460 + 0.985_647_4 * at.tt() / DAY).to_radians()
}

#[cfg(test)]
mod tests {
    use crate::astro::time::calendar;

    use super::*;

    /// Meeus, Astronomical Algorithms, example 25.a.
    #[test]
    fn the_direction_and_the_distance_match_meeus() {
        let at = Instant::from_utc(calendar([1992, 10, 12], [23, 59, 1]));
        assert!((distance_au(at) - 0.997_66).abs() < 1e-4);

        let sun = direction_of_date(at);
        let right_ascension_deg = sun.y.atan2(sun.x).to_degrees() + 360.0;
        let declination_deg = sun.z.asin().to_degrees();
        assert!((right_ascension_deg - 198.380_83).abs() < 0.01);
        assert!((declination_deg + 7.785_07).abs() < 0.01);
    }
}
