//! The downlink against brute force, closed forms and the conservation of bits.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::{Downlink, report::Report};
use crate::{
    astro::{
        LIGHT_SPEED,
        earth::{MU, RADIUS},
        time::DAY,
    },
    format::{document, error::Checked},
    numeric::logspace,
    study::{Study, access::sight::Sight},
    view::about::About,
};

fn open(preset: &str, changes: Value) -> Checked<Downlink> {
    let mut scenario = About::of("downlink").unwrap().named(preset);
    for (path, value) in changes.as_object().unwrap() {
        document::set(&mut scenario, path, value.clone());
    }
    Downlink::open(&scenario)
}

fn run(preset: &str, changes: Value) -> Report {
    Report::new(&open(preset, changes).unwrap())
}

/// Returns two links to three stations whose passes overlap, on a circle or an ellipse.
fn random_study(random: &mut Pcg32) -> Downlink {
    let lat_deg: f64 = random.random_range(-45.0..45.0);
    let mut station = || {
        json!({
            "lat_deg": lat_deg + random.random_range(-8.0..8.0), "lon_deg": random.random_range(-12.0..12.0),
            "min_elevation_deg": random.random_range(0.0..15.0), "rain_mm_h": random.random_range(0.0..90.0), "rain_height_km": 4,
        })
    };
    let stations = [station(), station(), station()];
    let (altitude_km, eccentricity) =
        if random.random_bool(0.3) { (4000.0, 0.3) } else { (random.random_range(400.0..1500.0), 0.0) };

    let changes = json!({
        "days": 1, "stations": stations, "frequency_mhz": random.random_range(2000.0..30_000.0),
        "orbit": {"kind": "mean", "altitude_km": altitude_km, "eccentricity": eccentricity, "inclination_deg": random.random_range(50.0..100.0)},
        "data_rate_bps": random.random_range(2e7..2e9), "source_bps": random.random_range(1e6..4e7),
        "other_links": [{
            "frequency_mhz": 2250, "eirp_dbw": 10, "gt_db_k": 20, "data_rate_bps": random.random_range(1e7..2e8), "required_ebn0_db": 3,
            "received_by": ["Station 2"],
        }],
    });
    open("ka-band", changes).unwrap()
}

/// Returns the capacity and the largest backlog, in bytes, from the budgets at every second.
fn brute_force(study: &Downlink) -> [f64; 2] {
    let [mut capacity, mut waiting, mut most] = [0.0_f64; 3];
    for second in 0..study.flight.duration as u32 {
        let lines: Vec<_> = (study.stations.iter())
            .map(|station| Sight::new(&study.flight.path, &station.ground_point).line_of_sight(f64::from(second) + 0.5))
            .collect();

        let mut sent = 0.0;
        for channel in &study.channels {
            let closes = |index: usize| {
                let elevation = (lines[index].z / lines[index].norm()).asin();
                elevation.to_degrees() >= study.stations[index].ground_point.mask_deg()
                    && channel.terminals[index].is_some_and(|terminal| {
                        channel.budget(&terminal, elevation, lines[index].norm()).margin_db
                            >= study.scenario.required_margin_db
                    })
            };
            if (0..lines.len()).any(closes) {
                sent += channel.link.data_rate_bps / 8.0;
            }
        }
        capacity += sent;
        waiting = (waiting + study.scenario.source_bps / 8.0 - sent).max(0.0);
        most = most.max(waiting);
    }
    [capacity, most]
}

#[test]
fn the_capacity_and_the_backlog_match_brute_force() {
    let mut random = Pcg32::seed_from_u64(1);
    for case in 0..8 {
        let study = random_study(&mut random);
        let report = Report::new(&study);
        let [capacity, backlog] = brute_force(&study);
        assert!(capacity > 0.0 && (report.capacity_bytes_day / capacity - 1.0).abs() < 0.005, "case {case}");
        assert!((report.max_backlog_bytes - backlog).abs() < 0.005 * backlog.max(capacity), "case {case}");
    }
}

