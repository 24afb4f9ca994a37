//! A file that cannot be read in full is told the true cause, and what is assumed is said.

use super::{into_coverage, into_orbit, sample};

#[test]
fn a_file_with_nothing_to_take_is_told_why() {
    let route = br#"<gpx><rte><rtept lat="1" lon="2"/><rtept lat="3" lon="4"/></rte></gpx>"#;
    into_coverage(route, &[]).assert_refused("Only waypoints are places");
    into_coverage(&sample("all-deleted.zip"), &[])
        .assert_refused("Every record of this shapefile is marked as deleted");
    into_coverage(&sample("horizon-never-computed.xlsx"), &[]).assert_refused("never computed");
}

#[test]
fn a_declared_code_page_that_is_not_read_is_named() {
    let said = into_coverage(&sample("code-page-850.zip"), &[]).said;
    assert!(said.contains("code page \"850\", which is not read"), "{said}");
}

#[test]
fn the_default_frame_of_an_stk_ephemeris_is_named_when_it_is_assumed() {
    let says_so = |keyword: &str| {
        let text = format!(
            "stk.v.12.0\nBEGIN Ephemeris\nScenarioEpoch 3 Feb 2027 12:00:00\n{keyword}\nEphemerisTimePosVel\n\
             0 6e6 3e6 1.7e6 -2500 1000 7060\nEND Ephemeris"
        );
        let imported = into_orbit(text.as_bytes(), &[]);
        assert!(!imported.result.is_null(), "{}", imported.said);
        imported.said.contains("taken as Earth-fixed")
    };
    assert!(says_so("") && !says_so("CoordinateSystem Fixed"));
}
