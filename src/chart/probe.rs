//! The read-out: which datum a pointer or the arrow keys mean, and what to say about it.

use std::ptr;

use super::{
    Datum, Ink, Layer, Mark, Xy,
    axis::Scale,
    clip::{self, between, distance},
    layout::Layout,
};

/// A datum this many pixels outside the plot can still be read, so that those on its very edge can.
const DATUM_MARGIN: f64 = 1.0;
/// A pointer this many pixels outside the plot still reads it.
const POINTER_MARGIN: f64 = 8.0;
/// An arrow key moves at least this many pixels, so that it gets through dense data.
const MIN_KEY_STEP: f64 = 3.0;
/// For an arrow key, a pixel to the side counts as this many ahead.
const SIDEWAYS_WEIGHT: f64 = 2.0;

/// One line of a read-out.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// The ink of the series that the line belongs to, if any.
    pub ink: Option<Ink>,
    pub label: String,
    pub value: String,
}

/// What the pointer's read-out shows at one place on a chart.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    /// The position at which the datum is drawn, px.
    pub pixel: Xy,
    /// The datum, in the chart's units.
    pub at: Xy,
    pub lines: Vec<Line>,
}

impl Layout<'_> {
    /// The datum nearest a pointer inside the plot. The pointer is in pixels.
    pub fn under(&self, pointer: Xy) -> Option<Reading> {
        if !clip::contains(clip::grown(self.plot, POINTER_MARGIN), pointer) {
            return None;
        }

        let [x, y] = pointer;
        self.best(|datum, pixel| {
            let [[left, top], [right, bottom]] = match datum.corners {
                Some(corners) => self.pixel_rect(datum.layer.seat_in(corners)),
                None => [pixel, pixel],
            };
            let nearest = [x.max(left).min(right), y.max(top).min(bottom)];
            Some(distance(pointer, nearest))
        })
    }

    /// Returns the reading of the next datum from the pixel `from`, in the direction of a unit vector. Without `from`,
    /// it reads the datum nearest the plot's middle.
    pub fn toward(&self, from: Option<Xy>, [direction_x, direction_y]: Xy) -> Option<Reading> {
        let Some([from_x, from_y]) = from else { return self.under(clip::centre(self.plot)) };

        self.best(|_, [x, y]| {
            let dx = x - from_x;
            let dy = y - from_y;
            let ahead = dx * direction_x + dy * direction_y;
            let aside = dx * direction_y - dy * direction_x;
            (ahead >= MIN_KEY_STEP).then_some(ahead + SIDEWAYS_WEIGHT * aside.abs())
        })
    }

    /// Reads the datum of minimum cost, among those in the plot that have a cost. `cost` is also given its pixel.
    fn best(&self, cost: impl Fn(&Datum, Xy) -> Option<f64>) -> Option<Reading> {
        let candidates = self.chart.data().filter_map(|datum| {
            let pixel = self.visible_pixel(&datum)?;
            Some((cost(&datum, pixel)?, datum, pixel))
        });

        let (_, datum, pixel) = candidates.min_by(|(a, ..), (b, ..)| a.total_cmp(b))?;
        Some(Reading { pixel, at: datum.at, lines: self.lines(&datum) })
    }

    /// Where a datum is drawn, if that is in the plot. For a bar it is the middle of the part that is in the plot.
    fn visible_pixel(&self, datum: &Datum) -> Option<Xy> {
        let readable = clip::grown(self.plot, DATUM_MARGIN);
        let (Mark::Bars(_), Some(corners)) = (&datum.layer.mark, datum.corners) else {
            return Some(self.pixel(datum.at)).filter(|&pixel| clip::contains(readable, pixel));
        };

        let [min, max] = self.pixel_rect(corners);
        let [left, top] = [0, 1].map(|axis| min[axis].max(readable[0][axis]));
        let [right, bottom] = [0, 1].map(|axis| max[axis].min(readable[1][axis]));
        (left <= right && top <= bottom).then(|| clip::centre([[left, top], [right, bottom]]))
    }

    fn lines(&self, datum: &Datum) -> Vec<Line> {
        let is_map = matches!(self.x.axis.scale, Scale::Longitude | Scale::Sky);
        match (&datum.layer.mark, datum.corners) {
            (Mark::Bars(_), Some(corners)) => self.bar_lines(datum, corners),
            (Mark::Lines(paths), _) if !is_map && paths.iter().all(|path| is_function_of_x(path)) => {
                self.curve_lines(datum)
            }
            _ => self.point_lines(datum),
        }
    }

    fn bar_lines(&self, datum: &Datum, [[start_x, _], [end_x, end_y]]: [Xy; 2]) -> Vec<Line> {
        let layer = datum.layer;
        let [_, middle_y] = datum.at;

        let extent = if self.chart.has_spans() {
            format!("{} to {}", self.x.describe(start_x), self.x.describe(end_x))
        } else {
            self.x.describe(end_x)
        };
        let series = match self.y.axis.row(middle_y) {
            Some(row) => {
                let value = if layer.in_legend { layer.name.clone() } else { String::new() };
                Line { ink: Some(layer.ink), label: row.into(), value }
            }
            None => self.series_line(layer, end_y),
        };
        vec![plain_line(self.x.axis.read_title(), extent), series]
    }

    /// The value of every curve at the datum's x.
    fn curve_lines(&self, datum: &Datum) -> Vec<Line> {
        let [x, y] = datum.at;
        let mut lines = vec![plain_line(self.x.axis.read_title(), self.x.describe(x))];

        for layer in self.chart.layers.iter().filter(|layer| layer.is_data) {
            let value = if ptr::eq(layer, datum.layer) { Some(y) } else { value_at(&layer.mark, x) };
            if let Some(value) = value {
                lines.push(self.series_line(layer, value));
            }
        }
        lines
    }

    /// Both coordinates, with a cell's value and note, or else the layer's name.
    fn point_lines(&self, datum: &Datum) -> Vec<Line> {
        let layer = datum.layer;
        let [x, y] = self.chart.values_at(datum.at);
        let mut lines = vec![
            plain_line(self.x.axis.read_title(), self.x.describe(x)),
            plain_line(&self.y.axis.title, self.y.describe(y)),
        ];

        if (datum.cell.is_some() || datum.value.is_some())
            && let Some((bar, _)) = &self.colour
        {
            lines.push(plain_line(&bar.axis.title, datum.value.map_or("none".into(), |value| bar.describe(value))));
            if let Some(cell) = datum.cell.filter(|cell| !cell.note.is_empty()) {
                lines.push(plain_line(&cell.note, String::new()));
            }
        } else if !layer.name.is_empty() {
            lines.insert(0, Line { ink: Some(layer.ink), label: layer.name.clone(), value: String::new() });
        }
        lines
    }

    /// Returns the read-out line for a layer's y value. A layer with no name is labelled with the y axis's title.
    fn series_line(&self, layer: &Layer, y: f64) -> Line {
        let label = if layer.name.is_empty() { &self.y.axis.title } else { &layer.name };
        Line { ink: Some(layer.ink), label: label.clone(), value: self.y.describe(y) }
    }
}

