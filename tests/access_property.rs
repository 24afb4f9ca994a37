//! The access search against brute force, over random orbits, sensors and points.
//!
//! The brute force shares no code with the product. It works in inertial axes, in kilometres,
//! straight from the definitions in `docs/coverage.md`, and samples four times a second.

use std::f64::consts::TAU;

use nalgebra::{Rotation3, Vector3};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use serde_json::{Value, json};

type V = Vector3<f64>;

const R: f64 = 6378.137;
const E2: f64 = 0.006_694_379_990_141_317;
/// 2024-03-20T06:30:00Z, in days from J2000.
const START_DAYS: f64 = 8844.5 + 6.5 / 24.0;
const STEP: f64 = 0.25;

struct Case {
    altitude: f64,
    inclination: f64,
    raan: f64,
    phase: f64,
    eccentricity: f64,
    perigee: f64,
    sensor: Value,
    span: f64,
}

fn about_z(angle: f64) -> Rotation3<f64> {
    Rotation3::from_axis_angle(&V::z_axis(), angle)
}

fn earth_angle(t: f64) -> f64 {
    let days = START_DAYS + t / 86_400.0;
    (280.460_618_375 + 360.985_647_366_286 * days + 0.000_387_933 * (days / 36_525.0).powi(2)).to_radians()
}

fn sun(t: f64) -> V {
    let days = START_DAYS + (t + 69.184) / 86_400.0;
    let g = (357.528 + 0.985_600_3 * days).to_radians();
    let longitude = (280.460 + 0.985_647_4 * days + 1.915 * g.sin() + 0.020 * (2.0 * g).sin()).to_radians();
    Rotation3::from_axis_angle(&V::x_axis(), (23.439 - 4e-7 * days).to_radians()) * about_z(longitude) * V::x()
}

/// The satellite's position and its orbit's normal, the Earth's turn, and the Sun.
struct Moment(V, V, Rotation3<f64>, V);

impl Case {
    fn moment(&self, t: f64) -> Moment {
        let (a, i) = (R + self.altitude, self.inclination.to_radians());
        let n = (398_600.441_8 / a.powi(3)).sqrt();
        let (e, cos_squared) = (self.eccentricity, i.cos().powi(2));
        let k = n * 1.082_626_68e-3 * (R / (a * (1.0 - e * e))).powi(2);
        let node = self.raan.to_radians() - 1.5 * k * i.cos() * t;
        let perigee = self.perigee.to_radians() + 0.75 * k * (5.0 * cos_squared - 1.0) * t;
        let mean = (self.phase - self.perigee).to_radians()
            + (n + 0.75 * k * (1.0 - e * e).sqrt() * (3.0 * cos_squared - 1.0)) * t;
        let newton = |x: f64, _| x - (x - e * x.sin() - mean.rem_euclid(TAU)) / (1.0 - e * x.cos());
        let anomaly = if e == 0.0 { mean } else { (0..10).fold(0.5 * TAU, newton) };
        let in_plane = V::new(anomaly.cos() - e, (1.0 - e * e).sqrt() * anomaly.sin(), 0.0) * a;
        let plane = about_z(node) * Rotation3::from_axis_angle(&V::x_axis(), i);
        Moment(plane * (about_z(perigee) * in_plane), plane * V::z(), about_z(earth_angle(t)), sun(t))
    }

    /// The sensor's definition, as a test of a moment and of a place's position and vertical.
    fn test(&self) -> impl Fn(&Moment, &(V, V)) -> bool + use<> {
        let limit = |key: &str, otherwise: f64| self.sensor[key].as_f64().unwrap_or(otherwise).to_radians();
        let lowest = limit("min_elevation_deg", 0.0).max(TAU / 4.0 - limit("max_incidence_deg", 90.0));
        let highest = TAU / 4.0 - limit("min_incidence_deg", 0.0);
        let (off_nadir, squint) = (limit("max_off_nadir_deg", 180.0), limit("max_squint_deg", 90.0));
        let (sun_elevation, cone) = (limit("min_sun_elevation_deg", -90.0), self.sensor["squint"] == "cone");
        let side = f64::from(self.sensor["side"] == "left") - f64::from(self.sensor["side"] == "right");
        let tangent = |corner: &Value, key: &str| corner[key].as_f64().unwrap().to_radians().tan();
        let corners = self.sensor["corners"].as_array().cloned().unwrap_or_default();
        let polygon: Vec<_> = corners.iter().map(|c| (tangent(c, "ahead_deg"), tangent(c, "right_deg"))).collect();
        move |Moment(satellite, normal, turn, sun), (position, up)| {
            let (sight, up) = ((turn * position - satellite).normalize(), turn * up);
            if !(lowest..=highest).contains(&(-sight.dot(&up)).asin()) {
                return false;
            }
            let nadir = -satellite.normalize();
            let (ahead, left, down) = (sight.dot(&nadir.cross(normal)), sight.dot(normal), sight.dot(&nadir));
            let squinted = if cone { ahead.abs().asin() } else { ahead.abs().atan2(left.abs()) };
            down.min(1.0).acos() <= off_nadir
                && squinted <= squint
                && side * left >= 0.0
                && sun.dot(&up).asin() >= sun_elevation
                && (polygon.is_empty() || encloses(&polygon, (ahead / down, -left / down)))
        }
    }

