//! Applies edits, so that a change of kind says what it drops, and switching back restores that.

use serde_json::Value;

use super::{
    change::Change,
    differences::in_words,
    form::{self, Control, Field, FieldKey, Place, Role, Section, Switch},
    inputs,
};
use crate::format::{document, error::listed};

/// A scenario after an edit.
pub struct Edited {
    pub scenario: Value,
    /// What the edit dropped or changed beyond its own field.
    pub remark: Option<String>,
}

/// The change that a field's last switch made, and the option that the field had before it.
struct LastSwitch {
    key: FieldKey,
    option: Value,
    change: Change,
}

/// The last change that each switch of a scenario made, kept so that switching back can restore the dropped values.
#[derive(Default)]
pub struct SwitchMemory {
    items: Vec<LastSwitch>,
}

/// Returns the value that an edit would pass to select a control's current option.
fn option_of(control: &Control) -> Value {
    match control {
        Control::Choice(chosen, _) => (*chosen).into(),
        Control::Toggle(on) => (*on).into(),
        _ => Value::Null,
    }
}

fn apply(scenario: &Value, field: &Field, value: Value) -> Result<Value, String> {
    let mut edited = scenario.clone();
    (field.edit)(&mut edited, value)?;
    complete(&edited)
}

fn complete(scenario: &Value) -> Result<Value, String> {
    inputs::complete(scenario).map_err(|error| error.problem().to_string())
}

impl SwitchMemory {
    /// Gives a field a new value, and returns the edited scenario with any remark on side effects. The error completes
    /// a sentence that starts with the field's label.
    pub fn edit(&mut self, scenario: &Value, key: &FieldKey, field: &Field, value: Value) -> Result<Edited, String> {
        let remark_on = |before: &Value, after: &Value| match field.switch {
            Switch::None | Switch::Remembered => None,
            Switch::Announced => remark(before, after, key),
            Switch::Explained => field.explain.as_ref()?(before, after),
        };
        let has_options = matches!(field.control, Control::Choice(..) | Control::Toggle(_));
        if matches!(field.switch, Switch::None) || !has_options {
            let edited = apply(scenario, field, value)?;
            return Ok(Edited { remark: remark_on(scenario, &edited), scenario: edited });
        }

        // A second switch first undoes the previous one, so that passing through an intermediate kind loses no values.
        let last = self.items.iter().position(|last| last.key == *key).map(|at| self.items.remove(at));
        let restored = last.and_then(|last| {
            let origin = complete(&last.change.undone(scenario)?).ok()?;
            Some((origin, last.option))
        });
        let (origin, option) = restored.unwrap_or_else(|| (scenario.clone(), option_of(&field.control)));
        if value == option {
            return Ok(Edited { scenario: origin, remark: None });
        }

        let switched = apply(&origin, field, value)?;
        let remark = remark_on(&origin, &switched);
        self.items.push(LastSwitch {
            key: key.clone(),
            option,
            change: Change { before: origin, after: switched.clone() },
        });
        Ok(Edited { scenario: switched, remark })
    }
}

/// Finds the field for the same input in another form. Fields are matched by label, because different kinds may store
/// the same input under different keys.
fn counterpart<'a>(section: &Section, field: &Field, others: &'a [Section]) -> Option<&'a Field> {
    let is_same = |(other_section, other): &(&Section, &Field)| {
        other.label == field.label && (other_section.id == section.id || other.path == field.path)
    };
    form::fields(others).find(is_same).map(|(_, other)| other)
}

/// Returns a sentence on the switches that a change has turned off, such as a click that adopts an inclination
/// for a sun-synchronous orbit.
pub fn switched_off(before: &Value, after: &Value) -> Option<String> {
    let old_form = inputs::sections(before).ok()?;
    let new_form = inputs::sections(after).ok()?;
    let is_off_now = |(section, field): &(&Section, &Field)| {
        let is_on = match field.control {
            Control::Choice(Some(chosen), _) => field.role == Some(Role::SunSynchronism) && chosen > 0,
            _ => field.control == Control::Toggle(true),
        };
        is_on
            && section.place != Place::Main
            && counterpart(section, field, &new_form).is_none_or(|new| new.control != field.control)
    };
    let names = form::fields(&old_form).filter(is_off_now).map(|(section, field)| section.titled(&field.label));
    let names: Vec<String> = names.collect();
    (!names.is_empty()).then(|| format!("This has switched off {}.", listed(names, "and")))
}