fn plain_line(label: &str, value: String) -> Line {
    Line { ink: None, label: label.into(), value }
}

/// Whether a path never turns back in x.
fn is_function_of_x(path: &[Xy]) -> bool {
    path.is_sorted_by_key(|&[x, _]| x)
}

/// A curve's y at an x, if the curve is a function of x and reaches there.
fn value_at(mark: &Mark, x: f64) -> Option<f64> {
    let Mark::Lines(paths) = mark else { return None };
    paths.iter().filter(|path| is_function_of_x(path)).find_map(|path| interpolate(path, x))
}

fn interpolate(path: &[Xy], x: f64) -> Option<f64> {
    let next = path.partition_point(|&[point_x, _]| point_x <= x);
    let [x0, y0] = path[next.checked_sub(1)?];
    let Some(&[x1, y1]) = path.get(next) else { return (x0 == x).then_some(y0) };

    let [_, y] = between([x0, y0], [x1, y1], (x - x0) / (x1 - x0));
    Some(y)
}

#[cfg(test)]
mod tests {
    use crate::chart::{
        Axis, Chart, Layer,
        layout::{Layout, Room},
    };

    #[test]
    fn the_read_out_gives_every_curve_at_the_nearest_x_and_the_keys_move_it() {
        let chart = Chart::new("c", "", Axis::linear("Time", "s"), Axis::linear("Range", "m")).with([
            Layer::curve("a", 0, [[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]),
            Layer::curve("b", 1, [[0.0, 10.0], [2.0, 20.0]]),
        ]);
        let layout = Layout::new(&chart, Room::FILE);
        let reading = layout.under(layout.pixel([1.1, 1.2])).unwrap();
        let values: Vec<_> = reading.lines.iter().map(|line| line.value.as_str()).collect();
        assert_eq!(values, ["1\u{a0}s", "1\u{a0}m", "15\u{a0}m"]);
        assert_eq!(layout.toward(Some(reading.pixel), [1.0, 0.0]).unwrap().at, [2.0, 2.0]);
        assert_eq!(layout.under([-50.0, 0.0]), None);
    }
}
