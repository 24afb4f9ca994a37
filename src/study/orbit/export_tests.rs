//! Tests of what an exported OEM calls its satellite.

use serde_json::{Value, json};

use super::{Orbit, scenario::Scenario};
use crate::{
    format::{catalog, document, state},
    model::copied_orbit::CopiedOrbit,
    study::{Study, threads},
    view::{View, about::About, mission::tab, tests::computed},
};

const AALTO: &str = "1 42775U 17036L   17179.80120039 +.00000798 +00000-0 +40306-4 0  9991
2 42775 097.4496 239.4947 0013524 214.7122 145.3232 15.19922965000805";
const OMM: &str = "OBJECT_NAME = AALTO-1\nOBJECT_ID = 2017-036L\nEPOCH = 2017-06-28T19:13:43\nMEAN_MOTION = 15.2
ECCENTRICITY = 0.001\nINCLINATION = 97.4\nRA_OF_ASC_NODE = 239\nARG_OF_PERICENTER = 214\nMEAN_ANOMALY = 145\nBSTAR = 0";

fn scenario(changes: Value) -> Value {
    let mut scenario = About::of("orbit").unwrap().named("low");
    scenario["epoch"] = "2017-06-29".into();
    scenario["days"] = 0.01.into();
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    scenario
}

/// Returns the values of `OBJECT_NAME` and `OBJECT_ID`.
fn object(scenario: &Value) -> [String; 2] {
    let report = threads::solved::<Orbit>(scenario).unwrap();
    let message = Orbit::open(scenario).unwrap().export(&report, "ephemeris.oem");
    assert!(message.is_ascii());
    ["OBJECT_NAME = ", "OBJECT_ID = "]
        .map(|start| message.lines().find_map(|line| line.strip_prefix(start)).unwrap().into())
}

#[test]
fn an_oem_takes_the_given_name_or_the_element_sets_or_the_title() {
    let of_set = |text: &str| json!({"kind": "catalog", "text": text});
    let named = of_set(&format!("AALTO-1\n{AALTO}"));
    let imported_omm = of_set(&catalog::parse(OMM).unwrap().text());

    for (changes, expected) in [
        (json!({}), ["SATELLITE", "UNKNOWN"]),
        (json!({"title": "Demo"}), ["Demo", "UNKNOWN"]),
        (json!({"title": "Demo", "orbit": named}), ["AALTO-1", "2017-036L"]),
        (json!({"orbit": of_set(AALTO)}), ["No. 42775", "2017-036L"]),
        (json!({"orbit": imported_omm}), ["AALTO-1", "2017-036L"]),
        (json!({"name": "Ours", "orbit": named}), ["Ours", "2017-036L"]),
        (json!({"name": "아리랑", "title": " A\u{2028}B = [é] "}), ["A B - (_)", "UNKNOWN"]),
    ] {
        assert_eq!(object(&scenario(changes.clone())), expected, "{changes}");
    }
}

#[test]
fn an_imported_state_brings_its_name() {
    let copied = CopiedOrbit::of_state(&state::parse(&state::tests::spellings()[0]).unwrap()).unwrap();
    let mut scenario = scenario(json!({"name": "Another"}));
    document::edit(&mut scenario, |scenario: &mut Scenario| Orbit::receive(scenario, &copied)).unwrap();
    assert_eq!(object(&scenario)[0], "SAT");
}

#[test]
fn a_missions_orbit_tab_takes_the_constellations_name_or_the_title() {
    let mut mission = tab::turned_to(&About::of("mission").unwrap().named("cubesat"), "orbit").unwrap();
    mission["title"] = "Our cubesat".into();
    assert_eq!(object(&computed(mission.clone()))[0], "Our cubesat");

    mission["constellation"]["name"] = "Move-3".into();
    assert_eq!(object(&computed(mission))[0], "Move-3");
}
