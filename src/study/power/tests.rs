//! The power study against brute force, closed forms and the conservation of energy.

use std::f64::consts::PI;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::{Power, report::Report};
use crate::{
    astro::{
        Vec3,
        earth::RADIUS,
        environment::{AU, Environment},
        shadow::shadow_function,
    },
    format::{document, error::Checked},
    model::station::GroundStation,
    study::{Study, access::sight::Sight},
    view::about::About,
};

fn open(preset: &str, changes: Value) -> Checked<Power> {
    let mut scenario = About::of("power").unwrap().named(preset);
    for (path, value) in changes.as_object().unwrap() {
        document::set(&mut scenario, path, value.clone());
    }
    Power::open(&scenario)
}

fn run(preset: &str, changes: Value) -> Report {
    Report::new(&open(preset, changes).unwrap())
}

/// Returns a satellite with a fixed panel and a wing in any directions, on a low circle, a Molniya orbit or in GEO.
fn random_study(random: &mut Pcg32, imaging_s: f64) -> Power {
    let mut direction = || [(); 3].map(|()| random.random_range(-1.0..1.0));
    let panels = json!([{"area_m2": 3, "normal": direction()}, {"area_m2": 2, "axis": direction()}]);
    let shapes = [
        (random.random_range(350.0..1500.0), 0.0, 100.0),
        (700.0, 0.02, 100.0),
        (20_200.0, 0.72, 64.0),
        (35_786.0, 0.0, 8.0),
    ];
    let (altitude_km, eccentricity, max_inclination_deg) = shapes[random.random_range(0..shapes.len())];

    let changes = json!({
        "epoch": format!("2028-{:02}-20", [3, 3, 6, 9, 12][random.random_range(0..5)]), "days": 2, "panels": panels,
        "orbit": {
            "kind": "mean", "altitude_km": altitude_km, "eccentricity": eccentricity, "arg_perigee_deg": random.random_range(0..360),
            "inclination_deg": random.random_range(0.0..max_inclination_deg), "raan_deg": random.random_range(0..360),
        },
        "load_w": random.random_range(100.0..700.0), "imaging_s_orbit": imaging_s, "age_years": 3,
        "battery.capacity_wh": random.random_range(500.0..5000.0), "stations[0].lat_deg": 30,
    });
    open("dawn-dusk-radar", changes).unwrap()
}

/// Returns the mean generated power, the greatest depth of discharge and the longest eclipse, in steps of 4 s. It takes the
/// Sun and the frames of the numerical propagator, which the study does not use.
fn brute_force(Power { scenario, flight }: &Power) -> [f64; 3] {
    const STEP: f64 = 4.0;

    let station = GroundStation::all(&scenario.stations, 0.0).remove(0).ground_point;
    let [mut generated, mut drawn_wh, mut deepest_wh, mut eclipse, mut longest] = [0.0_f64; 5];
    for index in 0..(flight.duration / STEP) as u32 {
        let t = (f64::from(index) + 0.5) * STEP;
        let environment = Environment::at(flight.epoch.after(t));
        let pose = flight.path.pose(t);
        let [up, normal] = [pose.zenith, pose.normal].map(|axis| environment.to_fixed.transpose() * axis);
        let to_sun = environment.sun - up * pose.radius;
        let in_body = Vec3::new(to_sun.dot(&normal.cross(&up)), -to_sun.dot(&normal), -to_sun.dot(&up)).normalize();

        let [fixed, wing] =
            [scenario.panels[0].normal, scenario.panels[1].axis].map(|each| Vec3::from(each.unwrap()).normalize());
        let facing_m2 = 3.0 * fixed.dot(&in_body).max(0.0) + 2.0 * wing.cross(&in_body).norm();
        let sunlit = shadow_function(&environment, &(up * pose.radius));
        let power_w = 1361.0 * (AU / to_sun.norm()).powi(2) * sunlit * facing_m2 * 0.24 * 0.985_f64.powi(3);

        let is_in_contact = Sight::new(&flight.path, &station).look(t).elevation.to_degrees() >= 5.0;
        let surplus_wh = (power_w - scenario.load_w - if is_in_contact { 250.0 } else { 0.0 }) * STEP / 3600.0;
        drawn_wh = (drawn_wh - surplus_wh * if surplus_wh > 0.0 { 0.92 } else { 1.0 })
            .clamp(0.0, scenario.battery.capacity_wh);
        deepest_wh = deepest_wh.max(drawn_wh);
        generated += power_w * STEP;
        eclipse = if sunlit < 1.0 { eclipse + STEP } else { 0.0 };
        longest = longest.max(eclipse);
    }
    [generated / flight.duration, deepest_wh / scenario.battery.capacity_wh, longest]
}

