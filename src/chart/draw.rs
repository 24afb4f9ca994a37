//! Draws a chart: on a canvas for the page, and as SVG for a file.

use std::{array::from_fn, cell::RefCell, f64::consts::PI};

use plotters::{
    prelude::{DrawingBackend, RGBColor, SVGBackend},
    style::text_anchor::HPos::{Center, Left, Right},
};

use super::{
    Cell, Chart, Image, Ink, Layer, Mark, Symbol, Xy,
    axis::{Scale, Tick},
    clip::{self, Rect},
    layout::{Layout, LegendEntry, Room, SWATCH_WIDTH, fitted, text_width},
    pen::{Pen, SCALE},
    theme::{self, Theme},
};

/// The opacity of a pinned result.
const FADED_OPACITY: f64 = 0.35;
/// Marks are drawn this many pixels beyond the plot, so that those on its very edge show.
const OVERSHOOT: f64 = 0.6;
/// Marks have their nominal size up to this type size, px. They grow with larger type, for a projector.
const NOMINAL_FONT: f64 = 13.0;
/// A symbol of at least this radius, px, is set off from what lies under it by a halo of [`HALO`] px.
const MIN_HALOED_RADIUS: f64 = 3.0;
const HALO: f64 = 1.2;

/// The opacity of a filled polygon. Countries may overlap a little, so land is opaque.
fn fill_opacity(ink: Ink) -> f64 {
    match ink {
        Ink::Land => 1.0,
        Ink::Night => 0.4,
        _ => 0.25,
    }
}

/// Draws an image into a rectangle, px. Plotters would draw it one pixel at a time, which is far too slow.
pub type DrawImage<'a> = &'a dyn Fn(&Image, Rect);

/// Draws a chart on a back end that has [`SCALE`] units per pixel, for a screen whose device pixel ratio is `ratio`.
pub fn draw<B: DrawingBackend>(backend: B, layout: &Layout, theme: Theme, ratio: f64, draw_image: DrawImage) {
    Painter { pen: Pen::new(backend, theme, ratio, 1.0), layout, draw_image }.paint();
}

