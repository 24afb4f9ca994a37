//! Converts between JSON values and a study's own types, with errors that name the key.
//!
//! Serde's `tag = "kind"` buffers an object before it reads it, and so loses the path to a bad
//! value. Alternatives therefore derive serde's default form, and this module supplies the tag:
//!
//! ```text
//! #[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
//! ```
//!
//! The capitals tell [`write`] a variant from a key. Enums of plain words need none of this.
//! Unknown keys are always refused, so no type needs `deny_unknown_fields`.

use std::fmt::Display;

use serde::{
    Serialize,
    de::{self, DeserializeOwned, DeserializeSeed, Visitor, value::U32Deserializer},
    forward_to_deserialize_any,
};
use serde_json::{Map, Value};

use super::error::{Checked, InputError, Key, listed, nearest, quoted, similarity};

/// Reads `value` as a `T`, passing over the top-level keys in `skip`.
pub fn read<T: DeserializeOwned>(value: &Value, skip: &[&str]) -> Checked<T> {
    T::deserialize(&Reader { value, key: Key::ROOT, skip }).map_err(|fault| fault.at(&Key::ROOT))
}

/// Writes `value` with every default spelt out, leaving out keys that are null.
pub fn write(value: &impl Serialize) -> Value {
    tidy(serde_json::to_value(value).unwrap_or_default())
}

/// Drops nulls, writes whole numbers as such, and turns a variant's name into its `kind`.
fn tidy(value: Value) -> Value {
    match value {
        Value::Number(given) if given.is_f64() => given.as_f64().map_or(Value::Null, number),
        Value::Array(items) => items.into_iter().map(tidy).collect(),
        Value::Object(entries) => {
            let mut object = Map::new();
            for (name, value) in entries {
                match tidy(value) {
                    Value::Null => {}
                    Value::Object(fields) if name.starts_with(|c: char| c.is_ascii_uppercase()) => {
                        object.insert("kind".into(), name.to_ascii_lowercase().into());
                        object.extend(fields);
                    }
                    value => {
                        object.insert(name, value);
                    }
                }
            }
            Value::Object(object)
        }
        other => other,
    }
}

/// Returns a JSON number, which is written without a decimal point when it is whole.
pub fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

/// Returns a short description of a JSON value, for an error message.
pub fn describe(value: &Value) -> String {
    match value {
        Value::String(text) => quoted(text),
        Value::Array(items) => format!("a list of {}", items.len()),
        Value::Object(_) => "an object".into(),
        other => other.to_string(),
    }
}

/// An error, which a derived type may raise without knowing where it stands.
#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Placed(InputError),
    #[error("{0} is missing")]
    Missing(&'static str),
    #[error("{0}")]
    Other(String),
}

/// An error's [`Cause`], which is boxed so that a `Result` stays small.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
struct Fault(Box<Cause>);

impl From<InputError> for Fault {
    fn from(error: InputError) -> Self {
        Self(Cause::Placed(error).into())
    }
}

impl Fault {
    fn at(self, key: &Key) -> InputError {
        match *self.0 {
            Cause::Placed(error) => error,
            Cause::Missing(name) => key.at(name).fault("is missing, and has no default"),
            Cause::Other(problem) => key.fault(format!("cannot be read: {problem}")),
        }
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self(Cause::Other(message.to_string()).into())
    }

    fn missing_field(name: &'static str) -> Self {
        Self(Cause::Missing(name).into())
    }
}

struct Reader<'a> {
    value: &'a Value,
    key: Key,
    skip: &'a [&'a str],
}

type Names = &'static [&'static str];

impl<'a> Reader<'a> {
    fn refuse(&self, allowed: impl Display) -> Fault {
        self.key.refuse(describe(self.value), allowed).into()
    }

    fn child(&self, name: &str) -> Self {
        Self { value: &self.value[name], key: self.key.at(name), skip: &[] }
    }

    fn entries(&self, fields: Names) -> Result<Children<'a>, Fault> {
        let object = self.value.as_object().ok_or_else(|| self.refuse("an object"))?;
        let mut children = Vec::new();
        for name in object.keys().filter(|name| !self.skip.contains(&name.as_str())) {
            let field = fields.iter().position(|field| field == name).ok_or_else(|| self.unknown(name, fields))?;
            children.push(Child { index: field, reader: self.child(name) });
        }
        Ok(Children { all: children, taken: 0 })
    }

    /// Returns the error for a key that is not one of `fields`.
    fn unknown(&self, name: &str, fields: Names) -> Fault {
        /// A key that is less similar than this to every known key is not a typing error, so the message lists them
        /// all.
        const MIN_SIMILARITY: f64 = 0.85;

        let known = nearest(name, fields.iter().chain(self.skip.iter().take(2)).copied()).unwrap_or_default();
        let mut problem = format!("is not a known key; the nearest known key is {known}");
        if similarity(name, known) < MIN_SIMILARITY && fields.len() > 1 {
            problem += &format!(". The keys allowed here are {}", listed(fields, "and"));
        }
        self.key.at(quoted(name).trim_matches('"')).fault(problem).into()
    }

    fn items(&self) -> Result<Children<'a>, Fault> {
        let items = self.value.as_array().ok_or_else(|| self.refuse("a list"))?;
        let child = |(index, value)| Child { index, reader: Reader { value, key: self.key.item(index), skip: &[] } };
        Ok(Children { all: items.iter().enumerate().map(child).collect(), taken: 0 })
    }

    /// Returns the index of the reader's value in `words`.
    fn word(&self, words: Names) -> Result<usize, Fault> {
        if let Some(index) = words.iter().position(|word| self.value == word) {
            return Ok(index);
        }

        let allowed = || listed(words.iter().map(|word| quoted(word)), "or");
        match self.value {
            Value::Null => Err(self.key.fault(format!("is missing, but must be {}", allowed())).into()),
            _ => Err(self.refuse(allowed())),
        }
    }

    fn alternative(&self, words: Names) -> Result<Alternative<'a>, Fault> {
        let index = if self.value.is_object() { self.child("kind").word(words) } else { self.word(words) }?;
        Ok(Alternative { index, body: Self { value: self.value, key: self.key.clone(), skip: &["kind"] } })
    }
}

