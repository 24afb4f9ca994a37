//! Tests of the study as a whole.

use serde_json::{Value, json};

use super::{
    scatter::Agreement,
    scenario::Statistic,
    source::{DYNAMIC_COLUMNS, Source},
    statistics::Statistics,
    trajectory::{Offsets, Piece, Sensitivity, Trajectory},
    *,
};
use crate::study::threads;

/// The paper's cases as the independent run read them: only the state is solved for, and the clock is 5 ms off.
fn paper() -> Value {
    let mut scenario: Value = serde_json::from_str(include_str!("../../../presets/determination/paper.json")).unwrap();
    scenario["parameters"][2] = json!({"source": "drag", "treatment": "consider", "sigma": 0.1});
    scenario["parameters"][10] = json!({"source": "clock_s", "treatment": "consider", "sigma": 0.005});
    scenario
}

fn station(lat: f64, lon: f64, noise: Value) -> Value {
    json!({"kind": "station", "lat_deg": lat, "lon_deg": lon, "min_elevation_deg": 5, "interval_s": 30, "noise": noise})
}

/// The paper's first case, with no flux sweep.
fn one_case() -> Value {
    let mut scenario = paper();
    scenario["cases"] = json!([]);
    scenario["focus"] = json!(0);
    scenario["fluxes"] = json!([]);
    scenario
}

fn run(changes: Value) -> Checked<Report> {
    threads::solved_with::<Determination>(one_case(), changes)
}

/// The state and its partials at the end of the prediction.
fn propagate_to_end(setup: &Setup, mut trajectory: Trajectory) -> (State, Sensitivity) {
    let end = setup.prediction_end;
    let mut last = None;
    let mut keep = |piece: &Piece| last = Some((piece.segment.state(end), piece.sensitivity(end)));

    // The first call stops at the arc's end.
    trajectory.propagate(setup, end, &mut keep);
    trajectory.propagate(setup, end, &mut keep);
    last.unwrap()
}

#[test]
fn the_partials_match_finite_differences_of_whole_trajectories() {
    const STEPS: [f64; DYNAMIC_COLUMNS] = [100.0, 100.0, 100.0, 0.1, 0.1, 0.1, 1e-6, 10.0, 0.1, 0.9, 0.02, 0.02, 1e-6];

    let mut scenario = paper();
    scenario["arc_days"] = json!(0.2);
    scenario["prediction_days"] = json!(0.2);
    scenario["orbit"]["semi_major_axis_km"] = json!(6800);
    let setup = Determination::open(&scenario).unwrap().setups.remove(0);
    let (_, sensitivity) = propagate_to_end(&setup, Trajectory::with_partials(&setup, Offsets::zeros()));

    for (column, step) in STEPS.into_iter().enumerate() {
        let (more, _) = propagate_to_end(&setup, Trajectory::new(&setup, Offsets::ith(column, step)));
        let (less, _) = propagate_to_end(&setup, Trajectory::new(&setup, Offsets::ith(column, -step)));
        let tolerance = if column <= Source::Gm.column() { 1e-5 } else { 3e-3 };

        for (row, change) in [(0, more.position - less.position), (3, more.velocity - less.velocity)] {
            let difference = change / (2.0 * step);
            let partial = sensitivity.fixed_view::<3, 1>(row, column);
            assert!(
                (difference - partial).norm() < tolerance * partial.norm(),
                "{column}: {difference} against {partial}"
            );
        }
    }
}

fn assert_rms_within_15_percent(errors: &Statistics, [arc, prediction]: [f64; 2], name: &str) {
    for (got, want) in [(errors.arc_rms, arc), (errors.prediction_rms.unwrap(), prediction)] {
        assert!((got - want).abs() <= 0.15 * want + 1e-9, "{name}: {got} against {want}");
    }
}

/// The independent run is Orekit, with the assumptions of [`paper`]. It gives RMS in the arc and the prediction.
#[test]
fn the_papers_cases_and_case_3s_budget_match_the_independent_run() {
    let mut scenario = paper();
    scenario["fluxes"] = json!([]);
    let report = threads::solved::<Determination>(&scenario).unwrap();

    let noises = [[3.9, 6.7], [4.0, 6.9], [5.3, 6.1], [7.0, 8.0], [289.0, 327.0]];
    let totals = [[4.4, 27.2], [4.5, 27.3], [43.5, 84.2], [43.4, 84.9], [540.0, 784.0]];
    for ((case, noise), total) in report.all_cases().into_iter().zip(noises).zip(totals) {
        assert_rms_within_15_percent(&case.noise.position_m, noise, &case.name);
        assert_rms_within_15_percent(&case.total.position_m, total, &case.name);
    }

    let budget = [
        (Source::ClockS, [37.9, 37.9]),
        (Source::Flux, [13.4, 66.1]),
        (Source::PredictedFlux, [0.0, 19.9]),
        (Source::RangeRateBias, [10.3, 10.6]),
        (Source::RangeBiasM, [6.9, 7.4]),
        (Source::Drag, [4.3, 23.6]),
        (Source::Radiation, [4.1, 7.0]),
        (Source::StationEastM, [4.9, 4.9]),
        (Source::StationNorthM, [5.0, 5.0]),
        (Source::StationUpM, [0.9, 0.9]),
        (Source::Gm, [0.24, 0.23]),
    ];
    for (source, want) in budget {
        let entry = report.cases[1].budget.iter().find(|entry| entry.source == source).unwrap();
        assert_rms_within_15_percent(&entry.position_m, want, source.name());
    }
}

