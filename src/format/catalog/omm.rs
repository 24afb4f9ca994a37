//! CCSDS Orbit Mean-Elements Messages (502.0-B-3). Each of the four forms becomes keys and texts.

use serde_json::Value;

use super::{Entry, LeftOut, name_or_number};
use crate::{
    astro::catalog::ElementSet,
    format::{date, error::quoted, number, table, xml},
};

/// The line on which a message starts, and its keys and values.
type Message = (usize, Vec<(String, String)>);

pub fn looks_like_one(text: &str) -> bool {
    text.contains("MEAN_MOTION") || text.contains("mean_motion")
}

pub fn parse(text: &str) -> Result<Vec<Result<Entry, LeftOut>>, String> {
    let messages = match text.trim_start().chars().next() {
        Some('[' | '{') => json(text)?,
        Some('<') => in_xml(text)?,
        _ if text.lines().any(|line| line.split_once('=').is_some_and(|(key, _)| key.trim() == "MEAN_MOTION")) => {
            keywords(text)
        }
        _ => {
            let (headings, rows) =
                table::with_headings(text, |cells| cells.iter().any(|cell| cell.eq_ignore_ascii_case("MEAN_MOTION")))
                    .transpose()?
                    .unwrap_or_default();
            let key = |heading: &String| heading.chars().take(40).collect();
            rows.into_iter().map(|row| (row.line, headings.iter().map(key).zip(row.cells).collect())).collect()
        }
    };
    let read = |(line, fields): &Message| {
        let name = name_or_number(value(fields, "OBJECT_NAME"), value(fields, "NORAD_CAT_ID"));
        let number = value(fields, "NORAD_CAT_ID").into();
        match element_set(fields) {
            Ok(set) => Ok(Entry { name, number, line: *line, set, lines: None, is_unchecked: false }),
            Err(reason) => Err(LeftOut { name, line: *line, reason }),
        }
    };
    Ok(messages.iter().map(read).collect())
}

/// The entries as CSV, with just the columns that are read.
pub fn write(entries: &[Entry]) -> String {
    let mut text = String::from(
        "OBJECT_NAME,NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR",
    );
    let in_quotes = |cell: &str| format!("\"{}\"", cell.replace('"', "\"\""));
    for Entry { name, number, set, .. } in entries {
        let elements = [
            set.revolutions_a_day,
            set.eccentricity,
            set.inclination_deg,
            set.raan_deg,
            set.arg_perigee_deg,
            set.mean_anomaly_deg,
            set.drag,
        ];
        text += &format!(
            "\n{},{},{:.6},{}",
            in_quotes(name),
            in_quotes(number),
            set.epoch,
            elements.map(number::exact).join(",")
        );
    }
    text
}

fn json(text: &str) -> Result<Vec<Message>, String> {
    let parsed: Value = serde_json::from_str(text)
        .map_err(|error| format!("line {}: this is not valid JSON: {error}", error.line()))?;
    let mut lines =
        (1..).zip(text.lines()).flat_map(|(at, line)| std::iter::repeat_n(at, line.matches("\"EPOCH\"").count()));
    let cell = |(key, value): (&String, &Value)| {
        (
            key.clone(),
            value.as_str().map_or_else(|| value.as_number().map(ToString::to_string).unwrap_or_default(), String::from),
        )
    };
    let message =
        |object: &Value| (lines.next().unwrap_or(1), object.as_object().into_iter().flatten().map(cell).collect());
    // Some services put the list under a key.
    let list = parsed.as_array().or_else(|| {
        parsed.as_object()?.values().filter_map(Value::as_array).find(|list| list.iter().any(Value::is_object))
    });
    Ok(list.map_or(std::slice::from_ref(&parsed), Vec::as_slice).iter().map(message).collect())
}

fn in_xml(text: &str) -> Result<Vec<Message>, String> {
    let text = xml::mended(text);
    let document = xml::parse(&text)?;
    let starts = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at));
    let cell = |node: roxmltree::Node| (node.tag_name().name().into(), xml::text_of(node));
    let message = |segment: roxmltree::Node| {
        (
            1 + starts.partition_point(|&at| at < segment.range().start),
            segment.descendants().filter(|node| node.is_element()).map(cell).collect(),
        )
    };
    Ok(document.descendants().filter(|node| node.tag_name().name() == "segment").map(message).collect())
}

/// A key that comes again starts the next message.
fn keywords(text: &str) -> Vec<Message> {
    let mut messages: Vec<Message> = Vec::new();
    let pairs = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim_start().starts_with("COMMENT"))
        .filter_map(|(at, line)| Some((at, line.split_once('=')?)));
    for (at, (key, value)) in pairs.map(|(at, (key, value))| (at, (key.trim(), value.trim()))) {
        if messages.last().is_none_or(|(_, fields)| fields.len() > 200 || fields.iter().any(|(known, _)| known == key))
        {
            messages.push((at, Vec::new()));
        }
        messages.last_mut().into_iter().for_each(|(_, fields)| fields.push((key.into(), value.into())));
    }
    messages
}

fn value<'a>(fields: &'a [(String, String)], key: &str) -> &'a str {
    fields.iter().find(|(known, _)| known.eq_ignore_ascii_case(key)).map_or("", |(_, value)| value.trim())
}

fn element_set(fields: &[(String, String)]) -> Result<ElementSet, String> {
    let text = |key: &str| value(fields, key);
    let refuse = |key: &str, allowed: &str| match text(key) {
        "" => format!("{key} is missing"),
        value => format!("{key} is {}, but must be {allowed}", quoted(value)),
    };
    let number = |key: &str| {
        number::decimal(text(key).split('[').next().unwrap_or_default()).ok_or_else(|| refuse(key, "a number"))
    };
    for (key, allowed) in [
        ("MEAN_ELEMENT_THEORY", &["SGP4", "SGP/SGP4", "SDP4", "TLE"][..]),
        ("TIME_SYSTEM", &["UTC"]),
        ("REF_FRAME", &["TEME"]),
        ("EPHEMERIS_TYPE", &["0", "0.0", "2", "3"]),
    ] {
        if !text(key).is_empty() && !allowed.iter().any(|word| word.eq_ignore_ascii_case(text(key))) {
            return Err(refuse(key, allowed[0]));
        }
    }
    Ok(ElementSet {
        epoch: date::parse(text("EPOCH"))
            .ok_or_else(|| refuse("EPOCH", "a date with the year first, such as 2016-06-01T00:00:00"))?,
        revolutions_a_day: number("MEAN_MOTION")?,
        eccentricity: number("ECCENTRICITY")?,
        inclination_deg: number("INCLINATION")?,
        raan_deg: number("RA_OF_ASC_NODE")?,
        arg_perigee_deg: number("ARG_OF_PERICENTER")?,
        mean_anomaly_deg: number("MEAN_ANOMALY")?,
        drag: number("BSTAR")?,
    })
}
