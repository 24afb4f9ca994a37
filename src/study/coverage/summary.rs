//! One constellation's figures of merit in each scope, and its verdict.

use serde::{Deserialize, Serialize};

use super::{
    figures::{Census, Figures, Rules},
    tally::Tally,
};
use crate::{
    model::{
        coverage_figure::{Figure, Scope},
        requirement::{Requirement, Requirements},
    },
    study::access::{orders::Split, windows::Windows},
};

/// The figures and verdicts of one run: a constellation, a loss, a cell of the sweep or a design of the search.
#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    /// Whether every requirement is met. It is null if there is no requirement.
    pub meets_requirement: Option<bool>,
    /// Whether the revisit requirement is met. It is never met if any point is left without a revisit.
    pub meets_revisit: Option<bool>,
    /// Whether the latency requirement is met. It is never met if any point is left without a latency.
    pub meets_latency: Option<bool>,
    /// Whether the requirement on the time from order to delivery is met. It is never met if a point's orders go unanswered.
    pub meets_order_to_delivery: Option<bool>,
    /// The three waits that make up the grid's mean time from order to delivery.
    pub order_to_delivery: Option<Split>,
    pub area: Area,
    pub grid: Grid,
    /// Each figure at the point where it is worst.
    pub worst_point: Figures,
}

/// The figures of merit of the area as a whole, which counts as seen while any part of it is.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Area {
    #[serde(flatten)]
    pub figures: Figures,
    pub longest_end_wait_s: Option<f64>,
}

/// The points' own figures, averaged by their weights.
#[derive(Clone, Debug, Serialize)]
pub struct Grid {
    #[serde(flatten)]
    pub figures: Figures,
    #[serde(flatten)]
    pub census: Census,
}

/// The contents of an [`Area`] as a job returns them, with no field flattened.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AreaFigures {
    pub figures: Figures,
    /// The longer of the waits at the analysis interval's ends, if the area is ever seen.
    pub longest_end_wait_s: Option<f64>,
}

impl AreaFigures {
    pub fn new(accesses: &Windows, rules: &Rules) -> Self {
        let [before, after] = rules.end_waits(accesses);
        Self {
            figures: Figures::new(accesses, &mut rules.gaps(accesses), rules),
            longest_end_wait_s: (!accesses.is_empty()).then_some(before.max(after)),
        }
    }
}

impl Summary {
    pub(super) fn new(tally: &Tally, area: AreaFigures, requirements: Requirements) -> Self {
        let mut summary = Self {
            meets_requirement: None,
            meets_revisit: None,
            meets_latency: None,
            meets_order_to_delivery: None,
            order_to_delivery: tally.mean_split(),
            area: Area { figures: area.figures, longest_end_wait_s: area.longest_end_wait_s },
            grid: Grid { figures: tally.means(), census: tally.census },
            worst_point: tally.worst(),
        };

        let is_within =
            |requirement: Requirement| summary.tested(requirement).is_some_and(|value| value <= requirement.limit_s);
        let meets_revisit = requirements.revisit.map(|revisit| tally.census.never_revisited == 0 && is_within(revisit));
        let meets_latency = requirements.latency.map(|latency| tally.census.never_delivered == 0 && is_within(latency));

        let meets_orders =
            requirements.order_to_delivery.map(|limit| tally.census.never_answered == 0 && is_within(limit));

        summary.meets_requirement =
            [meets_revisit, meets_latency, meets_orders].into_iter().flatten().reduce(|first, second| first && second);
        summary.meets_order_to_delivery = meets_orders;
        summary.meets_revisit = meets_revisit;
        summary.meets_latency = meets_latency;
        summary
    }

    /// The figures of one scope.
    pub fn of(&self, scope: Scope) -> &Figures {
        match scope {
            Scope::Area => &self.area.figures,
            Scope::Grid => &self.grid.figures,
            Scope::WorstPoint => &self.worst_point,
        }
    }

    /// The longest wait at an end of the analysis interval, s: the area's, or any point's.
    pub fn end_wait(&self, scope: Scope) -> Option<f64> {
        match scope {
            Scope::Area => self.area.longest_end_wait_s,
            Scope::Grid | Scope::WorstPoint => self.grid.census.longest_end_wait_s,
        }
    }

    /// Returns the longest wait at an end of the analysis interval, s, if it is longer than every gap of this scope.
    /// The figures of merit leave that wait out, so they are then optimistic.
    pub fn hidden_wait(&self, scope: Scope) -> Option<f64> {
        let max_gap = self.of(scope).max_revisit_s?;
        self.end_wait(scope).filter(|&wait| wait > max_gap)
    }

    /// The maximum gap, or the wait at an end of the interval if that is longer: the true gap is at least as long.
    fn gap_or_end_wait(&self, scope: Scope) -> Option<f64> {
        let gap = self.of(scope).score(Figure::MaxRevisit)?;
        Some(gap.max(self.end_wait(scope).unwrap_or(0.0)))
    }

    /// The maximum latency, or the wait of a window that is never delivered if that is already longer.
    fn latency_or_undelivered_wait(&self, scope: Scope) -> Option<f64> {
        let latency = self.of(scope).max_latency_s?;
        Some(latency.max(self.grid.census.longest_undelivered_s.unwrap_or(0.0)))
    }

    /// The longest time from order to delivery, or the wait of an order that is not answered if that is already longer.
    fn order_or_unanswered_wait(&self, scope: Scope) -> Option<f64> {
        let wait = self.of(scope).max_order_to_delivery_s?;
        Some(wait.max(self.grid.census.longest_unanswered_s.unwrap_or(0.0)))
    }

    /// Returns the value that is compared with a requirement's limit, s.
    pub fn tested(&self, Requirement { figure, scope, .. }: Requirement) -> Option<f64> {
        match figure {
            Figure::MaxRevisit => self.gap_or_end_wait(scope),
            Figure::MaxLatency => self.latency_or_undelivered_wait(scope),
            Figure::MaxOrderToDelivery => self.order_or_unanswered_wait(scope),
            _ => self.of(scope).score(figure),
        }
    }

    /// Returns the value by which designs are ranked. The area's or the worst point's maximum gap includes the waits at
    /// the interval's ends, so that no design ranks well by having no access there.
    pub fn ranked(&self, figure: Figure, scope: Scope) -> Option<f64> {
        match (figure, scope) {
            (Figure::MaxRevisit, Scope::Area | Scope::WorstPoint) => self.gap_or_end_wait(scope),
            (Figure::MaxLatency, Scope::WorstPoint) => self.latency_or_undelivered_wait(scope),
            (Figure::MaxOrderToDelivery, Scope::WorstPoint) => self.order_or_unanswered_wait(scope),
            _ => self.of(scope).score(figure),
        }
    }

    /// The area's maximum gap, or the longest at any point of the grid, s. Continuous coverage counts as 0.
    pub fn worst_gap(&self, scope: Scope) -> Option<f64> {
        self.ranked(Figure::MaxRevisit, scope.of_extremes())
    }
}
