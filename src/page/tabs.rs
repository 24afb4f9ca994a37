//! What each study's tab holds, whether it is open or not.

use std::collections::HashMap;

use js_sys::{Date, Math};
use serde_json::Value;

use crate::{
    any_study,
    view::{about::About, lesson::Step, mission::tab, switch::SwitchMemory, work::Tab},
};

/// The study of a scenario that has been validated.
pub fn study_of(scenario: &Value) -> About {
    About::of(scenario["study"].as_str().unwrap_or_default()).expect("only a scenario of a known study is shown")
}

/// The study whose tab shows it. For a mission, that may be one of its studies.
pub fn tab_of(scenario: &Value) -> About {
    About::of(tab::showing(scenario)).expect("only a scenario of a known study is shown")
}

pub struct TabState {
    /// The part that outlives a reload.
    pub kept: Tab,
    pub switches: SwitchMemory,
    /// Its id among the recent work, once the user has made it their own.
    pub work_id: Option<String>,
    /// Its last scenario that was too long for the address.
    pub unlinked: Option<Value>,
}

impl TabState {
    fn new(kept: Tab) -> Self {
        Self { kept, switches: SwitchMemory::default(), work_id: None, unlinked: None }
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

    /// Takes a scenario that is no edit of the last, and so begins another piece of work.
    pub fn start_over(&mut self, scenario: Value) {
        self.set(scenario);
        self.switches = SwitchMemory::default();
        self.work_id = None;
    }

    /// From now on its scenario is kept among the recent work.
    pub fn mark_as_work(&mut self) {
        self.work_id.get_or_insert_with(new_work_id);
    }
}

/// The time, and a random number that tells apart two windows at the same time.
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
    /// The tabs that `load` knows of.
    pub fn restored(load: impl Fn(&str) -> Option<Tab>) -> Self {
        let mut tabs = Self::default();
        for name in any_study::names() {
            if let Some(tab) = load(name) {
                tabs.by_study.insert(name, TabState::new(tab));
            }
        }
        tabs
    }

    /// A study's tab, if it has been opened.
    pub fn known(&self, study: &str) -> Option<&TabState> {
        self.by_study.get(study)
    }

    /// A study's tab, which starts on its first preset.
    pub fn of(&mut self, study: About) -> &mut TabState {
        let on_first_preset = || TabState::new(Tab { scenario: study.preset(0), before_lesson: None });
        self.by_study.entry(study.name).or_insert_with(on_first_preset)
    }
}
