//! The properties that each of this crate's readers must have for any input. The seeded tests and `scripts/fuzz` both
//! check them.

use std::io::{Cursor, Write};

use serde_json::json;
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::{
    any_study::{self, with_study},
    format::{
        angle, catalog, date, document,
        import::{archive, choices::Reading},
        number, place_line, text, unit, walker,
    },
    study::{Study, coverage::Coverage},
    view::{about::About, preview::first_preview},
};

const SHAPEFILE: &[u8] = include_bytes!("../../tests/imports/files/gdal-cp949.zip");
const LANDSCAPE: &[u8] = include_bytes!("../../tests/imports/files/landscape.zip");

/// Sample archives, each with the end of the name of the member that the fuzz target `zipped` replaces.
pub const ZIPPED: [(&[u8], &str); 9] = [
    (SHAPEFILE, ".prj"),
    (SHAPEFILE, ".cpg"),
    (SHAPEFILE, ".shp"),
    (SHAPEFILE, ".dbf"),
    (include_bytes!("../../tests/imports/files/gdal.ods"), "content.xml"),
    (include_bytes!("../../tests/imports/files/libreoffice-german.xlsx"), "sheet1.xml"),
    (include_bytes!("../../tests/imports/files/gdal.kmz"), "west.kml"),
    (LANDSCAPE, "landscape.ini"),
    (LANDSCAPE, "horizon.txt"),
];

/// Panics if a reader mishandles these bytes.
pub fn check(reader: &str, bytes: &[u8]) {
    match reader {
        "archives" => unpack(bytes),
        "zipped" => {
            let archive = archive_around(bytes);
            import_into("coverage", &archive);
            import_into("determination", &archive);
        }
        _ => check_text(reader, bytes),
    }
}

fn check_text(reader: &str, bytes: &[u8]) {
    let Ok(text) = text::decode(bytes) else { return };
    // The input itself picks the study, so that a failure can be repeated.
    let either = |even, odd| if text.len().is_multiple_of(2) { even } else { odd };

    match reader {
        "element-sets" => {
            let text: String = text.lines().map(with_right_checksum).collect();
            import_into("coverage", text.as_bytes());
            import_into("orbit", text.as_bytes());
        }
        "tables" => import_into(either("coverage", "determination"), bytes),
        "horizons" => import_into("determination", bytes),
        "outlines" => import_into("coverage", bytes),
        "states" => import_into(either("coverage", "orbit"), bytes),
        "values" => typed_value(&text),
        "links" => {
            if let Ok(link) = crate::link(&text) {
                assert_eq!(crate::link(&link), Ok(link.clone()));
            }
        }
        other => panic!("there is no reader {other}"),
    }
}

fn unpack(bytes: &[u8]) {
    match archive::unpack(bytes, &mut Reading::default()) {
        Ok(members) => assert!(members.iter().all(|member| member.name.starts_with(member.stem()))),
        Err(problem) => assert!(problem.text.starts_with("The archive")),
    }
}

/// Builds a valid archive with one member replaced, since a mutated archive would seldom pass its checksums. The first
/// byte picks the member, and the other bytes are its new content.
fn archive_around(bytes: &[u8]) -> Vec<u8> {
    let (&choice, content) = bytes.split_first().unwrap_or((&0, &[]));
    let (sample, ending) = ZIPPED[usize::from(choice) % ZIPPED.len()];

    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for member in archive::unpack(sample, &mut Reading::default()).unwrap() {
        writer.start_file(&member.name, stored).unwrap();
        writer.write_all(if member.name.ends_with(ending) { content } else { &member.bytes }).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Corrects the checksum of a TLE line, since a mutated line would seldom pass the check. Other lines are kept as they
/// are.
fn with_right_checksum(line: &str) -> String {
    if line.starts_with(['1', '2']) && line.len() == 69 && line.is_ascii() {
        let body = &line[..68];
        format!("{body}{}\n", catalog::tle::checksum(body))
    } else {
        format!("{line}\n")
    }
}

/// Imports bytes into a study. Panics unless the result is a scenario that opens, or an error message of a readable
/// length.
fn import_into(study: &str, bytes: &[u8]) {
    let problem = match first_preview(&About::of(study).unwrap().preset(0), bytes).outcome {
        Err(problem) => Some(problem.text),
        Ok(proposal) => {
            assert!(!proposal.summary.is_empty());
            let mut places = proposal.chart.iter().flat_map(|chart| chart.data()).flat_map(|datum| datum.at);
            assert!(places.all(f64::is_finite));
            let scenario = any_study::complete(&document::read(&proposal.scenario).unwrap()).unwrap();
            with_study!(study, S => S::open(&scenario).map(drop)).err().map(|error| error.to_string())
        }
    };
    assert!(problem.is_none_or(|problem| (10..2000).contains(&problem.chars().count())));
}

/// Parses text as a number, an angle, a place, a date and a Walker code, and checks each result that is accepted.
fn typed_value(text: &str) {
    let numbers = [number::parse(text).ok(), angle::of_kind(text, angle::Kind::Latitude), unit::parse(text, "h").ok()];
    assert!(place_line::parse(text).is_none_or(|place| place.lat_deg.is_finite() && place.lon_deg.is_finite()));
    assert!(numbers.into_iter().flatten().all(f64::is_finite));
    assert!(date::parse(text).is_none_or(|instant| instant.ut1().is_finite()));
    if let Ok(shells) = walker::parse(text) {
        assert_eq!(walker::parse(&walker::write(&shells)), Ok(shells));
        let mut scenario = About::of("coverage").unwrap().preset(1);
        scenario["constellations"][0] = json!({"kind": "walker", "code": text});
        drop(Coverage::open(&scenario));
    }
}
