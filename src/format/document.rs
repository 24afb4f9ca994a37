//! A scenario as JSON: its envelope of `version` and `study`, and paths into it.

use std::{collections::BTreeSet, fmt};

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use super::{
    error::{Checked, InputError, key, quoted},
    permalink, text, typed,
};

/// The scenario format that this release writes.
pub const VERSION: u64 = 1;

/// Keys that every study's scenario may carry. The study itself never sees them.
pub const ENVELOPE: [&str; 6] = ["version", "study", "title", "note", "lesson", "pinned"];

/// Reads a scenario from JSON text or from a permalink, and checks its version.
pub fn read(source: &str) -> Checked<Value> {
    let source = source.trim_start_matches('\u{feff}').trim();
    let document = if permalink::looks_like_one(source) { permalink::decode(source)? } else { parse_json(source)? };
    check_envelope(&document)?;
    Ok(document)
}

/// Checks the keys of [`ENVELOPE`], but not the study's own keys in the pinned scenario.
pub fn check_envelope(document: &Value) -> Checked {
    #[derive(serde::Deserialize)]
    struct Lesson {
        name: String,
        step: u32,
    }
    let study = study_name(document)?;
    let text = |name: &str| {
        typed::read::<Option<String>>(&document[name], &[])
            .map(Option::unwrap_or_default)
            .map_err(|error| error.under(name))
    };
    key("title").name(&text("title")?)?;
    key("note").require(
        text("note")?.chars().count() <= 4000,
        text("note")?.chars().count() as f64,
        "a text of at most 4,000 characters",
    )?;
    if let Some(lesson) =
        typed::read::<Option<Lesson>>(&document["lesson"], &[]).map_err(|error| error.under("lesson"))?
    {
        key("lesson.name").name(&lesson.name).and(key("lesson.step").between(lesson.step, 1.0, 1000.0))?;
    }
    match &document["pinned"] {
        Value::Null => Ok(()),
        pin if pin["study"] == study && pin["pinned"].is_null() => Ok(()),
        pin => Err(key("pinned").refuse(typed::describe(pin), "a scenario of the same study, with no pin of its own")),
    }
}

/// Parses JSON, refusing a key that stands twice, since one of its values would be lost.
pub fn parse_json(json: &str) -> Checked<Value> {
    text::check_size(json.len())?;
    serde_json::from_str::<UniqueKeys>(json)
        .and_then(|_| serde_json::from_str(json))
        .map_err(|error| InputError::whole(format!("This is not valid JSON: {error}.")))
}

/// The study that a scenario is for, once its version is known to be readable.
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

pub(super) fn later_version(version: impl fmt::Display) -> InputError {
    key("version").refuse(version, format!("{VERSION}: this scenario comes from a later version of Phase Zero"))
}

/// The envelope of `from`, then the keys of `body`.
pub fn enveloped(from: &Value, body: Value) -> Value {
    let mut object: Map<String, Value> = ENVELOPE
        .iter()
        .filter_map(|&name| {
            Some((name.into(), from.get(name).filter(|value| !value.is_null() && *value != "")?.clone()))
        })
        .collect();
    if let Value::Object(body) = body {
        object.extend(body);
    }
    Value::Object(object)
}

/// Edits a scenario as its own type, and keeps its envelope. Every default is then spelt out.
pub fn edit<T: Serialize + DeserializeOwned, R>(document: &mut Value, change: impl FnOnce(&mut T) -> R) -> Checked<R> {
    let mut scenario: T = typed::read(document, &ENVELOPE)?;
    let outcome = change(&mut scenario);
    *document = enveloped(document, typed::write(&scenario));
    Ok(outcome)
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).filter(|step| !step.is_empty())
}

/// The value at a path such as `constellations[0].name`, or null.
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

/// Changes the list at a path.
pub fn edit_list(document: &mut Value, path: &str, change: impl FnOnce(&mut Vec<Value>)) {
    let mut items = get(document, path).as_array().cloned().unwrap_or_default();
    change(&mut items);
    set(document, path, items.into());
}

/// Any JSON value in which no object repeats a key.
struct UniqueKeys;

impl<'de> Deserialize<'de> for UniqueKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! accept {
    ($($method:ident($type:ty)),*) => {
        $(fn $method<E>(self, _: $type) -> Result<Self, E> { Ok(self) })*
    };
}

impl<'de> Visitor<'de> for UniqueKeys {
    type Value = Self;

    accept!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        let mut seen = BTreeSet::new();
        while let Some(name) = entries.next_key::<String>()? {
            if let Some(name) = seen.replace(name) {
                return Err(de::Error::custom(format!("the key {} stands twice", quoted(&name))));
            }
            entries.next_value::<Self>()?;
        }
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_repeated_key_is_refused() {
        let error = read(r#"{"version": 1, "study": "coverage", "days": 1, "days": 2}"#).unwrap_err();
        assert!(error.to_string().contains("\"days\" stands twice"), "{error}");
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
