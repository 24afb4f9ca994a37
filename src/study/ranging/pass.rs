//! A pass in closed form: a circle at constant speed over a sphere that does not turn.
//!
//! Limits: the Earth's turning changes a low orbit's rates by up to 7 %, and a geostationary
//! orbit's entirely.

use serde::{Deserialize, Serialize};

use crate::astro::{
    LIGHT_SPEED,
    earth::{RADIUS, central_angle},
};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Pass {
    radius: f64,
    /// About the Earth's centre, rad/s.
    pub angular_rate: f64,
    /// The cosine of the angle at the Earth's centre between station and satellite at culmination.
    cos_closest: f64,
    /// The time from culmination to the mask.
    pub half_duration: f64,
}

/// The range and its derivatives. The rate is negative while the satellite approaches.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    /// Seconds from culmination.
    pub t: f64,
    pub elevation: f64,
    pub range: f64,
    pub rate: f64,
    pub acceleration: f64,
    pub jerk: f64,
}

impl Pass {
    pub fn new(altitude: f64, speed: f64, mask: f64, culmination: f64) -> Self {
        let radius = RADIUS + altitude;
        let pass = Self {
            radius,
            angular_rate: speed / radius,
            cos_closest: central_angle(RADIUS / radius, culmination).cos(),
            half_duration: 0.0,
        };
        Self { half_duration: pass.time_at(mask), ..pass }
    }

    /// The time after culmination at which the satellite has sunk to an elevation.
    pub fn time_at(&self, elevation: f64) -> f64 {
        (central_angle(RADIUS / self.radius, elevation).cos() / self.cos_closest).min(1.0).acos() / self.angular_rate
    }

    /// The law of cosines, ρ² = R² + r² − 2·R·r·cos γ₀·cos ωt, in a form whose terms do not cancel.
    #[inline]
    pub fn range(&self, t: f64) -> f64 {
        let versine = 1.0 - self.cos_closest + 2.0 * self.cos_closest * (0.5 * self.angular_rate * t).sin().powi(2);
        ((self.radius - RADIUS).powi(2) + 2.0 * RADIUS * self.radius * versine).sqrt()
    }

    /// The derivatives follow from differentiating ρ² one, two and three times.
    pub fn at(&self, t: f64) -> Moment {
        let (w, range) = (self.angular_rate, self.range(t));
        let ((sin, cos), k) = ((w * t).sin_cos(), RADIUS * self.radius * self.cos_closest);
        let rate = k * w * sin / range;
        let acceleration = (k * w * w * cos - rate * rate) / range;
        let jerk = (-k * w.powi(3) * sin - 3.0 * rate * acceleration) / range;
        let aside = (sin * sin + cos * cos * (1.0 - self.cos_closest * self.cos_closest)).sqrt();
        let elevation = (self.radius * self.cos_closest * cos - RADIUS).atan2(self.radius * aside);
        Moment { t, elevation, range, rate, acceleration, jerk }
    }

    /// Moments from culmination down to the mask, closest together where the pass changes fastest.
    pub fn descent(&self) -> Vec<Moment> {
        crate::numeric::spaced(0.0, 1.0, 200).map(|u| self.at(self.half_duration * u * (0.2 + 0.8 * u))).collect()
    }
}

impl Moment {
    /// The two-way Doppler shift (eq. 9) and its first two derivatives. It is the frequency that
    /// would come back from a satellite at rest less the one that does, so it has the rate's sign.
    pub fn doppler(&self, carrier: f64) -> [f64; 3] {
        let closing = LIGHT_SPEED + self.rate;
        let slope = 2.0 * carrier * LIGHT_SPEED / (closing * closing);
        [
            2.0 * carrier * self.rate / closing,
            slope * self.acceleration,
            slope * (self.jerk - 2.0 * self.acceleration.powi(2) / closing),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_low_pass_starts_at_the_mask_and_peaks_at_the_culmination() {
        let pass = Pass::new(1200e3, 7.2e3, 0.2, 0.7);
        assert!(
            (pass.at(0.0).elevation - 0.7).abs() < 1e-12
                && (pass.at(-pass.half_duration).elevation - 0.2).abs() < 1e-12
        );
    }

    #[test]
    fn each_derivative_matches_a_finite_difference() {
        let pass = Pass::new(500e3, 7.6e3, 0.1, 1.0);
        let series = |t| {
            let (moment, [shift, rate, acceleration]) = (pass.at(t), pass.at(t).doppler(8e9));
            [
                [moment.range, moment.rate],
                [moment.rate, moment.acceleration],
                [moment.acceleration, moment.jerk],
                [shift, rate],
                [rate, acceleration],
            ]
        };
        for t in [-200.0, -31.0, 12.0, 150.0] {
            for (([before, _], [after, _]), [_, derivative]) in
                series(t - 0.01).into_iter().zip(series(t + 0.01)).zip(series(t))
            {
                assert!(((after - before) / 0.02 / derivative - 1.0).abs() < 1e-6, "at {t}");
            }
        }
        assert!(pass.at(-10.0).doppler(8e9)[0] < 0.0);
    }
}
