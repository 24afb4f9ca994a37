//! Seeded sequences of what a user does, in every tab, with what must hold after each step.

use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;
use serde_json::{Value, json};

use super::study;
use crate::{
    any_study,
    chart::{Chart, Xy},
    format::{document, number::rounded},
    view::{
        Gesture,
        about::About,
        differences::changes,
        form::{self, Control, Field, Place, Section},
        lesson::Step,
        mission::tab,
        tests::{computed, sheet_of},
    },
    workspace::{Author, Direction, Workspace},
};

/// Returns a setting of the environment, with which a longer run tries more sequences.
fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |text| text.parse().expect(name))
}

/// Returns a value that a user might give a field.
fn value_for(field: &Field, random: &mut Pcg32) -> Option<Value> {
    Some(match &field.control {
        Control::Number { value, per_unit, .. } => {
            let shown = rounded(value.unwrap_or(1.0) / per_unit * random.random_range(0.7..1.4), 2);
            field.read(&crate::format::number::exact(shown)).ok()?
        }
        Control::Choice(_, options) => random.random_range(0..options.len()).into(),
        Control::Toggle(is_on) => (!is_on).into(),
        Control::Button => "2027-01-01T00:00:00Z".into(),
        Control::Lines(text) => text
            .lines()
            .chain(text.lines().take(1))
            .skip(random.random_range(0..3))
            .collect::<Vec<_>>()
            .join("\n")
            .into(),
        Control::Text(_) => return None,
    })
}

/// Returns the labels of the fields that an edit has changed, though they show another input than the edited field does.
fn others_changed(edited: &Field, before: &[Section], after: &[Section]) -> Vec<String> {
    let shares_input = |field: &Field| {
        let paths = [&field.path, &edited.path];
        let is_nested = document::is_within(paths[0], paths[1]) || document::is_within(paths[1], paths[0]);
        field.label == edited.label
            || field.path.is_empty()
            || field.label == "Walker code"
            || is_nested && !edited.path.is_empty()
    };
    let has_changed = |(section, field): &(&Section, &Field)| {
        let now = section.key(field).find(after);
        section.place != Place::Chart
            && !shares_input(field)
            && now.is_some_and(|(_, now)| now.shown() != field.shown())
    };
    form::fields(before).filter(has_changed).map(|(_, field)| field.label.clone()).collect()
}

/// Edits a random field, and checks that the edit is refused whole, or shows in its field and says what else it changed.
fn edit_a_field(workspace: &mut Workspace, random: &mut Pcg32, log: &mut Vec<String>) {
    let form = workspace.form();
    let wants_switch = random.random_bool(0.5);
    let fields: Vec<_> = form::fields(&form).filter(|(_, field)| field.has_options() || !wants_switch).collect();
    let &(section, field) = fields.choose(random).unwrap();
    let Some(value) = value_for(field, random) else { return };
    log.push(format!("{} = {value}", section.titled(&field.label)));

    let before = workspace.present.clone();
    let Ok(remark) = workspace.edit(&section.key(field), value.clone(), 1e4 * log.len() as f64) else {
        return assert_eq!(workspace.present, before, "{log:#?}");
    };
    for (name, tab) in before.tabs.iter().filter(|(name, _)| **name != before.open) {
        assert_eq!(&workspace.present.tabs[name], tab, "{log:#?}");
    }

    let after = workspace.form();
    let is_input = !changes(&before.open_tab().work.scenario, workspace.scenario()).is_empty();
    if !field.is_button() && is_input {
        let unsaid = others_changed(field, &form, &after);
        assert!(unsaid.is_empty() || remark.is_some(), "{unsaid:?} changed unsaid: {log:#?}");
    }
    if let Some((_, now)) = section.key(field).find(&after).filter(|_| !matches!(field.control, Control::Lines(_))) {
        let asked = field.with_value(&value).shown();
        assert!(now.shown() == asked || remark.is_some(), "{} shows {:?}: {log:#?}", field.label, now.shown());
    }
}

