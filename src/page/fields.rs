//! Draws a form's fields, and hands their edits to the session.

use std::{mem::discriminant, time::Duration};

use leptos::{html, prelude::*};
use serde_json::Value;

use super::session::Session;
use crate::{
    format::number,
    view::{
        form::{Control, Field, FieldKey, Place, Section},
        lesson::Step,
        work::Draft,
    },
};

/// How long typing must pause before it counts, so that "720" is not first read as 7 and 72.
const PAUSE: Duration = Duration::from_millis(600);

/// The main fields, then the folded sections.
pub fn panel(session: Session) -> impl IntoView {
    let folded = move || {
        let sections = session.sections.read();
        sections
            .iter()
            .filter(|section| section.place == Place::Folded)
            .map(|section| section.id.clone())
            .collect::<Vec<_>>()
    };
    view! {
        {fields(session, section(session, "main".into()), "form")}
        <For each=folded key=String::clone children=move |id| fold(session, section(session, id)) />
    }
}

/// The controls of one chart.
pub fn of_chart(session: Session, chart: &str, scope: &'static str) -> impl IntoView + use<> {
    fields(session, section(session, format!("chart-{chart}")), scope)
}

/// The first section that has fields of some kind, with those alone.
fn selection(session: Session, keep: impl Fn(&Field) -> bool + Send + Sync + 'static) -> Memo<Option<Section>> {
    Memo::new(move |_| {
        let mut section = session.sections.read().iter().find(|section| section.fields.iter().any(&keep))?.clone();
        section.fields.retain(&keep);
        Some(section)
    })
}

fn has_slider(field: &Field) -> bool {
    matches!(field.control, Control::Number { slider: Some(_), .. })
}

/// The main sliders.
pub fn sliders(session: Session) -> impl IntoView {
    fields(session, selection(session, has_slider), "stage")
}

pub fn of_lesson(session: Session, step: Step) -> impl IntoView {
    fields(session, selection(session, move |field| step.is_control(field)), "lesson")
}

fn section(session: Session, id: String) -> Memo<Option<Section>> {
    Memo::new(move |_| session.sections.read().iter().find(|section| section.id == id).cloned())
}

