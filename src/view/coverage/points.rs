//! An area's points as lines of text.

use serde_json::Value;

use crate::{
    format::{
        error::quoted,
        place_line::{self, Location},
        typed,
    },
    study::{
        common::station::Station,
        coverage::{area::Area, scenario::Scenario},
    },
    view::form::{Control, Form},
};

/// A place that was typed or imported, as a point of an area.
pub fn station(place: &Location) -> Station {
    Station {
        lat_deg: place.lat_deg,
        lon_deg: place.lon_deg,
        name: if place.name.is_empty() { None } else { Some(place.name.clone()) },
        height_m: place.height_m,
        min_elevation_deg: place.mask_deg,
    }
}

fn location(point: Station) -> Location {
    Location {
        name: point.name.unwrap_or_default(),
        lat_deg: point.lat_deg,
        lon_deg: point.lon_deg,
        height_m: point.height_m,
        mask_deg: point.min_elevation_deg,
    }
}

fn edit(scenario: &mut Scenario, text: Value) -> Result<(), String> {
    let mut points = Vec::new();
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
        points.push(station(&place));
    }

    scenario.area = Area::Points { points };
    Ok(())
}

pub fn field(form: &mut Form) {
    let points: Vec<Station> = typed::read(form.get("area.points"), &[]).unwrap_or_default();
    let lines: Vec<String> = points.into_iter().map(|point| place_line::write(&location(point))).collect();

    form.field("area.points", "Points", Control::Lines(lines.join("\n")))
        .edits(edit)
        .help("A point on each line, as “52.0, 4.4, Delft”. It may end with a height and a mask: “, 600 m, mask 15°”.");
}
