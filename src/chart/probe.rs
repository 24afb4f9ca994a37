//! The read-out: which datum a pointer or the arrow keys mean, and what to say about it.

use super::{
    Datum, Ink, Mark, Xy,
    axis::Scale,
    clip::{self, between, distance},
    layout::Layout,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub pixel: Xy,
    /// The datum, in the chart's units.
    pub at: Xy,
    /// A label and a value on each line, with the ink of the series that it belongs to.
    pub lines: Vec<(Option<Ink>, String, String)>,
}

impl Layout<'_> {
    fn shown(&self) -> impl Iterator<Item = (Datum<'_>, Xy)> {
        let loose = [self.plot[0].map(|edge| edge - 1.0), self.plot[1].map(|edge| edge + 1.0)];
        self.chart
            .data()
            .map(|datum| (datum, self.pixel(datum.at)))
            .filter(move |(_, pixel)| clip::contains(loose, *pixel))
    }

    fn best(&self, cost: impl Fn(&Datum, Xy) -> Option<f64>) -> Option<Reading> {
        let costs = self.shown().filter_map(|(datum, pixel)| Some((cost(&datum, pixel)?, datum)));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, datum)| self.reading(datum))
    }

    /// The datum nearest a pointer inside the plot.
    pub fn under(&self, pointer: Xy) -> Option<Reading> {
        let inside =
            clip::contains([self.plot[0].map(|edge| edge - 8.0), self.plot[1].map(|edge| edge + 8.0)], pointer);
        self.best(|datum, pixel| {
            let [least, most] =
                datum.corners.map_or([pixel; 2], |corners| self.pixel_rect(datum.layer.seat_in(corners)));
            inside.then(|| distance(pointer, [0, 1].map(|axis| pointer[axis].max(least[axis]).min(most[axis]))))
        })
    }

    /// The next datum from a pixel in a direction, or without one the datum nearest the middle.
    pub fn toward(&self, from: Option<Xy>, direction: Xy) -> Option<Reading> {
        let Some(from) = from else { return self.under(between(self.plot[0], self.plot[1], 0.5)) };
        self.best(|_, pixel| {
            let [dx, dy] = [pixel[0] - from[0], pixel[1] - from[1]];
            let (along, aside) = (dx * direction[0] + dy * direction[1], dx * direction[1] - dy * direction[0]);
            (along >= 3.0).then_some(along + 2.0 * aside.abs())
        })
    }

    fn reading(&self, datum: Datum) -> Reading {
        let (x, y, layer) = (&self.x, &self.y, datum.layer);
        let named =
            |layer: &super::Layer| if layer.name.is_empty() { y.axis.title.clone() } else { layer.name.clone() };
        let plain = |label: &str, value| (None, label.to_string(), value);
        let mut lines = vec![plain(&x.axis.title, x.describe(datum.at[0]))];
        match (&layer.mark, datum.corners) {
            (Mark::Bars(_), Some([a, b])) => {
                let span = format!("{} to {}", x.describe(a[0]), x.describe(b[0]));
                lines[0].2 = if self.chart.has_spans() { span } else { x.describe(b[0]) };
                lines.push(match y.axis.row(datum.at[1]) {
                    Some(row) => {
                        (Some(layer.ink), row.into(), if layer.in_legend { layer.name.clone() } else { String::new() })
                    }
                    None => (Some(layer.ink), named(layer), y.describe(b[1])),
                });
            }
            (Mark::Lines(paths), _) if x.axis.scale != Scale::Longitude && paths.iter().all(|path| rises(path)) => {
                for other in self.chart.layers.iter().filter(|other| other.is_data) {
                    let value =
                        if std::ptr::eq(other, layer) { Some(datum.at[1]) } else { value_at(&other.mark, datum.at[0]) };
                    lines.extend(value.map(|value| (Some(other.ink), named(other), y.describe(value))));
                }
            }
            _ => {
                lines.push(plain(&y.axis.title, y.describe(datum.at[1])));
                if let (Some(cell), Some((bar, _))) = (datum.cell, &self.colour) {
                    lines.push(plain(&bar.axis.title, cell.value.map_or("none".into(), |value| bar.describe(value))));
                    lines.extend((!cell.note.is_empty()).then(|| plain(&cell.note, String::new())));
                } else if !layer.name.is_empty() {
                    lines.insert(0, (Some(layer.ink), layer.name.clone(), String::new()));
                }
            }
        }
        Reading { pixel: self.pixel(datum.at), at: datum.at, lines }
    }
}

fn rises(path: &[Xy]) -> bool {
    path.is_sorted_by(|a, b| a[0] <= b[0])
}

/// A curve's y at an x, if the curve is a function of x and reaches there.
fn value_at(mark: &Mark, x: f64) -> Option<f64> {
    let Mark::Lines(paths) = mark else { return None };
    paths.iter().filter(|path| rises(path)).find_map(|path| {
        let after = path.partition_point(|point| point[0] <= x);
        let before = *path.get(after.checked_sub(1)?)?;
        let Some(&next) = path.get(after) else { return (before[0] == x).then_some(before[1]) };
        Some(between(before, next, (x - before[0]) / (next[0] - before[0]))[1])
    })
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
        let values: Vec<_> = reading.lines.iter().map(|line| line.2.as_str()).collect();
        assert_eq!(values, ["1\u{a0}s", "1\u{a0}m", "15\u{a0}m"]);
        assert_eq!(layout.toward(Some(reading.pixel), [1.0, 0.0]).unwrap().at, [2.0, 2.0]);
        assert_eq!(layout.under([-50.0, 0.0]), None);
    }
}
