//! Least squares in square-root information form, in memory that does not grow with the measurements.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

/// A square-root information matrix: an upper triangular R such that RᵀR is the normal matrix of all rows so far.
/// Forming the normal matrix itself would square the problem's condition number.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Information {
    columns: usize,
    /// The matrix in row-major order: R, then the rows that have been added since the last triangularisation.
    rows: Vec<f64>,
}

impl Information {
    pub fn new(columns: usize) -> Self {
        Self { columns, rows: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Adds a row. Values beyond the last column are dropped.
    pub fn add(&mut self, row: impl IntoIterator<Item = f64>) {
        self.rows.extend(row.into_iter().take(self.columns));

        // Each factorisation redoes R's own rows, so new rows wait until they outnumber those several times.
        let max_rows = 3 * self.columns + 64;
        if self.rows.len() >= self.columns * max_rows {
            self.triangularise();
        }
    }

    /// Reduces the rows by Householder QR, which leaves no more rows than there are columns.
    pub fn triangularise(&mut self) {
        let count = self.rows.len() / self.columns;
        if count > 1 {
            let triangle = DMatrix::from_row_slice(count, self.columns, &self.rows).qr().unpack_r();
            // nalgebra stores by column.
            self.rows = triangle.transpose().data.into();
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.rows.chunks_exact(self.columns)
    }

    /// Returns R as a square matrix. The matrix is singular if too few rows have been added.
    pub fn triangle(&mut self) -> DMatrix<f64> {
        self.rows.resize(self.rows.len().max(self.columns * self.columns), 0.0);
        self.triangularise();
        DMatrix::from_row_slice(self.columns, self.columns, &self.rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Noise;

    #[test]
    fn the_triangle_has_the_rows_normal_matrix_and_stays_small() {
        let mut noise = Noise::new(1, 0);
        let design = DMatrix::from_fn(5000, 4, |_, column| noise.normal() * column as f64);

        let mut information = Information::new(4);
        for row in design.row_iter() {
            information.add(row.iter().copied());
            assert!(information.rows().count() < 80);
        }

        let triangle = information.triangle();
        assert!((triangle.tr_mul(&triangle) - design.tr_mul(&design)).norm() < 1e-8);
        assert_eq!(triangle[(2, 1)], 0.0);
    }
}
