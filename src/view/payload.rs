//! The view of the payload study.

mod camera;
mod form;
mod published;
mod radar;
mod scene;
mod timing;

use super::{
    View,
    about::{About, about, method},
    form::Form,
    sheet::Sheet,
};
use crate::{
    chart::{Axis, Ink, Layer, Mark, Symbol, Xy},
    model::copied_orbit::CopiedOrbit,
    numeric::linspace,
    study::payload::{Model, Payload, Report, scenario::Scenario},
};

/// The number of points on a curve.
const POINTS: usize = 61;

impl View for Payload {
    const ABOUT: About = about!("payload", "Payload", "What is the image really like?", [
        "telescope": "A sub-metre telescope",
        "cubesat": "A cubesat camera",
        "small-radar": "A small X-band radar",
        "sentinel-1": "A C-band radar similar to Sentinel-1",
    ]);
    const METHOD: &'static str = method!("payload");

    fn unused_methods(&self) -> Vec<&'static str> {
        let scenario = &self.scenario;
        super::method::unused([("The camera", scenario.camera.is_some()), ("The radar", scenario.radar.is_some())])
    }

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let scenario = &self.scenario;
        let sheet = match (&self.model, report) {
            (Model::Camera(model), Report::Camera(report)) => camera::sheet(scenario, model, report),
            (Model::Radar(model), Report::Radar(report)) => radar::sheet(scenario, model, report),
            _ => Sheet::default(),
        };
        Sheet { copied: Some(CopiedOrbit { altitude_km: scenario.altitude_km, ..CopiedOrbit::default() }), ..sheet }
    }

    fn receive(scenario: &mut Scenario, copied: &CopiedOrbit) {
        scenario.altitude_km = copied.altitude_km;
        scenario.speed_km_s = None;
    }
}

/// Returns the axis of a chart against altitude, which holds the scenario's own, with the altitudes of its curves.
fn altitudes(altitude_km: f64) -> (Axis, impl Iterator<Item = f64> + Clone) {
    let low_km = (0.75 * altitude_km).min(300.0);
    let high_km = (1.25 * altitude_km).max(1000.0);
    (Axis::linear("Altitude", "km").range(low_km, high_km), linspace(low_km, high_km, POINTS))
}

/// Returns the mark of the scenario's own point on a chart.
fn yours(at: Xy) -> Layer {
    Layer::new("Your design", Ink::Highlight, Mark::Points(vec![at], Symbol::Star)).sized(7.0)
}