#[test]
fn the_power_the_discharge_and_the_eclipse_match_brute_force() {
    let mut random = Pcg32::seed_from_u64(1);
    for case in 0..24 {
        let study = random_study(&mut random, 0.0);
        let report = Report::new(&study);
        let [power_w, depth, eclipse_s] = brute_force(&study);
        let found = [report.mean_generated_w, report.max_depth_of_discharge, report.max_eclipse_s];
        let context = format!("case {case}: {found:?} against {:?}", [power_w, depth, eclipse_s]);
        assert!((found[0] / power_w - 1.0).abs() < 0.003, "{context}");
        assert!((found[1] - depth).abs() < 0.002 + 0.02 * depth, "{context}");
        assert!((found[2] - eclipse_s).abs() < 8.0 + 0.01 * eclipse_s, "{context}");
    }
}

#[test]
fn energy_is_conserved() {
    let mut random = Pcg32::seed_from_u64(2);
    let mut emptied = 0;
    for case in 0..200 {
        let imaging_s = random.random_range(0.0..1500.0);
        let report = Report::new(&random_study(&mut random, imaging_s));
        let energy = &report.energy;
        let [supplied, spent] =
            [energy.generated_wh + energy.drawn_wh, energy.used_wh + energy.lost_wh + energy.unused_wh];
        assert!((supplied / spent - 1.0).abs() < 1e-9, "case {case}: {energy:?}");
        assert!((0.0..=1.0).contains(&report.max_depth_of_discharge) && energy.lost_wh >= 0.0, "case {case}");
        emptied += usize::from(report.first_empty_s.is_some());
    }
    assert!((20..180).contains(&emptied), "{emptied}");
}

/// With the Sun in the orbit's plane, the shadow takes asin(R/r)/π of a revolution. A constant power P in the rest of it must
/// carry the load L there, and put back what the eclipse has drawn: P = L·(1 + (shadow / sunlit) / η).
#[test]
fn the_margin_and_the_depth_of_a_tumbling_satellite_match_their_closed_forms() {
    let changes = json!({
        "epoch": "2028-03-19", "days": 2, "orbit.inclination_deg": 0, "degradation_year": 0, "imaging_s_orbit": 0, "contact_load_w": 0,
    });
    let report = run("tumbling-3u", changes);
    let shadow = (RADIUS / (RADIUS + 420e3)).asin() / PI;
    let sunlit_w = 1361.0 / 0.9959_f64.powi(2) * 0.078 / 4.0 * 0.25;

    assert!(((1.0 + report.margin) * 2.5 * (1.0 + shadow / (1.0 - shadow) / 0.9) / sunlit_w - 1.0).abs() < 0.002);
    assert!((report.max_depth_of_discharge / (2.5 * shadow * 5571.0 / 3600.0 / 20.0) - 1.0).abs() < 0.005);
    assert!((31..=32).contains(&report.cycles) && report.max_beta_deg.abs() < 0.5);
}

