//! The answer that one part of the orbit study gives, such as the lifetime or the Δv budget.

use crate::view::sheet::Tone;

pub struct Answer {
    /// The answer's text, in whole sentences.
    pub text: String,
    pub tone: Tone,
}
