//! The coverage figures of merit: the statistics of access that a requirement can put a limit on.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::format::error::{Checked, Key};

/// The way in which a figure of merit is taken over the area's points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Scope {
    /// The figure is computed for each point, and then averaged over the points.
    #[default]
    Grid,
    /// The figure is computed for the union of all points' access windows, during which some part of the area is seen.
    Area,
    /// The figure is computed for each point, and the worst value is taken.
    WorstPoint,
}

impl Scope {
    /// Returns the scope in which to look for an extreme, such as the longest gap. The worst point replaces the grid,
    /// because a mean over points hides an extreme.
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
    MeanOrderToDelivery,
    MaxOrderToDelivery,
}

impl Figure {
    /// Every figure of merit, in the order of declaration.
    pub const ALL: [Self; 16] = [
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
        Self::MeanOrderToDelivery,
        Self::MaxOrderToDelivery,
    ];

    /// Returns the figures of merit that a scenario has. A latency needs a downlink, and an order also an uplink.
    pub fn all(has_downlink: bool, has_uplink: bool) -> impl Iterator<Item = Self> + Clone {
        let is_there =
            move |figure: &Self| (has_downlink || !figure.is_latency()) && (has_uplink || !figure.is_of_orders());
        Self::ALL.into_iter().filter(is_there)
    }

    /// Returns whether the figure is a wait for data to reach a station, from the image or from its order.
    pub fn is_latency(self) -> bool {
        matches!(self, Self::MeanLatency | Self::MaxLatency) || self.is_of_orders()
    }

    /// Returns whether the figure is a time from order to delivery.
    pub fn is_of_orders(self) -> bool {
        matches!(self, Self::MeanOrderToDelivery | Self::MaxOrderToDelivery)
    }

    /// Checks that the figure exists in `scope`. A latency is defined for a point, so the area as a whole has none.
    pub fn check_scope(self, key: &Key, scope: Scope) -> Checked {
        if self.is_latency() && scope == Scope::Area {
            return Err(key.refuse("\"area\"", "\"grid\" or \"worst_point\" for a latency"));
        }
        Ok(())
    }

    /// Returns whether the figure is a waiting time, for which less is better. For every other figure, more is better.
    pub fn is_wait(self) -> bool {
        matches!(
            self,
            Self::MeanRevisit | Self::MinRevisit | Self::MaxRevisit | Self::PercentileRevisit | Self::MeanResponse
        ) || self.is_latency()
    }

    /// Returns whether the figure is a duration, in seconds.
    pub fn is_duration(self) -> bool {
        self.is_wait() || matches!(self, Self::MeanAccess | Self::MaxAccess)
    }

    /// Returns the worse of two values of this figure.
    pub fn worse(self, a: f64, b: f64) -> f64 {
        if self.is_wait() { a.max(b) } else { a.min(b) }
    }
}
