//! Feeds mutations of valid input to each of this crate's readers.

use data_encoding::HEXLOWER;
use rand::Rng;
use rand_pcg::Pcg32;

use super::{for_all, pick};
use crate::{
    format::{
        catalog, horizon,
        import::{archive, choices::Reading},
        permalink, places, shapes,
    },
    testing::fuzz,
    view::{about::About, preview::first_preview},
};

const TOKENS: &str = "0 9 - + . , ; : / ' \" ° = < > [ ] { } # % \\ e E N S W T Z e308 e-400 99999999999999999999 NaN inf -0 \
                      \n \r \t \u{a0} \u{feff} − é 위 😀 \0 null [] &amp; <![CDATA[";

/// Returns a random sample with a few stretches deleted, doubled, or replaced by digits, by part of another sample or
/// by a token.
fn mutated(random: &mut Pcg32, samples: &[String]) -> String {
    let tokens: Vec<&str> = TOKENS.split(' ').chain([" "]).collect();
    let mut letters: Vec<char> = pick(random, samples).chars().collect();

    for _ in 0..random.random_range(1..5) {
        let at = random.random_range(0..=letters.len());
        let to = (at + *pick(random, &[0, 1, 1, 1, 2, 5, 40, 1000])).min(letters.len());
        let new: String = match random.random_range(0..5) {
            0 => String::new(),
            1 => letters[at..to].repeat(2).into_iter().collect(),
            2 => random.random_range(0..10_u32).to_string().repeat((to - at).min(9)),
            3 => pick(random, samples).chars().skip(at).take(to - at).collect(),
            _ => pick(random, &tokens).to_string(),
        };
        letters.splice(at..to, new.chars());
    }
    letters.into_iter().collect()
}

/// Writes samples for a fuzzer to start from into the folder that the environment variable `CORPUS` names, if it is
/// set.
fn seed_corpus(reader: &str, samples: &[impl AsRef<[u8]>]) {
    let Some(corpus) = std::env::var_os("CORPUS") else { return };
    let folder = std::path::Path::new(&corpus).join(reader);
    std::fs::create_dir_all(&folder).unwrap();
    for (index, sample) in samples.iter().map(AsRef::as_ref).enumerate() {
        std::fs::write(folder.join(format!("{index}-{}", sample.len())), sample).unwrap();
    }
}

fn try_reader(reader: &str, cases: u32, samples: &[impl ToString]) {
    let samples: Vec<String> = samples.iter().map(ToString::to_string).collect();
    seed_corpus(reader, &samples);
    for_all(cases, |random| mutated(random, &samples), |text| fuzz::check(reader, text.as_bytes()));
}

#[test]
fn element_sets() {
    try_reader("element-sets", 1500, &catalog::tests::spellings());
}

#[test]
fn tables() {
    try_reader("tables", 1000, &places::tests::SPELLINGS);
}

#[test]
fn horizons() {
    try_reader("horizons", 2000, &horizon::tests::SPELLINGS);
}

#[test]
fn a_file_past_a_limit_is_refused_with_what_to_reduce() {
    let import = |study: &str, text: String| first_preview(&About::of(study).unwrap().preset(0), text.as_bytes());
    let ring = format!(r#"{{"type": "Polygon", "coordinates": [[{}[1, 1], [0, 0]]]}}"#, "[0, 0],".repeat(99_999));
    for (study, text, problem) in [
        ("coverage", format!("lat,lon,{}\n1,2", "x,".repeat(300)), "Line 1: a table may have at most 300 columns"),
        ("coverage", "1,100\n".repeat(100_001), "Line 100001: a table may have at most 100,000 rows"),
        ("coverage", "1,100\n".repeat(25_001), "25,001 places, but the limit is 25,000"),
        ("coverage", ring, "100,001 corners, but the limit is 100,000"),
        ("determination", "1,100\n".repeat(65), "65 stations, but the limit is 64"),
    ] {
        let error = import(study, text).outcome.unwrap_err().text;
        assert!(error.contains(problem), "{error}");
    }
    let padded = import("coverage", format!("lat,lon{0}\n1,2{0}\n{1}", ",".repeat(1000), "remark\n".repeat(500)));
    assert_eq!((padded.notes.len(), padded.notes[10].text.as_str()), (11, "490 more lines were skipped too."));
}

#[test]
fn outlines() {
    let samples = [
        shapes::tests::GEOJSON,
        shapes::tests::KML,
        include_str!("../../../tests/imports/files/area-as-text.wkt"),
        include_str!("../../../tests/imports/files/waypoints.gpx"),
        "BBOX(170, -20, -175, -10)",
    ];
    try_reader("outlines", 1250, &samples);
}

/// Checks a reader on binary samples, with one random byte changed in each case.
fn try_binary_reader(reader: &str, cases: u32, samples: &[impl AsRef<[u8]>]) {
    let damaged = |random: &mut Pcg32| {
        let mut bytes = pick(random, samples).as_ref().to_vec();
        let at = random.random_range(0..bytes.len());
        bytes[at] = random.random();
        HEXLOWER.encode(&bytes)
    };
    for_all(cases, damaged, |hex| fuzz::check(reader, &HEXLOWER.decode(hex.as_bytes()).unwrap()));
}

#[test]
fn archives() {
    let samples = fuzz::ZIPPED.map(|(archive, _)| archive);
    seed_corpus("archives", &samples);
    try_binary_reader("archives", 500, &samples);
}

#[test]
fn members_of_archives() {
    let mut texts = Vec::new();
    let mut binaries = Vec::new();
    for (choice, (sample, ending)) in (0_u8..).zip(fuzz::ZIPPED) {
        let members = archive::unpack(sample, &mut Reading::default()).unwrap();
        let member = members.iter().find(|member| member.name.ends_with(ending)).unwrap();
        let bytes = [&[choice], &member.bytes[..]].concat();
        match ending {
            ".shp" | ".dbf" => binaries.push(bytes),
            _ => texts.push(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    try_reader("zipped", 500, &texts);
    seed_corpus("zipped", &binaries);
    try_binary_reader("zipped", 1000, &binaries);
}

#[test]
fn states() {
    let opm = include_str!("../../../tests/imports/files/opm.opm");
    let oem = "CCSDS_OEM_VERS = 2.0\nCENTER_NAME = EARTH\nREF_FRAME = ITRF2014\nTIME_SYSTEM = GPS\nMETA_STOP\n\
               2025-060T12:00:00.25 7000 0 0 0 5 5.65\n2025-060T12:01:00 6985 300 339 -0.49 4.99 5.64\n";
    let true_of_date = include_str!("../../../tests/imports/files/true-of-date.opm").replace("UTC", "TDB");
    let stk = include_str!("../../../tests/imports/files/stk-ephemeris.e");
    try_reader("states", 1000, &[opm, oem, &true_of_date, stk]);
}

#[test]
fn walker_codes_and_typed_values() {
    let samples = [
        "D:550:53:1584/72/39+s:780:86.4:66/6/2:10",
        "2016-06-01T00:00:00.5+09:00",
        "2016-153T23:59:60Z",
        "−1 234,5e3",
        "Delft, 52.0 N 4.4 E, 600 m, mask 5°",
        "22:30",
        "37°30'15.5\"N",
    ];
    try_reader("values", 5000, &samples);
}

#[test]
fn links_and_scenario_files() {
    let presets = About::all().map(|about| about.preset(about.presets.len().min(2) - 1));
    let samples: Vec<String> = presets.flat_map(|each| [permalink::encode(&each), each.to_string()]).collect();
    try_reader("links", 2000, &samples);
}
