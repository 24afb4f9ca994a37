//! How a mission's requirements and their values are named and written.

use crate::{
    format::{
        error::listed,
        number::{self, counted, duration, figure, quantity},
    },
    model::{
        coverage_figure::{Figure, Scope},
        metric::{Metric, Unit},
        mission::Mission,
        requirement::Requirement,
        verdict::{Row, WorstCase},
    },
};

/// Returns a metric's label with a capital, for a row of a chart or the start of a sentence.
pub fn title(metric: &Metric) -> String {
    let mut letters = metric.label.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

/// Returns the definition of the figure that a requirement limits, such as "mean, at the worst point".
pub fn definition(mission: &Mission, metric: &Metric) -> String {
    let Some(Requirement { figure, scope, .. }) = metric.input.and_then(|input| mission.limits.wait(input)) else {
        return metric.definition.into();
    };

    let statistic = match figure {
        Figure::MaxRevisit | Figure::MaxLatency | Figure::MaxOrderToDelivery => "maximum",
        Figure::MinRevisit => "minimum",
        Figure::PercentileRevisit => "percentile",
        Figure::MeanResponse => "mean response",
        _ => "mean",
    };
    let place = match scope {
        Scope::WorstPoint => "at the worst point",
        Scope::Grid => "averaged over the points",
        Scope::Area => "for a view of any part of the area",
    };
    format!("{statistic}, {place}")
}

/// Returns a value or a limit with its unit.
pub fn amount(metric: &Metric, value: f64) -> String {
    if let Some(words) = metric.at_zero.filter(|_| value == 0.0) {
        return words.into();
    }
    match metric.unit {
        Unit::Second | Unit::SecondPerDay => duration(value),
        Unit::Metre => number::length(value),
        // Only two digits are shown, because a lifetime is uncertain by tens of per cent.
        Unit::Year => number::with_unit(&figure(value, 2), "years"),
        Unit::Byte | Unit::BytePerDay => number::bytes(value),
        Unit::Share => number::percent(value),
        Unit::Ratio => number::fixed(value, 3),
        Unit::Decibel => number::in_decibels(value),
        Unit::Count(_) => number::exact(value),
        Unit::Symbol(symbol) => quantity(value, symbol),
    }
}

/// Returns a value with its unit, rounded in the worse direction, so that the value meets a limit typed from this text.
pub fn amount_at_worst(metric: &Metric, value: f64) -> String {
    amount(metric, at_worst(metric, value))
}

/// Rounds a value in the worse direction, to the digits with which it is written.
pub fn at_worst(metric: &Metric, value: f64) -> f64 {
    let last_digit =
        |unit: f64, digits: f64| unit * 10_f64.powf(((value.abs() / unit).log10().floor() + 1.0 - digits).min(0.0));
    let step = match metric.unit {
        _ if value == 0.0 => return value,
        Unit::Second | Unit::SecondPerDay => last_digit(number::time_unit(value).seconds, 3.0),
        Unit::Metre if value >= 1e3 => last_digit(1e3, 3.0),
        Unit::Metre | Unit::Symbol(_) => last_digit(1.0, 3.0),
        Unit::Year => last_digit(1.0, 2.0),
        Unit::Byte | Unit::BytePerDay => last_digit(number::byte_unit(value).size, 3.0),
        Unit::Ratio | Unit::Share => 0.001,
        Unit::Decibel => 0.1,
        Unit::Count(_) => 1.0,
    };

    // Rounding removes the division's floating-point error, so that a whole number of steps is not moved by one more
    // step.
    let steps = number::rounded(value / step, 12);
    number::rounded(step * if metric.is_higher_better { steps.floor() } else { steps.ceil() }, 12)
}

/// Returns a requirement's value as text. A value that misses its limit is rounded so that it never reads the same as
/// the limit.
pub fn value(row: &Row) -> String {
    match row.value {
        _ if row.is_pending => "…".into(),
        Some(value) if row.lower_bound => format!("over {}", amount(row.metric, value)),
        Some(value) if row.meets == Some(false) && amount(row.metric, value) == amount(row.metric, row.limit) => {
            amount_at_worst(row.metric, value)
        }
        Some(value) => amount(row.metric, value),
        None => "–".into(),
    }
}

pub fn limit(row: &Row) -> String {
    let relation = if row.metric.is_higher_better { '≥' } else { '≤' };
    let amount = match row.metric.unit {
        Unit::Second | Unit::SecondPerDay => number::round_duration(row.limit),
        _ => amount(row.metric, row.limit),
    };
    format!("{relation}\u{a0}{amount}")
}

/// Returns a row's margin with its sign, such as "+12 %" or "−1.5 dB".
pub fn margin(row: &Row) -> String {
    let Some(share) = row.margin else { return String::new() };
    let sign = if share < 0.0 { '−' } else { '+' };
    if let Some(value) = row.value.filter(|_| row.metric.unit == Unit::Decibel) {
        return format!("{sign}{}", amount(row.metric, row.room(value).abs()));
    }
    let unit = if row.metric.unit == Unit::Share { "pts" } else { "%" };
    format!("{sign}{}\u{a0}{unit}", figure(100.0 * share.abs(), 1))
}

/// Returns the symbol and the size of the unit in which an axis shows a metric whose values are near `typical`.
pub fn axis_unit(metric: &Metric, typical: f64) -> (&'static str, f64) {
    match metric.unit {
        Unit::Second | Unit::SecondPerDay => (number::time_unit(typical).symbol, number::time_unit(typical).seconds),
        Unit::Byte | Unit::BytePerDay => (number::byte_unit(typical).symbol, number::byte_unit(typical).size),
        Unit::Share => ("%", 0.01),
        unit => (unit.symbol(), 1.0),
    }
}

/// Returns the labels of some metrics as a list within a sentence.
pub fn labels<'a>(metrics: impl IntoIterator<Item = &'a Metric>) -> String {
    listed(metrics.into_iter().map(|metric| metric.label), "and")
}

pub fn requirements(count: usize) -> String {
    counted(count, "requirement", "requirements")
}

pub fn kilometres(altitude_km: f64) -> String {
    number::with_unit(&number::exact(number::decimals(altitude_km, 1)), "km")
}

/// Returns a worst case in words, such as "the 900 km shell at 80°; Tromsø; 2027-10-29 to 2028-03-03".
pub fn worst_case(WorstCase { satellite, place, dates, .. }: &WorstCase) -> String {
    let dates = dates.as_ref().map(|[from, to]| if from == to { from.clone() } else { format!("{from} to {to}") });
    [satellite.clone(), place.clone(), dates].into_iter().flatten().collect::<Vec<_>>().join("; ")
}
