//! Runs the worker that reads imported files, and writes a brief's. Its code is fetched on first use.
//!
//! Each file is read in a new worker, so that a newer request can end an older one, and a large file's memory is
//! released.

use std::cell::RefCell;

use js_sys::WebAssembly;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::{
    browser,
    thread::{self, Thread},
};
use crate::{
    format::import::choices::Remark,
    view::preview::{Preview, Request},
    worker::protocol::{BUILD, FileReply, FileTask},
};

const WORKER_NAME: &str = "import";
const NOT_LOADED: &str = "The code that handles files could not be loaded. Check the connection, or reload the page.";
const WORKER_DIED: &str =
    "This file could not be read. It may be damaged, or need more memory than the browser allows.";

/// A request that has not yet been answered.
struct Task {
    request: FileTask,
    listener: Box<dyn FnOnce(FileReply)>,
    thread: Option<Thread>,
}

thread_local! {
    static MODULE: RefCell<Option<JsValue>> = const { RefCell::new(None) };
    static TASK: RefCell<Option<Task>> = const { RefCell::new(None) };
}

/// Starts reading a file. This cancels any earlier request, whose listener is then never called.
pub fn read(request: Request, listener: impl FnOnce(Preview) + 'static) {
    start(FileTask::Import(request), move |reply| match reply {
        FileReply::Preview(preview) => listener(*preview),
        FileReply::Failed(problem) => listener(Preview::plain(Err(Remark::new(problem)))),
        FileReply::Written(_) => {}
    });
}

/// Gives the file worker a task, in place of any earlier one, and calls `listener` with its reply.
pub fn start(request: FileTask, listener: impl FnOnce(FileReply) + 'static) {
    TASK.set(Some(Task { request, listener: Box::new(listener), thread: None }));
    spawn_local(start_worker());
}

/// Starts a worker for the current task, and first fetches the worker's code if that is not yet loaded.
async fn start_worker() {
    let module = match MODULE.with_borrow(Clone::clone) {
        Some(module) => Some(module),
        None => compile().await.ok(),
    };
    MODULE.set(module.clone());

    let Some(thread) = module.and_then(|module| Thread::start(WORKER_NAME, &module, receive)) else {
        fail(NOT_LOADED);
        return;
    };
    TASK.with_borrow_mut(|task| {
        if let Some(task) = task {
            task.thread = Some(thread);
        }
    });
}

async fn compile() -> Result<JsValue, JsValue> {
    let code = browser::fetch(&format!("worker-{WORKER_NAME}_bg.wasm")).await?;
    JsFuture::from(WebAssembly::compile(&code)).await
}

pub fn cancel() {
    TASK.set(None);
}

fn finish(reply: FileReply) {
    if let Some(task) = TASK.take() {
        (task.listener)(reply);
    }
}

fn fail(problem: &str) {
    finish(FileReply::Failed(problem.into()));
}

/// Handles the worker's message. `None` means that the worker has died.
fn receive(message: Option<JsValue>) {
    let has_started = TASK.with_borrow(|task| match task {
        Some(Task { thread: Some(thread), .. }) => thread.has_started,
        _ => false,
    });

    match message {
        Some(reply) if has_started => finish(thread::unpack(&reply)),
        None if has_started => fail(WORKER_DIED),
        Some(build) if build == BUILD => send_request(),
        _ => fail(NOT_LOADED),
    }
}

fn send_request() {
    TASK.with_borrow_mut(|task| {
        if let Some(Task { request, thread: Some(thread), .. }) = task {
            thread.has_started = true;
            thread.post(request);
        }
    });
}
