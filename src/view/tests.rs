//! Tests of the properties that every view must have.

use std::collections::HashSet;

use serde_bytes::ByteBuf;
use serde_json::{Value, json};

use super::{
    View,
    about::About,
    blame,
    editor::remote::Json,
    form::{Control, Place},
    inputs::{sections, with_orbit},
    mission::tab::{self, Task},
    sheet::{Sheet, Table},
    table_file,
};
use crate::{
    any_study::{self, with_study},
    chart::{
        draw,
        layout::{Layout, Room},
        table::Entry,
    },
    format::{document, error::Checked, number, typed},
    mission::derive::{self, Use},
    model::{copied_orbit::CopiedOrbit, products::Products},
    study::{self, Study, name::StudyName, threads},
    worker::{
        answer::answer_any,
        protocol::{Query, Reply, Request},
    },
};

pub fn presets() -> impl Iterator<Item = (String, Value)> {
    About::all()
        .flat_map(|about| (0..about.presets.len()).map(move |i| (about.presets[i].title.to_string(), about.preset(i))))
}

pub fn validate(scenario: &Value) -> Checked {
    with_study!(document::study_name(scenario)?, S => S::open(scenario).map(drop))
}

/// Runs a scenario as the page does, but on one thread.
pub fn sheet_of(scenario: &Value, quote: Vec<String>) -> Checked<Sheet> {
    let name = document::study_name(scenario)?;
    let ask = |query| answer_any(Request::About { study: name.into(), scenario: scenario.to_string(), query });
    let mut reply = ask(Query::Plan);
    let mut parts = Vec::new();
    loop {
        let jobs = match reply {
            Reply::Refused(error) => return Err(error),
            Reply::Shown(sheet, further) if further.is_empty() => return Ok(*sheet),
            Reply::Shown(_, jobs) | Reply::Planned(study::Plan { jobs, .. }) => jobs,
            _ => unreachable!(),
        };
        parts.extend(jobs.into_iter().map(parts_of));
        reply = ask(Query::Show { parts: parts.clone(), whole: true, quote: quote.clone() });
    }
}

/// Returns the scenario that the page sends to the workers for `scenario`. For a mission with an open tab, that is the
/// tab's derived scenario.
pub fn computed(scenario: Value) -> Value {
    let mut supplied = Vec::new();
    loop {
        match tab::task(scenario.clone(), &supplied) {
            Task::Ready { scenario: Json(own), .. } => return own,
            Task::Needs(Json(supplier)) => supplied.push(sheet_of(&supplier, Vec::new()).unwrap().products),
        }
    }
}

fn parts_of(mut job: ByteBuf) -> Vec<ByteBuf> {
    let mut parts = Vec::new();
    let mut given = Vec::new();
    loop {
        match answer_any(Request::Step { job: job.clone(), given: given.clone() }) {
            Reply::Needs(jobs) => given = jobs.into_iter().map(parts_of).collect(),
            Reply::Stepped(step) => {
                parts.extend(step.part);
                let Some(rest) = step.rest else { return parts };
                job = rest.job;
            }
            _ => unreachable!(),
        }
    }
}

#[test]
fn every_preset_gives_a_sheet_whose_charts_have_finite_data() {
    for (title, scenario) in presets() {
        assert_eq!(any_study::complete(&scenario).as_ref(), Ok(&scenario), "{title}");
        // Sweeps, searches and other long analyses are shortened, which tests the same code in less time.
        let mut scenario = scenario;
        for (path, less) in [
            ("search.generations", 2),
            ("sweep.altitude_km.count", 2),
            ("monte_carlo.trials", 3),
            ("window.count", 2),
            ("years", 1),
        ] {
            if document::get(&scenario, path).is_number() {
                document::set(&mut scenario, path, less.into());
            }
        }
        let sheet = sheet_of(&scenario, Vec::new()).unwrap_or_else(|error| panic!("{title}: {error}"));
        let text = format!("{:?}", (&sheet.answer, &sheet.warnings, &sheet.cards, &sheet.tables));
        assert!(sheet.answer.ends_with('.') && !text.contains("NaN") && !text.contains("inf\\"), "{title}: {text}");
        let file_names: HashSet<String> = sheet.tables.iter().map(|table| table_file::name(&table.title)).collect();
        assert_eq!(file_names.len(), sheet.tables.len(), "{title}: two tables share a file name");
        for chart in &sheet.charts {
            assert!(chart.data().count() > 0, "{title}: {} is empty", chart.id);
            assert!(chart.data().all(|datum| (datum.at[0] + datum.at[1]).is_finite()), "{title}: {}", chart.id);
            assert!(draw::svg(chart).contains("</text>") && chart.csv().lines().count() > 1);
        }
    }
}

