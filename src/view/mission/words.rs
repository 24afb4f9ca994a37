//! How a mission's requirements and their values are named and written.

use crate::{
    format::number::{self, counted, duration, figure, quantity},
    model::{
        coverage_figure::{Figure, Scope},
        requirement::Requirement,
    },
    study::mission::{criterion::Criterion, scenario::Scenario, verdict::Row},
};

/// With a capital, for a row of a chart or the start of a sentence.
pub fn title(criterion: Criterion) -> String {
    let mut words = criterion.words().to_string();
    words[..1].make_ascii_uppercase();
    words
}

/// Which figure a row holds to its limit.
pub fn definition(mission: &Scenario, criterion: Criterion) -> String {
    let of_coverage = |requirement: Option<Requirement>| {
        let Some(Requirement { figure, scope, .. }) = requirement else { return String::new() };
        let statistic = match figure {
            Figure::MaxRevisit | Figure::MaxLatency => "maximum",
            Figure::MinRevisit => "minimum",
            Figure::PercentileRevisit => "percentile",
            Figure::MeanResponse => "mean response",
            _ => "mean",
        };
        let place = match scope {
            Scope::WorstPoint => "at the worst point",
            Scope::Grid => "averaged over the points",
            Scope::Area => "of any part",
        };
        format!("{statistic}, {place}")
    };

    match criterion {
        Criterion::Revisit => return of_coverage(mission.requirements.revisit),
        Criterion::Latency => return of_coverage(mission.requirements.latency),
        Criterion::Contact => "a day, of one satellite",
        Criterion::Gsd | Criterion::Mtf => "of the worst image",
        Criterion::Slews => "targets in the best pass",
        Criterion::RangeError => "bias plus 1σ",
        Criterion::Knowledge => "1σ, RMS while tracked",
        Criterion::Prediction => "1σ, at its worst",
        Criterion::Propellant => "with disposal and margin",
        Criterion::Lifetime => "with no propulsion",
        Criterion::Disposal => "in orbit after the mission",
        Criterion::DisposalBurn => "its propellant, against what is left",
    }
    .into()
}

/// A value or a limit, with its unit.
pub fn amount(criterion: Criterion, value: f64) -> String {
    match criterion {
        Criterion::Revisit if value == 0.0 => "no gap".into(),
        Criterion::Latency if value == 0.0 => "in contact".into(),
        Criterion::Revisit | Criterion::Latency | Criterion::Contact => duration(value),
        Criterion::Gsd | Criterion::RangeError | Criterion::Knowledge | Criterion::Prediction => number::length(value),
        Criterion::Mtf => number::fixed(value, 3),
        Criterion::Slews => number::exact(value),
        Criterion::Propellant | Criterion::DisposalBurn => quantity(value, "kg"),
        // A lifetime is uncertain by tens of per cent.
        Criterion::Lifetime | Criterion::Disposal => number::with_unit(&figure(value, 2), "years"),
    }
}

/// The same, rounded towards the worse. A limit that is typed as this is written is then met by the value.
pub fn amount_at_worst(criterion: Criterion, value: f64) -> String {
    let last_digit =
        |unit: f64, digits: f64| unit * 10_f64.powf(((value / unit).log10().floor() + 1.0 - digits).min(0.0));
    let step = match criterion {
        _ if value <= 0.0 => return amount(criterion, value),
        Criterion::Revisit | Criterion::Latency | Criterion::Contact => {
            last_digit(number::time_unit(value).seconds, 3.0)
        }
        Criterion::Gsd | Criterion::RangeError | Criterion::Knowledge | Criterion::Prediction if value >= 1e3 => {
            last_digit(1e3, 3.0)
        }
        Criterion::Mtf => 0.001,
        Criterion::Slews => 1.0,
        Criterion::Lifetime | Criterion::Disposal => last_digit(1.0, 2.0),
        _ => last_digit(1.0, 3.0),
    };

    // A value that is a whole number of steps, but for the error of this division, stays as it is.
    let steps = number::rounded(value / step, 12);
    amount(criterion, step * if criterion.is_minimum() { steps.floor() } else { steps.ceil() })
}

pub fn value(row: &Row) -> String {
    match row.value {
        _ if row.is_pending => "…".into(),
        Some(value) if row.lower_bound => format!("over {}", amount(row.name, value)),
        Some(value) if row.meets == Some(false) && amount(row.name, value) == amount(row.name, row.limit) => {
            amount_at_worst(row.name, value)
        }
        Some(value) => amount(row.name, value),
        None => "–".into(),
    }
}

pub fn limit(row: &Row) -> String {
    let relation = if row.name.is_minimum() { '≥' } else { '≤' };
    let amount = match row.unit {
        "s" | "s/day" => number::round_duration(row.limit),
        _ => amount(row.name, row.limit),
    };
    format!("{relation}\u{a0}{amount}")
}

/// "+12 %".
pub fn margin(row: &Row) -> String {
    let Some(share) = row.margin else { return String::new() };
    let sign = if share < 0.0 { '−' } else { '+' };
    let percent = 100.0 * share.abs();
    format!("{sign}{}\u{a0}%", figure(percent, 1))
}

pub fn requirements(count: usize) -> String {
    counted(count, "requirement", "requirements")
}

pub fn kilometres(altitude_km: f64) -> String {
    number::with_unit(&number::exact(number::decimals(altitude_km, 1)), "km")
}
