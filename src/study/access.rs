//! Finds when a satellite and a ground point see each other, for every study that needs access windows.
//!
//! | Step | Modules |
//! |---|---|
//! | The satellites and the sensor | `satellite`, `flight`, `fleet`, `path`, `sensor` |
//! | The search | `search` (start here), `screen`, `segment`, `condition`, `polynomial`, `batch` |
//! | Faster special cases | `beam` for a radar, `waves` for a dense fleet |
//! | The estimate of a search's run time | `cost` |
//! | The windows that are found | `windows`, `joining`, `sightings` |
//! | Ground stations | `sight`, `contact`, `pass`, `schedule`, `latency` |

mod batch;
mod beam;
pub mod condition;
pub mod contact;
pub mod cost;
pub mod fleet;
pub mod flight;
pub mod joining;
pub mod latency;
pub mod life;
#[cfg(test)]
mod low_mask_tests;
pub mod orders;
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
