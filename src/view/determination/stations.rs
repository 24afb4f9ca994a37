//! Stations that several cases share.
//!
//! Each case lists its own trackers, with its own measurements. Stations of one name at one place are
//! the same station, and an edit of its site in one case is made in all.

use serde_json::Value;

use crate::{format::document, study::determination::scenario::Scenario};

/// The keys of a station that say where it is, and not what it measures.
const SITE_KEYS: [&str; 5] = ["name", "lat_deg", "lon_deg", "height_m", "min_elevation_deg"];

pub fn is_station(tracker: &Value) -> bool {
    tracker["kind"] == "station"
}

pub fn is_same(a: &Value, b: &Value) -> bool {
    is_station(a) && is_station(b) && SITE_KEYS[..3].iter().all(|key| a[key] == b[key])
}

/// The path of each case's list of trackers.
pub fn lists(scenario: &Value) -> impl Iterator<Item = String> + use<> {
    let others = scenario["cases"].as_array().map_or(0, Vec::len);
    (0..=others).map(|case| Scenario::case_key(case).at("tracking").to_string())
}

/// The stations in a list of trackers, each with its index there.
pub fn of_list<'a>(scenario: &'a Value, list: &str) -> impl Iterator<Item = (usize, &'a Value)> + use<'a> {
    document::get(scenario, list)
        .as_array()
        .into_iter()
        .flatten()
        .enumerate()
        .filter(|(_, tracker)| is_station(tracker))
}

/// The path of the same station in each other case that has it.
pub fn twins(scenario: &Value, own_list: &str, station: &Value) -> Vec<String> {
    let twin = |list: String| {
        let (index, _) = of_list(scenario, &list).find(|(_, other)| is_same(other, station))?;
        Some(format!("{list}[{index}]"))
    };
    lists(scenario).filter(|list| list != own_list).filter_map(twin).collect()
}

/// Makes an edit of one station's site in every case that shared it.
pub fn share(before: &Value, scenario: &mut Value, list: &str, index: usize) {
    let path = format!("{list}[{index}]");
    let old = document::get(before, &path);
    let new = document::get(scenario, &path).clone();
    for twin in twins(before, list, old) {
        for key in SITE_KEYS.into_iter().filter(|key| old[key] != new[key]) {
            document::set(scenario, &format!("{twin}.{key}"), new[key].clone());
        }
    }
}

/// The lists, this one included, that have just the stations of this one.
pub fn lists_like(scenario: &Value, own_list: &str) -> Vec<String> {
    let own = Vec::from_iter(of_list(scenario, own_list));
    let is_alike = |list: &String| {
        let theirs = Vec::from_iter(of_list(scenario, list));
        !own.is_empty() && own.len() == theirs.len() && own.iter().zip(&theirs).all(|(a, b)| is_same(a.1, b.1))
    };
    lists(scenario).filter(|list| list == own_list || is_alike(list)).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::view::{about::About, form, preview::first_preview, tests::sheet_of};

    fn edit(scenario: &mut Value, label: &str, value: Value) {
        let sections = crate::view::inputs::sections(scenario).unwrap();
        let (_, field) = form::fields(&sections).find(|(_, field)| field.label == label).unwrap();
        (field.edit)(scenario, value).unwrap();
    }

    fn latitudes(scenario: &Value) -> Vec<Value> {
        lists(scenario)
            .flat_map(|list| of_list(scenario, &list))
            .map(|(_, station)| station["lat_deg"].clone())
            .collect()
    }

    #[test]
    fn an_edit_of_a_site_reaches_every_case_until_the_station_is_parted_and_the_charts_say_so() {
        let mut scenario = About::of("determination").unwrap().preset(0);
        scenario["fluxes"] = json!([]);
        edit(&mut scenario, "Latitude", json!(50));
        edit(&mut scenario, "Range noise", json!(3));
        assert_eq!(latitudes(&scenario), [50, 50, 50]);
        assert_eq!(document::get(&scenario, "cases[2].tracking[0].noise.range_m"), 15);

        edit(&mut scenario, "Use another site in this case", Value::Null);
        edit(&mut scenario, "Latitude", json!(60));
        assert_eq!(latitudes(&scenario), [60, 50, 50]);
        let charts = sheet_of(&scenario, Vec::new()).unwrap().charts;
        let marked = Vec::from_iter(charts.iter().filter(|chart| chart.title.ends_with("(stations differ)")));
        assert_eq!(Vec::from_iter(marked.iter().map(|chart| &chart.id)), ["cases", "budgets"]);
        assert!(marked[0].caption.contains("Daejeon (moved) (60°, 127.35°)"), "{}", marked[0].caption);
    }

    #[test]
    fn imported_stations_replace_those_of_every_case_that_shared_them() {
        let paper = About::of("determination").unwrap().preset(0);
        let preview = first_preview(&paper, b"name,lat,lon\nKiruna,67.86,20.96").outcome.unwrap();
        let scenario = document::parse_json(&preview.scenario).unwrap();
        assert_eq!(latitudes(&scenario), [67.86; 3]);
        assert!(
            document::get(&scenario, "cases[3].tracking[0].noise.range_m").is_null(),
            "each keeps its measurements"
        );
    }
}