#[test]
fn every_bit_is_delivered_or_still_waits_and_no_rate_beats_the_best() {
    let mut random = Pcg32::seed_from_u64(2);
    for case in 0..60 {
        let report = Report::new(&random_study(&mut random));
        let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-6 * a.max(b);
        assert!(is_near(report.source_bytes_day, report.delivered_bytes + report.final_backlog_bytes), "case {case}");
        assert!(report.delivered_bytes <= report.capacity_bytes_day * (1.0 + 1e-6), "case {case}");
        assert!(report.backlog.corners.is_sorted_by(|a, b| a[0] <= b[0]), "case {case}");

        let of_passes = report.passes.iter().map(|pass| pass.data_bytes).sum();
        let of_stations = report.links().flat_map(|link| &link.stations).map(|station| station.bytes_day).sum();
        assert!(
            is_near(of_passes, report.capacity_bytes_day) && is_near(of_stations, report.capacity_bytes_day),
            "case {case}"
        );

        let most = logspace(1e5, 1e12, 400).map(|rate| report.link.signal.bytes_at(rate)).fold(0.0, f64::max);
        assert!(report.link.best_bytes_day.unwrap() > 0.98 * most, "case {case}");
    }
}

#[test]
fn the_best_rate_typed_in_gives_its_data_also_from_geo() {
    let geo = json!({"kind": "geostationary", "longitude_deg": 0});
    for orbit in [json!({"kind": "mean", "altitude_km": 590, "inclination_deg": 45}), geo] {
        let first = run("ka-band", json!({"orbit": orbit})).link;
        let again = run("ka-band", json!({"orbit": orbit, "data_rate_bps": first.best_data_rate_bps}));
        assert!((again.capacity_bytes_day / first.best_bytes_day.unwrap() - 1.0).abs() < 1e-6);

        // From GEO the margin is constant, so the best rate uses up all of it.
        if orbit["kind"] == "geostationary" {
            assert!(
                (again.link.closed_s_day - DAY).abs() < 1e-3 && (3.0..3.06).contains(&again.min_margin_db.unwrap())
            );
        }
    }
}

/// A Molniya orbit has short passes at perigee in the south, and long ones at apogee in the north.
#[test]
fn the_best_rate_is_that_of_the_higher_of_two_peaks() {
    let orbit = json!({"kind": "mean", "altitude_km": 20_184, "eccentricity": 0.73, "inclination_deg": 63.4, "arg_perigee_deg": 270});
    for south_gt_db_k in [20, 24, 26, 28, 30, 34] {
        let stations = json!([{"lat_deg": 69.7, "lon_deg": 19, "gt_db_k": 30}, {"lat_deg": -50, "lon_deg": 116, "gt_db_k": south_gt_db_k}]);
        let link = run("x-band", json!({"orbit": orbit, "stations": stations})).link;
        let most = logspace(1e4, 1e11, 3000).map(|rate| link.signal.bytes_at(rate) / 7.0).fold(0.0, f64::max);
        assert!(link.best_bytes_day.unwrap() > 0.985 * most && link.stations[0].zenith.is_none(), "{south_gt_db_k}");
    }
}

/// A dish of 3.7 m and 60 % has 47.83 dBi at 8,200 MHz, and 140 K is 21.46 dBK. The path loss is 32.45 + 20·log₁₀(km·MHz).
#[test]
fn a_budget_from_its_parts_matches_the_sum_by_hand() {
    let link = run("x-band", json!({})).link;
    let zenith = link.stations[0].zenith.unwrap();
    assert!((link.eirp_dbw - 15.02).abs() < 0.005 && (link.stations[0].gt_db_k.unwrap() - 26.37).abs() < 0.01);

    let path_db = 32.448 + 20.0 * (zenith.range_km * 8200.0).log10() + zenith.gas_loss_db + zenith.rain_loss_db;
    assert!((zenith.margin_db - (15.02 - path_db - 2.5 + 26.37 + 228.6 - 81.76 - 2.31)).abs() < 0.02);
    assert!((zenith.range_km - 620.5).abs() < 0.5, "the ground at 78° is 20.5 km below the equator's radius");
}

