//! The description of a mission.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{
    astro::time::{DAY, YEAR},
    format::{
        date, document,
        error::{Checked, Key, key, quoted},
    },
    model::{
        area::Area,
        camera::Camera,
        constellation::Constellation,
        link::Link,
        requirement::Requirement,
        sensor::Sensor,
        shape::{check_altitude, check_inclination},
        spacecraft::{Spacecraft, check_isp},
        station::Station,
        target::{Target, check_targets},
        wheels::Wheels,
    },
    study::{access::fleet::Fleet, coverage::sweep::Steps},
};

/// The most designs in the map of inclination and altitude.
const MAX_MAP_CELLS: u32 = 400;
const MAX_SETTINGS: usize = 500;

/// A mission. All but its start and its constellation is optional, and a study applies if its parts are there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// Whose typical values it started from. It never changes the report.
    pub kind: Option<Kind>,
    /// The first day in orbit, UTC.
    pub start: String,
    /// From then to the mission's end.
    #[serde(default = "five_years")]
    pub years: f64,
    /// Every study but coverage follows its first satellite.
    pub constellation: Constellation,
    /// Its mass is that at the start, with the propellant.
    pub spacecraft: Option<Spacecraft>,
    pub propulsion: Option<Propulsion>,
    /// The spacecraft's whole cross-section from the mission's end on, as when a drag sail opens.
    pub disposal_area_m2: Option<f64>,
    /// Whether the spacecraft has a GPS receiver.
    #[serde(default)]
    pub gps: bool,
    pub sensor: Option<Sensor>,
    pub area: Option<Area>,
    pub imaging: Option<Imaging>,
    /// One with no mask has a mask of 0°.
    #[serde(default)]
    pub stations: Vec<Station>,
    pub radio: Option<Radio>,
    #[serde(default)]
    pub requirements: Requirements,
    /// Asks for the verdict at each of these altitudes, km.
    pub window: Option<Steps>,
    /// Asks for it over inclination and altitude.
    pub map: Option<Map>,
    /// What each study has of its own, where that is not the usual.
    #[serde(default)]
    pub settings: Vec<Setting>,
    #[serde(default)]
    pub view: View,
}

fn five_years() -> f64 {
    5.0
}

/// A kind of mission, which has typical values.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Optical,
    Radar,
    Cubesat,
    Relay,
}

/// One of the five studies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum StudyName {
    Coverage,
    Ranging,
    Orbit,
    Determination,
    Agile,
}

/// With it the orbit is held until the mission's end. Without it the orbit decays.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Propulsion {
    /// What the tanks hold at the start.
    pub propellant_kg: f64,
    pub isp_s: f64,
}

/// A camera, and the bus that points it. The keys are those of agile imaging.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Imaging {
    pub camera: Camera,
    pub inertia_kg_m2: [f64; 3],
    #[serde(default)]
    pub wheels: Wheels,
    pub max_torque_nm: f64,
    pub max_momentum_nms: Option<f64>,
    /// Without them, some places in the middle of the area stand in.
    pub targets: Option<Vec<Target>>,
}

/// The ranging link to the stations. The keys are those of ranging.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Radio {
    pub carrier_mhz: f64,
    pub major_tone_hz: f64,
    pub link: Link,
}

/// The limits that the mission is held to. The propellant and the lifetime need none: the tanks and the years set them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Requirements {
    pub revisit: Option<Requirement>,
    pub latency: Option<Requirement>,
    /// The minimum daily contact of one satellite with any station.
    pub contact_s_day: Option<f64>,
    /// The maximum ground sample distance of any planned image.
    pub gsd_m: Option<f64>,
    /// The minimum MTF at Nyquist that any planned image's smear leaves.
    pub mtf: Option<f64>,
    /// The minimum number of targets that the slews of the best pass take.
    pub targets_in_a_pass: Option<f64>,
    /// The maximum range error: bias plus one sigma.
    pub range_error_m: Option<f64>,
    /// The maximum 1σ position error: as the RMS over the tracking arc, and at its worst in the prediction.
    pub knowledge_m: Option<f64>,
    pub prediction_m: Option<f64>,
    /// How long a satellite may stay in low orbit after the mission. In GEO, any value asks for the graveyard.
    pub disposal_years: Option<f64>,
}

/// A grid of designs, none of which is sun-synchronous.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Map {
    pub inclination_deg: Steps,
    pub altitude_km: Steps,
}

/// One value of a study's scenario that the mission does not share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Setting {
    pub study: StudyName,
    /// Its path in that scenario, such as `budget.margin`.
    pub key: String,
    /// Without one, the key is left out.
    #[serde(default)]
    pub value: Value,
}

