//! The web workers, one for each core, driven by the scheduler.
//!
//! The pool holds no signal. It reports only through the callbacks that it is given.

use std::{cell::RefCell, collections::HashMap, rc::Rc, time::Duration};

use leptos::prelude::{set_timeout, window};
use wasm_bindgen::prelude::*;

use super::{
    browser::now,
    programs::{self, FIRST_RETRY, LONGEST_RETRY},
    thread::{self, Thread},
};
use crate::{
    InputError,
    view::sheet::Sheet,
    worker::{
        protocol::{BUILD, Query, Reply, Request},
        schedule::{Event, Order, Scheduler},
    },
};

/// The interval at which the scheduler is advanced while a timeout or a refresh may become due.
const TICK: Duration = Duration::from_millis(60);
/// The most workers that are started, however many cores the browser reports.
const MAX_WORKERS: usize = 64;

/// An update on a run, which the pool passes to the run's listener.
pub enum RunUpdate {
    /// A sheet of the results so far. More sheets will follow.
    Partial(Box<Sheet>),
    Final(Box<Sheet>),
    Refused(InputError),
    /// The run was abandoned because too many workers died while computing it.
    Failed,
}

/// A fault of the workers, and not of any scenario.
#[derive(Clone, Copy)]
pub enum Fault {
    WorkerDied,
    /// A worker comes from a different build than the page, because the site has been updated.
    Redeployed,
}

impl Fault {
    pub fn text(self) -> &'static str {
        match self {
            Self::WorkerDied => {
                "A background process stopped unexpectedly. It has been restarted, and will redo any unfinished work."
            }
            Self::Redeployed => "Phase Zero has been updated. Reload the page; your work is kept.",
        }
    }
}

/// A file that a worker has written.
pub struct ExportedFile {
    pub name: String,
    pub text: String,
}

/// The callbacks for events that do not belong to a single run.
///
/// They are called while the pool is borrowed, so they must not call the pool. The listeners of [`run`] and [`ask`] may
/// call it.
pub struct Callbacks {
    pub on_fault: Box<dyn Fn(Fault)>,
    /// Called with `true` when a worker fails to start, and with `false` once all have started.
    pub on_loading_trouble: Box<dyn Fn(bool)>,
    pub on_file: Box<dyn Fn(ExportedFile)>,
    /// Called whenever the scheduler has advanced, before any run's listener is called.
    pub on_advance: Box<dyn Fn(&Scheduler)>,
}

/// A call to make once the pool is no longer borrowed, so that the call can use the pool.
type Deferred = Box<dyn FnOnce()>;

struct Pool {
    callbacks: Callbacks,
    scheduler: Scheduler,
    /// The study whose program the workers run.
    study: &'static str,
    workers: Vec<Option<Thread>>,
    /// The listener of each run, by the number that the scheduler gave the run.
    run_listeners: HashMap<u64, Rc<dyn Fn(RunUpdate)>>,
    query_listeners: HashMap<u64, Box<dyn FnOnce(Reply)>>,
    /// The latest delay between attempts to start the workers. It is `Some` from a failure until every worker has
    /// started.
    retry_delay: Option<Duration>,
    is_retry_due: bool,
    is_timer_set: bool,
}

thread_local!(static POOL: RefCell<Option<Pool>> = const { RefCell::new(None) });

/// Sets the pool up. Its workers start with the first run.
pub fn start(callbacks: Callbacks) {
    let cores = window().navigator().hardware_concurrency() as usize;
    let count = cores.clamp(1, MAX_WORKERS);

    POOL.set(Some(Pool {
        callbacks,
        scheduler: Scheduler::new(count),
        study: "",
        workers: (0..count).map(|_| None).collect(),
        run_listeners: HashMap::new(),
        query_listeners: HashMap::new(),
        retry_delay: None,
        is_retry_due: false,
        is_timer_set: false,
    }));
}

/// Computes a scenario in place of any earlier one.
pub fn run(order: Order, listener: impl Fn(RunUpdate) + 'static) {
    with_pool(|pool| {
        let run = pool.scheduler.submit(order);
        pool.run_listeners.insert(run, Rc::new(listener));
    });
}

/// Sends a query about a scenario to a worker. `listener` is never called if the worker dies or the study changes.
pub fn ask(scenario: String, query: Query, listener: impl FnOnce(Reply) + 'static) {
    with_pool(|pool| {
        let number = pool.scheduler.query(scenario, query);
        pool.query_listeners.insert(number, Box::new(listener));
    });
}

/// Asks for a file of the latest scenario. It goes to [`Callbacks::on_file`] once the run is done.
pub fn export(name: String) {
    with_pool(|pool| pool.scheduler.export(name));
}

pub fn stop() {
    with_pool(|pool| pool.scheduler.stop());
}

/// Continues a run that was stopped, or starts one that is waiting for the user to accept its cost.
pub fn resume() {
    with_pool(|pool| pool.scheduler.resume());
}

