//! Imports text or a file that is pasted, chosen or dropped, and previews the result before it replaces anything.

use std::time::Duration;

use leptos::{ev, html, prelude::*};
use serde_json::Value;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DataTransfer, Event, File};

use super::{
    browser::{self, Timer},
    import_choices,
    plot::{Handling, plot},
    programs, reader,
    session::Session,
    table::table_view,
};
use crate::{
    format::{
        document,
        error::Checked,
        import::{
            self,
            choices::{Choices, Remark},
        },
        number::counted,
        text,
    },
    view::mission::tab,
    view::{
        about::About,
        inputs,
        preview::{self, Preview, Request},
        proposal::Proposal,
    },
    workspace::Author,
};

/// Typed text is read once typing has paused for this long.
const TYPING_PAUSE: Duration = Duration::from_millis(300);
/// A text of more bytes than this is imported but not shown, because it would make the text box slow.
const MAX_SHOWN: usize = 50_000;

#[derive(Clone, Copy)]
pub struct Importer {
    session: Session,
    dialog: NodeRef<html::Dialog>,
    picker: NodeRef<html::Input>,
    /// The text in the box.
    shown: RwSignal<String>,
    /// The bytes of the file or text to import.
    bytes: StoredValue<Vec<u8>>,
    choices: RwSignal<Choices>,
    /// The latest preview, which stays visible while the next one is made.
    preview: RwSignal<Option<Preview>>,
    is_reading: RwSignal<bool>,
    timer: Timer,
}

/// Returns the scenario in a file, if the file is meant as a whole scenario. No worker is needed to read such a file.
fn as_whole_scenario(bytes: &[u8]) -> Option<Checked<Value>> {
    text::check_size(bytes.len()).ok()?;
    let text = text::decode(bytes).ok()?;
    import::is_scenario(&text).then(|| document::read(&text))
}

fn study_name(scenario: &Value) -> Option<&'static str> {
    Some(About::of(document::study_name(scenario).ok()?).ok()?.name)
}

/// Makes the proposal for a whole scenario, once its study's program is loaded.
fn propose_whole(scenario: Checked<Value>, then: impl FnOnce(Result<Proposal, Remark>) + 'static) {
    programs::when_loaded(scenario.as_ref().ok().and_then(study_name), move || {
        let proposal = scenario.and_then(|scenario| preview::whole(&inputs::complete(&scenario)?));
        then(proposal.map_err(Remark::from));
    });
}

