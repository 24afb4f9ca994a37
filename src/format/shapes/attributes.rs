//! A shapefile's attributes: its dBASE table, and the code page of the names in it.
//!
//! The table is read here because a cell that cannot be understood must cost no more than that cell, and because a
//! deleted record must keep its place beside its shape.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::Properties;
use crate::format::{
    error::quoted,
    import::choices::{Choice, Reading, Remark},
    number,
    table::{MAX_COLUMNS, MAX_ROWS},
    text,
};

/// The table's header, and each field's description after it, take this many bytes.
const BLOCK_LENGTH: usize = 32;
/// This byte follows the last field's description.
const END_OF_FIELDS: u8 = 0x0d;
/// A record that starts with this byte is deleted.
const DELETED: u8 = b'*';

/// One feature's row of the table.
#[derive(Default)]
pub struct Record {
    pub properties: Properties,
    /// Whether an editor has deleted the feature, whose shape stays in the file until that is packed.
    pub is_deleted: bool,
}

struct Field<'a> {
    name: &'a [u8],
    /// The letter of its dBASE type.
    kind: u8,
    length: usize,
}

/// A table whose text is not yet decoded.
struct Table<'a> {
    language_driver: u8,
    fields: Vec<Field<'a>>,
    /// Each record starts with its mark of deletion.
    records: Vec<&'a [u8]>,
}

/// The code page of a language driver, from GDAL's and Esri's lists. Of the DOS pages only 866 can be read.
fn driver_code_page(driver: u8) -> Option<&'static str> {
    Some(match driver {
        0x01 => "437",
        0x02 => "850",
        0x03 | 0x57..=0x59 => "1252",
        0x13 | 0x7b => "932",
        0x26 | 0x65 => "866",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x50 | 0x7c => "874",
        0x64 => "852",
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

/// Returns text without the zeros and spaces that pad it.
fn unpadded(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii()
}

impl Field<'_> {
    /// Returns a cell as text. A cell of a type that no role needs, such as a memo, is empty.
    fn cell_text(&self, bytes: &[u8], encoding: &'static Encoding) -> String {
        let value = match self.kind {
            b'C' | b'D' | b'L' => return decoded(unpadded(bytes), encoding),
            b'N' | b'F' => number::decimal(&String::from_utf8_lossy(unpadded(bytes))),
            b'I' => bytes.try_into().ok().map(|bytes| f64::from(i32::from_le_bytes(bytes))),
            b'B' => bytes.try_into().ok().map(f64::from_le_bytes),
            _ => None,
        };
        value.filter(|value| value.is_finite()).map(number::exact).unwrap_or_default()
    }
}

/// Decodes a name or a cell. A field's fixed length may have cut its last letter in two.
fn decoded(bytes: &[u8], encoding: &'static Encoding) -> String {
    let (text, _) = encoding.decode_without_bom_handling(bytes);
    text.strip_suffix(char::REPLACEMENT_CHARACTER).unwrap_or(&text).into()
}

impl<'a> Table<'a> {
    /// Returns `None` if the header is damaged.
    fn new(dbf: &'a [u8]) -> Option<Self> {
        let (blocks, _) = dbf.as_chunks::<BLOCK_LENGTH>();
        let (header, descriptions) = blocks.split_first()?;
        let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
        let header_length = usize::from(u16::from_le_bytes([header[8], header[9]]));
        let record_length = usize::from(u16::from_le_bytes([header[10], header[11]]));

        let field = |block: &'a [u8; BLOCK_LENGTH]| Field {
            name: unpadded(&block[..11]),
            kind: block[11],
            length: block[16].into(),
        };
        let descriptions = descriptions.iter().take((header_length / BLOCK_LENGTH).checked_sub(1)?);
        let mut fields: Vec<Field> = descriptions.take_while(|block| block[0] != END_OF_FIELDS).map(field).collect();
        fields.retain(|field| field.length > 0);
        if fields.iter().map(|field| field.length).sum::<usize>() >= record_length {
            return None;
        }
        fields.truncate(MAX_COLUMNS);

        let records = dbf.get(header_length..)?.chunks_exact(record_length).take(count.min(MAX_ROWS + 1)).collect();
        Some(Self { language_driver: header[29], fields, records })
    }

    /// Returns each field with its bytes in one record.
    fn cells(&self, record: &'a [u8]) -> impl Iterator<Item = (&Field<'a>, &'a [u8])> {
        self.fields.iter().scan(1, move |start, field| {
            let bytes = &record[*start..*start + field.length];
            *start += field.length;
            Some((field, bytes))
        })
    }

    /// Returns the names and the cells of text that are not plain ASCII.
    fn foreign_texts(&self) -> Vec<&'a [u8]> {
        let cells = self.records.iter().flat_map(|record| self.cells(record));
        let texts = cells.filter(|(field, _)| field.kind == b'C').map(|(_, bytes)| unpadded(bytes));
        self.fields.iter().map(|field| field.name).chain(texts).filter(|text| !text.is_ascii()).collect()
    }
}

