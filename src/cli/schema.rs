//! The JSON Schema of scenarios, generated from their types. It describes keys, types and defaults;
//! the ranges of values are checked when a scenario is run.

use schemars::{JsonSchema, SchemaGenerator, generate::SchemaSettings};
use serde_json::{Map, Value, json};

use crate::{
    format::document::VERSION,
    study::{NAMES, Study, with_study},
};

/// Brings a type's schema into line with `format::typed`: alternatives are tagged with `kind`, and
/// no unknown key is allowed.
fn as_read(schema: &mut Value) {
    let variant = schema["properties"]
        .as_object()
        .filter(|keys| keys.len() == 1 && schema["additionalProperties"] == false)
        .and_then(|keys| keys.iter().next());
    if let Some((kind, mut body)) = variant.map(|(kind, body)| (kind.clone(), body.clone())) {
        body["properties"]["kind"] = json!({"const": kind});
        body["required"] = body["required"].as_array().into_iter().flatten().cloned().chain(["kind".into()]).collect();
        *schema = body;
    }
    match schema {
        Value::Array(items) => items.iter_mut().for_each(as_read),
        Value::Object(keys) => {
            keys.iter_mut().filter(|(key, _)| *key != "default").for_each(|(_, value)| as_read(value));
            keys.shift_remove("format");
            if keys.contains_key("properties") {
                keys.insert("additionalProperties".into(), false.into());
            }
        }
        _ => {}
    }
}

fn of_study<T: JsonSchema>(name: &str) -> Value {
    let generator: SchemaGenerator = SchemaSettings::draft2020_12()
        .with(|settings| (settings.inline_subschemas, settings.meta_schema) = (true, None))
        .into();
    let mut schema = generator.into_root_schema_for::<T>().to_value();
    as_read(&mut schema);
    let lesson = json!({
        "type": "object", "required": ["name", "step"],
        "properties": {"name": {"type": "string"}, "step": {"type": "integer", "minimum": 1}},
    });
    let envelope = [
        ("version", json!({"const": VERSION})),
        ("study", json!({"const": name})),
        ("title", json!({"type": "string", "maxLength": 120})),
        ("note", json!({"type": "string", "maxLength": 4000})),
        ("lesson", lesson),
        ("pinned", json!({"$ref": format!("#/$defs/{name}")})),
    ];
    envelope.into_iter().for_each(|(key, value)| schema["properties"][key] = value);
    schema["required"].as_array_mut().into_iter().for_each(|keys| keys.extend(["version".into(), "study".into()]));
    schema["title"] = name.into();
    schema
}

pub fn scenarios() -> Value {
    let definition = |&name: &&str| {
        Some((name.to_string(), with_study!(name, S => Ok(of_study::<<S as Study>::Scenario>(name))).ok()?))
    };
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A Phase Zero scenario",
        "oneOf": Vec::from_iter(NAMES.iter().map(|name| json!({"$ref": format!("#/$defs/{name}")}))),
        "$defs": NAMES.iter().filter_map(definition).collect::<Map<_, _>>(),
    })
}
