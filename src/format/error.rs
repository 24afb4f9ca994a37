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
#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
#[error("{path}{}{problem}", if path.is_empty() { "" } else { " " })]
pub struct InputError {
    path: String,
    problem: Problem,
}

/// What is wrong with a value. It prints as the rest of a sentence whose subject is the value's key or label.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Problem {
    /// A number is not one of those allowed.
    Number { value: f64, allowed: Allowed },
    /// One part of a text is wrong, such as the altitude in a Walker code. The inner error's path names the part in words.
    InPart { quoted_text: String, error: Box<InputError> },
    /// A fact makes the input unusable, and the advice says what to change.
    Advised { fact: String, advice: String },
    /// Any other problem, in words.
    Other(String),
}

/// The numbers that a key allows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Allowed {
    /// Any number from the first to the second, both included.
    Between(f64, f64),
    /// Any number below `bound`, which is the value of the key `other`.
    Below { other: String, bound: f64 },
    /// The numbers that these words describe.
    Described(String),
}

impl Problem {
    /// Returns the problem in words, with each number as `show` writes it. A form shows numbers in its own units.
    pub fn in_words(&self, show: &dyn Fn(f64) -> String) -> String {
        match self {
            Self::Number { value, allowed } => {
                let allowed = match allowed {
                    Allowed::Between(low, high) => format!("from {} to {}", show(*low), show(*high)),
                    Allowed::Below { other, bound } => format!("below {other} ({})", show(*bound)),
                    Allowed::Described(words) => words.clone(),
                };
                format!("is {}, but must be {allowed}", show(*value))
            }
            Self::InPart { quoted_text, error } => format!("is {quoted_text}, where {error}"),
            Self::Advised { fact, advice } => format!("{fact}; {advice}"),
            Self::Other(words) => words.clone(),
        }
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.in_words(&number::exact))
    }
}

/// Two errors are equal if they say the same of the same key.
impl PartialEq for InputError {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path && self.problem.to_string() == other.problem.to_string()
    }
}

impl Eq for InputError {}

impl InputError {
    /// The key at fault, such as `constellations[0].altitude_km`. It is empty when the fault lies
    /// in the file or link as a whole.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Returns the number that was refused, if the fault is that of a number.
    pub fn value(&self) -> Option<f64> {
        match self.problem {
            Problem::Number { value, .. } => Some(value),
            _ => None,
        }
    }

    /// Returns the least and the greatest number allowed, if the fault is a number outside a fixed range.
    pub fn bounds(&self) -> Option<[f64; 2]> {
        match self.problem {
            Problem::Number { allowed: Allowed::Between(low, high), .. } => Some([low, high]),
            _ => None,
        }
    }

    /// Returns the error for a fault in the input as a whole.
    pub(crate) fn whole(sentence: impl Into<String>) -> Self {
        Key::ROOT.fault(sentence)
    }

    /// Returns this error for a value that stands under the key `name`.
    pub(crate) fn under(self, name: &str) -> Self {
        let path = if self.path.is_empty() { name.into() } else { format!("{name}.{}", self.path) };
        Self { path, ..self }
    }

    /// Returns the message with its full stop.
    pub(crate) fn sentence(&self) -> String {
        format!("{}.", self.to_string().trim_end_matches('.'))
    }

    /// Returns what is wrong without the key, so that a form can put the field's label before it.
    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }
}

/// The outcome of a check.
pub type Checked<T = ()> = Result<T, InputError>;

/// The path to a key in a scenario.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Key(String);

/// Returns the key of this name at a scenario's top level.
pub fn key(name: &str) -> Key {
    Key::ROOT.at(name)
}

impl Key {
    /// The scenario as a whole.
    pub const ROOT: Self = Self(String::new());

    /// Returns the key of this name within the object at this key.
    pub fn at(&self, name: &str) -> Self {
        Self(if self.0.is_empty() { name.into() } else { format!("{}.{name}", self.0) })
    }

    /// Returns the key of an entry, counted from 0, of the list at this key.
    pub fn item(&self, index: usize) -> Self {
        Self(format!("{}[{index}]", self.0))
    }

    /// Returns the error of a problem at this key.
    pub fn error(&self, problem: Problem) -> InputError {
        InputError { path: self.0.clone(), problem }
    }

    /// Returns an error whose sentence is this key, followed by `words`.
    pub fn fault(&self, words: impl Into<String>) -> InputError {
        self.error(Problem::Other(words.into()))
    }

    /// Returns the error "`key` is `value`, but must be `allowed`".
    pub fn refuse(&self, value: impl Display, allowed: impl Display) -> InputError {
        self.fault(format!("is {value}, but must be {allowed}"))
    }

    fn check_number(&self, holds: bool, value: f64, allowed: impl FnOnce() -> Allowed) -> Checked {
        if holds { Ok(()) } else { Err(self.error(Problem::Number { value, allowed: allowed() })) }
    }

    /// Refuses a number unless `holds` is true. `allowed` describes the numbers that would do.
    pub fn require(&self, holds: bool, value: f64, allowed: impl Display) -> Checked {
        self.check_number(holds, value, || Allowed::Described(allowed.to_string()))
    }

    /// Requires `low ≤ value ≤ high`.
    pub fn between(&self, value: impl Into<f64>, low: f64, high: f64) -> Checked {
        let value = value.into();
        self.check_number((low..=high).contains(&value), value, || Allowed::Between(low, high))
    }

    /// Requires `value` to lie below `bound`, which is the value of the key `other`.
    pub fn below(&self, value: f64, other: &str, bound: f64) -> Checked {
        self.check_number(value < bound, value, || Allowed::Below { other: other.into(), bound })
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

/// Returns a user's text in quotes, cut to a length that fits a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MAX_QUOTED_LENGTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let ellipsis = if text.chars().nth(MAX_QUOTED_LENGTH).is_some() { "…" } else { "" };
    format!("\"{shown}{ellipsis}\"")
}

/// Returns the candidate that is spelt most like `word`, by Jaro–Winkler similarity.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    candidates.into_iter().max_by_key(|candidate| (1e6 * similarity(word, candidate)) as u32)
}

/// Returns the Jaro–Winkler similarity of two words, from 0 to 1, without regard to case.
pub fn similarity(word: &str, candidate: &str) -> f64 {
    let word: String = word.to_ascii_lowercase().chars().take(MAX_QUOTED_LENGTH).collect();
    strsim::jaro_winkler(&word, &candidate.to_ascii_lowercase())
}

/// Returns items as a list such as "a, b or c", with `last_word` before the last.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, last_word: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {last_word} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}
