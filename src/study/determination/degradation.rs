//! Finds tracking that makes the total error worse, by leaving out one part at a time. The method is our own.
//!
//! The fit weights measurements by their noise alone. More of them always reduce the error from noise, but they can
//! add more error from a consider parameter, such as a bias, than they remove.

use nalgebra::SMatrix;

use super::{
    arc::{Block, Output},
    estimator::Estimator,
    observable::{Observable, Sigmas},
    scenario::Case,
    source::{DYNAMIC_COLUMNS, PerSource, Source},
    tracker::Tracker,
};

/// A total that grows by less than this factor is not reported.
const MIN_GROWTH: f64 = 1.05;
/// Trackers are left out one by one only up to this many, since each takes a solution of its own.
const MAX_TRACKERS_TRIED: usize = 8;

/// A matrix M such that an error e at the epoch gives a mean square position error of eᵀ·M·e.
type Gramian = SMatrix<f64, DYNAMIC_COLUMNS, DYNAMIC_COLUMNS>;

/// A part of a case's tracking.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subset {
    /// All measurements of the tracker with this index.
    Tracker(usize),
    /// All measurements of this type, from any tracker.
    Observable(Observable),
}

/// The RMS position errors, m, over the prediction, or over the arc if there is no prediction.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub total: f64,
    pub by_source: PerSource,
}

/// The growth of the total position error from one error budget to another.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// The consider parameter whose variance grew most.
    pub source: Source,
    pub before: Budget,
    pub after: Budget,
}

/// A subset of the measurements, and the growth of the total error that adding them causes.
#[derive(Clone, Copy, Debug)]
pub struct Degradation {
    pub added: Subset,
    pub growth: Growth,
}

impl Growth {
    /// Returns the growth from `before` to `after`, or `None` unless the total grows notably and a consider parameter's
    /// error grows too.
    pub fn between(before: Budget, after: Budget) -> Option<Self> {
        let added_variance = |source: Source| after.by_source[source].powi(2) - before.by_source[source].powi(2);
        let source = Source::ALL.into_iter().max_by(|&a, &b| added_variance(a).total_cmp(&added_variance(b)))?;

        let is_notable = after.total > MIN_GROWTH * before.total && added_variance(source) > 0.0;
        is_notable.then_some(Self { source, before, after })
    }
}

/// Returns the part of a case's tracking whose removal reduces the total error most, if the reduction is notable.
/// `whole` is the error budget with all the tracking, over `outputs`.
pub fn worst(
    case: &Case,
    estimator: &Estimator,
    blocks: &[Block],
    outputs: &[Output],
    whole: Budget,
) -> Option<Degradation> {
    if estimator.consider().is_empty() && estimator.gps_error.is_none() {
        return None;
    }
    let gramian = position_gramian(outputs);

    let degradation = |added: Subset| {
        let reduced = budget(&without(estimator, added), blocks, &gramian)?;
        Some(Degradation { added, growth: Growth::between(reduced, whole)? })
    };
    let degradations = subsets(case).into_iter().filter_map(degradation);
    degradations.min_by(|a, b| a.growth.before.total.total_cmp(&b.growth.before.total))
}

fn subsets(case: &Case) -> Vec<Subset> {
    let mut subsets = Vec::new();
    for subset in case.tracking.iter().flat_map(Tracker::measured).map(Subset::Observable) {
        if !subsets.contains(&subset) {
            subsets.push(subset);
        }
    }

    if (2..=MAX_TRACKERS_TRIED).contains(&case.tracking.len()) {
        subsets.extend((0..case.tracking.len()).map(Subset::Tracker));
    }
    subsets
}

fn without(estimator: &Estimator, subset: Subset) -> Estimator {
    let mut reduced = estimator.clone();
    match subset {
        Subset::Tracker(site) => reduced.sigmas[site] = Sigmas::default(),
        Subset::Observable(observable) => {
            for sigmas in &mut reduced.sigmas {
                sigmas[observable] = None;
            }
        }
    }
    reduced
}

/// The mean of SᵀS over the outputs, by the trapezoid rule, for the position's partials S.
fn position_gramian(outputs: &[Output]) -> Gramian {
    let intervals = outputs.len() - 1;

    let mut mean = Gramian::zeros();
    for (index, output) in outputs.iter().enumerate() {
        let weight = if index == 0 || index == intervals { 0.5 } else { 1.0 };
        let position = output.sensitivity.fixed_rows::<3>(0);
        mean += position.tr_mul(&position) * (weight / intervals as f64);
    }
    mean
}

/// Returns the error budget of a fit, or `None` if the measurements do not determine the orbit.
fn budget(estimator: &Estimator, blocks: &[Block], gramian: &Gramian) -> Option<Budget> {
    let solution = estimator.solve_blocks(blocks).ok()?;

    let mut total = 0.0;
    let mut by_source = PerSource::ZERO;
    for contribution in &solution.contributions {
        let error = &contribution.error;
        let variance = error.dot(&(gramian * error)).max(0.0);

        total += variance;
        if let Some(source) = contribution.source {
            by_source[source] += variance;
        }
    }
    Some(Budget { total: total.sqrt(), by_source: by_source.map(f64::sqrt) })
}
