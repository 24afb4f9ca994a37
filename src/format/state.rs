//! A start state from a CCSDS Orbit Parameter or Orbit Ephemeris Message (502.0-B-3), as keywords or XML.

use super::{date, error::quoted, number, text, xml};
use crate::astro::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReferenceFrame {
    Gcrf,
    Eme2000,
    Teme,
    Itrf,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StateVector {
    pub name: String,
    pub epoch: Instant,
    pub frame: ReferenceFrame,
    pub position_m: [f64; 3],
    pub velocity_m_s: [f64; 3],
    /// What else the message holds.
    pub unused: Vec<&'static str>,
}

const COMPONENTS: [&str; 6] = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

struct Field {
    line: usize,
    key: String,
    /// With any unit in brackets.
    value: String,
}

pub fn looks_like_one(text: &str) -> bool {
    ["CCSDS_OPM_VERS", "CCSDS_OEM_VERS", "<stateVector"].iter().any(|mark| text.contains(mark))
        || text.contains("REF_FRAME")
            && (text.contains("X_DOT") || text.contains("META_STOP"))
            && !text.contains("MEAN_MOTION")
}

/// A line of an ephemeris becomes the fields that an OPM would have. Two of them show that there are more.
fn keywords(text: &str) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut states = 0;
    for (line, content) in (1..).zip(text.lines().map(str::trim)).filter(|(_, content)| !content.starts_with("COMMENT"))
    {
        let words = || content.split_whitespace();
        if let Some((key, value)) = content.split_once('=') {
            fields.push(Field { line, key: key.trim().into(), value: value.trim().into() });
        } else if states < 2 && words().next().is_some_and(|epoch| epoch.contains(['T', ':']) && epoch.contains('-')) {
            states += 1;
            let keys = ["EPOCH"].into_iter().chain(COMPONENTS);
            let values = words().chain(std::iter::repeat(""));
            fields.extend(keys.zip(values).map(|(key, value)| Field { line, key: key.into(), value: value.into() }));
        }
    }
    fields
}

fn in_xml(text: &str) -> Result<Vec<Field>, String> {
    /// The first state lies among this many elements.
    const SEARCHED: usize = 500;
    let text = xml::mended(text);
    let document = xml::parse(&text)?;
    let field = |node: roxmltree::Node| {
        let unit = node.attribute("units").map(|unit| format!(" [{unit}]")).unwrap_or_default();
        let line = 1 + text.as_bytes()[..node.range().start.min(1 << 16)].iter().filter(|&&byte| byte == b'\n').count();
        Field { line, key: node.tag_name().name().into(), value: xml::text_of(node) + &unit }
    };
    Ok(document
        .descendants()
        .filter(|node| node.is_element() && node.tag_name().name() != "COMMENT")
        .take(SEARCHED)
        .map(field)
        .collect())
}

