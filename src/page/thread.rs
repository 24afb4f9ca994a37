//! The page's handle to one web worker.

use js_sys::{Array, Uint8Array};
use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::browser;
use crate::format::bytes;

/// A web worker that runs one program. Dropping the handle terminates the worker.
pub struct Thread {
    worker: Worker,
    /// Whether the worker's program has started, which it signals by sending its build stamp.
    pub has_started: bool,
    _listener: Closure<dyn Fn(web_sys::Event)>,
}

/// Decodes a worker's reply. The only message that is not a reply is the build stamp, a string that the program sends
/// when it starts.
pub fn unpack<T: DeserializeOwned>(message: &JsValue) -> T {
    bytes::unpack(&Uint8Array::new(message).to_vec())
}

impl Thread {
    /// Starts a worker on a program. `on_message` gets each message, and `None` if the worker dies.
    pub fn start(name: &str, module: &JsValue, on_message: impl Fn(Option<JsValue>) + 'static) -> Option<Self> {
        let worker = Worker::new(&browser::asset("static/worker-start.js")).ok()?;

        let listener = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
            event.prevent_default();
            on_message(event.dyn_ref().map(MessageEvent::data));
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));

        let thread = Self { worker, has_started: false, _listener: listener };
        let outlines = js_sys::Reflect::get(&js_sys::global(), &"outlines".into()).ok()?;
        thread.worker.post_message(&Array::of3(&name.into(), module, &outlines)).ok()?;
        Some(thread)
    }

    /// Sends a request to the worker's program. The buffer is transferred, not copied.
    pub fn post(&self, request: &impl Serialize) {
        let buffer = Uint8Array::from(&bytes::pack(request)[..]).buffer();
        _ = self.worker.post_message_with_transfer(&buffer, &Array::of1(&buffer));
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
