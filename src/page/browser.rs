//! Small services of the browser: files, the site's own files, the clipboard, the clock and media queries.

use std::time::Duration;

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, File, HtmlAnchorElement, Response, Url};

use crate::format::import::{self, choices::Remark};

/// Milliseconds since the page began to load.
pub fn now() -> f64 {
    window().performance().map_or(0.0, |performance| performance.now())
}

/// The date in UTC, as `2026-01-31`.
pub fn today() -> String {
    String::from(js_sys::Date::new_0().to_iso_string()).chars().take(10).collect()
}

/// Offers text as a file. CSV gets a byte-order mark, without which Excel misreads UTF-8.
pub fn save_text(name: &str, text: &str) {
    let (kind, mark) = match name.rsplit('.').next() {
        Some("json" | "geojson") => ("application/json", ""),
        Some("csv") => ("text/csv", "\u{feff}"),
        Some("svg") => ("image/svg+xml", ""),
        _ => ("application/octet-stream", ""),
    };
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    if let Ok(blob) = Blob::new_with_str_sequence_and_options(&Array::of2(&mark.into(), &text.into()), &options) {
        save_blob(name, &blob);
    }
}

pub fn save_blob(name: &str, blob: &Blob) {
    let (Ok(url), Ok(link)) = (Url::create_object_url_with_blob(blob), document().create_element("a")) else { return };
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(30));
}

/// A file's bytes, unless it is too large.
pub async fn read(file: &File) -> Result<Vec<u8>, Remark> {
    import::check_size(file.size() as usize)?;
    let buffer =
        JsFuture::from(file.array_buffer()).await.map_err(|_| Remark::new("The browser could not read it."))?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// The address of one of the site's files. Each build has a folder of its own, which the page names.
pub fn asset(name: &str) -> String {
    document().document_element().and_then(|root| root.get_attribute("data-assets")).unwrap_or_default() + name
}

/// One of the site's files, as an `ArrayBuffer`.
pub async fn fetch(name: &str) -> Result<JsValue, JsValue> {
    let response: Response = JsFuture::from(window().fetch_with_str(&asset(name))).await?.unchecked_into();
    JsFuture::from(response.array_buffer()?).await
}

/// Whether the page is being printed. Only the events come early enough to redraw for the printer.
pub fn printing() -> Signal<bool> {
    let (announced, medium) = (RwSignal::new(false), media("print"));
    window_event_listener(leptos::ev::beforeprint, move |_| announced.set(true));
    window_event_listener(leptos::ev::afterprint, move |_| announced.set(false));
    Memo::new(move |_| announced.get() || medium.get()).into()
}

/// Puts text on the clipboard, which a page served over plain HTTP may not use.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Whether a media query matches, from now on.
pub fn media(query: &str) -> Signal<bool> {
    let Ok(Some(list)) = window().match_media(query) else { return false.into() };
    let matches = RwSignal::new(list.matches());
    let watched = list.clone();
    list.set_onchange(Some(
        Closure::<dyn Fn()>::new(move || matches.set(watched.matches())).into_js_value().unchecked_ref(),
    ));
    matches.into()
}
