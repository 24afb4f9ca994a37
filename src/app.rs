//! The site. The page shows forms and sheets, and the workers compute them.
//!
//! Only `page` and `worker` touch the browser. The rest is plain Rust, and is tested natively.

pub mod blame;
pub mod change;
pub mod differences;
pub mod form;
pub mod import;
pub mod lesson;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub mod page;
pub mod pin;
pub mod protocol;
pub mod schedule;
pub mod sheet;
pub mod switch;
pub mod validation;
pub mod view;
pub mod work;
#[cfg(all(target_arch = "wasm32", feature = "worker"))]
pub mod worker;
