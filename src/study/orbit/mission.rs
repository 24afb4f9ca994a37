//! The orbit study as a part of a mission: it gives the first satellite's propellant, lifetime and disposal.

use super::{
    Orbit,
    budget::{
        report::{BudgetReport, Purpose},
        settings::{Budget, Disposal},
    },
    lifetime::{
        report::{LifetimeReport, Reentry},
        setup::{HORIZON_YEARS, Lifetime},
    },
    report::Report,
    scenario::{Scenario, View, five_years},
    slot::{Keeping, Slot},
};
use crate::{
    format::{
        document::is_within,
        error::{Key, key},
        number::decimals,
    },
    model::{
        self,
        forces::Forces,
        limits::{Limit, LimitInput, LimitValues, Limits},
        metric::{Metric, MetricValue, Topic, Unit},
        mission::Mission,
        regime::Regime,
        spacecraft::{Propulsion, Spacecraft},
    },
    study::{
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

const PROPELLANT: Metric = Metric::at_most("propellant", "propellant", Unit::Symbol("kg"), Topic::Spacecraft)
    .defined_as("with disposal and margin")
    .with_derived_limit(|mission| Some(mission.propulsion?.propellant_kg));

/// A satellite with no propulsion must stay in orbit for the mission's years.
const LIFETIME: Metric = Metric::at_least("lifetime", "lifetime", Unit::Year, Topic::Spacecraft)
    .defined_as("with no propulsion")
    .with_derived_limit(|mission| {
        let decays = mission.spacecraft.is_some() && mission.propulsion.is_none() && mission.regime() == Regime::Low;
        decays.then_some(mission.years)
    });

const DISPOSAL_LIMIT: LimitInput = LimitInput {
    key: "disposal_years",
    values: LimitValues::Number { initial: 5.0, range: [0.1, 50.0] },
    switch: "Require disposal",
    label: "Disposal within",
    help: "The time allowed in low orbit after the mission. In GEO, any value asks for the graveyard.",
    slider: Some([1.0, 25.0]),
};

/// A satellite with no propulsion must re-enter by itself within the disposal rule.
const DISPOSAL: Metric = Metric::at_most("disposal", "disposal", Unit::Year, Topic::Spacecraft)
    .defined_as("in orbit after the mission")
    .limited_by(&DISPOSAL_LIMIT)
    .with_derived_limit(|mission| mission.limits.value(&DISPOSAL_LIMIT).filter(|_| mission.propulsion.is_none()));

/// A satellite with propulsion must have enough left for the burn that meets the disposal rule.
const DISPOSAL_BURN: Metric = Metric::at_most("disposal_burn", "disposal", Unit::Symbol("kg"), Topic::Spacecraft)
    .defined_as("propellant needed, and left")
    .with_derived_limit(|mission| mission.limits.value(&DISPOSAL_LIMIT).and(PROPELLANT.limit(mission)))
    .part_of_a_total();

impl MissionPart for Orbit {
    const TITLE: &'static str = "Orbit";
    const NEEDS: &'static str = "a spacecraft";
    const USUAL_MS: u32 = 400;
    const METRICS: &'static [&'static Metric] = &[&PROPELLANT, &LIFETIME, &DISPOSAL, &DISPOSAL_BURN];
    /// A mission has a lifetime only if it has no propulsion with which to make this burn.
    const HIDDEN_KEYS: &'static [&'static str] = &["lifetime.disposal_burn_m_s"];

    fn scenario(mission: &Mission) -> Option<Scenario> {
        let spacecraft = mission.spacecraft?;
        let slot = mission.propulsion.and_then(|propulsion| held_slot(mission, propulsion));

        Some(Scenario {
            epoch: mission.start.clone(),
            days: if slot.is_some() { 60.0 } else { 1.0 },
            orbit: mission.orbit(),
            forces: Forces::usual(matches!(mission.regime(), Regime::Low | Regime::LowPerigee)),
            spacecraft,
            report_at_s: Vec::new(),
            without: None,
            slot,
            companion: None,
            lifetime: mission.propulsion.is_none().then(Lifetime::default),
            budget: mission.propulsion.map(|propulsion| usual_budget(mission, spacecraft, propulsion)),
            mission_years: mission.years,
            disposal_rule_years: mission.limits.value(&DISPOSAL_LIMIT).unwrap_or(five_years()),
            disposal_area_m2: mission.disposal_area_m2,
            name: mission.satellite_name(),
            export_step_s: None,
            view: View::default(),
        })
    }

    fn with_options(usual: Scenario, options: &Edit<Scenario>) -> Scenario {
        let Scenario { epoch, orbit, spacecraft, mission_years, disposal_rule_years, disposal_area_m2, .. } = usual;
        let drag = options.chosen_or(usual.forces.drag, |scenario| scenario.forces.drag);

        Scenario {
            epoch,
            orbit,
            spacecraft,
            mission_years,
            disposal_rule_years,
            disposal_area_m2,
            days: options.chosen_or(usual.days, |scenario| scenario.days),
            forces: Forces { drag, ..options.after.forces },
            slot: optional_part(usual.slot, options, |scenario| scenario.slot.as_ref(), slot_with_options),
            lifetime: options.chosen_or(usual.lifetime, |scenario| scenario.lifetime.clone()),
            budget: optional_part(usual.budget, options, |scenario| scenario.budget.as_ref(), budget_with_options),
            name: options.chosen_or(usual.name, |scenario| scenario.name.clone()),
            ..options.after.clone()
        }
    }

    /// The usual scenario has a budget if the mission has propulsion, and otherwise a lifetime.
    fn conform(scenario: &mut Scenario, usual: &Scenario) -> Option<&'static str> {
        if usual.budget.is_some() {
            let lacks_budget = scenario.budget.is_none();
            scenario.budget = scenario.budget.or(usual.budget);
            return lacks_budget
                .then_some("is needed while the mission has propulsion, which the Mission tab switches off");
        }

        let budget = scenario.budget.take();
        let keeping = scenario.slot.as_mut().and_then(|slot| slot.keeping.take());
        (budget.is_some() || keeping.is_some()).then_some("needs propulsion, which the Mission tab switches on")
    }

    fn update_mission(mission: &mut Mission, edit: &Edit<Scenario>) {
        edit.update(&mut mission.start, |scenario| scenario.epoch.clone());
        edit.update(&mut mission.years, |scenario| scenario.mission_years);
        edit.update(&mut mission.spacecraft, |scenario| Some(scenario.spacecraft));
        edit.update_optional(&mut mission.disposal_area_m2, |scenario| scenario.disposal_area_m2);
        edit.update_limit(&mut mission.limits, &DISPOSAL_LIMIT, |scenario| {
            Some(Limit::Number(scenario.disposal_rule_years))
        });

        let is_geostationary = mission.regime() == Regime::Geostationary;
        if let Some(propulsion) = &mut mission.propulsion {
            edit.update_if_present(&mut propulsion.isp_s, |scenario| {
                if is_geostationary { Some(scenario.keeping()?.isp_s) } else { scenario.budget?.isp_s }
            });
        }
        if let Some(orbit) = edit.changed(|scenario| scenario.orbit.clone()) {
            mission.set_orbit(orbit);
        }
    }

    fn shared_keys(mission: &Mission) -> Vec<SharedKey> {
        let mut keys = vec![
            SharedKey::first_orbit(),
            SharedKey::new("start", "epoch"),
            SharedKey::new("years", "mission_years"),
            SharedKey::new("spacecraft", "spacecraft"),
            SharedKey::new("disposal_area_m2", "disposal_area_m2"),
            SharedKey::new("requirements.disposal_years", "disposal_rule_years"),
        ];
        if mission.propulsion.is_some() {
            let is_geostationary = mission.regime() == Regime::Geostationary;
            keys.push(SharedKey::new(
                "propulsion.isp_s",
                if is_geostationary { "slot.keeping.isp_s" } else { "budget.isp_s" },
            ));
        }
        keys
    }

    fn metric_values(&self, report: &Report, _: &Limits) -> Vec<MetricValue> {
        let mut values = Vec::new();
        if let Some(lifetime) = &report.lifetime {
            values.push(years_in_orbit(&LIFETIME, lifetime, 0.0));
            values.push(years_in_orbit(&DISPOSAL, lifetime, self.scenario.mission_years));
        }
        if let Some((budget, settings)) = report.budget.as_ref().zip(self.scenario.budget) {
            values.push(propellant(budget));
            values.push(disposal_burn(budget, settings.disposal));
        }
        values
    }

    fn reduce_for_verdict(scenario: &mut Scenario) {
        scenario.companion = None;
        scenario.without = None;
        if let Some(lifetime) = &mut scenario.lifetime {
            lifetime.trades = false;
            lifetime.disposal_burn_m_s = None;
        }
        scenario.view = View::default();
    }

    fn derived_from(mission: &Mission, path: &str) -> Option<Key> {
        let has_propulsion = mission.propulsion.is_some();
        Some(match path {
            _ if is_within(path, "budget.disposal") => DISPOSAL_LIMIT.path(),
            _ if is_within(path, "slot.longitude_deg") => key("constellation"),
            "budget.isp_s" if has_propulsion => key("propulsion.isp_s"),
            "budget.dry_mass_kg" if has_propulsion => key("propulsion.propellant_kg"),
            "budget" if has_propulsion => key("propulsion"),
            _ => return None,
        })
    }
}

