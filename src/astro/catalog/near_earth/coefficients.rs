//! SGP4's initialisation for a near-Earth orbit, in the symbols of Spacetrack Report No. 3. Lengths are in
//! Earth radii and times in minutes.

use sgp4::{Orbit, WGS72};

/// Below this perigee height, km, SGP4 drops the drag terms of higher order.
const TRUNCATION_PERIGEE_KM: f64 = 220.0;
/// Up to this eccentricity SGP4 drops the drag terms that divide by it.
const NEAR_CIRCULAR: f64 = 1e-4;
/// The density is proportional to ((q₀ − s) / (r − s))⁴. These are the heights of q₀ and s, km.
const Q0_HEIGHT_KM: f64 = 120.0;
const S_HEIGHT_KM: f64 = 78.0;
/// For a low perigee s is lowered, to stay [`S_HEIGHT_KM`] below it, but not under this height, km.
const MIN_S_HEIGHT_KM: f64 = 20.0;

/// The Brouwer mean elements at the epoch, and the functions of them that the coefficients share.
#[derive(Clone, Copy)]
pub struct Epoch {
    /// The mean motion, rad/min.
    pub n: f64,
    pub a: f64,
    pub e: f64,
    pub one_minus_e2: f64,
    pub arg_perigee: f64,
    pub sin_i: f64,
    pub cos_i: f64,
    cos2_i: f64,
    three_cos2_minus_1: f64,
}

impl Epoch {
    pub fn new(orbit: &Orbit) -> Self {
        let n = orbit.mean_motion;
        let e = orbit.eccentricity;
        let (sin_i, cos_i) = orbit.inclination.sin_cos();
        let cos2_i = cos_i * cos_i;

        Self {
            n,
            a: (WGS72.ke / n).powf(2.0 / 3.0),
            e,
            one_minus_e2: 1.0 - e * e,
            arg_perigee: orbit.argument_of_perigee,
            sin_i,
            cos_i,
            cos2_i,
            three_cos2_minus_1: 3.0 * cos2_i - 1.0,
        }
    }
}

/// The secular rates under J₂, J₂² and J₄, rad/min.
pub struct GravityRates {
    pub mean_anomaly: f64,
    pub arg_perigee: f64,
    pub raan: f64,
    /// 3·J₂·n / 2p², the factor of the first-order terms.
    pub j2_scale: f64,
}

impl GravityRates {
    pub fn new(epoch: &Epoch) -> Self {
        let Epoch { n, a, one_minus_e2, cos_i, cos2_i, three_cos2_minus_1, .. } = *epoch;

        let inverse_p2 = (a * one_minus_e2).powi(-2);
        let j2_scale = 1.5 * WGS72.j2 * inverse_p2 * n;
        let j2_squared_scale = j2_scale * WGS72.j2 * inverse_p2 / 32.0;
        let j4_scale = -15.0 / 32.0 * WGS72.j4 * inverse_p2.powi(2) * n;

        let anomaly_terms =
            0.5 * j2_scale * three_cos2_minus_1 + j2_squared_scale * (13.0 + cos2_i * (137.0 * cos2_i - 78.0));
        let arg_perigee = 0.5 * j2_scale * (5.0 * cos2_i - 1.0)
            + j2_squared_scale * (7.0 + cos2_i * (395.0 * cos2_i - 114.0))
            + j4_scale * (3.0 + cos2_i * (49.0 * cos2_i - 36.0));
        let raan_terms =
            8.0 * j2_squared_scale * (4.0 - 19.0 * cos2_i) + 2.0 * j4_scale * (3.0 - 7.0 * cos2_i) - j2_scale;

        Self { mean_anomaly: n + one_minus_e2.sqrt() * anomaly_terms, arg_perigee, raan: cos_i * raan_terms, j2_scale }
    }
}

/// The coefficients of drag. Here C₃, C₄ and C₅ include the factor B*, as C₁ does in the report.
#[derive(Default)]
pub struct DragCoefficients {
    pub eta: f64,
    pub c1: f64,
    pub c4: f64,

    // The coefficients from here on are 0 for a perigee below `TRUNCATION_PERIGEE_KM`.
    pub c1_squared: f64,
    pub c3: f64,
    pub c5: f64,
    /// The factor of (1 + η cos M)³ in δM.
    pub delta_m: f64,
    pub d2: f64,
    pub d3: f64,
    pub d4: f64,
}

impl DragCoefficients {
    pub fn new(epoch: &Epoch, b_star: f64) -> Self {
        let Epoch { n, a, e, one_minus_e2, arg_perigee, sin_i, cos2_i, three_cos2_minus_1, .. } = *epoch;

        let perigee_km = (a * (1.0 - e) - 1.0) * WGS72.ae;
        let s_km = (perigee_km - S_HEIGHT_KM).clamp(MIN_S_HEIGHT_KM, S_HEIGHT_KM);
        let s = 1.0 + s_km / WGS72.ae;
        let xi = 1.0 / (a - s);
        let eta = a * e * xi;
        let eta2 = eta * eta;
        let e_eta = e * eta;
        let psi2 = (1.0 - eta2).abs();

        // B*·(q₀ − s)⁴·ξ⁴, and the factors that C₁, C₄ and C₅ share.
        let density = b_star * ((Q0_HEIGHT_KM - s_km) / WGS72.ae * xi).powi(4);
        let drag_factor = density * a / psi2.powf(3.5);
        let j2_factor = WGS72.j2 * xi / (a * psi2);

        let c1_j2_term = 0.375 * j2_factor * three_cos2_minus_1 * (8.0 + 3.0 * eta2 * (8.0 + eta2));
        let c1 = drag_factor * n * (1.0 + 1.5 * eta2 + e_eta * (4.0 + eta2) + c1_j2_term);

        let c4_j2_terms = 3.0 * three_cos2_minus_1 * (1.0 - 2.0 * e_eta + eta2 * (1.5 - 0.5 * e_eta))
            - 0.75 * (1.0 - cos2_i) * (2.0 * eta2 - e_eta * (1.0 + eta2)) * (2.0 * arg_perigee).cos();
        let c4_terms = eta * (2.0 + 0.5 * eta2) + e * (0.5 + 2.0 * eta2) + j2_factor * c4_j2_terms;
        let c4 = 2.0 * n * drag_factor * one_minus_e2 * c4_terms;

        if perigee_km < TRUNCATION_PERIGEE_KM {
            return Self { eta, c1, c4, ..Self::default() };
        }

        let is_eccentric = e > NEAR_CIRCULAR;
        let c3 = if is_eccentric { -2.0 * density * xi * (WGS72.j3 / WGS72.j2) * n * sin_i / e } else { 0.0 };
        let delta_m = if is_eccentric { -2.0 / 3.0 * density / e_eta } else { 0.0 };
        let c5 = 2.0 * drag_factor * one_minus_e2 * (1.0 + 2.75 * (eta2 + e_eta) + e_eta * eta2);

        let c1_squared = c1 * c1;
        let d2 = 4.0 * a * xi * c1_squared;
        let d3 = d2 * xi * c1 / 3.0 * (17.0 * a + s);
        let d4 = d2 * xi * xi * c1_squared / 6.0 * a * (221.0 * a + 31.0 * s);
        Self { eta, c1, c4, c1_squared, c3, c5, delta_m, d2, d3, d4 }
    }
}
