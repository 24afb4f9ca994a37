//! The page's state, and everything that can change its scenario.

use std::sync::Arc;

use js_sys::{Date, Math};
use leptos::prelude::*;
use serde_json::Value;

use super::{
    address::{self, Entry, Pace},
    browser,
    notice::Notices,
    pool::{self, Callbacks},
    programs,
    runs::Runs,
    storage,
};
use crate::{
    chart::{Chart, globe::Moment, theme::Theme},
    view::{
        Gesture,
        about::About,
        blame::{self, Complaint},
        form::{Field, FieldKey, Section},
        inputs, orbit_copy,
        sheet::{Offer, Sheet},
    },
    worker::schedule::Status,
    workspace::{
        Author, Direction, Workspace,
        snapshot::Snapshot,
        storage::{Draft, Place, checksum},
    },
};

const MEND_FIRST: &str = "There is no result to save for these inputs. Correct the marked input first.";

/// Text that a field cannot take.
pub struct RefusedText {
    pub text: String,
    /// A whole sentence that says why the text was refused.
    pub complaint: String,
}

/// The two things that a teacher does with homework.
#[derive(Clone, Copy, PartialEq)]
pub enum HomeworkDialog {
    Set,
    Mark,
}

#[derive(Clone, Copy)]
pub struct Session {
    /// The tabs and their history. It changes only through [`Session::act`] and the edits, which keep the signals in step.
    pub workspace: StoredValue<Workspace>,
    /// The workspace's open scenario, from which the form, the address and the result follow.
    pub scenario: ReadSignal<Snapshot>,
    set_scenario: WriteSignal<Snapshot>,
    /// The scenario's study.
    pub about: Memo<About>,
    /// The study of the open tab. It differs from `about` when the tab shows one study of a mission.
    pub tab: Memo<About>,
    /// The scenario's form.
    pub sections: Memo<Arc<Vec<Section>>>,
    /// The number of times that the whole scenario has been replaced. An edit of a field does not count.
    pub generation: RwSignal<u32>,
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
    /// Whether the user has asked to print a result that is not yet finished.
    pub waits_to_print: RwSignal<bool>,
    /// Whether the dialog of recent work is open.
    pub listing_recent: RwSignal<bool>,
    /// The id of the chart that fills the screen.
    pub presenting: RwSignal<Option<String>>,
    /// Whether the inputs are open on a phone. A wide screen always shows them.
    pub is_drawer_open: RwSignal<bool>,
    /// The moment to which the globe was last sent, with a number that tells each request from the one before.
    pub globe_moment: RwSignal<Option<(u32, Moment)>>,
    /// The dialog about homework that is open.
    pub homework_dialog: RwSignal<Option<HomeworkDialog>>,
    /// Whether the Validation view is open and using the workers.
    pub validating: RwSignal<bool>,
}

/// Returns a number above every id that an earlier workspace of this window has used, and unlike any other window's.
pub fn first_id() -> u64 {
    (1000.0 * (Date::now() + Math::random())) as u64
}

