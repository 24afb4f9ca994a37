//! Tests of the study as a whole.

use nalgebra::{Matrix3, Rotation3};
use serde_json::{Value, json};

use super::{manoeuvre::Limit, *};
use crate::{
    astro::{Vec3, earth::RADIUS},
    study::threads,
};

fn cross(length_km: f64, transfer_s: f64) -> Value {
    json!({"kind": "cross_track", "strips": 2, "length_km": length_km, "spacing_km": 15, "transfer_s": transfer_s})
}

fn example() -> Value {
    json!({
        "altitude_km": 600, "earth_rotation": false, "scan_speed_km_s": 6.9, "inertia_kg_m2": [500, 500, 500],
        "max_torque_nm": 0.9, "mode": cross(100.0, 61.0), "camera": {"pixel_um": 10, "focal_length_m": 8, "pixels": 20_000, "stages": 64},
    })
}

fn run(changes: Value) -> Report {
    threads::solved_with::<Agile>(example(), changes).unwrap()
}

fn modes() -> [Value; 5] {
    let targets = json!([{"ahead_km": 0, "right_km": -150}, {"ahead_km": 200, "right_km": 100}, {"ahead_km": 500, "right_km": 0}]);
    [
        json!({"kind": "strip", "length_km": 500, "offset_km": 300}),
        json!({"kind": "along_track", "strips": 3, "length_km": 80, "spacing_km": 15, "transfer_s": 30, "profile": "smooth"}),
        cross(100.0, 61.0),
        json!({"kind": "multi_point", "targets": targets, "length_km": 20, "transfer_s": 40}),
        json!({"kind": "stereo", "length_km": 100, "pitch_deg": 25, "offset_km": -100, "profile": "smooth"}),
    ]
}

#[test]
fn the_papers_example_matches_the_independent_run() {
    let report = run(json!({}));
    let ours = [
        report.peak_torque_nm,
        report.peak_axis_torques_nm.map(|axes| axes[1]),
        report.peak_momentum_nms,
        report.max_off_nadir_deg,
    ];
    assert!(
        ours.iter().zip([0.50, 0.49, 10.3, 27.0]).all(|(got, want)| (got.unwrap() / want - 1.0).abs() < 0.015),
        "{ours:?}"
    );
}

/// Integrates Euler's equation and the attitude matrix by Runge-Kutta, from the torque alone.
#[test]
fn the_torque_flown_forward_keeps_the_line_of_sight_on_the_path() {
    let inertia = Vec3::new(400.0, 650.0, 300.0);
    for mode in modes() {
        let changes = json!({"mode": mode, "earth_rotation": true, "inclination_deg": 70, "phase_deg": 30, "settling_s": 3, "inertia_kg_m2": inertia.as_slice()});
        let manoeuvre = run(changes).manoeuvre;
        let (world, first) = (&manoeuvre.world, manoeuvre.samples[0][0]);
        let (mut axes, mut rate) = (first.axes, first.rate);
        for piece in &manoeuvre.pattern.pieces {
            let step = (piece.to - piece.from) / 200.0;
            let slope = |t: f64, axes: Matrix3<f64>, rate: Vec3| {
                let torque = world.point(t, piece.at(t), manoeuvre.pattern.velocity).torque;
                (
                    axes * rate.cross_matrix() * step,
                    (torque - rate.cross(&inertia.component_mul(&rate))).component_div(&inertia) * step,
                )
            };
            for t in (0..200).map(|i| piece.from + f64::from(i) * step) {
                let a = slope(t, axes, rate);
                let b = slope(t + 0.5 * step, axes + a.0 / 2.0, rate + a.1 / 2.0);
                let c = slope(t + 0.5 * step, axes + b.0 / 2.0, rate + b.1 / 2.0);
                let d = slope(t + step, axes + c.0, rate + c.1);
                (axes, rate) =
                    (axes + (a.0 + (b.0 + c.0) * 2.0 + d.0) / 6.0, rate + (a.1 + (b.1 + c.1) * 2.0 + d.1) / 6.0);
                let satellite =
                    Rotation3::new(Vec3::y() * world.orbit_rate * (t + step)) * Vec3::z() * (RADIUS + 600e3);
                let seen =
                    world.ground_under(attitude::World::hit(satellite, axes.column(2).normalize()).unwrap(), t + step);
                assert!((seen - piece.at(t + step).0).norm() < 0.05, "{mode} at {t}");
            }
        }
    }
}

