//! The input of the coverage study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    design_space::Search,
    downlink::{Downlink, Uplink},
    sweep::Sweep,
};
use crate::{
    astro::time::{DAY, HOUR},
    format::error::{Checked, Key, key},
    model::{
        area::{Area, check_ring},
        constellation::{Constellation, MAX_SATELLITES},
        coverage_figure::{Figure, Scope},
        requirement::{Requirement, Requirements},
        sensor::Sensor,
        station::{GroundPoint, GroundStation, MAX_STATIONS},
    },
};

/// The most constellations that a scenario may compare: one for each colour of a chart.
pub const MAX_CONSTELLATIONS: usize = 8;
/// The longest analysis interval: ten years of 366 days.
const MAX_DAYS: f64 = 3660.0;

/// All the input of the coverage study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// The start of the analysis interval, UTC.
    pub start: String,
    /// The duration of the analysis interval.
    pub days: f64,
    pub constellations: Vec<Constellation>,
    pub sensor: Sensor,
    pub area: Area,
    pub requirement: Option<Requirement>,
    /// A point is covered while at least this many satellites see it.
    #[serde(default = "one")]
    pub min_satellites: u32,
    pub downlink: Option<Downlink>,
    pub uplink: Option<Uplink>,
    /// Whether the report has each pass over the downlink's stations, or without a downlink over the area's points.
    #[serde(default)]
    pub list_passes: bool,
    /// The percentile of the gaps that `percentile_revisit_s` reports.
    #[serde(default = "default_percentile")]
    pub percentile: f64,
    /// The longest gap that counts toward the figure `within_limit`.
    #[serde(default = "default_gap_limit")]
    pub gap_limit_s: f64,
    /// Whether the waits before the first access and after the last count as gaps, as in STK.
    #[serde(default)]
    pub count_end_gaps: bool,
    /// Whether the windows of one satellite's pass are joined into one access.
    #[serde(default)]
    pub one_access_a_pass: bool,
    /// Whether the report has each point's access windows.
    #[serde(default)]
    pub list_windows: bool,
    /// Whether the report has each constellation's figures after the worst loss of a single satellite.
    #[serde(default)]
    pub lose_one: bool,
    pub sweep: Option<Sweep>,
    pub search: Option<Search>,
    #[serde(default)]
    pub view: View,
}

fn one() -> u32 {
    1
}

pub(super) fn default_percentile() -> f64 {
    95.0
}

pub(super) fn default_gap_limit() -> f64 {
    6.0 * HOUR
}

/// The settings of the charts. They never change the report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// The scope whose gaps the distribution and the histogram show.
    pub gaps: Scope,
    /// The index, from 0, of the constellation that the area's map and the ground tracks show.
    pub constellation: u32,
    /// The index of a constellation whose figures the area's map subtracts from those of `constellation`.
    pub minus: Option<u32>,
    pub figure: Figure,
    /// The quantity that the chart of the whole analysis interval shows.
    pub history: History,
    /// The duration that the timeline shows, from the start of the analysis interval.
    pub timeline_days: f64,
    /// The time at which the ground tracks are drawn, from the start. A time past the analysis interval shows its end.
    pub time_s: f64,
    /// The longitude and latitude of the centre of the area's map, and the map's height, all in degrees.
    pub map: Option<[f64; 3]>,
    /// The corners so far of an area that is being drawn, as longitude and latitude in degrees.
    pub sketch: Option<Vec<[f64; 2]>>,
    /// The number, from 1, of the pass on the sky plot. A number past the last pass shows the last.
    pub pass: u32,
    /// The index, from 0, of the station whose details the form shows.
    pub station: u32,
}

/// What the chart of the analysis interval shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum History {
    Gaps,
    Accesses,
}

impl Default for View {
    fn default() -> Self {
        Self {
            gaps: Scope::Area,
            constellation: 0,
            minus: None,
            figure: Figure::MeanRevisit,
            history: History::Gaps,
            timeline_days: 2.0,
            time_s: 0.0,
            map: None,
            sketch: None,
            pass: 1,
            station: 0,
        }
    }
}

impl View {
    fn check(&self, key: &Key, constellations: usize) -> Checked {
        if let Some([lon_deg, lat_deg, height_deg]) = self.map {
            key.at("map").item(0).between(lon_deg, -720.0, 720.0)?;
            key.at("map").item(1).between(lat_deg, -90.0, 90.0)?;
            key.at("map").item(2).between(height_deg, 0.01, 180.0)?;
        }
        if let Some(corners) = &self.sketch {
            check_ring(&key.at("sketch"), corners, 0)?;
        }

        check_index(&key.at("constellation"), self.constellation, constellations)?;
        check_index(&key.at("minus"), self.minus.unwrap_or(0), constellations)?;
        key.at("pass").between(self.pass, 1.0, 1e6)?;
        key.at("timeline_days").between(self.timeline_days, 0.01, MAX_DAYS)?;
        key.at("time_s").between(self.time_s, 0.0, MAX_DAYS * DAY)
    }
}

