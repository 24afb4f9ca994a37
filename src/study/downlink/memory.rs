//! The data that waits on board, as it is made at a steady rate and is sent in contacts.

use crate::study::access::windows::Windows;

/// The backlog through the days. The memory starts empty, and has no limit.
#[derive(Debug)]
pub struct Backlog {
    /// The time, s, and the backlog in bytes at each corner of its course.
    pub corners: Vec<[f64; 2]>,
    /// The bytes that have been sent.
    pub delivered: f64,
}

impl Backlog {
    /// Follows the backlog for `duration` seconds. Each link has its rate and the times in which it flows. Rates are in bytes/s.
    pub fn new(source_rate: f64, links: &[(f64, Windows)], duration: f64) -> Self {
        let edges = links.iter().flat_map(|(_, windows)| windows.iter().flatten().copied());
        let mut times: Vec<f64> = edges.chain([0.0, duration]).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();

        let mut backlog = Self { corners: vec![[0.0, 0.0]], delivered: 0.0 };
        let mut waiting = 0.0;
        for (&from, &to) in times.iter().zip(&times[1..]) {
            let flowing = links.iter().filter(|(_, windows)| windows.contains_time(0.5 * (from + to)));
            let link_rate: f64 = flowing.map(|(rate, _)| rate).sum();
            let available = waiting + source_rate * (to - from);
            let sent = available.min(link_rate * (to - from));

            // Once the memory is empty, the link carries only what is being made.
            if sent == available && waiting > 0.0 && link_rate > source_rate {
                backlog.corners.push([to.min(from + waiting / (link_rate - source_rate)), 0.0]);
            }
            waiting = available - sent;
            backlog.delivered += sent;
            backlog.corners.push([to, waiting]);
        }
        backlog
    }

    /// Returns the time, s, and the size in bytes of the greatest backlog.
    pub fn peak(&self) -> [f64; 2] {
        self.corners.iter().fold([0.0; 2], |peak, &corner| if corner[1] > peak[1] { corner } else { peak })
    }

    pub fn greatest(&self) -> f64 {
        self.peak()[1]
    }

    /// Returns the longest time, s, for which the memory is never empty.
    pub fn longest_occupied(&self) -> f64 {
        let mut last_empty = 0.0;
        let mut longest: f64 = 0.0;
        for (&[_, before], &[t, waiting]) in self.corners.iter().zip(&self.corners[1..]) {
            if before > 0.0 || waiting > 0.0 {
                longest = longest.max(t - last_empty);
            }
            if waiting == 0.0 {
                last_empty = t;
            }
        }
        longest
    }

    pub fn at_end(&self) -> f64 {
        self.corners.last().map_or(0.0, |[_, bytes]| *bytes)
    }
}
