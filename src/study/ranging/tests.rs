//! Tests of the study as a whole.

use rand::Rng;
use serde_json::{Value, json};

use super::*;
use crate::{numeric::Noise, study::threads};

fn paper(changes: Value) -> Value {
    let mut scenario = json!({
        "altitude_km": 685, "speed_km_s": 7.5, "min_elevation_deg": 10, "carrier_mhz": 2255.1, "major_tone_hz": 100_000,
        "damping": 0.5, "bandwidths_hz": [1, 2, 4, 8], "link": {"kind": "tone", "sn0_db_hz": 45.78},
        "convention": "paper", "requirement_m": 13,
    });
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

fn report(changes: Value) -> Report {
    threads::solved::<Ranging>(&paper(changes)).unwrap()
}

/// The paper reads 27° and 56° off its plot; an independent run gives 28.8° and 58.5°.
#[test]
fn the_requirement_holds_up_to_the_independent_runs_elevations() {
    let report = report(json!({}));
    for (each, highest) in report.loops.iter().zip([28.8, 58.5, 90.0, 90.0]) {
        let [[low, high]] = each.requirement.as_ref().unwrap().elevations_deg[..] else { panic!("{each:?}") };
        assert!((low - 10.0).abs() < 1e-9 && (high - highest).abs() < 0.1, "{low} to {high}");
    }
    assert!(report.best_loop == 3 && (report.loops[3].max_error_m - 4.94).abs() < 0.005);
}

#[test]
fn no_bandwidth_beats_the_optimum_or_the_schedule() {
    for changes in [json!({}), json!({"convention": "standard", "max_elevation_deg": 25, "altitude_km": 1400})] {
        let (study, report) = (Ranging::open(&paper(changes.clone())).unwrap(), report(changes));
        let moments = study.tracking.pass.descent();
        let tried = || crate::numeric::log_spaced(0.2, 200.0, 2000);
        let least = tried().map(|bandwidth| study.tracking.worst(bandwidth, &moments).1).fold(f64::MAX, f64::min);
        assert!((0.995..1.0001).contains(&(report.optimum.max_error_m / least)));
        let at_culmination =
            tried().map(|bandwidth| study.tracking.error(bandwidth, &moments[0]).total()).fold(f64::MAX, f64::min);
        assert!((report.schedule.points.last().unwrap().error_m / at_culmination - 1.0).abs() < 1e-5);
        assert!(report.schedule.mean_error_gain > 0.0);
    }
}

#[test]
fn in_the_linear_range_the_simulation_has_the_theorys_variance_and_lag() {
    for (convention, damping, bandwidth) in
        [("paper", 0.5, 2.0), ("standard", 0.707, 1.0), ("standard", 1.5, 4.0), ("standard", 0.3, 8.0)]
    {
        let changes =
            json!({"convention": convention, "damping": damping, "simulation": {"bandwidth_hz": bandwidth, "seed": 7}});
        let run = report(changes).simulation.unwrap();
        assert!((run.variance_ratio.unwrap() - 1.0).abs() < 0.1 && run.cycle_slips == 0, "{:?}", run.variance_ratio);
        assert!((run.max_lag_m / run.theory_max_lag_m - 1.0).abs() < 0.02);
        for point in &run.bench[4..] {
            assert!(((point.noise_deg / point.theory_noise_deg).powi(2) - 1.0).abs() < 0.1, "{point:?}");
        }
        assert!(run.bench[0].noise_deg > 1.2 * run.bench[0].theory_noise_deg, "the detector is not linear");
    }
    let noisy = report(json!({"simulation": {"bandwidth_hz": 2}})).simulation.unwrap();
    assert!((noisy.pass[99].mean_m / 18.54 - 1.0).abs() < 0.02, "the noisy loop's own mean is the paper's lag");
}

#[test]
fn a_weak_tone_or_a_slow_loop_slips_cycles_and_is_flagged() {
    for (sn0, bandwidth) in [(8.0, 8.0), (60.0, 0.3)] {
        let link = json!({"kind": "tone", "sn0_db_hz": sn0});
        let report =
            report(json!({"link": link, "bandwidths_hz": [bandwidth], "simulation": {"bandwidth_hz": bandwidth}}));
        assert!(!report.loops[0].linear && report.simulation.unwrap().cycle_slips > 0, "{sn0} dB-Hz");
    }
}

#[test]
fn the_ladder_recovers_random_ranges_and_fails_as_often_as_predicted() {
    for (level, predicted) in [(-9.0, 0.0..1e-12), (-39.0, 0.02..0.3)] {
        let ladder = json!({"minor_tones_hz": [20_000, 4000, 800, 160, 40, 10], "minor_level_db": level});
        let ladder = report(json!({"ladder": ladder})).ladder.unwrap();
        assert!(
            predicted.contains(&ladder.wrong_cycle_chance) && (ladder.unambiguous_range_km - 14_989.6).abs() < 0.1,
            "{ladder:?}"
        );
        let (tones, mut noise) =
            (Vec::from_iter(ladder.steps.iter().map(|rung| (rung.cycle_m, rung.noise_m))), Noise::new(5, 0));
        let wrong = (0..20_000).filter(|_| {
            let range = noise.0.random_range(685e3..2150e3);
            (ladder::resolve(range, 1075e3, &tones, &mut noise)[6].range_m - range).abs() > 20.0
        });
        assert!(
            (wrong.count() as f64 / 20_000.0 - ladder.wrong_cycle_chance).abs()
                <= 0.1 * ladder.wrong_cycle_chance + 1e-12
        );
    }
}

#[test]
fn impossible_input_names_its_key() {
    let cases = [
        (json!({"bandwidths_hz": [1, 0]}), "bandwidths_hz[1] is 0"),
        (json!({"max_elevation_deg": 8}), "min_elevation_deg is 10, but must be below the culmination"),
        (
            json!({"ladder": {"minor_tones_hz": [20_000, 4000]}}),
            "ladder.minor_tones_hz cannot resolve the range: the lowest",
        ),
        (
            json!({"ladder": {"minor_tones_hz": [10]}}),
            "ladder.minor_tones_hz cannot resolve the range: the step to 100000 Hz",
        ),
        (json!({"ladder": {"minor_tones_hz": [10, 40]}}), "ladder.minor_tones_hz[1] is 40"),
        (json!({"simulation": {"bandwidth_hz": 1e5}}), "simulation.bandwidth_hz is 100000, but must be at most"),
    ];
    for (changes, start) in cases {
        let error = Ranging::open(&paper(changes)).err().unwrap().to_string();
        assert!(error.starts_with(start), "{error}");
    }
}
