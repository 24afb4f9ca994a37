//! The input of a mission's analysis.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    explore::Explorations,
    file::File,
    given::Given,
    requirements,
    settings::{self, Setting},
};
use crate::{
    astro::time::DAY,
    format::{
        date,
        error::{Checked, Key, key},
    },
    model::{
        launch::check_collision_avoidance,
        mission::Mission,
        power_system::check_imaging_time,
        shape::{check_altitude, check_inclination},
        station::Station,
    },
    study::{access::fleet::Fleet, name::StudyName},
    trade::steps::Steps,
};

/// The most designs in the map of inclination and altitude.
const MAX_MAP_CELLS: u32 = 400;

/// A mission. All but its start and its constellation is optional, and a study applies if its parts are there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(from = "File", into = "File")]
pub struct Scenario {
    /// The kind of mission whose typical values it started from. It never changes the report.
    pub kind: Option<Kind>,
    pub mission: Mission,
    /// The altitudes, km, at which the mission is also judged.
    pub window: Option<Steps>,
    pub map: Option<Map>,
    pub explore: Explorations,
    /// The studies' own options, as a file holds them. [`settings`] converts them to and from each study's type.
    pub settings: Vec<Setting>,
    pub given: Given,
    pub view: View,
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

/// A grid of designs at which the mission is also judged. None of them is sun-synchronous.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Map {
    pub inclination_deg: Steps,
    pub altitude_km: Steps,
}

/// What the page shows. It never changes the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// The study whose tab is open. If there is none, the verdict is shown.
    pub tab: Option<StudyName>,
}

impl Scenario {
    /// Returns the scenario that asks for the verdict and for nothing else.
    pub fn verdict_only(&self) -> Self {
        let Self { kind, mission, settings, given, .. } = self;
        let (window, map, explore, view) = Default::default();
        Self {
            kind: *kind,
            mission: mission.clone(),
            settings: settings.clone(),
            given: given.clone(),
            window,
            map,
            explore,
            view,
        }
    }

    /// Checks what the studies share. A study refuses the rest in its own rows.
    pub(super) fn check(&self) -> Checked {
        check_parts(&self.mission)?;
        requirements::check(&self.mission.limits)?;
        if let Some(altitudes) = self.window {
            altitudes.check(&key("window"), check_altitude)?;
        }
        if let Some(map) = self.map {
            map.check(&key("map"))?;
        }
        self.explore.check()?;
        self.given.check()?;
        settings::check(&self.settings)
    }
}

fn check_parts(mission: &Mission) -> Checked {
    let start = date::read(&key("start"), &mission.start)?;
    key("years").between(mission.years, 0.01, 50.0)?;
    Fleet::new(&mission.constellation, &key("constellation"), start, DAY)?;

    let spacecraft_for = |key: &Key| mission.spacecraft.ok_or_else(|| key.fault("needs a spacecraft"));
    if let Some(spacecraft) = &mission.spacecraft {
        spacecraft.check(&key("spacecraft"))?;
    }
    if let Some(propulsion) = mission.propulsion {
        let key = key("propulsion");
        propulsion.check(&key, spacecraft_for(&key)?)?;
    }
    check_collision_avoidance(&key("collision_avoidance_m_s_year"), mission.collision_avoidance_m_s_year)?;
    if mission.collision_avoidance_m_s_year.is_some() && mission.propulsion.is_none() {
        return Err(key("collision_avoidance_m_s_year").fault("needs propulsion"));
    }
    if let Some(launch) = mission.launch {
        launch.check(&key("launch"))?;
    }
    if let Some(area_m2) = mission.disposal_area_m2 {
        let key = key("disposal_area_m2");
        spacecraft_for(&key)?.check_area(&key, area_m2)?;
    }

    if let Some(sensor) = &mission.sensor {
        sensor.check(&key("sensor"))?;
    }
    if let Some(area) = &mission.area {
        area.targets(&key("area"))?;
    }
    if let Some(imaging) = &mission.imaging {
        imaging.check(&key("imaging"))?;
    }
    if let Some(payload) = &mission.payload {
        payload.check(&key("payload"))?;
    }

    if !mission.stations.is_empty() {
        Station::check_all(&mission.stations, &key("stations"))?;
    }
    if let Some(radio) = mission.radio {
        radio.link.check(&key("radio.link"))?;
    }

    check_imaging_time(&key("imaging_s_orbit"), mission.imaging_s_orbit.unwrap_or(0.0))?;
    if let Some(downlink) = &mission.downlink {
        downlink.check(&key("downlink"), &key("downlink.link"), &mission.stations)?;
    }
    if let Some(power) = &mission.power {
        power.check(&key("power"))?;
    }
    Ok(())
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
