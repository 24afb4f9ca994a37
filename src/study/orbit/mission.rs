//! The orbit study as a part of a mission: it gives each shell's propellant, lifetime and disposal.

use std::f64::consts::TAU;

use super::{
    Orbit,
    budget::{
        purpose::Purpose,
        report::BudgetReport,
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
    astro::{
        averaged::AveragedOrbit,
        geo,
        secular::MeanElements,
        solar_activity::Cycle,
        sun,
        time::{DAY, Instant, YEAR},
    },
    atlas::wrapped,
    format::{
        date,
        document::is_within,
        error::{Key, key},
        number::decimals,
        warning::Warning,
    },
    model::{
        self,
        case::{Case, Extent},
        forces::Forces,
        lever::{
            Lever,
            Remedy::{Less, More},
        },
        limits::{Limit, LimitInput, LimitValues, Limits},
        metric::{Metric, MetricValue, Topic, Unit},
        mission::Mission,
        regime::Regime,
        representatives::{Representative, representatives},
        spacecraft::{Propulsion, Spacecraft},
    },
    study::{
        edit::Edit,
        part::{MissionPart, SharedKey},
    },
};

const PROPELLANT: Metric = Metric::at_most("propellant", "propellant", Unit::Symbol("kg"), Topic::Spacecraft)
    .remedied_by(&[More(Lever::Propellant), More(Lever::SpecificImpulse), More(Lever::Altitude), Less(Lever::Altitude)])
    .defined_as("with disposal and margin")
    .with_derived_limit(|mission| Some(mission.propulsion?.propellant_kg));

/// A satellite with no propulsion must stay in orbit for the mission's years.
const LIFETIME: Metric = Metric::at_least("lifetime", "lifetime", Unit::Year, Topic::Spacecraft)
    .remedied_by(&[More(Lever::Altitude)])
    .defined_as("with no propulsion")
    .with_derived_limit(|mission| {
        let meets_the_air = |satellite: &Representative| mission.regime_of(&satellite.orbit).meets_the_air();
        (mission.is_adrift() && representatives(mission).iter().any(meets_the_air)).then_some(mission.years)
    });

const DISPOSAL_LIMIT: LimitInput = LimitInput {
    key: "disposal_years",
    values: LimitValues::Number { initial: 5.0, range: [0.1, 50.0] },
    switch: "Require disposal",
    label: "Disposal within",
    help: "The time allowed in low orbit after the mission. For a higher orbit, any value requires a move to a graveyard orbit.",
    slider: Some([1.0, 25.0]),
};

/// A satellite with no propulsion must re-enter by itself within the disposal rule.
const DISPOSAL: Metric = Metric::at_most("disposal", "disposal", Unit::Year, Topic::Spacecraft)
    .remedied_by(&[Less(Lever::Altitude), More(Lever::DisposalArea)])
    .defined_as("time in orbit after the mission, as in the FCC's rule")
    .limited_by(&DISPOSAL_LIMIT)
    .with_derived_limit(|mission| mission.limits.value(&DISPOSAL_LIMIT).filter(|_| mission.propulsion.is_none()));

/// A stricter count of the disposal rule, for a satellite that cannot manoeuvre.
const REENTRY: Metric = Metric::at_most("reentry", "re-entry", Unit::Year, Topic::Spacecraft)
    .remedied_by(&[Less(Lever::Altitude), More(Lever::DisposalArea)])
    .defined_as("time in orbit, counted from the launch")
    .limited_by(&REENTRY_LIMIT)
    .with_derived_limit(|mission| mission.limits.value(&REENTRY_LIMIT).filter(|_| mission.propulsion.is_none()));
const REENTRY_LIMIT: LimitInput = LimitInput {
    key: "reentry_years",
    values: LimitValues::Number { initial: 5.0, range: [0.1, 100.0] },
    switch: "Require re-entry from launch",
    label: "Re-entry within",
    help: "The time allowed in orbit from launch, which is reportedly how ESA counts it. This limit applies only without propulsion.",
    slider: Some([1.0, 25.0]),
};

const PERIOD: Metric = Metric::at_most("period", "period", Unit::Second, Topic::Spacecraft).always_shown();
const ECLIPSE: Metric =
    Metric::at_most("eclipse", "longest eclipse", Unit::Second, Topic::Spacecraft).at_zero("none").always_shown();

/// A satellite with propulsion must have enough left for the burn that meets the disposal rule.
const DISPOSAL_BURN: Metric =
    Metric::at_most("disposal_burn", "de-orbit propellant", Unit::Symbol("kg"), Topic::Spacecraft)
        .remedied_by(&[More(Lever::Propellant)])
        .defined_as("needed, and left")
        .with_derived_limit(|mission| mission.limits.value(&DISPOSAL_LIMIT).and(PROPELLANT.limit(mission)))
        .part_of_a_total();

impl MissionPart for Orbit {
    const TITLE: &'static str = "Orbit";
    const NEEDS: &'static str = "a spacecraft";
    const USUAL_MS: u32 = 400;
    const METRICS: &'static [&'static Metric] =
        &[&PROPELLANT, &LIFETIME, &DISPOSAL, &REENTRY, &DISPOSAL_BURN, &PERIOD, &ECLIPSE];
    /// A mission has a lifetime only if it has no propulsion with which to make this burn.
    const HIDDEN_KEYS: &'static [&'static str] = &["lifetime.disposal_burn_m_s"];

    fn scenario(mission: &Mission) -> Option<Scenario> {
        let spacecraft = mission.spacecraft?;
        let slot = mission.propulsion.and_then(|propulsion| held_slot(mission, propulsion));

        Some(Scenario {
            epoch: mission.start.clone(),
            days: if slot.is_some() { 60.0 } else { 1.0 },
            orbit: mission.orbit(),
            forces: Forces::usual(mission.regime().meets_the_air()),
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
            return lacks_budget.then_some(
                "is needed while the mission has propulsion; you can switch propulsion off in the Mission tab",
            );
        }

        let budget = scenario.budget.take();
        let keeping = scenario.slot.as_mut().and_then(|slot| slot.keeping.take());
        (budget.is_some() || keeping.is_some()).then_some("needs propulsion; switch that on in the Mission tab")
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
        if mission.propulsion.is_some() {
            let allowance = |scenario: &Scenario| scenario.budget?.collision_avoidance_m_s_year;
            edit.update_optional(&mut mission.collision_avoidance_m_s_year, allowance);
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
            keys.push(SharedKey::new("collision_avoidance_m_s_year", "budget.collision_avoidance_m_s_year"));
        }
        keys
    }

    fn metric_values(&self, report: &Report, _: &Limits) -> Vec<MetricValue> {
        let mut values = Vec::new();
        if let Some(lifetime) = &report.lifetime {
            values.push(years_in_orbit(&LIFETIME, lifetime, 0.0));
            values.push(years_in_orbit(&REENTRY, lifetime, 0.0));
            values.push(years_in_orbit(&DISPOSAL, lifetime, self.scenario.mission_years));
        }
        if let Some((budget, settings)) = report.budget.as_ref().zip(self.scenario.budget) {
            let orbit = self.long_term.map(|setup| setup.orbit).unwrap_or_default();
            values.push(MetricValue { warning: unkept_near_geo(&self.scenario, &orbit), ..propellant(budget) });
            values.push(disposal_burn(budget, settings.disposal, Regime::of(&orbit)));
        }
        values
    }

    fn extent(_: &Scenario) -> Extent {
        Extent::EachShellOnce
    }

    /// The study follows a satellite through its whole life by itself.
    fn move_to(_: &mut Scenario, _: &Case) {}

    fn closed_form(metric: &Metric, mission: &Mission, orbit: &MeanElements) -> Option<MetricValue> {
        if *metric == PERIOD {
            return Some(MetricValue::new(metric, TAU / orbit.rates().arg_latitude));
        }
        let start = date::parse(&mission.start).filter(|_| *metric == ECLIPSE)?;
        Some(MetricValue::new(metric, longest_eclipse(orbit, start, mission.years * YEAR)))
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
            _ if is_within(path, "budget.phasing") && mission.launch.is_some() => key("launch.phasing_days"),
            _ if is_within(path, "budget.plane_drift") && mission.launch.is_some() => key("launch.plane_drift_days"),
            "budget.isp_s" if has_propulsion => key("propulsion.isp_s"),
            "budget.dry_mass_kg" if has_propulsion => key("propulsion.propellant_kg"),
            "budget" if has_propulsion => key("propulsion"),
            _ => return None,
        })
    }

    fn mission_warnings(mission: &Mission) -> Vec<Warning> {
        let must_spread = mission.launch.is_some_and(|launch| launch.drifts(mission) != [None; 2]);
        let text = "Satellites launched together cannot spread out without propulsion, but the results assume that they are in place.";
        Vec::from_iter((must_spread && mission.propulsion.is_none()).then(|| Warning::new(&key("launch"), text)))
    }
}