/// Returns the box that a geostationary satellite holds, or `None` for any other orbit.
fn held_slot(mission: &Mission, propulsion: Propulsion) -> Option<Slot> {
    let model::orbit::Orbit::Geostationary { longitude_deg, .. } = mission.orbit() else { return None };
    let keeping = Keeping { isp_s: propulsion.isp_s, cycle_days: None, thrust_n: None };
    Some(Slot { longitude_deg, half_width_deg: 0.05, half_height_deg: 0.05, keeping: Some(keeping) })
}

fn usual_budget(mission: &Mission, spacecraft: Spacecraft, propulsion: Propulsion) -> Budget {
    let regime = mission.regime();
    let is_geostationary = regime == Regime::Geostationary;
    let disposal = match regime {
        _ if mission.limits.value(&DISPOSAL_LIMIT).is_none() => Disposal::None,
        Regime::Low | Regime::LowPerigee => Disposal::Decay,
        Regime::High => Disposal::None,
        Regime::Geostationary => Disposal::Graveyard,
    };

    Budget {
        // In GEO the budget takes the station keeping's specific impulse.
        isp_s: (!is_geostationary).then_some(propulsion.isp_s),
        altitude_error_km: 10.0,
        inclination_error_deg: 0.1,
        drag_make_up: regime == Regime::Low,
        disposal,
        dry_mass_kg: is_geostationary.then(|| decimals(spacecraft.mass_kg - propulsion.propellant_kg, 6).max(0.0)),
        margin: 0.1,
    }
}

