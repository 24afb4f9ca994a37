//! The geopotential beyond its central term, in spherical harmonics.
//!
//! The formulation is that of Pines, "Uniform representation of the gravitational potential and its derivatives"
//! (1973), which is regular at the poles. The coefficients are EGM96 (Lemoine and others, NASA/TP-1998-206861) and
//! JGM-2 (Nerem and others, 1994); see `data/README.md`.
//!
//! Limits: EGM96, tide-free, to degree and order 70. No tides, and no change with time.

use std::sync::LazyLock;

use serde::Deserialize;

use super::{Vec3, lanes::Lanes};

/// EGM96's gravitational parameter, m³/s².
pub const MU: f64 = 3.986_004_415e14;
/// EGM96's reference radius, m.
pub const RADIUS: f64 = 6_378_136.3;
/// The degree and order to which EGM96 is built in.
pub const MAX_DEGREE: usize = 70;
/// The degree and order to which the difference between JGM-2 and EGM96 is built in.
const DIFFERENCE_DEGREE: usize = 30;

/// The tables' unit.
const TABLE_UNIT: f64 = 1e-14;

/// Fully normalised coefficients: C and S in turn, by degree and then by order.
#[derive(Deserialize)]
struct Tables {
    egm96: Vec<i64>,
    jgm2_less_egm96: Vec<i64>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    postcard::from_bytes(include_bytes!("../../data/gravity.bin")).expect("the field is built in, and tested")
});

/// The Stokes coefficients C and S of one degree and order.
#[derive(Clone, Copy, Default)]
struct Stokes {
    c: f64,
    s: f64,
}

impl Stokes {
    /// Reads the coefficients of degree `n` and order `m` from a table. They are 0 beyond the table's end.
    fn read(table: &[i64], n: usize, m: usize) -> Self {
        let entry = |index: usize| table.get(index).map_or(0.0, |&units| TABLE_UNIT * units as f64);
        let index = n * (n + 1) + 2 * m;
        Self { c: entry(index), s: entry(index + 1) }
    }

    fn scaled(self, factor: f64) -> Self {
        Self { c: factor * self.c, s: factor * self.s }
    }
}

/// What one step of the recursion in degree needs. Its derived Legendre function is scaled so that the
/// recursion has one coefficient, and the Stokes coefficients here undo that scale.
#[derive(Clone, Copy)]
struct Term {
    recursion: f64,
    own: Stokes,
    /// The coefficients of the same degree and the next lower order. They are multiplied by the ratio of norms that
    /// makes this term's Legendre function the derivative of that order's.
    below: Stokes,
}

/// A spherical-harmonic gravity field, without its central term.
#[derive(Clone)]
pub struct Geopotential {
    /// For each order, the terms from that degree up.
    columns: Vec<Vec<Term>>,
    /// The unnormalised J₂, or 0 for a field of degree under 2.
    pub j2: f64,
}

/// The terms of one order, from that degree up to `max_degree`. `sectoral_scale` is the first one's scale.
fn column(order: usize, max_degree: usize, sectoral_scale: f64, stokes: impl Fn(usize, usize) -> Stokes) -> Vec<Term> {
    let m = order as f64;
    let mut scale = sectoral_scale;
    let mut terms = Vec::with_capacity(max_degree + 1 - order);

    for degree in order..=max_degree {
        let n = degree as f64;
        let below = if order == 0 { Stokes::default() } else { stokes(degree, order - 1) };
        let norm_ratio = ((n - m + 1.0) * (n + m) / if order == 1 { 2.0 } else { 1.0 }).sqrt();
        terms.push(Term {
            recursion: (n + m) * (n - m) / (4.0 * n * n - 1.0),
            own: stokes(degree, order).scaled(scale),
            below: below.scaled(norm_ratio).scaled(scale),
        });

        // From this degree to the next.
        scale *= ((2.0 * n + 3.0) * (2.0 * n + 1.0) / ((n + 1.0 - m) * (n + 1.0 + m))).sqrt();
    }
    terms
}

/// The highest degree that counts where the reference radius over the distance is `rho`. Degree n falls off
/// as ρⁿ, so far out the high degrees are lost in the rounding of the central term.
#[inline(always)]
fn significant_degree(rho: f64) -> usize {
    /// The logarithm of the smallest ρⁿ that counts, which is about 2·10⁻¹².
    const LN_SMALLEST: f64 = -27.0;
    /// Keeps the quotient finite and positive at the surface and below it.
    const MAX_LN_RHO: f64 = -0.1;

    (LN_SMALLEST / rho.ln().min(MAX_LN_RHO)) as usize
}

