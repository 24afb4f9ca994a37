//! Where each part of a chart goes, in pixels, for a given width.
//!
//! Pixels count right and down from the top left. Gaps and margins are multiples of the type size, `font`, so that
//! a chart keeps its proportions on a phone and on a projector.

use super::{
    Axis, Chart, ColourBar, Layer, Mark, Xy,
    axis::{Scale, Tick},
    clip::Rect,
};

/// The space that is available to a chart, and its type size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    /// The width, px.
    pub width: f64,
    /// The height to fill, px. Without one, the chart chooses its own height.
    pub height: Option<f64>,
    /// The size of the type, px.
    pub font: f64,
    /// Whether the title is drawn too, as in a file.
    pub titled: bool,
}

impl Room {
    /// The size of an exported chart.
    pub const FILE: Self = Self { width: 860.0, height: None, font: 14.0, titled: true };

    /// The size of a chart on paper, across the page or half of it.
    pub fn print(wide: bool) -> Self {
        Self { width: if wide { 900.0 } else { 440.0 }, height: None, font: 12.0, titled: false }
    }
}

/// An axis laid along a stretch of pixels.
#[derive(Clone, Debug)]
pub struct Ruler<'a> {
    pub axis: &'a Axis,
    /// The values at the ruler's start and end, in the axis's unit.
    pub range: [f64; 2],
    /// The pixel coordinates of the ruler's start and end.
    pub pixels: [f64; 2],
    pub ticks: Vec<Tick>,
    /// The range after [`Axis::linearise`].
    linear_range: [f64; 2],
}

impl<'a> Ruler<'a> {
    fn new(axis: &'a Axis, range: [f64; 2], pixels: [f64; 2], tick_count: f64) -> Self {
        let ticks = axis.ticks(range, tick_count);
        Self { axis, range, pixels, ticks, linear_range: range.map(|end| axis.linearise(end)) }
    }

    /// Creates a horizontal ruler, with as many ticks as have room for their labels.
    fn horizontal(axis: &'a Axis, range: [f64; 2], [left, right]: [f64; 2], font: f64) -> Self {
        let length = right - left;
        let min_spacing = 4.0 * font;
        let label_width = widest_label(&axis.ticks(range, length / min_spacing), font);
        let spaced_by = |spacing: f64| Self::new(axis, range, [left, right], length / spacing);

        // A logarithmic axis has uneven ticks, and may have to do with its decades alone.
        let ruler = spaced_by((label_width + 1.5 * font).max(min_spacing));
        if ruler.has_crowded_labels(font) { spaced_by(label_width + 5.0 * font) } else { ruler }
    }

    fn has_crowded_labels(&self, font: f64) -> bool {
        let labelled = self.ticks.iter().filter(|tick| !tick.label.is_empty());
        labelled.clone().zip(labelled.skip(1)).any(|(left, right)| {
            let needed = 0.5 * (text_width(&left.label, font) + text_width(&right.label, font)) + 0.3 * font;
            self.pixel(right.value) - self.pixel(left.value) < needed
        })
    }

    /// How far along the range a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let [low, high] = self.linear_range;
        (self.axis.linearise(value) - low) / (high - low)
    }

    pub fn pixel(&self, value: f64) -> f64 {
        let [start, end] = self.pixels;
        start + self.share(value) * (end - start)
    }

    /// The value at a pixel, on an axis that is not logarithmic.
    pub fn value(&self, pixel: f64) -> f64 {
        let [start, end] = self.pixels;
        let [low, high] = self.range;
        low + (pixel - start) / (end - start) * (high - low)
    }

    /// A value with its unit, as precise as the range needs.
    pub fn describe(&self, value: f64) -> String {
        self.axis.describe(value, self.range)
    }
}

/// A chart laid out in a [`Room`]. Positions and sizes are in pixels.
pub struct Layout<'a> {
    pub chart: &'a Chart,
    pub room: Room,
    /// The height of the whole picture.
    pub height: f64,
    /// The top left and bottom right corners of the frame round the data.
    pub plot: Rect,
    pub x: Ruler<'a>,
    pub y: Ruler<'a>,
    /// The colour bar, and the y of its top.
    pub colour: Option<(Ruler<'a>, f64)>,
    pub legend: Vec<LegendEntry<'a>>,
    /// The x of the middle of the y axis's title.
    pub y_title: f64,
}

