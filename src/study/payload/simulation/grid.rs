//! A square grid of cells over the ground, with a whole number of cells along each side of a pixel.

use std::{array::from_fn, sync::Arc};

use rustfft::{
    Fft, FftDirection,
    algorithm::{
        Radix4,
        butterflies::{Butterfly4, Butterfly8},
    },
    num_complex::Complex32,
};

use super::Image;
use crate::numeric::{greater, lesser, range};

/// A grid has one of these numbers of cells along a side. The smaller is four times as quick.
const SIDES: [usize; 2] = [256, 512];
const MIN_CELLS_PER_PIXEL: usize = 2;
/// The Fourier transform wraps the grid round, so the image keeps this many pixels clear of its opposite edge.
const MARGIN_PIXELS: usize = 8;
/// The most pixels along a side of an image.
pub const MAX_PIXELS: usize = SIDES[1] / MIN_CELLS_PER_PIXEL - MARGIN_PIXELS;
/// The share of a cell that a patch covers is exact along x, and is the mean over this many lines along y.
const LINES_PER_CELL: usize = 4;

/// How some ground looks to each instrument.
#[derive(Clone, Copy)]
pub struct Surface {
    /// Its radiance, as a multiple of the scenario's.
    pub brightness: f64,
    /// Its radar backscatter coefficient, σ⁰.
    pub backscatter_db: f64,
}

/// A convex piece of ground, which hides any earlier one under it.
pub struct Patch {
    /// The corners in order, in metres from the image's middle.
    pub corners: Vec<[f64; 2]>,
    pub surface: Surface,
}

pub struct Grid {
    side: usize,
    cells_per_pixel: usize,
    pixel_m: [f64; 2],
    /// The image's columns and rows.
    pixels: [usize; 2],
    /// The cells row by row. The image begins at the cell [`Grid::first_cell`] of each axis.
    cells: Vec<Complex32>,
}

/// The cells of one pixel.
pub struct PixelCells<'a> {
    grid: &'a Grid,
    first_column: usize,
    first_row: usize,
}

impl PixelCells<'_> {
    fn row(&self, index: usize) -> &[Complex32] {
        &self.grid.cells[(self.first_row + index) * self.grid.side + self.first_column..][..self.grid.cells_per_pixel]
    }

    /// Returns the mean of the cells' real parts.
    pub fn mean(&self) -> f64 {
        let count = self.grid.cells_per_pixel;
        let sum: f32 = (0..count).flat_map(|index| self.row(index)).map(|cell| cell.re).sum();
        f64::from(sum) / (count * count) as f64
    }

    pub fn middle(&self) -> Complex32 {
        let index = self.grid.cells_per_pixel / 2;
        self.row(index)[index]
    }
}

/// Returns the least and the greatest x of a convex polygon on the line at `y`. They are +∞ and −∞ if the line misses it.
fn span_at(corners: &[[f64; 2]], y: f64) -> [f64; 2] {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let crossing = |(&[x0, y0], &[x1, y1]): (&[f64; 2], &[f64; 2])| {
        ((y0 <= y) != (y1 <= y)).then(|| x0 + (x1 - x0) * (y - y0) / (y1 - y0))
    };
    range(edges.filter_map(crossing))
}

impl Grid {
    /// Returns an empty grid for an image of a square `width` metres wide, which has at most [`MAX_PIXELS`] along a side.
    pub fn new(pixel_m: [f64; 2], width: f64) -> Self {
        let pixels = pixel_m.map(|size| ((width / size).round() as usize).clamp(1, MAX_PIXELS));
        let with_margin = pixels[0].max(pixels[1]) + MARGIN_PIXELS;
        let side = if with_margin * MIN_CELLS_PER_PIXEL <= SIDES[0] { SIDES[0] } else { SIDES[1] };
        Self { side, cells_per_pixel: side / with_margin, pixel_m, pixels, cells: vec![Complex32::ZERO; side * side] }
    }

    fn first_cell(&self, axis: usize) -> usize {
        (self.side - self.pixels[axis] * self.cells_per_pixel) / 2
    }

    /// Converts a place on the ground, m, to a position in cells from the grid's corner.
    fn position(&self, place: [f64; 2]) -> [f64; 2] {
        from_fn(|axis| {
            let in_pixels = place[axis] / self.pixel_m[axis] + 0.5 * self.pixels[axis] as f64;
            self.first_cell(axis) as f64 + in_pixels * self.cells_per_pixel as f64
        })
    }

