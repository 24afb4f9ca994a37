//! Where an orbit report may mislead.

use super::{Orbit, keeping::MAX_INCLINATION_DEG, report::Report};
use crate::{
    format::{
        error::key,
        number::{counted, quantity},
    },
    study::common::{omissions::omitted_forces, warning::Warning},
};

/// A shorter run does not see the Sun and Moon from every side, days.
const WHOLE_YEAR: f64 = 350.0;
/// A smaller yearly cost of drag, m/s, decides nothing, even if it is several times wrong.
const TRIFLING_DRAG: f64 = 1.0;

pub fn all(study: &Orbit, report: &Report) -> Vec<Warning> {
    let course = &study.course;
    let mut warnings = Vec::from_iter(constant_flux(study, report));
    warnings.extend(station_keeping(study, report));
    warnings.extend(omitted_forces(&course.dynamics, &course.start));

    if study.scenario.slot.is_some() && course.dynamics.order < 2 {
        let text = "With a gravity order under 2, nothing pulls the satellite along the equator, so the east-west \
                    figures are too kind. Use 4 or more.";
        warnings.push(Warning::new(&key("forces.gravity.order"), text));
    }
    if study.scenario.without.is_some_and(|force| !course.dynamics.has(force)) {
        let text = "The comparison leaves out a force that is already off. Switch it on, or choose another.";
        warnings.push(Warning::new(&key("without"), text));
    }
    warnings
}

/// The air's density follows the Sun's 11-year cycle, and the study holds it at one level.
fn constant_flux(study: &Orbit, report: &Report) -> Option<Warning> {
    let flux = study.scenario.forces.drag?.f107_mean;
    let subject = if report.reentry.is_some() {
        "The re-entry assumes"
    } else if report.drag.as_ref()?.delta_v_m_s_year > TRIFLING_DRAG {
        "The decay, and its yearly cost from the first day's drag, assume"
    } else {
        return None;
    };
    let text = format!(
        "{subject} a constant solar flux of {flux}. The real flux runs from 70 to over 200 in each 11-year cycle, and \
         real lifetimes differ from such a figure by a factor of two or more. Try both ends."
    );
    Some(Warning::new(&key("forces.drag"), text))
}

fn station_keeping(study: &Orbit, report: &Report) -> Vec<Warning> {
    let (Some(slot), Some(plan)) = (study.scenario.slot, &report.station_keeping) else { return Vec::new() };
    let mut warnings = Vec::new();

    if study.scenario.days < WHOLE_YEAR {
        let text = format!(
            "The yearly Δv is scaled up from {}. It varies with the season and the Moon: a month can be off by a \
             third. Run a whole year.",
            counted(study.scenario.days.ceil() as usize, "day", "days")
        );
        warnings.push(Warning::new(&key("days"), text));
    }

    let [east, north] = slot.offset(&study.course.dynamics.environment(0.0), &study.course.start);
    if east.abs() > slot.half_width_deg || north.abs() > slot.half_height_deg {
        let text = format!(
            "The given orbit starts {} from the box's centre, outside it. The plan starts on station instead, and the \
             move there is not counted.",
            quantity(east.hypot(north), "°")
        );
        warnings.push(Warning::new(&key("slot.longitude_deg"), text));
    }

    // The inclination grows by under 1° a year, so such a box lasts for months with no burn.
    if slot.half_height_deg > 5.0 * MAX_INCLINATION_DEG && plan.north_south.delta_v_m_s_year > 0.0 {
        let text = format!(
            "This plan keeps the inclination within {MAX_INCLINATION_DEG}°, though the box allows {}°. An operator \
             would let it drift, and spend nothing north-south until it reaches the limit.",
            slot.half_height_deg
        );
        warnings.push(Warning::new(&key("slot.half_height_deg"), text));
    }
    warnings
}
