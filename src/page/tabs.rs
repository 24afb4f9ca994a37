//! What each study's tab holds, whether it is open or not.

use std::collections::HashMap;

use js_sys::{Date, Math};
use serde_json::Value;

use crate::{
    any_study,
    view::{about::About, lesson::Step, mission::tab, switch::SwitchMemory, work::Tab},
};

/// Returns the study of a scenario. Panics if the study is unknown, so the scenario must have been checked.
pub fn study_of(scenario: &Value) -> About {
    About::of(scenario["study"].as_str().unwrap_or_default()).expect("only a scenario of a known study is shown")
}

/// Returns the study whose tab shows a scenario. For a mission, that may be one of the mission's studies.
pub fn tab_of(scenario: &Value) -> About {
    About::of(tab::showing(scenario)).expect("only a scenario of a known study is shown")
}

pub struct TabState {
    /// The part of the tab's state that survives a reload.
    pub kept: Tab,
    pub switches: SwitchMemory,
    /// The id under which the scenario is stored as recent work. It is `None` until the user edits or imports
    /// something.
    pub work_id: Option<String>,
    /// The tab's latest scenario that was too long for the address.
    pub unlinked: Option<Value>,
}

impl TabState {
    fn new(kept: Tab) -> Self {
        Self { kept, switches: SwitchMemory::default(), work_id: None, unlinked: None }
    }

    /// Replaces the tab's scenario. If the new one begins a lesson, the old one is kept for when the lesson is left.
    pub fn set(&mut self, scenario: Value) {
        let is_lesson = Step::of(&scenario).is_some();
        let before = std::mem::replace(&mut self.kept.scenario, scenario);

        if !is_lesson {
            self.kept.before_lesson = None;
        } else if Step::of(&before).is_none() {
            self.kept.before_lesson = Some(before);
        }
    }

    /// Replaces the tab's scenario with an unrelated one, and so forgets the old one's switches and its id as recent
    /// work.
    pub fn start_over(&mut self, scenario: Value) {
        self.set(scenario);
        self.switches = SwitchMemory::default();
        self.work_id = None;
    }

    /// Gives the tab an id if it has none, so that its scenario is stored as recent work from now on.
    pub fn mark_as_work(&mut self) {
        self.work_id.get_or_insert_with(new_work_id);
    }
}

/// Returns an id made of the time and a random number, which tells apart two windows that ask at the same time.
fn new_work_id() -> String {
    let milliseconds = Date::now() as u64;
    let random = (Math::random() * 4e9) as u32;
    format!("{milliseconds:x}-{random:x}")
}

#[derive(Default)]
pub struct Tabs {
    by_study: HashMap<&'static str, TabState>,
}

impl Tabs {
    /// Restores each study's tab for which `load` returns a stored record.
    pub fn restored(load: impl Fn(&str) -> Option<Tab>) -> Self {
        let mut tabs = Self::default();
        for name in any_study::names() {
            if let Some(tab) = load(name) {
                tabs.by_study.insert(name, TabState::new(tab));
            }
        }
        tabs
    }

    /// Returns a study's tab, or `None` if it has never been opened.
    pub fn known(&self, study: &str) -> Option<&TabState> {
        self.by_study.get(study)
    }

    /// Returns a study's tab, and creates it on the study's first preset if it does not exist.
    pub fn of(&mut self, study: About) -> &mut TabState {
        let on_first_preset = || TabState::new(Tab { scenario: study.preset(0), before_lesson: None });
        self.by_study.entry(study.name).or_insert_with(on_first_preset)
    }
}
