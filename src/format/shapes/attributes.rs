//! A shapefile's attributes: its dBASE table, and the code page of the names in it.

use std::io::Cursor;

use dbase::{FieldValue, encoding::EncodingRs};
use encoding_rs::{Encoding, UTF_8};
use shapefile::dbase;

use super::Properties;
use crate::format::{
    import::choices::{Choice, Reading, Remark},
    number,
    table::MAX_ROWS,
    text,
};

/// Where a table's header gives its own length, in two bytes.
const HEADER_LENGTH_AT: usize = 8;
/// Where it gives its language driver.
const LANGUAGE_DRIVER_AT: usize = 29;

/// The Windows code page of a language driver, from GDAL's and Esri's lists. Of the DOS pages only 866 can be read.
fn driver_code_page(driver: u8) -> Option<&'static str> {
    Some(match driver {
        0x03 | 0x57..=0x59 => "1252",
        0x13 | 0x7b => "932",
        0x26 | 0x65 => "866",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x50 | 0x7c => "874",
        0x7d => "1255",
        0x7e => "1256",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    })
}

fn is_utf8(dbf: &[u8]) -> bool {
    let Some(&[low, high]) = dbf.get(HEADER_LENGTH_AT..HEADER_LENGTH_AT + 2) else { return true };
    let header_length = usize::from(u16::from_le_bytes([low, high]));
    str::from_utf8(dbf.get(header_length..).unwrap_or_default()).is_ok()
}

/// The user's choice; else UTF-8, which other text is never taken for; else what the files declare.
fn encoding(dbf: &[u8], cpg: Option<&[u8]>, reading: &mut Reading) -> Result<&'static Encoding, Remark> {
    if is_utf8(dbf) {
        return Ok(UTF_8);
    }
    reading.offers.encoding = true;
    if let Some(label) = &reading.choices.encoding {
        return text::named_code_page(label).map_err(|error| Remark::about(Choice::Encoding, error.sentence()));
    }

    let by_cpg = cpg.and_then(|cpg| text::code_page(&String::from_utf8_lossy(cpg)));
    let by_driver = || text::code_page(driver_code_page(*dbf.get(LANGUAGE_DRIVER_AT)?)?);
    let declared = by_cpg.filter(|&encoding| encoding != UTF_8).or_else(by_driver);
    reading.offers.encoding = declared.is_none();
    if declared.is_none() {
        let note = "The code page of the .dbf file is not known, so some letters of its names may be lost.";
        reading.notes.push(Remark::about(Choice::Encoding, note));
    }
    Ok(declared.unwrap_or(UTF_8))
}

fn cell_text(value: Option<&FieldValue>) -> String {
    match value {
        Some(FieldValue::Character(Some(words))) => words.clone(),
        Some(FieldValue::Numeric(Some(value)) | FieldValue::Double(value)) => number::exact(*value),
        Some(FieldValue::Float(Some(value))) => value.to_string(),
        Some(FieldValue::Integer(value)) => value.to_string(),
        _ => String::new(),
    }
}

fn records(dbf: &[u8], encoding: &'static Encoding) -> Result<Vec<Properties>, dbase::Error> {
    let builder = dbase::ReaderBuilder::new().with_encoding(EncodingRs::from(encoding));
    let mut reader = builder.build(Cursor::new(dbf))?;
    let names: Vec<String> = reader.fields().iter().map(|field| field.name().into()).collect();

    let mut records = Vec::new();
    for record in reader.iter_records().take(MAX_ROWS + 1) {
        let record = record?;
        records.push(names.iter().map(|name| (name.clone(), cell_text(record.get(name)))).collect());
    }
    Ok(records)
}

/// Each feature's attributes, in the table's order. A damaged table gives none, and a note.
pub fn read(dbf: &[u8], cpg: Option<&[u8]>, reading: &mut Reading) -> Result<Vec<Properties>, Remark> {
    let encoding = encoding(dbf, cpg, reading)?;
    Ok(records(dbf, encoding).unwrap_or_else(|_| {
        reading.note("The .dbf file cannot be read, so there are no names.");
        Vec::new()
    }))
}
