//! Draws a chart: on a canvas for the page, and as SVG for a file.

use std::f64::consts::PI;

use plotters::{
    prelude::{DrawingBackend, SVGBackend},
    style::text_anchor::HPos::{Center, Left, Right},
};

use super::{
    Cell, Chart, Ink, Layer, Mark, Symbol, Xy,
    axis::Scale,
    clip::{self, Rect},
    layout::{Layout, Room, SAMPLE, fitted, text_width},
    pen::{Pen, SCALE},
    theme::{self, Theme},
};

/// Draws on a back end of [`SCALE`] units to the pixel, for a screen of `ratio` dots to the pixel.
pub fn draw<B: DrawingBackend>(backend: B, layout: &Layout, theme: Theme, ratio: f64) {
    Painter { pen: Pen::new(backend, theme, ratio, 1.0), layout }.paint();
}

/// The chart as an SVG file, on white.
pub fn svg(chart: &Chart) -> String {
    /// Plotters' SVG back end divides every font size by this.
    const FONT_SCALE: f64 = 1.24;
    let (layout, mut svg) = (Layout::new(chart, Room::FILE), String::new());
    let (width, height) = (layout.room.width, layout.height);
    let size = ((width * SCALE) as u32, (height * SCALE) as u32);
    Painter { pen: Pen::new(SVGBackend::with_string(&mut svg, size), Theme::Light, 1.0, FONT_SCALE), layout: &layout }
        .paint();
    let drawn = format!("width=\"{}\" height=\"{}\"", size.0, size.1);
    svg.replacen(&drawn, &format!("width=\"{width}\" height=\"{height}\" stroke-linejoin=\"round\""), 1)
}

struct Painter<'a, B: DrawingBackend> {
    pen: Pen<B>,
    layout: &'a Layout<'a>,
}

