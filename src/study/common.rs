//! What the studies share: the orbit, the spacecraft, the station and the warning.

pub mod carried;
pub mod omissions;
pub mod satellite;
pub mod warning;
