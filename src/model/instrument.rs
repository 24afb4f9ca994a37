//! A mission's instrument: the optics of its camera, or its synthetic aperture radar (SAR).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::LIGHT_SPEED,
    format::error::{Checked, Key},
};

/// What decides the quality of a mission's images.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Instrument {
    /// The telescope and the detector of the mission's camera, whose focal length and pixels are under `imaging`.
    Camera(Optics),
    Radar(Radar),
}

/// What a camera has beyond its geometry: its telescope, its spectral band, its detector's noise and its data.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Optics {
    /// The diameter of the entrance pupil.
    pub aperture_m: f64,
    /// The diameter of the central obscuration, as a share of the aperture.
    pub obscuration: f64,
    /// The middle of the spectral band.
    pub wavelength_nm: f64,
    /// The width of the spectral band.
    pub bandwidth_nm: f64,
    /// The share of the light that the mirrors and the filter pass.
    pub transmission: f64,
    /// The electrons that the detector collects for each photon.
    pub quantum_efficiency: f64,
    /// The noise of reading a pixel, in electrons, 1σ.
    pub read_noise_e: f64,
    /// The jitter of the line of sight during an exposure, 1σ on each axis.
    pub jitter_urad: f64,
    /// The most electrons that a pixel holds. If it is left out, the detector never saturates.
    pub full_well_e: Option<f64>,
    /// The bits of one pixel.
    #[serde(default = "usual_pixel_bits")]
    pub bits: u32,
    /// The size of the raw data over that of the stored data.
    #[serde(default = "no_compression")]
    pub compression: f64,
}

/// A side-looking radar in stripmap mode, with a rectangular antenna.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Radar {
    /// The carrier frequency.
    pub frequency_mhz: f64,
    /// The bandwidth of the chirp.
    pub bandwidth_mhz: f64,
    /// The transmitted power during a pulse.
    pub peak_power_w: f64,
    /// The share of the time for which the radar transmits.
    pub duty_cycle: f64,
    /// The antenna's size along the track.
    pub antenna_length_m: f64,
    /// The antenna's size across the track.
    pub antenna_height_m: f64,
    /// The antenna's effective area, as a share of its true area.
    pub antenna_efficiency: f64,
    pub noise_figure_db: f64,
    /// All other losses, both ways together.
    pub losses_db: f64,
    /// The bits of each of a sample's two parts, I and Q.
    #[serde(default = "usual_radar_bits")]
    pub bits: u32,
    /// The size of the raw data over that of the stored data.
    #[serde(default = "no_compression")]
    pub compression: f64,
}

pub fn usual_pixel_bits() -> u32 {
    12
}

fn usual_radar_bits() -> u32 {
    8
}

pub fn no_compression() -> f64 {
    1.0
}

fn check_data(key: &Key, bits: u32, compression: f64) -> Checked {
    key.at("bits").between(bits, 1.0, 32.0)?;
    key.at("compression").between(compression, 1.0, 1000.0)
}

impl Instrument {
    pub fn check(&self, key: &Key) -> Checked {
        match self {
            Self::Camera(optics) => optics.check(key),
            Self::Radar(radar) => radar.check(key),
        }
    }

    pub fn optics_mut(&mut self) -> Option<&mut Optics> {
        if let Self::Camera(optics) = self { Some(optics) } else { None }
    }

    pub fn radar_mut(&mut self) -> Option<&mut Radar> {
        if let Self::Radar(radar) = self { Some(radar) } else { None }
    }
}

impl Optics {
    pub fn check(&self, key: &Key) -> Checked {
        key.at("aperture_m").between(self.aperture_m, 0.001, 20.0)?;
        key.at("obscuration").between(self.obscuration, 0.0, 0.9)?;
        key.at("wavelength_nm").between(self.wavelength_nm, 200.0, 15_000.0)?;
        key.at("bandwidth_nm").between(self.bandwidth_nm, 0.1, 10_000.0)?;
        key.at("bandwidth_nm").below(self.bandwidth_nm, "wavelength_nm", self.wavelength_nm)?;
        key.at("transmission").between(self.transmission, 0.01, 1.0)?;
        key.at("quantum_efficiency").between(self.quantum_efficiency, 0.01, 1.0)?;
        key.at("read_noise_e").between(self.read_noise_e, 0.0, 10_000.0)?;
        key.at("jitter_urad").between(self.jitter_urad, 0.0, 1000.0)?;
        if let Some(full_well_e) = self.full_well_e {
            key.at("full_well_e").between(full_well_e, 100.0, 1e8)?;
        }
        check_data(key, self.bits, self.compression)
    }

    /// Returns the shortest and the longest wavelength of the band, nm.
    pub fn band_nm(&self) -> [f64; 2] {
        [-0.5, 0.5].map(|side| self.wavelength_nm + side * self.bandwidth_nm)
    }
}

impl Radar {
    pub fn check(&self, key: &Key) -> Checked {
        key.at("frequency_mhz").between(self.frequency_mhz, 100.0, 100_000.0)?;
        key.at("bandwidth_mhz").between(self.bandwidth_mhz, 0.1, 10_000.0)?;
        key.at("bandwidth_mhz").below(self.bandwidth_mhz, "frequency_mhz", self.frequency_mhz)?;
        key.at("peak_power_w").between(self.peak_power_w, 0.1, 1e6)?;
        key.at("duty_cycle").between(self.duty_cycle, 0.001, 1.0)?;
        key.at("antenna_length_m").between(self.antenna_length_m, 0.2, 100.0)?;
        key.at("antenna_height_m").between(self.antenna_height_m, 0.05, 50.0)?;
        key.at("antenna_efficiency").between(self.antenna_efficiency, 0.05, 1.0)?;
        key.at("noise_figure_db").between(self.noise_figure_db, 0.0, 30.0)?;
        key.at("losses_db").between(self.losses_db, 0.0, 40.0)?;
        check_data(key, self.bits, self.compression)
    }

    /// The carrier's wavelength, m.
    pub fn wavelength(&self) -> f64 {
        LIGHT_SPEED / (1e6 * self.frequency_mhz)
    }
}