    /// Gives each cell the mean, over its area, of a value of the ground.
    pub fn draw(&mut self, ground: &[Patch], value_of: impl Fn(Surface) -> f64) {
        let side = self.side;
        let cells_over = |[low, high]: [f64; 2]| (low as usize).min(side)..(high.ceil() as usize).min(side);

        for patch in ground {
            let corners: Vec<[f64; 2]> = patch.corners.iter().map(|&corner| self.position(corner)).collect();
            if cells_over(range(corners.iter().map(|[x, _]| *x))).is_empty() {
                continue;
            }

            let value = value_of(patch.surface) as f32;
            for row in cells_over(range(corners.iter().map(|[_, y]| *y))) {
                let line_y = |line: usize| row as f64 + (line as f64 + 0.5) / LINES_PER_CELL as f64;
                let spans: [[f64; 2]; LINES_PER_CELL] = from_fn(|line| span_at(&corners, line_y(line)));
                let [outer_left, inner_left] = range(spans.iter().map(|[left, _]| *left));
                let [inner_right, outer_right] = range(spans.iter().map(|[_, right]| *right));

                for column in cells_over([outer_left, outer_right]) {
                    let x = column as f64;
                    let cell = &mut self.cells[row * side + column].re;
                    if x >= inner_left && x + 1.0 <= inner_right {
                        *cell = value;
                        continue;
                    }
                    let covered = |&[left, right]: &[f64; 2]| greater(lesser(right, x + 1.0) - greater(left, x), 0.0);
                    *cell += (value - *cell) * (spans.iter().map(covered).sum::<f64>() / LINES_PER_CELL as f64) as f32;
                }
            }
        }
    }

    pub fn map_cells(&mut self, mut change: impl FnMut(Complex32) -> Complex32) {
        self.cells.iter_mut().for_each(|cell| *cell = change(*cell));
    }

    /// Returns the frequency of each term of the Fourier transform along one axis, in cycles a pixel.
    fn frequencies(&self) -> impl Iterator<Item = f64> + use<> {
        let side = self.side as f64;
        let per_term = self.cells_per_pixel as f64 / side;
        (0..self.side)
            .map(|term| term as f64)
            .map(move |term| per_term * if term < 0.5 * side { term } else { term - side })
    }

    pub fn mean_over_frequencies(&self, gain: impl Fn(f64) -> f64) -> f64 {
        self.frequencies().map(gain).sum::<f64>() / self.side as f64
    }

    /// Multiplies the grid's spectrum by three gains: of the frequency along x, of that along y, and of the frequency's
    /// magnitude. Frequencies are in cycles a pixel.
    pub fn filter(&mut self, of_x: impl Fn(f64) -> f64, of_y: impl Fn(f64) -> f64, of_radius: impl Fn(f64) -> f64) {
        let along_y: Vec<(f64, f64)> = self.frequencies().map(|fy| (fy, of_y(fy))).collect();
        let normalisation = (self.cells.len() as f64).recip();

        // The forward transform leaves the spectrum transposed, so that each row has one frequency along x.
        self.transform(FftDirection::Forward);
        for (fx, row) in self.frequencies().zip(self.cells.chunks_mut(self.side)) {
            let gain_x = of_x(fx) * normalisation;
            for (term, (fy, gain_y)) in row.iter_mut().zip(&along_y) {
                *term *= (gain_x * gain_y * of_radius((fx * fx + fy * fy).sqrt())) as f32;
            }
        }
        self.transform(FftDirection::Inverse);
    }

    /// Takes the two-dimensional Fourier transform, which also transposes the grid.
    fn transform(&mut self, direction: FftDirection) {
        // Three passes of radix 4 over a base of 4 or of 8 give the two sides that a grid may have.
        let base: Arc<dyn Fft<f32>> = if self.side == SIDES[0] {
            Arc::new(Butterfly4::new(direction))
        } else {
            Arc::new(Butterfly8::new(direction))
        };
        let of_rows = Radix4::new_with_base(3, base);
        of_rows.process(&mut self.cells);
        for row in 0..self.side {
            for column in 0..row {
                self.cells.swap(row * self.side + column, column * self.side + row);
            }
        }
        of_rows.process(&mut self.cells);
    }

    /// Returns the image in which each pixel has the value that `value_of` makes of its cells.
    pub fn image(&self, mut value_of: impl FnMut(PixelCells) -> f64) -> Image {
        let [columns, rows] = self.pixels;
        let pixel = |index: usize| {
            let first_column = self.first_cell(0) + index % columns * self.cells_per_pixel;
            let first_row = self.first_cell(1) + index / columns * self.cells_per_pixel;
            value_of(PixelCells { grid: self, first_column, first_row })
        };
        Image { pixel_m: self.pixel_m, columns, values: (0..columns * rows).map(pixel).collect() }
    }
}
