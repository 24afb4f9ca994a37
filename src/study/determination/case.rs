//! One case's errors through the arc and the prediction, and its error budget.

use serde::Serialize;

use super::{
    Determination,
    arc::Record,
    degradation::{Budget, Degradation},
    estimator::{Estimator, Solution, Unobservable},
    history::{Covariance, History, Variances},
    scenario::{Case, Statistic},
    source::{PerSource, Source},
    statistics::Statistics,
    unobservable,
};
use crate::format::{
    error::{Checked, Problem, key},
    number::duration,
};

/// The covariance analysis of one case.
#[derive(Debug, Serialize)]
pub struct CaseReport {
    pub name: String,
    /// The errors from measurement noise and from the a priori errors of the solve-for unknowns.
    pub noise: Errors,
    /// The total errors, which add the effect of the consider parameters to `noise`.
    pub total: Errors,
    /// The position error from each consider parameter, in descending order of its RMS over the prediction, or over the
    /// arc if there is no prediction.
    pub budget: Vec<BudgetEntry>,
    pub solved: Vec<SolvedParameter>,
    pub trackers: Vec<TrackerReport>,
    #[serde(skip)]
    pub history: History,
    /// The part of the tracking that makes the case's total error worse. Only the case in focus is searched for one.
    #[serde(skip)]
    pub(super) degradation: Option<Degradation>,
}

/// The 1σ errors of the state. Position and velocity are 3D RSS: the root of the trace of their covariance.
#[derive(Debug, Serialize)]
pub struct Errors {
    pub position_m: Statistics,
    pub velocity_m_s: Statistics,
    pub radial_m: Statistics,
    pub along_track_m: Statistics,
    pub cross_track_m: Statistics,
}

/// The 1σ position error from one consider parameter, over all stations together.
#[derive(Debug, Serialize)]
pub struct BudgetEntry {
    pub source: Source,
    pub position_m: Statistics,
}

/// The uncertainty of a solve-for parameter after the fit, in the unit of its source.
#[derive(Debug, Serialize)]
pub struct SolvedParameter {
    pub source: Source,
    /// The name of the station that the parameter belongs to. It is null for a parameter of the force model.
    pub station: Option<String>,
    pub noise_sigma: f64,
    pub total_sigma: f64,
}

/// The samples and the passes of one tracker during the arc.
#[derive(Debug, Serialize)]
pub struct TrackerReport {
    pub name: String,
    /// The number of times at which the tracker measured.
    pub samples: u32,
    /// The `[rise, set]` times of each pass, from the epoch.
    pub passes_s: Vec<[f64; 2]>,
}

impl Errors {
    fn new(history: &History, part: fn(&Covariance) -> &Variances) -> Self {
        Self {
            position_m: history.statistics(|at| part(at).position.trace()),
            velocity_m_s: history.statistics(|at| part(at).velocity.trace()),
            radial_m: history.statistics(|at| part(at).position.radial),
            along_track_m: history.statistics(|at| part(at).position.along_track),
            cross_track_m: history.statistics(|at| part(at).position.cross_track),
        }
    }
}

impl CaseReport {
    /// Analyses the case with this index on the trajectory of `record`.
    pub(super) fn new(study: &Determination, index: usize, record: &Record) -> Checked<Self> {
        if let Some(t) = record.reentry {
            return Err(key("orbit").error(Problem::Advised {
                fact: format!("re-enters after {}, before the prediction ends", duration(t)),
                advice: "raise the orbit, or use fewer days".into(),
            }));
        }

        let case = &study.cases[index];
        let estimator = study.estimator(index);
        let solution = estimator
            .solve_blocks(&record.blocks)
            .map_err(|Unobservable(unknowns)| unobservable::refusal(index, case, record, &unknowns, None))?;

        let history = History::new(&record.outputs, &solution, case.arc_end());
        let noise = Errors::new(&history, |at| &at.noise);

        let limit = study.max_noise_error();
        if noise.position_m.arc_max.is_nan() || noise.position_m.arc_max > limit {
            return Err(unobservable::refusal(index, case, record, &solution.weakest, Some(limit)));
        }

        Ok(Self {
            name: case.name.clone(),
            noise,
            total: Errors::new(&history, |at| &at.total),
            budget: ranked_budget(&estimator, &history),
            solved: solved_parameters(case, &estimator, &solution),
            trackers: tracker_reports(case, record),
            history,
            degradation: None,
        })
    }

    /// The position error from the solar flux in the arc and in the prediction together.
    pub(super) fn flux_error(&self) -> Statistics {
        self.history.statistics(|at| at.by_source[Source::Flux] + at.by_source[Source::PredictedFlux])
    }

    pub(super) fn rms_budget(&self) -> Budget {
        let mut by_source = PerSource::ZERO;
        for entry in &self.budget {
            by_source[entry.source] = entry.position_m.prediction_or_arc(Statistic::Rms);
        }
        Budget { total: self.total.position_m.prediction_or_arc(Statistic::Rms), by_source }
    }
}

fn ranked_budget(estimator: &Estimator, history: &History) -> Vec<BudgetEntry> {
    let mut budget = Vec::new();
    for source in Source::ALL {
        if estimator.considers(source) {
            budget.push(BudgetEntry { source, position_m: history.statistics(|at| at.by_source[source]) });
        }
    }

    let size = |entry: &BudgetEntry| entry.position_m.prediction_or_arc(Statistic::Rms);
    budget.sort_by(|a, b| size(b).total_cmp(&size(a)));
    budget
}

fn solved_parameters(case: &Case, estimator: &Estimator, solution: &Solution) -> Vec<SolvedParameter> {
    let mut parameters = Vec::new();
    for (unknown, uncertainty) in estimator.solve_for().iter().zip(&solution.uncertainties) {
        if let Some(source) = unknown.source() {
            parameters.push(SolvedParameter {
                source,
                station: unknown.site.map(|site| case.tracker_name(site)),
                noise_sigma: uncertainty.noise,
                total_sigma: uncertainty.total,
            });
        }
    }
    parameters
}

fn tracker_reports(case: &Case, record: &Record) -> Vec<TrackerReport> {
    let sites = record.contacts.iter().enumerate();
    sites
        .map(|(site, contacts)| TrackerReport {
            name: case.tracker_name(site),
            samples: contacts.samples,
            passes_s: contacts.passes.clone(),
        })
        .collect()
}
