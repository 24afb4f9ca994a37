//! A scenario as JSON: its envelope (the keys that all studies share, such as `version` and `study`), and paths into
//! it.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use super::{
    error::{Checked, InputError, key},
    permalink,
    task::Task,
    typed,
    version::later_version,
};
pub use super::{json::parse_json, version::VERSION};

/// Keys that every study's scenario may carry. The study itself never sees them.
pub const ENVELOPE: [&str; 7] = ["version", "study", "title", "note", "lesson", "pinned", "task"];

/// Reads a scenario from JSON text or from a permalink, and checks its version.
pub fn read(source: &str) -> Checked<Value> {
    let source = source.trim_start_matches('\u{feff}').trim();
    let document = if permalink::looks_like_one(source) { permalink::decode(source)? } else { parse_json(source)? };
    check_envelope(&document)?;
    Ok(document)
}

/// Checks the keys of [`ENVELOPE`], but not the study's own keys in the pinned scenario.
pub fn check_envelope(document: &Value) -> Checked {
    #[derive(Deserialize)]
    struct Lesson {
        name: String,
        step: u32,
        country: Option<String>,
    }

    let study = study_name(document)?;

    let title: String = optional(document, "title")?.unwrap_or_default();
    key("title").name(&title)?;

    let note: String = optional(document, "note")?.unwrap_or_default();
    let note_length = note.chars().count();
    key("note").require(note_length <= 4000, note_length as f64, "a text of at most 4,000 characters")?;

    if let Some(lesson) = optional::<Lesson>(document, "lesson")? {
        key("lesson.name").name(&lesson.name)?;
        key("lesson.country").name(&lesson.country.unwrap_or_default())?;
        key("lesson.step").between(lesson.step, 1.0, 1000.0)?;
    }

    if let Some(task) = optional::<Task>(document, "task")? {
        task.check(&key("task"), study)?;
    }

    match &document["pinned"] {
        Value::Null => Ok(()),
        pin if pin["study"] == study && pin["pinned"].is_null() => Ok(()),
        pin => Err(key("pinned")
            .refuse(typed::describe(pin), "a scenario of the same study, with no pinned scenario of its own")),
    }
}

/// The value of a top-level key that may be left out.
fn optional<T: DeserializeOwned>(document: &Value, name: &str) -> Checked<Option<T>> {
    typed::read(&document[name], &[]).map_err(|error| error.under(name))
}

/// Returns the name of the study that a scenario is for, after checking that its version can be read.
pub fn study_name(document: &Value) -> Checked<&str> {
    if !document.is_object() {
        return Err(InputError::whole("A scenario must be a JSON object with the keys version and study."));
    }
    match document.get("version") {
        None => return Err(key("version").fault(format!("is missing, but must be {VERSION}"))),
        Some(version) => match version.as_f64() {
            Some(number) if number == VERSION as f64 => {}
            Some(number) if number > VERSION as f64 => return Err(later_version(version)),
            _ => return Err(key("version").refuse(typed::describe(version), VERSION)),
        },
    }
    match document.get("study") {
        Some(Value::String(name)) => Ok(name),
        Some(other) => Err(key("study").refuse(typed::describe(other), "the name of a study")),
        None => Err(key("study").fault("is missing, but must be the name of a study")),
    }
}

/// Returns an object with the [`ENVELOPE`] keys of `from`, followed by the keys of `body`.
pub fn enveloped(from: &Value, body: Value) -> Value {
    let mut object = Map::new();
    for name in ENVELOPE {
        let value = &from[name];
        if !value.is_null() && value != "" {
            object.insert(name.into(), value.clone());
        }
    }
    if let Value::Object(body) = body {
        object.extend(body);
    }
    Value::Object(object)
}

/// Reads a scenario as a `T`, applies `change`, and writes it back with its envelope kept and every default spelt out.
pub fn edit<T: Serialize + DeserializeOwned, R>(document: &mut Value, change: impl FnOnce(&mut T) -> R) -> Checked<R> {
    let mut scenario: T = typed::read(document, &ENVELOPE)?;
    let outcome = change(&mut scenario);
    store(document, scenario);
    Ok(outcome)
}

