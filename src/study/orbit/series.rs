//! A history that is thinned as it grows, and keeps its extremes.

use serde::{Deserialize, Serialize};

/// The stretches into which a span is cut. Each keeps its least and its greatest sample.
const BUCKETS: f64 = 700.0;

/// A time, a value, and a second value that goes with it.
pub type Sample = [f64; 3];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Series(Vec<(u32, [Sample; 2])>);

impl Series {
    /// Adds a sample that is no earlier than the last.
    pub fn push(&mut self, span: f64, sample: Sample) {
        self.add((BUCKETS * sample[0] / span) as u32, [sample; 2]);
    }

    fn add(&mut self, bucket: u32, [least, most]: [Sample; 2]) {
        match self.0.last_mut() {
            Some((last, ends)) if *last == bucket => {
                *ends = [
                    if least[1] < ends[0][1] { least } else { ends[0] },
                    if most[1] > ends[1][1] { most } else { ends[1] },
                ];
            }
            _ => self.0.push((bucket, [least, most])),
        }
    }

    pub fn append(&mut self, later: Self) {
        later.0.into_iter().for_each(|(bucket, ends)| self.add(bucket, ends));
    }

    /// The samples that were kept, in order of time.
    pub fn samples(&self) -> impl Iterator<Item = Sample> + Clone {
        self.0.iter().flat_map(|&(_, [a, b])| {
            if a[0] < b[0] { [a, b] } else { [b, a] }.into_iter().take(1 + usize::from(a != b))
        })
    }

    /// The least and the greatest value.
    pub fn range(&self) -> Option<[f64; 2]> {
        self.0.iter().map(|(_, [least, most])| [least[1], most[1]]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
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
    }
}
