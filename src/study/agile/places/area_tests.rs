//! Holds an area's exported swaths against points that are sampled from its rectangle.

use rand::Rng;
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::tests::{report, scenario};
use crate::{
    astro::earth::{ECCENTRICITY_SQUARED, RADIUS},
    atlas::{LonLat, wrapped},
    numeric::Noise,
    study::{Study, agile::Agile, threads},
    view::View as _,
};

/// Follows a geodesic of the ellipsoid by its differential equations.
/// The state is latitude, longitude and azimuth, rad.
fn travelled(mut state: [f64; 3], metres: f64) -> [f64; 3] {
    const STEPS: u32 = 16;
    let rates = |[lat, _, azimuth]: [f64; 3]| {
        let w = 1.0 - ECCENTRICITY_SQUARED * lat.sin().powi(2);
        let prime_vertical = RADIUS / w.sqrt();
        let meridian = prime_vertical * (1.0 - ECCENTRICITY_SQUARED) / w;
        let lon_rate = azimuth.sin() / (prime_vertical * lat.cos());
        [azimuth.cos() / meridian, lon_rate, lon_rate * lat.sin()]
    };
    let moved = |from: [f64; 3], rates: [f64; 3], by: f64| [0, 1, 2].map(|index| from[index] + rates[index] * by);

    let step = metres / f64::from(STEPS);
    for _ in 0..STEPS {
        state = moved(state, rates(moved(state, rates(state), 0.5 * step)), step);
    }
    state
}

/// Returns the place at these shares, from −½ to ½, of an area's width and length.
fn place_in(area: &Value, [across, along]: [f64; 2]) -> LonLat {
    let number = |key: &str| area[key].as_f64().unwrap();
    let centre = [number("lat_deg"), number("lon_deg"), number("heading_deg") + 90.0].map(f64::to_radians);
    let [lat, lon, azimuth] = travelled(centre, 1e3 * across * number("width_km"));
    let [lat, lon, _] = travelled([lat, lon, azimuth - 90_f64.to_radians()], 1e3 * along * number("length_km"));
    [wrapped(lon.to_degrees()), lat.to_degrees()]
}

fn encloses(ring: &[LonLat], [x, y]: LonLat) -> bool {
    let crosses = |edge: &&[LonLat]| {
        let [[x1, y1], [x2, y2]] = [edge[0], edge[1]];
        (y1 > y) != (y2 > y) && x < x1 + (y - y1) / (y2 - y1) * (x2 - x1)
    };
    ring.windows(2).filter(crosses).count() % 2 == 1
}

fn exported_rings(scenario: &Value) -> Vec<Vec<LonLat>> {
    let result = threads::solved::<Agile>(scenario).unwrap();
    let file: Value = serde_json::from_str(&Agile::open(scenario).unwrap().export(&result, "plan.geojson")).unwrap();

    let mut rings = Vec::new();
    for geometry in file["features"].as_array().unwrap().iter().map(|feature| &feature["geometry"]) {
        let coordinates = &geometry["coordinates"];
        let parts = if geometry["type"] == "Polygon" { json!([coordinates]) } else { coordinates.clone() };
        rings.extend(serde_json::from_value::<Vec<Vec<Vec<LonLat>>>>(parts).unwrap().into_iter().flatten());
    }
    rings
}

/// Returns the share of some points of a scenario's area that lie in an exported swath.
fn sampled_share(scenario: &Value, points: &[[f64; 2]]) -> f64 {
    let rings = exported_rings(scenario);
    let places = points.iter().map(|&shares| place_in(&scenario["mode"], shares));
    places.filter(|&place| rings.iter().any(|ring| encloses(ring, place))).count() as f64 / points.len() as f64
}

/// Returns points all over a rectangle, and as many just inside its sides and its ends.
fn points_and_border(random: &mut Pcg32) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    for _ in 0..300 {
        let [across, along] = [(); 2].map(|()| random.random_range(-0.499..0.499));
        points.extend([[across, along], [0.499_f64.copysign(across), along], [across, 0.499_f64.copysign(along)]]);
    }
    points
}

