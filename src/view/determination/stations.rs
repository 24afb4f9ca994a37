//! Stations that several cases share.
//!
//! Each case lists its own trackers, with its own measurements. Stations of one name at one place are
//! the same station, and an edit of its site in one case is made in all.

use super::cases;
use crate::{
    format::{
        horizon::Skyline,
        import::choices::{Reading, Remark},
        place_line::Location,
    },
    model::station::Station,
    study::determination::{
        scenario::Scenario,
        source::{Parameter, Source, Treatment},
        tracker::{StationNoise, Tracker},
    },
    view::{
        common::{skylines, stations::replacing},
        proposal::Proposal,
    },
};

/// The position of a tracker in a scenario: the index of its case, and its index among that case's trackers.
pub struct Entry {
    case: usize,
    index: usize,
}

/// Returns the station that the form adds by default. It is on Svalbard, and measures range and range rate.
pub fn new_station() -> Tracker {
    Tracker::Station {
        site: Station { lat_deg: 78.23, lon_deg: 15.41, min_elevation_deg: Some(5.0), ..Station::default() },
        interval_s: 30.0,
        noise: StationNoise {
            range_m: Some(15.0),
            range_rate_m_s: Some(0.1),
            azimuth_arcsec: None,
            elevation_arcsec: None,
        },
    }
}

/// The message that is shown when [`consider_typical_errors`] has added the station errors.
pub const TYPICAL_ERRORS_ADDED: &str =
    "The ten station errors are now consider parameters, with typical sigmas. Change them under Station errors.";

/// Adds each station error as a consider parameter with its typical sigma, if the scenario has a station but lists no
/// station error. Returns whether it added them.
pub fn consider_typical_errors(scenario: &mut Scenario) -> bool {
    let has_station = cases::trackings(scenario).flatten().any(|tracker| !tracker.is_gps());
    if !has_station || scenario.parameters.iter().any(|parameter| parameter.source.is_of_station()) {
        return false;
    }

    let considered =
        |source: Source| Parameter { source, treatment: Treatment::Consider, sigma: Some(source.typical_sigma()) };
    scenario.parameters.extend(Source::ALL.into_iter().filter(|source| source.is_of_station()).map(considered));
    true
}

/// Returns a station's name as the scenario gives it, which may be empty. Returns `None` for a GPS tracker.
pub fn name(tracker: &Tracker) -> Option<&str> {
    Some(tracker.station()?.name.as_deref().unwrap_or_default())
}

fn is_same_station(a: &Tracker, b: &Tracker) -> bool {
    match (a.station(), b.station()) {
        (Some(a), Some(b)) => a.name == b.name && a.lat_deg == b.lat_deg && a.lon_deg == b.lon_deg,
        _ => false,
    }
}

fn station_mut(scenario: &mut Scenario, case: usize, index: usize) -> Option<&mut Station> {
    cases::tracking_mut(scenario, case)?.get_mut(index)?.station_mut()
}

/// Returns where the other cases list the station that is tracker `own_index` of the case `own_case`.
pub fn copies(scenario: &Scenario, own_case: usize, own_index: usize) -> Vec<Entry> {
    let Some(station) = cases::tracking(scenario, own_case).get(own_index) else { return Vec::new() };

    let mut copies = Vec::new();
    for (case, tracking) in cases::trackings(scenario).enumerate() {
        if case != own_case
            && let Some(index) = tracking.iter().position(|other| is_same_station(other, station))
        {
            copies.push(Entry { case, index });
        }
    }
    copies
}

/// Repeats an edit of one station's site in every case that shared it before the edit.
pub fn share_edit(before: &Scenario, after: &mut Scenario, case: usize, index: usize) {
    let station_in = |scenario: &Scenario| cases::tracking(scenario, case).get(index)?.station().cloned();
    let Some(old) = station_in(before) else { return };
    let Some(new) = station_in(after) else { return };

    for copy in copies(before, case, index) {
        let Some(site) = station_mut(after, copy.case, copy.index) else { continue };
        site.name.clone_from(&new.name);
        site.lat_deg = new.lat_deg;
        site.lon_deg = new.lon_deg;

        // A copy may have a height or a mask of its own, which it keeps unless that is what was edited.
        if new.height_m != old.height_m {
            site.height_m = new.height_m;
        }
        if new.horizon != old.horizon {
            site.horizon.clone_from(&new.horizon);
        }
        if new.min_elevation_deg != old.min_elevation_deg {
            site.min_elevation_deg = new.min_elevation_deg;
        }
    }
}

/// Gives one of a case's stations a horizon profile from a file, in every case that shares the station.
pub fn import_horizon(
    scenario: &mut Scenario,
    case: usize,
    profile: &[Skyline],
    reading: &mut Reading,
) -> Result<Proposal, Remark> {
    let before = scenario.clone();
    let tracking = cases::tracking(&before, case);
    let indices: Vec<usize> = (0..tracking.len()).filter(|&index| !tracking[index].is_gps()).collect();
    let mut stations: Vec<Station> = tracking.iter().filter_map(Tracker::station).cloned().collect();
    let proposal = skylines::propose(&mut stations, 0, profile, reading)?;

    for (index, station) in indices.into_iter().zip(stations) {
        if let Some(site) = station_mut(scenario, case, index) {
            site.horizon = station.horizon;
        }
        share_edit(&before, scenario, case, index);
    }
    Ok(proposal)
}

