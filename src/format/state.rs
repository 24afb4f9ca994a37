//! An initial state from a CCSDS Orbit Parameter Message (OPM) or Orbit Ephemeris Message (OEM), in
//! keyword-value notation (KVN) or XML. The standard is CCSDS 502.0-B-3, "Orbit Data Messages".

pub mod stk;

use super::{date, error::quoted, number, text, xml};
use crate::astro::time::{HOUR, Instant};

/// The values of `REF_FRAME` that are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReferenceFrame {
    Gcrf,
    Eme2000,
    Teme,
    /// The mean equator and equinox of the state's date (MOD).
    MeanOfDate,
    /// The true equator and equinox of the state's date (TOD).
    TrueOfDate,
    /// The International Terrestrial Reference Frame (ITRF), in any realisation.
    Itrf,
}

impl ReferenceFrame {
    /// Whether its axes follow the precessing equator, so that they depend on a date.
    fn is_of_date(self) -> bool {
        matches!(self, Self::Teme | Self::MeanOfDate | Self::TrueOfDate)
    }
}

/// Whether the frames of two dates can be taken as one. An hour's precession moves a low orbit by 0.2 m.
pub fn is_same_frame(date: Instant, other: Instant) -> bool {
    (date.tt() - other.tt()).abs() <= HOUR
}

/// A geocentric Cartesian state, in the frame that its message names.
#[derive(Clone, Debug, PartialEq)]
pub struct StateVector {
    pub name: String,
    pub epoch: Instant,
    pub frame: ReferenceFrame,
    pub position_m: [f64; 3],
    pub velocity_m_s: [f64; 3],
    /// The names of the things that the message holds but that are not used, such as "covariance".
    pub unused: Vec<&'static str>,
}

/// This stands for the name of a satellite whose message has none.
pub const UNNAMED: &str = "the satellite";

/// The columns of an OEM's data line, by their keywords in an OPM.
const EPHEMERIS_COLUMNS: [&str; 7] = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

/// TT − TAI, s.
const TT_MINUS_TAI: f64 = 32.184;
/// TT − GPS time, s. GPS time is 19 s behind TAI.
const TT_MINUS_GPS: f64 = 51.184;
/// No component of an Earth orbit's state comes near this, in m or m/s.
const MAX_COMPONENT: f64 = 1e12;

struct Field {
    line: usize,
    key: String,
    /// The keyword's value, with any unit in brackets.
    value: String,
}

impl Field {
    fn refuse(&self, allowed: &str) -> String {
        format!("line {}: {} is {}, but must be {allowed}", self.line, self.key, quoted(&self.value))
    }
}

struct Message {
    fields: Vec<Field>,
}

/// Whether text is meant as an OPM or an OEM.
pub fn looks_like_one(text: &str) -> bool {
    let is_marked = ["CCSDS_OPM_VERS", "CCSDS_OEM_VERS", "<stateVector"].iter().any(|mark| text.contains(mark));
    let has_a_state = text.contains("REF_FRAME") && (text.contains("X_DOT") || text.contains("META_STOP"));
    is_marked || has_a_state && !text.contains("MEAN_MOTION")
}

impl Message {
    /// Reads a KVN message. A line of an ephemeris becomes the fields that an OPM would have. Only the first two such
    /// lines are read, which is enough to show that there are later states.
    fn of_kvn(text: &str) -> Self {
        let is_epoch = |word: &str| word.contains(['T', ':']) && word.contains('-');
        let mut fields = Vec::new();
        let mut states = 0;
        for (line, content) in (1..).zip(text.lines().map(str::trim)) {
            if content.starts_with("COMMENT") {
                continue;
            }
            if let Some((key, value)) = content.split_once('=') {
                fields.push(Field { line, key: key.trim().into(), value: value.trim().into() });
            } else if states < 2 && content.split_whitespace().next().is_some_and(is_epoch) {
                states += 1;
                let mut words = content.split_whitespace();
                for key in EPHEMERIS_COLUMNS {
                    fields.push(Field { line, key: key.into(), value: words.next().unwrap_or_default().into() });
                }
            }
        }
        Self { fields }
    }