/// A folded section, which opens by itself when it holds a field at fault.
fn fold(session: Session, section: Memo<Option<Section>>) -> impl IntoView {
    let details = NodeRef::<html::Details>::new();
    Effect::new(move || {
        let mut at_fault =
            Vec::from_iter(session.complaints.read().iter().map(|complaint| complaint.at.section.clone()));
        at_fault.extend(session.draft.get().map(|draft| draft.at.section));
        if let Some(details) = details.get()
            && section.read_untracked().as_ref().is_some_and(|own| at_fault.contains(&own.id))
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

/// A field keeps its elements while its value changes, so that a drag or a caret is never lost.
/// `scope` keeps apart the ids of a field that is shown twice.
fn fields(session: Session, section: Memo<Option<Section>>, scope: &'static str) -> impl IntoView {
    let all = move || section.get().map(|section| section.fields).unwrap_or_default();
    let identity = move |field: &Field| {
        (session.about.get_untracked().name, field.id.clone(), discriminant(&field.control), has_slider(field))
    };
    let child = move |first: Field| {
        let own_section = section.read_untracked().as_ref().map(|own| own.id.clone()).unwrap_or_default();
        let id = format!("{scope}:{own_section}:{}", first.id.replace(' ', "-"));
        let key = FieldKey { section: own_section, field: first.id.clone() };
        let field = Memo::new(move |_| {
            let section = section.read();
            section.iter().flat_map(|own| &own.fields).find(|field| field.id == first.id).unwrap_or(&first).clone()
        });
        Editor::new(session, field, key, id).view()
    };
    view! { <div class="fields"><For each=all key=identity children=child /></div> }
}

#[derive(Clone, Copy)]
struct Editor {
    session: Session,
    field: Memo<Field>,
    key: StoredValue<FieldKey>,
    id: StoredValue<String>,
    /// What the user has typed, until the box is left. Text that is refused goes into the session's drafts.
    typed: RwSignal<Option<String>>,
    /// What the last edit changed beyond this field, or why a choice could not be made.
    remark: RwSignal<Option<String>>,
    timer: StoredValue<Option<TimeoutHandle>>,
}

impl Editor {
    fn new(session: Session, field: Memo<Field>, key: FieldKey, id: String) -> Self {
        let editor = Self {
            session,
            field,
            key: StoredValue::new(key),
            id: StoredValue::new(id),
            typed: RwSignal::new(None),
            remark: RwSignal::new(None),
            timer: StoredValue::new(None),
        };
        Effect::watch(move || session.generation.get(), move |_, _, _| editor.reset(), false);
        on_cleanup(move || editor.stop_timer());
        editor
    }

    fn stop_timer(self) {
        self.timer.try_get_value().flatten().iter().for_each(TimeoutHandle::clear);
    }

    fn reset(self) {
        self.stop_timer();
        self.typed.set(None);
        self.remark.set(None);
    }

    /// The error is a whole sentence.
    fn edit(self, value: impl FnOnce(&Field) -> Result<Value, String>) -> Result<Option<String>, String> {
        let field = self.field.get_untracked();
        let outcome = value(&field).and_then(|value| self.session.edit(&self.key.get_value(), &field, value));
        outcome.map_err(|problem| format!("{} {problem}.", field.label))
    }

    /// Applies a choice, a switch or a button.
    fn choose(self, value: Value) {
        let remark = self.edit(|_| Ok(value)).unwrap_or_else(Some);
        // A button may have taken its own section away.
        self.remark.try_set(remark);
    }

    fn apply_text(self, text: String) {
        let refused = self.edit(|field| field.read(&field.with_today(text.clone(), &super::browser::today()))).err();
        self.session.set_draft(&self.key.get_value(), refused.map(|complaint| (text, complaint)));
    }

    fn apply_typed(self) {
        if let Some(text) = self.typed.get_untracked() {
            self.apply_text(text);
        }
    }

    fn on_typing(self, text: String) {
        self.stop_timer();
        self.typed.set(Some(text));
        self.timer.set_value(set_timeout_with_handle(move || self.apply_typed(), PAUSE).ok());
    }

    fn on_leaving(self) {
        self.stop_timer();
        self.apply_typed();
        self.typed.set(None);
    }

    fn draft(self) -> Option<Draft> {
        let study = self.session.about.get().name;
        self.session
            .drafts
            .read()
            .iter()
            .find(|draft| draft.study == study && draft.at == *self.key.read_value())
            .cloned()
    }

    fn text(self) -> String {
        self.typed.get().or_else(|| Some(self.draft()?.text)).unwrap_or_else(|| self.field.read().text())
    }

    fn complaint(self) -> Option<String> {
        self.draft().map(|draft| draft.complaint).or_else(|| {
            let complaints = self.session.complaints.read();
            Some(complaints.iter().find(|complaint| complaint.at == *self.key.read_value())?.text.clone())
        })
    }

    fn invalid(self) -> Option<&'static str> {
        self.complaint().map(|_| "true")
    }

    fn note_id(self) -> String {
        self.id.get_value() + ":note"
    }

    fn view(self) -> AnyView {
        let label = move || self.field.read().label.clone();
        let (class, control) = match self.field.read_untracked().control {
            Control::Button => {
                return view! { <button on:click=move |_| self.choose(Value::Null)>{label}</button> }.into_any();
            }
            Control::Number { .. } => ("field number", self.number()),
            Control::Text(_) => ("field text", self.text_box("text")),
            Control::Lines(_) => ("field lines", self.text_area()),
            Control::Choice(..) => ("field choice", self.select()),
            Control::Toggle(_) => ("field toggle", self.checkbox()),
        };
        view! {
            <div class=class>
                <label for=self.id.get_value()>{label}</label>
                {control}
                <p class="note" class:bad=move || self.complaint().is_some() id=self.note_id()>
                    {move || self.complaint().unwrap_or_else(|| self.field.read().help.clone())}
                </p>
                {move || self.remark.get().map(|remark| view! { <p class="note remark" role="status">{remark}</p> })}
            </div>
        }
        .into_any()
    }

    fn text_box(self, keyboard: &'static str) -> AnyView {
        view! {
            <input
                type="text" id=self.id.get_value() inputmode=keyboard autocomplete="off" spellcheck="false"
                aria-describedby=self.note_id() aria-invalid=move || self.invalid() prop:value=move || self.text()
                on:input=move |event| self.on_typing(event_target_value(&event)) on:change=move |_| self.on_leaving()
            />
        }
        .into_any()
    }

    fn text_area(self) -> AnyView {
        view! {
            <textarea
                id=self.id.get_value() rows="4" wrap="off" spellcheck="false"
                aria-describedby=self.note_id() aria-invalid=move || self.invalid() prop:value=move || self.text()
                on:input=move |event| self.on_typing(event_target_value(&event)) on:change=move |_| self.on_leaving()
            />
        }
        .into_any()
    }

    fn number(self) -> AnyView {
        let parts = move || match self.field.read().control {
            Control::Number { value, unit, per_unit, slider } => (value.map(|value| value / per_unit), unit, slider),
            _ => (None, "", None),
        };
        let slide = move |event| {
            if let (Some(slider), Ok(position)) = (untrack(parts).2, event_target_value(&event).parse()) {
                self.reset();
                self.apply_text(number::exact(slider.value(position)));
            }
        };
        let position = move || parts().2.map_or(0.0, |slider| slider.position(parts().0.unwrap_or(slider.low)));
        let range = untrack(parts).2.map(|_| {
            view! {
                <input
                    type="range" min="0" max=move || parts().2.map(|slider| slider.steps()) prop:value=position on:input=slide
                    aria-label=move || format!("{} slider", self.field.read().label)
                    aria-valuetext=move || number::with_unit(&self.text(), parts().1)
                />
            }
        });
        // A phone's decimal keypad has no minus sign.
        let keyboard = if untrack(parts).2.is_some_and(|slider| slider.low >= 0.0) { "decimal" } else { "text" };
        view! { <span class="amount">{self.text_box(keyboard)} <span class="unit">{move || parts().1}</span></span> {range} }.into_any()
    }

    fn select(self) -> AnyView {
        let choice = move || match &self.field.read().control {
            Control::Choice(chosen, labels) => (*chosen, labels.clone()),
            _ => (None, Vec::new()),
        };
        let (chosen, labels) = (Memo::new(move |_| choice().0), Memo::new(move |_| choice().1));
        let option = move |(index, label): (usize, String)| {
            view! { <option value=index prop:selected=move || chosen.get() == Some(index)>{label}</option> }
        };
        let choose = move |event| _ = event_target_value(&event).parse().map(|index: usize| self.choose(index.into()));
        view! {
            <select id=self.id.get_value() aria-describedby=self.note_id() aria-invalid=move || self.invalid() on:change=choose>
                {move || chosen.get().is_none().then(|| view! { <option value="" selected>"Choose…"</option> })}
                {move || labels.get().into_iter().enumerate().map(option).collect_view()}
            </select>
        }
        .into_any()
    }

    fn checkbox(self) -> AnyView {
        view! {
            <input
                type="checkbox" id=self.id.get_value() aria-describedby=self.note_id()
                prop:checked=move || self.field.read().control == Control::Toggle(true)
                on:change=move |event| self.choose(event_target_checked(&event).into())
            />
        }
        .into_any()
    }
}
