//! Tells what a user's file holds, and reads it.

pub mod archive;
pub mod choices;
mod unread;
mod workbook;

use std::collections::HashSet;

use serde_json::Value;

use self::{
    archive::Member,
    choices::{Choice, Reading, Remark},
    workbook::Sheet,
};
use super::{
    catalog::{self, Catalog},
    data_frame, document,
    error::{listed, quoted},
    horizon::{self, Listing, Skyline, json::Tables, listing::MAX_SKYLINES, programs::Landscape},
    number::{counted, grouped},
    place_line::Location,
    places::{self, grid::Grid},
    shapes::{self, Polygon, Shapes},
    state::{self, StateVector},
    table::Row,
    text,
};

/// The largest file, in bytes. A whole catalogue as XML is some 20 MB.
pub const MAX_FILE_BYTES: usize = 32 << 20;

const WHAT_IS_TAKEN: &str = "This is not in a format that can be imported. Satellites may be TLE, CCSDS OMM, OPM or \
    OEM, or an STK ephemeris. Areas may be GeoJSON, KML, KMZ, WKT, a zipped shapefile or a bounding box. Places may be a \
    table (CSV, xlsx, ods or pasted cells), a JSON list, GPX waypoints, or points in any of the formats for areas. A horizon \
    profile may be a table of azimuth and elevation, or a file of PVGIS, Stellarium, GMAT or STK.";

/// The most keys that a note names.
const NAMED_KEYS: usize = 8;

/// The endings of a map's layers in an archive.
const LAYER_EXTENSIONS: [&str; 4] = ["shp", "kml", "geojson", "gpx"];
/// The endings of the other files in an archive that may be read, or named as a format that is not.
const TEXT_EXTENSIONS: [&str; 20] = [
    "aem", "json", "wkt", "csv", "tsv", "txt", "tle", "3le", "xml", "omm", "opm", "oem", "e", "hor", "hrz", "sp3",
    "ocm", "alm", "al3", "rnx",
];

/// What a file holds.
pub enum Import {
    Scenario(Value),
    /// The element sets, and the text that holds them.
    Satellites(Catalog, String),
    State(StateVector),
    /// An area's name and its polygons, in which every edge spans less than 180° of longitude.
    Area(String, Vec<Polygon>),
    Places(Vec<Location>),
    /// The horizon profiles of one station or of several.
    Horizon(Vec<Skyline>),
}

/// The choice of what to import from a file that has both outlines and points.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Anything,
    Places,
}

/// Refuses a file that holds more of something than a study takes.
pub fn at_most(count: usize, maximum: usize, things: &str) -> Result<(), Remark> {
    if count <= maximum {
        return Ok(());
    }
    let count = grouped(count);
    let maximum = grouped(maximum);
    Err(Remark::new(format!("The file holds {count} {things}, but the limit is {maximum}. Remove some.")))
}

/// Refuses a file of more than [`MAX_FILE_BYTES`].
pub fn check_size(bytes: usize) -> Result<(), Remark> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    Err(Remark::new(format!("The file is larger than {} MB, the most that can be imported.", MAX_FILE_BYTES >> 20)))
}

/// Whether text is a whole scenario or a link, and not something to put into one.
pub fn is_scenario(text: &str) -> bool {
    let text = text.trim_start();
    if text.starts_with('{') {
        if !text.contains("\"study\"") {
            return false;
        }
        // GeoJSON may have a key "study" too, but has a "type".
        return match serde_json::from_str::<Value>(text) {
            Ok(json) => json["study"].is_string() && json.get("type").is_none(),
            // A scenario that is cut short is still told why it cannot be read.
            Err(_) => !text.contains("\"type\""),
        };
    }

    let has_a_version = text.split("#v").skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    !text.starts_with(['[', '<']) && has_a_version && !text.trim_end().contains([',', ';', '\t'])
}

