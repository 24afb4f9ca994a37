//! Gives access to the browser's session storage and local storage, where the browser allows it.

use std::cell::Cell;

use leptos::prelude::window;

use super::address;
use crate::workspace::{recent::Recent, storage::Storage};

/// What the page says wherever it offers to save, or lists, the user's work.
pub const LASTING_COPY: &str = "To keep your work, save the file or copy the link. A browser may delete stored work: \
                                Safari does after 7 days without a visit.";

pub struct BrowserStorage {
    store: web_sys::Storage,
}

impl Storage for BrowserStorage {
    fn keys(&self) -> Vec<String> {
        let count = self.store.length().unwrap_or(0);
        (0..count).filter_map(|index| self.store.key(index).ok()?).collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.store.get_item(key).ok()?
    }

    fn set(&self, key: &str, text: &str) -> bool {
        self.store.set_item(key, text).is_ok()
    }

    fn remove(&self, key: &str) {
        _ = self.store.remove_item(key);
    }
}

/// Wraps a store, or returns `None` in an embed view, which shares its stores with the full page and must not change
/// them.
fn unless_embedded(store: Option<web_sys::Storage>) -> Option<BrowserStorage> {
    if address::embedded().is_some() {
        return None;
    }
    Some(BrowserStorage { store: store? })
}

/// Returns this window's session storage, which survives a reload.
pub fn of_window() -> Option<BrowserStorage> {
    unless_embedded(window().session_storage().ok()?)
}

/// Returns the browser's local storage, which survives closing the window.
pub fn lasting() -> Option<BrowserStorage> {
    unless_embedded(window().local_storage().ok()?)
}

/// Asks the browser, once per visit, not to clear local storage by itself. The browser may refuse.
pub fn ask_to_persist() {
    thread_local!(static HAS_ASKED: Cell<bool> = const { Cell::new(false) });

    // A page that is served over plain HTTP has no storage manager.
    let manager = window().navigator().storage();
    if !HAS_ASKED.replace(true) && !manager.is_undefined() {
        _ = manager.persist();
    }
}

/// Returns the recent work in local storage, newest first.
pub fn recent_work() -> Vec<Recent> {
    lasting().map(|storage| Recent::all(&storage)).unwrap_or_default()
}
