//! The typical values of each kind of mission, which stand until the user gives their own.
//!
//! A value is **assumed** while it is the typical one and the user has never given it. Some typical values depend on the
//! mass or on the area, and an assumed value then follows those.

use std::mem::discriminant;

use serde_json::Value;

use crate::{
    format::{document, number::rounded, typed},
    mission::{
        MissionAnalysis,
        edit::keep_options,
        explore::{Explorations, trade::NOT_INPUTS},
        given::{ALTITUDE, Given, INCLINATION, SATELLITES},
        scenario::{Kind, Scenario},
        settings::differing_paths,
    },
    model::{
        area::Area, constellation::Constellation, first_satellite, instrument::Instrument, limits::LimitInput,
        mission::Mission, orbit::Orbit, sites::nearest_known, station::Station,
    },
    view::about::preset,
};

/// Each kind and its label, in the order of the presets.
pub const KINDS: [(Kind, &str); 4] = [
    (Kind::Optical, "Optical imaging"),
    (Kind::Radar, "Radar imaging"),
    (Kind::Cubesat, "A cubesat"),
    (Kind::Relay, "A GEO relay"),
];

/// The significant digits of a value that is scaled to the mass.
const SCALED_DIGITS: usize = 3;

/// An input whose typical value depends on other parts of the mission.
pub struct Follower {
    pub key: &'static str,
    /// The label of its field.
    pub label: &'static str,
    /// Finds the number in a mission, if the mission has the part that holds it.
    number: fn(&mut Mission) -> Option<&mut f64>,
    rule: Rule,
}

enum Rule {
    /// The number grows with this power of the mass, as in a spacecraft of the same shape, density and agility.
    PowerOfMass(f64),
    /// The function gives the number for an area, from the preset's area and the preset's number.
    OfArea(fn(&Area, &Area, f64) -> Option<f64>),
}

const fn scaled(
    key: &'static str,
    label: &'static str,
    power: f64,
    number: fn(&mut Mission) -> Option<&mut f64>,
) -> Follower {
    Follower { key, label, number, rule: Rule::PowerOfMass(power) }
}

/// The assumed station is no number, so [`local_station`] fits it and it has no rule.
static STATION: Follower =
    Follower { key: "stations", label: "Stations", number: |_| None, rule: Rule::OfArea(|_, _, _| None) };

const INERTIA: &str = "imaging.inertia_kg_m2";
const PANELS: &str = "power.panels";
const WING_AXIS: &str = "power.panels[0].axis";

