//! The fields of the determination study.

use serde_json::{Value, json};

use super::stations;
use crate::{
    format::{document, number::counted, typed},
    study::determination::{
        scenario::{MAX_CASES, MAX_TRACKERS, Scenario},
        source::Source,
    },
    view::{
        common::{orbit_kinds, satellite},
        form::{Control, Field, Form, Switch, chosen_index, literal},
    },
};

const GPS: &str = r#"{"kind": "gps", "interval_s": 60, "noise": {"position_m": 10}}"#;
pub const STATION: &str = r#"{"kind": "station", "name": "", "lat_deg": 78.23, "lon_deg": 15.41, "min_elevation_deg": 5,
    "interval_s": 30, "noise": {"range_m": 15, "range_rate_m_s": 0.1}}"#;
/// Each kind of measurement: its key, its name, and the noise with which it starts.
const OBSERVABLES: [(&str, &str, &str); 6] = [
    ("position_m", "Position", "10"),
    ("velocity_m_s", "Velocity", "0.1"),
    ("range_m", "Range", "15"),
    ("range_rate_m_s", "Range rate", "0.1"),
    ("azimuth_arcsec", "Azimuth", "180"),
    ("elevation_arcsec", "Elevation", "180"),
];

/// The path of a key of the case in focus.
pub fn in_focus(scenario: &Value, key: &str) -> String {
    let others = scenario["cases"].as_array().map_or(0, Vec::len);
    Scenario::case_key((scenario["focus"].as_u64().unwrap_or(0) as usize).min(others)).at(key).to_string()
}

