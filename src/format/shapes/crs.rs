//! Coordinate reference systems, by EPSG code or in OGC well-known text.
//!
//! Any datum in degrees from Greenwich is taken as WGS84.

use crate::format::error::quoted;

pub const HOW_TO_EXPORT: &str = "Export it in degrees: in QGIS, Export › Save Features As, with the CRS EPSG:4326; or \
                                 ogr2ogr -t_srs EPSG:4326 out.geojson FILE";

/// EPSG keeps 4000 to 4999 for geographic systems. These are later ones: POSGAR 2007, NAD83(2011),
/// Mexico ITRF2008, JGD2011, RDN2008, GSK-2011 and GDA2020.
const LATER_GEOGRAPHIC: [u32; 7] = [5340, 6318, 6365, 6668, 6706, 7683, 7844];

fn refusal(name: &str) -> String {
    format!("the coordinates are in {}, which is projected or not known here. {HOW_TO_EXPORT}", quoted(name))
}

fn note(name: &str) -> Option<String> {
    Some(format!(
        "The datum {} is taken as WGS84. A modern one is within metres of it, and an old one within some hundreds.",
        quoted(name)
    ))
}

/// Checks a system that is given by a name such as `urn:ogc:def:crs:EPSG::4674`, and gives any note on it.
pub fn check_name(name: &str) -> Result<Option<String>, String> {
    let code = name.rsplit([':', '/', '=']).next().unwrap_or_default();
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

/// The same for a system in well-known text, as in a shapefile's `.prj`.
pub fn check_definition(definition: &str) -> Result<Option<String>, String> {
    let name = definition.split('"').nth(1).unwrap_or_default();
    let upper = definition.trim_start_matches(['\u{feff}', ' ', '\n', '\r']).to_ascii_uppercase();
    let is_from_greenwich = prime_meridian(&upper).is_none_or(|offset| offset == 0.0);
    if !(upper.starts_with("GEOG") && upper.contains("DEGREE") && is_from_greenwich) {
        return Err(refusal(name));
    }

    let is_wgs84 = name.contains("WGS") && name.contains("84");
    Ok(if is_wgs84 { None } else { note(name) })
}

/// The longitude in `PRIMEM["NAME", longitude]`.
fn prime_meridian(definition: &str) -> Option<f64> {
    let (_, arguments) = definition.split_once("PRIMEM[")?;
    arguments.split([',', ']']).nth(1)?.trim().parse().ok()
}
