//! A whole scenario in a URL's fragment: `#v1-STUDY-DATA`.
//!
//! DATA is the JSON, compressed by zlib (RFC 1950), in lower-case base 32 (RFC 4648). Letters and digits alone survive
//! chat, mail and Markdown, and zlib's checksum shows a link that was cut or changed.

use data_encoding::BASE32_NOPAD;
use miniz_oxide::{deflate, inflate};
use serde_json::Value;

use super::{
    error::{Checked, InputError},
    json::parse_json,
    text::{self, MAX_BYTES},
    version::{VERSION, later_version},
};

/// The compression level, which is zlib's default.
const COMPRESSION_LEVEL: u8 = 6;

/// Returns the URL fragment that holds a scenario, including its `#`.
pub fn encode(scenario: &Value) -> String {
    let packed = deflate::compress_to_vec_zlib(scenario.to_string().as_bytes(), COMPRESSION_LEVEL);
    let study = scenario["study"].as_str().unwrap_or_default();
    format!("#v{VERSION}-{study}-{}", BASE32_NOPAD.encode(&packed).to_ascii_lowercase())
}

/// Whether text is meant as a link, and not as JSON or a file's name.
pub fn looks_like_one(text: &str) -> bool {
    !text.starts_with(['{', '[']) && (text.starts_with('#') || text.contains("://") || text.contains("#v"))
}

/// Reads the scenario from a link or a bare URL fragment.
pub fn decode(link: &str) -> Checked<Value> {
    text::check_size(link.len())?;
    let damaged =
        || InputError::whole("This link is damaged or was cut short. Ask for it again, or for the scenario file.");
    let (_, fragment) = link.rsplit_once('#').ok_or_else(|| InputError::whole("This link holds no scenario."))?;

    // Mail folds long lines, and a sentence's punctuation sticks to a link's end.
    let fragment = fragment.replace("%20", "").replace(char::is_whitespace, "").to_ascii_uppercase();
    let mut parts = fragment.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', '>', ']']).splitn(3, '-');
    let version = parts.next().and_then(|tag| tag.strip_prefix('V')?.parse::<u64>().ok()).ok_or_else(damaged)?;
    if version > VERSION {
        return Err(later_version(version));
    }

    let packed = parts.nth(1).and_then(|data| BASE32_NOPAD.decode(data.as_bytes()).ok()).ok_or_else(damaged)?;
    let json = inflate::decompress_to_vec_zlib_with_limit(&packed, MAX_BYTES).map_err(|error| match error.status {
        inflate::TINFLStatus::HasMoreOutput => text::check_size(usize::MAX).err().unwrap_or_else(damaged),
        _ => damaged(),
    })?;
    parse_json(str::from_utf8(&json).map_err(|_| damaged())?)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn sample() -> Value {
        json!({"version": 1, "study": "coverage", "name": "위성 <b>", "days": 0.1 + 0.2})
    }

    #[test]
    fn a_link_survives_mail_and_punctuation() {
        let fragment = encode(&sample());
        assert!(fragment[1..].chars().all(|c| c.is_ascii_alphanumeric() || c == '-'));
        let (head, tail) = fragment.split_at(40);
        assert_eq!(decode(&format!("https://example.org/x/{head}\r\n {tail}).")), Ok(sample()));
    }

    #[test]
    fn every_cut_is_found_and_no_changed_letter_is_misread() {
        let fragment = encode(&sample());
        for at in 1..fragment.len() {
            assert!(decode(&fragment[..at]).unwrap_err().to_string().contains("cut short"), "{at}");
            let mut changed = fragment.clone();
            changed.replace_range(at..=at, "q");
            assert!(decode(&changed).ok().is_none_or(|scenario| scenario == sample()), "{at}");
        }
    }

    #[test]
    fn a_later_version_is_named() {
        assert!(decode("#v2-anything").unwrap_err().to_string().contains("later version"));
    }

    #[test]
    fn a_small_link_cannot_expand_without_bound() {
        let bomb = encode(&json!({"study": "coverage", "padding": " ".repeat(MAX_BYTES)}));
        assert!(decode(&bomb).unwrap_err().to_string().contains("larger than"));
    }
}
