//! Tests of the study as a whole.

use nalgebra::{Matrix3, Rotation3};
use serde_json::{Value, json};

use super::{
    Agile, footprint::Footprint, manoeuvre::Limit, pointing::intersect_earth, report::Report, sizing::bang_bang_time,
};
use crate::{
    astro::{
        Vec3,
        earth::{MU, RADIUS},
    },
    format::typed,
    study::threads,
};

/// The orbit's radius in the paper's example, m.
const ORBIT_RADIUS: f64 = RADIUS + 600e3;

fn cross_track(length_km: f64, transfer_s: f64) -> Value {
    json!({"kind": "cross_track", "strips": 2, "length_km": length_km, "spacing_km": 15, "transfer_s": transfer_s})
}

fn example() -> Value {
    json!({
        "altitude_km": 600, "earth_rotation": false, "scan_speed_km_s": 6.9, "inertia_kg_m2": [500, 500, 500],
        "max_torque_nm": 0.9, "mode": cross_track(100.0, 61.0),
        "camera": {"pixel_um": 10, "focal_length_m": 8, "pixels": 20_000, "stages": 64},
    })
}

fn run(changes: Value) -> Report {
    match threads::solved_with::<Agile>(example(), changes).unwrap() {
        super::Report::Pattern(report) => *report,
        super::Report::Places(_) => panic!("these modes are given from the ground track"),
    }
}

fn modes() -> [Value; 7] {
    let targets = json!([
        {"ahead_km": 0, "right_km": -150}, {"ahead_km": 200, "right_km": 100}, {"ahead_km": 500, "right_km": 0},
    ]);
    [
        json!({"kind": "strip", "length_km": 500, "offset_km": 300}),
        json!({
            "kind": "along_track", "strips": 3, "length_km": 80, "spacing_km": 15, "transfer_s": 30,
            "profile": "smooth",
        }),
        cross_track(100.0, 61.0),
        json!({"kind": "multi_point", "targets": targets, "length_km": 20, "transfer_s": 40}),
        json!({"kind": "multi_point", "targets": targets, "length_km": 20, "transfer_s": 40, "profile": "coast"}),
        json!({"kind": "cross_track", "strips": 2, "length_km": 100, "spacing_km": 15, "transfer_s": 61, "profile": "coast"}),
        json!({"kind": "stereo", "length_km": 100, "pitch_deg": 25, "offset_km": -100, "profile": "smooth"}),
    ]
}

#[test]
fn the_papers_example_matches_the_independent_run() {
    let report = run(json!({}));
    let [_, detector_axis_torque, _] = report.peak_axis_torques_nm.unwrap();
    let assert_near = |ours: f64, theirs: f64| assert!((ours / theirs - 1.0).abs() < 0.015, "{ours} for {theirs}");

    assert_near(report.peak_torque_nm.unwrap(), 0.50);
    assert_near(detector_axis_torque, 0.49);
    assert_near(report.peak_momentum_nms.unwrap(), 10.3);
    assert_near(report.max_off_nadir_deg.unwrap(), 27.0);
}

/// A rigid body's attitude and body rate, or their derivatives.
#[derive(Clone, Copy)]
pub struct RigidBody {
    pub attitude: Matrix3<f64>,
    pub rate: Vec3,
}

impl RigidBody {
    /// The attitude kinematics, and Euler's equation.
    fn derivative(self, inertia: Vec3, torque: Vec3) -> Self {
        let gyroscopic = self.rate.cross(&inertia.component_mul(&self.rate));
        Self { attitude: self.attitude * self.rate.cross_matrix(), rate: (torque - gyroscopic).component_div(&inertia) }
    }

    fn plus(self, derivative: Self, seconds: f64) -> Self {
        Self { attitude: self.attitude + derivative.attitude * seconds, rate: self.rate + derivative.rate * seconds }
    }