impl Session {
    /// Returns a session on a workspace, connected to the workers. It has not computed anything yet.
    pub fn start(workspace: Workspace) -> Self {
        let session = Self::new(workspace);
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

    fn new(workspace: Workspace) -> Self {
        let (scenario, set_scenario) = signal(workspace.scenario().clone());
        let workspace = StoredValue::new(workspace);
        let about = Memo::new(move |_| About::of_scenario(&scenario.read()));
        let tab = Memo::new(move |_| About::of_tab(&scenario.read()));
        let sections = Memo::new(move |_| {
            scenario.track();
            workspace.write_value().form()
        });

        let validating = RwSignal::new(false);
        let notices = Notices::default();
        let runs = Runs::new(scenario, validating.read_only(), notices);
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
            workspace,
            scenario,
            set_scenario,
            about,
            tab,
            sections,
            generation: RwSignal::new(0),
            runs,
            notices,
            complaints,
            drafts,
            draft,
            theme,
            printing,
            waits_to_print: RwSignal::new(false),
            listing_recent: RwSignal::new(false),
            presenting: RwSignal::new(None),
            is_drawer_open: RwSignal::new(false),
            globe_moment: RwSignal::new(None),
            homework_dialog: RwSignal::new(None),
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

/// Changing the workspace other than at a field.
impl Session {
    /// Does something to the workspace, and shows what is then open, as a new entry of the browser's history.
    pub fn act<R>(self, action: impl FnOnce(&mut Workspace) -> R) -> R {
        address::flush();
        let before = self.entry();
        let outcome = self.act_in_place(action);
        if self.entry() != before {
            self.notices.dismiss();
        }
        address::record(self.entry(), Pace::NewEntry);
        outcome
    }

    /// Does something to the workspace, and shows what is then open. The address is the caller's to set.
    pub fn act_in_place<R>(self, action: impl FnOnce(&mut Workspace) -> R) -> R {
        let old_tab = About::of_tab(&self.scenario.get_untracked());
        let drafted =
            |workspace: &Workspace, draft: &Draft| workspace.known(&draft.study).map(|own| inputs::without_view(own));
        let drafts = self.drafts.get_untracked();

        let mut workspace = self.workspace.write_value();
        let before: Vec<_> = drafts.iter().map(|draft| drafted(&workspace, draft)).collect();
        let outcome = action(&mut workspace);
        // Refused text belongs to the scenario into which it was typed.
        let still_apply =
            drafts.into_iter().zip(before).filter(|(draft, before)| drafted(&workspace, draft) == *before);
        let drafts = still_apply.map(|(draft, _)| draft).collect();
        let scenario = workspace.scenario().clone();
        drop(workspace);

        if About::of_tab(&scenario).name != old_tab.name {
            self.runs.clear();
            self.presenting.set(None);
            self.waits_to_print.set(false);
        }
        self.drafts.set(drafts);
        self.runs.last_edited.set_value(None);
        self.runs.culprit.set(None);
        self.validating.set(false);
        self.generation.update(|generation| *generation += 1);
        self.set_scenario.set(scenario);
        self.runs.compute(true);
        outcome
    }

    /// Returns what the browser's entry for the present state holds.
    pub fn entry(self) -> Entry {
        self.workspace
            .with_value(|workspace| Entry { scenario: workspace.scenario().clone(), bookmark: workspace.bookmark() })
    }

    /// Opens a preset. If that sets edits aside, it says so.
    pub fn open_preset(self, step_name: &str, preset: Value, message: &str) {
        let study = About::of_scenario(&preset);
        let old = self.workspace.with_value(|workspace| inputs::without_view(&workspace.own_scenario(study)));
        let was_preset = (0..study.presets.len()).any(|index| inputs::without_view(&study.preset(index)) == old);

        self.act(|workspace| workspace.open(step_name, preset, Author::Other));
        if !was_preset {
            self.notices.say(format!("{message} Undo brings it back."));
        }
    }

    /// Undoes or redoes one step, and says which. Undo first discards any text that a field has refused.
    pub fn travel(self, direction: Direction) {
        if let Some(draft) = self.draft.get_untracked().filter(|_| direction == Direction::Undo) {
            self.set_draft(&draft.at, None);
            self.generation.update(|generation| *generation += 1);
            return;
        }

        if self.workspace.with_value(|workspace| workspace.step_name(direction).is_some()) {
            let name = self.act(|workspace| workspace.travel(direction)).unwrap_or_default();
            self.notices.flash(format!("{}: {name}", if direction == Direction::Undo { "Undone" } else { "Redone" }));
        }
    }

    /// Goes to a study's tab with the present result's orbit.
    pub fn copy_orbit_to(self, study: About) {
        let Some(sheet) = self.runs.sheet.get_untracked() else { return };
        programs::when_loaded([study.name], move || self.copy_orbit_from(&sheet, study));
    }

    fn copy_orbit_from(self, sheet: &Sheet, study: About) {
        let Some(copied) = &sheet.copied else { return };
        let before = self.workspace.with_value(|workspace| workspace.own_scenario(study));

        match inputs::with_orbit(&before, copied, &sheet.products) {
            Ok(scenario) => {
                let source = self.tab.get_untracked().tab;
                let mut sentences = vec![format!("The orbit was copied from the {source} tab.")];
                sentences.extend(orbit_copy::loss(&scenario, copied));
                sentences.extend(orbit_copy::side_effects(&before, &scenario));
                self.act(|workspace| workspace.change(&format!("Use the orbit of {source}"), scenario));
                self.say_with_link_warning(&sentences.join(" "));
                window().scroll_to_with_x_and_y(0.0, 0.0);
            }
            Err(error) => {
                let why = inputs::describe_error(&before, &error);
                self.notices.say(format!("{} cannot use this orbit. {why}", study.tab));
            }
        }
    }
}

/// Editing the open scenario, while the form keeps its state.
impl Session {
    /// Makes an edit of the workspace, and shows it. `is_dragged` says that more edits of the same control may follow at once.
    pub fn edit_in_place<R>(self, is_dragged: bool, edit: impl FnOnce(&mut Workspace) -> R) -> R {
        let before = self.entry();
        let outcome = edit(&mut self.workspace.write_value());
        let entry = self.entry();
        if entry == before {
            return outcome;
        }

        // An edit is consent to its own cost, but not to that of a run that still waits for it, or that was stopped.
        let guarded = matches!(self.runs.state.get_untracked().status, Status::Costly(_) | Status::Stopped);
        let pace = match (entry.bookmark == before.bookmark, is_dragged) {
            (true, _) => Pace::SameEntrySoon,
            (false, true) => Pace::NewEntrySoon,
            (false, false) => Pace::NewEntry,
        };
        self.set_scenario.set(entry.scenario.clone());
        address::record(entry, pace);
        self.runs.compute(guarded);
        outcome
    }

    /// Applies a field's new value, and returns any remark on what else that has changed. The error completes a
    /// sentence that starts with the field's label.
    pub fn edit(self, key: &FieldKey, field: &Field, value: Value) -> Result<Option<String>, String> {
        self.runs.last_edited.set_value(Some(key.clone()));
        let is_dragged = !field.has_options() && !field.is_button();
        self.edit_in_place(is_dragged, |workspace| workspace.edit(key, value, browser::now()))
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
        self.runs.last_edited.set_value(None);
        let is_dragged = !matches!(gesture, Gesture::Pick(_));
        match self.edit_in_place(is_dragged, |workspace| workspace.gesture(chart, gesture, browser::now())) {
            Ok(None) => {}
            Ok(Some(remark)) => self.say_with_link_warning(&remark),
            Err(refusal) => self.notices.say(refusal.sentence()),
        }
    }

    /// Makes the change that the sheet offers, and says so.
    pub fn adopt(self, offer: &Offer) {
        self.runs.last_edited.set_value(None);
        match self.edit_in_place(false, |workspace| workspace.adopt(offer)) {
            Ok(()) => self.notices.flash(format!("Adopted: {}. Press Undo to reverse this.", offer.name)),
            Err(refusal) => self.notices.say(refusal.sentence()),
        }
    }

    /// Stores which tab is open, and the text that is not yet in any scenario.
    pub fn store_place(self) {
        let Some(storage) = storage::of_window() else { return };
        let place = Place {
            study: self.about.get_untracked().name.into(),
            address: checksum(&address::fragment()),
            drafts: self.drafts.get_untracked(),
        };
        place.save(&storage);
    }
}

/// These methods make links and files.
impl Session {
    pub fn link(self) -> String {
        address::link(&self.scenario.get_untracked())
    }

    /// Shows a message, followed by a warning if the current scenario's link is too long to share safely.
    pub fn say_with_link_warning(self, text: &str) {
        self.notices.say_with_link_warning(text, &self.link());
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
        browser::save_text(&name, &format!("{:#}\n", *self.scenario.get_untracked()));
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
            self.notices.say("The result is not complete yet. Save the file again when it is.");
        }
        is_final
    }
}
