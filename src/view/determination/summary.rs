//! The answer, the key figures and the tables.

use crate::{
    format::{
        error::quoted,
        number::{figure, grouped, length, quantity},
    },
    study::determination::{
        Determination,
        case::{CaseReport, Statistics},
        report::Report,
        scenario::{Scenario, Statistic},
    },
    view::{
        about::preset,
        sheet::{Card, Sheet, Table, or_dash},
    },
};

/// The noise and each source, the greatest first.
pub fn ranked(case: &CaseReport, statistic: Statistic) -> Vec<(&'static str, Statistics)> {
    let mut all: Vec<_> = case
        .budget
        .iter()
        .map(|share| (share.source.name(), share.position_m))
        .chain([("Noise", case.noise.position_m)])
        .collect();
    all.sort_by(|a, b| b.1.last(statistic).total_cmp(&a.1.last(statistic)));
    all
}

pub fn headline(study: &Determination, report: &Report) -> Sheet {
    let case = report.all_cases()[study.focus()];
    let statistic = study.scenario.view.statistic;
    let position = case.total.position_m;
    let (largest_source, its_error) = ranked(case, statistic)[0];
    let predicted = position.prediction(statistic).map(|error| format!(" and predicted to {}", length(error)));
    let which =
        if report.cases.is_empty() { "The orbit".into() } else { format!("In the case \"{}\" the orbit", case.name) };
    let answer = format!(
        "{which} is known to {}{} ({}). The largest source is {}, at {}.",
        length(position.arc(statistic)),
        predicted.unwrap_or_default(),
        statistic.name(),
        quoted(largest_source),
        length(its_error.last(statistic))
    );
    let card = |title: &str, over_span: fn(&Statistics, Statistic) -> Option<f64>| {
        let speed = over_span(&case.total.velocity_m_s, statistic)?;
        let noise = over_span(&case.noise.position_m, statistic)?;
        let card = Card::new(title)
            .with("Position, RMS", length(over_span(&position, Statistic::Rms)?))
            .with("Position, maximum", length(over_span(&position, Statistic::Max)?))
            .with(format!("Velocity, {}", statistic.name()), quantity(100.0 * speed, "cm/s"))
            .with(format!("Noise alone, {}", statistic.name()), length(noise));
        Some(card)
    };
    let cards = [
        card("In the arc", |errors, statistic| Some(errors.arc(statistic))),
        card("In the prediction", Statistics::prediction),
    ];
    let key = "Errors are one sigma. The RMS and the maximum are over the time of the arc or of the \
        prediction. Independent sources add as squares.";
    Sheet { answer, cards: cards.into_iter().flatten().collect(), key: key.into(), ..Sheet::default() }
}

fn cells(statistics: &Statistics, scale: f64) -> [String; 4] {
    [Some(statistics.arc_rms), Some(statistics.arc_max), statistics.prediction_rms, statistics.prediction_max]
        .map(|value| or_dash(value, |value| figure(scale * value, 3)))
}

pub fn tables(study: &Determination, report: &Report) -> Vec<Table> {
    let case = report.all_cases()[study.focus()];
    let headings = |first| [first, "Arc, RMS", "Arc, maximum", "Prediction, RMS", "Prediction, maximum"];
    let mut budget = Table::new("The budget in figures", headings("Error"));
    let total = &case.total;
    for (name, statistics) in [
        ("Position", total.position_m),
        ("Radial", total.radial_m),
        ("Along-track", total.along_track_m),
        ("Cross-track", total.cross_track_m),
    ] {
        budget.row(format!("{name}, m"), cells(&statistics, 1.0));
    }
    budget.row("Velocity, cm/s", cells(&total.velocity_m_s, 100.0));
    ranked(case, study.scenario.view.statistic)
        .iter()
        .for_each(|(name, statistics)| budget.row(format!("From {name}, m"), cells(statistics, 1.0)));

    let mut solved = Table::new("What is solved for", ["Parameter", "σ from noise", "σ in all"])
        .caption("In each parameter's own unit: metres, degrees, seconds, or a share.");
    for each in &case.solved {
        solved.row(
            each.station.iter().fold(each.source.name().into(), |name: String, station| format!("{name}, {station}")),
            [figure(each.noise_sigma, 3), figure(each.total_sigma, 3)],
        );
    }
    let mut trackers = Table::new("The measurements", ["Tracker", "Passes", "Samples"]);
    case.trackers.iter().for_each(|tracker| {
        trackers.row(&tracker.name, [grouped(tracker.passes_s.len()), grouped(tracker.samples as usize)])
    });
    paper(&study.scenario, report)
        .into_iter()
        .chain([budget, solved, trackers])
        .filter(|table| !table.rows.is_empty())
        .collect()
}

/// The paper's Table 5 beside ours, while the inputs are the preset's.
fn paper(scenario: &Scenario, report: &Report) -> Option<Table> {
    const TABLE_5: [[&str; 4]; 5] = [
        ["5.66", "0.56", "45.08", "4.79"],
        ["5.77", "0.57", "45.24", "4.80"],
        ["20.49", "1.86", "45.60", "4.71"],
        ["21.98", "1.83", "48.38", "4.77"],
        ["275.06", "21.47", "287.65", "24.67"],
    ];
    let paper = preset::<Determination>(0)?;
    let extras = Scenario {
        focus: paper.focus,
        fluxes: paper.fluxes.clone(),
        launch_hours: None,
        monte_carlo: None,
        view: paper.view,
        ..scenario.clone()
    };
    let headings = ["Paper / here", "Arc, m", "Arc, cm/s", "Prediction, m", "Prediction, cm/s"];
    let mut table = Table::new("Beside the paper", headings).opened().caption(
        "Lee and Lee (1998), Table 5. The paper leaves much unsaid, and this is a reading found by trial: its figures are \
         maxima, drag is solved for with its 10 % as a prior, and its clock error of \"0.005\" is in milliseconds. We \
         also assume 500 kg, 8 m², Cd 2.2, Cr 1.3, F10.7 of 70, Ap 5, a 5° mask and 30 s samples. Predictions scale \
         with that area. Why case 5 differs is unknown.",
    );
    for (case, theirs) in report.all_cases().into_iter().zip(TABLE_5) {
        let (position, velocity) = (case.total.position_m, case.total.velocity_m_s);
        let ours = [
            position.arc_max,
            100.0 * velocity.arc_max,
            position.last(Statistic::Max),
            100.0 * velocity.last(Statistic::Max),
        ];
        table.row(&case.name, theirs.iter().zip(ours).map(|(theirs, ours)| format!("{theirs} / {}", figure(ours, 3))));
    }
    (extras == paper).then_some(table)
}
