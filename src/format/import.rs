//! Tells what a user's text holds, and reads it.

use super::{
    catalog::{self, Entry},
    document,
    error::{Checked, InputError},
    number::{counted, grouped},
    places::{self, Location},
    shapes::{Polygon, Shapes},
};

pub enum Import {
    /// The element sets, and the text that holds them.
    Satellites(Vec<Entry>, String),
    /// Its name, and its parts.
    Area(String, Vec<Polygon>),
    Places(Vec<Location>),
}

/// The error for a problem in a user's file, which may start "line N: ".
pub fn unreadable(mut problem: String) -> InputError {
    problem.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    InputError::whole(problem)
}

/// Refuses a file that holds more of something than a study takes.
pub fn at_most(count: usize, most: usize, things: &str) -> Checked {
    let problem =
        || format!("It holds {} {things}, but at most {} are taken. Use fewer.", grouped(count), grouped(most));
    if count <= most { Ok(()) } else { Err(InputError::whole(problem())) }
}

/// Whether text is a whole scenario or a link, and not something to put into one.
pub fn is_scenario(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with('{') && text.contains("\"study\"")
        || !text.starts_with(['{', '[', '<']) && text.contains("#v") && !text.trim_end().contains([',', ';', '\t'])
}

/// Reads places from a table, GeoJSON or KML, or an area from the last two. Notes what was passed over.
pub fn geography(text: &str) -> Checked<(Import, Vec<String>)> {
    let shapes = match text.trim_start().chars().next() {
        Some('{') => Shapes::from_geojson(&document::parse_json(text)?),
        Some('<') => Shapes::from_kml(text.trim_start()),
        _ => return places::parse(text).map(|(places, notes)| (Import::Places(places), notes)).map_err(unreadable),
    };
    let Shapes { name, polygons, points, others } = shapes.map_err(unreadable)?;
    let passed_over = others + if polygons.is_empty() { 0 } else { points.len() };
    let mut notes = Vec::from_iter(
        (passed_over > 0)
            .then(|| format!("{} passed over.", counted(passed_over, "line or point was", "lines or points were"))),
    );
    if polygons
        .iter()
        .flatten()
        .flat_map(|ring| ring.windows(2))
        .any(|edge| (180.0..360.0).contains(&(edge[0][0] - edge[1][0]).abs()))
    {
        notes.push("An edge of over 180° of longitude is taken the short way, across the antimeridian.".into());
    }
    match (polygons.is_empty(), points.is_empty()) {
        (false, _) => Ok((Import::Area(name, polygons), notes)),
        (true, false) => Ok((Import::Places(points), notes)),
        (true, true) => Err(InputError::whole("It holds no polygon and no point.")),
    }
}

/// Reads any of them.
pub fn anything(text: &str) -> Checked<(Import, Vec<String>)> {
    if catalog::looks_like_one(text) {
        let entries = catalog::parse(text).map_err(unreadable)?;
        let notes = Vec::from_iter(catalog::repeats(&entries));
        return Ok((Import::Satellites(entries, super::text::plain(text)), notes));
    }
    geography(text)
}
