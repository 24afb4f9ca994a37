//! Tests of real places.

use nalgebra::{Quaternion, UnitQuaternion};
use rand::Rng;
use serde_json::{Value, json};

use super::{
    campaign::View,
    plan::Obstacle,
    profile::Profile,
    report::Report,
    strip::{earth_fixed, to_earth},
    timetable::{Booking, Timetable},
};
use crate::{
    astro::{
        Vec3,
        earth::Place,
        environment::{Environment, eme2000_to_gcrf},
    },
    format::date,
    numeric::Noise,
    study::{
        Study,
        agile::{self, Agile, tests::RigidBody},
        coverage::Coverage,
        threads,
    },
    view::View as _,
};

pub(super) fn scenario(changes: Value) -> Value {
    let mut scenario: Value = serde_json::from_str(include_str!("../../../../presets/agile/italy.json")).unwrap();
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

pub(super) fn with_targets(targets: Value, changes: Value) -> Value {
    let mut scenario = scenario(changes);
    scenario["mode"]["targets"] = targets;
    scenario
}

pub(super) fn report(scenario: &Value) -> Report {
    match threads::solved::<Agile>(scenario).unwrap() {
        agile::Report::Places(report) => *report,
        agile::Report::Pattern(_) => panic!("these are real places"),
    }
}

/// Targets of random priorities in and about Italy.
pub(super) fn scattered(seed: u32, count: usize) -> Value {
    let Noise(mut random) = Noise::new(seed, 0);
    let target = |_| {
        json!({
            "lat_deg": random.random_range(39.0..47.0), "lon_deg": random.random_range(8.0..15.0),
            "priority": random.random_range(1..6),
        })
    };
    (0..count).map(target).collect()
}

/// Scenarios with every kind of strip, orbit and wheel set.
fn varied() -> [Value; 3] {
    let kinds = json!([
        {"lat_deg": 45.46, "lon_deg": 9.19, "heading_deg": 70, "length_km": 40}, {"lat_deg": 41.9, "lon_deg": 12.5, "stereo": true},
        {"lat_deg": 45.83, "lon_deg": 6.86, "height_m": 4800}, {"lat_deg": 38.2, "lon_deg": 15.5, "end": {"lat_deg": 37.5, "lon_deg": 15.1}},
    ]);
    let eccentric = json!({"kind": "mean", "altitude_km": 1100, "inclination_deg": 63, "eccentricity": 0.07, "arg_perigee_deg": 100});
    let set = "1 42775U 17036L   17179.80120039 +.00000798 +00000-0 +40306-4 0  9991\n\
               2 42775 097.4496 239.4947 0013524 214.7122 145.3232 15.19922965000805";
    [
        with_targets(kinds.clone(), json!({"max_off_nadir_deg": 45, "wheels": "pyramid"})),
        with_targets(kinds, json!({"orbit": eccentric, "days": 3, "wheels": "orthogonal"})),
        with_targets(
            scattered(1, 12),
            json!({"orbit": {"kind": "catalog", "text": set}, "epoch": "2017-06-29", "days": 4}),
        ),
    ]
}

#[test]
fn every_image_lies_in_a_window_of_the_coverage_study() {
    for scenario in varied() {
        let given = scenario["mode"]["targets"].as_array().unwrap();
        let point = |target: &Value| json!({"lat_deg": target["lat_deg"], "lon_deg": target["lon_deg"], "height_m": target["height_m"]});
        let coverage = json!({
            "start": scenario["epoch"], "days": scenario["days"], "list_windows": true,
            "constellations": [{"kind": "satellite", "orbit": scenario["orbit"]}],
            "sensor": {"kind": "optical", "max_off_nadir_deg": scenario["max_off_nadir_deg"], "min_sun_elevation_deg": 10},
            "area": {"kind": "points", "points": Vec::from_iter(given.iter().map(point))},
        });
        let points = threads::solved::<Coverage>(&coverage).unwrap().constellations.remove(0).points;

        let report = report(&scenario);
        let images: Vec<_> = report
            .passes
            .iter()
            .flat_map(|pass| &pass.images)
            .filter(|image| given[image.target]["end"].is_null())
            .collect();
        assert!(images.len() > 5);
        for image in images {
            let windows = points[image.target].windows_s.as_ref().unwrap();
            assert!(windows.iter().any(|&[start, end]| start <= image.start_s && image.end_s <= end), "{image:?}");
            assert!(
                image.sun_elevation_deg >= 10.0
                    && image.off_nadir_deg <= scenario["max_off_nadir_deg"].as_f64().unwrap()
            );
            assert_eq!(image.stereo_deg.is_some_and(|angle| angle >= 29.9), image.view == View::Aft, "{image:?}");
        }
    }
}

/// The rigid body knows only its first state and the torque. Its boresight is held to the targets as they were given.
#[test]
fn the_planned_torque_is_within_the_limits_and_brings_the_line_of_sight_to_each_target() {
    const STEPS: u32 = 100;
    for scenario in varied() {
        let campaign = Agile::open(&scenario).unwrap().campaign.unwrap();
        let bus = campaign.imager.bus;
        let report = report(&scenario);
        assert!(report.passes.iter().any(|pass| pass.images.len() > 2));

        for pass in report.passes.iter().filter(|pass| pass.taken > 0) {
            assert!(pass.peak_wheel_torque_nm <= 0.9 * 0.9 && pass.peak_wheel_momentum_nms <= 0.9 * 12.0, "{pass:?}");
            let profile = Profile::new(&campaign, &pass.plan);
            let first = profile.at(profile.segments[0].start).unwrap();
            let mut body = RigidBody { attitude: first.body_to_inertial, rate: first.body_rate };

            let mut checked = 0;
            for segment in &profile.segments {
                let image = pass.images.iter().find(|image| image.start_s == segment.start);
                let step = (segment.end - segment.start) / f64::from(STEPS);

                for index in 0..=STEPS {
                    let t = segment.start + f64::from(index) * step;
                    if let Some(image) = image.filter(|_| index % (STEPS / 2) == 0) {
                        // A strip's middle is at its centre, and its ends are at any that are given.
                        let given = &scenario["mode"]["targets"][image.target];
                        let wanted = if given["end"].is_null() { vec![given] } else { vec![given, &given["end"]] };
                        let boresight = to_earth(body.attitude.column(2).normalize(), t);
                        let miss = |at: &&Value| {
                            let place =
                                Place::from_degrees(at["lat_deg"].as_f64().unwrap(), at["lon_deg"].as_f64().unwrap());
                            let target = place.position() + place.up() * at["height_m"].as_f64().unwrap_or(0.0);
                            (target - earth_fixed(&campaign.path, t)).cross(&boresight).norm()
                        };
                        if (index == STEPS / 2) == given["end"].is_null() {
                            let least = wanted.iter().map(miss).fold(f64::INFINITY, f64::min);
                            assert!(least < 2.0, "{least} m from {image:?}");
                            checked += 1;
                        }
                    }
                    if index < STEPS {
                        body = body.propagated(bus.inertia, |t| profile.within(segment, t).demand.torque, t, step);
                    }
                }
            }
            assert!(checked >= pass.images.len());
        }
    }
}

/// The most priority that any order of the untaken looks adds, by trying every order and every slot of each in turn.
fn by_enumeration(timetable: &Timetable, last: Option<Booking>, untaken: &[usize]) -> f64 {
    let after_taking = |&look: &usize| {
        let booking =
            timetable.slots(look).map(|slot| Booking { look, slot }).find(|&to| timetable.allows(last, to))?;
        let others: Vec<usize> = untaken.iter().copied().filter(|&other| other != look).collect();
        Some(timetable.looks[look].priority + by_enumeration(timetable, Some(booking), &others))
    };
    untaken.iter().filter_map(after_taking).fold(0.0, f64::max)
}

#[test]
fn the_order_takes_as_much_as_enumeration_and_the_beam_nearly_so() {
    let mut crowded = 0;
    let mut by_beam = [0.0; 2];
    for (seed, count) in [(1, 6), (2, 7), (3, 8), (4, 8), (8, 8), (9, 8), (5, 11), (6, 11)] {
        let scenario = with_targets(scattered(seed, count), json!({"days": 5, "max_off_nadir_deg": 40}));
        let campaign = Agile::open(&scenario).unwrap().campaign.unwrap();

        for (pass, planned) in campaign.passes.iter().zip(report(&scenario).passes) {
            let timetable = Timetable::new(campaign.imager, &campaign.path, pass);
            let most = by_enumeration(&timetable, None, &Vec::from_iter(0..pass.looks.len()));
            assert!(planned.exact || planned.replanned || planned.in_reach > 8);
            if planned.exact {
                assert_eq!(planned.priority, most, "seed {seed}, {}", planned.utc);
                crowded += usize::from(planned.taken >= 3 && planned.taken < planned.in_reach);
            } else if !planned.replanned {
                by_beam = [by_beam[0] + planned.priority, by_beam[1] + most];
            }
        }
    }
    println!("{crowded} crowded passes; the beam takes {by_beam:?}");
    assert!(crowded >= 5 && by_beam[1] > 0.0 && by_beam[0] >= 0.95 * by_beam[1], "{crowded} {by_beam:?}");
}

#[test]
fn easing_the_limit_that_is_named_takes_more() {
    let mut seen = Vec::new();
    for (torque, momentum, settling_s) in [(0.2, 50.0, 3), (5.0, 4.0, 3), (50.0, 500.0, 60)] {
        let limits =
            json!({"days": 5, "max_torque_nm": torque, "max_momentum_nms": momentum, "settling_s": settling_s});
        let scenario = with_targets(scattered(7, 6), limits);

        for (index, pass) in report(&scenario).passes.iter().enumerate() {
            for limit in pass.left_out.iter().map(|left_out| left_out.limit) {
                let (key, value) = match limit {
                    Obstacle::Torque => ("max_torque_nm", json!(1000.0_f64.min(1000.0 * torque))),
                    Obstacle::Momentum => ("max_momentum_nms", json!(null)),
                    Obstacle::Settling => ("settling_s", json!(0)),
                    _ => continue,
                };
                if !seen.contains(&limit) {
                    let mut eased = scenario.clone();
                    eased[key] = value;
                    assert!(report(&eased).passes[index].priority > pass.priority, "{limit:?}");
                    seen.push(limit);
                }
            }
        }
    }
    assert_eq!(seen.len(), 3, "{seen:?}");
}

#[test]
fn a_target_that_is_never_taken_says_why() {
    let targets = json!([
        {"lat_deg": 89, "lon_deg": 0}, {"lat_deg": -78, "lon_deg": 167}, {"lat_deg": 45, "lon_deg": 9, "heading_deg": 100},
    ]);
    let report = report(&with_targets(targets, json!({"max_momentum_nms": 3})));
    let limits: Vec<_> = report.targets.iter().map(|target| target.limit.unwrap()).collect();
    assert_eq!(limits, [Obstacle::OffNadir, Obstacle::Daylight, Obstacle::Momentum]);
    assert!(!report.feasible && report.best_pass.is_none());
}

#[test]
fn the_attitude_message_points_the_boresight_at_the_targets() {
    let scenario = scenario(json!({}));
    let study = Agile::open(&scenario).unwrap();
    let message = study.export(&threads::solved::<Agile>(&scenario).unwrap(), "attitude.aem");
    let campaign = study.campaign.unwrap();

    let report = report(&scenario);
    let images = &report.passes[report.best_pass.unwrap()].images;
    assert_eq!(images.len(), 3);
    for image in images {
        let line = |line: &str| {
            let (time, rest) = line.split_once(' ')?;
            let t = date::parse(time)?.tt() - campaign.imager.epoch.tt();
            let q: Vec<f64> = rest.split(' ').map(|word| word.parse().unwrap()).collect();
            (t >= 0.5 * (image.start_s + image.end_s)).then(|| (t, Quaternion::new(q[3], q[0], q[1], q[2])))
        };
        let (t, attitude) = message.lines().find_map(line).unwrap();

        let in_eme2000 = UnitQuaternion::from_quaternion(attitude) * Vec3::z();
        let boresight = Environment::at(campaign.imager.epoch.after(t)).to_fixed * eme2000_to_gcrf() * in_eme2000;
        let given = &scenario["mode"]["targets"][image.target];
        let target =
            Place::from_degrees(given["lat_deg"].as_f64().unwrap(), given["lon_deg"].as_f64().unwrap()).position();

        // The scan has moved on by up to a step of the message, at 7 km/s.
        let moved = 7e3 * (t - 0.5 * (image.start_s + image.end_s));
        assert!((target - earth_fixed(&campaign.path, t)).cross(&boresight).norm() < moved + 5.0, "{image:?}");
    }
}
