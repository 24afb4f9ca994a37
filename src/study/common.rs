//! What the studies share: the orbit, the force model, the spacecraft, the station and the warning.

pub mod carried;
pub mod element_set;
pub mod forces;
pub mod horizon;
pub mod naming;
pub mod omissions;
pub mod orbit;
pub mod shape;
pub mod spacecraft;
pub mod station;
pub mod warning;
