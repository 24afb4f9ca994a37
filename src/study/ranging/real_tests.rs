//! Tests of real passes.

use rand::Rng;
use serde_json::{Value, json};

use super::{
    Ranging,
    report::{Analysis, Outcome, Report},
};
use crate::{
    astro::{
        LIGHT_SPEED,
        earth::{MU, RADIUS},
    },
    numeric::{Noise, logspace},
    study::{Study, threads},
};

fn scenario(changes: Value) -> Value {
    let mut scenario = json!({
        "min_elevation_deg": 10, "carrier_mhz": 2255.1, "major_tone_hz": 100_000, "damping": 0.707,
        "bandwidths_hz": [1, 2, 4, 8], "link": {"kind": "tone", "sn0_db_hz": 45},
    });
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

fn real(orbit: Value, lat_deg: f64, lon_deg: f64) -> Value {
    let station = json!({"lat_deg": lat_deg, "lon_deg": lon_deg});
    scenario(json!({"epoch": "2027-01-01", "days": 2, "orbit": orbit, "station": station}))
}

fn circular(altitude_km: f64, inclination_deg: f64) -> Value {
    json!({"kind": "mean", "altitude_km": altitude_km, "inclination_deg": inclination_deg})
}

fn molniya() -> Value {
    json!({"kind": "mean", "altitude_km": 20_180, "inclination_deg": 63.4, "eccentricity": 0.72, "arg_perigee_deg": 270})
}

fn report(scenario: &Value) -> Report {
    threads::solved::<Ranging>(scenario).unwrap()
}

/// The pole does not move as the Earth turns. The ideal Earth has the equator's radius, 0.34 % more than the pole's,
/// so the ideal pass is given the same height and speed over the station.
#[test]
fn a_polar_orbit_over_a_pole_has_the_ideal_pass() {
    const POLAR_RADIUS_KM: f64 = 6356.752;
    let radius_km = 1e-3 * RADIUS + 685.0;
    let speed_km_s = 1e-3 * (MU / (1e3 * radius_km)).sqrt();

    let ideal = report(&scenario(json!({"altitude_km": radius_km - POLAR_RADIUS_KM, "speed_km_s": speed_km_s})));
    let real = report(&real(circular(685.0, 90.0), -90.0, 0.0));
    assert!(real.passes.as_ref().unwrap().iter().all(|pass| pass.outline.max_elevation_deg > 89.99));

    let figures = |report: &Report| {
        let analysis = report.analysis().unwrap();
        let pass = &analysis.pass;
        let optimum = &analysis.optimum;
        [
            pass.duration_s,
            pass.max_range_km,
            pass.max_range_rate_m_s,
            pass.max_acceleration_m_s2,
            optimum.bandwidth_hz,
            optimum.max_error_m,
        ]
    };
    for (real, ideal) in figures(&real).into_iter().zip(figures(&ideal)) {
        assert!((real / ideal - 1.0).abs() < 0.004, "{real} against {ideal}");
    }
}

#[test]
fn the_range_and_its_derivatives_are_those_of_the_line_of_sight() {
    let mut noise = Noise::new(3, 0);
    for orbit in [circular(400.0, 51.6), circular(20_200.0, 55.0), molniya()] {
        let study = Ranging::open(&real(orbit, -35.0, 149.0)).unwrap();
        let sight = study.geometry.as_ref().unwrap().sight(0);

        for sampled in &study.model.as_ref().unwrap().passes {
            let [rise, set] = sampled.pass.window();
            let state = sampled.pass.at(noise.0.random_range(rise..set));
            let step = 0.5;
            let [before, now, after] = [-step, 0.0, step].map(|by| sight.line_of_sight(state.t + by).norm());

            assert!((state.range - now).abs() < 0.05, "{state:?} {now}");
            assert!((state.rate - (after - before) / (2.0 * step)).abs() < 0.1, "{state:?}");
            assert!((state.acceleration - (after - 2.0 * now + before) / (step * step)).abs() < 0.02, "{state:?}");
        }
    }
}

#[test]
fn the_extremes_hold_the_worst_moment_of_all_passes_at_every_bandwidth() {
    for orbit in [circular(550.0, 97.6), molniya()] {
        let stations = json!([{"lat_deg": 20, "lon_deg": 10}, {"lat_deg": 50, "lon_deg": 90, "min_elevation_deg": 30}]);
        let network = scenario(json!({"epoch": "2027-01-01", "days": 2, "orbit": orbit, "stations": stations}));
        let model = Ranging::open(&network).unwrap().model.unwrap();
        assert!(model.extremes.len() < model.states().count() / 2);

        for bandwidth in logspace(0.01, 100.0, 30) {
            let errors = model.states().map(|state| model.tracking.error(bandwidth, state).total());
            let worst = model.tracking.worst(bandwidth, &model.extremes).total;
            assert!((worst / errors.fold(0.0, f64::max) - 1.0).abs() < 1e-12, "{bandwidth} Hz");
        }
    }
}

#[test]
fn a_chosen_pass_is_analysed_alone() {
    let mut scenario = real(circular(550.0, 97.6), 48.0, 11.0);
    let all = report(&scenario);
    for (index, pass) in all.passes.unwrap().iter().enumerate() {
        scenario["pass_number"] = json!(index + 1);
        let chosen = report(&scenario);
        let analysis = chosen.analysis().unwrap();

        assert_eq!(analysis.shown_pass_number, Some(index + 1));
        assert_eq!(analysis.pass.max_acceleration_m_s2, pass.max_acceleration_m_s2);
        assert!((analysis.optimum.bandwidth_hz / pass.optimum_bandwidth_hz - 1.0).abs() < 1e-6);
    }

    scenario["pass_number"] = json!(99);
    assert!(Ranging::open(&scenario).err().unwrap().to_string().starts_with("pass_number is 99"));
}

#[test]
fn a_geostationary_satellite_has_one_pass_and_hardly_moves() {
    let report = report(&real(json!({"kind": "geostationary", "longitude_deg": 28.2}), 49.7, 6.3));
    let [pass] = &report.passes.unwrap()[..] else { panic!("one pass") };
    assert_eq!(pass.outline.window(), [0.0, 172_800.0]);
    assert!(pass.max_range_rate_m_s < 0.5 && pass.max_error_m.is_finite());
}

#[test]
fn no_pass_is_a_result_that_says_why() {
    let mut walled = real(circular(500.0, 0.0), 10.0, 0.0);
    walled["station"]["horizon"] = json!([{"azimuth_deg": 0, "elevation_deg": 60}]);
    let mut brief = real(circular(500.0, 97.0), 0.0, 0.0);
    brief["days"] = json!(0.02);

    for (scenario, reason) in [
        (real(circular(500.0, 20.0), 78.0, 15.0), "within 20° of the equator"),
        (real(json!({"kind": "geostationary", "longitude_deg": 128}), 40.0, -75.0), "geosynchronous"),
        (walled, "the horizon profile hides it"),
        (brief, "Increase the duration"),
    ] {
        let Outcome::NoPass { no_pass, .. } = report(&scenario).outcome else { panic!("a pass in {scenario}") };
        assert!(no_pass.contains(reason), "{no_pass}");
    }
}

#[test]
fn the_simulated_pll_lags_a_real_pass_as_the_theory_says() {
    let mut scenario = real(circular(550.0, 97.6), 48.0, 11.0);
    scenario["simulation"] = json!({"bandwidth_hz": 2, "seed": 1});
    let report = report(&scenario);
    let simulation = report.analysis().unwrap().simulation.as_ref().unwrap();

    assert_eq!(simulation.cycle_slips, 0);
    assert!((simulation.max_lag_m / simulation.theory_max_lag_m - 1.0).abs() < 0.02, "{}", simulation.max_lag_m);
    assert!((simulation.variance_ratio.unwrap() - 1.0).abs() < 0.15);
}

/// The worst error of each pass over the station at this index, m.
fn errors_over(scenario: &Value, station: usize) -> Vec<f64> {
    let passes = report(scenario).passes.unwrap();
    passes.iter().filter(|pass| pass.outline.station == station).map(|pass| pass.max_error_m).collect()
}

#[test]
fn a_further_station_changes_no_other_stations_errors() {
    let home = json!({"lat_deg": 48, "lon_deg": 11, "min_elevation_deg": 20});
    let with_low_mask = json!({"lat_deg": 78, "lon_deg": 15, "min_elevation_deg": 0});
    let budget = json!({"kind": "budget", "eirp_dbw": -20, "gt_db_k": 16, "modulation": {"ranging_rad": 1}});

    for link in [json!({"kind": "tone", "sn0_db_hz": 45}), budget] {
        let over = |stations: Value| {
            let orbit = circular(550.0, 97.6);
            let real = json!({"epoch": "2027-01-01", "days": 2, "orbit": orbit, "stations": stations, "link": link});
            let mut scenario = scenario(real);
            scenario["bandwidths_hz"] = json!([4]);
            scenario
        };
        let alone = errors_over(&over(json!([home])), 0);
        let in_network = errors_over(&over(json!([with_low_mask, home])), 1);

        assert!(alone.len() > 3 && alone.len() == in_network.len());
        assert!(alone.iter().zip(&in_network).all(|(a, b)| (a / b - 1.0).abs() < 1e-12), "{alone:?} {in_network:?}");
    }
}

#[test]
fn a_strength_that_is_given_at_one_range_follows_the_inverse_square_law() {
    let mut scenario = real(circular(550.0, 97.6), 48.0, 11.0);
    scenario["link_range_km"] = json!(1000);
    let report = report(&scenario);
    let Analysis { link, pass, .. } = report.analysis().unwrap();

    for (sn0_db_hz, range_km) in
        [(link.mask_sn0_db_hz, pass.max_range_km), (link.culmination_sn0_db_hz, pass.min_range_km)]
    {
        assert!((sn0_db_hz - (45.0 - 20.0 * (range_km / 1000.0).log10())).abs() < 1e-9);
    }
}

#[test]
fn every_pll_that_misses_the_requirement_misses_it_in_the_shown_pass() {
    let mut noise = Noise::new(27, 0);
    for _ in 0..12 {
        let orbit = circular(noise.0.random_range(400.0..900.0), 97.6);
        let mut scenario = real(orbit, noise.0.random_range(-60.0..60.0), noise.0.random_range(-180.0..180.0));
        scenario["bandwidths_hz"] = json!([1, 2, 10]);
        scenario["requirement_m"] = json!(noise.0.random_range(5.0..12.0));
        let limit = scenario["requirement_m"].as_f64().unwrap();

        let model = Ranging::open(&scenario).unwrap().model.unwrap();
        for bandwidth in [1.0, 2.0, 10.0] {
            let of_all = model.tracking.worst(bandwidth, &model.extremes).total;
            let shown = model.tracking.worst(bandwidth, &model.shown().extremes).total;
            assert!((of_all > limit) == (shown > limit) && shown > 0.95 * of_all, "{bandwidth} Hz in {scenario}");
        }
    }
}

/// Radio amateurs know the shift of a 437 MHz beacon in low orbit as about ±10 kHz.
#[test]
fn the_downlinks_doppler_shift_is_one_way() {
    let beacon = scenario(json!({"altitude_km": 420, "min_elevation_deg": 0, "carrier_mhz": 437}));
    let report = report(&beacon);
    let pass = &report.analysis().unwrap().pass;

    // At the horizon of a sphere the range rate is the orbital speed times R / r.
    let radius = RADIUS + 420e3;
    let expected_hz = 437e6 * (MU / radius).sqrt() * RADIUS / radius / LIGHT_SPEED;
    assert!((pass.max_downlink_doppler_hz / expected_hz - 1.0).abs() < 1e-4, "{}", pass.max_downlink_doppler_hz);
    assert!((pass.max_doppler_hz / expected_hz - 2.0).abs() < 1e-3);
}
