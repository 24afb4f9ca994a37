//! Where an agile imaging report may mislead.

use super::{Agile, attitude::Pointing, manoeuvre::Limit, report::Report};
use crate::{
    format::{
        error::key,
        number::{percent, quantity},
    },
    study::common::warning::Warning,
};

/// A smaller share of a wheel's torque or momentum leaves the controller nothing to work with.
const THIN_MARGIN: f64 = 0.1;
/// Past this incidence, °, the line of sight crosses three times the air of a look straight down.
const GRAZING: f64 = 70.0;

pub fn all(study: &Agile, report: &Report) -> Vec<Warning> {
    let scenario = &study.scenario;
    let mut warnings = Vec::new();
    let mut warn = |name: &str, text: &str| warnings.push(Warning::new(&key(name), text));
    let Some(momentum) = report.peak_momentum_nms else { return warnings };
    let has_transfers = !report.sizing.transfers.is_empty();

    if scenario.camera.is_some() && report.image.is_none() {
        warn("camera", "An edge of the detector looks past the Earth, so there is no image to judge.");
    }
    if report.feasible && scenario.max_momentum_nms.is_none() {
        let text = format!(
            "No momentum limit is set, and the wheels must hold {}. That often decides the wheel: set the limit.",
            quantity(momentum, "N·m·s")
        );
        warn("max_momentum_nms", &text);
    }
    for (limit, share) in report.manoeuvre.uses(scenario) {
        let (name, what) = match limit {
            Limit::Torque => ("max_torque_nm", "torque"),
            Limit::Momentum => ("max_momentum_nms", "momentum"),
            _ => continue,
        };
        if report.feasible && 1.0 - share < THIN_MARGIN {
            let text = format!(
                "Only {} of the {what} is left for disturbances, stored momentum and control errors, which are not \
                 modelled. Allow more.",
                percent(1.0 - share)
            );
            warn(name, &text);
        }
    }
    if report.image.is_some() {
        if !scenario.earth_rotation && !scenario.yaw_steering {
            warn(
                "earth_rotation",
                "The Earth is at rest here, which hides the blur that yaw steering is there to cancel. Let it turn.",
            );
        }
        if has_transfers && scenario.settling_s == 0.0 {
            warn(
                "settling_s",
                "Each strip starts as its transfer ends. A real attitude takes seconds to settle, and blurs the first \
                 lines: allow a settling time.",
            );
        }
        let incidence = report.manoeuvre.strips().flatten().map(Pointing::incidence).fold(0.0, f64::max).to_degrees();
        if incidence > GRAZING {
            let text = format!(
                "The line of sight meets the ground {} from the vertical. Haze, refraction and terrain then spoil the \
                 image, and the MTF counts none of them. Look closer to the nadir.",
                quantity(incidence, "°")
            );
            warn("max_off_nadir_deg", &text);
        }
    }
    let slew_momentum = report.sizing.transfers.iter().map(|transfer| transfer.slew_momentum_nms).fold(0.0, f64::max);
    if scenario.max_momentum_nms.is_some_and(|limit| slew_momentum > limit) {
        let text = format!(
            "The quick sizing's slew would need {}, which the wheels cannot hold, so its times are too short. Go by \
             the momentum chart.",
            quantity(slew_momentum, "N·m·s")
        );
        warn("max_momentum_nms", &text);
    }
    warnings
}