/// Reads a file by its content, whatever its name. Notes and the choices on offer go into `reading`.
pub fn read(bytes: &[u8], takes: Takes, reading: &mut Reading) -> Result<Import, Remark> {
    check_size(bytes.len())?;
    if archive::is_one(bytes) {
        return from_archive(bytes, takes, reading);
    }
    unread::check_bytes(bytes)?;
    from_text(&decode(bytes, reading)?, takes, reading)
}

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<String, Remark> {
    let decoded = text::decode_as(bytes, reading.choices.encoding.as_deref());
    let lacks_encoding = decoded.as_ref().is_err_and(text::lacks_encoding);
    let is_binary = lacks_encoding && bytes.contains(&0);
    if is_binary {
        return Err(Remark::new(WHAT_IS_TAKEN));
    }
    reading.offers.encoding |= lacks_encoding || reading.choices.encoding.is_some();
    decoded.map_err(|error| Remark { choice: lacks_encoding.then_some(Choice::Encoding), ..error.into() })
}

fn from_text(text: &str, takes: Takes, reading: &mut Reading) -> Result<Import, Remark> {
    if is_scenario(text) {
        return Ok(Import::Scenario(document::read(text)?));
    }
    let text = text::plain(text);
    if let Some(listing) = horizon::programs::stk_mask(&text).or_else(|| horizon::programs::gmat_mask(&text)) {
        return from_listing(listing.map_err(Remark::of_problem)?, reading);
    }
    if state::stk::is_one(&text) {
        if !state::stk::names_its_frame(&text) {
            reading.note("This STK ephemeris has no CoordinateSystem, so its state is taken as Earth-fixed, which is STK's default. If it is inertial, add a line such as \"CoordinateSystem ICRF\".");
        }
        return state::stk::parse(&text).map(Import::State).map_err(Remark::of_problem);
    }
    unread::check_text(&text)?;
    if state::looks_like_one(&text) {
        return state::parse(&text).map(Import::State).map_err(Remark::of_problem);
    }
    if catalog::looks_like_one(&text) {
        return Ok(Import::Satellites(catalog::parse(&text).map_err(Remark::of_problem)?, text));
    }
    if let Some(shapes) = shapes::bounding_box::read(&text, reading)? {
        return from_shapes(shapes, takes, reading);
    }

    let may_be_a_horizon = reading.choices.asks_for_a_horizon() != Some(false);
    let grid = match text.trim_start().chars().next() {
        Some('<') => return from_shapes(shapes::of_xml(&text).map_err(Remark::of_problem)?, takes, reading),
        Some('{' | '[') => {
            let json: Value = serde_json::from_str(&text)
                .map_err(|error| Remark::new(format!("This is not valid JSON: {error}.")))?;
            if shapes::geojson::is_one(&json) {
                return from_shapes(shapes::geojson::read(&json).map_err(Remark::of_problem)?, takes, reading);
            }
            unread::check_json(&json)?;
            let json = data_frame::plain(json);
            if may_be_a_horizon && let Some(tables) = horizon::json::tables(&json) {
                return from_horizon_tables(tables, reading);
            }
            Grid::of_json(&json)
        }
        _ if shapes::wkt::is_one(&text) => {
            return from_shapes(shapes::wkt::read(&text).map_err(Remark::of_problem)?, takes, reading);
        }
        _ => {
            if may_be_a_horizon && let Some(grid) = horizon::finding::in_text(&text).map_err(Remark::of_problem)? {
                return from_horizon_table(&grid, reading);
            }
            Grid::of_text(&text)
        }
    };
    from_grid(grid.map_err(Remark::of_problem)?, reading)
}

fn from_grid(grid: Option<Grid>, reading: &mut Reading) -> Result<Import, Remark> {
    let grid = grid.ok_or_else(|| Remark::new(WHAT_IS_TAKEN))?;
    let is_a_horizon = match reading.choices.asks_for_a_horizon() {
        Some(answer) => answer,
        None => horizon::located::holds_profiles(&grid, reading)?,
    };
    if is_a_horizon { from_horizon_table(&grid, reading) } else { places::read(&grid, reading).map(Import::Places) }
}

/// Reads each table in its own convention. Rows that name no station take the name that their table stands under.
fn from_horizon_tables(tables: Tables, reading: &mut Reading) -> Result<Import, Remark> {
    at_most(tables.by_station.len(), MAX_SKYLINES, "horizon profiles")?;
    if !tables.unused_keys.is_empty() {
        let keys = listed(tables.unused_keys.iter().take(NAMED_KEYS).map(|key| quoted(key)), "and");
        reading.note(format!("No horizon profile was found under {keys}."));
    }

    let mut skylines = Vec::new();
    for (station, grid) in &tables.by_station {
        let read = horizon::table::read(grid, reading).and_then(|listing| listing.skylines(reading));
        let mut own = read.map_err(|remark| match station.as_str() {
            "" => remark,
            name => Remark {
                text: format!("{} This applies to the horizon profile of {}.", remark.text, quoted(name)),
                ..remark
            },
        })?;
        for skyline in own.iter_mut().filter(|skyline| skyline.station.is_empty()) {
            skyline.station.clone_from(station);
        }
        skylines.extend(own);
    }

    let mut said = HashSet::new();
    reading.notes.retain(|note| said.insert(note.text.clone()));
    Ok(Import::Horizon(skylines))
}