static FOLLOWERS: [Follower; 25] = [
    scaled("spacecraft.area_m2", "Area", 2.0 / 3.0, |mission| Some(&mut mission.spacecraft.as_mut()?.area_m2)),
    scaled("propulsion.propellant_kg", "Propellant", 1.0, |mission| {
        Some(&mut mission.propulsion.as_mut()?.propellant_kg)
    }),
    scaled("imaging.camera.focal_length_m", "Focal length", 1.0 / 3.0, |mission| {
        Some(&mut mission.imaging.as_mut()?.camera.focal_length_m)
    }),
    scaled("payload.aperture_m", "Aperture", 1.0 / 3.0, |mission| {
        Some(&mut mission.payload.as_mut()?.optics_mut()?.aperture_m)
    }),
    scaled("payload.peak_power_w", "Peak power", 2.0 / 3.0, |mission| {
        Some(&mut mission.payload.as_mut()?.radar_mut()?.peak_power_w)
    }),
    scaled(INERTIA, "Inertia", 5.0 / 3.0, |mission| Some(&mut mission.imaging.as_mut()?.inertia_kg_m2[0])),
    scaled(INERTIA, "Inertia", 5.0 / 3.0, |mission| Some(&mut mission.imaging.as_mut()?.inertia_kg_m2[1])),
    scaled(INERTIA, "Inertia", 5.0 / 3.0, |mission| Some(&mut mission.imaging.as_mut()?.inertia_kg_m2[2])),
    scaled("imaging.max_torque_nm", "Wheel torque", 5.0 / 3.0, |mission| {
        Some(&mut mission.imaging.as_mut()?.max_torque_nm)
    }),
    scaled("imaging.max_momentum_nms", "Wheel momentum", 5.0 / 3.0, |mission| {
        mission.imaging.as_mut()?.max_momentum_nms.as_mut()
    }),
    // The power system and the transmitter grow with the spacecraft's surface. The link's rate follows, and so keeps its margin.
    scaled(PANELS, "Area of cells", 2.0 / 3.0, panel_area_m2::<0>),
    scaled(PANELS, "Area of cells", 2.0 / 3.0, panel_area_m2::<1>),
    scaled(PANELS, "Area of cells", 2.0 / 3.0, panel_area_m2::<2>),
    scaled(PANELS, "Area of cells", 2.0 / 3.0, panel_area_m2::<3>),
    scaled(PANELS, "Area of cells", 2.0 / 3.0, panel_area_m2::<4>),
    scaled("power.battery.capacity_wh", "Battery", 2.0 / 3.0, |mission| {
        Some(&mut mission.power.as_mut()?.battery.capacity_wh)
    }),
    scaled("power.load_w", "Base load", 2.0 / 3.0, |mission| Some(&mut mission.power.as_mut()?.load_w)),
    scaled("power.imaging_load_w", "Load while imaging", 2.0 / 3.0, |mission| {
        Some(&mut mission.power.as_mut()?.imaging_load_w)
    }),
    scaled("power.contact_load_w", "Load in contact", 2.0 / 3.0, |mission| {
        Some(&mut mission.power.as_mut()?.contact_load_w)
    }),
    scaled("downlink.link.transmitter.power_w", "Transmitter power", 2.0 / 3.0, |mission| {
        Some(&mut mission.downlink.as_mut()?.link.transmitter.as_mut()?.power_w)
    }),
    scaled("downlink.link.data_rate_bps", "Data rate", 2.0 / 3.0, |mission| {
        Some(&mut mission.downlink.as_mut()?.link.data_rate_bps)
    }),
    Follower {
        key: INCLINATION,
        label: "Inclination",
        number: free_inclination_deg,
        rule: Rule::OfArea(inclination_for),
    },
    Follower { key: WING_AXIS, label: "Panels", number: wing_axis::<0>, rule: Rule::OfArea(wing_axis_for) },
    Follower { key: WING_AXIS, label: "Panels", number: wing_axis::<1>, rule: Rule::OfArea(wing_axis_for) },
    Follower {
        key: "constellation.orbit.longitude_deg",
        label: "Longitude",
        number: slot_longitude_deg,
        rule: Rule::OfArea(longitude_over),
    },
];

/// Finds the area of one panel. No kind of mission has more than five.
fn panel_area_m2<const INDEX: usize>(mission: &mut Mission) -> Option<&mut f64> {
    Some(&mut mission.power.as_mut()?.panels.get_mut(INDEX)?.area_m2)
}

/// Finds the x or the y part of the axis of a solar wing that has no z part, in an orbit that is not sun-synchronous.
fn wing_axis<const PART: usize>(mission: &mut Mission) -> Option<&mut f64> {
    free_inclination_deg(mission)?;
    let axis = mission.power.as_mut()?.panels.first_mut()?.axis.as_mut().filter(|axis| axis[2] == 0.0)?;
    Some(&mut axis[PART])
}

/// Swaps a wing's axis from y to x if the area needs a greater inclination than the preset's. The Sun then comes near the
/// orbit's normal, where a wing that turns about y is edge-on to it.
fn wing_axis_for(area: &Area, presets_area: &Area, presets_part: f64) -> Option<f64> {
    let is_more_inclined = inclination_for(area, presets_area, 0.0)? > 0.0;
    Some(if is_more_inclined { 1.0 - presets_part } else { presets_part })
}

