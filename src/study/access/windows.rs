//! Sets of access windows.

use serde::{Deserialize, Serialize};

use crate::numeric::greater;

/// The time resolution of windows, s. Windows that are closer than this are joined, and a shorter window is dropped.
pub const RESOLUTION: f64 = 1e-3;

/// A start and an end, in seconds from the scenario's start.
pub type Window = [f64; 2];

/// A set of disjoint windows, in order of time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Windows(Vec<Window>);

impl std::ops::Deref for Windows {
    type Target = [Window];

    fn deref(&self) -> &[Window] {
        &self.0
    }
}

impl Windows {
    /// Adds a window, joining any that it touches. This is quick near the end of the list.
    #[inline(always)]
    pub fn insert(&mut self, [start, end]: Window) {
        match self.0.last_mut() {
            Some([last_start, _]) if start < *last_start => self.insert_earlier([start, end]),
            Some([_, last_end]) if start <= *last_end + RESOLUTION => *last_end = greater(*last_end, end),
            _ => self.0.push([start, end]),
        }
    }

    /// Adds a window, and closes the gap to the last one if that is shorter than `gap`, s.
    #[inline(always)]
    pub fn extend_pass(&mut self, [start, end]: Window, gap: f64) {
        match self.0.last_mut() {
            Some([last_start, last_end]) if start >= *last_start && start - *last_end < gap => {
                *last_end = greater(*last_end, end);
            }
            _ => self.insert([start, end]),
        }
    }

    fn insert_earlier(&mut self, [start, end]: Window) {
        // The new window touches the windows `first..past`. The search starts at the back, where they usually are.
        let starts_by_its_end = |&[other_start, _]: &Window| other_start <= end + RESOLUTION;
        let ends_before_it = |&[_, other_end]: &Window| other_end + RESOLUTION < start;
        let past = self.0.iter().rposition(starts_by_its_end).map_or(0, |at| at + 1);
        let first = self.0[..past].iter().rposition(ends_before_it).map_or(0, |at| at + 1);

        if first == past {
            self.0.insert(first, [start, end]);
        } else {
            let [first_start, _] = self.0[first];
            let [_, last_end] = self.0[past - 1];
            self.0[first] = [start.min(first_start), end.max(last_end)];
            self.0.drain(first + 1..past);
        }
    }

    /// Returns the gaps between the windows, each as the end of one window and the start of the next.
    pub fn between(&self) -> impl Iterator<Item = [f64; 2]> {
        self.iter().zip(self.iter().skip(1)).map(|(&[_, end], &[next_start, _])| [end, next_start])
    }

    /// Returns whether a time lies within one of the windows.
    pub fn contains_time(&self, t: f64) -> bool {
        self.get(self.partition_point(|[_, end]| *end <= t)).is_some_and(|[start, _]| *start <= t)
    }

    /// Returns the total duration of the windows, s.
    pub fn total(&self) -> f64 {
        self.iter().fold(0.0, |sum, [start, end]| sum + (end - start))
    }

    /// Drops the windows shorter than [`RESOLUTION`], in which a limit is only touched.
    pub fn drop_instants(&mut self) {
        self.0.retain(|[start, end]| end - start >= RESOLUTION);
    }

    /// Returns the windows that cover every time in either set.
    pub fn union(&self, other: &Self) -> Self {
        let mut both = Self(Vec::with_capacity(self.len().max(other.len()) + 16));
        let mut theirs = other.iter().peekable();
        for &[start, end] in self.iter() {
            while let Some(&earlier) = theirs.next_if(|&&[their_start, _]| their_start < start) {
                both.insert(earlier);
            }
            both.insert([start, end]);
        }
        for &window in theirs {
            both.insert(window);
        }
        both
    }
}

impl FromIterator<Window> for Windows {
    fn from_iter<I: IntoIterator<Item = Window>>(windows: I) -> Self {
        let mut sorted: Vec<Window> = windows.into_iter().collect();
        // The bits of a time that is not negative sort as the time does.
        sorted.sort_unstable_by_key(|[start, _]| start.to_bits());

        let mut set = Self::default();
        for window in sorted {
            set.insert(window);
        }
        set
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn any_order_of_insertion_and_union_covers_the_same_seconds() {
        let mut random = rand_pcg::Pcg32::seed_from_u64(2);
        for _ in 0..500 {
            let mut raw: Vec<Window> = Vec::new();
            for _ in 0..12 {
                let start = random.random_range(0..100);
                let length = random.random_range(1..12);
                raw.push([start, start + length].map(f64::from));
            }

            let merged = |windows: &[Window]| windows.iter().copied().collect::<Windows>();
            let all = merged(&raw);
            assert_eq!(all, merged(&raw[..5]).union(&merged(&raw[5..])));
            assert!(all.between().all(|[end, next_start]| end < next_start));

            for t in (0..112).map(|second| f64::from(second) + 0.5) {
                let covers = |windows: &[Window]| windows.iter().any(|&[start, end]| start < t && t < end);
                assert_eq!(covers(&all), covers(&raw));
            }
        }
    }
}
