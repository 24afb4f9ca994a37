//! The time-correlated error of GPS positions: a first-order Gauss-Markov process on each GCRF axis.
//!
//! The fit does not model this error, and weights the fixes as if their noise were white. The error ε enters the normal
//! equations as Σ hₖᵀεₖ, for the fixes' partials h. The process is the same backward in time, so with ρ the correlation
//! of two successive fixes, that sum is a sum of independent unit errors, whose rows are √(1 − ρ²)·Sₖ for each fix and
//! ρ·S for the last. Here Sₖ = hₖ + ρ·Sₖ₋₁.

use nalgebra::SMatrix;
use serde::{Deserialize, Serialize};

use super::{information::Information, source::DYNAMIC_COLUMNS};
use crate::{astro::Vec3, numeric::Noise};

type PositionPartials = SMatrix<f64, 3, DYNAMIC_COLUMNS>;

/// The correlation of two fixes that are `interval` apart, for a correlation time in the same unit.
pub fn correlation(interval: f64, correlation_time: f64) -> f64 {
    (-interval / correlation_time).exp()
}

/// The running sum Σ hᵀε over one receiver's fixes, held as the rows of its independent unit errors.
#[derive(Serialize, Deserialize)]
pub struct CorrelatedSum {
    correlation: f64,
    sum: PositionPartials,
    rows: Information,
}

fn add_rows(information: &mut Information, rows: PositionPartials) {
    for row in rows.row_iter() {
        information.add(row.iter().copied());
    }
}

impl CorrelatedSum {
    pub fn new(correlation: f64) -> Self {
        Self { correlation, sum: PositionPartials::zeros(), rows: Information::new(DYNAMIC_COLUMNS) }
    }

    pub fn add(&mut self, partials: PositionPartials) {
        self.sum = partials + self.sum * self.correlation;
        add_rows(&mut self.rows, self.sum * (1.0 - self.correlation.powi(2)).sqrt());
    }

    /// A square root of the covariance of Σ hᵀε over all fixes so far, for an error of unit variance.
    pub fn root(&self) -> Information {
        let mut root = self.rows.clone();
        add_rows(&mut root, self.sum * self.correlation);
        root.triangularise();
        root
    }
}

/// Draws the error at the next fix. `last` is the error at the previous fix, if there was one.
pub fn draw(last: Option<Vec3>, correlation: f64, sigma: f64, noise: &mut Noise) -> Vec3 {
    let fresh = Vec3::from_fn(|_, _| sigma * noise.normal());
    last.map_or(fresh, |last| last * correlation + fresh * (1.0 - correlation * correlation).sqrt())
}
