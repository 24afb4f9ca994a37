//! Warnings for the cases in which a plan for real places may mislead.

use super::{
    campaign::Campaign,
    report::{PassReport, Report},
};
use crate::{
    astro::time::DAY,
    format::{error::key, warning::Warning},
    model::element_set::STALE_DAYS,
    study::{
        access::{
            path::Member,
            satellite::{mistimed_passes, omitted_force},
        },
        agile::{
            manoeuvre::{Limit, Usage},
            scenario::{Mode, Scenario},
            warnings::{grazing_incidence, no_momentum_limit, no_settling, thin_margin},
        },
    },
};

/// Returns every warning, with the most serious first.
pub fn all(scenario: &Scenario, campaign: &Campaign, report: &Report) -> Vec<Warning> {
    let imager = &campaign.imager;
    let mut warnings = Vec::new();

    let age = imager.member.days_from_epoch(imager.epoch, imager.duration);
    if age > STALE_DAYS {
        warnings.push(Warning::new(&key("orbit.text"), mistimed_passes(age)));
    }
    if let Member::Designed(orbit) = &imager.member
        && let Some(text) = omitted_force("The satellite", orbit, imager.duration / DAY)
    {
        warnings.push(Warning::new(&key("orbit"), text));
    }
    if report.best_pass.is_none() {
        return warnings;
    }

    let peak = |of: fn(&PassReport) -> f64| report.passes.iter().map(of).fold(0.0, f64::max);
    let bus = scenario.bus();
    let momentum = peak(|pass| pass.peak_wheel_momentum_nms);
    warnings.extend(no_momentum_limit(scenario, momentum));

    // A plan uses as much torque and momentum as it is allowed, so one warning serves for both limits.
    let usages = [
        Usage { limit: Limit::Torque, share: peak(|pass| pass.peak_wheel_torque_nm) / bus.max_torque },
        Usage { limit: Limit::Momentum, share: momentum / bus.max_momentum },
    ];
    if let Some(thin) = usages.into_iter().find_map(thin_margin) {
        warnings.push(Warning::new(
            &key("mode.reserve"),
            thin.text.replace("Use larger wheels.", "Raise the wheel reserve."),
        ));
    }

    if report.passes.iter().any(|pass| pass.images.len() > 1) {
        warnings.extend(no_settling(scenario));
    }
    warnings.extend(grazing_incidence(peak(|pass| pass.max_incidence)));
    warnings.extend(uncovered_ground(report));
    warnings.extend(night(scenario, report));
    warnings.extend(overlapping_passes(report));
    warnings
}

/// The strips are cut to cover the area in any look but one that grazes the horizon.
fn uncovered_ground(report: &Report) -> Option<Warning> {
    let has_gaps = report.feasible && report.area.as_ref().is_some_and(|area| area.covered_share < 1.0);
    let text = "Every strip is taken, but the swaths leave some of the area uncovered. Lower the off-nadir limit, or add overlap.";
    has_gaps.then(|| Warning::new(&key("max_off_nadir_deg"), text))
}

fn night(scenario: &Scenario, report: &Report) -> Option<Warning> {
    let has_limit = match &scenario.mode {
        Mode::Places(places) => places.min_sun_elevation_deg.is_some(),
        Mode::Area(area) => area.min_sun_elevation_deg.is_some(),
        _ => true,
    };
    let is_dark = report.passes.iter().flat_map(|pass| &pass.images).any(|image| image.sun_elevation_deg < 0.0);
    let text = "Some of these images are taken at night. For a camera that needs daylight, switch on Needs daylight.";
    (is_dark && !has_limit).then(|| Warning::new(&key("mode.min_sun_elevation_deg"), text))
}

/// From a high orbit, one target's next window may open while another's is still open.
fn overlapping_passes(report: &Report) -> Option<Warning> {
    let overlaps = report.passes.windows(2).any(|pair| pair[1].start_s < pair[0].end_s);
    let text = "Some passes overlap in time, and the slews between them are not planned, so their plans may clash. Use fewer days, or targets that are closer together.";
    overlaps.then(|| Warning::new(&key("mode"), text))
}
