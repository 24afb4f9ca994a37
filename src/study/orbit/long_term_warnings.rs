//! The warnings that say where a lifetime or a Δv budget may mislead.

use std::f64::consts::TAU;

use super::{
    Orbit,
    budget::{
        purpose::Purpose,
        report::BudgetReport,
        settings::{Budget, Disposal},
    },
    ignored_forces,
    lifetime::{fall, report::LifetimeReport, setup::Setup},
    report::Report,
    scenario::Scenario,
    thrust::Thrust,
};
use crate::{
    astro::{
        averaged::AveragedOrbit,
        earth::SIDEREAL_RATE,
        solar_activity::{self, Activity, Cycle},
        time::DAY,
    },
    format::{
        error::key,
        number::{exact, quantity},
        warning::Warning,
    },
    model::orbit,
};

/// NRLMSISE-00's error in the mean density over years, with that of an assumed drag coefficient, as a share.
const DENSITY_ERROR: f64 = 0.15;
/// Above this apogee height, m, the Sun and Moon move the perigee enough to govern a lifetime.
const HIGH_APOGEE: f64 = 10_000e3;
/// Above this apogee height, m, the Moon is too near for the quadrupole approximation of its gravity.
const MAX_APOGEE: f64 = 100_000e3;
/// An orbit whose period is within this share of half a day is in resonance with the geopotential.
const RESONANCE_WIDTH: f64 = 0.01;
/// Propellant of more than this share of the spacecraft's mass leaves too little for the tanks and all else.
const MAX_PROPELLANT_SHARE: f64 = 0.7;

pub fn all(study: &Orbit, report: &Report) -> Vec<Warning> {
    let Some(setup) = &study.long_term else { return Vec::new() };
    let scenario = &study.scenario;

    let mut warnings = Vec::new();
    warnings.extend(early_reentry(scenario, report));
    if let Some(lifetime) = &report.lifetime {
        warnings.extend(unfinished_fall(report));
        warnings.extend(unpaid_burn(scenario, setup));
        warnings.extend(activity(setup));
        warnings.extend(high_orbit(setup));
        warnings.extend(narrow_verdict(scenario, lifetime));
        warnings.extend(altitude_without_a_field(scenario, lifetime));
    }
    if let Some((settings, budget)) = scenario.budget.zip(report.budget.as_ref()) {
        warnings.extend(heavy_propellant(scenario, budget));
        warnings.extend(small_tanks(scenario, &settings, budget));
        warnings.extend(high_cycle(&settings, budget).filter(|_| budget.feasible));
        if budget.keeping.as_ref().is_some_and(|keeping| keeping.advice.is_some()) {
            warnings.push(Warning::new(
                &key("slot"),
                "The planned burns do not keep the satellite in its station-keeping box, so do not use this Δv for sizing.",
            ));
        }
        warnings.extend(slow_disposal(scenario, &settings, budget));
        warnings.extend(slow_station_keeping(scenario, budget));
        if study.nominal.is_geostationary() && scenario.keeping().is_none() {
            let text = "The budget has no station keeping, which is most of a geostationary satellite's Δv. Switch on Station-keeping box and Plan the burns.";
            warnings.push(Warning::new(&key("slot"), text));
        }
    }
    warnings.extend(ignored_forces::warnings(scenario, setup));
    warnings
}

fn early_reentry(scenario: &Scenario, report: &Report) -> Option<Warning> {
    let is_early = |years: Option<f64>| years.is_some_and(|years| years < scenario.mission_years);
    let lifetime = report.lifetime.as_ref();

    let when = if lifetime.is_some_and(|lifetime| is_early(lifetime.mean.years))
        || report.budget.as_ref().is_some_and(|budget| budget.reenters_early)
    {
        "The"
    } else if is_early(lifetime?.high_cycle.years) {
        "Under a high solar cycle the"
    } else {
        return None;
    };
    let text = format!(
        "{when} satellite re-enters before its {}-year mission ends. Raise the orbit, or give it thrusters that make up for the drag.",
        exact(scenario.mission_years)
    );
    Some(Warning::new(&key("mission_years"), text))
}

