//! What is solved for and what is considered, and the error that follows (the paper's eq. 5).
//!
//! With the solved columns first, the triangle is `[[R, K], [0, …]]`. Noise moves the estimate by
//! `R⁻¹` times unit noise, and a considered parameter moves it by `R⁻¹K` times its error. A force's
//! parameter also moves the true path, and the orbit's error is the difference of the two.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::{
    arc::{Block, LOCAL},
    information::Information,
    scenario::{Case, Scenario},
    source::{FORCE_SOURCES, Source, Treatment},
    trajectory::DYNAMIC,
};
use crate::astro::forces::Dynamics;

/// A column that lies nearer than this to the span of those before it adds nothing to them.
const LEAST_PIVOT: f64 = 1e-8;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Unknown {
    /// Its place among a tracker's [`LOCAL`] columns.
    pub column: usize,
    /// The station whose own it is.
    pub site: Option<usize>,
    pub sigma: Option<f64>,
}

impl Unknown {
    /// `None` for a component of the state.
    pub fn source(&self) -> Option<Source> {
        self.column.checked_sub(6).map(|index| Source::ALL[index])
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Estimator {
    /// The solved ones, the state first; then the considered ones.
    pub unknowns: Vec<Unknown>,
    pub solved: usize,
    /// For each site, each observable's noise.
    pub sigmas: Vec<Vec<Option<f64>>>,
}

/// Whether a source can have any effect, given the forces or what a station measures.
fn applies(source: Source, dynamics: &Dynamics, sigmas: &[Option<f64>]) -> bool {
    let measures = |observables: &[usize]| observables.iter().any(|&observable| sigmas[observable].is_some());
    match source {
        Source::Drag | Source::Flux | Source::PredictedFlux => dynamics.drag.is_some(),
        Source::Radiation => dynamics.cr_area_to_mass > 0.0,
        Source::RangeBiasM | Source::RangeRateBias | Source::AzimuthBiasDeg | Source::ElevationBiasDeg => {
            measures(&[source as usize - FORCE_SOURCES])
        }
        Source::Troposphere => measures(&[0, 1, 3]),
        Source::Ionosphere => measures(&[0, 1]),
        _ => true,
    }
}

/// The unknowns that no measurement tells apart, the most involved first. A lone one is not sensed at all.
pub struct Inseparable(pub Vec<Unknown>);

/// The estimate's dynamic unknowns less the true ones, for a unit of each independent cause.
pub struct Spread {
    /// Causes by column: first a noise for each solved unknown, then each considered one's sigma.
    pub dynamic: DMatrix<f64>,
    /// Each solved unknown's own error, from noise alone and in all.
    pub solved: Vec<[f64; 2]>,
    /// The unknowns in the combination that is worst determined.
    pub weakest: Vec<Unknown>,
}

impl Estimator {
    pub fn new(scenario: &Scenario, case: &Case, dynamics: &Dynamics) -> Self {
        let sigmas: Vec<_> = case.tracking.iter().map(|tracker| tracker.sigmas()).collect();
        let of = |treatment: Treatment| {
            let mut unknowns = Vec::new();
            for parameter in scenario.parameters.iter().filter(|parameter| parameter.treatment == treatment) {
                let (column, stations) = (
                    6 + parameter.source as usize,
                    (0..sigmas.len()).filter(|&site| case.tracking[site].site().station.is_some()),
                );
                let owners: Vec<_> = if column < DYNAMIC { vec![None] } else { stations.map(Some).collect() };
                let acting =
                    owners.into_iter().filter(|site| applies(parameter.source, dynamics, &sigmas[site.unwrap_or(0)]));
                unknowns.extend(acting.map(|site| Unknown { column, site, sigma: parameter.sigma }));
            }
            unknowns
        };
        let prior = |column| scenario.prior.map(|prior| if column < 3 { prior.position_m } else { prior.velocity_m_s });
        let solved: Vec<Unknown> = (0..6)
            .map(|column| Unknown { column, site: None, sigma: prior(column) })
            .chain(of(Treatment::Solve))
            .collect();
        Self { solved: solved.len(), unknowns: [solved, of(Treatment::Consider)].concat(), sigmas }
    }

    /// The solved unknowns alone, as a real fit has them.
    pub fn fitted(&self) -> &[Unknown] {
        &self.unknowns[..self.solved]
    }

    /// A site's row of [`LOCAL`] columns, as one of these unknowns.
    pub fn spread<'a>(
        unknowns: &'a [Unknown],
        site: usize,
        row: &'a [f64],
        weight: f64,
    ) -> impl Iterator<Item = f64> + 'a {
        debug_assert!(row.len() <= LOCAL);
        unknowns.iter().map(move |unknown| {
            if unknown.site.is_none_or(|owner| owner == site) { weight * row[unknown.column] } else { 0.0 }
        })
    }

