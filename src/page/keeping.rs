//! Opens what the address and the browser's storage hold, and keeps the work in both.

use leptos::{ev, prelude::*};
use serde_json::Value;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::{
    address::{self, KEPT, Outcome},
    notice::{Notice, Risk},
    session::{Session, VALIDATION, about},
    storage,
    tabs::Tabs,
};
use crate::{
    format::{document, permalink},
    study::{self, NAMES},
    view::{
        about::About,
        lesson::Step,
        work::{self, Place, Recent, Tab},
    },
};

/// A refused write of the address is reported once it has failed this often. One or two mend unnoticed.
const PATIENCE: u32 = 3;

impl Session {
    /// Brings back this window's tabs, and opens the one that it was on or that its address names.
    pub fn resume(self) {
        let storage = storage::of_window();
        let place = storage.as_ref().and_then(|storage| Place::load(storage)).unwrap_or_default();
        self.tabs.set_value(Tabs::restored(|study| Tab::load(storage.as_ref()?, study)));
        self.drafts.set(place.drafts);
        let left_open = self.tabs.with_value(|tabs| Some(tabs.known(&place.study)?.kept.scenario.clone()));

        address::listen(move |scenario, link, outcome| self.keep(scenario, link, outcome));
        window_event_listener(ev::popstate, move |_| self.follow_address());
        window_event_listener(ev::pagehide, |_| address::flush_without_writing(finish_edits));
        // A phone may end a hidden page with no further event.
        window_event_listener(ev::visibilitychange, |_| address::flush_without_writing(|| {}));

        let fragment = address::fragment();
        match left_open {
            // The address has not changed since, though it may never have caught up with the scenario.
            Some(scenario) if place.address == work::checksum(&fragment) && fragment != VALIDATION => {
                self.replace(scenario.clone());
                address::replace(&scenario);
            }
            left_open => {
                if let Some(scenario) = left_open {
                    self.scenario.set(scenario);
                }
                self.follow_address();
                if !permalink::looks_like_one(&fragment) || About::of(&fragment[1..]).is_ok() {
                    self.offer_recent();
                }
            }
        }
    }

    /// Opens the address's scenario. A link that cannot be read stays in the address bar.
    fn follow_address(self) {
        address::forget();
        self.notice.set(None);
        self.risk.set(None);
        let fragment = address::fragment();
        if fragment == VALIDATION {
            return self.validating.set(true);
        }
        match self.scenario_at(&fragment) {
            Ok(scenario) => {
                self.replace(scenario.clone());
                if fragment.starts_with("#v") {
                    self.keep(&scenario, &fragment, Outcome::Written);
                } else {
                    address::replace(&scenario);
                }
            }
            Err(cause) => {
                self.say(format!("{cause} What is shown below is not from the link."));
                self.replace(self.scenario.get_untracked());
            }
        }
    }

    /// The scenario that a fragment stands for, or a sentence on why there is none.
    fn scenario_at(self, fragment: &str) -> Result<Value, String> {
        if let Some(study) = fragment.strip_prefix(KEPT) {
            return self.tabs.with_value(|tabs| tabs.known(study)?.unlinked.clone()).ok_or_else(|| {
                "This address stands for a scenario that was too large for a link. Ask for its file or, in the browser \
                 that made it, look under Files › Recent work."
                    .into()
            });
        }
        let name = Some(fragment.trim_start_matches('#')).filter(|name| !name.is_empty()).unwrap_or(NAMES[0]);
        if let Ok(study) = About::of(name) {
            return Ok(study.preset(0));
        }
        document::read(fragment).and_then(|scenario| study::complete(&scenario)).map_err(|error| {
            if error.path().is_empty() { error.to_string() } else { format!("This link cannot be opened: {error}.") }
        })
    }

    fn offer_recent(self) {
        let has_any = storage::lasting().is_some_and(|storage| !Recent::all(&storage).is_empty());
        if has_any && self.notice.read_untracked().is_none() {
            let text = "This browser has kept your recent work.".into();
            self.notice.set(Some(Notice { text, recent: true, ..Notice::default() }));
        }
    }

    /// Stores a scenario that has just gone to the address, or failed to, and says if it is at risk.
    fn keep(self, scenario: &Value, link: &str, outcome: Outcome) {
        let study = about(scenario);
        let mut survives_reload = false;
        let mut is_out_of_room = false;
        self.tabs.update_value(|tabs| {
            let tab = tabs.of(study);
            if outcome == Outcome::TooLong {
                tab.unlinked = Some(scenario.clone());
            }
            if let Some(storage) = storage::of_window() {
                survives_reload = Tab::save(&storage, study.name, link, tab.kept.before_lesson.as_ref());
                is_out_of_room |= !survives_reload;
            }
            if let (Some(id), Some(storage), None) = (tab.work_id.clone(), storage::lasting(), Step::of(scenario)) {
                let recent = Recent { id, study: study.name.into(), saved_ms: js_sys::Date::now(), link: link.into() };
                is_out_of_room |= !recent.save(&storage);
            }
        });
        self.keep_place();

        let risk = match outcome {
            Outcome::TooLong => Some(Risk::TooLong { survives_reload }),
            Outcome::Refused(times) if times >= PATIENCE || !survives_reload => Some(Risk::Behind { survives_reload }),
            _ => is_out_of_room.then_some(Risk::NoRoom),
        };
        if self.risk.get_untracked() != risk {
            self.risk.set(risk);
        }
    }

    /// Stores which tab is open, and the text that is not yet in any scenario.
    pub fn keep_place(self) {
        if let Some(storage) = storage::of_window() {
            let place = Place {
                study: self.scenario.with_untracked(about).name.into(),
                address: work::checksum(&address::fragment()),
                drafts: self.drafts.get_untracked(),
            };
            place.save(&storage);
        }
    }

    /// Puts the newest work of each study back in its tab, and opens the newest of all.
    pub fn restore_recent(self) {
        let all = storage::lasting().map(|storage| Recent::all(&storage)).unwrap_or_default();
        let is_newest =
            |(index, recent): &(usize, &Recent)| all[..*index].iter().all(|newer| newer.study != recent.study);
        for (_, recent) in all.iter().enumerate().filter(is_newest).rev() {
            self.open_recent(recent);
        }
    }

    /// Further edits then go on in the same piece of recent work.
    pub fn open_recent(self, recent: &Recent) {
        match recent.scenario() {
            Ok(scenario) => {
                let study = about(&scenario);
                self.open(scenario);
                self.tabs.update_value(|tabs| tabs.of(study).work_id = Some(recent.id.clone()));
            }
            Err(error) => self.say(format!("That work cannot be opened. {}", error.sentence())),
        }
    }
}

/// Takes in what is still being typed, as the page goes.
fn finish_edits() {
    if let Some(field) = document().active_element().and_then(|element| element.dyn_into::<HtmlElement>().ok())
        && let Ok(event) = web_sys::Event::new("change")
        && field.matches(".field :is(input[type=text], textarea)").unwrap_or(false)
    {
        drop(field.dispatch_event(&event));
    }
}