/// Whether the texts are UTF-8, though some may be cut short within their last letter.
fn are_utf8(texts: &[&[u8]]) -> bool {
    let is_sound = |text: &&[u8]| str::from_utf8(text).err().is_none_or(|error| error.error_len().is_none());
    texts.iter().all(is_sound) && texts.iter().any(|text| !decoded(text, UTF_8).is_ascii())
}

/// Returns the user's choice, or else the code page that the files declare, or else a guess with a note.
fn encoding(table: &Table, cpg: Option<&[u8]>, reading: &mut Reading) -> Result<&'static Encoding, Remark> {
    let texts = table.foreign_texts();
    let is_utf8 = are_utf8(&texts);
    let by_cpg = cpg.and_then(|cpg| text::code_page(&String::from_utf8_lossy(cpg)));
    if texts.is_empty() || is_utf8 && by_cpg == Some(UTF_8) {
        return Ok(UTF_8);
    }

    reading.offers.encoding = true;
    if let Some(label) = &reading.choices.encoding {
        return text::named_code_page(label).map_err(|error| Remark::about(Choice::Encoding, error.sentence()));
    }
    if let Some(declared) = by_cpg.filter(|&declared| declared != UTF_8) {
        return Ok(declared);
    }

    let guess = text::likely_code_page(&texts);
    let in_cpg = cpg.map(|cpg| text::label(&String::from_utf8_lossy(cpg))).filter(|label| !label.is_empty());
    let label = in_cpg.as_deref().or(driver_code_page(table.language_driver));
    if let Some(label) = label.filter(|label| !is_utf8 && text::code_page(label).is_none()) {
        let note = format!(
            "The shapefile declares the code page {}, which is not read. Its names are read as {}, which is a guess. \
             Check them, or export the layer as UTF-8.",
            quoted(label),
            guess.name()
        );
        reading.notes.push(Remark::about(Choice::Encoding, note));
        return Ok(guess);
    }

    // Many writers name the Western language driver whatever they write, so that one is believed last.
    let by_driver = driver_code_page(table.language_driver).and_then(text::code_page);
    match by_driver {
        Some(declared) if !declared.is_single_byte() => Ok(declared),
        _ if is_utf8 => Ok(UTF_8),
        Some(declared) if declared != WINDOWS_1252 || guess.is_single_byte() => Ok(declared),
        _ => {
            let note = format!("The .dbf file's names are read as {}, which is a guess. Check them.", guess.name());
            reading.notes.push(Remark::about(Choice::Encoding, note));
            Ok(guess)
        }
    }
}

/// Returns each feature's attributes, in the table's order. A damaged table gives none, and a note.
pub fn read(dbf: &[u8], cpg: Option<&[u8]>, reading: &mut Reading) -> Result<Vec<Record>, Remark> {
    let Some(table) = Table::new(dbf) else {
        reading.note("The .dbf file cannot be read, so there are no names, heights or masks.");
        return Ok(Vec::new());
    };

    let encoding = encoding(&table, cpg, reading)?;
    let property = |(field, bytes): (&Field, &[u8])| (decoded(field.name, encoding), field.cell_text(bytes, encoding));
    let record =
        |bytes| Record { properties: table.cells(bytes).map(property).collect(), is_deleted: bytes[0] == DELETED };
    Ok(table.records.iter().copied().map(record).collect())
}
