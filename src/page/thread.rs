//! One web worker, as the page holds it.

use js_sys::{Array, Uint8Array, WebAssembly};
use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{MessageEvent, Worker};

use super::browser;
use crate::worker::protocol;

/// The worker ends when this is dropped.
pub struct Thread {
    worker: Worker,
    /// The names of the programs that it has been sent.
    programs: Vec<&'static str>,
    /// How many of those have started. Each then sends the name of its build.
    pub programs_started: usize,
    _listener: Closure<dyn Fn(web_sys::Event)>,
}

/// Fetches and compiles the program with this name.
pub async fn compile(name: &str) -> Result<JsValue, JsValue> {
    let code = browser::fetch(&format!("worker-{name}_bg.wasm")).await?;
    JsFuture::from(WebAssembly::compile(&code)).await
}

/// Decodes a worker's reply. Its other messages are strings: each program's build, as that starts.
pub fn unpack<T: DeserializeOwned>(message: &JsValue) -> T {
    protocol::unpack(&Uint8Array::new(message).to_vec())
}

impl Thread {
    /// `on_message` gets each message, and `None` if the worker dies.
    pub fn start(name: &'static str, module: &JsValue, on_message: impl Fn(Option<JsValue>) + 'static) -> Option<Self> {
        let worker = Worker::new(&browser::asset("static/worker-start.js")).ok()?;

        let listener = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
            event.prevent_default();
            on_message(event.dyn_ref().map(MessageEvent::data));
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));

        let mut thread = Self { worker, programs: Vec::new(), programs_started: 0, _listener: listener };
        thread.load(name, module).ok()?;
        Some(thread)
    }

    /// Whether it has been sent a program that has not yet started.
    pub fn is_loading(&self) -> bool {
        self.programs_started < self.programs.len()
    }

    /// Gives it a program, unless it has that already.
    pub fn load(&mut self, name: &'static str, module: &JsValue) -> Result<(), JsValue> {
        if !self.programs.contains(&name) {
            self.worker.post_message(&Array::of2(&name.into(), module))?;
            self.programs.push(name);
        }
        Ok(())
    }

    /// Sends a request to one of its programs. The bytes are transferred.
    pub fn post(&self, program: &str, request: &impl Serialize) {
        let buffer = Uint8Array::from(&protocol::pack(request)[..]).buffer();
        _ = self.worker.post_message_with_transfer(&Array::of2(&program.into(), &buffer), &Array::of1(&buffer));
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
