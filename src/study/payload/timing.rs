//! The choice of a radar's pulse repetition frequency (PRF).
//!
//! Limits: the ambiguities are bounded by the beam's half-power edges. Their ratios to the signal are not computed.

/// The clear PRFs are sought up to this multiple of the Doppler limit, and only the lowest [`MAX_RANGES`] ranges are kept.
const MAX_OVERSAMPLING: f64 = 3.0;
const MAX_RANGES: usize = 20;

/// The echoes of one beam. Delays are two-way, in seconds. A pulse lasts for the duty cycle's share of the time between pulses.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub nadir_delay: f64,
    /// The delay of the swath's near edge.
    pub near_delay: f64,
    /// The delay of the swath's far edge.
    pub far_delay: f64,
    pub duty_cycle: f64,
    /// The Doppler bandwidth of the beam, Hz. A lower PRF leaves azimuth ambiguities.
    pub min_prf: f64,
}

impl Timing {
    /// The highest PRF, Hz, at which the swath's whole echo fits between two pulses. A higher one leaves range ambiguities.
    pub fn max_prf(&self) -> f64 {
        (1.0 - 2.0 * self.duty_cycle).max(0.0) / (self.far_delay - self.near_delay)
    }

    /// Returns the lowest and the highest PRF, Hz, that avoid both ambiguities, if any does.
    pub fn window(&self) -> Option<[f64; 2]> {
        (self.min_prf <= self.max_prf()).then(|| [self.min_prf, self.max_prf()])
    }

    /// Returns the PRFs, Hz, at which the radar transmits the `n`th later pulse while the swath's echo arrives.
    pub fn transmit_eclipse(&self, n: f64) -> [f64; 2] {
        [(n - self.duty_cycle) / self.far_delay, (n + self.duty_cycle) / self.near_delay]
    }

    /// Returns the PRFs, Hz, at which the nadir's echo of the `n`th later pulse falls within the swath.
    pub fn nadir_eclipse(&self, n: f64) -> [f64; 2] {
        [n / (self.far_delay - self.nadir_delay), (n + self.duty_cycle) / (self.near_delay - self.nadir_delay).max(0.0)]
    }

    /// Returns the lowest ranges of PRF, Hz, within the window at which no part of the swath is eclipsed.
    pub fn clear_prfs(&self) -> Vec<[f64; 2]> {
        let Some([lowest, highest]) = self.window() else { return Vec::new() };
        let highest = highest.min(MAX_OVERSAMPLING * lowest);

        // Both ends of an eclipse rise with `n`, so the eclipse of each kind that begins last below a PRF is the only one
        // that can cover it, and the next one is the first to begin above it.
        let mut transmit = (lowest * self.far_delay + self.duty_cycle).floor();
        let mut nadir = (lowest * (self.far_delay - self.nadir_delay)).floor();
        let mut from = lowest;
        let mut ranges = Vec::new();
        while from < highest && ranges.len() < MAX_RANGES {
            from = from.max(self.transmit_eclipse(transmit)[1]).max(self.nadir_eclipse(nadir)[1]);
            let [next_transmit, _] = self.transmit_eclipse(transmit + 1.0);
            let [next_nadir, _] = self.nadir_eclipse(nadir + 1.0);

            let to = next_transmit.min(next_nadir).min(highest);
            if from < to {
                ranges.push([from, to]);
                from = to;
            }
            if next_transmit < next_nadir { transmit += 1.0 } else { nadir += 1.0 }
        }
        ranges
    }

    /// Returns the share of the time for which the radar records at a PRF, Hz.
    pub fn recording_share(&self, prf: f64) -> f64 {
        ((self.far_delay - self.near_delay) * prf + self.duty_cycle).min(1.0)
    }
}
