//! The things that a mission is made of, each defined once for every study.
//!
//! A type here holds a thing's inputs as a scenario gives them, checks them, and converts them to SI units.
//! Nothing here knows a study.

pub mod area;
pub mod camera;
pub mod case;
pub mod climate;
pub mod constellation;
pub mod copied_orbit;
pub mod coverage_figure;
pub mod data_link;
pub mod element_set;
pub mod event;
pub mod first_satellite;
pub mod forces;
pub mod horizon;
pub mod imaged_area;
pub mod instrument;
pub mod launch;
pub mod lever;
pub mod limits;
pub mod link;
pub mod metric;
pub mod mission;
pub mod orbit;
pub mod power_system;
pub mod products;
pub mod regime;
pub mod representatives;
pub mod requirement;
pub mod sensor;
pub mod shape;
pub mod sites;
pub mod spacecraft;
pub mod station;
pub mod target;
pub mod verdict;
pub mod wheels;
