//! The Earth's conical shadow, with its penumbra: Montenbruck and Gill, "Satellite Orbits" (2000).
//!
//! Limits: the Earth is a sphere of the equatorial radius, without an atmosphere.

use std::f64::consts::PI;

use super::{Vec3, earth, environment::Environment};
use crate::numeric::lesser;

/// The Sun's nominal radius, m (IAU 2015).
const SUN_RADIUS: f64 = 695_700e3;

/// The discs of the Earth and the Sun, as the satellite sees them.
pub struct Discs {
    /// The sine of the Earth's apparent radius.
    sin_earth: f64,
    /// The sine of the Sun's apparent radius.
    sin_sun: f64,
    /// The cosine of the angle between their centres.
    cos_separation: f64,
}

/// Smooth functions of position whose zeros are the edges of the Earth's shadow.
#[derive(Clone, Copy)]
pub struct ShadowEdges {
    /// A function that is negative in the penumbra and the umbra.
    pub outer: f64,
    /// A function that is negative in the umbra alone.
    pub inner: f64,
}

impl Discs {
    /// Returns the discs at a distance `radius` from the Earth's centre and `sun_distance` from the Sun's, both in m.
    #[inline(always)]
    pub fn new(radius: f64, sun_distance: f64, cos_separation: f64) -> Self {
        Self { sin_earth: lesser(earth::RADIUS / radius, 1.0), sin_sun: SUN_RADIUS / sun_distance, cos_separation }
    }

    fn seen_from(environment: &Environment, position: &Vec3) -> Self {
        let to_sun = environment.sun - position;
        let r = position.norm();
        Self::new(r, to_sun.norm(), -position.dot(&to_sun) / (r * to_sun.norm()))
    }

    #[inline(always)]
    pub fn edges(&self) -> ShadowEdges {
        let Self { sin_earth, sin_sun, cos_separation } = *self;

        // The discs touch where their separation is the sum, or the difference, of their radii.
        let cosines = ((1.0 - sin_earth * sin_earth) * (1.0 - sin_sun * sin_sun)).sqrt();
        let cos_sum = cosines - sin_earth * sin_sun;
        let cos_difference = cosines + sin_earth * sin_sun;
        ShadowEdges { outer: cos_sum - cos_separation, inner: cos_difference - cos_separation }
    }

    /// Returns the fraction of the Sun's disc that is in view: 1 in sunlight, and 0 in the umbra.
    pub fn sunlit_share(&self) -> f64 {
        let ShadowEdges { outer, inner } = self.edges();
        if outer >= 0.0 {
            return 1.0;
        }
        if inner <= 0.0 && self.sin_earth >= self.sin_sun {
            return 0.0;
        }

        // The apparent radii of the Sun and the Earth, and their separation.
        let a = self.sin_sun.asin();
        let b = self.sin_earth.asin();
        let c = self.cos_separation.min(1.0).acos();
        if inner <= 0.0 {
            // The Earth's disc lies within the Sun's, so the eclipse is annular.
            return 1.0 - (b / a).powi(2);
        }

        // The lens in which the discs overlap. Its chord, of half-length y, lies x from the Sun's centre.
        let x = ((c - b) * (c + b) + a * a) / (2.0 * c);
        let y = (a * a - x * x).max(0.0).sqrt();
        let occulted_area = a * a * y.atan2(x) + b * b * y.atan2(c - x) - c * y;
        1.0 - occulted_area / (PI * a * a)
    }
}

/// Evaluates the shadow's edge functions at a position in GCRF, m.
pub fn shadow_edges(environment: &Environment, position: &Vec3) -> ShadowEdges {
    Discs::seen_from(environment, position).edges()
}

/// The fraction of the Sun's disc that is in view from a position in GCRF, m: 1 in sunlight, and 0 in the umbra.
pub fn shadow_function(environment: &Environment, position: &Vec3) -> f64 {
    Discs::seen_from(environment, position).sunlit_share()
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
