//! A history that is thinned as it grows, and keeps its extremes.

use serde::{Deserialize, Serialize};

use crate::numeric::range;

/// The stretches into which a span is cut. Each keeps its least and its greatest sample.
const BUCKETS: f64 = 700.0;

/// A time, a value, and a second value that goes with it.
pub type Sample = [f64; 3];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Series {
    kept: Vec<Sample>,
    /// The last stretch's number, and where its one or two samples start.
    open: (u32, usize),
}

impl Series {
    /// Adds a sample that is no earlier than the last.
    pub fn push(&mut self, span: f64, sample: Sample) {
        let bucket = (BUCKETS * sample[0] / span) as u32;
        if bucket != self.open.0 {
            self.open = (bucket, self.kept.len());
        }
        match self.kept[self.open.1..] {
            // A value beyond one extreme takes its place.
            [a, b] if (sample[1] - a[1]) * (sample[1] - b[1]) <= 0.0 => return,
            [a, b] => _ = self.kept.remove(self.open.1 + usize::from((sample[1] > b[1]) == (b[1] > a[1]))),
            _ => {}
        }
        self.kept.push(sample);
    }

    pub fn append(&mut self, later: Self) {
        self.kept.extend(later.kept);
        self.open.1 = self.kept.len();
    }

    /// The samples that were kept, in order of time.
    pub fn samples(&self) -> impl Iterator<Item = Sample> + Clone {
        self.kept.iter().copied()
    }

    /// The least and the greatest value.
    pub fn range(&self) -> Option<[f64; 2]> {
        (!self.kept.is_empty()).then(|| range(self.samples().map(|sample| sample[1])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_million_samples_are_thinned_without_losing_a_spike() {
        let mut series = Series::default();
        (0..1_000_000)
            .map(f64::from)
            .for_each(|t| series.push(1e6, [t, if t == 777_777.0 { 9.0 } else { t.sin() }, 0.0]));
        assert!(series.samples().count() <= 1400 && series.samples().is_sorted_by_key(|sample| sample[0]));
        assert!(series.samples().any(|sample| sample == [777_777.0, 9.0, 0.0]));
        assert!(series.samples().filter(|sample| sample[1] < -0.99).count() == 700, "each stretch keeps its least");
    }
}
