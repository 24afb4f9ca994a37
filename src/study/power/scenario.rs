//! The input of the power study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    format::error::{Checked, Key, key},
    model::{
        orbit::Orbit,
        power_system::{Attitude, Battery, Panel, PowerSystem, check_imaging_time},
        station::Station,
    },
};

/// The longest interval is five years. `age_years` reaches the later ones.
const MAX_DAYS: f64 = 1830.0;
/// The most stations times days, which allows a year of the largest network.
const MAX_STATION_DAYS: f64 = 24_000.0;
/// The values that a required margin, and a limit on the depth of discharge, may have.
pub const MARGIN_RANGE: [f64; 2] = [0.0, 10.0];
pub const DEPTH_RANGE: [f64; 2] = [0.01, 1.0];

/// One satellite's panels, battery and loads, on its orbit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// The start, UTC. The battery is full then.
    pub epoch: String,
    pub days: f64,
    pub orbit: Orbit,
    pub attitude: Attitude,
    pub panels: Vec<Panel>,
    /// The share of the sunlight on a new panel that reaches the bus.
    pub efficiency: f64,
    /// The share of their output that the cells lose each year.
    #[serde(default)]
    pub degradation_year: f64,
    /// The time that the cells have spent in orbit before the epoch.
    #[serde(default)]
    pub age_years: f64,
    /// The load that is always on.
    pub load_w: f64,
    /// The further load while the payload is imaging.
    #[serde(default)]
    pub imaging_load_w: f64,
    /// The time for which the payload images in each revolution.
    #[serde(default)]
    pub imaging_s_orbit: f64,
    /// Whether it images around the orbit's midnight, which is the worst time for the battery. If not, it does around noon.
    #[serde(default)]
    pub images_at_night: bool,
    /// The further load while any station is in contact.
    #[serde(default)]
    pub contact_load_w: f64,
    /// The ground stations. A station that gives no mask has a mask of 0°.
    #[serde(default)]
    pub stations: Vec<Station>,
    pub battery: Battery,
    /// The power margin that the array and the imaging time are sized for. The default is 0.
    pub required_margin: Option<f64>,
    /// The depth of discharge that the battery and the imaging time are sized for. The default is 1.
    pub allowed_depth_of_discharge: Option<f64>,
}

impl Scenario {
    /// Checks all but the date and the orbit.
    pub(super) fn check(&self) -> Checked {
        if !self.stations.is_empty() {
            Station::check_all(&self.stations, &key("stations"))?;
        }
        let max_days = MAX_DAYS.min((MAX_STATION_DAYS / self.loaded_stations().len() as f64).floor());
        key("days").between(self.days, 0.01, max_days)?;

        self.system().check(&Key::ROOT)?;
        key("age_years").between(self.age_years, 0.0, 60.0)?;
        check_imaging_time(&key("imaging_s_orbit"), self.imaging_s_orbit)?;
        key("required_margin").between(self.margin_limit(), MARGIN_RANGE[0], MARGIN_RANGE[1])?;
        key("allowed_depth_of_discharge").between(self.depth_limit(), DEPTH_RANGE[0], DEPTH_RANGE[1])
    }

    /// Returns the power system, in the form in which a mission holds it.
    pub fn system(&self) -> PowerSystem {
        PowerSystem {
            attitude: self.attitude,
            panels: self.panels.clone(),
            efficiency: self.efficiency,
            degradation_year: self.degradation_year,
            load_w: self.load_w,
            imaging_load_w: self.imaging_load_w,
            contact_load_w: self.contact_load_w,
            battery: self.battery,
        }
    }

    /// Returns the stations whose contacts cost any power.
    pub fn loaded_stations(&self) -> &[Station] {
        if self.contact_load_w > 0.0 { &self.stations } else { &[] }
    }

    pub fn margin_limit(&self) -> f64 {
        self.required_margin.unwrap_or(0.0)
    }

    pub fn depth_limit(&self) -> f64 {
        self.allowed_depth_of_discharge.unwrap_or(1.0)
    }

    /// Returns the share of their first output that the cells keep, this many years after the epoch.
    pub fn remaining_output(&self, years: f64) -> f64 {
        (1.0 - self.degradation_year).powf(self.age_years + years)
    }
}
