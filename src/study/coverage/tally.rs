//! Running totals of the figures of merit over the points of a grid.

use std::ops::Index;

use serde::{Deserialize, Serialize};

use super::figures::{Census, Figures};
use crate::{
    model::coverage_figure::Figure,
    study::access::{
        latency::Latencies,
        orders::{OrderWaits, Split},
    },
};

/// One figure's running total over the points that have it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Total {
    weighted_sum: f64,
    weight: f64,
    worst: Option<f64>,
}

/// The running totals over some points. The tallies of separate batches merge into that of the whole grid.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    pub census: Census,
    /// Each figure's total, in the order of [`Figure::ALL`].
    totals: [Total; Figure::ALL.len()],
    /// The weighted sum of the points' mean waits from order to delivery.
    orders: Split,
}

impl Index<Figure> for Tally {
    type Output = Total;

    fn index(&self, figure: Figure) -> &Total {
        &self.totals[figure as usize]
    }
}

/// Combines two values, either of which may be absent.
fn either(a: Option<f64>, b: Option<f64>, combine: impl Fn(f64, f64) -> f64) -> Option<f64> {
    match (a, b) {
        (Some(a), Some(b)) => Some(combine(a, b)),
        _ => a.or(b),
    }
}

impl Tally {
    /// Adds a point, with its weight in the means and its waits before the first access and after the last, s.
    pub fn add(
        &mut self,
        point: &Figures,
        weight: f64,
        [before, after]: [f64; 2],
        latencies: Option<Latencies>,
        orders: Option<OrderWaits>,
    ) {
        let census = Census {
            points: 1,
            always_seen: point.always_seen().into(),
            never_seen: (point.accesses == 0.0).into(),
            never_revisited: (point.accesses < 2.0 && !point.always_seen()).into(),
            longest_gap_s: point.max_revisit_s,
            longest_end_wait_s: (point.accesses > 0.0).then_some(before.max(after)),
            undelivered_windows: latencies.map_or(0, |latencies| latencies.undelivered),
            longest_undelivered_s: latencies.and_then(|latencies| latencies.longest_undelivered),
            never_delivered: latencies.is_some_and(|latencies| latencies.max.is_none()).into(),
            never_answered: orders.is_some_and(|orders| orders.max.is_none()).into(),
            longest_unanswered_s: orders.map(|orders| orders.unanswered),
        };
        let total = |figure| match point.get(figure) {
            Some(value) => Total { weighted_sum: weight * value, weight, worst: Some(value) },
            None => Total::default(),
        };
        self.merge(&Self { census, totals: Figure::ALL.map(total), orders: Split::default() });
        self.orders.add(orders.and_then(|orders| orders.mean).unwrap_or_default(), weight);
    }

    pub fn merge(&mut self, other: &Self) {
        self.orders.add(other.orders, 1.0);

        let ours = &mut self.census;
        let theirs = &other.census;
        ours.points += theirs.points;
        ours.always_seen += theirs.always_seen;
        ours.never_seen += theirs.never_seen;
        ours.never_revisited += theirs.never_revisited;
        ours.undelivered_windows += theirs.undelivered_windows;
        ours.never_delivered += theirs.never_delivered;
        ours.never_answered += theirs.never_answered;
        ours.longest_unanswered_s = either(ours.longest_unanswered_s, theirs.longest_unanswered_s, f64::max);
        ours.longest_undelivered_s = either(ours.longest_undelivered_s, theirs.longest_undelivered_s, f64::max);
        ours.longest_gap_s = either(ours.longest_gap_s, theirs.longest_gap_s, f64::max);
        ours.longest_end_wait_s = either(ours.longest_end_wait_s, theirs.longest_end_wait_s, f64::max);

        for (ours, figure) in self.totals.iter_mut().zip(Figure::ALL) {
            let theirs = other[figure];
            ours.weighted_sum += theirs.weighted_sum;
            ours.weight += theirs.weight;
            ours.worst = either(ours.worst, theirs.worst, |a, b| figure.worse(a, b));
        }
    }

    /// Each figure's weighted mean over the points that have it.
    pub fn means(&self) -> Figures {
        Figures::from_fn(|figure| {
            let Total { weighted_sum, weight, .. } = self[figure];
            (weight > 0.0).then(|| weighted_sum / weight)
        })
    }

    /// Returns the weighted mean of each wait from order to delivery, over the points that have one.
    pub fn mean_split(&self) -> Option<Split> {
        let weight = self[Figure::MeanOrderToDelivery].weight;
        let mut mean = Split::default();
        mean.add(self.orders, weight.recip());
        (weight > 0.0).then_some(mean)
    }

    /// Each figure at the point where it is worst.
    pub fn worst(&self) -> Figures {
        Figures::from_fn(|figure| self[figure].worst)
    }
}