fn do_something(workspace: &mut Workspace, random: &mut Pcg32, log: &mut Vec<String>) {
    let tab = About::of_tab(workspace.scenario());
    let lesson = Step::of(workspace.scenario());
    let choice = random.random_range(0..20);
    log.push(format!("action {choice} in {}", tab.name));

    match (choice, lesson) {
        (0 | 1, _) => workspace.visit(*About::all().collect::<Vec<_>>().choose(random).unwrap()),
        (2, _) => workspace.open("Preset", tab.preset(random.random_range(0..tab.presets.len())), Author::Other),
        (3, _) if workspace.scenario()["pinned"].is_null() => workspace.pin(),
        (3, _) => workspace.unpin(),
        (4, None) => drop(workspace.open_lesson(Step::firsts(tab.name)[0])),
        (4, Some(_)) => workspace.leave_lesson(),
        (5, Some(step)) => {
            workspace.do_lessons_task();
            assert!(step.is_done_in(workspace.scenario()), "{log:#?}");
        }
        (6, Some(step)) => drop(workspace.open_lesson(step.moved(1).unwrap_or(step))),
        (7, _) => {
            let own = workspace.value();
            if let Some(taken) = workspace.known("mission").and_then(|mission| tab::with_values_of(mission, &own)) {
                workspace.change("Use its values", taken);
            }
        }
        _ => edit_a_field(workspace, random, log),
    }
}

#[test]
fn after_any_step_undo_is_exact_the_link_reopens_and_a_reload_loses_nothing() {
    let tabs: Vec<About> = About::all().collect();
    let mut steps = 0;
    for seed in (0..setting("CASES", 36)).map(|case| case + 1_000_000 * setting("SEED", 0)) {
        let mut random = Pcg32::seed_from_u64(seed);
        let tab = tabs[seed as usize % tabs.len()];
        let first = if (seed / tabs.len() as u64).is_multiple_of(3) { tab } else { study("mission") };
        let mut workspace = Workspace::new(first.preset(random.random_range(0..first.presets.len())), 0);
        workspace.visit(tab);

        let mut log = vec![format!("seed {seed}")];
        let mut states = Vec::new();
        for _ in 0..30 {
            let before = workspace.present.clone();
            do_something(&mut workspace, &mut random, &mut log);
            let after = workspace.present.clone();

            let reopened = any_study::complete(&document::read(workspace.scenario().link()).unwrap()).unwrap();
            assert_eq!(reopened, workspace.value(), "{log:#?}");
            if random.random_bool(0.2) {
                workspace.reload();
            }
            if after.id != before.id {
                workspace.travel(Direction::Undo);
                assert_eq!(workspace.present, before, "{log:#?}");
                workspace.travel(Direction::Redo);
                states.push(before);
            }
            assert_eq!(workspace.present, after, "{log:#?}");
        }

        steps += states.len();
        for state in states.into_iter().rev() {
            workspace.travel(Direction::Undo);
            assert_eq!(workspace.present, state, "{log:#?}");
        }
    }
    assert!(steps > 500, "{steps}");
}

/// Returns the report of the scenario that the open tab computes, and that tab's chart with this id.
fn result(workspace: &Workspace, chart_id: &str) -> (Value, Option<Chart>) {
    let sheet = sheet_of(&computed(workspace.value()), vec![String::new()]).unwrap();
    (sheet.quoted("").unwrap(), sheet.charts.into_iter().find(|chart| chart.id == chart_id))
}

/// Clicks on a chart, checks that Undo takes that back, and returns the report on the design that was adopted.
fn adopt(workspace: &mut Workspace, chart: &Chart, at: Xy) -> Value {
    let before = workspace.present.clone();
    workspace.gesture(chart, Gesture::Pick(at), 0.0).unwrap();
    workspace.reload();
    let (report, _) = result(workspace, "");
    if workspace.present.id != before.id {
        workspace.travel(Direction::Undo);
    }
    assert_eq!(workspace.present, before);
    report
}

