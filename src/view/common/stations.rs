//! The form fields of stations and points: a list as lines of text, and the details of one station.

use serde_json::Value;

use super::orbit_kinds::Typed;
use crate::{
    format::{
        error::quoted,
        place_line::{self, Location},
    },
    model::station::{MAX_STATIONS, Station},
    view::form::{Control, Field, Form},
};

/// Returns a station at a place that was typed or imported.
pub fn station(place: &Location) -> Station {
    Station {
        lat_deg: place.lat_deg,
        lon_deg: place.lon_deg,
        name: if place.name.is_empty() { None } else { Some(place.name.clone()) },
        height_m: place.height_m,
        min_elevation_deg: place.mask_deg,
        horizon: None,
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

/// Returns a station for each place. A station with the position or the name of one in `old` keeps that old station's
/// horizon profile.
pub fn replacing(old: &[Station], places: &[Location]) -> Vec<Station> {
    let profiled: Vec<&Station> = old.iter().filter(|station| station.horizon.is_some()).collect();
    let with_profile = |place: &Location| {
        let new = station(place);
        let same_place = profiled.iter().find(|old| old.lat_deg == new.lat_deg && old.lon_deg == new.lon_deg);
        let namesake = || profiled.iter().find(|old| old.name.is_some() && old.name == new.name);
        Station { horizon: same_place.or_else(namesake).and_then(|old| old.horizon.clone()), ..new }
    };
    places.iter().map(with_profile).collect()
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
            .help("The minimum elevation at which it tracks."),
    );
    each(
        form.rows(&at("horizon"), "Horizon profile", &["azimuth_deg", "elevation_deg"], false)
            .help("The skyline: an azimuth from north and an elevation on each line, in degrees. Import takes a file."),
    );
}

/// Adds a menu of the stations, if there are several, and the fields of the chosen station. `path_of` gives a station's
/// JSON path from its index.
pub fn details(form: &mut Form, stations: &[Station], path_of: impl Fn(usize) -> String) {
    if stations.is_empty() {
        return;
    }

    let chosen = (form.get("view.station").as_u64().unwrap_or(0) as usize).min(stations.len() - 1);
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
