//! The page's operations on a scenario that need the study's own types.
//!
//! The page links no study. It loads a study's program when the study is first used, and calls it through
//! [`remote::Remote`]. A program, the command line and the tests call the study itself, through [`Local`].

pub mod remote;

use std::marker::PhantomData;

use serde_json::Value;

use super::{
    Gesture, View,
    form::{Form, Section},
};
use crate::{
    InputError, any_study,
    chart::Chart,
    format::{document, error::Checked},
    model::{copied_orbit::CopiedOrbit, products::Products},
};

/// Builds one study's form, and makes the other changes to its scenarios. The function of the same name in
/// [`super::inputs`] describes each method.
pub trait Editor {
    fn complete(&self, scenario: &Value) -> Checked<Value>;
    fn sections(&self, scenario: &Value) -> Checked<Vec<Section>>;
    fn reveal(&self, scenario: &Value, path: &str) -> Checked<(Value, Option<String>)>;
    fn leave_out_case(&self, scenario: &Value, path: &str) -> Checked<(Value, Option<String>)>;
    fn after_gesture(&self, scenario: &Value, chart: &Chart, gesture: Gesture) -> Checked<Value>;
    fn adopting(&self, scenario: &Value, json: &str) -> Checked<Value>;
    fn with_orbit(&self, scenario: &Value, copied: &CopiedOrbit, products: &Products) -> Checked<Value>;
}

/// The editor of a study whose code is linked into this program.
pub struct Local<S>(PhantomData<S>);

impl<S: View> Local<S> {
    pub const EDITOR: Self = Self(PhantomData);
}

fn edited<S: View, R>(scenario: &Value, change: impl FnOnce(&mut S::Scenario) -> R) -> Checked<(Value, R)> {
    let mut changed = scenario.clone();
    let outcome = document::edit(&mut changed, change)?;
    Ok((changed, outcome))
}

impl<S: View> Editor for Local<S> {
    fn complete(&self, scenario: &Value) -> Checked<Value> {
        any_study::complete_as::<S>(scenario)
    }

    fn sections(&self, scenario: &Value) -> Checked<Vec<Section>> {
        let mut form = Form::new(scenario);
        S::form(&mut form);
        Ok(form.sections)
    }

    fn reveal(&self, scenario: &Value, path: &str) -> Checked<(Value, Option<String>)> {
        edited::<S, _>(scenario, |typed| S::reveal(typed, path))
    }

    fn leave_out_case(&self, scenario: &Value, path: &str) -> Checked<(Value, Option<String>)> {
        edited::<S, _>(scenario, |typed| S::leave_out_case(typed, path))
    }

    fn after_gesture(&self, scenario: &Value, chart: &Chart, gesture: Gesture) -> Checked<Value> {
        let (changed, outcome) = edited::<S, _>(scenario, |typed| S::try_gesture(typed, chart, gesture))?;
        outcome.map(|()| changed).map_err(|problem| InputError::whole(format!("This click {problem}.")))
    }

    fn adopting(&self, scenario: &Value, json: &str) -> Checked<Value> {
        Ok(edited::<S, _>(scenario, |typed| S::adopt(typed, json))?.0)
    }

    fn with_orbit(&self, scenario: &Value, copied: &CopiedOrbit, products: &Products) -> Checked<Value> {
        let receive = |typed: &mut S::Scenario| {
            S::receive(typed, copied);
            if *products != Products::default() {
                S::receive_products(typed, products);
            }
        };
        Ok(edited::<S, _>(scenario, receive)?.0)
    }
}

/// Returns the editor of the study with this name.
#[cfg(not(target_arch = "wasm32"))]
pub fn of(study: &str) -> Checked<Box<dyn Editor>> {
    any_study::with_study!(study, S => Ok(Box::new(Local::<S>::EDITOR)))
}

/// Returns the editor of the study with this name. Its calls fail until the page has loaded the study's program.
#[cfg(target_arch = "wasm32")]
pub fn of(study: &str) -> Checked<Box<dyn Editor>> {
    Ok(Box::new(remote::Remote::in_page(super::about::About::of(study)?.name)))
}
