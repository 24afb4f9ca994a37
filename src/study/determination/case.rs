//! One case's errors through the arc and the prediction, or why it has none.

use nalgebra::DMatrix;
use serde::Serialize;

use super::{
    Determination,
    arc::Record,
    estimator::{Estimator, Inseparable, Spread, Unknown},
    harm::{self, Budget, Growth, Measurements},
    scenario::{Case, Scenario, Statistic},
    source::Source,
    trajectory::Sensitivity,
};
use crate::{
    InputError,
    format::{
        error::{Checked, key, listed},
        number::{counted, duration, length},
    },
};

/// An error of more than this share of the orbit's radius is past what a linear analysis can say.
pub const LINEAR_SHARE: f64 = 0.03;

#[derive(Debug, Serialize)]
pub struct CaseReport {
    pub name: String,
    /// From the measurements' noise, and the priors of what is solved for.
    pub noise: Errors,
    pub total: Errors,
    /// Each considered source's own position error, the greatest in the prediction first.
    pub budget: Vec<Share>,
    pub solved: Vec<Solved>,
    pub trackers: Vec<TrackerReport>,
    #[serde(skip)]
    pub history: Vec<Moment>,
    /// Tracking that makes its total worse. Only the case in focus is searched for any.
    #[serde(skip)]
    pub harm: Option<(Measurements, Growth)>,
}

/// One sigma: the root of the trace of a block of the covariance.
#[derive(Debug, Serialize)]
pub struct Errors {
    pub position_m: Statistics,
    pub velocity_m_s: Statistics,
    pub radial_m: Statistics,
    pub along_track_m: Statistics,
    pub cross_track_m: Statistics,
}

/// Those of the prediction are null when there is none.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Statistics {
    pub epoch: f64,
    pub arc_end: f64,
    pub arc_rms: f64,
    pub arc_max: f64,
    pub prediction_end: Option<f64>,
    pub prediction_rms: Option<f64>,
    pub prediction_max: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct Share {
    pub source: Source,
    pub position_m: Statistics,
}

/// How well a parameter that is solved for comes out, in its own unit.
#[derive(Debug, Serialize)]
pub struct Solved {
    pub source: Source,
    pub station: Option<String>,
    pub noise_sigma: f64,
    pub total_sigma: f64,
}

#[derive(Debug, Serialize)]
pub struct TrackerReport {
    pub name: String,
    pub samples: u32,
    pub passes_s: Vec<[f64; 2]>,
}

/// Variances at one time, of position then velocity on the radial, along-track and cross-track axes.
#[derive(Debug)]
pub struct Moment {
    pub t: f64,
    pub noise: [f64; 6],
    pub total: [f64; 6],
    /// Of the position, for each source.
    sources: [f64; Source::ALL.len()],
}

/// The sum of three variances.
pub fn trace(variances: &[f64; 6], first: usize) -> f64 {
    variances[first..first + 3].iter().sum()
}

impl Moment {
    pub(super) fn new(t: f64, sensitivity: &Sensitivity, estimator: &Estimator, causes: &DMatrix<f64>) -> Self {
        let mut moment = Self { t, noise: [0.0; 6], total: [0.0; 6], sources: Default::default() };
        for (index, (cause, unknown)) in causes.column_iter().zip(&estimator.unknowns).enumerate() {
            let variances: [f64; 6] = (sensitivity * cause.fixed_rows::<12>(0)).map(|error| error * error).into();
            moment.total.iter_mut().zip(variances).for_each(|(sum, variance)| *sum += variance);
            match unknown.source().filter(|_| index >= estimator.solved) {
                Some(source) => moment.sources[source as usize] += trace(&variances, 0),
                None => moment.noise.iter_mut().zip(variances).for_each(|(sum, variance)| *sum += variance),
            }
        }
        moment
    }
}

