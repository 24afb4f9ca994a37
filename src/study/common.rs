//! Helpers that several studies use: the names in exported messages, and the warnings about omitted forces.

pub mod naming;
pub mod omissions;
