//! Reads a horizon profile from a table, with or without headings.
//!
//! The layouts of PVGIS are those of its "Horizon profile" tool. Its bare heights are equally spaced, and run clockwise
//! from north.

use std::{collections::HashSet, f64::consts::TAU};

use super::{
    convention::{AngleUnit, Angles, Azimuths},
    finding::{PVGIS_COLUMNS, filled, is_comment, number_in, text_of},
    headings,
    listing::{Entry, Listing},
    statements,
};
use crate::{
    format::{
        error::{listed, quoted},
        import::choices::{Choice, Reading, Remark},
        places::{self, grid::Grid, heading::mentions, role::Role},
        table::{Row, SEARCHED_ROWS},
        text, unit,
    },
    numeric::range,
};

/// The most remarks or columns that a note names.
const NAMED: usize = 5;
/// If no second angle of a table without headings is lower than this, °, they may be zenith distances.
const HIGH_SKYLINE_DEG: f64 = 45.0;

/// Which columns hold what, counting from 0.
struct Layout {
    /// The column of azimuths. A table that is a single column of heights has none.
    azimuth: Option<usize>,
    elevation: usize,
    station: Option<usize>,
}

/// Returns the roles that the headings give, or those of a table without headings.
fn found_roles(grid: &Grid) -> Vec<Role> {
    let width = grid.width().max(1);
    let mut roles = vec![Role::Unused; width];
    if grid.headings.is_empty() {
        match grid.rows.first().map_or(0, |row| row.cells.len()) {
            1 => roles[0] = Role::Elevation,
            2 | PVGIS_COLUMNS if width > 1 => roles[..2].copy_from_slice(&[Role::Azimuth, Role::Elevation]),
            _ => {}
        }
        return roles;
    }

    // A column that names each point differently holds labels, and not stations.
    let has_repeats = |column: usize| {
        grid.rows.iter().map(|row| row.cell(column).to_lowercase()).collect::<HashSet<_>>().len() < grid.rows.len()
    };
    let mut give = |role: Role, is_it: &dyn Fn(usize) -> bool| {
        if let [only] = (0..width).filter(|&column| is_it(column)).collect::<Vec<_>>()[..] {
            roles[only] = role;
        }
    };
    give(Role::Azimuth, &|column| headings::is_azimuth(grid.heading(column)));
    give(Role::Elevation, &|column| headings::is_elevation(grid.heading(column)));
    give(Role::Name, &|column| headings::is_station(grid.heading(column)) && has_repeats(column));
    roles
}

/// Gives each column its role, by the user's choice or else as found, and offers the choice.
fn layout(grid: &Grid, reading: &mut Reading) -> Result<Layout, Remark> {
    let mut roles = found_roles(grid);
    for (column, role) in places::chosen(grid, reading)? {
        for earlier in roles.iter_mut().filter(|earlier| **earlier == role) {
            *earlier = Role::Unused;
        }
        roles[column] = if role.is_of_a_horizon() || role == Role::Name { role } else { Role::Unused };
    }
    reading.offers.columns = Some(places::offer(grid, &roles));

    let column = |role: Role| roles.iter().position(|own| *own == role);
    let azimuth = column(Role::Azimuth);
    let is_bare_heights =
        grid.rows.iter().filter(|row| number_in(row.cell(0)).is_some()).all(|row| row.cells.len() == 1);
    let Some(elevation) =
        column(Role::Elevation).filter(|_| azimuth.is_some() || is_bare_heights && grid.headings.is_empty())
    else {
        let problem = "A horizon profile needs one column of azimuths and one of elevations, both as angles. Choose those two columns.";
        return Err(Remark::about(Choice::Column, problem));
    };

    let is_unused = |&column: &usize| roles[column] == Role::Unused && !grid.heading(column).is_empty();
    let unused: Vec<String> =
        (0..roles.len()).filter(is_unused).take(NAMED).map(|column| quoted(grid.heading(column))).collect();
    if !unused.is_empty() {
        reading.note(format!("Not used: {}.", listed(unused, "and")));
    }
    Ok(Layout { azimuth, elevation, station: column(Role::Name) })
}

