//! The access timeline: when the area, and its central point, are in view.

use super::words::point_name;
use crate::{
    astro::time::DAY,
    chart::{Axis, Chart, Ink, Layer, Mark},
    format::number,
    study::coverage::{Coverage, report::Report, windows::Windows},
};

/// The most access windows drawn in one row. The time axis ends where a row is cut.
const MAX_BARS: usize = 1500;
/// Half the height of a bar, in rows.
const HALF_BAR: f64 = 0.3;

struct Row<'a> {
    label: String,
    /// The index of its constellation.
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

/// `None` if there is no access.
pub fn chart(study: &Coverage, report: &Report) -> Option<Chart> {
    if !report.constellations.iter().any(|each| each.summary.area.figures.accesses > 0.0) {
        return None;
    }
    let end = (study.scenario.view.timeline_days * DAY).min(study.duration());
    let unit = number::time_unit(end);

    let mut labels = Vec::new();
    let mut layers = Vec::new();
    let mut shown_until = end;
    for (position, row) in rows(study, report).into_iter().enumerate() {
        if let Some(&[first_not_drawn, _]) = row.windows.get(MAX_BARS) {
            shown_until = shown_until.min(first_not_drawn);
        }

        let y = position as f64;
        let drawn = row.windows.iter().take(MAX_BARS).take_while(|&&[start, _]| start < end);
        let bars = drawn
            .map(|&[from, to]| [[from / unit.seconds, y - HALF_BAR], [to.min(end) / unit.seconds, y + HALF_BAR]])
            .collect();

        let name = &report.constellations[row.constellation].name;
        layers.push(Layer::new(name, Ink::Series(row.constellation), Mark::Bars(bars)).unlisted());
        labels.push(row.label);
    }

    let central = &study.targets[report.central];
    let caption = format!(
        "Each mark is an access: to any part of the area, or to its central point, {}. The start is {}.",
        point_name(&central.name, central.lat_deg, central.lon_deg),
        study.start
    );
    let time_axis = Axis::linear("Time from the start", unit.symbol).range(0.0, shown_until / unit.seconds);
    Some(Chart::new("timeline", "Access timeline", time_axis, Axis::rows(labels)).wide().with(layers).caption(caption))
}