impl Statistics {
    /// Of a variance at each output time, of which the first `fitted` lie in the arc.
    pub(super) fn new(variances: &[f64], fitted: usize) -> Self {
        let rms = |part: &[f64]| {
            ((part.iter().sum::<f64>() - 0.5 * (part[0] + part[part.len() - 1])) / (part.len() - 1) as f64).sqrt()
        };
        let max = |part: &[f64]| part.iter().copied().fold(0.0, f64::max).sqrt();
        let (arc, prediction) = (&variances[..fitted], Some(&variances[fitted - 1..]).filter(|part| part.len() > 1));
        Self {
            epoch: arc[0].sqrt(),
            arc_end: arc[fitted - 1].sqrt(),
            arc_rms: rms(arc),
            arc_max: max(arc),
            prediction_end: prediction.map(|part| part[part.len() - 1].sqrt()),
            prediction_rms: prediction.map(rms),
            prediction_max: prediction.map(max),
        }
    }

    pub fn arc(&self, statistic: Statistic) -> f64 {
        match statistic {
            Statistic::Rms => self.arc_rms,
            Statistic::Max => self.arc_max,
        }
    }

    pub fn prediction(&self, statistic: Statistic) -> Option<f64> {
        match statistic {
            Statistic::Rms => self.prediction_rms,
            Statistic::Max => self.prediction_max,
        }
    }

    /// Over the prediction, or over the arc if there is none.
    pub fn last(&self, statistic: Statistic) -> f64 {
        self.prediction(statistic).unwrap_or(self.arc(statistic))
    }

    pub fn last_rms(&self) -> f64 {
        self.last(Statistic::Rms)
    }
}

fn describe(unknown: &Unknown, case: &Case) -> String {
    let station = unknown.site.map(|site| format!(" at {}", case.tracking[site].name(site))).unwrap_or_default();
    unknown.source().map_or("the orbit".into(), |source| format!("\"{}\"{station}", source.name()))
}

/// Why a case has no answer. `size` is its error, if that could be worked out but is absurd.
fn undetermined(index: usize, case: &Case, record: &Record, weakest: &[Unknown], size: Option<f64>) -> InputError {
    let mut names: Vec<String> = Vec::new();
    for name in weakest.iter().map(|unknown| describe(unknown, case)) {
        names.extend((!names.contains(&name) && names.len() < 3).then_some(name));
    }
    let (samples, passes) = record
        .looks
        .iter()
        .fold((0, 0), |(samples, passes), (count, seen)| (samples + *count as usize, passes + seen.len()));
    let advice = "track for longer, from more places or with more kinds of measurement, or give a prior";
    let cause = match &names[..] {
        _ if passes == 0 => {
            "no station has a pass above its mask during the arc; lengthen the arc, lower the mask or move the station"
                .into()
        }
        [only] if only == "the orbit" => {
            let what = format!("{} in {}", counted(samples, "sample", "samples"), counted(passes, "pass", "passes"));
            size.map_or(format!("{what} cannot fix its six elements; {advice}"), |size| {
                format!("{what} would leave it uncertain by over {}; {advice}", length(size))
            })
        }
        [only] => format!("no measurement senses {only}; give it a sigma, or do not solve for it"),
        _ => format!(
            "it cannot tell apart {}; give a sigma to one of them, or do not solve for it",
            listed(&names, "and")
        ),
    };
    Scenario::case_key(index).at("tracking").fault(format!("cannot determine the orbit: {cause}"))
}