impl<B: DrawingBackend> Painter<'_, B> {
    fn paint(self) {
        let Layout { chart, room, height, .. } = self.layout;
        self.pen.rectangle([[0.0, 0.0], [room.width, *height]], self.pen.theme.colour(Ink::Paper));
        if room.titled {
            let title = fitted(&chart.title, 1.2 * room.font, room.width - room.font);
            self.pen.text(&title, [0.5 * room.font, 1.4 * room.font], Left, Ink::Text, 1.2 * room.font, true);
        }
        if chart.x.scale != Scale::Hidden {
            self.axes();
        }
        for layer in &chart.layers {
            self.fade(layer.faded);
            self.layer(layer);
        }
        self.legend();
        self.colour_bar();
    }

    fn fade(&self, faded: bool) {
        self.pen.opacity.set(if faded { 0.35 } else { 1.0 });
    }

    fn axes(&self) {
        let Layout { chart, room, x, y, plot: [[left, top], [right, bottom]], y_title, .. } = self.layout;
        let (pen, font) = (&self.pen, room.font);
        for (value, label) in &x.ticks {
            let at = x.pixel(*value).round() + 0.5;
            pen.line(&[[at, *top], [at, *bottom]], Ink::Grid, 1.0);
            let inward = at.min(room.width - 0.5 * text_width(label, font));
            pen.text(label, [inward, bottom + font], Center, Ink::Muted, font, true);
        }
        for (value, label) in &y.ticks {
            let at = y.pixel(*value).round() + 0.5;
            pen.line(&[[*left, at], [*right, at]], Ink::Grid, 1.0);
            pen.text(label, [left - 0.5 * font, at], Right, Ink::Muted, font, true);
        }
        let (l, t, r, b) = (left - 0.5, top - 0.5, right + 0.5, bottom + 0.5);
        pen.line(&[[l, t], [r, t], [r, b], [l, b], [l, t]], Ink::Faint, 1.0);
        self.centred(&chart.x.heading(), bottom + 2.5 * font);
        let heading = chart.y.heading();
        let size = font.min(font * (bottom - top + 2.0 * font) / text_width(&heading, font));
        pen.text(&heading, [*y_title, 0.5 * (top + bottom)], Center, Ink::Text, size, false);
    }

    /// A heading under the middle of the plot, moved or shrunk to stay in the picture.
    fn centred(&self, text: &str, y: f64) {
        let Layout { room, plot, .. } = self.layout;
        let size = room.font.min(room.font * room.width / text_width(text, room.font));
        let x = (0.5 * (plot[0][0] + plot[1][0])).min(room.width - 0.5 * text_width(text, size));
        self.pen.text(text, [x, y], Center, Ink::Text, size, true);
    }

    /// Marks grow with the type, for a projector.
    fn zoom(&self) -> f64 {
        (self.layout.room.font / 13.0).max(1.0)
    }

    fn layer(&self, layer: &Layer) {
        let (layout, [least, most]) = (self.layout, self.layout.plot);
        let pixels = |points: &[Xy]| points.iter().map(|&point| layout.pixel(point)).collect::<Vec<_>>();
        let loose = [least.map(|edge| edge - 0.6), most.map(|edge| edge + 0.6)];
        let strokes =
            |paths: Vec<Vec<Xy>>| self.strokes(layer, paths.iter().flat_map(|path| clip::path(path, loose)).collect());
        match &layer.mark {
            Mark::Lines(paths) if matches!(&paths[..], [only] if only.len() == 1) => {
                self.symbol(layer, Symbol::Dot, layout.pixel(paths[0][0]))
            }
            Mark::Lines(paths) => strokes(paths.iter().map(|path| pixels(path)).collect()),
            Mark::RuleX(x) => strokes(vec![vec![[layout.x.pixel(*x), least[1]], [layout.x.pixel(*x), most[1]]]]),
            Mark::RuleY(y) => strokes(vec![vec![[least[0], layout.y.pixel(*y)], [most[0], layout.y.pixel(*y)]]]),
            Mark::Points(points, symbol) => {
                let shown = pixels(points).into_iter().filter(|&at| clip::contains(loose, at));
                shown.for_each(|at| self.symbol(layer, *symbol, at));
            }
            Mark::Bars(bars) => {
                let shown = bars.iter().filter_map(|&bar| self.visible(layout.pixel_rect(layer.seat_in(bar))));
                shown.for_each(|rect| self.pen.rectangle(rect, self.pen.theme.colour(layer.ink)));
            }
            Mark::Cells(cells) => cells.iter().for_each(|cell| self.cell(cell)),
            Mark::Fill(rings) => {
                rings
                    .iter()
                    .for_each(|ring| self.pen.polygon(&clip::polygon(pixels(ring), layout.plot), layer.ink, FILL));
            }
            Mark::Label(at) => {
                let ([x, y], font) = (layout.pixel(*at), layout.room.font);
                let half = 0.5 * text_width(&layer.name, font) + 2.0;
                let at = [
                    x.min(most[0] - half).max(least[0] + half),
                    if y - 2.0 * font < least[1] { y + 1.2 * font } else { y - 1.1 * font },
                ];
                if clip::contains(loose, [x, y]) {
                    self.pen.text(&layer.name, at, Center, layer.ink, font, true);
                }
            }
        }
    }

    fn strokes(&self, layer: &Layer, paths: Vec<Vec<Xy>>) {
        let (width, pattern) = (layer.size * self.zoom(), theme::dashes(layer.dash));
        let pattern: Vec<f64> = pattern.iter().map(|length| length * self.zoom()).collect();
        if layer.ink == Ink::Highlight {
            paths.iter().for_each(|path| self.pen.line(path, Ink::Paper, width + 2.0));
        }
        for piece in paths.into_iter().flat_map(|path| clip::dashed(path, &pattern)) {
            self.pen.line(&piece, layer.ink, width);
        }
    }

    /// The part of a rectangle inside the plot, widened so that a brief window still shows.
    fn visible(&self, [a, b]: Rect) -> Option<Rect> {
        let [least, most] = self.layout.plot;
        let [a, b] = [[a[0].max(least[0]), a[1].max(least[1])], [b[0].min(most[0]), b[1].min(most[1])]];
        (a[0] <= b[0] && a[1] <= b[1]).then_some([a, [b[0].max(a[0] + 1.0), b[1].max(a[1] + 1.0)]])
    }

    fn cell(&self, cell: &Cell) {
        let (Some(bar), Some((ruler, _))) = (&self.layout.chart.colour, &self.layout.colour) else { return };
        let colour = cell.value.map_or(self.pen.theme.colour(Ink::Faint), |value| bar.ramp.colour(ruler.share(value)));
        let at = self.layout.pixel(cell.at);
        match cell.corners {
            Some(corners) => self
                .visible(self.layout.pixel_rect(corners))
                .into_iter()
                .for_each(|rect| self.pen.rectangle(rect, colour)),
            None if clip::contains(self.layout.plot, at) => {
                self.pen.disc(at, 6.5 * self.zoom(), self.pen.theme.colour(Ink::Text));
                self.pen.disc(at, 5.5 * self.zoom(), colour);
            }
            None => {}
        }
    }

    fn symbol(&self, layer: &Layer, symbol: Symbol, [x, y]: Xy) {
        let (pen, r) = (&self.pen, layer.size * self.zoom());
        for (ink, halo) in [(Ink::Paper, 1.2), (layer.ink, 0.0)].into_iter().skip(usize::from(layer.size < 3.0)) {
            match symbol {
                Symbol::Dot => pen.disc([x, y], r + halo, pen.theme.colour(ink)),
                Symbol::Ring => pen.ring([x, y], r, ink, 2.0 * (self.zoom() + halo)),
                Symbol::Cross => {
                    pen.line(&[[x - r, y - r], [x + r, y + r]], ink, 1.2 + halo);
                    pen.line(&[[x - r, y + r], [x + r, y - r]], ink, 1.2 + halo);
                }
                Symbol::Star => {
                    let tip = |i: u32| {
                        let (reach, (sin, cos)) =
                            ((r + 2.0 * halo) * [1.0, 0.45][i as usize % 2], (f64::from(i) * PI / 5.0).sin_cos());
                        [x + reach * sin, y - reach * cos]
                    };
                    pen.polygon(&Vec::from_iter((0..10).map(tip)), ink, 1.0);
                }
            }
        }
    }

    fn legend(&self) {
        let font = self.layout.room.font;
        for (index, label, [x, y]) in &self.layout.legend {
            let (layer, right) = (&self.layout.chart.layers[*index], x + SAMPLE * font);
            let (l, t, b) = (right - 1.2 * font, y - 0.4 * font, y + 0.4 * font);
            let swatch = [[l, t], [right, t], [right, b], [l, b]];
            self.fade(layer.faded);
            match layer.mark {
                Mark::Points(_, symbol) => self.symbol(layer, symbol, [right - 0.6 * font, *y]),
                Mark::Bars(_) | Mark::Cells(_) => self.pen.polygon(&swatch, layer.ink, 1.0),
                Mark::Fill(_) => self.pen.polygon(&swatch, layer.ink, FILL),
                _ => self.strokes(layer, vec![vec![[*x, *y], [right, *y]]]),
            }
            self.pen.text(label, [right + 0.4 * font, *y], Left, Ink::Text, font, true);
        }
    }

    fn colour_bar(&self) {
        const STEPS: u32 = 100;
        self.fade(false);
        let (Some(bar), Some((ruler, top))) = (&self.layout.chart.colour, &self.layout.colour) else { return };
        let (font, [left, right]) = (self.layout.room.font, ruler.pixels);
        let bottom = top + 0.8 * font;
        for share in (0..STEPS).map(|step| f64::from(step) / f64::from(STEPS)) {
            self.pen.rectangle([[left + share * (right - left), *top], [right, bottom]], bar.ramp.colour(share));
        }
        for (value, label) in ruler.ticks.iter().filter(|(_, label)| !label.is_empty() || bar.axis.scale != Scale::Log)
        {
            let at = ruler.pixel(*value);
            self.pen.line(&[[at, bottom], [at, bottom + 0.25 * font]], Ink::Muted, 1.0);
            self.pen.text(label, [at, bottom + 0.95 * font], Center, Ink::Muted, font, true);
        }
        self.centred(&bar.axis.heading(), bottom + 2.3 * font);
    }
}

/// The opacity of a filled polygon.
const FILL: f64 = 0.25;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::Axis;

    #[test]
    fn a_users_text_stays_text_in_svg() {
        let chart = Chart::new("c", "A & B", Axis::linear("x", "m"), Axis::linear("y", "s")).with([Layer::curve(
            "<script>alert(1)</script>",
            0,
            [[0.0, 0.0], [1.0, 2.0]],
        )]);
        let svg = svg(&chart);
        assert!(svg.starts_with("<svg width=\"860\"") && svg.trim_end().ends_with("</svg>"), "{svg}");
        assert!(svg.contains("&lt;script&gt;") && svg.contains("A &amp; B") && !svg.contains("<script"));
    }
}
