//! The page's state, and everything that can change its scenario.

use std::sync::Arc;

use leptos::prelude::*;
use serde_json::Value;

use super::{
    address, browser,
    notice::{Notice, Risk},
    pool,
    runs::Pinned,
    tabs::Tabs,
};
use crate::{
    InputError,
    chart::{Chart, theme::Theme},
    study::{self, NAMES},
    view::{
        self, Gesture,
        about::About,
        blame::{self, Complaint},
        change::Change,
        form::{Field, FieldKey, Section},
        sheet::Sheet,
        switch::{self, Shelf},
        work::Draft,
    },
    worker::schedule::Status,
};

/// The fragment of the Validation view.
pub const VALIDATION: &str = "#validation";

#[derive(Clone, Copy)]
pub struct Session {
    /// The one value behind the form, the address and the result.
    pub scenario: RwSignal<Value>,
    pub about: Memo<About>,
    pub sections: Memo<Vec<Section>>,
    /// Counts the times that the scenario was replaced whole, and not edited at a field.
    pub generation: RwSignal<u32>,
    /// The last result of this study, which may be of an earlier scenario.
    pub sheet: RwSignal<Option<Arc<Sheet>>>,
    pub pinned: RwSignal<Option<Pinned>>,
    /// Whether the workers are on the pinned scenario.
    pub pinning: StoredValue<bool>,
    pub error: RwSignal<Option<InputError>>,
    /// The field that was edited last, and the one whose edit caused the error.
    pub touched: StoredValue<Option<FieldKey>>,
    pub culprit: RwSignal<Option<FieldKey>>,
    /// The error at each field that it concerns, the culprit first.
    pub complaints: Memo<Vec<Complaint>>,
    /// Of every tab.
    pub drafts: RwSignal<Vec<Draft>>,
    /// The first of them that the present form has a field for.
    pub draft: Memo<Option<Draft>>,
    /// The state of the run, and whether the sheet is of the present scenario.
    pub status: RwSignal<(Status, bool)>,
    pub percent_done: StoredValue<u32>,
    pub notice: RwSignal<Option<Notice>>,
    pub risk: RwSignal<Option<Risk>>,
    /// Whether the dialog of recent work is open.
    pub listing_recent: RwSignal<bool>,
    pub theme: Signal<Theme>,
    pub printing: Signal<bool>,
    /// The id of the chart that fills the screen.
    pub presenting: RwSignal<Option<String>>,
    /// Whether the Validation view has the page and the workers.
    pub validating: RwSignal<bool>,
    pub tabs: StoredValue<Tabs>,
}

pub fn about(scenario: &Value) -> About {
    About::of(scenario["study"].as_str().unwrap_or_default()).expect("only a scenario of a known study is shown")
}

impl Session {
    /// Starts the workers, and opens what the address holds.
    pub fn start() -> Self {
        let scenario = RwSignal::new(About::of(NAMES[0]).map(|first| first.preset(0)).unwrap_or_default());
        let about = Memo::new(move |_| scenario.with(about));
        let sections = Memo::new(move |_| scenario.with(view::inputs::sections).unwrap_or_default());
        let error = RwSignal::new(None);
        let culprit = RwSignal::new(None::<FieldKey>);
        let drafts = RwSignal::new(Vec::<Draft>::new());
        let is_in_form =
            move |draft: &Draft| draft.study == about.get().name && draft.at.find(&sections.read()).is_some();
        let complaints = move |error: &InputError| blame::complaints(error, &sections.read(), culprit.get().as_ref());
        let dark = browser::media("screen and (prefers-color-scheme: dark)");
        let printing = browser::printing();

        let session = Self {
            scenario,
            about,
            sections,
            generation: RwSignal::new(0),
            sheet: RwSignal::new(None),
            pinned: RwSignal::new(None),
            pinning: StoredValue::new(false),
            error,
            touched: StoredValue::new(None),
            culprit,
            complaints: Memo::new(move |_| error.read().as_ref().map(complaints).unwrap_or_default()),
            drafts,
            draft: Memo::new(move |_| drafts.get().into_iter().find(is_in_form)),
            status: RwSignal::new((Status::Stale, false)),
            percent_done: StoredValue::new(0),
            notice: RwSignal::new(None),
            risk: RwSignal::new(None),
            listing_recent: RwSignal::new(false),
            theme: Signal::derive(move || if dark.get() && !printing.get() { Theme::Dark } else { Theme::Light }),
            printing,
            presenting: RwSignal::new(None),
            validating: RwSignal::new(false),
            tabs: StoredValue::default(),
        };
        pool::start(session);
        session.resume();
        session
    }

