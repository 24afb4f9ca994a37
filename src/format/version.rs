//! The version of the scenario format, which files and permalinks both carry.

use std::fmt::Display;

use super::error::{InputError, key};

/// The scenario format that this release writes.
pub const VERSION: u64 = 1;

/// Returns the error for a scenario whose version is above [`VERSION`].
pub fn later_version(version: impl Display) -> InputError {
    key("version").refuse(version, format!("{VERSION}: this scenario comes from a later version of Phase Zero"))
}
