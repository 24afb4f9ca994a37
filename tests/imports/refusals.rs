//! A format that is not read, or a file of another body, is named as what it is.

use super::{archives::repacked, into_coverage, into_orbit, sample};

#[test]
fn a_known_format_that_is_not_read_is_named_with_what_to_give_instead() {
    let metadata = "META_START\nCENTER_NAME = EARTH\nREF_FRAME_A = EME2000\nTIME_SYSTEM = UTC\nMETA_STOP\n";
    for (text, name) in [
        (format!("CCSDS_OCM_VERS = 3.0\n{metadata}"), "(OCM)"),
        (format!("CCSDS_AEM_VERS = 1.0\n{metadata}"), "(AEM)"),
        (r#"<?xml version="1.0"?><cdm id="CCSDS_CDM_VERS"><stateVector/></cdm>"#.into(), "(CDM)"),
        ("******** Week 377 almanac for PRN-01 ********\nID: 01\nHealth: 000\n".into(), "YUMA"),
        ("31  CURRENT.ALM\n 377 61440\n\n1\n63\n0\n 1.2E-02  1.4E-02 -2.5E-09\n 5.1536E+03 0.3 0.2\n".into(), "SEM"),
        ("     3.04           N: GNSS NAV DATA    G: GPS              RINEX VERSION / TYPE\n".into(), "RINEX"),
        ("stk.v.12.0\nBEGIN Attitude\nNumberOfAttitudePoints 2\n".into(), "STK attitude"),
        ("stk.v.12.0\nBEGIN Facility\nName Roof\n".into(), "STK file"),
        ("[landscape]\npolygonal_horizon_list = horizon.txt\n".into(), "Stellarium"),
        (r#"{"type": "Topology", "arcs": []}"#.into(), "TopoJSON"),
        ("DAF/SPK \0\0".into(), "SPICE"),
    ] {
        for imported in [into_orbit(text.as_bytes(), &[]), into_coverage(text.as_bytes(), &[])] {
            imported.assert_refused(name);
            assert!(["Export", "Give"].iter().any(|advice| imported.said.contains(advice)), "{}", imported.said);
        }
    }
}

fn shapefile_in(definition: &str) -> Vec<u8> {
    repacked(&sample("gdal.zip"), |name, bytes| {
        if name.ends_with(".prj") {
            *bytes = definition.into();
        }
    })
}

#[test]
fn coordinates_on_another_body_are_refused() {
    let geographic = |name: &str, ellipsoid: &str| {
        format!(r#"GEOGCS["{name}",DATUM["D",{ellipsoid}],PRIMEM["Reference",0.0],UNIT["Degree",0.01745]]"#)
    };
    let mars = geographic("GCS_Mars_2000", r#"SPHEROID["Mars_2000_IAU_IAG",3396190.0,169.89]"#);
    let venus = geographic("Venus", r#"ELLIPSOID["Venus, 2015",6051.8,0,LENGTHUNIT["kilometre",1000]]"#);
    let point = |crs: &str| format!(r#"{{"type": "Point", "coordinates": [4, 52], "crs": {crs}}}"#);
    let named = |name: &str| point(&format!(r#"{{"type": "name", "properties": {{"name": "{name}"}}}}"#));

    for (file, body) in [
        (shapefile_in(&mars), "Mars"),
        (shapefile_in(&venus), "Venus"),
        (named("urn:ogc:def:crs:IAU_2015::49900").into(), "Mars"),
        (format!(r#"{{"type": "Feature", "geometry": {}}}"#, named("ESRI:104903")).into(), "Moon"),
        (
            point(r#"{"type": "link", "properties": {"href": "spatialreference.org/ref/iau2000/49900/proj4/"}}"#)
                .into(),
            "Mars",
        ),
        (b"SRID=104905;POLYGON((0 0, 1 0, 1 1, 0 0))".into(), "Mars"),
        (format!("{mars}\nPOLYGON((0 0, 1 0, 1 1, 0 0))").into(), "Mars"),
        (br#"<kml hint="target=moon"><Point><coordinates>4,52</coordinates></Point></kml>"#.into(), "moon"),
    ] {
        let imported = into_coverage(&file, &[]);
        imported.assert_refused("not on the Earth");
        imported.assert_refused(body);
    }

    let in_feet = geographic("Trinidad 1903", r#"ELLIPSOID["Clarke 1858",20926348,294.26,LENGTHUNIT["foot",0.3048]]"#);
    assert_eq!(into_coverage(&shapefile_in(&in_feet), &[]).places().len(), 2);
}

#[test]
fn mean_elements_of_another_centre_or_frame_date_are_refused() {
    let omm = "CCSDS_OMM_VERS = 3.0\nCENTER_NAME = EARTH\nREF_FRAME = TEME\nREF_FRAME_EPOCH = 2025-01-01T00:00:00\n\
               EPOCH = 2025-001T00:00:00\nMEAN_MOTION = 15.1\nECCENTRICITY = 0.001\nINCLINATION = 50\nRA_OF_ASC_NODE = 0\n\
               ARG_OF_PERICENTER = 0\nMEAN_ANOMALY = 0\nBSTAR = 0\n";
    assert!(!into_orbit(omm.as_bytes(), &[]).result.is_null());
    into_orbit(omm.replace("EARTH", "MARS").as_bytes(), &[]).assert_refused("CENTER_NAME is \"MARS\"");
    into_orbit(omm.replace("2025-01-01", "2000-01-01").as_bytes(), &[]).assert_refused("REF_FRAME_EPOCH");
}
