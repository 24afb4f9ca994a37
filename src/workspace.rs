//! All that a window holds of the user's work, and its one history.
//!
//! Each method here that changes a scenario makes one named step, which Undo takes back. Going to another tab makes no
//! step. The workspace knows nothing of the browser, so the tests drive it as the page does.
//!
//! | Module | Holds |
//! |---|---|
//! | `snapshot`, `state` | A scenario with its link, and the tabs at one moment |
//! | `history` | The steps that can be undone and redone |
//! | `switches`, `merge` | What each switch has set aside, and how later edits reach it |
//! | `remarks` | The sentences on what an edit has changed beyond its field |
//! | `lessons` | The steps that follow and leave a lesson |
//! | `storage`, `record`, `recent` | What the browser keeps over a reload, and for a later visit |

mod history;
mod lessons;
mod merge;
pub mod recent;
pub mod record;
pub mod remarks;
pub mod snapshot;
mod state;
pub mod storage;
mod switches;
#[cfg(test)]
mod tests;

use std::{collections::BTreeMap, sync::Arc};

use serde_json::Value;

pub use self::history::Direction;
use self::{
    history::History,
    recent::Claim,
    snapshot::Snapshot,
    state::{Id, State, Tab, Work},
};
use crate::{
    chart::Chart,
    format::error::Checked,
    mission::MISSION,
    view::{
        Gesture,
        about::About,
        form::Control,
        form::{Field, FieldKey, Section},
        homework, inputs,
        mission::tab,
        pin,
        sheet::Offer,
    },
};

/// Changes by one control with shorter pauses than this, such as those of a dragged slider, are one step.
const GESTURE_PAUSE_MS: f64 = 800.0;

pub struct Workspace {
    present: State,
    history: History,
    /// The record of recent work in which each piece of work is kept.
    claims: BTreeMap<Id, Claim>,
    /// The last id that was given to a state or to a piece of work.
    last_id: Id,
    /// The control that made the last step, and the time of its last change in ms.
    last_control: Option<(String, f64)>,
    /// The form that was last built, with its scenario.
    form: Option<(Snapshot, Arc<Vec<Section>>)>,
}

/// Ties an entry of the browser's history to the state that it showed, and to the work that was open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bookmark {
    pub state: Id,
    pub work: Id,
}

/// Who made a scenario that is opened. Only the user's own is kept among the recent work before it is edited.
#[derive(Clone, Copy, PartialEq)]
pub enum Author {
    User,
    Other,
}

/// Reading the workspace.
impl Workspace {
    /// Returns a workspace with one tab and no history. No earlier workspace of this window may have had ids above `first_id`.
    pub fn new(scenario: Value, first_id: Id) -> Self {
        let open = About::of_scenario(&scenario).name;
        let tabs = BTreeMap::from([(open, Tab::new(Work::new(first_id, scenario)))]);
        Self::with_state(State { id: first_id, open, tabs }, first_id)
    }

    fn with_state(present: State, last_id: Id) -> Self {
        Self { present, history: History::default(), claims: BTreeMap::new(), last_id, last_control: None, form: None }
    }

    /// Returns the open scenario. While a study's tab shows the mission, this is the mission.
    pub fn scenario(&self) -> &Snapshot {
        &self.present.open_tab().work.scenario
    }

    /// Returns the scenario that a study has of its own, if its tab has been opened.
    pub fn known(&self, study: &str) -> Option<&Snapshot> {
        Some(&self.present.tabs.get(study)?.work.scenario)
    }

    /// Returns the scenario that a study has of its own. That is its first preset until its tab has been opened.
    pub fn own_scenario(&self, study: About) -> Value {
        self.known(study.name).map_or_else(|| study.preset(0), |scenario| Value::clone(scenario))
    }

    /// Returns the form of the open scenario.
    pub fn form(&mut self) -> Arc<Vec<Section>> {
        let scenario = self.scenario().clone();
        self.form.take_if(|(built_for, _)| *built_for != scenario);
        let build = || (scenario.clone(), Arc::new(inputs::sections(&scenario).unwrap_or_default()));
        self.form.get_or_insert_with(build).1.clone()
    }

    pub fn bookmark(&self) -> Bookmark {
        Bookmark { state: self.present.id, work: self.present.open_tab().work.id }
    }

