//! The form fields of the coverage study.

use std::mem::discriminant;

use serde_json::Value;

use super::{constellations, edits, latency, main_orbit, search_form, words::Words};
use crate::{
    astro::time::HOUR,
    atlas,
    format::{
        document,
        error::quoted,
        number::{counted, decimals},
        typed,
    },
    model::{
        area::{Area, outline_of, spacing_for},
        constellation::Constellation,
        coverage_figure::Figure,
        requirement::Requirement,
        station::Station,
    },
    study::coverage::scenario::Scenario,
    view::{
        common::stations,
        form::{Control, Form, Role, Switch, chosen_index},
    },
};

/// Each type of sensor: its label, and the JSON that it starts as.
const SENSORS: [(&str, &str); 4] = [
    ("Radar (SAR)", r#"{"kind": "sar", "min_incidence_deg": 20, "max_incidence_deg": 55, "max_squint_deg": 17}"#),
    ("Optical camera", r#"{"kind": "optical", "max_off_nadir_deg": 30, "min_sun_elevation_deg": 10}"#),
    ("Elevation mask", r#"{"kind": "elevation", "min_elevation_deg": 10}"#),
    (
        "Pyramid",
        r#"{"kind": "pyramid", "corners": [{"ahead_deg": 15, "right_deg": 20}, {"ahead_deg": 15, "right_deg": 45},
            {"ahead_deg": -15, "right_deg": 45}, {"ahead_deg": -15, "right_deg": 20}]}"#,
    ),
];

/// Each type of area: its label, and the JSON that it starts as.
const AREAS: [(&str, &str); 5] = [
    (
        "A country",
        r#"{"kind": "country", "code": "PRK", "spacing_km": 50, "outline_points": false, "every_part": true}"#,
    ),
    (
        "A box",
        r#"{"kind": "box", "south_deg": 35, "north_deg": 45, "west_deg": -10, "east_deg": 5, "spacing_km": 150,
            "outline_points": false}"#,
    ),
    (
        "An outline",
        r#"{"kind": "polygon", "parts_deg": [[[[125, 34], [130, 34], [130, 39], [125, 39]]]], "spacing_km": 100,
            "outline_points": false, "every_part": true}"#,
    ),
    ("The globe", r#"{"kind": "globe", "spacing_km": 1500}"#),
    (
        "Points",
        r#"{"kind": "points", "points": [{"lat_deg": 37.57, "lon_deg": 126.98, "name": "Seoul"},
            {"lat_deg": 35.68, "lon_deg": 139.69, "name": "Tokyo"}]}"#,
    ),
];

const SCOPES: [(&str, &str); 3] =
    [("worst_point", "The worst point"), ("grid", "Grid: mean of points"), ("area", "Area: any part")];

pub fn build(form: &mut Form) {
    let constellations: Vec<Constellation> = typed::read(form.get("constellations"), &[]).unwrap_or_default();
    let words = Words {
        percentile: form.get("percentile").as_f64().unwrap_or_default(),
        gap_limit_s: form.get("gap_limit_s").as_f64().unwrap_or_default(),
    };

    main_orbit::fields(form, &constellations);
    form.kind("sensor", "Sensor", &SENSORS, &[]);
    main_limit(form);
    area_choice(form);
    requirement_limit(form, words);

    constellations::sections(form, &constellations);
    sensor_section(form);
    grid_section(form);
    country_choice(form);
    figures_section(form, words);
    latency::section(form);
    stations_section(form);
    sweep_section(form, &constellations);
    search_form::section(form, &constellations);

    chart_controls(form, words, &constellations);
}

/// Returns the options of a menu of figures of merit: each figure's JSON value and name.
fn figure_options(words: Words, figures: impl IntoIterator<Item = Figure>) -> Vec<(Value, String)> {
    figures.into_iter().map(|figure| (typed::write(&figure), words.name(figure))).collect()
}

