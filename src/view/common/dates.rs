//! A chart's time axis whose ticks are UTC dates.

use crate::{
    astro::time::Instant,
    chart::{Axis, axis::Scale},
    format::number::{TimeUnit, time_unit},
};

/// An interval of a scenario's time, as an axis whose ticks are in UTC.
#[derive(Clone)]
pub struct DateAxis {
    pub axis: Axis,
    unit_seconds: f64,
}

impl DateAxis {
    /// Returns the axis of an interval that is given in seconds from `origin`. `title` heads the axis's column in the
    /// chart's table, which lists the elapsed times as well as the dates.
    pub fn new(title: &str, origin: Instant, [from, to]: [f64; 2]) -> Self {
        let TimeUnit { seconds: unit_seconds, symbol } = time_unit(to - from);
        let axis = Axis { scale: Scale::Date { origin, unit_seconds }, ..Axis::linear(title, symbol) };
        Self { axis: axis.range(from / unit_seconds, to / unit_seconds), unit_seconds }
    }

    /// Converts a time in seconds from the origin to a coordinate on the axis.
    pub fn x(&self, t: f64) -> f64 {
        t / self.unit_seconds
    }
}
