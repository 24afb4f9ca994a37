//! The list of inputs and the link, which replace the form in a printed report.

use leptos::prelude::*;

use super::{qr::qr, session::Session};
use crate::view::form::{Field, Place, Section};

/// The most characters of a long text, such as a catalogue, that are printed.
const MAX_TEXT: usize = 1500;
/// The most characters of the link that are printed. The link's target still holds the whole scenario.
const MAX_LINK_TEXT: usize = 3000;

/// Draws every input and the scenario's link, but only while the page is being printed.
pub fn inputs(session: Session) -> impl IntoView {
    move || session.printing.get().then(|| printed(session))
}

fn printed(session: Session) -> impl IntoView {
    let sections = move || session.sections.get().into_iter().filter(is_printed).map(section_view).collect_view();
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
