//! A user's file as the coverage study's constellation or area.

use serde_json::{Value, json};

use super::exchange::{only, set_area};
use crate::{
    astro::time::{DAY, Instant},
    chart::{Ink, Layer, map::Window},
    format::{
        catalog::{Catalog, Entry},
        date,
        error::key,
        import::{
            Import, at_most,
            choices::{Choice, Reading, Remark},
        },
        number::{counted, exact},
        place_line::Location,
        shapes::Polygon,
        typed,
    },
    study::coverage::{
        Coverage,
        area::{Area, MAX_CORNERS, MAX_POINTS, spacing_for},
        constellation::MAX_SATELLITES,
        fleet,
    },
    view::{common::imports, proposal::Proposal},
};

/// Element sets age quickly, so the span is cut to this many days.
const LONGEST_SPAN_DAYS: f64 = 14.0;
/// A catalogue of more satellites than this is much work, and its span is cut to one day.
const LARGE_CATALOGUE: usize = 200;
/// Longer text, in bytes, is stored in a compact form.
const LONGEST_KEPT: usize = 500_000;

pub fn propose(
    scenario: &mut crate::study::coverage::scenario::Scenario,
    import: Import,
    reading: &mut Reading,
) -> Result<Proposal, Remark> {
    match import {
        Import::Satellites(catalog, text) => {
            crate::view::as_json(scenario, |scenario| satellites(scenario, catalog, &text, reading))
        }
        Import::Area(name, parts) => crate::view::as_json(scenario, |scenario| area(scenario, name, parts)),
        Import::Places(places) => crate::view::as_json(scenario, |scenario| points(scenario, &places)),
        other => imports::orbit::<Coverage>(scenario, other, reading),
    }
}

/// The start of the day of the newest epoch, passing over any that lies far after most.
fn first_day(entries: &[Entry]) -> Option<Instant> {
    const FAR_AFTER: f64 = 30.0 * DAY;
    let mut epochs = Vec::from_iter(entries.iter().map(|entry| entry.set.epoch));
    epochs.sort_unstable_by(|a, b| a.tt().total_cmp(&b.tt()));
    let median = *epochs.get(epochs.len() / 2)?;
    let newest = epochs.iter().rfind(|epoch| epoch.tt() - median.tt() < FAR_AFTER)?;
    date::parse(newest.to_string().get(..10)?)
}

fn satellites(
    scenario: &mut Value,
    mut catalog: Catalog,
    text: &str,
    reading: &mut Reading,
) -> Result<Proposal, Remark> {
    let in_file = catalog.entries.len() + catalog.left_out.len();
    imports::filter(&mut catalog, reading)?;
    catalog.check_any().map_err(Remark::of_problem)?;
    at_most(catalog.entries.len(), MAX_SATELLITES, "element sets")
        .map_err(|remark| Remark { choice: Some(Choice::Filter), ..remark })?;

    let start =
        first_day(&catalog.entries).ok_or_else(|| Remark::new("The epochs lie outside the years that are taken."))?;
    let longest = if catalog.entries.len() > LARGE_CATALOGUE { 1.0 } else { LONGEST_SPAN_DAYS };
    let days = scenario["days"].as_f64().filter(|days| *days > 0.0).unwrap_or(longest).min(longest);
    catalog.leave_out(|entry| fleet::why_unflyable(entry, start, days * DAY));
    catalog.check_any().map_err(Remark::of_problem)?;
    imports::note_unchecked(&catalog.entries, reading);

    let count = counted(catalog.entries.len(), "satellite", "satellites");
    let name = if let [only] = &catalog.entries[..] { &only.name } else { &count };
    let is_kept_whole = catalog.entries.len() == in_file && text.len() <= LONGEST_KEPT;
    let text = if is_kept_whole { text.trim().into() } else { catalog.text() };
    only(scenario, json!({"kind": "catalog", "name": name, "text": text}));
    if !scenario["sweep"].take().is_null() {
        reading.note("The map of altitude and inclination is switched off, since it needs a designed constellation.");
    }
    scenario["start"] = start.to_string().into();
    scenario["days"] = typed::number(days);
    let span = format!("{} {}", exact(days), if days == 1.0 { "day" } else { "days" });
    reading
        .note(format!("The study will run for {span} from {}, the day of the newest epoch.", &start.to_string()[..10]));

    Ok(Proposal {
        table: Some(imports::satellites(&catalog.entries)),
        left_out: imports::left_out(&catalog),
        ..Proposal::new(format!("{count} will replace the constellations."))
    })
}

fn area(scenario: &mut Value, name: String, parts: Vec<Polygon>) -> Result<Proposal, Remark> {
    at_most(parts.iter().flatten().map(Vec::len).sum(), MAX_CORNERS, "corners")?;
    let spacing_km = spacing_for(&parts);
    let holes = counted(parts.iter().map(|rings| rings.len() - 1).sum(), "hole", "holes");
    let shape = format!("{} and {holes}", counted(parts.len(), "part", "parts"));
    let rings = parts.concat();

    let outline_points = scenario["area"]["outline_points"] == true;
    let area = Area::Polygon { name, parts_deg: parts, spacing_km, outline_points, every_part: true };
    let targets = area.targets(&key("area"))?;
    set_area(scenario, typed::write(&area));

    let points = Vec::from_iter(targets.iter().map(|target| [target.lon_deg, target.lat_deg]));
    let window = Window::around(&[rings.concat(), points.clone()].concat(), 1.0, 2.0);
    let layers = [Layer::new("", Ink::Highlight, window.loops(rings)), imports::dots(window, &points).sized(2.0)];
    let chart = window.chart("preview", "The outline and its points").with(window.outlines()).with(layers);
    let summary = format!("An outline of {shape} will replace the area, with points {} km apart.", exact(spacing_km));
    Ok(Proposal { chart: Some(chart), ..Proposal::new(summary) })
}

fn points(scenario: &mut Value, places: &[Location]) -> Result<Proposal, Remark> {
    at_most(places.len(), MAX_POINTS, "places")?;
    let points = Vec::from_iter(places.iter().map(super::points::to_json));
    set_area(scenario, json!({"kind": "points", "points": points}));
    Ok(imports::places(format!("{} will replace the area.", counted(places.len(), "point", "points")), places))
}