/// Finds the inclination of a constellation that is not sun-synchronous.
fn free_inclination_deg(mission: &mut Mission) -> Option<&mut f64> {
    match &mut mission.constellation {
        Constellation::Increments { inclination_deg, orbit, .. }
        | Constellation::Slots { inclination_deg, orbit, .. } => {
            orbit.local_time_h.is_none().then_some(inclination_deg)
        }
        _ => None,
    }
}

fn slot_longitude_deg(mission: &mut Mission) -> Option<&mut f64> {
    match &mut mission.constellation {
        Constellation::Satellite { orbit: Orbit::Geostationary { longitude_deg, .. }, .. } => Some(longitude_deg),
        _ => None,
    }
}

/// Returns the inclination, to half a degree, that lies as far above an area's highest latitude as the preset's does above
/// its own area. It is never less than the preset's, which reaches the preset's station.
fn inclination_for(area: &Area, presets_area: &Area, presets_deg: f64) -> Option<f64> {
    let highest_deg = |area: &Area| area.bounds().map(|[[_, south], [_, north]]| north.max(-south));
    let rise_deg = (highest_deg(area)? - highest_deg(presets_area)?).max(0.0);
    Some((presets_deg + (2.0 * rise_deg).round() / 2.0).min(90.0))
}

/// Returns the whole degree of longitude over the middle of an area. The preset's own area keeps the preset's longitude.
fn longitude_over(area: &Area, presets_area: &Area, presets_deg: f64) -> Option<f64> {
    let middle = area.middle()?;
    Some(if Some(middle) == presets_area.middle() { presets_deg } else { middle[0].round() })
}

/// Returns the known station nearest an area, to replace the one that a preset has near its own area. A polar station
/// serves any area, and is not replaced.
fn local_station(typical: &mut Mission, area: &Area) -> Option<Station> {
    /// A station is polar from this latitude on, °. A geostationary satellite is too low for it.
    const POLAR_DEG: f64 = 70.0;

    let reach_deg = free_inclination_deg(typical).map_or(POLAR_DEG, |inclination| *inclination);
    let is_local = typical.stations.first()?.lat_deg.abs() < POLAR_DEG;
    let middle =
        area.middle().filter(|middle| is_local && Some(*middle) != typical.area.as_ref().and_then(Area::middle))?;
    nearest_known(middle, reach_deg)
}

/// Returns the preset of a kind of mission.
pub fn of_kind(kind: Kind) -> Option<Scenario> {
    preset::<MissionAnalysis>(KINDS.iter().position(|(each, _)| *each == kind)?)
}

/// Returns the typical values for a mission, if it is of a kind.
pub fn values(scenario: &Scenario) -> Option<Scenario> {
    values_of(scenario.kind?, &scenario.mission)
}

/// Returns the typical values that a mission would have if it were of this kind. A part that the kind lacks is taken
/// from an optical mission, which has every part.
pub fn values_of(kind: Kind, mission: &Mission) -> Option<Scenario> {
    let typical = fitted(kind, mission)?;
    let optical = fitted(Kind::Optical, mission)?.mission;

    let payload = if mission.has_radar() { instrument(Kind::Radar, mission) } else { optical.payload };

    let own = typical.mission;
    let mission = Mission {
        sensor: own.sensor.or(optical.sensor),
        area: own.area.or(optical.area),
        imaging: own.imaging.or(optical.imaging),
        payload,
        radio: own.radio.or(optical.radio),
        spacecraft: own.spacecraft.or(optical.spacecraft),
        propulsion: own.propulsion.or(optical.propulsion),
        ..own
    };
    Some(Scenario { mission, ..typical })
}

/// Returns the instrument of a kind of mission, fitted to the mass of `mission`.
pub fn instrument(kind: Kind, mission: &Mission) -> Option<Instrument> {
    fitted(kind, mission)?.mission.payload
}

