//! What an exported CCSDS message calls a scenario's satellite.

use crate::{
    format::{catalog, oem::Object},
    model::orbit::Orbit,
};

/// Returns the object with the given name, or else its element set's, or else the scenario's title.
pub fn exported_object(given_name: Option<&str>, orbit: Option<&Orbit>, title: &str) -> Object {
    let entry = match orbit {
        Some(Orbit::Catalog { text }) => catalog::parse(text).ok().and_then(|mut catalog| catalog.entries.pop()),
        _ => None,
    };
    let (name_in_set, designator) = entry.map(|entry| (entry.name, entry.designator)).unwrap_or_default();
    Object::new([given_name.unwrap_or_default(), &name_in_set, title], &designator)
}
