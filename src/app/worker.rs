//! A web worker: it says which build it is, then answers requests one at a time.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::protocol::{self, BUILD};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub fn main() {
    // A panic ends in a trap, which the page sees as the worker's death. This leaves the cause.
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        let reply = protocol::answer(protocol::unpack(&Uint8Array::new(&event.data()).to_vec()));
        let buffer = Uint8Array::from(&protocol::pack(&reply)[..]).buffer();
        scope().post_message_with_transfer(&buffer, &Array::of1(&buffer)).unwrap_throw();
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    scope().post_message(&BUILD.into()).unwrap_throw();
}
