//! The batch least-squares estimator, and its consider covariance (the paper's eq. 5) in square-root form.
//!
//! With the solve-for columns first, the square-root information matrix is `[[R, K], [0, …]]`. Noise moves the
//! estimate by `R⁻¹` times unit noise, and a consider parameter moves it by `R⁻¹K` times its error. A force-model
//! parameter also moves the true trajectory, and the orbit's error is the difference of the two.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::{
    arc::Block,
    information::Information,
    observable::{Observable, Sigmas},
    scenario::{Case, Scenario},
    source::{DYNAMIC_COLUMNS, STATE_COLUMNS, STATION_COLUMNS, Source, Treatment},
    tracker::Tracker,
    trajectory::Offsets,
};
use crate::astro::forces::Dynamics;

/// A column whose pivot is less than this fraction of its norm counts as dependent on the columns before it.
const MIN_PIVOT: f64 = 1e-8;
/// An unknown is named as correlated with the weakest unknown if it makes up more than this fraction of the weakest
/// unknown's column.
const MIN_CONTRIBUTION: f64 = 0.1;

/// A component of the state at the epoch, or a parameter.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Unknown {
    /// The unknown's column in one site's row of partials.
    pub column: usize,
    /// The index of the station that the unknown belongs to, or `None` for the state and the force model.
    pub site: Option<usize>,
    /// The unknown's a priori sigma, or its consider sigma.
    pub sigma: Option<f64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Estimator {
    /// The state, the solve-for parameters, then the consider parameters.
    pub unknowns: Vec<Unknown>,
    /// The number of unknowns that are solved for, the state's six components included.
    pub solved_count: usize,
    /// The measurement noise of each site.
    pub sigmas: Vec<Sigmas>,
    /// The sigma of the correlated GPS error, m, if it is considered and a receiver gives positions.
    pub gps_error: Option<f64>,
}

/// The unknowns that the measurements cannot separate, with the most involved first. If the list has only one unknown,
/// that unknown has no effect on the measurements.
pub struct Unobservable(pub Vec<Unknown>);

/// The errors of an estimate.
pub struct Solution {
    /// Independent errors, whose outer products sum to the covariance at the epoch.
    pub contributions: Vec<Contribution>,
    /// The uncertainty of each solve-for unknown.
    pub uncertainties: Vec<Uncertainty>,
    /// The unknowns in the combination that is worst determined.
    pub weakest: Vec<Unknown>,
}

/// The effect of one sigma of one independent error.
pub struct Contribution {
    /// The consider parameter behind it, or `None` for measurement noise and a priori errors.
    pub source: Option<Source>,
    /// The error at the epoch: the estimate minus the truth.
    pub error: Offsets,
}

/// The 1σ error of a solve-for unknown, in its own unit.
pub struct Uncertainty {
    pub noise: f64,
    /// The total error, which adds the effect of the consider parameters to `noise`.
    pub total: f64,
}

impl Unknown {
    /// Returns the unknown's error source, or `None` for a component of the state.
    pub fn source(&self) -> Option<Source> {
        Source::of_column(self.column)
    }
}

impl Estimator {
    pub fn new(scenario: &Scenario, case: &Case, dynamics: &Dynamics) -> Self {
        let mut unknowns = Vec::new();
        for column in 0..STATE_COLUMNS {
            let sigma = scenario.prior.map(|prior| if column < 3 { prior.position_m } else { prior.velocity_m_s });
            unknowns.push(Unknown { column, site: None, sigma });
        }
        unknowns.extend(parameters(scenario, case, dynamics, Treatment::Solve));

        let solved_count = unknowns.len();
        unknowns.extend(parameters(scenario, case, dynamics, Treatment::Consider));

        let sigmas: Vec<Sigmas> = case.tracking.iter().map(Tracker::sigmas).collect();
        let has_fixes = sigmas.iter().any(|sigmas| sigmas[Observable::GpsPosition].is_some());
        Self { unknowns, solved_count, sigmas, gps_error: scenario.gps_error().filter(|_| has_fixes) }
    }

    /// The unknowns that a fit estimates.
    pub fn solve_for(&self) -> &[Unknown] {
        &self.unknowns[..self.solved_count]
    }

    pub fn consider(&self) -> &[Unknown] {
        &self.unknowns[self.solved_count..]
    }

    /// Whether a source's uncertainty is counted without being estimated.
    pub fn considers(&self, source: Source) -> bool {
        let is_gps_error = source == Source::GpsErrorM && self.gps_error.is_some();
        is_gps_error || self.consider().iter().any(|unknown| unknown.source() == Some(source))
    }

    /// The index and the a priori sigma of each solve-for unknown that has one.
    pub fn a_priori_sigmas(&self) -> impl Iterator<Item = (usize, f64)> {
        self.solve_for().iter().enumerate().filter_map(|(index, unknown)| Some((index, unknown.sigma?)))
    }

