//! Writes to standard error, which holds only remarks on the work.
//!
//! `eprintln!` panics if standard error is closed or full, and the report on standard output would then be lost.

use std::{
    fmt::Display,
    io::{self, Write},
};

/// Writes text to standard error, or drops it if that cannot be written.
pub fn write(text: impl Display) {
    _ = write!(io::stderr(), "{text}");
}

/// Writes one line to standard error, or drops it if that cannot be written.
pub fn say(line: impl Display) {
    write(format_args!("{line}\n"));
}
