//! The answer, the key figures and the tables of the determination study.

use super::quantity::CM_PER_M;
use crate::{
    format::{
        error::quoted,
        number::{figure, grouped, length, quantity},
    },
    study::determination::{
        Determination,
        case::CaseReport,
        report::Report,
        scenario::{Scenario, Statistic},
        statistics::Statistics,
    },
    view::{
        about::preset,
        sheet::{Card, Sheet, Table, or_dash},
    },
};

/// The index of the preset that holds the paper's example.
pub const PAPER_PRESET: usize = 1;

/// A line of the error budget: the noise, or one consider parameter.
#[derive(Clone, Copy)]
pub struct Contributor {
    pub name: &'static str,
    pub position_m: Statistics,
}

/// Returns the contributions of the noise and of each consider parameter, the largest first. They are ranked by the
/// position error in the prediction, or in the arc if there is no prediction.
pub fn ranked(case: &CaseReport, statistic: Statistic) -> Vec<Contributor> {
    let mut all = Vec::new();
    for entry in &case.budget {
        all.push(Contributor { name: entry.source.name(), position_m: entry.position_m });
    }
    all.push(Contributor { name: "Noise", position_m: case.noise.position_m });

    let size = |each: &Contributor| each.position_m.prediction_or_arc(statistic);
    all.sort_by(|a, b| size(b).total_cmp(&size(a)));
    all
}

pub fn headline(study: &Determination, report: &Report) -> Sheet {
    let case = report.all_cases()[study.focus()];
    let statistic = study.scenario.view.statistic;

    let cards = [
        card("In the arc", case, statistic, |errors, statistic| Some(errors.arc(statistic))),
        card("In the prediction", case, statistic, Statistics::prediction),
    ];
    let key = "Errors are one sigma. The RMS and the maximum are over the time of the arc or of the \
        prediction. Independent sources add as a root sum of squares.";

    Sheet {
        answer: answer(report, case, statistic),
        cards: cards.into_iter().flatten().collect(),
        key: key.into(),
        ..Sheet::default()
    }
}

fn answer(report: &Report, case: &CaseReport, statistic: Statistic) -> String {
    let position = case.total.position_m;
    let largest = ranked(case, statistic)[0];

    let subject =
        if report.cases.is_empty() { "The orbit".into() } else { format!("With “{}”, the orbit", case.name) };
    let predicted = match position.prediction(statistic) {
        Some(error) => format!(" and predicted to {}", length(error)),
        None => String::new(),
    };
    format!(
        "{subject} is known to {}{predicted} ({}). The largest error source is {}, at {}.",
        length(position.arc(statistic)),
        statistic.name(),
        quoted(largest.name),
        length(largest.position_m.prediction_or_arc(statistic))
    )
}

/// Returns the card of the key figures of the arc or of the prediction, whichever `over_period` reads.
fn card(
    title: &str,
    case: &CaseReport,
    statistic: Statistic,
    over_period: fn(&Statistics, Statistic) -> Option<f64>,
) -> Option<Card> {
    let rms = over_period(&case.total.position_m, Statistic::Rms)?;
    let maximum = over_period(&case.total.position_m, Statistic::Max)?;
    let velocity = over_period(&case.total.velocity_m_s, statistic)?;
    let noise = over_period(&case.noise.position_m, statistic)?;

    let card = Card::new(title)
        .with("Position, RMS", length(rms))
        .with("Position, maximum", length(maximum))
        .with(format!("Velocity, {}", statistic.name()), quantity(CM_PER_M * velocity, "cm/s"))
        .with(format!("Noise alone, {}", statistic.name()), length(noise));
    Some(card)
}

pub fn tables(study: &Determination, report: &Report) -> Vec<Table> {
    let case = report.all_cases()[study.focus()];

    let mut tables = Vec::new();
    if is_the_papers(&study.scenario) {
        tables.push(beside_the_paper(report));
    }
    tables.push(budget_table(case, study.scenario.view.statistic));
    if !case.solved.is_empty() {
        tables.push(solve_for_table(case));
    }
    tables.push(tracking_table(case));
    tables
}

