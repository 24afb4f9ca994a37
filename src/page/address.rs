//! Keeps the address bar on the current scenario, with one step of history for each gesture.

use std::{cell::RefCell, rc::Rc, time::Duration};

use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::workspace::{Bookmark, snapshot::Snapshot};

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

/// What one entry of the browser's history holds.
#[derive(Clone, PartialEq)]
pub struct Entry {
    pub scenario: Snapshot,
    pub bookmark: Bookmark,
}

/// Whether a change makes a new entry of the browser's history, and when it is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    NewEntry,
    /// The change begins a drag or some typing, whose later changes can go into the same write.
    NewEntrySoon,
    SameEntrySoon,
}

/// An entry that waits to be written to the address.
struct Unwritten {
    entry: Entry,
    /// Whether it is added to the browser's history, and does not replace the present entry.
    is_new: bool,
}

/// Hears how each write has gone.
type Listener = Rc<dyn Fn(Outcome)>;

#[derive(Default)]
struct Bar {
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

pub fn listen(listener: impl Fn(Outcome) + 'static) {
    LISTENER.set(Some(Rc::new(listener)));
}

/// Returns the address's fragment with its `#`, or an empty string if there is none.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// Returns a scenario's permalink: the page's address with the scenario in its fragment.
pub fn link(scenario: &Snapshot) -> String {
    let address = window().location().href().unwrap_or_default();
    let page = address.split(['#', '?']).next().unwrap_or_default();
    format!("{page}{}", scenario.link())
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

    let Entry { scenario, bookmark } = &unwritten.entry;
    let is_too_long = scenario.link().len() > MAX_FRAGMENT_LENGTH;
    let stand_in = format!("{KEPT}{}", scenario["study"].as_str().unwrap_or_default());
    let is_written = write(if is_too_long { &stand_in } else { scenario.link() }, *bookmark, unwritten.is_new);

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
        listener(outcome);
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

/// Discards the pending write and the current gesture. It is called when the user goes to another step of history.
pub fn forget() {
    BAR.with_borrow_mut(|bar| *bar = Bar { is_timer_set: bar.is_timer_set, ..Bar::default() });
}

/// Returns the bookmark of the browser's present entry. One that was reached by typing or by a link has none.
pub fn bookmark() -> Option<Bookmark> {
    let text = window().history().ok()?.state().ok()?.as_string()?;
    let (state, work) = text.split_once(' ')?;
    Some(Bookmark { state: state.parse().ok()?, work: work.parse().ok()? })
}

/// Writes an entry, and returns whether the address now has its fragment. Some browsers refuse without an error.
fn write(wanted: &str, mark: Bookmark, is_new: bool) -> bool {
    let Ok(history) = window().history() else { return false };
    let is_another_address = fragment() != wanted;
    if (is_another_address || bookmark() != Some(mark)) && !BAR.with_borrow(|bar| bar.is_held) {
        let state = JsValue::from(format!("{} {}", mark.state, mark.work));
        // An embed view must not fill the history of the page round it.
        _ = if is_new && is_another_address && embedded().is_none() {
            history.push_state_with_url(&state, "", Some(wanted))
        } else {
            history.replace_state_with_url(&state, "", Some(wanted))
        };
    }
    fragment() == wanted
}

/// Gives the browser's present entry a bookmark, and leaves its address as it is.
pub fn mark(bookmark: Bookmark) {
    write(&fragment(), bookmark, false);
}

/// Rewrites the browser's present entry at once.
pub fn replace(entry: Entry) {
    BAR.with_borrow_mut(|bar| bar.unwritten = Some(Unwritten { entry, is_new: false }));
    flush();
}

/// Records a change in the address.
pub fn record(entry: Entry, pace: Pace) {
    if pace != Pace::SameEntrySoon {
        flush();
    }

    BAR.with_borrow_mut(|bar| {
        let is_new = pace != Pace::SameEntrySoon || bar.unwritten.as_ref().is_some_and(|waiting| waiting.is_new);
        bar.unwritten = Some(Unwritten { entry, is_new });
    });
    if pace == Pace::NewEntry { flush() } else { flush_after(WRITE_DELAY) }
}