/// Adds the field of the chosen sensor's most important limit, such as a camera's off-nadir limit.
fn main_limit(form: &mut Form) {
    match form.get("sensor.kind").as_str() {
        Some("sar") => form
            .number("sensor.max_incidence_deg", "Maximum incidence")
            .slider(20.0, 80.0, 0.5)
            .help("The beam's angle from the vertical, at the target."),
        Some("optical") => form
            .number("sensor.max_off_nadir_deg", "Off-nadir limit")
            .slider(1.0, 65.0, 0.5)
            .help("How far from straight down the camera can point."),
        Some("elevation") => form
            .number("sensor.min_elevation_deg", "Minimum elevation")
            .slider(0.0, 80.0, 0.5)
            .help("How high above the horizon a satellite must be."),
        _ => form
            .rows("sensor.corners", "Corners", &["ahead_deg", "right_deg"], false)
            .help("A corner on each line, in order: degrees ahead of nadir, then to the right."),
    };
}

fn area_choice(form: &mut Form) {
    let outline = form.typed::<Area>("area");
    place_search(form, outline.as_ref().and_then(Area::name));
    let field = form.kind("area", "Area", &AREAS, &["outline_points"]);
    field.then_from(stay_in_place).then(edits::follow_area).half();
    if let Some(Area::Polygon { name, parts_deg, .. }) = outline {
        let corners = counted(parts_deg.iter().flatten().map(Vec::len).sum(), "corner", "corners");
        let name = if name.is_empty() { "The outline".into() } else { name };
        field.help(format!("{name} has {corners}. Import another, or draw one on the map."));
    }

    if form.has("area.points") {
        let present = form.typed("area.points").unwrap_or_default();
        stations::list(form, "area.points", "Points", present, |scenario: &mut Scenario, points| {
            scenario.area = Area::Points { points }
        });

        let can_be_stations = form.get("sensor.kind") == "elevation" || form.get("list_passes") == true;
        if can_be_stations && !form.has("downlink") {
            form.toggle("list_passes", "List the passes").help("Treats the points as ground stations.");
        }
    }
}

/// Adds the box that finds a country, a sea or a city. The page looks the name up, but a country is also known here.
fn place_search(form: &mut Form, present: Option<String>) {
    let field = form.field("area", "Place", Control::Text(present.clone().unwrap_or_default()));
    field.role(Role::Place).half().edits(move |scenario: &mut Scenario, text| {
        let text = text.as_str().unwrap_or_default();
        let (name, json) = text.split_once('\t').unwrap_or((text, ""));
        if name.trim().is_empty() || Some(name) == present.as_deref() && json.is_empty() {
            return Ok(());
        }

        let found = document::parse_json(json).and_then(|area| typed::read(&area, &[])).ok();
        let country = || atlas::find(name).map(Area::of_country);
        let area = found
            .or_else(country)
            .ok_or_else(|| format!("is {}, but must be a country, a sea or a large city", quoted(name)))?;
        edits::replace_area(scenario, area);
        Ok(())
    });
}

/// Adds the menu of all countries, if the area is one.
fn country_choice(form: &mut Form) {
    let Some(code) = form.get("area.code").as_str() else { return };
    let chosen = atlas::find(code).and_then(|found| atlas::countries().position(|country| country.code == found.code));
    let labels = atlas::countries().map(|country| format!("{} ({})", country.name, country.code)).collect();
    form.field("area.code", "Country", Control::Choice(chosen, labels)).switch(Switch::Remembered).edits(
        |scenario, choice| {
            choose_country(scenario, chosen_index(&choice));
            Ok(())
        },
    );
}

