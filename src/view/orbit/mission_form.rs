//! The form fields of the orbital lifetime and of the Δv budget.

use super::remedies::{AREA_LABEL, BURN_LABEL};
use crate::{
    astro::geo::is_near,
    format::date,
    model::regime::{LEO_CEILING, dips_into_low_orbit},
    study::orbit::{
        budget::settings::{Budget, Disposal},
        scenario::Scenario,
    },
    view::form::Form,
};

/// The initial JSON of a Δv budget: hydrazine thrusters, and about the insertion errors that launch providers quote.
const NEW_BUDGET: &str = r#"{"isp_s": 220, "altitude_error_km": 10, "inclination_error_deg": 0.1, "margin": 0.1}"#;
/// The mission duration, in years, that a new budget sets in GEO if the scenario has none. [`USUAL_YEARS`] applies to
/// other orbits.
const GEO_YEARS: f64 = 15.0;
const USUAL_YEARS: f64 = 5.0;

const DISPOSALS: [(&str, &str); 4] =
    [("none", "None"), ("decay", "Meet the rule"), ("reentry", "Direct re-entry"), ("graveyard", "Graveyard")];

/// Adds the main inputs of a lifetime or a Δv budget other than the orbit: the mass, the area, the mission duration and
/// the epoch.
pub fn main_inputs(form: &mut Form) {
    form.number("spacecraft.mass_kg", "Mass").log_slider(1.0, 10_000.0);
    form.number("spacecraft.area_m2", "Area")
        .log_slider(0.01, 200.0)
        .help("The mean cross-section, for drag and solar radiation pressure.");
    form.number("mission_years", "Mission length").unit("years", 1.0).slider(0.0, 20.0, 0.5);
    form.text("epoch", "Epoch (UTC)");
}

pub fn sections(form: &mut Form) {
    lifetime(form);
    budget(form);
}

fn disposal_rule(form: &mut Form) {
    form.number("disposal_rule_years", "Disposal rule")
        .unit("years", 1.0)
        .help("The time allowed in low orbit after the mission: 5 years for the FCC and ESA, 25 for the IADC.");
}

fn drag_sail(form: &mut Form) {
    let present_area = form.get("spacecraft.area_m2").to_string();
    form.optional("disposal_area_m2", "Open a drag sail", &present_area).help("It opens at the mission's end.");
    if form.has("disposal_area_m2") {
        form.number("disposal_area_m2", AREA_LABEL)
            .log_slider(0.01, 200.0)
            .help("The area of the sail and the spacecraft together.");
    }
}