    /// Returns the name of the step that Undo would take back, or that Redo would make again.
    pub fn step_name(&self, direction: Direction) -> Option<&str> {
        self.history.next_name(direction)
    }

    /// Returns the scenario that a tab would show if it were clicked. From a mission, that is the mission itself if it
    /// has the parts for the tab's study. It is `None` for a tab that would open on its first preset.
    pub fn destination(&self, tab: About) -> Option<Value> {
        let is_in_mission = tab.name == MISSION || self.present.open == MISSION;
        let mission = self.known(MISSION).filter(|_| is_in_mission);
        let in_mission = mission.and_then(|mission| tab::turned_to(mission, tab.name).ok());
        in_mission.or_else(|| self.known(tab.name).map(|own| Value::clone(own)))
    }
}

/// Going between tabs, and through the history.
impl Workspace {
    /// Goes to a tab. Its study's program must be loaded.
    pub fn visit(&mut self, tab: About) {
        self.show(self.destination(tab).unwrap_or_else(|| tab.preset(0)));
    }

    /// Shows the window's mission in a study's tab, if the mission has the parts for that study.
    pub fn visit_in_mission(&mut self, tab: About) {
        if let Some(turned) = self.known(MISSION).and_then(|mission| tab::turned_to(mission, tab.name).ok()) {
            self.show(turned);
        }
    }

    /// Shows a scenario that differs from its tab's at most in which of a mission's tabs it names.
    fn show(&mut self, scenario: Value) {
        let study = About::of_scenario(&scenario).name;
        self.last_control = None;
        self.present.open = study;
        match self.present.tabs.get_mut(study) {
            Some(tab) => tab.work.scenario.replace(scenario),
            None => {
                let work = Work::new(self.new_id(), scenario);
                self.present.tabs.insert(study, Tab::new(work));
            }
        }
    }

    /// Undoes or redoes one step, and returns its name.
    pub fn travel(&mut self, direction: Direction) -> Option<String> {
        self.last_control = None;
        self.history.travel(direction, &mut self.present)
    }

    /// Follows the browser's Back or Forward to the state of a bookmark, if the history still has it. `shown` is the
    /// scenario of that entry's link, which says which tab was open. Returns whether the state was found.
    pub fn return_to(&mut self, bookmark: Bookmark, shown: Option<&Value>) -> bool {
        while self.present.id != bookmark.state {
            let Some(direction) = self.history.direction_to(bookmark.state) else { return false };
            self.travel(direction);
        }

        let Some(shown) = shown else { return true };
        let study = About::of_scenario(shown);
        match self.known(study.name) {
            Some(_) if study.name == MISSION => {
                self.visit_in_mission(About::of(tab::showing(shown)).unwrap_or(study));
            }
            Some(_) => self.present.open = study.name,
            None => self.show(shown.clone()),
        }
        true
    }

    /// Forgets every step, and every tab but the open one. A new window does this once it has opened its link.
    pub fn start_afresh(&mut self) {
        let open = self.present.open;
        self.history = History::default();
        self.present.tabs.retain(|study, _| *study == open);
        self.present.open_tab_mut().before_lesson = None;
    }

    fn new_id(&mut self) -> Id {
        self.last_id += 1;
        self.last_id
    }

    /// Begins a step, so that Undo comes back to the present state.
    fn begin_step(&mut self, name: &str) {
        self.history.push(name, self.present.clone());
        self.present.id = self.new_id();
        self.last_control = None;
    }

    /// Begins a step, unless the same control has only just made one, which this change then continues.
    fn begin_or_continue_step(&mut self, name: &str, control: &str, now_ms: f64) {
        let is_recent = |(last, at_ms): &(String, f64)| last == control && now_ms - at_ms < GESTURE_PAUSE_MS;
        if self.last_control.as_ref().is_some_and(is_recent) {
            self.history.rename_last(name);
        } else {
            self.begin_step(name);
        }
        self.last_control = Some((control.into(), now_ms));
    }
}

/// Making steps. A change that leaves the scenario as it was makes none.
impl Workspace {
    /// Opens a scenario in its study's tab, as a new piece of work.
    pub fn open(&mut self, step_name: &str, scenario: Value, author: Author) {
        let study = About::of_scenario(&scenario).name;
        if self.known(study).is_some_and(|known| **known == scenario) {
            return self.show(scenario);
        }

        self.begin_step(step_name);
        let work = Work { is_users: author == Author::User, ..Work::new(self.new_id(), scenario) };
        self.present.begin(work);
    }