/// Returns a kind's preset, with each follower fitted to the mass and the area of `mission`.
fn fitted(kind: Kind, mission: &Mission) -> Option<Scenario> {
    let mut typical = of_kind(kind)?;
    let spacecraft = mission.spacecraft.zip(typical.mission.spacecraft);
    let mass_ratio = spacecraft.map(|(own, usual)| own.mass_kg / usual.mass_kg).filter(|ratio| *ratio > 0.0);
    let presets_area = typical.mission.area.clone();

    for follower in &FOLLOWERS {
        let Some(value) = (follower.number)(&mut typical.mission) else { continue };
        let fitted = match follower.rule {
            Rule::PowerOfMass(power) => mass_ratio.map(|ratio| rounded(*value * ratio.powf(power), SCALED_DIGITS)),
            Rule::OfArea(rule) => {
                mission.area.as_ref().zip(presets_area.as_ref()).and_then(|(own, usual)| rule(own, usual, *value))
            }
        };
        *value = fitted.filter(|fitted| fitted.is_finite()).unwrap_or(*value);
    }
    if let Some(station) = mission.area.as_ref().and_then(|area| local_station(&mut typical.mission, area)) {
        typical.mission.stations = vec![station];
    }
    Some(typical)
}

/// Completes any edit of a mission. It records the changed values as given, makes the assumed values follow, and keeps
/// each study's options with the things that they belong to. Returns the inputs that have followed.
pub fn follow(before: &Scenario, after: &mut Scenario) -> Vec<&'static Follower> {
    if before.mission == after.mission || before.kind != after.kind {
        return Vec::new();
    }
    record_given(before, after);

    let mut followed = Vec::new();
    if let Some((mut old, mut new)) = values(before).zip(values(after)) {
        for follower in FOLLOWERS.iter().filter(|follower| !after.given.has(follower.key)) {
            if let Some(value) = (follower.number)(&mut after.mission)
                && let Some((old, new)) = (follower.number)(&mut old.mission).zip((follower.number)(&mut new.mission))
                && value == old
                && value != new
            {
                *value = *new;
                followed.push(follower);
            }
        }

        let [old, new] = [old, new].map(|typical| typical.mission.stations);
        if !after.given.has(STATION.key) && after.mission.stations == old && old != new {
            after.mission.stations = new;
            followed.push(&STATION);
        }
    }
    keep_options(before, after);
    followed.dedup_by_key(|follower| follower.key);
    followed
}

/// Returns the assumed inputs that differ between two missions of one kind, because they have followed an edit.
pub fn followed(before: &Scenario, after: &Scenario) -> Vec<&'static Follower> {
    let [mut old, mut new] = [before, after].map(|scenario| scenario.mission.clone());
    let mut has_followed = |follower: &&Follower| {
        let numbers = (follower.number)(&mut old).zip((follower.number)(&mut new));
        numbers.is_some_and(|(old, new)| old != new) && !after.given.has(follower.key)
    };
    let mut followed: Vec<_> = FOLLOWERS.iter().filter(&mut has_followed).collect();
    if before.mission.stations != after.mission.stations && !after.given.has(STATION.key) {
        followed.push(&STATION);
    }
    followed.retain(|_| before.kind == after.kind);
    followed.dedup_by_key(|follower| follower.key);
    followed
}

/// Records each value that an edit has changed as given. A part that is switched on has typical values, and one that is
/// switched off has none to record.
pub fn record_given(before: &Scenario, after: &mut Scenario) {
    let [old, new] =
        [before, after].map(|scenario| typed::write(&Scenario { settings: Vec::new(), ..scenario.clone() }));
    let is_there = |scenario: &Value, path: &str| !document::get(scenario, path).is_null();
    for path in differing_paths(&old, &new).filter(|path| is_there(&old, path) && is_there(&new, path)) {
        if !NOT_INPUTS.iter().chain(&["constellation.code"]).any(|key| document::is_within(&path, key))
            && path != "constellation"
        {
            after.given.add(&path);
        }
    }

    // An instrument of another kind starts from its typical values.
    let kind = |scenario: &Scenario| scenario.mission.payload.as_ref().map(discriminant);
    if kind(before) != kind(after) {
        after.given.retain(|path| !document::is_within(path, "payload"));
    }

    let [old_numbers, new_numbers] = [before, after].map(|scenario| constellation_numbers(&scenario.mission));
    for ((key, old), (_, new)) in old_numbers.into_iter().zip(new_numbers) {
        if old != new {
            after.given.add(key);
        }
    }
    after.given.retain(|path| document::is_within(path, "constellation") || is_there(&new, path));
}