/// Returns the box that a geostationary satellite holds, or `None` for any other orbit.
fn held_slot(mission: &Mission, propulsion: Propulsion) -> Option<Slot> {
    let longitude_deg = match mission.orbit() {
        model::orbit::Orbit::Geostationary { longitude_deg, .. } => longitude_deg,
        orbit => {
            let mean = mission.mean_elements(&orbit).filter(|mean| Regime::of(mean) == Regime::Geostationary)?;
            decimals(wrapped(mean.mean_longitude(date::parse(&mission.start)?).to_degrees()), 3)
        }
    };
    let keeping = Keeping { isp_s: propulsion.isp_s, cycle_days: None, thrust_n: None };
    Some(Slot { longitude_deg, half_width_deg: 0.05, half_height_deg: 0.05, keeping: Some(keeping) })
}

fn usual_budget(mission: &Mission, spacecraft: Spacecraft, propulsion: Propulsion) -> Budget {
    let regime = mission.regime();
    let is_geostationary = regime == Regime::Geostationary;
    let disposal = match regime {
        _ if mission.limits.value(&DISPOSAL_LIMIT).is_none() => Disposal::None,
        Regime::Low | Regime::LowPerigee => Disposal::Decay,
        Regime::HighEccentric => Disposal::None,
        Regime::High | Regime::Geostationary => Disposal::Graveyard,
    };

    let [phasing, plane_drift] = mission.launch.map_or([None; 2], |launch| launch.drifts(mission));
    Budget {
        phasing,
        plane_drift,
        collision_avoidance_m_s_year: mission.collision_avoidance_m_s_year,
        // In GEO the budget takes the station keeping's specific impulse.
        isp_s: (!is_geostationary).then_some(propulsion.isp_s),
        altitude_error_km: 10.0,
        inclination_error_deg: 0.1,
        drag_make_up: regime == Regime::Low,
        solar_cycle: Cycle::High,
        hold_local_time: true,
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
        phasing: options.chosen_or(usual.phasing, |budget| budget.phasing),
        plane_drift: options.chosen_or(usual.plane_drift, |budget| budget.plane_drift),
        collision_avoidance_m_s_year: usual.collision_avoidance_m_s_year,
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
        MetricValue::missing(&PROPELLANT, "The satellite re-enters before the mission ends.")
    } else if !budget.feasible {
        let why = "Holding this orbit would take more propellant than the spacecraft's whole mass.";
        MetricValue::missing(&PROPELLANT, why)
    } else if !is_planned {
        MetricValue::unjudged(&PROPELLANT, "Some of the east-west burns could not be planned.")
    } else if !is_held {
        MetricValue::missing(&PROPELLANT, "The planned burns do not keep the satellite in its GEO slot.")
    } else {
        MetricValue::new(&PROPELLANT, budget.propellant_kg)
    }
}

