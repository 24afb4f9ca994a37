//! Calls an [`Editor`] that lives in another WebAssembly program on the same thread. Each call crosses as bytes.

use std::sync::{Arc, OnceLock};

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{DeserializeOwned, Error},
};
use serde_json::Value;

use super::Editor;
use crate::{
    InputError,
    chart::Chart,
    format::{
        bytes::{pack, unpack},
        error::Checked,
    },
    model::{copied_orbit::CopiedOrbit, products::Products},
    view::{
        Gesture,
        form::{FieldKey, Section, Switch},
        mission::tab::TabCall,
    },
};

/// Gives a call to the program of the named study, and returns the answer's bytes. It returns `None` if that program
/// is not loaded.
pub type Connection = fn(&'static str, Call) -> Option<Vec<u8>>;

/// The page sets this as it starts.
pub static PAGE_CONNECTION: OnceLock<Connection> = OnceLock::new();

/// A JSON value that crosses as its text, since the binary format does not describe its own types.
#[derive(Clone)]
pub struct Json(pub Value);

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.to_string())
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        serde_json::from_str(&String::deserialize(deserializer)?).map(Self).map_err(D::Error::custom)
    }
}

/// A method of [`Editor`] with its arguments, or a call of one field's closure.
#[derive(Serialize, Deserialize)]
pub enum Call {
    Complete(Json),
    Sections(Json),
    Reveal(Json, String),
    LeaveOutCase(Json, String),
    AfterGesture(Json, Box<Chart>, Gesture),
    Adopting(Json, String),
    WithOrbit(Json, Box<CopiedOrbit>, Products),
    Edit {
        field: FieldInForm,
        scenario: Json,
        value: Json,
    },
    Explain {
        field: FieldInForm,
        before: Json,
        after: Json,
    },
    /// Only the mission's program answers this.
    Tab(TabCall),
}

/// Names a field. The program finds the field's closures by building its form again.
#[derive(Serialize, Deserialize)]
pub struct FieldInForm {
    /// The scenario that the form was built for.
    form_of: Json,
    key: FieldKey,
}

/// The editor of a study in another program.
#[derive(Clone, Copy)]
pub struct Remote {
    pub study: &'static str,
    pub connection: Connection,
}

impl Remote {
    pub fn in_page(study: &'static str) -> Self {
        Self { study, connection: |study, call| PAGE_CONNECTION.get()?(study, call) }
    }

    /// Makes a call whose answer is a `Checked<T>`.
    pub fn call<T: DeserializeOwned>(self, call: Call) -> Checked<T> {
        match (self.connection)(self.study, call) {
            Some(answer) => unpack(&answer),
            None => Err(InputError::whole(format!("The code of the {} study is not loaded.", self.study))),
        }
    }

    fn call_for_scenario(self, call: Call) -> Checked<Value> {
        self.call(call).map(|Json(scenario)| scenario)
    }

    /// Gives each field closures that call the real ones in the study's program.
    fn connect(self, sections: &mut [Section], form_of: &Value) {
        let form_of = Arc::new(Json(form_of.clone()));
        for section in sections {
            for field in &mut section.fields {
                let key = FieldKey { section: section.id.clone(), field: field.id.clone() };
                let form_of = form_of.clone();
                let in_form = move || FieldInForm { form_of: (*form_of).clone(), key: key.clone() };

                if matches!(field.switch, Switch::Explained) {
                    let in_form = in_form.clone();
                    field.explained(move |before, after| {
                        let [before, after] = [before, after].map(|scenario| Json(scenario.clone()));
                        self.call(Call::Explain { field: in_form(), before, after }).ok()?
                    });
                }
                field.try_edit(move |scenario, value| {
                    let call = Call::Edit { field: in_form(), scenario: Json(scenario.clone()), value: Json(value) };
                    *scenario = self.call_for_scenario(call).map_err(|error| error.problem().to_string())?;
                    Ok(())
                });
            }
        }
    }
}

impl Editor for Remote {
    fn complete(&self, scenario: &Value) -> Checked<Value> {
        self.call_for_scenario(Call::Complete(Json(scenario.clone())))
    }

    fn sections(&self, scenario: &Value) -> Checked<Vec<Section>> {
        let mut sections: Vec<Section> = self.call(Call::Sections(Json(scenario.clone())))?;
        self.connect(&mut sections, scenario);
        Ok(sections)
    }

