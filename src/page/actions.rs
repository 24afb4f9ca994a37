//! The buttons and menus beside a study's heading, and those under its first results.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::{
    brief,
    clipboard::{confirm, copy, copy_embed_code},
    guide, homework,
    import::Importer,
    menu::menu,
    session::Session,
    storage::LASTING_COPY,
};
use crate::{
    mission::MISSION,
    view::{about::About, lesson::Step},
    worker::protocol::REPORT,
    workspace::Workspace,
};

/// Draws what stands beside the heading. A phone has no room there for Homework, which is then among the next steps.
pub fn sharing(session: Session, importer: Importer) -> impl IntoView {
    view! {
        <div class="actions">
            {menu("Files", file_buttons(session, importer))}
            <div class="if-wide">{menu("Homework", homework::buttons(session))}</div>
            {copy_link_button(session, "Copy link")}
        </div>
    }
}

/// Draws what a reader may do next, once the answer has been read.
pub fn next_steps(session: Session, importer: Importer) -> impl IntoView {
    let pin_result = move |_| session.edit_in_place(false, Workspace::pin);

    view! {
        <div class="actions next">
            {move || lesson_buttons(session)}
            <div class="if-narrow">{menu("Homework", homework::buttons(session))}</div>
            <button on:click=move |_| importer.show()>"Import…"</button>
            <button disabled=move || session.has_bad_input() on:click=pin_result>"Pin result"</button>
            {menu("Use this orbit in…", move || other_study_buttons(session))}
        </div>
    }
}

fn lesson_buttons(session: Session) -> impl IntoView {
    let first_steps = Step::firsts(session.tab.get().name);

    let button = |step: Step| {
        let label = if first_steps.len() == 1 { "Lesson" } else { step.lesson_title() };
        let begin = move |_| guide::begin(session, step);
        view! { <button on:click=begin>{label}</button> }
    };
    first_steps.iter().copied().map(button).collect_view()
}

fn other_study_buttons(session: Session) -> impl IntoView {
    let has_no_orbit =
        move || session.is_stale() || session.runs.sheet.read().as_ref().is_none_or(|sheet| sheet.copied.is_none());

    let button = |study: About| {
        view! { <button disabled=has_no_orbit on:click=move |_| session.copy_orbit_to(study)>{study.tab}</button> }
    };
    About::all().filter(|study| study.name != session.about.get().name).map(button).collect_view()
}

fn file_buttons(session: Session, importer: Importer) -> impl IntoView {
    let has_bad_input = move || session.has_bad_input();

    view! {
        <button on:click=move |_| importer.choose_file()>"Open scenario"</button>
        <button on:click=move |_| session.listing_recent.set(true)>"Recent work"</button>
        <button on:click=move |_| session.save_scenario()>"Save scenario"</button>
        <p class="caption">{LASTING_COPY}</p>
        <button disabled=has_bad_input on:click=move |_| session.export(REPORT.into())>"Download report"</button>
        <button disabled=has_bad_input on:click=move |_| session.waits_to_print.set(true)>"Print"</button>
        <button hidden=move || session.tab.get().name != MISSION disabled=has_bad_input on:click=move |_| brief::save(session)>
            "Save the brief for Word"
        </button>
        <button on:click=move |_| copy_embed_code(session)>"Copy embed code"</button>
    }
}

pub fn copy_link_button(session: Session, label: &'static str) -> impl IntoView {
    let is_copied = RwSignal::new(false);

    view! {
        <button class="primary" aria-live="polite" on:click=move |_| spawn_local(copy_link(session, is_copied))>
            {move || if is_copied.get() { "Copied" } else { label }}
        </button>
    }
}

async fn copy_link(session: Session, is_copied: RwSignal<bool>) {
    if !copy(session, &session.link()).await {
        return;
    }
    confirm(is_copied);

    let caveat = match session.draft.get_untracked() {
        Some(draft) => format!("One input is invalid, so the link holds its last valid value. {}", draft.complaint),
        None => String::new(),
    };
    session.say_with_link_warning(&caveat);
}
