//! Each study's own task, and the marking of honest and of other links.

use serde_json::Value;

use super::*;
use crate::{
    format::permalink,
    view::{about::About, form::literal, lesson::Step, tests::sheet_of},
};

/// Types a text into the first field that has this label.
fn typed_in(mut scenario: Value, label: &str, text: &str) -> Value {
    let sections = inputs::sections(&scenario).unwrap();
    let (_, field) = form::fields(&sections).find(|(_, field)| field.label == label).expect(label);
    (field.edit)(&mut scenario, field.read(text).unwrap()).unwrap();
    inputs::complete(&scenario).unwrap()
}

fn standing(task: &Task, scenario: &Value) -> Standing {
    Standing::of(&task.goal, &sheet_of(&only_inputs(scenario), Vec::new()).unwrap().measures)
}

#[test]
fn each_study_has_a_task_that_starts_unmet_and_that_its_own_inputs_can_meet() {
    let mut faults = Vec::new();
    for About { name, .. } in About::all() {
        let Some(start) = Step::homework(name) else {
            faults.push(format!("{name} has no task"));
            continue;
        };
        let task = Task::of(&start).unwrap();
        let lesson = literal(&std::fs::read_to_string(format!("lessons/{name}.json")).unwrap());
        let solution = lesson["homework"]["solution"].as_object().unwrap();
        let solved = solution
            .iter()
            .fold(start.clone(), |scenario, (label, text)| typed_in(scenario, label, text.as_str().unwrap()));

        let found = (standing(&task, &start), standing(&task, &solved), forbidden_changes(&task, &solved));
        faults.extend((found.0.is_met || !found.1.is_met || !found.2.is_empty()).then(|| format!("{name}: {found:?}")));
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn a_link_is_held_against_the_teachers_task_and_not_against_its_own_copy() {
    let start = Step::homework("orbit").unwrap();
    let task = Task::of(&start).unwrap();
    let honest = typed_in(typed_in(start.clone(), "Altitude", "440"), "Your name", "=Ada");
    let mut lighter = typed_in(start.clone(), "Mass", "0.3");
    lighter["task"]["start"]["spacecraft"]["mass_kg"] = 0.3.into();

    let links = [&honest, &lighter, &start, &About::opening()]
        .map(|scenario| format!("https://example.org/{}", permalink::encode(scenario)));
    let text = format!("Ada,{}\n\"{}\"; {} {}\nhttps://example.org/#v1.cut", links[0], links[1], links[2], links[3]);
    let mut table = marks();
    for hand_in in links_in(&text).into_iter().map(|link| HandIn::read(&task, link)) {
        add_mark(&mut table, &hand_in, hand_in.scenario.clone().map(|scenario| standing(&task, &scenario)));
    }

    let column = |index: usize| table.rows.iter().map(|row| row[index].replace('\u{a0}', " ")).collect::<Vec<_>>();
    assert_eq!(column(2), ["yes", "no: met only with changes that are not allowed", "no", "no", "no"]);
    assert_eq!([&column(0)[0], &column(3)[0], &column(4)[0]], ["=Ada", "Altitude: 440 km", ""]);
    assert!(
        column(4)[1].ends_with("to 0.3 kg") && column(1)[3] == "This link does not belong to this task.",
        "{table:?}"
    );
    assert!(crate::view::table_file::as_csv(&table).contains("'=Ada"));
}

#[test]
fn what_follows_from_an_allowed_input_is_allowed_too() {
    let mission = About::of("mission").unwrap().named("optical");
    let sections = inputs::own_sections(&mission).unwrap();
    let is_allowed = |field: &Field| ["Mass", "Place", "Satellites"].contains(&field.label.as_str());
    let keys = offered_fields(&sections[..1])
        .filter(|(_, field)| is_allowed(field))
        .map(|(section, field)| section.key(field));
    let goal = Goal { metric: "unmet".into(), at_least: false, limit: 0.0 };
    let start = handed_out(&mission, "Why?".into(), keys.collect(), goal).unwrap();
    let task = Task::of(&start).unwrap();

    let city = "Oslo\t{\"kind\": \"points\", \"points\": [{\"lat_deg\": 59.9, \"lon_deg\": 10.7, \"name\": \"Oslo\"}]}";
    let changed = [("Mass", "80"), ("Place", city), ("Satellites", "6")]
        .iter()
        .fold(start, |scenario, (label, text)| typed_in(scenario, label, text));
    assert_eq!(forbidden_changes(&task, &changed), [""; 0]);
    assert_eq!(forbidden_changes(&task, &typed_in(changed, "Altitude", "500")).len(), 1);
}