impl Layout {
    /// Parts the rows into points and remarks. A remark is a comment, a lone text, or a legend under the last point.
    fn points_and_remarks<'a>(&self, grid: &'a Grid) -> (Vec<&'a Row>, Vec<&'a Row>) {
        let first_column = self.azimuth.unwrap_or(self.elevation);
        let is_angle = |row: &Row| {
            unit::parse(row.cell(first_column), "°").is_ok()
                || number_in(row.cell(first_column)).is_some()
                || row.check_computed([first_column].into_iter()).is_err()
        };
        let last_line = grid.rows.iter().rfind(|row| is_angle(row) && !is_comment(row)).map_or(0, |row| row.line);

        // A bare height that is passed over would shift the azimuth of every later one.
        let is_lone_text = |row: &Row| {
            self.azimuth.is_some() && filled(row).count() == 1 && !text_of(row).contains(|c: char| c.is_ascii_digit())
        };
        grid.rows.iter().partition(|row| !is_comment(row) && row.line <= last_line && !is_lone_text(row))
    }

    /// Reads one row. A row with no azimuth takes `spaced_azimuth`, and one with no station that of the row before.
    fn entry(&self, row: &Row, spaced_azimuth: f64, station_before: &str) -> Result<Entry, String> {
        row.check_computed(self.azimuth.into_iter().chain([self.elevation]))?;
        let angle = |column: usize, what: &str| {
            let cell = row.cell(column);
            number_in(cell)
                .map_or_else(|| unit::parse(cell, "°"), Ok)
                .map_err(|allowed| format!("the horizon's {what} is {}, but must be {allowed}", quoted(cell)))
        };

        let azimuth = self.azimuth.map_or(Ok(spaced_azimuth), |column| angle(column, "azimuth"))?;
        let station = self.station.map(|column| row.cell(column)).filter(|name| !name.is_empty());
        Ok(Entry {
            line: row.line,
            station: text::label(station.unwrap_or(station_before)),
            angles: [azimuth, angle(self.elevation, "elevation")?],
        })
    }

    fn entries(&self, grid: &Grid, points: &[&Row]) -> Result<Vec<Entry>, Remark> {
        let mut entries: Vec<Entry> = Vec::new();
        for (index, row) in points.iter().enumerate() {
            let at_row = |problem: String| Remark::of_problem(format!("{} {}: {problem}", grid.unit, row.line));
            if !grid.headings.is_empty() && filled(row).count() > grid.headings.len() {
                return Err(at_row(
                    "it has more cells than there are headings; a decimal comma needs quotes round it".into(),
                ));
            }

            let spaced_azimuth = 360.0 * index as f64 / points.len() as f64;
            let station_before = entries.last().map_or("", |entry| &entry.station);
            entries.push(self.entry(row, spaced_azimuth, station_before).map_err(at_row)?);
        }
        Ok(entries)
    }

    /// Returns the unit and kind of angles that the headings or the remarks state, if they do.
    fn stated_angles(&self, grid: &Grid, remarks: &[String]) -> Option<Result<Angles, String>> {
        if let Some(mode) = remarks.iter().find_map(|line| Angles::named_in(line)) {
            return Some(Ok(mode));
        }

        let elevation = grid.heading(self.elevation);
        let is_zenith_distance = headings::is_zenith_distance(elevation);
        let unit =
            match (self.azimuth.and_then(|column| headings::unit(grid.heading(column))), headings::unit(elevation)) {
                (Some(first), Some(second)) if first != second => {
                    return Some(Err("The horizon's two angles have different units. Give both in one unit.".into()));
                }
                (Some(unit), Some(_)) | (Some(unit @ AngleUnit::Degrees), None) => unit,
                (None, Some(AngleUnit::Degrees) | None) if is_zenith_distance => AngleUnit::Degrees,
                (None, Some(AngleUnit::Degrees) | None) => return None,
                _ => {
                    return Some(Err(
                        "Only one of the horizon's two angles has a unit. Choose the unit for both.".into()
                    ));
                }
            };
        Some(Ok(Angles { unit, is_zenith_distance }))
    }
}

/// Refuses a column of bare heights in which a line is left blank, since every later height would take a wrong azimuth.
/// Lines that are evenly spaced, as in a file with a blank line after each, have no such gap.
fn check_no_height_is_missing(grid: &Grid, points: &[&Row]) -> Result<(), Remark> {
    let (Some(first), Some(last)) = (points.first(), points.last()) else { return Ok(()) };
    let lines: Vec<usize> =
        grid.rows.iter().map(|row| row.line).filter(|line| (first.line..=last.line).contains(line)).collect();
    let usual_step = lines.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap_or(1);

    match lines.windows(2).find(|pair| pair[1] - pair[0] > usual_step) {
        Some(pair) => Err(Remark::of_problem(format!(
            "{} {}: a horizon elevation is missing, so the azimuths of the others are not known; fill it in, or take the \
             blank out",
            grid.unit,
            pair[0] + usual_step
        ))),
        None => Ok(()),
    }
}

/// Returns degrees and elevations, unless the values or the remarks suggest another of Stellarium's modes.
fn likely_angles(entries: &[Entry], has_headings: bool, remarks: &[String]) -> Result<Angles, String> {
    let [_, farthest] = range(entries.iter().map(|entry| entry.angles[0].abs()));
    let [lowest, _] = range(entries.iter().map(|entry| entry.angles[1]));

    let doubt = if entries.len() > 2 && farthest <= TAU + 0.01 {
        "Every azimuth of this horizon profile is under 7, so its angles may be radians."
    } else if (361.0..=400.0).contains(&farthest) {
        "The azimuths of this horizon profile exceed 360, so its angles may be grads (400 to a circle)."
    } else if !has_headings
        && (lowest > HIGH_SKYLINE_DEG || remarks.iter().any(|line| headings::is_zenith_distance(line)))
    {
        "The second column of this horizon profile may hold zenith distances, and not elevations."
    } else {
        return Ok(Angles::USUAL);
    };
    Err(format!("{doubt} Choose how to read its angles."))
}