/// Returns the key and the value of each number that every kind of designed constellation has.
pub fn constellation_numbers(mission: &Mission) -> [(&'static str, Option<f64>); 3] {
    let orbit = first_satellite::movable(&mission.constellation).unwrap_or_default();
    let count = first_satellite::count(&mission.constellation).map(f64::from);
    [(ALTITUDE, orbit.altitude_km), (INCLINATION, orbit.inclination_deg), (SATELLITES, count)]
}

/// Returns a scenario in which all is given that is given in `other`. A scenario that is no mission stays as it is.
pub fn with_given_of(scenario: &Value, other: &Value) -> Value {
    let [mut given, more] = [scenario, other].map(|each| typed::read::<Given>(&each["given"], &[]).unwrap_or_default());
    given.add_all(&more);

    let mut scenario = scenario.clone();
    if !given.is_empty() {
        scenario["given"] = typed::write(&given);
    }
    scenario
}

/// Returns whether a mission's date is still that of its kind, or the one with which a new mission starts.
pub fn has_usual_start(scenario: &Scenario) -> bool {
    let is_that_of = |kind| of_kind(kind).is_some_and(|typical| typical.mission.start == scenario.mission.start);
    !scenario.given.has("start") && scenario.kind.is_some_and(|kind| is_that_of(kind) || is_that_of(Kind::Optical))
}

/// Returns whether a mission's limit is still the typical one of its kind, which the user has never set.
pub fn is_limit_assumed(scenario: &Scenario, input: &LimitInput) -> bool {
    let is_typical = |typical: Scenario| typical.mission.limits.value(input) == scenario.mission.limits.value(input);
    scenario.kind.and_then(of_kind).is_some_and(is_typical) && !scenario.given.has(&input.path().to_string())
}

/// Starts afresh from another kind's typical values, but keeps the designs, and the date, area and stations that the user gave.
pub fn change_kind(scenario: &mut Scenario, kind: Kind) {
    const KEPT_KEYS: [&str; 3] = ["start", "area", "stations"];

    let Some(Scenario { mission: mut kept, .. }) = of_kind(kind) else { return };
    let own = &scenario.mission;
    let usual = scenario.kind.and_then(of_kind).map(|usual| usual.mission);
    let mut given = scenario.given.clone();
    given.retain(|path| KEPT_KEYS.iter().any(|key| document::is_within(path, key)));

    // The radar's preset has the paper's date, which is long past.
    let usual_start = of_kind(Kind::Optical).filter(|_| has_usual_start(scenario)).map(|optical| optical.mission.start);
    kept.start = usual_start.unwrap_or_else(|| own.start.clone());

    if own.area.is_some() && (given.has("area") || usual.as_ref().is_none_or(|usual| usual.area != own.area)) {
        kept.area.clone_from(&own.area);
        given.add("area");
    }
    let are_assumed = [usual, values(scenario).map(|typical| typical.mission)]
        .iter()
        .any(|typical| typical.as_ref().is_some_and(|typical| typical.stations == own.stations));
    let keeps_stations = !own.stations.is_empty() && (given.has("stations") || !are_assumed);
    if keeps_stations {
        kept.stations.clone_from(&own.stations);
        given.add("stations");
    }

    let Some(fresh) = fitted(kind, &kept) else { return };
    let stations = if keeps_stations { kept.stations } else { fresh.mission.stations.clone() };
    let mission = Mission { start: kept.start, area: kept.area, stations, ..fresh.mission };
    let explore = Explorations { designs: std::mem::take(&mut scenario.explore.designs), ..fresh.explore };
    *scenario = Scenario { mission, given, explore, ..fresh };
}