/// Identifies a field or a variant by its index, which a derived type accepts as long as it has no `alias`.
fn identifier(index: usize) -> U32Deserializer<Fault> {
    U32Deserializer::new(index as u32)
}

impl<'de> de::Deserializer<'de> for &Reader<'_> {
    type Error = Fault;

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u64 f32 char bytes byte_buf unit unit_struct newtype_struct
        tuple_struct map identifier ignored_any
    }

    /// Passes on a value that is kept as JSON.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.value.clone().deserialize_any(visitor).map_err(de::Error::custom)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(self.value.as_bool().ok_or_else(|| self.refuse("true or false"))?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f64(self.value.as_f64().ok_or_else(|| self.refuse("a number"))?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let whole = self.value.as_f64().filter(|&value| f64::from(value as u32) == value);
        visitor.visit_u32(whole.ok_or_else(|| self.refuse("a whole number from 0 to 4294967295"))? as u32)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.value.as_str().ok_or_else(|| self.refuse("text in quotes"))?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_seq(&mut self.items()?)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        let items = self.items().ok().filter(|items| items.all.len() == length);
        visitor.visit_seq(&mut items.ok_or_else(|| self.refuse(format!("a list of {length}")))?)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_map(&mut self.entries(fields)?).map_err(|fault| fault.at(&self.key).into())
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, words: Names, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_enum(&self.alternative(words)?)
    }
}

/// The entries of an object or the items of a list.
struct Children<'a> {
    all: Vec<Child<'a>>,
    taken: usize,
}

struct Child<'a> {
    /// The child's index among its type's fields, or in its list.
    index: usize,
    reader: Reader<'a>,
}

impl<'a> Children<'a> {
    fn take(&mut self) -> Option<&Reader<'a>> {
        self.taken += 1;
        self.all.get(self.taken - 1).map(|child| &child.reader)
    }
}

impl<'de> de::SeqAccess<'de> for Children<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        self.take().map(|reader| seed.deserialize(reader)).transpose()
    }
}

impl<'de> de::MapAccess<'de> for Children<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        self.all.get(self.taken).map(|child| seed.deserialize(identifier(child.index))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self.take().expect("serde asks for a value only after its key"))
    }
}

struct Alternative<'a> {
    /// The variant's index among its type's variants.
    index: usize,
    body: Reader<'a>,
}

impl<'de, 'a> de::EnumAccess<'de> for &'a Alternative<'a> {
    type Error = Fault;
    type Variant = &'a Reader<'a>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self::Variant), Fault> {
        Ok((seed.deserialize(identifier(self.index))?, &self.body))
    }
}

impl<'de> de::VariantAccess<'de> for &Reader<'_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        if self.value.is_string() { Ok(()) } else { Err(self.refuse("a word in quotes")) }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        de::Deserializer::deserialize_any(self, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        de::Deserializer::deserialize_struct(self, "", fields, visitor)
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;
    use serde_json::json;

    use super::*;

    #[derive(Debug, Serialize, Deserialize)]
    #[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
    enum Shape {
        OpenBox {
            width_m: f64,
            #[serde(default)]
            count: u32,
        },
    }

    fn error(value: Value) -> String {
        read::<Vec<Shape>>(&json!([value]), &[]).unwrap_err().to_string()
    }

    #[test]
    fn an_alternative_reads_and_writes_with_its_defaults() {
        let shape: Shape = read(&json!({"width_m": 2.0, "kind": "open_box"}), &[]).unwrap();
        assert_eq!(write(&shape).to_string(), r#"{"kind":"open_box","width_m":2,"count":0}"#);
    }

    #[test]
    fn errors_inside_an_alternative_name_the_key() {
        assert_eq!(error(json!({"kind": "open_box", "width_m": "2"})), "[0].width_m is \"2\", but must be a number");
        assert_eq!(error(json!({"kind": "open_box"})), "[0].width_m is missing, and has no default");
        assert_eq!(error(json!({"kind": "ball"})), "[0].kind is \"ball\", but must be \"open_box\"");
        assert_eq!(
            error(json!({"kind": "open_box", "widht": 1})),
            "[0].widht is not a known key; the nearest known key is width_m"
        );
        assert!(
            error(json!({"kind": "open_box", "breadth": 1})).ends_with(". The keys allowed here are width_m and count")
        );
        assert!(error(json!({"kind": "open_box", "width_m": 1, "count": 1.5})).contains("count is 1.5"));
    }
}
