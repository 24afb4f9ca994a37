//! Orbit Mean-Elements Messages (OMM), of CCSDS 502.0-B-3, "Orbit Data Messages". Each of the four forms (KVN, XML, and
//! the catalogues' JSON and CSV) is first read as a list of keywords and their values.

use std::{iter, slice};

use serde_json::Value;

use super::{Entry, LeftOut, name_or_number};
use crate::{
    astro::catalog::ElementSet,
    format::{date, error::quoted, number, state, table, text::shortened, xml},
};

/// A heading is copied for every row, so it is cut to this length.
const MAX_KEYWORD_LENGTH: usize = 40;
/// A KVN message ends past this many keywords, which bounds the search for a repeated one.
const MAX_KEYWORDS: usize = 200;

/// The optional keywords, each with the values that mean SGP4 elements. An error names the first of the values.
const SGP4_METADATA: [(&str, &[&str]); 5] = [
    ("MEAN_ELEMENT_THEORY", &["SGP4", "SGP/SGP4", "SDP4", "TLE"]),
    ("CENTER_NAME", &["EARTH"]),
    ("TIME_SYSTEM", &["UTC"]),
    ("REF_FRAME", &["TEME"]),
    ("EPHEMERIS_TYPE", &["0", "0.0", "2", "3"]),
];

struct Message {
    /// The line on which the message starts.
    line: usize,
    /// The message's keywords and their values.
    fields: Vec<(String, String)>,
}

pub fn looks_like_one(text: &str) -> bool {
    text.contains("MEAN_MOTION") || text.contains("mean_motion")
}

pub fn parse(text: &str) -> Result<Vec<Result<Entry, LeftOut>>, String> {
    let is_kvn_mean_motion = |line: &str| line.split_once('=').is_some_and(|(key, _)| key.trim() == "MEAN_MOTION");
    let messages = match text.trim_start().chars().next() {
        Some('[' | '{') => from_json(text)?,
        Some('<') => from_xml(text)?,
        _ if text.lines().any(is_kvn_mean_motion) => from_kvn(text),
        _ => from_csv(text)?,
    };
    Ok(messages.iter().map(Message::entry).collect())
}

/// Returns the entries as an OMM in CSV, with only the columns that this module reads.
pub fn write(entries: &[Entry]) -> String {
    let mut text = String::from(
        "OBJECT_NAME,OBJECT_ID,NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR",
    );
    let in_quotes = |cell: &str| format!("\"{}\"", cell.replace('"', "\"\""));
    for Entry { name, number, designator, set, .. } in entries {
        let elements = [
            set.revolutions_a_day,
            set.eccentricity,
            set.inclination_deg,
            set.raan_deg,
            set.arg_perigee_deg,
            set.mean_anomaly_deg,
            set.b_star,
        ];
        text += &format!(
            "\n{},{},{},{:.6},{}",
            in_quotes(name),
            in_quotes(designator),
            in_quotes(number),
            set.epoch,
            elements.map(number::exact).join(",")
        );
    }
    text
}

fn from_csv(text: &str) -> Result<Vec<Message>, String> {
    let are_headings = |cells: &[String]| cells.iter().any(|cell| cell.eq_ignore_ascii_case("MEAN_MOTION"));
    let table = table::with_headings(text, are_headings)?.unwrap_or_default();

    let mut messages = Vec::new();
    for row in table.rows {
        let keywords = table.headings.iter().map(|heading| shortened(heading, MAX_KEYWORD_LENGTH));
        messages.push(Message { line: row.line, fields: keywords.zip(row.cells).collect() });
    }
    Ok(messages)
}

fn from_json(text: &str) -> Result<Vec<Message>, String> {
    let json: Value = serde_json::from_str(text)
        .map_err(|error| format!("line {}: this is not valid JSON: {error}", error.line()))?;

    // Some services put the list under a key.
    let holds_objects = |list: &&Vec<Value>| list.iter().any(Value::is_object);
    let inner_list = || json.as_object()?.values().filter_map(Value::as_array).find(holds_objects);
    let objects = json.as_array().or_else(inner_list).map_or(slice::from_ref(&json), Vec::as_slice);

    // Parsed JSON has no lines, so a message takes that of its epoch.
    let mut epoch_lines =
        (1..).zip(text.lines()).flat_map(|(line, content)| iter::repeat_n(line, content.matches("\"EPOCH\"").count()));

    let mut messages = Vec::new();
    for object in objects {
        let fields = object.as_object().into_iter().flatten().map(|(key, value)| (key.clone(), json_text(value)));
        messages.push(Message { line: epoch_lines.next().unwrap_or(1), fields: fields.collect() });
    }
    Ok(messages)
}

