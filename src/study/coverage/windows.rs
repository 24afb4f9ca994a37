//! Sets of access windows.

use serde::{Deserialize, Serialize};

use crate::numeric::greater;

/// Windows closer than this many seconds are one, and a shorter window is none.
pub const RESOLUTION: f64 = 1e-3;

/// A start and an end, in seconds from the start of the span.
pub type Window = [f64; 2];

/// Separate windows, in order of time.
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
    pub fn insert(&mut self, window: Window) {
        match self.0.last_mut() {
            Some(last) if window[0] < last[0] => self.insert_earlier(window),
            Some(last) if window[0] <= last[1] + RESOLUTION => last[1] = greater(last[1], window[1]),
            _ => self.0.push(window),
        }
    }

    /// Adds a window, and closes the gap to the last one if that is shorter than `gap`.
    #[inline(always)]
    pub fn extend_pass(&mut self, [start, end]: Window, gap: f64) {
        match self.0.last_mut() {
            Some(last) if start >= last[0] && start - last[1] < gap => last[1] = greater(last[1], end),
            _ => self.insert([start, end]),
        }
    }

    fn insert_earlier(&mut self, [start, end]: Window) {
        let past = self.0.iter().rposition(|other| other[0] <= end + RESOLUTION).map_or(0, |at| at + 1);
        let first = self.0[..past].iter().rposition(|other| other[1] + RESOLUTION < start).map_or(0, |at| at + 1);
        if first == past {
            self.0.insert(first, [start, end]);
        } else {
            self.0[first] = [start.min(self.0[first][0]), end.max(self.0[past - 1][1])];
            self.0.drain(first + 1..past);
        }
    }

    /// Drops the windows in which a limit is only touched.
    pub fn drop_instants(&mut self) {
        self.0.retain(|[start, end]| end - start >= RESOLUTION);
    }

    /// The times that lie in either set.
    pub fn union(&self, other: &Self) -> Self {
        let mut both = Self(Vec::with_capacity(self.len().max(other.len()) + 16));
        let mut theirs = other.iter().peekable();
        for &window in self.iter() {
            while let Some(&earlier) = theirs.next_if(|next| next[0] < window[0]) {
                both.insert(earlier);
            }
            both.insert(window);
        }
        theirs.for_each(|&window| both.insert(window));
        both
    }
}

#[cfg(test)]
impl FromIterator<Window> for Windows {
    fn from_iter<I: IntoIterator<Item = Window>>(windows: I) -> Self {
        let mut set = Self::default();
        windows.into_iter().for_each(|window| set.insert(window));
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
            let mut draw = || (random.random_range(0..100), random.random_range(1..12));
            let raw: Vec<Window> =
                (0..12).map(|_| draw()).map(|(at, length)| [at, at + length].map(f64::from)).collect();
            let all = Windows::from_iter(raw.clone());
            assert_eq!(all, Windows::from_iter(raw[..5].to_vec()).union(&raw[5..].iter().copied().collect()));
            assert!(all.windows(2).all(|pair| pair[0][1] < pair[1][0]));
            for t in (0..112).map(|second| f64::from(second) + 0.5) {
                let covers = |windows: &[Window]| windows.iter().any(|w| w[0] < t && t < w[1]);
                assert_eq!(covers(&all), covers(&raw));
            }
        }
    }
}
