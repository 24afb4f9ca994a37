//! Where an agile imaging report may mislead.

use super::{
    attitude::Pointing,
    manoeuvre::{Limit, Usage},
    report::Report,
    scenario::Scenario,
};
use crate::{
    format::{
        error::key,
        number::{percent, quantity},
    },
    study::common::warning::Warning,
};

/// A smaller share of a wheel's torque or momentum leaves the controller nothing to work with.
const THIN_MARGIN: f64 = 0.1;
/// Past this incidence the line of sight crosses three times the air mass of a nadir look.
const GRAZING_INCIDENCE_DEG: f64 = 70.0;

/// The most serious first. An impossible pattern has none, since its verdict says why.
pub fn all(scenario: &Scenario, report: &Report) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let Some(peak_momentum) = report.peak_momentum_nms else { return warnings };

    if scenario.camera.is_some() && report.image.is_none() {
        let text = "An edge of the detector looks past the Earth, so there is no image to judge.";
        warnings.push(Warning::new(&key("camera"), text));
    }
    if report.feasible {
        warnings.extend(no_momentum_limit(scenario, peak_momentum));
        warnings.extend(report.manoeuvre.usages(scenario).into_iter().filter_map(thin_margin));
    }
    if report.image.is_some() {
        warnings.extend(earth_at_rest(scenario));
        warnings.extend(no_settling(scenario, report));
        warnings.extend(grazing_incidence(report));
    }
    warnings.extend(saturated_sizing(scenario, report));
    warnings
}

fn no_momentum_limit(scenario: &Scenario, peak_momentum: f64) -> Option<Warning> {
    if scenario.max_momentum_nms.is_some() {
        return None;
    }

    let text = format!(
        "No momentum limit is set, and the wheels must store {}. That often sizes the wheel: set the limit.",
        quantity(peak_momentum, "N·m·s")
    );
    Some(Warning::new(&key("max_momentum_nms"), text))
}

fn thin_margin(usage: Usage) -> Option<Warning> {
    let (name, what) = match usage.limit {
        Limit::Torque => ("max_torque_nm", "torque"),
        Limit::Momentum => ("max_momentum_nms", "momentum"),
        _ => return None,
    };

    let margin = 1.0 - usage.share;
    if margin >= THIN_MARGIN {
        return None;
    }

    let text = format!(
        "Only {} of the {what} is left for disturbances, stored momentum and control errors, which are not \
         modelled. Allow more.",
        percent(margin)
    );
    Some(Warning::new(&key(name), text))
}

fn earth_at_rest(scenario: &Scenario) -> Option<Warning> {
    if scenario.earth_rotation || scenario.yaw_steering {
        return None;
    }

    let text = "Earth rotation is off, which hides the smear that yaw steering is there to cancel. Switch it on.";
    Some(Warning::new(&key("earth_rotation"), text))
}

fn no_settling(scenario: &Scenario, report: &Report) -> Option<Warning> {
    if report.sizing.transfers.is_empty() || scenario.settling_s > 0.0 {
        return None;
    }

    let text = "Each strip starts as its slew ends. A real attitude takes seconds to settle, and blurs the first \
                lines: allow a settling time.";
    Some(Warning::new(&key("settling_s"), text))
}

fn grazing_incidence(report: &Report) -> Option<Warning> {
    let incidence_deg = report.manoeuvre.strips().flatten().map(Pointing::incidence).fold(0.0, f64::max).to_degrees();
    if incidence_deg <= GRAZING_INCIDENCE_DEG {
        return None;
    }

    let text = format!(
        "The incidence angle reaches {}. Haze, refraction and terrain then spoil the image, and the MTF counts none \
         of them. Look closer to the nadir.",
        quantity(incidence_deg, "°")
    );
    Some(Warning::new(&key("max_off_nadir_deg"), text))
}

/// The quick sizing assumes full torque throughout, which saturated wheels do not give.
fn saturated_sizing(scenario: &Scenario, report: &Report) -> Option<Warning> {
    let max_momentum = scenario.max_momentum_nms?;
    let momentum = report.sizing.transfers.iter().map(|slew| slew.slew_momentum_nms).fold(0.0, f64::max);
    if momentum <= max_momentum {
        return None;
    }

    let text = format!(
        "The quick sizing's bang-bang turn would need {}, which saturates the wheels, so its times are too short. Go \
         by the momentum chart.",
        quantity(momentum, "N·m·s")
    );
    Some(Warning::new(&key("max_momentum_nms"), text))
}
