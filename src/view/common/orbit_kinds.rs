//! The choice of an orbit's kind, which keeps the orbit where the new kind can hold it.

use serde_json::Value;

use crate::{
    format::{date, document, error::Key, typed},
    study::common::orbit::Orbit,
    view::form::Form,
};

const ORBITS: [(&str, &str); 3] = [
    (
        "Elements",
        r#"{"kind": "elements", "semi_major_axis_km": 7054.187, "eccentricity": 0.0005, "inclination_deg": 98.13,
            "raan_deg": 0, "arg_perigee_deg": 0, "mean_anomaly_deg": 0}"#,
    ),
    ("A state vector", r#"{"kind": "state", "position_m": [7000000, 0, 0], "velocity_m_s": [0, 4700, 5900]}"#),
    ("A geostationary slot", r#"{"kind": "geostationary", "longitude_deg": 116}"#),
];

pub fn choice(form: &mut Form, path: &'static str) {
    form.kind(path, "Orbit as", &ORBITS, &[]).after_from(move |before, scenario| {
        let orbit = |scenario: &Value| typed::read::<Orbit>(document::get(scenario, path), &[]).ok();
        let converted = || {
            let epoch = date::read(&Key::ROOT, before["epoch"].as_str()?).ok()?;
            orbit(before)?.as_kind_of(orbit(scenario)?, epoch)
        };
        if let Some(orbit) = converted() {
            document::set(scenario, path, typed::write(&orbit));
        }
    });
}
