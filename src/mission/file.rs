//! A mission's keys as a file or a link holds them, with the parts of the mission beside the choices of its analysis.

use std::ops::Not;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    explore::{Explorations, compare::KeptDesign, search::Search, stations::StationChoice, trade::InputTrade},
    given::Given,
    requirements::Requirements,
    scenario::{Kind, Map, Scenario, View},
    settings::Setting,
};
use crate::{
    model::{
        area::Area,
        constellation::Constellation,
        data_link::Communications,
        instrument::Instrument,
        launch::Launch,
        mission::{Imaging, Mission, Radio},
        power_system::PowerSystem,
        sensor::Sensor,
        spacecraft::{Propulsion, Spacecraft},
        station::Station,
    },
    trade::steps::Steps,
};

/// A mission. All but its start and its constellation is optional, and a study applies if its parts are there.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub struct File {
    /// The kind of mission whose typical values it started from. It never changes the report.
    kind: Option<Kind>,
    /// The first day in orbit, UTC.
    start: String,
    /// The time from the start to the mission's end.
    #[serde(default = "five_years")]
    years: f64,
    /// The satellites. Every study but coverage follows the first of them.
    constellation: Constellation,
    /// Each satellite of the constellation. Its mass is that at the start, with the propellant.
    spacecraft: Option<Spacecraft>,
    propulsion: Option<Propulsion>,
    /// The allowance for the burns that avoid collisions, in each year of the mission. It needs propulsion.
    collision_avoidance_m_s_year: Option<f64>,
    launch: Option<Launch>,
    /// The spacecraft's whole cross-section from the mission's end on, as when a drag sail opens.
    disposal_area_m2: Option<f64>,
    /// Whether the spacecraft has a GPS receiver.
    #[serde(default)]
    gps: bool,
    sensor: Option<Sensor>,
    area: Option<Area>,
    imaging: Option<Imaging>,
    /// The instrument whose image quality is judged. A camera takes its geometry from `imaging`.
    payload: Option<Instrument>,
    /// The ground stations. A station that gives no mask has a mask of 0°.
    #[serde(default)]
    stations: Vec<Station>,
    radio: Option<Radio>,
    /// The time for which each satellite images in a revolution. It makes the payload's data, and spends its power.
    imaging_s_orbit: Option<f64>,
    downlink: Option<Communications>,
    power: Option<PowerSystem>,
    #[serde(default)]
    requirements: Requirements,
    /// Asks for the verdict at each of these altitudes, km.
    window: Option<Steps>,
    /// Asks for the verdict over a grid of inclinations and altitudes.
    map: Option<Map>,
    /// Asks for the smallest single changes that would meet each missed requirement.
    #[serde(default, skip_serializing_if = "Not::not")]
    fixes: bool,
    search: Option<Search>,
    trade: Option<InputTrade>,
    choose_stations: Option<StationChoice>,
    /// Asks for the verdict after each launch, and with one satellite lost.
    #[serde(default, skip_serializing_if = "Not::not")]
    partial_fleets: bool,
    /// The designs that are kept for comparison.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    designs: Vec<KeptDesign>,
    /// The studies' own options, where they differ from the usual ones.
    #[serde(default)]
    settings: Vec<Setting>,
    /// The keys whose values the user has given, so that they are never taken for typical ones. It never changes the report.
    #[serde(default, skip_serializing_if = "Given::is_empty")]
    given: Given,
    #[serde(default)]
    view: View,
}

fn five_years() -> f64 {
    5.0
}

impl From<File> for Scenario {
    fn from(file: File) -> Self {
        let mission = Mission {
            start: file.start,
            years: file.years,
            constellation: file.constellation,
            spacecraft: file.spacecraft,
            propulsion: file.propulsion,
            collision_avoidance_m_s_year: file.collision_avoidance_m_s_year,
            launch: file.launch,
            disposal_area_m2: file.disposal_area_m2,
            gps: file.gps,
            sensor: file.sensor,
            area: file.area,
            imaging: file.imaging,
            payload: file.payload,
            stations: file.stations,
            radio: file.radio,
            imaging_s_orbit: file.imaging_s_orbit,
            downlink: file.downlink,
            power: file.power,
            limits: file.requirements.0,
        };
        Self {
            kind: file.kind,
            mission,
            window: file.window,
            map: file.map,
            explore: Explorations {
                fixes: file.fixes,
                search: file.search,
                trade: file.trade,
                choose_stations: file.choose_stations,
                partial_fleets: file.partial_fleets,
                designs: file.designs,
            },
            settings: file.settings,
            given: file.given,
            view: file.view,
        }
    }
}

impl From<Scenario> for File {
    fn from(Scenario { kind, mission, window, map, explore, settings, given, view }: Scenario) -> Self {
        Self {
            kind,
            start: mission.start,
            years: mission.years,
            constellation: mission.constellation,
            spacecraft: mission.spacecraft,
            propulsion: mission.propulsion,
            collision_avoidance_m_s_year: mission.collision_avoidance_m_s_year,
            launch: mission.launch,
            disposal_area_m2: mission.disposal_area_m2,
            gps: mission.gps,
            sensor: mission.sensor,
            area: mission.area,
            imaging: mission.imaging,
            payload: mission.payload,
            stations: mission.stations,
            radio: mission.radio,
            imaging_s_orbit: mission.imaging_s_orbit,
            downlink: mission.downlink,
            power: mission.power,
            requirements: Requirements(mission.limits),
            window,
            map,
            fixes: explore.fixes,
            search: explore.search,
            trade: explore.trade,
            choose_stations: explore.choose_stations,
            partial_fleets: explore.partial_fleets,
            designs: explore.designs,
            settings,
            given,
            view,
        }
    }
}
