//! Takes what is pasted, chosen or dropped, and shows what was understood before it replaces anything.

use std::time::Duration;

use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DataTransfer, Element, File};

use super::{
    browser,
    plot::{Handling, plot},
    pool,
    results::table_view,
    session::{Session, about},
};
use crate::{
    app::{
        protocol::{Reply, Wish},
        sheet::Preview,
    },
    format::{document, error::Checked, import, text},
    study,
};

/// The usual code pages of spreadsheets, by their labels in the Encoding standard.
const ENCODINGS: [(&str, &str); 12] = [
    ("windows-1252", "Western European"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("euc-kr", "Korean"),
    ("shift_jis", "Japanese"),
    ("gbk", "Chinese, simplified"),
    ("big5", "Chinese, traditional"),
    ("macintosh", "Mac Roman"),
];
/// Longer text is read, but not shown in the box, which it would make slow.
const MAX_SHOWN: usize = 50_000;

#[derive(Clone, Copy)]
pub struct Importer {
    session: Session,
    dialog: NodeRef<html::Dialog>,
    picker: NodeRef<html::Input>,
    shown: RwSignal<String>,
    /// A file whose encoding the user has to name.
    undecoded: RwSignal<Option<Vec<u8>>>,
    outcome: RwSignal<Option<Result<Preview, String>>>,
    /// Counts the texts given, so that only the last one's preview is shown.
    turn: StoredValue<u32>,
}

/// A whole scenario needs no worker to be understood.
fn whole(text: &str) -> Checked<Preview> {
    let scenario = study::complete(&document::read(text)?)?;
    Ok(Preview { summary: format!("A whole scenario for {}.", about(&scenario).tab), ..Preview::new(&scenario) })
}

impl Importer {
    pub fn new(session: Session) -> Self {
        let importer = Self {
            session,
            dialog: NodeRef::new(),
            picker: NodeRef::new(),
            shown: RwSignal::default(),
            undecoded: RwSignal::new(None),
            outcome: RwSignal::new(None),
            turn: StoredValue::new(0),
        };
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
        self.undecoded.set(None);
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
            let decoded = bytes.clone().and_then(|bytes| {
                text::decode(&bytes).or_else(|error| {
                    text::declared_encoding(&bytes).and_then(|label| browser::decode(&bytes, &label)).ok_or(error)
                })
            });
            if let Some(Ok(preview)) = decoded.as_deref().ok().filter(|text| import::is_scenario(text)).map(whole) {
                return self.accept(&preview, &format!("{} is open.", file.name()));
            }
            self.show();
            match decoded {
                Ok(text) => self.take_text(text),
                Err(error) => {
                    self.undecoded.set(bytes.ok().filter(|_| error.sentence().ends_with(text::NAME_THE_ENCODING)));
                    self.outcome.set(Some(Err(format!("{}: {}", file.name(), error.sentence()))));
                }
            }
        });
    }

    fn take_text(self, text: String) {
        self.shown.set(if text.len() <= MAX_SHOWN { text.clone() } else { String::new() });
        self.understand(text, Duration::ZERO);
    }

    fn understand(self, text: String, pause: Duration) {
        self.turn.update_value(|turn| *turn += 1);
        self.outcome.set(None);
        let turn = self.turn.get_value();
        let is_last = move || self.turn.try_get_value() == Some(turn);
        let settle = move |outcome: Checked<Preview>| {
            is_last().then(|| self.outcome.set(Some(outcome.map_err(|error| error.sentence()))));
        };
        let read = move || {
            if text.trim().is_empty() || !is_last() {
            } else if let Err(error) = text::check_size(text.len()) {
                settle(Err(error));
            } else if import::is_scenario(&text) {
                settle(whole(&text));
            } else {
                pool::ask(self.session.scenario.get_untracked().to_string(), Wish::Import { text }, move |reply| {
                    match reply {
                        Reply::Imported(preview) => settle(Ok(*preview)),
                        Reply::Refused(error) => settle(Err(error)),
                        _ => {}
                    }
                });
            }
        };
        set_timeout(read, pause);
    }

    fn accept(self, preview: &Preview, done: &str) {
        self.close();
        match document::read(&preview.scenario).and_then(|scenario| study::complete(&scenario)) {
            Ok(scenario) => self.session.adopt(scenario, done),
            Err(error) => self.session.say(error.sentence()),
        }
    }

    fn encodings(self) -> impl IntoView {
        let choose = move |event| {
            let text =
                self.undecoded.get_untracked().and_then(|bytes| browser::decode(&bytes, &event_target_value(&event)));
            text.into_iter().for_each(|text| self.take_text(text));
        };
        view! {
            <div class="field" hidden=move || self.undecoded.read().is_none()>
                <label for="encoding">"Encoding of the file"</label>
                <select id="encoding" on:change=choose>
                    <option value="" prop:selected=move || self.undecoded.with(|_| true)>"Choose…"</option>
                    {ENCODINGS.map(|(label, name)| view! { <option value=label>{name}</option> })}
                </select>
            </div>
        }
    }

    fn preview(self, outcome: Result<Preview, String>) -> AnyView {
        let Preview { summary, notes, table, chart, .. } = match outcome {
            Ok(preview) => preview,
            Err(problem) => return view! { <p class="refusal">{problem}</p> }.into_any(),
        };
        view! {
            <p class="summary">{summary}</p>
            {notes.into_iter().map(|note| view! { <p class="warning">{note}</p> }).collect_view()}
            {chart.map(|chart| plot(self.session, Memo::new(move |_| Some(chart.clone())), Handling::Still))}
            {table.map(|table| view! { <div class="data">{table_view(table)}</div> })}
        }
        .into_any()
    }

    pub fn dialog(self) -> impl IntoView {
        let chosen = move |_| {
            let Some(input) = self.picker.get_untracked() else { return };
            input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| self.take_file(file));
            input.set_value("");
        };
        let replace = move |_| {
            self.outcome.get_untracked().iter().flatten().for_each(|preview| self.accept(preview, "Imported."))
        };
        view! {
            <dialog class="import" aria-labelledby="import-title" node_ref=self.dialog>
                <h2 id="import-title">"Import"</h2>
                <p class="caption">
                    "Satellites as TLE or OMM, areas as GeoJSON or KML, and points or stations as CSV or a spreadsheet's cells. "
                    "You can also drop a file on the page. Nothing leaves your browser."
                </p>
                <textarea
                    rows="5" wrap="off" spellcheck="false" aria-label="Text to import" placeholder="Paste here" prop:value=self.shown
                    on:input=move |event| self.understand(event_target_value(&event), Duration::from_millis(300))
                />
                {self.encodings()}
                <div class="understood" aria-live="polite">{move || self.outcome.get().map(|outcome| self.preview(outcome))}</div>
                <div class="actions">
                    <button on:click=move |_| self.choose_file()>"Choose a file"</button>
                    <button on:click=move |_| self.close()>"Cancel"</button>
                    <button class="primary" disabled=move || !matches!(*self.outcome.read(), Some(Ok(_))) on:click=replace>"Use it"</button>
                </div>
                <input type="file" hidden node_ref=self.picker on:change=chosen />
            </dialog>
        }
    }
}
