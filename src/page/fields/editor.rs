//! Draws one field, and hands its edits to the session.

use std::time::Duration;

use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen_futures::spawn_local;

use crate::{
    format::number,
    page::{
        browser::{self, Timer},
        glossary::glossed,
        places,
        session::{RefusedText, Session},
    },
    view::form::{Control, Field, FieldKey, Role},
    workspace::storage::Draft,
};

/// How long typing must pause before the text is applied, so that "720" is not first read as 7 and 72.
const TYPING_PAUSE: Duration = Duration::from_millis(600);

#[derive(Clone, Copy)]
pub struct Editor {
    session: Session,
    field: Memo<Field>,
    key: StoredValue<FieldKey>,
    element_id: StoredValue<String>,
    /// The text that the user has typed, kept until the box loses focus. Refused text also goes into the session's
    /// drafts.
    typed: RwSignal<Option<String>>,
    /// What the last edit changed beyond this field, or why a choice could not be made.
    remark: RwSignal<Option<String>>,
    typing_timer: Timer,
}

/// These methods apply the user's edits.
impl Editor {
    pub fn new(session: Session, field: Memo<Field>, key: FieldKey, element_id: String) -> Self {
        let editor = Self {
            session,
            field,
            key: StoredValue::new(key),
            element_id: StoredValue::new(element_id),
            typed: RwSignal::new(None),
            remark: RwSignal::new(None),
            typing_timer: Timer::default(),
        };

        Effect::watch(move || session.generation.get(), move |_, _, _| editor.reset(), false);
        on_cleanup(move || editor.typing_timer.cancel());
        editor
    }

    fn reset(self) {
        self.typing_timer.cancel();
        self.typed.set(None);
        self.remark.set(None);
    }

    /// Applies the value that `value_for` gives, and returns any remark on side effects. The error is a whole sentence
    /// that starts with the field's label.
    fn edit(self, value_for: impl FnOnce(&Field) -> Result<Value, String>) -> Result<Option<String>, String> {
        let field = self.field.get_untracked();
        let outcome = value_for(&field).and_then(|value| self.session.edit(&self.key.get_value(), &field, value));
        outcome.map_err(|problem| format!("{} {problem}.", field.label))
    }

    /// Applies a choice, a switch or a button.
    fn choose(self, value: Value) {
        let remark = match self.edit(|_| Ok(value)) {
            Ok(remark) => remark,
            Err(problem) => Some(problem),
        };
        // A button may have removed its own section, and this signal with it.
        self.remark.try_set(remark);
    }

    fn apply_text(self, text: String) {
        let outcome = self.edit(|field| field.read(&field.with_present_time(text.clone(), &browser::utc_now())));
        // The text is applied again when its box loses focus. That second edit has no remark, and must not clear the
        // first one's.
        if let Ok(Some(remark)) = &outcome {
            self.remark.set(Some(remark.clone()));
        }
        let refused = outcome.err().map(|complaint| RefusedText { text, complaint });
        self.session.set_draft(&self.key.get_value(), refused);
    }

    fn apply_typed(self) {
        if let Some(text) = self.typed.get_untracked() {
            self.apply_text(text);
        }
    }

    fn on_typing(self, text: String) {
        self.typing_timer.cancel();
        self.remark.set(None);
        self.typed.set(Some(text));
        self.typing_timer.set(move || self.apply_typed(), TYPING_PAUSE);
    }

    fn on_leaving(self) {
        self.typing_timer.cancel();
        self.apply_typed();
        self.typed.set(None);
    }

    fn on_sliding(self, position: &str) {
        if let Control::Number { slider: Some(slider), .. } = self.field.get_untracked().control
            && let Ok(position) = position.parse()
        {
            self.reset();
            self.apply_text(number::exact(slider.value(position)));
        }
    }
}

/// These methods return what the field shows. They track the signals that they read.
impl Editor {
    fn draft(self) -> Option<Draft> {
        let study = self.session.about.get().name;
        let drafts = self.session.drafts.read();
        drafts.iter().find(|draft| draft.study == study && draft.at == *self.key.read_value()).cloned()
    }

