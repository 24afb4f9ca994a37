//! The entry points of the site's programs. Each registers a function with the script that has loaded it, which is
//! `static/worker-start.js` in a worker and `static/programs.js` on the page's own thread.

use js_sys::Uint8Array;
use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;

use super::{
    answer::{answer, answer_any},
    protocol::{BUILD, FileReply, FileTask},
};
use crate::{
    format::{
        bytes::{pack, unpack},
        word,
    },
    study::list_studies,
    view::preview,
};

#[wasm_bindgen]
extern "C" {
    fn register(build: &str, answer: JsValue);
}

/// Starts the program that holds every study and the mission.
pub fn all() {
    serve(answer_any);
}

macro_rules! define_single_study_programs {
    ($($module:ident::$study:ident,)*) => {$(
        /// Starts a program that holds this study alone, so that a first visit to it downloads less.
        pub fn $module() {
            serve(answer::<crate::study::$module::$study>);
        }
    )*};
}
list_studies!(define_single_study_programs);

/// Starts the program that reads a user's files, and writes a brief's.
pub fn import() {
    serve(|task: FileTask| match task {
        FileTask::Import(request) => FileReply::Preview(preview::preview(&request).into()),
        FileTask::WriteWord(xhtml) => match word::file(&xhtml) {
            Some(bytes) => FileReply::Written(bytes.into()),
            None => FileReply::Failed(
                "The file could not be written, because of a bug in Phase Zero. Print the brief instead.".into(),
            ),
        },
    });
}

/// Starts the single program of a development build, which serves both studies and imports so that it is linked only
/// once. The script that loads it sets the global `task` to choose between them.
pub fn development() {
    let task = js_sys::Reflect::get(&js_sys::global(), &"task".into()).ok().and_then(|name| name.as_string());
    if task.as_deref() == Some("import") { import() } else { all() }
}

fn serve<Q: DeserializeOwned + 'static, A: Serialize + 'static>(answer: fn(Q) -> A) {
    // A panic ends in a trap, which the page sees only as the worker's death, so this hook logs the cause to the
    // console.
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));

    let on_request = Closure::<dyn Fn(Uint8Array) -> Uint8Array>::new(move |request: Uint8Array| {
        let reply = answer(unpack(&request.to_vec()));
        Uint8Array::from(&pack(&reply)[..])
    });
    register(BUILD, on_request.into_js_value());
}
