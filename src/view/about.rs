//! What is known of a study before it runs: its tab, its question and its presets.

use serde_json::Value;

use super::{View, form, inputs, mission::tab};
use crate::{
    any_study::{self, with_study},
    format::{document, error::Checked, typed},
};

/// An example scenario.
#[derive(Clone, Copy, PartialEq)]
pub struct Preset {
    /// The preset's file name in its study's folder of `presets/`, without the extension.
    pub file: &'static str,
    pub title: &'static str,
    pub json: &'static str,
}

/// A study's name, tab label, question and presets.
#[derive(Clone, Copy, PartialEq)]
pub struct About {
    /// The value of a scenario's `study` key.
    pub name: &'static str,
    pub tab: &'static str,
    pub question: &'static str,
    /// The study's example scenarios. Its tab opens on the first one.
    pub presets: &'static [Preset],
}

/// Builds a study's [`About`], and embeds its preset files from `presets/`.
macro_rules! about {
    ($name:literal, $tab:literal, $question:literal, [$($file:literal: $title:literal,)*]) => {
        $crate::view::about::About {
            name: $name,
            tab: $tab,
            question: $question,
            presets: &[$($crate::view::about::Preset {
                file: $file,
                title: $title,
                json: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/presets/", $name, "/", $file, ".json")),
            }),*],
        }
    };
}
pub(super) use about;

/// Embeds the section "Method and limits" of a study's page in `docs/`, as HTML.
macro_rules! method {
    ($name:literal) => {
        include_str!(concat!(env!("OUT_DIR"), "/", $name, ".html"))
    };
}
pub(super) use method;

impl About {
    /// Returns the study that a scenario's `study` key names.
    pub fn of(name: &str) -> Checked<Self> {
        with_study!(name, S => Ok(S::ABOUT))
    }

    /// Returns the study of a scenario whose keys have been checked.
    pub fn of_scenario(scenario: &Value) -> Self {
        Self::of(scenario["study"].as_str().unwrap_or_default()).expect("a checked scenario is of a known study")
    }

    /// Returns the study whose tab shows a checked scenario. For a mission, that may be one of its studies.
    pub fn of_tab(scenario: &Value) -> Self {
        Self::of(tab::showing(scenario)).expect("a checked scenario is of a known study")
    }

    /// Returns the study of the opening page.
    pub fn first() -> Self {
        Self::all().next().expect("there is a study")
    }

    /// Returns the example that the bare address opens, which is the last preset of [`About::first`].
    pub fn opening() -> Value {
        let study = Self::first();
        study.preset(study.presets.len() - 1)
    }

    /// Returns every study, and then the mission.
    pub fn all() -> impl Iterator<Item = Self> {
        any_study::names().filter_map(|name| Self::of(name).ok())
    }

    /// Returns the preset at this index, with its defaults filled in.
    pub fn preset(&self, index: usize) -> Value {
        inputs::complete(&form::literal(self.presets[index].json)).expect("every preset is valid, as the tests show")
    }

    /// Returns the preset with this file name, with its defaults filled in.
    #[cfg(test)]
    pub fn named(&self, file: &str) -> Value {
        self.preset(self.presets.iter().position(|preset| preset.file == file).unwrap())
    }
}

/// Returns one of a study's presets as a typed scenario, for example to tell whether the inputs are still a paper's.
pub fn preset<S: View>(index: usize) -> Option<S::Scenario> {
    typed::read(&form::literal(S::ABOUT.presets[index].json), &document::ENVELOPE).ok()
}
