//! Chooses the name that an exported CCSDS message gives to a scenario's satellite.

use crate::{
    format::{catalog, oem::Object},
    model::orbit::Orbit,
};

/// Returns the satellite's name and international designator for an export. The name is `given_name`, or else the name
/// in the orbit's element set, or else the scenario's title.
pub fn exported_object(given_name: Option<&str>, orbit: Option<&Orbit>, title: &str) -> Object {
    let entry = match orbit {
        Some(Orbit::Catalog { text }) => catalog::parse(text).ok().and_then(|mut catalog| catalog.entries.pop()),
        _ => None,
    };
    let (name_in_set, designator) = entry.map(|entry| (entry.name, entry.designator)).unwrap_or_default();
    Object::new([given_name.unwrap_or_default(), &name_in_set, title], &designator)
}
