//! The figures that a verdict takes from each study's report.

use serde::{Deserialize, Serialize};

use super::criterion::Criterion;
use crate::{
    astro::time::DAY,
    format::number::{counted, round_duration},
    model::requirement::Requirement,
    study::{
        Study,
        agile::{self, Agile, places::report::Worst},
        coverage::{self, Coverage, bunching::MeanWaits},
        determination::{self, Determination},
        orbit::{
            self, Orbit,
            budget::{
                report::{BudgetReport, Purpose},
                settings::Disposal,
            },
            lifetime::{
                report::{LifetimeReport, Reentry},
                setup::HORIZON_YEARS,
            },
        },
        ranging::{self, Ranging, report::Outcome},
    },
};

/// What a study found of one criterion.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Figure {
    pub criterion: Criterion,
    /// In the criterion's unit. Without one the requirement is missed, and the note says why.
    pub value: Option<f64>,
    /// Whether the true value is greater, by an unknown amount.
    pub is_lower_bound: bool,
    /// The values under the high and the low solar cycle.
    pub spread: Option<[f64; 2]>,
    /// If the value is a mean revisit, this is the mean response time of the same accesses, s.
    pub mean_response_s: Option<f64>,
    /// What is taken off the limit: the propellant that is spent before the disposal.
    pub spent: f64,
    pub note: Option<String>,
    /// Whether the study can tell. If not, the requirement is neither met nor missed.
    pub is_judged: bool,
}

impl Figure {
    fn new(criterion: Criterion, value: f64) -> Self {
        Self {
            criterion,
            value: Some(value),
            is_lower_bound: false,
            spread: None,
            mean_response_s: None,
            spent: 0.0,
            note: None,
            is_judged: true,
        }
    }

    fn missing(criterion: Criterion, why: impl Into<String>) -> Self {
        Self { value: None, note: Some(why.into()), ..Self::new(criterion, 0.0) }
    }

    fn unjudged(criterion: Criterion, why: impl Into<String>) -> Self {
        Self { is_judged: false, ..Self::missing(criterion, why) }
    }

    fn or_missing(criterion: Criterion, value: Option<f64>, why: &str) -> Self {
        value.map_or_else(|| Self::missing(criterion, why), |value| Self::new(criterion, value))
    }
}

/// Which of coverage's figures of merit are the revisit and the latency. Their limits are 0, and unused.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Asked {
    pub revisit: Option<Requirement>,
    pub latency: Option<Requirement>,
}

/// A study, with the figures that a mission may be judged by.
pub trait Judged: Study {
    fn figures(&self, _report: &Self::Report, _asked: Asked) -> Vec<Figure> {
        Vec::new()
    }
}

impl Judged for Coverage {
    fn figures(&self, report: &coverage::report::Report, asked: Asked) -> Vec<Figure> {
        const NEVER_SEEN: &str = " Some or all of the area is never seen: try another inclination, or a wider sensor.";

        let summary = &report.constellations[0].summary;
        let census = summary.grid.census;
        let days = round_duration(self.duration());

        let figure = |criterion, requirement, failing_points, fault: &str| match summary.tested(requirement) {
            Some(seconds) if failing_points == 0 => Figure::new(criterion, seconds),
            _ => {
                let points = counted(failing_points, "point is", "points are");
                let advice = if census.never_seen > 0 { NEVER_SEEN } else { "" };
                Figure::missing(criterion, format!("{points} {fault} in {days}.{advice}"))
            }
        };
        let latency = asked.latency.map(|asked| match self.scenario.downlink {
            Some(_) => figure(Criterion::Latency, asked, census.never_delivered, "never delivered"),
            None => Figure::missing(Criterion::Latency, "There is no station to take the data."),
        });
        let revisit = asked.revisit.map(|asked| {
            let revisit = figure(Criterion::Revisit, asked, census.never_revisited, "not seen twice");
            let is_a_mean =
                revisit.value.is_some() && asked.figure == crate::model::coverage_figure::Figure::MeanRevisit;
            let waits = MeanWaits::of(summary.of(asked.scope)).filter(|_| is_a_mean);
            Figure { mean_response_s: waits.map(|waits| waits.response_s), ..revisit }
        });
        revisit.into_iter().chain(latency).collect()
    }
}

/// The worst error of the PLL to use, m, if there is a pass.
fn range_error(report: &ranging::report::Report) -> Option<f64> {
    match &report.outcome {
        Outcome::Analysed(analysis) => Some(analysis.loops[analysis.best_loop].max_error_m),
        Outcome::NoPass { .. } => None,
    }
}

