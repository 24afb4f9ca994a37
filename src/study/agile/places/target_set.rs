//! A set of a campaign's targets.

use std::ops::{BitAnd, BitOr, Sub};

use serde::{Deserialize, Serialize};

use crate::model::target::MAX_TARGETS;

const _: () = assert!(MAX_TARGETS <= u128::BITS as usize);

/// A set of targets, with one bit for each target's index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct TargetSet(u128);

impl TargetSet {
    pub const ALL: Self = Self(u128::MAX);

    pub fn contains(self, target: usize) -> bool {
        self.0 >> target & 1 == 1
    }

    pub fn includes(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Returns the sum of its targets' priorities, given those of all the campaign's targets.
    pub fn priority(self, priorities: &[f64]) -> f64 {
        let mut sum = 0.0;
        let mut rest = self.0;
        while rest != 0 {
            sum += priorities[rest.trailing_zeros() as usize];
            // This clears the lowest bit.
            rest &= rest - 1;
        }
        sum
    }

    /// Returns the targets that are in any of some sets.
    pub fn union(sets: impl IntoIterator<Item = Self>) -> Self {
        sets.into_iter().fold(Self::default(), BitOr::bitor)
    }
}

/// Returns whether one sum of priorities exceeds another by more than the rounding of such sums.
pub fn exceeds(priority: f64, other: f64) -> bool {
    const ROUNDING: f64 = 1e-12;
    priority - other > ROUNDING * priority
}

impl FromIterator<usize> for TargetSet {
    fn from_iter<I: IntoIterator<Item = usize>>(targets: I) -> Self {
        Self::union(targets.into_iter().map(|target| Self(1 << target)))
    }
}

impl BitOr for TargetSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for TargetSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for TargetSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