    fn brute_force(&self, places: &[(f64, f64)]) -> Vec<Vec<[f64; 2]>> {
        let sites: Vec<(V, V)> = places.iter().map(|&(lat, lon)| site(lat, lon)).collect();
        let (sees, mut edges) = (self.test(), vec![Vec::new(); sites.len()]);
        for t in (0..=(self.span / STEP) as u32).map(|i| f64::from(i) * STEP) {
            let moment = self.moment(t);
            for (site, edges) in sites.iter().zip(&mut edges) {
                let now = sees(&moment, site);
                if now != (edges.len() % 2 == 1) {
                    let halve = |(before, after): (f64, f64), _| {
                        let middle = 0.5 * (before + after);
                        if sees(&self.moment(middle), site) == now { (before, middle) } else { (middle, after) }
                    };
                    edges.push((0..16).fold(((t - STEP).max(0.0), t), halve).1);
                }
            }
        }
        edges.into_iter().map(|edges| [edges, vec![self.span]].concat().as_chunks().0.to_vec()).collect()
    }
}

fn encloses(polygon: &[(f64, f64)], (x, y): (f64, f64)) -> bool {
    let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
    edges.filter(|(a, b)| (a.1 > y) != (b.1 > y) && x < a.0 + (y - a.1) / (b.1 - a.1) * (b.0 - a.0)).count() % 2 == 1
}

fn site(lat: f64, lon: f64) -> (V, V) {
    let up = about_z(lon.to_radians()) * V::new(lat.to_radians().cos(), 0.0, lat.to_radians().sin());
    (V::new(up.x, up.y, up.z * (1.0 - E2)) * R / (1.0 - E2 * up.z * up.z).sqrt(), up)
}

fn random_sensor(random: &mut Pcg32, kind: u64, limb_deg: f64) -> Value {
    match kind {
        0 => json!({"kind": "elevation", "min_elevation_deg": random.random_range(-10.0..80.0_f64).max(0.0)}),
        1 => json!({
            "kind": "optical",
            "max_off_nadir_deg": (limb_deg * random.random_range(0.05..1.1)).min(90.0),
            "min_sun_elevation_deg": random.random_bool(0.5).then(|| random.random_range(-20.0..40.0)),
        }),
        2 => {
            let (count, turn) = (random.random_range(3..7), if random.random() { TAU } else { -TAU });
            let size = limb_deg.to_radians().tan().min(2.0);
            let [x, y, radius] = [-0.5..0.5, -0.5..0.5, 0.2..0.9].map(|range| size * random.random_range(range));
            let corner = |i: u32| {
                let (sin, cos) = (turn * f64::from(i) / f64::from(count) + 0.4).sin_cos();
                json!({"ahead_deg": (x + radius * cos).atan().to_degrees(), "right_deg": (y + radius * sin).atan().to_degrees()})
            };
            json!({"kind": "pyramid", "corners": Vec::from_iter((0..count).map(corner))})
        }
        _ => {
            let least = random.random_range(-5.0..50.0_f64).max(0.0);
            let side = ["left", "right", "both"][random.random_range(0..3)];
            json!({
                "kind": "sar", "min_incidence_deg": least, "max_incidence_deg": least + random.random_range(2.0..40.0),
                "max_squint_deg": 90.0 * random.random_range(0.12..1.0_f64).powi(2),
                "squint": if kind == 3 { "azimuth" } else { "cone" }, "side": side,
            })
        }
    }
}