    /// Whether the form holds an input that cannot be used.
    pub fn has_bad_input(self) -> bool {
        self.error.read().is_some() || self.draft.read().is_some()
    }

    /// Whether the result in sight is of other inputs than those in sight.
    pub fn is_stale(self) -> bool {
        !self.status.get().1 || self.has_bad_input()
    }

    /// Whether the result is of the present inputs, and whole.
    pub fn is_final(self) -> bool {
        !self.is_stale() && self.status.get().0 == Status::Done
    }

    /// Shows a scenario in its tab. The address is the caller's to set.
    pub fn replace(self, scenario: Value) {
        let study = about(&scenario);
        if self.scenario.with_untracked(|before| before["study"] != study.name) {
            self.sheet.set(None);
            self.error.set(None);
            self.presenting.set(None);
        }
        if self.as_left(study) != scenario {
            self.drafts.update(|drafts| drafts.retain(|draft| draft.study != study.name));
            self.tabs.update_value(|tabs| {
                let tab = tabs.of(study);
                tab.set(scenario.clone());
                tab.shelf = Shelf::default();
                tab.work_id = None;
            });
        }
        self.touched.set_value(None);
        self.culprit.set(None);
        self.validating.set(false);
        self.generation.update(|generation| *generation += 1);
        self.scenario.set(scenario);
        self.compute(true);
    }

    /// Replaces the scenario, as one step of history.
    pub fn open(self, scenario: Value) {
        address::flush();
        self.notice.set(None);
        self.replace(scenario.clone());
        address::record(&scenario, "");
    }

    /// Replaces the scenario, and gives the change that this made to its tab.
    fn open_undoably(self, scenario: Value) -> Change {
        let before = self.as_left(about(&scenario));
        self.open(scenario.clone());
        Change { before, after: scenario }
    }

    /// Replaces the scenario with one of the user's own, says what was done, and offers to undo it.
    pub fn adopt(self, scenario: Value, done: &str) {
        let change = self.open_undoably(scenario);
        self.mark_as_work();
        address::replace(&change.after);
        self.say_of_link(done, Some(change));
    }

    /// Replaces the scenario with a preset. If that sets edits aside, it offers them back.
    pub fn open_preset(self, preset: Value) {
        let study = self.about.get_untracked();
        let was_preset =
            self.scenario.with_untracked(|old| (0..study.presets.len()).any(|index| study.preset(index) == *old));
        let change = self.open_undoably(preset);
        if !was_preset {
            self.say_of_link("The preset has replaced your scenario.", Some(change));
        }
    }

    /// Takes a change back, and keeps the edits made since. `None` if one of those builds on it.
    pub fn without(self, change: &Change) -> Option<Value> {
        study::complete(&change.undone(&self.scenario.read())?).ok()
    }

    /// Brings back what the tab held when its lesson began.
    pub fn leave_lesson(self) {
        let study = self.about.get_untracked();
        match self.tabs.with_value(|tabs| tabs.known(study.name)?.kept.before_lesson.clone()) {
            Some(before) => self.open(before),
            None => self.drop_keys(&["lesson", "pinned"]),
        }
    }

    fn as_left(self, study: About) -> Value {
        self.tabs.write_value().of(study).kept.scenario.clone()
    }