#[test]
fn a_small_sidestep_needs_the_torque_of_a_bang_bang_slew() {
    let targets = json!([{"ahead_km": 0, "right_km": -2}, {"ahead_km": 6.9 * 4.0 + 0.1, "right_km": 2}]);
    let report = run(json!({"mode": {"kind": "multi_point", "targets": targets, "length_km": 0.1, "transfer_s": 4}}));
    assert!((sizing::bang_bang(500.0, 4.0 / 600.0, report.peak_torque_nm.unwrap()) / 4.0 - 1.0).abs() < 0.002);
    let quick = &run(json!({})).sizing.transfers[0];
    assert!((quick.braking_s - 6.389).abs() < 1e-3 && (quick.slew_s - 23.16).abs() < 0.01, "{quick:?}");
}

#[test]
fn yaw_steering_leaves_no_direction_error_at_the_centre() {
    for mode in modes() {
        let image = run(json!({"mode": mode, "earth_rotation": true, "inclination_deg": 98})).image.unwrap();
        assert!(
            image.centre.direction_error_deg < 1e-10
                && image.edges.direction_error_deg.max(image.edges.speed_error) > 1e-5,
            "{mode}"
        );
    }
    // Over the equator a polar orbit's ground slides by at 465 m/s, against its own 6,908 m/s.
    let unsteered = json!({"mode": {"kind": "strip", "length_km": 1}, "earth_rotation": true, "yaw_steering": false, "scan_speed_km_s": null});
    let image = run(unsteered).image.unwrap();
    assert!(
        (image.centre.direction_error_deg - (465.1_f64 / 6908.0).atan().to_degrees()).abs() < 0.002
            && image.min_mtf == 0.0
    );
    assert!((image.gsd_m[0] - 0.75).abs() < 1e-6 && (image.line_rate_hz[0] * 0.75 / 6908.0 - 1.0).abs() < 1e-3);
}

#[test]
fn each_limit_that_is_found_is_the_edge_of_what_is_feasible() {
    let limits = run(json!({"find_limits": true, "max_momentum_nms": 12})).limits.unwrap();
    let (transfer, length) = (limits.shortest_transfer_s.unwrap(), limits.longest_strip_km.unwrap());
    for (factor, feasible) in [(1.0, true), (1.001, false)] {
        for mode in [cross(100.0, transfer / factor), cross(length * factor, 61.0)] {
            assert_eq!(run(json!({"mode": mode, "max_momentum_nms": 12})).feasible, feasible, "{mode}");
        }
    }
}

#[test]
fn an_impossible_pattern_is_a_result_that_says_why() {
    let cases = [
        (json!({"mode": {"kind": "strip", "length_km": 100, "offset_km": 3000}}), Limit::Horizon),
        (json!({"mode": {"kind": "stereo", "length_km": 100, "pitch_deg": 75}}), Limit::Horizon),
        (json!({"mode": {"kind": "stereo", "length_km": 500, "pitch_deg": 10}}), Limit::NoTime),
        (json!({"mode": cross(100.0, 900.0)}), Limit::PassTooShort),
        (json!({"max_momentum_nms": 10}), Limit::Momentum),
        (json!({"max_off_nadir_deg": 20}), Limit::OffNadir),
    ];
    for (changes, limit) in cases {
        let report = run(changes);
        assert_eq!((report.feasible, report.binding), (false, limit));
    }
    let ratio = run(json!({"mode": {"kind": "stereo", "length_km": 10, "pitch_deg": 5}})).base_to_height.unwrap();
    assert!((ratio / (2.0 * 5_f64.to_radians().tan() * (RADIUS + 600e3) / RADIUS) - 1.0).abs() < 0.002, "{ratio}");
}

#[test]
fn every_mode_starts_and_ends_at_the_pitch_that_it_is_given() {
    for mode in modes() {
        for [first, last] in [[30.0, -30.0], [35.0, -10.0], [12.0, -28.0]] {
            let pitch = json!({"first_deg": first, "last_deg": last});
            let report = run(
                json!({"mode": mode, "pitch": pitch, "earth_rotation": true, "inclination_deg": 70, "phase_deg": 30}),
            );
            let samples = &report.manoeuvre.samples;
            for (at, wanted) in [(&samples[0][0], first), (samples.last().unwrap().last().unwrap(), last)] {
                let from_velocity = (at.target - at.satellite.0).angle(&at.satellite.1).to_degrees();
                assert!((90.0 - from_velocity - wanted).abs() < 1e-4, "{mode}: {from_velocity}");
            }
        }
    }
}