fn cells(errors: &Statistics, scale: f64) -> [String; 4] {
    let values = [Some(errors.arc_rms), Some(errors.arc_max), errors.prediction_rms, errors.prediction_max];
    values.map(|value| or_dash(value, |value| figure(scale * value, 3)))
}

fn budget_table(case: &CaseReport, statistic: Statistic) -> Table {
    let headings = ["Error", "Arc, RMS", "Arc, maximum", "Prediction, RMS", "Prediction, maximum"];
    let mut table = Table::new("Error budget in figures", headings);

    table.row("Position, m", cells(&case.total.position_m, 1.0));
    table.row("Radial, m", cells(&case.total.radial_m, 1.0));
    table.row("Along-track, m", cells(&case.total.along_track_m, 1.0));
    table.row("Cross-track, m", cells(&case.total.cross_track_m, 1.0));
    table.row("Velocity, cm/s", cells(&case.total.velocity_m_s, CM_PER_M));

    for Contributor { name, position_m } in ranked(case, statistic) {
        table.row(format!("From {name}, m"), cells(&position_m, 1.0));
    }
    table
}

fn solve_for_table(case: &CaseReport) -> Table {
    let mut table = Table::new("Solve-for parameters", ["Parameter", "σ from noise", "Total σ"])
        .caption("In each parameter's own unit: metres, degrees, seconds, or a fraction.");

    for parameter in &case.solved {
        let name = match &parameter.station {
            Some(station) => format!("{}, {station}", parameter.source.name()),
            None => parameter.source.name().into(),
        };
        table.row(name, [figure(parameter.noise_sigma, 3), figure(parameter.total_sigma, 3)]);
    }
    table
}

fn tracking_table(case: &CaseReport) -> Table {
    let mut table = Table::new("Tracking data", ["Tracker", "Passes", "Samples"]);
    for tracker in &case.trackers {
        table.row(&tracker.name, [grouped(tracker.passes_s.len()), grouped(tracker.samples as usize)]);
    }
    table
}

/// Returns whether the inputs that determine the cases' errors equal those of the paper's preset.
fn is_the_papers(scenario: &Scenario) -> bool {
    let Some(paper) = preset::<Determination>(PAPER_PRESET) else { return false };
    let comparable = Scenario {
        focus: paper.focus,
        fluxes: paper.fluxes.clone(),
        launch_hours: None,
        monte_carlo: None,
        view: paper.view,
        ..scenario.clone()
    };
    comparable == paper
}

fn beside_the_paper(report: &Report) -> Table {
    /// The paper's Table 5 as it is printed, with a row for each case. The columns follow `headings` below.
    const TABLE_5: [[&str; 4]; 5] = [
        ["5.66", "0.56", "45.08", "4.79"],
        ["5.77", "0.57", "45.24", "4.80"],
        ["20.49", "1.86", "45.60", "4.71"],
        ["21.98", "1.83", "48.38", "4.77"],
        ["275.06", "21.47", "287.65", "24.67"],
    ];
    let headings = ["Paper / here", "Arc, m", "Arc, cm/s", "Prediction, m", "Prediction, cm/s"];
    let mut table = Table::new("Comparison with the paper", headings).opened().caption(
        "Lee and Lee (1998), Table 5. The paper leaves much unsaid, and we found these assumptions by trial: its figures are \
         maxima, drag is solved for with its 10 % as an a priori sigma, and its clock error of \"0.005\" is in \
         milliseconds. We also assume 500 kg, 8 m², Cd 2.2, Cr 1.3, F10.7 of 70, Ap 5, a 5° mask and 30 s samples. \
         Predictions scale with that area. Why case 5 differs is unknown.",
    );

    for (case, theirs) in report.all_cases().into_iter().zip(TABLE_5) {
        let position = case.total.position_m;
        let velocity = case.total.velocity_m_s;
        let ours = [
            position.arc_max,
            CM_PER_M * velocity.arc_max,
            position.prediction_or_arc(Statistic::Max),
            CM_PER_M * velocity.prediction_or_arc(Statistic::Max),
        ];
        table.row(&case.name, theirs.iter().zip(ours).map(|(theirs, ours)| format!("{theirs} / {}", figure(ours, 3))));
    }
    table
}