    /// Returns the square-root information matrix of the a priori sigmas, before any tracking.
    pub fn a_priori(&self) -> Information {
        let columns = self.unknowns.len();
        let mut information = Information::new(columns);
        for (index, sigma) in self.a_priori_sigmas() {
            information.add(a_priori_row(columns, index, sigma));
        }
        information
    }

    /// Adds a block with its weight, if its observable is measured.
    pub fn accumulate(&self, information: &mut Information, block: &Block) {
        let Some(sigma) = self.sigmas[block.site][block.observable] else { return };
        for row in block.information.rows() {
            information.add(weighted_row(&self.unknowns, block.site, row, sigma));
        }
    }

    /// The solution from the a priori information and these blocks.
    pub fn solve_blocks(&self, blocks: &[Block]) -> Result<Solution, Unobservable> {
        let mut information = self.a_priori();
        for block in blocks {
            self.accumulate(&mut information, block);
        }
        self.solve(&mut information, blocks)
    }

    /// Returns the solution from `information`. `blocks` must be the blocks that were accumulated into it.
    pub fn solve(&self, information: &mut Information, blocks: &[Block]) -> Result<Solution, Unobservable> {
        let triangle = information.triangle();
        let (inverse, weakest) = self.invert(&triangle)?;
        let errors = self.covariance_root(&triangle, &inverse);

        let gps_errors = self.gps_errors(&inverse, blocks);

        let of_gps = |error: &DVector<f64>| Contribution {
            source: Some(Source::GpsErrorM),
            error: dynamic_offsets(self.solve_for(), error.as_slice()),
        };
        let contributions = (0..self.unknowns.len()).map(|column| self.contribution(&errors, column));
        let contributions = contributions.chain(gps_errors.iter().map(of_gps)).collect();

        let uncertainty = |row: usize| Uncertainty {
            noise: inverse.row(row).norm(),
            total: gps_errors.iter().fold(errors.row(row).norm(), |total, error| total.hypot(error[row])),
        };
        let uncertainties = (0..self.solved_count).map(uncertainty).collect();
        Ok(Solution { contributions, uncertainties, weakest })
    }

    /// Returns the independent errors of the solve-for unknowns that the correlated GPS error causes: `R⁻¹R⁻ᵀ` times
    /// each of that error's rows in the weighted normal equations.
    fn gps_errors(&self, inverse: &DMatrix<f64>, blocks: &[Block]) -> Vec<DVector<f64>> {
        let Some(sigma) = self.gps_error else { return Vec::new() };

        let mut errors = Vec::new();
        for (site, sigmas) in self.sigmas.iter().enumerate() {
            let latest =
                blocks.iter().rev().filter(|block| block.site == site).find_map(|block| block.correlated.as_ref());
            let Some((root, noise)) = latest.zip(sigmas[Observable::GpsPosition]) else { continue };

            for row in root.rows() {
                let weighted =
                    DVector::from_iterator(self.solved_count, weighted_row(self.solve_for(), site, row, noise));
                errors.push(inverse * inverse.tr_mul(&weighted) * (sigma / noise));
            }
        }
        errors
    }

    /// `R⁻¹` of a square-root information matrix, and the unknowns in the worst-determined combination.
    pub fn invert(&self, triangle: &DMatrix<f64>) -> Result<(DMatrix<f64>, Vec<Unknown>), Unobservable> {
        let count = self.solved_count;
        let norms = DVector::from_fn(count, |column, _| triangle.column(column).norm());
        let pivot = |column: usize| {
            if norms[column] > 0.0 { triangle[(column, column)].abs() / norms[column] } else { 0.0 }
        };

        if let Some(dependent) = (0..count).find(|&column| pivot(column) < MIN_PIVOT) {
            return Err(Unobservable(self.correlated_with(dependent, triangle, &norms)));
        }

        let weakest_column = (0..count).min_by(|&a, &b| pivot(a).total_cmp(&pivot(b))).unwrap_or(0);
        let weakest = self.correlated_with(weakest_column, triangle, &norms);

        match triangle.view((0, 0), (count, count)).solve_upper_triangular(&DMatrix::identity(count, count)) {
            Some(inverse) => Ok((inverse, weakest)),
            None => Err(Unobservable(weakest)),
        }
    }

    /// Returns the unknown of a column, then the unknowns of the earlier columns whose combination comes nearest to
    /// that column.
    fn correlated_with(&self, column: usize, triangle: &DMatrix<f64>, norms: &DVector<f64>) -> Vec<Unknown> {
        let mut unknowns = vec![self.unknowns[column]];

        let earlier = triangle.view((0, 0), (column, column));
        if let Some(coefficients) = earlier.solve_upper_triangular(&triangle.view((0, column), (column, 1))) {
            let size = |other: usize| coefficients[other].abs() * norms[other];
            let mut others: Vec<usize> =
                (0..column).filter(|&other| size(other) > MIN_CONTRIBUTION * norms[column]).collect();
            others.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
            unknowns.extend(others.into_iter().map(|other| self.unknowns[other]));
        }
        unknowns
    }