impl CaseReport {
    pub(super) fn new(study: &Determination, index: usize, record: &Record) -> Checked<Self> {
        let case = &study.cases[index];
        if let Some(Some(t)) = record.ending {
            return Err(key("orbit").fault(format!(
                "re-enters after {}, before the prediction ends; raise it, or use fewer days",
                duration(t)
            )));
        }
        let estimator = Estimator::new(&study.scenario, case, &study.dynamics);
        let mut information = estimator.prior();
        record.blocks.iter().for_each(|block| estimator.absorb(&mut information, block));
        let Spread { dynamic, solved, weakest } = estimator
            .solve(&mut information)
            .map_err(|Inseparable(which)| undetermined(index, case, record, &which, None))?;
        let history: Vec<Moment> =
            record.outputs.iter().map(|(t, sensitivity)| Moment::new(*t, sensitivity, &estimator, &dynamic)).collect();
        let fitted = history.partition_point(|moment| moment.t <= study.setup(case).arc);
        let statistics =
            |variance: &dyn Fn(&Moment) -> f64| Statistics::new(&Vec::from_iter(history.iter().map(variance)), fitted);
        let errors = |pick: fn(&Moment) -> &[f64; 6]| {
            let [radial_m, along_track_m, cross_track_m] =
                [0, 1, 2].map(|axis| statistics(&|moment| pick(moment)[axis]));
            let [position_m, velocity_m_s] = [0, 3].map(|first| statistics(&|moment| trace(pick(moment), first)));
            Errors { position_m, velocity_m_s, radial_m, along_track_m, cross_track_m }
        };
        let (noise, total, limit) = (
            errors(|moment| &moment.noise),
            errors(|moment| &moment.total),
            LINEAR_SHARE * study.start.semi_major_axis(),
        );
        if noise.position_m.arc_max.is_nan() || noise.position_m.arc_max > limit {
            return Err(undetermined(index, case, record, &weakest, Some(limit)));
        }
        let considered = Source::ALL.into_iter().filter(|&source| {
            estimator.unknowns[estimator.solved..].iter().any(|unknown| unknown.source() == Some(source))
        });
        let mut budget: Vec<Share> = considered
            .map(|source| Share { source, position_m: statistics(&|moment| moment.sources[source as usize]) })
            .collect();
        budget.sort_by(|a, b| b.position_m.last_rms().total_cmp(&a.position_m.last_rms()));
        let solved = estimator.unknowns.iter().zip(solved).filter_map(|(unknown, [noise_sigma, total_sigma])| {
            Some(Solved {
                source: unknown.source()?,
                station: unknown.site.map(|site| case.tracking[site].name(site)),
                noise_sigma,
                total_sigma,
            })
        });
        let tracker = |(site, (samples, passes)): (usize, &(u32, Vec<_>))| TrackerReport {
            name: case.tracking[site].name(site),
            samples: *samples,
            passes_s: passes.clone(),
        };
        Ok(Self {
            name: case.name.clone(),
            noise,
            total,
            budget,
            solved: solved.collect(),
            trackers: record.looks.iter().enumerate().map(tracker).collect(),
            history,
            harm: None,
        })
    }

    /// The part of the position error that the flux's errors cause together, in the arc and after it.
    pub(super) fn flux_error(&self, arc: f64) -> Statistics {
        let variance =
            |moment: &Moment| moment.sources[Source::Flux as usize] + moment.sources[Source::PredictedFlux as usize];
        let fitted = self.history.partition_point(|moment| moment.t <= arc);
        Statistics::new(&Vec::from_iter(self.history.iter().map(variance)), fitted)
    }

    /// Its errors over the prediction, or over the arc if there is none.
    pub fn last_budget(&self) -> Budget {
        let mut sources = [0.0; Source::ALL.len()];
        for share in &self.budget {
            sources[share.source as usize] = share.position_m.last_rms();
        }
        Budget { total: self.total.position_m.last_rms(), sources }
    }

    pub(super) fn find_harm(&mut self, study: &Determination, case: &Case, record: &Record) {
        let estimator = Estimator::new(&study.scenario, case, &study.dynamics);
        let fitted = self.history.partition_point(|moment| moment.t <= study.setup(case).arc);
        let first_output = if fitted < self.history.len() { fitted - 1 } else { 0 };
        self.harm = harm::most_harmful(case, &estimator, record, first_output, self.last_budget());
    }
}
