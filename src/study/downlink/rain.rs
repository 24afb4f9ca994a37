//! The attenuation by rain on a slant path, after section 2.2.1.1 of Recommendation ITU-R P.618-13 (2017), with the specific
//! attenuation of P.838-3 (2005).

use super::gas::{EFFECTIVE_EARTH_RADIUS_KM, MIN_FREQUENCY_GHZ};
use crate::{
    format::number::decimals,
    model::{climate::Rain, station::Station},
};

/// P.618 holds up to this frequency.
pub const MAX_FREQUENCY_GHZ: f64 = 55.0;
/// P.618 holds for these availabilities. A lower one takes the loss of the lowest, which is greater.
pub const AVAILABILITY_RANGE: [f64; 2] = [0.95, 0.999_99];

/// One of P.838's fits against log₁₀ of the frequency in GHz: some Gaussian terms, and a straight line.
struct Fit {
    /// The height, the centre and the width of each term.
    terms: &'static [[f64; 3]],
    slope: f64,
    intercept: f64,
}

#[rustfmt::skip]
const LOG_K_HORIZONTAL: Fit = Fit {
    terms: &[[-5.3398, -0.10008, 1.13098], [-0.35351, 1.2697, 0.454], [-0.23789, 0.86036, 0.15354], [-0.94158, 0.64552, 0.16817]],
    slope: -0.18961,
    intercept: 0.71147,
};
#[rustfmt::skip]
const LOG_K_VERTICAL: Fit = Fit {
    terms: &[[-3.80595, 0.56934, 0.81061], [-3.44965, -0.22911, 0.51059], [-0.39902, 0.73042, 0.11899], [0.50167, 1.07319, 0.27195]],
    slope: -0.16398,
    intercept: 0.63297,
};
#[rustfmt::skip]
const ALPHA_HORIZONTAL: Fit = Fit {
    terms: &[
        [-0.14318, 1.82442, -0.55187], [0.29591, 0.77564, 0.19822], [0.32177, 0.63773, 0.13164], [-5.3761, -0.9623, 1.47828],
        [16.1721, -3.2998, 3.4399],
    ],
    slope: 0.67849,
    intercept: -1.95537,
};
#[rustfmt::skip]
const ALPHA_VERTICAL: Fit = Fit {
    terms: &[
        [-0.07771, 2.3384, -0.76284], [0.56727, 0.95545, 0.54039], [-0.20238, 1.1452, 0.26809], [-48.2991, 0.791669, 0.116226],
        [48.5833, 0.791459, 0.116479],
    ],
    slope: -0.053739,
    intercept: 0.83433,
};

impl Fit {
    fn at(&self, frequency_ghz: f64) -> f64 {
        let x = frequency_ghz.log10();
        let term = |[height, centre, width]: &[f64; 3]| height * (-((x - centre) / width).powi(2)).exp();
        self.terms.iter().map(term).sum::<f64>() + self.slope * x + self.intercept
    }
}

/// Returns the specific attenuation k·Rᵅ, dB/km. `linearity` is cos²(elevation)·cos(2·tilt), which is 0 for circular polarisation.
fn specific_attenuation(frequency_ghz: f64, rate_mm_h: f64, linearity: f64) -> f64 {
    let [k_h, k_v] = [LOG_K_HORIZONTAL, LOG_K_VERTICAL].map(|fit| 10_f64.powf(fit.at(frequency_ghz)));
    let [alpha_h, alpha_v] = [ALPHA_HORIZONTAL, ALPHA_VERTICAL].map(|fit| fit.at(frequency_ghz));
    let mixed = |horizontal: f64, vertical: f64| 0.5 * (horizontal + vertical + (horizontal - vertical) * linearity);

    let k = mixed(k_h, k_v);
    k * rate_mm_h.powf(mixed(k_h * alpha_h, k_v * alpha_v) / k)
}

/// The rain above one station, for a circularly polarised wave of one frequency.
#[derive(Clone, Copy, Debug)]
pub struct RainLayer {
    frequency_ghz: f64,
    /// The specific attenuation that is exceeded for 0.01 % of a year.
    db_km: f64,
    /// The height of the rain above the station.
    depth_km: f64,
    /// How far the station lies inside the latitudes of ±36°, in degrees. It is P.618's χ.
    tropicality_deg: f64,
    /// The percentage of a year for which the loss is exceeded.
    percentage: f64,
}

impl RainLayer {
    /// Returns the rain above a station, or `None` if it has none or stands above it.
    pub fn over(station: &Station, frequency_ghz: f64, availability: f64) -> Option<Self> {
        let Rain { rate_mm_h, height_km } = station.rain()?;
        let frequency_ghz = frequency_ghz.max(MIN_FREQUENCY_GHZ);
        let layer = Self {
            frequency_ghz,
            db_km: specific_attenuation(frequency_ghz, rate_mm_h, 0.0),
            depth_km: height_km - 1e-3 * station.height_m.unwrap_or(0.0),
            tropicality_deg: (36.0 - station.lat_deg.abs()).max(0.0),
            percentage: 100.0 * (1.0 - availability.max(AVAILABILITY_RANGE[0])),
        };
        (layer.db_km > 0.0 && layer.depth_km > 0.0).then_some(layer)
    }