fn json_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

fn from_xml(text: &str) -> Result<Vec<Message>, String> {
    let text = xml::mended(text);
    let document = xml::parse(&text)?;
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();

    let mut messages = Vec::new();
    for segment in document.descendants().filter(|node| node.tag_name().name() == "segment") {
        let line = 1 + line_ends.partition_point(|&at| at < segment.range().start);
        let elements = segment.descendants().filter(|node| node.is_element());
        let fields = elements.map(|element| (element.tag_name().name().into(), xml::text_of(element))).collect();
        messages.push(Message { line, fields });
    }
    Ok(messages)
}

/// Splits KVN text into messages. A keyword that appears again starts the next message.
fn from_kvn(text: &str) -> Vec<Message> {
    let mut messages: Vec<Message> = Vec::new();
    for (line, content) in (1..).zip(text.lines()) {
        if content.trim_start().starts_with("COMMENT") {
            continue;
        }
        let Some((key, value)) = content.split_once('=') else { continue };
        let key = key.trim();
        let field = (key.into(), value.trim().into());

        match messages.last_mut() {
            Some(message) if message.has_room_for(key) => message.fields.push(field),
            _ => messages.push(Message { line, fields: vec![field] }),
        }
    }
    messages
}

impl Message {
    fn has_room_for(&self, key: &str) -> bool {
        self.fields.len() <= MAX_KEYWORDS && self.fields.iter().all(|(known, _)| known != key)
    }

    /// Returns a keyword's value, which is empty if the keyword is missing.
    fn value(&self, key: &str) -> &str {
        self.fields.iter().find(|(known, _)| known.eq_ignore_ascii_case(key)).map_or("", |(_, value)| value.trim())
    }

    fn refuse(&self, key: &str, allowed: &str) -> String {
        match self.value(key) {
            "" => format!("{key} is missing"),
            value => format!("{key} is {}, but must be {allowed}", quoted(value)),
        }
    }

    /// Reads a keyword's value as a number, and ignores any unit in brackets.
    fn number(&self, key: &str) -> Result<f64, String> {
        let digits = self.value(key).split('[').next().unwrap_or_default();
        number::decimal(digits).ok_or_else(|| self.refuse(key, "a number"))
    }

    fn element_set(&self) -> Result<ElementSet, String> {
        for (key, allowed) in SGP4_METADATA {
            let value = self.value(key);
            if !value.is_empty() && !allowed.iter().any(|word| word.eq_ignore_ascii_case(value)) {
                return Err(self.refuse(key, allowed[0]));
            }
        }

        let epoch = date::parse(self.value("EPOCH"))
            .ok_or_else(|| self.refuse("EPOCH", "a date with the year first, such as 2016-06-01T00:00:00"))?;
        let frame_epoch = self.value("REF_FRAME_EPOCH");
        if !frame_epoch.is_empty() && !date::parse(frame_epoch).is_some_and(|date| state::is_same_frame(date, epoch)) {
            return Err(
                self.refuse("REF_FRAME_EPOCH", "the same as EPOCH, since SGP4 uses the TEME frame of that date")
            );
        }

        Ok(ElementSet {
            epoch,
            revolutions_a_day: self.number("MEAN_MOTION")?,
            eccentricity: self.number("ECCENTRICITY")?,
            inclination_deg: self.number("INCLINATION")?,
            raan_deg: self.number("RA_OF_ASC_NODE")?,
            arg_perigee_deg: self.number("ARG_OF_PERICENTER")?,
            mean_anomaly_deg: self.number("MEAN_ANOMALY")?,
            b_star: self.number("BSTAR")?,
        })
    }

    fn entry(&self) -> Result<Entry, LeftOut> {
        let number = self.value("NORAD_CAT_ID");
        let name = name_or_number(self.value("OBJECT_NAME"), number);
        match self.element_set() {
            Ok(set) => {
                let designator = shortened(self.value("OBJECT_ID"), MAX_KEYWORD_LENGTH);
                Ok(Entry {
                    name,
                    number: number.into(),
                    designator,
                    line: self.line,
                    set,
                    lines: None,
                    is_unchecked: false,
                })
            }
            Err(reason) => Err(LeftOut { name, line: self.line, reason }),
        }
    }
}
