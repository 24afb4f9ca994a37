//! How studies are computed off the page's thread: the messages, the order of the jobs, and the worker's own loop.
//!
//! Only `serve` touches the browser. The rest is tested natively.

pub mod answer;
pub mod jobs;
pub mod protocol;
pub mod schedule;
#[cfg(all(target_arch = "wasm32", feature = "worker"))]
pub mod serve;
