//! A push-broom camera's resolution, signal and data rate.
//!
//! Limits: the camera rolls but does not pitch, and scans at the orbit's own speed. The noise is shot noise and read noise.

use std::f64::consts::PI;

use serde::Serialize;

use super::{
    geometry::{CircularOrbit, LineOfSight},
    mtf::{Blur, Mtf},
    radiance::{self, SPECTRUM_NM},
    scenario::{Camera, Scenario},
};
use crate::{
    astro::LIGHT_SPEED,
    format::{
        error::{Checked, key},
        number::fixed,
    },
    model::camera::MAX_INCIDENCE_DEG,
};

/// Planck's constant, J·s (SI, exact).
const PLANCK: f64 = 6.626_070_15e-34;
/// The angle of the Airy pattern's first dark ring, in units of the wavelength over the aperture.
const RAYLEIGH: f64 = 1.22;

/// A camera on its orbit, over ground of a known radiance.
#[derive(Clone, Copy, Debug)]
pub struct CameraModel {
    pub camera: Camera,
    pub orbit: CircularOrbit,
    pub sight: LineOfSight,
    /// The line of sight at the edge of the field of regard, if the scenario has one.
    pub edge: Option<LineOfSight>,
    /// The spectral radiance at the aperture, W/(m²·sr·µm).
    pub radiance: f64,
    pub blur: Blur,
}

/// A camera's figures at its off-nadir angle.
#[derive(Debug, Serialize)]
pub struct CameraReport {
    pub slant_range_km: f64,
    pub incidence_deg: f64,
    /// The ground sample distance across the track, which is never less than that along it.
    pub gsd_m: f64,
    pub along_track_gsd_m: f64,
    /// The width of one image. It is null if an end of the detector sees past the horizon.
    pub swath_km: Option<f64>,
    /// The separation on the ground, across the track, that the aperture resolves by Rayleigh's criterion.
    pub diffraction_limit_m: f64,
    pub f_number: f64,
    /// The wavelength times the f-number, over the pixel pitch.
    pub q: f64,
    /// The MTFs at Nyquist.
    pub mtf: Mtf,
    pub radiance_w_m2_sr_um: f64,
    pub line_rate_hz: f64,
    pub exposure_s: f64,
    /// The electrons that the light frees in a pixel, over all the stages, whether or not the pixel can hold them.
    pub signal_e: f64,
    pub noise_e: f64,
    /// The signal-to-noise ratio. That of a saturated pixel is the ratio at its full well.
    pub snr: f64,
    /// The most stages with which a pixel stays under its full well. It is null with no full well, or with no light.
    pub saturation_stages: Option<f64>,
    pub data_rate_bps: f64,
    pub worst: WorstOfCamera,
}

/// A camera's worst figures within its field of regard.
#[derive(Debug, Serialize)]
pub struct WorstOfCamera {
    /// The GSD at the edge of the field of regard. It is null if the scenario gives no edge.
    pub gsd_m: Option<f64>,
    /// The SNR at the nadir, where the exposure is shortest.
    pub snr: f64,
    /// The swath at the nadir, where it is narrowest.
    pub swath_km: Option<f64>,
    /// The data rate at the nadir, where the line rate is highest.
    pub data_rate_bps: f64,
}

/// Returns the radiance that a scenario gives, or else that of its Sun and its albedo.
fn radiance_of(scenario: &Scenario, camera: &Camera) -> Checked<f64> {
    let sunlight = [("sun_elevation_deg", scenario.sun_elevation_deg), ("albedo", scenario.albedo)];
    if let Some(radiance) = scenario.radiance_w_m2_sr_um {
        for (name, value) in sunlight {
            value.map_or(Ok(()), |value| key(name).require(false, value, "left out, since the radiance is given"))?;
        }
        return Ok(radiance);
    }

    let [sun_elevation_deg, albedo] = sunlight.map(|(name, value)| {
        value.ok_or_else(|| key(name).fault("is missing: give sun_elevation_deg and albedo, or radiance_w_m2_sr_um"))
    });
    let band_nm = camera.optics().band_nm();
    let [shortest, longest] = SPECTRUM_NM;
    key("camera.wavelength_nm").require(
        band_nm[0] >= shortest && band_nm[1] <= longest,
        camera.wavelength_nm,
        format_args!("such that the band lies from {shortest} to {longest} nm, where the solar spectrum is tabulated"),
    )?;
    Ok(radiance::of_sunlit_ground(band_nm, sun_elevation_deg?, albedo?))
}

impl CameraModel {
    pub(super) fn new(scenario: &Scenario, camera: Camera) -> Checked<Self> {
        let orbit = CircularOrbit::of(scenario);
        let farthest = orbit.at_incidence(MAX_INCIDENCE_DEG.to_radians());

        let off_nadir_deg = scenario.off_nadir_deg.unwrap_or(0.0);
        let max_deg = (10.0 * farthest.off_nadir.to_degrees()).floor() / 10.0;
        let allowed = format_args!("at most {}°, which is just short of the horizon", fixed(max_deg, 1));
        key("off_nadir_deg").require(off_nadir_deg <= max_deg, off_nadir_deg, allowed)?;

        let f_number = camera.focal_length_m / camera.aperture_m;
        let blur = Blur {
            q: 1e-3 * camera.wavelength_nm * f_number / camera.pixel_um,
            obscuration: camera.obscuration,
            jitter: 1e-6 * camera.jitter_urad / camera.geometry().ifov(),
            smear: scenario.smear_px.unwrap_or(0.0),
        };
        Ok(Self {
            camera,
            orbit,
            sight: orbit.at_off_nadir(off_nadir_deg.to_radians()),
            edge: scenario.max_off_nadir_deg.map(|deg| orbit.at_off_nadir(deg.to_radians().min(farthest.off_nadir))),
            radiance: radiance_of(scenario, &camera)?,
            blur,
        })
    }

