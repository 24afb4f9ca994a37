//! The page's state, and everything that can change its scenario.

use leptos::prelude::*;
use serde_json::Value;

use super::{
    address, browser,
    notice::Notices,
    pool::{self, Callbacks},
    programs,
    runs::Runs,
    storage,
    tabs::{Tabs, study_of, tab_of},
};
use crate::{
    chart::{Chart, theme::Theme},
    view::{
        Gesture,
        about::About,
        blame::{self, Complaint},
        change::Change,
        form::{Field, FieldKey, Section},
        inputs, orbit_copy,
        sheet::Sheet,
        switch,
        work::{self, Draft, Place},
    },
    worker::schedule::Status,
};

const MEND_FIRST: &str = "There is no result to save for these inputs. Mend the marked one first.";

/// Text that a field cannot take.
pub struct RefusedText {
    pub text: String,
    /// A whole sentence that says why the text was refused.
    pub complaint: String,
}

#[derive(Clone, Copy)]
pub struct Session {
    /// The current scenario, from which the form, the address and the result are all derived.
    pub scenario: RwSignal<Value>,
    /// The scenario's study.
    pub about: Memo<About>,
    /// The study of the open tab. It differs from `about` when the tab shows one study of a mission.
    pub tab: Memo<About>,
    /// The scenario's form.
    pub sections: Memo<Vec<Section>>,
    /// The number of times that the whole scenario has been replaced. An edit of a field does not count.
    pub generation: RwSignal<u32>,
    pub tabs: StoredValue<Tabs>,
    pub runs: Runs,
    pub notices: Notices,

    /// The run's error, as a message at each field that it concerns. The field whose edit caused the error comes first.
    pub complaints: Memo<Vec<Complaint>>,
    /// The text that fields have refused, in every tab.
    pub drafts: RwSignal<Vec<Draft>>,
    /// The first refused text whose field is in the current form.
    pub draft: Memo<Option<Draft>>,

    pub theme: Signal<Theme>,
    pub printing: Signal<bool>,
    /// Whether the dialog of recent work is open.
    pub listing_recent: RwSignal<bool>,
    /// The id of the chart that fills the screen.
    pub presenting: RwSignal<Option<String>>,
    /// Whether the Validation view is open and using the workers.
    pub validating: RwSignal<bool>,
}

impl Session {
    /// Returns a session on a study's first preset, connected to the workers. It has not computed anything yet.
    pub fn start(first: About) -> Self {
        let session = Self::new(first);
        programs::listen(move |loading| session.notices.loading.set(loading));

        // The offline copy is fetched only after the first answer, which it would delay on a slow connection.
        let has_answered = Memo::new(move |had: Option<&bool>| {
            had == Some(&true) || session.runs.state.get().status != Status::Stale || session.validating.get()
        });
        Effect::new(move || {
            if has_answered.get() {
                programs::keep_offline();
            }
        });

        pool::start(Callbacks {
            on_fault: Box::new(move |fault| session.notices.say(fault.text())),
            on_loading_trouble: Box::new(move |has_trouble| session.notices.has_loading_trouble.set(has_trouble)),
            on_file: Box::new(move |file| session.save(&file.name, &file.text)),
            on_advance: Box::new(move |scheduler| session.runs.follow(scheduler)),
        });
        session
    }

    fn new(first: About) -> Self {
        let scenario = RwSignal::new(first.preset(0));
        let about = Memo::new(move |_| scenario.with(study_of));
        let tab = Memo::new(move |_| scenario.with(tab_of));
        let sections = Memo::new(move |_| scenario.with(inputs::sections).unwrap_or_default());

        let validating = RwSignal::new(false);
        let notices = Notices::default();
        let runs = Runs::new(scenario.read_only(), validating.read_only(), notices);
        let complaints = Memo::new(move |_| match &*runs.error.read() {
            Some(error) => blame::complaints(error, &sections.read(), runs.culprit.get().as_ref()),
            None => Vec::new(),
        });

        let drafts = RwSignal::new(Vec::<Draft>::new());
        let is_in_form =
            move |draft: &Draft| draft.study == about.get().name && draft.at.find(&sections.read()).is_some();
        let draft = Memo::new(move |_| drafts.get().into_iter().find(is_in_form));

        let prefers_dark = browser::media("screen and (prefers-color-scheme: dark)");
        let printing = browser::printing();
        let theme =
            Signal::derive(move || if prefers_dark.get() && !printing.get() { Theme::Dark } else { Theme::Light });

        Self {
            scenario,
            about,
            tab,
            sections,
            generation: RwSignal::new(0),
            tabs: StoredValue::default(),
            runs,
            notices,
            complaints,
            drafts,
            draft,
            theme,
            printing,
            listing_recent: RwSignal::new(false),
            presenting: RwSignal::new(None),
            validating,
        }
    }

    /// Returns whether the form holds an input that cannot be used.
    pub fn has_bad_input(self) -> bool {
        self.runs.error.read().is_some() || self.draft.read().is_some()
    }

