//! The names of the statistics of access that a requirement can put a limit on.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::error::{Checked, Key};

/// Whose figure of merit is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Scope {
    /// Each point's own figure, averaged.
    #[default]
    Grid,
    /// The figure of the union of all points' windows: some part is seen.
    Area,
    /// The figure of the point at which it is worst.
    WorstPoint,
}

impl Scope {
    /// The scope in which to look for an extreme, such as the longest gap: a mean over points hides it.
    pub fn of_extremes(self) -> Self {
        if self == Self::Area { Self::Area } else { Self::WorstPoint }
    }
}

/// A statistic of the accesses to a point or an area.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Figure {
    #[default]
    MeanRevisit,
    MinRevisit,
    MaxRevisit,
    PercentileRevisit,
    MeanResponse,
    Accesses,
    TimeCovered,
    #[serde(rename = "within_1h")]
    Within1h,
    #[serde(rename = "within_2h")]
    Within2h,
    WithinLimit,
    MeanAccess,
    MaxAccess,
    MeanLatency,
    MaxLatency,
}

impl Figure {
    /// In the order of their declaration.
    pub const ALL: [Self; 14] = [
        Self::MeanRevisit,
        Self::MinRevisit,
        Self::MaxRevisit,
        Self::PercentileRevisit,
        Self::MeanResponse,
        Self::Accesses,
        Self::TimeCovered,
        Self::Within1h,
        Self::Within2h,
        Self::WithinLimit,
        Self::MeanAccess,
        Self::MaxAccess,
        Self::MeanLatency,
        Self::MaxLatency,
    ];

    /// Those that a scenario has, with a downlink or without.
    pub fn all(has_downlink: bool) -> impl Iterator<Item = Self> + Clone {
        Self::ALL.into_iter().filter(move |figure| has_downlink || !figure.is_latency())
    }

    /// Whether it needs a downlink.
    pub fn is_latency(self) -> bool {
        matches!(self, Self::MeanLatency | Self::MaxLatency)
    }

    /// A latency is of a point, so the area has none.
    pub fn check_scope(self, key: &Key, scope: Scope) -> Checked {
        if self.is_latency() && scope == Scope::Area {
            return Err(key.refuse("\"area\"", "\"grid\" or \"worst_point\" for a latency"));
        }
        Ok(())
    }

    /// Whether it is a wait, of which less is better. Of every other figure, more is better.
    pub fn is_wait(self) -> bool {
        matches!(
            self,
            Self::MeanRevisit | Self::MinRevisit | Self::MaxRevisit | Self::PercentileRevisit | Self::MeanResponse
        ) || self.is_latency()
    }

    /// Whether it is in seconds.
    pub fn is_duration(self) -> bool {
        self.is_wait() || matches!(self, Self::MeanAccess | Self::MaxAccess)
    }

    /// The worse of two of its values.
    pub fn worse(self, a: f64, b: f64) -> f64 {
        if self.is_wait() { a.max(b) } else { a.min(b) }
    }
}
