//! What the studies' views share: the fields of an orbit, and the taking in of files.

pub mod imports;
pub mod orbit_kinds;
pub mod satellite;
