//! The page's state, and everything that can change it.

use std::{collections::BTreeMap, sync::Arc};

use leptos::prelude::*;
use serde_json::Value;

use super::{address, browser, pool};
use crate::{
    InputError,
    app::{
        form::{Field, Section},
        schedule::{Scheduler, Status},
        sheet::Sheet,
        view::{self, About},
    },
    chart::theme::Theme,
    format::{document, error::Checked},
    study::{self, NAMES},
};

/// A fault that is not the scenario's.
#[derive(Clone, Copy)]
pub enum Trouble {
    WorkerDied,
    RunFailed,
    Redeployed,
    NoWorkers,
}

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
    pub error: RwSignal<Option<InputError>>,
    /// The state of the run, and whether the sheet is of the present scenario.
    pub status: RwSignal<(Status, bool)>,
    pub percent_done: RwSignal<u32>,
    /// A message that stays until it is dismissed.
    pub notice: RwSignal<Option<String>>,
    pub theme: Signal<Theme>,
    /// The scenario of each tab that was left.
    parked: StoredValue<BTreeMap<&'static str, Value>>,
}

fn about(scenario: &Value) -> About {
    About::of(scenario["study"].as_str().unwrap_or_default()).expect("only a scenario of a known study is shown")
}

fn opening(name: &str) -> Checked<Value> {
    Ok(About::of(name)?.preset(0))
}

fn set_if_changed<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|old| *old != value) {
        signal.set(value);
    }
}

impl Session {
    /// Starts the workers, and opens what the address holds.
    pub fn start() -> Self {
        let scenario = RwSignal::new(opening(NAMES[0]).unwrap_or_default());
        let dark = browser::media("screen and (prefers-color-scheme: dark)");
        let session = Self {
            scenario,
            about: Memo::new(move |_| scenario.with(about)),
            sections: Memo::new(move |_| scenario.with(view::sections).unwrap_or_default()),
            generation: RwSignal::new(0),
            sheet: RwSignal::new(None),
            error: RwSignal::new(None),
            status: RwSignal::new((Status::Stale, false)),
            percent_done: RwSignal::new(0),
            notice: RwSignal::new(None),
            theme: Signal::derive(move || if dark.get() { Theme::Dark } else { Theme::Light }),
            parked: StoredValue::default(),
        };
        pool::start(session);
        session.follow_address();
        window_event_listener(leptos::ev::popstate, move |_| session.follow_address());
        session
    }

    /// Opens the address's scenario. A link that cannot be read stays in the address bar.
    fn follow_address(self) {
        address::forget();
        let fragment = address::fragment();
        let name = Some(fragment.trim_start_matches('#')).filter(|name| !name.is_empty()).unwrap_or(NAMES[0]);
        let by_name = opening(name).inspect(address::replace);
        match by_name.or_else(|_| study::complete(&document::read(&fragment)?)) {
            Ok(scenario) => {
                self.notice.set(None);
                self.replace(scenario);
            }
            Err(error) => {
                let cause = if error.path().is_empty() {
                    error.to_string()
                } else {
                    format!("This link cannot be opened: {error}.")
                };
                self.notice.set(Some(format!("{cause} What is shown below is not from the link.")));
                self.replace(self.scenario.get_untracked());
            }
        }
    }

    fn replace(self, scenario: Value) {
        let before = self.scenario.get_untracked();
        if before["study"] != scenario["study"] {
            self.parked.update_value(|parked| drop(parked.insert(about(&before).name, before)));
            self.sheet.set(None);
            self.error.set(None);
        }
        self.generation.update(|generation| *generation += 1);
        self.compute(scenario);
    }

    fn compute(self, scenario: Value) {
        pool::order(|scheduler| scheduler.submit(scenario.to_string()));
        self.scenario.set(scenario);
    }

    /// Replaces the scenario, as one step of history.
    pub fn open(self, scenario: Value) {
        address::record(&scenario, "");
        self.notice.set(None);
        self.replace(scenario);
    }

    /// Opens a scenario or a link from a file's text.
    pub fn open_text(self, text: &str) -> Checked {
        self.open(study::complete(&document::read(text)?)?);
        Ok(())
    }

    /// Goes to a study's tab, as it was left.
    pub fn visit(self, study: About) {
        if study.name != self.about.get_untracked().name {
            self.open(
                self.parked.with_value(|parked| parked.get(study.name).cloned()).unwrap_or_else(|| study.preset(0)),
            );
        }
    }

    /// Applies a field's new value. The error completes a sentence that starts with its label.
    pub fn edit(self, field: &Field, value: Value) -> Result<(), String> {
        let mut edited = self.scenario.get_untracked();
        (field.edit)(&mut edited, value)?;
        let edited = study::complete(&edited).map_err(|error| error.problem().to_string())?;
        if self.scenario.with_untracked(|scenario| *scenario != edited) {
            address::record(&edited, if field.text().is_empty() { "" } else { &field.id });
            self.compute(edited);
        }
        Ok(())
    }

    pub fn link(self) -> String {
        self.scenario.with_untracked(address::link)
    }

    /// Offers a file, named for the study.
    pub fn save(self, name: &str, text: &str) {
        browser::save_text(&self.file_name(name), text);
    }

    pub fn file_name(self, name: &str) -> String {
        format!("{}-{name}", self.about.get_untracked().name)
    }

    pub fn show(self, sheet: Sheet) {
        if self.scenario.with_untracked(|scenario| scenario["study"] == *sheet.study) {
            self.sheet.set(Some(Arc::new(sheet)));
            set_if_changed(self.error, None);
        }
    }

    pub fn refuse(self, error: InputError) {
        self.error.set(Some(error));
    }

    pub fn follow(self, scheduler: &Scheduler) {
        set_if_changed(self.status, (scheduler.status(), scheduler.is_current()));
        set_if_changed(self.percent_done, (100.0 * scheduler.progress()) as u32);
    }

    pub fn report(self, trouble: Trouble) {
        let message = match trouble {
            Trouble::WorkerDied => {
                "A worker stopped unexpectedly. It has been replaced, and any work it had is done again."
            }
            Trouble::RunFailed => {
                "This scenario keeps stopping its workers, perhaps for want of memory. Try fewer days, points or satellites."
            }
            Trouble::Redeployed => {
                "Phase Zero has been updated. Reload the page; your scenario is kept in its address."
            }
            Trouble::NoWorkers => {
                "The workers that compute the results could not be loaded. Check the connection, then reload."
            }
        };
        self.notice.set(Some(message.into()));
    }
}
