//! The form fields of stations and points: a list as lines of text, and the details of one station.

use serde_json::Value;

use super::{imports, orbit_kinds::Typed, skylines};
use crate::{
    format::{
        error::quoted,
        import::{
            Import, at_most,
            choices::{Reading, Remark},
        },
        number::counted,
        place_line::{self, Location},
    },
    model::{
        sites::known_stations,
        station::{MAX_STATIONS, Station},
    },
    view::{
        form::{Control, Field, Form, Switch, chosen_index},
        proposal::Proposal,
    },
};

/// Returns a station at a place that was typed or imported.
pub fn station(place: &Location) -> Station {
    Station {
        lat_deg: place.lat_deg,
        lon_deg: place.lon_deg,
        name: if place.name.is_empty() { None } else { Some(place.name.clone()) },
        height_m: place.height_m,
        min_elevation_deg: place.mask_deg,
        ..Station::default()
    }
}

fn line(station: &Station) -> String {
    place_line::write(&Location {
        name: station.name.clone().unwrap_or_default(),
        lat_deg: station.lat_deg,
        lon_deg: station.lon_deg,
        height_m: station.height_m,
        mask_deg: station.min_elevation_deg,
        priority: None,
    })
}

/// Returns a station for each place. A station with the position or the name of one in `old` keeps what a line or a
/// file of places cannot give: its horizon profile, its G/T and its rain.
pub fn replacing(old: &[Station], places: &[Location]) -> Vec<Station> {
    let has_more = |station: &&Station| {
        station.horizon.is_some() || station.gt_db_k.or(station.rain_mm_h).or(station.rain_height_km).is_some()
    };
    let detailed: Vec<&Station> = old.iter().filter(has_more).collect();
    let with_details = |place: &Location| {
        let new = station(place);
        let same_place = detailed.iter().find(|old| old.lat_deg == new.lat_deg && old.lon_deg == new.lon_deg);
        let namesake = || detailed.iter().find(|old| old.name.is_some() && old.name == new.name);
        match same_place.or_else(namesake) {
            Some(&&Station { ref horizon, gt_db_k, rain_mm_h, rain_height_km, .. }) => {
                Station { horizon: horizon.clone(), gt_db_k, rain_mm_h, rain_height_km, ..new }
            }
            None => new,
        }
    };
    places.iter().map(with_details).collect()
}

/// Finds the list of stations in a typed scenario.
type Slot<T> = fn(&mut T) -> &mut Vec<Station>;

/// Adds the menu that gives a scenario one well-known station. Any other stations that it has appear as an extra option.
pub fn known_choice<'f, T: Typed>(form: &'f mut Form, stations: &[Station], slot: Slot<T>) -> &'f mut Field {
    site_menu(form, "Station", stations, 0, slot)
}

/// Adds the button that adds a well-known station, and the menu that then chooses its site.
pub fn add_known<T: Typed>(form: &mut Form, stations: &[Station], slot: Slot<T>) {
    if stations.len() > 1 {
        site_menu(form, "Last station", stations, stations.len() - 1, slot);
    }
    let is_new = |site: &Station| stations.iter().all(|station| station.name != site.name);
    if let Some(site) = known_stations().into_iter().find(is_new).filter(|_| stations.len() < MAX_STATIONS) {
        form.button("Add a known station", move |scenario: &mut T| slot(scenario).push(site.clone()));
    }
}

/// Adds a menu of the well-known stations, whose choice replaces the stations from the index `first` on.
fn site_menu<'f, T: Typed>(
    form: &'f mut Form,
    label: &str,
    stations: &[Station],
    first: usize,
    slot: Slot<T>,
) -> &'f mut Field {
    let known = known_stations();
    let replaced = &stations[first..];
    let is_the_only = |site: &Station| matches!(replaced, [only] if line(only) == line(site) && only.horizon.is_none());
    let chosen = known.iter().position(is_the_only).unwrap_or(known.len());

    let mut labels: Vec<String> = known.iter().map(|site| site.label(0)).collect();
    if chosen == known.len() {
        labels.push(match replaced {
            [] => "None".into(),
            [only] => only.label(first),
            several => format!("{} stations", several.len()),
        });
    }

    let field = form.field("stations", label, Control::Choice(Some(chosen), labels));
    field.switch(Switch::Remembered).edits(move |scenario: &mut T, choice| {
        if let Some(site) = known.get(chosen_index(&choice)) {
            // A link may have no G/T but that of its station, so the antenna moves to the new site.
            let stations = slot(scenario);
            let gt_db_k = stations.get(first).and_then(|old| old.gt_db_k);
            stations.truncate(first);
            stations.push(Station { gt_db_k, ..site.clone() });
        }
        Ok(())
    })
}

