//! An attitude profile as samples, and its peaks.

use super::pointing::Pointing;
use crate::{model::wheels::Wheels, numeric::linspace};

/// The number of samples in each part of a profile, ends included. A peak between two is missed by about 0.1 %.
const SAMPLES: usize = 33;

/// A part of a profile over which the torque is smooth.
#[derive(Debug)]
struct Arc {
    /// Whether the arc is a strip, and not part of a slew.
    is_strip: bool,
    /// The arc's samples, evenly spaced in time.
    samples: Vec<Pointing>,
}

/// A sampled attitude profile: its strips and slews, in order of time.
#[derive(Debug, Default)]
pub struct History {
    arcs: Vec<Arc>,
}

/// The maxima over a profile.
#[derive(Clone, Copy, Debug)]
pub struct Peaks {
    /// The peak [`Wheels::load`] of the torque, N·m.
    pub torque: f64,
    /// The peak [`Wheels::load`] of the angular momentum, N·m·s.
    pub momentum: f64,
    pub off_nadir_deg: f64,
}

impl History {
    /// Samples `pointing` between two times, s, and appends the samples as one part of the profile.
    pub fn push(&mut self, is_strip: bool, [start, end]: [f64; 2], pointing: impl Fn(f64) -> Pointing) {
        self.arcs.push(Arc { is_strip, samples: linspace(start, end, SAMPLES).map(pointing).collect() });
    }

    /// Every sample, in order of time.
    pub fn samples(&self) -> impl DoubleEndedIterator<Item = &Pointing> {
        self.arcs.iter().flat_map(|arc| &arc.samples)
    }

    /// The samples of each strip, without those of the slews.
    pub fn strips(&self) -> impl Iterator<Item = &[Pointing]> {
        self.arcs.iter().filter(|arc| arc.is_strip).map(|arc| arc.samples.as_slice())
    }

    /// Returns the times of the profile's start and end, s, or `None` if it is empty.
    pub fn interval(&self) -> Option<[f64; 2]> {
        Some([self.samples().next()?.t, self.samples().next_back()?.t])
    }

    /// Returns the maximum over all samples of `size`, which must never be negative.
    pub fn peak(&self, size: impl Fn(&Pointing) -> f64) -> f64 {
        self.samples().map(size).fold(0.0, f64::max)
    }

    pub fn peaks(&self, wheels: Wheels) -> Peaks {
        Peaks {
            torque: self.peak(|pointing| wheels.load(pointing.demand.torque)),
            momentum: self.peak(|pointing| wheels.load(pointing.demand.momentum)),
            off_nadir_deg: self.peak(|pointing| pointing.off_nadir().to_degrees()),
        }
    }
}
