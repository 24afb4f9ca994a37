//! Tests of masks and horizon profiles that lie below the horizontal.

use rand::Rng;
use serde_json::{Value, json};

use super::{
    contact::Link,
    path::{Member, Path},
    search::{self, Extent},
    windows::Window,
};
use crate::{
    astro::{
        earth::{LookAngles, RADIUS},
        secular::MeanElements,
        time::{DAY, Instant, calendar},
    },
    model::{
        horizon::HorizonPoint,
        sensor::Sensor,
        station::{GroundPoint, Station},
    },
    numeric::Noise,
};

/// Brute force looks at the sky this often, s.
const STEP: f64 = 10.0;
/// A sample this near a window's edge, s, may fall on either side of it.
const EDGE: f64 = 0.01;

fn random_station(random: &mut impl Rng) -> Station {
    let point = |index: u8| HorizonPoint {
        azimuth_deg: 60.0 * f64::from(index),
        elevation_deg: random.random_range(-8.0..3.0),
    };
    let profile: Vec<HorizonPoint> = (0..6).map(point).collect();
    Station {
        lat_deg: random.random_range(-90.0..90.0),
        lon_deg: random.random_range(-180.0..180.0),
        height_m: Some(random.random_range(-500.0..9000.0)),
        min_elevation_deg: Some(-20.0 * random.random::<f64>().powi(2)),
        horizon: random.random_bool(0.3).then_some(profile),
        ..Station::default()
    }
}

/// Returns an orbit from low to beyond geostationary, which is circular in two cases of three.
fn random_orbit(random: &mut impl Rng) -> MeanElements {
    let perigee = RADIUS + 250e3 * 160_f64.powf(random.random());
    let eccentricity = if random.random_bool(1.0 / 3.0) { random.random_range(0.0..0.7) } else { 0.0 };
    MeanElements {
        semi_major_axis: perigee / (1.0 - eccentricity),
        eccentricity,
        inclination: random.random_range(0.0..3.1),
        raan: random.random_range(0.0..6.3),
        arg_perigee: random.random_range(0.0..6.3),
        arg_latitude: random.random_range(0.0..6.3),
    }
}

/// Asserts that the windows hold just the samples that are in view, and counts those below the horizontal.
fn samples_below_the_horizontal(path: &Path, ground_point: &GroundPoint, windows: &[Window]) -> usize {
    let axes = ground_point.place.axes();
    let origin = ground_point.place.position() + axes.up * ground_point.height_m;

    let mut count = 0;
    for t in (0..(DAY / STEP) as u32).map(|step| STEP * f64::from(step)) {
        let pose = path.pose(t);
        let look = LookAngles::of(axes.components(pose.zenith * pose.radius - origin));
        let is_in_view = look.elevation.to_degrees() >= ground_point.mask_deg()
            && ground_point.horizon.as_ref().is_none_or(|horizon| horizon.is_clear(look));

        let is_inside = windows.iter().any(|&[rise, set]| (rise..=set).contains(&t));
        let is_at_an_edge = windows.iter().flatten().any(|edge| (edge - t).abs() < EDGE);
        assert!(is_inside == is_in_view || is_at_an_edge, "{ground_point:?} at {t} s");
        count += usize::from(is_in_view && look.elevation < 0.0);
    }
    count
}

#[test]
fn the_search_finds_the_windows_of_brute_force_below_the_horizontal() {
    let start = Instant::from_utc(calendar([2027, 1, 1], [0, 0, 0]));
    let extent = Extent { start, duration: DAY, one_access_a_pass: false, by_satellite: false };
    let sensor = Sensor::Elevation { min_elevation_deg: 10.0 };
    let Noise(mut random) = Noise::new(27, 0);

    let mut below = 0;
    for case in 0..90 {
        let paths = [Path::new(&Member::Designed(random_orbit(&mut random)), start, DAY).unwrap()];
        let ground_points: Vec<GroundPoint> =
            (0..1 + case % 3).map(|_| random_station(&mut random).ground_point()).collect();

        let found = search::accesses(&paths, &sensor, &ground_points, extent);
        for (ground_point, windows) in ground_points.iter().zip(&found.points) {
            below += samples_below_the_horizontal(&paths[0], ground_point, windows);
            samples_below_the_horizontal(&paths[0], ground_point, &Link::new(&paths[0], ground_point).contacts(DAY));
        }
    }
    assert!(below > 20_000, "only {below} samples lay below the horizontal");
}

/// Returns a scenario of each study that has stations, with one station that has these values.
fn scenarios(height_m: f64, mask_deg: f64) -> [Value; 3] {
    let station = json!({"lat_deg": 47, "lon_deg": 11, "height_m": height_m, "min_elevation_deg": mask_deg});
    let mut tracker = json!({"kind": "station", "interval_s": 30, "noise": {"range_m": 5}});
    tracker.as_object_mut().unwrap().extend(station.as_object().unwrap().clone());
    let orbit = json!({"kind": "mean", "altitude_km": 600, "inclination_deg": 98});

    [
        json!({"version": 1, "study": "coverage", "start": "2027-01-01", "days": 1,
            "constellations": [{"kind": "walker", "code": "D:600:98:1/1/0"}],
            "sensor": {"kind": "elevation", "min_elevation_deg": 10}, "area": {"kind": "points", "points": [station]}}),
        json!({"version": 1, "study": "ranging", "epoch": "2027-01-01", "days": 1, "orbit": orbit, "station": station,
            "min_elevation_deg": 10, "carrier_mhz": 2255.1, "major_tone_hz": 100_000, "damping": 0.707,
            "bandwidths_hz": [4], "link": {"kind": "tone", "sn0_db_hz": 45}}),
        json!({"version": 1, "study": "determination", "epoch": "2027-01-01", "arc_days": 1, "prediction_days": 0, "orbit": orbit,
            "forces": {"gravity": {"degree": 2, "order": 0}},
            "spacecraft": {"mass_kg": 100, "area_m2": 1, "cr": 1.3, "cd": 2.2}, "tracking": [tracker]}),
    ]
}

/// From 2,500 m the sea's horizon lies 1.6° below the horizontal.
#[test]
fn every_study_takes_a_negative_mask_and_warns_if_the_earth_hides_it() {
    for (height_m, mask_deg, is_hidden) in [(2500.0, -1.5, false), (0.0, -1.5, true), (2500.0, -3.0, true)] {
        for scenario in scenarios(height_m, mask_deg) {
            let report = crate::run(&scenario.to_string()).unwrap();
            assert_eq!(report.contains("the Earth blocks"), is_hidden, "{scenario}");
        }
    }
}
