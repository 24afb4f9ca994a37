//! Decodes bytes to text. This is the one place where a file's encoding is detected.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use super::error::{Checked, InputError, MAX_NAME_LENGTH, quoted};

/// The largest scenario, in bytes.
pub const MAX_BYTES: usize = 8 << 20;

/// An XML declaration is looked for in this many bytes.
const DECLARATION_BYTES: usize = 100;

/// Ends the message for a file in a legacy code page.
const NAME_THE_ENCODING: &str = "Save it as UTF-8, or name its encoding.";

/// Refuses input of more than [`MAX_BYTES`].
pub fn check_size(bytes: usize) -> Checked {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    Err(InputError::whole(format!("The input is larger than {} MB, the most that can be imported.", MAX_BYTES >> 20)))
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Checked<String> {
    // Without a byte-order mark, UTF-16 shows in the zero byte of an ASCII first character.
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin(bytes)?,
    };
    Ok(text.trim_start_matches('\u{feff}').into())
}

fn utf8_or_latin(bytes: &[u8]) -> Checked<String> {
    match str::from_utf8(bytes) {
        Ok(text) => Ok(text.into()),
        Err(_) if is_latin(bytes) => Ok(bytes.iter().map(|&byte| char::from(byte)).collect()),
        Err(error) => {
            let line = line_at(bytes, error.valid_up_to());
            Err(InputError::whole(format!(
                "Line {line} is in an older text encoding, and the file does not say which. {NAME_THE_ENCODING}"
            )))
        }
    }
}

/// Returns the number, counting from 1, of the line that holds the byte at `offset`.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    1 + text[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

/// Returns the text with every line end as `\n`, no-break and thin spaces as plain spaces, and no invisible marks.
pub fn plain(text: &str) -> String {
    /// The no-break, figure, thin and narrow no-break spaces.
    const SPACES: [char; 4] = ['\u{a0}', '\u{2007}', '\u{2009}', '\u{202f}'];
    /// The byte-order mark, the zero-width space, the two marks of direction, and DOS's end of file.
    const INVISIBLE: [char; 5] = ['\u{feff}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{1a}'];

    text.replace("\r\n", "\n").replace('\r', "\n").replace(SPACES, " ").replace(INVISIBLE, "")
}

/// Returns a name from a file as one line with single spaces, cut to the maximum length of a name.
pub fn label(name: &str) -> String {
    let is_gap = |c: char| c.is_whitespace() || c.is_control();
    let words: Vec<&str> = name.split(is_gap).filter(|word| !word.is_empty()).collect();
    shortened(&words.join(" "), MAX_NAME_LENGTH)
}

/// Returns the first `length` characters of a text.
pub fn shortened(text: &str, length: usize) -> String {
    text.chars().take(length).collect()
}

/// Whether bytes that are not UTF-8 can safely be taken as Latin-1. They can if their only characters outside ASCII are
/// the degree sign and the no-break space, which nearly all single-byte code pages share.
fn is_latin(bytes: &[u8]) -> bool {
    const DEGREE: u8 = 0xb0;
    const NO_BREAK_SPACE: u8 = 0xa0;

    // Two high bytes together may be one character of a double-byte code page.
    let stand_alone =
        bytes.windows(2).all(|pair| pair[0].is_ascii() || pair[1].is_ascii() || pair[1] == NO_BREAK_SPACE);
    stand_alone && bytes.iter().all(|&byte| byte.is_ascii() || byte == DEGREE || byte == NO_BREAK_SPACE)
}

/// The encoding that an XML file declares, unless it is Unicode.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let declaration = head.trim_start().strip_prefix("<?xml")?;
    let (_, value) = declaration.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?.to_ascii_lowercase();
    (!label.starts_with("utf")).then_some(label)
}

/// Whether an error of [`decode`] would be mended by naming the encoding.
pub fn lacks_encoding(error: &InputError) -> bool {
    error.to_string().ends_with(NAME_THE_ENCODING)
}

/// Returns the encoding that has this label in the WHATWG Encoding Standard, or this code page number as Windows and
/// Esri write it.
pub fn code_page(label: &str) -> Option<&'static Encoding> {
    let label = label.trim_start_matches('\u{feff}').trim().to_ascii_lowercase();
    let standard = match label.trim_start_matches("cp").trim_start_matches("ansi ").trim_start_matches("oem ") {
        "866" => "ibm866".into(),
        "874" => "windows-874".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "65001" => "utf-8".into(),
        number if number.starts_with("125") => format!("windows-{number}"),
        number if number.starts_with("8859") => format!("iso-8859-{}", number["8859".len()..].trim_start_matches('-')),
        _ => label.clone(),
    };
    Encoding::for_label(standard.as_bytes())
}

/// Guesses the legacy code page of some names, for which no file declares one.
pub fn likely_code_page(names: &[&[u8]]) -> &'static Encoding {
    /// This many names are enough to tell.
    const SAMPLE: usize = 1000;

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for name in names.iter().take(SAMPLE) {
        detector.feed(name, false);
        detector.feed(b" ", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// Returns the encoding with a label as [`code_page`] does, or an error that says what may be named.
pub fn named_code_page(label: &str) -> Checked<&'static Encoding> {
    code_page(label).ok_or_else(|| {
        InputError::whole(format!(
            "The encoding is {}, but must be a known code page, such as windows-1252 or euc-kr.",
            quoted(label)
        ))
    })
}

/// Decodes Unicode, or else the code page that is named here or in the file.
pub fn decode_as(bytes: &[u8], label: Option<&str>) -> Checked<String> {
    let decoded = decode(bytes);
    if decoded.as_ref().is_err_and(lacks_encoding)
        && let Some(label) = label.map(String::from).or_else(|| declared_encoding(bytes))
    {
        let (text, ..) = named_code_page(&label)?.decode(bytes);
        return Ok(text.into());
    }
    decoded
}

fn utf16(bytes: &[u8], code_unit: fn([u8; 2]) -> u16) -> Checked<String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    match char::decode_utf16(pairs.iter().map(|&pair| code_unit(pair))).collect() {
        Ok(text) if odd_byte.is_empty() => Ok(text),
        _ => Err(InputError::whole("The file starts as UTF-16 text, but is damaged. Save it again as UTF-8.")),
    }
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
