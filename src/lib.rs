//! Early satellite mission analysis: a scenario goes in, and a report comes out.
//!
//! A [`Mission`] is built and judged with types, as `examples/altitude_trade.rs` shows. A [`Scenario`] of any study is
//! read from JSON or from a permalink, as `docs/format.md` describes, and its [`Report`] has typed metrics and warnings.
//! [`run`] and [`link`] work on text alone.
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

mod any_study;
mod astro;
mod atlas;
mod chart;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod format;
// A build of only the page, or of only the workers, leaves this out, so that the page's build compiles no study.
#[cfg(any(
    not(target_arch = "wasm32"),
    all(feature = "page", feature = "worker"),
    not(any(feature = "page", feature = "worker"))
))]
mod library;
mod mission;
mod model;
mod numeric;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod page;
mod study;
#[cfg(all(any(test, fuzzing), not(target_arch = "wasm32")))]
#[doc(hidden)]
pub mod testing;
mod trade;
mod view;
mod work;
mod worker;
mod workspace;

pub use format::error::InputError;
#[cfg(any(
    not(target_arch = "wasm32"),
    all(feature = "page", feature = "worker"),
    not(any(feature = "page", feature = "worker"))
))]
pub use library::{Kind, Measure, Mission, Report, Requirement, Scenario, Station, Verdict, Warning, link, run};

/// Entry points of this crate's own binaries. They are no part of its interface.
#[doc(hidden)]
pub mod entry {
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::cli::main as command_line;
    #[cfg(all(target_arch = "wasm32", feature = "page"))]
    pub use crate::page::main as page;
    #[cfg(all(target_arch = "wasm32", feature = "worker"))]
    pub use crate::worker::serve as programs;
}