/// Returns the text to show in the box for a file, which is empty unless the file is a short text.
fn text_to_show(bytes: &[u8]) -> String {
    if bytes.len() > MAX_SHOWN {
        return String::new();
    }
    match text::decode(bytes) {
        Ok(text) if !text.contains('\0') => text,
        _ => String::new(),
    }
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
            timer: Timer::default(),
        };

        Effect::watch(move || importer.choices.track(), move |_, _, _| importer.read_after(Duration::ZERO), false);

        let listeners = [
            window_event_listener(ev::dragover, |event| event.prevent_default()),
            window_event_listener(ev::drop, move |event| importer.intercept(&event, event.data_transfer())),
            window_event_listener(ev::paste, move |event| importer.intercept(&event, event.clipboard_data())),
        ];
        on_cleanup(move || {
            for listener in listeners {
                listener.remove();
            }
        });

        importer
    }

    /// Imports a file that is dropped or pasted anywhere on the page, or text that is dropped or pasted outside a text
    /// field.
    fn intercept(self, event: &Event, data: Option<DataTransfer>) {
        let Some(data) = data else { return };
        let is_in_field = browser::target_matches(event, "textarea, input[type=text]");
        let text = data.get_data("text/plain").unwrap_or_default();

        // Cells copied from a spreadsheet arrive as both text and a picture, and only the text is wanted.
        let is_picture_of_text = |file: &File| !text.is_empty() && file.type_().starts_with("image/");
        let file = data.files().and_then(|files| files.get(0)).filter(|file| !is_picture_of_text(file));

        match file {
            Some(file) => self.take_file(file),
            None if is_in_field || text.trim().is_empty() => return,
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
        if let Some(dialog) = self.dialog.get_untracked()
            && !dialog.open()
        {
            _ = dialog.show_modal();
        }
    }

    fn close(self) {
        if let Some(dialog) = self.dialog.get_untracked() {
            dialog.close();
        }
    }

    /// Opens the browser's file picker.
    pub fn choose_file(self) {
        if let Some(picker) = self.picker.get_untracked() {
            picker.click();
        }
    }

    fn on_file_chosen(self) {
        let Some(picker) = self.picker.get_untracked() else { return };
        if let Some(file) = picker.files().and_then(|files| files.get(0)) {
            self.take_file(file);
        }
        // Clearing the picker makes it fire a change event even if the same file is chosen again.
        picker.set_value("");
    }

    /// Reads a file. A valid scenario file opens at once, and any other file is previewed in the dialog.
    fn take_file(self, file: File) {
        spawn_local(async move {
            let bytes = match browser::read(&file).await {
                Ok(bytes) => bytes,
                Err(problem) => {
                    self.show();
                    return self.preview.set(Some(Preview::plain(Err(problem))));
                }
            };

            let scenario = as_whole_scenario(&bytes);
            let show_in_dialog = move || {
                self.show();
                self.take(bytes);
            };
            let Some(scenario) = scenario else { return show_in_dialog() };
            propose_whole(scenario, move |outcome| match outcome {
                Ok(proposal) => self.accept(&proposal, Some(file.name())),
                Err(_) => show_in_dialog(),
            });
        });
    }

    fn take_text(self, text: String) {
        self.take(text.into_bytes());
    }

    fn take(self, bytes: Vec<u8>) {
        self.shown.set(text_to_show(&bytes));
        self.bytes.set_value(bytes);
        self.preview.set(None);
        // Setting the choices triggers the effect that reads the bytes.
        self.choices.set(Choices::default());
    }

    fn on_typing(self, text: String) {
        self.bytes.set_value(text.into_bytes());
        *self.choices.write_untracked() = Choices::default();
        self.read_after(TYPING_PAUSE);
    }

    fn read_after(self, pause: Duration) {
        reader::cancel();
        self.timer.cancel();

        let is_empty = self.bytes.read_value().trim_ascii().is_empty();
        self.is_reading.set(!is_empty);
        if is_empty {
            // Only a successful preview is cleared. A file that could not be read leaves no bytes, and its error must
            // stay visible.
            self.preview.update(|preview| _ = preview.take_if(|preview| preview.outcome.is_ok()));
        } else {
            self.timer.set(move || self.read(), pause);
        }
    }

    fn read(self) {
        let settle = move |preview| {
            self.preview.try_set(Some(preview));
            self.is_reading.try_set(false);
        };

        let Some(bytes) = self.bytes.try_get_value() else { return };
        if let Some(scenario) = as_whole_scenario(&bytes) {
            propose_whole(scenario, move |outcome| {
                if self.bytes.try_with_value(|present| *present == bytes) == Some(true) {
                    settle(Preview::plain(outcome));
                }
            });
            return;
        }

        let scenario = self.session.scenario.get_untracked().to_string();
        reader::read(Request { scenario, bytes, choices: self.choices.get_untracked() }, settle);
    }

    /// Takes a proposal's scenario. `opened` is the name of the file or the text, if that was a whole scenario.
    fn accept(self, proposal: &Proposal, opened: Option<String>) {
        self.close();
        let session = self.session;
        let scenario = document::read(&proposal.scenario);
        let study = scenario.as_ref().ok().and_then(study_name);

        programs::when_loaded(study, move || {
            match (scenario.and_then(|scenario| inputs::complete(&scenario)), opened) {
                (Ok(scenario), Some(name)) => {
                    session.act(|workspace| workspace.open("Open a scenario", scenario, Author::User));
                    session.say_with_link_warning(&format!("{name} is open."));
                }
                (Ok(scenario), None) => {
                    let remark = tab::remark(&session.scenario.get_untracked(), &scenario).unwrap_or_default();
                    session.act(|workspace| workspace.change("Import", scenario));
                    session.say_with_link_warning(&format!("Imported. {remark}"));
                }
                (Err(error), _) => session.notices.say(error.sentence()),
            }
        });
    }

    fn proposal(self) -> Option<Proposal> {
        self.preview.get()?.outcome.ok()
    }

    fn is_usable(self) -> bool {
        !self.is_reading.get() && self.preview.read().as_ref().is_some_and(|preview| preview.outcome.is_ok())
    }

    fn use_proposal(self) {
        if let Some(proposal) = untrack(|| self.proposal()) {
            let is_whole = self.bytes.with_value(|bytes| as_whole_scenario(bytes).is_some());
            self.accept(&proposal, is_whole.then(|| "The pasted scenario".into()));
        }
    }

    pub fn dialog(self) -> impl IntoView {
        let offers =
            Memo::new(move |_| self.preview.read().as_ref().map(|preview| preview.offers.clone()).unwrap_or_default());
        let summary = move || match self.preview.get() {
            Some(preview) => summary_view(preview).into_any(),
            None => self.is_reading.get().then(|| view! { <p class="caption">"Reading…"</p> }).into_any(),
        };
        let proposal = move || self.proposal().map(|proposal| proposal_view(self.session, proposal));
        let table = move || Some(view! { <div class="data">{table_view(self.proposal()?.table?)}</div> });

        view! {
            <dialog class="import" aria-labelledby="import-title" node_ref=self.dialog on:close=|_| reader::cancel()>
                <h2 id="import-title">"Import"</h2>
                <p class="caption">
                    "Satellites (TLE, OMM, OPM, OEM), areas (GeoJSON, KML, KMZ, WKT, zipped shapefile), \
                     places (CSV, xlsx, ods, GPX, pasted cells) or a station's horizon. "
                    "You can also drop a file on the page. Nothing leaves your browser."
                </p>
                <textarea
                    rows="3"
                    wrap="off"
                    spellcheck="false"
                    aria-label="Text to import"
                    placeholder="Paste here"
                    prop:value=self.shown
                    on:input=move |event| self.on_typing(event_target_value(&event))
                />
                <div class="understood" aria-live="polite" aria-busy=move || self.is_reading.get().to_string()>
                    {summary}
                </div>
                {import_choices::controls(offers, self.choices)}
                <div class="understood">{proposal}</div>
                {import_choices::columns(offers, self.choices)}
                <div class="understood">{table}</div>
                <div class="actions">
                    <button on:click=move |_| self.choose_file()>"Choose a file"</button>
                    <button on:click=move |_| self.close()>"Cancel"</button>
                    <button class="primary" disabled=move || !self.is_usable() on:click=move |_| self.use_proposal()>
                        "Apply"
                    </button>
                </div>
                <input type="file" hidden node_ref=self.picker on:change=move |_| self.on_file_chosen() />
            </dialog>
        }
    }
}

/// Draws the summary of an import or the reason that it was refused, followed by any notes.
fn summary_view(preview: Preview) -> impl IntoView {
    let (class, text) = match preview.outcome {
        Ok(proposal) => ("summary", proposal.summary),
        Err(problem) => ("refusal", problem.text),
    };

    view! {
        <p class=class>{text}</p>
        {preview.notes.into_iter().map(|note| view! { <p class="warning">{note.text}</p> }).collect_view()}
    }
}

/// Draws the list of entries that an import leaves out, and the chart of what it has read.
fn proposal_view(session: Session, proposal: Proposal) -> impl IntoView {
    let Proposal { chart, left_out, .. } = proposal;

    view! {
        {(!left_out.is_empty()).then(|| left_out_view(left_out))}
        {chart.map(|chart| plot(session, Memo::new(move |_| Some(chart.clone())), Handling::Still))}
    }
}

fn left_out_view(entries: Vec<String>) -> impl IntoView {
    view! {
        <details class="left-out" open>
            <summary>{counted(entries.len(), "entry is left out", "entries are left out")}</summary>
            <p tabindex="0">{entries.join("\n")}</p>
        </details>
    }
}
