//! Grids of values, extremes, the sinc function, bisection, golden-section search, and seeded noise.

use std::f64::consts::PI;

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_pcg::Pcg32;
use serde::{Deserialize, Serialize};

/// `count` evenly spaced values that include both ends.
pub fn linspace(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| if i + 1 == count { to } else { from + (to - from) * i as f64 / (count - 1) as f64 })
}

/// `count` logarithmically spaced values that include both ends.
pub fn logspace(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    linspace(from.ln(), to.ln(), count).map(f64::exp)
}

/// The normalised sinc function, sin(πx) / (πx).
pub fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) }
}

/// Finds by bisection where the test `holds` stops being true, on the way from `inside`, where it is true, to
/// `outside`. The result is good to one part in 2^`halvings` of that distance, and the test is true at the result.
pub fn bisect(mut inside: f64, mut outside: f64, halvings: u32, mut holds: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..halvings {
        let middle = 0.5 * (inside + outside);
        if holds(middle) { inside = middle } else { outside = middle }
    }
    inside
}

/// Golden-section search: where a function that is unimodal between `low` and `high` has its minimum.
pub fn golden_section(mut low: f64, mut high: f64, steps: u32, mut f: impl FnMut(f64) -> f64) -> f64 {
    /// (3 − √5) / 2.
    const GOLDEN_SECTION: f64 = 0.381_966_011_250_105;

    let mut best = low + GOLDEN_SECTION * (high - low);
    let mut best_value = f(best);
    for _ in 0..steps {
        // The trial point goes in the wider side of the bracket.
        let far_end = if high - best > best - low { high } else { low };
        let trial = best + GOLDEN_SECTION * (far_end - best);
        let value = f(trial);

        // The worse of the two points becomes an end of the bracket.
        let worse = if value < best_value { std::mem::replace(&mut best, trial) } else { trial };
        best_value = best_value.min(value);
        if worse < best { low = worse } else { high = worse }
    }
    best
}

/// The random numbers of one of a seed's independent streams, the same on every platform.
#[derive(Clone, Serialize, Deserialize)]
pub struct Noise(pub Pcg32);

impl Noise {
    pub fn new(seed: u32, stream: u32) -> Self {
        Self(Pcg32::seed_from_u64(u64::from(seed) << 32 | u64::from(stream)))
    }

    /// A Gaussian draw with zero mean and unit variance.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.0)
    }
}

/// Returns `a`, unless `b` is greater. In wasm `f64::max` is a call, which is slow in a hot loop.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// Returns `a`, unless `b` is less. In wasm `f64::min` is a call, which is slow in a hot loop.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// Returns the minimum and the maximum of some values. If there are no values, they are +∞ and −∞.
pub fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for value in values {
        low = if value < low { value } else { low };
        high = greater(high, value);
    }
    [low, high]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_searches_find_a_known_root_and_minima() {
        assert!((bisect(0.0, 2.0, 50, |x| x * x < 2.0) - 2_f64.sqrt()).abs() < 1e-14);
        assert!((golden_section(-3.0, 9.0, 60, |x| (x - 1.5).abs()) - 1.5).abs() < 1e-10);
        assert!(golden_section(2.0, 9.0, 60, |x| x) < 2.0 + 1e-10);
    }
}
