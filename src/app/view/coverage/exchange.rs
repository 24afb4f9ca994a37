//! What comes into the coverage study, and what goes out: imports, files, and orbits from other studies.

use serde_json::{Value, json};

use crate::{
    app::{sheet::Preview, view::imports},
    astro::catalog::Sgp4,
    atlas::wrapped,
    chart::{Ink, Layer, map::Window},
    format::{
        csv, document,
        error::Checked,
        import::{self, Import},
        number::{counted, exact, figure},
        places::Location,
        typed,
    },
    study::{
        carried::Carried,
        coverage::{
            Coverage,
            area::{MAX_CORNERS, MAX_POINTS, spacing_for},
            constellation::MAX_SATELLITES,
            path::Member,
            report::Report,
            scenario::MAX_CONSTELLATIONS,
            work::MAX_LISTED_WORK,
        },
    },
};

/// Puts one constellation in place of all, and switches off what refers to the others.
fn only(scenario: &mut Value, constellation: Value) {
    scenario["constellations"] = json!([constellation]);
    for (path, value) in
        [("sweep", Value::Null), ("search", Value::Null), ("view.minus", Value::Null), ("view.constellation", 0.into())]
    {
        document::set(scenario, path, value);
    }
}

/// Puts in a new area, and lets the map go to it.
pub fn set_area(scenario: &mut Value, area: Value) {
    scenario["area"] = area;
    ["view.map", "view.sketch"].into_iter().for_each(|path| document::set(scenario, path, Value::Null));
}

pub fn import(mut scenario: Value, text: &str) -> Checked<Preview> {
    let (import, mut notes) = import::anything(text)?;
    let (summary, table, chart) = match import {
        Import::Satellites(entries, text) => {
            import::at_most(entries.len(), MAX_SATELLITES, "element sets")?;
            let name = if let [only] = &entries[..] {
                only.name.clone()
            } else {
                counted(entries.len(), "satellite", "satellites")
            };
            only(&mut scenario, json!({"kind": "catalog", "name": name, "text": text.trim()}));
            let newest = entries.iter().map(|entry| entry.set.epoch).reduce(|a, b| if a < b { b } else { a });
            let (start, days) = (
                newest.map(|epoch| epoch.to_string()[..10].to_string()).unwrap_or_default(),
                scenario["days"].as_f64().unwrap_or(7.0),
            );
            // Element sets age quickly, and a large catalogue is much work.
            let days = days.min(if entries.len() > 200 { 1.0 } else { 14.0 });
            (scenario["start"], scenario["days"]) = (format!("{start}T00:00:00Z").into(), typed::number(days));
            notes.push(format!(
                "The study will run for {} from {start}, the day of the newest epoch.",
                counted(days.ceil() as usize, "day", "days")
            ));
            (
                format!("{} will replace the constellations.", counted(entries.len(), "satellite", "satellites")),
                Some(imports::satellites(&entries)),
                None,
            )
        }
        Import::Area(name, parts) => {
            import::at_most(parts.iter().flatten().map(Vec::len).sum(), MAX_CORNERS, "corners")?;
            let (spacing, corners) = (spacing_for(&parts), parts.concat().concat());
            let (window, holes) = (Window::around(&corners, 1.0, 2.0), parts.iter().map(|rings| rings.len() - 1).sum());
            set_area(
                &mut scenario,
                json!({"kind": "polygon", "name": name, "parts_deg": parts, "spacing_km": spacing}),
            );
            let outline = Layer::new("", Ink::Highlight, window.loops(parts.concat()));
            let (parts, holes) = (counted(parts.len(), "part", "parts"), counted(holes, "hole", "holes"));
            let chart = window.chart("preview", "The outline").with(window.outlines()).with([outline]);
            (
                format!(
                    "An outline of {parts} and {holes} will replace the area, with points {} km apart.",
                    exact(spacing)
                ),
                None,
                Some(chart),
            )
        }
        Import::Places(places) => {
            import::at_most(places.len(), MAX_POINTS, "places")?;
            let point = |Location { name, lat_deg, lon_deg, .. }: &Location| {
                let name = (!name.is_empty()).then_some(name);
                json!({"lat_deg": lat_deg, "lon_deg": lon_deg, "name": name})
            };
            set_area(&mut scenario, json!({"kind": "points", "points": Vec::from_iter(places.iter().map(point))}));
            let (table, chart) = imports::places(&places);
            (format!("{} will replace the area.", counted(places.len(), "point", "points")), Some(table), Some(chart))
        }
    };
    Ok(Preview { summary, notes, table, chart, ..Preview::new(&scenario) })
}

