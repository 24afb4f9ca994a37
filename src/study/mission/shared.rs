//! Where each of a mission's values stands in a study's scenario. This one table copies them both ways.

use super::{name::StudyName, scenario::Scenario};
use crate::{
    format::document,
    model::{regime::Regime, sensor::Sensor},
};

/// The key of the first satellite's orbit, in every study but coverage. It follows from the constellation.
pub const ORBIT: &str = "orbit";

/// One value, by its two paths.
pub struct Shared {
    pub in_mission: String,
    pub in_study: String,
}

/// Each is a path in the mission, and then in the study.
type Paths = &'static [[&'static str; 2]];

const COVERAGE: Paths = &[
    ["start", "start"],
    ["constellation", "constellations[0]"],
    ["sensor", "sensor"],
    ["area", "area"],
    ["requirements.revisit", "requirement"],
    ["stations", "downlink.stations"],
];
const LATENCY: Paths = &[["requirements.latency", "downlink.requirement"]];

const RANGING: Paths = &[
    ["start", "epoch"],
    ["stations", "stations"],
    ["radio.carrier_mhz", "carrier_mhz"],
    ["radio.major_tone_hz", "major_tone_hz"],
    ["radio.link", "link"],
    ["requirements.range_error_m", "requirement_m"],
];

const ORBIT_STUDY: Paths = &[
    ["start", "epoch"],
    ["years", "mission_years"],
    ["spacecraft", "spacecraft"],
    ["disposal_area_m2", "disposal_area_m2"],
    ["requirements.disposal_years", "disposal_rule_years"],
];
const THRUSTERS: Paths = &[["propulsion.isp_s", "budget.isp_s"]];
const GEO_THRUSTERS: Paths = &[["propulsion.isp_s", "slot.keeping.isp_s"]];

const DETERMINATION: Paths = &[["start", "epoch"], ["spacecraft", "spacecraft"]];
const MEDIA: Paths = &[["radio.carrier_mhz", "media.frequency_mhz"]];
/// These keys of a station are those of its tracker too.
const STATION_KEYS: [&str; 6] = ["name", "lat_deg", "lon_deg", "height_m", "min_elevation_deg", "horizon"];

const AGILE: Paths = &[
    ["start", "epoch"],
    ["imaging.camera", "camera"],
    ["requirements.mtf", "camera.min_mtf"],
    ["imaging.inertia_kg_m2", "inertia_kg_m2"],
    ["imaging.wheels", "wheels"],
    ["imaging.max_torque_nm", "max_torque_nm"],
    ["imaging.max_momentum_nms", "max_momentum_nms"],
    ["imaging.targets", "mode.targets"],
];
const OPTICAL: Paths = &[
    ["sensor.max_off_nadir_deg", "max_off_nadir_deg"],
    ["sensor.min_sun_elevation_deg", "mode.min_sun_elevation_deg"],
];

/// What a mission shares with one study. A path comes after any that holds it.
pub fn table(mission: &Scenario, study: StudyName) -> Vec<Shared> {
    let only_if = |holds: bool, paths: Paths| if holds { paths } else { &[] };
    let has_ranging = StudyName::Ranging.applies(mission);

    let groups = match study {
        StudyName::Coverage => [COVERAGE, only_if(!mission.stations.is_empty(), LATENCY)],
        StudyName::Ranging => [RANGING, &[]],
        StudyName::Orbit => {
            let is_geostationary = Regime::of(&mission.constellation) == Regime::Geostationary;
            let thrusters = if is_geostationary { GEO_THRUSTERS } else { THRUSTERS };
            [ORBIT_STUDY, only_if(mission.propulsion.is_some(), thrusters)]
        }
        StudyName::Determination => [DETERMINATION, only_if(has_ranging, MEDIA)],
        StudyName::Agile => [AGILE, only_if(matches!(mission.sensor, Some(Sensor::Optical { .. })), OPTICAL)],
    };
    let shared =
        |&[in_mission, in_study]: &[&str; 2]| Shared { in_mission: in_mission.into(), in_study: in_study.into() };
    let mut table: Vec<Shared> = groups.into_iter().flatten().map(shared).collect();

    if study == StudyName::Determination && has_ranging {
        for index in 0..mission.stations.len() {
            table.extend(STATION_KEYS.map(|key| Shared {
                in_mission: format!("stations[{index}].{key}"),
                in_study: format!("tracking[{index}].{key}"),
            }));
        }
    }
    table
}

/// The mission's path for one in a study's scenario, if that value is shared.
pub fn in_mission(table: &[Shared], path: &str) -> Option<String> {
    let shared = table.iter().rfind(|shared| document::is_within(path, &shared.in_study))?;
    Some(format!("{}{}", shared.in_mission, &path[shared.in_study.len()..]))
}

/// Whether a path in a study's scenario is of something shared, lies in it, or holds it.
pub fn touches(table: &[Shared], path: &str) -> bool {
    let mut paths = table.iter().map(|shared| shared.in_study.as_str()).chain([ORBIT]);
    paths.any(|shared| document::is_within(path, shared) || document::is_within(shared, path))
}
