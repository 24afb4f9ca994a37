//! One view for each study: its presets, its form, and the sheet made from its report.
//!
//! A view holds no physics and no markup. The page calls the form's half, and a worker the sheet's.

mod agile;
mod coverage;
mod determination;
mod orbit;
mod ranging;
mod satellite;
#[cfg(test)]
mod tests;

use serde_json::Value;

use super::{
    form::{self, Form, Section},
    sheet::Sheet,
};
use crate::{
    chart::Xy,
    format::{document, error::Checked, typed},
    study::{self, Study, with_study},
};

pub trait View: Study {
    const ABOUT: About;

    /// Lists the fields for a scenario whose defaults are spelt out, but whose values may be bad.
    fn form(form: &mut Form);

    fn sheet(&self, report: &Self::Report) -> Sheet;

    /// Changes a scenario after a click on a datum of a pickable chart.
    fn pick(_scenario: &mut Value, _chart: &str, _at: Xy) {}

    /// One of the files in [`Sheet::exports`].
    fn export(&self, _report: &Self::Report, _name: &str) -> String {
        String::new()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct About {
    pub name: &'static str,
    pub tab: &'static str,
    pub question: &'static str,
    /// "Method and limits", as HTML.
    pub method: &'static str,
    /// Each preset's title and JSON. The study opens on the first.
    pub presets: &'static [(&'static str, &'static str)],
}

/// The [`About`] of a study, from its page in `docs/` and its files in `presets/`.
macro_rules! about {
    ($name:literal, $tab:literal, $question:literal, [$($file:literal: $title:literal,)*]) => {
        $crate::app::view::About {
            name: $name,
            tab: $tab,
            question: $question,
            method: include_str!(concat!(env!("OUT_DIR"), "/", $name, ".html")),
            presets: &[$(($title, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/presets/", $name, "/", $file, ".json")))),*],
        }
    };
}
use about;

impl About {
    pub fn of(name: &str) -> Checked<Self> {
        with_study!(name, S => Ok(S::ABOUT))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        study::NAMES.iter().filter_map(|name| Self::of(name).ok())
    }

    /// A preset, with its defaults spelt out.
    pub fn preset(&self, index: usize) -> Value {
        study::complete(&form::literal(self.presets[index].1)).expect("every preset is valid, as the tests show")
    }
}

/// One of a study's presets in its own type, to tell whether the inputs are still a paper's.
fn preset<S: View>(index: usize) -> Option<S::Scenario> {
    typed::read(&form::literal(S::ABOUT.presets[index].1), &document::ENVELOPE).ok()
}

/// The form of a scenario.
pub fn sections(scenario: &Value) -> Checked<Vec<Section>> {
    let mut form = Form::new(scenario);
    with_study!(document::study_name(scenario)?, S => {
        S::form(&mut form);
        Ok(form.sections)
    })
}

/// The scenario after a click on a chart.
pub fn picked(scenario: &Value, chart: &str, at: Xy) -> Checked<Value> {
    let mut changed = scenario.clone();
    with_study!(document::study_name(scenario)?, S => {
        S::pick(&mut changed, chart, at);
        study::complete(&changed)
    })
}
