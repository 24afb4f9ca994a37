//! The access timeline: when the area, and its central point, are in view.

use super::words::point_name;
use crate::{
    astro::time::DAY,
    chart::{Axis, Chart, Ink, Layer, Mark},
    study::{
        access::windows::Windows,
        coverage::{Coverage, report::Report},
    },
    view::common::dates::DateAxis,
};

/// The most access windows drawn in one row. The time axis ends where a row is cut.
const MAX_BARS: usize = 1500;
/// Half the height of a bar, in rows.
const HALF_BAR: f64 = 0.3;

struct Row<'a> {
    label: String,
    /// The index of the row's constellation.
    constellation: usize,
    windows: &'a Windows,
}

fn rows<'a>(study: &Coverage, report: &'a Report) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for (constellation, each) in report.constellations.iter().enumerate() {
        let name = &each.name;
        let drawing = &each.drawing;
        if study.targets.len() > 1 {
            rows.push(Row { label: format!("{name}: area"), constellation, windows: &drawing.area_windows });
            rows.push(Row { label: format!("{name}: point"), constellation, windows: &drawing.central_windows });
        } else {
            rows.push(Row { label: name.clone(), constellation, windows: &drawing.area_windows });
        }
    }
    rows
}

/// Returns the access timeline, or `None` if no constellation has an access.
pub fn chart(study: &Coverage, report: &Report) -> Option<Chart> {
    if !report.constellations.iter().any(|each| each.summary.area.figures.accesses > 0.0) {
        return None;
    }
    let end = (study.scenario.view.timeline_days * DAY).min(study.duration());
    let cuts = rows(study, report)
        .into_iter()
        .filter_map(|row| row.windows.get(MAX_BARS))
        .map(|&[first_not_drawn, _]| first_not_drawn);
    let end = cuts.fold(end, f64::min);
    let dates = DateAxis::new("Time from the start", study.start, [0.0, end]);

    let mut labels = Vec::new();
    let mut layers = Vec::new();
    for (position, row) in rows(study, report).into_iter().enumerate() {
        let y = position as f64;
        let drawn = row.windows.iter().take(MAX_BARS).take_while(|&&[start, _]| start < end);
        let bars = drawn.map(|&[from, to]| [[dates.x(from), y - HALF_BAR], [dates.x(to), y + HALF_BAR]]).collect();

        let name = &report.constellations[row.constellation].name;
        layers.push(Layer::new(name, Ink::Series(row.constellation), Mark::Bars(bars)).unlisted());
        labels.push(row.label);
    }

    let central = &study.targets[report.central];
    let caption = format!(
        "Each mark is an access: to any part of the area, or to its central point, {}.",
        point_name(central.name(), central.site.lat_deg, central.site.lon_deg)
    );
    Some(Chart::new("timeline", "Access timeline", dates.axis, Axis::rows(labels)).wide().with(layers).caption(caption))
}
