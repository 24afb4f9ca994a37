//! Polynomials of degree 7 on `-1..=1`: interpolating eight samples, and finding every interval
//! on which the result is not negative.
//!
//! The access search maps a short segment of time onto `-1..=1`. There the coefficients fall off
//! quickly with the power, so that comparing their sizes usually proves how many roots there are.
//! A piece for which it does not is halved. The interpolation and Newton's method are standard;
//! this way of counting roots is our own.

use serde::{Deserialize, Serialize};

use crate::astro::lanes::{Lanes, Real};

/// Where a function is sampled: the extrema of Chebyshev's T₇ (the Chebyshev-Lobatto nodes), which
/// include both ends.
///
/// Through these nodes, a fit to a wave of amplitude `A` and angular frequency `w` errs by at
/// most `A·w⁸ / (8!·2⁶)`.
pub const NODES: [f64; 8] = {
    let inner = 0.222_520_933_956_314_4; // cos(3π/7)
    let middle = 0.623_489_801_858_733_5; // cos(2π/7)
    let outer = 0.900_968_867_902_419_1; // cos(π/7)
    [-1.0, -outer, -middle, -inner, inner, middle, outer, 1.0]
};

/// `BASIS[node][power]` is a coefficient of the Lagrange polynomial that is 1 at that node and 0 at the others.
const BASIS: [[f64; 8]; 8] = {
    let mut basis = [[0.0; 8]; 8];
    let mut node = 0;
    while node < 8 {
        // Start from 1, and multiply by (x − x_other) / (x_node − x_other) for each other node.
        let mut c = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        let mut other = 0;
        while other < 8 {
            let mut power = if other == node { 0 } else { 8 };
            while power > 0 {
                power -= 1;
                let lower = if power > 0 { c[power - 1] } else { 0.0 };
                c[power] = (lower - NODES[other] * c[power]) / (NODES[node] - NODES[other]);
            }
            other += 1;
        }
        basis[node] = c;
        node += 1;
    }
    basis
};

/// A Newton step this short ends the iteration, since it leaves an error of about its square.
const CONVERGED_STEP: f64 = 1e-5;
/// More iterations than bisection alone needs to use up the 53 bits of an `f64`.
const MAX_ITERATIONS: u32 = 60;
/// After this many halvings an interval is a millionth of the whole, and takes the sign at its middle.
const MAX_DEPTH: u32 = 20;
/// A piece whose coefficients are this small beside the whole polynomial's is rounding error.
const ROUNDING_LEVEL: f64 = 1e-13;

/// A part of `-1..=1`, as `[low, high]`.
pub type Interval = [f64; 2];

/// The whole domain of a polynomial.
pub const DOMAIN: Interval = [-1.0, 1.0];

/// A polynomial of degree 7, as its coefficients indexed by power. With [`Lanes`], it is four polynomials side by side.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Polynomial<T = f64>(pub [T; 8]);

impl<T: Real> Polynomial<T> {
    /// Returns the polynomial that takes these values at [`NODES`].
    ///
    /// The nodes are symmetric about 0, which halves the work: the even powers depend only on the
    /// sums of mirrored samples, and the odd powers only on their differences.
    #[inline(always)]
    pub fn through(y: [T; 8]) -> Self {
        let even = [y[4] + y[3], y[5] + y[2], y[6] + y[1], y[7] + y[0]];
        let odd = [y[4] - y[3], y[5] - y[2], y[6] - y[1], y[7] - y[0]];

        macro_rules! coefficients {
            ($($power:literal of $part:ident),*) => {[$(
                ($part[0] * T::from(BASIS[4][$power]) + $part[1] * T::from(BASIS[5][$power]))
                    + ($part[2] * T::from(BASIS[6][$power]) + $part[3] * T::from(BASIS[7][$power]))
            ),*]};
        }
        Self(coefficients!(0 of even, 1 of odd, 2 of even, 3 of odd, 4 of even, 5 of odd, 6 of even, 7 of odd))
    }

    /// Returns the value at `x` by Estrin's scheme, whose products, unlike Horner's, do not all wait for each other.
    #[inline(always)]
    pub fn at(&self, x: T) -> T {
        let c = &self.0;
        let x2 = x * x;
        (c[0] + c[1] * x + x2 * (c[2] + c[3] * x)) + x2 * x2 * (c[4] + c[5] * x + x2 * (c[6] + c[7] * x))
    }

