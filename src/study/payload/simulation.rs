//! Simulates the image that a camera or a radar takes of some ground.
//!
//! The ground is drawn on a grid that is finer than the pixels, and is filtered in the Fourier domain. The noise is seeded,
//! so one scenario always gives one image.

mod grid;
pub mod harbour;

use std::f64::consts::SQRT_2;

use rustfft::num_complex::Complex32;

use self::grid::Grid;
pub use self::grid::{Patch, Surface};
use super::{camera::CameraModel, radar::RadarModel};
use crate::{
    model::link::from_decibels,
    numeric::{Noise, sinc},
};

/// The optics' OTF is interpolated in a table of this many steps up to its cut-off.
const OTF_STEPS: usize = 512;
/// Any scene has at least this many pixels along each side, as far as the grid allows.
const MIN_PIXELS: f64 = 12.0;

/// A simulated image. Its x runs across the track, and its y along it.
pub struct Image {
    /// The size of a pixel on the ground along x and y, m.
    pub pixel_m: [f64; 2],
    pub columns: usize,
    /// The pixels row by row, from the least x and y.
    pub values: Vec<f64>,
}

impl Image {
    /// The size of the whole image along x and y, m.
    pub fn size_m(&self) -> [f64; 2] {
        [self.pixel_m[0] * self.columns as f64, self.pixel_m[1] * (self.values.len() / self.columns) as f64]
    }
}

/// Returns the width, m, of a square scene for pixels of this size. It is as near the `wanted` width as the grid allows.
/// If none is wanted, the scene has nearly `usual_pixels` along a side.
pub fn scene_width(pixel_m: [f64; 2], wanted: Option<f64>, usual_pixels: f64) -> f64 {
    let finer = pixel_m[0].min(pixel_m[1]);
    let coarser = pixel_m[0].max(pixel_m[1]);

    // The usual width grows in steps of √2, so that a small change of resolution shows as one in the same scene.
    let usual = 100.0 * SQRT_2.powf((usual_pixels * finer / 100.0).log(SQRT_2).floor());
    wanted.unwrap_or(usual).max(MIN_PIXELS * coarser).min(grid::MAX_PIXELS as f64 * finer)
}

/// Returns a camera's image of the middle `width` metres of some ground. A value is a pixel's electrons over those of
/// ground whose brightness is 1.
pub fn camera_image(model: &CameraModel, ground: &[Patch], width: f64) -> Image {
    let blur = model.blur;
    let mut grid = Grid::new(model.gsd(), width);
    grid.draw(ground, |surface| surface.brightness);

    let cut_off = blur.q.recip();
    let optics: Vec<f64> = (0..=OTF_STEPS).map(|step| blur.optics(cut_off * step as f64 / OTF_STEPS as f64)).collect();
    let of_radius = |frequency: f64| {
        let position = frequency / cut_off * OTF_STEPS as f64;
        let step = position as usize;
        optics.get(step + 1).map_or(0.0, |next| optics[step] + (next - optics[step]) * (position - step as f64))
    };
    grid.filter(|across| blur.jitter(across), |along| blur.jitter(along) * sinc(along * blur.smear), of_radius);

    let signal = model.signal(model.camera.stages.into());
    let mut noise = Noise::new(0, 0);
    grid.image(|cells| {
        let electrons = model.held(signal * cells.mean().max(0.0));
        (electrons + model.noise(electrons) * noise.normal()) / signal.max(f64::EPSILON)
    })
}

/// Returns a radar's single-look image of the middle `width` metres of some ground, with a pixel for each resolution cell. A
/// value is the backscatter coefficient that the pixel's power stands for.
pub fn radar_image(model: &RadarModel, ground: &[Patch], width: f64) -> Image {
    let mut grid = Grid::new(model.resolution(), width);
    grid.draw(ground, |surface| from_decibels(surface.backscatter_db));

    // The scatterers of a cell add with random phases, which gives the speckle. So does the receiver's noise.
    let mut noise = Noise::new(0, 0);
    let mut echo = |power: f64| {
        let sigma = (0.5 * power).sqrt();
        Complex32::new((sigma * noise.normal()) as f32, (sigma * noise.normal()) as f32)
    };
    grid.map_cells(|cell| echo(cell.re.into()));

    let in_band = |frequency: f64| if frequency.abs() <= 0.5 { 1.0 } else { 0.0 };
    let passed_share = grid.mean_over_frequencies(in_band).powi(2);
    grid.filter(in_band, in_band, |_| 1.0);

    let nesz = from_decibels(model.nesz_db());
    grid.image(|cells| (cells.middle() / passed_share.sqrt() as f32 + echo(nesz)).norm_sqr().into())
}
