//! Gets a scenario computed, and holds the outcome. Its pinned scenario goes first, if that is new, and so does any
//! study of a mission whose products the open tab uses.

use std::{collections::HashMap, sync::Arc};

use leptos::prelude::*;
use serde_json::Value;

use super::{
    notice::Notices,
    pool::{self, RunUpdate},
    tabs::{study_of, tab_of},
};
use crate::{
    InputError,
    model::products::Products,
    view::{
        blame,
        editor::remote::Json,
        form::FieldKey,
        lesson::Step,
        mission::tab::{self, Task},
        pin,
        sheet::Sheet,
    },
    worker::schedule::{Order, Scheduler, Status},
};

const RUN_FAILED: &str =
    "This scenario keeps stopping its workers, perhaps for want of memory. Try fewer days, points or satellites.";

#[derive(Clone, Copy, PartialEq)]
pub struct RunState {
    pub status: Status,
    /// Whether the sheet is of the present scenario.
    pub is_current: bool,
}

impl RunState {
    const WAITING: Self = Self { status: Status::Stale, is_current: false };
}

/// All that the result of a pinned scenario depends on.
#[derive(Clone, PartialEq)]
struct PinRequest {
    scenario: String,
    /// As in [`Order::quote`].
    quote: Vec<String>,
}

/// The result of a pinned scenario.
#[derive(Clone)]
pub struct Pinned {
    request: PinRequest,
    /// `None` if it could not be computed.
    pub sheet: Option<Arc<Sheet>>,
}

#[derive(Clone, Copy)]
pub struct Runs {
    scenario: ReadSignal<Value>,
    /// Whether the Validation view has the workers.
    validating: ReadSignal<bool>,
    notices: Notices,

    /// The last result of this study, which may be of an earlier scenario.
    pub sheet: RwSignal<Option<Arc<Sheet>>>,
    pub pinned: RwSignal<Option<Pinned>>,
    /// Whether the workers are on something that must go first.
    is_preparing: StoredValue<bool>,
    /// What the workers were last given as the scenario: for a mission's tab, that study's own.
    pub computed: StoredValue<Option<Value>>,
    /// The products of each scenario that a mission's tab has needed, by that scenario's JSON.
    known_products: StoredValue<HashMap<String, Products>>,
    /// A sentence on each product that the open tab has received.
    pub product_notes: RwSignal<Vec<String>>,
    pub state: RwSignal<RunState>,
    /// Not a signal: the progress bar reads it at its own pace.
    pub percent_done: StoredValue<u32>,

    /// Why the scenario was refused.
    pub error: RwSignal<Option<InputError>>,
    /// The field whose edit caused the error.
    pub culprit: RwSignal<Option<FieldKey>>,
    /// The field that was edited last, unless the scenario has since changed in another way.
    pub last_edited: StoredValue<Option<FieldKey>>,
}

/// Spares a signal's readers a run when its value is the same.
fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|old| *old != value) {
        signal.set(value);
    }
}

