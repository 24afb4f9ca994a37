//! What the studies' views share: the fields of an orbit and of a station, passes, dates, and file imports.

pub mod dates;
pub mod imports;
pub mod maps;
pub mod orbit_kinds;
pub mod passes;
pub mod satellite;
pub mod shape;
pub mod skylines;
pub mod stations;

use super::form::{Field, Form};

/// Adds the field of the time for which a payload images in each revolution. A scenario that leaves it out has none.
pub fn imaging_time<'a>(form: &'a mut Form, path: &str) -> &'a mut Field {
    let seconds = form.get(path).as_f64().unwrap_or(0.0);
    form.derived_number(path, "Imaging time per orbit", Some(seconds)).unit("min", 60.0).slider(0.0, 30.0, 0.1)
}
