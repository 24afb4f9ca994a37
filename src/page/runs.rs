//! Gets the session's scenario computed: first its pinned scenario, if that is new, and then itself.

use std::sync::Arc;

use leptos::prelude::*;
use serde_json::Value;

use super::{
    notice::Trouble,
    pool::{self, News},
    session::{Session, about},
};
use crate::{
    InputError,
    view::{blame, lesson::Step, pin, sheet::Sheet},
    worker::schedule::{Order, Scheduler, Status},
};

/// The result of a pinned scenario.
#[derive(Clone)]
pub struct Pinned {
    /// The scenario and the quotes that were asked for.
    asked: (String, Vec<String>),
    pub sheet: Option<Arc<Sheet>>,
}

const MEND_FIRST: &str = "There is no result to save for these inputs. Mend the marked one first.";

fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|old| *old != value) {
        signal.set(value);
    }
}

impl Session {
    /// `guarded` is for a scenario from outside, whose cost nobody has agreed to.
    pub fn compute(self, guarded: bool) {
        let scenario = self.scenario.get_untracked();
        let (study, step) = (about(&scenario).name, Step::of(&scenario));
        let quote = step.map(Step::quotes).unwrap_or_default();
        let wanted = pin::to_compute(&scenario).map(|pin| (pin.to_string(), quote.clone()));
        let known = self.pinned.with_untracked(|pinned| pinned.as_ref().map(|pinned| &pinned.asked) == wanted.as_ref());
        self.pinning.set_value(wanted.is_some() && !known);
        if let (Some(asked), false) = (wanted.clone(), known) {
            let order = Order { study, scenario: asked.0.clone(), quote, guarded };
            return pool::run(order, move |news| self.take_pinned(asked.clone(), news, guarded));
        }
        if wanted.is_none() && !known {
            self.pinned.set(None);
        }
        let under = self.pinned.get_untracked().and_then(|pinned| pinned.sheet).filter(|_| pin::differs(&scenario));
        let order = Order { study, scenario: scenario.to_string(), quote, guarded };
        pool::run(order, move |news| match news {
            Ok((sheet, _)) => self.show(sheet, under.as_deref(), step),
            Err(Some(error)) => self.refuse(error),
            Err(None) => self.report(Trouble::RunFailed),
        });
    }

    fn refuse(self, error: InputError) {
        let previous = self.error.get_untracked();
        let culprit = blame::culprit(&error, previous.as_ref(), self.culprit.get_untracked(), self.touched.get_value());
        self.culprit.set(culprit);
        self.error.set(Some(error));
    }

    fn take_pinned(self, asked: (String, Vec<String>), news: News, guarded: bool) {
        let sheet = match news {
            Ok((_, false)) => return,
            Ok((sheet, true)) => Some(Arc::new(sheet)),
            // The present view may name a constellation or a case that the pinned scenario lacks.
            Err(_) => None,
        };
        self.pinned.set(Some(Pinned { asked, sheet }));
        if !self.validating.get_untracked() {
            self.compute(guarded);
        }
    }

    fn show(self, mut sheet: Sheet, under: Option<&Sheet>, step: Option<Step>) {
        if self.scenario.with_untracked(|scenario: &Value| scenario["study"] != *sheet.study) {
            return;
        }
        sheet.lead_with(|chart| step.is_some_and(|step| step.text("chart") == chart.id));
        self.sheet.set(Some(Arc::new(under.into_iter().fold(sheet, pin::overlay))));
        set_if_changed(self.error, None);
    }

    pub fn follow(self, scheduler: &Scheduler) {
        let status = match (scheduler.status(), self.pinning.get_value()) {
            (Status::Done | Status::Filling | Status::Ended, true) => (Status::Stale, false),
            (status, pinning) => (status, scheduler.is_current() && !pinning),
        };
        set_if_changed(self.status, status);
        self.percent_done.set_value((100.0 * scheduler.progress()) as u32);
    }

    /// Whether what is drawn may go into a file. If not, it says why.
    pub fn may_save_drawing(self) -> bool {
        let is_final = untrack(|| self.is_final());
        if untrack(|| self.has_bad_input()) {
            self.say(MEND_FIRST);
        } else if !is_final {
            self.say("The result is not yet whole. Ask for the file again when it is.");
        }
        is_final
    }

    /// Offers one of the study's files, once the result is whole.
    pub fn export(self, name: String) {
        if untrack(|| self.has_bad_input()) {
            self.say(MEND_FIRST);
        } else if self.pinning.get_value() {
            self.say("The pinned result is still being computed. Ask for the file again when it is done.");
        } else {
            pool::order(|scheduler| scheduler.export(name));
        }
    }
}