#[test]
fn each_size_that_is_offered_just_keeps_its_limit_when_it_is_typed_in() {
    for preset in ["tumbling-3u", "dawn-dusk-radar"] {
        let report = run(preset, json!({}));
        let keeps_both = |report: Report| report.margin >= 0.1 && report.max_depth_of_discharge <= 0.3;
        let affordable_s = report.affordable_imaging_s_orbit.unwrap();
        let [at, beyond] =
            [affordable_s, affordable_s + 2.0].map(|seconds| run(preset, json!({"imaging_s_orbit": seconds})));
        assert!(keeps_both(at) && !keeps_both(beyond), "{preset}");

        let with_battery = run(preset, json!({"battery.capacity_wh": report.needed_battery_wh}));
        assert!((with_battery.max_depth_of_discharge - 0.3).abs() < 1e-6, "{preset}");
    }

    let needed_m2 = run("dawn-dusk-radar", json!({"load_w": 2000})).needed_array_m2;
    assert!(
        (run("dawn-dusk-radar", json!({"load_w": 2000, "panels[0].area_m2": needed_m2})).margin - 0.1).abs() < 1e-4
    );
}

#[test]
fn imaging_adds_its_energy_and_costs_the_battery_most_at_night() {
    let [none, by_day, by_night] = [(0, false), (600, false), (600, true)].map(|(seconds, at_night)| {
        run("dawn-dusk-radar", json!({"days": 30, "imaging_s_orbit": seconds, "images_at_night": at_night}))
    });
    for report in [&by_day, &by_night] {
        assert!(((report.mean_load_w - none.mean_load_w) / (3500.0 * 600.0 / 5921.0) - 1.0).abs() < 0.003);
    }
    let extra_wh = (by_night.max_depth_of_discharge - none.max_depth_of_discharge) * 4000.0;
    assert!((extra_wh / (3500.0 * 600.0 / 3600.0) - 1.0).abs() < 0.01 && by_day.max_depth_of_discharge < 0.1);
}

/// GEO has two seasons of about 45 eclipses, the longest of which lasts 72 minutes with its penumbra.
#[test]
fn geo_has_its_two_eclipse_seasons_and_old_cells_give_less() {
    let [new, old] = [0, 15].map(|age| run("geo-equinox", json!({"days": 365, "age_years": age})));
    assert!((85..=92).contains(&new.cycles) && (new.max_eclipse_s / 60.0 - 71.7).abs() < 0.5, "{}", new.cycles);
    assert!(((1.0 + old.margin) / (1.0 + new.margin) - 0.99_f64.powi(15)).abs() < 1e-4);
}

#[test]
fn a_panel_that_never_sees_the_sun_needs_no_size() {
    let report = run("dawn-dusk-radar", json!({"days": 3, "panels[0].normal": [0, 1, 0]}));
    assert_eq!((report.margin, report.needed_array_m2, report.affordable_imaging_s_orbit), (-1.0, None, None));
}

#[test]
fn what_lies_outside_the_model_is_warned_of() {
    let keys = |changes: Value| {
        let study = open("tumbling-3u", changes).unwrap();
        study.warnings(&Report::new(&study)).into_iter().map(|warning| warning.key).collect::<Vec<_>>()
    };
    assert_eq!(keys(json!({})), [""; 0]);
    for (changes, key) in [
        (json!({"days": 0.05}), "days"),
        (json!({"battery.capacity_wh": 3}), "battery.capacity_wh"),
        (json!({"imaging_s_orbit": 6000}), "imaging_s_orbit"),
        (json!({"stations": []}), "contact_load_w"),
        (json!({"panels": [{"area_m2": 0.08, "axis": [0, 1, 0]}]}), "attitude"),
    ] {
        assert_eq!(keys(changes), [key]);
    }
}

#[test]
fn bad_input_names_its_key() {
    for (changes, message) in [
        (
            json!({"panels[0].normal": [0, 0, 0]}),
            "panels[0].normal is [0, 0, 0], but must be a direction, such as [0, 0, -1]",
        ),
        (json!({"panels[1].axis": [0, 1, 0]}), "panels[1].axis is given together with normal; give only one of them"),
        (json!({"efficiency": 25}), "efficiency is 25, but must be from 0.01 to 0.6"),
        (json!({"days": 4000}), "days is 4000, but must be from 0.01 to 1830"),
    ] {
        assert_eq!(open("tumbling-3u", changes).err().unwrap().to_string(), message);
    }
}
