//! The sentences on what an edit has changed beyond its own field, so that no input changes unsaid.

use serde_json::Value;

use crate::{
    format::{document, error::listed, number::grouped},
    view::{
        differences::{self, changes},
        form::{self, Control, Field, FieldKey, Place, Role, Section, Switch},
        labels::in_words,
        mission::tab,
    },
};

/// The most changes that one sentence names. The rest are counted.
const MAX_NAMED: usize = 8;

/// A scenario with its form, before an edit or after it.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub scenario: &'a Value,
    pub form: &'a [Section],
}

/// Returns what an edit of one field has changed elsewhere. `is_restored` says that a switch has brought values back.
pub(super) fn on_edit(old: Side, new: Side, key: &FieldKey, is_restored: bool) -> Option<String> {
    let (_, field) = key.find(old.form)?;
    if changes(old.scenario, new.scenario).is_empty() {
        return None;
    }

    let of_field = match field.switch {
        Switch::Announced | Switch::Explained if is_restored => {
            Some("The earlier values for this option have been restored.".into())
        }
        Switch::Announced => dropped_and_changed(old, new, key),
        Switch::Explained => field.explain.as_ref().and_then(|explain| explain(old.scenario, new.scenario)),
        Switch::None | Switch::Remembered => None,
    };
    let of_mission = tab::remark(old.scenario, new.scenario);
    let said = [of_field.clone(), of_mission].into_iter().flatten().collect::<Vec<_>>();

    // A button says in its label what it does, and may renumber whole sections.
    let is_all_said = field.is_button() || of_field.is_some() && !is_restored;
    let rest = if is_all_said { None } else { also_changed(old.form, new.form, key, &said.concat()) };
    let sentences: Vec<String> = said.into_iter().chain(rest).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

fn named_or_counted(mut items: Vec<String>) -> String {
    if items.len() > MAX_NAMED {
        let rest = items.split_off(MAX_NAMED - 1);
        items.push(format!("{} more", grouped(rest.len())));
    }
    listed(items, "and")
}

fn from_to(old: &Field, new: &Field) -> String {
    let [was, is] = [old, new].map(|field| field.brief().unwrap_or_else(|| "none".into()));
    // A list is given only by its length, which may be the same before and after.
    if was == is { old.label.clone() } else { format!("{} from {was} to {is}", old.label) }
}

/// Returns whether two fields show the same input, or one shows a part of what the other does.
fn overlap(one: &Field, other: &Field) -> bool {
    let holds = |outer: &Field, inner: &Field| !outer.path.is_empty() && document::is_within(&inner.path, &outer.path);
    let are_parts = one.part.is_some() && other.part.is_some();
    one.label == other.label || !are_parts && (holds(one, other) || holds(other, one))
}

/// Returns a sentence on the other fields that an edit has changed, but for those that `said` already names.
fn also_changed(old_form: &[Section], new_form: &[Section], edited: &FieldKey, said: &str) -> Option<String> {
    let (_, edited) = edited.find(old_form)?;
    let mut changed = Vec::new();
    for (section, old) in form::fields(old_form) {
        let Some((_, new)) = section.key(old).find(new_form).filter(|(_, new)| new.control != old.control) else {
            continue;
        };
        // A field with no path, and a code whose parts have fields, only restate other fields.
        let is_restatement = old.path.is_empty() || !section.parts_of(old).is_empty();
        let subject = old.label.split(',').next().unwrap_or_default();
        // The assumed values that have followed the edit are named together, in what is already said.
        let is_said = said.contains(subject) || new.is_assumed && !said.is_empty();
        let is_news = !overlap(edited, old) && !is_said && new.shown() != old.shown();
        if is_news && !is_restatement && section.place != Place::Chart && !changed.contains(&from_to(old, new)) {
            changed.push(from_to(old, new));
        }
    }
    (!changed.is_empty()).then(|| format!("Also changed: {}.", named_or_counted(changed)))
}

/// Returns the field of the same input in another form. Two kinds share a label where they do not share a key.
fn counterpart<'a>(section: &Section, field: &Field, others: &'a [Section]) -> Option<&'a Field> {
    let is_same = |(other_section, other): &(&Section, &Field)| {
        other.label == field.label && (other_section.id == section.id || other.path == field.path)
    };
    section
        .key(field)
        .find(others)
        .filter(is_same)
        .or_else(|| form::fields(others).find(is_same))
        .map(|(_, other)| other)
}

/// Returns a sentence on the switches that a change has turned off, such as a click that adopts an inclination
/// for a sun-synchronous orbit.
pub(super) fn switched_off(old_form: &[Section], new_form: &[Section]) -> Option<String> {
    let is_off_now = |(section, field): &(&Section, &Field)| {
        let is_on = match field.control {
            Control::Choice(Some(chosen), _) => field.role == Some(Role::SunSynchronism) && chosen > 0,
            _ => field.control == Control::Toggle(true),
        };
        is_on
            && section.place != Place::Main
            && counterpart(section, field, new_form).is_none_or(|new| new.control != field.control)
    };
    let names = form::fields(old_form).filter(is_off_now).map(|(section, field)| section.titled(&field.label));
    let names: Vec<String> = names.collect();
    (!names.is_empty()).then(|| format!("This has switched off {}.", listed(names, "and")))
}

/// Returns sentences on what a change of kind has dropped and changed beyond its own field.
fn dropped_and_changed(old: Side, new: Side, switched: &FieldKey) -> Option<String> {
    let (_, switch) = switched.find(old.form)?;

    let mut dropped = Vec::new();
    let mut changed = Vec::new();
    for (section, field) in form::fields(old.form) {
        let Some(was) = field.brief() else { continue };
        // A main field that is also in a section is judged there.
        let is_repeated = section.place == Place::Main
            && form::fields(old.form).filter(|(_, other)| other.path == field.path).count() > 1;
        if is_repeated || section.key(field) == *switched || section.place == Place::Chart {
            continue;
        }
        match (counterpart(section, field, new.form), &field.control) {
            (None, Control::Toggle(false)) => {}
            (None, Control::Toggle(true)) => dropped.push(field.label.clone()),
            (None, _) => dropped.push(format!("{} ({was})", field.label)),
            (Some(now), _) if now.shown() == field.shown() => {}
            (Some(now), _) => changed.push(from_to(field, now)),
        }
    }

    for (section, field) in form::fields(new.form) {
        if field.control == Control::Toggle(true) && counterpart(section, field, old.form).is_none() {
            changed.push(format!("{} to on", field.label));
        }
    }

    // Some values have no field of their own, such as an imported outline.
    let path = switch.path.trim_end_matches(".kind");
    for (key, value) in document::get(old.scenario, path).as_object().into_iter().flatten() {
        let own = format!("{path}.{key}");
        let has_field = form::fields(old.form).any(|(_, field)| field.path.starts_with(&own));
        if !has_field && value != "" && document::get(new.scenario, &own) != value {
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

/// Returns the inputs in which two scenarios of one study differ, as words such as "Mass from 150 kg to 4 kg".
pub fn differences_in_words(old: &Value, new: &Value) -> Option<String> {
    let in_words = |row: differences::Difference| format!("{} from {} to {}", row.name, row.was, row.is);
    let rows: Vec<String> = differences::between(old, new).into_iter().map(in_words).collect();
    (!rows.is_empty()).then(|| named_or_counted(rows))
}
