//! The distribution of many gaps, in little memory.

use serde::{Deserialize, Serialize};

use crate::astro::time::HOUR;

/// Each doubling of the gap is divided into 2 to the power of this many bins.
const FINENESS: u32 = 6;
/// The layout of an `f64`.
const MANTISSA_BITS: u32 = 52;
const EXPONENT_BIAS: u64 = 1023;
/// The bin of the shortest gap that is told apart: 2⁻¹² h, under a second.
const FIRST_BIN: u64 = (EXPONENT_BIAS - 12) << FINENESS;

/// Counts of gaps in bins about 1 % wide.
///
/// A bin's index is the leading bits of the gap in hours. The bins' edges therefore include the first 128 multiples of
/// 2ᵏ hours, so that a coarser histogram with equal bins can be summed from these exactly.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct GapCounts {
    bins: Vec<u32>,
}

/// The lower edge of a bin, s.
fn edge(bin: usize) -> f64 {
    f64::from_bits((FIRST_BIN + bin as u64) << (MANTISSA_BITS - FINENESS)) * HOUR
}

impl GapCounts {
    /// Counts a gap of this many seconds.
    pub fn add(&mut self, gap: f64) {
        let bin = ((gap / HOUR).to_bits() >> (MANTISSA_BITS - FINENESS)).saturating_sub(FIRST_BIN) as usize;
        self.bins.resize(self.bins.len().max(bin + 1), 0);
        self.bins[bin] += 1;
    }

    pub fn merge(&mut self, other: &Self) {
        self.bins.resize(self.bins.len().max(other.bins.len()), 0);
        for (ours, theirs) in self.bins.iter_mut().zip(&other.bins) {
            *ours = ours.saturating_add(*theirs);
        }
    }

    /// Returns the edges, s, of each bin that holds a gap, with the bin's share of all gaps.
    pub fn shares(&self) -> impl Iterator<Item = ([f64; 2], f64)> {
        let total: f64 = self.bins.iter().map(|&count| f64::from(count)).sum();
        let filled = self.bins.iter().enumerate().filter(|(_, count)| **count > 0);
        filled.map(move |(bin, &count)| ([edge(bin), edge(bin + 1)], f64::from(count) / total))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_hours_are_edges() {
        let mut counts = GapCounts::default();
        counts.add(17.0 * HOUR - 1.0);
        counts.add(17.0 * HOUR + 1.0);

        let bins: Vec<_> = counts.shares().collect();
        assert_eq!(bins, [([16.75 * HOUR, 17.0 * HOUR], 0.5), ([17.0 * HOUR, 17.25 * HOUR], 0.5)]);
    }
}