#[test]
fn monte_carlo_fits_scatter_as_predicted_in_the_arc_and_the_prediction() {
    let noise = json!({"range_m": 10, "range_rate_m_s": 0.05, "azimuth_arcsec": 100});
    let parameters = json!([
        {"source": "gm", "sigma": 1e-6}, {"source": "radiation", "sigma": 1}, {"source": "clock_s", "sigma": 0.001},
        {"source": "station_north_m", "sigma": 8}, {"source": "troposphere", "sigma": 0.5},
        {"source": "range_bias_m", "treatment": "solve", "sigma": 30},
    ]);
    let report = run(json!({
        "arc_days": 0.2, "prediction_days": 0.3, "parameters": parameters, "monte_carlo": {"trials": 160, "seed": 3},
        "forces": {"gravity": {"degree": 2, "order": 0}, "radiation": true},
        "spacecraft": {"mass_kg": 100, "area_m2": 3, "cr": 1.3, "cd": 2.2},
        "tracking": [station(78.2, 15.4, noise.clone()), station(-72.0, 2.5, noise)],
    }))
    .unwrap();

    let scatter = report.monte_carlo.as_ref().unwrap();
    assert_eq!(scatter.failed, 0);

    let noise = report.first.noise.position_m;
    for (agreement, noise) in [(&scatter.arc, noise.arc_rms), (&scatter.prediction, noise.prediction_rms.unwrap())] {
        let Agreement { predicted_rms_m: predicted, simulated_rms_m: simulated, sampling_error_m: sigma } =
            agreement.as_ref().unwrap();
        assert!((simulated - predicted).abs() < 3.0 * sigma, "{agreement:?}");
        assert!(*sigma < 0.07 * predicted, "{agreement:?}");
        assert!(simulated - noise > 6.0 * sigma, "noise alone, {noise}, must not pass: {agreement:?}");
    }
}

#[test]
fn monte_carlo_fits_scatter_as_predicted_under_a_correlated_gps_error_and_an_unmodelled_acceleration() {
    for parameter in
        [json!({"source": "gps_error_m", "sigma": 5}), json!({"source": "acceleration_m_s2", "sigma": 2e-7})]
    {
        let report = run(json!({
            "arc_days": 0.15, "prediction_days": 0.1, "parameters": [parameter], "gps_correlation_s": 900,
            "forces": {"gravity": {"degree": 2, "order": 0}}, "monte_carlo": {"trials": 150, "seed": 5},
            "tracking": [{"kind": "gps", "interval_s": 60, "noise": {"position_m": 3}}],
        }))
        .unwrap();

        let scatter = report.monte_carlo.unwrap();
        for agreement in [scatter.arc.unwrap(), scatter.prediction.unwrap()] {
            let Agreement { predicted_rms_m: predicted, simulated_rms_m: simulated, sampling_error_m: sigma } =
                agreement;
            assert!(
                (simulated - predicted).abs() < 3.0 * sigma && sigma < 0.07 * predicted,
                "{parameter}: {agreement:?}"
            );
            assert!(predicted > 3.0 * report.first.noise.position_m.arc_rms, "{parameter}: {agreement:?}");
        }
    }
}

#[test]
fn a_gps_error_that_is_forgotten_between_fixes_is_white_noise_at_every_stage() {
    let report = run(json!({
        "arc_days": 0.1, "launch_hours": 2, "parameters": [{"source": "gps_error_m", "sigma": 20}], "gps_correlation_s": 1,
        "tracking": [{"kind": "gps", "interval_s": 60, "noise": {"position_m": 10}}],
    }))
    .unwrap();

    let ratio = report.first.budget[0].position_m.arc_rms / report.first.noise.position_m.arc_rms;
    assert!((ratio - 2.0).abs() < 1e-6, "{ratio}");
    for point in &report.launch.unwrap()[1..] {
        assert!((point.total_m.unwrap() / point.noise_m.unwrap() - 5.0_f64.sqrt()).abs() < 1e-6, "{point:?}");
    }
}

