//! The page's state, and everything that can change its scenario.

use std::{collections::BTreeMap, sync::Arc};

use leptos::prelude::*;
use serde_json::Value;

use super::{address, browser, notice::Notice, pool, runs::Pinned};
use crate::{
    InputError,
    app::{
        form::{Field, Section},
        schedule::Status,
        sheet::Sheet,
        view::{self, About, Gesture},
    },
    chart::{Chart, theme::Theme},
    format::{document, error::Checked},
    study::{self, NAMES},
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
    /// The state of the run, and whether the sheet is of the present scenario.
    pub status: RwSignal<(Status, bool)>,
    pub percent_done: StoredValue<u32>,
    pub notice: RwSignal<Option<Notice>>,
    pub theme: Signal<Theme>,
    pub printing: Signal<bool>,
    /// The id of the chart that fills the screen.
    pub presenting: RwSignal<Option<String>>,
    /// Whether the Validation view has the page and the workers.
    pub validating: RwSignal<bool>,
    /// The scenario of each tab that was left.
    parked: StoredValue<BTreeMap<&'static str, Value>>,
}

pub fn about(scenario: &Value) -> About {
    About::of(scenario["study"].as_str().unwrap_or_default()).expect("only a scenario of a known study is shown")
}

fn opening(name: &str) -> Checked<Value> {
    Ok(About::of(name)?.preset(0))
}

impl Session {
    /// Starts the workers, and opens what the address holds.
    pub fn start() -> Self {
        let scenario = RwSignal::new(opening(NAMES[0]).unwrap_or_default());
        let (dark, printing) = (browser::media("screen and (prefers-color-scheme: dark)"), browser::printing());
        let session = Self {
            scenario,
            about: Memo::new(move |_| scenario.with(about)),
            sections: Memo::new(move |_| scenario.with(view::sections).unwrap_or_default()),
            generation: RwSignal::new(0),
            sheet: RwSignal::new(None),
            pinned: RwSignal::new(None),
            pinning: StoredValue::new(false),
            error: RwSignal::new(None),
            status: RwSignal::new((Status::Stale, false)),
            percent_done: StoredValue::new(0),
            notice: RwSignal::new(None),
            theme: Signal::derive(move || if dark.get() && !printing.get() { Theme::Dark } else { Theme::Light }),
            printing,
            presenting: RwSignal::new(None),
            validating: RwSignal::new(false),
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
        self.notice.set(None);
        let fragment = address::fragment();
        if fragment == VALIDATION {
            return self.validating.set(true);
        }
        let name = Some(fragment.trim_start_matches('#')).filter(|name| !name.is_empty()).unwrap_or(NAMES[0]);
        let by_name = opening(name).inspect(address::replace);
        let scenario = by_name.or_else(|_| study::complete(&document::read(&fragment)?)).unwrap_or_else(|error| {
            let cause = if error.path().is_empty() {
                error.to_string()
            } else {
                format!("This link cannot be opened: {error}.")
            };
            self.say(format!("{cause} What is shown below is not from the link."));
            self.scenario.get_untracked()
        });
        self.replace(scenario);
    }

    fn replace(self, scenario: Value) {
        let before = self.scenario.get_untracked();
        if before["study"] != scenario["study"] {
            self.parked.update_value(|parked| drop(parked.insert(about(&before).name, before)));
            self.sheet.set(None);
            self.error.set(None);
            self.presenting.set(None);
        }
        self.validating.set(false);
        self.generation.update(|generation| *generation += 1);
        self.scenario.set(scenario);
        self.compute(true);
    }

    /// Replaces the scenario, as one step of history.
    pub fn open(self, scenario: Value) {
        address::record(&scenario, "");
        self.notice.set(None);
        self.replace(scenario);
    }

    /// Replaces the scenario, says what was done, and offers to undo it.
    pub fn adopt(self, scenario: Value, done: &str) {
        let before = self.as_left(about(&scenario));
        self.open(scenario);
        self.say_of_link(done, Some(before));
    }

    fn as_left(self, study: About) -> Value {
        if study.name == self.about.get_untracked().name {
            return self.scenario.get_untracked();
        }
        self.parked.with_value(|parked| parked.get(study.name).cloned()).unwrap_or_else(|| study.preset(0))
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
        match view::with_orbit(&self.as_left(study), &carried) {
            Ok(scenario) => {
                let (from, loss) =
                    (self.about.get_untracked().tab, view::loss(study.name, &carried).unwrap_or_default());
                self.adopt(scenario, format!("The orbit is now that of {from}. {loss}").trim());
            }
            Err(error) => self.say(format!("{} cannot take this orbit. {}", study.tab, error.sentence())),
        }
    }

    /// Changes the scenario in place. `gesture` is as for [`address::record`].
    pub fn change(self, changed: Value, gesture: &str) {
        if self.scenario.with_untracked(|scenario| *scenario != changed) {
            // An edit is consent to its own cost, but not to that of a link that still waits for it.
            let guarded = matches!(self.status.get_untracked().0, Status::Costly(_));
            address::record(&changed, gesture);
            self.scenario.set(changed);
            self.compute(guarded);
        }
    }

    /// Applies a field's new value. The error completes a sentence that starts with its label.
    pub fn edit(self, field: &Field, value: Value) -> Result<(), String> {
        let mut edited = self.scenario.get_untracked();
        (field.edit)(&mut edited, value)?;
        let edited = study::complete(&edited).map_err(|error| error.problem().to_string())?;
        self.change(edited, if field.text().is_empty() { "" } else { &field.id });
        Ok(())
    }

    pub fn gesture(self, chart: &Chart, gesture: Gesture) {
        if let Ok(changed) = view::after_gesture(&self.scenario.get_untracked(), chart, gesture) {
            self.change(changed, if matches!(gesture, Gesture::Look(_)) { "map" } else { "" });
        }
    }

    /// Takes keys of the envelope out of the scenario.
    pub fn drop_keys(self, keys: &[&str]) {
        let mut scenario = self.scenario.get_untracked();
        scenario.as_object_mut().into_iter().for_each(|all| all.retain(|key, _| !keys.contains(&key.as_str())));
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
