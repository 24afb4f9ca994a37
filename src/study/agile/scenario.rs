//! The input of the agile imaging study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::places::request::{Area, Places};
use crate::{
    format::error::{Checked, Key, key},
    model::{
        camera::Camera,
        orbit::Orbit,
        wheels::{Bus, Wheels},
    },
};

/// The shortest and the longest strip that a scenario may give.
pub const MIN_LENGTH_KM: f64 = 0.1;
pub const MAX_LENGTH_KM: f64 = 5000.0;
const MAX_STRIPS: usize = 20;
/// A flat plate has one moment of inertia equal to the sum of the others. This lets it pass despite rounding.
const INERTIA_TOLERANCE: f64 = 1e-9;

/// A satellite, its wheels and camera, and what it is to image.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// The start of the analysis interval, UTC, and the time at which the orbit is given. It is only for the modes
    /// `places` and `area`.
    pub epoch: Option<String>,
    /// The duration of the analysis interval. It is only for the modes `places` and `area`.
    pub days: Option<f64>,
    /// The satellite's orbit. It is only for the modes `places` and `area`.
    pub orbit: Option<Orbit>,
    /// The satellite's name in an exported attitude message. The default is the name in its element set, or else the
    /// scenario's title.
    pub name: Option<String>,
    /// The altitude of the circular orbit, which every mode except `places` and `area` uses.
    pub altitude_km: Option<f64>,
    /// The inclination of the circular orbit, which every mode except `places` and `area` uses.
    #[serde(default = "polar")]
    pub inclination_deg: f64,
    /// The argument of latitude in the circular orbit, when the satellite is over the origin of the mode's distances.
    /// That is the manoeuvre's midpoint, unless `pitch` or the targets' positions shift it.
    #[serde(default)]
    pub phase_deg: f64,
    #[serde(default = "yes")]
    pub earth_rotation: bool,
    #[serde(default = "yes")]
    pub yaw_steering: bool,
    /// The aim point's speed over the ground while imaging. The default is the speed of the subsatellite point.
    pub scan_speed_km_s: Option<f64>,
    /// The principal moments of inertia: about the detector's TDI axis, the axis along the detector, and the boresight.
    pub inertia_kg_m2: [f64; 3],
    #[serde(default)]
    pub wheels: Wheels,
    /// The torque limit of each wheel, or the limit on the torque's magnitude if `wheels` is `sphere`.
    pub max_torque_nm: f64,
    /// The momentum limit of each wheel, or the limit on the momentum's magnitude if `wheels` is `sphere`.
    pub max_momentum_nms: Option<f64>,
    pub max_off_nadir_deg: Option<f64>,
    pub mode: Mode,
    /// The first and last pitch angles. They set the manoeuvre's timing, in place of the mode's slew time or stereo
    /// pitch, or of a single strip's scan speed.
    pub pitch: Option<Pitch>,
    /// The time at the end of each slew that is spent at the scan velocity, for the attitude to settle.
    #[serde(default)]
    pub settling_s: f64,
    /// The factor that multiplies the braking, turn and run-up times of the quick sizing.
    #[serde(default = "one")]
    pub sizing_margin: f64,
    /// A separate factor for each of the quick sizing's times, in place of `sizing_margin`.
    pub sizing_margins: Option<Margins>,
    pub camera: Option<Camera>,
    /// Whether the report has the minimum slew time, the maximum strip length and the feasibility map.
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

/// The design margins of eqs. 9, 12 and 14, as factors on the times.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Margins {
    pub braking: f64,
    /// The factor on the time of the bang-bang turn.
    pub slew: f64,
    pub run_up: f64,
}

/// The default inclination, °.
pub fn polar() -> f64 {
    90.0
}

fn yes() -> bool {
    true
}

fn one() -> f64 {
    1.0
}