    /// The index and the sigma of each solved unknown that has a prior.
    pub fn priors(&self) -> impl Iterator<Item = (usize, f64)> {
        self.fitted().iter().enumerate().filter_map(|(index, unknown)| Some((index, unknown.sigma?)))
    }

    /// What is known before any tracking.
    pub fn prior(&self) -> Information {
        let mut information = Information::new(self.unknowns.len());
        for (index, sigma) in self.priors() {
            information.add((0..).map(|column| if column == index { 1.0 / sigma } else { 0.0 }));
        }
        information
    }

    pub fn absorb(&self, information: &mut Information, block: &Block) {
        if let Some(sigma) = self.sigmas[block.site][block.observable] {
            block
                .information
                .rows()
                .for_each(|row| information.add(Self::spread(&self.unknowns, block.site, row, 1.0 / sigma)));
        }
    }

    /// The inverse of a triangle's solved corner, and that corner's worst-determined combination.
    pub fn invert(&self, triangle: &DMatrix<f64>) -> Result<(DMatrix<f64>, Vec<Unknown>), Inseparable> {
        let lengths = DVector::from_fn(self.solved, |column, _| triangle.column(column).norm());
        let pivot = |column: usize| {
            if lengths[column] > 0.0 { triangle[(column, column)].abs() / lengths[column] } else { 0.0 }
        };
        let singular = (0..self.solved).find(|&column| pivot(column) < LEAST_PIVOT);
        let last = singular.or_else(|| (0..self.solved).min_by(|&a, &b| pivot(a).total_cmp(&pivot(b)))).unwrap_or(0);
        // The combination of earlier columns that comes nearest to that one.
        let mix = triangle.view((0, 0), (last, last)).solve_upper_triangular(&triangle.view((0, last), (last, 1)));
        let mut partners: Vec<(f64, Unknown)> = mix
            .iter()
            .flatten()
            .zip(&lengths)
            .zip(&self.unknowns)
            .map(|((share, length), unknown)| (share.abs() * length, *unknown))
            .collect();
        partners.retain(|(weight, _)| *weight > 0.1 * lengths[last]);
        partners.sort_by(|a, b| b.0.total_cmp(&a.0));
        let weakest =
            [self.unknowns[last]].into_iter().chain(partners.into_iter().map(|(_, unknown)| unknown)).collect();
        let corner = triangle.view((0, 0), (self.solved, self.solved));
        match corner.solve_upper_triangular(&DMatrix::identity(self.solved, self.solved)).filter(|_| singular.is_none())
        {
            Some(inverse) => Ok((inverse, weakest)),
            None => Err(Inseparable(weakest)),
        }
    }

    pub fn solve(&self, information: &mut Information) -> Result<Spread, Inseparable> {
        let (triangle, solved, all) = (information.triangle(), self.solved, self.unknowns.len());
        let (inverse, weakest) = self.invert(&triangle)?;
        // Every unknown's error, by cause.
        let mut errors = DMatrix::zeros(all, all);
        errors
            .view_mut((0, solved), (solved, all - solved))
            .copy_from(&(&inverse * triangle.view((0, solved), (solved, all - solved))));
        errors.view_mut((0, 0), (solved, solved)).copy_from(&inverse);
        for (column, unknown) in self.unknowns.iter().enumerate().skip(solved) {
            errors[(column, column)] = -1.0;
            errors.column_mut(column).scale_mut(unknown.sigma.unwrap_or(0.0));
        }
        let mut dynamic = DMatrix::zeros(DYNAMIC, all);
        for (row, unknown) in self.unknowns.iter().enumerate().filter(|(_, unknown)| unknown.site.is_none()) {
            dynamic.set_row(unknown.column, &errors.row(row));
        }
        Ok(Spread {
            dynamic,
            solved: (0..solved).map(|row| [inverse.row(row).norm(), errors.row(row).norm()]).collect(),
            weakest,
        })
    }
}