/// By the law of sines, a look θ ahead meets the ground asin(r/R·sin θ) − θ from the nadir.
#[test]
fn a_lone_strips_speed_follows_from_its_pitches() {
    let radius = RADIUS + 600e3;
    let pitch = 20_f64.to_radians();
    let lead = (radius / RADIUS * pitch.sin()).asin() - pitch;
    let seconds = (2.0 * lead + 200e3 / RADIUS) / (crate::astro::earth::MU / radius.powi(3)).sqrt();
    let strip = |first: f64, last: f64| {
        run(json!({"mode": {"kind": "strip", "length_km": 200}, "pitch": {"first_deg": first, "last_deg": last}}))
    };
    assert!((strip(20.0, -20.0).scan_speed_km_s.unwrap() - 200.0 / seconds).abs() < 1e-6);
    assert_eq!([strip(-20.0, 20.0).binding, strip(75.0, 0.0).binding], [Limit::NoTime, Limit::Horizon]);
}

#[test]
fn each_margin_stretches_its_own_part_and_equal_ones_are_the_single_margin() {
    let parts = |changes: Value| {
        let transfer = run(changes).sizing.transfers.remove(0);
        [transfer.braking_s, transfer.slew_s, transfer.run_up_s]
    };
    let apart =
        |braking, slew, run_up| parts(json!({"sizing_margins": {"braking": braking, "slew": slew, "run_up": run_up}}));
    // Eq. 9: I·(V/altitude)/torque.
    let stopping = 500.0 * (6.9 / 600.0) / 0.9;
    let [braking, slew, run_up] = apart(1.2, 1.0, 1.6);
    assert!((braking - 1.2 * stopping).abs() < 1e-9 && (run_up - 1.6 * stopping).abs() < 1e-9);
    assert!((apart(1.2, 1.5, 1.6)[1] - 1.5 * slew).abs() < 1e-9);
    assert_eq!(apart(1.3, 1.3, 1.3), parts(json!({"sizing_margin": 1.3})));
}

/// The paper's Fig. 8: a roll makes the detector's two ends unlike, and a pitch leaves them alike.
#[test]
fn the_footprint_has_the_swath_and_the_depths_of_plane_geometry() {
    let footprint = |offset_km: f64| {
        let report = run(json!({"mode": {"kind": "strip", "length_km": 10, "offset_km": offset_km}}));
        let camera = crate::format::typed::read(&example()["camera"], &[]).unwrap();
        let at = report.manoeuvre.at(0.0).unwrap();
        (footprint::Footprint::new(&camera, &report.manoeuvre.world, &at).unwrap(), at.off_nadir())
    };
    let (nadir, _) = footprint(0.0);
    assert!((nadir.swath - 15e3).abs() < 1.0 && nadir.depths.iter().all(|depth| (depth - 48.0).abs() < 0.01));

    let (rolled, roll) = footprint(400.0);
    let reach = |look: f64| RADIUS * (((RADIUS + 600e3) / RADIUS * look.sin()).asin() - look);
    let half = 0.0125_f64.atan();
    assert!((rolled.swath - (reach(roll + half) - reach(roll - half))).abs() < 1.0);
    assert!(rolled.depths[1] > 1.015 * rolled.depths[0]);
}

#[test]
fn each_limit_of_the_method_has_its_warning() {
    let mut sound = example();
    sound["settling_s"] = 2.into();
    sound["max_momentum_nms"] = 20.into();
    let cases = [
        (json!({}), &[][..]),
        (json!({"max_momentum_nms": null}), &["max_momentum_nms"]),
        (json!({"max_torque_nm": 0.55}), &["max_torque_nm"]),
        (json!({"max_torque_nm": 5}), &["max_momentum_nms"]),
        (json!({"settling_s": 0}), &["settling_s"]),
        (json!({"yaw_steering": false}), &["earth_rotation"]),
        (json!({"mode": {"kind": "strip", "length_km": 10, "offset_km": 1500}}), &["max_off_nadir_deg"]),
        (json!({"mode": {"kind": "strip", "length_km": 10, "offset_km": 2500}}), &["camera"]),
    ];
    for (changes, keys) in cases {
        assert_eq!(threads::warned_keys::<Agile>(sound.clone(), changes.clone()), keys, "{changes}");
    }
}