impl Judged for Ranging {
    fn figures(&self, report: &ranging::report::Report, _: Asked) -> Vec<Figure> {
        let contact = report.contacts.as_ref().map(|contacts| contacts.network.contact_s_day);
        vec![
            Figure::or_missing(Criterion::Contact, contact, "There is no pass."),
            Figure::or_missing(Criterion::RangeError, range_error(report), "There is no pass."),
        ]
    }
}

impl Judged for Agile {
    fn figures(&self, report: &agile::Report, _: Asked) -> Vec<Figure> {
        let agile::Report::Places(report) = report else { return Vec::new() };
        if report.passes.is_empty() {
            let days = round_duration(self.scenario.days.unwrap_or_default() * DAY);
            let why = format!(
                "The first satellite has no target in reach and in daylight in {days}. It may be dark there, or the ground track may repeat."
            );
            let unjudged = |criterion| Figure::unjudged(criterion, &why);
            return [Criterion::Gsd, Criterion::Mtf, Criterion::Slews].map(unjudged).into();
        }

        let worst = Worst::of(&report.passes);
        let most_taken = report.passes.iter().map(|pass| pass.taken_by_itself).max().unwrap_or(0);
        let targets = counted(report.targets.len(), "target", "targets");
        let together =
            (report.taken > most_taken).then(|| format!("All passes together take {} of {targets}.", report.taken));
        let why = if most_taken == 0 { "No target is imaged." } else { "The camera sees past the horizon." };
        vec![
            Figure::or_missing(Criterion::Gsd, worst.gsd_m, why),
            Figure::or_missing(Criterion::Mtf, worst.mtf, why),
            Figure { note: together, ..Figure::new(Criterion::Slews, most_taken as f64) },
        ]
    }
}

impl Judged for Determination {
    fn figures(&self, report: &determination::report::Report, _: Asked) -> Vec<Figure> {
        let position = report.first.total.position_m;
        vec![
            Figure::new(Criterion::Knowledge, position.arc_rms),
            Figure::or_missing(Criterion::Prediction, position.prediction_max, "The study has no prediction."),
        ]
    }
}

impl Judged for Orbit {
    fn figures(&self, report: &orbit::report::Report, _: Asked) -> Vec<Figure> {
        let mut figures = Vec::new();
        if let Some(lifetime) = &report.lifetime {
            figures.push(years_in_orbit(Criterion::Lifetime, lifetime, 0.0));
            figures.push(years_in_orbit(Criterion::Disposal, lifetime, self.scenario.mission_years));
        }
        if let Some((budget, settings)) = report.budget.as_ref().zip(self.scenario.budget) {
            figures.push(propellant(budget));
            figures.push(disposal_burn(budget, settings.disposal));
        }
        figures
    }
}

/// The years to re-entry, counted from so many after the start.
fn years_in_orbit(criterion: Criterion, lifetime: &LifetimeReport, from_years: f64) -> Figure {
    let years = |reentry: &Reentry| (reentry.years.unwrap_or(HORIZON_YEARS) - from_years).max(0.0);
    Figure {
        is_lower_bound: lifetime.mean.years.is_none(),
        spread: Some([years(&lifetime.high_cycle), years(&lifetime.low_cycle)]),
        ..Figure::new(criterion, years(&lifetime.mean))
    }
}

fn propellant(budget: &BudgetReport) -> Figure {
    let is_held = budget.keeping.as_ref().is_none_or(|keeping| keeping.east_west.held && keeping.north_south.held);
    let is_planned = budget.keeping.as_ref().is_none_or(|keeping| keeping.unsolved_cycles == 0);
    if budget.reenters_early {
        Figure::missing(Criterion::Propellant, "It re-enters before the mission's end.")
    } else if !budget.feasible {
        let why = "Holding this orbit would take more propellant than the spacecraft's whole mass.";
        Figure::missing(Criterion::Propellant, why)
    } else if !is_planned {
        Figure::unjudged(Criterion::Propellant, "Some of the east-west burns could not be planned.")
    } else if !is_held {
        Figure::missing(Criterion::Propellant, "The planned burns do not hold the slot.")
    } else {
        Figure::new(Criterion::Propellant, budget.propellant_kg)
    }
}

fn disposal_burn(budget: &BudgetReport, disposal: Disposal) -> Figure {
    if disposal == Disposal::None {
        return Figure::missing(Criterion::DisposalBurn, "The budget has no disposal. Choose one in Orbit.");
    }

    let total_of = |wanted: fn(Purpose) -> bool| -> f64 {
        budget.items.iter().filter(|item| wanted(item.purpose)).map(|item| item.propellant_kg).sum()
    };
    Figure {
        spent: total_of(|purpose| !matches!(purpose, Purpose::Disposal | Purpose::Margin)),
        ..Figure::new(Criterion::DisposalBurn, total_of(|purpose| purpose == Purpose::Disposal).abs())
    }
}
