//! The sentences that answer the orbit study at the top of its sheet.

use super::{
    answer::Answer,
    budget,
    lifetime::Lifetime,
    names::{force_in_prose, rough_date, years},
};
use crate::{
    astro::time::YEAR,
    format::{
        error::listed,
        number::{duration, fixed, length, quantity},
    },
    study::orbit::{
        Orbit,
        report::{Report, Separation},
        scenario::Companion,
        station_keeping::report::StationKeeping,
    },
    view::sheet::Tone,
};

/// The answer mentions orbital decay only if it is faster than this, in m a day.
const NOTABLE_DECAY: f64 = 0.01;

pub fn answer(study: &Orbit, report: &Report, lifetime: Option<&Lifetime>) -> Answer {
    let budget = study.scenario.budget.map(|_| budget::answer(&study.scenario, report.budget.as_ref()));
    let is_disposed_of = report.budget.as_ref().is_some_and(|budget| budget.disposal_perigee_km.is_some());
    match (budget, lifetime.map(Lifetime::answer)) {
        (Some(budget), Some(lifetime)) => {
            // If the budget includes a disposal, that disposal meets the rule, so the lifetime does not set the tone.
            let tone = if budget.tone == Tone::Bad || is_disposed_of { budget.tone } else { lifetime.tone };
            let text = if report.budget.as_ref().is_some_and(budget::has_disposal_burn) {
                format!("{} That includes the disposal, which the lifetime below leaves out.", budget.text)
            } else {
                format!("{} {}", budget.text, lifetime.text)
            };
            Answer { text, tone }
        }
        (Some(only), None) | (None, Some(only)) => only,
        (None, None) => of_propagation(study, report),
    }
}

fn of_propagation(study: &Orbit, report: &Report) -> Answer {
    if report.flown_s <= 0.0 {
        return Answer { text: "Nothing has been propagated yet.".into(), tone: Tone::Neutral };
    }
    if let Some(utc) = &report.reentry {
        return reentry(study, utc, report.flown_s);
    }
    if let Some(plan) = &report.station_keeping {
        return station_keeping(plan);
    }
    if let Some(companion) = &study.scenario.companion
        && let Some(free_drift) = &report.companion
    {
        return two_satellites(companion, free_drift, report);
    }

    let perturbations = main_perturbations(report);
    let text = match main_effect(study, report) {
        Some(effect) => format!("{effect}. {perturbations}."),
        None => format!("{perturbations}."),
    };
    Answer { text, tone: Tone::Neutral }
}

/// Returns the answer for a satellite that re-enters during the propagation, `lifetime` seconds after the epoch.
fn reentry(study: &Orbit, utc: &str, lifetime: f64) -> Answer {
    let wait = years(lifetime / YEAR);
    let date = rough_date(utc, lifetime / YEAR);
    let opening = if study.scenario.forces.drag.is_some() { "At this solar flux the" } else { "The" };
    Answer { text: format!("{opening} satellite re-enters after about {wait}, around {date}."), tone: Tone::Bad }
}

fn station_keeping(plan: &StationKeeping) -> Answer {
    let cycle = fixed(plan.cycle_days, 0);

    let mut violations = Vec::new();
    for (axis, direction) in [(&plan.east_west, "east-west"), (&plan.north_south, "north-south")] {
        if !axis.held {
            violations.push(format!("{} {direction}", quantity(axis.max_offset_deg, "°")));
        }
    }
    if let Some(advice) = &plan.advice {
        let text = format!(
            "The satellite leaves its station-keeping box: with a {cycle}-day cycle of burns it still strays {}. {advice}",
            listed(violations, "and")
        );
        return Answer { text, tone: Tone::Bad };
    }

    if plan.unsolved_cycles > 0 {
        let text =
            "The cost of station keeping is not known, because some cycles' east-west burns could not be planned.";
        return Answer { text: text.into(), tone: Tone::Mixed };
    }

    let delta_v = quantity(plan.east_west.delta_v_m_s_year + plan.north_south.delta_v_m_s_year, "m/s");
    let propellant = quantity(plan.propellant_kg_year, "kg");
    let text =
        format!("Station keeping costs {delta_v} and {propellant} of propellant a year, in cycles of {cycle} days.");
    Answer { text, tone: Tone::Good }
}

fn two_satellites(companion: &Companion, free_drift: &Separation, report: &Report) -> Answer {
    let closest = format!("{} after {}", length(free_drift.min_distance_m), duration(free_drift.closest_at_s));
    if companion.rendezvous.is_none() {
        return Answer { text: format!("The two satellites' closest approach is {closest}."), tone: Tone::Neutral };
    }

    let Some(transfer) = report.rendezvous else {
        let text = "No two-impulse transfer was found that arrives in this time without re-entering: try another \
                    transfer time.";
        return Answer { text: text.into(), tone: Tone::Bad };
    };
    let delta_v = quantity(transfer.delta_v_m_s, "m/s");
    let text =
        format!("Two burns of {delta_v} in all bring the satellites together. In free drift, they pass at {closest}.");
    Answer { text, tone: Tone::Good }
}

fn main_perturbations(report: &Report) -> String {
    match report.mean_acceleration_m_s2.ranked()[..] {
        [] => "No perturbation acts, so the orbit is Keplerian and never changes".into(),
        [(only, _)] => format!("Only {} perturbs the orbit", force_in_prose(only)),
        [(first, _), (second, _), ..] => {
            format!("The orbit is perturbed most by {}, then by {}", force_in_prose(first), force_in_prose(second))
        }
    }
}

/// Returns a sentence on the first of these that applies: leaving the station-keeping box, decay, or the error from an
/// omitted force.
fn main_effect(study: &Orbit, report: &Report) -> Option<String> {
    if study.scenario.slot.is_some()
        && let Some(geo) = &report.geostationary
    {
        let exits = [geo.east_west_exit_days, geo.north_south_exit_days];
        return Some(match exits.into_iter().flatten().reduce(f64::min) {
            Some(days) => format!("With no burns the satellite leaves its box after {}", quantity(days, "days")),
            None => "The satellite stays in its box with no burns".into(),
        });
    }

    if let Some(drag) = &report.drag
        && drag.decay_m_day > NOTABLE_DECAY
    {
        let decay = length(drag.decay_m_day);
        let delta_v = quantity(drag.delta_v_m_s_year, "m/s");
        return Some(format!("The orbit decays by {decay} a day, and holding its altitude costs {delta_v} a year"));
    }

    let omitted = force_in_prose(study.scenario.without?);
    let error = length(report.without.as_ref()?.max_distance_m);
    Some(format!("Leaving out {omitted} changes the satellite's position by up to {error}"))
}
