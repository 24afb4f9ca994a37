//! The horizon files that STK, GMAT and Stellarium define. Each error starts "line N: ".
//!
//! The sources are "Azimuth-Elevation Mask File Format" in STK's help, GMAT's sample
//! `Ex_Contact_Location_Station_Mask.txt` with its reader `CustomFOV`, and Stellarium's `Landscape` class.

use super::{
    convention::{Angles, Azimuths},
    listing::{Entry, Listing},
};
use crate::format::{
    error::quoted,
    number, stk,
    table::{self, MAX_ROWS, SEARCHED_ROWS},
};

/// The names of the angles in GMAT's keywords, such as `AzimuthElevationAngles`. A cone angle is a zenith distance.
const GMAT_AZIMUTHS: [&str; 2] = ["azimuth", "clock"];
const GMAT_ELEVATIONS: [&str; 2] = ["elevation", "cone"];

/// Reads lines that each start with two angles. Any further numbers, such as a range, are not used.
fn entries<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Vec<Entry>, String> {
    let entry = |(index, (line, content)): (usize, (usize, &str))| {
        if index >= MAX_ROWS {
            return Err(table::too_many(line, MAX_ROWS, "rows"));
        }
        let numbers: Option<Vec<f64>> = content.split_whitespace().map(number::decimal).collect();
        match numbers.as_deref() {
            Some(&[first, second, ..]) => Ok(Entry { line, station: String::new(), angles: [first, second] }),
            _ => Err(format!("line {line}: {} must be the two angles of a point on the horizon", quoted(content))),
        }
    };
    lines.enumerate().map(entry).collect()
}

/// Reads an STK mask (`.aem`), if the text is one. Its points may stand with or without an `AzElMaskData` block.
pub fn stk_mask(text: &str) -> Option<Result<Listing, String>> {
    let is_one = stk::has_block(text, "AzElMask") || stk::has_block(text, "AzElMaskData");
    is_one.then(|| stk_entries(text).map(Listing::usual))
}

fn stk_entries(text: &str) -> Result<Vec<Entry>, String> {
    let is_keyword = |content: &str| content.starts_with(char::is_alphabetic);
    let value_of =
        |key: &str| stk::lines(text).find_map(|(line, content)| Some((line, stk::value_after(content, key)?)));

    let is_before_the_mask = |(_, content): &(usize, &str)| {
        !stk::value_after(content, "BEGIN").is_some_and(|name| name.to_ascii_lowercase().starts_with("azelmask"))
    };
    let body = || stk::lines(text).skip_while(is_before_the_mask).skip_while(|(_, content)| is_keyword(content));
    let is_end = |content: &str| stk::value_after(content, "END").is_some();
    let mut rows: Vec<(usize, &str)> = body().take_while(|(_, content)| !is_end(content)).collect();

    // Details of the terrain may follow each point on shorter lines. The stated count tells if they do.
    let stated_count = value_of("NumberOfPoints");
    let width = |(_, content): &(usize, &str)| content.split_whitespace().count();
    let points: Vec<(usize, &str)> = rows.iter().copied().filter(|row| width(row) > 2).collect();
    if rows.first() == points.first() && stated_count.is_some_and(|(_, count)| count.parse() == Ok(points.len())) {
        rows = points;
    }
    let entries = entries(rows.into_iter())?;

    match stated_count {
        Some((line, count)) if count.parse() != Ok(entries.len()) => Err(format!(
            "line {line}: the STK mask's NumberOfPoints is {}, but {} follow, so the file may be cut short",
            quoted(count),
            number::counted(entries.len(), "line of numbers", "lines of numbers")
        )),
        None if !body().any(|(_, content)| is_end(content)) => {
            Err("line 1: the STK mask has no END, so the file may be cut short".into())
        }
        _ => Ok(entries),
    }
}

/// What the keyword of a GMAT mask says of its columns.
struct GmatColumns {
    is_azimuth_first: bool,
    is_clock_angle: bool,
    is_cone_angle: bool,
}

