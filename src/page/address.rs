//! Keeps the address bar on the current scenario, with one step of history for each gesture.

use std::{cell::RefCell, rc::Rc, time::Duration};

use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::JsValue;

use super::browser::now;
use crate::format::permalink;

/// Edits of one field that are less than this far apart count as one gesture, and so as one step of history.
const GESTURE_PAUSE_MS: f64 = 800.0;
/// The delay between an edit and its write to the address. Browsers refuse much more frequent writes, and each write
/// takes milliseconds that would delay a quick result.
const WRITE_DELAY: Duration = Duration::from_millis(120);
/// A write that the browser refused is tried again after this long. Older Safari allows 100 writes in 30 s.
const RETRY_DELAY: Duration = Duration::from_secs(1);
/// The longest fragment that is written. Firefox refuses an address of over 1,048,576 characters.
const MAX_FRAGMENT_LENGTH: usize = 1_000_000;

/// The fragment of the Validation view.
pub const VALIDATION: &str = "#validation";
/// The prefix of the fragment that replaces a scenario too long for the address. The study's name follows it.
pub const KEPT: &str = "#kept-";

/// The result of an attempt to write a scenario to the address.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Written,
    /// The scenario's link is too long, so the address says only that the scenario is kept in the browser.
    TooLong,
    /// The browser has refused this many writes in a row, and the address still holds an older scenario.
    Refused(u32),
}

/// A scenario that is waiting to be written to the address.
struct Unwritten {
    scenario: Value,
    /// Whether the write adds a step to the browser's history, instead of replacing the current step.
    starts_step: bool,
}

/// A callback for each attempted write. It receives the scenario, its link's fragment, and the outcome.
type Listener = Rc<dyn Fn(&Value, &str, Outcome)>;

#[derive(Default)]
struct Bar {
    /// The control that made the last edit.
    gesture: String,
    last_edit_ms: f64,
    unwritten: Option<Unwritten>,
    is_timer_set: bool,
    /// How many writes in a row the browser has refused.
    refusals: u32,
    /// Whether writes to the address are suspended.
    is_held: bool,
}

thread_local! {
    static BAR: RefCell<Bar> = RefCell::default();
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
}

pub fn listen(listener: impl Fn(&Value, &str, Outcome) + 'static) {
    LISTENER.set(Some(Rc::new(listener)));
}

/// Returns the address's fragment with its `#`, or an empty string if there is none.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// Returns a scenario's permalink: the page's address with the scenario in its fragment.
pub fn link(scenario: &Value) -> String {
    let address = window().location().href().unwrap_or_default();
    let page = address.split(['#', '?']).next().unwrap_or_default();
    format!("{page}{}", permalink::encode(scenario))
}

/// Returns the address of a link's embed view. The view opens on the chart with the id `chart`, or else on the first
/// chart.
pub fn embedding(link: &str, chart: Option<&str>) -> String {
    let choice = chart.map(|id| format!("={id}")).unwrap_or_default();
    link.replacen('#', &format!("?embed{choice}#"), 1)
}

/// Returns the id of the chart that the embed view asks for, which may be empty, or `None` outside the embed view.
pub fn embedded() -> Option<String> {
    let query = window().location().search().ok()?;
    for pair in query.trim_start_matches('?').split('&') {
        let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
        if key == "embed" {
            return Some(value.into());
        }
    }
    None
}

/// Writes a scenario to the address at once, replacing the current step of history.
pub fn replace(scenario: &Value) {
    BAR.with_borrow_mut(|bar| bar.unwritten = Some(Unwritten { scenario: scenario.clone(), starts_step: false }));
    flush();
}

/// Writes a fragment to the address, and returns whether the address now has it. The address is read back because some
/// browsers refuse without an error.
fn write(wanted: &str, starts_step: bool) -> bool {
    let Ok(history) = window().history() else { return false };
    if fragment() != wanted && !BAR.with_borrow(|bar| bar.is_held) {
        _ = if starts_step {
            history.push_state_with_url(&JsValue::NULL, "", Some(wanted))
        } else {
            history.replace_state_with_url(&JsValue::NULL, "", Some(wanted))
        };
    }
    fragment() == wanted
}

/// Schedules a write of the pending scenario after `delay`, unless a write is already scheduled.
fn flush_after(delay: Duration) {
    if BAR.with_borrow(|bar| bar.is_timer_set) {
        return;
    }
    BAR.with_borrow_mut(|bar| bar.is_timer_set = true);

    let on_timeout = || {
        BAR.with_borrow_mut(|bar| bar.is_timer_set = false);
        flush();
    };
    set_timeout(on_timeout, delay);
}

/// Writes the pending scenario to the address and tells the listener. A refused write is tried again later.
pub fn flush() {
    let Some(unwritten) = BAR.with_borrow_mut(|bar| bar.unwritten.take()) else { return };

    let link = permalink::encode(&unwritten.scenario);
    let is_too_long = link.len() > MAX_FRAGMENT_LENGTH;
    let stand_in = format!("{KEPT}{}", unwritten.scenario["study"].as_str().unwrap_or_default());
    let is_written = write(if is_too_long { &stand_in } else { &link }, unwritten.starts_step);

    let refusals = BAR.with_borrow_mut(|bar| {
        bar.refusals = if is_written { 0 } else { bar.refusals + 1 };
        bar.refusals
    });
    let outcome = if !is_written {
        Outcome::Refused(refusals)
    } else if is_too_long {
        Outcome::TooLong
    } else {
        Outcome::Written
    };
    if let Some(listener) = LISTENER.with_borrow(Clone::clone) {
        listener(&unwritten.scenario, &link, outcome);
    }

    if !is_written {
        BAR.with_borrow_mut(|bar| bar.unwritten = Some(unwritten));
        flush_after(RETRY_DELAY);
    }
}

/// Calls `last_change` and passes the pending scenario to the listener, but leaves the address unchanged. A reload has
/// already chosen its address when the page is hidden, and the reloaded page must recognise that address.
pub fn flush_without_writing(last_change: impl FnOnce()) {
    BAR.with_borrow_mut(|bar| bar.is_held = true);
    last_change();
    flush();
    BAR.with_borrow_mut(|bar| bar.is_held = false);
}

/// Records a changed scenario in the address. `gesture` names the edited control, whose quick successive edits share
/// one step of history. An empty `gesture` always starts a new step.
pub fn record(scenario: &Value, gesture: &str) {
    let is_same_gesture = BAR.with_borrow(|bar| {
        !gesture.is_empty() && bar.gesture == gesture && now() - bar.last_edit_ms < GESTURE_PAUSE_MS
    });

    // An embed view must not add steps to the history of the page that contains it.
    let continues_step = is_same_gesture || embedded().is_some();
    if !continues_step {
        flush();
    }

    BAR.with_borrow_mut(|bar| {
        let starts_step = !continues_step || bar.unwritten.as_ref().is_some_and(|waiting| waiting.starts_step);
        bar.unwritten = Some(Unwritten { scenario: scenario.clone(), starts_step });
        bar.gesture = gesture.into();
        bar.last_edit_ms = now();
    });

    if gesture.is_empty() { flush() } else { flush_after(WRITE_DELAY) }
}

/// Discards the pending write and the current gesture. It is called when the user goes to another step of history.
pub fn forget() {
    BAR.with_borrow_mut(|bar| *bar = Bar { is_timer_set: bar.is_timer_set, ..Bar::default() });
}
