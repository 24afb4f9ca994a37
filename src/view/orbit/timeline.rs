//! Puts time histories on charts.

use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Xy},
    format::number::{TimeUnit, time_unit},
    study::orbit::series::Series,
};

/// A time axis, and the curves along it.
pub struct Timeline {
    /// The seconds in the axis's unit.
    unit: f64,
    axis: Axis,
}

impl Timeline {
    /// From the epoch, for `duration` seconds.
    pub fn new(duration: f64) -> Self {
        let TimeUnit { seconds: unit, symbol } = time_unit(duration);
        Self { unit, axis: Axis::linear("Time from the epoch", symbol).range(0.0, duration / unit) }
    }

    pub fn chart(&self, id: &str, title: &str, y: Axis) -> Chart {
        Chart::new(id, title, self.axis.clone(), y)
    }

    /// A value at `t` seconds from the epoch.
    pub fn point(&self, t: f64, value: f64) -> Xy {
        [t / self.unit, value]
    }

    /// A series as a thin solid line: it may oscillate too fast for dashes.
    pub fn line(&self, name: impl Into<String>, ink: Ink, series: &Series) -> Layer {
        self.scaled_line(name, ink, series, 1.0)
    }

    /// The same, with each value multiplied by `scale`.
    pub fn scaled_line(&self, name: impl Into<String>, ink: Ink, series: &Series, scale: f64) -> Layer {
        let points = series.samples().map(|sample| self.point(sample.t, sample.value * scale)).collect();
        Layer::new(name, ink, Mark::Lines(vec![points])).sized(1.2)
    }
}

/// Each sample's value as y, and the value that it is paired with as x, both multiplied by `scale`.
pub fn against_paired(series: &Series, scale: f64) -> impl Iterator<Item = Xy> {
    series.samples().map(move |sample| [sample.paired * scale, sample.value * scale])
}
