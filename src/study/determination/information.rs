//! Least squares in square-root form, in memory that does not grow with the rows.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

/// An upper triangle R such that RᵀR is the sum of rowᵀ·row over every row so far. Forming that
/// sum itself would square the problem's condition number.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Information {
    columns: usize,
    /// Row after row: the triangle, then the rows that wait to be folded into it.
    rows: Vec<f64>,
}

impl Information {
    pub fn new(columns: usize) -> Self {
        Self { columns, rows: Vec::new() }
    }

    pub fn add(&mut self, row: impl IntoIterator<Item = f64>) {
        self.rows.extend(row.into_iter().take(self.columns));
        if self.rows.len() >= self.columns * (3 * self.columns + 64) {
            self.fold();
        }
    }

    /// Householder's QR, which leaves no more rows than columns.
    pub fn fold(&mut self) {
        if self.rows.len() > self.columns {
            let triangle =
                DMatrix::from_row_slice(self.rows.len() / self.columns, self.columns, &self.rows).qr().unpack_r();
            self.rows = triangle.transpose().data.into();
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.rows.chunks_exact(self.columns)
    }

    /// The square triangle.
    pub fn triangle(&mut self) -> DMatrix<f64> {
        self.rows.resize(self.rows.len().max(self.columns * self.columns), 0.0);
        self.fold();
        DMatrix::from_row_slice(self.columns, self.columns, &self.rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Noise;

    #[test]
    fn the_triangle_has_the_rows_normal_matrix_and_stays_small() {
        let (mut noise, mut information) = (Noise::new(1, 0), Information::new(4));
        let all = DMatrix::from_fn(5000, 4, |_, column| noise.normal() * column as f64);
        for row in all.row_iter() {
            information.add(row.iter().copied());
            assert!(information.rows().count() < 80);
        }
        let triangle = information.triangle();
        assert!((triangle.tr_mul(&triangle) - all.tr_mul(&all)).norm() < 1e-8 && triangle[(2, 1)] == 0.0);
    }
}
