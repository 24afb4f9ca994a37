//! Tells a table of places from horizon profiles whose rows repeat their station's latitude and longitude.

use std::{
    collections::{BTreeMap, BTreeSet},
    slice,
};

use super::headings;
use crate::format::{
    import::choices::{Choice, Reading, Remark},
    places::{
        self,
        grid::{Grid, names_a_position},
        role::Role,
    },
};

/// A position with this many different azimuths is taken for a station with a profile.
const MIN_AZIMUTHS: usize = 3;

/// What the rows at one position hold.
#[derive(Default)]
struct Site<'a> {
    azimuths: BTreeSet<&'a str>,
    names: BTreeSet<String>,
}

/// Groups the rows that have an azimuth by their position. A row with none has that of the row before.
fn sites(grid: &Grid, azimuth: usize) -> Vec<Site<'_>> {
    let columns = |is_it: fn(&String) -> bool| -> Vec<usize> {
        (0..grid.headings.len()).filter(|&column| is_it(&grid.headings[column])).collect()
    };
    let coordinates = columns(|heading| places::is_coordinate(heading) || names_a_position(slice::from_ref(heading)));
    let stations = columns(|heading| headings::is_station(heading));

    let mut sites: BTreeMap<Vec<&str>, Site> = BTreeMap::new();
    let mut position = Vec::new();
    for row in grid.rows.iter().filter(|row| row.cell(azimuth).contains(|c: char| c.is_ascii_digit())) {
        let own: Vec<&str> = coordinates.iter().map(|&column| row.cell(column)).collect();
        if own.iter().any(|cell| !cell.is_empty()) {
            position = own;
        }

        let site = sites.entry(position.clone()).or_default();
        site.azimuths.insert(row.cell(azimuth));
        if let [station] = stations[..]
            && !row.cell(station).is_empty()
        {
            site.names.insert(row.cell(station).to_lowercase());
        }
    }
    sites.into_values().collect()
}

/// Whether a table with positions holds horizon profiles. If it may hold either those or places, the error asks.
pub fn holds_profiles(grid: &Grid, reading: &mut Reading) -> Result<bool, Remark> {
    let has_elevations = grid.headings.iter().any(|heading| headings::mentions_elevation(heading));
    let azimuth = grid.headings.iter().position(|heading| headings::mentions_azimuth(heading));
    let Some(azimuth) = azimuth.filter(|_| has_elevations && grid.names_a_position()) else { return Ok(false) };

    let sites = sites(grid, azimuth);
    if sites.iter().all(|site| site.azimuths.len() == 1) {
        return Ok(false);
    }

    let names: BTreeSet<&String> = sites.iter().flat_map(|site| &site.names).collect();
    let has_a_name_each = names.len() == sites.len() && sites.iter().all(|site| site.names.len() == 1);
    let is_one_unnamed = sites.len() == 1 && names.is_empty();
    if (has_a_name_each || is_one_unnamed) && sites.iter().all(|site| site.azimuths.len() >= MIN_AZIMUTHS) {
        let note = "The table repeats each position with several azimuths, and is read as a horizon profile. No \
                    station is moved or added. If it holds places, choose which column is their latitude.";
        reading.notes.push(Remark::about(Choice::Column, note));
        return Ok(true);
    }

    reading.offers.columns = Some(places::offer(grid, &vec![Role::Unused; grid.width()]));
    let question = "The table repeats a position with several azimuths, so it may hold horizon profiles or places. \
                    Choose which column is the horizon's azimuth, or else which is the latitude.";
    Err(Remark::about(Choice::Column, question))
}
