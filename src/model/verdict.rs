//! A metric's value held against its limit.

use serde::Serialize;
use serde_json::Value;

use super::{
    event::Event,
    link::from_decibels,
    metric::{Metric, MetricValue, Unit},
};
use crate::format::warning::Warning;

/// One requirement, and how a design stands to it.
#[derive(Clone, Debug, Serialize)]
pub struct Row {
    #[serde(rename = "name")]
    pub metric: &'static Metric,
    /// The name of the study that gives the metric.
    pub study: &'static str,
    pub value: Option<f64>,
    pub limit: f64,
    pub unit: &'static str,
    /// This is null if the study does not apply, has failed, or cannot tell.
    pub meets: Option<bool>,
    /// The room to the limit, as a share of the limit, or as the difference if the metric is itself a share. It is negative
    /// where the limit is missed.
    pub margin: Option<f64>,
    /// A sentence on the value, or on why there is none.
    pub note: Option<String>,
    /// Whether the true value is greater, by an unknown amount.
    pub lower_bound: bool,
    /// The values under the high and the low solar cycle.
    pub spread: Option<[f64; 2]>,
    /// If the value is a mean revisit, this is the mean response time of the same accesses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_response_s: Option<f64>,
    /// The case that gives the value, if the mission has several, or if the value is that of one place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst_case: Option<WorstCase>,
    /// The date from which the limit is first missed, if the row has several cases in time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_miss: Option<String>,
    /// The moment of the worst case, or else the start of its dates.
    #[serde(skip)]
    pub event: Option<Event>,
    /// The least margin at each time, s from the start. A case with no value has a margin of −1.
    #[serde(skip)]
    pub margins: Vec<[f64; 2]>,
    /// Whether the study is still being computed.
    #[serde(skip)]
    pub is_pending: bool,
    /// Whether some of the row's cases are still being computed, so that it may yet get worse.
    #[serde(skip)]
    pub is_provisional: bool,
    #[serde(skip)]
    pub warning: Option<Warning>,
}

/// The satellite, the place and the dates at which a metric is worst.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct WorstCase {
    /// The satellite or the shell, if the mission has different ones.
    pub satellite: Option<String>,
    /// The name of the area's point, or else its latitude and longitude.
    pub place: Option<String>,
    /// The first and the last day, UTC, if the value changes over the mission's life.
    pub dates: Option<[String; 2]>,
    /// The study's scenario for this case. It is null for a closed form, and for a scenario that is very large.
    pub scenario: Option<Value>,
}

impl Row {
    /// Returns the row of a metric whose value is not yet known.
    pub fn pending(metric: &'static Metric, study: &'static str, limit: f64) -> Self {
        Self {
            metric,
            study,
            value: None,
            limit,
            unit: metric.unit.symbol(),
            meets: None,
            margin: None,
            note: None,
            lower_bound: false,
            spread: None,
            mean_response_s: None,
            worst_case: None,
            first_miss: None,
            event: None,
            margins: Vec::new(),
            is_pending: true,
            is_provisional: false,
            warning: None,
        }
    }

    /// Returns the row as one that cannot be judged, for the reason in `note`.
    pub fn unjudged(self, note: String) -> Self {
        Self { note: Some(note), is_pending: false, ..self }
    }

    /// Returns the row with a study's finding held against its limit.
    pub fn judged(self, found: &MetricValue) -> Self {
        // A disposal that needs no burn from the held orbit says nothing once the tanks cannot hold that orbit.
        if found.spent > self.limit.max(0.0) && found.value == Some(0.0) {
            return Self { limit: 0.0, ..self.unjudged("The propellant runs out before the mission's end.".into()) };
        }

        let row = Self {
            value: found.value,
            limit: if found.spent > 0.0 { (self.limit - found.spent).max(0.0) } else { self.limit },
            note: found.note.clone(),
            lower_bound: found.is_lower_bound,
            spread: found.spread,
            mean_response_s: found.mean_response_s,
            is_pending: false,
            warning: found.warning.clone(),
            ..self
        };
        let room = found.value.map(|value| row.room(value));
        if let Some(why) = found.cap.clone().filter(|_| room.is_some_and(|room| room < 0.0)) {
            return row.unjudged(why);
        }
        if found.exceeds.is_some_and(|least| least < row.limit) {
            let note = format!(
                "{} To check a limit this long, increase the study's duration.",
                row.note.clone().unwrap_or_default()
            );
            return row.unjudged(note);
        }
        // A value that is only a lower bound cannot show that a maximum is kept.
        let is_met = room.is_some_and(|room| room >= 0.0);
        let is_unproven = is_met && found.is_lower_bound && !row.metric.is_higher_better;
        Self {
            meets: (found.is_judged && !is_unproven).then_some(is_met),
            margin: room.and_then(|room| row.share_of_limit(room)),
            ..row
        }
    }

    /// Returns how far a value lies inside the limit, in the metric's unit.
    pub fn room(&self, value: f64) -> f64 {
        if self.metric.is_higher_better { value - self.limit } else { self.limit - value }
    }

    /// Returns some room to the limit, in the metric's unit, as a share of the limit.
    fn share_of_limit(&self, room: f64) -> Option<f64> {
        match self.metric.unit {
            Unit::Decibel if self.metric.is_higher_better => Some(from_decibels(room) - 1.0),
            Unit::Decibel => Some(1.0 - from_decibels(-room)),
            // A percentage of a percentage would be misread.
            Unit::Share => Some(room),
            _ => (self.limit != 0.0).then(|| room / self.limit.abs()),
        }
    }

    /// Returns whether the row is met under one of the high and the low solar cycle, and missed under the other.
    pub fn depends_on_solar_cycle(&self) -> bool {
        self.spread.is_some_and(|[one, other]| (self.room(one) >= 0.0) != (self.room(other) >= 0.0))
    }

    /// Returns a key that orders rows of one metric from the worst to the best: missed with no value, missed, not judged, met.
    pub fn standing(&self) -> (u8, f64) {
        let room = self.value.map_or(f64::NEG_INFINITY, |value| self.room(value));
        let class = match self.meets {
            Some(false) => 0,
            None => 1,
            Some(true) => 2,
        };
        (class, room)
    }

    pub fn is_met(&self) -> bool {
        self.meets == Some(true)
    }

    /// Returns whether the row is not met, and will not be whatever its remaining cases give.
    pub fn rules_out(&self) -> bool {
        let is_final_miss = self.meets == Some(false) && !self.metric.is_of_best_satellite;
        !self.is_met() && !self.is_pending && (!self.is_provisional || is_final_miss)
    }

    /// Returns whether the row can rule a design out by itself. A part of a total cannot, unless it has no value.
    pub fn is_independent(&self) -> bool {
        !self.metric.is_part_of_a_total || (self.value.is_none() && self.limit > 0.0)
    }
}

/// Returns whether all rows are met. That is unknown if there are none, or if none is missed but one is not judged.
pub fn meets_all(rows: &[Row]) -> Option<bool> {
    if rows.iter().any(|row| row.meets == Some(false)) {
        return Some(false);
    }
    (!rows.is_empty() && rows.iter().all(Row::is_met)).then_some(true)
}
