//! The browser's two stores, where it allows them.

use leptos::prelude::window;

use super::address;
use crate::view::work::Storage;

pub struct BrowserStorage(web_sys::Storage);

impl Storage for BrowserStorage {
    fn keys(&self) -> Vec<String> {
        (0..self.0.length().unwrap_or(0)).filter_map(|index| self.0.key(index).ok()?).collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.0.get_item(key).ok()?
    }

    fn set(&self, key: &str, text: &str) -> bool {
        self.0.set_item(key, text).is_ok()
    }

    fn remove(&self, key: &str) {
        drop(self.0.remove_item(key));
    }
}

/// An embed view shares its stores with the page itself, and so leaves them alone.
fn unless_embedded(storage: Option<web_sys::Storage>) -> Option<BrowserStorage> {
    storage.filter(|_| address::embedded().is_none()).map(BrowserStorage)
}

/// This window's own store, which outlives a reload.
pub fn of_window() -> Option<BrowserStorage> {
    unless_embedded(window().session_storage().ok()?)
}

/// The store that outlives the window.
pub fn lasting() -> Option<BrowserStorage> {
    unless_embedded(window().local_storage().ok()?)
}