/// What the page shows. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// The study whose tab is open. Without one, the verdict is shown.
    pub tab: Option<StudyName>,
}

impl Scenario {
    /// Checks what the studies share. A study refuses the rest in its own rows.
    pub(super) fn check(&self) -> Checked {
        let start = date::read(&key("start"), &self.start)?;
        key("years").between(self.years, 0.01, 50.0)?;
        Fleet::new(&self.constellation, &key("constellation"), start, DAY)?;

        if let Some(spacecraft) = &self.spacecraft {
            spacecraft.check(&key("spacecraft"))?;
        }
        if let Some(propulsion) = self.propulsion {
            propulsion.check(&key("propulsion"), self.spacecraft)?;
        }
        if let Some(area_m2) = self.disposal_area_m2 {
            let key = key("disposal_area_m2");
            self.spacecraft.ok_or_else(|| key.fault("needs a spacecraft"))?.check_area(&key, area_m2)?;
        }
        if let Some(sensor) = &self.sensor {
            sensor.check(&key("sensor"))?;
        }
        if let Some(area) = &self.area {
            area.targets(&key("area"))?;
        }
        if let Some(imaging) = &self.imaging {
            imaging.check(&key("imaging"))?;
        }
        if !self.stations.is_empty() {
            Station::check_all(&self.stations, &key("stations"))?;
        }
        if let Some(radio) = self.radio {
            radio.link.check(&key("radio.link"))?;
        }

        self.requirements.check(&key("requirements"))?;
        if let Some(altitudes) = self.window {
            altitudes.check(&key("window"), check_altitude)?;
        }
        if let Some(map) = self.map {
            map.check(&key("map"))?;
        }

        key("settings").count(self.settings.len(), 0, MAX_SETTINGS)?;
        for (index, setting) in self.settings.iter().enumerate() {
            setting.check(&key("settings").item(index))?;
        }
        Ok(())
    }
}

impl Propulsion {
    fn check(self, key: &Key, spacecraft: Option<Spacecraft>) -> Checked {
        let Some(spacecraft) = spacecraft else { return Err(key.fault("needs a spacecraft")) };
        key.at("propellant_kg").between(self.propellant_kg, 0.001, 1e7)?;
        key.at("propellant_kg").below(self.propellant_kg, "spacecraft.mass_kg", spacecraft.mass_kg)?;
        check_isp(&key.at("isp_s"), self.isp_s)
    }
}

impl Imaging {
    fn check(&self, key: &Key) -> Checked {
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

impl Requirements {
    fn check(&self, key: &Key) -> Checked {
        if let Some(revisit) = self.revisit {
            revisit.check(&key.at("revisit"), YEAR)?;
        }
        if let Some(latency) = self.latency {
            latency.check_latency(&key.at("latency"), YEAR)?;
        }

        let check = |name: &str, limit: Option<f64>, low: f64, high: f64| match limit {
            Some(limit) => key.at(name).between(limit, low, high),
            None => Ok(()),
        };
        check("contact_s_day", self.contact_s_day, 1.0, DAY)?;
        check("gsd_m", self.gsd_m, 0.01, 1e5)?;
        check("mtf", self.mtf, 0.01, 0.999)?;
        check("targets_in_a_pass", self.targets_in_a_pass, 1.0, 100.0)?;
        check("range_error_m", self.range_error_m, 0.001, 1e6)?;
        check("knowledge_m", self.knowledge_m, 0.001, 1e6)?;
        check("prediction_m", self.prediction_m, 0.001, 1e7)?;
        check("disposal_years", self.disposal_years, 0.1, 50.0)
    }
}

impl Map {
    fn check(self, key: &Key) -> Checked {
        self.inclination_deg.check(&key.at("inclination_deg"), check_inclination)?;
        self.altitude_km.check(&key.at("altitude_km"), check_altitude)?;

        let max_count = MAX_MAP_CELLS / self.inclination_deg.count;
        let allowed = format_args!("at most {max_count}, for {MAX_MAP_CELLS} designs in all");
        key.at("altitude_km.count").require(self.altitude_km.count <= max_count, self.altitude_km.count.into(), allowed)
    }
}

impl Setting {
    fn check(&self, key: &Key) -> Checked {
        key.at("key").name(&self.key)?;
        if self.key.is_empty() || document::ENVELOPE.iter().any(|name| document::is_within(&self.key, name)) {
            return Err(key.at("key").refuse(quoted(&self.key), "the path of one of the study's own keys"));
        }
        Ok(())
    }
}
