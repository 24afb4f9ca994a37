//! The Earth's conical shadow, with its penumbra: Montenbruck and Gill, "Satellite Orbits" (2000).
//!
//! Limits: the Earth is a sphere of the equatorial radius, without an atmosphere.

use std::f64::consts::PI;

use super::{Vec3, earth, environment::Environment};

/// The Sun's nominal radius, m (IAU 2015).
const SUN_RADIUS: f64 = 695_700e3;

/// The discs of the Earth and the Sun, as the satellite sees them.
struct Discs {
    /// The sine of the Earth's apparent radius.
    sin_earth: f64,
    /// The sine of the Sun's apparent radius.
    sin_sun: f64,
    /// The cosine of the angle between their centres.
    cos_separation: f64,
}

impl Discs {
    fn seen_from(environment: &Environment, position: &Vec3) -> Self {
        let to_sun = environment.sun - position;
        let r = position.norm();
        Self {
            sin_earth: (earth::RADIUS / r).min(1.0),
            sin_sun: SUN_RADIUS / to_sun.norm(),
            cos_separation: -position.dot(&to_sun) / (r * to_sun.norm()),
        }
    }
}

/// Smooth functions of position whose zeros are the edges of the Earth's shadow.
#[derive(Clone, Copy)]
pub struct ShadowEdges {
    /// A function that is negative in the penumbra and the umbra.
    pub outer: f64,
    /// A function that is negative in the umbra alone.
    pub inner: f64,
}

/// Evaluates the shadow's edge functions at a position in GCRF, m.
pub fn shadow_edges(environment: &Environment, position: &Vec3) -> ShadowEdges {
    let Discs { sin_earth, sin_sun, cos_separation } = Discs::seen_from(environment, position);

    // The discs touch where their separation is the sum, or the difference, of their radii.
    let cosines = ((1.0 - sin_earth * sin_earth) * (1.0 - sin_sun * sin_sun)).sqrt();
    let cos_sum = cosines - sin_earth * sin_sun;
    let cos_difference = cosines + sin_earth * sin_sun;
    ShadowEdges { outer: cos_sum - cos_separation, inner: cos_difference - cos_separation }
}

/// The fraction of the Sun's disc that is in view from a position in GCRF, m: 1 in sunlight, and 0 in the umbra.
pub fn shadow_function(environment: &Environment, position: &Vec3) -> f64 {
    let ShadowEdges { outer, inner } = shadow_edges(environment, position);
    if outer >= 0.0 {
        return 1.0;
    }

    // The apparent radii of the Sun and the Earth, and their separation.
    let discs = Discs::seen_from(environment, position);
    let a = discs.sin_sun.asin();
    let b = discs.sin_earth.asin();
    let c = discs.cos_separation.min(1.0).acos();
    if inner <= 0.0 {
        // One disc lies within the other: the eclipse is total or annular.
        return (1.0 - (b / a).powi(2)).max(0.0);
    }

    // The lens in which the discs overlap. Its chord, of half-length y, lies x from the Sun's centre.
    let x = ((c - b) * (c + b) + a * a) / (2.0 * c);
    let y = (a * a - x * x).max(0.0).sqrt();
    let occulted_area = a * a * y.atan2(x) + b * b * y.atan2(c - x) - c * y;
    1.0 - occulted_area / (PI * a * a)
}

#[cfg(test)]
mod tests {
    use crate::astro::time::calendar;

    use super::*;
    use crate::astro::time::Instant;

    #[test]
    fn the_penumbra_matches_a_count_of_the_suns_visible_points() {
        let environment = Environment::at(Instant::from_utc(calendar([2020, 3, 20], [0, 0, 0])));
        let antisolar = -environment.sun.normalize();
        let aside = environment.sun.cross(&Vec3::z()).normalize();

        let solar_disc: Vec<Vec3> = (0..160_000)
            .map(|i| [i % 400, i / 400].map(|step| (f64::from(step) - 199.5) / 200.0))
            .filter(|[x, y]| x.hypot(*y) < 1.0)
            .map(|[x, y]| environment.sun + (aside * x + antisolar.cross(&aside) * y) * SUN_RADIUS)
            .collect();

        for offset in [6.1e6, 6.25e6, 6.38e6, 6.5e6, 6.7e6] {
            let position = antisolar * 42e6 + aside * offset;
            let clears_earth = |point: &&Vec3| position.cross(&(*point - position).normalize()).norm() > earth::RADIUS;
            let visible = solar_disc.iter().filter(clears_earth).count() as f64 / solar_disc.len() as f64;
            assert!((shadow_function(&environment, &position) - visible).abs() < 1e-3, "{offset}");
        }
    }
}
