//! The web workers, one for each core, driven by the scheduler.

use std::{cell::RefCell, time::Duration};

use js_sys::{Array, Uint8Array, WebAssembly};
use leptos::prelude::{set_timeout, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{MessageEvent, Response, Worker};

use super::{
    browser::now,
    session::{Session, Trouble},
};
use crate::app::{
    protocol::{self, BUILD},
    schedule::{Event, Scheduler},
};

const TICK: Duration = Duration::from_millis(60);
/// Workers that fail to start this often in a row never will.
const MAX_FALSE_STARTS: usize = 3;

struct Pool {
    session: Session,
    scheduler: Scheduler,
    /// The workers' code. It is fetched and compiled once, and they share it.
    module: JsValue,
    workers: Vec<Option<Handle>>,
    false_starts: usize,
    ticking: bool,
}

struct Handle {
    worker: Worker,
    started: bool,
    _listener: Closure<dyn Fn(web_sys::Event)>,
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

thread_local!(static POOL: RefCell<Option<Pool>> = const { RefCell::new(None) });

pub fn start(session: Session) {
    let count = (window().navigator().hardware_concurrency() as usize).clamp(1, 64);
    let (scheduler, workers) = (Scheduler::new(count), (0..count).map(|_| None).collect());
    POOL.set(Some(Pool { session, scheduler, module: JsValue::NULL, workers, false_starts: 0, ticking: false }));
    spawn_local(async move {
        match compile().await {
            Ok(module) => with_pool(|pool| {
                pool.module = module;
                (0..count).for_each(|index| pool.spawn(index));
            }),
            Err(_) => session.report(Trouble::NoWorkers),
        }
    });
}

/// The build in the address keeps a browser's cache from pairing an old worker with a new page.
async fn compile() -> Result<JsValue, JsValue> {
    let response: Response =
        JsFuture::from(window().fetch_with_str(&format!("worker_bg.wasm?{BUILD}"))).await?.unchecked_into();
    JsFuture::from(WebAssembly::compile(&JsFuture::from(response.array_buffer()?).await?)).await
}

/// Gives the scheduler an order, and carries out what follows from it.
pub fn order(change: impl FnOnce(&mut Scheduler)) {
    with_pool(|pool| change(&mut pool.scheduler));
}

fn with_pool(change: impl FnOnce(&mut Pool)) {
    POOL.with_borrow_mut(|pool| {
        if let Some(pool) = pool {
            change(pool);
            pool.advance();
        }
    });
}

impl Pool {
    fn spawn(&mut self, index: usize) {
        self.workers[index] = None;
        let Ok(worker) = Worker::new(&format!("worker-start.js?{BUILD}")) else {
            return self.session.report(Trouble::NoWorkers);
        };
        let listener = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
            event.prevent_default();
            with_pool(|pool| pool.hear(index, event.dyn_ref().map(MessageEvent::data)));
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        if worker.post_message(&self.module).is_err() {
            self.session.report(Trouble::NoWorkers);
        }
        self.workers[index] = Some(Handle { worker, started: false, _listener: listener });
    }

    /// Takes a worker's message, or its death.
    fn hear(&mut self, index: usize, message: Option<JsValue>) {
        let Some(handle) = &mut self.workers[index] else { return };
        match (message, handle.started) {
            (Some(reply), true) => {
                self.scheduler.receive(index, protocol::unpack(&Uint8Array::new(&reply).to_vec()), now())
            }
            (None, true) => self.scheduler.died(index),
            (Some(build), false) if build == BUILD => {
                (handle.started, self.false_starts) = (true, 0);
                self.scheduler.ready(index);
            }
            (Some(_), false) => self.session.report(Trouble::Redeployed),
            (None, false) if self.false_starts >= MAX_FALSE_STARTS => self.session.report(Trouble::NoWorkers),
            (None, false) => {
                self.false_starts += 1;
                self.spawn(index);
            }
        }
    }

    fn advance(&mut self) {
        for event in self.scheduler.advance(now()) {
            match event {
                Event::Send(index, request) => {
                    let buffer = Uint8Array::from(&protocol::pack(&request)[..]).buffer();
                    // A request that is lost here leaves a silent worker, which gets replaced.
                    let post =
                        |handle: &Handle| drop(handle.worker.post_message_with_transfer(&buffer, &Array::of1(&buffer)));
                    self.workers[index].iter().for_each(post);
                }
                Event::Replace(index, died) => {
                    self.spawn(index);
                    if died {
                        self.session.report(Trouble::WorkerDied);
                    }
                }
                Event::Sheet(sheet) => self.session.show(sheet),
                Event::File { name, text } => self.session.save(&name, &text),
                Event::Refused(error) => self.session.refuse(error),
                Event::Failed => self.session.report(Trouble::RunFailed),
            }
        }
        self.session.follow(&self.scheduler);
        if self.scheduler.needs_clock() && !std::mem::replace(&mut self.ticking, true) {
            set_timeout(|| with_pool(|pool| pool.ticking = false), TICK);
        }
    }
}