/// After a change of the area's kind, puts a new box, outline or point where the old area was.
fn stay_in_place(before: &Scenario, after: &mut Scenario) {
    /// A box round a single point, or round a row of them, is this much larger on every side, °.
    const ROOM_DEG: f64 = 0.5;

    let old = &before.area;
    let is_new_kind = discriminant(old) != discriminant(&after.area);
    let Some([[west, south], [east, north]]) = old.bounds().filter(|_| is_new_kind) else { return };
    if matches!(old, Area::Globe { .. }) {
        return;
    }

    let room_deg = if matches!(old, Area::Points { .. }) { ROOM_DEG } else { 0.0 };
    let [west, east] = [west - room_deg, east + room_deg].map(|lon| decimals(lon, 2));
    let [south, north] = [south - room_deg, north + room_deg].map(|lat| decimals(lat.clamp(-90.0, 90.0), 2));
    // An edge runs the short way round, so each long side has corners on its way.
    let lons = [0.0, 1.0, 2.0, 3.0].map(|thirds| decimals(atlas::wrapped(west + thirds / 3.0 * (east - west)), 2));
    let lons = if east - west < 180.0 { vec![lons[0], lons[3]] } else { lons.to_vec() };
    let frame =
        vec![vec![lons.iter().map(|&lon| [lon, south]).chain(lons.iter().rev().map(|&lon| [lon, north])).collect()]];
    let country = if let Area::Country { code, .. } = old { atlas::find(code) } else { None };

    match &mut after.area {
        Area::Box { south_deg, north_deg, west_deg, east_deg, spacing_km, .. } => {
            [*south_deg, *north_deg, *west_deg, *east_deg] = [south, north, lons[0], lons[lons.len() - 1]];
            *spacing_km = old.spacing_km().unwrap_or_else(|| spacing_for(&frame));
        }
        Area::Polygon { name, parts_deg, spacing_km, .. } => {
            *spacing_km = old.spacing_km().unwrap_or_else(|| spacing_for(&frame));
            *name = country.map(|country| country.name.into()).unwrap_or_default();
            *parts_deg = country.map_or(frame, outline_of);
        }
        Area::Points { points } => {
            let Some([lon, lat]) = old.middle() else { return };
            let name = country.map(|country| country.name.into());
            *points = vec![Station {
                lat_deg: decimals(lat, 2),
                lon_deg: decimals(atlas::wrapped(lon), 2),
                name,
                ..Station::default()
            }];
        }
        Area::Country { .. } | Area::Globe { .. } => {}
    }
}

/// Returns the JSON path of the scenario's ground stations: the downlink's stations if there is a downlink, or else the
/// area's points.
pub fn station_list(has_downlink: bool) -> &'static str {
    if has_downlink { "downlink.stations" } else { "area.points" }
}

fn stations_section(form: &mut Form) {
    let list = station_list(form.has("downlink"));
    if let Some(present) = form.typed::<Vec<Station>>(list) {
        form.section("station", "Station's mask and horizon");
        stations::details(form, &present, |index| format!("{list}[{index}]"));
    }
}

/// Makes the area the country at `index` in the atlas.
fn choose_country(scenario: &mut Scenario, index: usize) {
    let Some(country) = atlas::countries().nth(index) else { return };
    let Area::Country { code, spacing_km, every_part, .. } = &mut scenario.area else { return };

    *code = country.code.into();
    // The previous country's grid spacing could give this country a single point, or a million.
    *spacing_km = f64::from(country.spacing_km);
    *every_part = true;
    scenario.view.map = None;
}

fn requirement_limit(form: &mut Form, words: Words) {
    let Ok(Requirement { figure, scope, .. }) = typed::read(form.get("requirement"), &[]) else { return };
    let help = format!("The upper limit on the {}.", words.scoped(figure, scope).to_ascii_lowercase());
    form.number("requirement.limit_s", "Time limit").unit("h", HOUR).log_slider(0.1, 100.0).help(help);
}

