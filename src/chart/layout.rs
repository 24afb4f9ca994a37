//! Where each part of a chart goes, in pixels, for a given width.

use super::{
    Axis, Chart, Mark, Xy,
    axis::{Scale, Tick},
    clip::Rect,
};

/// The room that a chart has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    pub width: f64,
    /// A height to fill. Without one, the chart chooses its own.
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
    pub range: [f64; 2],
    pub pixels: [f64; 2],
    pub ticks: Vec<Tick>,
    straight: [f64; 2],
}

impl<'a> Ruler<'a> {
    fn new(axis: &'a Axis, range: [f64; 2], pixels: [f64; 2], tick_count: f64) -> Self {
        Self {
            axis,
            range,
            pixels,
            ticks: axis.ticks(range, tick_count),
            straight: range.map(|end| axis.straighten(end)),
        }
    }

    /// A horizontal ruler, with as many ticks as have room for their labels.
    fn across(axis: &'a Axis, range: [f64; 2], pixels: [f64; 2], font: f64) -> Self {
        let length = pixels[1] - pixels[0];
        let label = widest(&axis.ticks(range, length / (4.0 * font)), font);
        let ruler = Self::new(axis, range, pixels, length / (label + 1.5 * font).max(4.0 * font));
        let crowded = |pair: &[&Tick]| {
            (ruler.pixel(pair[1].0) - ruler.pixel(pair[0].0))
                < 0.5 * (text_width(&pair[0].1, font) + text_width(&pair[1].1, font)) + 0.3 * font
        };
        // A logarithmic axis has uneven ticks, and may have to do with its decades alone.
        if Vec::from_iter(ruler.ticks.iter().filter(|tick| !tick.1.is_empty())).windows(2).any(crowded) {
            Self::new(axis, range, pixels, length / (label + 5.0 * font))
        } else {
            ruler
        }
    }

    /// How far along the range a value lies.
    pub fn share(&self, value: f64) -> f64 {
        (self.axis.straighten(value) - self.straight[0]) / (self.straight[1] - self.straight[0])
    }

    pub fn pixel(&self, value: f64) -> f64 {
        self.pixels[0] + self.share(value) * (self.pixels[1] - self.pixels[0])
    }

    /// The value at a pixel, on an axis that is not logarithmic.
    pub fn value(&self, pixel: f64) -> f64 {
        self.range[0] + (pixel - self.pixels[0]) / (self.pixels[1] - self.pixels[0]) * (self.range[1] - self.range[0])
    }

    pub fn describe(&self, value: f64) -> String {
        self.axis.describe(value, self.range)
    }
}

pub struct Layout<'a> {
    pub chart: &'a Chart,
    pub room: Room,
    pub height: f64,
    pub plot: Rect,
    pub x: Ruler<'a>,
    pub y: Ruler<'a>,
    /// The colour bar, and the y of its top.
    pub colour: Option<(Ruler<'a>, f64)>,
    /// For each entry of the legend: its layer, its label, and the left middle of its sample.
    pub legend: Vec<(usize, String, Xy)>,
    /// The x of the middle of the y axis's title.
    pub y_title: f64,
}

/// The width of a legend's sample, in type sizes.
pub const SAMPLE: f64 = 2.2;

/// A generous guess at the width of text, since a file may be shown in any sans-serif type.
pub fn text_width(text: &str, font: f64) -> f64 {
    let width = |c: char| match c {
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | '.' | ',' | ':' | ' ' | '(' | ')' | '/' | '\u{a0}' => 0.37,
        'm' | 'w' | 'M' | 'W' | '%' | '\u{2e80}'.. => 1.0,
        'A'..='Z' | '−' => 0.72,
        _ => 0.62,
    };
    // An empty `sum` is −0, which would turn a ratio's sign.
    font * text.chars().fold(0.0, |sum, c| sum + width(c))
}

/// Text cut with an ellipsis to fit a width.
pub fn fitted(text: &str, font: f64, width: f64) -> String {
    let mut kept = text.to_string();
    while text_width(&kept, font) > width - if kept.len() < text.len() { font } else { 0.0 } && kept.pop().is_some() {}
    if kept.len() < text.len() { kept + "…" } else { kept }
}

fn widest(ticks: &[Tick], font: f64) -> f64 {
    ticks.iter().map(|(_, label)| text_width(label, font)).fold(0.0, f64::max)
}

