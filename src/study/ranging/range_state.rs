//! The slant range at one time, with its derivatives and its Doppler shift.

use crate::astro::LIGHT_SPEED;

/// The slant range and its derivatives at one time.
#[derive(Clone, Copy, Debug)]
pub struct RangeState {
    /// The time, s: from closest approach in the ideal pass, and from the epoch in a real one.
    pub t: f64,
    /// The satellite's elevation, rad.
    pub elevation: f64,
    /// The slant range, m.
    pub range: f64,
    /// The range at which the link has the strength that the scenario gives, m. Each station has its own.
    pub link_range: f64,
    /// The range rate, m/s. It is negative while the satellite approaches.
    pub rate: f64,
    /// The range's second derivative, m/s².
    pub acceleration: f64,
    /// The range's third derivative, m/s³.
    pub jerk: f64,
}

/// The two-way Doppler shift and its derivatives. The shift is the frequency that would come back from a
/// satellite at rest less the one that does, so it has the range rate's sign.
#[derive(Clone, Copy, Debug)]
pub struct Doppler {
    /// The Doppler shift, Hz.
    pub shift: f64,
    /// The shift's first derivative, Hz/s.
    pub rate: f64,
    /// The shift's second derivative, Hz/s².
    pub acceleration: f64,
}

impl RangeState {
    /// The range as a multiple of the link's range. The tone's S/N₀ falls as its square.
    pub fn relative_range(&self) -> f64 {
        self.range / self.link_range
    }

    /// The one-way Doppler shift of a downlink `carrier` that the satellite generates itself, f·ρ̇/(c + ρ̇), in Hz.
    pub fn downlink_doppler(&self, carrier: f64) -> f64 {
        carrier * self.rate / (LIGHT_SPEED + self.rate)
    }

    /// Returns the two-way Doppler shift, 2·f·ρ̇/(c + ρ̇) (eq. 9), and its derivatives, for a downlink `carrier` in Hz.
    pub fn doppler(&self, carrier: f64) -> Doppler {
        let denominator = LIGHT_SPEED + self.rate;
        let shift_per_rate = 2.0 * carrier * LIGHT_SPEED / (denominator * denominator);

        Doppler {
            shift: 2.0 * carrier * self.rate / denominator,
            rate: shift_per_rate * self.acceleration,
            acceleration: shift_per_rate * (self.jerk - 2.0 * self.acceleration.powi(2) / denominator),
        }
    }
}
