//! A camera's optical transfer function (OTF), whose magnitude is the modulation transfer function (MTF).
//!
//! Frequencies are in cycles a pixel. Limits: the optics are free of aberrations, and are taken at the band's middle
//! wavelength. The pixel is fully filled, and its charge does not diffuse.

use std::f64::consts::PI;

use serde::Serialize;

use crate::{
    model::camera::{NYQUIST, smear_mtf},
    numeric::sinc,
};

/// What blurs a camera's image.
#[derive(Clone, Copy, Debug)]
pub struct Blur {
    /// Fiete's Q, which is λ·(f-number)/pitch. The optics pass no frequency above 1/Q.
    pub q: f64,
    /// The diameter of the central obscuration, as a share of the aperture.
    pub obscuration: f64,
    /// The jitter in pixels, 1σ on each axis.
    pub jitter: f64,
    /// The TDI smear in pixels, which is taken to lie along the track.
    pub smear: f64,
}

/// The MTF of each cause of blur at one frequency along the track.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Mtf {
    pub optics: f64,
    pub detector: f64,
    pub jitter: f64,
    pub smear: f64,
    /// The product of the other four.
    pub system: f64,
}

/// Returns the area that two discs share, given their radii and the distance between their centres.
fn overlap(larger: f64, smaller: f64, distance: f64) -> f64 {
    if distance >= larger + smaller {
        return 0.0;
    }
    if distance <= larger - smaller {
        return PI * smaller * smaller;
    }

    // The shared area is a circular segment of each disc.
    let segment = |own: f64, other: f64| {
        let cos_half_angle = (distance * distance + own * own - other * other) / (2.0 * distance * own);
        let half_angle = cos_half_angle.clamp(-1.0, 1.0).acos();
        own * own * (half_angle - 0.5 * (2.0 * half_angle).sin())
    };
    segment(larger, smaller) + segment(smaller, larger)
}

impl Blur {
    /// The OTF of diffraction, which is the overlap of the annular pupil with a shifted copy of itself.
    pub fn optics(&self, frequency: f64) -> f64 {
        let inner = self.obscuration;
        let shift = 2.0 * self.q * frequency.abs();
        let shared = overlap(1.0, 1.0, shift) - 2.0 * overlap(1.0, inner, shift) + overlap(inner, inner, shift);
        shared / (PI * (1.0 - inner * inner))
    }

    /// The OTF of a Gaussian motion of the line of sight.
    pub fn jitter(&self, frequency: f64) -> f64 {
        (-2.0 * (PI * self.jitter * frequency).powi(2)).exp()
    }

    /// Returns the MTFs at a frequency.
    pub fn mtf(&self, frequency: f64) -> Mtf {
        let optics = self.optics(frequency);
        let detector = sinc(frequency).abs();
        let jitter = self.jitter(frequency);
        let smear = smear_mtf(frequency, self.smear);
        Mtf { optics, detector, jitter, smear, system: optics * detector * jitter * smear }
    }

    pub fn at_nyquist(&self) -> Mtf {
        self.mtf(NYQUIST)
    }
}
