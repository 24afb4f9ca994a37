//! The attenuation by oxygen and water vapour, after Recommendation ITU-R P.676-12 (2019).
//!
//! The specific attenuation at sea level is the sum over the spectral lines of its Annex 1, and a slant path takes the
//! equivalent heights of its Annex 2. The air is at 1,013.25 hPa and 15 °C, with 7.5 g/m³ of water vapour. A station's height
//! is left out, which overstates the loss on a mountain.

/// The frequencies, GHz, at which the method holds begin here. A lower frequency takes the loss of this one, which is greater.
pub const MIN_FREQUENCY_GHZ: f64 = 1.0;
/// Annex 2 holds from this elevation up.
pub const MIN_ELEVATION_DEG: f64 = 5.0;
/// Between these frequencies, GHz, oxygen's lines lie so close together that Annex 2 is only a rough guide.
pub const OXYGEN_BAND_GHZ: [f64; 2] = [50.0, 70.0];
/// The radius, km, of an Earth over which a ray that is bent by the usual refraction would be straight.
pub const EFFECTIVE_EARTH_RADIUS_KM: f64 = 8500.0;

const DRY_PRESSURE_HPA: f64 = 1013.25;
const CELSIUS: f64 = 15.0;
const KELVIN: f64 = 273.15 + CELSIUS;
const VAPOUR_G_M3: f64 = 7.5;
const VAPOUR_PRESSURE_HPA: f64 = VAPOUR_G_M3 * KELVIN / 216.7;
const TOTAL_PRESSURE_HPA: f64 = DRY_PRESSURE_HPA + VAPOUR_PRESSURE_HPA;
/// The Recommendation's θ and rₚ: the inverse temperature, and the relative pressure.
const THETA: f64 = 300.0 / KELVIN;
const RELATIVE_PRESSURE: f64 = TOTAL_PRESSURE_HPA / 1013.25;

/// The air above a station, at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct Gases {
    /// Oxygen, and then water vapour.
    layers: [Layer; 2],
}

/// A gas whose density falls exponentially with height.
#[derive(Clone, Copy, Debug)]
struct Layer {
    zenith_db: f64,
    height_km: f64,
}

impl Gases {
    pub fn at(frequency_ghz: f64) -> Self {
        let f = frequency_ghz.max(MIN_FREQUENCY_GHZ);
        let layer = |db_km: f64, height_km: f64| Layer { zenith_db: db_km * height_km, height_km };
        Self { layers: [layer(oxygen_db_km(f), oxygen_height_km(f)), layer(vapour_db_km(f), vapour_height_km(f))] }
    }

    /// Returns the loss, dB, at an elevation in rad.
    ///
    /// Below 5° the cosecant of Annex 2 grows without bound. From there on the loss grows as the path through an exponential
    /// layer over a sphere does.
    pub fn loss_db(&self, elevation: f64) -> f64 {
        let lowest = MIN_ELEVATION_DEG.to_radians();
        if elevation >= lowest {
            return (self.layers[0].zenith_db + self.layers[1].zenith_db) / elevation.sin();
        }
        let loss = |layer: &Layer| {
            layer.zenith_db / lowest.sin() * layer.curved_path(elevation.max(0.0)) / layer.curved_path(lowest)
        };
        self.layers.iter().map(loss).sum()
    }
}

impl Layer {
    /// Returns a number that is proportional to the path through the layer, by the approximation of Annex 2 for low elevations.
    fn curved_path(&self, elevation: f64) -> f64 {
        let x = elevation.tan() * (EFFECTIVE_EARTH_RADIUS_KM / self.height_km).sqrt();
        1.0 / ((0.661 * x + 0.339 * (x * x + 5.51).sqrt()) * elevation.cos())
    }
}

/// Returns each line of a table: its frequency in GHz, and its six coefficients.
fn spectral_lines(table: &'static str) -> impl Iterator<Item = [f64; 7]> {
    table.lines().map(|line| {
        let mut cells = line.split('\t').map(|cell| cell.parse().unwrap_or(f64::NAN));
        [(); 7].map(|()| cells.next().unwrap_or(f64::NAN))
    })
}

/// Returns the shape factor at `f` of a line at `centre`, given its width and its correction for interference, all in GHz.
fn line_shape(f: f64, centre: f64, width: f64, interference: f64) -> f64 {
    let wing = |offset: f64| (width - interference * offset) / (offset * offset + width * width);
    f / centre * (wing(centre - f) + wing(centre + f))
}

/// Returns the specific attenuation of dry air at `f` GHz: oxygen's lines, and the continuum.
fn oxygen_db_km(f: f64) -> f64 {
    let of_line = |[centre, a1, a2, a3, a4, a5, a6]: [f64; 7]| {
        let strength = 1e-7 * a1 * DRY_PRESSURE_HPA * THETA.powi(3) * (a2 * (1.0 - THETA)).exp();
        let pressure_width = 1e-4 * a3 * (DRY_PRESSURE_HPA * THETA.powf(0.8 - a4) + 1.1 * VAPOUR_PRESSURE_HPA * THETA);
        let zeeman_width = 1.5e-3;
        let interference = 1e-4 * (a5 + a6 * THETA) * TOTAL_PRESSURE_HPA * THETA.powf(0.8);
        strength * line_shape(f, centre, pressure_width.hypot(zeeman_width), interference)
    };
    let lines: f64 = spectral_lines(include_str!("../../../data/oxygen-lines.tsv")).map(of_line).sum();

    let debye_width = 5.6e-4 * TOTAL_PRESSURE_HPA * THETA.powf(0.8);
    let debye = 6.14e-5 / (debye_width * (1.0 + (f / debye_width).powi(2)));
    let nitrogen = 1.4e-12 * DRY_PRESSURE_HPA * THETA.powf(1.5) / (1.0 + 1.9e-5 * f.powf(1.5));
    0.182 * f * (lines + f * DRY_PRESSURE_HPA * THETA.powi(2) * (debye + nitrogen))
}