    /// One step of the classical Runge-Kutta method.
    pub fn propagated(self, inertia: Vec3, torque: impl Fn(f64) -> Vec3, t: f64, step: f64) -> Self {
        let k1 = self.derivative(inertia, torque(t));
        let k2 = self.plus(k1, 0.5 * step).derivative(inertia, torque(t + 0.5 * step));
        let k3 = self.plus(k2, 0.5 * step).derivative(inertia, torque(t + 0.5 * step));
        let k4 = self.plus(k3, step).derivative(inertia, torque(t + step));

        self.plus(k1, step / 6.0).plus(k2, step / 3.0).plus(k3, step / 3.0).plus(k4, step / 6.0)
    }
}

#[test]
fn the_attitude_propagated_from_the_torque_alone_keeps_the_boresight_on_the_path() {
    const STEPS: u32 = 200;
    let inertia = Vec3::new(400.0, 650.0, 300.0);

    for mode in modes() {
        let changes = json!({
            "mode": mode, "earth_rotation": true, "inclination_deg": 70, "phase_deg": 30, "settling_s": 3,
            "inertia_kg_m2": inertia.as_slice(), "max_momentum_nms": 8,
        });
        let manoeuvre = run(changes).manoeuvre;
        let geometry = &manoeuvre.spacecraft.geometry;
        let first = manoeuvre.history.samples().next().unwrap();
        let mut body = RigidBody { attitude: first.body_to_inertial, rate: first.body_rate };

        for segment in &manoeuvre.pattern.segments {
            let step = (segment.end - segment.start) / f64::from(STEPS);
            let planned = |t: f64| segment.pointing(&manoeuvre.spacecraft, manoeuvre.pattern.scan_velocity, t);
            let torque = |t: f64| planned(t).demand.torque;

            for index in 0..STEPS {
                let before = segment.start + f64::from(index) * step;
                body = body.propagated(inertia, torque, before, step);

                let t = before + step;
                let satellite = Rotation3::new(Vec3::y() * geometry.mean_motion * t) * Vec3::z() * ORBIT_RADIUS;
                let boresight = body.attitude.column(2).normalize();
                let seen = geometry.ground_under(intersect_earth(satellite, boresight).unwrap(), t);
                assert!((seen - manoeuvre.aim_point(&planned(t))).norm() < 0.05, "{mode} at {t}");
            }
        }
    }
}

/// From rest to rest about one axis, the least time is I·θ/H + H/τ. The scan's own rate is small at the ground speed.
#[test]
fn a_slew_that_coasts_takes_the_least_time_under_both_limits_and_the_sizing_respects_them() {
    let targets = json!([{"ahead_km": 0, "right_km": -100}, {"ahead_km": 345, "right_km": 100}]);
    let mode =
        json!({"kind": "multi_point", "targets": targets, "length_km": 0.1, "transfer_s": 50, "profile": "coast"});
    let report = run(json!({"mode": mode, "max_torque_nm": 1, "max_momentum_nms": 3.5, "find_limits": true}));

    let roll = 2.0 * (100e3 / (ORBIT_RADIUS - RADIUS * (100e3 / RADIUS).cos())).atan();
    let least = 500.0 * roll / 3.5 + 3.5;
    let shortest = report.limits.unwrap().shortest_transfer_s.unwrap();
    assert!((least..1.04 * least).contains(&shortest), "{shortest} against {least}");

    let sizing = &report.sizing.transfers[0];
    assert!((sizing.slew_s - (500.0 * sizing.slew_deg.to_radians() / 3.5 + 3.5)).abs() < 1e-9);
}

#[test]
fn a_small_sidestep_needs_the_torque_of_a_bang_bang_slew() {
    let targets = json!([{"ahead_km": 0, "right_km": -2}, {"ahead_km": 6.9 * 4.0 + 0.1, "right_km": 2}]);
    let report = run(json!({"mode": {"kind": "multi_point", "targets": targets, "length_km": 0.1, "transfer_s": 4}}));
    let slew_time = bang_bang_time(500.0, 4.0 / 600.0, report.peak_torque_nm.unwrap());
    assert!((slew_time / 4.0 - 1.0).abs() < 0.002);

    let budget = &run(json!({})).sizing.transfers[0];
    assert!((budget.braking_s - 6.389).abs() < 1e-3, "{budget:?}");
    assert!((budget.slew_s - 23.16).abs() < 0.01, "{budget:?}");
}