/// Renames a station in one case, so that the others no longer share it.
pub fn unshare(scenario: &mut Scenario, case: usize, index: usize) {
    if let Some(site) = station_mut(scenario, case, index) {
        site.name = Some(format!("{} (moved)", site.name.as_deref().unwrap_or("Station")));
    }
}

/// Returns the trackers that are ground stations, and not GPS.
fn network(tracking: &[Tracker]) -> Vec<&Tracker> {
    tracking.iter().filter(|tracker| !tracker.is_gps()).collect()
}

/// Returns the indices of `own_case` and of every case that has the same stations in the same order. If `own_case` has
/// no station, only its own index is returned.
pub fn cases_with_same_network(scenario: &Scenario, own_case: usize) -> Vec<usize> {
    let own = network(cases::tracking(scenario, own_case));

    let mut alike = Vec::new();
    for (case, tracking) in cases::trackings(scenario).enumerate() {
        let theirs = network(tracking);
        let is_same = own.len() == theirs.len() && own.iter().zip(theirs).all(|(a, b)| is_same_station(a, b));
        if case == own_case || (is_same && !own.is_empty()) {
            alike.push(case);
        }
    }
    alike
}

/// Replaces a case's stations with stations at these places, which measure as its first station did.
pub fn replace(tracking: &mut Vec<Tracker>, places: &[Location]) {
    let template = tracking.iter().find(|tracker| !tracker.is_gps()).cloned().unwrap_or_else(new_station);
    let old: Vec<Station> = tracking.iter().filter_map(Tracker::station).cloned().collect();
    tracking.retain(Tracker::is_gps);

    let Tracker::Station { site: first, interval_s, noise } = template else { return };
    for (place, station) in places.iter().zip(replacing(&old, places)) {
        let site = Station {
            height_m: place.height_m,
            min_elevation_deg: place.mask_deg.or(first.min_elevation_deg),
            ..station
        };
        tracking.push(Tracker::Station { site, interval_s, noise });
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::{
        format::{document, typed},
        view::{about::About, form, inputs, preview::first_preview, tests::sheet_of},
    };

    fn edit(scenario: &mut Value, label: &str, value: Value) {
        let sections = inputs::sections(scenario).unwrap();
        let (_, field) = form::fields(&sections).find(|(_, field)| field.label == label).unwrap();
        (field.edit)(scenario, value).unwrap();
    }

    fn latitudes(scenario: &Value) -> Vec<f64> {
        let scenario: Scenario = typed::read(scenario, &document::ENVELOPE).unwrap();
        cases::trackings(&scenario).flatten().filter_map(Tracker::station).map(|station| station.lat_deg).collect()
    }

    #[test]
    fn an_edit_of_a_site_reaches_every_case_until_the_station_is_unshared_and_the_charts_say_so() {
        let mut scenario = About::of("determination").unwrap().preset(super::super::summary::PAPER_PRESET);
        scenario["fluxes"] = json!([]);

        edit(&mut scenario, "Latitude", json!(50));
        edit(&mut scenario, "Range noise", json!(3));
        assert_eq!(latitudes(&scenario), [50.0, 50.0, 50.0]);
        assert_eq!(document::get(&scenario, "cases[2].tracking[0].noise.range_m"), 15);

        edit(&mut scenario, "Use another site in this case", Value::Null);
        edit(&mut scenario, "Latitude", json!(60));
        assert_eq!(latitudes(&scenario), [60.0, 50.0, 50.0]);

        let charts = sheet_of(&scenario, Vec::new()).unwrap().charts;
        let marked: Vec<_> = charts.iter().filter(|chart| chart.title.ends_with("(stations differ)")).collect();
        let ids: Vec<_> = marked.iter().map(|chart| &chart.id).collect();
        assert_eq!(ids, ["cases", "budgets"]);
        assert!(marked[0].caption.contains("Daejeon (moved) (60°, 127.35°)"), "{}", marked[0].caption);
    }

    #[test]
    fn a_first_station_brings_its_typical_errors_and_ignoring_them_is_warned_of() {
        let gps = About::of("determination").unwrap().named("gps");
        let is_warned = |scenario: &Value, words: &str| {
            sheet_of(scenario, Vec::new()).unwrap().warnings.iter().any(|text| text.contains(words))
        };

        let mut added = gps.clone();
        edit(&mut added, "Add a station", Value::Null);
        let preview = first_preview(&gps, b"name,lat,lon\nKiruna,67.86,20.96").outcome.unwrap();
        assert_eq!(document::parse_json(&preview.scenario).unwrap()["parameters"], added["parameters"]);
        assert_eq!(added["parameters"].as_array().unwrap().len(), gps["parameters"].as_array().unwrap().len() + 10);
        assert!(!is_warned(&added, "under Station errors"));

        edit(&mut added, "Range-rate bias", json!(0));
        assert!(is_warned(&added, "A station's range rate is taken to have no bias"));
        added["parameters"] = gps["parameters"].clone();
        assert!(is_warned(&added, "All of a station's own errors are ignored"));
    }

    #[test]
    fn imported_stations_replace_those_of_every_case_that_shared_them() {
        let paper = About::of("determination").unwrap().preset(super::super::summary::PAPER_PRESET);
        let preview = first_preview(&paper, b"name,lat,lon\nKiruna,67.86,20.96").outcome.unwrap();
        let scenario = document::parse_json(&preview.scenario).unwrap();

        assert_eq!(latitudes(&scenario), [67.86; 3]);
        assert!(
            document::get(&scenario, "cases[3].tracking[0].noise.range_m").is_null(),
            "each keeps its measurements"
        );
    }
}
