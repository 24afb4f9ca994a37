//! How much work a scenario makes, and the limits on that.

use super::{Coverage, area};
use crate::format::{
    error::{Checked, key},
    number::figure,
};

/// The most satellites times days in one constellation.
const MAX_SATELLITE_DAYS: f64 = 200_000.0;
/// The most points times satellites times days in one scenario: some minutes of work.
const MAX_WORK: f64 = 4e8;
/// The same when every window is kept: about two million windows.
pub const MAX_LISTED_WORK: f64 = 5e5;
/// The most points and satellites in all jobs together, since each job carries its own.
const MAX_CARRIED: f64 = 2e6;
/// The most satellites times days, summed over the batches, whose passes are kept until all batches are done.
const MAX_KEPT_PASSES: f64 = 2e6;
/// The most satellites in a constellation from which each in turn is lost.
const MAX_LOSSES: usize = 200;

/// Some runs of one size of constellation, and the key that asks for them.
struct Load {
    key: &'static str,
    runs: usize,
    satellites: usize,
}

impl Coverage {
    fn satellite_days(&self, satellites: usize) -> f64 {
        satellites as f64 * self.scenario.days.max(0.1)
    }

    /// Small batches make short steps, but each follows every satellite anew. So they shrink below
    /// 24 points only where their windows would take too much memory. A scenario of one run has at
    /// least two, or a second core would stand idle.
    fn batch_size(&self, satellites: usize) -> usize {
        let short = 100_000.0 / self.satellite_days(satellites);
        let most = if self.loads().len() == 1 { self.targets.len().div_ceil(2).clamp(16, 128) } else { 128 };
        (short.max((10.0 * short).min(24.0)) as usize).clamp(4, most)
    }

    /// The targets' indices, in compact groups that each make a short step.
    pub(super) fn batches(&self, satellites: usize) -> Vec<Vec<usize>> {
        area::clusters(&self.targets, self.batch_size(satellites))
    }

    /// Points times satellites times days. Following a satellite costs as much as some points do.
    pub fn work(&self, satellites: usize) -> f64 {
        self.satellite_days(satellites) * self.targets.len().max(8) as f64
    }

    fn loads(&self) -> Vec<Load> {
        let (scenario, sizes) = (&self.scenario, || self.fleets.iter().map(|fleet| fleet.members.len()));
        let mut loads = Vec::from_iter(sizes().map(|satellites| Load { key: "days", runs: 1, satellites }));
        loads.extend(sizes().filter(|_| scenario.lose_one).map(|satellites| Load {
            key: "lose_one",
            runs: satellites,
            satellites,
        }));
        loads.extend(scenario.sweep.iter().map(|sweep| Load {
            key: "sweep",
            runs: sweep.cells().count(),
            satellites: self.fleets[sweep.constellation as usize].members.len(),
        }));
        loads.extend(scenario.search.iter().map(|search| Load {
            key: "search",
            runs: search.budget(),
            satellites: search.satellites.to as usize,
        }));
        loads
    }

    /// About how many seconds one core takes.
    pub(super) fn seconds(&self) -> f64 {
        self.loads().iter().map(|load| load.runs as f64 * self.work(load.satellites)).sum::<f64>() * 1e-6
    }

    pub(super) fn check_work(&self) -> Checked {
        let (mut work, mut carried, points) = (0.0, 0.0, self.targets.len());
        for Load { key: name, runs, satellites } in self.loads() {
            let limit = |name: &str, what: &str, amount: f64, limit: f64| {
                let advice = if name == "days" {
                    "use fewer days, satellites or points"
                } else {
                    "use fewer days, points or designs, or switch it off"
                };
                let problem = format!(
                    "makes {} {what}, but the limit is {}; {advice}",
                    figure(amount.ceil(), 3),
                    figure(limit, 3)
                );
                if amount <= limit { Ok(()) } else { Err(key(name).fault(problem)) }
            };
            let jobs = if name == "days" { points.div_ceil(self.batch_size(satellites)) } else { 1 };
            work += runs as f64 * self.work(satellites);
            carried += runs as f64 * (points as f64 + jobs as f64 * satellites as f64);
            limit(name, "satellites × days", self.satellite_days(satellites), MAX_SATELLITE_DAYS)?;
            limit(name, "points × satellites × days", work, MAX_WORK)?;
            limit(name, "points and satellites in all its jobs", carried, MAX_CARRIED)?;
            if name == "days" && self.scenario.one_access_a_pass {
                let kept = jobs as f64 * self.satellite_days(satellites);
                limit("one_access_a_pass", "satellites × days in all its jobs", kept, MAX_KEPT_PASSES)?;
            }
            match name {
                "days" if self.scenario.list_windows => {
                    limit("list_windows", "points × satellites × days", work, MAX_LISTED_WORK)?
                }
                "lose_one" => limit(name, "runs of one constellation", runs as f64, MAX_LOSSES as f64)?,
                _ => {}
            }
        }
        Ok(())
    }
}
