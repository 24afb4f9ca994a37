//! Plotters' shapes, placed in fractional pixels.
//!
//! Plotters works in whole units. The pen therefore draws at [`SCALE`] units to the pixel, and the
//! canvas or the SVG scales the picture back. Lines stay smooth and text sharp at any pixel ratio.

use std::cell::{Cell, RefCell};

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use super::{Ink, Xy, clip::Rect, theme::Theme};

const FAMILY: &str = "Inter, system-ui, Helvetica, Arial, sans-serif";

/// The back end's units in a pixel.
pub const SCALE: f64 = 12.0;

/// A wrapper that draws shapes on a plotters back end. Its positions, widths, radii and type sizes are all in pixels.
pub struct Pen<B: DrawingBackend> {
    backend: RefCell<B>,
    pub theme: Theme,
    /// The opacity of all that is drawn next.
    pub opacity: Cell<f64>,
    /// The screen's dots in a pixel. Rectangles end on whole dots, or their seams would show.
    ratio: f64,
    /// The back end's font size for a type size of one of its units.
    font_scale: f64,
}

impl<B: DrawingBackend> Pen<B> {
    pub fn new(backend: B, theme: Theme, ratio: f64, font_scale: f64) -> Self {
        Self { backend: RefCell::new(backend), theme, opacity: Cell::new(1.0), ratio, font_scale }
    }

    /// Converts a point from pixels to the back end's units.
    fn point(&self, [x, y]: Xy) -> (i32, i32) {
        ((x * SCALE).round() as i32, (y * SCALE).round() as i32)
    }

    fn path(&self, points: &[Xy]) -> Vec<(i32, i32)> {
        let mut units: Vec<_> = points.iter().map(|&point| self.point(point)).collect();
        units.dedup();
        units
    }

    fn length(&self, pixels: f64) -> u32 {
        (pixels * SCALE).round().max(1.0) as u32
    }

    fn put<E>(&self, draw: impl FnOnce(&mut B) -> Result<(), E>) {
        // Neither a canvas nor a string fails to take a shape, and one lost shape is no reason to
        // lose the chart.
        let _ = draw(&mut self.backend.borrow_mut());
    }

    fn stroke(&self, ink: Ink, width: f64) -> ShapeStyle {
        self.theme.colour(ink).mix(self.opacity.get()).stroke_width(self.length(width))
    }

    fn fill(&self, colour: RGBColor, opacity: f64) -> ShapeStyle {
        colour.mix(opacity * self.opacity.get()).filled()
    }

    pub fn line(&self, points: &[Xy], ink: Ink, width: f64) {
        self.put(|backend| backend.draw_path(self.path(points), &self.stroke(ink, width)));
    }

    pub fn polygon(&self, points: &[Xy], ink: Ink, opacity: f64) {
        let style = self.fill(self.theme.colour(ink), opacity);
        self.put(|backend| backend.fill_polygon(self.path(points), &style));
    }

    pub fn rectangle(&self, corners: Rect, colour: RGBColor) {
        let to_whole_dot = |pixels: f64| (pixels * self.ratio).round() / self.ratio;
        let [top_left, bottom_right] = corners.map(|corner| self.point(corner.map(to_whole_dot)));
        self.put(|backend| backend.draw_rect(top_left, bottom_right, &self.fill(colour, 1.0), true));
    }

    pub fn disc(&self, centre: Xy, radius: f64, colour: RGBColor) {
        let style = self.fill(colour, 1.0);
        self.put(|backend| backend.draw_circle(self.point(centre), self.length(radius), &style, true));
    }

    pub fn ring(&self, centre: Xy, radius: f64, ink: Ink, width: f64) {
        let style = self.stroke(ink, width);
        self.put(|backend| backend.draw_circle(self.point(centre), self.length(radius), &style, false));
    }

    /// Draws text that is centred vertically on `at`.
    pub fn text(&self, text: &str, at: Xy, align: HPos, ink: Ink, size: f64) {
        self.write(text, at, align, ink, self.font(size));
    }

    /// Text that reads upward, centred on `at`.
    pub fn upward_text(&self, text: &str, at: Xy, ink: Ink, size: f64) {
        self.write(text, at, HPos::Center, ink, self.font(size).transform(FontTransform::Rotate270));
    }

    fn font(&self, size: f64) -> FontDesc<'static> {
        FontDesc::new(FontFamily::Name(FAMILY), size * SCALE * self.font_scale, FontStyle::Normal)
    }

    fn write(&self, text: &str, at: Xy, align: HPos, ink: Ink, font: FontDesc) {
        let style = font.color(&self.theme.colour(ink)).pos(Pos::new(align, VPos::Center));
        self.put(|backend| backend.draw_text(text, &style, self.point(at)));
    }
}