impl Scenario {
    /// Checks every value except the start, the constellations, the area and the total work.
    pub fn check(&self) -> Checked {
        let constellations = self.constellations.len();
        key("days").between(self.days, 0.01, MAX_DAYS)?;
        key("constellations").count(constellations, 1, MAX_CONSTELLATIONS)?;
        self.sensor.check(&key("sensor"))?;
        key("percentile").between(self.percentile, 1.0, 100.0)?;
        key("gap_limit_s").between(self.gap_limit_s, 1.0, MAX_DAYS * DAY)?;

        if let Some(requirement) = &self.requirement {
            requirement.check(&key("requirement"), MAX_DAYS * DAY)?;
        }
        key("min_satellites").between(self.min_satellites, 1.0, MAX_SATELLITES as f64)?;
        if let Some(downlink) = &self.downlink {
            downlink.check(&key("downlink"), MAX_DAYS * DAY)?;
        }
        if let Some(uplink) = &self.uplink {
            self.downlink.as_ref().ok_or_else(|| key("uplink").fault("needs a downlink, which delivers the images"))?;
            uplink.check(&key("uplink"), MAX_DAYS * DAY)?;
        }
        if let Some(sweep) = &self.sweep {
            if sweep.figure.is_of_orders() && self.uplink.is_none() {
                return Err(key("sweep.figure").fault("is a time from order to delivery, which needs an uplink"));
            }
            if sweep.figure.is_latency() && self.downlink.is_none() {
                return Err(key("sweep.figure").fault("is a latency, which needs a downlink"));
            }
            sweep.figure.check_scope(&key("sweep.scope"), sweep.scope)?;
            check_index(&key("sweep.constellation"), sweep.constellation, constellations)?;
            sweep.check(&key("sweep"))?;
        }
        if let Some(search) = &self.search {
            check_index(&key("search.constellation"), search.constellation.unwrap_or(0), constellations)?;
            search.check(&key("search"))?;
        }
        self.view.check(&key("view"), constellations)
    }

    /// Returns whether the area's points serve as stations, and the scenario asks only for the passes over them.
    pub fn is_only_about_passes(&self) -> bool {
        let asks_about_revisit =
            self.requirement.is_some() || self.sweep.is_some() || self.search.is_some() || self.lose_one;
        let is_plain_contact = matches!(self.sensor, Sensor::Elevation { .. }) && self.min_satellites == 1;
        self.list_passes && self.downlink.is_none() && is_plain_contact && !asks_about_revisit
    }

    pub fn requirements(&self) -> Requirements {
        Requirements {
            revisit: self.requirement,
            latency: self.downlink.as_ref().and_then(|downlink| downlink.requirement),
            order_to_delivery: self.uplink.as_ref().and_then(|uplink| uplink.requirement),
        }
    }

    /// Returns the figures of merit that the scenario has.
    pub fn figures(&self) -> impl Iterator<Item = Figure> + Clone + use<> {
        Figure::all(self.downlink.is_some(), self.uplink.is_some())
    }

    /// Returns the stations that send orders. There are none without an uplink.
    pub(super) fn uplink_stations(&self) -> Vec<GroundPoint> {
        let Some((uplink, downlink)) = self.uplink.as_ref().zip(self.downlink.as_ref()) else { return Vec::new() };
        let stations = GroundStation::all(uplink.stations.as_ref().unwrap_or(&downlink.stations), 0.0);
        stations.into_iter().map(|station| station.ground_point).collect()
    }

    /// The checked stations: the downlink's, or else the area's points if their passes are listed.
    pub(super) fn ground_stations(&self) -> Checked<Vec<GroundStation>> {
        if let Some(downlink) = &self.downlink {
            return Ok(GroundStation::all(&downlink.stations, 0.0));
        }
        if !self.list_passes {
            return Ok(Vec::new());
        }

        match &self.area {
            Area::Points { points } if points.len() <= MAX_STATIONS => {
                let mask_deg = match self.sensor {
                    Sensor::Elevation { min_elevation_deg } => min_elevation_deg,
                    _ => 0.0,
                };
                Ok(GroundStation::all(points, mask_deg))
            }
            _ => Err(key("list_passes")
                .fault(format!("needs stations: a downlink, or an area of at most {MAX_STATIONS} points"))),
        }
    }

    /// The figure of merit that matters most: the requirement's, or else the grid's mean revisit.
    pub fn leading_figure(&self) -> (Figure, Scope) {
        match self.requirements().leading() {
            Some(Requirement { figure, scope, .. }) => (figure, scope),
            None => (Figure::MeanRevisit, Scope::Grid),
        }
    }
}

fn check_index(key: &Key, index: u32, count: usize) -> Checked {
    key.between(index, 0.0, count as f64 - 1.0)
}