    fn text(self) -> String {
        if let Some(typed) = self.typed.get() {
            return typed;
        }
        match self.draft() {
            Some(draft) => draft.text,
            None => self.field.read().text(),
        }
    }

    fn unit(self) -> String {
        match &self.field.read().control {
            Control::Number { unit, .. } => unit.clone(),
            _ => String::new(),
        }
    }

    fn slider_steps(self) -> Option<f64> {
        let Control::Number { slider, .. } = self.field.read().control else { return None };
        Some(slider?.steps())
    }

    /// Returns the slider's position in steps. A field with no value puts the slider at its low end.
    fn slider_position(self) -> f64 {
        let Control::Number { value, per_unit, slider: Some(slider), .. } = self.field.read().control else {
            return 0.0;
        };
        slider.position(value.map_or(slider.low, |value| value / per_unit))
    }

    fn complaint(self) -> Option<String> {
        if let Some(draft) = self.draft() {
            return Some(draft.complaint);
        }

        let complaints = self.session.complaints.read();
        let own = complaints.iter().find(|complaint| complaint.at == *self.key.read_value())?;
        Some(own.text.clone())
    }

    fn aria_invalid(self) -> Option<&'static str> {
        self.complaint().map(|_| "true")
    }
}

/// These methods build the field's HTML elements.
impl Editor {
    fn note_id(self) -> String {
        self.element_id.get_value() + ":note"
    }

    pub fn view(self) -> AnyView {
        let label = Memo::new(move |_| self.field.read().label.clone());
        let remark =
            move || self.remark.get().map(|remark| view! { <p class="note remark" role="status">{remark}</p> });

        let (class, control) = match self.field.read_untracked().control {
            Control::Button => {
                let press = move |_| self.choose(browser::utc_now().into());
                return view! { <button id=self.element_id.get_value() on:click=press>{label}</button> {remark} }
                    .into_any();
            }
            Control::Number { .. } => ("field number", self.number()),
            Control::Text(_) if self.field.read_untracked().role == Some(Role::Place) => {
                ("field text place", self.place_box())
            }
            Control::Text(_) => ("field text", self.text_box("text")),
            Control::Lines(_) => ("field lines", self.text_area()),
            Control::Choice(..) => ("field choice", self.select()),
            Control::Toggle(_) => ("field toggle", self.checkbox()),
        };

        // Half a row is too narrow for a remark, which then takes a row of its own.
        let is_half = self.field.read_untracked().is_half;

        view! {
            <div class=class class:half=move || self.field.read().is_half class:assumed=move || self.field.read().is_assumed>
                <label for=self.element_id.get_value()>{move || glossed(&label.read())}</label>
                {control}
                <p class="note" class:bad=move || self.complaint().is_some() id=self.note_id()>
                    {move || self.complaint().unwrap_or_else(|| self.field.read().help.clone())}
                </p>
                {move || (!is_half).then(remark)}
            </div>
            {move || is_half.then(remark)}
        }
        .into_any()
    }

    fn text_box(self, keyboard: &'static str) -> AnyView {
        view! {
            <input
                type="text"
                id=self.element_id.get_value()
                inputmode=keyboard
                placeholder=move || matches!(self.field.read().control, Control::Number { value: None, .. }).then_some("–")
                autocomplete="off"
                spellcheck="false"
                aria-describedby=self.note_id()
                aria-invalid=move || self.aria_invalid()
                prop:value=move || self.text()
                on:input=move |event| self.on_typing(event_target_value(&event))
                on:change=move |_| self.on_leaving()
            />
        }
        .into_any()
    }