    /// A square root of the covariance of all the unknowns, `[[R⁻¹, R⁻¹K·σ], [0, −σ]]`, where σ is the diagonal of
    /// consider sigmas. A consider parameter keeps its nominal value, so its own error is minus its true offset.
    fn covariance_root(&self, triangle: &DMatrix<f64>, inverse: &DMatrix<f64>) -> DMatrix<f64> {
        let all = self.unknowns.len();
        let solved = self.solved_count;
        let consider_shape = (solved, all - solved);
        let consider_sensitivity = inverse * triangle.view((0, solved), consider_shape);

        let mut root = DMatrix::zeros(all, all);
        root.view_mut((0, 0), (solved, solved)).copy_from(inverse);
        root.view_mut((0, solved), consider_shape).copy_from(&consider_sensitivity);

        for column in solved..all {
            root[(column, column)] = -1.0;
            root.column_mut(column).scale_mut(self.unknowns[column].sigma.unwrap_or(0.0));
        }
        root
    }

    /// The part of one column of the covariance's root that moves the trajectory.
    fn contribution(&self, root: &DMatrix<f64>, column: usize) -> Contribution {
        let is_considered = column >= self.solved_count;
        Contribution {
            source: if is_considered { self.unknowns[column].source() } else { None },
            error: dynamic_offsets(&self.unknowns, root.column(column).as_slice()),
        }
    }
}

/// Returns the parameters that have this treatment and can have an effect. A station parameter is listed once for each
/// station that it affects.
fn parameters(scenario: &Scenario, case: &Case, dynamics: &Dynamics, treatment: Treatment) -> Vec<Unknown> {
    let mut unknowns = Vec::new();
    for parameter in scenario.parameters.iter().filter(|parameter| parameter.treatment == treatment) {
        let source = parameter.source;
        let unknown = |site| Unknown { column: source.column(), site, sigma: parameter.sigma };

        if affects_trajectory(source, dynamics) {
            unknowns.push(unknown(None));
        }
        for (site, tracker) in case.tracking.iter().enumerate() {
            if affects_tracker(source, tracker) {
                unknowns.push(unknown(Some(site)));
            }
        }
    }
    unknowns
}

fn affects_trajectory(source: Source, dynamics: &Dynamics) -> bool {
    match source {
        Source::Drag | Source::Flux | Source::PredictedFlux => dynamics.drag.is_some(),
        Source::Radiation => dynamics.cr_area_to_mass > 0.0,
        _ => source.is_force(),
    }
}

fn affects_tracker(source: Source, tracker: &Tracker) -> bool {
    use Observable::{Azimuth, Elevation, Range, RangeRate};

    let affected: &[Observable] = match source {
        Source::RangeBiasM => &[Range],
        Source::RangeRateBias => &[RangeRate],
        Source::AzimuthBiasDeg => &[Azimuth],
        Source::ElevationBiasDeg => &[Elevation],
        Source::ClockS | Source::StationEastM | Source::StationNorthM | Source::StationUpM => {
            &[Range, RangeRate, Azimuth, Elevation]
        }
        Source::Troposphere => &[Range, RangeRate, Elevation],
        Source::Ionosphere => &[Range, RangeRate],
        Source::Gm
        | Source::GravityField
        | Source::Drag
        | Source::Radiation
        | Source::Flux
        | Source::PredictedFlux
        | Source::Acceleration
        | Source::GpsErrorM => &[],
    };
    tracker.measured().any(|observable| affected.contains(&observable))
}

/// Returns a site's row of partials divided by `sigma`, rearranged to have one column for each of `unknowns`.
pub fn weighted_row(unknowns: &[Unknown], site: usize, row: &[f64], sigma: f64) -> impl Iterator<Item = f64> {
    debug_assert!(row.len() == DYNAMIC_COLUMNS || row.len() == STATION_COLUMNS);
    let weight = 1.0 / sigma;

    unknowns.iter().map(move |unknown| match unknown.site {
        Some(owner) if owner != site => 0.0,
        _ => weight * row[unknown.column],
    })
}

/// The weighted row of an a priori value, which is a direct measurement of the unknown at `index`.
pub fn a_priori_row(columns: usize, index: usize, sigma: f64) -> impl Iterator<Item = f64> {
    (0..columns).map(move |column| if column == index { 1.0 / sigma } else { 0.0 })
}

/// Returns the values of the unknowns that move the trajectory: the state and the force-model parameters. An unknown
/// with no entry in `values` keeps its nominal value.
pub fn dynamic_offsets(unknowns: &[Unknown], values: &[f64]) -> Offsets {
    let mut offsets = Offsets::zeros();
    for (unknown, &value) in unknowns.iter().zip(values) {
        if unknown.site.is_none() {
            offsets[unknown.column] = value;
        }
    }
    offsets
}
