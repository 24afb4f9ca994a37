//! The form's sections for the trackers of the case in focus.

use super::{cases, stations};
use crate::{
    format::{document, number::counted, typed},
    model::station::MAX_STATIONS,
    study::determination::{
        observable::Observable,
        scenario::{MAX_TRACKERS, Scenario},
        tracker::{GpsNoise, Tracker},
    },
    view::{common::stations::site, form::Form},
};

/// The most stations from other cases that get an "Add" button.
const MAX_OFFERED: usize = 8;

const NEW_GPS: Tracker =
    Tracker::Gps { interval_s: 60.0, noise: GpsNoise { position_m: Some(10.0), velocity_m_s: None } };

/// A measurement type as the form shows it.
struct NoiseField {
    observable: Observable,
    label: &'static str,
    /// The measurement's initial noise when it is switched on, in the unit of its JSON key.
    typical: f64,
}

const GPS_NOISE: &[NoiseField] = &[
    NoiseField { observable: Observable::GpsPosition, label: "Position", typical: 10.0 },
    NoiseField { observable: Observable::GpsVelocity, label: "Velocity", typical: 0.1 },
];

const STATION_NOISE: &[NoiseField] = &[
    NoiseField { observable: Observable::Range, label: "Range", typical: 15.0 },
    NoiseField { observable: Observable::RangeRate, label: "Range rate", typical: 0.1 },
    NoiseField { observable: Observable::Azimuth, label: "Azimuth", typical: 180.0 },
    NoiseField { observable: Observable::Elevation, label: "Elevation", typical: 180.0 },
];

pub fn sections(form: &mut Form, case: usize) {
    let list = cases::path(case, "tracking");
    let count = form.list(&list).len();
    // If the scenario cannot be read, the fields are still shown, but they say nothing about the other cases.
    let scenario: Option<Scenario> = typed::read(form.get(""), &document::ENVELOPE).ok();

    for index in 0..count {
        let path = format!("{list}[{index}]");
        let section = format!("tracker-{index}");

        if form.get(&path)["kind"] == "gps" {
            form.section(&section, "GPS");
            measurement_fields(form, &path, GPS_NOISE);
        } else {
            let title = match form.get(&path)["name"].as_str().unwrap_or_default() {
                "" => format!("Station {}", index + 1),
                name => format!("Station: {name}"),
            };
            let sharers = scenario.as_ref().map_or(0, |scenario| stations::copies(scenario, case, index).len());

            form.section(&section, &title);
            site_fields(form, &path, case, index, sharers);
            measurement_fields(form, &path, STATION_NOISE);
        }

        if count > 1 {
            form.remove_button("Remove", &list, index);
        }
    }

    form.section("add", "More tracking");
    let stations = form.list(&list).iter().filter(|tracker| tracker["kind"] != "gps").count();
    let has_room = count < MAX_TRACKERS;
    let has_room_for_station = has_room && stations < MAX_STATIONS;
    if has_room_for_station {
        add_button(form, "Add a station", case, stations::new_station());
    }
    if has_room {
        add_button(form, "Add GPS", case, NEW_GPS);
    }
    if let Some(scenario) = scenario.as_ref().filter(|_| has_room_for_station) {
        offer_other_stations(form, scenario, case);
    }
}

/// Adds the fields of a station's site. `sharers` is the number of other cases that have the same station, and an edit
/// applies to them too.
fn site_fields(form: &mut Form, path: &str, case: usize, index: usize, sharers: usize) {
    site(form, path, |field| {
        field.then_from(move |before, after| stations::share_edit(before, after, case, index));
        if sharers > 0 && field.path.ends_with("name") {
            field.help(format!(
                "This station's name, location and elevation mask are shared with {}.",
                counted(sharers, "other case", "other cases")
            ));
        }
    });

    if sharers > 0 {
        form.button::<Scenario>("Use another site in this case", move |scenario| {
            stations::unshare(scenario, case, index)
        });
    }
}

fn measurement_fields(form: &mut Form, tracker: &str, fields: &[NoiseField]) {
    form.number(&format!("{tracker}.interval_s"), "Sampling interval")
        .log_slider(5.0, 3600.0)
        .help("The time between measurements.");

    for &NoiseField { observable, label, typical } in fields {
        let path = format!("{tracker}.noise.{}", observable.noise_key());
        form.optional(&path, &format!("Measures {}", label.to_ascii_lowercase()), &typical.to_string());
        if form.has(&path) {
            form.number(&path, &format!("{label} noise")).log_slider(0.01 * typical, 100.0 * typical);
        }
    }
}

fn add_button(form: &mut Form, label: &str, case: usize, tracker: Tracker) {
    let add = move |scenario: &mut Scenario| {
        if let Some(tracking) = cases::tracking_mut(scenario, case) {
            tracking.push(tracker.clone());
        }
        if !tracker.is_gps() {
            stations::consider_typical_errors(scenario);
        }
    };
    form.button(label, add).explained(|before, after| {
        (before["parameters"] != after["parameters"]).then(|| stations::TYPICAL_ERRORS_ADDED.into())
    });
}

/// Adds an "Add" button for each named station that only other cases have, up to [`MAX_OFFERED`].
fn offer_other_stations(form: &mut Form, scenario: &Scenario, case: usize) {
    let own: Vec<&str> = cases::tracking(scenario, case).iter().filter_map(stations::name).collect();
    let mut offered = Vec::new();

    for tracker in cases::trackings(scenario).flatten() {
        let name = stations::name(tracker).unwrap_or_default();
        if name.is_empty() || own.contains(&name) || offered.contains(&name) || offered.len() == MAX_OFFERED {
            continue;
        }
        offered.push(name);
        add_button(form, &format!("Add {name}, from another case"), case, tracker.clone());
    }
}
