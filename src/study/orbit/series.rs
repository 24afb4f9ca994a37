//! A time history that is decimated as it grows, and keeps its extremes.

use serde::{Deserialize, Serialize};

use crate::numeric::range;

/// The number of equal bins into which the duration is cut. Each bin keeps its minimum and its maximum.
const BINS: f64 = 700.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// The time of the sample, s from the epoch.
    pub t: f64,
    pub value: f64,
    /// A second quantity at the same time, against which the value can be plotted. It is 0 if there is no such
    /// quantity.
    pub paired: f64,
}

impl Sample {
    pub fn unpaired(t: f64, value: f64) -> Self {
        Self { t, value, paired: 0.0 }
    }
}

/// A quantity against time, in seconds from the epoch.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Series {
    kept: Vec<Sample>,
    /// The number of the latest bin.
    bin: u32,
    /// The index in `kept` at which the latest bin's one or two samples start.
    bin_start: usize,
}

impl Series {
    /// Adds a sample, which must be no earlier than the last one. `duration` is the length of the whole history, s.
    pub fn push(&mut self, duration: f64, sample: Sample) {
        let bin = (BINS * sample.t / duration) as u32;
        if bin != self.bin {
            self.bin = bin;
            self.bin_start = self.kept.len();
        }

        if let [earlier, later] = self.kept[self.bin_start..] {
            let is_between = (sample.value - earlier.value) * (sample.value - later.value) <= 0.0;
            if is_between {
                return;
            }

            // A value beyond one extreme takes its place.
            let is_beyond_later = (sample.value > later.value) == (later.value > earlier.value);
            self.kept.remove(if is_beyond_later { self.bin_start + 1 } else { self.bin_start });
        }
        self.kept.push(sample);
    }

    pub fn append(&mut self, later: &Self) {
        self.kept.extend(&later.kept);
        self.bin_start = self.kept.len();
    }

    /// The samples that were kept, in order of time.
    pub fn samples(&self) -> impl Iterator<Item = Sample> + Clone {
        self.kept.iter().copied()
    }

    /// The minimum and the maximum value.
    pub fn range(&self) -> Option<[f64; 2]> {
        if self.kept.is_empty() {
            return None;
        }
        Some(range(self.samples().map(|sample| sample.value)))
    }

    /// Returns the maximum value, in the quantity's unit, or `None` if the series is empty.
    pub fn max(&self) -> Option<f64> {
        self.range().map(|[_, max]| max)
    }

    /// The maximum absolute value.
    pub fn max_magnitude(&self) -> Option<f64> {
        self.range().map(|[min, max]| max.max(-min))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_million_samples_are_decimated_without_losing_a_spike() {
        let spike = Sample::unpaired(777_777.0, 9.0);
        let mut series = Series::default();
        for t in (0..1_000_000).map(f64::from) {
            series.push(1e6, if t == spike.t { spike } else { Sample::unpaired(t, t.sin()) });
        }

        assert!(series.samples().count() <= 1400);
        assert!(series.samples().is_sorted_by_key(|sample| sample.t));
        assert!(series.samples().any(|sample| sample == spike));

        let troughs = series.samples().filter(|sample| sample.value < -0.99);
        assert_eq!(troughs.count(), 700, "each bin keeps its minimum");
    }
}