/// The first state of a message. The error starts "line N: ".
pub fn parse(text: &str) -> Result<StateVector, String> {
    let fields = if text.trim_start().starts_with('<') { in_xml(text)? } else { keywords(text) };
    let find = |key: &str| fields.iter().find(|field| field.key == key);
    let field = |key: &str| find(key).ok_or_else(|| format!("line 1: {key} is missing"));
    let refuse = |field: &Field, allowed: &str| {
        format!("line {}: {} is {}, but must be {allowed}", field.line, field.key, quoted(&field.value))
    };

    if let Some(centre) = find("CENTER_NAME").filter(|centre| !centre.value.eq_ignore_ascii_case("EARTH")) {
        return Err(refuse(centre, "EARTH"));
    }
    let frame = match field("REF_FRAME")?.value.to_ascii_uppercase().as_str() {
        "GCRF" | "ICRF" => ReferenceFrame::Gcrf,
        "EME2000" | "J2000" => ReferenceFrame::Eme2000,
        "TEME" => ReferenceFrame::Teme,
        name if name.starts_with("ITRF") => ReferenceFrame::Itrf,
        _ => return Err(refuse(field("REF_FRAME")?, "GCRF, EME2000, TEME or an ITRF")),
    };

    let written = field("EPOCH")?;
    let clock = date::parse(&written.value).ok_or_else(|| refuse(written, "a date such as 2025-03-01T12:00:00"))?;
    // These scales have no leap seconds, and lie so many seconds behind TT.
    let behind_tt = |seconds: f64| clock.after(clock.ut1() + seconds - clock.tt());
    let epoch = match field("TIME_SYSTEM")?.value.to_ascii_uppercase().as_str() {
        "UTC" => clock,
        "TT" => behind_tt(0.0),
        "TAI" => behind_tt(32.184),
        "GPS" => behind_tt(51.184),
        _ => return Err(refuse(field("TIME_SYSTEM")?, "UTC, TAI, TT or GPS")),
    };

    let mut state = [0.0; 6];
    for (component, key) in state.iter_mut().zip(COMPONENTS) {
        let field = field(key)?;
        let (digits, unit) = field.value.split_once('[').unwrap_or((&field.value, ""));
        let size = match (unit.trim_end_matches(']').trim().to_ascii_lowercase().as_str(), key.ends_with("DOT")) {
            ("", _) | ("km", false) | ("km/s", true) => Some(1e3),
            ("m", false) | ("m/s", true) => Some(1.0),
            _ => None,
        };
        let value =
            number::decimal(digits).zip(size).map(|(value, size)| value * size).filter(|value| value.abs() < 1e12);
        *component = number::rounded(value.ok_or_else(|| refuse(field, "a number, in km or km/s"))?, 15);
    }

    let has_later_states = fields.iter().filter(|field| field.key == "X").count() > 1;
    let extras = [
        (has_later_states, "later states"),
        (
            find("USEABLE_START_TIME").is_some_and(|start| date::parse(&start.value) != Some(clock)),
            "a later USEABLE_START_TIME",
        ),
        (find("MASS").is_some(), "mass and areas"),
        (find("MAN_EPOCH_IGNITION").is_some(), "manoeuvres"),
        (find("CX_X").is_some() || text.contains("COVARIANCE_START"), "covariance"),
    ];
    let [x, y, z, x_dot, y_dot, z_dot] = state;
    Ok(StateVector {
        name: find("OBJECT_NAME").map_or("the satellite".into(), |name| text::label(&name.value)),
        epoch,
        frame,
        position_m: [x, y, z],
        velocity_m_s: [x_dot, y_dot, z_dot],
        unused: extras.into_iter().filter(|(is_there, _)| *is_there).map(|(_, what)| what).collect(),
    })
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// The first is the clean OPM.
    pub fn spellings() -> Vec<String> {
        let head = "OBJECT_NAME = SAT\nCENTER_NAME = EARTH\nREF_FRAME = GCRF\nTIME_SYSTEM = UTC";
        let opm = format!(
            "CCSDS_OPM_VERS = 2.0\n{head}\nEPOCH = 2025-03-01T12:00:00\nX = 7000\nY = 0\nZ = -1.5\nX_DOT = 0\nY_DOT = 5\nZ_DOT = 5.65"
        );
        let element = |line: &str| line.split_once(" = ").map(|(key, value)| format!("<{key}>{value}</{key}>"));
        vec![
            opm.clone(),
            opm.replace("X = 7000", "COMMENT X = 1\nX = 7.0E+03 [km]").replace("5.65", "5650 [m/s]"),
            opm.replace("UTC", "TAI").replace("12:00:00", "12:00:37"),
            opm.replace("UTC", "GPS").replace("03-01T12:00:00", "060T12:00:18.000"),
            opm.replace("UTC", "TT").replace("12:00:00", "12:01:09.184"),
            format!(
                "CCSDS_OEM_VERS = 2.0\nMETA_START\n{head}\nMETA_STOP\n2025-03-01T12:00:00.000 7000 0 -1.5 0 5 5.65"
            ),
            format!(
                "\n<?xml version=\"1.0\"?><opm xsi:a=\"b\">{}</opm>",
                opm.lines().filter_map(element).collect::<String>()
            ),
        ]
    }

    #[test]
    fn every_spelling_equals_the_clean_form() {
        for text in spellings() {
            let state = parse(&text).unwrap_or_else(|problem| panic!("{problem}\n{text}"));
            assert!(looks_like_one(&text));
            assert_eq!(format!("{:.6}", state.epoch), "2025-03-01T12:00:00.000000Z", "{text}");
            assert_eq!((state.position_m, state.velocity_m_s), ([7e6, 0.0, -1500.0], [0.0, 5000.0, 5650.0]), "{text}");
        }
    }

    #[test]
    fn another_centre_frame_or_clock_is_refused_with_its_line() {
        let opm = &spellings()[0];
        for (good, bad, start) in [
            ("EARTH", "MOON", "line 3: CENTER_NAME is \"MOON\""),
            ("GCRF", "TOD", "line 4: REF_FRAME is \"TOD\""),
            ("UTC", "MET", "line 5: TIME_SYSTEM is \"MET\""),
            ("7000", "7000 [mi]", "line 7: X is"),
        ] {
            assert!(parse(&opm.replace(good, bad)).unwrap_err().starts_with(start), "{bad}");
        }
    }
}
