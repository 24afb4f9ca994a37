//! The buttons and menus beside a study's heading.

use std::time::Duration;

use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{HtmlElement, Node};

use super::{address, browser, import::Importer, session::Session};
use crate::{
    view::{about::About, lesson::Step, pin},
    worker::protocol::REPORT,
};

/// A list of buttons that drops down, and closes on a choice, on Escape, or on a click elsewhere.
fn menu(title: &'static str, items: impl IntoView + 'static) -> impl IntoView {
    let (details, summary) = (NodeRef::<html::Details>::new(), NodeRef::<html::Summary>::new());
    let close = move || details.get_untracked().iter().for_each(|details| details.set_open(false));
    let outside = move |target: Option<web_sys::EventTarget>| {
        let node = target.and_then(|target| target.dyn_into::<Node>().ok());
        node.is_some() && details.get_untracked().is_some_and(|details| !details.contains(node.as_ref()))
    };
    let listener = window_event_listener(ev::pointerdown, move |event| _ = outside(event.target()).then(close));
    on_cleanup(move || listener.remove());
    let finish = move || {
        summary.get_untracked().iter().for_each(|summary: &HtmlElement| drop(summary.focus()));
        close();
    };
    view! {
        <details
            class="menu" node_ref=details
            on:keydown=move |event| _ = (event.key() == "Escape").then(finish)
            on:focusout=move |event| _ = outside(event.related_target()).then(close)
        >
            <summary node_ref=summary>{title}</summary>
            <div on:click=move |_| finish()>{items}</div>
        </details>
    }
}

/// Puts text on the clipboard, or says that it could not.
async fn copy(session: Session, text: &str) -> bool {
    let done = browser::copy(text).await;
    if !done {
        session.say("The browser did not allow copying. Copy the address instead, or save the scenario as a file.");
    }
    done
}

fn copy_link(session: Session) -> impl IntoView {
    let copied = RwSignal::new(false);
    let press = move |_| {
        spawn_local(async move {
            if copy(session, &session.link()).await {
                copied.try_set(true);
                let unread = session
                    .draft
                    .get_untracked()
                    .map(|draft| format!("The link has the last value that could be read. {}", draft.complaint));
                session.say_of_link(&unread.unwrap_or_default(), None);
                set_timeout(move || _ = copied.try_set(false), Duration::from_secs(2));
            }
        });
    };
    view! { <button class="primary" aria-live="polite" on:click=press>{move || if copied.get() { "Copied" } else { "Copy link" }}</button> }
}

fn copy_embed(session: Session) {
    let (address, title) = (address::embedding(&session.link()), session.about.get_untracked().question);
    let code = format!("<iframe src=\"{address}\" title=\"{title}\" width=\"100%\" height=\"640\"></iframe>");
    spawn_local(async move {
        if copy(session, &code).await {
            session.say("The code for a course page is on the clipboard.");
        }
    });
}

pub fn actions(session: Session, importer: Importer) -> impl IntoView {
    let lessons = move || {
        let firsts = Step::firsts(session.about.get().name);
        let button = |step: Step| {
            let label = if firsts.len() == 1 { "Lesson" } else { step.lesson_title() };
            view! { <button on:click=move |_| step.scenario().into_iter().for_each(|start| session.open(start))>{label}</button> }
        };
        firsts.iter().copied().map(button).collect_view()
    };
    let unusable = move || session.has_bad_input();
    let orbitless =
        move || session.is_stale() || session.sheet.read().as_ref().is_none_or(|sheet| sheet.carried.is_none());
    let others = move || {
        let button = |study: About| view! { <button disabled=orbitless on:click=move |_| session.carry(study)>{study.tab}</button> };
        About::all().filter(|study| study.name != session.about.get().name).map(button).collect_view()
    };
    let files = view! {
        <button on:click=move |_| importer.choose_file()>"Open scenario"</button>
        <button on:click=move |_| session.listing_recent.set(true)>"Recent work"</button>
        <button on:click=move |_| session.save_scenario()>"Save scenario"</button>
        <button disabled=unusable on:click=move |_| session.export(REPORT.into())>"Download report"</button>
        <button disabled=unusable on:click=move |_| drop(window().print())>"Print"</button>
        <button on:click=move |_| copy_embed(session)>"Copy embed code"</button>
    };
    view! {
        <div class="actions">
            {lessons}
            <button on:click=move |_| importer.show()>"Import…"</button>
            <button disabled=unusable on:click=move |_| session.change(pin::pinned(&session.scenario.get_untracked()), "")>"Pin result"</button>
            {menu("Use this orbit in…", others)}
            {menu("Files", files)}
            {copy_link(session)}
        </div>
    }
}