#[test]
fn each_method_that_a_preset_leaves_unused_is_a_section_of_its_manual() {
    for (title, scenario) in presets() {
        let checked: Checked = with_study!(document::study_name(&scenario).unwrap(), S => {
            for section in S::open(&scenario).unwrap().unused_methods() {
                assert!(S::METHOD.contains(&format!("<h3>{section}</h3>")), "{title}: {section}");
            }
            Ok(())
        });
        checked.unwrap();
    }
}

#[test]
fn the_pin_of_every_preset_can_be_computed() {
    for (title, scenario) in presets() {
        let pin = super::pin::to_compute(&super::pin::pinned(&scenario)).unwrap();
        assert_eq!(validate(&pin), Ok(()), "{title}");
    }
}

/// Returns the values that a user can give a control without typing.
pub fn gestures(control: &Control) -> Vec<Value> {
    match control {
        Control::Choice(_, options) => (0..options.len().min(12)).map(Value::from).collect(),
        Control::Toggle(on) => vec![(!on).into()],
        Control::Button => vec![Value::Null],
        _ => Vec::new(),
    }
}

#[test]
fn every_choice_switch_and_button_leaves_a_scenario_that_is_valid_or_marked_at_a_field() {
    for (title, scenario) in presets() {
        for field in sections(&scenario).unwrap().iter().flat_map(|section| &section.fields) {
            for gesture in gestures(&field.control) {
                let mut edited = scenario.clone();
                (field.edit)(&mut edited, gesture).unwrap();
                let edited =
                    any_study::complete(&edited).unwrap_or_else(|error| panic!("{title}, {}: {error}", field.label));
                let after = sections(&edited).unwrap();
                if let Err(error) = validate(&edited) {
                    assert!(!blame::complaints(&error, &after, None).is_empty(), "{title}, {}: {error}", field.label);
                }
            }
        }
    }
}

#[test]
fn retyping_any_field_changes_nothing_and_the_main_inputs_are_few() {
    for (title, scenario) in presets() {
        for section in sections(&scenario).unwrap() {
            let rows: f64 = section.fields.iter().map(|field| if field.is_half { 0.5 } else { 1.0 }).sum();
            assert!(section.place != Place::Main || rows <= 8.0, "{title}: {rows} rows");
            for field in section.fields.iter().filter(|field| !field.text().is_empty()) {
                let mut edited = scenario.clone();
                let retyped = field.read(&field.text()).and_then(|value| (field.edit)(&mut edited, value));
                // A mission records that the value is now given.
                document::remove(&mut edited, "given");
                assert_eq!(
                    (retyped, any_study::complete(&edited).as_ref()),
                    (Ok(()), Ok(&scenario)),
                    "{title}, {}",
                    field.label
                );
            }
        }
    }
}

/// Returns the orbit that a scenario's sheet offers to other studies. The run is shortened, since nothing else is
/// checked.
fn copied_from(mut scenario: Value) -> Option<CopiedOrbit> {
    for (path, less) in [
        ("days", 0.1.into()),
        ("fluxes", Value::Array(Vec::new())),
        ("find_limits", false.into()),
        ("lifetime", Value::Null),
        ("window", Value::Null),
        ("years", 1.into()),
    ] {
        if let Some(value) = scenario.get_mut(path) {
            *value = less;
        }
    }
    sheet_of(&scenario, Vec::new()).unwrap().copied
}

#[test]
fn an_orbit_goes_from_every_study_into_every_other() {
    for from in About::all() {
        // The orbit study's first preset is in low orbit, which every study can take.
        let scenario = from.preset(if from.name == "orbit" { 0 } else { from.presets.len().min(2) - 1 });
        let copied = copied_from(scenario).unwrap_or_else(|| panic!("the sheet of {} must set `copied`", from.name));

        for to in About::all() {
            let received = with_orbit(&to.preset(0), &copied, &Products::default()).unwrap();
            validate(&received).unwrap_or_else(|error| panic!("{} to {}: {error}", from.name, to.name));
            let again = copied_from(received).unwrap();
            assert!((again.altitude_km - copied.altitude_km).abs() < 0.11, "{} to {}: {again:?}", from.name, to.name);
        }
    }
}

#[test]
fn unbroken_cover_of_part_of_an_area_is_said_to_be_that() {
    let scenario = serde_json::json!({
        "version": 1, "study": "coverage", "start": "2025-01-01", "days": 1,
        "constellations": [{"kind": "walker", "code": "D:35786:0:3/1/0"}],
        "sensor": {"kind": "elevation", "min_elevation_deg": 5},
        "area": {"kind": "points", "points": [
            {"lat_deg": 0, "lon_deg": 0}, {"lat_deg": 20, "lon_deg": 90}, {"lat_deg": 89, "lon_deg": 0},
        ]},
    });
    let answer = sheet_of(&scenario, Vec::new()).unwrap().answer;
    assert_eq!(answer, "2 of 3 points are in view all the time, and no other is seen twice.");
}