    fn of_xml(text: &str) -> Result<Self, String> {
        /// The first state lies among this many elements.
        const SEARCHED_ELEMENTS: usize = 500;

        let source = xml::mended(text);
        let document = xml::parse(&source)?;
        let elements = document.descendants().filter(|node| node.is_element() && node.tag_name().name() != "COMMENT");

        let mut fields = Vec::new();
        let mut line = 1;
        let mut counted_bytes = 0;
        for element in elements.take(SEARCHED_ELEMENTS) {
            // An element that comes from an entity starts where the entity is declared.
            let start = element.range().start.max(counted_bytes);
            line += source[counted_bytes..start].matches('\n').count();
            counted_bytes = start;

            let unit = element.attribute("units").map(|unit| format!(" [{unit}]")).unwrap_or_default();
            fields.push(Field { line, key: element.tag_name().name().into(), value: xml::text_of(element) + &unit });
        }
        Ok(Self { fields })
    }

    fn find(&self, key: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.key == key)
    }

    /// Finds a keyword that stands before the first state. A later segment of an ephemeris has its own.
    fn find_in_first_segment(&self, key: &str) -> Option<&Field> {
        self.fields.iter().take_while(|field| field.key != "X").find(|field| field.key == key)
    }

    fn require(&self, key: &str) -> Result<&Field, String> {
        self.find(key).ok_or_else(|| format!("line 1: {key} is missing"))
    }

    fn frame(&self) -> Result<ReferenceFrame, String> {
        if let Some(centre) = self.find("CENTER_NAME")
            && !centre.value.eq_ignore_ascii_case("EARTH")
        {
            return Err(centre.refuse("EARTH"));
        }

        let frame = self.require("REF_FRAME")?;
        match frame.value.to_ascii_uppercase().as_str() {
            "GCRF" | "ICRF" => Ok(ReferenceFrame::Gcrf),
            "EME2000" | "J2000" => Ok(ReferenceFrame::Eme2000),
            "TEME" => Ok(ReferenceFrame::Teme),
            "MOD" | "MOD_EARTH" => Ok(ReferenceFrame::MeanOfDate),
            "TOD" | "TOD_EARTH" => Ok(ReferenceFrame::TrueOfDate),
            name if name.starts_with("ITRF") => Ok(ReferenceFrame::Itrf),
            _ => Err(frame.refuse("GCRF, EME2000, TEME, TOD, MOD or an ITRF")),
        }
    }

    /// Refuses a frame of date whose `REF_FRAME_EPOCH` is not the state's epoch. `as_utc` is that epoch read as UTC.
    fn check_frame_epoch(&self, frame: ReferenceFrame, as_utc: Instant) -> Result<(), String> {
        let Some(written) = self.find_in_first_segment("REF_FRAME_EPOCH") else { return Ok(()) };
        let is_of_the_state = date::parse(&written.value).is_some_and(|date| is_same_frame(date, as_utc));
        if is_of_the_state || written.value.is_empty() || !frame.is_of_date() {
            return Ok(());
        }
        Err(written.refuse("the same as the state's EPOCH. Export the state in GCRF or EME2000"))
    }

    /// Returns the instant of a date in the message's time system, given that date read as UTC.
    fn in_time_system(&self, as_utc: Instant) -> Result<Instant, String> {
        let system = self.require("TIME_SYSTEM")?;

        // The other scales have no leap seconds.
        let behind_tt = match system.value.to_ascii_uppercase().as_str() {
            "UTC" => return Ok(as_utc),
            "TT" => 0.0,
            "TAI" => TT_MINUS_TAI,
            "GPS" => TT_MINUS_GPS,
            "TDB" => -as_utc.tdb_minus_tt(),
            _ => return Err(system.refuse("UTC, TAI, TT, TDB or GPS")),
        };
        Ok(as_utc.after(as_utc.ut1() + behind_tt - as_utc.tt()))
    }

    /// Returns a component of the first state, in m or m/s. A value with no unit is in the standard's km or km/s.
    fn component(&self, key: &str) -> Result<f64, String> {
        let field = self.require(key)?;
        let refusal = || field.refuse("a number, in km or km/s");

        let (digits, unit) = field.value.split_once('[').unwrap_or((&field.value, ""));
        let unit = unit.trim_end_matches(']').trim().to_ascii_lowercase();
        let is_velocity = key.ends_with("DOT");
        let to_si = match (unit.as_str(), is_velocity) {
            ("", _) | ("km", false) | ("km/s", true) => 1e3,
            ("m", false) | ("m/s", true) => 1.0,
            _ => return Err(refusal()),
        };

        let value = number::decimal(digits).ok_or_else(refusal)? * to_si;
        if value.abs() < MAX_COMPONENT { Ok(number::rounded(value, 15)) } else { Err(refusal()) }
    }

    /// Lists what the message holds besides its first state. `as_utc` is that state's epoch read as UTC.
    fn unused(&self, text: &str, as_utc: Instant) -> Vec<&'static str> {
        let mut unused = Vec::new();
        if self.fields.iter().filter(|field| field.key == "X").count() > 1 {
            unused.push("later states");
        }
        if self.find("USEABLE_START_TIME").is_some_and(|start| date::parse(&start.value) != Some(as_utc)) {
            unused.push("a later USEABLE_START_TIME");
        }
        if self.find("MASS").is_some() {
            unused.push("mass and areas");
        }
        if self.find("MAN_EPOCH_IGNITION").is_some() {
            unused.push("manoeuvres");
        }
        if self.find("CX_X").is_some() || text.contains("COVARIANCE_START") {
            unused.push("covariance");
        }
        unused
    }
}

