//! A figure of merit as its study declares it, and a value of one.
//!
//! The verdict's rows, the design window, the requirements' fields and schema, and the columns of a sweep all follow
//! from these declarations.

use serde::{Deserialize, Serialize, Serializer};

use super::{event::Event, lever::Remedy, limits::LimitInput, mission::Mission};
use crate::format::warning::Warning;

/// A figure of merit by which a mission can be judged.
#[derive(Debug)]
pub struct Metric {
    /// The `name` of its row in a report. No two metrics share a key.
    pub key: &'static str,
    /// The name in lower case, for use inside a sentence.
    pub label: &'static str,
    pub unit: Unit,
    /// Whether more is better, so that a limit is a minimum.
    pub is_higher_better: bool,
    pub topic: Topic,
    /// A few words under the label that say exactly which figure is meant.
    pub definition: &'static str,
    /// The words that stand for a value of 0, if the number would puzzle a reader.
    pub at_zero: Option<&'static str>,
    /// The input through which a user sets a limit on it.
    pub input: Option<&'static LimitInput>,
    /// Gives the limit in place of the input, for a metric whose limit follows from other parts of the mission.
    derived_limit: Option<fn(&Mission) -> Option<f64>>,
    /// Whether it is a part of another metric's total, which then fails first.
    pub is_part_of_a_total: bool,
    /// Whether a mission shows its value even if it has no limit on it.
    pub is_always_shown: bool,
    /// Whether one satellite of the fleet is enough to meet a limit on it.
    pub is_of_best_satellite: bool,
    /// The changes that are tried when its limit is missed, the most usual first.
    pub remedies: &'static [Remedy],
    /// Whether it is one of the figures by which the sites for a ground station are ranked.
    pub ranks_stations: bool,
}

/// The unit of a metric's value and limit, which also decides how they are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Second,
    SecondPerDay,
    Metre,
    Year,
    Byte,
    BytePerDay,
    /// A fraction, which is written as a percentage.
    Share,
    /// A number with no unit, written to three decimals.
    Ratio,
    /// A power ratio in decibels, written to one decimal. Its margin is a share of the ratio itself.
    Decibel,
    /// A whole number of the things that this plural names.
    Count(&'static str),
    /// Any other unit, by its symbol. A value is written to three digits.
    Symbol(&'static str),
}

/// The subject of a metric. A verdict lists its rows in this order, and within a topic in the order of declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Coverage,
    Communications,
    Imaging,
    Navigation,
    Spacecraft,
    Downlink,
    Power,
}

impl Topic {
    /// Returns the heading under which a verdict lists the rows of this topic. Some topics share one.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Coverage => "Coverage",
            Self::Imaging => "Images",
            Self::Communications | Self::Downlink => "Contact and data",
            Self::Navigation => "Orbit determination",
            Self::Spacecraft | Self::Power => "Spacecraft",
        }
    }
}

impl Unit {
    /// Returns the unit as a report names it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Second => "s",
            Self::SecondPerDay => "s/day",
            Self::Metre => "m",
            Self::Year => "years",
            Self::Byte => "bytes",
            Self::BytePerDay => "bytes/day",
            Self::Ratio | Self::Share => "",
            Self::Decibel => "dB",
            Self::Count(symbol) | Self::Symbol(symbol) => symbol,
        }
    }
}

impl Metric {
    /// Declares a metric of which less is better.
    pub const fn at_most(key: &'static str, label: &'static str, unit: Unit, topic: Topic) -> Self {
        Self {
            key,
            label,
            unit,
            is_higher_better: false,
            topic,
            definition: "",
            at_zero: None,
            input: None,
            derived_limit: None,
            is_part_of_a_total: false,
            is_always_shown: false,
            is_of_best_satellite: false,
            remedies: &[],
            ranks_stations: false,
        }
    }

    /// Declares a metric of which more is better.
    pub const fn at_least(key: &'static str, label: &'static str, unit: Unit, topic: Topic) -> Self {
        Self { is_higher_better: true, ..Self::at_most(key, label, unit, topic) }
    }

    pub const fn defined_as(self, definition: &'static str) -> Self {
        Self { definition, ..self }
    }

    pub const fn at_zero(self, words: &'static str) -> Self {
        Self { at_zero: Some(words), ..self }
    }

    /// Lets a user set a limit on the metric.
    pub const fn limited_by(self, input: &'static LimitInput) -> Self {
        Self { input: Some(input), ..self }
    }

    /// Takes the limit from the mission's other parts. Where `limit` gives `None`, the verdict has no such row.
    pub const fn with_derived_limit(self, limit: fn(&Mission) -> Option<f64>) -> Self {
        Self { derived_limit: Some(limit), ..self }
    }

    pub const fn always_shown(self) -> Self {
        Self { is_always_shown: true, ..self }
    }