fn sensor_section(form: &mut Form) {
    match form.get("sensor.kind").as_str() {
        Some("sar") => {
            form.section("sensor", "Radar");
            form.number("sensor.min_incidence_deg", "Minimum incidence")
                .slider(0.0, 60.0, 0.5)
                .help("Nearer the vertical than this, a radar cannot tell ranges apart.");
            form.number("sensor.max_squint_deg", "Squint limit")
                .slider(1.0, 90.0, 1.0)
                .help("How far ahead of broadside, or behind it, the beam can steer.");
            form.choice("sensor.squint", "Squint is", &[("azimuth", "An azimuth"), ("cone", "A cone angle")])
                .help("An azimuth is measured in the horizontal plane; a cone angle, out of the broadside plane.");
            form.choice("sensor.side", "Looks", &[("both", "Both sides"), ("left", "Left"), ("right", "Right")]);
        }
        Some("optical") => {
            form.section("sensor", "Daylight");
            form.optional("sensor.min_sun_elevation_deg", "Needs daylight", "10");
            if form.has("sensor.min_sun_elevation_deg") {
                form.number("sensor.min_sun_elevation_deg", "Minimum Sun elevation")
                    .slider(-10.0, 60.0, 1.0)
                    .help("How high the Sun must be at the target.");
            }
        }
        _ => {}
    }
}

fn grid_section(form: &mut Form) {
    form.section("area", "Grid and dates");
    if form.get("area.kind") == "box" {
        form.number("area.south_deg", "South edge");
        form.number("area.north_deg", "North edge");
        form.number("area.west_deg", "West edge");
        form.number("area.east_deg", "East edge").help("The box runs east from its west edge, across 180° if need be.");
    }
    if form.has("area.spacing_km") {
        form.number("area.spacing_km", "Grid spacing")
            .log_slider(10.0, 3000.0)
            .help("The side of each equal-area cell. Choosing a country sets a suitable spacing.");
    }
    if form.has("area.outline_points") {
        form.toggle("area.outline_points", "Points on the outline")
            .help("These extra points catch passes that clip the edge. They count for the area and the worst point, but not in grid means.");
    }
    if form.has("area.every_part") {
        form.toggle("area.every_part", "A point in every part")
            .help("An island that the grid misses gets a point, which is weighted by the island's area in grid means.");
    }

    form.text("start", "Start (UTC)");
    form.number("days", "Duration").slider(1.0, 366.0, 1.0);
}

fn figures_section(form: &mut Form, words: Words) {
    form.section("figures", "Requirement and figures of merit");
    form.optional(
        "requirement",
        "Test against a requirement",
        r#"{"figure": "max_revisit", "scope": "worst_point", "limit_s": 86400}"#,
    );
    if form.has("requirement") {
        let waits = Figure::ALL.into_iter().filter(|figure| figure.is_wait() && !figure.is_latency());
        form.choose("requirement.figure", "Figure of merit", figure_options(words, waits));
        form.choice("requirement.scope", "Judged at", &SCOPES);
    }

    form.number("min_satellites", "Satellites in view")
        .slider(1.0, 12.0, 1.0)
        .help("A point is covered while at least this many satellites see it: 4 for navigation, 2 for a handover.");
    form.number("percentile", "Percentile")
        .unit("%", 1.0)
        .help("The results include the revisit time that this percentage of gaps does not exceed.");
    form.number("gap_limit_s", "Gap limit")
        .unit("h", HOUR)
        .help("The results include the share of gaps no longer than this, as well as for 1 h and 2 h.");

    form.toggle("count_end_gaps", "Count end gaps")
        .help("Counts the waits before the first access and after the last as gaps, as STK does.");
    form.toggle("one_access_a_pass", "One access a pass")
        .help("Joins a satellite's windows that lie under 15 min apart. Otherwise a pass can count several times.");
    form.toggle("lose_one", "Lose one satellite")
        .help("Also finds the figures of merit after the worst single satellite failure.");
    form.toggle("list_windows", "List every window in the report");
}

