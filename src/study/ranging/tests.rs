//! Tests of the study as a whole.

use std::f64::consts::PI;

use rand::Rng;
use serde_json::{Value, json};

use super::{
    Ranging,
    ladder::{Tone, resolve},
    range_rate::{CarrierPll, from_doppler},
    report::{Analysis, Outcome},
};
use crate::{
    astro::{
        LIGHT_SPEED,
        earth::{MU, RADIUS, SIDEREAL_RATE},
    },
    numeric::{Noise, logspace},
    study::{Study, threads},
};

fn paper(changes: Value) -> Value {
    let mut scenario = json!({
        "altitude_km": 685, "speed_km_s": 7.5, "min_elevation_deg": 10, "carrier_mhz": 2255.1, "major_tone_hz": 100_000,
        "damping": 0.5, "bandwidths_hz": [1, 2, 4, 8], "link": {"kind": "tone", "sn0_db_hz": 45.78},
        "convention": "paper", "requirement_m": 13,
    });
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

fn report(changes: Value) -> Analysis {
    match threads::solved::<Ranging>(&paper(changes)).unwrap().outcome {
        Outcome::Analysed(analysis) => *analysis,
        Outcome::NoPass { .. } => panic!("the ideal pass is always there"),
    }
}

/// The paper reads 27° and 56° off its plot; an independent run gives 28.8° and 58.5°.
#[test]
fn the_requirement_holds_up_to_the_independent_runs_elevations() {
    let report = report(json!({}));
    for (each, highest) in report.loops.iter().zip([28.8, 58.5, 90.0, 90.0]) {
        let [[low, high]] = each.requirement.as_ref().unwrap().elevations_deg.as_ref().unwrap()[..] else {
            panic!("{each:?}")
        };
        assert!((low - 10.0).abs() < 1e-9 && (high - highest).abs() < 0.1, "{low} to {high}");
    }

    assert_eq!(report.best_loop, 3);
    assert!((report.loops[3].max_error_m - 4.94).abs() < 0.005);
}

#[test]
fn no_bandwidth_beats_the_optimum_or_the_schedule() {
    for changes in [json!({}), json!({"convention": "standard", "max_elevation_deg": 25, "altitude_km": 1400})] {
        let model = Ranging::open(&paper(changes.clone())).unwrap().model.unwrap();
        let tracking = model.tracking;
        let report = report(changes);
        let states = model.shown().states.clone();
        let minimum = |error: &dyn Fn(f64) -> f64| logspace(0.2, 200.0, 2000).map(error).fold(f64::MAX, f64::min);

        let over_the_pass = minimum(&|bandwidth| tracking.worst(bandwidth, &states).total);
        assert!((0.995..1.0001).contains(&(report.optimum.max_error_m / over_the_pass)));

        let at_closest_approach = minimum(&|bandwidth| tracking.error(bandwidth, &states[0]).total());
        assert!((report.schedule.points.last().unwrap().error_m / at_closest_approach - 1.0).abs() < 1e-5);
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

        assert!((run.variance_ratio.unwrap() - 1.0).abs() < 0.1, "{:?}", run.variance_ratio);
        assert_eq!(run.cycle_slips, 0);
        assert!((run.max_lag_m / run.theory_max_lag_m - 1.0).abs() < 0.02);
        for point in &run.bench[4..] {
            assert!(((point.noise_deg / point.theory_noise_deg).powi(2) - 1.0).abs() < 0.1, "{point:?}");
        }
        assert!(run.bench[0].noise_deg > 1.2 * run.bench[0].theory_noise_deg, "the detector is not linear");
    }

    let noisy = report(json!({"simulation": {"bandwidth_hz": 2}})).simulation.unwrap();
    assert!((noisy.pass[99].mean_m / 18.54 - 1.0).abs() < 0.02, "the noisy PLL's own mean is the paper's lag");
}

#[test]
fn a_weak_tone_or_a_narrow_pll_slips_cycles_and_is_flagged() {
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
        let chance = ladder.wrong_cycle_chance;
        assert!(predicted.contains(&chance), "{ladder:?}");
        assert!((ladder.unambiguous_range_km - 14_989.6).abs() < 0.1, "{ladder:?}");

        let tones: Vec<Tone> = ladder
            .steps
            .iter()
            .map(|step| Tone { frequency: step.tone_hz, ambiguity: step.cycle_m, noise: step.noise_m })
            .collect();

        let mut noise = Noise::new(5, 0);
        let mut wrong = 0;
        for _ in 0..20_000 {
            let range = noise.0.random_range(685e3..2150e3);
            let resolved = resolve(range, 1075e3, &tones, &mut noise).last().unwrap().range_m;
            if (resolved - range).abs() > 20.0 {
                wrong += 1;
            }
        }
        assert!((f64::from(wrong) / 20_000.0 - chance).abs() <= 0.1 * chance + 1e-12);
    }
}

