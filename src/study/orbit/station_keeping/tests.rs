//! Tests of station keeping.

use serde_json::{Value, json};

use super::{Planner, control::Control, report::StationKeeping};
use crate::{
    astro::{
        Vec3,
        earth::Place,
        elements::State,
        environment::{AU, Environment, ROTATION_RATE},
        forces::{MOON_MU, SOLAR_PRESSURE, SUN_MU},
        gravity::{Geopotential, MU},
        shadow::shadow_function,
        time::DAY,
    },
    mission::job::parts_of,
    study::{
        Study,
        orbit::{Job, Orbit, report::Report},
        threads,
    },
    view::View,
};

const MASS_KG: f64 = 2000.0;

fn scenario(longitude_deg: f64, area_to_mass: f64, deadband_deg: f64) -> Value {
    json!({
        "epoch": "2025-01-01", "days": 365, "orbit": {"kind": "geostationary", "longitude_deg": longitude_deg},
        "forces": {"gravity": {"degree": 4, "order": 4}, "sun": true, "moon": true, "radiation": true},
        "spacecraft": {"mass_kg": MASS_KG, "area_m2": area_to_mass * MASS_KG, "cr": 1.3, "cd": 2.2},
        "slot": {
            "longitude_deg": longitude_deg, "half_width_deg": deadband_deg, "half_height_deg": deadband_deg,
            "keeping": {"isp_s": 300},
        },
    })
}

fn report(scenario: &Value) -> Report {
    threads::solved::<Orbit>(scenario).unwrap()
}

fn plan(scenario: &Value) -> StationKeeping {
    report(scenario).station_keeping.unwrap()
}

/// The least east-west Δv is the greater of two (Soop, 1994): the Δv that cancels the geopotential's drift, and the Δv
/// that shrinks the eccentricity's natural circle, of radius 0.0111·Cr·A/m, to a circle that fits. Here the circle that
/// fits leaves 0.01° spare.
#[test]
fn a_twentieth_of_a_degree_is_held_round_the_belt_near_the_least_cost() {
    for step in 0..9 {
        let area_to_mass = [0.05, 0.02, 0.035][step % 3];
        let mut scenario = scenario(35.0 + 40.0 * step as f64, area_to_mass, 0.05);
        scenario["epoch"] = json!(format!("{}-0{}-01", 1997 + 4 * step, 1 + step));
        let report = report(&scenario);
        let plan = report.station_keeping.unwrap();

        let drift = report.geostationary.unwrap().delta_v_m_s_year;
        let eccentricity = std::f64::consts::PI * 3074.7 * (0.0111 * 1.3 * area_to_mass - 0.02_f64.to_radians());
        let summary = format!("{scenario}: {:?} {:?}", plan.east_west, plan.north_south);
        assert!(plan.east_west.held && plan.north_south.held && plan.advice.is_none(), "{summary}");
        assert!((39.0..55.0).contains(&plan.north_south.delta_v_m_s_year), "{summary}");
        assert!(
            (0.9 * drift..1.15 * drift.max(eccentricity) + 0.15).contains(&plan.east_west.delta_v_m_s_year),
            "{summary}"
        );
    }
}

/// Propagates a plan by the classical Runge-Kutta method, with each long burn as a steady thrust. It shares only the
/// geopotential, the shadow and the ephemerides with the product. Gives the greatest offsets east and north, °.
fn propagate_again(scenario: &Value, plan: &StationKeeping) -> [f64; 2] {
    const MAX_STEP: f64 = 240.0;
    let study = Orbit::open(scenario).unwrap();
    let dynamics = study.nominal.dynamics;
    let field = Geopotential::egm96(4, 4, 0.0);

    let natural = |at: &Environment, r: Vec3| {
        let pull = |mu: f64, toward: Vec3| toward * mu / toward.norm().powi(3);
        let sunlight = SOLAR_PRESSURE * AU * AU * dynamics.cr_area_to_mass * shadow_function(at, &r);
        pull(MU, -r) + at.to_fixed.transpose() * field.acceleration(at.to_fixed * r) + pull(MOON_MU, at.moon - r)
            - pull(MOON_MU, at.moon)
            + pull(SUN_MU - sunlight, at.sun - r)
            - pull(SUN_MU, at.sun)
    };

    // The time of each change of the thrust or the velocity, then the burn, and the share of its thrust that starts.
    let mut events = Vec::new();
    for burn in plan.burns.iter().map(|dated| dated.burn).filter(|burn| burn.t_s < study.nominal.duration) {
        match burn.duration_s {
            Some(duration) => {
                events.extend([(burn.t_s - 0.5 * duration, burn, 1.0), (burn.t_s + 0.5 * duration, burn, -1.0)])
            }
            None => events.push((burn.t_s, burn, 0.0)),
        }
    }
    events.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut state = State { position: plan.start.position_m.into(), velocity: plan.start.velocity_m_s.into() };
    let mut thrust = Vec3::zeros();
    let mut greatest = [0.0_f64; 2];
    let mut t = 0.0;
    for (until, burn, switch) in events {
        while t < until {
            let step = MAX_STEP.min(until - t);
            let rates = |share: f64, slope: State| {
                let position = state.position + slope.position * (share * step);
                let velocity = state.velocity + slope.velocity * (share * step);
                let pushed = State { position, velocity }.to_local().transpose() * thrust;
                State {
                    position: velocity,
                    velocity: natural(&dynamics.environment(t + share * step), position) + pushed,
                }
            };
            let k1 = rates(0.0, state);
            let k2 = rates(0.5, k1);
            let k3 = rates(0.5, k2);
            let k4 = rates(1.0, k3);
            state.position += (k1.position + (k2.position + k3.position) * 2.0 + k4.position) * (step / 6.0);
            state.velocity += (k1.velocity + (k2.velocity + k3.velocity) * 2.0 + k4.velocity) * (step / 6.0);
            t += step;

            let place = Place::under(dynamics.environment(t).to_fixed * state.position).place;
            let east_deg = place.lon.to_degrees() - scenario["slot"]["longitude_deg"].as_f64().unwrap();
            greatest = [greatest[0].max(east_deg.abs()), greatest[1].max(place.lat.to_degrees().abs())];
        }

        match burn.duration_s {
            Some(duration) => {
                let axis = if burn.direction == super::burn::Direction::EastWest { Vec3::y() } else { Vec3::z() };
                thrust += axis * (switch * burn.cost().copysign(burn.delta_v_m_s) / duration);
            }
            None => state.velocity += Vec3::from(burn.vector_m_s),
        }
    }
    greatest
}

