//! An area's points as lines of text.

use serde_json::{Value, json};

use crate::{
    format::{
        document,
        error::quoted,
        place_line::{self, Location},
        typed,
    },
    view::form::{Control, Form},
};

pub fn to_json(place: &Location) -> Value {
    json!({
        "lat_deg": typed::number(place.lat_deg),
        "lon_deg": typed::number(place.lon_deg),
        "name": (!place.name.is_empty()).then_some(&place.name),
        "height_m": place.height_m.map(typed::number),
        "min_elevation_deg": place.mask_deg.map(typed::number),
    })
}

fn of_json(point: &Value) -> Location {
    Location {
        name: point["name"].as_str().unwrap_or_default().into(),
        lat_deg: point["lat_deg"].as_f64().unwrap_or_default(),
        lon_deg: point["lon_deg"].as_f64().unwrap_or_default(),
        height_m: point["height_m"].as_f64(),
        mask_deg: point["min_elevation_deg"].as_f64(),
    }
}

fn edit(scenario: &mut Value, text: Value) -> Result<(), String> {
    let mut points = Vec::new();
    for (number, line) in
        (1..).zip(text.as_str().unwrap_or_default().lines()).filter(|(_, line)| !line.trim().is_empty())
    {
        let place = place_line::parse(line).ok_or_else(|| {
            format!(
                "has {} on line {number}, but each line must have a latitude and a longitude, and perhaps a name",
                quoted(line)
            )
        })?;
        points.push(to_json(&place));
    }
    document::set(scenario, "area.points", points.into());
    Ok(())
}

pub fn field(form: &mut Form) {
    let lines = Vec::from_iter(form.list("area.points").iter().map(|point| place_line::write(&of_json(point))));
    form.field("area.points", "Points", Control::Lines(lines.join("\n")))
        .try_edit(edit)
        .help("A point on each line, as “52.0, 4.4, Delft”. It may end with a height and a mask: “, 600 m, mask 15°”.");
}