    pub const fn of_the_best_satellite(self) -> Self {
        Self { is_of_best_satellite: true, ..self }
    }

    pub const fn remedied_by(self, remedies: &'static [Remedy]) -> Self {
        Self { remedies, ..self }
    }

    pub const fn ranking_stations(self) -> Self {
        Self { ranks_stations: true, ..self }
    }

    pub const fn part_of_a_total(self) -> Self {
        Self { is_part_of_a_total: true, ..self }
    }

    /// Returns the limit that a mission puts on the metric, if it has one.
    pub fn limit(&self, mission: &Mission) -> Option<f64> {
        match self.derived_limit {
            Some(limit) => limit(mission),
            None => mission.limits.value(self.input?),
        }
    }

    /// Returns the key with the unit at its end, such as `contact_s_day`, as the heading of a column.
    #[cfg_attr(target_arch = "wasm32", allow(dead_code, reason = "only the command line and the library use it"))]
    pub fn column(&self) -> String {
        let words = self.unit.symbol().split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        [self.key].into_iter().chain(words).collect::<Vec<_>>().join("_").to_lowercase()
    }
}

impl PartialEq for Metric {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// A report names a metric by its key.
impl Serialize for Metric {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key)
    }
}

/// What a study has found for one metric.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MetricValue {
    /// The metric's key.
    pub metric: String,
    /// The value in the metric's unit. If there is none, the note says why.
    pub value: Option<f64>,
    pub note: Option<String>,
    /// Whether the study can tell. If it cannot, a requirement is neither met nor missed.
    pub is_judged: bool,
    /// Whether the satellite has nothing to do in this case, so that the fleet is judged by its other satellites.
    pub is_idle: bool,
    /// Whether the true value is greater, by an unknown amount.
    pub is_lower_bound: bool,
    /// The values under the high and the low solar cycle.
    pub spread: Option<[f64; 2]>,
    /// If the value is a mean revisit, this is the mean response time of the same accesses.
    pub mean_response_s: Option<f64>,
    /// The part of the limit that is used up by something else, such as the propellant spent before the disposal.
    pub spent: f64,
    /// A warning that is due only if the mission has a limit on this metric.
    pub warning: Option<Warning>,
    /// If the study could have found no more than this value, this sentence says why. A limit beyond it is not judged.
    pub cap: Option<String>,
    /// If there is no value, the true one is known only to exceed this. A limit beyond it is not judged.
    pub exceeds: Option<f64>,
    /// The satellite that gives the value, in words, if the case is a season of the whole fleet.
    pub satellite: Option<String>,
    /// The index of the area's point at which the value is worst.
    pub place: Option<usize>,
    /// A clause on what makes the value bad in this case, such as "the Sun is under 10° at every pass there".
    pub cause: Option<String>,
    /// The moment at which the metric is worst, for the globe. If the value is a mean wait, this is the start of the longest wait.
    pub event: Option<Event>,
    /// If the value is a maximum gap, these are the gaps of each place, so that they can be joined across cases.
    pub gaps: Vec<Gaps>,
}

/// The times, s, for which one place is not seen within one case. A place that is never seen has all of it `before`.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Gaps {
    /// The wait from the case's start to the first access.
    pub before: f64,
    /// The longest gap between two accesses.
    pub longest: f64,
    /// The time from the case's start at which that gap begins.
    pub longest_from: f64,
    /// The wait from the last access to the case's end, or `None` if there is no access.
    pub after: Option<f64>,
}

impl MetricValue {
    pub fn new(metric: &Metric, value: f64) -> Self {
        Self {
            metric: metric.key.into(),
            value: Some(value),
            note: None,
            is_judged: true,
            is_idle: false,
            is_lower_bound: false,
            spread: None,
            mean_response_s: None,
            spent: 0.0,
            warning: None,
            cap: None,
            exceeds: None,
            satellite: None,
            place: None,
            cause: None,
            event: None,
            gaps: Vec::new(),
        }
    }

    /// Returns the finding that the metric has no value, so that any limit on it is missed. `why` is a sentence.
    pub fn missing(metric: &Metric, why: impl Into<String>) -> Self {
        Self { value: None, note: Some(why.into()), ..Self::new(metric, 0.0) }
    }

    /// Returns the finding that the study cannot tell the metric's value. `why` is a sentence.
    pub fn unjudged(metric: &Metric, why: impl Into<String>) -> Self {
        Self { is_judged: false, ..Self::missing(metric, why) }
    }

    pub fn at(self, event: Option<Event>) -> Self {
        Self { event, ..self }
    }

    /// Returns the value if there is one, and otherwise [`MetricValue::missing`].
    pub fn or_missing(metric: &Metric, value: Option<f64>, why: &str) -> Self {
        value.map_or_else(|| Self::missing(metric, why), |value| Self::new(metric, value))
    }
}