    /// Draws a box that suggests places. A name is applied when it is picked from the list, or when the box is left.
    fn place_box(self) -> AnyView {
        let list_id = self.element_id.get_value() + ":places";
        let names = RwSignal::new(Vec::<String>::new());
        let on_focus = move |event: web_sys::FocusEvent| {
            event_target::<web_sys::HtmlInputElement>(&event).select();
            spawn_local(async move {
                if names.try_with_untracked(Vec::is_empty) == Some(true) {
                    names.try_set(places::names().await);
                }
            });
        };
        let apply = move |event| {
            let text = event_target_value(&event);
            spawn_local(async move {
                let found = places::find(&text).await;
                if self.typed.try_set(None).is_none() {
                    self.apply_text(found.unwrap_or(text));
                }
            });
        };

        view! {
            <input
                type="text"
                id=self.element_id.get_value()
                list=list_id.clone()
                placeholder="Country, sea, city"
                autocomplete="off"
                spellcheck="false"
                aria-describedby=self.note_id()
                aria-invalid=move || self.aria_invalid()
                prop:value=move || self.text()
                on:focus=on_focus
                on:input=move |event| self.typed.set(Some(event_target_value(&event)))
                on:change=apply
            />
            <datalist id=list_id>{move || names.get().into_iter().map(|name| view! { <option value=name></option> }).collect_view()}</datalist>
        }
        .into_any()
    }

    fn text_area(self) -> AnyView {
        view! {
            <textarea
                id=self.element_id.get_value()
                rows="4"
                wrap="off"
                spellcheck="false"
                aria-describedby=self.note_id()
                aria-invalid=move || self.aria_invalid()
                prop:value=move || self.text()
                on:input=move |event| self.on_typing(event_target_value(&event))
                on:change=move |_| self.on_leaving()
            />
        }
        .into_any()
    }

    fn number(self) -> AnyView {
        let slider = match self.field.read_untracked().control {
            Control::Number { slider, .. } => slider,
            _ => None,
        };
        let range = slider.map(|_| self.range());

        // A phone's decimal keypad has no minus sign.
        let keyboard = if slider.is_some_and(|slider| slider.low >= 0.0) { "decimal" } else { "text" };

        view! {
            <span class="amount">
                {self.text_box(keyboard)}
                <span class="unit">{move || self.unit()}</span>
            </span>
            {range}
        }
        .into_any()
    }

    fn range(self) -> impl IntoView {
        view! {
            <input
                type="range"
                min="0"
                max=move || self.slider_steps()
                prop:value=move || self.slider_position()
                on:input=move |event| self.on_sliding(&event_target_value(&event))
                aria-label=move || format!("{} slider", self.field.read().label)
                aria-valuetext=move || number::with_unit(&self.text(), &self.unit())
            />
        }
    }

    fn select(self) -> AnyView {
        let chosen = Memo::new(move |_| match &self.field.read().control {
            Control::Choice(chosen, _) => *chosen,
            _ => None,
        });
        let labels = Memo::new(move |_| match &self.field.read().control {
            Control::Choice(_, labels) => labels.clone(),
            _ => Vec::new(),
        });

        let option = move |(index, label): (usize, String)| {
            view! { <option value=index prop:selected=move || chosen.get() == Some(index)>{label}</option> }
        };
        let choose = move |event| {
            if let Some(index) = browser::chosen_index(&event) {
                self.choose(index.into());
            }
            // The browser shows the option that was picked, even if the edit was refused.
            if let Some(chosen) = chosen.try_get_untracked() {
                let value = chosen.map(|index| index.to_string()).unwrap_or_default();
                event_target::<web_sys::HtmlSelectElement>(&event).set_value(&value);
            }
        };

        view! {
            <select
                id=self.element_id.get_value()
                aria-describedby=self.note_id()
                aria-invalid=move || self.aria_invalid()
                on:change=choose
            >
                {move || chosen.get().is_none().then(|| view! { <option value="" selected>"Choose…"</option> })}
                {move || labels.get().into_iter().enumerate().map(option).collect_view()}
            </select>
        }
        .into_any()
    }

    fn checkbox(self) -> AnyView {
        let choose = move |event| {
            self.choose(event_target_checked(&event).into());
            // The browser has already turned the box, even if the edit was refused.
            if let Some(field) = self.field.try_get_untracked() {
                event_target::<web_sys::HtmlInputElement>(&event).set_checked(field.control == Control::Toggle(true));
            }
        };

        view! {
            <input
                type="checkbox"
                id=self.element_id.get_value()
                aria-describedby=self.note_id()
                prop:checked=move || self.field.read().control == Control::Toggle(true)
                on:change=choose
            />
        }
        .into_any()
    }
}
