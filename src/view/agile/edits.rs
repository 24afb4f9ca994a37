//! Edits of an agile imaging scenario that change several fields: a new mode, a copied orbit, an import or a map click.

use super::target_line;
use crate::{
    astro::earth::Place,
    atlas::{self, LonLat},
    format::{
        date,
        import::{
            at_most,
            choices::{Reading, Remark},
        },
        number::{counted, decimals, figure},
        place_line::Location,
        shapes::Polygon,
        typed,
    },
    model::{
        copied_orbit::CopiedOrbit,
        orbit::{MeanOrbit, Orbit},
        shape::Node,
        target::{MAX_TARGETS, Target},
    },
    numeric::range,
    study::agile::{
        places::{area::Frame, request::Area},
        scenario::{Mode, Motion, Scenario, polar},
    },
    view::{
        common::{imports, maps::normalised, shape::USUAL_LOCAL_TIME_H},
        form::literal,
        proposal::Proposal,
    },
};

/// The initial JSON of the `places` mode. The initial JSON of the `area` mode and of a camera follows it.
pub const USUAL_PLACES: &str = r#"{"kind": "places", "length_km": 20, "min_sun_elevation_deg": 10, "reserve": 0.1,
    "targets": [{"lat_deg": 36.35, "lon_deg": 127.38, "name": "Daejeon"}, {"lat_deg": 37.57, "lon_deg": 126.98, "name": "Seoul"}]}"#;
pub const USUAL_AREA: &str = r#"{"kind": "area", "lat_deg": 37.57, "lon_deg": 126.98, "length_km": 60, "width_km": 60,
    "overlap": 0.1, "min_sun_elevation_deg": 10, "reserve": 0.1}"#;
pub const USUAL_CAMERA: &str =
    r#"{"pixel_um": 10, "focal_length_m": 8, "pixels": 20000, "stages": 32, "min_mtf": 0.9}"#;

const USUAL_EPOCH: &str = "2027-06-01T00:00:00Z";
const USUAL_DAYS: f64 = 7.0;
const USUAL_ALTITUDE_KM: f64 = 600.0;
const USUAL_OFF_NADIR_DEG: f64 = 45.0;
/// A circular orbit whose inclination is in this range, °, is taken to be sun-synchronous. The range includes the
/// default inclination.
const SUN_SYNCHRONOUS_DEG: std::ops::Range<f64> = 90.0..102.0;

/// Returns the scenario's circular orbit as mean elements, for the `places` and `area` modes. A sun-synchronous orbit
/// gets its descending node in the morning.
fn real_orbit(scenario: &Scenario) -> Orbit {
    let circle = MeanOrbit::circular(scenario.altitude_km.unwrap_or(USUAL_ALTITUDE_KM), scenario.inclination_deg);
    let local_time_h = SUN_SYNCHRONOUS_DEG.contains(&scenario.inclination_deg).then_some(USUAL_LOCAL_TIME_H);
    Orbit::Mean(MeanOrbit { local_time_h, node: Node::Descending, ..circle })
}

/// Gives a scenario the keys that its mode needs, and takes away those that it refuses.
pub fn suit_mode(scenario: &mut Scenario) {
    scenario.view.pass = None;
    scenario.view.map = None;
    scenario.view.adding = false;
    if scenario.mode.is_real() { make_real(scenario) } else { make_circular(scenario) }
}

fn make_real(scenario: &mut Scenario) {
    let orbit = real_orbit(scenario);
    scenario.orbit.get_or_insert(orbit);
    scenario.epoch.get_or_insert(USUAL_EPOCH.into());
    scenario.days.get_or_insert(USUAL_DAYS);
    scenario.max_off_nadir_deg.get_or_insert(USUAL_OFF_NADIR_DEG);
    if matches!(scenario.mode, Mode::Area(_)) && scenario.camera.is_none() {
        scenario.camera = typed::read(&literal(USUAL_CAMERA), &[]).ok();
    }

    scenario.altitude_km = None;
    scenario.inclination_deg = polar();
    scenario.phase_deg = 0.0;
    scenario.earth_rotation = true;
    scenario.yaw_steering = true;
    scenario.pitch = None;
    scenario.find_limits = false;
    if scenario.view.motion == Motion::GroundSpeed {
        scenario.view.motion = Motion::Attitude;
    }
}

fn make_circular(scenario: &mut Scenario) {
    let epoch = scenario.epoch.take().and_then(|text| date::parse(&text));
    if let Some(mean) = scenario.orbit.take().zip(epoch).and_then(|(orbit, epoch)| orbit.mean_elements(epoch)) {
        scenario.altitude_km = Some(decimals(mean.altitude_km(), 1));
        scenario.inclination_deg = decimals(mean.inclination.to_degrees(), 2);
    }
    scenario.altitude_km.get_or_insert(USUAL_ALTITUDE_KM);
    scenario.days = None;
}

