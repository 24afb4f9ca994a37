//! A value that the command line, or a trade on the page, gives to one key of a scenario.

use serde_json::Value;

use super::parameter::Parameter;
use crate::{
    format::{
        document,
        error::{Checked, key},
        number::counted,
        typed, walker,
    },
    model::constellation::Constellation,
};

/// `KEY=VALUE`, as it was typed.
#[derive(Clone)]
pub struct Assignment {
    /// A path such as `constellations[0].altitude_km`.
    pub path: String,
    pub text: String,
}

impl Assignment {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn parse(argument: &str) -> Result<Self, &'static str> {
        match argument.split_once('=') {
            Some((path, text)) if !path.trim().is_empty() => Ok(Self { path: path.trim().into(), text: text.into() }),
            _ => Err("write it as KEY=VALUE, such as orbit.altitude_km=550"),
        }
    }

    /// Puts the value into a scenario. The scenario's reader checks the key and the value later.
    pub fn apply(&self, scenario: &mut Value) -> Checked {
        self.check_reachable(scenario)?;

        // A name such as 2027 stays a text.
        let holds_text = document::get(scenario, &self.path).is_string();
        let value = match document::parse_json(&self.text) {
            Ok(value) if !holds_text || value.is_string() || value.is_null() => value,
            Err(error) if !holds_text && self.text.starts_with(['{', '[']) => {
                return Err(key(&self.path).fault(format!("cannot be set. {error}")));
            }
            _ => self.text.as_str().into(),
        };

        if !self.set_in_walker_code(scenario, &value)? {
            document::set(scenario, &self.path, value);
        }
        Ok(())
    }

    /// Sets a number that stands inside a Walker constellation's code. Returns whether the path names such a number.
    fn set_in_walker_code(&self, scenario: &mut Value, value: &Value) -> Checked<bool> {
        let Some((holder, name)) = self.path.rsplit_once('.') else { return Ok(false) };
        let Ok(mut constellation) = typed::read(document::get(scenario, holder), &[]) else { return Ok(false) };
        let Constellation::Walker { code, orbit: shape, .. } = &constellation else { return Ok(false) };
        if walker::parse(code).is_err() {
            return Ok(false);
        }

        let number = || typed::read::<f64>(value, &[]).map_err(|error| error.under(&self.path));
        let count = || typed::read::<u32>(value, &[]).map_err(|error| error.under(&self.path));
        // A script cannot see that a constraint has been lifted, so it must remove the constraint itself.
        let parameter = match name {
            "inclination_deg" if shape.local_time_h.is_some() => {
                return Err(key(&self.path).fault("cannot be set, since orbit.local_time_h makes it sun-synchronous"));
            }
            "altitude_km" if shape.repeat.is_some() => {
                return Err(key(&self.path).fault("cannot be set, since orbit.repeat determines it"));
            }
            "altitude_km" => Parameter::AltitudeKm(number()?),
            "inclination_deg" => Parameter::InclinationDeg(number()?),
            "satellites" => Parameter::Satellites(count()?),
            "planes" => Parameter::Planes(count()?),
            "phasing" => Parameter::Phasing(count()?),
            _ => return Ok(false),
        };

        parameter.set(&mut constellation);
        document::set(scenario, &format!("{holder}.code"), typed::write(&constellation)["code"].take());
        Ok(true)
    }

    /// Refuses a path that leads past a list's end, or into what has no parts.
    fn check_reachable(&self, scenario: &Value) -> Checked {
        let mut holder = scenario;
        let mut name = "the scenario";

        for step in document::steps(&self.path) {
            let problem = match (step.parse::<usize>(), holder) {
                (Ok(index), Value::Array(items)) if index >= items.len() => {
                    Some(format!("has {}, numbered from 0", counted(items.len(), "item", "items")))
                }
                (Ok(_), Value::Array(_)) | (Err(_), Value::Object(_) | Value::Null) => None,
                (Ok(_), _) => Some("is not a list".into()),
                (Err(_), Value::Array(_)) => Some(format!("is a list; name an item, as in {name}[0]")),
                (Err(_), _) => Some("has no keys".into()),
            };
            if let Some(problem) = problem {
                return Err(key(&self.path).fault(format!("cannot be set, since {name} {problem}")));
            }
            holder = document::get(holder, step);
            name = step;
        }
        Ok(())
    }
}