impl GmatColumns {
    fn of(line: &str) -> Option<Self> {
        let keyword = line.to_ascii_lowercase().replace([' ', '\t'], "");
        let names = keyword.strip_suffix("angles")?;
        let azimuth = GMAT_AZIMUTHS.into_iter().find(|name| names.contains(name))?;
        let elevation = GMAT_ELEVATIONS.into_iter().find(|name| names.contains(name))?;
        (names.len() == azimuth.len() + elevation.len()).then(|| Self {
            is_azimuth_first: names.starts_with(azimuth),
            is_clock_angle: azimuth == "clock",
            is_cone_angle: elevation == "cone",
        })
    }
}

/// Reads a GMAT station's mask file, if the text is one.
pub fn gmat_mask(text: &str) -> Option<Result<Listing, String>> {
    let without_comments = text.lines().map(|line| line.split(['$', '%', '#']).next().unwrap_or_default().trim());
    let mut lines = (1..).zip(without_comments).filter(|(_, content)| !content.is_empty());
    let columns = lines.by_ref().take(SEARCHED_ROWS).find_map(|(_, content)| GmatColumns::of(content))?;

    let listing = |mut entries: Vec<Entry>| {
        if !columns.is_azimuth_first {
            entries.iter_mut().for_each(|entry| entry.angles.reverse());
        }
        let doubt = "This GMAT mask gives clock angles, whose zero and direction depend on a sensor's axes. Choose whether \
                     the horizon's azimuths are measured from north, south or another direction.";
        Listing {
            azimuths: if columns.is_clock_angle { Err(doubt.into()) } else { Ok(Azimuths::FROM_NORTH) },
            angles: Ok(Angles { is_zenith_distance: columns.is_cone_angle, ..Angles::USUAL }),
            ..Listing::usual(entries)
        }
    };
    Some(entries(lines).map(listing))
}

/// What a Stellarium `landscape.ini` says of its polygonal horizon.
pub struct Landscape {
    /// The name of the file that lists the horizon's points.
    pub list_name: String,
    angles: Angles,
    rotation_deg: f64,
}

impl Landscape {
    /// Reads the text of a `landscape.ini`.
    pub fn new(ini: &str) -> Result<Self, String> {
        let setting = |key: &str| {
            (1..).zip(ini.lines()).find_map(|(line, content)| {
                let (own_key, value) = content.split_once('=')?;
                let value = value.split(';').next()?.trim().trim_matches('"');
                own_key.trim().eq_ignore_ascii_case(key).then_some((line, value))
            })
        };
        let read = |key: &str, allowed: &str| {
            let (line, value) = setting(key)?;
            Some((value, format!("line {line} of landscape.ini: {key} is {}, but must be {allowed}", quoted(value))))
        };

        if let Some((planet, refusal)) = read("planet", "Earth")
            && !planet.eq_ignore_ascii_case("Earth")
        {
            return Err(refusal);
        }
        let (_, list_name) = setting("polygonal_horizon_list").ok_or(
            "this Stellarium landscape has no polygonal_horizon_list, and a horizon cannot be read from a panorama image",
        )?;

        let angles = match read("polygonal_horizon_list_mode", "a mode such as azDeg_altDeg") {
            Some((mode, refusal)) => Angles::named_in(mode).ok_or(refusal)?,
            None => Angles::USUAL,
        };
        let rotation_deg = match read("polygonal_angle_rotatez", "from −360 to 360 degrees") {
            Some((angle, refusal)) => number::decimal(angle).filter(|angle| angle.abs() <= 360.0).ok_or(refusal)?,
            None => 0.0,
        };
        Ok(Self { list_name: list_name.into(), angles, rotation_deg })
    }

    /// Reads the text of the landscape's horizon list.
    pub fn listing(&self, list: &str) -> Result<Listing, String> {
        let without_comments = list.lines().map(|line| line.split(['#', ';']).next().unwrap_or_default().trim());
        let entries = entries((1..).zip(without_comments).filter(|(_, content)| !content.is_empty()))?;
        Ok(Listing { angles: Ok(self.angles), rotation_deg: self.rotation_deg, ..Listing::usual(entries) })
    }
}