#[test]
fn impossible_input_names_its_key() {
    let cases = [
        (json!({"bandwidths_hz": [1, 0]}), "bandwidths_hz[1] is 0"),
        (json!({"max_elevation_deg": 8}), "min_elevation_deg is 10, but must be below max_elevation_deg"),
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

#[test]
fn the_widest_bandwidth_that_a_refusal_offers_can_be_simulated() {
    for altitude_km in (20_000..30_000).step_by(500) {
        let open = |bandwidth_hz: f64| {
            let simulation = json!({"bandwidth_hz": bandwidth_hz});
            Ranging::open(&paper(
                json!({"altitude_km": altitude_km, "speed_km_s": null, "ladder": null, "simulation": simulation}),
            ))
        };
        let refusal = open(1000.0).err().unwrap().to_string();
        let (_, offer) = refusal.split_once("at most ").unwrap();
        let widest: f64 = offer.split(' ').next().unwrap().parse().unwrap();
        assert!(open(widest).is_ok() && open(1.1 * widest).is_err(), "{refusal}");
    }
}

fn warned(changes: Value) -> Vec<String> {
    threads::warned_keys::<Ranging>(paper(json!({})), changes)
}

/// An equatorial station under an equatorial circle: the satellite passes at its own rate less the Earth's.
#[test]
fn the_bound_on_the_earths_rotation_holds_the_true_lag_at_lunar_distance() {
    let changes = json!({"altitude_km": 384_400, "speed_km_s": null, "bandwidths_hz": [0.02], "requirement_m": null});
    let radius = RADIUS + 384_400e3;
    let past_the_station = SIDEREAL_RATE - (MU / radius.powi(3)).sqrt();
    let true_lag = RADIUS * radius * past_the_station.powi(2) / (radius - RADIUS) / 0.02_f64.powi(2);

    let warning = threads::warnings_with::<Ranging>(paper(json!({})), changes.clone()).remove(0);
    let bound: f64 =
        warning.text.split("could reach ").nth(1).unwrap().split('\u{a0}').next().unwrap().parse().unwrap();
    assert_eq!(warning.key, "altitude_km");
    assert!(report(changes).loops[0].max_bias_m < 0.01 * true_lag);
    assert!((1.0..1.2).contains(&(bound / true_lag)), "{bound}");
}

#[test]
fn each_limit_of_the_method_has_its_warning() {
    let link = json!({"kind": "tone", "sn0_db_hz": 45.78, "modulation": {"ranging_rad": 1}});
    let doppler =
        |count_s, hertz| json!({"link": link, "range_rate": {"count_s": count_s, "carrier_bandwidth_hz": hertz}});
    let cases = [
        (json!({"bandwidths_hz": [4], "requirement_m": 6}), "altitude_km"),
        (json!({"carrier_mhz": 437}), "carrier_mhz"),
        (json!({"speed_km_s": 10}), "speed_km_s"),
        (json!({"major_tone_hz": 1000, "bandwidths_hz": [200]}), "bandwidths_hz"),
        (json!({"major_tone_hz": 10, "bandwidths_hz": [0.02]}), "bandwidths_hz"),
        (json!({"ladder": {"minor_tones_hz": [4000, 160, 10], "minor_level_db": -27}}), "ladder"),
        (doppler(1, 20), "range_rate.carrier_bandwidth_hz"),
        (doppler(1, 50_000), "range_rate.carrier_bandwidth_hz"),
        (doppler(200, 100), "range_rate.count_s"),
    ];
    assert_eq!(warned(doppler(1, 100)), [""; 0]);
    for (changes, key) in cases {
        assert_eq!(warned(changes.clone()), [key], "{changes}");
    }
}

#[test]
fn a_tone_above_its_carrier_is_refused() {
    let error = Ranging::open(&paper(json!({"carrier_mhz": 50, "major_tone_hz": 6e7}))).err().unwrap();
    assert_eq!(
        error.to_string(),
        "major_tone_hz is 60000000, but must be below the carrier that it modulates (50 MHz)"
    );
}

/// Steps a carrier PLL through the pass, with noise, and counts its phase as a receiver would.
#[test]
fn the_range_rates_noise_and_bias_match_a_simulated_count() {
    const STEP: f64 = 1e-4;
    let link = json!({"kind": "tone", "sn0_db_hz": 45.78, "modulation": {"ranging_rad": 1}});
    let study = Ranging::open(&paper(json!({"link": link, "range_rate": {"count_s": 1, "carrier_bandwidth_hz": 100}})))
        .unwrap();
    let model = study.model.as_ref().unwrap();
    let pass = &model.shown().pass;
    let metres_per_radian = LIGHT_SPEED / (4.0 * PI * 2255.1e6);

    // With a damping of 0.5, ωn is twice the bandwidth.
    let wn = 200.0;
    // The carrier's S/N₀ is J₀²(1)/(2·J₁²(1)) of the tone's.
    let carrier_to_noise = |range: f64| {
        model.tracking.tone_to_noise(range / pass.at(0.0).link_range) * 0.765_198_f64.powi(2)
            / (2.0 * 0.440_051_f64.powi(2))
    };

    let mut noise = Noise::new(10, 0);
    let mut counted = |middle: f64, is_noisy: bool| {
        let start = pass.at(middle - 0.7);
        let sigma =
            if is_noisy { metres_per_radian / (2.0 * carrier_to_noise(start.range) * STEP).sqrt() } else { 0.0 };

        let mut range = start.range;
        let mut rate = start.rate;
        let mut first = 0.0;
        for step in 0..12_000 {
            if step == 2000 {
                first = range;
            }
            let error = pass.range(start.t + f64::from(step) * STEP) - range + sigma * noise.normal();
            range += (rate + wn * error) * STEP;
            rate += wn * wn * error * STEP;
        }
        range - first
    };

    let state = pass.at(45.0);
    let predicted = CarrierPll::new(&study.scenario, &model.tracking).unwrap().error(&state);
    let clean = counted(state.t, false);
    let variance = (0..300).map(|_| (counted(state.t, true) - clean).powi(2)).sum::<f64>() / 300.0;
    assert!(((clean - state.rate).abs() / predicted.bias - 1.0).abs() < 0.01, "{} {predicted:?}", clean - state.rate);
    assert!((variance.sqrt() / predicted.noise - 1.0).abs() < 0.12, "{} {predicted:?}", variance.sqrt());
}

/// Eqs. 5 to 7, one leg at a time.
#[test]
fn the_range_rate_comes_back_from_the_shift_through_the_transponder() {
    let link = report(json!({"turnaround": {"downlink": 240, "uplink": 221}})).link;
    let uplink = 1e6 * link.uplink_mhz.unwrap();
    for rate in [-6700.0, 12.0, 5000.0] {
        let received = uplink * (LIGHT_SPEED - rate) / LIGHT_SPEED * 240.0 / 221.0 * LIGHT_SPEED / (LIGHT_SPEED + rate);
        assert!((from_doppler(2255.1e6 - received, 2255.1e6) - rate).abs() < 1e-6);
    }
}
