//! A pass in closed form: a circular orbit at constant speed over a spherical Earth that does not rotate.
//!
//! Limits: the Earth's rotation changes a low orbit's rates by up to 7 %, and those of GEO entirely.

use serde::{Deserialize, Serialize};

use super::range_state::RangeState;
use crate::{
    astro::earth::{RADIUS, central_angle},
    numeric::linspace,
};

/// The number of samples from closest approach to the elevation mask.
const SAMPLES: usize = 200;

/// A pass over one station, which is symmetric about closest approach. Times are in seconds from closest approach.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct IdealPass {
    /// The orbit's radius, m.
    orbit_radius: f64,
    /// The satellite's angular rate about the Earth's centre, rad/s.
    pub angular_rate: f64,
    /// cos γ₀, where γ₀ is the Earth central angle between station and satellite at closest approach.
    cos_closest: f64,
    /// The time from closest approach to the elevation mask, s.
    pub half_duration: f64,
    /// The range at which the link has its given strength, m. It starts as the range at the mask.
    pub link_range: f64,
}

impl IdealPass {
    /// Builds a pass from an altitude, m, a speed, m/s, and the elevations of the mask and of closest approach, rad.
    pub fn new(altitude: f64, speed: f64, mask: f64, max_elevation: f64) -> Self {
        let orbit_radius = RADIUS + altitude;
        let pass = Self {
            orbit_radius,
            angular_rate: speed / orbit_radius,
            cos_closest: central_angle(RADIUS / orbit_radius, max_elevation).cos(),
            half_duration: 0.0,
            link_range: 0.0,
        };
        let half_duration = pass.time_at(mask);
        Self { half_duration, link_range: pass.range(half_duration), ..pass }
    }

    /// The time after closest approach at which the satellite has set to an elevation, rad: cos γ = cos γ₀·cos ωt.
    pub fn time_at(&self, elevation: f64) -> f64 {
        let cos_central = central_angle(RADIUS / self.orbit_radius, elevation).cos();
        (cos_central / self.cos_closest).min(1.0).acos() / self.angular_rate
    }

    /// The slant range, m, by the law of cosines, ρ² = R² + r² − 2·R·r·cos γ₀·cos ωt, in a form whose terms do not
    /// cancel.
    #[inline]
    pub fn range(&self, t: f64) -> f64 {
        let versine = 1.0 - self.cos_closest + 2.0 * self.cos_closest * (0.5 * self.angular_rate * t).sin().powi(2);
        ((self.orbit_radius - RADIUS).powi(2) + 2.0 * RADIUS * self.orbit_radius * versine).sqrt()
    }

    /// The state at time `t`, whose derivatives follow from differentiating ρ² one, two and three times.
    pub fn at(&self, t: f64) -> RangeState {
        let omega = self.angular_rate;
        let (sin, cos) = (omega * t).sin_cos();

        // ρ² = R² + r² − 2k·cos ωt.
        let k = RADIUS * self.orbit_radius * self.cos_closest;
        let range = self.range(t);
        let rate = k * omega * sin / range;
        let acceleration = (k * omega * omega * cos - rate * rate) / range;
        let jerk = (-k * omega.powi(3) * sin - 3.0 * rate * acceleration) / range;

        let sin_central = (sin * sin + cos * cos * (1.0 - self.cos_closest * self.cos_closest)).sqrt();
        let above_horizon = self.orbit_radius * self.cos_closest * cos - RADIUS;
        let elevation = above_horizon.atan2(self.orbit_radius * sin_central);

        RangeState { t, elevation, range, link_range: self.link_range, rate, acceleration, jerk }
    }

    /// Returns states from closest approach down to the mask, spaced most closely where the pass changes fastest.
    pub fn descent(&self) -> Vec<RangeState> {
        linspace(0.0, 1.0, SAMPLES).map(|u| self.at(self.half_duration * u * (0.2 + 0.8 * u))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_low_pass_starts_at_the_mask_and_peaks_at_the_maximum_elevation() {
        let pass = IdealPass::new(1200e3, 7.2e3, 0.2, 0.7);
        assert!((pass.at(0.0).elevation - 0.7).abs() < 1e-12);
        assert!((pass.at(-pass.half_duration).elevation - 0.2).abs() < 1e-12);
    }

    #[test]
    fn each_derivative_matches_a_finite_difference() {
        const CARRIER: f64 = 8e9;
        let pass = IdealPass::new(500e3, 7.6e3, 0.1, 1.0);

        for t in [-200.0, -31.0, 12.0, 150.0] {
            let assert_derivative = |value: fn(RangeState) -> f64, derivative: f64| {
                let difference = (value(pass.at(t + 0.01)) - value(pass.at(t - 0.01))) / 0.02;
                assert!((difference / derivative - 1.0).abs() < 1e-6, "at {t}");
            };

            let now = pass.at(t);
            assert_derivative(|state| state.range, now.rate);
            assert_derivative(|state| state.rate, now.acceleration);
            assert_derivative(|state| state.acceleration, now.jerk);
            assert_derivative(|state| state.doppler(CARRIER).shift, now.doppler(CARRIER).rate);
            assert_derivative(|state| state.doppler(CARRIER).rate, now.doppler(CARRIER).acceleration);
        }

        assert!(pass.at(-10.0).doppler(CARRIER).shift < 0.0);
    }
}
