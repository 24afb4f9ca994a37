//! Writing a CCSDS Orbit Ephemeris Message (502.0-B), in keyword-value notation (KVN).

use std::fmt::Write;

use super::text;
use crate::astro::{elements::State, environment::eme2000_to_gcrf, time::Instant};

/// The degree of the Lagrange polynomial that a reader is told to use.
pub const INTERPOLATION_DEGREE: usize = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    /// OEM version 1.0, which GMAT reads. Its states are in EME2000, since that issue of the standard has no GCRF.
    One,
    /// OEM version 2.0, with states in GCRF.
    Two,
}

/// The satellite's name and international designator in a message. Both texts are safe as KVN values.
#[derive(Debug, PartialEq)]
pub struct Object {
    pub(super) name: String,
    pub(super) designator: String,
}

impl Object {
    /// Takes the first of the names that can be written, and the international designator, which may be empty.
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>, designator: &str) -> Self {
        Self {
            name: names.into_iter().find_map(kvn_text).unwrap_or_else(|| "SATELLITE".into()),
            designator: kvn_text(designator).unwrap_or_else(|| "UNKNOWN".into()),
        }
    }
}

/// Returns a user's text as one line of printable ASCII, if any letter or digit is left of it. A reader would take
/// square brackets for a unit, and may split the line at a second equals sign.
fn kvn_text(text: &str) -> Option<String> {
    let safe = |character: char| match character {
        '[' => '(',
        ']' => ')',
        '=' => '-',
        ' '..='~' => character,
        _ => '_',
    };
    let line: String = text::label(text).chars().map(safe).collect();
    line.contains(|character: char| character.is_ascii_alphanumeric()).then_some(line)
}

/// Returns the text of an OEM with a segment for each arc of GCRF states, which are in m and m/s at times in seconds
/// from `epoch`. The creation date is the epoch, so that the same scenario always gives the same file. Each comment
/// must be one line of ASCII.
pub fn write(
    version: Version,
    object: &Object,
    epoch: Instant,
    arcs: &[Vec<(f64, State)>],
    comments: &[String],
) -> String {
    let stamp = |t: f64| format!("{:.6}", epoch.after(t)).replace('Z', "");
    let (number, frame) = match version {
        Version::One => ("1.0", "EME2000"),
        Version::Two => ("2.0", "GCRF"),
    };
    let Object { name, designator } = object;
    let to_eme2000 = eme2000_to_gcrf().transpose();

    // Writing to a string cannot fail.
    let mut text = format!("CCSDS_OEM_VERS = {number}\n");
    for comment in comments {
        let _ = writeln!(text, "COMMENT {comment}");
    }
    let _ = writeln!(text, "CREATION_DATE = {}\nORIGINATOR = PHASE ZERO", stamp(0.0));

    for states in arcs {
        let Some(((start, _), (stop, _))) = states.first().zip(states.last()) else { continue };
        let _ = writeln!(
            text,
            "\nMETA_START\nOBJECT_NAME = {name}\nOBJECT_ID = {designator}\nCENTER_NAME = EARTH\nREF_FRAME = {frame}\n\
             TIME_SYSTEM = UTC\nSTART_TIME = {}\nSTOP_TIME = {}\nINTERPOLATION = LAGRANGE\nINTERPOLATION_DEGREE = {}\n\
             META_STOP\n",
            stamp(*start),
            stamp(*stop),
            INTERPOLATION_DEGREE.min(states.len() - 1).max(1)
        );

        for (t, gcrf) in states {
            let state = if version == Version::One { gcrf.rotated(&to_eme2000) } else { *gcrf };

            // The standard's units are km and km/s.
            let r = state.position / 1e3;
            let v = state.velocity / 1e3;
            let _ = writeln!(text, "{} {:.6} {:.6} {:.6} {:.9} {:.9} {:.9}", stamp(*t), r.x, r.y, r.z, v.x, v.y, v.z);
        }
    }
    text
}