pub struct LegendEntry<'a> {
    pub layer: &'a Layer,
    /// The layer's name, cut to fit.
    pub label: String,
    /// The middle of the left edge of the entry's swatch.
    pub at: Xy,
}

/// The width of a legend's swatch, in type sizes.
pub const SWATCH_WIDTH: f64 = 2.2;
/// The largest share of the picture's width that the y axis's labels may take. Longer ones are cut.
const MAX_LABEL_SHARE: f64 = 0.42;
/// The usual height of a plot over the picture's width.
const HEIGHT_PER_WIDTH: f64 = 0.52;

/// A generous guess at the width of text, since a file may be shown in any sans-serif type.
pub fn text_width(text: &str, font: f64) -> f64 {
    // An empty `sum` is −0, which would turn a ratio's sign.
    font * text.chars().fold(0.0, |sum, character| sum + character_width(character))
}

/// In type sizes. From U+2E80 on are the full-width scripts of East Asia.
fn character_width(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | '.' | ',' | ':' | ' ' | '(' | ')' | '/' | '\u{a0}' => 0.37,
        'm' | 'w' | 'M' | 'W' | '%' | '\u{2e80}'.. => 1.0,
        'A'..='Z' | '−' => 0.72,
        _ => 0.62,
    }
}

/// Text cut with an ellipsis to fit a width.
pub fn fitted(text: &str, font: f64, width: f64) -> String {
    let mut kept = text.to_string();
    let is_too_wide = text_width(text, font) > width;
    if !is_too_wide || text.is_empty() {
        return kept;
    }

    // The ellipsis is one type size wide.
    while !kept.is_empty() && text_width(&kept, font) > width - font {
        kept.pop();
    }
    kept + "…"
}

fn widest_label(ticks: &[Tick], font: f64) -> f64 {
    ticks.iter().map(|tick| text_width(&tick.label, font)).fold(0.0, f64::max)
}

/// The points and corners of the data, which the axes must show.
fn data_corners(chart: &Chart) -> impl Iterator<Item = Xy> {
    chart.data().flat_map(|datum| datum.corners.unwrap_or([datum.at; 2]))
}

/// The x axis shows the data, and any limit drawn across it.
fn x_range(chart: &Chart) -> [f64; 2] {
    let limits = chart.layers.iter().filter_map(|layer| match layer.mark {
        Mark::RuleX(x) => Some(x),
        _ => None,
    });
    chart.x.fit(data_corners(chart).map(|[x, _]| x).chain(limits))
}

/// The y axis shows the data, and any limit drawn across it.
fn y_range(chart: &Chart) -> [f64; 2] {
    let limits = chart.layers.iter().filter_map(|layer| match layer.mark {
        Mark::RuleY(y) => Some(y),
        _ => None,
    });
    chart.y.fit(data_corners(chart).map(|[_, y]| y).chain(limits))
}

/// The legend in rows from `top` down. It lies above the plot, where it covers no data.
fn legend(chart: &Chart, Room { width, font, .. }: Room, top: f64) -> Vec<LegendEntry<'_>> {
    let row_start = 0.5 * font;
    let mut x = row_start;
    let mut y = top + 0.8 * font;

    let mut entries = Vec::new();
    for layer in chart.layers.iter().filter(|layer| layer.in_legend) {
        let label = fitted(&layer.name, font, width - (SWATCH_WIDTH + 1.5) * font);
        let length = (SWATCH_WIDTH + 0.4) * font + text_width(&label, font);
        if x + length > width && !entries.is_empty() {
            x = row_start;
            y += 1.5 * font;
        }

        entries.push(LegendEntry { layer, label, at: [x, y] });
        x += length + 0.9 * font;
    }
    entries
}

/// The room under the plot: for the x axis if it is drawn, and for any colour bar.
fn bottom_margin(chart: &Chart, font: f64) -> f64 {
    if chart.colour.is_some() {
        7.6 * font
    } else if chart.x.scale.is_hidden() {
        0.5 * font
    } else {
        3.4 * font
    }
}

