//! The programs of the web workers. Each registers with `static/worker-start.js`, which passes it its requests.

use js_sys::Uint8Array;
use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;

use super::{
    answer::answer,
    protocol::{self, BUILD, Reply, Request},
};
use crate::{study::with_study, view::preview};

#[wasm_bindgen]
extern "C" {
    fn register(build: &str, answer: JsValue);
}

/// Inlined into each worker's binary, whose name is a constant, so that only its own study is linked.
#[inline(always)]
pub fn main(study: &str) {
    if let Ok(answer) = with_study!(study, S => Ok(answer::<S> as fn(Request) -> Reply)) {
        serve(answer);
    }
}

/// The worker that reads files. It is loaded when the first one is given.
pub fn import() {
    serve(|request: preview::Request| preview::preview(&request));
}

/// The one worker of a development build, which links once for all. Its script has named its task.
pub fn any() {
    let task = js_sys::Reflect::get(&js_sys::global(), &"task".into()).ok().and_then(|name| name.as_string());
    match task.unwrap_or_default().as_str() {
        "import" => import(),
        study => main(study),
    }
}

fn serve<Q: DeserializeOwned + 'static, A: Serialize + 'static>(answer: fn(Q) -> A) {
    // A panic ends in a trap, which the page sees as the worker's death. This leaves the cause.
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));

    let on_request = Closure::<dyn Fn(Uint8Array) -> Uint8Array>::new(move |request: Uint8Array| {
        let reply = answer(protocol::unpack(&request.to_vec()));
        Uint8Array::from(&protocol::pack(&reply)[..])
    });
    register(BUILD, on_request.into_js_value());
}