fn assert_near(adopted: &Value, shown: &Value, what: &str) {
    let is_near = match adopted.as_f64().zip(shown.as_f64()) {
        Some((adopted, shown)) => (adopted - shown).abs() <= 1e-6 * shown.abs(),
        None => adopted == shown,
    };
    assert!(is_near, "{what}: {adopted} against {shown}");
}

#[test]
fn an_adopted_design_gives_the_figures_that_were_shown_for_it() {
    for seed in 0..4 {
        let mut random = Pcg32::seed_from_u64(seed);
        let mut mission = study("mission").named(["optical", "radar"][seed as usize % 2]);
        let revisit = json!({"figure": "mean_revisit", "scope": "grid", "limit_s": 86_400});
        let quick = json!({"spacecraft": null, "propulsion": null, "imaging": null, "radio": null, "settings": [], "years": 0.3,
            "requirements": {"revisit": revisit}, "window": {"from": 500, "to": 800, "count": 3}});
        mission.as_object_mut().unwrap().extend(quick.as_object().unwrap().clone());
        let mut workspace = Workspace::new(any_study::complete(&mission).unwrap(), 0);
        workspace.enter("Country", ["Spain", "Kenya", "Nepal"].choose(&mut random).unwrap());
        workspace.enter("Satellites", &random.random_range(2..5).to_string());
        workspace.visit(study("coverage"));
        workspace.enter("Duration", "8");

        workspace.visit(study("mission"));
        let (report, chart) = result(&workspace, "window");
        let design = &report["window"]["designs"][random.random_range(0..3)];
        let adopted = adopt(&mut workspace, &chart.unwrap(), [design["altitude_km"].as_f64().unwrap(), 0.0]);
        assert_near(&adopted["requirements"][0]["value"], &design["requirements"][0]["value"], "the window");

        workspace.visit(study("coverage"));
        if seed >= 2 {
            workspace.open("Edit a copy", computed(workspace.value()), Author::User);
        }
        for (label, text) in [
            ("Run the sweep", "on"),
            ("Number of inclination values", "2"),
            ("Number of altitude values", "2"),
            ("Minimum inclination", "60"),
        ] {
            workspace.enter(label, text);
        }
        let (report, chart) = result(&workspace, "sweep");
        let cell = &report["sweep"]["cells"][random.random_range(0..4)];
        let at = ["inclination_deg", "altitude_km"].map(|key| cell[key].as_f64().unwrap());
        let adopted = adopt(&mut workspace, &chart.unwrap(), at);
        assert_near(
            &adopted["constellations"][0]["grid"]["mean_revisit_s"],
            &cell["grid"]["mean_revisit_s"],
            "the sweep",
        );

        let search = [
            ("Search for designs", "on"),
            ("Try every Walker pattern", "off"),
            ("Satellites to", "4"),
            ("Planes to", "4"),
        ];
        for (label, text) in
            [("Run the sweep", "off")].into_iter().chain(search).chain([("Generations", "1"), ("Population size", "8")])
        {
            workspace.enter(label, text);
        }
        let (_, chart) = result(&workspace, "front");
        let chart = chart.unwrap();
        let at = chart.choices.choose(&mut random).unwrap().at;
        let adopted = adopt(&mut workspace, &chart, at);
        let constellations = adopted["constellations"].as_array().unwrap();
        assert_eq!(constellations.len(), if seed >= 2 { 2 } else { 1 }, "a mission has one constellation");
        let revisit = &constellations.last().unwrap()["grid"]["mean_revisit_s"];
        let unit_s = if chart.x.unit == "h" { 3600.0 } else { 86_400.0 };
        assert_near(revisit, &json!(at[0] * unit_s), "the search");
    }
}
