//! Warnings for the cases in which an agile imaging report may mislead.

use super::{
    manoeuvre::{Limit, Usage},
    pointing::Pointing,
    report::Report,
    scenario::{Mode, Scenario},
};
use crate::format::{
    error::key,
    number::{percent, quantity},
    warning::Warning,
};

/// A torque or momentum margin under this share of the limit leaves too little for the attitude controller.
const THIN_MARGIN: f64 = 0.1;
/// The allowance for rounding, so that a plan whose reserve is exactly `THIN_MARGIN` gets no warning.
const ROUNDING: f64 = 1e-3;
/// Past this incidence the line of sight crosses three times the air mass of a nadir look.
const GRAZING_INCIDENCE_DEG: f64 = 70.0;

/// Returns every warning, with the most serious first. An impossible pattern needs few, since its verdict says why.
pub fn all(scenario: &Scenario, report: &Report) -> Vec<Warning> {
    let mut warnings = Vec::from_iter(degrees_for_kilometres(scenario));
    let Some(peak_momentum) = report.peak_wheel_momentum_nms else { return warnings };

    if scenario.camera.is_some() && report.image.is_none() {
        let text = "An edge of the detector looks past the Earth, so the image quality cannot be assessed.";
        warnings.push(Warning::new(&key("camera"), text));
    }
    if report.feasible {
        warnings.extend(no_momentum_limit(scenario, peak_momentum));
        warnings.extend(report.manoeuvre.usages(scenario).into_iter().filter_map(thin_margin));
    }
    if report.image.is_some() {
        warnings.extend(earth_at_rest(scenario));
        warnings.extend(no_settling(scenario).filter(|_| !report.sizing.transfers.is_empty()));
        warnings.extend(grazing_incidence(
            report.manoeuvre.history.strips().flatten().map(Pointing::incidence).fold(0.0, f64::max),
        ));
    }
    warnings
}

pub fn no_momentum_limit(scenario: &Scenario, peak_momentum: f64) -> Option<Warning> {
    if scenario.max_momentum_nms.is_some() {
        return None;
    }

    let text = format!(
        "No momentum limit is set, and the wheels must store {}. Momentum often decides the wheel's size, so switch on Limit the momentum.",
        quantity(peak_momentum, "N·m·s")
    );
    Some(Warning::new(&key("max_momentum_nms"), text))
}

pub fn thin_margin(usage: Usage) -> Option<Warning> {
    let (name, what) = match usage.limit {
        Limit::Torque => ("max_torque_nm", "torque"),
        Limit::Momentum => ("max_momentum_nms", "momentum"),
        _ => return None,
    };

    let margin = 1.0 - usage.share;
    if margin >= THIN_MARGIN - ROUNDING {
        return None;
    }

    let text = format!(
        "Only {} of the {what} is left for disturbances, stored momentum and control errors, which are not \
         modelled. Use larger wheels.",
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

pub fn no_settling(scenario: &Scenario) -> Option<Warning> {
    if scenario.settling_s > 0.0 {
        return None;
    }

    let text = "Each strip starts as its slew ends. A real attitude takes seconds to settle, and blurs the first \
                lines: allow a settling time.";
    Some(Warning::new(&key("settling_s"), text))
}

/// Warns if the greatest incidence angle, rad, is so oblique that the atmosphere and terrain spoil the image.
pub fn grazing_incidence(incidence: f64) -> Option<Warning> {
    let incidence_deg = incidence.to_degrees();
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

/// Warns of targets whose kilometres look like a latitude and a longitude: in range, and given to under 100 m.
fn degrees_for_kilometres(scenario: &Scenario) -> Option<Warning> {
    let Mode::MultiPoint { targets, .. } = &scenario.mode else { return None };
    let is_fine = |km: f64| ((10.0 * km).round() - 10.0 * km).abs() > 1e-6;
    let in_range = targets.iter().all(|target| target.ahead_km.abs() <= 90.0 && target.right_km.abs() <= 180.0);
    let looks_like_degrees =
        in_range && targets.iter().any(|target| is_fine(target.ahead_km) || is_fine(target.right_km));

    let text = "These targets look like latitudes and longitudes, but this mode takes kilometres from the ground track. \
                For latitudes and longitudes, choose the mode Real places.";
    looks_like_degrees.then(|| Warning::new(&key("mode.targets"), text))
}
