//! Bytes to text: the one place where a file's encoding is found.

use super::error::{Checked, InputError};

/// The largest scenario, in bytes.
pub const MAX_BYTES: usize = 8 << 20;

/// Refuses input of more than [`MAX_BYTES`].
pub fn check_size(bytes: usize) -> Checked {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    Err(InputError::whole(format!("The input is larger than {} MB, the most that is read.", MAX_BYTES >> 20)))
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Checked<String> {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ if str::from_utf8(bytes).is_err() && is_latin(bytes) => bytes.iter().map(|&byte| char::from(byte)).collect(),
        _ => String::from_utf8(bytes.into()).map_err(|error| {
            let good = &bytes[..error.utf8_error().valid_up_to()];
            let line = 1 + good.iter().filter(|&&byte| byte == b'\n').count();
            InputError::whole(format!(
                "Line {line} is in a legacy code page, and the file does not say which. {NAME_THE_ENCODING}"
            ))
        })?,
    };
    Ok(text.trim_start_matches('\u{feff}').into())
}

/// Text with one kind of line end and of space, and no invisible marks.
pub fn plain(text: &str) -> String {
    let marks = ['\u{feff}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{1a}'];
    text.replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace(['\u{a0}', '\u{2007}', '\u{2009}', '\u{202f}'], " ")
        .replace(marks, "")
}

/// Lower case for the letters of Latin-1, in which every name and heading that is looked up is written.
/// Unicode's whole tables would add 14 kB to the download.
pub fn lower(text: &str) -> String {
    let small = |c: char| if matches!(c, 'A'..='Z' | 'À'..='Ö' | 'Ø'..='Þ') { char::from(c as u8 + 32) } else { c };
    text.chars().map(small).collect()
}

/// A name from a file, as one short line.
pub fn label(name: &str) -> String {
    name.split(|c: char| c.is_whitespace() || c.is_control())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
        .chars()
        .take(120)
        .collect()
}

/// Whether bytes that are not UTF-8 can safely be taken as Latin-1: their only other signs are the
/// degree and the fixed space, which nearly all single-byte code pages share.
fn is_latin(bytes: &[u8]) -> bool {
    let alone = bytes.windows(2).all(|pair| pair[0].is_ascii() || pair[1].is_ascii() || pair[1] == 0xa0);
    alone && bytes.iter().all(|&byte| byte.is_ascii() || byte == 0xb0 || byte == 0xa0)
}

/// The encoding that an XML file declares.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head
        .trim_start()
        .strip_prefix("<?xml")?
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?
        .to_ascii_lowercase();
    Some(label).filter(|label| !label.starts_with("utf"))
}

/// Ends the message for a file in a legacy code page.
const NAME_THE_ENCODING: &str = "Save it as UTF-8, or name its encoding.";

/// Whether an error of [`decode`] would be mended by naming the encoding.
pub fn lacks_encoding(error: &InputError) -> bool {
    error.problem().ends_with(NAME_THE_ENCODING)
}

/// The encoding with this standard label, or with a number as Windows and Esri write it.
pub fn code_page(label: &str) -> Option<&'static encoding_rs::Encoding> {
    let label = label.trim_start_matches('\u{feff}').trim().to_ascii_lowercase();
    let standard = match label.trim_start_matches("cp").trim_start_matches("ansi ").trim_start_matches("oem ") {
        "866" => "ibm866".into(),
        "874" => "windows-874".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        number if number.starts_with("125") => format!("windows-{number}"),
        number if number.starts_with("8859") => format!("iso-8859-{}", number["8859".len()..].trim_start_matches('-')),
        _ => label.clone(),
    };
    encoding_rs::Encoding::for_label(standard.as_bytes())
}

/// The same, or an error that says what may be named.
pub fn named_code_page(label: &str) -> Checked<&'static encoding_rs::Encoding> {
    code_page(label).ok_or_else(|| {
        InputError::whole(format!(
            "The encoding is {}, but must be a known code page, such as windows-1252 or euc-kr.",
            super::error::quoted(label)
        ))
    })
}

/// Decodes Unicode, or else the code page that is named here or in the file.
pub fn decode_as(bytes: &[u8], label: Option<&str>) -> Checked<String> {
    match (decode(bytes), label.map(String::from).or_else(|| declared_encoding(bytes))) {
        (Err(error), Some(label)) if lacks_encoding(&error) => Ok(named_code_page(&label)?.decode(bytes).0.into()),
        (decoded, _) => decoded,
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Checked<String> {
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).collect::<Result<String, _>>();
    text.ok()
        .filter(|_| odd.is_empty())
        .ok_or_else(|| InputError::whole("The file starts as UTF-16 text, but is damaged. Save it again as UTF-8."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_encodings_give_the_same_text() {
        for text in ["{\"name\": \"São Tomé\"}", "\u{feff}{\"name\": \"São Tomé\"}"] {
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes().to_vec(), little, big] {
                assert_eq!(decode(&bytes).unwrap(), "{\"name\": \"São Tomé\"}");
            }
        }
    }

    #[test]
    fn a_legacy_code_page_is_named_with_its_line() {
        assert!(decode(b"{\n\"S\xe3o\"}").unwrap_err().to_string().starts_with("Line 2 "));
    }
}