    /// Returns whether the displayed result does not match the displayed inputs.
    pub fn is_stale(self) -> bool {
        !self.runs.state.get().is_current || self.has_bad_input()
    }

    /// Returns whether the result is complete and matches the current inputs.
    pub fn is_final(self) -> bool {
        !self.is_stale() && self.runs.state.get().status == Status::Done
    }
}

/// These methods replace the whole scenario.
impl Session {
    /// Shows a scenario in its tab and starts computing it. The caller must update the address.
    pub fn replace(self, scenario: Value) {
        let study = study_of(&scenario);

        let is_another_tab = self.scenario.with_untracked(tab_of).name != tab_of(&scenario).name;
        if is_another_tab {
            self.runs.sheet.set(None);
            self.runs.pinned.set(None);
            self.runs.error.set(None);
            self.presenting.set(None);
        }

        if self.scenario_in_tab(study) != scenario {
            self.drafts.update(|drafts| drafts.retain(|draft| draft.study != study.name));
            self.tabs.update_value(|tabs| tabs.of(study).start_over(scenario.clone()));
        }

        self.runs.last_edited.set_value(None);
        self.runs.culprit.set(None);
        self.validating.set(false);
        self.generation.update(|generation| *generation += 1);
        self.scenario.set(scenario);
        self.runs.compute(true);
    }

    /// Replaces the scenario, as one step of history.
    pub fn open(self, scenario: Value) {
        address::flush();
        self.notices.dismiss();
        self.replace(scenario.clone());
        address::record(&scenario, "");
    }

    /// Replaces the scenario, and returns its tab's scenario before and after, for an Undo button.
    fn open_undoably(self, scenario: Value) -> Change {
        let before = self.scenario_in_tab(study_of(&scenario));
        self.open(scenario.clone());
        Change { before, after: scenario }
    }

    /// Replaces the scenario with one of the user's own, says what was done, and offers to undo it.
    pub fn adopt(self, scenario: Value, message: &str) {
        let change = self.open_undoably(scenario);
        self.mark_as_work();
        address::replace(&change.after);
        self.say_with_link_warning(message, Some(change));
    }

    /// Replaces the scenario with a preset. If that discards the user's edits, shows `message` with an Undo button.
    pub fn open_preset(self, preset: Value, message: &str) {
        let study = study_of(&preset);
        let old = self.scenario_in_tab(study);
        let was_preset = (0..study.presets.len()).any(|index| study.preset(index) == old);

        let change = self.open_undoably(preset);
        if !was_preset {
            self.say_with_link_warning(message, Some(change));
        }
    }

    /// Restores the scenario that the tab held before its lesson began. If there is none, only removes the lesson and
    /// its pin.
    pub fn leave_lesson(self) {
        let study = self.about.get_untracked();
        match self.tabs.with_value(|tabs| tabs.known(study.name)?.kept.before_lesson.clone()) {
            Some(before) => self.open(before),
            None => self.drop_keys(&["lesson", "pinned"]),
        }
    }

    /// Opens a study's tab on the scenario that it last had of its own, as opposed to the mission's.
    pub fn open_own(self, study: About) {
        self.open(self.scenario_in_tab(study));
    }

    /// Copies the current result's orbit into another study's scenario, and opens that study's tab.
    pub fn copy_orbit_to(self, study: About) {
        let Some(sheet) = self.runs.sheet.get_untracked() else { return };
        programs::when_loaded([study.name], move || self.copy_orbit_from(&sheet, study));
    }

    fn copy_orbit_from(self, sheet: &Sheet, study: About) {
        let Some(copied) = &sheet.copied else { return };
        let before = self.scenario_in_tab(study);

        match inputs::with_orbit(&before, copied, &sheet.products) {
            Ok(scenario) => {
                let mut sentences = vec![format!("The orbit is now that of {}.", self.tab.get_untracked().tab)];
                sentences.extend(orbit_copy::loss(&scenario, copied));
                sentences.extend(orbit_copy::side_effects(&before, &scenario));
                self.adopt(scenario, &sentences.join(" "));
            }
            Err(error) => self.notices.say(format!("{} cannot take this orbit. {}", study.tab, error.sentence())),
        }
    }

    pub fn scenario_in_tab(self, study: About) -> Value {
        self.tabs.write_value().of(study).kept.scenario.clone()
    }
}

/// These methods edit the scenario in place.
impl Session {
    /// Applies an edited scenario and recomputes it. `gesture` names the edited control, whose quick successive edits
    /// share one step of history. An empty `gesture` always starts a new step.
    pub fn change(self, changed: Value, gesture: &str) {
        if self.scenario.with_untracked(|scenario| *scenario == changed) {
            return;
        }

        // An edit normally runs without asking about its cost. If the opened scenario is still waiting for consent, the
        // edited one must ask too.
        let guarded = matches!(self.runs.state.get_untracked().status, Status::Costly(_));

        self.mark_as_work();
        self.tabs.write_value().of(self.about.get_untracked()).set(changed.clone());
        address::record(&changed, gesture);
        self.scenario.set(changed);
        self.runs.compute(guarded);
    }

