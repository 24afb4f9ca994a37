//! Overlays a pinned result on the current one, in the charts and on the cards.

use serde_json::Value;

use super::{differences::changes, sheet::Sheet};
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy, axis::Scale},
    format::document,
};

/// Units between which a chart may switch as its range changes, with their sizes.
const UNITS: [&[(&str, f64)]; 4] = [
    &[("s", 1.0), ("min", 60.0), ("h", 3600.0), ("days", 86_400.0)],
    &[("m", 1.0), ("km", 1000.0)],
    &[("bytes", 1.0), ("kB", 1e3), ("MB", 1e6), ("GB", 1e9), ("TB", 1e12)],
    &[("bit/s", 1.0), ("kbit/s", 1e3), ("Mbit/s", 1e6), ("Gbit/s", 1e9)],
];

/// The height of the strip that shows a timeline's pinned windows beside the current ones, as a fraction of a row.
const STRIP_HEIGHT: f64 = 0.25;
/// The size of the ring that marks the end of a pinned bar, px.
const RING_SIZE: f64 = 3.0;

/// Returns the scenario with a copy of its own inputs stored under `pinned`.
pub fn pinned(scenario: &Value) -> Value {
    let mut pin = scenario.clone();
    if let Some(keys) = pin.as_object_mut() {
        keys.retain(|key, _| key == "version" || key == "study" || !document::ENVELOPE.contains(&key.as_str()));
    }

    let mut with_pin = scenario.clone();
    with_pin["pinned"] = pin;
    with_pin
}

/// Returns the pinned scenario with the current scenario's `view` settings, so that both give the same charts.
pub fn to_compute(scenario: &Value) -> Option<Value> {
    let mut pin = scenario.get("pinned")?.clone();
    if let Some(view) = scenario.get("view") {
        pin["view"] = view.clone();
    }
    Some(pin)
}

/// Converts a value from a pinned chart's axis to the current chart's axis. Returns `None` if the axes measure
/// different things.
fn convert(value: f64, from: &Axis, to: &Axis) -> Option<f64> {
    if let Scale::Rows(rows) = &to.scale
        && let Some(name) = from.row(value)
    {
        return rows.iter().position(|row| row == name).map(|row| row as f64 + value - value.round());
    }
    if from.title != to.title {
        return None;
    }
    if from.unit == to.unit {
        return Some(value);
    }
    let factor = UNITS.iter().find_map(|family| Some(size_in(family, &from.unit)? / size_in(family, &to.unit)?))?;
    Some(value * factor)
}

fn size_in(family: &[(&str, f64)], unit: &str) -> Option<f64> {
    let (_, size) = family.iter().find(|(symbol, _)| *symbol == unit)?;
    Some(*size)
}

/// Converts points of the pinned chart to the current chart's axes, and drops those that cannot be converted.
fn moved(points: &[Xy], old: &Chart, new: &Chart) -> Vec<Xy> {
    points.iter().filter_map(|&[x, y]| Some([convert(x, &old.x, &new.x)?, convert(y, &old.y, &new.y)?])).collect()
}

/// Converts a pinned layer's mark for the current chart. A bar becomes a ring at its end, or a thin strip on a
/// timeline. Returns `None` for a mark that cannot be overlaid, such as a colour map.
fn pinned_mark(layer: &Layer, old: &Chart, new: &Chart) -> Option<Mark> {
    match &layer.mark {
        Mark::Lines(paths) => Some(Mark::Lines(paths.iter().map(|path| moved(path, old, new)).collect())),
        Mark::Points(points, symbol) => Some(Mark::Points(moved(points, old, new), *symbol)),
        Mark::Bars(bars) if matches!(old.y.scale, Scale::Rows(_)) && old.has_spans() => {
            let strip = |&[[left, _], [right, top]]: &[Xy; 2]| {
                moved(&[[left, top], [right, top + STRIP_HEIGHT]], old, new).try_into().ok()
            };
            Some(Mark::Bars(bars.iter().filter_map(strip).collect()))
        }
        Mark::Bars(bars) => {
            let mut ends = Vec::new();
            for &bar in bars {
                let [[left, base], [right, top]] = layer.seat_in(bar);
                ends.push(if old.has_spans() { [0.5 * (left + right), top] } else { [right, 0.5 * (base + top)] });
            }
            Some(Mark::Points(moved(&ends, old, new), Symbol::Ring))
        }
        _ => None,
    }
}