/// Applies `change` to the pool, advances the scheduler, and then calls the listeners that have updates.
fn with_pool(change: impl FnOnce(&mut Pool)) {
    let deferred = POOL.with_borrow_mut(|pool| {
        let Some(pool) = pool else { return Vec::new() };
        change(pool);
        pool.advance()
    });

    for call in deferred {
        call();
    }
}

impl Pool {
    fn report(&self, fault: Fault) {
        (self.callbacks.on_fault)(fault);
    }

    /// Replaces every worker with one that runs this study's program.
    fn load(&mut self, study: &'static str) {
        self.study = study;
        self.query_listeners.clear();
        for index in 0..self.workers.len() {
            self.respawn(index);
        }
    }

    /// Reports that a worker could not be loaded, and schedules another attempt unless one is already scheduled.
    fn retry_later(&mut self) {
        (self.callbacks.on_loading_trouble)(true);
        if self.is_retry_due {
            return;
        }

        let delay = self.retry_delay.map_or(FIRST_RETRY, |last| (2 * last).min(LONGEST_RETRY));
        self.retry_delay = Some(delay);
        self.is_retry_due = true;
        set_timeout(|| with_pool(Self::retry), delay);
    }

    /// Starts each worker that is missing.
    fn retry(&mut self) {
        self.is_retry_due = false;
        for index in 0..self.workers.len() {
            if self.workers[index].is_none() {
                self.respawn(index);
            }
        }
        self.note_any_recovery();
    }

    /// Reports that a loading failure is over, once every worker has started.
    fn note_any_recovery(&mut self) {
        let is_running = |worker: &Option<Thread>| worker.as_ref().is_some_and(|worker| worker.has_started);
        if self.workers.iter().all(is_running) && self.retry_delay.take().is_some() {
            (self.callbacks.on_loading_trouble)(false);
        }
    }

    /// Sends a request to a worker. If the request is lost, the worker stays silent and is replaced.
    fn send(&self, index: usize, request: &Request) {
        if let Some(worker) = &self.workers[index] {
            worker.post(request);
        }
    }

    /// Ends a worker, and starts another on the program that holds the present study.
    fn respawn(&mut self, index: usize) {
        self.workers[index] = None;
        let Some((name, module)) = programs::module_of(self.study) else { return };

        let on_message = move |message| with_pool(|pool| pool.receive(index, message));
        self.workers[index] = Thread::start(name, &module, on_message);
        if self.workers[index].is_none() {
            self.retry_later();
        }
    }

    /// Handles a worker's message. `None` means that the worker has died.
    fn receive(&mut self, index: usize, message: Option<JsValue>) {
        let Some(worker) = &mut self.workers[index] else { return };

        match message {
            Some(reply) if !reply.is_string() => self.scheduler.receive(index, thread::unpack(&reply), now()),
            Some(build) if build != BUILD => {
                self.workers[index] = None;
                self.report(Fault::Redeployed);
            }
            Some(_) => {
                worker.has_started = true;
                self.scheduler.ready(index);
                self.note_any_recovery();
            }
            None if !worker.has_started => {
                self.workers[index] = None;
                self.scheduler.failed_to_load(index);
                self.retry_later();
            }
            None => self.scheduler.died(index),
        }
    }

    /// Carries out the scheduler's events, and returns the calls that are due to listeners.
    fn advance(&mut self) -> Vec<Deferred> {
        let mut deferred = Vec::new();
        for event in self.scheduler.advance(now()) {
            deferred.extend(self.carry_out(event));
        }
        (self.callbacks.on_advance)(&self.scheduler);

        if self.scheduler.needs_clock() && !self.is_timer_set {
            self.is_timer_set = true;
            set_timeout(|| with_pool(|pool| pool.is_timer_set = false), TICK);
        }
        deferred
    }

    fn carry_out(&mut self, event: Event) -> Option<Deferred> {
        match event {
            Event::Load(study) => self.load(study),
            Event::Send(index, request) => self.send(index, &request),
            Event::Replace { worker: index, has_died } => {
                self.respawn(index);
                if has_died {
                    self.report(Fault::WorkerDied);
                }
            }
            Event::Sheet { run, sheet, is_last } => {
                let update = if is_last { RunUpdate::Final(sheet) } else { RunUpdate::Partial(sheet) };
                return self.defer_update(run, update);
            }
            Event::Ended(run, Some(error)) => return self.defer_update(run, RunUpdate::Refused(error)),
            Event::Ended(run, None) => return self.defer_update(run, RunUpdate::Failed),
            Event::Answered(_, Reply::Exported { name, text }) => (self.callbacks.on_file)(ExportedFile { name, text }),
            Event::Answered(number, reply) => {
                let listener = self.query_listeners.remove(&number)?;
                return Some(Box::new(|| listener(reply)));
            }
        }
        None
    }

    /// Returns the deferred call that passes an update to a run's listener, and drops the listeners of earlier runs.
    fn defer_update(&mut self, run: u64, update: RunUpdate) -> Option<Deferred> {
        self.run_listeners.retain(|&other, _| other >= run);
        let listener = self.run_listeners.get(&run)?.clone();
        Some(Box::new(move || listener(update)))
    }
}