/// Puts a typed scenario back in its document. Every field of every form edits through this, so it is kept out of line.
#[inline(never)]
fn store<T: Serialize>(document: &mut Value, scenario: T) {
    *document = enveloped(document, typed::write(&scenario));
}

/// Returns the keys and list indices that make up a path such as `constellations[0].name`.
pub fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).filter(|step| !step.is_empty())
}

/// Returns the value at a path such as `constellations[0].name`, or null if there is none.
pub fn get<'a>(document: &'a Value, path: &str) -> &'a Value {
    steps(path).fold(document, |value, step| match step.parse::<usize>() {
        Ok(index) => &value[index],
        Err(_) => &value[step],
    })
}

/// Sets the value at a path, making the objects on the way. A path past a list's end sets nothing.
pub fn set(document: &mut Value, path: &str, value: Value) {
    let slot = steps(path).try_fold(document, |parent, step| match step.parse::<usize>() {
        Ok(index) => parent.get_mut(index),
        Err(_) => (parent.is_object() || parent.is_null()).then(|| &mut parent[step]),
    });
    if let Some(slot) = slot {
        *slot = value;
    }
}

/// Takes the key at a path out of its object.
pub fn remove(document: &mut Value, path: &str) {
    let (parent, name) = path.rsplit_once('.').unwrap_or(("", path));
    let holder = steps(parent).try_fold(document, |value, step| match step.parse::<usize>() {
        Ok(index) => value.get_mut(index),
        Err(_) => value.get_mut(step),
    });
    if let Some(Value::Object(entries)) = holder {
        entries.shift_remove(name);
    }
}

/// Whether `path` equals `other`, or names a value inside it.
pub fn is_within(path: &str, other: &str) -> bool {
    path.strip_prefix(other).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
}

/// Returns the path of each value that differs between two scenarios. If two objects differ in `kind`, only the path of
/// that key is listed.
pub fn differences(old: &Value, new: &Value) -> Vec<String> {
    let mut paths = Vec::new();
    add_differences(old, new, "", &mut paths);
    paths
}

fn add_differences(old: &Value, new: &Value, path: &str, found: &mut Vec<String>) {
    /// Lists longer than this are compared as a whole.
    const LONG_LIST: usize = 64;

    match (old, new) {
        _ if old == new => {}
        (Value::Object(a), Value::Object(b)) if path.is_empty() || old["kind"] == new["kind"] => {
            for key in b.keys().chain(a.keys().filter(|key| !b.contains_key(*key))) {
                add_differences(&old[key], &new[key], format!("{path}.{key}").trim_start_matches('.'), found);
            }
        }
        (Value::Object(_), Value::Object(_)) => found.push(format!("{path}.kind")),
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() && a.len() <= LONG_LIST => {
            for (index, (a, b)) in a.iter().zip(b).enumerate() {
                add_differences(a, b, &format!("{path}[{index}]"), found);
            }
        }
        _ => found.push(path.into()),
    }
}

/// Changes the list at a path.
pub fn edit_list(document: &mut Value, path: &str, change: impl FnOnce(&mut Vec<Value>)) {
    let mut items = get(document, path).as_array().cloned().unwrap_or_default();
    change(&mut items);
    set(document, path, items.into());
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_repeated_key_is_refused() {
        let error = read(r#"{"version": 1, "study": "coverage", "days": 1, "days": 2}"#).unwrap_err();
        assert!(error.to_string().contains("\"days\" appears twice"), "{error}");
    }

    #[test]
    fn deep_nesting_is_refused_without_overflowing_the_stack() {
        assert!(read(&"[".repeat(100_000)).is_err());
    }

    #[test]
    fn paths_read_and_write() {
        let mut document = json!({"list": [{"a": 1}]});
        set(&mut document, "list[0].b.c", json!(2));
        set(&mut document, "list[5].a", json!(3));
        assert_eq!(document, json!({"list": [{"a": 1, "b": {"c": 2}}]}));
        assert_eq!(get(&document, "list[0].b.c"), 2);
        assert!(get(&document, "list[1].a").is_null());
    }
}