/// The height of a plot that may choose its own.
fn natural_height(chart: &Chart, Room { width, font, .. }: Room) -> f64 {
    if let Scale::Rows(names) = &chart.y.scale {
        let for_rows = 2.0 * names.len().max(2) as f64;
        let min = if chart.wide { 9.0 } else { 20.0 };
        return font * for_rows.max(min);
    }

    match chart.aspect {
        Some(aspect) => (width / aspect).min(36.0 * font),
        None => (HEIGHT_PER_WIDTH * width).clamp(15.0 * font, 24.0 * font),
    }
}

/// The ruler of a colour bar, centred under a plot that runs from `left` to `right`.
fn colour_ruler<'a>(chart: &Chart, bar: &'a ColourBar, [left, right]: [f64; 2], font: f64) -> Ruler<'a> {
    let middle = 0.5 * (left + right);
    let half_width = (0.45 * (right - left)).min(15.0 * font);
    let range = bar.axis.fit(chart.data().filter_map(|datum| datum.value));
    Ruler::horizontal(&bar.axis, range, [middle - half_width, middle + half_width], font)
}

impl<'a> Layout<'a> {
    pub fn new(chart: &'a Chart, room: Room) -> Self {
        let Room { width, font, .. } = room;

        // From the top down: the title, the legend, the plot, and what lies under it.
        let title_height = if room.titled { 2.6 * font } else { 0.0 };
        let legend = legend(chart, room, title_height);
        let top = match legend.last() {
            Some(&LegendEntry { at: [_, last_row], .. }) => last_row + 1.4 * font,
            None => title_height + 0.8 * font,
        };
        let bottom_margin = bottom_margin(chart, font);
        let mut plot_height = match room.height {
            Some(height) => (height - top - bottom_margin).max(5.0 * font),
            None => natural_height(chart, room),
        };

        // From the left: the y axis's title, its labels, and the plot.
        let y_range = y_range(chart);
        let y_tick_count = (plot_height / (3.2 * font)).max(4.0);
        let label_width = widest_label(&chart.y.ticks(y_range, y_tick_count), font).min(MAX_LABEL_SHARE * width);
        let has_y_title = !chart.y.title.is_empty() && !chart.x.scale.is_hidden();
        let left_margin = label_width + font * if has_y_title { 2.5 } else { 0.9 };
        let mut left = left_margin;
        let mut right = width - 1.6 * font;

        // A plot of a fixed shape shrinks to fit, and is centred.
        if let Some(aspect) = chart.aspect {
            plot_height = plot_height.min((right - left) / aspect);
            let spare = 0.5 * (right - left - plot_height * aspect);
            left += spare;
            right -= spare;
        }
        let bottom = (top + plot_height).round();
        let top = top.round();

        let x = Ruler::horizontal(&chart.x, x_range(chart), [left.round(), right.round()], font);
        let mut y = Ruler::new(&chart.y, y_range, [bottom, top], y_tick_count);
        for tick in &mut y.ticks {
            tick.label = fitted(&tick.label, font, label_width + 0.1);
        }

        Self {
            chart,
            room,
            height: (bottom + bottom_margin).ceil(),
            plot: [[left.round(), top], [right.round(), bottom]],
            x,
            y,
            colour: chart
                .colour
                .as_ref()
                .map(|bar| (colour_ruler(chart, bar, [left, right], font), bottom + 3.7 * font)),
            legend,
            y_title: left - left_margin + 0.8 * font,
        }
    }

    /// Where a point in the chart's units is drawn.
    pub fn pixel(&self, [x, y]: Xy) -> Xy {
        [self.x.pixel(x), self.y.pixel(y)]
    }

    /// Returns the rectangle in pixels for any two opposite corners in the chart's units.
    pub fn pixel_rect(&self, corners: [Xy; 2]) -> Rect {
        let [[x0, y0], [x1, y1]] = corners.map(|corner| self.pixel(corner));
        [[x0.min(x1), y0.min(y1)], [x0.max(x1), y0.max(y1)]]
    }
}
