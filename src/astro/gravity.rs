//! The Earth's gravity beyond its central term, by Pines's formulation, which is regular at the poles.
//!
//! Limits: EGM96, tide-free, to degree and order 70. No tides, and no change with time.

use std::sync::LazyLock;

use super::{Vec3, lanes::Lanes};

/// EGM96's gravitational parameter, m³/s².
pub const MU: f64 = 3.986_004_415e14;
/// EGM96's reference radius, m.
pub const RADIUS: f64 = 6_378_136.3;
pub const MAX_DEGREE: usize = 70;
const DIFFERENCE_DEGREE: usize = 30;

/// Normalised C and S by degree and order, in units of 10⁻¹⁴: EGM96, then JGM-2 less EGM96.
static TABLES: LazyLock<[Vec<i64>; 2]> = LazyLock::new(|| {
    postcard::from_bytes(include_bytes!("../../data/gravity.bin")).expect("the field is built in, and tested")
});

/// What one step of the recursion in degree needs. Its Legendre function is scaled so that the
/// recursion has one coefficient, and the weights undo that scale.
#[derive(Clone, Copy)]
struct Term {
    recursion: f64,
    /// C and S, then those of the order below, times the ratio of norms that makes this term the
    /// derivative of that one.
    weights: [f64; 4],
}

#[derive(Clone)]
pub struct Geopotential {
    /// For each order, the terms from that degree up.
    columns: Vec<Vec<Term>>,
    /// Unnormalised, or 0 for a field without it.
    pub j2: f64,
}

impl Geopotential {
    /// EGM96 to this degree and order, plus `error` times the difference of JGM-2 from it.
    pub fn egm96(degree: usize, order: usize, error: f64) -> Self {
        let size = if error == 0.0 { degree } else { degree.max(DIFFERENCE_DEGREE) };
        let order_size = if error == 0.0 { order } else { size };
        Self::new(size, order_size, |n, m| [f64::from(n <= degree && m <= order), error])
    }

    /// JGM-2 less EGM96, to degree and order 30: a stand-in for the error of a gravity model.
    pub fn difference() -> Self {
        Self::new(DIFFERENCE_DEGREE, DIFFERENCE_DEGREE, |_, _| [0.0, 1.0])
    }

    fn new(degree: usize, order: usize, shares: impl Fn(usize, usize) -> [f64; 2]) -> Self {
        let pair = |n: usize, m: usize| {
            let entry = |table: &Vec<i64>, part: usize| {
                table.get(n * (n + 1) + 2 * m + part).map_or(0.0, |&units| 1e-14 * units as f64)
            };
            [0, 1].map(|part| {
                TABLES.iter().zip(shares(n, m)).map(|(table, share)| share * entry(table, part)).sum::<f64>()
            })
        };
        let term = |degree: usize, order: usize, scale: &mut f64| {
            let (n, m, [c, s]) = (degree as f64, order as f64, pair(degree, order));
            let ratio = ((n - m + 1.0) * (n + m) / if order == 1 { 2.0 } else { 1.0 }).sqrt();
            let [below_c, below_s] = order.checked_sub(1).map_or([0.0; 2], |below| pair(degree, below));
            let weights = [c, s, ratio * below_c, ratio * below_s].map(|weight| weight * *scale);
            // These lead from this degree to the next.
            *scale *= ((2.0 * n + 3.0) * (2.0 * n + 1.0) / ((n + 1.0 - m) * (n + 1.0 + m))).sqrt();
            Term { recursion: (n + m) * (n - m) / (4.0 * n * n - 1.0), weights }
        };
        let mut first = 1.0;
        let column = |m: usize| {
            first *= if m == 0 { 1.0 } else { ((2 * m + 1) as f64 / if m == 1 { 1.0 } else { (2 * m) as f64 }).sqrt() };
            let mut scale = first;
            (m..=degree).map(|n| term(n, m, &mut scale)).collect()
        };
        let columns = (0..=degree.min(order + 1)).map(column).collect();
        Self { columns, j2: if degree < 2 { 0.0 } else { -5_f64.sqrt() * pair(2, 0)[0] } }
    }

