//! Orbits and designs that come into the coverage study, and the files that go out.

use serde_json::{Value, json};

use crate::view::sheet::Export;
use crate::{
    astro::catalog::Sgp4,
    atlas::wrapped,
    format::{csv, document, number::figure},
    study::{
        common::carried::{Carried, MeanShape},
        coverage::{Coverage, path::Member, report::Report, scenario::MAX_CONSTELLATIONS, work::MAX_LISTED_WORK},
    },
};

/// Puts one constellation in place of all, and turns to it what referred to the others.
pub fn only(scenario: &mut Value, constellation: Value) {
    scenario["constellations"] = json!([constellation]);
    document::set(scenario, "view.minus", Value::Null);
    document::set(scenario, "view.constellation", 0.into());
    if scenario["sweep"].is_object() {
        scenario["sweep"]["constellation"] = 0.into();
    }
}

/// Puts in a new area, and lets the map go to it.
pub fn set_area(scenario: &mut Value, area: Value) {
    scenario["area"] = area;
    ["view.map", "view.sketch"].into_iter().for_each(|path| document::set(scenario, path, Value::Null));
}

/// The first satellite of the constellation that the maps show.
pub fn carry(study: &Coverage) -> Option<Carried> {
    match study.fleets[study.scenario.view.constellation as usize].members.first()? {
        Member::Designed(elements) => Some(Carried::designed(elements, study.start)),
        Member::Tracked(set) => Carried::osculating(&Sgp4::new(set, study.start)?.state(0.0)?, study.start),
    }
}

pub fn receive(scenario: &mut Value, carried: &Carried) {
    let MeanShape { eccentricity, raan_deg: raan, arg_perigee_deg: perigee, arg_latitude_deg: phase } =
        carried.mean.unwrap_or_default();
    let inclination =
        carried.inclination_deg.or(scenario["constellations"][0]["inclination_deg"].as_f64()).unwrap_or(90.0);
    let constellation = json!({
        "kind": "slots", "name": "Your satellite", "altitude_km": carried.altitude_km, "inclination_deg": inclination,
        "slots": [{"raan_deg": raan, "phase_deg": phase}], "orbit": {"eccentricity": eccentricity, "arg_perigee_deg": perigee},
    });
    only(scenario, constellation);
    carried.start.iter().for_each(|start| scenario["start"] = start.epoch.as_str().into());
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
pub fn exports(study: &Coverage) -> (Vec<Export>, Option<String>) {
    let listable = study.fleets.iter().map(|fleet| study.work(fleet.members.len())).sum::<f64>() <= MAX_LISTED_WORK;
    let files = [("grid.geojson", "Grid as GeoJSON"), ("windows.csv", "Access windows as CSV")];
    let offered = files.into_iter().take(1 + usize::from(listable)).map(|(name, label)| Export::new(name, label));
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
