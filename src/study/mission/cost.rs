//! Estimates how long one core takes for a mission, as the sum of its studies' own estimates.

use super::{
    job::{Job, affordable_plan},
    name::StudyName,
};
use crate::{
    format::{document, error::Checked, typed},
    study::{
        Study,
        ranging::{self, Ranging},
        with_study,
    },
};

/// Validating every design of a window would delay its first result, so this many stand for all.
const SAMPLED_DESIGNS: usize = 2;

/// Returns about how many seconds one core takes for a mission's jobs.
pub fn seconds(jobs: &[Job]) -> f64 {
    let mut seconds = 0.0;
    for study in StudyName::ALL {
        let (designs, own): (Vec<&Job>, Vec<&Job>) =
            jobs.iter().filter(|job| job.study == study).partition(|job| job.is_of_window());
        seconds += own.into_iter().map(of_job).sum::<f64>();

        for group in designs.chunks(designs.len().div_ceil(SAMPLED_DESIGNS).max(1)) {
            seconds += group.len() as f64 * of_job(group[group.len() / 2]);
        }
    }
    seconds
}

/// A job whose study refuses its scenario costs nothing.
fn of_job(job: &Job) -> f64 {
    let own = match job.study {
        StudyName::Ranging => of_ranging(job),
        study => with_study!(study.key(), S => of_study::<S>(job)),
    };
    own.unwrap_or(0.0) + job.ranging().as_ref().map_or(0.0, of_job)
}

fn of_study<S: Study>(job: &Job) -> Checked<f64> {
    Ok(affordable_plan(&S::open(&job.scenario::<S>(None)?)?)?.seconds)
}

/// Ranging does all of its work as it validates, so its estimate is taken from the scenario alone.
fn of_ranging(job: &Job) -> Checked<f64> {
    Ok(ranging::cost::before_search(&typed::read(&job.scenario::<Ranging>(None)?, &document::ENVELOPE)?))
}