    /// The acceleration at four Earth-fixed positions.
    pub fn accelerations(&self, positions: &[Vec3; 4]) -> [Vec3; 4] {
        let [x, y, z] = [0, 1, 2].map(|axis| Lanes::from_array(positions.map(|position| position[axis])));
        let inverse = Lanes::ONE / (x * x + y * y + z * z).sqrt();
        let (s, t, u, rho) = (x * inverse, y * inverse, z * inverse, inverse * RADIUS);
        let (rho_u, rho_squared) = (rho * u, rho * rho);
        // Far out, high degrees fall below the rounding of the central term.
        let nearest = rho.to_array().into_iter().fold(0.0, f64::max);
        let degree = (-27.0 / nearest.ln().min(-0.1)) as usize;

        let [mut by_s, mut by_t, mut by_u, mut by_r] = [Lanes::ZERO; 4];
        // ρᵐ, then (s + it)ᵐ and (s + it)ᵐ⁻¹.
        let (mut power, mut wave, mut last_wave) = (Lanes::ONE, [Lanes::ONE, Lanes::ZERO], [Lanes::ZERO; 2]);
        for (order, terms) in self.columns.iter().enumerate().take(degree + 1) {
            let terms = &terms[..terms.len().min(degree + 1 - order)];
            let (mut value, mut before) = (power, Lanes::ZERO);
            let [mut cosines, mut sines, mut below_c, mut below_s, mut summed_c, mut summed_s] = [Lanes::ZERO; 6];
            for Term { recursion, weights } in terms {
                (cosines, sines) = (cosines + value * weights[0], sines + value * weights[1]);
                (below_c, below_s) = (below_c + value * weights[2], below_s + value * weights[3]);
                (summed_c, summed_s) = (summed_c + cosines, summed_s + sines);
                (value, before) = (value * rho_u - before * (rho_squared * *recursion), value);
            }
            by_s += (cosines * last_wave[0] + sines * last_wave[1]) * order as f64;
            by_t += (sines * last_wave[0] - cosines * last_wave[1]) * order as f64;
            by_u += below_c * last_wave[0] + below_s * last_wave[1];
            // Summation by parts gives each term its factor of n + 1.
            let past = (order + terms.len() + 1) as f64;
            by_r += (cosines * past - summed_c) * wave[0] + (sines * past - summed_s) * wave[1];
            (power, wave, last_wave) = (power * rho, [wave[0] * s - wave[1] * t, wave[0] * t + wave[1] * s], wave);
        }
        let (inward, scale) = (by_r + s * by_s + t * by_t + u * by_u, inverse * inverse * MU);
        let [x, y, z] = [by_s - s * inward, by_t - t * inward, by_u - u * inward].map(|part| (part * scale).to_array());
        std::array::from_fn(|lane| Vec3::new(x[lane], y[lane], z[lane]))
    }

    pub fn acceleration(&self, position: Vec3) -> Vec3 {
        self.accelerations(&[position; 4])[0]
    }
}

/// EGM96's whole potential by the textbook sum in latitude and longitude, to check against.
#[cfg(test)]
pub fn potential(position: Vec3, degree: usize) -> f64 {
    let (r, lon) = (position.norm(), position.y.atan2(position.x));
    let (sin, cos, mut sum) = (position.z / r, position.xy().norm() / r, 1.0);
    for m in 0..=degree {
        let (mut p, mut before) = ((1..=m).map(|k| (2 * k - 1) as f64 * cos).product::<f64>(), 0.0);
        for n in m..=degree {
            let norm = ((2 * n + 1) as f64 * if m == 0 { 1.0 } else { 2.0 }
                / (n - m + 1..=n + m).map(|k| k as f64).product::<f64>())
            .sqrt();
            let [c, s] = [0, 1].map(|part| 1e-14 * TABLES[0][n * (n + 1) + 2 * m + part] as f64);
            sum += (RADIUS / r).powi(n as i32) * norm * p * (c * (m as f64 * lon).cos() + s * (m as f64 * lon).sin());
            (p, before) = (((2 * n + 1) as f64 * sin * p - (n + m) as f64 * before) / (n + 1 - m) as f64, p);
        }
    }
    MU / r * sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_acceleration_is_the_potentials_gradient_even_at_a_pole() {
        for position in [Vec3::new(4.1e6, -3.3e6, 4.0e6), Vec3::new(0.0, 0.0, 6.6e6)] {
            let slope = |axis| {
                (potential(position + Vec3::ith(axis, 50.0), 70) - potential(position - Vec3::ith(axis, 50.0), 70))
                    / 100.0
            };
            let expected = Vec3::new(slope(0), slope(1), slope(2)) + position * MU / position.norm().powi(3);
            assert!((Geopotential::egm96(70, 70, 0.0).acceleration(position) - expected).norm() < 1e-8);
        }
    }
}
