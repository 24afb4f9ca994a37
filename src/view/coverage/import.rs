//! Imports a user's file into the coverage study, as a constellation, an area, downlink stations or horizon profiles.

use super::edits::{replace_area, replace_constellations, stations_mut};
use crate::{
    astro::time::{DAY, Instant},
    atlas::LonLat,
    chart::{Chart, Ink, Layer, map::Window},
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
    },
    model::{
        area::{Area, AreaPoint, MAX_CORNERS, MAX_POINTS, spacing_for},
        constellation::{Constellation, MAX_SATELLITES},
        station::MAX_STATIONS,
    },
    study::{
        access::satellite::propagation_fault,
        coverage::{Coverage, downlink::Downlink, scenario::Scenario},
    },
    view::{
        common::{imports, skylines, stations::replacing},
        proposal::Proposal,
    },
};

/// Element sets age quickly, so the duration is cut to this many days.
const MAX_DURATION_DAYS: f64 = 14.0;
/// A catalogue of more satellites than this is slow to analyse, so the duration is cut to one day.
const LARGE_CATALOGUE: usize = 200;
/// A catalogue whose text is longer than this many bytes is stored in a compact form.
const MAX_VERBATIM_BYTES: usize = 500_000;
/// An epoch that is at least this long after the median epoch, s, is an outlier and does not set the scenario's start.
const OUTLIER_EPOCH: f64 = 30.0 * DAY;

/// The minimum height of the preview's map, in degrees of latitude.
const PREVIEW_MIN_HEIGHT_DEG: f64 = 1.0;
/// The ratio of the preview map's width to its height.
const PREVIEW_ASPECT: f64 = 2.0;

pub fn propose(scenario: &mut Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
    match import {
        Import::Satellites(catalog, text) => satellites(scenario, catalog, &text, reading),
        Import::Area(name, parts) => outline(scenario, name, parts),
        Import::Places(places) => {
            reading.offers.downlink = true;
            if reading.choices.as_downlink {
                downlink(scenario, &places, reading)
            } else {
                points(scenario, &places, reading)
            }
        }
        Import::Horizon(profile) => {
            let shown = scenario.view.station as usize;
            skylines::propose(stations_mut(scenario), shown, &profile, reading)
        }
        other => imports::orbit::<Coverage>(scenario, other, reading),
    }
}

/// Returns the UTC date of an instant, as YYYY-MM-DD.
fn utc_date(instant: Instant) -> String {
    instant.to_string().chars().take("YYYY-MM-DD".len()).collect()
}

/// Returns the start of the UTC day of the newest epoch that is not an outlier.
fn first_day(entries: &[Entry]) -> Option<Instant> {
    let mut epochs: Vec<Instant> = entries.iter().map(|entry| entry.set.epoch).collect();
    epochs.sort_unstable_by(|a, b| a.tt().total_cmp(&b.tt()));

    let median = *epochs.get(epochs.len() / 2)?;
    let newest = *epochs.iter().rfind(|epoch| epoch.tt() - median.tt() < OUTLIER_EPOCH)?;
    date::parse(&utc_date(newest))
}

/// Returns the scenario's duration in days, cut to the maximum for a catalogue of this many satellites.
fn duration_days(scenario: &Scenario, satellites: usize) -> f64 {
    let max_days = if satellites > LARGE_CATALOGUE { 1.0 } else { MAX_DURATION_DAYS };
    if scenario.days > 0.0 { scenario.days.min(max_days) } else { max_days }
}

