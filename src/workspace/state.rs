//! The tabs of a window at one moment.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{snapshot::Snapshot, switches::SwitchMemory};
use crate::view::{about::About, lesson::Step};

/// Names a state or a piece of work within one window.
pub type Id = u64;

/// One piece of work: a scenario, from when it was opened until another takes its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Work {
    pub id: Id,
    pub scenario: Snapshot,
    /// Whether the user has made or edited it, so that it is kept among the recent work.
    pub is_users: bool,
    pub switches: SwitchMemory,
}

/// What a study has of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Tab {
    pub work: Work,
    /// While the work is a lesson, this is where the user was before it.
    pub before_lesson: Option<BeforeLesson>,
}

/// The place to which leaving a lesson goes back.
#[derive(Clone, Debug, PartialEq)]
pub struct BeforeLesson {
    /// The study whose scenario was open. It is the mission if the lesson began in one of the mission's tabs.
    pub open: &'static str,
    /// The work whose place the lesson has taken, if the tab had been opened.
    pub work: Option<Work>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub id: Id,
    /// The study whose scenario is open. `tabs` always has it.
    pub open: &'static str,
    pub tabs: BTreeMap<&'static str, Tab>,
}

impl Work {
    pub fn new(id: Id, scenario: Value) -> Self {
        Self { id, scenario: Snapshot::new(scenario), is_users: false, switches: SwitchMemory::default() }
    }

    pub fn is_lesson(&self) -> bool {
        Step::of(&self.scenario).is_some()
    }
}

impl Tab {
    pub fn new(work: Work) -> Self {
        Self { work, before_lesson: None }
    }
}

impl State {
    pub fn open_tab(&self) -> &Tab {
        &self.tabs[self.open]
    }

    pub fn open_tab_mut(&mut self) -> &mut Tab {
        self.tabs.get_mut(self.open).expect("the open study has a tab")
    }

    /// Puts a new piece of work in its study's tab, and opens that tab. A lesson keeps the way back.
    pub fn begin(&mut self, work: Work) {
        let study = About::of_scenario(&work.scenario).name;
        let before_lesson = match self.tabs.remove(study) {
            _ if !work.is_lesson() => None,
            Some(old) if old.work.is_lesson() => old.before_lesson,
            old => Some(BeforeLesson { open: self.open, work: old.map(|old| old.work) }),
        };
        self.tabs.insert(study, Tab { work, before_lesson });
        self.open = study;
    }

    /// Gives the open piece of work an edited scenario.
    pub fn edit(&mut self, scenario: Value) {
        let work = &mut self.open_tab_mut().work;
        work.scenario.replace(scenario);
        work.is_users = true;
    }
}
