//! The shortest slew time and the longest strip that are feasible. Each search changes one value and keeps the rest.
//! The searches are our own.

use serde::{Deserialize, Serialize};

use super::{
    manoeuvre::{Limit, Manoeuvre},
    scenario::{MAX_LENGTH_KM, MIN_LENGTH_KM, Scenario},
};
use crate::numeric::{bisect, linspace, logspace};

/// Values tried before the boundary is bisected. What is feasible need not be one interval: a long
/// slew needs less torque, but looks farther off nadir.
const TRIALS: usize = 40;
/// Neighbouring trials differ by under a third, so these leave the boundary within about 2·10⁻⁵ of itself.
const BISECTIONS: u32 = 14;
/// The slew times that are searched, s.
const MIN_SLEW_TIME: f64 = 1.0;
const MAX_SLEW_TIME: f64 = 1000.0;
/// The number of strip lengths in the feasibility map.
pub const MAP_LENGTHS: usize = 24;
/// The map runs to this multiple of the longest feasible strip, or of the scenario's, so that it shows both.
const MAP_EXTENT: f64 = 1.5;

/// The shortest slew and the longest strip that the scenario's wheels allow, and the feasibility map.
#[derive(Debug, Serialize, Deserialize)]
pub struct Limits {
    /// The minimum slew time. Null where nothing is feasible, or the mode has no slew time to choose.
    pub shortest_transfer_s: Option<f64>,
    pub longest_strip_km: Option<f64>,
    /// The feasibility map: the required torque at evenly spaced strip lengths. The first length equals the spacing.
    pub torque_by_length: Vec<RequiredTorque>,
}

/// The peak torque of the pattern with strips of one length.
#[derive(Debug, Serialize, Deserialize)]
pub struct RequiredTorque {
    pub length_km: f64,
    /// The peak wheel torque. Null if the pattern is impossible with any torque.
    pub torque_nm: Option<f64>,
    /// A limit other than torque that the pattern exceeds, if there is one.
    pub blocked_by: Option<Limit>,
}

impl Limits {
    pub fn new(scenario: &Scenario) -> Self {
        let length_km = scenario.mode.length_km();
        let is_feasible = |km| with_length(scenario, km).is_feasible(scenario);
        let longest_strip_km = first_feasible(MAX_LENGTH_KM, MIN_LENGTH_KM, length_km, is_feasible);

        let extent_km = (MAP_EXTENT * longest_strip_km.unwrap_or(0.0).max(length_km)).min(MAX_LENGTH_KM);
        let lengths_km = linspace(extent_km / MAP_LENGTHS as f64, extent_km, MAP_LENGTHS);

        Self {
            shortest_transfer_s: min_slew_time(scenario),
            longest_strip_km,
            torque_by_length: lengths_km.map(|km| RequiredTorque::new(scenario, km)).collect(),
        }
    }
}

impl RequiredTorque {
    fn new(scenario: &Scenario, length_km: f64) -> Self {
        let manoeuvre = with_length(scenario, length_km);

        match manoeuvre.peaks {
            Ok(peaks) => {
                let usages = manoeuvre.usages(scenario);
                let exceeded = usages.iter().find(|usage| usage.limit != Limit::Torque && usage.share > 1.0);
                Self { length_km, torque_nm: Some(peaks.torque), blocked_by: exceeded.map(|usage| usage.limit) }
            }
            Err(limit) => Self { length_km, torque_nm: None, blocked_by: Some(limit) },
        }
    }
}

fn min_slew_time(scenario: &Scenario) -> Option<f64> {
    let slew_time = scenario.mode.slew_time()?;
    let has_slews = Manoeuvre::new(scenario).pattern.centres.len() > 1;
    if !has_slews || scenario.pitch.is_some() {
        return None;
    }

    let is_feasible = |seconds| with_slew_time(scenario, seconds).is_feasible(scenario);
    first_feasible(MIN_SLEW_TIME, MAX_SLEW_TIME, slew_time, is_feasible)
}

fn with_length(scenario: &Scenario, length_km: f64) -> Manoeuvre {
    let mut changed = scenario.clone();
    changed.mode.set_length_km(length_km);
    Manoeuvre::new(&changed)
}

fn with_slew_time(scenario: &Scenario, seconds: f64) -> Manoeuvre {
    let mut changed = scenario.clone();
    changed.mode.set_slew_time(seconds);
    Manoeuvre::new(&changed)
}

/// The first feasible value on the way from one end to the other, trying the scenario's `own` too.
fn first_feasible(from: f64, to: f64, own: f64, is_feasible: impl Fn(f64) -> bool) -> Option<f64> {
    let mut values: Vec<f64> = logspace(from, to, TRIALS).chain([own]).collect();
    values.sort_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs()));

    let first = values.iter().position(|&value| is_feasible(value))?;
    Some(bisect(values[first], values[first.saturating_sub(1)], BISECTIONS, is_feasible))
}
