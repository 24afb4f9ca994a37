//! What a printed report has in place of the form.

use leptos::prelude::*;

use super::{qr::qr, session::Session};
use crate::view::form::{Field, Place};

/// The most characters of a long text, such as a catalogue, that are printed.
const MAX_TEXT: usize = 1500;

fn value(field: &Field) -> Option<String> {
    let text = field.shown()?;
    Some(if text.chars().count() > MAX_TEXT {
        text.chars().take(MAX_TEXT).chain("… (the rest is in the link)".chars()).collect()
    } else {
        text
    })
}

/// Every input, and the link.
pub fn inputs(session: Session) -> impl IntoView {
    let list = move || {
        let sections = session.sections.get().into_iter().filter(|section| !matches!(section.place, Place::Chart(_)));
        let row = |field: &Field| Some(view! { <div><dt>{field.label.clone()}</dt><dd>{value(field)?}</dd></div> });
        let filled = sections
            .filter(|section| section.id != "note" && section.fields.iter().any(|field| value(field).is_some()));
        let block = |section: crate::view::form::Section| {
            let title = if section.title.is_empty() { "Main inputs".into() } else { section.title };
            view! { <section><h3>{title}</h3><dl>{section.fields.iter().filter_map(row).collect_view()}</dl></section> }
        };
        filled.map(block).collect_view()
    };
    move || {
        session.printing.get().then(|| {
            let link = session.link();
            view! {
                <div class="printed">
                    <h2>"Inputs"</h2>
                    <div class="columns">{list}</div>
                    <h2>"Link"</h2>
                    <div class="link">{qr(&link)} <a href=link.clone()>{link.chars().take(3000).collect::<String>()}</a></div>
                </div>
            }
        })
    }
}