/// The chart as an SVG file, on white.
pub fn svg(chart: &Chart) -> String {
    /// Plotters' SVG back end divides every font size by this.
    const FONT_SCALE: f64 = 1.24;

    let layout = Layout::new(chart, Room::FILE);
    let width = layout.room.width;
    let height = layout.height;
    let scaled_width = (width * SCALE) as u32;
    let scaled_height = (height * SCALE) as u32;

    // The back end holds the text while it draws, so the images are added last, over all else.
    let images = RefCell::new(String::new());
    let draw_image = &|image: &Image, corners: Rect| {
        *images.borrow_mut() += &image.svg_element(corners.map(|corner| corner.map(|pixels| pixels * SCALE)));
    };

    let mut svg = String::new();
    let backend = SVGBackend::with_string(&mut svg, (scaled_width, scaled_height));
    Painter { pen: Pen::new(backend, Theme::Light, 1.0, FONT_SCALE), layout: &layout, draw_image }.paint();

    // The view box stays in the back end's units, and the picture takes its size in pixels.
    let scaled_size = format!(r#"width="{scaled_width}" height="{scaled_height}""#);
    let true_size = format!(r#"width="{width}" height="{height}" stroke-linejoin="round""#);
    svg.replacen(&scaled_size, &true_size, 1).replacen("</svg>", &(images.take() + "</svg>"), 1)
}

struct Painter<'a, B: DrawingBackend> {
    pen: Pen<B>,
    layout: &'a Layout<'a>,
    draw_image: DrawImage<'a>,
}

impl<B: DrawingBackend> Painter<'_, B> {
    fn paint(self) {
        let Layout { chart, room, height, .. } = *self.layout;
        self.pen.rectangle([[0.0, 0.0], [room.width, height]], self.pen.theme.colour(Ink::Paper));

        if room.titled {
            let size = 1.2 * room.font;
            let title = fitted(&chart.title, size, room.width - room.font);
            self.pen.text(&title, [0.5 * room.font, 1.4 * room.font], Left, Ink::Text, size);
        }
        if !chart.x.scale.is_hidden() {
            self.grid();
            self.frame();
            self.axis_titles();
        }

        for layer in &chart.layers {
            self.fade(layer.faded);
            self.layer(layer);
        }
        for entry in &self.layout.legend {
            self.fade(entry.layer.faded);
            self.legend_entry(entry);
        }

        self.fade(false);
        self.colour_bar();
    }

    fn fade(&self, faded: bool) {
        self.pen.opacity.set(if faded { FADED_OPACITY } else { 1.0 });
    }

    /// How much larger than their nominal size marks are drawn.
    fn zoom(&self) -> f64 {
        (self.layout.room.font / NOMINAL_FONT).max(1.0)
    }

    /// The grid lines and their labels. Each line runs through the middle of a pixel, where it is sharp.
    fn grid(&self) {
        let Room { width, font, .. } = self.layout.room;
        let [[left, top], [right, bottom]] = self.layout.plot;

        for Tick { value, label } in &self.layout.x.ticks {
            let x = self.layout.x.pixel(*value).round() + 0.5;
            self.pen.line(&[[x, top], [x, bottom]], Ink::Grid, 1.0);

            let label_x = x.min(width - 0.5 * text_width(label, font));
            self.pen.text(label, [label_x, bottom + font], Center, Ink::Muted, font);
        }
        for Tick { value, label } in &self.layout.y.ticks {
            let y = self.layout.y.pixel(*value).round() + 0.5;
            self.pen.line(&[[left, y], [right, y]], Ink::Grid, 1.0);
            self.pen.text(label, [left - 0.5 * font, y], Right, Ink::Muted, font);
        }
    }

    fn frame(&self) {
        let [[left, top], [right, bottom]] = clip::grown(self.layout.plot, 0.5);
        self.pen.line(&[[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], Ink::Faint, 1.0);
    }

    fn axis_titles(&self) {
        let Layout { chart, room: Room { font, .. }, plot: [[_, top], [_, bottom]], y_title, .. } = *self.layout;
        self.centred_heading(&chart.x.drawn_heading(), bottom + 2.5 * font);

        // A long title shrinks to about the plot's height.
        let heading = chart.y.heading();
        let size = font.min(font * (bottom - top + 2.0 * font) / text_width(&heading, font));
        self.pen.upward_text(&heading, [y_title, 0.5 * (top + bottom)], Ink::Text, size);
    }

    /// A heading under the middle of the plot, moved or shrunk to stay in the picture.
    fn centred_heading(&self, text: &str, y: f64) {
        let Room { width, font, .. } = self.layout.room;
        let [middle, _] = clip::centre(self.layout.plot);

        let size = font.min(font * width / text_width(text, font));
        let x = middle.min(width - 0.5 * text_width(text, size));
        self.pen.text(text, [x, y], Center, Ink::Text, size);
    }

    /// Where lines, symbols and labels are drawn.
    fn clip_rect(&self) -> Rect {
        clip::grown(self.layout.plot, OVERSHOOT)
    }

    fn pixels(&self, points: &[Xy]) -> Vec<Xy> {
        points.iter().map(|&point| self.layout.pixel(point)).collect()
    }

    fn layer(&self, layer: &Layer) {
        let layout = self.layout;
        let [[left, top], [right, bottom]] = layout.plot;

        match &layer.mark {
            Mark::Lines(paths) => self.lines(layer, paths),
            Mark::RuleX(value) => {
                let x = layout.x.pixel(*value);
                self.strokes(layer, clip::path(&[[x, top], [x, bottom]], self.clip_rect()));
            }
            Mark::RuleY(value) => {
                let y = layout.y.pixel(*value);
                self.strokes(layer, clip::path(&[[left, y], [right, y]], self.clip_rect()));
            }
            Mark::Points(points, symbol) => {
                for at in self.pixels(points) {
                    if clip::contains(self.clip_rect(), at) {
                        self.symbol(layer, *symbol, at);
                    }
                }
            }
            Mark::Bars(bars) => {
                for &bar in bars {
                    self.rectangle(layer.seat_in(bar), self.pen.theme.colour(layer.ink));
                }
            }
            Mark::Cells(cells) => {
                for cell in cells {
                    self.cell(cell);
                }
            }
            Mark::Image(image) => (self.draw_image)(image, layout.pixel_rect(image.corners)),
            Mark::Fill(rings) => {
                for ring in rings {
                    self.pen.polygon(
                        &clip::polygon(self.pixels(ring), layout.plot),
                        layer.ink,
                        fill_opacity(layer.ink),
                    );
                }
            }
            Mark::Text(at) => self.pen.text(&layer.name, layout.pixel(*at), Center, layer.ink, layout.room.font),
            Mark::Label(at) => self.label(layer, layout.pixel(*at)),
        }
    }

    /// Paths in the chart's units. A curve of one point is drawn as a dot.
    fn lines(&self, layer: &Layer, paths: &[Vec<Xy>]) {
        if let [path] = paths
            && let [point] = path[..]
        {
            self.symbol(layer, Symbol::Dot, self.layout.pixel(point));
            return;
        }

        let pieces = paths.iter().flat_map(|path| clip::path(&self.pixels(path), self.clip_rect()));
        self.strokes(layer, pieces.collect());
    }

    /// Paths in pixels, in a layer's ink, width and dashes.
    fn strokes(&self, layer: &Layer, paths: Vec<Vec<Xy>>) {
        let width = layer.size * self.zoom();
        let pattern: Vec<f64> = theme::dashes(layer.dash).iter().map(|length| length * self.zoom()).collect();

        if layer.haloed {
            for path in &paths {
                self.pen.line(path, Ink::Paper, width + width.clamp(1.2, 2.0));
            }
        }
        for dash in paths.into_iter().flat_map(|path| clip::dashed(path, &pattern)) {
            self.pen.line(&dash, layer.ink, width);
        }
    }

    /// A layer's name above a pixel, or below it near the top, and within the plot's sides.
    fn label(&self, layer: &Layer, [x, y]: Xy) {
        if !clip::contains(self.clip_rect(), [x, y]) {
            return;
        }

        let font = self.layout.room.font;
        let [[left, top], [right, _]] = self.layout.plot;
        let half_width = 0.5 * text_width(&layer.name, font) + 2.0;
        let text_x = x.min(right - half_width).max(left + half_width);
        let text_y = if y - 2.0 * font < top { y + 1.2 * font } else { y - 1.1 * font };
        self.pen.text(&layer.name, [text_x, text_y], Center, layer.ink, font);
    }

    /// The part inside the plot of a rectangle in the chart's units. It is at least a pixel each way, so that
    /// a brief window still shows.
    fn rectangle(&self, corners: [Xy; 2], colour: RGBColor) {
        let [[plot_left, plot_top], [plot_right, plot_bottom]] = self.layout.plot;
        let [[left, top], [right, bottom]] = self.layout.pixel_rect(corners);

        let left = left.max(plot_left);
        let top = top.max(plot_top);
        let right = right.min(plot_right);
        let bottom = bottom.min(plot_bottom);
        if left <= right && top <= bottom {
            self.pen.rectangle([[left, top], [right.max(left + 1.0), bottom.max(top + 1.0)]], colour);
        }
    }

    fn cell(&self, cell: &Cell) {
        /// The radius of a cell that is a disc, px. Its outline is a pixel more.
        const RADIUS: f64 = 5.5;

        let Some(bar) = &self.layout.chart.colour else { return };
        let Some((ruler, _)) = &self.layout.colour else { return };
        let colour = match cell.value {
            Some(value) => bar.ramp.colour(ruler.share(value)),
            None => self.pen.theme.colour(Ink::Faint),
        };

        let at = self.layout.pixel(cell.at);
        if let Some(corners) = cell.corners {
            self.rectangle(corners, colour);
        } else if clip::contains(self.layout.plot, at) {
            self.pen.disc(at, (RADIUS + 1.0) * self.zoom(), self.pen.theme.colour(Ink::Text));
            self.pen.disc(at, RADIUS * self.zoom(), colour);
        }
    }

    fn symbol(&self, layer: &Layer, symbol: Symbol, at: Xy) {
        let radius = layer.size * self.zoom();
        if layer.size >= MIN_HALOED_RADIUS {
            self.shape(symbol, at, radius, Ink::Paper, HALO);
        }
        self.shape(symbol, at, radius, layer.ink, 0.0);
    }

    /// A symbol's shape, thickened by `halo` pixels.
    fn shape(&self, symbol: Symbol, [x, y]: Xy, radius: f64, ink: Ink, halo: f64) {
        let pen = &self.pen;
        match symbol {
            Symbol::Dot => pen.disc([x, y], radius + halo, pen.theme.colour(ink)),
            Symbol::Ring => pen.ring([x, y], radius, ink, 2.0 * (self.zoom() + halo)),
            Symbol::Cross => {
                let width = 1.2 + halo;
                pen.line(&[[x - radius, y - radius], [x + radius, y + radius]], ink, width);
                pen.line(&[[x - radius, y + radius], [x + radius, y - radius]], ink, width);
            }
            Symbol::Star => pen.polygon(&star([x, y], radius + 2.0 * halo), ink, 1.0),
        }
    }

    fn legend_entry(&self, entry: &LegendEntry) {
        let LegendEntry { layer, at: [x, y], .. } = *entry;
        let font = self.layout.room.font;

        let right = x + SWATCH_WIDTH * font;
        let left = right - 1.2 * font;
        let top = y - 0.4 * font;
        let bottom = y + 0.4 * font;
        let patch = [[left, top], [right, top], [right, bottom], [left, bottom]];

        match layer.mark {
            Mark::Points(_, symbol) => self.symbol(layer, symbol, [right - 0.6 * font, y]),
            Mark::Bars(_) | Mark::Cells(_) | Mark::Image(_) => self.pen.polygon(&patch, layer.ink, 1.0),
            Mark::Fill(_) => self.pen.polygon(&patch, layer.ink, fill_opacity(layer.ink)),
            Mark::Lines(_) | Mark::RuleX(_) | Mark::RuleY(_) | Mark::Label(_) | Mark::Text(_) => {
                self.strokes(layer, vec![vec![[x, y], [right, y]]]);
            }
        }
        self.pen.text(&entry.label, [right + 0.4 * font, y], Left, Ink::Text, font);
    }

    fn colour_bar(&self) {
        const STEPS: u32 = 100;

        let Some(bar) = &self.layout.chart.colour else { return };
        let Some((ruler, top)) = &self.layout.colour else { return };
        let font = self.layout.room.font;
        let [left, right] = ruler.pixels;
        let bottom = top + 0.8 * font;

        // Each step runs to the right end and the next covers the rest of it, so no seams show.
        for step in 0..STEPS {
            let share = f64::from(step) / f64::from(STEPS);
            self.pen.rectangle([[left + share * (right - left), *top], [right, bottom]], bar.ramp.colour(share));
        }

        for Tick { value, label } in &ruler.ticks {
            if label.is_empty() && bar.axis.scale == Scale::Log {
                continue;
            }
            let x = ruler.pixel(*value);
            self.pen.line(&[[x, bottom], [x, bottom + 0.25 * font]], Ink::Muted, 1.0);
            self.pen.text(label, [x, bottom + 0.95 * font], Center, Ink::Muted, font);
        }
        self.centred_heading(&bar.axis.heading(), bottom + 2.3 * font);
    }
}

/// The outline of a five-pointed star with a tip at the top, in pixels.
fn star([x, y]: Xy, radius: f64) -> [Xy; 10] {
    /// The radius of the notches over that of the tips.
    const NOTCH: f64 = 0.45;

    from_fn(|vertex| {
        let reach = if vertex % 2 == 0 { radius } else { radius * NOTCH };
        let (sin, cos) = (vertex as f64 * PI / 5.0).sin_cos();
        [x + reach * sin, y - reach * cos]
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::Axis;

    #[test]
    fn a_users_text_stays_text_in_svg() {
        let curve = Layer::curve("<script>alert(1)</script>", 0, [[0.0, 0.0], [1.0, 2.0]]);
        let chart = Chart::new("c", "A & B", Axis::linear("x", "m"), Axis::linear("y", "s")).with([curve]);

        let svg = svg(&chart);
        assert!(svg.starts_with("<svg width=\"860\"") && svg.trim_end().ends_with("</svg>"), "{svg}");
        assert!(svg.contains("&lt;script&gt;") && svg.contains("A &amp; B") && !svg.contains("<script"));
    }
}
