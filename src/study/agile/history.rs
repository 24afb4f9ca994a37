//! An attitude profile as samples, and its peaks.

use super::pointing::Pointing;
use crate::{model::wheels::Wheels, numeric::linspace};

/// Samples in each part of a profile, ends included. A peak between two is missed by about 0.1 %.
const SAMPLES: usize = 33;

/// A part of a profile over which the torque is smooth.
#[derive(Debug)]
struct Arc {
    /// Whether it is a strip, and no part of a slew.
    is_strip: bool,
    /// Evenly spaced in time.
    samples: Vec<Pointing>,
}

/// Strips and slews, in order of time.
#[derive(Debug, Default)]
pub struct History {
    arcs: Vec<Arc>,
}

/// The maxima over a profile.
#[derive(Clone, Copy, Debug)]
pub struct Peaks {
    /// Of [`Wheels::load`], N·m and N·m·s.
    pub torque: f64,
    pub momentum: f64,
    pub off_nadir_deg: f64,
}

impl History {
    /// Adds the part between two times, s.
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

    /// The times of its start and its end, s.
    pub fn interval(&self) -> Option<[f64; 2]> {
        Some([self.samples().next()?.t, self.samples().next_back()?.t])
    }

    /// The maximum of something that is never negative.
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
