//! Coordinate reference systems, by EPSG code or in OGC well-known text.
//!
//! Any datum of the Earth in degrees from Greenwich is taken as WGS84.

use std::ops::RangeInclusive;

use crate::format::error::quoted;

pub const HOW_TO_EXPORT: &str = "Export it in degrees: in QGIS, Export › Save Features As, with the CRS EPSG:4326; or \
                                 ogr2ogr -t_srs EPSG:4326 out.geojson FILE";

/// EPSG keeps 4000 to 4999 for geographic systems. These are later ones: POSGAR 2007, NAD83(2011),
/// Mexico ITRF2008, JGD2011, RDN2008, GSK-2011 and GDA2020.
const LATER_GEOGRAPHIC: [u32; 7] = [5340, 6318, 6365, 6668, 6706, 7683, 7844];

/// Every ellipsoid or sphere that is used for the Earth has a semi-major axis in this range, m. That of Venus, the
/// nearest in size, is 6,052 km.
const EARTH_RADII: RangeInclusive<f64> = 6.35e6..=6.40e6;
/// Esri keeps these codes for the systems of other bodies in the solar system.
const ESRI_OTHER_BODIES: RangeInclusive<u32> = 104_900..=104_999;

/// Returns the refusal of coordinates on another body, whose system or own name is given.
pub fn not_of_the_earth(name: &str) -> String {
    format!("the coordinates are those of {}, which is not on the Earth; no other body is modelled", quoted(name))
}

/// Returns the body of a system that has a code of the IAU or of Esri, unless that is the Earth.
/// An IAU code is the body's NAIF number and two more digits.
fn other_body(name: &str, code: u32) -> Option<&'static str> {
    let is_iau = name.to_ascii_uppercase().contains("IAU");
    match (is_iau, code) {
        (true, 39_900..=39_999) => None,
        (true, 49_900..=49_999) | (false, 104_904 | 104_905 | 104_971) => Some("Mars"),
        (true, 30_100..=30_199) | (false, 104_903) => Some("the Moon"),
        _ => (is_iau || ESRI_OTHER_BODIES.contains(&code)).then_some("another body"),
    }
}

fn refusal(name: &str) -> String {
    format!(
        "the coordinates are in {}, which is a projected or unrecognised coordinate system. {HOW_TO_EXPORT}",
        quoted(name)
    )
}

fn note(name: &str) -> Option<String> {
    Some(format!(
        "The datum {} is taken as WGS84. A modern datum is within metres of WGS84, and an old one within some hundreds of metres.",
        quoted(name)
    ))
}

/// Checks a coordinate reference system that is given by a name such as `urn:ogc:def:crs:EPSG::4674`, and returns any
/// note on its datum.
pub fn check_name(name: &str) -> Result<Option<String>, String> {
    if name.contains('[') {
        return check_definition(name);
    }
    let code = name.rsplit([':', '/', '=']).next().unwrap_or_default();
    if let Some(body) = code.parse().ok().and_then(|code| other_body(name, code)) {
        return Err(not_of_the_earth(&format!("{body}, {name}")));
    }

    match (code, code.parse::<u32>()) {
        // WGS84, in two dimensions or three.
        ("CRS84" | "CRS84h" | "84", _) | (_, Ok(4326 | 4979)) => Ok(None),
        // These count from Paris, Rome or another meridian.
        (_, Ok(4801..=4821 | 4901..=4904)) => Err(refusal(name)),
        ("CRS83" | "CRS27", _) | (_, Ok(4000..=4999)) => Ok(note(name)),
        (_, Ok(code)) if LATER_GEOGRAPHIC.contains(&code) => Ok(note(name)),
        _ => Err(refusal(name)),
    }
}

/// Checks a coordinate reference system that is given in well-known text, as in a shapefile's `.prj`, and returns any
/// note on its datum.
pub fn check_definition(definition: &str) -> Result<Option<String>, String> {
    let name = definition.split('"').nth(1).unwrap_or_default();
    let upper = definition.trim_start_matches(['\u{feff}', ' ', '\n', '\r']).to_ascii_uppercase();
    if semi_major_axis(&upper).is_some_and(|axis| !EARTH_RADII.contains(&axis)) {
        return Err(not_of_the_earth(name));
    }

    let is_from_greenwich = prime_meridian(&upper).is_none_or(|offset| offset == 0.0);
    if !(upper.starts_with("GEOG") && upper.contains("DEGREE") && is_from_greenwich) {
        return Err(refusal(name));
    }

    let is_wgs84 = name.contains("WGS") && name.contains("84");
    Ok(if is_wgs84 { None } else { note(name) })
}

/// Returns the axis, m, in `SPHEROID["NAME", axis, flattening]`, or in an `ELLIPSOID` with its `LENGTHUNIT`.
fn semi_major_axis(definition: &str) -> Option<f64> {
    /// Returns the first number after the quoted name that starts the text, and what follows that number.
    fn after_name(arguments: &str) -> Option<(f64, &str)> {
        let values = arguments.splitn(3, '"').nth(2)?.trim_start().strip_prefix(',')?;
        let end = values.find([',', ']'])?;
        Some((values[..end].trim().parse().ok()?, &values[end..]))
    }

    let (_, arguments) = definition.split_once("SPHEROID[").or_else(|| definition.split_once("ELLIPSOID["))?;
    let (axis, rest) = after_name(arguments)?;
    let own_unit = rest.split_once("LENGTHUNIT[").filter(|(before, _)| !before.contains(']'));
    Some(axis * own_unit.and_then(|(_, unit)| after_name(unit)).map_or(1.0, |(metres, _)| metres))
}

/// The longitude in `PRIMEM["NAME", longitude]`.
fn prime_meridian(definition: &str) -> Option<f64> {
    let (_, arguments) = definition.split_once("PRIMEM[")?;
    arguments.split([',', ']']).nth(1)?.trim().parse().ok()
}
