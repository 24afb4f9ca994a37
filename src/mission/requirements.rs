//! A mission's `requirements` in a file. The keys, their checks and their schema follow from the studies' metrics.

use std::{borrow::Cow, fmt, sync::LazyLock};

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{MapAccess, Visitor},
    ser::SerializeMap,
};
use serde_json::Map;

use crate::{
    format::error::Checked,
    model::{
        limits::{Limit, LimitInput, LimitValues, Limits},
        metric::Metric,
        requirement::Requirement,
    },
    study::name::StudyName,
};

/// The limits as an object with one key for each.
#[derive(Default)]
pub struct Requirements(pub Limits);

/// Each metric that a user can limit, with its input, in the order of the verdict's rows.
static INPUTS: LazyLock<Vec<(&Metric, &LimitInput)>> = LazyLock::new(|| {
    StudyName::all_metrics().into_iter().filter_map(|(_, metric)| Some((metric, metric.input?))).collect()
});
static KEYS: LazyLock<Vec<&str>> = LazyLock::new(|| INPUTS.iter().map(|(_, input)| input.key).collect());

/// Checks each limit that is set.
pub fn check(limits: &Limits) -> Checked {
    INPUTS.iter().try_for_each(|(_, input)| limits.check(input))
}

impl Serialize for Requirements {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (_, input) in INPUTS.iter() {
            match self.0.get(input) {
                Some(Limit::Number(value)) => map.serialize_entry(input.key, &value)?,
                Some(Limit::Wait(requirement)) => map.serialize_entry(input.key, &requirement)?,
                None => {}
            }
        }
        map.end()
    }
}

impl<'de> Deserialize<'de> for Requirements {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Requirements", &KEYS, RequirementsVisitor)
    }
}

struct RequirementsVisitor;

impl<'de> Visitor<'de> for RequirementsVisitor {
    type Value = Requirements;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object of limits")
    }

    /// The reader in `format::typed` refuses an unknown key itself, and gives a known one as its index in `KEYS`.
    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Requirements, A::Error> {
        let mut limits = Limits::default();
        while let Some(index) = entries.next_key::<usize>()? {
            let (_, input) = INPUTS[index];
            let limit = match input.values {
                LimitValues::Number { .. } => entries.next_value::<Option<f64>>()?.map(Limit::Number),
                LimitValues::Wait { .. } => entries.next_value::<Option<Requirement>>()?.map(Limit::Wait),
            };
            limits.set(input, limit);
        }
        Ok(Requirements(limits))
    }
}

impl JsonSchema for Requirements {
    fn schema_name() -> Cow<'static, str> {
        "Requirements".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut properties = Map::new();
        for (metric, input) in INPUTS.iter() {
            let mut schema = match input.values {
                LimitValues::Number { .. } => generator.subschema_for::<Option<f64>>(),
                LimitValues::Wait { .. } => generator.subschema_for::<Option<Requirement>>(),
            };
            let bound = if metric.is_higher_better { "minimum" } else { "maximum" };
            schema.insert(
                "description".into(),
                format!("The {bound} of the metric `{}`. {}", metric.key, input.help).into(),
            );
            properties.insert(input.key.into(), schema.into());
        }
        json_schema!({
            "description": "The limits that the mission must meet. The propellant carried and the mission duration set the limits on propellant and lifetime.",
            "type": "object",
            "properties": properties,
        })
    }
}
