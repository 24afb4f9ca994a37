//! The colour scales of a figure of merit.

use crate::{
    chart::{Axis, ColourBar, theme::Ramp},
    format::number,
    model::coverage_figure::Figure,
};

/// Values whose maximum is over this many times their minimum get a logarithmic scale.
const LOG_SCALE_RATIO: f64 = 20.0;
/// The value that chooses the scale's unit is the geometric mean of the extremes, but at least this share of the
/// maximum.
const MIN_TYPICAL_SHARE: f64 = 0.2;

pub struct ColourScale {
    pub bar: ColourBar,
    /// The size of the colour bar's unit in the report's unit, such as 3,600 for hours.
    pub unit_size: f64,
}

impl ColourScale {
    /// Returns a sequential scale for the values of a figure of merit, on which brighter is better.
    pub fn sequential(title: String, figure: Figure, values: impl Iterator<Item = f64>) -> Self {
        let mut min = f64::MAX;
        let mut max = 0.0;
        for value in values {
            min = min.min(value);
            max = value.max(max);
        }

        let typical = (min * max).sqrt().max(MIN_TYPICAL_SHARE * max);
        let (linear, unit_size) = linear_axis(title, figure, typical);
        let axis = if min > 0.0 && max > LOG_SCALE_RATIO * min {
            Axis::log(linear.title, &linear.unit).range(min / unit_size, max / unit_size)
        } else if max == 0.0 {
            // There is no spread to fit, and no figure of merit is ever negative.
            linear.range(0.0, 1.0)
        } else {
            linear
        };

        let ramp = if figure.is_wait() { Ramp::Falling } else { Ramp::Rising };
        Self { bar: ColourBar { axis, ramp }, unit_size }
    }

    /// Returns a diverging scale for differences in a figure of merit, which is symmetric about zero.
    pub fn diverging(title: String, figure: Figure, differences: impl Iterator<Item = f64>) -> Self {
        let max = differences.fold(0.0, |max, difference| difference.abs().max(max));
        let (axis, unit_size) = linear_axis(title, figure, max);
        let limit = if max > 0.0 { max / unit_size } else { 1.0 };

        Self { bar: ColourBar { axis: axis.range(-limit, limit), ramp: Ramp::Diverging }, unit_size }
    }
}

/// Returns an axis in a unit that suits a `typical` value, and the size of that unit in the report's unit.
fn linear_axis(title: String, figure: Figure, typical: f64) -> (Axis, f64) {
    match figure {
        Figure::Accesses => (Axis::linear(title, ""), 1.0),
        _ if figure.is_duration() => {
            let unit = number::time_unit(typical);
            (Axis::linear(title, unit.symbol), unit.seconds)
        }
        _ => (Axis::percentage(title), 0.01),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_bar_of_zeros_or_of_nothing_starts_at_zero() {
        for values in [&[0.0, 0.0][..], &[]] {
            let scale = ColourScale::sequential(String::new(), Figure::MaxRevisit, values.iter().copied());
            assert_eq!(scale.bar.axis.fit(values.iter().copied()), [0.0, 1.0]);
        }
    }
}
