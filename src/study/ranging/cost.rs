//! Estimates how long one core takes to find a scenario's passes and to sample them.

use super::{geometry::Geometry, scenario::Scenario};

/// The run time of one pass, s, and the run time that each second of its duration adds, s.
const PASS_COST: f64 = 1e-4;
const CONTACT_SECOND_COST: f64 = 8e-9;
/// The cost of a station's passes in a usual day, s.
const STATION_DAY_COST: f64 = 6e-4;

/// Returns the cost, s, of the passes that were found.
pub fn of_passes(geometry: &Geometry) -> f64 {
    geometry.schedule.passes.iter().map(|pass| PASS_COST + CONTACT_SECOND_COST * (pass.set_s - pass.rise_s)).sum()
}

/// Returns the cost, s, of the passes that a scenario usually has.
pub fn before_search(scenario: &Scenario) -> f64 {
    STATION_DAY_COST * scenario.all_stations().len() as f64 * scenario.days.unwrap_or(0.0)
}