/// Switches to the mode whose initial JSON is `usual`. A scenario that is already in that mode keeps the mode's
/// settings.
fn enter(scenario: &mut Scenario, usual: &str) {
    let Ok(mode) = typed::read::<Mode>(&literal(usual), &[]) else { return };
    if std::mem::discriminant(&mode) != std::mem::discriminant(&scenario.mode) {
        scenario.mode = mode;
    }
    suit_mode(scenario);
}

/// Gives the scenario a copied orbit. An element set switches a pattern mode to `places`, because a pattern needs a
/// circular orbit. Any other orbit leaves the mode as it is.
pub fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
    // A newly imported satellite must not keep the previous satellite's name.
    if copied.name.is_some() || copied.element_set.is_some() {
        scenario.name.clone_from(&copied.name);
    }

    scenario.scan_speed_km_s = None;
    if copied.element_set.is_some() && !scenario.mode.is_real() {
        enter(scenario, USUAL_PLACES);
    }

    if !scenario.mode.is_real() {
        scenario.altitude_km = Some(copied.altitude_km);
        scenario.inclination_deg = copied.inclination_deg.unwrap_or(scenario.inclination_deg);
        return;
    }

    let element_set = copied.element_set.clone().map(|text| Orbit::Catalog { text });
    scenario.orbit = Some(element_set.unwrap_or_else(|| copied.orbit(polar())));
    if let Some(start) = &copied.start {
        scenario.epoch = Some(start.epoch.clone());
    }
}

fn note_new_orbit(scenario: &Scenario, reading: &mut Reading) {
    if !scenario.mode.is_real() {
        reading.note("Passes over real places will replace the scan pattern, at the same altitude. Check the orbit's date and local time.");
    }
}

pub fn import_places(scenario: &mut Scenario, places: &[Location], reading: &mut Reading) -> Result<Proposal, Remark> {
    at_most(places.len(), MAX_TARGETS, "targets")?;
    note_new_orbit(scenario, reading);
    if places.iter().any(|place| place.mask_deg.is_some()) {
        reading.note("Elevation masks are not used here: the off-nadir limit holds for every target.");
    }
    if places.iter().any(|place| place.priority.is_some()) {
        reading.note("A higher priority number marks a more important target.");
    }

    enter(scenario, USUAL_PLACES);
    if let Mode::Places(given) = &mut scenario.mode {
        given.targets = places.iter().map(target_line::target).collect();
    }
    Ok(imports::places(format!("{} will replace the targets.", counted(places.len(), "place", "places")), places))
}

/// Makes the scenario's area the north-aligned rectangle that encloses an imported outline.
pub fn import_area(scenario: &mut Scenario, parts: &[Polygon], reading: &mut Reading) -> Proposal {
    note_new_orbit(scenario, reading);
    let corners = atlas::unwrapped(parts.iter().flatten().flatten().copied().collect());
    let [west, east] = range(corners.iter().map(|&[lon, _]| lon));
    let [south, north] = range(corners.iter().map(|&[_, lat]| lat));

    let [lon_deg, lat_deg] = normalised([0.5 * (west + east), 0.5 * (south + north)]);
    let frame = Frame::new(Place::from_degrees(lat_deg, lon_deg), 0.0);

    // Parallels and meridians curve in the rectangle's frame, so the middles of the outline's bounds count too.
    let widest_lat = 0.0_f64.max(south).min(north);
    let middles = [[lon_deg, south], [lon_deg, north], [west, widest_lat], [east, widest_lat]];
    let offsets = || corners.iter().chain(&middles).map(|&[lon, lat]| frame.offsets(Place::from_degrees(lat, lon)));
    let [width_km, length_km] =
        [0, 1].map(|axis| offsets().map(|offset| (2e-3 * offset[axis].abs()).ceil()).fold(1.0, f64::max));

    enter(scenario, USUAL_AREA);
    if let Mode::Area(area) = &mut scenario.mode {
        *area = Area { lat_deg, lon_deg, length_km, width_km, heading_deg: 0.0, ..*area };
    }
    Proposal::new(format!(
        "The area will be the rectangle round this outline: {} by {} km.",
        figure(width_km, 1),
        figure(length_km, 1)
    ))
}

/// Applies a click on the map: it adds a target in the `places` mode, and moves the area's centre in the `area` mode.
pub fn click(scenario: &mut Scenario, at: LonLat) {
    let [lon_deg, lat_deg] = normalised(at);
    match &mut scenario.mode {
        Mode::Places(places) => places.targets.push(Target { lat_deg, lon_deg, ..Target::default() }),
        Mode::Area(area) => {
            area.lat_deg = lat_deg;
            area.lon_deg = lon_deg;
        }
        _ => {}
    }
}
