//! How the figures of merit are named and written.

use crate::format::number::TimeUnit;
use crate::{
    chart::Axis,
    format::number,
    study::coverage::{
        figures::{Figure, Figures, Scope},
        scenario::Requirement,
    },
    view::sheet::or_dash,
};

/// Names the figures, two of which depend on the scenario.
#[derive(Clone, Copy)]
pub struct Words {
    pub percentile: f64,
    pub gap_limit_s: f64,
}

pub fn scope(scope: Scope) -> &'static str {
    match scope {
        Scope::Grid => "grid mean",
        Scope::WorstPoint => "worst point",
        Scope::Area => "area",
    }
}

impl Words {
    pub fn name(self, figure: Figure) -> String {
        match figure {
            Figure::MeanRevisit => "Mean revisit".into(),
            Figure::MinRevisit => "Least revisit".into(),
            Figure::MaxRevisit => "Worst gap".into(),
            Figure::PercentileRevisit => format!("Revisit at percentile {}", number::exact(self.percentile)),
            Figure::MeanResponse => "Mean response time".into(),
            Figure::Accesses => "Accesses".into(),
            Figure::TimeCovered => "Time covered".into(),
            Figure::Within1h => "Gaps within 1\u{a0}h".into(),
            Figure::Within2h => "Gaps within 2\u{a0}h".into(),
            Figure::WithinLimit => format!("Gaps within {}", number::round_duration(self.gap_limit_s)),
            Figure::MeanAccess => "Mean access duration".into(),
            Figure::MaxAccess => "Longest access".into(),
        }
    }

    /// "Mean revisit (grid mean)".
    pub fn scoped(self, figure: Figure, of: Scope) -> String {
        format!("{} ({})", self.name(figure), scope(of))
    }

    /// "2 h mean revisit (grid mean)".
    pub fn requirement(self, Requirement { figure, scope, limit_s }: Requirement) -> String {
        format!("{} {}", number::round_duration(limit_s), self.scoped(figure, scope).to_ascii_lowercase())
    }
}

/// A figure's value with its unit.
pub fn value(figure: Figure, value: Option<f64>) -> String {
    or_dash(value, |value| match figure {
        Figure::Accesses => number::fixed(value, usize::from(value.fract() != 0.0 && value < 100.0)),
        _ if figure.is_duration() => number::duration(value),
        _ => number::percent(value),
    })
}

/// One of some figures. Unbroken cover has no gap to measure, and says so.
pub fn value_in(figures: &Figures, figure: Figure) -> String {
    match figures.get(figure) {
        None if figures.always_seen() => "No gap".into(),
        known => value(figure, known),
    }
}

/// An axis for values of a figure up to `largest`, and the size of its unit.
pub fn axis(title: String, figure: Figure, largest: f64) -> (Axis, f64) {
    match figure {
        Figure::Accesses => (Axis::linear(title, ""), 1.0),
        _ if figure.is_duration() => {
            let TimeUnit { seconds: size, symbol: unit } = number::time_unit(largest);
            (Axis::linear(title, unit), size)
        }
        _ => (Axis::percentage(title), 0.01),
    }
}
