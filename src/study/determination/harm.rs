//! Tracking that makes the total error worse.
//!
//! The fit weights measurements by their noise alone. More of them always lessen the error from
//! noise, but they can carry in more of a considered error, such as a bias, than they take out.

use nalgebra::SMatrix;

use super::{arc::Record, estimator::Estimator, scenario::Case, source::Source, trajectory::DYNAMIC};

/// A total that grows by less than this factor is not worth a word.
const NOTABLE: f64 = 1.05;
/// Trackers are left out one by one only up to this many, since each takes a solution of its own.
const MAX_TRACKERS_TRIED: usize = 8;

/// A part of a case's tracking.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measurements {
    /// All from the tracker with this index.
    Tracker(usize),
    /// All of this name, from any tracker.
    Observable(&'static str),
}

/// The RMS position error, m, over the prediction, or over the arc if there is none.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub total: f64,
    /// In the order of [`Source::ALL`].
    pub sources: [f64; Source::ALL.len()],
}

/// How a total grew, and which considered error grew most.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    pub source: Source,
    pub before: Budget,
    pub after: Budget,
}

impl Growth {
    pub fn between(before: Budget, after: Budget) -> Option<Self> {
        let gain = |source: &Source| after.sources[*source as usize].powi(2) - before.sources[*source as usize].powi(2);
        let source = Source::ALL.into_iter().max_by(|a, b| gain(a).total_cmp(&gain(b)))?;
        (after.total > NOTABLE * before.total && gain(&source) > 0.0).then_some(Self { source, before, after })
    }
}

/// The mean over some output times of SᵀS, for the position's partials S, by the trapezoid rule. An
/// error e in the dynamic unknowns then gives a mean square position error of eᵀ·mean·e.
fn mean_square_partials(record: &Record, first: usize) -> SMatrix<f64, DYNAMIC, DYNAMIC> {
    let outputs = &record.outputs[first..];
    let intervals = (outputs.len() - 1) as f64;
    let mut mean = SMatrix::zeros();
    for (index, (_, sensitivity)) in outputs.iter().enumerate() {
        let weight = if index == 0 || index == outputs.len() - 1 { 0.5 } else { 1.0 };
        let position = sensitivity.fixed_rows::<3>(0);
        mean += position.tr_mul(&position) * (weight / intervals);
    }
    mean
}

/// `None` if the measurements do not determine the orbit.
fn budget(estimator: &Estimator, record: &Record, partials: &SMatrix<f64, DYNAMIC, DYNAMIC>) -> Option<Budget> {
    let mut information = estimator.prior();
    for block in &record.blocks {
        estimator.absorb(&mut information, block);
    }
    let causes = estimator.solve(&mut information).ok()?.dynamic;

    let mut total = 0.0;
    let mut sources = [0.0; Source::ALL.len()];
    for (index, (cause, unknown)) in causes.column_iter().zip(&estimator.unknowns).enumerate() {
        let error = cause.fixed_rows::<DYNAMIC>(0);
        let variance = error.dot(&(partials * error)).max(0.0);
        total += variance;
        if let Some(source) = unknown.source().filter(|_| index >= estimator.solved) {
            sources[source as usize] += variance;
        }
    }
    Some(Budget { total: total.sqrt(), sources: sources.map(f64::sqrt) })
}

/// The part of a case's tracking without which its total would be least, if that is notably less.
/// `whole` is the case's own budget, which is of the outputs from the index `first_output` on.
pub fn most_harmful(
    case: &Case,
    estimator: &Estimator,
    record: &Record,
    first_output: usize,
    whole: Budget,
) -> Option<(Measurements, Growth)> {
    if estimator.solved == estimator.unknowns.len() {
        return None;
    }
    let mut candidates = Vec::new();
    for name in case.tracking.iter().flat_map(|tracker| tracker.measured()) {
        if !candidates.contains(&Measurements::Observable(name)) {
            candidates.push(Measurements::Observable(name));
        }
    }
    if (2..=MAX_TRACKERS_TRIED).contains(&case.tracking.len()) {
        candidates.extend((0..case.tracking.len()).map(Measurements::Tracker));
    }

    let partials = mean_square_partials(record, first_output);
    let growth = |left_out: Measurements| {
        let mut reduced = estimator.clone();
        for (site, sigmas) in reduced.sigmas.iter_mut().enumerate() {
            for (sigma, &name) in sigmas.iter_mut().zip(case.tracking[site].observables()) {
                if left_out == Measurements::Tracker(site) || left_out == Measurements::Observable(name) {
                    *sigma = None;
                }
            }
        }
        Some((left_out, Growth::between(budget(&reduced, record, &partials)?, whole)?))
    };
    candidates.into_iter().filter_map(growth).min_by(|a, b| a.1.before.total.total_cmp(&b.1.before.total))
}