#[test]
fn tracking_that_cannot_determine_the_orbit_names_the_cause() {
    let range = || json!({"range_m": 10});
    let gps = |interval: f64| json!([{"kind": "gps", "interval_s": interval, "noise": {"position_m": 10}}]);
    let solve = |source: &str| json!([{"source": source, "treatment": "solve"}]);
    let cases = [
        (json!({"arc_days": 0.01, "tracking": [station(0.0, 0.0, range())]}), "no station has a pass"),
        (
            json!({"arc_days": 0.1, "tracking": gps(1e5)}),
            "1 sample in 1 pass cannot determine the six orbital elements",
        ),
        (
            json!({"tracking": gps(600.0), "parameters": solve("predicted_flux")}),
            "\"Predicted solar flux\" is unobservable",
        ),
        (
            json!({
                "tracking": [station(40.0, 0.0, range())],
                "parameters": solve("station_east_m"),
                "forces": {"gravity": {"degree": 0, "order": 0}},
            }),
            "cannot separate \"Station east\" at Station 1 and the orbit",
        ),
    ];
    for (changes, cause) in cases {
        let error = run(changes).unwrap_err().to_string();
        assert!(error.starts_with("tracking cannot determine the orbit") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_launchs_last_point_is_the_end_of_an_arc_of_that_length() {
    let noise = || json!({"range_m": 10, "range_rate_m_s": 0.1});
    let tracking = json!([station(78.2, 15.4, noise()), station(-72.0, 2.5, noise()), station(36.4, 127.4, noise())]);
    let report = run(json!({"arc_days": 0.25, "launch_hours": 6, "tracking": tracking})).unwrap();

    let points = report.launch.unwrap();
    let last = points[LAUNCH_STAGES as usize - 1].total_m.unwrap();
    assert!(points[0].total_m.is_none_or(|first| first > 10.0 * last));

    let ratio = last / report.first.total.position_m.arc_end;
    assert!((ratio - 1.0).abs() < 1e-5, "{ratio}");
}

#[test]
fn a_level_horizon_is_a_mask() {
    let total_m = |key: &str, value: Value| {
        let mut tracker = station(67.9, 21.0, json!({"range_m": 10, "range_rate_m_s": 0.1}));
        tracker[key] = value;
        run(json!({"tracking": [tracker]})).unwrap().first.total.position_m.arc_end
    };

    let masked = total_m("min_elevation_deg", json!(25));
    assert_eq!(total_m("horizon", json!([{"azimuth_deg": 0, "elevation_deg": 25}])), masked);
    assert!((total_m("horizon", json!([])) / masked - 1.0).abs() > 0.01);
}

#[test]
fn changing_a_sigma_or_a_treatment_plans_the_same_jobs() {
    let jobs = |scenario: &Value| postcard::to_allocvec(&Determination::open(scenario).unwrap().plan().jobs).unwrap();
    let mut changed = paper();
    changed["parameters"][2] = json!({"source": "drag", "treatment": "solve", "sigma": 3});
    changed["tracking"][0]["noise"] = json!({"position_m": 1});
    assert!(jobs(&changed) == jobs(&paper()));
}

#[test]
fn tracking_that_makes_the_total_worse_is_named_with_its_cause_and_the_total_of_a_run_without_it() {
    let gps = json!({"kind": "gps", "interval_s": 16, "noise": {"position_m": 120}});
    let biased = station(36.38, 127.35, json!({"range_m": 0.5}));
    let changes = json!({
        "tracking": [gps, biased], "prediction_days": 0.1,
        "parameters": [{"source": "range_bias_m", "sigma": 30}, {"source": "drag", "sigma": 0.1}],
    });
    let growth = run(changes.clone()).unwrap().first.degradation.unwrap().growth;
    assert_eq!(growth.source, Source::RangeBiasM);

    let mut without = changes.clone();
    without["tracking"] = json!([gps]);
    let alone = run(without).unwrap().first;
    assert!((growth.before.total / alone.total.position_m.prediction_or_arc(Statistic::Rms) - 1.0).abs() < 1e-6);
    assert!(alone.degradation.is_none());

    let warnings = threads::warnings_with::<Determination>(one_case(), changes);
    assert!(warnings[0].key == "tracking" && warnings[0].text.contains("\"Range bias\""), "{warnings:?}");
}

#[test]
fn each_limit_of_the_method_has_its_warning() {
    let range = json!({"range_m": 15, "range_rate_m_s": 0.1});
    let case = |arc_days: f64, tracker: &Value| json!([{"arc_days": arc_days, "tracking": [tracker]}]);
    let gps =
        |interval: u32, noise: f64| json!({"kind": "gps", "interval_s": interval, "noise": {"position_m": noise}});

    let cases = [
        (json!({}), &[][..]),
        (json!({"orbit": {"kind": "geostationary", "longitude_deg": 0}}), &["tracking[0]"]),
        (json!({"parameters": []}), &["parameters"]),
        (json!({"parameters": [{"source": "gm", "sigma": 1e-7}]}), &["parameters"]),
        (
            json!({
                "tracking": [gps(5, 3.0)], "arc_days": 0.1, "prediction_days": 0,
                "parameters": [{"source": "gm", "sigma": 1e-9}],
            }),
            &["tracking"],
        ),
        (
            json!({
                "tracking": [station(60.0, 10.0, range.clone())],
                "cases": case(1.0, &station(61.0, 10.0, range.clone())),
            }),
            &["cases[0].tracking[0]"],
        ),
        // Over a longer arc the unknown flux does more harm than the further fixes do good.
        (json!({"tracking": [gps(60, 10.0)], "cases": case(4.0, &gps(60, 10.0))}), &["cases[0].tracking"]),
    ];
    for (changes, keys) in cases {
        assert_eq!(threads::warned_keys::<Determination>(one_case(), changes.clone()), keys, "{changes}");
    }
}
