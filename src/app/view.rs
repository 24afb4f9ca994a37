//! One view for each study: its presets, its form, and the sheet made from its report.
//!
//! A view holds no physics and no markup. The page calls the form's half, and a worker the sheet's.

mod agile;
mod coverage;
mod determination;
mod imports;
mod orbit;
mod orbit_kinds;
mod ranging;
mod satellite;
#[cfg(test)]
pub mod tests;

use serde_json::Value;

use super::{
    differences,
    form::{self, Control, Form, Section},
    import::Proposal,
    sheet::Sheet,
};
use crate::{
    chart::{Chart, Xy, globe::Camera},
    format::{
        document,
        error::Checked,
        import::{
            Import, Takes,
            choices::{Reading, Remark},
        },
        number, typed,
    },
    study::{self, Study, carried::Carried, with_study},
};

pub trait View: Study {
    const ABOUT: About;
    /// Whether its orbits are circles.
    const CIRCULAR: bool = false;
    /// What it takes of a file that has both outlines and points.
    const TAKES: Takes = Takes::Places;

    /// Lists the fields for a scenario whose defaults are spelt out, but whose values may be bad.
    fn form(form: &mut Form);

    fn sheet(&self, report: &Self::Report) -> Sheet;

    /// Takes on the orbit of another study.
    fn receive(scenario: &mut Value, carried: &Carried);

    /// Puts what a user's file holds into a scenario, and says what was understood.
    fn import(scenario: Value, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        imports::orbit::<Self>(scenario, import, reading)
    }

    /// Changes a scenario after a gesture on one of its charts.
    fn gesture(_scenario: &mut Value, _chart: &Chart, _gesture: Gesture) {}

    /// Turns a form that shows one part of its scenario at a time to the part that holds a path, and names that part.
    fn reveal(_scenario: &mut Value, _path: &str) -> Option<String> {
        None
    }

    /// One frame of [`Sheet::animation`].
    fn frame(&self, _camera: Camera) -> Option<Chart> {
        None
    }

    /// One of the files in [`Sheet::exports`].
    fn export(&self, _report: &Self::Report, _name: &str) -> String {
        String::new()
    }
}

#[derive(Clone, Copy)]
pub enum Gesture {
    /// A click on a datum, or anywhere on a chart that is being drawn on.
    Pick(Xy),
    /// A map's new middle and height, or none for its own choice.
    Look(Option<(Xy, f64)>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Preset {
    pub file: &'static str,
    pub title: &'static str,
    json: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub struct About {
    pub name: &'static str,
    pub tab: &'static str,
    pub question: &'static str,
    /// "Method and limits", as HTML.
    pub method: &'static str,
    /// The study opens on the first.
    pub presets: &'static [Preset],
}

/// The [`About`] of a study, from its page in `docs/` and its files in `presets/`.
macro_rules! about {
    ($name:literal, $tab:literal, $question:literal, [$($file:literal: $title:literal,)*]) => {
        $crate::app::view::About {
            name: $name,
            tab: $tab,
            question: $question,
            method: include_str!(concat!(env!("OUT_DIR"), "/", $name, ".html")),
            presets: &[$($crate::app::view::Preset {
                file: $file,
                title: $title,
                json: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/presets/", $name, "/", $file, ".json")),
            }),*],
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
        study::complete(&form::literal(self.presets[index].json)).expect("every preset is valid, as the tests show")
    }

    /// The preset in the file of this name.
    #[cfg(test)]
    pub fn named(&self, file: &str) -> Value {
        self.preset(self.presets.iter().position(|preset| preset.file == file).unwrap())
    }
}

/// One of a study's presets in its own type, to tell whether the inputs are still a paper's.
fn preset<S: View>(index: usize) -> Option<S::Scenario> {
    typed::read(&form::literal(S::ABOUT.presets[index].json), &document::ENVELOPE).ok()
}

/// The form of a scenario.
pub fn sections(scenario: &Value) -> Checked<Vec<Section>> {
    let mut form = Form::new(scenario);
    with_study!(document::study_name(scenario)?, S => {
        S::form(&mut form);
        form.section("note", "Title and note");
        form.text("title", "Title").help("They head the page, and travel in the link: an exercise to hand out.");
        form.field("note", "Note", Control::Lines(scenario["note"].as_str().unwrap_or_default().into()));
        Ok(form.sections)
    })
}

/// See [`View::reveal`].
pub fn reveal(scenario: &mut Value, path: &str) -> Option<String> {
    let study = document::study_name(scenario).ok()?.to_string();
    with_study!(study.as_str(), S => Ok(S::reveal(scenario, path))).ok()?
}

/// The scenario after a gesture on a chart.
pub fn after_gesture(scenario: &Value, chart: &Chart, gesture: Gesture) -> Checked<Value> {
    let mut changed = scenario.clone();
    with_study!(document::study_name(scenario)?, S => {
        S::gesture(&mut changed, chart, gesture);
        study::complete(&changed)
    })
}

/// What a study loses of an orbit that it takes.
pub fn loss(study: &str, carried: &Carried) -> Option<String> {
    let eccentricity = carried.mean?[0];
    (eccentricity > 0.01 && with_study!(study, S => Ok(S::CIRCULAR)).ok()?).then(|| {
        format!(
            "This study flies a circle at the mean altitude, so the eccentricity of {} is lost.",
            number::figure(eccentricity, 2)
        )
    })
}

/// A sentence on what a new orbit has changed beside the orbit itself.
pub fn side_effects(old: &Value, new: &Value) -> Option<String> {
    const ORBIT_KEYS: [&str; 6] = ["orbit", "epoch", "start", "constellations", "altitude_km", "inclination_deg"];
    let mut old = old.clone();
    for key in ORBIT_KEYS.into_iter().filter(|key| new.get(key).is_some()) {
        old[key] = new[key].clone();
    }
    let rows = differences::between(&old, new);
    let changes = Vec::from_iter(rows.iter().map(|row| format!("{}, from {} to {}", row.name, row.was, row.is)));
    (!changes.is_empty()).then(|| format!("This also changes: {}.", changes.join("; ")))
}

/// The scenario with an orbit from another study.
pub fn with_orbit(scenario: &Value, carried: &Carried) -> Checked<Value> {
    let mut changed = scenario.clone();
    with_study!(document::study_name(scenario)?, S => {
        S::receive(&mut changed, carried);
        study::complete(&changed)
    })
}