    /// Returns the same camera as it looks along another line of sight.
    pub fn looking(&self, sight: LineOfSight) -> Self {
        Self { sight, ..*self }
    }

    /// Returns the same camera as it looks from another altitude, km, at the same incidence angle.
    pub fn at_altitude(&self, altitude_km: f64) -> Self {
        let orbit = self.orbit.at_altitude(altitude_km);
        Self { orbit, sight: orbit.at_incidence(self.sight.incidence), ..*self }
    }

    /// Returns the size on the ground, m, of a small angle, rad: across the track, and along it.
    fn on_the_ground(&self, angle: f64) -> [f64; 2] {
        let along = self.sight.slant_range * angle;
        [along / self.sight.incidence.cos(), along]
    }

    /// The ground sample distance, m: across the track, and along it.
    pub fn gsd(&self) -> [f64; 2] {
        self.on_the_ground(self.camera.geometry().ifov())
    }

    /// The separation across the track, m, that the aperture resolves by Rayleigh's criterion.
    pub fn diffraction_limit(&self) -> f64 {
        self.on_the_ground(RAYLEIGH * 1e-9 * self.camera.wavelength_nm / self.camera.aperture_m)[0]
    }

    /// Half of the camera's field of view, rad.
    pub fn half_field(&self) -> f64 {
        self.camera.geometry().half_field().atan()
    }

    fn swath_km(&self) -> Option<f64> {
        let [near, far] = [-1.0, 1.0].map(|side| self.sight.off_nadir + side * self.half_field());
        let width = self.orbit.at_off_nadir(far).ground_range() - self.orbit.at_off_nadir(near).ground_range();
        (far < self.orbit.horizon()).then_some(1e-3 * width)
    }

    /// The time, s, in which the image moves on by one pixel.
    fn line_time(&self) -> f64 {
        self.gsd()[1] / self.orbit.ground_speed(self.sight)
    }

    /// Returns the electrons that the light frees in a pixel over some stages, by the camera equation.
    pub fn signal(&self, stages: f64) -> f64 {
        let Camera { obscuration, transmission, quantum_efficiency, .. } = self.camera;
        let f_number = self.camera.focal_length_m / self.camera.aperture_m;
        let in_band = self.radiance * 1e-3 * self.camera.bandwidth_nm;
        let irradiance = PI * in_band * transmission * (1.0 - obscuration.powi(2)) / (1.0 + 4.0 * f_number.powi(2));

        let energy = irradiance * (1e-6 * self.camera.pixel_um).powi(2) * stages * self.line_time();
        let photon_energy = PLANCK * LIGHT_SPEED / (1e-9 * self.camera.wavelength_nm);
        quantum_efficiency * energy / photon_energy
    }

    /// Returns as much of a signal, in electrons, as a pixel holds.
    pub fn held(&self, signal: f64) -> f64 {
        self.camera.full_well_e.map_or(signal, |full_well| signal.min(full_well))
    }

    /// Returns the shot noise and the read noise together, 1σ, of a pixel that holds this many electrons.
    pub fn noise(&self, electrons: f64) -> f64 {
        (electrons + self.camera.read_noise_e.powi(2)).sqrt()
    }

    /// Returns the signal-to-noise ratio with some stages.
    pub fn snr(&self, stages: f64) -> f64 {
        let electrons = self.held(self.signal(stages));
        if electrons > 0.0 { electrons / self.noise(electrons) } else { 0.0 }
    }

    fn data_rate_bps(&self) -> f64 {
        f64::from(self.camera.pixels) * f64::from(self.camera.bits) / (self.line_time() * self.camera.compression)
    }

    pub(super) fn report(&self) -> CameraReport {
        let stages = f64::from(self.camera.stages);
        let [gsd_m, along_track_gsd_m] = self.gsd();
        let saturation_stages = self.camera.full_well_e.map(|full_well| (full_well / self.signal(1.0)).floor());
        let at_nadir = self.looking(self.orbit.at_off_nadir(0.0));

        CameraReport {
            slant_range_km: 1e-3 * self.sight.slant_range,
            incidence_deg: self.sight.incidence.to_degrees(),
            gsd_m,
            along_track_gsd_m,
            swath_km: self.swath_km(),
            diffraction_limit_m: self.diffraction_limit(),
            f_number: self.camera.focal_length_m / self.camera.aperture_m,
            q: self.blur.q,
            mtf: self.blur.at_nyquist(),
            radiance_w_m2_sr_um: self.radiance,
            line_rate_hz: self.line_time().recip(),
            exposure_s: stages * self.line_time(),
            signal_e: self.signal(stages),
            noise_e: self.noise(self.held(self.signal(stages))),
            snr: self.snr(stages),
            saturation_stages: saturation_stages.filter(|stages| stages.is_finite()),
            data_rate_bps: self.data_rate_bps(),
            worst: WorstOfCamera {
                gsd_m: self.edge.map(|edge| self.looking(edge).gsd()[0]),
                snr: at_nadir.snr(stages),
                swath_km: at_nadir.swath_km(),
                data_rate_bps: at_nadir.data_rate_bps(),
            },
        }
    }
}
