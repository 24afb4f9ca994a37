//! Small services of the browser: files, the site's own files, the clipboard, timers, elements and media queries.

use std::time::Duration;

use js_sys::{Array, Date, Uint8Array};
use leptos::{ev, prelude::*};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, Element, Event, File, HtmlAnchorElement, HtmlElement, Response, Url};

use crate::format::import::{self, choices::Remark};

/// How long a saved file's data is kept for its download to start.
const DOWNLOAD_GRACE: Duration = Duration::from_secs(30);
/// The mark at the start of a CSV file, without which Excel misreads UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Returns milliseconds since the page began to load.
pub fn now() -> f64 {
    window().performance().map_or(0.0, |performance| performance.now())
}

/// Returns the present time in UTC, to the minute, as `2026-01-31T09:30:00Z`.
pub fn utc_now() -> String {
    let timestamp = String::from(Date::new_0().to_iso_string());
    timestamp.chars().take("YYYY-MM-DDThh:mm".len()).chain(":00Z".chars()).collect()
}

/// A delayed call that can be cancelled.
#[derive(Clone, Copy, Default)]
pub struct Timer {
    pending: StoredValue<Option<TimeoutHandle>>,
}

impl Timer {
    /// Schedules `call` after `delay`. This does not cancel an earlier pending call, so the caller must do that first.
    pub fn set(self, call: impl FnOnce() + 'static, delay: Duration) {
        self.pending.set_value(set_timeout_with_handle(call, delay).ok());
    }

    /// Cancels the pending call. Does nothing if the timer's reactive owner has been disposed of.
    pub fn cancel(self) {
        if let Some(handle) = self.pending.try_get_value().flatten() {
            handle.clear();
        }
    }
}

/// Makes a call at each interval, until the present reactive owner is cleaned up.
pub fn repeat_until_cleanup(call: impl Fn() + 'static, interval: Duration) {
    if let Ok(handle) = set_interval_with_handle(call, interval) {
        on_cleanup(move || handle.clear());
    }
}

pub fn focused_element() -> Option<HtmlElement> {
    document().active_element()?.dyn_into().ok()
}

/// Returns whether any of an element lies between the top and the bottom of the window.
pub fn is_in_sight(element: &Element) -> bool {
    let bounds = element.get_bounding_client_rect();
    let window_height = window().inner_height().ok().and_then(|height| height.as_f64());
    bounds.bottom() > 0.0 && window_height.is_none_or(|height| bounds.top() < height)
}

/// Scrolls an element to the top of the window. The element is the first match of `selector` that is mostly in view, or
/// else the first match.
pub fn bring_to_top(selector: &str) {
    let Ok(list) = document().query_selector_all(selector) else { return };
    let matches: Vec<Element> = (0..list.length()).filter_map(|index| list.item(index)?.dyn_into().ok()).collect();

    let is_mostly_in_sight = |element: &&Element| {
        let bounds = element.get_bounding_client_rect();
        is_in_sight(element) && bounds.top() + bounds.bottom() > 0.0
    };
    if let Some(element) = matches.iter().find(is_mostly_in_sight).or(matches.first()) {
        element.scroll_into_view();
    }
}

/// Returns whether an event is aimed at an element that matches a CSS selector.
pub fn target_matches(event: &Event, selector: &str) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.matches(selector).unwrap_or(false))
}

/// Returns the index chosen in a menu whose options have their indices as values.
pub fn chosen_index(event: &Event) -> Option<usize> {
    event_target_value(event).parse().ok()
}

/// Downloads text as a file. The extension of `name` sets the media type.
pub fn save_text(name: &str, text: &str) {
    let extension = name.rsplit('.').next();
    let prefix = if extension == Some("csv") { BYTE_ORDER_MARK } else { "" };
    let parts = Array::of2(&prefix.into(), &text.into());

    let options = BlobPropertyBag::new();
    options.set_type(match extension {
        Some("json" | "geojson") => "application/json",
        Some("csv") => "text/csv",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    });

    if let Ok(blob) = Blob::new_with_str_sequence_and_options(&parts, &options) {
        save_blob(name, &blob);
    }
}

pub fn save_blob(name: &str, blob: &Blob) {
    let Ok(url) = Url::create_object_url_with_blob(blob) else { return };
    let Ok(link) = document().create_element("a") else { return };

    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();

    set_timeout(move || _ = Url::revoke_object_url(&url), DOWNLOAD_GRACE);
}

/// Reads a file's bytes, or refuses the file if it is too large to import.
pub async fn read(file: &File) -> Result<Vec<u8>, Remark> {
    import::check_size(file.size() as usize)?;
    let buffer =
        JsFuture::from(file.array_buffer()).await.map_err(|_| Remark::new("The browser could not read it."))?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// Returns the URL of one of the site's files. Each build has its own folder, which the page's `data-assets` attribute
/// names.
pub fn asset(name: &str) -> String {
    let folder = document().document_element().and_then(|root| root.get_attribute("data-assets"));
    folder.unwrap_or_default() + name
}

/// Fetches one of the site's files as an `ArrayBuffer`.
pub async fn fetch(name: &str) -> Result<JsValue, JsValue> {
    let response: Response = JsFuture::from(window().fetch_with_str(&asset(name))).await?.unchecked_into();
    JsFuture::from(response.array_buffer()?).await
}

/// Returns a signal of whether the page is being printed. It follows the print events as well as the media query,
/// because only the events come early enough to redraw the charts.
pub fn printing() -> Signal<bool> {
    let announced = RwSignal::new(false);
    let is_print_medium = media("print");

    window_event_listener(ev::beforeprint, move |_| announced.set(true));
    window_event_listener(ev::afterprint, move |_| announced.set(false));

    Memo::new(move |_| announced.get() || is_print_medium.get()).into()
}

/// Puts text on the clipboard, and returns whether that worked. A page served over plain HTTP has no clipboard access.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Returns a signal that follows whether a media query matches.
pub fn media(query: &str) -> Signal<bool> {
    let Ok(Some(list)) = window().match_media(query) else { return false.into() };
    let matches = RwSignal::new(list.matches());

    let watched = list.clone();
    let on_change = Closure::<dyn Fn()>::new(move || matches.set(watched.matches()));
    list.set_onchange(Some(on_change.into_js_value().unchecked_ref()));

    matches.into()
}

/// Returns whether a key is pressed together with Ctrl, or with ⌘ on a Mac.
pub fn is_shortcut(event: &ev::KeyboardEvent) -> bool {
    (event.ctrl_key() || event.meta_key()) && !event.alt_key()
}