#[test]
fn yaw_steering_leaves_no_direction_error_at_the_centre() {
    for mode in modes() {
        let image = run(json!({"mode": mode, "earth_rotation": true, "inclination_deg": 98})).image.unwrap();
        assert!(image.centre.direction_error_deg < 1e-10, "{mode}");
        assert!(image.edges.direction_error_deg.max(image.edges.speed_error) > 1e-5, "{mode}");
    }

    // At the equator the ground moves east at 465 m/s, across a polar orbit's ground speed of 6,908 m/s.
    let unsteered = json!({
        "mode": {"kind": "strip", "length_km": 1}, "earth_rotation": true, "yaw_steering": false,
        "scan_speed_km_s": null,
    });
    let image = run(unsteered).image.unwrap();
    let drift_angle_deg = (465.1_f64 / 6908.0).atan().to_degrees();
    assert!((image.centre.direction_error_deg - drift_angle_deg).abs() < 0.002);
    assert_eq!(image.min_mtf, 0.0);

    let [min_gsd, _] = image.gsd_m;
    let [min_line_rate, _] = image.line_rate_hz;
    assert!((min_gsd - 0.75).abs() < 1e-6);
    assert!((min_line_rate * 0.75 / 6908.0 - 1.0).abs() < 1e-3);
}