#[test]
fn a_latency_of_nothing_is_explained() {
    let scenario = serde_json::json!({
        "version": 1, "study": "coverage", "start": "2025-01-01", "days": 2,
        "constellations": [{"kind": "walker", "code": "D:600:98:1/1/0"}],
        "sensor": {"kind": "elevation", "min_elevation_deg": 30},
        "area": {"kind": "points", "points": [{"lat_deg": 68, "lon_deg": 20}]},
        "downlink": {"stations": [{"lat_deg": 68, "lon_deg": 21, "min_elevation_deg": 5}]},
    });
    let answer = sheet_of(&scenario, Vec::new()).unwrap().answer;
    assert!(answer.contains("The latency is zero: every access window ends"), "{answer}");
}

#[test]
fn unbroken_cover_says_so_on_its_card_and_in_its_tables() {
    let sheet = sheet_of(&About::of("coverage").unwrap().named("molniya"), Vec::new()).unwrap();
    let first = &sheet.cards[0].figures[0];
    assert_eq!([&first.label, &first.value], ["Maximum gap (worst point)", "No gap"]);
    let all_figures = sheet.tables.iter().find(|table| table.title == "Figures of merit").unwrap();
    assert!(all_figures.rows.iter().all(|row| row[1] != "–"), "{all_figures:?}");
}

#[test]
fn no_scale_of_a_share_or_of_an_mtf_passes_what_is_possible() {
    let mut checked = 0;
    for (title, mut scenario) in presets().filter(|(_, each)| each["study"] == "coverage" || each["study"] == "agile") {
        scenario.as_object_mut().unwrap().retain(|key, _| key != "search" && key != "sweep");
        for chart in sheet_of(&scenario, Vec::new()).unwrap().charts.iter().filter(|chart| chart.id != "feasibility") {
            let layout = Layout::new(chart, Room::FILE);
            let bar =
                chart.colour.as_ref().zip(layout.colour.as_ref()).map(|(bar, (ruler, _))| (&bar.axis, ruler.range));
            for (axis, [_, top]) in [(&chart.y, layout.y.range)].into_iter().chain(bar) {
                let most = match axis {
                    _ if axis.unit == "%" => 100.0,
                    _ if axis.title.contains("MTF") => 1.0,
                    _ => continue,
                };
                assert!(top <= most * (1.0 + 1e-12), "{title}: {} reaches {top}", chart.id);
                checked += 1;
            }
        }
    }
    assert!(checked > 30, "{checked}");
}

/// Returns a scenario's tables as the page shows them, each with the same table as its CSV file has it.
fn shown_and_whole_tables(scenario: &Value) -> Checked<Vec<(Table, Table)>> {
    with_study!(document::study_name(scenario)?, S => {
        let study = S::open(scenario)?;
        let report = threads::solve(&study, 1, &|_| {})?;
        let sheet = study.sheet(&report);
        let whole = table_file::whole_tables(&study, &report, &sheet);
        Ok(sheet.tables.into_iter().zip(whole).collect())
    })
}

#[test]
fn a_table_that_is_cut_short_says_so_and_its_file_has_every_row() {
    let preset = |study: &str, name: &str, changes: Value| {
        let mut scenario = About::of(study).unwrap().named(name);
        scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        scenario
    };
    let fleet = json!([{"kind": "walker", "code": "D:550:80:240/20/1"}]);
    let cases = [
        (preset("orbit", "gps", json!({"days": 1, "report_at_s": (0..450).collect::<Value>()})), 1),
        (preset("coverage", "brazil", json!({"days": 2})), 1),
        (preset("coverage", "passes", json!({"days": 0.5, "constellations": fleet})), 2),
        (preset("ranging", "network", json!({"days": 20, "simulation": null})), 1),
    ];

    for (scenario, long_tables) in cases {
        let mut tables = shown_and_whole_tables(&scenario).unwrap();
        tables.retain(|(shown, _)| shown.is_cut_short);
        assert_eq!(tables.len(), long_tables, "{}", scenario["study"]);

        for (shown, whole) in tables {
            let counts = format!("first {} of {} rows", shown.rows.len(), number::grouped(whole.rows.len()));
            assert!(shown.caption.contains(&counts) && !whole.is_cut_short, "{}: {}", shown.title, shown.caption);
            assert_eq!(shown.rows, whole.rows[..shown.rows.len()]);
        }
    }
}

