//! Printing: the wait for the result, and what a printed report has in place of the form.

use std::time::Duration;

use leptos::{ev, prelude::*};

use super::{browser, qr::qr, session::Session};
use crate::view::form::{Field, Place, Section};

/// The most characters of a long text, such as a catalogue, that are printed.
const MAX_TEXT: usize = 1500;
/// The most characters of the link that are printed. The link's target still holds the whole scenario.
const MAX_LINK_TEXT: usize = 3000;

/// From now on, Ctrl+P asks for a printout as the Print button does, and a printout that was asked for starts once
/// the result is finished.
pub fn listen(session: Session) {
    window_event_listener(ev::keydown, move |event| {
        let is_computing = untrack(|| !session.is_final() && !session.has_bad_input() && !session.validating.get());
        if browser::is_shortcut(&event) && event.key() == "p" && is_computing {
            event.prevent_default();
            session.waits_to_print.set(true);
        }
    });

    Effect::new(move || {
        if session.waits_to_print.get() && (session.is_final() || session.has_bad_input()) {
            session.waits_to_print.set(false);
            // The finished result is drawn in the tasks that are already queued.
            if untrack(|| session.is_final()) {
                set_timeout(|| _ = window().print(), Duration::ZERO);
            }
        }
    });
}

/// Says that a printout waits for the result, while it does.
pub fn waiting(session: Session) -> impl IntoView {
    let is_waiting = Memo::new(move |_| session.waits_to_print.get() && !session.is_final());
    move || {
        is_waiting.get().then(|| {
            view! {
                <div class="floating notice" role="status">
                    <p>"Printing starts when the result is finished."</p>
                    <button on:click=move |_| session.waits_to_print.set(false)>"Cancel"</button>
                </div>
            }
        })
    }
}

/// Draws every input and the scenario's link, but only while the page is being printed.
pub fn inputs(session: Session) -> impl IntoView {
    move || session.printing.get().then(|| printed(session))
}

fn printed(session: Session) -> impl IntoView {
    let sections = move || {
        session.sections.read().iter().filter(|section| is_printed(section)).cloned().map(section_view).collect_view()
    };
    let link = session.link();
    let link_text: String = link.chars().take(MAX_LINK_TEXT).collect();

    view! {
        <div class="printed">
            <h2>"Inputs"</h2>
            <div class="columns">{sections}</div>
            <h2>"Link"</h2>
            <div class="link">
                {qr(&link)}
                <a href=link.clone()>{link_text}</a>
            </div>
        </div>
    }
}

fn is_printed(section: &Section) -> bool {
    let is_of_chart = section.place == Place::Chart;
    !is_of_chart && section.id != "note" && section.fields.iter().any(|field| value(field).is_some())
}

fn section_view(section: Section) -> impl IntoView {
    let title = if section.title.is_empty() { "Main inputs".into() } else { section.title };

    view! {
        <section>
            <h3>{title}</h3>
            <dl>{section.fields.iter().filter_map(row).collect_view()}</dl>
        </section>
    }
}

fn row(field: &Field) -> Option<impl IntoView + use<>> {
    let value = value(field)?;

    Some(view! {
        <div>
            <dt>{field.label.clone()}</dt>
            <dd>{value}</dd>
        </div>
    })
}

fn value(field: &Field) -> Option<String> {
    let text = field.shown()?;
    if text.chars().count() <= MAX_TEXT {
        return Some(text);
    }

    let start: String = text.chars().take(MAX_TEXT).collect();
    Some(format!("{start}… (the rest is in the link)"))
}