/// A random case, and places near its track so that most of them are seen or grazed.
fn random_case(seed: u64) -> (Case, Vec<(f64, f64)>) {
    let mut random = Pcg32::seed_from_u64(seed);
    let altitude = (250.0 * 160.0_f64.powf(random.random())).min(35_786.0);
    let limb = (R / (R + altitude)).asin().to_degrees();
    let case = Case {
        altitude,
        inclination: if seed.is_multiple_of(7) {
            90.0 * f64::from(random.random_range(0..3))
        } else {
            random.random_range(0.0..180.0)
        },
        raan: random.random_range(0.0..360.0),
        phase: random.random_range(0.0..360.0),
        eccentricity: if seed.is_multiple_of(3) {
            (altitude - 200.0) / (R + altitude) * random.random::<f64>().sqrt()
        } else {
            0.0
        },
        perigee: random.random_range(0.0..360.0),
        sensor: random_sensor(&mut random, seed % 5, limb),
        span: if altitude < 3000.0 { 8640.0 } else { 34_560.0 },
    };
    // Half the cases keep their places together, so that passes are screened as well as solved.
    let spread = if random.random() { case.span } else { 60.0 };
    let first = random.random_range(0.0..=case.span - spread);
    let place = |_| {
        let Moment(satellite, _, turn, _) = case.moment(first + random.random_range(0.0..spread));
        let offset =
            V::from_fn(|_, _| random.random_range(-1.0..1.0)) * random.random::<f64>() * (90.0 - limb).to_radians();
        let toward = (turn.inverse() * satellite.normalize() + offset).normalize();
        (toward.z.asin().to_degrees(), toward.y.atan2(toward.x).to_degrees())
    };
    let mut places: Vec<_> = (0..12).map(place).collect();
    if spread > 60.0 {
        // The pole lies in the plane of an exactly polar orbit, on neither side of it.
        places.extend([(if case.inclination == 90.0 { 89.9 } else { 90.0 }, 0.0), (-3.0, 180.0)]);
    }
    (case, places)
}

/// The edges of windows and gaps that last a second or more, which both searches must find.
fn firm_edges(windows: &[[f64; 2]]) -> Vec<(usize, f64)> {
    let edges = windows.as_flattened();
    let apart =
        |i: usize, other: Option<usize>| other.and_then(|j| edges.get(j)).is_none_or(|t| (t - edges[i]).abs() >= 1.0);
    (0..edges.len())
        .filter(|&i| apart(i, i.checked_sub(1)) && apart(i, Some(i + 1)))
        .map(|i| (i % 2, edges[i]))
        .collect()
}

/// Set `CASES` for a longer run.
#[test]
fn no_window_of_a_second_is_missed_and_edges_agree_to_a_tenth() {
    let cases = std::env::var("CASES").map_or(120, |count| count.parse().unwrap());
    let (mut compared, mut worst) = ([0; 5], 0.0_f64);
    for seed in 0..cases {
        let (case, places) = random_case(seed);
        let scenario = json!({
            "version": 1, "study": "coverage", "start": "2024-03-20T06:30:00Z", "days": case.span / 86_400.0,
            "constellations": [{
                "kind": "slots", "altitude_km": case.altitude, "inclination_deg": case.inclination,
                "slots": [{"raan_deg": case.raan, "phase_deg": case.phase}],
                "orbit": {"eccentricity": case.eccentricity, "arg_perigee_deg": case.perigee},
            }],
            "sensor": case.sensor, "list_windows": true,
            "area": {"kind": "points", "points": Vec::from_iter(places.iter().map(|p| json!({"lat_deg": p.0, "lon_deg": p.1})))},
        });
        let report: Value = serde_json::from_str(&phase_zero::run(&scenario.to_string()).unwrap()).unwrap();
        for (index, slow) in case.brute_force(&places).iter().enumerate() {
            let fast = &report["constellations"][0]["points"][index]["windows_s"];
            let fast: Vec<[f64; 2]> = serde_json::from_value(fast.clone()).unwrap();
            for (these, those) in [(slow, &fast), (&fast, slow)] {
                for (end, t) in firm_edges(these) {
                    let off = those.iter().map(|window| (window[end] - t).abs()).fold(f64::INFINITY, f64::min);
                    assert!(off <= 0.1, "seed {seed}, point {index}: {fast:?} against {slow:?}\n{scenario}");
                    worst = worst.max(off);
                }
            }
            compared[seed as usize % 5] += slow.len();
        }
    }
    println!("windows by sensor: {compared:?}; worst edge: {worst:.4} s");
    assert!(compared.iter().all(|&count| count as u64 > cases / 4), "too few windows to mean much: {compared:?}");
}
