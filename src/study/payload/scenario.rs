//! The input of the payload study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    InputError,
    format::error::{Checked, key},
    model::{
        camera::{self, LineRate},
        instrument::{Optics, Radar, no_compression, usual_pixel_bits},
        shape::check_altitude,
    },
};

/// A camera or a radar on a circular orbit over a spherical Earth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    pub altitude_km: f64,
    /// The speed, as at the perigee of an ellipse. If it is left out, it is that of a circular orbit.
    pub speed_km_s: Option<f64>,

    /// The camera's roll angle from the nadir. If it is left out, the camera looks straight down.
    pub off_nadir_deg: Option<f64>,
    /// The edge of the camera's field of regard.
    pub max_off_nadir_deg: Option<f64>,
    /// The spectral radiance at the aperture. If it is left out, it follows from the Sun's elevation and the albedo.
    pub radiance_w_m2_sr_um: Option<f64>,
    /// The Sun's elevation at the imaged place.
    pub sun_elevation_deg: Option<f64>,
    /// The share of the sunlight that the ground and the air over it reflect.
    pub albedo: Option<f64>,
    /// The distance, in pixels, by which the image slips against the charge over all the TDI stages.
    pub smear_px: Option<f64>,
    pub camera: Option<Camera>,

    /// The radar's incidence angle at the centre of its beam.
    pub incidence_deg: Option<f64>,
    /// The least incidence angle to which the beam is steered.
    pub min_incidence_deg: Option<f64>,
    /// The greatest incidence angle to which the beam is steered.
    pub max_incidence_deg: Option<f64>,
    pub radar: Option<Radar>,

    #[serde(default)]
    pub view: View,
}

/// What the page shows. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct View {
    /// The width of the simulated scene. If it is left out, it suits the resolution.
    pub scene_m: Option<f64>,
}

/// A push-broom camera with time delay and integration (TDI). A mission holds its first four keys under `imaging.camera`,
/// and the rest under `payload`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Camera {
    /// The pixel pitch.
    pub pixel_um: f64,
    pub focal_length_m: f64,
    /// The number of pixels along the detector line.
    pub pixels: u32,
    /// The number of TDI stages: the detector rows whose exposures are summed.
    pub stages: u32,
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

impl Camera {
    pub fn new(geometry: camera::Camera, optics: Optics) -> Self {
        Self {
            pixel_um: geometry.pixel_um,
            focal_length_m: geometry.focal_length_m,
            pixels: geometry.pixels,
            stages: geometry.stages,
            aperture_m: optics.aperture_m,
            obscuration: optics.obscuration,
            wavelength_nm: optics.wavelength_nm,
            bandwidth_nm: optics.bandwidth_nm,
            transmission: optics.transmission,
            quantum_efficiency: optics.quantum_efficiency,
            read_noise_e: optics.read_noise_e,
            jitter_urad: optics.jitter_urad,
            full_well_e: optics.full_well_e,
            bits: optics.bits,
            compression: optics.compression,
        }
    }

    /// Returns the part of the camera that agile imaging also has.
    pub fn geometry(&self) -> camera::Camera {
        let Self { pixel_um, focal_length_m, pixels, stages, .. } = *self;
        camera::Camera { pixel_um, focal_length_m, pixels, stages, line_rate: LineRate::default(), min_mtf: None }
    }

    pub fn optics(&self) -> Optics {
        Optics {
            aperture_m: self.aperture_m,
            obscuration: self.obscuration,
            wavelength_nm: self.wavelength_nm,
            bandwidth_nm: self.bandwidth_nm,
            transmission: self.transmission,
            quantum_efficiency: self.quantum_efficiency,
            read_noise_e: self.read_noise_e,
            jitter_urad: self.jitter_urad,
            full_well_e: self.full_well_e,
            bits: self.bits,
            compression: self.compression,
        }
    }
}

/// The incidence angles, in degrees, for which a radar is analysed. At 0° it has no ground-range resolution.
pub const INCIDENCE_RANGE_DEG: [f64; 2] = [1.0, 85.0];

pub(super) fn no_instrument() -> InputError {
    key("camera").fault("is missing: the study needs a camera or a radar")
}

impl Scenario {
    /// Checks each value by itself. The models check which values they need.
    pub(super) fn check(&self) -> Checked {
        check_altitude(&key("altitude_km"), self.altitude_km)?;
        if let Some(speed_km_s) = self.speed_km_s {
            key("speed_km_s").between(speed_km_s, 0.1, 12.0)?;
        }
        if let Some(scene_m) = self.view.scene_m {
            key("view.scene_m").between(scene_m, 1.0, 1e6)?;
        }

        let [min_incidence_deg, max_incidence_deg] = INCIDENCE_RANGE_DEG;
        let of_camera = [
            ("off_nadir_deg", self.off_nadir_deg, [0.0, 89.0]),
            ("max_off_nadir_deg", self.max_off_nadir_deg, [0.1, 90.0]),
            ("radiance_w_m2_sr_um", self.radiance_w_m2_sr_um, [0.0, 10_000.0]),
            ("sun_elevation_deg", self.sun_elevation_deg, [0.0, 90.0]),
            ("albedo", self.albedo, [0.001, 1.0]),
            ("smear_px", self.smear_px, [0.0, 100.0]),
        ];
        let of_radar = [
            ("incidence_deg", self.incidence_deg, [min_incidence_deg, max_incidence_deg]),
            ("min_incidence_deg", self.min_incidence_deg, [0.0, 90.0]),
            ("max_incidence_deg", self.max_incidence_deg, [0.1, 90.0]),
        ];

        let (used, unused, instrument) = match (self.camera, self.radar) {
            (Some(camera), None) => {
                camera.geometry().check(&key("camera"))?;
                camera.optics().check(&key("camera"))?;
                (&of_camera[..], &of_radar[..], "camera")
            }
            (None, Some(radar)) => {
                radar.check(&key("radar"))?;
                (&of_radar[..], &of_camera[..], "radar")
            }
            (Some(_), Some(_)) => return Err(key("radar").fault("must be left out, since there is a camera")),
            (None, None) => return Err(no_instrument()),
        };

        for &(name, value, [low, high]) in used {
            value.map_or(Ok(()), |value| key(name).between(value, low, high))?;
        }
        for &(name, value, _) in unused {
            value
                .map_or(Ok(()), |value| key(name).require(false, value, format_args!("left out for a {instrument}")))?;
        }
        match self.min_incidence_deg.zip(self.max_incidence_deg) {
            Some((min, max)) => key("min_incidence_deg").below(min, "max_incidence_deg", max),
            None => Ok(()),
        }
    }
}
