//! Plotters' elements, placed in fractional pixels.
//!
//! Plotters works in whole units. The pen therefore draws at a multiple of the pixel size, which
//! keeps lines smooth and text sharp at any pixel ratio.

use plotters::{
    coord::Shift,
    element::{Drawable, PointCollection},
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use super::{Ink, Xy, clip::Rect, theme::Theme};

const FAMILY: &str = "Inter, system-ui, Helvetica, Arial, sans-serif";

pub struct Pen<B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    pub theme: Theme,
    /// The back end's units in a pixel.
    scale: f64,
    /// The back end's font size for a type size of one of its units.
    font_scale: f64,
}

impl<B: DrawingBackend> Pen<B> {
    pub fn new(backend: B, theme: Theme, scale: f64, font_scale: f64) -> Self {
        Self { area: backend.into_drawing_area(), theme, scale, font_scale }
    }

    fn unit(&self, [x, y]: Xy) -> (i32, i32) {
        ((x * self.scale).round() as i32, (y * self.scale).round() as i32)
    }

    fn units(&self, points: &[Xy]) -> Vec<(i32, i32)> {
        let mut units: Vec<_> = points.iter().map(|&point| self.unit(point)).collect();
        units.dedup();
        units
    }

    fn length(&self, pixels: f64) -> u32 {
        (pixels * self.scale).round().max(1.0) as u32
    }

    fn put<E: Drawable<B>>(&self, element: &E)
    where
        for<'e> &'e E: PointCollection<'e, (i32, i32)>,
    {
        // Neither a canvas nor a string fails to take a shape, and one lost shape is no reason to
        // lose the chart.
        let _ = self.area.draw(element);
    }

    pub fn line(&self, points: &[Xy], ink: Ink, width: f64) {
        self.put(&PathElement::new(self.units(points), self.theme.colour(ink).stroke_width(self.length(width))));
    }

    pub fn polygon(&self, points: &[Xy], ink: Ink, opacity: f64) {
        self.put(&Polygon::new(self.units(points), self.theme.colour(ink).mix(opacity).filled()));
    }

    pub fn rectangle(&self, corners: Rect, colour: RGBColor) {
        self.put(&Rectangle::new(corners.map(|corner| self.unit(corner)), colour.filled()));
    }

    pub fn disc(&self, centre: Xy, radius: f64, colour: RGBColor) {
        self.put(&Circle::new(self.unit(centre), self.length(radius), colour.filled()));
    }

    pub fn ring(&self, centre: Xy, radius: f64, ink: Ink, width: f64) {
        self.put(&Circle::new(
            self.unit(centre),
            self.length(radius),
            self.theme.colour(ink).stroke_width(self.length(width)),
        ));
    }

    /// Text whose middle height is at `at`. `upright` is false for text that reads upward.
    pub fn text(&self, text: &str, at: Xy, align: HPos, ink: Ink, size: f64, upright: bool) {
        let font = FontDesc::new(FontFamily::Name(FAMILY), size * self.scale * self.font_scale, FontStyle::Normal);
        let font = if upright { font } else { font.transform(FontTransform::Rotate270) };
        let style = font.color(&self.theme.colour(ink)).pos(Pos::new(align, VPos::Center));
        let _ = self.area.draw_text(text, &style, self.unit(at));
    }
}