    #[inline(always)]
    pub fn derivative(&self) -> Self {
        let [_, c1, c2, c3, c4, c5, c6, c7] = self.0;
        let of = T::from;
        Self([c1, c2 + c2, c3 * of(3.0), c4 * of(4.0), c5 * of(5.0), c6 * of(6.0), c7 * of(7.0), of(0.0)])
    }

    /// Returns `|c₀| − Σ|cₖ|`, a lower bound on `|p|` over `-1..=1`. If it is positive, `p` has the sign of `c₀`
    /// throughout.
    #[inline(always)]
    pub fn min_magnitude(&self) -> T {
        let [c0, c1, c2, c3, c4, c5, c6, c7] = self.0;
        let abs = T::magnitude;
        abs(c0) - ((abs(c1) + abs(c2)) + (abs(c3) + abs(c4)) + (abs(c5) + abs(c6) + abs(c7)))
    }
}

impl Polynomial<Lanes> {
    /// Returns `−p` in the lanes of `mask`, and `p` in the others. Only the sign bit of −0.0 is set, so XOR with it
    /// negates.
    #[inline(always)]
    pub fn negated_where(&self, mask: Lanes) -> Self {
        let [c0, c1, c2, c3, c4, c5, c6, c7] = self.0;
        let sign = mask & Lanes::splat(-0.0);
        Self([c0 ^ sign, c1 ^ sign, c2 ^ sign, c3 ^ sign, c4 ^ sign, c5 ^ sign, c6 ^ sign, c7 ^ sign])
    }
}

impl Polynomial {
    /// Appends, in order, the parts of `within` on which the polynomial is not negative.
    pub fn keep(&self, within: Interval, kept: &mut Vec<Interval>) {
        if !self.keep_if_simple(within, kept) {
            self.keep_by_halves(within, 0, kept);
        }
    }

    /// Appends the parts on which the polynomial is not negative, if its coefficients prove how many roots it has, and
    /// returns whether they do. A value of one sign has no root, a slope of one sign at most one, and a curvature of
    /// one sign at most two.
    fn keep_if_simple(&self, [low, high]: Interval, kept: &mut Vec<Interval>) -> bool {
        let [c0, _, c2, ..] = self.0;
        if self.min_magnitude() >= 0.0 {
            if c0 >= 0.0 {
                kept.push([low, high]);
            }
            return true;
        }

        let slope = self.derivative();
        let min_curvature = slope.derivative().min_magnitude();
        let curved = min_curvature > 0.0;
        if !curved && slope.min_magnitude() <= 0.0 {
            return false;
        }

        // Ends of opposite sign have exactly one root between them.
        let starts_in = self.at(low) >= 0.0;
        let ends_in = self.at(high) >= 0.0;
        let root = |bracket, rising| self.root(&slope, bracket, rising);
        if starts_in != ends_in {
            let x = root([low, high], ends_in);
            kept.push(if ends_in { [x, high] } else { [low, x] });
            return true;
        }

        // Ends of the same sign have no root between them, or two if the curve bends toward zero and crosses it.
        let bends_to_zero = curved && (c2 > 0.0) == starts_in;
        let between_roots = if bends_to_zero { self.opposite_sign(&slope, [low, high], min_curvature) } else { None };
        match between_roots {
            None if starts_in => kept.push([low, high]),
            None => {}
            Some(x) if starts_in => kept.extend([[low, root([low, x], false)], [root([x, high], true), high]]),
            Some(x) => kept.push([root([low, x], true), root([x, high], false)]),
        }
        true
    }

    /// Returns a point at which the value's sign differs from that at the ends, if there is one. The curvature must
    /// have one sign.
    fn opposite_sign(&self, slope: &Self, [low, high]: Interval, min_curvature: f64) -> Option<f64> {
        let [_, c1, c2, ..] = self.0;
        let past_zero = |x| self.at(x) * -c2.signum();

        // The vertex of the first three terms is usually such a place.
        let vertex = (-0.5 * c1 / c2).clamp(low, high);
        if past_zero(vertex) > 0.0 {
            return Some(vertex);
        }

        // From there, the polynomial can move toward zero by slope² / (2·curvature) at the most.
        let falls_short = past_zero(vertex) + slope.at(vertex).powi(2) / (2.0 * min_curvature) < 0.0;
        if falls_short || slope.at(low) * slope.at(high) >= 0.0 {
            return None;
        }

        let extremum = slope.root(&slope.derivative(), [low, high], c2 > 0.0);
        (past_zero(extremum) > 0.0).then_some(extremum)
    }

