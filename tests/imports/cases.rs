//! Each case is a scenario, any file to put into it, and what must come of that.

use std::{fs, path::Path};

use serde_json::Value;

use super::{FOLDER, case, command, sample};

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(|| Vec::from_iter(value.as_f64()), |list| list.iter().flat_map(numbers).collect())
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

fn position_km(lat_lon: &[f64]) -> [f64; 3] {
    let (lat, lon) = (lat_lon[0].to_radians(), lat_lon[1].to_radians());
    [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|part| 6371.0 * part)
}

fn holds(got: &Value, expect: &Value) -> bool {
    if let Some(within_km) = expect["within_km"].as_f64() {
        let points = got
            .as_array()
            .unwrap()
            .iter()
            .map(|point| [numbers(&point["lat_deg"]), numbers(&point["lon_deg"])].concat());
        let grid = Vec::from_iter(points.map(|point| position_km(&point)));
        let is_near = |place: &[f64]| grid.iter().any(|point| distance(point, &position_km(place)) <= within_km);
        numbers(&expect["covers"]).chunks(2).all(is_near) && !numbers(&expect["avoids"]).chunks(2).any(is_near)
    } else if let Some(within) = expect["within"].as_f64() {
        distance(&numbers(got), &numbers(&expect["near"])) <= within
    } else if let [low, high] = numbers(&expect["between"])[..] {
        (low..=high).contains(&got.as_f64().unwrap())
    } else if let Some(count) = expect["count"].as_u64() {
        got.as_array().unwrap().len() as u64 == count
    } else {
        let wanted = expect.get("is").unwrap();
        got == wanted || got.is_number() && got.as_f64() == wanted.as_f64()
    }
}

/// Tries each case on its file, as `save` rewrites it. Files that are not text stay as they are.
fn check_all(save: fn(&str) -> Vec<u8>) {
    let paths =
        Vec::from_iter(fs::read_dir(Path::new(FOLDER).join("cases")).unwrap().map(|entry| entry.unwrap().path()));
    assert!(paths.len() >= 48);
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let case = case(name);
        let file = case["import"].as_str().map(sample).unwrap_or_default();
        let is_text = !file.is_empty() && !file.starts_with(b"PK");
        let file = str::from_utf8(&file).ok().filter(|_| is_text).map_or(file.clone(), save);

        let (verb, expected) = case.get("stored").map_or(("run", &case["expect"]), |stored| ("link", stored));
        let imported = command(verb, &case["scenario"], &file, &[]);
        if let Some(word) = case["refused"].as_str() {
            imported.assert_refused(word);
            continue;
        }
        for expect in expected.as_array().unwrap() {
            let got = imported.result.pointer(expect["at"].as_str().unwrap());
            assert!(got.is_some_and(|got| holds(got, expect)), "{name}: {expect}\n{}", imported.said);
        }
        for word in case["says"].as_array().into_iter().flatten() {
            assert!(imported.said.contains(word.as_str().unwrap()), "{name} must say {word}:\n{}", imported.said);
        }
    }
}

#[test]
fn each_file_gives_its_right_result() {
    check_all(|text| text.into());
}

#[test]
fn so_it_does_as_windows_saves_it() {
    check_all(|text| format!("\u{feff}{}", text.replace("\r\n", "\n").replace('\n', "\r\n")).into());
}

#[test]
fn so_it_does_in_utf_16() {
    check_all(|text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect());
}
