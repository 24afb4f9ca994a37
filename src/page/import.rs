//! Takes what is pasted, chosen or dropped, and shows what was understood before it replaces anything.

use std::time::Duration;

use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DataTransfer, Element, File};

use super::{
    browser, import_choices,
    plot::{Handling, plot},
    reader,
    results::table_view,
    session::Session,
};
use crate::{
    format::{
        document,
        import::{
            self,
            choices::{Choices, Remark},
        },
        number::counted,
        text,
    },
    study,
    view::{
        preview::{Preview, Request},
        proposal::Proposal,
    },
};

/// Typing is read after this pause.
const PAUSE: Duration = Duration::from_millis(300);
/// Longer text is read, but not shown in the box, which it would make slow.
const MAX_SHOWN: usize = 50_000;

#[derive(Clone, Copy)]
pub struct Importer {
    session: Session,
    dialog: NodeRef<html::Dialog>,
    picker: NodeRef<html::Input>,
    shown: RwSignal<String>,
    /// What was given.
    bytes: StoredValue<Vec<u8>>,
    choices: RwSignal<Choices>,
    /// The last preview. It stays in sight while the next is made.
    preview: RwSignal<Option<Preview>>,
    is_reading: RwSignal<bool>,
    timer: StoredValue<Option<TimeoutHandle>>,
}

/// A whole scenario needs no worker to be understood.
fn whole(bytes: &[u8]) -> Option<Result<Proposal, Remark>> {
    text::check_size(bytes.len()).ok()?;
    let text = text::decode(bytes).ok().filter(|text| import::is_scenario(text))?;
    Some(document::read(&text).and_then(|scenario| crate::view::preview::whole(&scenario)).map_err(Remark::from))
}

impl Importer {
    pub fn new(session: Session) -> Self {
        let importer = Self {
            session,
            dialog: NodeRef::new(),
            picker: NodeRef::new(),
            shown: RwSignal::default(),
            bytes: StoredValue::default(),
            choices: RwSignal::default(),
            preview: RwSignal::new(None),
            is_reading: RwSignal::new(false),
            timer: StoredValue::new(None),
        };
        Effect::watch(move || importer.choices.track(), move |_, _, _| importer.read_after(Duration::ZERO), false);
        let listeners = [
            window_event_listener(ev::dragover, |event| event.prevent_default()),
            window_event_listener(ev::drop, move |event| importer.intercept(&event, event.data_transfer())),
            window_event_listener(ev::paste, move |event| importer.intercept(&event, event.clipboard_data())),
        ];
        on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
        importer
    }

    /// Takes a file from anywhere on the page, and text from anywhere but a field.
    fn intercept(self, event: &web_sys::Event, data: Option<DataTransfer>) {
        let Some(data) = data else { return };
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let in_field = target.is_some_and(|target| target.matches("textarea, input[type=text]").unwrap_or(false));
        let text = data.get_data("text/plain").unwrap_or_default();
        // A spreadsheet puts a picture of its cells beside their text.
        let file = data
            .files()
            .and_then(|files| files.get(0))
            .filter(|file| text.is_empty() || !file.type_().starts_with("image/"));
        match file {
            Some(file) => self.take_file(file),
            None if in_field || text.trim().is_empty() => return,
            None => {
                self.show();
                self.take_text(text);
            }
        }
        event.prevent_default();
    }

    /// Opens the dialog, empty.
    pub fn show(self) {
        self.take_text(String::new());
        self.dialog.get_untracked().iter().filter(|dialog| !dialog.open()).for_each(|dialog| drop(dialog.show_modal()));
    }

    fn close(self) {
        self.dialog.get_untracked().iter().for_each(|dialog| dialog.close());
    }

    pub fn choose_file(self) {
        self.picker.get_untracked().iter().for_each(|input| input.click());
    }

    fn take_file(self, file: File) {
        spawn_local(async move {
            let bytes = browser::read(&file).await;
            if let Some(Ok(proposal)) = bytes.as_deref().ok().and_then(whole) {
                return self.accept(&proposal, &format!("{} is open.", file.name()));
            }
            self.show();
            match bytes {
                Ok(bytes) => self.take(bytes),
                Err(problem) => self.preview.set(Some(Preview::plain(Err(problem)))),
            }
        });
    }

    fn take_text(self, text: String) {
        self.take(text.into_bytes());
    }

    fn take(self, bytes: Vec<u8>) {
        let text = (bytes.len() <= MAX_SHOWN).then(|| text::decode(&bytes).ok()).flatten();
        self.shown.set(text.filter(|text| !text.contains('\0')).unwrap_or_default());
        self.bytes.set_value(bytes);
        self.preview.set(None);
        // The change of choices starts the reading.
        self.choices.set(Choices::default());
    }