#[test]
fn the_burns_hold_the_box_when_separate_code_propagates_them_from_the_reported_state() {
    let mut scenario = scenario(19.2, 0.035, 0.05);
    scenario["days"] = json!(120);
    let plan = plan(&scenario);

    let [east_deg, north_deg] = propagate_again(&scenario, &plan);
    assert!(east_deg < 0.05 && (east_deg - plan.east_west.max_offset_deg).abs() < 1e-3, "{east_deg}");
    assert!((north_deg - plan.north_south.max_offset_deg).abs() < 1e-3, "{north_deg}");
}

#[test]
fn weak_thrust_burns_for_hours_and_pays_for_the_long_arcs() {
    let mut scenario = scenario(19.2, 0.03, 0.05);
    scenario["days"] = json!(60);
    scenario["slot"]["keeping"]["thrust_n"] = json!(0.025);
    let plan = plan(&scenario);
    assert!(plan.east_west.held && plan.north_south.held && plan.north_south.longest_burn_s.unwrap() > 4.0 * 3600.0);

    for burn in plan.burns.iter().map(|dated| dated.burn) {
        assert!((burn.cost() - 0.025 / MASS_KG * burn.duration_s.unwrap()).abs() < 1e-9, "{burn:?}");
        let half_arc = 0.5 * ROTATION_RATE * burn.duration_s.unwrap();
        assert!(burn.loss_m_s <= burn.cost() * half_arc * half_arc / 6.0, "{burn:?}");
    }
    assert!(plan.north_south.loss_m_s_year > 0.5);

    let [east_deg, north_deg] = propagate_again(&scenario, &plan);
    assert!(north_deg < 0.05 && east_deg < 0.05, "{east_deg} {north_deg}");
}

#[test]
fn a_plan_that_fails_says_what_to_change() {
    for (deadband_deg, keeping, advice) in [
        (0.05, json!({"isp_s": 300, "cycle_days": 28}), "Shorten the cycle to 6"),
        (0.05, json!({"isp_s": 300, "thrust_n": 0.002}), "raise the thrust"),
        (0.001, json!({"isp_s": 300}), "widen"),
    ] {
        let mut scenario = scenario(116.0, 0.03, deadband_deg);
        scenario["days"] = json!(90);
        scenario["slot"]["keeping"] = keeping;
        let plan = plan(&scenario);
        assert!(plan.advice.as_ref().is_some_and(|text| text.contains(advice)), "{:?}", plan.advice);
    }
}

#[test]
fn a_wide_box_starts_from_the_given_inclination_and_costs_nothing_until_it_is_reached() {
    let mut scenario = scenario(116.0, 0.02, 1.0);
    scenario["days"] = json!(800);
    let plan = plan(&scenario);
    assert!(plan.east_west.held && plan.north_south.held && plan.start.lat_deg.abs() < 0.002, "{:?}", plan.start);

    let mut north_south = plan.burns.iter().filter(|dated| dated.burn.direction == super::burn::Direction::NorthSouth);
    assert!((320.0..400.0).contains(&(north_south.next().unwrap().burn.t_s / DAY)));
}