    /// Applies a field's new value, and says what else that changed. The error completes a sentence that
    /// starts with the field's label.
    pub fn edit(self, key: &FieldKey, field: &Field, value: Value) -> Result<Option<String>, String> {
        let scenario = self.scenario.get_untracked();
        let edited = self.tabs.write_value().of(study_of(&scenario)).switches.edit(&scenario, key, field, value)?;

        let gesture = if field.text().is_empty() { "" } else { &field.id };
        self.runs.last_edited.set_value(Some(key.clone()));
        self.change(edited.scenario, gesture);
        Ok(edited.remark)
    }

    /// Records the text that a field has refused. `None` clears the field's record.
    pub fn set_draft(self, at: &FieldKey, refused: Option<RefusedText>) {
        let study = self.about.get_untracked().name;
        let is_of_field = |draft: &Draft| draft.study == study && draft.at == *at;
        if refused.is_none() && !self.drafts.read_untracked().iter().any(is_of_field) {
            return;
        }

        self.drafts.update(|drafts| {
            drafts.retain(|draft| !is_of_field(draft));
            if let Some(RefusedText { text, complaint }) = refused {
                drafts.push(Draft { study: study.into(), at: at.clone(), text, complaint });
            }
        });
        self.store_place();
    }

    /// Applies a click on a chart, or a move of a map.
    pub fn gesture(self, chart: &Chart, gesture: Gesture) {
        let before = self.scenario.get_untracked();
        let Ok(after) = inputs::after_gesture(&before, chart, gesture) else { return };
        self.runs.last_edited.set_value(None);

        if let Gesture::Look { .. } | Gesture::Fit = gesture {
            self.change(after, "map");
            return;
        }

        self.change(after.clone(), "");
        if let Some(loss) = switch::switched_off(&before, &after) {
            self.say_with_link_warning(&loss, Some(Change { before, after }));
        }
    }

    /// Removes top-level keys, such as `lesson` or `pinned`, from the scenario.
    pub fn drop_keys(self, keys: &[&str]) {
        let mut scenario = self.scenario.get_untracked();
        if let Some(entries) = scenario.as_object_mut() {
            entries.retain(|key, _| !keys.contains(&key.as_str()));
        }
        self.change(scenario, "");
    }

    /// Returns the scenario with one change undone and later edits kept, or `None` if a later edit depends on that
    /// change.
    pub fn without(self, change: &Change) -> Option<Value> {
        let undone = change.undone(&self.scenario.read())?;
        inputs::complete(&undone).ok()
    }

    /// Marks the open tab's scenario as the user's own, so that it is stored as recent work from now on.
    fn mark_as_work(self) {
        self.tabs.write_value().of(self.about.get_untracked()).mark_as_work();
    }

    /// Stores which tab is open, and the text that is not yet in any scenario.
    pub fn store_place(self) {
        let Some(storage) = storage::of_window() else { return };
        let place = Place {
            study: self.scenario.with_untracked(study_of).name.into(),
            address: work::checksum(&address::fragment()),
            drafts: self.drafts.get_untracked(),
        };
        place.save(&storage);
    }
}

/// These methods make links and files.
impl Session {
    pub fn link(self) -> String {
        self.scenario.with_untracked(address::link)
    }

    /// Shows a message, followed by a warning if the current scenario's link is too long to share safely.
    pub fn say_with_link_warning(self, text: &str, undo: Option<Change>) {
        self.notices.say_with_link_warning(text, &self.link(), undo);
    }

    /// Returns `name` with the open tab's study as a prefix.
    pub fn file_name(self, name: &str) -> String {
        format!("{}-{name}", self.tab.get_untracked().name)
    }

    /// Downloads text as a file whose name starts with the open tab's study.
    pub fn save(self, name: &str, text: &str) {
        browser::save_text(&self.file_name(name), text);
    }

    pub fn save_scenario(self) {
        let name = format!("{}-scenario.json", self.about.get_untracked().name);
        browser::save_text(&name, &format!("{:#}\n", self.scenario.get_untracked()));
    }

    /// Downloads one of the study's files once the result is complete. If an input is invalid, shows a notice instead.
    pub fn export(self, name: String) {
        if untrack(|| self.has_bad_input()) {
            self.notices.say(MEND_FIRST);
        } else {
            self.runs.export(name);
        }
    }

    /// Returns whether the charts show a final result and so may be saved. If they do not, a notice says why.
    pub fn may_save_drawing(self) -> bool {
        let is_final = untrack(|| self.is_final());
        if untrack(|| self.has_bad_input()) {
            self.notices.say(MEND_FIRST);
        } else if !is_final {
            self.notices.say("The result is not yet whole. Ask for the file again when it is.");
        }
        is_final
    }
}
