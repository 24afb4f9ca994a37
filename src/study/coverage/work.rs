//! How much work a scenario makes, and the limits on that.

use super::Coverage;
use crate::{
    format::{
        error::{Checked, key},
        number::figure,
    },
    model::{area, horizon::Horizon},
};

/// The most satellites times days in one constellation.
const MAX_SATELLITE_DAYS: f64 = 200_000.0;
/// The most points times satellites times days in one scenario: some minutes of work.
const MAX_WORK: f64 = 4e8;
/// The most points times satellites times days when every window is listed: about two million windows.
pub const MAX_LISTED_WORK: f64 = 5e5;
/// The most points and satellites in all jobs together, since each job holds its own copy.
const MAX_CARRIED: f64 = 2e6;
/// The most satellites times days, summed over the batches, whose passes are kept until all batches are done.
const MAX_KEPT_PASSES: f64 = 2e6;
/// The most stations times satellites times days whose passes are listed: about 100,000 passes.
const MAX_PASS_WORK: f64 = 20_000.0;
/// The most satellites in a constellation from which each in turn is lost.
const MAX_LOSSES: usize = 200;

/// Propagating a satellite costs as much as some points do, so fewer points count as this many.
const MIN_COUNTED_POINTS: usize = 8;
/// A shorter duration counts as this many days.
const MIN_COUNTED_DAYS: f64 = 0.1;

/// The work, in points × satellites × days, of a batch that finishes in one short step.
const SHORT_STEP_WORK: f64 = 100_000.0;
/// Each batch propagates every satellite anew, so it shrinks below this many points only to save memory.
const EFFICIENT_BATCH: f64 = 24.0;
/// Each job holds a copy of every satellite, so a large fleet's batch has one point for this many satellites.
const SATELLITES_A_POINT: f64 = 80.0;
/// A batch shrinks to save memory if it would hold the windows of more than this many short steps.
const MAX_STEPS_IN_MEMORY: f64 = 10.0;
/// The smallest batch has one point for each SIMD lane.
const MIN_BATCH: usize = 4;
const MAX_BATCH: usize = 128;
/// No batch is made smaller than this for the sake of a second core.
const MIN_SHARED_BATCH: usize = 16;

/// The part of the scenario that asks for some runs.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Constellation,
    LoseOne,
    Sweep,
    Search,
}

impl Purpose {
    /// Returns the key that the error names when these runs exceed a limit.
    fn key(self) -> &'static str {
        match self {
            Self::Constellation => "days",
            Self::LoseOne => "lose_one",
            Self::Sweep => "sweep",
            Self::Search => "search",
        }
    }
}

/// Some runs of one size of constellation.
struct Load {
    purpose: Purpose,
    runs: usize,
    satellites: usize,
}

/// Returns an error at the key `name` if the `amount` of `what` exceeds the limit.
fn check_limit(name: &str, what: &str, amount: f64, limit: f64) -> Checked {
    if amount <= limit {
        return Ok(());
    }

    let advice = match name {
        "days" => "use fewer days, satellites or points",
        "list_passes" => "use fewer days, satellites or stations, or switch it off",
        _ => "use fewer days, points or designs, or switch it off",
    };
    let amount = figure(amount.ceil(), 3);
    let limit = figure(limit, 3);
    Err(key(name).fault(format!("makes {amount} {what}, but the limit is {limit}; {advice}")))
}

impl Coverage {
    fn satellite_days(&self, satellites: usize) -> f64 {
        satellites as f64 * self.scenario.days.max(MIN_COUNTED_DAYS)
    }

    /// The most points in a batch.
    fn batch_size(&self, satellites: usize) -> usize {
        let for_short_step = SHORT_STEP_WORK / self.satellite_days(satellites);
        let efficient = EFFICIENT_BATCH.max(satellites as f64 / SATELLITES_A_POINT);
        let for_efficiency = (MAX_STEPS_IN_MEMORY * for_short_step).min(efficient);

        // A scenario of one run has at least two batches, or a second core would stand idle.
        let max_size = if self.loads().len() == 1 {
            self.targets.len().div_ceil(2).clamp(MIN_SHARED_BATCH, MAX_BATCH)
        } else {
            MAX_BATCH
        };
        (for_short_step.max(for_efficiency) as usize).clamp(MIN_BATCH, max_size)
    }