/// Sums over the degrees of one order: ρⁿ times the derived Legendre function Aₙₘ(u), times a coefficient.
#[derive(Default)]
struct ColumnSums {
    /// The sums with the coefficients C and S of [`Term::own`].
    c: Lanes,
    s: Lanes,
    /// The sums with the coefficients C and S of [`Term::below`].
    below_c: Lanes,
    below_s: Lanes,
    /// The sums of the partial sums of `c` and `s`.
    cumulative_c: Lanes,
    cumulative_s: Lanes,
}

impl ColumnSums {
    /// Runs the three-term recursion in degree, from the sectoral term's ρᵐ.
    #[inline(always)]
    fn new(terms: &[Term], rho_to_m: Lanes, rho_u: Lanes, rho_squared: Lanes) -> Self {
        let mut sums = Self::default();
        let mut legendre = rho_to_m;
        let mut previous = Lanes::ZERO;

        for term in terms {
            sums.c += legendre * term.own.c;
            sums.s += legendre * term.own.s;
            sums.below_c += legendre * term.below.c;
            sums.below_s += legendre * term.below.s;
            sums.cumulative_c += sums.c;
            sums.cumulative_s += sums.s;

            let next = legendre * rho_u - previous * (rho_squared * term.recursion);
            previous = legendre;
            legendre = next;
        }
        sums
    }
}

/// A power of s + it. Its parts stand for cos mλ and sin mλ, each times cosᵐφ.
#[derive(Clone, Copy)]
struct Complex {
    re: Lanes,
    im: Lanes,
}

impl Geopotential {
    /// EGM96 to this degree and order, plus `error` times [`Self::difference`].
    pub fn egm96(degree: usize, order: usize, error: f64) -> Self {
        let stokes = |n: usize, m: usize| {
            let is_kept = n <= degree && m <= order;
            let nominal = if is_kept { Stokes::read(&TABLES.egm96, n, m) } else { Stokes::default() };
            let difference = Stokes::read(&TABLES.jgm2_less_egm96, n, m);
            Stokes { c: nominal.c + error * difference.c, s: nominal.s + error * difference.s }
        };

        if error == 0.0 {
            Self::new(degree, order, stokes)
        } else {
            let size = degree.max(DIFFERENCE_DEGREE);
            Self::new(size, size, stokes)
        }
    }

    /// JGM-2 less EGM96, to degree and order 30: a stand-in for the error of a gravity model.
    pub fn difference() -> Self {
        Self::new(DIFFERENCE_DEGREE, DIFFERENCE_DEGREE, |n, m| Stokes::read(&TABLES.jgm2_less_egm96, n, m))
    }

    /// `stokes` gives the normalised coefficients of a degree and an order.
    fn new(degree: usize, order: usize, stokes: impl Fn(usize, usize) -> Stokes) -> Self {
        let mut columns = Vec::new();
        let mut sectoral_scale = 1.0;

        // The derivative of the last order's functions needs one order more.
        for m in 0..=degree.min(order + 1) {
            sectoral_scale *= match m {
                0 => 1.0,
                1 => 3_f64.sqrt(),
                _ => ((2 * m + 1) as f64 / (2 * m) as f64).sqrt(),
            };
            columns.push(column(m, degree, sectoral_scale, &stokes));
        }

        let j2 = if degree < 2 { 0.0 } else { -5_f64.sqrt() * stokes(2, 0).c };
        Self { columns, j2 }
    }

