//! A chart's data as a table and as CSV.

use super::{Chart, Datum, Mark, axis::Scale};
use crate::{atlas, format::csv};

/// One cell of a table. A number is in the unit of its column's heading.
pub enum Entry {
    Text(String),
    Number(f64),
}

impl Entry {
    fn csv(self) -> String {
        match self {
            Self::Text(text) => csv::text(&text),
            Self::Number(value) => csv::value(value),
        }
    }
}

impl Chart {
    /// Returns whether the chart's bars are intervals of x, and not lengths from a common start.
    pub fn has_spans(&self) -> bool {
        let bars = self.data().filter(|datum| datum.cell.is_none() && !datum.layer.faded);
        let mut starts = bars.filter_map(|datum| datum.corners).map(|[[start, _], _]| start);

        let Some(first) = starts.next() else { return false };
        starts.any(|start| start != first)
    }

    /// The headings, and a row for each datum.
    pub fn table(&self) -> (Vec<String>, impl Iterator<Item = Vec<Entry>>) {
        let has_spans = self.has_spans();
        (self.headings(has_spans), self.data().map(move |datum| self.row(&datum, has_spans)))
    }

    fn headings(&self, has_spans: bool) -> Vec<String> {
        let mut headings = vec!["Series".to_string()];

        let x = self.x.heading();
        if has_spans {
            headings.extend([format!("{x}, from"), format!("{x}, to")]);
        } else {
            headings.push(x);
        }
        headings.push(if self.y.title.is_empty() { "Row".into() } else { self.y.heading() });

        if let Some(bar) = &self.colour {
            headings.extend([bar.axis.heading(), "Note".into()]);
        }
        if self.x.instant(0.0).is_some() {
            let utc: &[&str] = if has_spans { &["UTC, from", "UTC, to"] } else { &["UTC"] };
            headings.extend(utc.iter().map(|heading| heading.to_string()));
        }
        headings
    }

    fn row(&self, datum: &Datum, has_spans: bool) -> Vec<Entry> {
        // A bar's value is its second corner.
        let [[start_x, _], [x, y]] = match (&datum.layer.mark, datum.corners) {
            (Mark::Bars(_), Some(corners)) => corners,
            _ => [self.values_at(datum.at); 2],
        };
        let [_, middle_y] = datum.at;

        let mut row = vec![Entry::Text(datum.layer.name.clone())];
        if has_spans {
            row.push(Entry::Number(start_x));
        }
        row.push(Entry::Number(if self.x.scale == Scale::Longitude { atlas::wrapped(x) } else { x }));
        row.push(match self.y.row(middle_y) {
            Some(name) => Entry::Text(name.into()),
            None => Entry::Number(y),
        });

        if self.colour.is_some() {
            let note = datum.cell.map(|cell| cell.note.clone());
            row.push(datum.value.map_or(Entry::Text(String::new()), Entry::Number));
            row.push(Entry::Text(note.unwrap_or_default()));
        }

        let times = if has_spans { &[start_x, x][..] } else { &[x] };
        row.extend(times.iter().filter_map(|&time| self.x.instant(time)).map(|at| Entry::Text(at.to_string())));
        row
    }

    /// Returns the chart's table as the text of a CSV file.
    pub fn csv(&self) -> String {
        let (headings, rows) = self.table();

        let mut file = String::new();
        csv::push_row(&mut file, headings.iter().map(|heading| csv::text(heading)));
        for row in rows {
            csv::push_row(&mut file, row.into_iter().map(Entry::csv));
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
