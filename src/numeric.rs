//! Spaced values, extremes, small searches in one variable, and seeded noise.

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};

/// `count` evenly spaced values that include both ends.
pub fn spaced(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| if i + 1 == count { to } else { from + (to - from) * i as f64 / (count - 1) as f64 })
}

/// `count` values in even ratios that include both ends.
pub fn log_spaced(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    spaced(from.ln(), to.ln(), count).map(f64::exp)
}

/// Where a test that holds at `inside` stops holding on the way to `outside`, to one part in
/// 2^`halvings` of the way. The test holds at the result.
pub fn boundary(mut inside: f64, mut outside: f64, halvings: u32, mut holds: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..halvings {
        let middle = 0.5 * (inside + outside);
        if holds(middle) { inside = middle } else { outside = middle }
    }
    inside
}

/// Where a function with one dip between `low` and `high` is least, by golden section.
pub fn minimum(mut low: f64, mut high: f64, steps: u32, mut f: impl FnMut(f64) -> f64) -> f64 {
    const SHARE: f64 = 0.381_966_011_250_105;
    let mut best = low + SHARE * (high - low);
    let mut least = f(best);
    for _ in 0..steps {
        let x = best + SHARE * (if high - best > best - low { high } else { low } - best);
        let value = f(x);
        let edge = if value < least { std::mem::replace(&mut best, x) } else { x };
        least = least.min(value);
        if edge < best { low = edge } else { high = edge }
    }
    best
}

/// The random numbers of one of a seed's independent streams, the same on every platform.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Noise(pub rand_pcg::Pcg32);

impl Noise {
    pub fn new(seed: u32, stream: u32) -> Self {
        Self(SeedableRng::seed_from_u64(u64::from(seed) << 32 | u64::from(stream)))
    }

    /// A draw with no mean and a unit variance.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.0)
    }
}

/// `a`, unless `b` is greater. In wasm `f64::max` is a call, which is slow in a hot loop.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

/// The least and the greatest of some values. Of none, they are +∞ and −∞.
pub fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [-greater(-low, -value), greater(high, value)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_searches_find_known_places() {
        assert!((boundary(0.0, 2.0, 50, |x| x * x < 2.0) - 2_f64.sqrt()).abs() < 1e-14);
        assert!((minimum(-3.0, 9.0, 60, |x| (x - 1.5).abs()) - 1.5).abs() < 1e-10);
        assert!(minimum(2.0, 9.0, 60, |x| x) < 2.0 + 1e-10);
    }
}
