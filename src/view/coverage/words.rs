//! How the figures of merit and the points are named and written.

use crate::{
    format::number,
    model::{
        coverage_figure::{Figure, Scope},
        requirement::Requirement,
    },
    study::coverage::{bunching::MeanWaits, figures::Figures, scenario::Scenario},
    view::sheet::or_dash,
};

/// A mean number of accesses below this is written with a decimal.
const FEW_ACCESSES: f64 = 100.0;

/// Names the figures of merit, two of which depend on the scenario.
#[derive(Clone, Copy)]
pub struct Words {
    pub percentile: f64,
    pub gap_limit_s: f64,
}

impl Words {
    pub fn of(scenario: &Scenario) -> Self {
        Self { percentile: scenario.percentile, gap_limit_s: scenario.gap_limit_s }
    }

    pub fn name(self, figure: Figure) -> String {
        match figure {
            Figure::MeanRevisit => "Mean revisit".into(),
            Figure::MinRevisit => "Minimum revisit".into(),
            Figure::MaxRevisit => "Maximum gap".into(),
            Figure::PercentileRevisit => format!("Revisit at percentile {}", number::exact(self.percentile)),
            Figure::MeanResponse => "Mean response time".into(),
            Figure::Accesses => "Accesses".into(),
            Figure::TimeCovered => "Time covered".into(),
            Figure::Within1h => "Gaps within 1\u{a0}h".into(),
            Figure::Within2h => "Gaps within 2\u{a0}h".into(),
            Figure::WithinLimit => format!("Gaps within {}", number::round_duration(self.gap_limit_s)),
            Figure::MeanAccess => "Mean access duration".into(),
            Figure::MaxAccess => "Maximum access duration".into(),
            Figure::MeanLatency => "Mean latency".into(),
            Figure::MaxLatency => "Maximum latency".into(),
            Figure::MeanOrderToDelivery => "Mean order to delivery".into(),
            Figure::MaxOrderToDelivery => "Maximum order to delivery".into(),
        }
    }

    /// Returns the name of a figure of merit with its scope, such as "Mean revisit (grid mean)".
    pub fn scoped(self, figure: Figure, scope: Scope) -> String {
        let scope = match scope {
            Scope::Grid => "grid mean",
            Scope::WorstPoint => "worst point",
            Scope::Area => "area",
        };
        format!("{} ({scope})", self.name(figure))
    }

    /// Returns a requirement as a phrase, such as "2 h mean revisit (grid mean)" or "3 day maximum gap (area)".
    pub fn requirement(self, Requirement { figure, scope, limit_s }: Requirement) -> String {
        let limit = number::round_duration(limit_s).replace("days", "day");
        format!("{limit} {}", self.scoped(figure, scope).to_ascii_lowercase())
    }
}

/// Formats the value of a figure of merit with its unit, or returns a dash if there is no value.
pub fn value(figure: Figure, value: Option<f64>) -> String {
    or_dash(value, |value| match figure {
        Figure::Accesses if value.fract() != 0.0 && value < FEW_ACCESSES => number::fixed(value, 1),
        Figure::Accesses => number::fixed(value, 0),
        _ if figure.is_duration() => number::duration(value),
        _ => number::percent(value),
    })
}

/// Formats one of `figures` with its unit. Under continuous coverage there is no gap to measure, so a missing value
/// other than a latency reads "No gap".
pub fn value_in(figures: &Figures, figure: Figure) -> String {
    match figures.get(figure) {
        None if figures.always_seen() && !figure.is_latency() => "No gap".into(),
        known => value(figure, known),
    }
}

/// Returns a point's name, or its latitude and longitude if it has no name.
pub fn point_name(name: &str, lat_deg: f64, lon_deg: f64) -> String {
    if !name.is_empty() {
        return name.into();
    }

    let lat = number::fixed(lat_deg.abs(), 1);
    let lon = number::fixed(lon_deg.abs(), 1);
    let north_south = if lat_deg < 0.0 { 'S' } else { 'N' };
    let east_west = if lon_deg < 0.0 { 'W' } else { 'E' };
    format!("{lat}°{north_south}\u{a0}{lon}°{east_west}")
}

/// Returns the note that goes with a mean revisit, such as "mean response time 5.96 h". Other figures have none.
pub fn response_note(figure: Figure, figures: &Figures) -> Option<String> {
    let waits = MeanWaits::of(figures).filter(|_| figure == Figure::MeanRevisit)?;
    Some(format!("mean response time {}", number::duration(waits.response_s)))
}

/// Returns [`response_note`] in brackets, to follow a figure in a sentence, or else nothing.
pub fn response_beside(figure: Figure, figures: &Figures) -> String {
    response_note(figure, figures).map(|note| format!(" ({note})")).unwrap_or_default()
}
