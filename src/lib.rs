//! Early satellite mission analysis: a scenario goes in, and a report comes out.
//!
//! Both are JSON, as `docs/format.md` describes. They are the whole interface.
//!
//! ```
//! let scenario = r#"{
//!     "version": 1, "study": "coverage", "start": "2025-01-01T00:00:00Z", "days": 1,
//!     "constellations": [{"kind": "walker", "code": "S:780:86.4:66/6/2"}],
//!     "sensor": {"kind": "elevation", "min_elevation_deg": 5},
//!     "area": {"kind": "points", "points": [{"lat_deg": 78.2, "lon_deg": 15.4}]}
//! }"#;
//! let report: serde_json::Value = serde_json::from_str(&phase_zero::run(scenario)?).unwrap();
//! assert_eq!(report["constellations"][0]["area"]["time_covered"], 1.0);
//! # Ok::<(), phase_zero::InputError>(())
//! ```

// The page, the worker and the command line each use a part of the crate. Linting wasm32 with
// all features sees every use, and finds code that is really dead.
#![cfg_attr(not(all(target_arch = "wasm32", feature = "page", feature = "worker")), allow(dead_code))]

mod astro;
mod atlas;
mod chart;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod format;
mod model;
mod numeric;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod page;
mod study;
#[cfg(all(any(test, fuzzing), not(target_arch = "wasm32")))]
#[doc(hidden)]
pub mod testing;
mod view;
mod work;
mod worker;

pub use format::error::InputError;
use format::{document, permalink};
use study::{Study, threads, with_study};

/// Runs a scenario, given as JSON or as a permalink, and returns its report as JSON.
///
/// # Errors
/// The scenario cannot be read, or one of its values is not allowed.
pub fn run(scenario: &str) -> Result<String, InputError> {
    let scenario = study::complete(&document::read(scenario)?)?;
    with_study!(document::study_name(&scenario)?, S => {
        let study = S::open(&scenario)?;
        let report = threads::solve(&study, threads::available(), &|_| {})?;
        Ok(study::report_json(&study, &report))
    })
}

/// The permalink of a scenario: the fragment, with its `#`, to put after the page's address.
///
/// # Errors
/// As for [`run`].
pub fn link(scenario: &str) -> Result<String, InputError> {
    let scenario = document::read(scenario)?;
    with_study!(document::study_name(&scenario)?, S => S::open(&scenario).map(drop))?;
    Ok(permalink::encode(&study::complete(&scenario)?))
}

/// Entry points of this crate's own binaries. They are no part of its interface.
#[doc(hidden)]
pub mod entry {
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::cli::main as command_line;
    #[cfg(all(target_arch = "wasm32", feature = "page"))]
    pub use crate::page::main as page;
    #[cfg(all(target_arch = "wasm32", feature = "worker"))]
    pub use crate::worker::serve::{any as any_worker, import as import_worker, main as worker};
}
