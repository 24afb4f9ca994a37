//! The input of the agile imaging study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::image::Camera;
use crate::format::error::{Checked, Key, key};

/// The longest strip, km.
pub const MAX_LENGTH_KM: f64 = 5000.0;
const MAX_STRIPS: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    pub altitude_km: f64,
    #[serde(default = "polar")]
    pub inclination_deg: f64,
    /// The argument of latitude at the manoeuvre's middle.
    #[serde(default)]
    pub phase_deg: f64,
    #[serde(default = "yes")]
    pub earth_rotation: bool,
    #[serde(default = "yes")]
    pub yaw_steering: bool,
    /// The line of sight's speed over the ground while imaging. Without it, the satellite's own.
    pub scan_speed_km_s: Option<f64>,
    /// About the detector's TDI axis, the axis along the detector, and the boresight.
    pub inertia_kg_m2: [f64; 3],
    pub max_torque_nm: f64,
    pub max_momentum_nms: Option<f64>,
    pub max_off_nadir_deg: Option<f64>,
    pub mode: Mode,
    /// Times the manoeuvre, in place of the mode's transfer time or stereo pitch, or of a lone strip's scan speed.
    pub pitch: Option<Pitch>,
    /// The end of each transfer that is flown at the scan's speed, for the attitude to settle.
    #[serde(default)]
    pub settling_s: f64,
    /// The factor on the times of the quick sizing.
    #[serde(default = "one")]
    pub sizing_margin: f64,
    /// A factor for each part, in place of that one.
    pub sizing_margins: Option<Margins>,
    pub camera: Option<Camera>,
    /// Asks for the shortest transfer, the longest strip and the map of what is feasible.
    #[serde(default)]
    pub find_limits: bool,
    #[serde(default)]
    pub view: View,
}

/// The pitch at the first strip's start and at the last one's end (the paper's step 2). Ahead is positive.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Pitch {
    pub first_deg: f64,
    pub last_deg: f64,
}

/// The design margins of eqs. 9, 12 and 14.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Margins {
    pub braking: f64,
    pub slew: f64,
    pub run_up: f64,
}

fn polar() -> f64 {
    90.0
}

fn yes() -> bool {
    true
}

fn one() -> f64 {
    1.0
}

/// Distances are on the ground, ahead along the track and to the right of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Mode {
    Strip {
        length_km: f64,
        #[serde(default)]
        offset_km: f64,
    },
    AlongTrack(WideArea),
    CrossTrack(WideArea),
    MultiPoint {
        targets: Vec<Target>,
        length_km: f64,
        transfer_s: f64,
        #[serde(default)]
        profile: Profile,
    },
    /// The same strip, looking ahead by the pitch and then back by it.
    Stereo {
        length_km: f64,
        pitch_deg: f64,
        #[serde(default)]
        offset_km: f64,
        #[serde(default)]
        profile: Profile,
    },
}

/// Strips side by side, all scanned the same way.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct WideArea {
    pub strips: u32,
    pub length_km: f64,
    pub spacing_km: f64,
    pub transfer_s: f64,
    #[serde(default)]
    pub offset_km: f64,
    #[serde(default)]
    pub profile: Profile,
}

/// The middle of a strip along the track. Targets are taken in order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Target {
    pub ahead_km: f64,
    pub right_km: f64,
    pub name: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Profile {
    /// The paper's: two halves of constant acceleration over the ground.
    #[default]
    Quadratic,
    /// A quintic, whose acceleration has no jump.
    Smooth,
}