    /// The accelerations, m/s², at four positions, m, one in each SIMD lane. Both are in Earth-fixed axes.
    pub fn accelerations(&self, positions: &[Vec3; 4]) -> [Vec3; 4] {
        let [x, y, z] = [0, 1, 2].map(|axis| Lanes::from_array(positions.map(|position| position[axis])));

        // Pines's variables: the direction cosines s, t and u, and ρ = R/r.
        let inverse_r = Lanes::ONE / (x * x + y * y + z * z).sqrt();
        let s = x * inverse_r;
        let t = y * inverse_r;
        let u = z * inverse_r;
        let rho = inverse_r * RADIUS;
        let rho_u = rho * u;
        let rho_squared = rho * rho;
        let degree = significant_degree(rho.to_array().into_iter().fold(0.0, f64::max));

        // The potential's partials by s, t and u, and −r times that by r, all over μ/r.
        let [mut by_s, mut by_t, mut by_u, mut by_r] = [Lanes::ZERO; 4];

        // ρᵐ, (s + it)ᵐ and (s + it)ᵐ⁻¹.
        let mut rho_to_m = Lanes::ONE;
        let mut power = Complex { re: Lanes::ONE, im: Lanes::ZERO };
        let mut lower = Complex { re: Lanes::ZERO, im: Lanes::ZERO };

        for (order, terms) in self.columns.iter().enumerate().take(degree + 1) {
            let terms = &terms[..terms.len().min(degree + 1 - order)];
            crate::work::count!(HarmonicTerm, terms.len());
            let sums = ColumnSums::new(terms, rho_to_m, rho_u, rho_squared);

            by_s += (sums.c * lower.re + sums.s * lower.im) * order as f64;
            by_t += (sums.s * lower.re - sums.c * lower.im) * order as f64;
            by_u += sums.below_c * lower.re + sums.below_s * lower.im;

            // Summation by parts gives each term its factor of n + 1.
            let past_last = (order + terms.len() + 1) as f64;
            let radial_c = sums.c * past_last - sums.cumulative_c;
            let radial_s = sums.s * past_last - sums.cumulative_s;
            by_r += radial_c * power.re + radial_s * power.im;

            rho_to_m *= rho;
            lower = power;
            power = Complex { re: lower.re * s - lower.im * t, im: lower.re * t + lower.im * s };
        }

        // The chain rule, back to x, y and z.
        let inward = by_r + s * by_s + t * by_t + u * by_u;
        let scale = inverse_r * inverse_r * MU;
        let [x, y, z] = [by_s - s * inward, by_t - t * inward, by_u - u * inward].map(|part| (part * scale).to_array());
        std::array::from_fn(|lane| Vec3::new(x[lane], y[lane], z[lane]))
    }

    /// Returns the acceleration, m/s², at one position, m. Both are in Earth-fixed axes.
    pub fn acceleration(&self, position: Vec3) -> Vec3 {
        self.accelerations(&[position; 4])[0]
    }
}

/// EGM96's whole potential, m²/s², by the textbook sum in latitude and longitude, to check against.
#[cfg(test)]
pub fn potential(position: Vec3, degree: usize) -> f64 {
    let r = position.norm();
    let lon = position.y.atan2(position.x);
    let sin_lat = position.z / r;
    let cos_lat = position.xy().norm() / r;

    let mut sum = 1.0;
    for m in 0..=degree {
        // The unnormalised associated Legendre function Pₙₘ, from Pₘₘ up.
        let mut legendre: f64 = (1..=m).map(|k| (2 * k - 1) as f64 * cos_lat).product();
        let mut previous = 0.0;

        for n in m..=degree {
            let factorial_ratio: f64 = (n - m + 1..=n + m).map(|k| k as f64).product();
            let norm = ((2 * n + 1) as f64 * if m == 0 { 1.0 } else { 2.0 } / factorial_ratio).sqrt();
            let Stokes { c, s } = Stokes::read(&TABLES.egm96, n, m);
            let (sin, cos) = (m as f64 * lon).sin_cos();
            sum += (RADIUS / r).powi(n as i32) * norm * legendre * (c * cos + s * sin);

            let next = ((2 * n + 1) as f64 * sin_lat * legendre - (n + m) as f64 * previous) / (n + 1 - m) as f64;
            previous = legendre;
            legendre = next;
        }
    }
    MU / r * sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_acceleration_is_the_potentials_gradient_even_at_a_pole() {
        const STEP: f64 = 50.0;

        for position in [Vec3::new(4.1e6, -3.3e6, 4.0e6), Vec3::new(0.0, 0.0, 6.6e6)] {
            let gradient = Vec3::from_fn(|axis, _| {
                let step = Vec3::ith(axis, STEP);
                (potential(position + step, 70) - potential(position - step, 70)) / (2.0 * STEP)
            });
            let central = -position * MU / position.norm().powi(3);

            let acceleration = Geopotential::egm96(70, 70, 0.0).acceleration(position);
            assert!((acceleration - (gradient - central)).norm() < 1e-8);
        }
    }
}
