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
