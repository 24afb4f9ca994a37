//! A chart's data as a table and as CSV.

use super::{Chart, Datum, Mark, axis::Scale};
use crate::{atlas, format::csv};

pub enum Entry {
    Text(String),
    Number(f64),
}

impl Chart {
    /// Whether its bars are stretches of x, and not lengths from a common start.
    pub fn has_spans(&self) -> bool {
        let mut starts = self
            .data()
            .filter(|datum| datum.cell.is_none() && !datum.layer.faded)
            .filter_map(|datum| Some(datum.corners?[0][0]));
        starts.next().is_some_and(|first| starts.any(|start| start != first))
    }

    /// The headings, and a row for each datum.
    pub fn table(&self) -> (Vec<String>, impl Iterator<Item = Vec<Entry>>) {
        let (spans, x) = (self.has_spans(), self.x.heading());
        let mut headings = vec!["Series".to_string()];
        if spans {
            headings.extend([format!("{x}, from"), format!("{x}, to")])
        } else {
            headings.push(x)
        }
        headings.push(if self.y.title.is_empty() { "Row".into() } else { self.y.heading() });
        headings.extend(self.colour.iter().flat_map(|bar| [bar.axis.heading(), "Note".into()]));
        let row = move |datum: Datum| {
            let [from, to] =
                datum.corners.filter(|_| matches!(datum.layer.mark, Mark::Bars(_))).unwrap_or([datum.at; 2]);
            let mut row = vec![Entry::Text(datum.layer.name.clone())];
            row.extend(spans.then_some(Entry::Number(from[0])));
            row.push(Entry::Number(if self.x.scale == Scale::Longitude { atlas::wrapped(to[0]) } else { to[0] }));
            row.push(self.y.row(datum.at[1]).map_or(Entry::Number(to[1]), |name| Entry::Text(name.into())));
            if self.colour.is_some() {
                row.push(datum.cell.and_then(|cell| cell.value).map_or(Entry::Text(String::new()), Entry::Number));
                row.push(Entry::Text(datum.cell.map(|cell| cell.note.clone()).unwrap_or_default()));
            }
            row
        };
        (headings, self.data().map(row))
    }

    pub fn csv(&self) -> String {
        let ((headings, rows), mut file) = (self.table(), String::new());
        csv::push_row(&mut file, headings.iter().map(|heading| csv::text(heading)));
        for row in rows {
            let cell = |entry| match entry {
                Entry::Text(text) => csv::text(&text),
                Entry::Number(value) => csv::value(value),
            };
            csv::push_row(&mut file, row.into_iter().map(cell));
        }
        file
    }
}

#[cfg(test)]
mod tests {
    use crate::chart::{Axis, Chart, Ink, Layer, Mark};

    #[test]
    fn csv_holds_the_data_and_leaves_out_the_guides() {
        let bars = Mark::Bars(vec![[[1.0, -0.3], [2.0, 0.3]], [[4.0, -0.3], [4.5, 0.3]]]);
        let chart = Chart::new("c", "", Axis::linear("Time", "h"), Axis::rows(vec!["=area".into()]))
            .with([Layer::new("a", Ink::Text, bars), Layer::curve("guide", 0, [[0.0, 0.0]]).guide()]);
        assert_eq!(chart.csv(), "Series,\"Time (h), from\",\"Time (h), to\",Row\r\na,1,2,'=area\r\na,4,4.5,'=area\r\n");
    }
}
