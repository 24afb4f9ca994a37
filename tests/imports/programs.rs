//! Archives and workbooks as GDAL 3.6 and LibreOffice 7.4 save them, in several code pages and locales.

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
fn a_shapefile_with_no_code_page_says_so_and_takes_one() {
    let bare = declaring("gdal-cp949.zip", "", 0);
    let unaided = into_coverage(&bare, &[]);
    assert_eq!(unaided.places(), PLACES);
    assert!(unaided.said.contains("--encoding"), "{}", unaided.said);
    assert_places(&into_coverage(&bare, &["--encoding", "euc-kr"]), KOREAN);
    into_coverage(&bare, &["--encoding", "korea"]).assert_refused("must be a known code page");
}

#[test]
fn a_kmz_may_hold_utf16_or_a_declared_code_page() {
    for name in ["utf16.kmz", "euc-kr.kmz"] {
        assert_places(&into_coverage(&sample(name), &[]), KOREAN);
    }
}
