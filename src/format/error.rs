//! The error for bad input, and the checks that raise it.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::number;

/// The most characters in a name, which must fit on one line of a legend.
pub const MAX_NAME_LENGTH: usize = 120;
/// The most characters of a user's text that a message shows.
const MAX_QUOTED_LENGTH: usize = 60;

/// Input that cannot be used. It prints as one sentence that names the key, its value and what is
/// allowed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{path}{}{problem}", if path.is_empty() { "" } else { " " })]
pub struct InputError {
    path: String,
    problem: String,
}

impl InputError {
    /// The key at fault, such as `constellations[0].altitude_km`. It is empty when the fault lies
    /// in the file or link as a whole.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// A fault in the input as a whole.
    pub(crate) fn whole(sentence: impl Into<String>) -> Self {
        Key::ROOT.fault(sentence)
    }

    /// The same fault, in a value that stands under a key.
    pub(crate) fn under(self, name: &str) -> Self {
        let path = if self.path.is_empty() { name.into() } else { format!("{name}.{}", self.path) };
        Self { path, ..self }
    }

    /// The message with its full stop.
    pub(crate) fn sentence(&self) -> String {
        format!("{}.", self.to_string().trim_end_matches('.'))
    }

    /// The sentence without its subject, so that a form can put the field's label there.
    pub(crate) fn problem(&self) -> &str {
        &self.problem
    }
}

/// The outcome of a check.
pub type Checked<T = ()> = Result<T, InputError>;

/// The path to a key in a scenario.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Key(String);

/// The key of this name at a scenario's top level.
pub fn key(name: &str) -> Key {
    Key::ROOT.at(name)
}

impl Key {
    /// The scenario as a whole.
    pub const ROOT: Self = Self(String::new());

    /// The key of this name in the object here.
    pub fn at(&self, name: &str) -> Self {
        Self(if self.0.is_empty() { name.into() } else { format!("{}.{name}", self.0) })
    }

    /// The entry, from 0, of the list here.
    pub fn item(&self, index: usize) -> Self {
        Self(format!("{}[{index}]", self.0))
    }

    /// An error whose sentence is this key, then `problem`.
    pub fn fault(&self, problem: impl Into<String>) -> InputError {
        InputError { path: self.0.clone(), problem: problem.into() }
    }

    /// "`key` is `value`, but must be `allowed`".
    pub fn refuse(&self, value: impl Display, allowed: impl Display) -> InputError {
        self.fault(format!("is {value}, but must be {allowed}"))
    }

    /// Refuses a number unless `holds`.
    pub fn require(&self, holds: bool, value: f64, allowed: impl Display) -> Checked {
        if holds { Ok(()) } else { Err(self.refuse(number::exact(value), allowed)) }
    }

    /// Requires `low ≤ value ≤ high`.
    pub fn between(&self, value: impl Into<f64>, low: f64, high: f64) -> Checked {
        let value = value.into();
        if (low..=high).contains(&value) {
            return Ok(());
        }
        self.require(false, value, format!("from {} to {}", number::exact(low), number::exact(high)))
    }

    /// Requires `value` to lie below that of the key `other`.
    pub fn below(&self, value: f64, other: &str, bound: f64) -> Checked {
        self.require(value < bound, value, format_args!("below {other} ({})", number::exact(bound)))
    }

    /// Requires a list of `low` to `high` entries.
    pub fn count(&self, length: usize, low: usize, high: usize) -> Checked {
        if (low..=high).contains(&length) {
            return Ok(());
        }
        let entries = number::counted(length, "entry", "entries");
        Err(self.fault(format!("has {entries}, but must have {low} to {}", number::grouped(high))))
    }

    /// Requires a name that fits on one line of a legend.
    pub fn name(&self, name: &str) -> Checked {
        if name.chars().count() <= MAX_NAME_LENGTH && !name.contains(char::is_control) {
            return Ok(());
        }
        Err(self.refuse(quoted(name), format!("one line of at most {MAX_NAME_LENGTH} characters")))
    }
}

impl Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A user's text in quotes, cut to a length that fits a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MAX_QUOTED_LENGTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let ellipsis = if text.chars().nth(MAX_QUOTED_LENGTH).is_some() { "…" } else { "" };
    format!("\"{shown}{ellipsis}\"")
}

/// The candidate that is spelt most like `word`, by Jaro–Winkler similarity.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    candidates.into_iter().max_by_key(|candidate| (1e6 * similarity(word, candidate)) as u32)
}

/// Jaro and Winkler's measure, from 0 to 1, in any case.
pub fn similarity(word: &str, candidate: &str) -> f64 {
    let word: String = word.to_lowercase().chars().take(MAX_QUOTED_LENGTH).collect();
    strsim::jaro_winkler(&word, &candidate.to_lowercase())
}

/// "a, b or c", with the given last word.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, last_word: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {last_word} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}