    /// The targets' indices, in compact groups that each make a short step.
    pub(super) fn batches(&self, satellites: usize) -> Vec<Vec<usize>> {
        area::clusters(&self.targets, self.batch_size(satellites))
    }

    /// The work of one run of a constellation of this size, in points × satellites × days.
    pub fn work(&self, satellites: usize) -> f64 {
        self.satellite_days(satellites) * self.targets.len().max(MIN_COUNTED_POINTS) as f64
    }

    fn loads(&self) -> Vec<Load> {
        let sizes: Vec<usize> = self.fleets.iter().map(|fleet| fleet.members.len()).collect();
        let mut loads = Vec::new();

        for &satellites in &sizes {
            loads.push(Load { purpose: Purpose::Constellation, runs: 1, satellites });
        }
        if self.scenario.lose_one {
            for &satellites in &sizes {
                loads.push(Load { purpose: Purpose::LoseOne, runs: satellites, satellites });
            }
        }
        if let Some(sweep) = &self.scenario.sweep {
            let satellites = sizes[sweep.constellation as usize];
            loads.push(Load { purpose: Purpose::Sweep, runs: sweep.trade().cases().len(), satellites });
        }
        if let Some(explorer) = &self.explorer {
            let satellites = explorer.space.satellites.to as usize;
            loads.push(Load { purpose: Purpose::Search, runs: explorer.max_runs(), satellites });
        }
        loads
    }

    /// Refuses too much work. The error names the first load that takes a total past its limit.
    pub(super) fn check_work(&self) -> Checked {
        let points = self.targets.len();
        let mut work = 0.0;
        let mut copied = 0.0;

        if self.scenario.list_passes {
            let satellites = self.fleets.iter().map(|fleet| fleet.members.len()).sum();
            let pass_work = self.stations.len() as f64 * self.satellite_days(satellites);
            check_limit("list_passes", "stations × satellites × days", pass_work, MAX_PASS_WORK)?;
        }
        // Each job carries the downlink's stations, and any horizon profiles.
        let profile_points = |horizon: &Option<Horizon>| horizon.as_ref().map_or(0, Horizon::size);
        let of_targets =
            points + self.targets.iter().map(|target| profile_points(&target.site.skyline())).sum::<usize>();
        let of_stations: usize = self
            .stations
            .iter()
            .map(|station| 1 + profile_points(&station.ground_point.horizon))
            .sum::<usize>()
            + self.scenario.uplink_stations().iter().map(|station| 1 + profile_points(&station.horizon)).sum::<usize>();

        for Load { purpose, runs, satellites } in self.loads() {
            // A constellation of the scenario has a job for each batch. Any other run is one job.
            let is_detailed = purpose == Purpose::Constellation;
            let jobs = if is_detailed { points.div_ceil(self.batch_size(satellites)) } else { 1 };
            let satellite_days = self.satellite_days(satellites);
            work += runs as f64 * self.work(satellites);
            copied += runs as f64 * (of_targets as f64 + jobs as f64 * (satellites + of_stations) as f64);

            let name = purpose.key();
            check_limit(name, "satellites × days", satellite_days, MAX_SATELLITE_DAYS)?;
            check_limit(name, "points × satellites × days", work, MAX_WORK)?;
            check_limit(name, "points and satellites over all parts of the calculation", copied, MAX_CARRIED)?;

            if is_detailed && self.scenario.one_access_a_pass {
                let kept = jobs as f64 * satellite_days;
                check_limit("one_access_a_pass", "satellites × days in all its jobs", kept, MAX_KEPT_PASSES)?;
            }
            if is_detailed && self.scenario.list_windows {
                check_limit("list_windows", "points × satellites × days", work, MAX_LISTED_WORK)?;
            }
            if purpose == Purpose::LoseOne {
                check_limit(name, "runs of one constellation", runs as f64, MAX_LOSSES as f64)?;
            }
        }
        Ok(())
    }
}
