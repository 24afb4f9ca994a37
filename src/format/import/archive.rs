//! Zip archives (PKWARE's APPNOTE): KMZ, workbooks and zipped shapefiles.
//!
//! The whole archive is unpacked, within a limit on its size, before any reader sees it.

use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_8};

use super::choices::{Choice, Reading, Remark};
use crate::format::{number::grouped, text};

const MAX_FILES: usize = 1000;
/// The greatest total size of the unpacked files, in bytes.
const MAX_UNPACKED: u64 = 64 << 20;

/// An unpacked file.
pub struct Member {
    /// The file's path in the archive.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Member {
    /// Returns the file's extension, in lower case.
    pub fn extension(&self) -> String {
        self.name.rsplit_once('.').map(|(_, ending)| ending.to_ascii_lowercase()).unwrap_or_default()
    }

    /// Returns the file's path without its extension.
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }
}

pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Returns the code page of the file names that are not UTF-8. Windows writes them in the system's code page, and does
/// not say which that is.
fn code_page_of(names: &[&[u8]], reading: &Reading) -> Result<&'static Encoding, Remark> {
    match &reading.choices.encoding {
        _ if names.is_empty() => Ok(UTF_8),
        Some(label) => text::named_code_page(label).map_err(|error| Remark::about(Choice::Encoding, error.sentence())),
        None => Ok(text::likely_code_page(names)),
    }
}

/// Unpacks every file of a zip archive, except folders and the metadata that macOS adds.
pub fn unpack(bytes: &[u8], reading: &mut Reading) -> Result<Vec<Member>, Remark> {
    let damaged = |error: &dyn std::fmt::Display| {
        Remark::new(format!("The archive cannot be unpacked ({error}). Unpack it yourself, or save it again."))
    };
    let too_large = || {
        Remark::new(format!("The archive unpacks to over {} MB, the most that can be imported.", MAX_UNPACKED >> 20))
    };

    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    if archive.len() > MAX_FILES {
        let count = grouped(archive.len());
        return Err(Remark::new(format!("The archive holds {count} files, but the limit is {}.", grouped(MAX_FILES))));
    }
    if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED.into()) {
        return Err(too_large());
    }

    let legacy_names: Vec<&[u8]> = archive.file_names_raw().filter(|name| str::from_utf8(name).is_err()).collect();
    let code_page = code_page_of(&legacy_names, reading)?;
    reading.offers.encoding |= !legacy_names.is_empty();

    // The sizes that an archive states may be false.
    let mut room = MAX_UNPACKED;
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(|error| damaged(&error))?;
        let name: String = match str::from_utf8(file.name_raw()) {
            Ok(name) => name.into(),
            Err(_) => code_page.decode_without_bom_handling(file.name_raw()).0.into(),
        };
        let mut bytes = Vec::new();
        let size = file.take(room + 1).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
        room = room.checked_sub(size as u64).ok_or_else(too_large)?;
        if !name.ends_with('/') && !name.starts_with("__MACOSX") && !name.ends_with(".DS_Store") {
            members.push(Member { name, bytes });
        }
    }
    Ok(members)
}
