//! Warnings of the force inputs that the numerical propagation uses, but that a lifetime and a budget ignore.
//!
//! Every preset has the same space weather and gravity field for its numerical propagation. The user did not choose
//! those values, so only other values cause a warning.

use super::{
    budget::settings::Disposal,
    lifetime::{fall::MAX_DEGREE, setup::Setup},
    scenario::Scenario,
};
use crate::{
    astro::{
        atmosphere::{SpaceWeather, TOP_OF_ATMOSPHERE},
        solar_activity::Activity,
    },
    format::{error::key, warning::Warning},
};

const PRESET_WEATHER: SpaceWeather = SpaceWeather { f107: 150.0, f107_mean: 150.0, ap: 15.0 };
const PRESET_DEGREE: u32 = 8;

pub fn warnings(scenario: &Scenario, setup: &Setup) -> Vec<Warning> {
    let budgets_drag = scenario.budget.is_some_and(|budget| budget.drag_make_up || budget.disposal == Disposal::Decay);
    let subject = match scenario.lifetime {
        Some(_) => "The lifetime",
        None if budgets_drag => "The orbit decay in the Δv budget",
        None => return Vec::new(),
    };

    let mut warnings = Vec::from_iter(drag(scenario, setup, subject));
    let degree = scenario.forces.gravity.degree;
    if degree > PRESET_DEGREE {
        let text = format!(
            "{subject} includes only the zonal harmonics up to degree {MAX_DEGREE}. The gravity degree of {degree} changes \
             the numerical propagation alone."
        );
        warnings.push(Warning::new(&key("forces.gravity.degree"), text));
    }
    if scenario.without.is_some() {
        let text =
            format!("{subject} ignores Compare without, which switches a force off only in the numerical propagation.");
        warnings.push(Warning::new(&key("without"), text));
    }
    warnings
}

fn drag(scenario: &Scenario, setup: &Setup, subject: &str) -> Option<Warning> {
    let [perigee, _] = setup.propagator().orbit.apsis_heights();
    if perigee > TOP_OF_ATMOSPHERE || matches!(setup.forces.activity, Activity::Constant(_)) {
        return None;
    }

    let text = match scenario.forces.drag {
        Some(PRESET_WEATHER) => return None,
        Some(_) => format!(
            "{subject} follows the solar cycle, and ignores the solar flux and Ap under Forces. To use those, set the \
             lifetime's Solar activity to “Constant, as under Forces”."
        ),
        None => format!("{subject} always includes drag. Switching drag off affects only the numerical propagation."),
    };
    Some(Warning::new(&key("forces.drag"), text))
}