fn sweep_section(form: &mut Form, constellations: &[Constellation]) {
    const START: &str = r#"{"inclination_deg": {"from": 30, "to": 100, "count": 15},
        "altitude_km": {"from": 400, "to": 1000, "count": 7}}"#;

    form.section("sweep", "Sweep of inclination and altitude");
    form.optional("sweep", "Run the sweep", START)
        .help("Evaluates one constellation at each inclination and altitude in a grid.");
    if !form.has("sweep") {
        return;
    }

    form.choose("sweep.constellation", "Constellation", constellations::options(constellations));
    for (key, name) in [("inclination_deg", "inclination"), ("altitude_km", "altitude")] {
        form.number(&format!("sweep.{key}.from"), &format!("Minimum {name}"));
        form.number(&format!("sweep.{key}.to"), &format!("Maximum {name}"));
        form.number(&format!("sweep.{key}.count"), &format!("Number of {name} values")).unit("", 1.0);
    }
}

fn chart_controls(form: &mut Form, words: Words, constellations: &[Constellation]) {
    let figures = figure_options(words, Figure::all(form.has("downlink"), form.has("uplink")));
    let names = constellations::options(constellations);
    let has_several = constellations.len() > 1;

    form.with_chart("distribution");
    form.choice("view.gaps", "Gaps of", &[("grid", "Grid: each point"), ("area", "Area: any part")]);

    form.with_chart("history");
    form.choice("view.history", "Show", &[("gaps", "Gap duration"), ("accesses", "Access duration")]);

    if form.has("sweep") {
        form.with_chart("sweep");
        form.choose("sweep.figure", "Figure of merit", figures.clone());
        form.choice("sweep.scope", "Judged at", &SCOPES);
    }

    form.with_chart("area");
    form.choose("view.figure", "Figure of merit", figures);
    if has_several {
        let mut subtracted = vec![(Value::Null, "None".into())];
        subtracted.extend(names.clone());
        form.choose("view.constellation", "Constellation", names.clone());
        form.choose("view.minus", "Compare with", subtracted);
    }
    sketch_buttons(form);

    form.with_chart("timeline");
    form.number("view.timeline_days", "Show the first").log_slider(0.1, 100.0);

    if form.get("list_passes") == true {
        form.with_chart("contacts");
        form.number("view.timeline_days", "Show the first").log_slider(0.1, 100.0);
        if has_several {
            form.choose("view.constellation", "Constellation", names.clone());
        }
        form.with_chart("sky");
        form.number("view.pass", "Pass number");
    }

    form.with_chart("tracks");
    let hours = form.get("days").as_f64().map_or(24.0, |days| (24.0 * days).clamp(0.1, 24.0));
    form.number("view.time_s", "Time from the start").unit("h", HOUR).slider(0.0, hours, 0.01);
    if has_several {
        form.choose("view.constellation", "Constellation", names.clone());

        form.with_chart("globe");
        form.choose("view.constellation", "Constellation", names);
    }
}

/// Adds the buttons for drawing an area's outline on the map.
fn sketch_buttons(form: &mut Form) {
    if !form.has("view.sketch") {
        form.button::<Scenario>("Draw an area", |scenario| scenario.view.sketch = Some(Vec::new()));
        return;
    }

    let corners = form.list("view.sketch").len();
    if corners >= 3 {
        form.button::<Scenario>("Use this outline", use_sketch);
    }
    if corners > 0 {
        form.remove_button("Undo the last corner", "view.sketch", corners - 1);
    }
    form.button::<Scenario>("Discard the drawing", |scenario| scenario.view.sketch = None);
}

/// Replaces the area with the outline that the user has drawn.
fn use_sketch(scenario: &mut Scenario) {
    let ring = scenario.view.sketch.take().unwrap_or_default();
    let parts_deg = vec![vec![ring]];
    let spacing_km = spacing_for(&parts_deg);

    let area = Area::Polygon { name: String::new(), parts_deg, spacing_km, outline_points: false, every_part: false };
    edits::replace_area(scenario, area);
}
