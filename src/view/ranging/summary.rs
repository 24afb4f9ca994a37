//! The answer and the key figures of the ranging study.

use super::passes;
use crate::{
    chart::Ink,
    format::{
        error::listed,
        number::{counted, exact, fixed, grouped, hertz, percent, quantity, with_unit},
    },
    study::ranging::{
        Ranging,
        pll_report::{Compliance, PllReport},
        report::{Analysis, Report},
        scenario::{Convention, Scenario},
    },
    view::sheet::{Card, Sheet, Tone},
};

pub fn headline(study: &Ranging, whole: &Report, report: &Analysis) -> Sheet {
    let scenario = &study.scenario;
    let passes = study.model.as_ref().map_or(0, |model| model.analysed().len());
    let best = report.best_pll();
    let (verdict, tone) = verdict(scenario, best, passes);

    let lead = if !best.linear {
        "No PLL stays in its linear range. The closest is"
    } else if report.loops.len() == 1 {
        "Your PLL bandwidth is"
    } else if matches!(tone, Tone::Mixed | Tone::Bad) {
        "The best of your PLL bandwidths is"
    } else {
        "Use a PLL bandwidth of"
    };
    let answer = format!(
        "{lead} {}: its worst error is {}{verdict}. The optimum, {}, would give {}.",
        hertz(best.bandwidth_hz),
        quantity(best.max_error_m, "m"),
        quantity(report.optimum.bandwidth_hz, "Hz"),
        quantity(report.optimum.max_error_m, "m")
    );

    let mut key = key(scenario.convention).to_string();
    if let Some(number) = report.shown_pass_number
        && let Some(schedule) = passes::of(study, whole)
    {
        let shown = schedule.describe(number - 1);
        let scope = match scenario.pass_number {
            Some(_) => format!("These figures are for {shown}."),
            None => format!(
                "These figures are for the worst moment in {}. The charts show {shown}.",
                counted(passes, "pass", "passes")
            ),
        };
        key = format!("{scope} {key}");
    }

    Sheet {
        answer,
        tone: if best.linear { tone } else { Tone::Bad },
        cards: report.loops.iter().enumerate().map(|(index, pll)| card(index, pll, passes)).collect(),
        key,
        ..Sheet::default()
    }
}

/// Returns the clause that compares a PLL's error with the requirement, and the answer's tone. The clause is empty if
/// there is no requirement.
fn verdict(scenario: &Scenario, pll: &PllReport, passes: usize) -> (String, Tone) {
    let Some(requirement) = scenario.requirement_m else { return (String::new(), Tone::Neutral) };
    let limit = with_unit(&exact(requirement), "m");

    match &pll.requirement {
        Some(compliance) if compliance.met && passes > 1 => {
            (format!(", within {limit} in all {} passes", grouped(passes)), Tone::Good)
        }
        Some(compliance) if compliance.met => (format!(", within {limit} over the whole pass"), Tone::Good),
        Some(compliance) if compliance.share_of_pass > 0.0 && compliance.elevations_deg.is_none() => (
            format!(", within {limit} for only {} of the time in view", percent(compliance.share_of_pass)),
            Tone::Mixed,
        ),
        Some(compliance) if compliance.share_of_pass > 0.0 => {
            (format!(", within {limit} only at elevations of {}", elevations(compliance)), Tone::Mixed)
        }
        _ => (format!(", and it is never within {limit}"), Tone::Bad),
    }
}

/// Formats the ranges of elevation in which the requirement is met, or returns "none".
pub fn elevations(compliance: &Compliance) -> String {
    let intervals = compliance.elevations_deg.as_deref().unwrap_or_default();
    if intervals.is_empty() {
        return "none".into();
    }

    let interval = |&[low, high]: &[f64; 2]| format!("{}–{}°", fixed(low, 0), fixed(high, 0));
    listed(intervals.iter().map(interval), "and")
}

fn card(series: usize, pll: &PllReport, passes: usize) -> Card {
    let card = Card {
        ink: Some(Ink::Series(series)),
        meets: pll.requirement.as_ref().map(|compliance| compliance.met && pll.linear),
        ..Card::new(hertz(pll.bandwidth_hz))
    };
    let card = card.with("Worst error", quantity(pll.max_error_m, "m"));

    match &pll.requirement {
        Some(compliance) if passes > 1 => {
            card.with("Passes within limit", format!("{} of {}", grouped(compliance.passes_met), grouped(passes)))
        }
        Some(compliance) if compliance.elevations_deg.is_none() => {
            card.with("Time within limit", percent(compliance.share_of_pass))
        }
        Some(compliance) => card.with("Elevations within limit", elevations(compliance)),
        None => card.with("At elevation", quantity(pll.max_error_elevation_deg, "°")),
    }
}

fn key(convention: Convention) -> &'static str {
    match convention {
        Convention::Standard => {
            "The error is the lag of the phase-locked loop (PLL) behind the accelerating range (bias), plus one sigma \
             of noise."
        }
        Convention::Paper => {
            "The paper's convention takes each bandwidth as two-sided, so the PLL is half as wide as it says, and \
             turns phase into range one-way, so a degree of phase is twice as many metres. Compared with the standard convention, that makes \
             the bias 4 times and the noise √2 times as large, in metres."
        }
    }
}
