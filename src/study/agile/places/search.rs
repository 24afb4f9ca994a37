//! The order of looks that takes the most priority in one pass.
//!
//! Orders grow a look at a time. Among the orders that have taken the same looks and end on the same look, only the
//! earliest is kept, as in Held and Karp's dynamic programme. That is exact, given that a later start never helps. With
//! many targets only the most promising orders of each length are kept, which is a beam search.

use std::collections::BTreeMap;

use super::{
    campaign::View,
    timetable::{Booking, Timetable},
};

/// The most targets whose every order is tried.
pub const MAX_EXACT_TARGETS: usize = 8;
/// The most orders of one length, in an exact search. Only stereo targets can give so many.
const EXACT_WIDTH: usize = 4000;
/// In a beam search, the number of orders kept of each length is `BEAM_WORK` divided by the number of looks, and at
/// least `MIN_BEAM_WIDTH`.
const BEAM_WORK: usize = 400;
const MIN_BEAM_WIDTH: usize = 6;
/// In the beam, this many seconds are worth a look of the mean priority: about one slew and one image.
const LOOK_TIME: f64 = 40.0;

/// A set of up to 256 looks.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Taken([u64; 4]);

impl Taken {
    fn has(self, look: usize) -> bool {
        self.0[look / 64] >> (look % 64) & 1 == 1
    }

    fn with(mut self, look: usize) -> Self {
        self.0[look / 64] |= 1 << (look % 64);
        self
    }
}

#[derive(Clone, Default)]
struct Order {
    bookings: Vec<Booking>,
    taken: Taken,
    /// The total priority of the order's looks. Each look of a stereo pair counts half of its target's priority.
    priority: f64,
    /// The pairs that lack their second look.
    open_pairs: usize,
    /// The time at which the order's last image ends, s from the epoch.
    end: f64,
}

impl Order {
    fn extended(&self, timetable: &Timetable, look: usize) -> Option<Self> {
        let view = timetable.looks[look].view;
        if self.taken.has(look) || (view == View::Aft && !self.taken.has(look - 1)) {
            return None;
        }

        let booking = timetable.earliest(self.bookings.last().copied(), look)?;
        let open_pairs = match view {
            View::Single => self.open_pairs,
            View::Fore => self.open_pairs + 1,
            View::Aft => self.open_pairs - 1,
        };
        Some(Self {
            bookings: [&self.bookings[..], &[booking]].concat(),
            taken: self.taken.with(look),
            priority: self.priority + timetable.looks[look].priority * if view == View::Single { 1.0 } else { 0.5 },
            open_pairs,
            end: timetable.end(booking),
        })
    }

    /// More priority wins, and then the earlier end.
    fn beats(&self, other: &Self) -> bool {
        /// Sums of the same priorities in another order differ by rounding.
        const ROUNDING: f64 = 1e-9;
        let gain = self.priority - other.priority;
        gain > ROUNDING * self.priority || (gain > -ROUNDING * self.priority && self.end < other.end)
    }
}

/// Returns the best order of these looks, each at its earliest, and whether it is proven that none takes more.
pub fn best_order(timetable: &Timetable, looks: &[usize]) -> (Vec<Booking>, bool) {
    let mut best = Order::default();
    let is_exact = explore(timetable, looks, |order| {
        if order.beats(&best) {
            best = order.clone();
        }
    });
    (best.bookings, is_exact)
}

/// Calls `visit` with each order of these looks that the search reaches, and returns whether it was exhaustive.
pub fn each_order(timetable: &Timetable, looks: &[usize], mut visit: impl FnMut(&[Booking])) -> bool {
    explore(timetable, looks, |order| visit(&order.bookings))
}

/// Returns the most orders of one length that are kept.
pub fn width(targets: usize, looks: usize) -> usize {
    if targets <= MAX_EXACT_TARGETS { EXACT_WIDTH } else { MIN_BEAM_WIDTH.max(BEAM_WORK / looks) }
}

/// Each of the looks must be one that can be taken alone. `visit` sees no order that has half of a stereo pair.
fn explore(timetable: &Timetable, looks: &[usize], mut visit: impl FnMut(&Order)) -> bool {
    let targets = looks.iter().filter(|&&look| timetable.looks[look].view != View::Aft).count();
    let width = width(targets, looks.len());
    let mean_priority = looks.iter().map(|&look| timetable.looks[look].priority).sum::<f64>() / looks.len() as f64;
    let promise = |order: &Order| order.priority - order.end / LOOK_TIME * mean_priority;

    let mut is_exact = true;
    let mut orders = vec![Order::default()];
    while !orders.is_empty() {
        let mut longer: BTreeMap<(Taken, usize), Order> = BTreeMap::new();
        for order in &orders {
            for &look in looks {
                let Some(next) = order.extended(timetable, look) else { continue };
                if next.open_pairs == 0 {
                    visit(&next);
                }
                if longer.get(&(next.taken, look)).is_none_or(|rival| next.end < rival.end) {
                    longer.insert((next.taken, look), next);
                }
            }
        }

        orders = longer.into_values().collect();
        orders.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        is_exact &= orders.len() <= width;
        orders.truncate(width);
    }
    is_exact
}