    /// From now on the open tab's scenario is kept among the recent work.
    fn mark_as_work(self) {
        let new_id = || format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 4e9) as u32);
        self.tabs.write_value().of(self.about.get_untracked()).work_id.get_or_insert_with(new_id);
    }

    /// Goes to a study's tab, as it was left.
    pub fn visit(self, study: About) {
        if study.name != self.about.get_untracked().name || self.validating.get_untracked() {
            self.open(self.as_left(study));
        }
    }

    /// Goes to a study's tab with the present result's orbit.
    pub fn carry(self, study: About) {
        let Some(carried) = self.sheet.get_untracked().and_then(|sheet| sheet.carried.clone()) else { return };
        let before = self.as_left(study);
        match view::carry::with_orbit(&before, &carried) {
            Ok(scenario) => {
                let mut sentences = vec![format!("The orbit is now that of {}.", self.about.get_untracked().tab)];
                sentences.extend(view::carry::loss(study.name, &carried));
                sentences.extend(view::carry::side_effects(&before, &scenario));
                self.adopt(scenario, &sentences.join(" "));
            }
            Err(error) => self.say(format!("{} cannot take this orbit. {}", study.tab, error.sentence())),
        }
    }

    /// Changes the scenario in place. `gesture` is as for [`address::record`].
    pub fn change(self, changed: Value, gesture: &str) {
        if self.scenario.with_untracked(|scenario| *scenario != changed) {
            // An edit is consent to its own cost, but not to that of a link that still waits for it.
            let guarded = matches!(self.status.get_untracked().0, Status::Costly(_));
            self.mark_as_work();
            self.tabs.write_value().of(self.about.get_untracked()).set(changed.clone());
            address::record(&changed, gesture);
            self.scenario.set(changed);
            self.compute(guarded);
        }
    }

    /// Applies a field's new value, and says what else that changed. The error completes a sentence that
    /// starts with the field's label.
    pub fn edit(self, key: &FieldKey, field: &Field, value: Value) -> Result<Option<String>, String> {
        let scenario = self.scenario.get_untracked();
        let edited = self.tabs.write_value().of(about(&scenario)).shelf.edit(&scenario, key, field, value)?;
        self.touched.set_value(Some(key.clone()));
        self.change(edited.scenario, if field.text().is_empty() { "" } else { &field.id });
        Ok(edited.remark)
    }

    /// Notes the text of a field that cannot take it, or with `None` that the field has no such text.
    pub fn set_draft(self, at: &FieldKey, refused: Option<(String, String)>) {
        let study = self.about.get_untracked().name;
        let is_its = |draft: &Draft| draft.study == study && draft.at == *at;
        if refused.is_some() || self.drafts.read_untracked().iter().any(is_its) {
            self.drafts.update(|drafts| {
                drafts.retain(|draft| !is_its(draft));
                drafts.extend(refused.map(|(text, complaint)| Draft {
                    study: study.into(),
                    at: at.clone(),
                    text,
                    complaint,
                }));
            });
            self.keep_place();
        }
    }

    pub fn gesture(self, chart: &Chart, gesture: Gesture) {
        let before = self.scenario.get_untracked();
        let Ok(after) = view::inputs::after_gesture(&before, chart, gesture) else { return };
        self.touched.set_value(None);
        if let Gesture::Look(_) = gesture {
            return self.change(after, "map");
        }
        self.change(after.clone(), "");
        if let Some(loss) = switch::switched_off(&before, &after) {
            self.say_of_link(&loss, Some(Change { before, after }));
        }
    }

    /// Takes keys of the envelope out of the scenario.
    pub fn drop_keys(self, keys: &[&str]) {
        let mut scenario = self.scenario.get_untracked();
        if let Some(entries) = scenario.as_object_mut() {
            entries.retain(|key, _| !keys.contains(&key.as_str()));
        }
        self.change(scenario, "");
    }

    pub fn link(self) -> String {
        self.scenario.with_untracked(address::link)
    }

    /// Offers a file, named for the study.
    pub fn save(self, name: &str, text: &str) {
        browser::save_text(&self.file_name(name), text);
    }

    pub fn save_scenario(self) {
        self.save("scenario.json", &format!("{:#}\n", self.scenario.get_untracked()));
    }

    pub fn file_name(self, name: &str) -> String {
        format!("{}-{name}", self.about.get_untracked().name)
    }
}
