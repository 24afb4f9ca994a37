//! Puts time histories on charts.

use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Xy},
    format::number::{TimeUnit, time_unit},
    study::orbit::series::Series,
};

/// A time axis, and the curves along it.
pub struct Timeline {
    /// The size of the axis's unit, s.
    unit: f64,
    axis: Axis,
}

impl Timeline {
    /// Returns a timeline that runs from the epoch for `duration` seconds.
    pub fn new(duration: f64) -> Self {
        let TimeUnit { seconds: unit, symbol } = time_unit(duration);
        Self { unit, axis: Axis::linear("Time from the epoch", symbol).range(0.0, duration / unit) }
    }

    pub fn chart(&self, id: &str, title: &str, y: Axis) -> Chart {
        Chart::new(id, title, self.axis.clone(), y)
    }

    /// Returns the chart coordinates of a value at `t` seconds from the epoch.
    pub fn point(&self, t: f64, value: f64) -> Xy {
        [t / self.unit, value]
    }

    /// Returns a series as a thin line. The line is solid, because a series may oscillate too fast for dashes.
    pub fn line(&self, name: impl Into<String>, ink: Ink, series: &Series) -> Layer {
        self.scaled_line(name, ink, series, 1.0)
    }

    /// Returns a series as a thin solid line, with each value multiplied by `scale`.
    pub fn scaled_line(&self, name: impl Into<String>, ink: Ink, series: &Series, scale: f64) -> Layer {
        let points = series.samples().map(|sample| self.point(sample.t, sample.value * scale)).collect();
        Layer::new(name, ink, Mark::Lines(vec![points])).sized(1.2)
    }
}

/// Returns a point for each sample, with its `paired` value as x and its own value as y, both multiplied by `scale`.
pub fn against_paired(series: &Series, scale: f64) -> impl Iterator<Item = Xy> {
    series.samples().map(move |sample| [sample.paired * scale, sample.value * scale])
}
