//! What the headings of a horizon's table say. As in a table of places, every word of a heading must be understood.

use super::convention::AngleUnit;
use crate::format::places::heading::{is_one_of, mentions, words};

const AZIMUTHS: &str = "azimuth azimuths azimut azimute acimut azim azi az bearing bearings compass 방위각";
const ELEVATIONS: &str = "elevation elev el horizon mask altitude alt skyline height h hor zenith zd höhe hoehe \
                          höhenwinkel horizont horizonthöhe hauteur élévation elevación elevazione altura altezza 고도 \
                          고도각 앙각";
/// "Grad" is German for a degree, so only "gon" is taken for the hundredth of a right angle.
const DEGREES: &str = "deg degs degree degrees grad grados gradi degrés";
const RADIANS: &str = "rad radian radians";
const GRADS: &str = "gon gons gradian gradians";
/// The words that a heading may have in addition to the name of its angle or its station.
const QUALIFIERS: &str = "angle min minimum true in of the horizon mask profile terrain obstruction heading distance";
/// Words with which a heading may say where its azimuths start, and which way they turn.
const CONVENTIONS: &str = "from through north south east west n s e w clockwise counterclockwise anticlockwise cw ccw";
const STATIONS: &str =
    "station site facility antenna place location name estación estação stazione standort nombre nome nom";

fn has(heading: &str, list: &str) -> bool {
    words(heading).iter().any(|word| is_one_of(list, word))
}

/// Whether every word is a number, a unit of angle, a qualifier, or in one of these lists.
fn has_only(heading: &str, lists: &[&str]) -> bool {
    let is_known = |word: &String| {
        word.parse::<u16>().is_ok()
            || [DEGREES, RADIANS, GRADS, QUALIFIERS].iter().chain(lists).any(|list| is_one_of(list, word))
    };
    words(heading).iter().all(is_known)
}

/// Whether a column's heading, or a whole line of text, has a word for azimuth.
pub fn mentions_azimuth(text: &str) -> bool {
    mentions(text, AZIMUTHS) || has(text, AZIMUTHS)
}

pub fn mentions_elevation(heading: &str) -> bool {
    has(heading, ELEVATIONS) && !has(heading, AZIMUTHS)
}

/// Whether the headings are those of PVGIS, which has `A` or `A_hor` beside `H_hor`.
pub fn are_of_pvgis(headings: &[String]) -> bool {
    headings.iter().any(|heading| heading.eq_ignore_ascii_case("H_hor"))
        && headings.iter().any(|heading| is_pvgis_azimuth(heading))
}

fn is_pvgis_azimuth(heading: &str) -> bool {
    ["A", "A_hor"].iter().any(|name| heading.eq_ignore_ascii_case(name))
}

pub fn is_azimuth(heading: &str) -> bool {
    is_pvgis_azimuth(heading) || has(heading, AZIMUTHS) && has_only(heading, &[AZIMUTHS, CONVENTIONS])
}

pub fn is_elevation(heading: &str) -> bool {
    mentions_elevation(heading) && has_only(heading, &[ELEVATIONS]) && !is_pvgis_azimuth(heading)
}

pub fn is_zenith_distance(heading: &str) -> bool {
    has(heading, "zenith zd")
}

pub fn is_station(heading: &str) -> bool {
    has(heading, STATIONS) && has_only(heading, &[STATIONS, "id ground"])
}

/// Returns the unit of angle that a heading or a title names.
pub fn unit(text: &str) -> Option<AngleUnit> {
    let units = [(DEGREES, AngleUnit::Degrees), (RADIANS, AngleUnit::Radians), (GRADS, AngleUnit::Grads)];
    units.into_iter().find(|(names, _)| has(text, names)).map(|(_, unit)| unit)
}

/// Whether a cell holds no more than a unit of angle, as in a second row of headings.
pub fn is_unit(cell: &str) -> bool {
    words(cell).iter().all(|word| unit(word).is_some())
}