    /// Returns the loss, dB, that is exceeded for the layer's percentage of a year, at an elevation in rad.
    pub fn loss_db(&self, elevation: f64) -> f64 {
        let Self { frequency_ghz: f, db_km, depth_km, tropicality_deg, percentage } = *self;
        // The method jumps at 5° and at 25°. A pass that rises at such a mask must not fall on either side by a rounding error.
        let elevation_deg = decimals(elevation.max(0.0).to_degrees(), 5);
        let (sin, cos) = elevation.max(0.0).sin_cos();

        // Steps 2 and 3: the path below the rain height, and its projection on the ground.
        let slant_km = if elevation_deg >= 5.0 {
            depth_km / sin
        } else {
            2.0 * depth_km / ((sin * sin + 2.0 * depth_km / EFFECTIVE_EARTH_RADIUS_KM).sqrt() + sin)
        };
        let ground_km = slant_km * cos;

        // Steps 6 to 9: a rain cell is of limited width and height, so it fills only a part of that path.
        let horizontal = 1.0 / (1.0 + 0.78 * (ground_km * db_km / f).sqrt() - 0.38 * (1.0 - (-2.0 * ground_km).exp()));
        let leaves_by_the_side = depth_km * cos > ground_km * horizontal * sin;
        let in_rain_km = if leaves_by_the_side { slant_km * horizontal } else { depth_km / sin };
        let steepness = 1.0 - (-elevation_deg / (1.0 + tropicality_deg)).exp();
        let vertical = 1.0 / (1.0 + sin.sqrt() * (31.0 * steepness * (in_rain_km * db_km).sqrt() / (f * f) - 0.45));
        let reference_db = db_km * in_rain_km * vertical;

        // Step 10: the loss at 0.01 % is scaled to the wanted percentage.
        let beta = match elevation_deg {
            _ if percentage >= 1.0 || tropicality_deg == 0.0 => 0.0,
            25.0.. => 0.005 * tropicality_deg,
            _ => 0.005 * tropicality_deg + 1.8 - 4.25 * sin,
        };
        let exponent = 0.655 + 0.033 * percentage.ln() - 0.045 * reference_db.ln() - beta * (1.0 - percentage) * sin;
        reference_db * (percentage / 0.01).powf(-exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// ITU-R's validation examples for P.618-13, which are for linear polarisation. Each has the latitude, the frequency, the
    /// elevation, the tilt, the percentage, the rain rate, the slant path and the loss.
    #[test]
    fn the_loss_matches_itus_validation_examples() {
        #[rustfmt::skip]
        let examples = [
            [51.5, 14.25, 31.07699124, 0.0, 1.0, 26.48052, 4.690817392, 0.495317069],
            [41.9, 29.0, 40.232036, 0.0, 0.001, 33.936232, 4.646913874, 54.25561152],
            [33.94, 14.25, 46.35969261, 0.0, 0.1, 27.13586832, 3.542006965, 1.913387572],
            [22.9, 14.25, 22.27833468, 0.0, 0.1, 50.639304, 10.96995451, 8.271647438],
            [22.9, 29.0, 22.27833468, 0.0, 0.001, 50.639304, 10.96995451, 83.5996391],
            [25.78, 29.0, 52.67898486, 0.0, 0.01, 78.2994993, 5.735098894, 58.47438336],
            [3.133, 14.25, 85.80459566, 90.0, 0.1, 99.15117186, 4.91990658, 11.00145492],
            [3.133, 29.0, 85.80459566, 90.0, 1.0, 99.15117186, 4.91990658, 10.2131477],
            [9.05, 29.0, 20.14335809, 90.0, 0.1, 42.91007183, 6.516372436, 19.23910378],
        ];
        for [lat_deg, frequency_ghz, elevation_deg, tilt_deg, percentage, rate_mm_h, slant_km, loss_db] in examples {
            let elevation = f64::to_radians(elevation_deg);
            let mut station = Station { lat_deg, ..Station::default() };
            station.set_rain(Some(Rain { rate_mm_h, height_km: slant_km * elevation.sin() }));

            let linearity = elevation.cos().powi(2) * f64::to_radians(2.0 * tilt_deg).cos();
            let layer = RainLayer {
                db_km: specific_attenuation(frequency_ghz, rate_mm_h, linearity),
                ..RainLayer::over(&station, frequency_ghz, 1.0 - 0.01 * percentage).unwrap()
            };
            assert!((layer.loss_db(elevation) / loss_db - 1.0).abs() < 1e-6, "{lat_deg}°, {frequency_ghz} GHz");
        }
    }
}
