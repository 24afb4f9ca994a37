//! The ground stations that receive a constellation's data, and those that send it orders.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    format::error::{Checked, Key},
    model::{requirement::Requirement, station::Station},
};

/// The input of the latency analysis. Latency is the time from the end of a satellite's access window on a point to its
/// next contact with a station.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Downlink {
    /// The ground stations. A station that gives no elevation mask has a mask of 0°.
    pub stations: Vec<Station>,
    /// A limit on `mean_latency` or `max_latency`.
    pub requirement: Option<Requirement>,
}

impl Downlink {
    pub(super) fn check(&self, key: &Key, max_limit_s: f64) -> Checked {
        Station::check_all(&self.stations, &key.at("stations"))?;
        match &self.requirement {
            Some(requirement) => requirement.check_latency(&key.at("requirement"), max_limit_s),
            None => Ok(()),
        }
    }
}

/// The input of the analysis of the time from an order to its delivery, which also needs a downlink.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Uplink {
    /// The stations that send the orders. If they are left out, the downlink's stations do.
    pub stations: Option<Vec<Station>>,
    /// A limit on `mean_order_to_delivery` or `max_order_to_delivery`.
    pub requirement: Option<Requirement>,
}

impl Uplink {
    pub(super) fn check(&self, key: &Key, max_limit_s: f64) -> Checked {
        if let Some(stations) = &self.stations {
            Station::check_all(stations, &key.at("stations"))?;
        }
        self.requirement.map_or(Ok(()), |limit| limit.check_order_to_delivery(&key.at("requirement"), max_limit_s))
    }
}
