//! The answer and the key figures.

use crate::{
    chart::Ink,
    format::{
        error::listed,
        number::{exact, fixed, hertz, quantity, with_unit},
    },
    study::ranging::{
        report::{Compliance, PllReport, Report},
        scenario::{Convention, Scenario},
    },
    view::sheet::{Card, Sheet, Tone},
};

pub fn headline(scenario: &Scenario, report: &Report) -> Sheet {
    let best = report.best_pll();
    let (verdict, tone) = verdict(scenario, best);

    let lead = if !best.linear {
        "No PLL stays linear; the nearest is"
    } else if report.loops.len() == 1 {
        "Your PLL is"
    } else if matches!(tone, Tone::Mixed | Tone::Bad) {
        "The best of your PLLs is"
    } else {
        "Use"
    };
    let answer = format!(
        "{lead} {}: its worst error is {}{verdict}. The optimum, {}, would give {}.",
        hertz(best.bandwidth_hz),
        quantity(best.max_error_m, "m"),
        quantity(report.optimum.bandwidth_hz, "Hz"),
        quantity(report.optimum.max_error_m, "m")
    );

    Sheet {
        answer,
        tone: if best.linear { tone } else { Tone::Bad },
        cards: report.loops.iter().enumerate().map(|(index, pll)| card(index, pll)).collect(),
        key: key(scenario.convention).into(),
        ..Sheet::default()
    }
}

/// The clause that holds a PLL against the requirement, and its tone. It is empty without a requirement.
fn verdict(scenario: &Scenario, pll: &PllReport) -> (String, Tone) {
    let Some(requirement) = scenario.requirement_m else { return (String::new(), Tone::Neutral) };
    let limit = with_unit(&exact(requirement), "m");

    match &pll.requirement {
        Some(compliance) if compliance.met => (format!(", within {limit} over the whole pass"), Tone::Good),
        Some(compliance) if compliance.share_of_pass > 0.0 => {
            (format!(", within {limit} only at elevations of {}", elevations(compliance)), Tone::Mixed)
        }
        _ => (format!(", and it is never within {limit}"), Tone::Bad),
    }
}

/// The elevations at which the requirement holds, in words.
pub fn elevations(compliance: &Compliance) -> String {
    if compliance.elevations_deg.is_empty() {
        return "none".into();
    }

    let interval = |&[low, high]: &[f64; 2]| format!("{}–{}°", fixed(low, 0), fixed(high, 0));
    listed(compliance.elevations_deg.iter().map(interval), "and")
}

fn card(series: usize, pll: &PllReport) -> Card {
    let card = Card {
        ink: Some(Ink::Series(series)),
        meets: pll.requirement.as_ref().map(|compliance| compliance.met && pll.linear),
        ..Card::new(hertz(pll.bandwidth_hz))
    };
    let card = card.with("Worst error", quantity(pll.max_error_m, "m"));

    match &pll.requirement {
        Some(compliance) => card.with("Elevations met", elevations(compliance)),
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
             turns phase into range one-way, so a degree is twice the metres. Against the standard one, that makes \
             the bias 4 times and the noise √2 times as many metres."
        }
    }
}
