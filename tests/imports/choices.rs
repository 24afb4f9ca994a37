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
    into_orbit(&sample("kmz.kmz"), &[]).assert_refused("in the Coverage study");
}

#[test]
fn a_sign_or_a_unit_that_stands_outside_its_column_is_not_passed_over() {
    let west = b"# longitudes positive west\nname,lat,lon\nGoldstone,35.43,116.89\n# Spare,50,12\n";
    into_coverage(west, &[]).assert_refused("--column");
    assert_eq!(into_coverage(west, &["--column", "lon=lon-west"]).places(), [[35.43, -116.89]]);
    assert_eq!(
        into_coverage(b"GPSLatitude,GPSLongitude,GPSLatitudeRef,GPSLongitudeRef\n33,70,S,W", &[]).places(),
        [[-33.0, -70.0]]
    );

    for table in ["lat,lon,alt,alt_unit\n48,11,2000,ft", "Altitudes in feet\nlat  lon  alt\n48  11  2000"] {
        let imported = into_coverage(table.as_bytes(), &[]);
        assert_eq!(imported.places(), [[48.0, 11.0]]);
        assert!(
            imported.result["area"]["points"][0]["height_m"].is_null() && imported.said.contains("other than metres")
        );
    }
    into_coverage(br#"{"units": {"angles": "rad"}, "stations": [{"lat": 0.8, "lon": 0.2}]}"#, &[])
        .assert_refused("radians");
    into_coverage(b"lat (rad),lon (rad)\n0.8,0.2", &["--column", "1=lat", "--column", "2=lon"])
        .assert_refused("radians");
    assert_eq!(into_coverage(b"name,WKT\nA,POINT Z (11 48 600)", &[]).places(), [[48.0, 11.0]]);
}

#[test]
fn a_box_runs_east_from_its_west_edge_however_wide() {
    for (west, east, width) in
        [(30, 10, 340.0), (100, -30, 230.0), (179, -179, 2.0), (-10, -20, 350.0), (-170, 170, 340.0)]
    {
        let area = into_coverage(format!("{west},-40,{east},40").as_bytes(), &[]).result["area"].clone();
        let ring = area["parts_deg"][0][0].as_array().unwrap();
        let step = |edge: &[serde_json::Value]| {
            (edge[1][0].as_f64().unwrap() - edge[0][0].as_f64().unwrap() + 180.0).rem_euclid(360.0) - 180.0
        };
        let along_the_south: f64 = ring.windows(2).filter(|edge| edge[0][1] == -40).map(step).sum();
        assert!((along_the_south - width).abs() < 1e-5, "{area}");
    }
    assert!(into_coverage(b"48,1, 11,5", &[]).result["area"]["parts_deg"].is_null());
}

#[test]
fn a_number_that_may_end_a_name_is_not_taken_for_a_latitude() {
    into_coverage(b"Station Lat Lon Alt\nDSS 14 35.43 -116.89", &[]).assert_refused("the end of the name");
    assert_eq!(into_coverage(b"Station Lat Lon Alt\nValley 48 11.5 600", &[]).places(), [[48.0, 11.5]]);
}

#[test]
fn a_flag_that_no_file_has_a_use_for_is_named() {
    let table = b"lat,lon\n52,4.4";
    for flags in [["--sheet", "One"], ["--long-edges", "short"], ["--filter", "ISS"], ["--satellite", "ISS"]] {
        let said = into_coverage(table, &flags).said;
        assert!(said.contains(&format!("{} had no effect", flags[0])), "{said}");
    }
    assert!(!into_coverage(table, &["--column", "1=lat"]).said.contains("had no effect"));
    assert!(into_coverage(b"BBOX(0, 0, 5, 5)", &["--column", "1=lat"]).said.contains("--column had no effect"));
}
