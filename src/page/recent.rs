//! The dialog that lists the work which this browser has kept.

use leptos::{html, prelude::*};
use wasm_bindgen::JsValue;

use super::{session::Session, storage};
use crate::view::{self, about::About, work::Recent};

/// A piece of work by its title, or else by its main inputs.
fn describe(recent: &Recent) -> String {
    let Ok(scenario) = recent.scenario() else { return "It cannot be read.".into() };
    if let Some(title) = scenario["title"].as_str() {
        return title.into();
    }
    let sections = view::inputs::sections(&scenario).unwrap_or_default();
    let inputs = sections.iter().take(1).flat_map(|main| &main.fields);
    inputs.filter_map(|field| Some(format!("{}: {}", field.label, field.brief()?))).collect::<Vec<_>>().join(" · ")
}

pub fn dialog(session: Session) -> impl IntoView {
    let node = NodeRef::<html::Dialog>::new();
    let list = RwSignal::new(Vec::<Recent>::new());
    Effect::new(move || {
        let Some(dialog) = node.get() else { return };
        if session.listing_recent.get() {
            list.set(storage::lasting().map(|storage| Recent::all(&storage)).unwrap_or_default());
            drop(dialog.show_modal());
        } else {
            dialog.close();
        }
    });
    let close = move || session.listing_recent.set(false);

    let row = move |recent: Recent| {
        let study = About::of(&recent.study).map_or("", |study| study.tab);
        let saved = js_sys::Date::new(&recent.saved_ms.into()).to_locale_string("default", &JsValue::UNDEFINED);
        let description = describe(&recent);
        let forgotten = recent.clone();
        let open = move |_| {
            close();
            session.open_recent(&recent);
        };
        let forget = move |_| {
            if let Some(storage) = storage::lasting() {
                forgotten.forget(&storage);
                list.set(Recent::all(&storage));
            }
        };
        view! {
            <li>
                <p><b>{study}</b> " " <span class="caption">{String::from(saved)}</span> <br /> {description}</p>
                <button on:click=open>"Open"</button>
                <button on:click=forget>"Forget"</button>
            </li>
        }
    };
    let caption = move || match (storage::lasting(), list.read().is_empty()) {
        (None, _) => "This browser lets the page keep nothing. Save a file, or copy the link.",
        (_, true) => "Nothing yet. What you edit is kept here, in this browser alone.",
        (_, false) => "The last six scenarios that you edited in each study are kept, in this browser alone.",
    };
    view! {
        <dialog class="recent" aria-labelledby="recent-title" node_ref=node on:close=move |_: web_sys::Event| close()>
            <h2 id="recent-title">"Recent work"</h2>
            <p class="caption">{caption}</p>
            <ul>{move || list.get().into_iter().map(row).collect_view()}</ul>
            <div class="actions"><button on:click=move |_| close()>"Close"</button></div>
        </dialog>
    }
}
