//! Zip archives (PKWARE's APPNOTE): KMZ, workbooks and zipped shapefiles.
//!
//! All is unpacked within a limit before any reader sees it.

use std::io::{Cursor, Read};

use super::choices::Remark;
use crate::format::number::grouped;

const MAX_FILES: usize = 1000;
/// In bytes, over all files.
const MAX_UNPACKED: u64 = 64 << 20;

/// An unpacked file.
pub struct Member {
    /// Its path in the archive.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Member {
    /// Its ending, in lower case.
    pub fn extension(&self) -> String {
        self.name.rsplit_once('.').map(|(_, ending)| ending.to_ascii_lowercase()).unwrap_or_default()
    }

    /// Its path without the ending.
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }
}

pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Every file but the folders and what macOS adds.
pub fn unpack(bytes: &[u8]) -> Result<Vec<Member>, Remark> {
    let damaged = |error: &dyn std::fmt::Display| {
        Remark::new(format!("The archive cannot be unpacked ({error}). Unpack it yourself, or save it again."))
    };
    let too_large =
        || Remark::new(format!("The archive unpacks to over {} MB, the most that is read.", MAX_UNPACKED >> 20));

    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    if archive.len() > MAX_FILES {
        let count = grouped(archive.len());
        return Err(Remark::new(format!(
            "The archive holds {count} files, but at most {} are read.",
            grouped(MAX_FILES)
        )));
    }
    if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED.into()) {
        return Err(too_large());
    }

    // The sizes that an archive states may be false.
    let mut room = MAX_UNPACKED;
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(|error| damaged(&error))?;
        let name = String::from_utf8_lossy(file.name_raw()).into_owned();
        let mut bytes = Vec::new();
        let size = file.take(room + 1).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
        room = room.checked_sub(size as u64).ok_or_else(too_large)?;
        if !name.ends_with('/') && !name.starts_with("__MACOSX") && !name.ends_with(".DS_Store") {
            members.push(Member { name, bytes });
        }
    }
    Ok(members)
}
