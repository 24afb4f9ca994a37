//! Text in and out, and nothing else.

pub mod csv;
pub mod date;
pub mod document;
pub mod error;
pub mod number;
pub mod oem;
pub mod permalink;
pub mod text;
pub mod typed;
pub mod walker;
