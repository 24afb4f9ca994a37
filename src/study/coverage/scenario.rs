//! The input of the coverage study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    area::{Area, check_ring},
    constellation::Constellation,
    design::Search,
    figures::{Figure, Scope},
    sensor::Sensor,
    sweep::Sweep,
};
use crate::{
    astro::time::{DAY, HOUR},
    format::error::{Checked, Key, key},
};

/// The most constellations side by side: one for each colour of a chart.
pub const MAX_CONSTELLATIONS: usize = 8;
const MAX_DAYS: f64 = 3660.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    pub start: String,
    pub days: f64,
    pub constellations: Vec<Constellation>,
    pub sensor: Sensor,
    pub area: Area,
    pub requirement: Option<Requirement>,
    /// The percentile of `percentile_revisit_s`.
    #[serde(default = "default_percentile")]
    pub percentile: f64,
    /// The limit of `within_limit`.
    #[serde(default = "default_gap_limit")]
    pub gap_limit_s: f64,
    /// Whether the waits before the first access and after the last count as gaps, as in STK.
    #[serde(default)]
    pub count_end_gaps: bool,
    /// Whether the windows of one satellite's pass are joined into one access.
    #[serde(default)]
    pub one_access_a_pass: bool,
    #[serde(default)]
    pub list_windows: bool,
    /// Asks for each constellation's figures with its worst single satellite lost.
    #[serde(default)]
    pub lose_one: bool,
    pub sweep: Option<Sweep>,
    pub search: Option<Search>,
    #[serde(default)]
    pub view: View,
}

fn default_percentile() -> f64 {
    95.0
}

fn default_gap_limit() -> f64 {
    6.0 * HOUR
}

/// A time figure that must not exceed a limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Requirement {
    #[serde(default)]
    pub figure: Figure,
    #[serde(default)]
    pub scope: Scope,
    pub limit_s: f64,
}

/// What the charts show. It never changes the report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// Whose gaps the distribution and the histogram show.
    pub gaps: Scope,
    /// The constellation on the map of the area and on the ground tracks.
    pub constellation: u32,
    /// The constellation whose figures are taken from it, on the map of the area.
    pub minus: Option<u32>,
    pub figure: Figure,
    /// What the chart of the whole span shows.
    pub history: History,
    pub timeline_days: f64,
    /// The moment of the ground tracks. Past the span's end, the end is shown.
    pub time_s: f64,
    /// The longitude and latitude of the middle of the area's map, and its height in degrees.
    pub map: Option<[f64; 3]>,
    /// The corners so far of an area that is being drawn.
    pub sketch: Option<Vec<[f64; 2]>>,
}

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
        }
    }
}

impl Scenario {
    /// Checks all but the start, the constellations, the area and the total work.
    pub fn check(&self) -> Checked {
        key("days").between(self.days, 0.01, MAX_DAYS)?;
        let list = key("constellations");
        list.count(self.constellations.len(), 1, MAX_CONSTELLATIONS)?;
        self.sensor.check(&key("sensor"))?;
        key("percentile").between(self.percentile, 1.0, 100.0)?;
        key("gap_limit_s").between(self.gap_limit_s, 1.0, MAX_DAYS * DAY)?;
        if let Some(requirement) = self.requirement {
            key("requirement.limit_s").between(requirement.limit_s, 0.0, MAX_DAYS * DAY)?;
            if !requirement.figure.is_wait() {
                let times = "mean_revisit, min_revisit, max_revisit, percentile_revisit or mean_response";
                return Err(key("requirement.figure").refuse(crate::format::typed::write(&requirement.figure), times));
            }
        }
        if let Some(sweep) = &self.sweep {
            self.check_index(&key("sweep.constellation"), sweep.constellation)?;
            sweep.check(&key("sweep"))?;
        }
        self.search.as_ref().map_or(Ok(()), |search| search.check(&key("search")))?;
        let ranges = [[-720.0, 720.0], [-90.0, 90.0], [0.01, 180.0]];
        for (axis, (&value, [low, high])) in self.view.map.iter().flatten().zip(ranges).enumerate() {
            key("view.map").item(axis).between(value, low, high)?;
        }
        self.view.sketch.as_ref().map_or(Ok(()), |corners| check_ring(&key("view.sketch"), corners, 0))?;
        self.check_index(&key("view.constellation"), self.view.constellation)?;
        self.check_index(&key("view.minus"), self.view.minus.unwrap_or(0))?;
        key("view.timeline_days").between(self.view.timeline_days, 0.01, MAX_DAYS)?;
        key("view.time_s").between(self.view.time_s, 0.0, MAX_DAYS * DAY)
    }

    /// The figure that matters most: the requirement's, or else the grid's mean revisit.
    pub fn leading_figure(&self) -> (Figure, Scope) {
        self.requirement.map_or((Figure::MeanRevisit, Scope::Grid), |asked| (asked.figure, asked.scope))
    }

    fn check_index(&self, key: &Key, index: u32) -> Checked {
        key.between(index, 0.0, self.constellations.len() as f64 - 1.0)
    }
}
