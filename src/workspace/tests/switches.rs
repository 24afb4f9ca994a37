//! What a switch turns off comes back, and is named when it goes.

use serde_json::Value;

use super::on;
use crate::{
    format::{document, error::Key, typed},
    model::area::Area,
    view::{
        differences::changes,
        form::{self, Control, Field, FieldKey, Switch},
        inputs,
        labels::in_words,
        tests::presets,
    },
    workspace::{Workspace, snapshot::Snapshot, switches::SwitchMemory},
};

#[test]
fn what_was_typed_comes_back_after_an_edit_of_the_other_kind_and_a_reload() {
    // Each case is a preset, an entry, a switch with its other and its first option, and an entry under the other option.
    for (preset, [label, text], [switch, there, back], [other_label, other_text]) in [
        (
            "agile/italy",
            ["Targets", "41.9, 12.5, Rome"],
            ["Imaging mode", "A real area", "Real places"],
            ["Latitude", "10"],
        ),
        ("mission/optical", ["Mass", "222"], ["Kind", "A cubesat", "Optical"], ["Mass", "6"]),
        ("orbit/cubesat", ["Altitude", "512"], ["Orbit given by", "GEO slot", "Mean altitude"], ["Longitude", "10"]),
        ("coverage/search", ["Satellites to", "7"], ["Search for designs", "off", "on"], ["Altitude", "600"]),
    ] {
        let mut workspace = on(preset);
        workspace.enter(label, text);
        let typed = workspace.shown(label);
        workspace.enter(switch, there);
        workspace.enter(other_label, other_text);
        let typed_there = workspace.shown(other_label);

        workspace.reload();
        workspace.enter(switch, back);
        assert_eq!(workspace.shown(label), typed, "{preset}");
        workspace.enter(switch, there);
        assert_eq!(workspace.shown(other_label), typed_there, "{preset}");
    }
}

#[test]
fn a_later_edit_reaches_what_is_set_aside_where_the_switch_would_carry_it() {
    let mut workspace = on("mission/optical");
    workspace.enter("Altitude", "555");
    workspace.enter("Kind", "A cubesat");
    workspace.enter("Country", "Spain");
    workspace.enter("Kind", "Optical");
    assert_eq!([workspace.shown("Altitude"), workspace.shown("Country")], ["555 km", "Spain (ESP)"]);
}

#[test]
fn a_remark_names_what_is_dropped_with_its_value() {
    assert_eq!(
        on("coverage/optical-pair").enter("Sensor", "Elevation mask"),
        "Dropped: Off-nadir limit (35°), Needs daylight and Minimum Sun elevation (15°). Switch back to undo this."
    );
}

#[test]
fn an_outline_starts_as_the_area_that_it_replaces() {
    let mut workspace = on("coverage/optical-pair");
    let points = |workspace: &Workspace| {
        let area: Area = typed::read(&workspace.scenario()["area"], &[]).unwrap();
        area.targets(&Key::ROOT).unwrap().iter().map(|point| point.site.lat_deg).sum::<f64>()
    };
    let of_country = points(&workspace);
    workspace.enter("Area", "An outline");
    assert!((points(&workspace) / of_country - 1.0).abs() < 0.05, "{} against {of_country}", points(&workspace));
    assert!(workspace.field("Area").1.help.starts_with("Italy has"));

    workspace.enter("Area", "A box");
    let [south, north] = ["South edge", "North edge"].map(|label| workspace.shown(label));
    assert!(south.starts_with('3') && north.starts_with("47"), "{south} to {north}");
}

/// These take long, so the quick check leaves them out.
mod exhaustive {
    use super::*;

