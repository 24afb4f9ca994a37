//! Has the workers compute a scenario, and holds the result. Two things may be computed first: a pinned scenario that
//! has changed, and any study of a mission whose products the open tab uses.

use std::{collections::HashMap, sync::Arc};

use leptos::prelude::*;
use serde_json::Value;

use super::{
    notice::Notices,
    pool::{self, RunUpdate},
};
use crate::{
    InputError,
    model::products::Products,
    view::{
        about::About,
        blame,
        editor::remote::Json,
        form::FieldKey,
        inputs,
        lesson::Step,
        mission::tab::{self, Task},
        pin,
        sheet::Sheet,
    },
    worker::schedule::{Order, Scheduler, Status},
    workspace::snapshot::Snapshot,
};

const RUN_FAILED: &str = "The computation of this scenario keeps crashing, perhaps from lack of memory. Try fewer days, points or satellites.";

#[derive(Clone, Copy, PartialEq)]
pub struct RunState {
    pub status: Status,
    /// Whether the sheet is of the present scenario.
    pub is_current: bool,
}

impl RunState {
    const WAITING: Self = Self { status: Status::Stale, is_current: false };
}

/// Everything that the result of a pinned scenario depends on.
#[derive(Clone, PartialEq)]
struct PinRequest {
    scenario: String,
    /// The JSON pointers of the report's values that the sheet must include.
    quote: Vec<String>,
}

/// The result of a pinned scenario.
#[derive(Clone)]
pub struct Pinned {
    request: PinRequest,
    /// The pinned scenario's sheet, or `None` if it could not be computed.
    pub sheet: Option<Arc<Sheet>>,
}

/// One try at computing the page's scenario.
#[derive(Clone)]
struct Attempt {
    /// The page's scenario, which for a mission's tab is the mission.
    of: Snapshot,
    /// What the workers are given.
    scenario: Value,
    /// The names of the cases that earlier tries have had refused.
    left_out: Vec<String>,
    /// The pinned result, to be drawn under this one.
    baseline: Option<Arc<Sheet>>,
    step: Option<Step>,
    guarded: bool,
}

#[derive(Clone, Copy)]
pub struct Runs {
    scenario: ReadSignal<Snapshot>,
    /// Whether the Validation view is open and using the workers.
    validating: ReadSignal<bool>,
    notices: Notices,

    /// The last result of this study, which may be of an earlier scenario.
    pub sheet: RwSignal<Option<Arc<Sheet>>>,
    pub pinned: RwSignal<Option<Pinned>>,
    /// Whether the workers are computing a prerequisite: the pinned scenario, or a study whose products the open tab
    /// uses.
    is_preparing: StoredValue<bool>,
    /// The scenario that was last sent to the workers. For a mission's tab, this is the derived scenario of that tab's
    /// study.
    pub computed: StoredValue<Option<Value>>,
    /// The products of each scenario that a mission's tab has needed, by that scenario's JSON.
    known_products: StoredValue<HashMap<String, Products>>,
    /// A sentence on each product that the open tab has received.
    pub product_notes: RwSignal<Vec<String>>,
    pub state: RwSignal<RunState>,
    /// The percentage of the run that is done. This is not a signal, because the progress bar polls it at its own rate.
    pub percent_done: StoredValue<u32>,

    /// Why the scenario was refused.
    pub error: RwSignal<Option<InputError>>,
    /// The error as a sentence with the form's labels, for an error that has no field in the open form.
    pub error_in_words: RwSignal<String>,
    /// The names of the cases that the sheet leaves out, because the error is theirs.
    pub left_out: RwSignal<Vec<String>>,
    /// The field whose edit caused the error.
    pub culprit: RwSignal<Option<FieldKey>>,
    /// The field that was edited last, unless the scenario has since changed in another way.
    pub last_edited: StoredValue<Option<FieldKey>>,
}

/// Sets a signal only if the value differs, so that its readers do not run again needlessly.
fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|old| *old != value) {
        signal.set(value);
    }
}

impl Runs {
    pub fn new(scenario: ReadSignal<Snapshot>, validating: ReadSignal<bool>, notices: Notices) -> Self {
        Self {
            scenario,
            validating,
            notices,
            sheet: RwSignal::new(None),
            pinned: RwSignal::new(None),
            is_preparing: StoredValue::new(false),
            computed: StoredValue::new(None),
            known_products: StoredValue::default(),
            product_notes: RwSignal::default(),
            state: RwSignal::new(RunState::WAITING),
            percent_done: StoredValue::new(0),
            error: RwSignal::new(None),
            error_in_words: RwSignal::default(),
            left_out: RwSignal::default(),
            culprit: RwSignal::new(None),
            last_edited: StoredValue::new(None),
        }
    }