/// The imaging mode. Except in `places` and `area`, positions are distances on the ground, ahead along the ground track
/// and to the right of it.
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
        /// The slew time, from the end of one strip to the start of the next.
        transfer_s: f64,
        #[serde(default)]
        profile: Profile,
    },
    /// A stereo pair: one strip is imaged twice, looking ahead by `pitch_deg` and then back by the same angle.
    Stereo {
        length_km: f64,
        pitch_deg: f64,
        #[serde(default)]
        offset_km: f64,
        #[serde(default)]
        profile: Profile,
    },
    /// Real places, on the passes of a real orbit.
    Places(Places),
    /// A real area, which is covered by parallel strips.
    Area(Area),
}

/// Strips side by side, all scanned the same way.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct WideArea {
    pub strips: u32,
    pub length_km: f64,
    pub spacing_km: f64,
    /// The slew time, from the end of one strip to the start of the next.
    pub transfer_s: f64,
    #[serde(default)]
    pub offset_km: f64,
    #[serde(default)]
    pub profile: Profile,
}

/// The centre of a strip that runs along the track. Targets are imaged in the order in which they are listed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Target {
    pub ahead_km: f64,
    pub right_km: f64,
    pub name: Option<String>,
}

/// The motion profile of a slew.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Profile {
    /// The paper's profile: the aim point has a constant acceleration over the ground in each half of the slew.
    #[default]
    Quadratic,
    /// The aim point follows a quintic polynomial, whose acceleration is continuous.
    Smooth,
    /// The body accelerates, coasts and brakes, as gently as the time allows. The modes `places` and `area` always use
    /// this profile.
    Coast,
}

/// The settings of the charts. They never change the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// The time at which the satellite is drawn, as a share of the manoeuvre from 0 to 1.
    pub moment: f64,
    pub motion: Motion,
    pub quality: Quality,
    /// The number, from 1, of the pass that is drawn for real places. The default is the pass that takes the most
    /// priority.
    pub pass: Option<u32>,
    /// The longitude and latitude of the centre of the map of real places, and the map's height, all in degrees.
    pub map: Option<[f64; 3]>,
    /// Whether a click on the map of real places adds a target.
    pub adding: bool,
}

/// What the chart of the attitude profile shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Motion {
    #[default]
    Attitude,
    Rate,
    GroundSpeed,
}

