//! Imaging plans for real places on real passes: which places can be imaged, in what order, and when.
//!
//! A [`campaign`] turns the targets into looks (candidate images), and groups their access windows into passes. Within
//! a pass, `timetable` says when a look can start and whether a slew reaches it, `search` chooses the order, and
//! [`plan`] chooses the times. The [`job`] divides the targets among the passes, and [`area`] cuts a rectangle into
//! strips.

mod allocation;
pub mod area;
#[cfg(test)]
mod area_tests;
pub mod campaign;
#[cfg(test)]
mod campaign_tests;
pub mod cost;
pub mod job;
pub mod plan;
pub mod profile;
pub mod report;
pub mod request;
mod search;
pub mod strip;
mod target_set;
#[cfg(test)]
mod tests;
mod timetable;
pub(super) mod warnings;
