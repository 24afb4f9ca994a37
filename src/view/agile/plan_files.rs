//! The export files of an imaging plan: its images as CSV and as GeoJSON, and its attitude as a CCSDS AEM.

use nalgebra::Matrix3;
use serde_json::json;

use super::{antimeridian, places::Places, places_charts::aim_point};
use crate::{
    astro::{Vec3, environment::Environment},
    chart::map,
    format::{aem, csv, typed},
    numeric::linspace,
    study::{
        agile::places::{
            profile::Profile,
            strip::{swath, to_earth},
        },
        common::naming,
    },
    view::sheet::Export,
};

const CSV: &str = "plan.csv";
const GEOJSON: &str = "plan.geojson";
const AEM: &str = "attitude.aem";
/// The time between the attitudes of an AEM, s, unless that would give more than [`MAX_ATTITUDES`]. Linear
/// interpolation at this step is accurate to a few microradians.
const ATTITUDE_STEP: f64 = 0.1;
const MAX_ATTITUDES: f64 = 100_000.0;

const HEADINGS: &str = "pass target name view start_utc end_utc heading_deg off_nadir_deg sun_elevation_deg gsd_m mtf";

pub fn offered(places: &Places) -> Vec<Export> {
    let mut files = Vec::new();
    if places.report.best_pass.is_some() {
        files.extend([Export::new(CSV, "Plan as CSV"), Export::new(GEOJSON, "Plan as GeoJSON")]);
    }
    if places.shown().is_some_and(|pass| pass.taken > 0) {
        files.push(Export::new(AEM, "This pass's attitude as CCSDS AEM"));
    }
    files
}

pub fn file(places: &Places, name: &str) -> String {
    match name {
        CSV => table(places),
        GEOJSON => features(places),
        _ => attitude(places),
    }
}

/// Returns the CSV file, which has a row for each image of every pass. Passes and targets count from 1.
fn table(places: &Places) -> String {
    let mut file = String::new();
    csv::push_row(&mut file, HEADINGS.split(' ').map(String::from));

    for (number, pass) in (1..).zip(&places.report.passes) {
        for image in &pass.images {
            let view = typed::write(&image.view).as_str().unwrap_or_default().into();
            let words = [format!("{number}"), (image.target + 1).to_string(), csv::text(&image.name), view];
            let times = [image.start_s, image.end_s].map(|t| format!("{:.3}", places.utc(t)));
            let angles = [image.heading_deg, image.off_nadir_deg, image.sun_elevation_deg].map(csv::value);
            let quality = [image.gsd_m, image.mtf].map(|value| value.map(csv::value).unwrap_or_default());
            csv::push_row(&mut file, words.into_iter().chain(times).chain(angles).chain(quality));
        }
    }
    file
}

/// Returns the GeoJSON file, which has a feature for each image: its swath, or its centre line if it has no swath.
/// Passes and targets count from 1.
fn features(places: &Places) -> String {
    let mut features = Vec::new();
    for (number, pass) in (1..).zip(&places.report.passes) {
        let history = Profile::new(places.campaign, &pass.plan).history();

        for (image, strip) in pass.images.iter().zip(history.strips()) {
            let geometry = match places.scenario.camera.and_then(|camera| swath(&camera, strip)) {
                Some(outline) => antimeridian::polygon(&Vec::from_iter(outline.iter().map(map::xy))),
                None => antimeridian::line(&Vec::from_iter(strip.iter().map(aim_point))),
            };
            let mut properties = typed::write(image);
            properties["target"] = json!(image.target + 1);
            properties["pass"] = json!(number);
            features.push(json!({"type": "Feature", "geometry": geometry, "properties": properties}).to_string());
        }
    }
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}

fn attitude(places: &Places) -> String {
    let Some(pass) = places.shown() else { return String::new() };
    let profile = Profile::new(places.campaign, &pass.plan);
    let Some((first, last)) = pass.images.first().zip(pass.images.last()) else { return String::new() };

    let in_gcrf = |t: f64| {
        let axes = profile.at(t)?.body_to_inertial;
        let to_fixed = Environment::at(places.utc(t)).to_fixed;
        let columns: [Vec3; 3] = [0, 1, 2].map(|axis| to_fixed.tr_mul(&to_earth(axes.column(axis).into_owned(), t)));
        Some((t, Matrix3::from_columns(&columns)))
    };
    let steps = ((last.end_s - first.start_s) / ATTITUDE_STEP).ceil().min(MAX_ATTITUDES);
    let attitudes: Vec<_> = linspace(first.start_s, last.end_s, steps as usize + 1).filter_map(in_gcrf).collect();
    let scenario = places.scenario;
    aem::write(
        &naming::exported_object(scenario.name.as_deref(), scenario.orbit.as_ref(), places.title),
        places.utc(0.0),
        &attitudes,
        "The body's x is the TDI axis, y lies along the detector, and z is the boresight.",
    )
}