fn unfinished_fall(report: &Report) -> Option<Warning> {
    let text = format!(
        "The mean perigee is at the re-entry height, but the satellite is still up after {} revolutions. The lifetime \
         is at least that long: find it by a longer numerical propagation.",
        fall::MAX_REVOLUTIONS
    );
    report.records.lifetime.decays.iter().any(|decay| decay.is_cut_short).then(|| Warning::new(&key("orbit"), text))
}

fn unpaid_burn(scenario: &Scenario, setup: &Setup) -> Option<Warning> {
    let text =
        "The budget leaves out the disposal burn set under Lifetime. It includes the disposal chosen under Δv budget.";
    (scenario.budget.is_some() && setup.disposal_burn.is_some())
        .then(|| Warning::new(&key("lifetime.disposal_burn_m_s"), text))
}

fn activity(setup: &Setup) -> Option<Warning> {
    let [record_start, _] = solar_activity::record();
    match setup.forces.activity {
        Activity::Constant(weather) => {
            let text = format!(
                "This lifetime assumes a constant solar flux of {}. The real flux runs from 70 to over 200 in each \
                 11-year cycle, and real lifetimes differ from such a figure by a factor of two or more.",
                weather.f107_mean
            );
            Some(Warning::new(&key("lifetime.activity"), text))
        }
        Activity::Cycle(_) if setup.forces.dynamics.epoch.after(DAY) < record_start => {
            let text = "The record of solar activity starts in October 1957. Before that date, the solar cycle used here is not measured data.";
            Some(Warning::new(&key("epoch"), text))
        }
        Activity::Cycle(_) => None,
    }
}

fn high_orbit(setup: &Setup) -> Option<Warning> {
    let [_, apogee] = AveragedOrbit::new(&setup.orbit).apsis_heights();
    let period = TAU / setup.orbit.rates().arg_latitude;
    let is_resonant = (period * SIDEREAL_RATE / (0.5 * TAU) - 1.0).abs() < RESONANCE_WIDTH;

    let text = if apogee > MAX_APOGEE {
        "The averaged model of the Moon's pull is poor for an apogee over 100,000 km. Check this lifetime by a numerical propagation."
    } else if apogee > HIGH_APOGEE && setup.is_eccentric() && is_resonant {
        "The Sun and Moon govern this lifetime, and the 12-hour resonance with the geopotential is left out. Try other launch dates and RAANs."
    } else if apogee > HIGH_APOGEE && setup.is_eccentric() {
        "The Sun and Moon govern this lifetime: a small change of the launch date, the RAAN or the area can change it several times over. Try other values."
    } else {
        return None;
    };
    Some(Warning::new(&key("orbit"), text))
}

/// Warns of a verdict on a disposal rule that every solar cycle agrees on, but that the density's error could reverse.
fn narrow_verdict(scenario: &Scenario, lifetime: &LifetimeReport) -> Option<Warning> {
    let years = lifetime.mean.years?;
    let decaying =
        years - if scenario.budget.is_some_and(|budget| budget.drag_make_up) { scenario.mission_years } else { 0.0 };
    let rule = lifetime.rules.iter().find(|rule| {
        let spare = scenario.mission_years + rule.years - years;
        rule.meets_in_low_cycle == rule.meets_in_high_cycle && spare.abs() < DENSITY_ERROR * decaying
    })?;

    let text = format!(
        "The lifetime is so near the {}-year rule's limit that the error in density and drag coefficient, about 15 %, could reverse the verdict. Allow more margin.",
        exact(rule.years)
    );
    Some(Warning::new(&key("spacecraft.cd"), text))
}

fn heavy_propellant(scenario: &Scenario, budget: &BudgetReport) -> Option<Warning> {
    let is_heavy = budget.propellant_kg > MAX_PROPELLANT_SHARE * scenario.spacecraft.mass_kg;
    let excess = if budget.feasible {
        "over 70 % of the spacecraft's mass, which leaves too little for the rest"
    } else {
        "more than the spacecraft's whole mass"
    };
    let text = format!("The propellant is {excess}. Use a higher specific impulse, or reduce the Δv.");
    is_heavy.then(|| Warning::new(&key("budget"), text))
}