/// What the chart of image quality shows.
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
    /// Returns whether the mode images real places or a real area, and not a pattern relative to the ground track.
    pub fn is_real(&self) -> bool {
        matches!(self, Self::Places(_) | Self::Area(_))
    }

    /// The length of each strip.
    pub fn length_km(&self) -> f64 {
        match *self {
            Self::AlongTrack(area) | Self::CrossTrack(area) => area.length_km,
            Self::Strip { length_km, .. } | Self::MultiPoint { length_km, .. } | Self::Stereo { length_km, .. } => {
                length_km
            }
            Self::Places(Places { length_km, .. }) | Self::Area(Area { length_km, .. }) => length_km,
        }
    }

    pub fn set_length_km(&mut self, km: f64) {
        match self {
            Self::AlongTrack(area) | Self::CrossTrack(area) => area.length_km = km,
            Self::Strip { length_km, .. } | Self::MultiPoint { length_km, .. } | Self::Stereo { length_km, .. } => {
                *length_km = km;
            }
            Self::Places(Places { length_km, .. }) | Self::Area(Area { length_km, .. }) => *length_km = km,
        }
    }

    /// The time from one strip to the next, s, in the modes in which it is chosen.
    pub fn slew_time(&self) -> Option<f64> {
        match *self {
            Self::AlongTrack(area) | Self::CrossTrack(area) => Some(area.transfer_s),
            Self::MultiPoint { transfer_s, .. } => Some(transfer_s),
            Self::Strip { .. } | Self::Stereo { .. } | Self::Places(_) | Self::Area(_) => None,
        }
    }

    /// Sets the slew time, s. It has no effect in the modes for which [`Mode::slew_time`] is `None`.
    pub fn set_slew_time(&mut self, seconds: f64) {
        match self {
            Self::AlongTrack(area) | Self::CrossTrack(area) => area.transfer_s = seconds,
            Self::MultiPoint { transfer_s, .. } => *transfer_s = seconds,
            Self::Strip { .. } | Self::Stereo { .. } | Self::Places(_) | Self::Area(_) => {}
        }
    }

    /// Returns the slew profile. A single strip has no slew, and returns the default.
    pub fn profile(&self) -> Profile {
        match *self {
            Self::AlongTrack(area) | Self::CrossTrack(area) => area.profile,
            Self::MultiPoint { profile, .. } | Self::Stereo { profile, .. } => profile,
            Self::Strip { .. } => Profile::default(),
            Self::Places(_) | Self::Area(_) => Profile::Coast,
        }
    }

    fn check(&self, key: &Key) -> Checked {
        key.at("length_km").between(self.length_km(), MIN_LENGTH_KM, MAX_LENGTH_KM)?;
        if let Some(slew_time) = self.slew_time() {
            key.at("transfer_s").between(slew_time, 0.1, 3600.0)?;
        }

        match *self {
            Self::Strip { offset_km, .. } => check_distance(&key.at("offset_km"), offset_km),
            Self::AlongTrack(area) | Self::CrossTrack(area) => {
                key.at("strips").between(area.strips, 1.0, MAX_STRIPS as f64)?;
                key.at("spacing_km").between(area.spacing_km, -400.0, 400.0)?;
                check_distance(&key.at("offset_km"), area.offset_km)
            }
            Self::MultiPoint { ref targets, .. } => {
                key.at("targets").count(targets.len(), 1, MAX_STRIPS)?;
                for (index, target) in targets.iter().enumerate() {
                    target.check(&key.at("targets").item(index))?;
                }
                Ok(())
            }
            Self::Places(ref places) => places.check(key),
            Self::Area(area) => area.check(key),
            Self::Stereo { pitch_deg, offset_km, .. } => {
                key.at("pitch_deg").between(pitch_deg, 0.1, 80.0)?;
                check_distance(&key.at("offset_km"), offset_km)
            }
        }
    }
}

impl Target {
    fn check(&self, key: &Key) -> Checked {
        key.at("name").name(self.name.as_deref().unwrap_or_default())?;
        check_distance(&key.at("ahead_km"), self.ahead_km)?;
        check_distance(&key.at("right_km"), self.right_km)
    }
}

fn check_distance(key: &Key, km: f64) -> Checked {
    key.between(km, -5000.0, 5000.0)
}

impl Scenario {
    /// Returns the quick sizing's margins, from `sizing_margins` if it is given, or else from `sizing_margin`.
    pub fn margins(&self) -> Margins {
        let all = self.sizing_margin;
        self.sizing_margins.unwrap_or(Margins { braking: all, slew: all, run_up: all })
    }

    /// Returns the circular orbit's altitude, m. The scenario must be checked, and have a circular orbit.
    pub fn altitude(&self) -> f64 {
        1e3 * self.altitude_km.unwrap_or_default()
    }

    pub fn bus(&self) -> Bus {
        Bus {
            inertia: self.inertia_kg_m2.into(),
            wheels: self.wheels,
            max_torque: self.max_torque_nm,
            max_momentum: self.max_momentum_nms.unwrap_or(f64::INFINITY),
        }
    }

    /// Refuses a key of the circular orbit in a mode of real places, and a key of real places in any other mode.
    fn check_one_geometry(&self) -> Checked {
        let of_circle = [
            ("altitude_km", self.altitude_km.is_some()),
            ("inclination_deg", self.inclination_deg != polar()),
            ("phase_deg", self.phase_deg != 0.0),
            ("earth_rotation", !self.earth_rotation),
            ("yaw_steering", !self.yaw_steering),
            ("pitch", self.pitch.is_some()),
            ("find_limits", self.find_limits),
        ];
        let of_places =
            [("epoch", self.epoch.is_some()), ("days", self.days.is_some()), ("orbit", self.orbit.is_some())];

        let (unwanted, problem) = if self.mode.is_real() {
            (
                &of_circle[..],
                "is only for modes measured from the ground track, so leave it out when imaging real places",
            )
        } else {
            (&of_places[..], "is for real places, so it must be left out of this mode")
        };
        match unwanted.iter().find(|(_, is_given)| *is_given) {
            Some((name, _)) => Err(key(name).fault(problem)),
            None => Ok(()),
        }
    }