/// Returns the duration of the longest eclipse, s, of an orbit that is kept on station for `duration` seconds.
fn longest_eclipse(orbit: &MeanElements, start: Instant, duration: f64) -> f64 {
    /// The samples are four days apart, or further in a long mission, which has more seasons to sample.
    const STEP: f64 = 4.0 * DAY;
    const MAX_SAMPLES: f64 = 400.0;

    let step = STEP.max(duration / MAX_SAMPLES);
    let eclipse = |t: f64| AveragedOrbit::new(&orbit.after(t)).eclipse(sun::direction_of_date(start.after(t)));
    (0..=(duration / step) as u32).map(|index| eclipse(f64::from(index) * step)).fold(0.0, f64::max)
}

fn unkept_near_geo(scenario: &Scenario, orbit: &MeanElements) -> Option<Warning> {
    let is_near_geo = geo::is_near(orbit.semi_major_axis, orbit.eccentricity, orbit.inclination);
    let text = "The orbit is near GEO, but is too inclined, too eccentric or too far from it to stay in a slot, so no station keeping is budgeted.";
    (is_near_geo && scenario.keeping().is_none()).then(|| Warning::new(&key("constellation"), text))
}

fn disposal_burn(budget: &BudgetReport, disposal: Disposal, regime: Regime) -> MetricValue {
    if disposal == Disposal::None && regime == Regime::HighEccentric {
        let why = "An eccentric orbit above 2,000 km has no graveyard. To budget a direct re-entry, choose it in the Orbit tab.";
        return MetricValue::unjudged(&DISPOSAL_BURN, why);
    }
    if disposal == Disposal::None {
        return MetricValue::missing(&DISPOSAL_BURN, "The budget has no disposal. Choose one in the Orbit tab.");
    }

    let total_of = |wanted: fn(Purpose) -> bool| -> f64 {
        budget.items.iter().filter(|item| wanted(item.purpose)).map(|item| item.propellant_kg).sum()
    };
    MetricValue {
        spent: total_of(|purpose| !matches!(purpose, Purpose::Disposal | Purpose::Margin)),
        ..MetricValue::new(&DISPOSAL_BURN, total_of(|purpose| purpose == Purpose::Disposal).abs())
    }
}