fn from_horizon_table(grid: &Grid, reading: &mut Reading) -> Result<Import, Remark> {
    from_listing(horizon::table::read(grid, reading)?, reading)
}

fn from_listing(listing: Listing, reading: &mut Reading) -> Result<Import, Remark> {
    listing.skylines(reading).map(Import::Horizon)
}

fn from_shapes(mut shapes: Shapes, takes: Takes, reading: &mut Reading) -> Result<Import, Remark> {
    reading.notes.extend(shapes.notes.drain(..).map(Remark::new));
    let is_area = shapes.has_outlines() && (takes == Takes::Anything || shapes.points.is_empty());
    let mut note_unused = |count: usize, one: &str, many: &str| {
        if count > 0 {
            reading.note(format!("{} skipped.", counted(count, one, many)));
        }
    };
    note_unused(shapes.empty, "empty geometry was", "empty geometries were");

    if is_area {
        shapes.enclose_lines();
        note_unused(shapes.unused_lines(), "line was", "lines were");
        note_unused(shapes.points.len(), "point was", "points were");
        let parts = shapes::edges::resolve(shapes.polygons, shapes.is_planar, reading);
        return Ok(Import::Area(shapes.name, parts));
    }
    note_unused(shapes.unused_lines() + shapes.polygons.len(), "line or outline was", "lines or outlines were");

    if !shapes.points.is_empty() {
        from_grid(Some(shapes.into_grid().map_err(Remark::of_problem)?), reading)
    } else if shapes.unused_lines() > 0 {
        Err(Remark::new("The file holds only lines that are not closed. An outline must end where it starts."))
    } else {
        Err(Remark::new(format!("The file holds no outlines and no points. {WHAT_IS_TAKEN}")))
    }
}

fn indices_where<T>(items: &[T], holds: impl Fn(&T) -> bool) -> Vec<usize> {
    (0..items.len()).filter(|&index| holds(&items[index])).collect()
}

fn from_workbook(sheets: Vec<Sheet>, reading: &mut Reading) -> Result<Import, Remark> {
    let names = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    let may_be_a_horizon = reading.choices.asks_for_a_horizon() != Some(false);
    let horizon_in = |sheet: &Sheet| horizon::finding::in_rows(sheet.rows.as_ref().ok().filter(|_| may_be_a_horizon)?);
    let horizons: Vec<Option<Grid>> = sheets.iter().map(horizon_in).collect();
    let first_uncomputed = |sheet: &Sheet| {
        let problem = |row: &Row| Some(format!("line {}: {}", row.line, row.check_computed(0..row.cells.len()).err()?));
        sheet.rows.as_ref().ok()?.iter().find_map(problem)
    };
    let mut uncomputed: Vec<Option<String>> = sheets.iter().map(first_uncomputed).collect();
    let mut grids: Vec<_> = sheets.into_iter().map(|sheet| sheet.rows.map(Grid::of_rows)).collect();

    // A sheet that is too large to read may be the one that is meant.
    let mut likely = indices_where(&grids, |grid| match grid {
        Ok(grid) => grid.as_ref().is_some_and(Grid::names_a_position),
        Err(_) => true,
    });
    if likely.is_empty() {
        likely = indices_where(&horizons, Option::is_some);
    }
    if likely.is_empty() {
        likely = indices_where(&grids, |grid| matches!(grid, Ok(Some(_))));
    }
    if likely.is_empty() {
        likely = indices_where(&uncomputed, Option::is_some);
    }

    let index = reading.choose_sheet(names, &likely, "sheet")?;
    if let Some(grid) = &horizons[index] {
        return from_horizon_table(grid, reading);
    }
    match (grids.swap_remove(index).map_err(Remark::of_problem)?, uncomputed.swap_remove(index)) {
        (None, Some(problem)) => Err(Remark::of_problem(problem)),
        (grid, _) => from_grid(grid, reading),
    }
}