/// Returns the specific attenuation of water vapour at `f` GHz.
fn vapour_db_km(f: f64) -> f64 {
    let of_line = |[centre, b1, b2, b3, b4, b5, b6]: [f64; 7]| {
        let strength = 0.1 * b1 * VAPOUR_PRESSURE_HPA * THETA.powf(3.5) * (b2 * (1.0 - THETA)).exp();
        let pressure_width =
            1e-4 * b3 * (DRY_PRESSURE_HPA * THETA.powf(b4) + b5 * VAPOUR_PRESSURE_HPA * THETA.powf(b6));
        let doppler_term = 2.1316e-12 * centre * centre / THETA;
        let width = 0.535 * pressure_width + (0.217 * pressure_width.powi(2) + doppler_term).sqrt();
        strength * line_shape(f, centre, width, 0.0)
    };
    0.182 * f * spectral_lines(include_str!("../../../data/water-vapour-lines.tsv")).map(of_line).sum::<f64>()
}

/// Returns oxygen's equivalent height at `f` GHz. Its lines above 300 GHz add under 0.1 % up to 100 GHz, and are left out.
fn oxygen_height_km(f: f64) -> f64 {
    let rp = RELATIVE_PRESSURE;
    let band_width = 2.87 + 12.4 * (-7.9 * rp).exp();
    let of_band = 5.104 / (1.0 + 0.066 * rp.powf(-2.3)) * (-((f - 59.7) / band_width).powi(2)).exp();
    let of_line = 0.1597 * (2.12 * rp).exp() / ((f - 118.750_334).powi(2) + 0.025 * (2.2 * rp).exp());
    let ratio = (15.02 * f * f - 1353.0 * f + 5.333e4) / (f.powi(3) - 151.3 * f * f + 9629.0 * f - 6803.0);
    let of_continuum = 0.0114 * f / (1.0 + 0.14 * rp.powf(-2.6)) * ratio;

    let scale_km = 6.1 * (0.7832 + 0.007_09 * CELSIUS) / (1.0 + 0.17 * rp.powf(-1.1));
    let height_km = scale_km * (1.0 + of_band + of_line + of_continuum);
    if f < OXYGEN_BAND_GHZ[1] { height_km.min(10.7 * rp.powf(0.3)) } else { height_km }
}

/// Returns water vapour's equivalent height at `f` GHz. Its lines above 300 GHz are left out, as oxygen's are.
fn vapour_height_km(f: f64) -> f64 {
    let sigma = 1.013 / (1.0 + (-8.6 * (RELATIVE_PRESSURE - 0.57)).exp());
    let of_line = |centre: f64, a: f64, b: f64| a * sigma / ((f - centre).powi(2) + b * sigma);
    let of_lines = of_line(22.235_08, 1.52, 2.56) + of_line(183.310_087, 7.62, 10.2);

    let base_km = 1.9298 - 0.041_66 * CELSIUS + 0.0517 * VAPOUR_G_M3;
    base_km + (1.1674 - 0.006_22 * CELSIUS + 0.0063 * VAPOUR_G_M3) * of_lines
}

#[cfg(test)]
mod tests {
    use super::*;

    /// ITU-R's validation examples for P.676-12: the frequency, and the specific attenuations of dry air and of water vapour.
    #[test]
    fn the_specific_attenuations_match_itus_validation_examples() {
        for [f, oxygen, vapour] in [
            [2.0, 0.006_716_038, 0.000_204_381],
            [12.0, 0.008_698_264, 0.009_535_388],
            [22.0, 0.013_130_223, 0.174_207_033],
            [40.0, 0.052_116_839, 0.078_969_03],
            [60.0, 14.623_474_8, 0.154_841_841],
            [90.0, 0.038_869_711, 0.341_973_394],
        ] {
            assert!((oxygen_db_km(f) / oxygen - 1.0).abs() < 1e-5, "{f}");
            assert!((vapour_db_km(f) / vapour - 1.0).abs() < 1e-5, "{f}");
        }
    }

    /// The losses are those of a ray that is traced through the 922 layers of Annex 1, by the Python package itur 0.4.0.
    #[test]
    fn a_slant_path_is_within_a_tenth_of_a_traced_ray_down_to_the_horizon() {
        for [f, elevation_deg, traced_db] in [
            [2.25, 5.0, 0.3860],
            [8.2, 0.0, 2.6617],
            [8.2, 2.0, 1.0300],
            [8.2, 90.0, 0.046_04],
            [22.2, 30.0, 1.0395],
            [26.0, 0.0, 21.622],
            [26.0, 5.0, 3.0881],
            [40.0, 20.0, 1.1622],
            [94.0, 90.0, 0.8274],
        ] {
            let ours_db = Gases::at(f).loss_db(f64::to_radians(elevation_deg));
            assert!((ours_db / traced_db - 1.0).abs() < 0.1, "{f} GHz at {elevation_deg}°: {ours_db}");
        }
    }
}
