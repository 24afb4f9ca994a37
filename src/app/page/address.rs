//! Keeps the address bar on the current scenario, with one step of history for each gesture.

use std::{cell::RefCell, time::Duration};

use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::JsValue;

use super::browser::now;
use crate::format::permalink;

/// Edits of one field with shorter pauses than this, ms, are one gesture.
const GESTURE: f64 = 800.0;
/// An edit reaches the address after this long. Browsers refuse a page that rewrites it much more
/// often, and each rewrite takes them milliseconds that a quick answer can use.
const INTERVAL: Duration = Duration::from_millis(120);

#[derive(Default)]
struct Bar {
    gesture: String,
    last_edit: f64,
    /// A scenario that waits for the interval to pass, and whether it starts a step of history.
    unwritten: Option<(Value, bool)>,
}

thread_local!(static BAR: RefCell<Bar> = RefCell::default());

/// The address's fragment, with its `#`, or nothing.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// A scenario's whole link.
pub fn link(scenario: &Value) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}{}", address.split(['#', '?']).next().unwrap_or_default(), permalink::encode(scenario))
}

/// The address of a link's embed view.
pub fn embedding(link: &str) -> String {
    link.replacen('#', "?embed#", 1)
}

/// In the embed view, the id of the chart asked for, which may be empty.
pub fn embedded() -> Option<String> {
    let query = window().location().search().ok()?;
    let mut pairs = query.trim_start_matches('?').split('&').map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    pairs.find(|(key, _)| *key == "embed").map(|(_, chart)| chart.into())
}

/// Rewrites the current step of history.
pub fn replace(scenario: &Value) {
    if let Ok(history) = window().history() {
        drop(history.replace_state_with_url(&JsValue::NULL, "", Some(&permalink::encode(scenario))));
    }
}

fn flush() {
    match (BAR.with_borrow_mut(|bar| bar.unwritten.take()), window().history()) {
        (Some((scenario, true)), Ok(history)) => {
            drop(history.push_state_with_url(&JsValue::NULL, "", Some(&permalink::encode(&scenario))))
        }
        (Some((scenario, _)), _) => replace(&scenario),
        (None, _) => {}
    }
}

/// Records a change. `gesture` names the control; with none, the change is a step by itself.
pub fn record(scenario: &Value, gesture: &str) {
    let same = BAR.with_borrow(|bar| !gesture.is_empty() && bar.gesture == gesture && now() - bar.last_edit < GESTURE);
    // An embed view must not fill the history of the page round it.
    let continues = same || embedded().is_some();
    if !continues {
        flush();
    }
    let was_waiting = BAR.with_borrow_mut(|bar| {
        let waiting = bar.unwritten.take().map(|(_, starts)| starts);
        let unwritten = Some((scenario.clone(), waiting.unwrap_or(!continues)));
        *bar = Bar { gesture: gesture.into(), last_edit: now(), unwritten };
        waiting.is_some()
    });
    if gesture.is_empty() {
        flush();
    } else if !was_waiting {
        set_timeout(flush, INTERVAL);
    }
}

/// Drops what is pending, once the user has gone to another step of history.
pub fn forget() {
    BAR.take();
}