    fn reveal(&self, scenario: &Value, path: &str) -> Checked<(Value, Option<String>)> {
        let (Json(turned), heading) = self.call(Call::Reveal(Json(scenario.clone()), path.into()))?;
        Ok((turned, heading))
    }

    fn leave_out_case(&self, scenario: &Value, path: &str) -> Checked<(Value, Option<String>)> {
        let (Json(rest), name) = self.call(Call::LeaveOutCase(Json(scenario.clone()), path.into()))?;
        Ok((rest, name))
    }

    fn after_gesture(&self, scenario: &Value, chart: &Chart, gesture: Gesture) -> Checked<Value> {
        self.call_for_scenario(Call::AfterGesture(Json(scenario.clone()), chart.clone().into(), gesture))
    }

    fn adopting(&self, scenario: &Value, json: &str) -> Checked<Value> {
        self.call_for_scenario(Call::Adopting(Json(scenario.clone()), json.into()))
    }

    fn with_orbit(&self, scenario: &Value, copied: &CopiedOrbit, products: &Products) -> Checked<Value> {
        self.call_for_scenario(Call::WithOrbit(Json(scenario.clone()), copied.clone().into(), products.clone()))
    }
}

/// Carries out a call in the study's own program, and returns the answer's bytes.
pub fn answer(editor: &dyn Editor, call: Call) -> Vec<u8> {
    let find = |FieldInForm { form_of, key }: FieldInForm| {
        let sections = editor.sections(&form_of.0)?;
        let (_, field) = key.find(&sections).ok_or_else(|| InputError::whole("is no longer in the form"))?;
        Checked::Ok(field.clone())
    };

    match call {
        Call::Complete(Json(scenario)) => pack(&editor.complete(&scenario).map(Json)),
        Call::Sections(Json(scenario)) => pack(&editor.sections(&scenario)),
        Call::Reveal(Json(scenario), path) => {
            pack(&editor.reveal(&scenario, &path).map(|(turned, heading)| (Json(turned), heading)))
        }
        Call::LeaveOutCase(Json(scenario), path) => {
            pack(&editor.leave_out_case(&scenario, &path).map(|(rest, name)| (Json(rest), name)))
        }
        Call::AfterGesture(Json(scenario), chart, gesture) => {
            pack(&editor.after_gesture(&scenario, &chart, gesture).map(Json))
        }
        Call::Adopting(Json(scenario), json) => pack(&editor.adopting(&scenario, &json).map(Json)),
        Call::WithOrbit(Json(scenario), copied, products) => {
            pack(&editor.with_orbit(&scenario, &copied, &products).map(Json))
        }
        Call::Edit { field, mut scenario, value } => {
            let outcome =
                find(field).and_then(|field| (field.edit)(&mut scenario.0, value.0).map_err(InputError::whole));
            pack(&outcome.map(|()| scenario))
        }
        Call::Explain { field, before, after } => pack(&find(field).map(|field| field.explain?(&before.0, &after.0))),
        Call::Tab(_) => pack(&Checked::<()>::Err(InputError::whole("Only a mission has tabs."))),
    }
    .into_vec()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        any_study,
        view::{
            editor, form,
            tests::{gestures, presets},
        },
    };

    #[test]
    fn a_form_in_another_program_has_the_same_fields_and_makes_the_same_edits() {
        let connection: Connection = |study, call| Some(answer(&*editor::of(study).ok()?, call));
        let mut edits = 0;

        for (title, scenario) in presets() {
            let study = any_study::names().find(|name| scenario["study"] == *name).unwrap();
            let local = editor::of(study).unwrap().sections(&scenario).unwrap();
            let remote = Remote { study, connection }.sections(&scenario).unwrap();
            assert_eq!(pack(&local), pack(&remote), "{title}");

            for ((_, near), (_, far)) in form::fields(&local).zip(form::fields(&remote)) {
                let typed = near.read("7").ok().filter(|_| !near.text().is_empty());
                for value in gestures(&near.control).into_iter().take(2).chain(typed) {
                    let [expected, found] = [near, far].map(|field| {
                        let mut edited = scenario.clone();
                        let remark = |edited: &Value| field.explain.as_ref()?(&scenario, edited);
                        (field.edit)(&mut edited, value.clone()).map(|()| (remark(&edited), edited))
                    });
                    assert_eq!(found, expected, "{title}, {}", near.label);
                    edits += 1;
                }
            }
        }
        assert!(edits > 1000, "{edits}");
    }
}
