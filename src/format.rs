//! Reads and writes text and files. This module holds no physics.

pub mod aem;
pub mod angle;
pub mod bytes;
pub mod catalog;
pub mod csv;
mod data_frame;
pub mod date;
pub mod document;
pub mod error;
pub mod horizon;
pub mod import;
mod json;
pub mod number;
pub mod oem;
pub mod permalink;
pub mod place_line;
pub mod places;
pub mod shapes;
pub mod state;
mod stk;
pub mod table;
pub mod task;
pub mod text;
pub mod typed;
pub mod unit;
mod version;
pub mod walker;
pub mod warning;
#[cfg(any(test, target_arch = "wasm32"))]
pub mod word;
pub mod xml;