/// What an axis must show: the data, and any limit drawn across it.
fn fit(chart: &Chart, axis: &Axis, dimension: usize) -> [f64; 2] {
    let data = chart.data().flat_map(|datum| datum.corners.unwrap_or([datum.at; 2])).map(|at| at[dimension]);
    let rules = chart.layers.iter().filter_map(|layer| match (&layer.mark, dimension) {
        (Mark::RuleX(at), 0) | (Mark::RuleY(at), 1) => Some(*at),
        _ => None,
    });
    axis.fit(data.chain(rules))
}

/// The legend in rows above the plot, where it covers no data, and the y below it.
fn legend(chart: &Chart, Room { width, font, .. }: Room, top: f64) -> (Vec<(usize, String, Xy)>, f64) {
    let (mut entries, mut at) = (Vec::new(), [0.5 * font, top + 0.8 * font]);
    for (index, layer) in chart.layers.iter().enumerate().filter(|(_, layer)| layer.in_legend) {
        let label = fitted(&layer.name, font, width - (SAMPLE + 1.5) * font);
        let length = (SAMPLE + 0.4) * font + text_width(&label, font);
        if at[0] + length > width && !entries.is_empty() {
            at = [0.5 * font, at[1] + 1.5 * font];
        }
        entries.push((index, label, at));
        at[0] += length + 0.9 * font;
    }
    let bottom = if entries.is_empty() { top + 0.8 * font } else { at[1] + 1.4 * font };
    (entries, bottom)
}

impl<'a> Layout<'a> {
    pub fn new(chart: &'a Chart, room: Room) -> Self {
        let Room { width, font, .. } = room;
        let (legend, top) = legend(chart, room, if room.titled { 2.6 * font } else { 0.0 });
        let bare = chart.x.scale == Scale::Hidden;
        let below = font
            * if chart.colour.is_some() {
                7.6
            } else if bare {
                0.5
            } else {
                3.4
            };
        let mut plot_height = match (room.height, &chart.y.scale) {
            (Some(height), _) => (height - top - below).max(5.0 * font),
            (None, Scale::Rows(names)) => {
                font * (2.0 * names.len().max(2) as f64).max(if chart.wide { 9.0 } else { 20.0 })
            }
            (None, _) => chart
                .aspect
                .map_or((0.52 * width).clamp(15.0 * font, 24.0 * font), |aspect| (width / aspect).min(36.0 * font)),
        };
        let y_range = fit(chart, &chart.y, 1);
        let y_tick_count = (plot_height / (3.2 * font)).max(4.0);
        let labels = widest(&chart.y.ticks(y_range, y_tick_count), font).min(0.42 * width);
        let margin = labels + font * if chart.y.title.is_empty() || bare { 0.9 } else { 2.5 };
        let (mut left, mut right) = (margin, width - 1.6 * font);
        if let Some(aspect) = chart.aspect {
            plot_height = plot_height.min((right - left) / aspect);
            let spare = 0.5 * (right - left - plot_height * aspect);
            (left, right) = (left + spare, right - spare);
        }
        let plot = [[left.round(), top.round()], [right.round(), (top + plot_height).round()]];
        let mut y = Ruler::new(&chart.y, y_range, [plot[1][1], plot[0][1]], y_tick_count);
        y.ticks.iter_mut().for_each(|(_, label)| *label = fitted(label, font, labels + 0.1));
        let colour = chart.colour.as_ref().map(|bar| {
            let (middle, half) = (0.5 * (left + right), (0.45 * (right - left)).min(15.0 * font));
            let range = bar.axis.fit(chart.data().filter_map(|datum| datum.cell?.value));
            (Ruler::across(&bar.axis, range, [middle - half, middle + half], font), plot[1][1] + 3.7 * font)
        });
        let x = Ruler::across(&chart.x, fit(chart, &chart.x, 0), [plot[0][0], plot[1][0]], font);
        Self {
            chart,
            room,
            height: (plot[1][1] + below).ceil(),
            plot,
            x,
            y,
            colour,
            legend,
            y_title: left - margin + 0.8 * font,
        }
    }

    pub fn pixel(&self, [x, y]: Xy) -> Xy {
        [self.x.pixel(x), self.y.pixel(y)]
    }

    /// The least and greatest corner of a rectangle, in pixels.
    pub fn pixel_rect(&self, corners: [Xy; 2]) -> Rect {
        let [a, b] = corners.map(|corner| self.pixel(corner));
        [[a[0].min(b[0]), a[1].min(b[1])], [a[0].max(b[0]), a[1].max(b[1])]]
    }
}
