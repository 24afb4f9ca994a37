//! Checks that span the whole program. None of this is in a build for users.

pub mod fuzz;
#[cfg(test)]
mod properties;
