//! The coverage study's export files, and the orbit that it offers for copying to another study.

use serde_json::{Value, json};

use crate::{
    atlas::wrapped,
    format::{csv, number::figure},
    model::copied_orbit::CopiedOrbit,
    study::coverage::{
        Coverage,
        report::{PointReport, Report},
        work::MAX_LISTED_WORK,
    },
    view::sheet::Export,
};

const WINDOW_HEADINGS: [&str; 9] =
    ["constellation", "point", "name", "lat_deg", "lon_deg", "start_utc", "end_utc", "start_s", "duration_s"];

/// Returns the orbit of the first satellite of the constellation that the maps show, as a copied orbit.
pub fn copied_orbit(study: &Coverage) -> Option<CopiedOrbit> {
    let fleet = &study.fleets[study.scenario.view.constellation as usize];
    Some(CopiedOrbit { element_set: fleet.first_element_set.clone(), ..fleet.members.first()?.copied(study.start)? })
}

fn can_list_windows(study: &Coverage) -> bool {
    let work: f64 = study.fleets.iter().map(|fleet| study.work(fleet.members.len())).sum();
    work <= MAX_LISTED_WORK
}

pub fn offered(study: &Coverage) -> Vec<Export> {
    let mut files = vec![Export::new("grid.geojson", "Grid as GeoJSON")];
    if can_list_windows(study) {
        files.push(Export::new("windows.csv", "Access windows as CSV"));
    }
    files
}

/// Returns a sentence that explains why the access windows cannot be exported, or `None` if they can.
pub fn why_withheld(study: &Coverage) -> Option<String> {
    if can_list_windows(study) {
        return None;
    }
    let limit = figure(MAX_LISTED_WORK, 3);
    Some(format!("There are too many access windows to export. Use at most {limit} points × satellites × days."))
}

/// Returns a CSV file with a row for each access window of each point and constellation. Points count from 1.
pub fn windows_csv(study: &Coverage, report: &Report) -> String {
    let mut file = String::new();
    csv::push_row(&mut file, WINDOW_HEADINGS.map(String::from));

    for (index, constellation) in report.constellations.iter().enumerate() {
        for (point, (target, windows)) in study.targets.iter().zip(study.windows(index)).enumerate() {
            let place = [
                csv::text(&constellation.name),
                (point + 1).to_string(),
                csv::text(target.name()),
                csv::value(target.site.lat_deg),
                csv::value(target.site.lon_deg),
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

/// Returns a GeoJSON file with a feature for each point of each constellation, one feature on each line.
pub fn grid_geojson(report: &Report) -> String {
    let mut features = Vec::new();
    for constellation in &report.constellations {
        for point in &constellation.points {
            features.push(point_feature(&constellation.name, point).to_string());
        }
    }
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}

/// Returns a GeoJSON point feature, with the point's figures of merit as its properties.
fn point_feature(constellation: &str, point: &PointReport) -> Value {
    let mut properties = json!({"constellation": constellation, "name": point.name});
    if let Ok(Value::Object(figures)) = serde_json::to_value(&point.figures) {
        for (key, value) in figures {
            properties[key] = value;
        }
    }

    let geometry = json!({"type": "Point", "coordinates": [wrapped(point.lon_deg), point.lat_deg]});
    json!({"type": "Feature", "geometry": geometry, "properties": properties})
}
