//! What each study's tab holds, whether it is open or not.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::{
    study::NAMES,
    view::{about::About, lesson::Step, switch::Shelf, work::Tab},
};

pub struct TabState {
    pub kept: Tab,
    pub shelf: Shelf,
    /// Its id among the recent work, once the user has made it their own.
    pub work_id: Option<String>,
    /// Its last scenario that was too long for the address.
    pub unlinked: Option<Value>,
}

impl TabState {
    pub fn new(kept: Tab) -> Self {
        Self { kept, shelf: Shelf::default(), work_id: None, unlinked: None }
    }

    /// Takes a scenario, and remembers what it held if that begins a lesson.
    pub fn set(&mut self, scenario: Value) {
        let is_lesson = Step::of(&scenario).is_some();
        let before = std::mem::replace(&mut self.kept.scenario, scenario);
        if !is_lesson {
            self.kept.before_lesson = None;
        } else if Step::of(&before).is_none() {
            self.kept.before_lesson = Some(before);
        }
    }
}

#[derive(Default)]
pub struct Tabs(BTreeMap<&'static str, TabState>);

impl Tabs {
    /// The tabs that `load` knows of.
    pub fn restored(load: impl Fn(&str) -> Option<Tab>) -> Self {
        let mut tabs = Self::default();
        for &name in NAMES {
            if let Some(tab) = load(name) {
                tabs.0.insert(name, TabState::new(tab));
            }
        }
        tabs
    }

    /// A study's tab, if it has been opened.
    pub fn known(&self, study: &str) -> Option<&TabState> {
        self.0.get(study)
    }

    /// A study's tab, which starts on its first preset.
    pub fn of(&mut self, study: About) -> &mut TabState {
        self.0
            .entry(study.name)
            .or_insert_with(|| TabState::new(Tab { scenario: study.preset(0), before_lesson: None }))
    }
}
