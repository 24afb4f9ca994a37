//! Checks that span the whole program. None of this is in a build for users.

#[cfg(test)]
mod form_paths;
pub mod fuzz;
#[cfg(test)]
mod mission_keys;
#[cfg(test)]
mod properties;
#[cfg(test)]
pub(crate) mod work;
