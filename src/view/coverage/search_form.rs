//! The form fields of the design search.

use serde_json::Value;

use super::{constellations::options, conversion::as_shell, element};
use crate::{
    model::{constellation::Constellation, coverage_figure::Scope},
    study::coverage::{design_space::Bounds, scenario::Scenario},
    view::form::Form,
};

/// The search as it is when first switched on, before it takes the values of a constellation.
const START: &str = r#"{
    "inclination_deg": {"from": 30, "to": 100, "step": 0.5}, "altitude_km": {"from": 720, "to": 720, "step": 10},
    "satellites": {"from": 1, "to": 6, "step": 1}, "planes": {"from": 1, "to": 6, "step": 1},
    "raan_step_deg": {"from": 0, "to": 180, "step": 0.5}, "phase_step_deg": {"from": 0, "to": 359, "step": 1},
    "worst_gap": "area", "population": 32, "generations": 30, "seed": 1}"#;

/// The key and the name of each design variable.
const VARIABLES: [(&str, &str); 6] = [
    ("inclination_deg", "Inclination"),
    ("altitude_km", "Altitude"),
    ("satellites", "Satellites"),
    ("planes", "Planes"),
    ("raan_step_deg", "RAAN step"),
    ("phase_step_deg", "Phase step"),
];

/// Initialises a search that has just been switched on. It starts from the shown constellation, and keeps that
/// constellation's altitude and inclination.
fn start_from_own(scenario: &mut Scenario) {
    /// The search reaches twice the constellation's size, and at least this many satellites.
    const MIN_REACH: u32 = 16;
    /// Above this many satellites, there are too many Walker patterns to try them all by default.
    const MAX_PATTERN_REACH: u32 = 48;

    let index = scenario.view.constellation;
    let has_requirement = scenario.requirements().leading().is_some();
    let Some(search) = &mut scenario.search else { return };
    let Some(shell) = scenario.constellations.get(index as usize).and_then(as_shell) else { return };

    search.constellation = Some(index);
    search.keep_altitude = true;
    search.keep_inclination = true;

    // Without a requirement no size is too small, so the size is kept.
    let reach = shell.satellites.saturating_mul(2).max(MIN_REACH);
    search.walker_patterns = reach <= MAX_PATTERN_REACH;
    let sizes = if has_requirement { [1, reach] } else { [shell.satellites; 2] };
    let [from, to] = sizes.map(f64::from);
    search.satellites = Bounds { from, to, step: 1.0 };
    search.planes = Bounds { from: 1.0, to, step: 1.0 };
    if let Some(requirement) = scenario.requirement {
        search.worst_gap = if requirement.scope == Scope::Area { Scope::Area } else { Scope::Grid };
    }
    set_kept_ranges(scenario);
}

/// Sets the range of each element that the search keeps to the starting constellation's present value.
fn set_kept_ranges(scenario: &mut Scenario) {
    let Some(search) = &mut scenario.search else { return };
    let origin = search.constellation.and_then(|index| scenario.constellations.get(index as usize));
    let Some(shell) = origin.and_then(as_shell) else { return };

    if search.keep_altitude {
        search.altitude_km = Bounds::fixed(shell.altitude_km, search.altitude_km.step);
    }
    if search.keep_inclination {
        search.inclination_deg = Bounds::fixed(shell.inclination_deg, search.inclination_deg.step);
    }
}

/// Updates the search after a change of its starting constellation or of what it keeps. An element that is no longer
/// kept gets a range at the constellation's present value, and not at an earlier value.
fn free_ranges(before: &Scenario, after: &mut Scenario) {
    let mut kept = before.clone();
    set_kept_ranges(&mut kept);
    if let Some((old, new)) = kept.search.zip(after.search.as_mut()) {
        new.start_from(new.constellation);
        if !new.keep_altitude {
            new.altitude_km = old.altitude_km;
        }
        if !new.keep_inclination {
            new.inclination_deg = old.inclination_deg;
        }
    }
}

pub fn section(form: &mut Form, constellations: &[Constellation]) {
    form.section("search", "Design search");
    form.optional("search", "Search for designs", START)
        .help("A genetic algorithm trades the mean revisit against the maximum gap and the number of satellites.")
        .then(start_from_own);
    if !form.has("search") {
        return;
    }

    let designed =
        options(constellations).into_iter().zip(constellations).filter(|(_, each)| element::shape(each).is_some());
    let origins = [(Value::Null, "No constellation".into())].into_iter().chain(designed.map(|(option, _)| option));
    form.choose("search.constellation", "Start from", origins.collect())
        .help("Every design keeps this constellation's local times, repeat cycle and eccentricity.")
        .then_from(free_ranges);
    form.toggle("search.walker_patterns", "Try every Walker pattern")
        .help("If there is a requirement, patterns are tried from the fewest satellites up, until one meets it.");

    let origin = form.typed::<u32>("search.constellation").and_then(|index| constellations.get(index as usize));
    let kept = origin.and_then(element::shape).copied().unwrap_or_default();
    for (key, name) in VARIABLES {
        let is_set = match key {
            "inclination_deg" => kept.local_time_h.is_some(),
            "altitude_km" => kept.repeat.is_some(),
            "raan_step_deg" => kept.local_time_spread_h.is_some(),
            _ => false,
        };
        if is_set {
            continue;
        }

        let keeping_switch = match key {
            "inclination_deg" => Some(("search.keep_inclination", "Keep its inclination")),
            "altitude_km" => Some(("search.keep_altitude", "Keep its altitude")),
            _ => None,
        };
        if let Some((path, label)) = keeping_switch.filter(|_| origin.is_some()) {
            form.toggle(path, label).then_from(free_ranges);
            if form.get(path) == true {
                continue;
            }
        }

        let path = format!("search.{key}");
        let bounds = form.get(&path);
        let help = if bounds["from"] == bounds["to"] {
            "Both ends of the range are equal, so this value is fixed.".into()
        } else {
            format!("In steps of {}.", bounds["step"])
        };
        form.number(&format!("{path}.from"), &format!("{name} from"));
        form.number(&format!("{path}.to"), &format!("{name} to")).help(help);
    }

    form.choice("search.worst_gap", "Maximum gap of", &[("area", "The area"), ("grid", "Any one point")]);
    form.number("search.generations", "Generations").slider(1.0, 100.0, 1.0);
    form.number("search.population", "Population size").help("The number of designs in each generation.");
    form.number("search.seed", "Seed");
    form.optional("search.screening_days", "Drop beaten designs early", "10")
        .help("Quicker, but a design that starts badly and ends well is lost.");
    if form.has("search.screening_days") {
        form.number("search.screening_days", "Judge them after")
            .help("Designs are dropped early only if this is at most half of the duration.");
    }
}
