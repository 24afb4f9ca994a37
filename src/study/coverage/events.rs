//! The moments at which a constellation's longest waits begin.

use super::{
    Coverage,
    report::{ConstellationReport, PointReport},
};
use crate::{
    format::number::duration,
    model::{event::Event, metric::Gaps},
};

impl Coverage {
    /// Returns the start of the longest time between two accesses to any part of the area.
    pub fn longest_area_gap(&self, constellation: &ConstellationReport) -> Option<Event> {
        let Gaps { longest, longest_from, .. } = self.rules().longest_gaps(&constellation.drawing.area_windows);
        (longest > 0.0).then(|| Event::gap(longest_from, longest, None))
    }
}

impl PointReport {
    fn position(&self) -> Option<[f64; 2]> {
        Some([self.lon_deg, self.lat_deg])
    }

    pub fn longest_gap(&self) -> Option<Event> {
        let Gaps { longest, longest_from, .. } = self.gaps;
        (longest > 0.0).then(|| Event::gap(longest_from, longest, self.position()))
    }

    pub fn longest_latency(&self) -> Option<Event> {
        let wait = duration(self.figures.max_latency_s.filter(|&seconds| seconds > 0.0)?);
        let clause = format!("an image of the marked place that is taken now waits {wait} for a station");
        Some(Event { time_s: self.longest_waits.latency_from, position: self.position(), clause })
    }

    pub fn longest_order(&self) -> Option<Event> {
        let wait = duration(self.figures.max_order_to_delivery_s?);
        let clause = format!("an image of the marked place that is ordered now is delivered {wait} later");
        Some(Event { time_s: self.longest_waits.order_from, position: self.position(), clause })
    }
}