    /// Opens the link of a browser's entry whose state the history no longer has. It is still the same piece of work.
    pub fn reopen(&mut self, scenario: Value, bookmark: Bookmark) {
        self.open("Return to an earlier page", scenario, Author::Other);
        self.present.open_tab_mut().work.id = bookmark.work;
    }

    /// Changes the scenario of a study's tab, and goes to that tab. It stays the same piece of work.
    pub fn change(&mut self, step_name: &str, scenario: Value) {
        let study = About::of_scenario(&scenario).name;
        match self.known(study) {
            None => self.open(step_name, scenario, Author::User),
            Some(known) if **known == scenario => self.show(scenario),
            Some(_) => {
                self.begin_step(step_name);
                self.present.open = study;
                self.present.edit(scenario);
            }
        }
    }

    /// Gives a field of the open form a new value, and returns any remark on what else has changed. The error
    /// completes a sentence that starts with the field's label. `now_ms` is the time, from any origin.
    pub fn edit(&mut self, key: &FieldKey, value: Value, now_ms: f64) -> Result<Option<String>, String> {
        let old_form = self.form();
        let (section, field) = key.find(&old_form).ok_or("is no longer in the form")?;
        let before = self.scenario().clone();
        let name = section.titled(&step_name(field, &value));

        let mut switches = self.present.open_tab().work.switches.clone();
        let mut edited = switches.edit(&before, key, field, value)?;
        if edited.scenario == *before {
            return Ok(None);
        }
        // A replay builds several forms, which a slider has no time for.
        if !matches!(field.control, Control::Number { slider: Some(_), .. }) {
            edited.scenario = homework::as_if_from_start(&before, &edited.scenario, key).unwrap_or(edited.scenario);
        }

        if field.has_options() || field.is_button() {
            self.begin_step(&name);
        } else {
            self.begin_or_continue_step(&name, &format!("{}:{}", key.section, key.field), now_ms);
        }
        self.present.open_tab_mut().work.switches = switches;
        self.present.edit(edited.scenario);

        let new_form = self.form();
        let old = remarks::Side { scenario: &before, form: &old_form };
        let new = remarks::Side { scenario: self.scenario(), form: &new_form };
        Ok(remarks::on_edit(old, new, key, edited.is_restored))
    }

    /// Applies a click on a chart or a move of a map, and returns any remark on what else has changed.
    pub fn gesture(&mut self, chart: &Chart, gesture: Gesture, now_ms: f64) -> Checked<Option<String>> {
        let before = self.scenario().clone();
        let after = inputs::after_gesture(&before, chart, gesture)?;
        if after == *before {
            return Ok(None);
        }

        if let Gesture::Look { .. } | Gesture::Fit = gesture {
            self.begin_or_continue_step("Move the map", "map", now_ms);
            self.present.edit(after);
            return Ok(None);
        }

        let old_form = self.form();
        self.change(&format!("Click on “{}”", chart.title), after);
        Ok(remarks::switched_off(&old_form, &self.form()))
    }

    /// Makes the change that the sheet offers.
    pub fn adopt(&mut self, offer: &Offer) -> Checked {
        let adopted = inputs::adopting(self.scenario(), &offer.json)?;
        self.change(&offer.name, adopted);
        Ok(())
    }

    /// Keeps the present result for comparison with later ones.
    pub fn pin(&mut self) {
        self.change("Pin the result", pin::pinned(self.scenario()));
    }

    pub fn unpin(&mut self) {
        self.change("Unpin", self.scenario_without(&["pinned"]));
    }

    fn scenario_without(&self, keys: &[&str]) -> Value {
        let mut scenario = Value::clone(self.scenario());
        if let Some(entries) = scenario.as_object_mut() {
            entries.retain(|key, _| !keys.contains(&key.as_str()));
        }
        scenario
    }
}

/// Returns the name of the step that gives a field a value, such as "Altitude to 500 km".
fn step_name(field: &Field, value: &Value) -> String {
    match (value.as_bool(), field.with_value(value).brief()) {
        (Some(is_on), _) => format!("{} {}", field.label, if is_on { "on" } else { "off" }),
        (None, Some(shown)) => format!("{} to {shown}", field.label),
        (None, None) => field.label.clone(),
    }
}