/// Reads the first state of an OPM or an OEM. The error starts "line N: ".
pub fn parse(text: &str) -> Result<StateVector, String> {
    let message = if text.trim_start().starts_with('<') { Message::of_xml(text)? } else { Message::of_kvn(text) };
    let frame = message.frame()?;

    let written = message.require("EPOCH")?;
    let as_utc = date::parse(&written.value).ok_or_else(|| written.refuse("a date such as 2025-03-01T12:00:00"))?;
    let epoch = message.in_time_system(as_utc)?;
    message.check_frame_epoch(frame, as_utc)?;

    Ok(StateVector {
        name: message.find("OBJECT_NAME").map_or(UNNAMED.into(), |name| text::label(&name.value)),
        epoch,
        frame,
        position_m: [message.component("X")?, message.component("Y")?, message.component("Z")?],
        velocity_m_s: [message.component("X_DOT")?, message.component("Y_DOT")?, message.component("Z_DOT")?],
        unused: message.unused(text, as_utc),
    })
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Returns one state in many spellings, of which the first is the clean OPM.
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
            opm.replace("GCRF", "GCRF\nREF_FRAME_EPOCH = 2000-01-01T12:00:00"),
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
    fn a_line_is_counted_however_far_into_an_xml_file_it_lies() {
        let comments = "<COMMENT>A remark that makes the file long</COMMENT>\n".repeat(3000);
        let xml = format!("<opm>\n{comments}<CENTER_NAME>MOON</CENTER_NAME>\n</opm>");
        let problem = parse(&xml).unwrap_err();
        assert!(problem.starts_with("line 3002: CENTER_NAME"), "{problem}");
    }

    #[test]
    fn another_centre_frame_or_clock_is_refused_with_its_line() {
        let opm = &spellings()[0];
        for (good, bad, start) in [
            ("EARTH", "MOON", "line 3: CENTER_NAME is \"MOON\""),
            ("GCRF", "MCI", "line 4: REF_FRAME is \"MCI\""),
            ("GCRF", "TOD\nREF_FRAME_EPOCH = 2025-01-01", "line 5: REF_FRAME_EPOCH is \"2025-01-01\""),
            ("UTC", "MET", "line 5: TIME_SYSTEM is \"MET\""),
            ("7000", "7000 [mi]", "line 7: X is"),
        ] {
            assert!(parse(&opm.replace(good, bad)).unwrap_err().starts_with(start), "{bad}");
        }
    }
}