    /// Returns the one root in a bracket. Newton's method starts from the root of the first three terms, and falls back
    /// on bisection whenever it leaves the bracket.
    fn root(&self, slope: &Self, [mut low, mut high]: Interval, rising: bool) -> f64 {
        // Of the two forms of the quadratic formula, this takes the one that does not cancel.
        let [c0, c1, c2, ..] = self.0;
        let gradient = (c1 * c1 - 4.0 * c0 * c2).sqrt() * if rising { 1.0 } else { -1.0 };
        let mut x = if gradient * c1 > 0.0 { -2.0 * c0 / (c1 + gradient) } else { (gradient - c1) / (2.0 * c2) };

        for _ in 0..MAX_ITERATIONS {
            if !(low..=high).contains(&x) {
                x = 0.5 * (low + high);
            }

            let value = self.at(x);
            if (value >= 0.0) == rising {
                high = x;
            } else {
                low = x;
            }

            let step = value / slope.at(x);
            x -= step;
            if step.abs() < CONVERGED_STEP && (low..=high).contains(&x) {
                return x;
            }
        }
        0.5 * (low + high)
    }

    /// Maps an interval onto `-1..=1`, which shrinks the higher coefficients, and halves it until each piece is simple.
    fn keep_by_halves(&self, [low, high]: Interval, depth: u32, kept: &mut Vec<Interval>) {
        let middle = 0.5 * (low + high);
        let half = 0.5 * (high - low);
        let zoomed = Self::through(NODES.map(|x| self.at(middle + half * x)));

        let first_new = kept.len();
        if zoomed.keep_if_simple(DOMAIN, kept) {
            for interval in &mut kept[first_new..] {
                *interval = interval.map(|x| middle + half * x);
            }
        } else if depth == MAX_DEPTH || zoomed.is_rounding_of(self) {
            if self.at(middle) >= 0.0 {
                kept.push([low, high]);
            }
        } else {
            self.keep_by_halves([low, middle], depth + 1, kept);
            self.keep_by_halves([middle, high], depth + 1, kept);
        }
    }

    /// Whether this piece of `whole` holds nothing but rounding error. A NaN counts as such, and so ends the halving.
    fn is_rounding_of(&self, whole: &Self) -> bool {
        let size = |p: &Self| p.0.iter().map(|c| c.abs()).sum::<f64>();
        size(self).partial_cmp(&(ROUNDING_LEVEL * size(whole))).is_none_or(|order| order.is_le())
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn fit(f: impl Fn(f64) -> f64) -> Polynomial {
        Polynomial::through(NODES.map(f))
    }

    #[test]
    fn a_wave_is_fitted_within_the_stated_bound() {
        let frequency = 0.4_f64;
        let wave = |x: f64| (frequency * x + 0.3).cos();
        let bound = frequency.powi(8) / (40_320.0 * 64.0);

        let polynomial = fit(wave);
        let errors = (-100..=100).map(|i| f64::from(i) / 100.0).map(|x| (polynomial.at(x) - wave(x)).abs());
        let worst = errors.fold(0.0, f64::max);
        assert!(worst <= bound && worst > 0.5 * bound, "{worst} against {bound}");
    }

    #[test]
    fn the_kept_intervals_are_those_between_known_roots() {
        let mut random = rand_pcg::Pcg32::seed_from_u64(1);
        for _ in 0..5000 {
            let roots: Vec<f64> = (0..random.random_range(0..=7)).map(|_| random.random_range(-1.5..1.5)).collect();
            let sign = if random.random() { 1.0 } else { -1.0 };
            let exact = |x: f64| roots.iter().fold(sign, |product, root| product * (x - root));
            let from = random.random_range(-1.0..0.0);
            let to = random.random_range(0.0..1.0);

            let mut kept = Vec::new();
            fit(exact).keep([from, to], &mut kept);

            let beside_roots = roots.iter().flat_map(|root| [root - 2e-5, root + 2e-5]);
            for x in beside_roots.chain([0.0]).filter(|x| (from..to).contains(x)) {
                let found = kept.iter().any(|&[low, high]| (low..=high).contains(&x));
                assert_eq!(found, exact(x) >= 0.0, "at {x} for {roots:?}: {kept:?}");
            }
        }
    }

    #[test]
    fn a_root_of_high_order_ends_the_search() {
        let mut kept = Vec::new();
        fit(|x| (x - 0.1).powi(7)).keep(DOMAIN, &mut kept);

        let [first_root, _] = kept[0];
        assert!(kept.len() < 100 && (first_root - 0.1).abs() < 0.05, "{kept:?}");
    }
}