    /// Refuses any value that is out of range. It does not check the dates or the orbit of real places.
    pub fn check(&self) -> Checked {
        self.check_one_geometry()?;
        key("name").name(self.name.as_deref().unwrap_or_default())?;
        if !self.mode.is_real() {
            let missing = || key("altitude_km").fault("is missing, but this mode needs it");
            key("altitude_km").between(self.altitude_km.ok_or_else(missing)?, 150.0, 10_000.0)?;
        }
        key("inclination_deg").between(self.inclination_deg, 0.0, 180.0)?;
        key("phase_deg").between(self.phase_deg, -360.0, 360.0)?;
        if let Some(speed) = self.scan_speed_km_s {
            key("scan_speed_km_s").between(speed, 0.05, 50.0)?;
        }

        self.check_inertia()?;
        self.check_limits()?;
        self.mode.check(&key("mode"))?;
        key("settling_s").between(self.settling_s, 0.0, 600.0)?;
        self.check_margins()?;

        if let Some(pitch) = self.pitch {
            key("pitch.first_deg").between(pitch.first_deg, -80.0, 80.0)?;
            key("pitch.last_deg").between(pitch.last_deg, -80.0, 80.0)?;
        }
        key("view.moment").between(self.view.moment, 0.0, 1.0)?;
        key("view.pass").between(self.view.pass.unwrap_or(1), 1.0, 1e6)?;
        if let Some([lon, lat, height]) = self.view.map {
            key("view.map").item(0).between(lon, -360.0, 360.0)?;
            key("view.map").item(1).between(lat, -90.0, 90.0)?;
            key("view.map").item(2).between(height, 0.01, 180.0)?;
        }
        if let Some(camera) = self.camera {
            camera.check(&key("camera"))?;
        }
        Ok(())
    }

    fn check_inertia(&self) -> Checked {
        for (axis, &inertia) in self.inertia_kg_m2.iter().enumerate() {
            key("inertia_kg_m2").item(axis).between(inertia, 0.001, 1e6)?;
        }

        // The triangle inequality of principal moments.
        let trace: f64 = self.inertia_kg_m2.iter().sum();
        for (axis, &inertia) in self.inertia_kg_m2.iter().enumerate() {
            key("inertia_kg_m2").item(axis).require(
                inertia <= (trace - inertia) * (1.0 + INERTIA_TOLERANCE),
                inertia,
                "at most the sum of the other two moments of inertia, as for any real body",
            )?;
        }
        Ok(())
    }

    fn check_limits(&self) -> Checked {
        key("max_torque_nm").between(self.max_torque_nm, 1e-6, 1e4)?;
        if let Some(momentum) = self.max_momentum_nms {
            key("max_momentum_nms").between(momentum, 1e-5, 1e5)?;
        }
        if let Some(off_nadir) = self.max_off_nadir_deg {
            key("max_off_nadir_deg").between(off_nadir, 0.1, 90.0)?;
        }
        Ok(())
    }

    fn check_margins(&self) -> Checked {
        key("sizing_margin").between(self.sizing_margin, 1.0, 10.0)?;
        if let Some(margins) = self.sizing_margins {
            key("sizing_margins.braking").between(margins.braking, 1.0, 10.0)?;
            key("sizing_margins.slew").between(margins.slew, 1.0, 10.0)?;
            key("sizing_margins.run_up").between(margins.run_up, 1.0, 10.0)?;
        }
        Ok(())
    }
}
