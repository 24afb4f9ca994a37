//! Polynomials of degree 7 on `-1..=1`: fitting one to eight samples, and finding every stretch
//! on which it is not negative.

use crate::astro::lanes::{Lanes, Real};

/// Where a function is sampled: the extrema of Chebyshev's T₇, which include both ends.
///
/// Through these nodes, a fit to a wave of amplitude `A` and angular frequency `w` errs by at
/// most `A·w⁸ / (8!·2⁶)`.
pub const NODES: [f64; 8] = {
    let [a, b, c] = [0.222_520_933_956_314_4, 0.623_489_801_858_733_5, 0.900_968_867_902_419_1];
    [-1.0, -c, -b, -a, a, b, c, 1.0]
};

/// The coefficients of each node's Lagrange polynomial.
const BASIS: [[f64; 8]; 8] = {
    let mut basis = [[0.0; 8]; 8];
    let mut node = 0;
    while node < 8 {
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

/// A Newton step this short leaves an error of about its square.
const SETTLED: f64 = 1e-5;
/// Halvings after which a stretch, by then a millionth of the whole, takes its middle's sign.
const MAX_DEPTH: u32 = 20;

/// A stretch of `-1..=1`.
pub type Stretch = (f64, f64);

/// Coefficients, from the constant up.
#[derive(Clone, Copy, Debug)]
pub struct Polynomial<T = f64>(pub [T; 8]);

impl<T: Real> Polynomial<T> {
    /// The polynomial through these values at [`NODES`]. Their symmetry halves the work.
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

    #[inline(always)]
    pub fn at(&self, x: T) -> T {
        let (c, x2) = (&self.0, x * x);
        (c[0] + c[1] * x + x2 * (c[2] + c[3] * x)) + x2 * x2 * (c[4] + c[5] * x + x2 * (c[6] + c[7] * x))
    }

    #[inline(always)]
    pub fn derivative(&self) -> Self {
        let ([_, c1, c2, c3, c4, c5, c6, c7], of) = (self.0, T::from);
        Self([c1, c2 + c2, c3 * of(3.0), c4 * of(4.0), c5 * of(5.0), c6 * of(6.0), c7 * of(7.0), of(0.0)])
    }

    /// A lower bound on `|p|` over `-1..=1`, positive only if the sign never changes.
    #[inline(always)]
    pub fn floor(&self) -> T {
        let ([c0, c1, c2, c3, c4, c5, c6, c7], size) = (self.0, T::magnitude);
        size(c0) - ((size(c1) + size(c2)) + (size(c3) + size(c4)) + (size(c5) + size(c6) + size(c7)))
    }
}

impl Polynomial<Lanes> {
    #[inline(always)]
    pub fn negated_where(&self, mask: Lanes) -> Self {
        let ([c0, c1, c2, c3, c4, c5, c6, c7], sign) = (self.0, mask & Lanes::splat(-0.0));
        Self([c0 ^ sign, c1 ^ sign, c2 ^ sign, c3 ^ sign, c4 ^ sign, c5 ^ sign, c6 ^ sign, c7 ^ sign])
    }
}

impl Polynomial {
    /// Appends, in order, the parts of `within` on which the polynomial is not negative.
    pub fn keep(&self, within: Stretch, kept: &mut Vec<Stretch>) {
        if !self.keep_if_simple(within, kept) {
            self.keep_by_halves(within, 0, kept);
        }
    }

    /// Settles the cases whose number of roots the coefficients prove: a fixed sign, a fixed
    /// curvature, or a fixed slope.
    fn keep_if_simple(&self, (low, high): Stretch, kept: &mut Vec<Stretch>) -> bool {
        if self.floor() >= 0.0 {
            kept.extend((self.0[0] >= 0.0).then_some((low, high)));
            return true;
        }
        let slope = self.derivative();
        let least_curvature = slope.derivative().floor();
        let curved = least_curvature > 0.0;
        if !curved && slope.floor() <= 0.0 {
            return false;
        }
        let (starts_in, ends_in) = (self.at(low) >= 0.0, self.at(high) >= 0.0);
        let root = |bracket, rising| self.root(&slope, bracket, rising);
        if starts_in != ends_in {
            let x = root((low, high), ends_in);
            kept.push(if ends_in { (x, high) } else { (low, x) });
            return true;
        }
        let bends_to_zero = curved && (self.0[2] > 0.0) == starts_in;
        match if bends_to_zero { self.crossing(&slope, (low, high), least_curvature) } else { None } {
            None => kept.extend(starts_in.then_some((low, high))),
            Some(x) if starts_in => kept.extend([(low, root((low, x), false)), (root((x, high), true), high)]),
            Some(x) => kept.push((root((low, x), true), root((x, high), false))),
        }
        true
    }

    /// For a fixed curvature, a place where the sign is not that of the ends, if there is one.
    fn crossing(&self, slope: &Self, (low, high): Stretch, least_curvature: f64) -> Option<f64> {
        let depth = |x| self.at(x) * -self.0[2].signum();
        let x = (-0.5 * self.0[1] / self.0[2]).clamp(low, high);
        if depth(x) > 0.0 {
            return Some(x);
        }
        // From x, the polynomial can move toward zero by slope² / (2·curvature) at the most.
        if depth(x) + slope.at(x).powi(2) / (2.0 * least_curvature) < 0.0 || slope.at(low) * slope.at(high) >= 0.0 {
            return None;
        }
        let turn = slope.root(&slope.derivative(), (low, high), self.0[2] > 0.0);
        (depth(turn) > 0.0).then_some(turn)
    }

    /// The one root in a bracket: Newton's method from the root of the first three terms, which
    /// falls back on bisection whenever it leaves the bracket.
    fn root(&self, slope: &Self, (mut low, mut high): Stretch, rising: bool) -> f64 {
        let [c0, c1, c2, ..] = self.0;
        let gradient = (c1 * c1 - 4.0 * c0 * c2).sqrt() * if rising { 1.0 } else { -1.0 };
        let mut x = if gradient * c1 > 0.0 { -2.0 * c0 / (c1 + gradient) } else { (gradient - c1) / (2.0 * c2) };
        for _ in 0..60 {
            if !(low..=high).contains(&x) {
                x = 0.5 * (low + high);
            }
            let value = self.at(x);
            if (value >= 0.0) == rising {
                high = x
            } else {
                low = x
            }
            let step = value / slope.at(x);
            x -= step;
            if step.abs() < SETTLED && (low..=high).contains(&x) {
                return x;
            }
        }
        0.5 * (low + high)
    }

    /// Stretches the polynomial over `within`, and halves that until each piece is simple.
    fn keep_by_halves(&self, (low, high): Stretch, depth: u32, kept: &mut Vec<Stretch>) {
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        let zoomed = Self::through(NODES.map(|x| self.at(middle + half * x)));
        let first = kept.len();
        if zoomed.keep_if_simple((-1.0, 1.0), kept) {
            for stretch in &mut kept[first..] {
                *stretch = (middle + half * stretch.0, middle + half * stretch.1);
            }
        } else if depth == MAX_DEPTH || zoomed.is_rounding_of(self) {
            kept.extend((self.at(middle) >= 0.0).then_some((low, high)));
        } else {
            self.keep_by_halves((low, middle), depth + 1, kept);
            self.keep_by_halves((middle, high), depth + 1, kept);
        }
    }

    /// Whether this piece of `whole` is so near zero that it holds nothing but rounding error.
    fn is_rounding_of(&self, whole: &Self) -> bool {
        let size = |p: &Self| p.0.iter().map(|c| c.abs()).sum::<f64>();
        size(self).partial_cmp(&(1e-13 * size(whole))).is_none_or(|order| order.is_le())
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
        let (w, bound) = (0.4_f64, 0.4_f64.powi(8) / (40_320.0 * 64.0));
        let polynomial = fit(|x| (w * x + 0.3).cos());
        let errors = (-100..=100).map(|i| f64::from(i) / 100.0).map(|x| (polynomial.at(x) - (w * x + 0.3).cos()).abs());
        let worst = errors.fold(0.0, f64::max);
        assert!(worst <= bound && worst > 0.5 * bound, "{worst} against {bound}");
    }

    #[test]
    fn the_kept_stretches_are_those_between_known_roots() {
        let mut random = rand_pcg::Pcg32::seed_from_u64(1);
        for _ in 0..5000 {
            let roots: Vec<f64> = (0..random.random_range(0..=7)).map(|_| random.random_range(-1.5..1.5)).collect();
            let sign = if random.random() { 1.0 } else { -1.0 };
            let exact = |x: f64| roots.iter().fold(sign, |product, root| product * (x - root));
            let within = (random.random_range(-1.0..0.0), random.random_range(0.0..1.0));
            let mut kept = Vec::new();
            fit(exact).keep(within, &mut kept);
            let beside_roots = roots.iter().flat_map(|root| [root - 2e-5, root + 2e-5]);
            for x in beside_roots.chain([0.0]).filter(|x| (within.0..within.1).contains(x)) {
                let found = kept.iter().any(|&(low, high)| (low..=high).contains(&x));
                assert_eq!(found, exact(x) >= 0.0, "at {x} for {roots:?}: {kept:?}");
            }
        }
    }

    #[test]
    fn a_root_of_high_order_ends_the_search() {
        let mut kept = Vec::new();
        fit(|x| (x - 0.1).powi(7)).keep((-1.0, 1.0), &mut kept);
        assert!(kept.len() < 100 && (kept[0].0 - 0.1).abs() < 0.05, "{kept:?}");
    }
}
