//! What is ambiguous is refused with its flag, and the flag settles it.

use super::{into_coverage, into_orbit, sample};

#[test]
fn columns_that_could_be_either_are_asked_about() {
    let table = b"site,p,q\nDelft,52.0,4.4\n";
    into_coverage(table, &[]).assert_refused("--column");
    assert_eq!(into_coverage(table, &["--column", "q=lat", "--column", "2=lon"]).places(), [[4.4, 52.0]]);
    into_coverage(table, &["--column", "r=lat"]).assert_refused("\"r\"");
    into_coverage(table, &["--column", "q=north"]).assert_refused("lat, lon");
}

#[test]
fn a_spreadsheet_of_another_locale_needs_its_code_page() {
    let table = b"Name;Breite;L\xe4nge;H\xf6he (m)\r\nK\xf6ln;50,94;6,96;53\r\n";
    into_coverage(table, &[]).assert_refused("--encoding");
    let imported = into_coverage(table, &["--encoding", "windows-1252"]);
    assert_eq!(imported.places(), [[50.94, 6.96]]);
    assert_eq!(imported.result["area"]["points"][0]["name"], "Köln");
    assert_eq!(imported.result["area"]["points"][0]["height_m"], 53);
}

#[test]
fn a_long_edge_takes_the_plausible_way_and_offers_the_other() {
    let crosses_greenwich = |wkt: &str, flags: &[&str]| {
        let imported = into_coverage(wkt.as_bytes(), flags);
        assert!(!flags.is_empty() || imported.said.contains("--long-edges"), "{}", imported.said);
        let ring = imported.result["area"]["parts_deg"][0][0].as_array().unwrap().clone();
        ring.iter().any(|corner| corner[0].as_f64().unwrap().abs() < 100.0)
    };
    let fiji = "POLYGON((179 -18, -179 -18, -179 -16, 179 -16, 179 -18))";
    let belt = "POLYGON((-179.9 -60, 179.9 -60, 179.9 75, -179.9 75, -179.9 -60))";
    assert!(!crosses_greenwich(fiji, &[]) && crosses_greenwich(fiji, &["--long-edges", "as-written"]));
    assert!(crosses_greenwich(belt, &[]) && !crosses_greenwich(belt, &["--long-edges", "short"]));
}

#[test]
fn satellites_are_filtered_and_picked() {
    let set = |name: &str, number: u32, inclination: f64| {
        format!("{name},{number},2025-01-01T00:00:00.1234567890123,15.1,0.001,{inclination},0,0,0,0\n")
    };
    let headings = "OBJECT_NAME,NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n";
    let file = [headings.into(), set("DOVE 1", 11, 50.0), set("LEMUR", 12, 60.0), set("DOVE 2", 13, 70.0)]
        .concat()
        .into_bytes();

    let doves = into_coverage(&file, &["--filter", "dove"]).result["constellations"][0].clone();
    assert!(doves["name"] == "2 satellites" && !doves["text"].as_str().unwrap().contains("LEMUR"), "{doves}");
    into_coverage(&file, &["--filter", "owl"]).assert_refused("--filter");

    let inclination =
        |flags: &[&str]| into_orbit(&file, flags).result["orbit"]["inclination_deg"].as_f64().unwrap().round();
    assert_eq!(
        [inclination(&[]), inclination(&["--satellite", "lemur"]), inclination(&["--satellite", "13"])],
        [50.0, 60.0, 70.0]
    );
    assert!(into_orbit(&file, &[]).said.contains("--satellite"));
    into_orbit(&file, &["--satellite", "14"]).assert_refused("--satellite");
}

#[test]
fn what_is_not_taken_is_told_what_is() {
    into_coverage(b"Dear all,\nplease find the sites attached.\n", &[]).assert_refused("Areas may be GeoJSON");
    let layer = |more: &str| {
        format!(
            r#"{{"type": "Feature", "name": "study", {more} "geometry": {{"type": "Point", "coordinates": [4, 52]}}}}"#
        )
    };
    assert_eq!(into_coverage(layer("").as_bytes(), &[]).places(), [[52.0, 4.0]]);
    let projected = layer(r#""crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32631"}},"#);
    into_coverage(projected.as_bytes(), &[]).assert_refused("4326");
    into_orbit(&sample("kmz.kmz"), &[]).assert_refused("go into Coverage");
}
