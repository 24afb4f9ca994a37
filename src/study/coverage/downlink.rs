//! The ground stations that receive a constellation's data.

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
