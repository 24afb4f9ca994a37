//! Estimates how long one core takes for a mission, as the sum of its studies' own estimates.

use super::job::{Job, MAX_SECONDS};
use crate::study::{
    name::{StudyName, with_part},
    part::MissionPart,
};

/// Validating every design of a window would delay its first result, so this many stand for all.
const SAMPLED_DESIGNS: usize = 2;

/// Returns about how many seconds one core takes for a mission's jobs.
pub fn seconds(jobs: &[Job]) -> f64 {
    let mut seconds = 0.0;
    for &study in StudyName::ALL {
        let (designs, own): (Vec<&Job>, Vec<&Job>) =
            jobs.iter().filter(|job| job.study == study).partition(|job| job.is_of_trade);
        seconds += own.into_iter().map(of_job).sum::<f64>();

        for group in designs.chunks(designs.len().div_ceil(SAMPLED_DESIGNS).max(1)) {
            seconds += group.len() as f64 * of_job(group[group.len() / 2]);
        }
    }
    seconds
}

/// Returns the cost of a job with its suppliers, s. A study that is refused, or is too long to be run, costs nothing.
fn of_job(job: &Job) -> f64 {
    let own = with_part!(job.study, S => job.scenario::<S>().and_then(S::seconds));
    own.ok().filter(|&seconds| seconds <= MAX_SECONDS).unwrap_or(0.0) + job.suppliers.iter().map(of_job).sum::<f64>()
}