pub fn build(form: &mut Form) {
    let (scenario, count) = (form.get(""), 1 + form.list("cases").len());
    let at = |key: &str| in_focus(scenario, key);
    if count > 1 {
        let name = |index: usize| {
            form.get(&Scenario::case_key(index).at("name").to_string()).as_str().filter(|name| !name.is_empty())
        };
        let cases = (0..count)
            .map(|index| (index.into(), name(index).map_or_else(|| format!("Case {}", index + 1), String::from)))
            .collect();
        form.choose("focus", "Case", cases).help("The one whose tracking is edited below, and drawn in detail.");
    }
    form.number(&at("arc_days"), "Tracking arc")
        .log_slider(0.05, 10.0)
        .help("The days of measurements that are fitted.");
    form.number("prediction_days", "Prediction")
        .slider(0.0, 7.0, 0.25)
        .help("The days after that, with no new measurements.");
    orbit_kinds::choice(form, "orbit");
    satellite::orbit_outline(form, "orbit");
    form.optional("monte_carlo", "Check by Monte Carlo", r#"{"trials": 30, "seed": 1}"#)
        .help("Simulates and fits real measurements. It takes some seconds.");

    trackers(form, &at("tracking"));
    sources(form, "Errors of the forces", &Source::ALL[..6]);
    sources(form, "Errors of each station", &Source::ALL[6..]);
    form.number("media.zenith_delay_m", "Troposphere's delay").help("At the zenith. Its sigma is a share of this.");
    form.number("media.vertical_content_tecu", "Ionosphere's content");
    form.number("media.frequency_mhz", "Frequency");
    satellite::sections(form);
    extras(form, &at("name"), count);
    chart_controls(form);
}

fn chart_controls(form: &mut Form) {
    let either = |first: &str, second: &str| vec![(false.into(), first.into()), (true.into(), second.into())];
    for chart in ["history", "budget", "cases", "budgets", "fluxes"] {
        form.with_chart(chart);
        form.choice("view.statistic", "Statistic", &[("rms", "RMS"), ("max", "Maximum")]);
        match chart {
            "history" | "cases" => drop(form.choose("view.velocity", "Error of", either("Position", "Velocity"))),
            "budgets" => drop(form.choose("view.arc_budgets", "In the", either("Prediction", "Arc"))),
            _ => {}
        }
    }
}

fn trackers(form: &mut Form, list: &str) {
    let trackers = form.list(list);
    for (index, tracker) in trackers.iter().enumerate() {
        let (at, is_gps) = (|key: &str| format!("{list}[{index}].{key}"), tracker["kind"] == "gps");
        let name = tracker["name"].as_str().filter(|name| !name.is_empty());
        form.section(
            &format!("tracker-{index}"),
            &if is_gps {
                "GPS".into()
            } else {
                name.map_or_else(|| format!("Station {}", index + 1), |name| format!("Station: {name}"))
            },
        );
        if !is_gps {
            site(form, list, index);
        }
        form.number(&at("interval_s"), "Interval").log_slider(5.0, 3600.0).help("The time between measurements.");
        for (key, name, start) in if is_gps { &OBSERVABLES[..2] } else { &OBSERVABLES[2..] } {
            let path = at(&format!("noise.{key}"));
            form.optional(&path, &format!("Measures {}", name.to_ascii_lowercase()), start);
            if form.has(&path) {
                let usual = literal(start).as_f64().unwrap_or(1.0);
                form.number(&path, &format!("{name} noise")).log_slider(0.01 * usual, 100.0 * usual);
            }
        }
        if trackers.len() > 1 {
            form.remove_button("Remove", list, index);
        }
    }
    form.section("add", "More tracking");
    if trackers.len() < MAX_TRACKERS {
        form.add_button("Add a station", list, literal(STATION));
        form.add_button("Add GPS", list, literal(GPS));
        other_cases_stations(form, list);
    }
}

/// Where a station is, in every case that shares it.
fn site(form: &mut Form, list: &str, index: usize) {
    let path = format!("{list}[{index}]");
    let at = |key: &str| format!("{path}.{key}");
    let shared = |field: &mut Field| {
        let list = list.to_string();
        field.after_from(move |before, scenario| stations::share(before, scenario, &list, index));
    };
    let twins = stations::twins(form.get(""), list, form.get(&path)).len();
    let sharing = match twins {
        0 => String::new(),
        _ => format!("Its name, place and mask are shared with {}.", counted(twins, "other case", "other cases")),
    };

    shared(form.text(&at("name"), "Name").help(sharing));
    shared(form.number(&at("lat_deg"), "Latitude").slider(-90.0, 90.0, 1.0));
    shared(form.number(&at("lon_deg"), "Longitude").slider(-180.0, 180.0, 1.0));
    shared(form.number(&at("height_m"), "Height"));
    shared(
        form.number(&at("min_elevation_deg"), "Mask")
            .slider(0.0, 45.0, 1.0)
            .help("The lowest elevation at which it tracks."),
    );
    if twins > 0 {
        let name = at("name");
        form.button("Use another site in this case", move |scenario| {
            let old = document::get(scenario, &name).as_str().filter(|name| !name.is_empty()).unwrap_or("Station");
            let new = format!("{old} (moved)");
            document::set(scenario, &name, new.into());
        });
    }
}

/// A button for each named station that only other cases have.
fn other_cases_stations(form: &mut Form, list: &str) {
    const MOST_BUTTONS: usize = 8;
    let scenario = form.get("");
    let mut taken = Vec::from_iter(stations::of_list(scenario, list).map(|(_, station)| &station["name"]));
    let most = taken.len() + MOST_BUTTONS;
    for other in stations::lists(scenario) {
        for (index, station) in stations::of_list(scenario, &other) {
            let name = station["name"].as_str().unwrap_or_default();
            if name.is_empty() || taken.contains(&&station["name"]) || taken.len() == most {
                continue;
            }
            taken.push(&station["name"]);
            let source = format!("{other}[{index}]");
            let list = list.to_string();
            form.button(&format!("Add {name}, from another case"), move |scenario| {
                let station = document::get(scenario, &source).clone();
                document::edit_list(scenario, &list, |trackers| trackers.push(station));
            });
        }
    }
}

/// The entry of a source, which is made if there is none.
fn entry(scenario: &mut Value, source: Source) -> Option<&mut Value> {
    let (list, name) = (scenario["parameters"].as_array_mut()?, typed::write(&source));
    if !list.iter().any(|parameter| parameter["source"] == name) {
        list.push(json!({"source": name, "treatment": "ignore", "sigma": source.facts().1}));
    }
    list.iter_mut().find(|parameter| parameter["source"] == name)
}

fn sources(form: &mut Form, title: &str, sources: &'static [Source]) {
    const TREATMENTS: [(&str, &str); 4] =
        [("ignore", "Ignore"), ("consider", "Consider"), ("solve", "Solve for"), ("solve", "Solve, no prior")];
    form.section(title, title);
    for &source in sources {
        let (name, usual, _) = source.facts();
        let found = form
            .list("parameters")
            .iter()
            .enumerate()
            .find(|(_, parameter)| parameter["source"] == typed::write(&source));
        let chosen = found.map_or(0, |(_, parameter)| {
            match TREATMENTS.iter().position(|(word, _)| parameter["treatment"] == *word) {
                Some(2) if parameter["sigma"].is_null() => 3,
                other => other.unwrap_or(0),
            }
        });
        let path = found.map(|(index, _)| format!("parameters[{index}].treatment")).unwrap_or_default();
        let field = form
            .field(&path, name, Control::Choice(Some(chosen), TREATMENTS.map(|(_, label)| label.into()).into()))
            .switch(Switch::Remembered)
            .on_edit(move |scenario, choice| {
                let (Some(parameter), choice) = (entry(scenario, source), chosen_index(&choice)) else { return };
                parameter["treatment"] = TREATMENTS[choice].0.into();
                parameter["sigma"] =
                    if choice == 3 { Value::Null } else { parameter["sigma"].as_f64().unwrap_or(usual).into() };
            });
        // The same field, before its source has an entry and after.
        field.id = name.into();
        if source == sources[0] {
            field.help(
                "Considered: left out of the fit, with its error counted. \
                 Solved for: fitted, with its sigma as a prior.",
            );
        }
        if let Some((index, _)) = found.filter(|_| chosen == 1 || chosen == 2) {
            let (unit, size) = match source {
                Source::Gm => ("ppm", 1e-6),
                Source::RangeRateBias => ("m/s", 1.0),
                Source::AzimuthBiasDeg | Source::ElevationBiasDeg => ("°", 1.0),
                Source::ClockS => ("ms", 1e-3),
                Source::RangeBiasM | Source::StationEastM | Source::StationNorthM | Source::StationUpM => ("m", 1.0),
                _ => ("%", 0.01),
            };
            form.number(&format!("parameters[{index}].sigma"), &format!("{name}, σ"))
                .unit(unit, size)
                .log_slider(0.01 * usual / size, 10.0 * usual / size);
        }
    }
}

fn extras(form: &mut Form, name: &str, cases: usize) {
    form.section("extras", "Prior, cases and extras");
    form.optional("prior", "Prior knowledge", r#"{"position_m": 1000, "velocity_m_s": 1}"#)
        .help("How well the state at the epoch is known before any tracking.");
    if form.has("prior") {
        form.number("prior.position_m", "Prior position").log_slider(1.0, 1e5);
        form.number("prior.velocity_m_s", "Prior velocity").log_slider(0.001, 100.0);
    }
    form.numbers("fluxes", "Repeat at solar fluxes").help("Values of F10.7, such as 70, 150, 250.");
    form.optional("launch_hours", "The first hours after launch", "12")
        .help("The error against the hours tracked so far.");
    if form.has("launch_hours") {
        form.number("launch_hours", "Up to").unit("h", 1.0).slider(1.0, 48.0, 1.0);
    }
    if form.has("monte_carlo") {
        form.number("monte_carlo.trials", "Monte Carlo trials").slider(10.0, 200.0, 10.0);
        form.number("monte_carlo.seed", "Seed");
    }
    form.text(name, "This case's name");
    if cases < MAX_CASES {
        form.button("Compare with a copy", move |scenario| {
            let own = |key| document::get(scenario, &in_focus(scenario, key)).clone();
            let copy = json!({"arc_days": own("arc_days"), "tracking": own("tracking")});
            scenario["cases"].as_array_mut().into_iter().for_each(|list| list.push(copy.clone()));
            scenario["focus"] = cases.into();
        });
    }
    if cases > 1 {
        form.button("Remove this case", move |scenario| {
            let focus = (scenario["focus"].as_u64().unwrap_or(0) as usize).min(cases - 1);
            let removed = scenario["cases"].as_array_mut().map(|list| list.remove(focus.saturating_sub(1)));
            // The second case moves up into the place of the first.
            for (key, value) in removed.iter().filter(|_| focus == 0).filter_map(Value::as_object).flatten() {
                scenario[key] = value.clone();
            }
            scenario["focus"] = 0.into();
        });
    }
}