/// Puts a file's places, or its horizon profile, into a list of stations. `shown` is the index of the station that the form
/// shows. Any other kind of file is handed back.
pub fn import(
    stations: &mut Vec<Station>,
    shown: usize,
    import: Import,
    reading: &mut Reading,
) -> Result<Result<Proposal, Import>, Remark> {
    match import {
        Import::Places(places) => {
            at_most(places.len(), MAX_STATIONS, "stations")?;
            *stations = replacing(stations, &places);
            let summary = format!("{} will replace the stations.", counted(places.len(), "station", "stations"));
            Ok(Ok(imports::places(summary, &places)))
        }
        Import::Horizon(profile) if !stations.is_empty() => {
            skylines::propose(stations, shown, &profile, reading).map(Ok)
        }
        other => Ok(Err(other)),
    }
}

fn read_lines(text: &Value) -> Result<Vec<Location>, String> {
    let mut places = Vec::new();
    for (number, line) in (1..).zip(text.as_str().unwrap_or_default().lines()) {
        if line.trim().is_empty() {
            continue;
        }
        let Some(place) = place_line::parse(line) else {
            return Err(format!(
                "has {} on line {number}, but each line must have a latitude and a longitude, and perhaps a name",
                quoted(line)
            ));
        };
        places.push(place);
    }
    Ok(places)
}

/// Adds a text field that lists stations or points, one on each line. `store` puts an edited list into the scenario.
pub fn list<'f, T: Typed>(
    form: &'f mut Form,
    path: &str,
    label: &str,
    stations: Vec<Station>,
    store: fn(&mut T, Vec<Station>),
) -> &'f mut Field {
    let lines: Vec<String> = stations.iter().map(line).collect();
    form.field(path, label, Control::Lines(lines.join("\n")))
        .help("One on each line, as “52.0, 4.4, Delft”. It may end with a height and a mask: “, 600 m, mask 15°”.")
        .edits(move |scenario, text| {
            store(scenario, replacing(&stations, &read_lines(&text)?));
            Ok(())
        })
}

/// Adds the fields of the name, position, elevation mask and horizon profile of the station at `path`, and calls `each`
/// on every field.
pub fn site(form: &mut Form, path: &str, mut each: impl FnMut(&mut Field)) {
    let at = |key: &str| format!("{path}.{key}");
    each(form.text(&at("name"), "Name"));
    each(form.number(&at("lat_deg"), "Latitude").slider(-90.0, 90.0, 1.0));
    each(form.number(&at("lon_deg"), "Longitude").slider(-180.0, 180.0, 1.0));
    each(form.number(&at("height_m"), "Height"));
    each(
        form.number(&at("min_elevation_deg"), "Elevation mask")
            .slider(0.0, 45.0, 1.0)
            .help("The minimum elevation at which the station can track a satellite."),
    );
    each(
        form.rows(&at("horizon"), "Horizon profile", &["azimuth_deg", "elevation_deg"], false)
            .help("The skyline: an azimuth from north and an elevation on each line, in degrees. Use Import to load it from a file."),
    );
}

/// Returns the index of the station whose details the form shows, if there is any station.
pub fn shown(form: &Form, stations: &[Station]) -> Option<usize> {
    Some((form.get("view.station").as_u64().unwrap_or(0) as usize).min(stations.len().checked_sub(1)?))
}

/// Adds a menu of the stations, if there are several, and the fields of the chosen station. `path_of` gives a station's
/// JSON path from its index.
pub fn details(form: &mut Form, stations: &[Station], path_of: impl Fn(usize) -> String) {
    let Some(chosen) = shown(form, stations) else { return };
    if stations.len() > 1 {
        let offered = stations.iter().enumerate().filter(|&(index, _)| index < MAX_STATIONS || index == chosen);
        form.choose(
            "view.station",
            "Show",
            offered.map(|(index, station)| (index.into(), station.label(index))).collect(),
        );
    }
    site(form, &path_of(chosen), |_| {});
}

/// Returns the index in a path such as `stations[2].lat_deg`, or `None` if the path is not within the list at the path
/// `list`.
pub fn index_in(path: &str, list: &str) -> Option<u32> {
    let (index, _) = path.strip_prefix(list)?.strip_prefix('[')?.split_once(']')?;
    index.parse().ok()
}