/// Warns if the budget needs more propellant than the given dry mass leaves room for.
fn small_tanks(scenario: &Scenario, settings: &Budget, budget: &BudgetReport) -> Option<Warning> {
    let carried_kg = scenario.spacecraft.mass_kg - settings.dry_mass_kg?;
    let text = format!(
        "The budget needs {} of propellant, but the spacecraft carries only {} above its dry mass.",
        quantity(budget.propellant_kg, "kg"),
        quantity(carried_kg, "kg")
    );
    (budget.feasible && budget.propellant_kg > carried_kg).then(|| Warning::new(&key("budget.dry_mass_kg"), text))
}

/// Warns if the highest altitude is offered as a remedy, but the orbit is given in a form that has no altitude to type.
fn altitude_without_a_field(scenario: &Scenario, lifetime: &LifetimeReport) -> Option<Warning> {
    let has_field = matches!(&scenario.orbit, orbit::Orbit::Mean(mean) if mean.repeat.is_none());
    let is_missed = lifetime.rules.iter().any(|rule| rule.years == scenario.disposal_rule_years && !rule.meets);
    let is_offered = lifetime.trades.as_ref()?.max_altitude_km.is_some();

    let text = "The highest altitude that meets the rule is a mean altitude. To enter it, first define the orbit by its mean \
                altitude, with no repeat ground track.";
    (is_missed && is_offered && !has_field).then(|| Warning::new(&key("orbit"), text))
}

fn high_cycle(settings: &Budget, budget: &BudgetReport) -> Option<Warning> {
    let extra = budget.drag_make_up(Cycle::High)? - budget.drag_make_up(settings.solar_cycle)?;
    (extra > budget.item(Purpose::Margin)?.delta_v_m_s + DENSITY_ERROR * budget.drag_make_up(Cycle::Mean)?).then(|| {
        let text = format!(
            "A high solar cycle would need {} more for drag make-up, which exceeds the margin. Raise the margin, or the orbit.",
            quantity(extra, "m/s")
        );
        Warning::new(&key("budget.margin"), text)
    })
}

fn has_low_thrust(scenario: &Scenario) -> bool {
    scenario.budget_isp_s().map(Thrust::of) == Some(Thrust::Low)
}

fn slow_disposal(scenario: &Scenario, settings: &Budget, budget: &BudgetReport) -> Option<Warning> {
    let text = match settings.disposal {
        Disposal::Decay => {
            "The disposal is costed as a low-thrust spiral, and the rule's years are counted from the spiral's end. \
             A spiral can take months: subtract that time from the years under Disposal rule."
        }
        Disposal::Reentry => {
            "Electric thrust cannot aim a re-entry. The disposal is costed as a low-thrust spiral with no help from \
             drag. For a controlled re-entry, use chemical thrusters."
        }
        Disposal::None | Disposal::Graveyard => return None,
    };
    let is_spiral = has_low_thrust(scenario) && budget.item(Purpose::Disposal)?.delta_v_m_s > 0.0;
    is_spiral.then(|| Warning::new(&key("budget.isp_s"), text))
}

/// Warns of the items in GEO that are costed as brief burns although their thrusters are electric.
fn slow_station_keeping(scenario: &Scenario, budget: &BudgetReport) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if scenario.keeping().is_some_and(|keeping| Thrust::of(keeping.isp_s) == Thrust::Low && keeping.thrust_n.is_none())
    {
        let text = "The station keeping is costed as brief burns, but electric thrusters fire along arcs, which costs \
                    more. Set the thrust.";
        warnings.push(Warning::new(&key("slot.keeping.thrust_n"), text));
    }
    if has_low_thrust(scenario) && budget.item(Purpose::Acquisition).is_some() {
        let text = "The station acquisition is costed as brief burns. With electric thrust, its change of plane takes \
                    up to 57 % more Δv: raise the margin to cover that.";
        warnings.push(Warning::new(&key("budget.isp_s"), text));
    }
    warnings
}
