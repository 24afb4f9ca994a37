//! The JSON Schema of scenarios, generated from their types. It describes keys, types and defaults;
//! the ranges of values are checked when a scenario is run.

use schemars::{JsonSchema, SchemaGenerator, generate::SchemaSettings};
use serde_json::{Map, Value, json};

use crate::{
    any_study::{self, with_study},
    format::document::VERSION,
    format::task::Task,
    study::Study,
};

/// Returns the schema of an enum's variant with the variant's name moved into the key `kind`, or `None` if the schema
/// is not a variant's.
fn tagged_variant(schema: &Value) -> Option<Value> {
    let keys = schema["properties"].as_object()?;
    if keys.len() != 1 || schema["additionalProperties"] != false {
        return None;
    }
    let (kind, body) = keys.iter().next()?;

    let mut required = body["required"].as_array().cloned().unwrap_or_default();
    required.push("kind".into());

    let mut body = body.clone();
    body["properties"]["kind"] = json!({"const": kind});
    body["required"] = required.into();
    Some(body)
}

/// Brings a type's schema into line with `format::typed`: alternatives are tagged with `kind`, and
/// no unknown key is allowed.
fn as_read(schema: &mut Value) {
    if let Some(variant) = tagged_variant(schema) {
        *schema = variant;
    }
    match schema {
        Value::Array(items) => {
            for item in items {
                as_read(item);
            }
        }
        Value::Object(keys) => {
            for (key, value) in keys.iter_mut() {
                if key != "default" {
                    as_read(value);
                }
            }
            keys.shift_remove("format");
            if keys.contains_key("properties") {
                keys.insert("additionalProperties".into(), false.into());
            }
        }
        _ => {}
    }
}

fn of_study<T: JsonSchema>(name: &str) -> Value {
    let mut settings = SchemaSettings::draft2020_12();
    settings.inline_subschemas = true;
    settings.meta_schema = None;
    let mut task = SchemaGenerator::new(settings.clone()).into_root_schema_for::<Task>().to_value();
    as_read(&mut task);
    let generator = SchemaGenerator::new(settings);

    let mut schema = generator.into_root_schema_for::<T>().to_value();
    as_read(&mut schema);
    let lesson = json!({
        "type": "object", "required": ["name", "step"],
        "properties": {"name": {"type": "string"}, "step": {"type": "integer", "minimum": 1}, "country": {"type": "string"}},
    });
    let envelope = [
        ("version", json!({"const": VERSION})),
        ("study", json!({"const": name})),
        ("title", json!({"type": "string", "maxLength": 120})),
        ("note", json!({"type": "string", "maxLength": 4000})),
        ("lesson", lesson),
        ("task", task),
        ("pinned", json!({"$ref": format!("#/$defs/{name}")})),
    ];
    for (key, value) in envelope {
        schema["properties"][key] = value;
    }
    if let Some(required) = schema["required"].as_array_mut() {
        required.extend(["version".into(), "study".into()]);
    }
    schema["title"] = name.into();
    schema
}

/// Returns the schema that accepts a scenario of any study. Each study's own schema is in `$defs`, under its name.
pub fn scenarios() -> Value {
    let mut references = Vec::new();
    let mut definitions = Map::new();
    for name in any_study::names() {
        let schema = with_study!(name, S => Ok(of_study::<<S as Study>::Scenario>(name)));
        references.push(json!({"$ref": format!("#/$defs/{name}")}));
        definitions.insert(name.into(), schema.expect("each of the names is a study's"));
    }
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A Phase Zero scenario",
        "oneOf": references,
        "$defs": definitions,
    })
}
