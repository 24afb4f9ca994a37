//! Archives and workbooks as GDAL 3.6 and LibreOffice 7.4 save them, and as Python's libraries do, in several code pages and locales.

use super::{Imported, archives::repacked, into_coverage, sample};

const PLACES: [[f64; 2]; 2] = [[52.5, 4.25], [-33.75, -70.5]];
const WESTERN: [&str; 2] = ["Tromsø", "Peñalolén"];
const KOREAN: [&str; 2] = ["대전", "산티아고"];
const RUSSIAN: [&str; 2] = ["Москва", "Сантьяго"];

#[track_caller]
fn assert_places(imported: &Imported, names: [&str; 2]) {
    assert_eq!(imported.places(), PLACES);
    let points = &imported.result["area"]["points"];
    assert_eq!([&points[0]["name"], &points[1]["name"]], names, "{}", imported.said);
}

/// A zipped shapefile with another `.cpg` and language driver.
fn declaring(name: &str, cpg: &str, driver: u8) -> Vec<u8> {
    repacked(&sample(name), |member, bytes| {
        if member.ends_with(".cpg") {
            *bytes = cpg.into();
        } else if member.ends_with(".dbf") {
            bytes[29] = driver;
        }
    })
}

#[test]
fn each_program_s_file_gives_its_places_and_their_names() {
    for name in ["gdal.zip", "gdal.kmz", "gdal.ods", "libreoffice-french.ods", "libreoffice-german.xlsx"] {
        assert_places(&into_coverage(&sample(name), &[]), WESTERN);
    }
}

#[test]
fn a_german_thousands_point_is_no_decimal_point() {
    for name in ["libreoffice-german.ods", "libreoffice-german.xlsx"] {
        assert_eq!(into_coverage(&sample(name), &[]).result["area"]["points"][1]["height_m"], 1723);
    }
}

#[test]
fn a_shapefile_s_code_page_comes_from_its_cpg_or_its_language_driver() {
    for (name, cpg, driver, names) in [
        ("gdal-cp949.zip", "CP949", 0, KOREAN),
        ("gdal-cp949.zip", "\u{feff}949\r\n", 0x57, KOREAN),
        ("gdal-cp949.zip", "", 0x4e, KOREAN),
        ("gdal-cp866.zip", "OEM 866", 0, RUSSIAN),
        ("gdal-cp866.zip", "UTF-8", 0x26, RUSSIAN),
        ("gdal-latin1.zip", "88591", 0, WESTERN),
        ("gdal-latin1.zip", "ANSI 1252", 0, WESTERN),
        ("gdal-utf8.zip", "", 0x57, KOREAN),
    ] {
        assert_places(&into_coverage(&declaring(name, cpg, driver), &[]), names);
    }
}

#[test]
fn a_shapefile_with_no_code_page_is_read_by_a_guess_and_takes_another() {
    // Many writers name the Western language driver, 0x57, whatever they write.
    for (name, driver, names) in
        [("gdal-cp949.zip", 0, KOREAN), ("gdal-cp949.zip", 0x57, KOREAN), ("gdal-cp866.zip", 0, RUSSIAN)]
    {
        let unaided = into_coverage(&declaring(name, "", driver), &[]);
        assert_places(&unaided, names);
        assert!(unaided.said.contains("--encoding"), "{}", unaided.said);
    }

    let bare = declaring("gdal-cp949.zip", "", 0);
    assert_places(&into_coverage(&bare, &["--encoding", "euc-kr"]), KOREAN);
    into_coverage(&bare, &["--encoding", "korea"]).assert_refused("must be a known code page");
}

#[test]
fn a_kmz_may_hold_utf16_or_a_declared_code_page() {
    for name in ["utf16.kmz", "euc-kr.kmz"] {
        assert_places(&into_coverage(&sample(name), &[]), KOREAN);
    }
}

/// pyshp wrote this table in CP949, with an empty date, an empty logical value and a field's name cut to ten letters.
/// The names of the files in the archive are in CP949 too.
#[test]
fn a_korean_archive_keeps_its_names_and_attributes() {
    let points = into_coverage(&sample("pyshp-korean.zip"), &[]).result["area"]["points"].clone();
    assert_eq!([&points[0]["name"], &points[1]["name"]], ["서울", "부산"]);
    assert_eq!([&points[0]["height_m"], &points[1]["min_elevation_deg"]], [80, 6]);

    for flags in [&["--sheet", "관측소.shp"][..], &["--sheet", "관측소.shp", "--encoding", "cp949"]] {
        assert_eq!(into_coverage(&sample("pyshp-korean.zip"), flags).places().len(), 2);
    }
}

/// openpyxl stores no result with a formula, and XlsxWriter stores 0 unless it is given one.
#[test]
fn a_formula_is_taken_only_with_its_result() {
    for name in ["openpyxl-formula.xlsx", "formula-never-computed.xlsx"] {
        into_coverage(&sample(name), &[]).assert_refused("Line 3: column 2 holds a formula that was never computed");
    }
    assert_eq!(into_coverage(&sample("xlsxwriter-results.xlsx"), &[]).places(), [[45.0, 10.0], [46.0, 11.0]]);
}

#[test]
fn gpx_gives_its_waypoints_or_else_its_closed_track() {
    let corners = [[0, 0], [0, 1], [1, 1], [0, 0]].map(|[lat, lon]| format!(r#"<trkpt lat="{lat}" lon="{lon}"/>"#));
    let track = format!("<trk><trkseg>{}</trkseg></trk>", corners.concat());
    let with_track = String::from_utf8(sample("waypoints.gpx")).unwrap().replace("</gpx>", &format!("{track}</gpx>"));

    let imported = into_coverage(with_track.as_bytes(), &[]);
    assert_eq!(imported.places(), [[47.0, 11.0]]);
    assert_eq!(imported.result["area"]["points"][0]["height_m"], 600);
    assert_eq!(into_coverage(format!("<gpx>{track}</gpx>").as_bytes(), &[]).result["area"]["kind"], "polygon");
}