/// What the charts show. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// The share of the manoeuvre at which the satellite is drawn.
    pub moment: f64,
    pub motion: Motion,
    pub quality: Quality,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Motion {
    #[default]
    Attitude,
    Rate,
    GroundSpeed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Quality {
    #[default]
    Mtf,
    DirectionError,
    SpeedError,
    Gsd,
    LineRate,
}

impl Mode {
    pub fn length_km(&mut self) -> &mut f64 {
        match self {
            Self::AlongTrack(area) | Self::CrossTrack(area) => &mut area.length_km,
            Self::Strip { length_km, .. } | Self::MultiPoint { length_km, .. } | Self::Stereo { length_km, .. } => {
                length_km
            }
        }
    }

    /// The time from one strip to the next, in the modes in which it is chosen.
    pub fn transfer_s(&mut self) -> Option<&mut f64> {
        match self {
            Self::AlongTrack(area) | Self::CrossTrack(area) => Some(&mut area.transfer_s),
            Self::MultiPoint { transfer_s, .. } => Some(transfer_s),
            Self::Strip { .. } | Self::Stereo { .. } => None,
        }
    }

    fn check(mut self, key: &Key) -> Checked {
        let distance = |key: Key, km: f64| key.between(km, -5000.0, 5000.0);
        key.at("length_km").between(*self.length_km(), 0.1, MAX_LENGTH_KM)?;
        key.at("transfer_s").between(self.transfer_s().map_or(1.0, |seconds| *seconds), 0.1, 3600.0)?;
        match self {
            Self::Strip { offset_km, .. } => distance(key.at("offset_km"), offset_km),
            Self::AlongTrack(area) | Self::CrossTrack(area) => {
                key.at("strips").between(area.strips, 1.0, MAX_STRIPS as f64)?;
                key.at("spacing_km").between(area.spacing_km, -400.0, 400.0)?;
                distance(key.at("offset_km"), area.offset_km)
            }
            Self::MultiPoint { targets, .. } => {
                key.at("targets").count(targets.len(), 1, MAX_STRIPS)?;
                targets.iter().zip((0..).map(|index| key.at("targets").item(index))).try_for_each(|(target, key)| {
                    key.at("name").name(target.name.as_deref().unwrap_or_default())?;
                    distance(key.at("ahead_km"), target.ahead_km)?;
                    distance(key.at("right_km"), target.right_km)
                })
            }
            Self::Stereo { pitch_deg, offset_km, .. } => {
                key.at("pitch_deg").between(pitch_deg, 0.1, 80.0)?;
                distance(key.at("offset_km"), offset_km)
            }
        }
    }
}

impl Scenario {
    pub fn margins(&self) -> Margins {
        let all = self.sizing_margin;
        self.sizing_margins.unwrap_or(Margins { braking: all, slew: all, run_up: all })
    }

    pub fn check(&self) -> Checked {
        key("altitude_km").between(self.altitude_km, 150.0, 10_000.0)?;
        key("inclination_deg").between(self.inclination_deg, 0.0, 180.0)?;
        key("phase_deg").between(self.phase_deg, -360.0, 360.0)?;
        key("scan_speed_km_s").between(self.scan_speed_km_s.unwrap_or(1.0), 0.05, 50.0)?;
        (0..3).try_for_each(|axis| key("inertia_kg_m2").item(axis).between(self.inertia_kg_m2[axis], 0.001, 1e6))?;
        for (axis, &inertia) in self.inertia_kg_m2.iter().enumerate() {
            let others = self.inertia_kg_m2.iter().sum::<f64>() - inertia;
            key("inertia_kg_m2").item(axis).require(
                inertia <= others * (1.0 + 1e-9),
                inertia,
                "at most the sum of the other two, as for any real body",
            )?;
        }
        key("max_torque_nm").between(self.max_torque_nm, 1e-6, 1e4)?;
        key("max_momentum_nms").between(self.max_momentum_nms.unwrap_or(1.0), 1e-5, 1e5)?;
        key("max_off_nadir_deg").between(self.max_off_nadir_deg.unwrap_or(1.0), 0.1, 90.0)?;
        self.mode.clone().check(&key("mode"))?;
        key("settling_s").between(self.settling_s, 0.0, 600.0)?;
        key("sizing_margin").between(self.sizing_margin, 1.0, 10.0)?;
        if let Some(margins) = self.sizing_margins {
            key("sizing_margins.braking").between(margins.braking, 1.0, 10.0)?;
            key("sizing_margins.slew").between(margins.slew, 1.0, 10.0)?;
            key("sizing_margins.run_up").between(margins.run_up, 1.0, 10.0)?;
        }
        if let Some(pitch) = self.pitch {
            key("pitch.first_deg").between(pitch.first_deg, -80.0, 80.0)?;
            key("pitch.last_deg").between(pitch.last_deg, -80.0, 80.0)?;
        }
        key("view.moment").between(self.view.moment, 0.0, 1.0)?;
        self.camera.map_or(Ok(()), |camera| camera.check(&key("camera")))
    }
}