/// Returns sentences that list the other inputs that a switch has dropped or changed.
fn remark(before: &Value, after: &Value, switched: &FieldKey) -> Option<String> {
    let old_form = inputs::sections(before).ok()?;
    let new_form = inputs::sections(after).ok()?;
    let (_, switch) = switched.find(&old_form)?;

    let mut dropped = Vec::new();
    let mut changed = Vec::new();
    for (section, field) in form::fields(&old_form) {
        let Some(was) = field.brief() else { continue };
        // A main field that is repeated in another section is skipped here, so that it is reported only once.
        let is_repeated = section.place == Place::Main
            && form::fields(&old_form).filter(|(_, other)| other.path == field.path).count() > 1;
        if is_repeated || section.key(field) == *switched || section.place == Place::Chart {
            continue;
        }
        match (counterpart(section, field, &new_form), &field.control) {
            (None, Control::Toggle(false)) => {}
            (None, Control::Toggle(true)) => dropped.push(field.label.clone()),
            (None, _) => dropped.push(format!("{} ({was})", field.label)),
            (Some(new), _) if new.shown() == field.shown() => {}
            (Some(new), _) => {
                changed.push(format!("{} from {was} to {}", field.label, new.brief().unwrap_or("none".into())))
            }
        }
    }

    for (section, field) in form::fields(&new_form) {
        if field.control == Control::Toggle(true) && counterpart(section, field, &old_form).is_none() {
            changed.push(format!("{} to on", field.label));
        }
    }

    // Dropped values that have no field of their own, such as an imported outline, are named by their keys.
    let path = switch.path.trim_end_matches(".kind");
    for (key, value) in document::get(before, path).as_object().into_iter().flatten() {
        let own = format!("{path}.{key}");
        let has_field = form::fields(&old_form).any(|(_, field)| field.path.starts_with(&own));
        if !has_field && value != "" && document::get(after, &own) != value {
            dropped.push(in_words(key));
        }
    }

    let mut sentences = Vec::new();
    if !dropped.is_empty() {
        sentences.push(format!("Dropped: {}.", listed(dropped, "and")));
    }
    if !changed.is_empty() {
        sentences.push(format!("Changed: {}.", listed(changed, "and")));
    }
    (!sentences.is_empty()).then(|| format!("{} Switch back to undo this.", sentences.join(" ")))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::view::{about::About, differences::changes, tests::presets};

    /// Chooses an option of the field that has this key in the scenario's present form.
    fn choose(switches: &mut SwitchMemory, scenario: &Value, key: &FieldKey, option: Value) -> Edited {
        let sections = inputs::sections(scenario).unwrap();
        let (_, field) = key.find(&sections).unwrap_or_else(|| panic!("{key:?} has left the form of {scenario}"));
        switches.edit(scenario, key, field, option).unwrap()
    }

    /// Returns each switch of a scenario's form, with the options that are not currently chosen.
    fn switches(scenario: &Value) -> Vec<(FieldKey, Field, Vec<Value>)> {
        let sections = inputs::sections(scenario).unwrap();
        let with_options = |(section, field): (&Section, &Field)| {
            let mut others = match &field.control {
                Control::Choice(_, labels) => (0..labels.len().min(6)).map(Value::from).collect(),
                _ => vec![false.into(), true.into()],
            };
            others.retain(|option| *option != option_of(&field.control));
            (section.key(field), field.clone(), others)
        };
        let is_switch = |field: &Field| {
            !matches!(field.switch, Switch::None) && matches!(field.control, Control::Choice(..) | Control::Toggle(_))
        };
        form::fields(&sections).filter(|(_, field)| is_switch(field)).map(with_options).collect()
    }

    fn is_announced(field: &Field) -> bool {
        matches!(field.switch, Switch::Announced)
    }

    #[test]
    fn a_remark_names_what_is_dropped_with_its_value() {
        let scenario = About::of("coverage").unwrap().named("optical-pair");
        let key = FieldKey { section: "main".into(), field: "sensor.kind".into() };
        assert_eq!(
            choose(&mut SwitchMemory::default(), &scenario, &key, json!(2)).remark.unwrap(),
            "Dropped: Off-nadir limit (35°), Needs daylight and Minimum Sun elevation (15°). Switch back to undo this."
        );
    }

    /// These tests are slow, so the quick check leaves them out.
    mod exhaustive {
        use super::*;

        /// Returns every preset, both as it is and after each change of kind, so that every kind of every form is
        /// tested.
        fn starting_points() -> Vec<(String, Value)> {
            let mut all = presets().collect::<Vec<_>>();
            for (title, scenario) in presets() {
                for (key, field, others) in switches(&scenario) {
                    for option in others.into_iter().filter(|_| is_announced(&field)) {
                        let switched = choose(&mut SwitchMemory::default(), &scenario, &key, option.clone()).scenario;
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
                    let mut switches = SwitchMemory::default();
                    let mut present = scenario.clone();
                    for option in others {
                        present = choose(&mut switches, &present, &key, option).scenario;
                    }
                    // An edit of another field must survive switching back.
                    present["title"] = "Later".into();
                    let back = choose(&mut switches, &present, &key, option_of(&field.control)).scenario;
                    assert_eq!(changes(&scenario, &back), [""; 0], "{title}: {}", field.label);
                    assert_eq!(back["title"], "Later");
                }
            }
        }

        /// A reload clears the memory of switches, so switching back is then an ordinary change of kind.
        #[test]
        fn without_the_memory_every_input_that_does_not_come_back_has_been_named() {
            let mut lost_inputs = 0;
            for (title, scenario) in starting_points() {
                let sections = inputs::sections(&scenario).unwrap();
                for (key, switch, others) in switches(&scenario) {
                    for option in others.into_iter().filter(|_| is_announced(&switch)) {
                        let there = choose(&mut SwitchMemory::default(), &scenario, &key, option);
                        let back =
                            choose(&mut SwitchMemory::default(), &there.scenario, &key, option_of(&switch.control));
                        let said = [there.remark, back.remark].map(Option::unwrap_or_default).concat();
                        for path in changes(&scenario, &back.scenario) {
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
}
