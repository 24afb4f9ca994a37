//! The radiance of sunlit ground as seen from orbit.
//!
//! Limits: the ground and the air over it are one Lambertian surface, 1 au from the Sun. Haze and absorption count only as far
//! as the albedo includes them.

use std::f64::consts::PI;

/// The wavelengths, nm, that [`SOLAR_SPECTRUM`] covers.
pub const SPECTRUM_NM: [f64; 2] = [300.0, 2500.0];
const BIN_NM: f64 = 50.0;

/// The Sun's spectral irradiance above the atmosphere, W/(m²·µm). Each value is the mean over 50 nm of the extraterrestrial
/// spectrum of ASTM G173-03.
const SOLAR_SPECTRUM: [f64; 44] = [
    808.0, 1085.0, 1738.0, 1992.0, 1871.0, 1822.0, 1674.0, 1501.0, 1342.0, 1208.0, 1073.0, 953.0, 870.0, 780.0, 698.0,
    622.0, 569.0, 521.0, 477.0, 435.0, 392.0, 359.0, 330.0, 305.0, 282.0, 259.0, 237.0, 216.0, 195.0, 178.0, 160.0,
    144.0, 133.0, 122.0, 111.0, 100.0, 93.0, 85.0, 79.0, 72.0, 67.0, 62.0, 57.0, 53.0,
];

/// Returns the Sun's mean spectral irradiance, W/(m²·µm), over a band of wavelengths, nm, within [`SPECTRUM_NM`].
pub fn solar_irradiance([shortest, longest]: [f64; 2]) -> f64 {
    let in_bin = |(index, irradiance): (usize, &f64)| {
        let from = SPECTRUM_NM[0] + BIN_NM * index as f64;
        irradiance * (longest.min(from + BIN_NM) - shortest.max(from)).max(0.0)
    };
    SOLAR_SPECTRUM.iter().enumerate().map(in_bin).sum::<f64>() / (longest - shortest)
}

/// Returns the spectral radiance, W/(m²·sr·µm), in a band of wavelengths, nm: `albedo · irradiance · sin(elevation) / π`.
pub fn of_sunlit_ground(band_nm: [f64; 2], sun_elevation_deg: f64, albedo: f64) -> f64 {
    albedo * solar_irradiance(band_nm) * sun_elevation_deg.to_radians().sin() / PI
}