/// Moving at 1° a day costs 5.68 m/s, to start and to stop (Wertz, *Space Mission Analysis and Design*).
#[test]
fn a_move_to_the_slot_is_costed() {
    let mut scenario = scenario(116.0, 0.0, 0.05);
    scenario["days"] = json!(10);
    assert_eq!(plan(&scenario).acquisition_m_s, None);

    scenario["orbit"]["longitude_deg"] = json!(86);
    scenario["forces"] = json!({"gravity": {"degree": 4, "order": 4}});
    assert!((plan(&scenario).acquisition_m_s.unwrap() - 5.68).abs() < 0.05);
}

/// Reads a message as another program would: by the Lagrange polynomial that it names, within one segment.
fn interpolated(message: &str, t: f64) -> Vec3 {
    let epoch = crate::format::date::parse("2025-01-01").unwrap();
    let sample = |line: &str| {
        let mut words = line.split(' ');
        let t = crate::format::date::parse(words.next()?)?.tt() - epoch.tt();
        Some((t, Vec3::from_iterator(words.map(|word| 1e3 * word.parse::<f64>().unwrap()))))
    };
    let mut segments = message.split("META_STOP").map(|segment| segment.lines().filter_map(sample).collect::<Vec<_>>());
    let samples = segments.find(|samples| samples.last().is_some_and(|last| last.0 >= t)).unwrap();

    assert!(message.contains("INTERPOLATION = LAGRANGE\nINTERPOLATION_DEGREE = 7"));
    let first = samples.partition_point(|sample| sample.0 < t).saturating_sub(4).min(samples.len() - 8);
    let nodes = &samples[first..first + 8];
    let weight =
        |own: f64| nodes.iter().filter(|node| node.0 != own).map(|node| (t - node.0) / (own - node.0)).product::<f64>();
    nodes.iter().map(|node| node.1 * weight(node.0)).sum()
}

#[test]
fn an_oem_interpolates_across_burns_and_ends_early_to_keep_its_step() {
    let mut kept = scenario(19.2, 0.035, 0.05);
    kept["days"] = json!(20);
    let study = Orbit::open(&kept).unwrap();
    let result = report(&kept);
    let message = study.export(&result, "kept.oem");
    let plan = result.station_keeping.as_ref().unwrap();
    assert!(study.export(&result, "kept-1.0.oem").starts_with("CCSDS_OEM_VERS = 1.0\n"));

    let burns: Vec<_> = plan.burns.iter().map(|dated| dated.burn).collect();
    let mut propagator = super::Propagator::new(0.0, result.records.station_keeping.as_ref().unwrap().start.unwrap());
    for t in burns.iter().map(|burn| burn.t_s + 100.0).filter(|&t| t < 20.0 * DAY) {
        super::burn::propagate(&study.nominal.force_model(), &mut propagator, &burns, t, |_| ());
        assert!((interpolated(&message, t) - propagator.state.position).norm() < 0.1);
    }
    assert!(propagator.t > 10.0 * DAY);

    let low = json!({
        "epoch": "2025-01-01", "days": 100, "orbit": {"kind": "mean", "altitude_km": 700, "inclination_deg": 98},
        "forces": {"gravity": {"degree": 2, "order": 0}}, "spacecraft": kept["spacecraft"], "report_at_s": [5e6 + 17.0],
    });
    let result = report(&low);
    let message = Orbit::open(&low).unwrap().export(&result, "ephemeris.oem");
    assert!(message.contains("COMMENT An OEM has only the first 69.4 days"));
    assert!(
        (interpolated(&message, 5e6 + 17.0) - Vec3::from(result.states[0].as_ref().unwrap().position_m)).norm() < 0.1
    );
}

#[test]
fn a_failed_linear_programme_is_reported_and_does_not_pass_for_a_plan_without_burns() {
    // The satellite stays in the first box without any burn, and leaves the second.
    for (half_width_deg, is_held) in [(10.0, true), (0.05, false)] {
        let mut scenario = scenario(116.0, 0.01, 0.05);
        scenario["days"] = json!(20);
        scenario["slot"]["half_width_deg"] = json!(half_width_deg);
        // Without the Sun and Moon there are no north-south burns, which the thrust below would spoil.
        scenario["forces"] = json!({"gravity": {"degree": 4, "order": 4}});
        let study = Orbit::open(&scenario).unwrap();

        // A negative thrust puts each burn's upper bound under its lower one, so no programme has a solution.
        let control = Control { acceleration: Some(-1.0), ..study.control().unwrap() };
        let mut jobs = study.plan().jobs;
        *jobs.last_mut().unwrap() = Job::StationKeeping(Planner::new(study.nominal, control).into());
        let failed = study.combine(parts_of::<Orbit>(jobs)).unwrap();

        let plan = failed.station_keeping.as_ref().unwrap();
        assert_eq!((plan.east_west.held, plan.east_west.delta_v_m_s_year), (is_held, 0.0));
        assert!(plan.unsolved_cycles > 0 && study.warnings(&failed)[0].text.contains("linear programme"));
        assert!(!study.sheet(&failed).answer.contains("costs"));
        assert_eq!(report(&scenario).station_keeping.unwrap().unsolved_cycles, 0);
    }
}
