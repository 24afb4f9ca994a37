//! Lays out a mission's summary document, the brief, for printing, and saves it as a Word file.

use std::cell::RefCell;

use js_sys::{Array, Uint8Array};
use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::Blob;

use super::{browser, canvas, reader, session::Session};
use crate::{
    chart::Chart,
    view::brief,
    worker::protocol::{FileReply, FileTask},
};

fn title(session: Session) -> Option<String> {
    session.scenario.read_untracked()["title"].as_str().map(String::from)
}

/// Draws the brief's results, which take the place of the page's own while a finished mission is being printed.
pub fn on_paper(session: Session) -> impl IntoView {
    move || {
        let sheet = (session.printing.get() && session.is_final()).then(|| session.runs.sheet.get())??;
        let charts = RefCell::new(Vec::new());
        let placeholder = |chart: &Chart| {
            charts.borrow_mut().push(chart.clone());
            "<canvas></canvas>".to_string()
        };
        let pages = brief::results(&sheet, title(session).as_deref(), &placeholder)?;

        let node = NodeRef::<html::Div>::new();
        Effect::new(move || {
            let Some(Ok(canvases)) = node.get().map(|node| node.query_selector_all("canvas")) else { return };
            for (index, chart) in (0..).zip(charts.borrow().iter()) {
                canvases.item(index).into_iter().for_each(|each| canvas::paint_for_file(each.unchecked_ref(), chart));
            }
        });
        Some(view! { <div class="brief" node_ref=node inner_html=pages></div> })
    }
}

/// Downloads the brief as a Word file, if the result is finished.
pub fn save(session: Session) {
    let Some(sheet) = session.runs.sheet.get_untracked().filter(|_| session.may_save_drawing()) else { return };
    let image =
        |chart: &Chart| format!(r#"<img src="{}" alt="{}"/>"#, canvas::png_url(chart), brief::escaped(&chart.title));
    let form = session.sections.get_untracked();
    let Some(document) = brief::document(&sheet, title(session).as_deref(), &form, &session.link(), &image) else {
        return;
    };

    reader::start(FileTask::WriteWord(document), move |reply| match reply {
        FileReply::Written(bytes) => {
            if let Ok(blob) = Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(&bytes[..]))) {
                browser::save_blob("mission-brief.docx", &blob);
            }
        }
        FileReply::Failed(problem) => session.notices.say(problem),
        FileReply::Preview(_) => {}
    });
}
