//! When a satellite and a place on the ground see each other, for every study that needs to know.
//!
//! | Step | Modules |
//! |---|---|
//! | The input | `path`, `satellite`, `spot`, `sensor` |
//! | The search | `search` first; then `screen`, `segment`, `condition`, `polynomial`, `batch`; `beam` for a radar, and `waves` for a dense fleet |
//! | What it finds | `windows`, `joining`, `sightings` |
//! | Ground stations | `sight`, `contact`, `pass`, `schedule`, `latency` |

mod batch;
mod beam;
pub mod condition;
pub mod contact;
pub mod cost;
pub mod fleet;
pub mod joining;
pub mod latency;
#[cfg(test)]
mod low_mask_tests;
pub mod pass;
pub mod path;
pub mod polynomial;
pub mod satellite;
pub mod schedule;
mod screen;
pub mod search;
pub mod segment;
pub mod sensor;
pub mod sight;
pub mod sightings;
pub mod waves;
pub mod windows;