fn lifetime(form: &mut Form) {
    form.section("lifetime", "Lifetime");
    form.optional("lifetime", "Find the lifetime", r#"{"trades": true}"#)
        .help("Propagates the orbit-averaged decay for up to 200 years.");
    if !form.has("lifetime") {
        return;
    }

    form.choice(
        "lifetime.activity",
        "Solar activity",
        &[("cycle", "Record and forecast"), ("constant", "Constant, as under Forces")],
    )
    .help("“Record and forecast” ignores the solar flux and Ap under Forces.");
    disposal_rule(form);
    form.toggle("lifetime.trades", "Find what meets the rule")
        .help("Finds the altitude, area or burn that meets the disposal rule, and plots lifetime against altitude and launch date.");
    drag_sail(form);
    form.optional("lifetime.disposal_burn_m_s", "Make a disposal burn", "50")
        .help("It is one brief burn at apogee, at the mission's end.");
    if form.has("lifetime.disposal_burn_m_s") {
        form.number("lifetime.disposal_burn_m_s", BURN_LABEL);
    }

    let epoch = form.get("epoch").to_string();
    form.optional("lifetime.observed_reentry", "Compare with a real re-entry", &epoch);
    if form.has("lifetime.observed_reentry") {
        form.text("lifetime.observed_reentry", "Re-entry date (UTC)");
    }
}

/// Adapts a Δv budget that has just been switched on to the scenario's orbit, by choosing its disposal and its drag
/// make-up.
fn suit_budget(scenario: &mut Scenario) {
    let mean = date::parse(&scenario.epoch).and_then(|epoch| scenario.orbit.mean_elements(epoch));
    let is_geostationary =
        mean.map_or(scenario.slot.is_some(), |mean| is_near(mean.semi_major_axis, mean.eccentricity, mean.inclination));
    let is_low = !is_geostationary && mean.is_none_or(|mean| 1e3 * mean.altitude_km() <= LEO_CEILING);
    let has_rule = is_low || mean.is_some_and(|mean| dips_into_low_orbit(mean.semi_major_axis, mean.eccentricity));
    let has_keeping = scenario.keeping().is_some();
    let Some(budget) = &mut scenario.budget else { return };

    let disposal = match (is_geostationary, has_rule) {
        (true, _) => Disposal::Graveyard,
        (_, true) => Disposal::Decay,
        _ => Disposal::None,
    };
    *budget = Budget { isp_s: budget.isp_s.filter(|_| !has_keeping), drag_make_up: is_low, disposal, ..*budget };
    if scenario.mission_years == 0.0 {
        scenario.mission_years = if is_geostationary { GEO_YEARS } else { USUAL_YEARS };
    }
}

fn drift(form: &mut Form, path: &str, name: &str, start: &str, help: &str) {
    form.optional(path, name, start).help(help);
    if form.has(path) {
        form.number(&format!("{path}.angle_deg"), &format!("{name} by"));
        form.number(&format!("{path}.days"), &format!("{name} within"));
    }
}

fn budget(form: &mut Form) {
    form.section("budget", "Δv budget");
    form.optional("budget", "Make the budget", NEW_BUDGET)
        .help("The Δv and the propellant of the whole mission.")
        .then(suit_budget);
    if !form.has("budget") {
        return;
    }

    if form.has("slot.keeping") {
        form.optional("budget.isp_s", "Separate thrusters", "300")
            .help("Uses other thrusters for every burn except station keeping.");
    }
    if form.has("budget.isp_s") || !form.has("slot.keeping") {
        form.number("budget.isp_s", "Specific impulse")
            .log_slider(50.0, 5000.0)
            .help("The thrusters' efficiency: 70 s for cold gas, 220 s for hydrazine. Above 600 s they are treated as electric, with low-thrust spiral transfers.");
    }
    form.number("budget.altitude_error_km", "Altitude error")
        .help("The launcher's insertion errors are corrected first.");
    form.number("budget.inclination_error_deg", "Inclination error");
    drift(
        form,
        "budget.phasing",
        "Phasing",
        r#"{"angle_deg": 180, "days": 30}"#,
        "The satellite moves along its orbit, from where the launcher leaves it.",
    );
    drift(
        form,
        "budget.plane_drift",
        "Plane drift",
        r#"{"angle_deg": 15, "days": 365}"#,
        "The satellite waits in a higher orbit while J₂ shifts its RAAN.",
    );
    form.optional("budget.collision_avoidance_m_s_year", "Allow for collision avoidance", "1");
    if form.has("budget.collision_avoidance_m_s_year") {
        form.number("budget.collision_avoidance_m_s_year", "Avoidance a year")
            .unit("m/s", 1.0)
            .help("Enter your own Δv allowance. It is not computed.");
    }
    form.toggle("budget.drag_make_up", "Make up for drag").help("Holds the altitude until the mission's end.");
    if form.get("budget.drag_make_up") == true {
        form.choice("budget.solar_cycle", "Solar cycle", &[("low", "Low"), ("mean", "The forecast"), ("high", "High")])
            .help("A high cycle is as strong as the strongest of the last five.");
    }
    if form.has("orbit.local_time_h") {
        form.toggle("budget.hold_local_time", "Hold the local time")
            .help("The Sun's gravity changes the inclination, so the local time drifts. Burns correct this.");
    }
    form.choice("budget.disposal", "Disposal", &DISPOSALS);
    if form.get("budget.disposal") == "decay" && !form.has("lifetime") {
        disposal_rule(form);
    }
    if !form.has("lifetime") && (form.get("budget.disposal") == "decay" || form.has("disposal_area_m2")) {
        drag_sail(form);
    }
    if form.get("budget.disposal") == "graveyard" {
        let mass = form.get("spacecraft.mass_kg").to_string();
        form.optional("budget.dry_mass_kg", "Set the dry mass", &mass)
            .help("Otherwise the dry mass is the mass left after the budget's burns.");
    }
    if form.has("budget.dry_mass_kg") {
        form.number("budget.dry_mass_kg", "Dry mass");
    }
    form.number("budget.margin", "Margin").unit("%", 0.01).slider(0.0, 50.0, 1.0);
}
