//! Horizon profiles reach the right station, and what is in doubt names its flag.

use serde_json::{Value, json};

use super::{
    Imported,
    archives::{ods, repacked},
    case, command, into_coverage, sample,
};

/// Returns the azimuth and elevation of each point in the profile of one of the area's points.
fn profile(imported: &Imported, station: usize) -> Vec<[f64; 2]> {
    let points = imported.result["area"]["points"][station]["horizon"].as_array();
    let angles = |point: &Value| ["azimuth_deg", "elevation_deg"].map(|key| point[key].as_f64().unwrap());
    points.unwrap_or_else(|| panic!("{}", imported.said)).iter().map(angles).collect()
}

#[test]
fn signed_azimuths_are_asked_about_and_the_flag_settles_them() {
    let table = b"azimuth,elevation\n-90,20\n0,1\n90,5\n";
    into_coverage(table, &[]).assert_refused("--azimuth");
    assert_eq!(profile(&into_coverage(table, &["--azimuth", "south"]), 0), [[90.0, 20.0], [180.0, 1.0], [270.0, 5.0]]);
    assert_eq!(profile(&into_coverage(table, &["--azimuth", "east-ccw"]), 0), [[0.0, 5.0], [90.0, 1.0], [180.0, 20.0]]);
    into_coverage(table, &["--azimuth", "up"]).assert_refused("north, south");
    assert!(into_coverage(b"lat,lon\n52,4", &["--azimuth", "south"]).said.contains("--azimuth had no effect"));
}

#[test]
fn zenith_distances_are_asked_about_and_the_flag_settles_them() {
    let list = b"0 80\n120 85\n240 70\n";
    into_coverage(list, &[]).assert_refused("--angles");
    assert_eq!(
        profile(&into_coverage(list, &["--angles", "deg-zenith"]), 0),
        [[0.0, 10.0], [120.0, 5.0], [240.0, 20.0]]
    );
}

#[test]
fn bare_columns_that_look_like_a_skyline_can_still_be_places() {
    let table = sample("bare-skyline.csv");
    assert!(into_coverage(&table, &[]).said.contains("--column"));
    assert_eq!(into_coverage(&table, &["--column", "1=lon", "--column", "2=lat"]).places()[1], [25.0, 60.0]);
}

#[test]
fn a_stellarium_landscape_is_read_in_its_mode_and_with_its_rotation() {
    let imported = into_coverage(&sample("landscape.zip"), &[]);
    assert_eq!(profile(&imported, 0), [[90.0, 25.5], [180.0, 8.0], [270.0, -1.0], [360.0, 12.0]]);
    assert!(imported.said.contains("dips to −1.0°"), "{}", imported.said);

    for (good, bad, words) in [
        ("Earth", "Mars", "planet is \"Mars\""),
        ("polygonal_horizon_list =", "maptex =", "no polygonal_horizon_list"),
        ("= horizon.txt", "= other.txt", "\"valley/other.txt\""),
        ("zdDeg", "zdMil", "polygonal_horizon_list_mode"),
    ] {
        let edit = |_: &str, bytes: &mut Vec<u8>| *bytes = String::from_utf8_lossy(bytes).replace(good, bad).into();
        into_coverage(&repacked(&sample("landscape.zip"), edit), &[]).assert_refused(words);
    }
}

#[test]
fn a_workbook_s_one_sheet_with_a_skyline_is_found() {
    let workbook = ods(&[("Notes", "Author Draft"), ("Roof", "Azimuth,Elevation 0,4 180,-0.5")]);
    assert_eq!(profile(&into_coverage(&workbook, &[]), 0), [[0.0, 4.0], [180.0, -0.5]]);
}

#[test]
fn several_skylines_go_to_the_stations_of_their_names() {
    let with_stations = |names: [&str; 2]| {
        let mut scenario = case("own-mask")["scenario"].clone();
        scenario["area"]["points"] = names.map(|name| json!({"name": name, "lat_deg": 47, "lon_deg": 11})).into();
        command("link", &scenario, &sample("two-skylines.csv"), &[])
    };

    let both = with_stations(["away", "Home"]);
    assert_eq!([profile(&both, 0)[0], profile(&both, 1)[0]], [[0.0, 30.0], [0.0, 5.0]]);
    assert!(with_stations(["Home", "Roof"]).said.contains("The rows for \"Away\" are not used"));
    with_stations(["Mast", "Roof"]).assert_refused("no station has one of those names");
}
