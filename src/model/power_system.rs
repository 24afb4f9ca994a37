//! A spacecraft's solar panels, its battery and its loads.
//!
//! The body axes are those of a satellite that points at the nadir: +x is along the track, +y is against the orbit's normal,
//! and +z is down.

use std::f64::consts::FRAC_2_PI;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    astro::Vec3,
    format::error::{Checked, Key},
    numeric::greater,
};

pub const MAX_PANELS: usize = 24;
/// The greatest load of any kind, W.
const MAX_LOAD_W: f64 = 1e6;
/// Over all directions, a flat face shows this share of its area on average.
pub const TUMBLING_SHARE: f64 = 0.25;

/// The electrical power system of a mission's spacecraft.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct PowerSystem {
    pub attitude: Attitude,
    pub panels: Vec<Panel>,
    /// The share of the sunlight on a new panel that reaches the bus.
    pub efficiency: f64,
    /// The share of their output that the cells lose each year.
    #[serde(default)]
    pub degradation_year: f64,
    /// The load that is always on.
    pub load_w: f64,
    /// The further load while the payload is imaging.
    #[serde(default)]
    pub imaging_load_w: f64,
    /// The further load while a station is in contact.
    #[serde(default)]
    pub contact_load_w: f64,
    pub battery: Battery,
}

/// How the spacecraft is turned.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Attitude {
    /// Its +z axis points down, and its +x axis along the track.
    Nadir,
    /// It has no attitude control, and each panel takes a quarter of the sunlight.
    Tumbling,
}

/// A flat solar panel with cells on one side. It has either a `normal` or an `axis`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Panel {
    /// The area of its cells.
    pub area_m2: f64,
    /// The direction in which a fixed panel faces, in body axes.
    pub normal: Option<[f64; 3]>,
    /// The axis about which a wing turns to the Sun, in body axes.
    pub axis: Option<[f64; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Battery {
    pub capacity_wh: f64,
    /// The share of the charging energy that the battery gives back.
    pub efficiency: f64,
}

/// How a checked panel is mounted, with a unit vector in body axes.
#[derive(Clone, Copy)]
pub enum Mounting {
    Fixed { normal: Vec3 },
    Turning { axis: Vec3 },
}

impl Mounting {
    /// Returns the cosine of the Sun's angle from the panel's normal, or 0 if the Sun is behind it.
    #[inline(always)]
    pub fn illumination(&self, to_sun: &Vec3) -> f64 {
        match self {
            Self::Fixed { normal } => greater(normal.dot(to_sun), 0.0),
            Self::Turning { axis } => greater(1.0 - axis.dot(to_sun).powi(2), 0.0).sqrt(),
        }
    }
}

impl Panel {
    pub const fn fixed(area_m2: f64, normal: [f64; 3]) -> Self {
        Self { area_m2, normal: Some(normal), axis: None }
    }

    pub const fn turning(area_m2: f64, axis: [f64; 3]) -> Self {
        Self { area_m2, normal: None, axis: Some(axis) }
    }

    fn check(&self, key: &Key) -> Checked {
        /// A direction that is shorter than this has none, and no component may be greater than its reciprocal.
        const MIN_LENGTH: f64 = 1e-6;

        key.at("area_m2").between(self.area_m2, 1e-5, 10_000.0)?;
        let (key, direction) = match (self.normal, self.axis) {
            (Some(normal), None) => (key.at("normal"), normal),
            (None, Some(axis)) => (key.at("axis"), axis),
            (None, None) => return Err(key.at("normal").fault("is missing; give either normal or axis")),
            (Some(_), Some(_)) => {
                return Err(key.at("axis").fault("is given together with normal; give only one of them"));
            }
        };
        for (index, component) in direction.into_iter().enumerate() {
            key.item(index).between(component, -1.0 / MIN_LENGTH, 1.0 / MIN_LENGTH)?;
        }
        if Vec3::from(direction).norm() < MIN_LENGTH {
            return Err(key.refuse("[0, 0, 0]", "a direction, such as [0, 0, -1]"));
        }
        Ok(())
    }

    pub fn mounting(&self) -> Mounting {
        match (self.axis, self.normal) {
            (Some(axis), _) => Mounting::Turning { axis: Vec3::from(axis).normalize() },
            (None, normal) => Mounting::Fixed { normal: Vec3::from(normal.unwrap_or_default()).normalize() },
        }
    }
}

/// Checks the time for which a payload images in each revolution.
pub fn check_imaging_time(key: &Key, seconds: f64) -> Checked {
    key.between(seconds, 0.0, 1e6)
}

impl PowerSystem {
    /// Checks the power system whose keys stand at `key`.
    pub fn check(&self, key: &Key) -> Checked {
        key.at("panels").count(self.panels.len(), 1, MAX_PANELS)?;
        for (index, panel) in self.panels.iter().enumerate() {
            panel.check(&key.at("panels").item(index))?;
        }
        key.at("efficiency").between(self.efficiency, 0.01, 0.6)?;
        key.at("degradation_year").between(self.degradation_year, 0.0, 0.3)?;

        key.at("load_w").between(self.load_w, 0.001, MAX_LOAD_W)?;
        key.at("imaging_load_w").between(self.imaging_load_w, 0.0, MAX_LOAD_W)?;
        key.at("contact_load_w").between(self.contact_load_w, 0.0, MAX_LOAD_W)?;
        key.at("battery.capacity_wh").between(self.battery.capacity_wh, 0.01, 1e7)?;
        key.at("battery.efficiency").between(self.battery.efficiency, 0.1, 1.0)
    }

    /// Returns the area of all the cells.
    pub fn array_m2(&self) -> f64 {
        self.panels.iter().map(|panel| panel.area_m2).sum()
    }

    /// Returns the least mean cross-section that the panels alone show to the airflow.
    pub fn frontal_area_m2(&self) -> f64 {
        if self.attitude == Attitude::Tumbling {
            return TUMBLING_SHARE * self.array_m2();
        }

        // A panel that faces backward may lie behind one that faces forward. A wing turns once in a revolution.
        let seen_from = |direction: Vec3| {
            let share = |mounting: Mounting| match mounting {
                Mounting::Fixed { .. } => mounting.illumination(&direction),
                Mounting::Turning { .. } => FRAC_2_PI * mounting.illumination(&direction),
            };
            self.panels.iter().map(|panel| panel.area_m2 * share(panel.mounting())).sum::<f64>()
        };
        seen_from(Vec3::x()).max(seen_from(-Vec3::x()))
    }
}
