//! A file's orbit changes the orbit, and no more than it must.

use serde_json::{Value, json};

use super::{case, command, into_orbit, sample};

fn opm(frame: &str) -> Vec<u8> {
    String::from_utf8(sample("opm.opm")).unwrap().replace("GCRF", frame).replace("12:00:00", "12:00:00.25").into()
}

#[test]
fn a_state_keeps_its_frame_and_its_fraction_of_a_second() {
    for (frame, stored) in [("GCRF", "gcrf"), ("TEME", "teme"), ("ITRF2014", "earth_fixed")] {
        let scenario = into_orbit(&opm(frame), &[]).result;
        assert_eq!(
            (&scenario["orbit"]["frame"], &scenario["epoch"]),
            (&json!(stored), &json!("2025-03-01T12:00:00.250000Z"))
        );
        assert_eq!(scenario["orbit"]["position_m"], json!([7_000_000, 0, 0]));
    }
    into_orbit(&opm("RTN"), &[]).assert_refused("\"RTN\"");
}

/// In GCRF the equinox of J2000 is at −14.6 mas in right ascension, and the pole at ξ₀ = −16.617 mas (IERS Conventions 2010).
#[test]
fn eme2000_is_turned_by_the_frame_bias() {
    let position = into_orbit(&opm("EME2000"), &[]).result["orbit"]["position_m"].clone();
    let metres = |mas: f64| 7e6 * (mas / 3.6e6).to_radians();
    assert!((position[1].as_f64().unwrap() - metres(-14.6)).abs() < 0.002, "{position}");
    assert!((position[2].as_f64().unwrap() - metres(16.617)).abs() < 0.002, "{position}");
}

#[test]
fn a_slot_stays_with_a_geostationary_satellite_and_its_loss_is_told() {
    let mut scenario = case("opm")["scenario"].clone();
    scenario["orbit"] = json!({"kind": "geostationary", "longitude_deg": 10});
    scenario["slot"] = json!({"longitude_deg": 10, "half_width_deg": 0.1, "half_height_deg": 0.1});
    let geostationary = "CCSDS_OPM_VERS = 2.0\nCENTER_NAME = EARTH\nREF_FRAME = ITRF\nTIME_SYSTEM = UTC\nEPOCH = 2025-03-01T12:00:00\n\
                         X = 41523.4\nY = 7321.7\nZ = 0\nX_DOT = 0\nY_DOT = 0\nZ_DOT = 0\n";
    let kept = command("link", &scenario, geostationary.as_bytes(), &[]);
    assert!(kept.result["slot"]["longitude_deg"] == 10 && !kept.said.contains("also changes"), "{}", kept.said);

    let low = command("link", &scenario, &sample("settings-stay.tle"), &[]);
    assert!(low.result["slot"].is_null() && low.said.contains("also changes"), "{}", low.said);
    for key in ["days", "report_at_s", "spacecraft"] {
        assert_eq!(low.result[key], scenario[key]);
    }
    assert_eq!(low.result["forces"]["drag"], Value::Null);
}

/// The positions are by ERFA's IAU 1976 precession and IAU 1980 nutation, which differ from ours by about 0.1″.
#[test]
fn a_frame_of_date_is_turned_into_gcrf() {
    for (frame, expected) in
        [("MOD", [6_999_868.2, -39_392.3, -17_114.7]), ("TOD", [6_999_867.9, -39_435.6, -17_133.5])]
    {
        let orbit = into_orbit(&opm(frame), &[]).result["orbit"].clone();
        let error = |axis: usize| orbit["position_m"][axis].as_f64().unwrap() - expected[axis];
        assert!(orbit["frame"] == "gcrf" && error(0).hypot(error(1)).hypot(error(2)) < 4.0, "{orbit}");
    }
}

/// In early April TDB leads TT by nearly its yearly amplitude of 1.657 ms, and in 2025 TT leads UTC by 69.184 s.
#[test]
fn an_epoch_in_tdb_is_turned_into_utc() {
    let text = String::from_utf8(sample("opm.opm")).unwrap().replace("UTC", "TDB");
    let scenario = into_orbit(text.replace("03-01T12:00:00", "04-04T12:01:10.184").as_bytes(), &[]).result;
    assert!(scenario["epoch"].as_str().unwrap().starts_with("2025-04-04T12:00:00.9983"), "{}", scenario["epoch"]);
}