#[test]
fn each_limit_that_is_found_is_the_edge_of_what_is_feasible() {
    let limits = run(json!({"find_limits": true, "max_momentum_nms": 12})).limits.unwrap();
    let slew_time = limits.shortest_transfer_s.unwrap();
    let length = limits.longest_strip_km.unwrap();

    for (factor, feasible) in [(1.0, true), (1.001, false)] {
        for mode in [cross_track(100.0, slew_time / factor), cross_track(length * factor, 61.0)] {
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
        (json!({"mode": cross_track(100.0, 900.0)}), Limit::PassTooShort),
        (json!({"max_momentum_nms": 10}), Limit::Momentum),
        (json!({"max_off_nadir_deg": 20}), Limit::OffNadir),
    ];
    for (changes, limit) in cases {
        let report = run(changes);
        assert_eq!((report.feasible, report.binding), (false, limit));
    }

    let ratio = run(json!({"mode": {"kind": "stereo", "length_km": 10, "pitch_deg": 5}})).base_to_height.unwrap();
    assert!((ratio / (2.0 * 5_f64.to_radians().tan() * ORBIT_RADIUS / RADIUS) - 1.0).abs() < 0.002, "{ratio}");
}

#[test]
fn every_mode_starts_and_ends_at_the_pitch_that_it_is_given() {
    for mode in modes() {
        for [first, last] in [[30.0, -30.0], [35.0, -10.0], [12.0, -28.0]] {
            let pitch = json!({"first_deg": first, "last_deg": last});
            let report = run(
                json!({"mode": mode, "pitch": pitch, "earth_rotation": true, "inclination_deg": 70, "phase_deg": 30}),
            );
            let start = report.manoeuvre.history.samples().next().unwrap();
            let end = report.manoeuvre.history.samples().next_back().unwrap();

            for (pointing, wanted) in [(start, first), (end, last)] {
                let line_of_sight = pointing.target - pointing.satellite.value;
                let from_velocity = line_of_sight.angle(&pointing.satellite.rate).to_degrees();
                assert!((90.0 - from_velocity - wanted).abs() < 1e-4, "{mode}: {from_velocity}");
            }
        }
    }
}

/// By the law of sines, a look θ ahead meets the ground asin(r/R·sin θ) − θ from the nadir.
#[test]
fn a_single_strips_speed_follows_from_its_pitches() {
    let pitch = 20_f64.to_radians();
    let lead = (ORBIT_RADIUS / RADIUS * pitch.sin()).asin() - pitch;
    let seconds = (2.0 * lead + 200e3 / RADIUS) / (MU / ORBIT_RADIUS.powi(3)).sqrt();
    let strip = |first: f64, last: f64| {
        run(json!({"mode": {"kind": "strip", "length_km": 200}, "pitch": {"first_deg": first, "last_deg": last}}))
    };
    assert!((strip(20.0, -20.0).scan_speed_km_s.unwrap() - 200.0 / seconds).abs() < 1e-6);
    assert_eq!([strip(-20.0, 20.0).binding, strip(75.0, 0.0).binding], [Limit::NoTime, Limit::Horizon]);
}

#[test]
fn each_margin_stretches_its_own_part_and_equal_ones_are_the_single_margin() {
    let budget = |changes: Value| run(changes).sizing.transfers.remove(0);
    let apart =
        |braking, slew, run_up| budget(json!({"sizing_margins": {"braking": braking, "slew": slew, "run_up": run_up}}));

    // Eq. 9: I·(V/altitude)/torque.
    let stopping_time = 500.0 * (6.9 / 600.0) / 0.9;
    let base = apart(1.2, 1.0, 1.6);
    assert!((base.braking_s - 1.2 * stopping_time).abs() < 1e-9);
    assert!((base.run_up_s - 1.6 * stopping_time).abs() < 1e-9);
    assert!((apart(1.2, 1.5, 1.6).slew_s - 1.5 * base.slew_s).abs() < 1e-9);

    let equal = apart(1.3, 1.3, 1.3);
    let single = budget(json!({"sizing_margin": 1.3}));
    assert_eq!(equal.braking_s, single.braking_s);
    assert_eq!(equal.slew_s, single.slew_s);
    assert_eq!(equal.run_up_s, single.run_up_s);
}

/// The paper's Fig. 8: a roll makes the detector's two ends unlike, and a pitch leaves them alike.
#[test]
fn the_footprint_has_the_swath_and_the_depths_of_plane_geometry() {
    let footprint = |offset_km: f64| {
        let report = run(json!({"mode": {"kind": "strip", "length_km": 10, "offset_km": offset_km}}));
        let camera = typed::read(&example()["camera"], &[]).unwrap();
        let pointing = report.manoeuvre.at(0.0).unwrap();
        (Footprint::new(&camera, &report.manoeuvre.spacecraft.geometry, &pointing).unwrap(), pointing.off_nadir())
    };

    let (nadir, _) = footprint(0.0);
    assert!((nadir.swath - 15e3).abs() < 1.0);
    assert!((nadir.left.depth - 48.0).abs() < 0.01);
    assert!((nadir.right.depth - 48.0).abs() < 0.01);

    let (rolled, roll) = footprint(400.0);
    let ground_range = |look: f64| RADIUS * ((ORBIT_RADIUS / RADIUS * look.sin()).asin() - look);
    let half = 0.0125_f64.atan();
    assert!((rolled.swath - (ground_range(roll + half) - ground_range(roll - half))).abs() < 1.0);
    assert!(rolled.right.depth > 1.015 * rolled.left.depth);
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
        (
            json!({"mode": {"kind": "multi_point", "targets": [{"ahead_km": 45.46, "right_km": 9.19}], "length_km": 20, "transfer_s": 40}}),
            &["mode.targets"],
        ),
        (json!({"settling_s": 0}), &["settling_s"]),
        (json!({"yaw_steering": false}), &["earth_rotation"]),
        (json!({"mode": {"kind": "strip", "length_km": 10, "offset_km": 1500}}), &["max_off_nadir_deg"]),
        (json!({"mode": {"kind": "strip", "length_km": 10, "offset_km": 2500}}), &["camera"]),
    ];
    for (changes, keys) in cases {
        assert_eq!(threads::warned_keys::<Agile>(sound.clone(), changes.clone()), keys, "{changes}");
    }
}
