//! Formats that are known but not read. Each is named, with what to give in its place.

use super::choices::Remark;
use crate::format::text::shortened;

/// A text format shows itself within this many characters.
const HEAD_LENGTH: usize = 4000;

const GIVE_A_STATE: &str = "Export the orbit as a CCSDS OEM or OPM, or give a TLE.";
const GIVE_ELEMENT_SETS: &str = "Give the satellites as TLEs or a CCSDS OMM, as CelesTrak publishes them.";
const GIVE_A_LAYER: &str = "Export its layer as GeoJSON.";
const UNPACK: &str = "Unpack it first.";

/// Each binary format's first bytes, its name and the advice for it.
const BY_SIGNATURE: [(&[u8], &str, &str); 12] = [
    (b"\0\0\x27\x0a", "one part of a shapefile", "Zip it together with its .prj and .dbf files."),
    (b"\xd0\xcf\x11\xe0", "an old or a protected Office file", "Save it as xlsx, or paste its cells."),
    (b"SQLite format", "a database, such as a GeoPackage", GIVE_A_LAYER),
    (b"fgb\x03", "a FlatGeobuf file", GIVE_A_LAYER),
    (b"PAR1", "a Parquet file", "Export it as CSV or GeoJSON."),
    (b"\x1f\x8b", "a file that is compressed by gzip", UNPACK),
    (b"\x1f\x9d", "a file that is compressed by Unix compress", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"DAF/SPK", "a SPICE ephemeris kernel (SPK)", GIVE_A_STATE),
    (b"DAF/CK", "a SPICE attitude kernel (CK)", GIVE_A_STATE),
    (b"%PDF", "a PDF document", "Paste its table or its element sets."),
];

/// A phrase near the top of each text format, in capitals, with the format's name and the advice for it.
const BY_PHRASE: [(&str, &str, &str); 18] = [
    ("CCSDS_OCM_VERS", "a CCSDS Orbit Comprehensive Message (OCM)", GIVE_A_STATE),
    ("CCSDS_AEM_VERS", "a CCSDS Attitude Ephemeris Message (AEM)", GIVE_A_STATE),
    ("CCSDS_APM_VERS", "a CCSDS Attitude Parameter Message (APM)", GIVE_A_STATE),
    ("CCSDS_ACM_VERS", "a CCSDS Attitude Comprehensive Message (ACM)", GIVE_A_STATE),
    ("CCSDS_TDM_VERS", "a CCSDS Tracking Data Message (TDM)", GIVE_A_STATE),
    ("CCSDS_CDM_VERS", "a CCSDS Conjunction Data Message (CDM)", GIVE_A_STATE),
    ("CCSDS_RDM_VERS", "a CCSDS Re-entry Data Message (RDM)", GIVE_A_STATE),
    ("RINEX VERSION / TYPE", "a RINEX file", GIVE_ELEMENT_SETS),
    ("ALMANAC FOR PRN", "a YUMA almanac", GIVE_ELEMENT_SETS),
    ("%=SNX", "a SINEX file", "Give the stations as a table of latitude, longitude and height."),
    ("H1 CPF", "an ILRS prediction (CPF)", GIVE_A_STATE),
    ("GIIRV", "an improved inter-range vector (IIRV)", GIVE_A_STATE),
    ("DAFETF NAIF", "a SPICE transfer file", GIVE_A_STATE),
    (
        "CREATE SPACECRAFT ",
        "a GMAT script",
        "Make the script write an EphemerisFile in the format CCSDS-OEM, and import that file.",
    ),
    ("EPHEMERIS / ", "an ephemeris from JPL Horizons", GIVE_A_STATE),
    ("BEGIN ATTITUDE", "an STK attitude file", GIVE_A_STATE),
    ("<GML:", "a GML file", GIVE_A_LAYER),
    (
        "[LANDSCAPE]",
        "a Stellarium landscape.ini",
        "Give its polygonal horizon list, or the landscape's whole zip archive.",
    ),
];

fn refusal(name: &str, advice: &str) -> Remark {
    Remark::new(format!("This is {name}, which cannot be imported. {advice}"))
}

/// Refuses a file that starts as a known binary format does.
pub fn check_bytes(bytes: &[u8]) -> Result<(), Remark> {
    match BY_SIGNATURE.iter().find(|(signature, ..)| bytes.starts_with(signature)) {
        Some((_, name, advice)) => Err(refusal(name, advice)),
        None => Ok(()),
    }
}

/// An SP3 file starts with `#` and its version's letter, and its second line starts with `##`.
fn is_sp3(head: &str) -> bool {
    let starts_well = matches!(head.as_bytes(), [b'#', b'A'..=b'D', b'P' | b'V' | b' ', b'0'..=b'9', ..]);
    starts_well && head.lines().nth(1).is_none_or(|second| second.starts_with("##"))
}

/// A SEM almanac starts with a count and a title, then a week and a second. Its first record follows: a PRN, an SVN and
/// an accuracy on a line each, and then three elements to a line.
fn is_sem(head: &str) -> bool {
    let lines = head.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let lines: Vec<Vec<&str>> = lines.filter(|words| !words.is_empty()).take(6).collect();
    let [title, week, prn, svn, accuracy, elements] = &lines[..] else { return false };

    let are_counts =
        |words: &[&str], count: usize| words.len() == count && words.iter().all(|word| word.parse::<u32>().is_ok());
    are_counts(&title[..1], 1)
        && are_counts(week, 2)
        && [prn, svn, accuracy].iter().all(|words| are_counts(words, 1))
        && elements.len() == 3
}

/// Refuses text in a known format that is not read.
pub fn check_text(text: &str) -> Result<(), Remark> {
    let head = shortened(text.trim_start(), HEAD_LENGTH).to_ascii_uppercase();
    if is_sp3(&head) {
        return Err(refusal("an SP3 file of precise orbits", GIVE_A_STATE));
    }
    if is_sem(&head) {
        return Err(refusal("a SEM almanac", GIVE_ELEMENT_SETS));
    }

    // A message that is read may mention another format in a comment, or share a container with one.
    let is_read = ["CCSDS_OPM_VERS", "CCSDS_OEM_VERS", "CCSDS_OMM_VERS", "<KML", "<GPX"];
    if is_read.iter().any(|mark| head.contains(mark)) {
        return Ok(());
    }
    match BY_PHRASE.iter().find(|(phrase, ..)| head.contains(phrase)) {
        Some((_, name, advice)) => Err(refusal(name, advice)),
        None if head.starts_with("STK.V.") => Err(refusal(
            "an STK file other than an ephemeris (.e) or a mask (.aem)",
            "Export an ephemeris or a mask, or export a report as CSV.",
        )),
        None => Ok(()),
    }
}

/// Refuses JSON in a known format that is not read.
pub fn check_json(json: &serde_json::Value) -> Result<(), Remark> {
    if json["type"] == "Topology" {
        Err(refusal("a TopoJSON file", GIVE_A_LAYER))
    } else if json[0]["id"] == "document" && json[0].get("version").is_some() {
        Err(refusal("a CZML document", GIVE_A_STATE))
    } else if json.get("spatialReference").is_some() && json.get("features").is_some() {
        Err(refusal("an Esri JSON feature set", GIVE_A_LAYER))
    } else {
        Ok(())
    }
}
