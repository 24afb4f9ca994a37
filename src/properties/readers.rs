//! Mutations of good input, through each reader that we wrote.

use rand::Rng;
use serde_json::json;

use super::{for_all, pick};
use crate::{
    app::view::{About, View},
    format::{angle, catalog, date, document, number, permalink, places, shapes, text, walker},
    numeric::Noise,
    study::{self, Study, coverage::Coverage, with_study},
};

const TOKENS: &str = "0 9 - + . , ; : / ' \" ° = < > [ ] { } # % \\ e E N S W T Z e308 e-400 99999999999999999999 NaN inf -0 \
                      \n \r \t \u{a0} \u{feff} − é 위 😀 \0 null [] &amp; <![CDATA[";

fn mutated(noise: &mut Noise, samples: &[String]) -> String {
    let (mut letters, tokens): (Vec<char>, Vec<&str>) =
        (pick(noise, samples).chars().collect(), TOKENS.split(' ').chain([" "]).collect());
    for _ in 0..noise.0.random_range(1..5) {
        let at = noise.0.random_range(0..=letters.len());
        let to = (at + *pick(noise, &[0, 1, 1, 1, 2, 5, 40, 1000])).min(letters.len());
        let new: String = match noise.0.random_range(0..5) {
            0 => String::new(),
            1 => letters[at..to].repeat(2).into_iter().collect(),
            2 => noise.0.random_range(0..10_u32).to_string().repeat((to - at).min(9)),
            3 => pick(noise, samples).chars().skip(at).take(to - at).collect(),
            _ => pick(noise, &tokens).to_string(),
        };
        letters.splice(at..to, new.chars());
    }
    letters.into_iter().collect()
}

fn owned(samples: &[&str]) -> Vec<String> {
    samples.iter().map(|sample| sample.to_string()).collect()
}

/// What a study takes in must give a scenario that can be saved, and opened or refused.
fn import_into(study: &str, text: &str) {
    let outcome = with_study!(study, S => S::import(S::ABOUT.preset(0), text).and_then(|preview| {
        assert!(!preview.summary.is_empty() && !format!("{:?}", preview.chart).contains("NaN"));
        S::open(&study::complete(&document::read(&preview.scenario).unwrap()).unwrap()).map(drop)
    }));
    assert!(outcome.err().is_none_or(|error| (10..1000).contains(&error.to_string().len())));
}

#[test]
fn element_sets() {
    let samples = catalog::tests::spellings();
    // A changed line would seldom get past its checksum.
    let mended = |line: &str| match line.starts_with(['1', '2']) && line.len() == 69 && line.is_ascii() {
        true => catalog::tests::with_checksum(&line[..68]) + "\n",
        false => format!("{line}\n"),
    };
    for_all(
        1500,
        |noise| mutated(noise, &samples).lines().map(mended).collect::<String>(),
        |text| {
            ["coverage", "orbit"].iter().for_each(|study| import_into(study, text));
        },
    );
}

#[test]
fn tables() {
    let samples = owned(&places::tests::SPELLINGS);
    for_all(
        1000,
        |noise| mutated(noise, &samples),
        |text| import_into(["coverage", "determination"][text.len() % 2], text),
    );
}

#[test]
fn outlines() {
    let samples = owned(&[shapes::tests::GEOJSON, shapes::tests::KML]);
    for_all(600, |noise| mutated(noise, &samples), |text| import_into("coverage", text));
}

#[test]
fn walker_codes_and_typed_values() {
    let samples = owned(&[
        "D:550:53:1584/72/39+s:780:86.4:66/6/2:10",
        "2016-06-01T00:00:00.5+09:00",
        "2016-153T23:59:60Z",
        "−1 234,5e3",
        "37°30'15.5\"N",
    ]);
    for_all(
        5000,
        |noise| mutated(noise, &samples),
        |text| {
            let numbers = [number::parse(text).ok(), angle::of_kind(text, angle::Kind::Latitude)];
            assert!(numbers.into_iter().flatten().all(f64::is_finite));
            assert!(date::parse(text).is_none_or(|instant| instant.ut1().is_finite()));
            if walker::parse(text).is_ok() {
                let mut scenario = About::of("coverage").unwrap().preset(1);
                scenario["constellations"][0] = json!({"kind": "walker", "code": text});
                drop(Coverage::open(&scenario));
            }
        },
    );
}

#[test]
fn links_and_scenario_files() {
    let presets = || About::all().map(|about| about.preset(1));
    let samples = Vec::from_iter(presets().flat_map(|scenario| [permalink::encode(&scenario), scenario.to_string()]));
    for_all(
        2000,
        |noise| mutated(noise, &samples),
        |source| {
            drop(text::decode(&source.as_bytes()[source.len().min(1)..]));
            if let Ok(link) = crate::link(source) {
                assert_eq!(crate::link(&link), Ok(link.clone()));
            }
        },
    );
}
