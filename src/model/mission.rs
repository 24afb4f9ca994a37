//! A mission as every study sees it: its fleet, spacecraft, instrument, ground segment and limits.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    area::Area,
    camera::Camera,
    constellation::Constellation,
    data_link::Communications,
    element_set,
    first_satellite::{first_orbit, set_first_orbit},
    instrument::Instrument,
    launch::Launch,
    limits::Limits,
    link::Link,
    orbit::Orbit,
    power_system::PowerSystem,
    regime::Regime,
    sensor::Sensor,
    spacecraft::{Propulsion, Spacecraft},
    station::Station,
    target::{Target, check_targets},
    wheels::Wheels,
};
use crate::{
    astro::secular::MeanElements,
    format::{
        date,
        error::{Checked, Key},
    },
};

/// The parts of a mission. All but the start and the constellation may be absent.
#[derive(Clone, Debug, PartialEq)]
pub struct Mission {
    /// The first day in orbit, UTC.
    pub start: String,
    /// The time from the start to the mission's end.
    pub years: f64,
    pub constellation: Constellation,
    /// Each satellite of the constellation. Its mass is that at the start, with the propellant.
    pub spacecraft: Option<Spacecraft>,
    pub propulsion: Option<Propulsion>,
    /// The allowance for the burns that avoid collisions, in each year of the mission.
    pub collision_avoidance_m_s_year: Option<f64>,
    pub launch: Option<Launch>,
    /// The spacecraft's whole cross-section from the mission's end on, as when a drag sail opens.
    pub disposal_area_m2: Option<f64>,
    /// Whether the spacecraft has a GPS receiver.
    pub gps: bool,
    pub sensor: Option<Sensor>,
    pub area: Option<Area>,
    pub imaging: Option<Imaging>,
    /// The instrument whose image quality is judged. A camera takes its geometry from `imaging`.
    pub payload: Option<Instrument>,
    pub stations: Vec<Station>,
    pub radio: Option<Radio>,
    /// The time for which each satellite images in a revolution. It makes the payload's data, and spends its power.
    pub imaging_s_orbit: Option<f64>,
    pub downlink: Option<Communications>,
    pub power: Option<PowerSystem>,
    pub limits: Limits,
}

/// A camera, and the wheels that point it. The keys are those of agile imaging.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Imaging {
    pub camera: Camera,
    /// The spacecraft's principal moments of inertia.
    pub inertia_kg_m2: [f64; 3],
    #[serde(default)]
    pub wheels: Wheels,
    pub max_torque_nm: f64,
    pub max_momentum_nms: Option<f64>,
    /// The places to image. If there are none, some places in the middle of the area stand in.
    pub targets: Option<Vec<Target>>,
}

/// The ranging link to the stations. The keys are those of ranging.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Radio {
    pub carrier_mhz: f64,
    pub major_tone_hz: f64,
    pub link: Link,
}

impl Mission {
    /// Returns the orbit of the first satellite, which a study of one satellite follows.
    pub fn orbit(&self) -> Orbit {
        first_orbit(&self.constellation)
    }

    /// Gives the first satellite an orbit, and moves the others of its shell with it.
    pub fn set_orbit(&mut self, orbit: Orbit) {
        set_first_orbit(&mut self.constellation, orbit);
    }

    /// Returns the mean elements of one of the mission's orbits at its start, unless that orbit or the date is refused.
    pub fn mean_elements(&self, orbit: &Orbit) -> Option<MeanElements> {
        let start = date::parse(&self.start)?;
        match orbit {
            Orbit::Catalog { text } => {
                MeanElements::from_osculating(&element_set::state(&Key::ROOT, text, start).ok()?)
            }
            other => other.mean_elements(start),
        }
    }

    /// Returns the regime of one of the mission's orbits. An orbit that is refused counts as low, or as the slot it names.
    pub fn regime_of(&self, orbit: &Orbit) -> Regime {
        match orbit {
            Orbit::Geostationary { .. } => Regime::Geostationary,
            _ => self.mean_elements(orbit).map_or(Regime::Low, |mean| Regime::of(&mean)),
        }
    }

    /// Returns the regime of the first satellite's orbit.
    pub fn regime(&self) -> Regime {
        self.regime_of(&self.orbit())
    }

    /// Returns whether the satellites move freely. With propulsion, or with no spacecraft given, they are kept on station.
    pub fn is_adrift(&self) -> bool {
        self.spacecraft.is_some() && self.propulsion.is_none()
    }

    /// Returns the name for exported files: the constellation's, unless an element set names the satellite itself.
    pub fn satellite_name(&self) -> Option<String> {
        let name = self.constellation.given_name();
        (!name.is_empty() && !matches!(self.orbit(), Orbit::Catalog { .. })).then(|| name.into())
    }

    /// Returns whether the mission has a whole instrument: a radar, or optics with their camera.
    pub fn has_payload(&self) -> bool {
        self.payload.is_some_and(|payload| matches!(payload, Instrument::Radar(_)) || self.imaging.is_some())
    }

    /// Returns whether the mission's instrument is a radar. With no payload, its sensor decides.
    pub fn has_radar(&self) -> bool {
        match self.payload {
            Some(payload) => matches!(payload, Instrument::Radar(_)),
            None => matches!(self.sensor, Some(Sensor::Sar { .. })),
        }
    }

    /// Returns the radio, if there is also a station to range with it.
    pub fn ranging_link(&self) -> Option<Radio> {
        self.radio.filter(|_| !self.stations.is_empty())
    }
}

impl Imaging {
    /// Checks the camera and the targets of the imaging that stands at `key`.
    pub fn check(&self, key: &Key) -> Checked {
        self.camera.check(&key.at("camera"))?;
        if let Some(mtf) = self.camera.min_mtf {
            return Err(key.at("camera.min_mtf").refuse(mtf, "left out; the mission's limit is requirements.mtf"));
        }
        match &self.targets {
            Some(targets) => check_targets(&key.at("targets"), targets),
            None => Ok(()),
        }
    }
}