/// Returns a part that only some missions have, with its options. The options go when the mission loses the part. A part
/// that the user has added stays until the mission has one of its own.
fn optional_part<P: Copy>(
    usual: Option<P>,
    options: &Edit<Scenario>,
    part: fn(&Scenario) -> Option<&P>,
    with_options: fn(P, &Edit<P>) -> P,
) -> Option<P> {
    match (usual, options.within(part)) {
        (Some(usual), Some(options)) => Some(with_options(usual, &options)),
        (None, None) if options.before.and_then(part).is_none() => part(options.after).copied(),
        (usual, _) => usual,
    }
}

fn budget_with_options(usual: Budget, options: &Edit<Budget>) -> Budget {
    Budget {
        isp_s: options.chosen_or(usual.isp_s, |budget| budget.isp_s),
        drag_make_up: options.chosen_or(usual.drag_make_up, |budget| budget.drag_make_up),
        disposal: options.chosen_or(usual.disposal, |budget| budget.disposal),
        dry_mass_kg: options.chosen_or(usual.dry_mass_kg, |budget| budget.dry_mass_kg),
        ..*options.after
    }
}

fn slot_with_options(usual: Slot, options: &Edit<Slot>) -> Slot {
    let with_thrusters = |(usual, chosen): (Keeping, Keeping)| Keeping { isp_s: usual.isp_s, ..chosen };
    Slot {
        longitude_deg: options.chosen_or(usual.longitude_deg, |slot| slot.longitude_deg),
        keeping: usual.keeping.zip(options.after.keeping).map(with_thrusters).or(usual.keeping),
        ..*options.after
    }
}

/// Returns the years to re-entry, counted from `from_years` after the start.
fn years_in_orbit(metric: &Metric, lifetime: &LifetimeReport, from_years: f64) -> MetricValue {
    let years = |reentry: &Reentry| (reentry.years.unwrap_or(HORIZON_YEARS) - from_years).max(0.0);
    MetricValue {
        is_lower_bound: lifetime.mean.years.is_none(),
        spread: Some([years(&lifetime.high_cycle), years(&lifetime.low_cycle)]),
        ..MetricValue::new(metric, years(&lifetime.mean))
    }
}

fn propellant(budget: &BudgetReport) -> MetricValue {
    let is_held = budget.keeping.as_ref().is_none_or(|keeping| keeping.east_west.held && keeping.north_south.held);
    let is_planned = budget.keeping.as_ref().is_none_or(|keeping| keeping.unsolved_cycles == 0);
    if budget.reenters_early {
        MetricValue::missing(&PROPELLANT, "It re-enters before the mission's end.")
    } else if !budget.feasible {
        let why = "Holding this orbit would take more propellant than the spacecraft's whole mass.";
        MetricValue::missing(&PROPELLANT, why)
    } else if !is_planned {
        MetricValue::unjudged(&PROPELLANT, "Some of the east-west burns could not be planned.")
    } else if !is_held {
        MetricValue::missing(&PROPELLANT, "The planned burns do not hold the slot.")
    } else {
        MetricValue::new(&PROPELLANT, budget.propellant_kg)
    }
}

fn disposal_burn(budget: &BudgetReport, disposal: Disposal) -> MetricValue {
    if disposal == Disposal::None {
        return MetricValue::missing(&DISPOSAL_BURN, "The budget has no disposal. Choose one in Orbit.");
    }

    let total_of = |wanted: fn(Purpose) -> bool| -> f64 {
        budget.items.iter().filter(|item| wanted(item.purpose)).map(|item| item.propellant_kg).sum()
    };
    MetricValue {
        spent: total_of(|purpose| !matches!(purpose, Purpose::Disposal | Purpose::Margin)),
        ..MetricValue::new(&DISPOSAL_BURN, total_of(|purpose| purpose == Purpose::Disposal).abs())
    }
}