/// Returns the likely azimuth convention of a file that states none. Azimuths from −180° to 180° are usual in solar
/// engineering, which counts from south, but other fields count them from north.
fn likely_azimuths(entries: &[Entry], angles: Angles, is_of_pvgis: bool) -> Result<Azimuths, String> {
    let [low, high] = range(entries.iter().map(|entry| angles.in_degrees(entry.angles)[0]));
    let is_signed = low < 0.0 && high < 181.0;
    let doubt = match (is_of_pvgis, is_signed) {
        (true, _) if high < 181.0 => return Ok(Azimuths::FROM_SOUTH),
        (false, false) => return Ok(Azimuths::FROM_NORTH),
        (true, _) => "This horizon profile has the headings of PVGIS, but not its azimuths of −180° to 180°",
        (false, true) => "This horizon profile has negative azimuths, and does not say where they start",
    };
    Err(format!("{doubt}. Choose whether the azimuths are measured from north, or from south as in PVGIS."))
}

/// Whether the azimuths go round the compass several times, as those of several stations do.
fn has_several_laps(entries: &[Entry]) -> bool {
    let span = |lap: &[Entry]| lap[lap.len() - 1].angles[0] - lap[0].angles[0];
    let laps: Vec<&[Entry]> = entries.chunk_by(|before, after| before.angles[0] <= after.angles[0]).collect();
    let are_all_laps = laps.iter().all(|lap| lap.len() > 2 && span(lap) >= 180.0);
    laps.len() > 1 && are_all_laps && laps.iter().copied().map(span).sum::<f64>() > 400.0
}

fn note_remarks(grid: &Grid, layout: &Layout, remarks: &[String], reading: &mut Reading) {
    if !remarks.is_empty() {
        let lines = remarks.iter().take(NAMED).map(|line| quoted(line));
        reading.note(format!("Text outside the table was ignored: {}.", listed(lines, "and")));
    }
    if remarks.iter().chain(&grid.headings).any(|line| mentions(line, "magnetic")) {
        reading.note("The file mentions magnetic north, but its azimuths are not corrected for magnetic declination.");
    }

    if layout.azimuth.is_none() {
        reading.note("The numbers are read as horizon elevations at equal steps of azimuth, as in PVGIS.");
    } else if grid.headings.is_empty() {
        let note = "The table has no headings, and is read as a horizon profile. If it holds places, choose which columns are their latitude and longitude.";
        reading.notes.push(Remark::about(Choice::Column, note));
    }
}

/// Reads a table's points, and finds what it says of their convention.
pub fn read(grid: &Grid, reading: &mut Reading) -> Result<Listing, Remark> {
    let layout = layout(grid, reading)?;
    let (points, others) = layout.points_and_remarks(grid);
    if layout.azimuth.is_none() {
        check_no_height_is_missing(grid, &points)?;
    }
    let entries = layout.entries(grid, &points)?;
    if entries.iter().all(|entry| entry.station.is_empty()) && has_several_laps(&entries) {
        let problem = "The azimuths go round more than once, so this may be the horizon of several stations. Choose \
                       which column holds their names.";
        return Err(Remark::about(Choice::Column, problem));
    }

    let mut remarks: Vec<String> =
        grid.preamble.iter().cloned().chain(others.into_iter().map(text_of)).take(SEARCHED_ROWS).collect();
    note_remarks(grid, &layout, &remarks, reading);

    let has_headings = !grid.headings.is_empty();
    let stated_angles = layout.stated_angles(grid, &remarks);
    let states_its_angles = matches!(stated_angles, Some(Ok(_))) || layout.azimuth.is_none();
    let angles = match layout.azimuth {
        Some(_) => stated_angles.unwrap_or_else(|| likely_angles(&entries, has_headings, &remarks)),
        None => Ok(Angles::USUAL),
    };

    let is_basic_output = !has_headings && points.first().is_some_and(|row| row.cells.len() == PVGIS_COLUMNS);
    let is_of_pvgis = is_basic_output || headings::are_of_pvgis(&grid.headings);
    let taken_angles = reading.choices.angles.or(angles.clone().ok()).unwrap_or(Angles::USUAL);
    remarks.extend(layout.azimuth.map(|column| grid.heading(column).into()));
    let azimuths = statements::stated(&remarks).unwrap_or_else(|| likely_azimuths(&entries, taken_angles, is_of_pvgis));

    Ok(Listing { entries, azimuths, angles, states_its_angles, rotation_deg: 0.0 })
}