/// Returns a faded copy of a pinned layer, converted to the current chart's axes.
fn pinned_layer(layer: &Layer, old: &Chart, new: &Chart) -> Option<Layer> {
    let mark = pinned_mark(layer, old, new)?;
    let name = format!("{} (pinned)", layer.name).trim().into();

    let mut pinned = Layer { name, mark, faded: true, in_legend: false, ..layer.clone() };
    if matches!(pinned.mark, Mark::Points(_, Symbol::Ring)) {
        pinned.ink = Ink::Text;
        pinned.size = RING_SIZE;
    }
    Some(pinned)
}

fn overlay_chart(chart: &mut Chart, old: &Chart) {
    let data = old.layers.iter().filter(|layer| layer.is_data);
    let layers: Vec<Layer> = data.filter_map(|layer| pinned_layer(layer, old, chart)).collect();

    let own_data = chart.data().count();
    chart.layers.extend(layers);
    if chart.data().count() > own_data {
        let legend = Layer::new("Pinned result (faded, or with rings)", Ink::Text, Mark::Lines(Vec::new())).guide();
        chart.layers.push(Layer { faded: true, ..legend });
    }
}

/// Returns the current sheet with the pinned sheet's data added to its charts, requirements and cards.
pub fn overlay(mut sheet: Sheet, pin: &Sheet) -> Sheet {
    for chart in &mut sheet.charts {
        if let Some(old) = pin.charts.iter().find(|old| old.id == chart.id) {
            overlay_chart(chart, old);
        }
    }

    // An image cannot lie over another, so the pinned one stands beside it.
    let has_image = |chart: &Chart| chart.layers.iter().any(|layer| matches!(layer.mark, Mark::Image(_)));
    for old in pin.charts.iter().filter(|old| has_image(old)) {
        if let Some(index) = sheet.charts.iter().position(|chart| chart.id == old.id) {
            let beside =
                Chart { id: format!("{}-pinned", old.id), title: format!("Pinned: {}", old.title), ..old.clone() };
            sheet.charts.insert(index + 1, beside);
        }
    }

    for row in &mut sheet.compliance {
        let was = pin.compliance.iter().find(|old| old.metric == row.metric && old.value != row.value);
        row.pinned = was.map(|old| old.value.clone());
    }

    let has_as_many_cards = pin.cards.len() == sheet.cards.len();
    for (index, card) in sheet.cards.iter_mut().enumerate() {
        let by_title = pin.cards.iter().find(|old| old.title == card.title);
        let by_place = pin.cards.get(index).filter(|_| has_as_many_cards);
        let Some(old) = by_title.or(by_place) else { continue };

        for figure in &mut card.figures {
            let was = old.figures.iter().find(|old| old.label == figure.label && old.value != figure.value);
            figure.pinned = was.map(|old| old.value.clone());
        }
    }
    sheet
}

/// Returns whether a scenario has a pinned copy, and its inputs differ from that copy's.
pub fn differs(scenario: &Value) -> bool {
    scenario.get("pinned").is_some_and(|pin| !changes(pin, scenario).is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pinned_curve_is_converted_to_the_present_units() {
        let sheet = |unit, x| Sheet {
            charts: vec![Chart::new("c", "", Axis::linear("Time", unit), Axis::linear("y", "")).with([Layer::curve(
                "a",
                0,
                [[x, 1.0]],
            )])],
            ..Sheet::default()
        };
        let both = overlay(sheet("h", 2.0), &sheet("min", 90.0));
        let data: Vec<(f64, bool)> = both.charts[0].data().map(|datum| (datum.at[0], datum.layer.faded)).collect();
        assert_eq!(data, [(2.0, false), (1.5, true)]);
    }
}
