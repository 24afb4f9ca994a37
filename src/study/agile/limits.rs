//! How far a pattern can be pushed: each search changes one value and keeps the rest.

use serde::{Deserialize, Serialize};

use super::{
    manoeuvre::{Limit, Manoeuvre},
    scenario::{MAX_LENGTH_KM, Scenario},
};
use crate::numeric::{boundary, log_spaced, spaced};

/// Values tried before the edge is bisected. What is feasible need not be one stretch: a long
/// transfer needs less torque, but looks farther from the nadir.
const TRIES: usize = 40;

#[derive(Debug, Serialize, Deserialize)]
pub struct Limits {
    /// Null where nothing is feasible, or the mode has no transfer to choose.
    pub shortest_transfer_s: Option<f64>,
    pub longest_strip_km: Option<f64>,
    pub torque_by_length: Vec<Need>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Need {
    pub length_km: f64,
    /// Null where no torque would do.
    pub torque_nm: Option<f64>,
    /// What else stands in the way, if anything does.
    pub blocked_by: Option<Limit>,
}

/// The first feasible value on the way from one end to the other, trying the scenario's own too.
fn first_feasible(from: f64, to: f64, own: f64, feasible: impl Fn(f64) -> bool) -> Option<f64> {
    let mut values: Vec<f64> = log_spaced(from, to, TRIES).chain([own]).collect();
    values.sort_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs()));
    let first = values.iter().position(|&value| feasible(value))?;
    Some(boundary(values[first], values[first.saturating_sub(1)], 14, feasible))
}

impl Limits {
    pub fn new(scenario: &Scenario) -> Self {
        let with = |change: &dyn Fn(&mut Scenario)| {
            let mut changed = scenario.clone();
            change(&mut changed);
            Manoeuvre::new(&changed)
        };
        let of_length = |km: f64| with(&|changed| *changed.mode.length_km() = km);
        let of_transfer = |seconds: f64| {
            with(&|changed| changed.mode.transfer_s().into_iter().for_each(|transfer| *transfer = seconds))
        };
        let (mut mode, hops) = (scenario.mode.clone(), Manoeuvre::new(scenario).pattern.middles.len() > 1);
        let length = *mode.length_km();
        let longest_strip_km = first_feasible(MAX_LENGTH_KM, 0.1, length, |km| of_length(km).verdict(scenario).1);
        let need = |length_km: f64| {
            let manoeuvre = of_length(length_km);
            let broken =
                manoeuvre.uses(scenario).into_iter().find(|&(limit, share)| limit != Limit::Torque && share > 1.0);
            Need {
                length_km,
                torque_nm: manoeuvre.peaks.ok().map(|peaks| peaks[0]),
                blocked_by: manoeuvre.peaks.err().or(broken.map(|(limit, _)| limit)),
            }
        };
        let reach = (1.5 * longest_strip_km.unwrap_or(0.0).max(length)).min(MAX_LENGTH_KM);
        Self {
            shortest_transfer_s: mode
                .transfer_s()
                .filter(|_| hops && scenario.pitch.is_none())
                .and_then(|own| first_feasible(1.0, 1000.0, *own, |seconds| of_transfer(seconds).verdict(scenario).1)),
            longest_strip_km,
            torque_by_length: spaced(reach / 24.0, reach, 24).map(need).collect(),
        }
    }
}