/// Whether a KML file only points to others, as the root of GDAL's KMZ does.
fn only_links(member: &Member) -> bool {
    let text = String::from_utf8_lossy(&member.bytes);
    text.contains("<NetworkLink") && !text.contains("Placemark")
}

fn from_archive(bytes: &[u8], takes: Takes, reading: &mut Reading) -> Result<Import, Remark> {
    let members = archive::unpack(bytes, reading)?;
    let named = |name: &str| members.iter().find(|member| member.name == name);
    if let Some(settings) = named("xl/workbook.xml") {
        return from_workbook(workbook::xlsx(bytes, &settings.bytes)?, reading);
    }
    if let Some(content) = named("content.xml").filter(|_| named("mimetype").is_some()) {
        return from_workbook(workbook::ods(bytes, &content.bytes)?, reading);
    }

    let is_other_office_file = named("[Content_Types].xml").is_some();
    if is_other_office_file {
        return Err(Remark::new(WHAT_IS_TAKEN));
    }

    let member = choose_member(&members, reading)?;
    if member.extension() == "shp" {
        from_shapes(read_shapefile(member, &members, reading)?, takes, reading)
    } else if is_landscape(member) {
        from_listing(read_landscape(member, &members).map_err(Remark::of_problem)?, reading)
    } else {
        from_text(&decode(&member.bytes, reading)?, takes, reading)
    }
}

/// The file of an archive that the user chose, or else the only likely one.
fn choose_member<'a>(members: &'a [Member], reading: &mut Reading) -> Result<&'a Member, Remark> {
    let is_layer = |member: &Member| LAYER_EXTENSIONS.contains(&member.extension().as_str()) || is_landscape(member);
    let is_text = |member: &Member| TEXT_EXTENSIONS.contains(&member.extension().as_str());
    let readable: Vec<&Member> = members.iter().filter(|member| is_layer(member) || is_text(member)).collect();
    if readable.is_empty() {
        return Err(Remark::new(WHAT_IS_TAKEN));
    }

    // Shapefiles, KML and landscapes come with notes and metadata, which are not what is meant.
    let mut likely = indices_where(&readable, |member| is_layer(member) && !only_links(member));
    if likely.is_empty() {
        likely = (0..readable.len()).collect();
    }

    let names = readable.iter().map(|member| member.name.clone()).collect();
    Ok(readable[reading.choose_sheet(names, &likely, "file")?])
}

fn is_landscape(member: &Member) -> bool {
    member.name.rsplit('/').next().is_some_and(|name| name.eq_ignore_ascii_case("landscape.ini"))
}

/// Reads the horizon list that a Stellarium `landscape.ini` names in its own folder.
fn read_landscape(ini: &Member, members: &[Member]) -> Result<Listing, String> {
    // Only comments and descriptions may hold more than ASCII, so their code page does not matter.
    let text_of = |member: &Member| {
        text::plain(&text::decode(&member.bytes).unwrap_or_else(|_| String::from_utf8_lossy(&member.bytes).into()))
    };
    let landscape = Landscape::new(&text_of(ini))?;

    let folder = ini.name.trim_end_matches(|c| c != '/');
    let path = format!("{folder}{}", landscape.list_name);
    let list = members.iter().find(|member| member.name.eq_ignore_ascii_case(&path));
    let list = list.ok_or_else(|| format!("the archive lacks the landscape's horizon list, {}", quoted(&path)))?;
    landscape.listing(&text_of(list))
}

/// Reads a `.shp` with the `.dbf`, `.cpg` and `.prj` of the same name.
fn read_shapefile(shp: &Member, members: &[Member], reading: &mut Reading) -> Result<Shapes, Remark> {
    let sidecar = |extension: &str| {
        let is_it = |other: &&Member| other.stem().eq_ignore_ascii_case(shp.stem()) && other.extension() == extension;
        members.iter().find(is_it).map(|other| other.bytes.as_slice())
    };
    let records = match sidecar("dbf") {
        Some(dbf) => shapes::attributes::read(dbf, sidecar("cpg"), reading)?,
        None => Vec::new(),
    };
    shapes::shapefile::read(&shp.bytes, sidecar("prj"), records).map_err(Remark::of_problem)
}