fn satellites(
    scenario: &mut Scenario,
    mut catalog: Catalog,
    text: &str,
    reading: &mut Reading,
) -> Result<Proposal, Remark> {
    let in_file = catalog.entries.len() + catalog.left_out.len();
    imports::filter(&mut catalog, reading)?;
    catalog.check_any().map_err(Remark::of_problem)?;
    at_most(catalog.entries.len(), MAX_SATELLITES, "element sets")
        .map_err(|remark| Remark { choice: Some(Choice::Filter), ..remark })?;

    let start = first_day(&catalog.entries)
        .ok_or_else(|| Remark::new("The epochs are outside the supported range of years."))?;
    let days = duration_days(scenario, catalog.entries.len());
    catalog.leave_out(|entry| propagation_fault(entry, start, days * DAY));
    catalog.check_any().map_err(Remark::of_problem)?;
    imports::note_unchecked(&catalog.entries, reading);

    let count = counted(catalog.entries.len(), "satellite", "satellites");
    let name = if let [only] = &catalog.entries[..] { only.name.clone() } else { count.clone() };
    let is_verbatim = catalog.entries.len() == in_file && text.len() <= MAX_VERBATIM_BYTES;
    let text = if is_verbatim { text.trim().into() } else { catalog.text() };
    if scenario.sweep.is_some() {
        reading
            .note("The sweep of inclination and altitude is switched off, since it cannot vary imported element sets.");
    }
    replace_constellations(scenario, Constellation::Catalog { name, text });

    scenario.start = start.to_string();
    scenario.days = days;
    let duration = format!("{} {}", exact(days), if days == 1.0 { "day" } else { "days" });
    reading.note(format!("The study will run for {duration} from {}, the day of the newest epoch.", utc_date(start)));

    Ok(Proposal {
        table: Some(imports::satellites(&catalog.entries)),
        left_out: imports::left_out(&catalog),
        ..Proposal::new(format!("{count} will replace the constellations."))
    })
}

fn has_outline_points(area: &Area) -> bool {
    match *area {
        Area::Country { outline_points, .. }
        | Area::Box { outline_points, .. }
        | Area::Polygon { outline_points, .. } => outline_points,
        Area::Globe { .. } | Area::Points { .. } => false,
    }
}

fn outline(scenario: &mut Scenario, name: String, parts: Vec<Polygon>) -> Result<Proposal, Remark> {
    let corners = parts.iter().flatten().map(Vec::len).sum();
    at_most(corners, MAX_CORNERS, "corners")?;

    let spacing_km = spacing_for(&parts);
    let holes = parts.iter().map(|rings| rings.len() - 1).sum();
    let summary = format!(
        "An outline of {} and {} will replace the area, with points {} km apart.",
        counted(parts.len(), "part", "parts"),
        counted(holes, "hole", "holes"),
        exact(spacing_km)
    );
    let rings = parts.concat();

    let outline_points = has_outline_points(&scenario.area);
    let area = Area::Polygon { name, parts_deg: parts, spacing_km, outline_points, every_part: true };
    let targets = area.targets(&key("area"))?;
    replace_area(scenario, area);

    Ok(Proposal { chart: Some(preview(rings, &targets)), ..Proposal::new(summary) })
}

fn preview(rings: Vec<Vec<LonLat>>, targets: &[AreaPoint]) -> Chart {
    let points: Vec<LonLat> = targets.iter().map(|target| [target.site.lon_deg, target.site.lat_deg]).collect();
    let mut extent = rings.concat();
    extent.extend(&points);
    let window = Window::around(&extent, PREVIEW_MIN_HEIGHT_DEG, PREVIEW_ASPECT);

    let outline = Layer::new("", Ink::Highlight, window.loops(rings));
    let grid = imports::dots(window, &points).sized(2.0);
    window.chart("preview", "The outline and its points").with(window.background()).with([outline, grid])
}

fn downlink(scenario: &mut Scenario, places: &[Location], reading: &mut Reading) -> Result<Proposal, Remark> {
    at_most(places.len(), MAX_STATIONS, "stations")?;
    if places.iter().any(|place| place.mask_deg.is_none()) {
        reading.note("A station with no mask sees down to 0°.");
    }

    let downlink = scenario.downlink.get_or_insert(Downlink { stations: Vec::new(), requirement: None });
    downlink.stations = replacing(&downlink.stations, places);
    Ok(imports::places(format!("{} will receive the downlink.", counted(places.len(), "station", "stations")), places))
}

fn points(scenario: &mut Scenario, places: &[Location], reading: &mut Reading) -> Result<Proposal, Remark> {
    at_most(places.len(), MAX_POINTS, "places")?;
    if scenario.downlink.is_some() {
        reading
            .notes
            .push(Remark::about(Choice::Downlink, "These places can be imported as downlink stations instead."));
    }

    let old = if let Area::Points { points } = &scenario.area { &points[..] } else { &[] };
    replace_area(scenario, Area::Points { points: replacing(old, places) });

    let summary = format!("{} will replace the area.", counted(places.len(), "point", "points"));
    Ok(imports::places(summary, places))
}