/// Every fourth area lies across the antimeridian.
fn random_area(random: &mut Pcg32, case: u32) -> Value {
    let altitude_km = random.random_range(400.0..1200.0);
    let field = 0.02 * 10_f64.powf(random.random());
    let swath_km = altitude_km * field;
    let area = json!({
        "kind": "area", "lat_deg": random.random_range(-75.0..75.0),
        "lon_deg": if case.is_multiple_of(4) { 180.0 } else { random.random_range(-180.0..180.0) },
        "length_km": random.random_range(10.0..250.0), "width_km": swath_km * random.random_range(0.5..4.0),
        "heading_deg": random.random_range(-90.0..90.0), "overlap": if case.is_multiple_of(3) { 0.1 } else { 0.0 },
    });
    scenario(json!({
        "mode": area, "days": 20, "max_off_nadir_deg": random.random_range(20.0..50.0),
        "orbit": {"kind": "mean", "altitude_km": altitude_km, "inclination_deg": random.random_range(80.0..100.0)},
        "camera": {"pixel_um": 10, "focal_length_m": 0.2 / field, "pixels": 20000, "stages": 8},
        "max_torque_nm": 3, "max_momentum_nms": 40,
    }))
}

#[test]
fn the_strips_cover_every_sampled_point_of_an_area() {
    let mut covered = 0;
    for case in 0..24 {
        let Noise(mut random) = Noise::new(1, case);
        let scenario = random_area(&mut random, case);
        let found = report(&scenario);
        if found.feasible {
            assert_eq!(sampled_share(&scenario, &points_and_border(&mut random)), 1.0, "{scenario}");
            assert_eq!(found.area.unwrap().covered_share, 1.0, "{scenario}");
            covered += 1;
        }
    }
    assert!(covered >= 18, "{covered}");
}

#[test]
fn the_covered_share_of_an_unfinished_area_is_that_of_a_grid_of_points() {
    const SIDE: u32 = 100;
    let share = |index: u32| (f64::from(index) + 0.5) / f64::from(SIDE) - 0.5;
    let grid: Vec<[f64; 2]> = (0..SIDE * SIDE).map(|index| [share(index % SIDE), share(index / SIDE)]).collect();

    for (lat_deg, heading_deg) in [(5, 0), (51, -20), (-68, 15)] {
        let area = json!({
            "kind": "area", "lat_deg": lat_deg, "lon_deg": 30, "length_km": 60, "width_km": 400, "heading_deg": heading_deg,
        });
        let scenario = scenario(json!({"mode": area, "days": 2}));
        let reported = report(&scenario).area.unwrap().covered_share;

        // Each edge of a run of strips may fall half a column from where the grid puts it.
        let sampled = sampled_share(&scenario, &grid);
        assert!((0.05..0.95).contains(&reported) && (reported - sampled).abs() < 0.015, "{reported} {sampled}");
    }
}

#[test]
fn the_swath_of_an_element_set_is_that_of_its_true_height() {
    // On the equator, J₂ keeps a round orbit some 10 km under its mean altitude.
    let set = json!([{
        "OBJECT_NAME": "EQUATORIAL", "NORAD_CAT_ID": 99999, "EPOCH": "2027-06-01T00:00:00", "MEAN_MOTION": 15.5,
        "ECCENTRICITY": 0.0001, "INCLINATION": 0.01, "RA_OF_ASC_NODE": 0, "ARG_OF_PERICENTER": 0, "MEAN_ANOMALY": 0, "BSTAR": 0,
        "MEAN_MOTION_DOT": 0, "MEAN_MOTION_DDOT": 0,
    }]);
    let orbit = json!({"kind": "catalog", "text": set.to_string()});
    let area = |width_km: f64| {
        let mode = json!({"kind": "area", "lat_deg": 0, "lon_deg": 30, "length_km": 20, "width_km": width_km, "heading_deg": 90});
        scenario(json!({"mode": mode, "orbit": orbit, "days": 1}))
    };

    let just_under_a_swath = area(0.999 * report(&area(5.0)).area.unwrap().mosaic.swath_km);
    assert_eq!(sampled_share(&just_under_a_swath, &points_and_border(&mut Noise::new(1, 0).0)), 1.0);
}
