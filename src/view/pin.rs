//! A pinned result under the present one, in the charts and on the cards.

use serde_json::Value;

use super::{differences::changes, sheet::Sheet};
use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy, axis::Scale},
    format::document,
};

/// Units between which a chart may switch as its range changes, with their sizes.
const UNITS: [&[(&str, f64)]; 2] =
    [&[("s", 1.0), ("min", 60.0), ("h", 3600.0), ("days", 86_400.0)], &[("m", 1.0), ("km", 1000.0)]];

/// The scenario with itself pinned.
pub fn pinned(scenario: &Value) -> Value {
    let mut pin = scenario.clone();
    pin.as_object_mut()
        .into_iter()
        .for_each(|keys| keys.retain(|key, _| !document::ENVELOPE[2..].contains(&key.as_str())));
    let mut with_pin = scenario.clone();
    with_pin["pinned"] = pin;
    with_pin
}

/// The pinned scenario, seen through the present one's charts.
pub fn to_compute(scenario: &Value) -> Option<Value> {
    let mut pin = scenario.get("pinned")?.clone();
    pin["view"] = scenario["view"].clone();
    Some(pin)
}

/// A value of the pinned chart's axis on the present one, if the two measure the same thing.
fn convert(value: f64, from: &Axis, to: &Axis) -> Option<f64> {
    if let (Scale::Rows(rows), Some(name)) = (&to.scale, from.row(value)) {
        return rows.iter().position(|row| row == name).map(|row| row as f64 + value - value.round());
    }
    let size =
        |family: &[(&str, f64)], unit: &str| family.iter().find(|(symbol, _)| *symbol == unit).map(|(_, size)| *size);
    let factor = if from.unit == to.unit {
        Some(1.0)
    } else {
        UNITS.iter().find_map(|family| Some(size(family, &from.unit)? / size(family, &to.unit)?))
    };
    factor.filter(|_| from.title == to.title).map(|factor| value * factor)
}

/// The pinned chart's data as faded layers. A bar becomes a ring at its end; colours cannot be overlaid.
fn ghosts(old: &Chart, new: &Chart) -> Vec<Layer> {
    let moved = |points: &[Xy]| -> Vec<Xy> {
        points.iter().filter_map(|&[x, y]| Some([convert(x, &old.x, &new.x)?, convert(y, &old.y, &new.y)?])).collect()
    };
    let ghost = |layer: &Layer| {
        let mark = match &layer.mark {
            Mark::Lines(paths) => Mark::Lines(paths.iter().map(|path| moved(path)).collect()),
            Mark::Points(points, symbol) => Mark::Points(moved(points), *symbol),
            Mark::Bars(bars) if matches!(old.y.scale, Scale::Rows(_)) && old.has_spans() => Mark::Bars(
                bars.iter().filter_map(|&[a, b]| moved(&[[a[0], b[1]], [b[0], b[1] + 0.25]]).try_into().ok()).collect(),
            ),
            Mark::Bars(bars) => {
                let end = |[a, b]: [Xy; 2]| {
                    if old.has_spans() { [0.5 * (a[0] + b[0]), b[1]] } else { [b[0], 0.5 * (a[1] + b[1])] }
                };
                Mark::Points(moved(&Vec::from_iter(bars.iter().map(|&bar| end(layer.seat_in(bar))))), Symbol::Ring)
            }
            _ => return None,
        };
        let (name, rings) =
            (format!("{} (pinned)", layer.name).trim().into(), matches!(mark, Mark::Points(_, Symbol::Ring)));
        let (ink, size) = if rings { (Ink::Text, 3.0) } else { (layer.ink, layer.size) };
        Some(Layer { name, mark, ink, size, faded: true, in_legend: false, ..layer.clone() })
    };
    old.layers.iter().filter(|layer| layer.is_data).filter_map(ghost).collect()
}

/// The present sheet, with the pinned one under it.
pub fn overlay(mut sheet: Sheet, pin: &Sheet) -> Sheet {
    for chart in &mut sheet.charts {
        let ghosts = pin.charts.iter().find(|old| old.id == chart.id).map(|old| ghosts(old, chart)).unwrap_or_default();
        let before = chart.data().count();
        chart.layers.extend(ghosts);
        if chart.data().count() > before {
            chart.layers.push(Layer {
                faded: true,
                ..Layer::new("Pinned: faded, or ringed", Ink::Text, Mark::Lines(Vec::new())).guide()
            });
        }
    }
    let count = sheet.cards.len();
    for (index, card) in sheet.cards.iter_mut().enumerate() {
        let old = pin
            .cards
            .iter()
            .find(|old| old.title == card.title)
            .or(pin.cards.get(index).filter(|_| pin.cards.len() == count));
        let Some(old) = old else { continue };
        for figure in &mut card.figures {
            let was = old.figures.iter().find(|old| old.label == figure.label && old.value != figure.value);
            figure.pinned = was.map(|old| old.value.clone());
        }
    }
    sheet
}

/// Whether a scenario has a pin, and has changed since.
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
        assert_eq!(
            Vec::from_iter(both.charts[0].data().map(|datum| (datum.at[0], datum.layer.faded))),
            [(2.0, false), (1.5, true)]
        );
    }
}