    fn on_typing(self, text: String) {
        self.bytes.set_value(text.into_bytes());
        *self.choices.write_untracked() = Choices::default();
        self.read_after(PAUSE);
    }

    fn read_after(self, pause: Duration) {
        reader::cancel();
        self.timer.get_value().iter().for_each(TimeoutHandle::clear);
        let is_empty = self.bytes.read_value().trim_ascii().is_empty();
        self.is_reading.set(!is_empty);
        if is_empty {
            self.preview.update(|preview| drop(preview.take_if(|preview| preview.outcome.is_ok())));
        } else {
            self.timer.set_value(set_timeout_with_handle(move || self.read(), pause).ok());
        }
    }

    fn read(self) {
        let settle = move |preview| {
            self.preview.try_set(Some(preview));
            self.is_reading.try_set(false);
        };
        let Some(bytes) = self.bytes.try_get_value() else { return };
        if let Some(outcome) = whole(&bytes) {
            return settle(Preview::plain(outcome));
        }
        let scenario = self.session.scenario.get_untracked().to_string();
        reader::read(Request { scenario, bytes, choices: self.choices.get_untracked() }, settle);
    }

    fn accept(self, proposal: &Proposal, done: &str) {
        self.close();
        match document::read(&proposal.scenario).and_then(|scenario| study::complete(&scenario)) {
            Ok(scenario) => self.session.adopt(scenario, done),
            Err(error) => self.session.say(error.sentence()),
        }
    }

    /// What was understood, in words.
    fn verdict(preview: Preview) -> impl IntoView {
        let (class, text) = match preview.outcome {
            Ok(proposal) => ("summary", proposal.summary),
            Err(problem) => ("refusal", problem.text),
        };
        view! {
            <p class=class>{text}</p>
            {preview.notes.into_iter().map(|note| view! { <p class="warning">{note.text}</p> }).collect_view()}
        }
    }

    fn result(self, proposal: Proposal) -> impl IntoView {
        let Proposal { table, chart, left_out, .. } = proposal;
        let left_out = (!left_out.is_empty()).then(|| {
            view! {
                <details class="left-out" open>
                    <summary>{counted(left_out.len(), "entry is left out", "entries are left out")}</summary>
                    <p tabindex="0">{left_out.join("\n")}</p>
                </details>
            }
        });
        view! {
            {left_out}
            {chart.map(|chart| plot(self.session, Memo::new(move |_| Some(chart.clone())), Handling::Still))}
            {table.map(|table| view! { <div class="data">{table_view(table)}</div> })}
        }
    }

    pub fn dialog(self) -> impl IntoView {
        let chosen = move |_| {
            let Some(input) = self.picker.get_untracked() else { return };
            input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| self.take_file(file));
            input.set_value("");
        };
        let proposal = move || self.preview.get()?.outcome.ok();
        let replace = move |_| untrack(proposal).iter().for_each(|proposal| self.accept(proposal, "Imported."));
        let is_usable = move || {
            !self.is_reading.get() && self.preview.read().as_ref().is_some_and(|preview| preview.outcome.is_ok())
        };
        let offers =
            Memo::new(move |_| self.preview.read().as_ref().map(|preview| preview.offers.clone()).unwrap_or_default());
        view! {
            <dialog class="import" aria-labelledby="import-title" node_ref=self.dialog on:close=|_| reader::cancel()>
                <h2 id="import-title">"Import"</h2>
                <p class="caption">
                    "Satellites (TLE, OMM, OPM, OEM), areas (GeoJSON, KML, KMZ, WKT, zipped shapefile) or places (CSV, xlsx, ods, pasted cells). "
                    "You can also drop a file on the page. Nothing leaves your browser."
                </p>
                <textarea
                    rows="3" wrap="off" spellcheck="false" aria-label="Text to import" placeholder="Paste here" prop:value=self.shown
                    on:input=move |event| self.on_typing(event_target_value(&event))
                />
                <div class="understood" aria-live="polite" aria-busy=move || self.is_reading.get().to_string()>
                    {move || match self.preview.get() {
                        Some(preview) => Self::verdict(preview).into_any(),
                        None => self.is_reading.get().then(|| view! { <p class="caption">"Reading…"</p> }).into_any(),
                    }}
                </div>
                {import_choices::controls(offers, self.choices)}
                {import_choices::columns(offers, self.choices)}
                <div class="understood">{move || proposal().map(|proposal| self.result(proposal))}</div>
                <div class="actions">
                    <button on:click=move |_| self.choose_file()>"Choose a file"</button>
                    <button on:click=move |_| self.close()>"Cancel"</button>
                    <button class="primary" disabled=move || !is_usable() on:click=replace>"Use it"</button>
                </div>
                <input type="file" hidden node_ref=self.picker on:change=chosen />
            </dialog>
        }
    }
}
