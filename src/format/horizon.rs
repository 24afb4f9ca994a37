//! Horizon profiles from files.
//!
//! Each reader gives a [`Listing`] of the angles as they are written, with what the file says of their convention.
//! [`Listing::skylines`] then asks the user about any convention that is in doubt, and converts the angles to degrees,
//! with azimuths from north through east.

pub mod convention;
pub mod finding;
pub mod headings;
pub mod json;
pub mod listing;
pub mod located;
pub mod programs;
mod statements;
pub mod table;
#[cfg(test)]
pub mod tests;
mod vocabulary;

pub use self::listing::{Listing, Skyline};