    /// Returns each switch of a scenario, with some options other than its present one.
    fn switches(scenario: &Value) -> Vec<(FieldKey, Field, Vec<Value>)> {
        let form = Workspace::new(scenario.clone(), 0).form();
        let with_options = |(section, field): (&form::Section, &Field)| {
            let mut others = match &field.control {
                Control::Choice(_, labels) => (0..labels.len().min(6)).map(Value::from).collect(),
                _ => vec![false.into(), true.into()],
            };
            others.retain(|option| *option != field.option());
            (section.key(field), field.clone(), others)
        };
        let is_switch = |field: &Field| !matches!(field.switch, Switch::None) && field.has_options();
        form::fields(&form).filter(|(_, field)| is_switch(field)).map(with_options).collect()
    }

    /// Chooses an option in a new workspace, which has nothing set aside. Returns the scenario and the remark.
    fn chosen_afresh(scenario: &Value, key: &FieldKey, option: Value) -> (Value, String) {
        let mut workspace = Workspace::new(scenario.clone(), 0);
        let remark = workspace.edit(key, option, 0.0).unwrap();
        (workspace.value(), remark.unwrap_or_default())
    }

    fn is_announced(field: &Field) -> bool {
        matches!(field.switch, Switch::Announced)
    }

    /// Returns the presets, and each after every change of kind, so that every kind of every form is a starting point.
    fn starting_points() -> Vec<(String, Value)> {
        let mut all = presets().collect::<Vec<_>>();
        for (title, scenario) in presets() {
            for (key, field, others) in switches(&scenario) {
                for option in others.into_iter().filter(|_| is_announced(&field)) {
                    let (switched, _) = chosen_afresh(&scenario, &key, option.clone());
                    all.push((format!("{title}, {} {option}", field.label), switched));
                }
            }
        }
        all
    }

    #[test]
    fn every_switch_of_every_form_comes_back_to_where_it_was() {
        for (title, scenario) in starting_points() {
            for (key, field, others) in switches(&scenario) {
                let mut memory = SwitchMemory::default();
                let mut choose = |present: Value, option: Value| {
                    let sections = inputs::sections(&present).unwrap();
                    let (_, field) =
                        key.find(&sections).unwrap_or_else(|| panic!("{title}: {key:?} has left the form"));
                    memory.edit(&Snapshot::new(present), &key, field, option).unwrap().scenario
                };

                let mut present = others.into_iter().fold(scenario.clone(), &mut choose);
                // An edit elsewhere survives the way back.
                present["title"] = "Later".into();
                let back = choose(present, field.option());
                assert_eq!(changes(&scenario, &back), [""; 0], "{title}: {}", field.label);
                assert_eq!(back["title"], "Later");
            }
        }
    }

    /// In another window the switches are forgotten, and the way back is a second change of kind.
    #[test]
    fn without_the_memory_every_input_that_does_not_come_back_has_been_named() {
        let mut lost_inputs = 0;
        for (title, scenario) in starting_points() {
            let sections = Workspace::new(scenario.clone(), 0).form();
            for (key, switch, others) in switches(&scenario) {
                for option in others.into_iter().filter(|_| is_announced(&switch)) {
                    let (there, said_there) = chosen_afresh(&scenario, &key, option);
                    let (back, said_back) = chosen_afresh(&there, &key, switch.option());
                    let said = said_there + &said_back;
                    // A name that was empty has not been lost.
                    for path in
                        changes(&scenario, &back).into_iter().filter(|path| document::get(&scenario, path) != "")
                    {
                        let is_within = |outer: &str, inner: &str| !outer.is_empty() && inner.starts_with(outer);
                        let mut labels = form::fields(&sections)
                            .filter(|(_, field)| is_within(&field.path, &path) || is_within(&path, &field.path))
                            .map(|(_, field)| field.label.clone())
                            .chain(path.split(['.', '[']).map(in_words));
                        assert!(labels.any(|label| said.contains(&label)), "{title}: {path} is not in {said:?}");
                        lost_inputs += 1;
                    }
                }
            }
        }
        assert!(lost_inputs > 100, "{lost_inputs}");
    }
}
