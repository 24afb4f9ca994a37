//! Draws the sections of a form, or chosen fields of them.

mod editor;

use std::mem::discriminant;

use leptos::{html, prelude::*};

use self::editor::Editor;
use super::session::Session;
use crate::view::{
    form::{Control, Field, FieldKey, Place, Section},
    lesson::Step,
};

/// Draws the form's main fields, followed by its folded sections.
pub fn panel(session: Session) -> impl IntoView {
    let folded_ids = move || {
        let sections = session.sections.read();
        let folded = sections.iter().filter(|section| section.place == Place::Folded);
        folded.map(|section| section.id.clone()).collect::<Vec<_>>()
    };

    view! {
        {fields(session, section(session, "main".into()), "form")}
        <For each=folded_ids key=String::clone children=move |id| fold(session, section(session, id)) />
    }
}

/// Draws the controls of one chart. `scope` prefixes their element ids, so that a field can be shown in two places.
pub fn of_chart(session: Session, chart: &str, scope: &'static str) -> impl IntoView + use<> {
    fields(session, section(session, format!("chart-{chart}")), scope)
}

/// Draws the sliders of the first section that has any, for a presentation.
pub fn sliders(session: Session) -> impl IntoView {
    fields(session, selection(session, has_slider), "stage")
}

/// Draws the controls that a lesson's step asks the reader to use.
pub fn of_lesson(session: Session, step: Step) -> impl IntoView {
    fields(session, selection(session, move |field| step.is_control(field)), "lesson")
}

/// Draws one field wherever it is in the form, for as long as the form has it.
pub fn of_task(session: Session, key: FieldKey) -> impl IntoView {
    let own = Memo::new(move |_| {
        let sections = session.sections.read();
        let (section, field) = key.find(&sections)?;
        Some(Section { fields: vec![field.clone()], ..section.clone() })
    });
    fields(session, own, "task")
}

fn has_slider(field: &Field) -> bool {
    matches!(field.control, Control::Number { slider: Some(_), .. })
}

fn section(session: Session, id: String) -> Memo<Option<Section>> {
    Memo::new(move |_| session.sections.read().iter().find(|section| section.id == id).cloned())
}

/// Returns the first section that has a field which passes `keep`, with its other fields removed.
fn selection(session: Session, keep: impl Fn(&Field) -> bool + Send + Sync + 'static) -> Memo<Option<Section>> {
    Memo::new(move |_| {
        let mut section = session.sections.read().iter().find(|section| section.fields.iter().any(&keep))?.clone();
        section.fields.retain(&keep);
        Some(section)
    })
}

/// Draws a folded section, which opens by itself when one of its fields has an error.
fn fold(session: Session, section: Memo<Option<Section>>) -> impl IntoView {
    let details = NodeRef::<html::Details>::new();
    Effect::new(move || {
        let at_fault = sections_at_fault(session);
        if let Some(details) = details.get()
            && section.read_untracked().as_ref().is_some_and(|section| at_fault.contains(&section.id))
        {
            details.set_open(true);
        }
    });

    view! {
        <details class="section" node_ref=details>
            <summary>{move || section.read().as_ref().map(|section| section.title.clone())}</summary>
            {fields(session, section, "form")}
        </details>
    }
}

/// Returns the ids of the sections that hold a field with an error, or the first field with refused text.
fn sections_at_fault(session: Session) -> Vec<String> {
    let mut ids: Vec<_> = session.complaints.read().iter().map(|complaint| complaint.at.section.clone()).collect();
    if let Some(draft) = session.draft.get() {
        ids.push(draft.at.section);
    }
    ids
}

/// Draws a section's fields. A field keeps its elements while its value changes, so that a drag or a caret is never
/// lost. `scope` prefixes the element ids, so that a field can be shown in two places.
fn fields(session: Session, section: Memo<Option<Section>>, scope: &'static str) -> impl IntoView {
    let all = move || section.get().map(|section| section.fields).unwrap_or_default();

    // A field's elements are rebuilt only when its study, id or kind of control changes, or it gains or loses a slider.
    let identity = move |field: &Field| {
        let study = session.about.get_untracked().name;
        (study, field.id.clone(), discriminant(&field.control), has_slider(field))
    };

    view! {
        <div class="fields">
            <For each=all key=identity children=move |field| field_view(session, section, scope, field) />
        </div>
    }
}

/// Draws one field and updates it as its section changes. If the field leaves the section, it falls back to `first`.
fn field_view(session: Session, section: Memo<Option<Section>>, scope: &str, first: Field) -> AnyView {
    let section_id = section.read_untracked().as_ref().map(|section| section.id.clone()).unwrap_or_default();
    let element_id = format!("{scope}:{section_id}:{}", first.id.replace(' ', "-"));
    let key = FieldKey { section: section_id, field: first.id.clone() };

    let field = Memo::new(move |_| {
        let section = section.read();
        let latest = section.as_ref().and_then(|section| section.fields.iter().find(|field| field.id == first.id));
        latest.unwrap_or(&first).clone()
    });

    Editor::new(session, field, key, element_id).view()
}