    /// Returns a memo of one part of the sheet, which notifies its readers only when that part changes.
    pub fn sheet_part<T>(self, pick: impl Fn(&Sheet) -> T + Send + Sync + 'static) -> Memo<T>
    where
        T: Default + PartialEq + Send + Sync + 'static,
    {
        let sheet = self.sheet;
        Memo::new(move |_| sheet.read().as_deref().map(&pick).unwrap_or_default())
    }

    /// Computes the current scenario. If `guarded` is set, as for an opened link, a costly run waits for the user's
    /// consent.
    pub fn compute(self, guarded: bool) {
        let scenario = self.scenario.get_untracked();
        let study = About::of_tab(&scenario).name;
        let step = Step::of(&scenario);
        let quote = step.map(Step::quotes).unwrap_or_default();

        // A pinned mission that lacks the tab's study has nothing to compare.
        let pin = pin::to_compute(&scenario).filter(|pin| About::of_tab(pin).name == study);
        let mut wanted_pin = None;
        if let Some(pin) = pin {
            let Some(pin) = self.prepared(pin, guarded) else { return };
            wanted_pin = Some(PinRequest { scenario: pin.to_string(), quote: quote.clone() });
        }
        let has_pin_changed = !self.holds_result_of(wanted_pin.as_ref());
        self.is_preparing.set_value(has_pin_changed && wanted_pin.is_some());

        if has_pin_changed {
            if let Some(request) = wanted_pin {
                let order = Order { study, scenario: request.scenario.clone(), quote, guarded };
                pool::run(order, move |update| self.receive_pinned(&request, update, guarded));
                return;
            }
            self.pinned.set(None);
        }

        let pinned_sheet = self.pinned.get_untracked().and_then(|pinned| pinned.sheet);
        let baseline = pinned_sheet.filter(|_| pin::differs(&scenario));

        let Some(computed) = self.prepared(Value::clone(&scenario), guarded) else { return };
        self.computed.set_value(Some(computed.clone()));
        self.run(Attempt { of: scenario, scenario: computed, left_out: Vec::new(), baseline, step, guarded });
    }

    /// Has the workers compute a scenario. If one of its cases is refused, they go on with the others.
    fn run(self, attempt: Attempt) {
        let study = About::of_scenario(&attempt.scenario).name;
        let quote = attempt.step.map(Step::quotes).unwrap_or_default();
        let order = Order { study, scenario: attempt.scenario.to_string(), quote, guarded: attempt.guarded };

        pool::run(order, move |update| match update {
            RunUpdate::Partial(sheet) | RunUpdate::Final(sheet) => self.show(*sheet, &attempt),
            RunUpdate::Refused(error) => {
                let rest = inputs::without_case(&attempt.scenario, error.path());
                if attempt.left_out.is_empty() {
                    self.refuse(inputs::describe_error(&attempt.scenario, &error), error);
                }

                // A newer scenario may have been ordered while this one was being refused.
                let is_wanted = self.scenario.get_untracked() == attempt.of;
                match rest.filter(|_| is_wanted && !self.validating.get_untracked()) {
                    Some((scenario, name)) => {
                        let left_out = [attempt.left_out.clone(), vec![name]].concat();
                        self.run(Attempt { scenario, left_out, ..attempt.clone() });
                    }
                    None => set_if_changed(self.left_out, Vec::new()),
                }
            }
            RunUpdate::Failed => self.notices.say(RUN_FAILED),
        });
    }

    /// Forgets the results and the error of a tab that is no longer open.
    pub fn clear(self) {
        self.sheet.set(None);
        self.pinned.set(None);
        self.error.set(None);
        self.left_out.set(Vec::new());
    }

    /// Returns the scenario that the workers must compute for `scenario`. If that needs another study's products which
    /// are not yet known, this starts computing them and returns `None`. [`Self::compute`] is called again when they
    /// arrive.
    fn prepared(self, scenario: Value, guarded: bool) -> Option<Value> {
        let mut supplied = Vec::new();
        loop {
            let supplier = match tab::task(scenario.clone(), &supplied) {
                Task::Needs(Json(supplier)) => supplier,
                Task::Ready { scenario: Json(own), notes } => {
                    set_if_changed(self.product_notes, notes);
                    return Some(own);
                }
            };
            let Some(products) = self.known_products.read_value().get(&supplier.to_string()).cloned() else {
                self.compute_products(supplier, guarded);
                return None;
            };
            supplied.push(products);
        }
    }

    fn compute_products(self, supplier: Value, guarded: bool) {
        self.is_preparing.set_value(true);
        let key = supplier.to_string();
        let order =
            Order { study: About::of_scenario(&supplier).name, scenario: key.clone(), quote: Vec::new(), guarded };
        pool::run(order, move |update| match update {
            RunUpdate::Partial(_) => {}
            RunUpdate::Final(sheet) => {
                self.remember_products(key.clone(), sheet.products);
                if !self.validating.get_untracked() {
                    self.compute(guarded);
                }
            }
            RunUpdate::Refused(error) => {
                self.is_preparing.set_value(false);
                self.state.set(RunState { status: Status::Ended, is_current: false });
                // The error is at another study's key, so no field of the open form may take it for its own.
                let why = inputs::describe_error(&supplier, &error);
                let sentence = format!(
                    "This tab needs the result of {}, which could not be computed. {why}",
                    About::of_scenario(&supplier).tab
                );
                set_if_changed(self.left_out, Vec::new());
                self.refuse(sentence.clone(), InputError::whole(sentence));
            }
            RunUpdate::Failed => self.notices.say(RUN_FAILED),
        });
    }

    fn remember_products(self, supplier: String, products: Products) {
        /// The cache of products is cleared when it holds this many scenarios.
        const MAX_KNOWN: usize = 64;

        let mut known = self.known_products.write_value();
        if known.len() >= MAX_KNOWN {
            known.clear();
        }
        known.insert(supplier, products);
    }

    /// Returns whether the stored pinned result answers `request`. This is also true if there is no result and no
    /// request.
    fn holds_result_of(self, request: Option<&PinRequest>) -> bool {
        self.pinned.with_untracked(|pinned| pinned.as_ref().map(|pinned| &pinned.request) == request)
    }

    /// Stores the pinned scenario's final result, and then computes the current scenario.
    fn receive_pinned(self, request: &PinRequest, update: RunUpdate, guarded: bool) {
        let sheet = match update {
            RunUpdate::Partial(_) => return,
            RunUpdate::Final(sheet) => Some(Arc::new(*sheet)),
            // A valid pinned scenario can fail, because the current view may name a constellation or a case that it
            // lacks.
            RunUpdate::Refused(_) | RunUpdate::Failed => None,
        };
        self.pinned.set(Some(Pinned { request: request.clone(), sheet }));

        if !self.validating.get_untracked() {
            self.compute(guarded);
        }
    }

    /// Shows a sheet with the pinned `baseline` overlaid. During a lesson, the step's chart is moved to the front.
    fn show(self, mut sheet: Sheet, Attempt { baseline, step, left_out, .. }: &Attempt) {
        let is_of_another_study = self.scenario.with_untracked(|scenario| About::of_tab(scenario).name != sheet.study);
        if is_of_another_study {
            return;
        }

        sheet.lead_with(|chart| step.is_some_and(|step| step.text("chart") == chart.id));
        if let Some(baseline) = baseline {
            sheet = pin::overlay(sheet, baseline);
        }

        self.sheet.set(Some(Arc::new(sheet)));
        set_if_changed(self.left_out, left_out.clone());
        if left_out.is_empty() {
            set_if_changed(self.error, None);
        }
    }

    fn refuse(self, in_words: String, error: InputError) {
        let previous = self.error.get_untracked();
        let culprit =
            blame::culprit(&error, previous.as_ref(), self.culprit.get_untracked(), self.last_edited.get_value());

        self.culprit.set(culprit);
        self.error_in_words.set(in_words);
        self.error.set(Some(error));
    }

    /// Copies the scheduler's status and progress. While a prerequisite is being computed, the current scenario is
    /// shown as waiting.
    pub fn follow(self, scheduler: &Scheduler) {
        let is_preparing = self.is_preparing.get_value();
        let state = match scheduler.status() {
            Status::Done | Status::Filling | Status::Ended if is_preparing => RunState::WAITING,
            status => RunState { status, is_current: scheduler.is_current() && !is_preparing },
        };

        set_if_changed(self.state, state);
        self.percent_done.set_value((100.0 * scheduler.progress()) as u32);
    }

    /// Requests one of the study's files, which is delivered once the result is complete.
    pub fn export(self, name: String) {
        if self.is_preparing.get_value() {
            self.notices.say("This result is still being computed. Download the file again when it is finished.");
        } else {
            pool::export(name);
        }
    }
}