#[test]
fn a_mission_with_the_most_stations_and_gps_has_its_orbit_determined() {
    let mut mission = About::of("mission").unwrap().named("optical");
    let station = |index: u32| json!({"lat_deg": 2 * index % 70, "lon_deg": 5 * index % 180, "min_elevation_deg": 10});
    mission["stations"] = (0..64).map(station).collect();
    mission["gps"] = true.into();

    let typed = typed::read(&mission, &document::ENVELOPE).unwrap();
    let mut determination = derive::study_document(&typed, StudyName::Determination, Use::Verdict, None).unwrap();
    assert_eq!(determination["tracking"].as_array().unwrap().len(), 65);
    validate(&determination).unwrap();

    determination["tracking"][64] = determination["tracking"][0].clone();
    assert_eq!(validate(&determination).unwrap_err().to_string(), "tracking has 65 stations, but may have at most 64");
}

/// Returns the numbers in one column of a chart's table, which its CSV has too.
fn exported(sheet: &Sheet, chart: &str, column: usize) -> Vec<f64> {
    let (_, rows) = sheet.charts.iter().find(|each| each.id == chart).unwrap().table();
    let number = |row: Vec<Entry>| match row[column] {
        Entry::Number(value) => Some(value),
        Entry::Text(_) => None,
    };
    rows.filter_map(number).collect()
}

#[test]
fn a_charts_table_has_the_true_values_of_what_lies_off_its_axes() {
    // Every bar of the budgets is a figure of the report, though some are under the start of the logarithmic axis.
    let mut paper = About::of("determination").unwrap().named("paper");
    paper["fluxes"] = json!([]);
    let sheet = sheet_of(&paper, vec![String::new()]).unwrap();
    let report = sheet.quotes[""].clone();
    let bars = exported(&sheet, "budgets", 1);
    let axis_start =
        Layout::new(sheet.charts.iter().find(|chart| chart.id == "budgets").unwrap(), Room::FILE).x.range[0];
    assert!(bars.iter().any(|&metres| metres < axis_start), "{bars:?}");
    assert!(bars.iter().all(|&metres| report.contains(&json!(metres).to_string())), "{bars:?}");

    // The colour scale ends at twice the wheels' torque, but the table must have the larger values.
    let mut agile = About::of("agile").unwrap().named("paper");
    agile["find_limits"] = true.into();
    assert!(exported(&sheet_of(&agile, Vec::new()).unwrap(), "feasibility", 3).iter().any(|&percent| percent > 400.0));

    // A geostationary satellite's one pass lasts for all three days, of which the timelines show the first.
    let geostationary = json!({
        "version": 1, "study": "coverage", "start": "2027-01-01", "days": 3, "list_passes": true, "lose_one": true,
        "constellations": [{"kind": "satellite", "orbit": {"kind": "geostationary", "longitude_deg": 10}}],
        "sensor": {"kind": "elevation", "min_elevation_deg": 5}, "view": {"timeline_days": 1},
        "area": {"kind": "points", "points": [{"lat_deg": 40, "lon_deg": 10}]},
    });
    assert_eq!(exported(&sheet_of(&geostationary, Vec::new()).unwrap(), "timeline", 1), [72.0]);
}

#[test]
fn an_orbit_warns_of_tanks_that_are_too_small_and_of_an_altitude_that_it_has_no_field_for() {
    let is_warned = |changes: Value, words: &str| {
        let mut scenario = json!({
            "version": 1, "study": "orbit", "epoch": "2027-01-01", "days": 0.1, "mission_years": 1,
            "orbit": {"kind": "mean", "altitude_km": 560, "inclination_deg": 98},
            "forces": {"gravity": {"degree": 2, "order": 0}, "drag": {"f107": 150, "f107_mean": 150, "ap": 15}},
            "spacecraft": {"mass_kg": 40, "area_m2": 0.3, "cr": 1.3, "cd": 2.2},
        });
        scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        sheet_of(&scenario, Vec::new()).unwrap().warnings.iter().any(|text| text.contains(words))
    };

    let with_dry_mass = |kg: f64| json!({"budget": {"isp_s": 220, "disposal": "reentry", "dry_mass_kg": kg}});
    assert!(is_warned(with_dry_mass(39.0), "carries only 1.00\u{a0}kg"));
    assert!(!is_warned(with_dry_mass(30.0), "carries only"));

    let repeating =
        json!({"kind": "mean", "altitude_km": 560, "inclination_deg": 98, "repeat": {"revolutions": 15, "days": 1}});
    assert!(is_warned(json!({"orbit": repeating, "lifetime": {"trades": true}}), "no repeat ground track"));
}