/// The first satellite of the constellation that the maps show.
pub fn carry(study: &Coverage) -> Option<Carried> {
    match study.fleets[study.scenario.view.constellation as usize].members.first()? {
        Member::Designed(elements) => Some(Carried::designed(elements, study.start)),
        Member::Tracked(set) => Carried::osculating(&Sgp4::new(set, study.start)?.state(0.0)?, study.start),
    }
}

pub fn receive(scenario: &mut Value, carried: &Carried) {
    let [eccentricity, raan, perigee, phase] = carried.mean.unwrap_or_default();
    let inclination =
        carried.inclination_deg.or(scenario["constellations"][0]["inclination_deg"].as_f64()).unwrap_or(90.0);
    let constellation = json!({
        "kind": "slots", "name": "Your satellite", "altitude_km": carried.altitude_km, "inclination_deg": inclination,
        "slots": [{"raan_deg": raan, "phase_deg": phase}], "orbit": {"eccentricity": eccentricity, "arg_perigee_deg": perigee},
    });
    only(scenario, constellation);
    carried.start.iter().for_each(|(epoch, _)| scenario["start"] = epoch.as_str().into());
}

/// Adds a design that the search found, in place of the last one that it gave.
pub fn adopt(scenario: &mut Value, design: Value) {
    let mut index = 0;
    document::edit_list(scenario, "constellations", |layouts| {
        index = layouts
            .iter()
            .position(|layout| layout["name"] == design["name"])
            .unwrap_or(layouts.len().min(MAX_CONSTELLATIONS - 1));
        layouts.splice(index..layouts.len().min(index + 1), [design]);
    });
    document::set(scenario, "view.constellation", index.into());
}

/// The files on offer, and why the windows are not, if they are not.
pub fn exports(study: &Coverage) -> (Vec<(String, String)>, Option<String>) {
    let listable = study.fleets.iter().map(|fleet| study.work(fleet.members.len())).sum::<f64>() <= MAX_LISTED_WORK;
    let files = [("grid.geojson", "Grid as GeoJSON"), ("windows.csv", "Access windows as CSV")];
    let offered = files.into_iter().take(1 + usize::from(listable)).map(|(name, label)| (name.into(), label.into()));
    let limit = figure(MAX_LISTED_WORK, 3);
    let why = format!("The access windows are too many for a file: use at most {limit} points × satellites × days.");
    (offered.collect(), (!listable).then_some(why))
}

pub fn windows_csv(study: &Coverage, report: &Report) -> String {
    let mut file = String::new();
    csv::push_row(
        &mut file,
        "constellation point name lat_deg lon_deg start_utc end_utc start_s duration_s".split(' ').map(String::from),
    );
    for (index, each) in report.constellations.iter().enumerate() {
        for ((number, target), windows) in study.targets.iter().enumerate().zip(study.windows(index)) {
            let place = [
                csv::text(&each.name),
                number.to_string(),
                csv::text(&target.name),
                csv::value(target.lat_deg),
                csv::value(target.lon_deg),
            ];
            for &[start, end] in windows.iter() {
                let times = [
                    format!("{:.3}", study.start.after(start)),
                    format!("{:.3}", study.start.after(end)),
                    format!("{start:.3}"),
                    format!("{:.3}", end - start),
                ];
                csv::push_row(&mut file, place.iter().cloned().chain(times));
            }
        }
    }
    file
}

/// A point feature for each point of each constellation, with its figures.
pub fn grid_geojson(report: &Report) -> String {
    let features = report.constellations.iter().flat_map(|each| {
        each.points.iter().map(|point| {
            let mut properties = json!({"constellation": each.name, "name": point.name});
            let figures = serde_json::to_value(&point.figures).unwrap_or_default();
            figures.as_object().into_iter().flatten().for_each(|(key, value)| properties[key] = value.clone());
            let geometry = json!({"type": "Point", "coordinates": [wrapped(point.lon_deg), point.lat_deg]});
            json!({"type": "Feature", "geometry": geometry, "properties": properties}).to_string()
        })
    });
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.collect::<Vec<_>>().join(",\n"))
}
