//! The modulation transfer function (MTF) of the smear that TDI leaves when the image and the charge do not
//! move together (the paper's eqs. 3 and 5).
//!
//! Limits: only that smear is counted. The payload study adds the blur of the optics, the pixels and jitter.

use crate::{
    model::camera::{NYQUIST, smear_mtf},
    numeric::{bisect, sinc},
};

/// Bisections for the allowed smear, which leave about a double's precision.
const BISECTIONS: u32 = 50;

/// The optical transfer function, sin x / x, of `stages` exposures that each slip by `error` of a pixel, at a
/// `frequency` in cycles a pixel. Where it is negative, the contrast is reversed.
pub fn otf(frequency: f64, stages: f64, error: f64) -> f64 {
    sinc(frequency * stages * error)
}

/// Returns the MTF at Nyquist of `stages` exposures that each slip by `error` of a pixel.
pub fn mtf(stages: f64, error: f64) -> f64 {
    smear_mtf(NYQUIST, stages * error)
}

/// The maximum smear over all the stages, in pixels, that leaves this MTF at Nyquist.
pub fn allowed_smear(min_mtf: f64) -> f64 {
    bisect(0.0, 1.0 / NYQUIST, BISECTIONS, |smear| mtf(1.0, smear) >= min_mtf)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn the_mtf_is_the_contrast_of_a_direct_sum_of_shifted_samples() {
        for (frequency, error) in [(0.5, 0.01), (0.25, 0.03), (0.5, 0.05), (0.1, -0.002)] {
            let exposure = |stage: u32| (2.0 * PI * frequency * error * (f64::from(stage) - 31.5)).cos();
            let contrast = (0..64).map(exposure).sum::<f64>() / 64.0;
            assert!((otf(frequency, 64.0, error) - contrast).abs() < 3e-4);
        }

        assert!((mtf(64.0, 0.01) - 0.840).abs() < 5e-4);
        assert!((allowed_smear(mtf(64.0, 0.01)) - 0.64).abs() < 1e-9);
    }
}
