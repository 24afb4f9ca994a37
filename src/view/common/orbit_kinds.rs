//! The choice of an orbit's kind, which keeps the orbit where the new kind can hold it.

use serde_json::Value;

use crate::{
    format::{date, document, error::Key, typed},
    study::common::orbit::Orbit,
    view::form::Form,
};

/// Each kind's label, and the orbit that it starts as if the old one cannot be converted.
const ORBITS: [(&str, &str); 3] = [
    (
        "Keplerian elements",
        r#"{"kind": "elements", "semi_major_axis_km": 7054.187, "eccentricity": 0.0005, "inclination_deg": 98.13,
            "raan_deg": 0, "arg_perigee_deg": 0, "mean_anomaly_deg": 0}"#,
    ),
    ("State vector", r#"{"kind": "state", "position_m": [7000000, 0, 0], "velocity_m_s": [0, 4700, 5900]}"#),
    ("GEO slot", r#"{"kind": "geostationary", "longitude_deg": 116}"#),
];

/// The field that chooses the kind of the orbit at `path`.
pub fn choice(form: &mut Form, path: &'static str) {
    form.kind(path, "Orbit as", &ORBITS, &[]).after_from(move |before, after| {
        if let Some(orbit) = converted(before, after, path) {
            document::set(after, path, typed::write(&orbit));
        }
    });
}

/// The orbit that stood at `path` before an edit, as the kind that stands there after it.
fn converted(before: &Value, after: &Value, path: &str) -> Option<Orbit> {
    let orbit_in = |scenario: &Value| typed::read::<Orbit>(document::get(scenario, path), &[]).ok();
    let epoch = date::read(&Key::ROOT, before["epoch"].as_str()?).ok()?;
    orbit_in(before)?.as_kind_of(orbit_in(after)?, epoch)
}