impl Runs {
    pub fn new(scenario: ReadSignal<Value>, validating: ReadSignal<bool>, notices: Notices) -> Self {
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
            culprit: RwSignal::new(None),
            last_edited: StoredValue::new(None),
        }
    }

    /// One part of the sheet, which changes only when that part does.
    pub fn sheet_part<T>(self, pick: impl Fn(&Sheet) -> T + Send + Sync + 'static) -> Memo<T>
    where
        T: Default + PartialEq + Send + Sync + 'static,
    {
        let sheet = self.sheet;
        Memo::new(move |_| sheet.read().as_deref().map(&pick).unwrap_or_default())
    }

    /// Computes the present scenario. `guarded` is for one from outside, whose cost nobody has agreed to.
    pub fn compute(self, guarded: bool) {
        let scenario = self.scenario.get_untracked();
        let study = tab_of(&scenario).name;
        let step = Step::of(&scenario);
        let quote = step.map(Step::quotes).unwrap_or_default();

        // A pinned mission that lacks the tab's study has nothing to compare.
        let pin = pin::to_compute(&scenario).filter(|pin| tab_of(pin).name == study);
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

        let Some(computed) = self.prepared(scenario, guarded) else { return };
        let order = Order { study: study_of(&computed).name, scenario: computed.to_string(), quote, guarded };
        self.computed.set_value(Some(computed));
        pool::run(order, move |update| match update {
            RunUpdate::Partial(sheet) | RunUpdate::Final(sheet) => self.show(*sheet, baseline.as_deref(), step),
            RunUpdate::Refused(error) => self.refuse(error),
            RunUpdate::Failed => self.notices.say(RUN_FAILED),
        });
    }

    /// Returns what the workers are to compute for a scenario. If that needs a product which is not yet known, this
    /// returns `None`, has the product computed, and then starts afresh.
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
                self.compute_products(&supplier, guarded);
                return None;
            };
            supplied.push(products);
        }
    }

    fn compute_products(self, supplier: &Value, guarded: bool) {
        self.is_preparing.set_value(true);
        let key = supplier.to_string();
        let order = Order { study: study_of(supplier).name, scenario: key.clone(), quote: Vec::new(), guarded };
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
                self.refuse(error);
            }
            RunUpdate::Failed => self.notices.say(RUN_FAILED),
        });
    }

    fn remember_products(self, supplier: String, products: Products) {
        /// When this many are known, all are forgotten.
        const MAX_KNOWN: usize = 64;

        let mut known = self.known_products.write_value();
        if known.len() >= MAX_KNOWN {
            known.clear();
        }
        known.insert(supplier, products);
    }

    /// Whether the pinned result is of this request, or there is neither.
    fn holds_result_of(self, request: Option<&PinRequest>) -> bool {
        self.pinned.with_untracked(|pinned| pinned.as_ref().map(|pinned| &pinned.request) == request)
    }

    /// Keeps the pinned scenario's final result, and goes on to the scenario itself.
    fn receive_pinned(self, request: &PinRequest, update: RunUpdate, guarded: bool) {
        let sheet = match update {
            RunUpdate::Partial(_) => return,
            RunUpdate::Final(sheet) => Some(Arc::new(*sheet)),
            // The present view may name a constellation or a case that the pinned scenario lacks.
            RunUpdate::Refused(_) | RunUpdate::Failed => None,
        };
        self.pinned.set(Some(Pinned { request: request.clone(), sheet }));

        if !self.validating.get_untracked() {
            self.compute(guarded);
        }
    }

    /// Shows a sheet over the pinned `baseline`, with the chart of a lesson's step first.
    fn show(self, mut sheet: Sheet, baseline: Option<&Sheet>, step: Option<Step>) {
        let is_of_another_study = self.scenario.with_untracked(|scenario| tab_of(scenario).name != sheet.study);
        if is_of_another_study {
            return;
        }

        sheet.lead_with(|chart| step.is_some_and(|step| step.text("chart") == chart.id));
        if let Some(baseline) = baseline {
            sheet = pin::overlay(sheet, baseline);
        }

        self.sheet.set(Some(Arc::new(sheet)));
        set_if_changed(self.error, None);
    }

    fn refuse(self, error: InputError) {
        let previous = self.error.get_untracked();
        let culprit =
            blame::culprit(&error, previous.as_ref(), self.culprit.get_untracked(), self.last_edited.get_value());

        self.culprit.set(culprit);
        self.error.set(Some(error));
    }

    /// Takes the scheduler's state. While that is of something that goes first, the scenario itself still waits.
    pub fn follow(self, scheduler: &Scheduler) {
        let is_preparing = self.is_preparing.get_value();
        let state = match scheduler.status() {
            Status::Done | Status::Filling | Status::Ended if is_preparing => RunState::WAITING,
            status => RunState { status, is_current: scheduler.is_current() && !is_preparing },
        };

        set_if_changed(self.state, state);
        self.percent_done.set_value((100.0 * scheduler.progress()) as u32);
    }

    /// Asks for one of the study's files, which comes once the result is whole.
    pub fn export(self, name: String) {
        if self.is_preparing.get_value() {
            self.notices.say("What this result needs is still being computed. Ask for the file again when it is done.");
        } else {
            pool::export(name);
        }
    }
}
