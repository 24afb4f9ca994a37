//! The warnings that say where an orbit report may mislead.

use super::{
    Orbit, long_term_warnings,
    report::Report,
    station_keeping::{
        control::MEAN_INCLINATION_RATE,
        start::{ACQUISITION_TIME, NARROW_DEADBAND_DEG},
    },
};
use crate::{
    astro::time::{DAY, YEAR},
    format::{
        error::key,
        number::{counted, duration, figure, quantity, round_duration},
        warning::Warning,
    },
    study::common::omissions::omitted_forces,
};

/// A propagation of fewer days than this does not cover a whole year of the Sun's and the Moon's geometry.
const WHOLE_YEAR_DAYS: f64 = 350.0;
/// A yearly Δv for drag make-up of less than this, m/s, does not matter, even if it is several times wrong.
const NEGLIGIBLE_DRAG: f64 = 1.0;

pub fn all(study: &Orbit, report: &Report) -> Vec<Warning> {
    let nominal = &study.nominal;

    let mut warnings = Vec::new();
    warnings.extend(unsolved_cycles(report));
    warnings.extend(long_term_warnings::all(study, report));
    warnings.extend(constant_flux(study, report));
    warnings.extend(station_keeping(study, report));

    // A lifetime has its own drag and its own warning about it.
    let has_own_drag = |warning: &Warning| study.scenario.lifetime.is_some() && warning.key == "forces.drag";
    warnings.extend(
        omitted_forces(&nominal.dynamics, &nominal.initial_state).into_iter().filter(|warning| !has_own_drag(warning)),
    );

    if study.scenario.slot.is_some() && nominal.dynamics.order < 2 {
        let text = "With a gravity order under 2, the geopotential does not accelerate the longitude, so the \
                    east-west figures are optimistic. Use 4 or more.";
        warnings.push(Warning::new(&key("forces.gravity.order"), text));
    }
    if study.scenario.without.is_some_and(|force| !nominal.dynamics.has(force)) {
        let text = "The force chosen under Compare without is already off. Switch it on, or choose another.";
        warnings.push(Warning::new(&key("without"), text));
    }
    if study.is_export_step_coarse() {
        let text = format!(
            "The exported states are too far apart to interpolate. For an OEM, use a step of about {}.",
            duration(study.usual_export_step())
        );
        warnings.push(Warning::new(&key("export_step_s"), text));
    }
    warnings
}

/// Warns of the cycles whose linear programme failed. They have no east-west burns, which would otherwise look like a
/// saving of Δv.
fn unsolved_cycles(report: &Report) -> Option<Warning> {
    let in_duration = report.station_keeping.as_ref().map(|plan| plan.unsolved_cycles);
    let in_mission = report.budget.as_ref().and_then(|budget| Some(budget.keeping.as_ref()?.unsolved_cycles));
    let cycles = in_duration.max(in_mission).filter(|&cycles| cycles > 0)?;

    let text = format!(
        "The linear programme that plans the east-west burns failed in {}. The plan lacks those burns, so its Δv \
         is too low. Try another cycle or deadband.",
        counted(cycles, "cycle", "cycles")
    );
    Some(Warning::new(&key("slot.keeping"), text))
}

/// Warns that the numerical propagation holds the solar flux constant, although atmospheric density follows the 11-year
/// solar cycle.
fn constant_flux(study: &Orbit, report: &Report) -> Option<Warning> {
    let flux = study.scenario.forces.drag.filter(|_| !study.scenario.is_long_term())?.f107_mean;
    let subject = if report.reentry.is_some() {
        "The re-entry date assumes"
    } else if report.drag.as_ref()?.delta_v_m_s_year > NEGLIGIBLE_DRAG {
        "The decay and its yearly Δv, scaled from the first day's drag, assume"
    } else {
        return None;
    };
    let text = format!(
        "{subject} a constant solar flux of {flux}. The real flux runs from 70 to over 200 in each 11-year cycle, and \
         real lifetimes differ from such a figure by a factor of two or more. Switch on Find the lifetime, which models the solar cycle."
    );
    Some(Warning::new(&key("forces.drag"), text))
}

fn station_keeping(study: &Orbit, report: &Report) -> Vec<Warning> {
    let Some(slot) = study.scenario.slot else { return Vec::new() };
    let Some(plan) = &report.station_keeping else { return Vec::new() };
    let mut warnings = Vec::new();

    if study.scenario.days < WHOLE_YEAR_DAYS && study.scenario.budget.is_none() {
        let text = format!(
            "The yearly Δv is scaled up from {}. It varies with the season and the Moon: an estimate from one month can be off by a \
             third. Propagate for a whole year.",
            counted(study.scenario.days.ceil() as usize, "day", "days")
        );
        warnings.push(Warning::new(&key("days"), text));
    }

    if let Some(delta_v) = plan.acquisition_m_s {
        let counted_in = if study.scenario.budget.is_some() {
            "The budget includes that Δv"
        } else {
            "The yearly Δv leaves that out"
        };
        let text = format!(
            "The given orbit is not in the box, and the plan starts on station. Getting there in {} takes about {}. \
             {counted_in}.",
            round_duration(ACQUISITION_TIME),
            quantity(delta_v, "m/s")
        );
        warnings.push(Warning::new(&key("slot.longitude_deg"), text));
    }

    // The yearly Δv is the mean over the propagation, so it is too low if the propagation starts with a free drift.
    let is_drifting = study.nominal.dynamics.sun || study.nominal.dynamics.moon;
    if slot.half_height_deg > NARROW_DEADBAND_DEG && is_drifting && study.scenario.budget.is_none() {
        let text = format!(
            "The inclination drifts without correction until it reaches {}°, which from 0° takes about {} years. From then on, \
             north-south burns cost 40 to 50 m/s a year. For a whole mission, switch on the Δv budget.",
            slot.half_height_deg,
            figure(slot.half_height_deg / MEAN_INCLINATION_RATE * DAY / YEAR, 1)
        );
        warnings.push(Warning::new(&key("slot.half_height_deg"), text));
    }
    warnings
}
