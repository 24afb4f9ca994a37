//! The dialog that lists the work which this browser has kept.

use js_sys::Date;
use leptos::{html, prelude::*};
use wasm_bindgen::JsValue;

use super::{keeping, programs, session::Session, storage};
use crate::{
    view::{about::About, inputs},
    workspace::recent::Recent,
};

pub fn dialog(session: Session) -> impl IntoView {
    let node = NodeRef::<html::Dialog>::new();
    let list = RwSignal::new(Vec::<Recent>::new());

    Effect::new(move || {
        let Some(dialog) = node.get() else { return };
        if session.listing_recent.get() {
            // The studies' programs must be loaded first, because each piece of work is described with its study's
            // form.
            let work = storage::recent_work();
            programs::when_loaded(keeping::studies_of(&work), move || {
                list.try_set(work);
                _ = dialog.show_modal();
            });
        } else {
            dialog.close();
        }
    });
    let close = move || session.listing_recent.set(false);

    view! {
        <dialog class="recent" aria-labelledby="recent-title" node_ref=node on:close=move |_: web_sys::Event| close()>
            <h2 id="recent-title">"Recent work"</h2>
            <p class="caption">{move || caption(list.read().is_empty())}</p>
            <p class="caption">{storage::LASTING_COPY}</p>
            <ul>{move || list.get().into_iter().map(|recent| row(session, list, recent)).collect_view()}</ul>
            <div class="actions">
                <button on:click=move |_| close()>"Close"</button>
            </div>
        </dialog>
    }
}

fn caption(is_empty: bool) -> &'static str {
    if storage::lasting().is_none() {
        "This browser does not let the page store your work. Save a file, or copy the link."
    } else if is_empty {
        "Nothing yet. Scenarios that you edit will be kept here, in this browser only."
    } else {
        "The last six scenarios that you edited in each study are kept, in this browser only."
    }
}

fn row(session: Session, list: RwSignal<Vec<Recent>>, recent: Recent) -> impl IntoView {
    let study = About::of(&recent.study).map_or("", |study| study.tab);
    let saved = Date::new(&recent.saved_ms.into()).to_locale_string("default", &JsValue::UNDEFINED);
    let description = describe(&recent);

    let to_open = recent.clone();
    let open = move |_| {
        session.listing_recent.set(false);
        keeping::open_recent(session, &to_open);
    };
    let forget = move |_| {
        if let Some(storage) = storage::lasting() {
            recent.forget(&storage);
            list.set(Recent::all(&storage));
        }
    };

    view! {
        <li>
            <p>
                <b>{study}</b> " " <span class="caption">{String::from(saved)}</span>
                <br />
                {description}
            </p>
            <button on:click=open>"Open"</button>
            <button on:click=forget>"Forget"</button>
        </li>
    }
}

/// Describes a piece of recent work by its title, or by its main inputs if it has no title.
fn describe(recent: &Recent) -> String {
    let Ok(scenario) = recent.scenario() else { return "This scenario cannot be read.".into() };
    if let Some(title) = scenario["title"].as_str() {
        return title.into();
    }

    let sections = inputs::sections(&scenario).unwrap_or_default();
    let Some(main) = sections.first() else { return String::new() };

    let mut briefs = Vec::new();
    for field in &main.fields {
        if let Some(brief) = field.brief() {
            briefs.push(format!("{}: {brief}", field.label));
        }
    }
    briefs.join(" · ")
}