/// Over the pole the station stands still, and an overhead pass rises with a range rate of ω·R·cos(mask).
#[test]
fn the_doppler_shift_matches_its_closed_form_over_the_pole() {
    let changes = json!({"orbit.inclination_deg": 90, "stations[0].lat_deg": 90, "days": 1});
    let range_rate = (MU / (RADIUS + 420e3).powi(3)).sqrt() * 6_356_752.0 * 5_f64.to_radians().cos();
    let report = run("uhf-cubesat", changes);
    assert!(report.passes.len() > 14);
    for pass in &report.passes {
        assert!((pass.max_doppler_hz / (437e6 * range_rate / LIGHT_SPEED) - 1.0).abs() < 0.005, "{pass:?}");
    }
}

#[test]
fn images_add_their_data_and_only_what_has_room_is_delivered() {
    let report = run("x-band", json!({}));
    // The track moves at 6.90 km/s, and the Earth's rotation adds 0.07 km/s to that of this retrograde orbit.
    let revolutions = DAY / 5808.5;
    assert!((report.source_bytes_day / (revolutions * 180.0 * 300e6 / 8.0 + 1e4 / 8.0 * DAY) - 1.0).abs() < 1e-3);
    assert!((report.delivered_km2_day.unwrap() / (revolutions * 180.0 * 6.97 * 11.0) - 1.0).abs() < 2e-3);
    assert!((report.needed_memory_bytes - report.max_backlog_bytes - 180.0 * 300e6 / 8.0).abs() < 1.0);

    let [more, most] = [600, 1200].map(|seconds| run("x-band", json!({"imaging.time_s_orbit": seconds})));
    assert!(report.keeps_up && !more.keeps_up);
    assert!((more.delivered_km2_day.unwrap() / most.delivered_km2_day.unwrap() - 1.0).abs() < 1e-9);
    assert!((most.imaged_km2_day.unwrap() / more.imaged_km2_day.unwrap() - 2.0).abs() < 1e-9);
}

#[test]
fn what_lies_outside_the_models_is_warned_of() {
    let keys = |preset: &str, changes: Value| {
        let study = open(preset, changes).unwrap();
        study.warnings(&Report::new(&study)).into_iter().map(|warning| warning.key).collect::<Vec<_>>()
    };
    assert_eq!(keys("x-band", json!({})), [""; 0]);
    for (changes, key) in [
        (json!({"frequency_mhz": 900}), "frequency_mhz"),
        (json!({"frequency_mhz": 60_000}), "frequency_mhz"),
        (json!({"availability": 0.9}), "availability"),
        (json!({"stations[0].min_elevation_deg": 2}), "stations[0].min_elevation_deg"),
        (json!({"stations[0].rain_mm_h": null}), "stations[0].rain_mm_h"),
        (json!({"receiver.antenna.diameter_m": 0.05}), "receiver.antenna.diameter_m"),
        (json!({"imaging.time_s_orbit": 6000}), "imaging.time_s_orbit"),
    ] {
        assert!(keys("x-band", changes.clone()).contains(&key.into()), "{changes}");
    }
}

#[test]
fn bad_input_names_its_key() {
    for (changes, message) in [
        (json!({"eirp_dbw": 10}), "eirp_dbw is 10, but must be left out when a transmitter is given"),
        (json!({"receiver": null}), "gt_db_k is missing, so the station \"Kiruna\" has no G/T"),
        (
            json!({"other_links[0].received_by": ["Troll"]}),
            "other_links[0].received_by[0] is \"Troll\", but must be \"Kiruna\" or \"Weilheim\"",
        ),
        (json!({"stations[1].rain_height_km": null}), "stations[1].rain_height_km is missing, but rain_mm_h needs it"),
        (json!({"availability": 99}), "availability is 99, but must be from 0.5 to 0.999999"),
    ] {
        assert_eq!(open("two-links", changes).err().unwrap().to_string(), message);
    }
}
