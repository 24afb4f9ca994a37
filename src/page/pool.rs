//! The web workers, one for each core, driven by the scheduler.

use std::{cell::RefCell, collections::BTreeMap, rc::Rc, time::Duration};

use leptos::prelude::{set_timeout, window};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::{
    browser::now,
    notice::Trouble,
    session::Session,
    thread::{self, Thread},
};
use crate::{
    InputError,
    view::sheet::Sheet,
    worker::{
        protocol::{BUILD, Reply, Wish},
        schedule::{Event, Order, Scheduler},
    },
};

const TICK: Duration = Duration::from_millis(60);
/// Workers that fail to start this often in a row never will.
const MAX_FALSE_STARTS: usize = 3;

/// A run's sheet and whether it is the last, or why there is none.
pub type News = Result<(Sheet, bool), Option<InputError>>;
/// A call to make once the pool is no longer borrowed, so that it may give new orders.
type Later = Box<dyn FnOnce()>;

struct Pool {
    session: Session,
    scheduler: Scheduler,
    /// The study whose workers are wanted.
    study: &'static str,
    /// Each study's code. It is fetched and compiled once, and its workers share it.
    modules: BTreeMap<&'static str, JsValue>,
    workers: Vec<Option<Thread>>,
    runs: BTreeMap<u64, Rc<dyn Fn(News)>>,
    errands: BTreeMap<u64, Box<dyn FnOnce(Reply)>>,
    false_starts: usize,
    ticking: bool,
}

thread_local!(static POOL: RefCell<Option<Pool>> = const { RefCell::new(None) });

pub fn start(session: Session) {
    let count = (window().navigator().hardware_concurrency() as usize).clamp(1, 64);
    POOL.set(Some(Pool {
        session,
        scheduler: Scheduler::new(count),
        study: "",
        modules: BTreeMap::new(),
        workers: (0..count).map(|_| None).collect(),
        runs: BTreeMap::new(),
        errands: BTreeMap::new(),
        false_starts: 0,
        ticking: false,
    }));
}

/// Computes a scenario in place of any earlier one.
pub fn run(order: Order, listener: impl Fn(News) + 'static) {
    with_pool(|pool| drop(pool.runs.insert(pool.scheduler.submit(order), Rc::new(listener))));
}

/// Asks something of a worker. No reply comes if the worker dies or the study changes.
pub fn ask(scenario: String, wish: Wish, listener: impl FnOnce(Reply) + 'static) {
    with_pool(|pool| drop(pool.errands.insert(pool.scheduler.errand(scenario, wish), Box::new(listener))));
}

/// Gives the scheduler an order, and carries out what follows from it.
pub fn order(change: impl FnOnce(&mut Scheduler)) {
    with_pool(|pool| change(&mut pool.scheduler));
}

fn with_pool(change: impl FnOnce(&mut Pool)) {
    let calls = POOL.with_borrow_mut(|pool| {
        let pool = pool.as_mut()?;
        change(pool);
        Some(pool.advance())
    });
    calls.into_iter().flatten().for_each(|call| call());
}

impl Pool {
    fn load(&mut self, study: &'static str) {
        self.study = study;
        self.errands.clear();
        (0..self.workers.len()).for_each(|index| self.spawn(index));
        if self.modules.contains_key(study) {
            return;
        }
        let session = self.session;
        spawn_local(async move {
            let Ok(module) = thread::compile(study).await else { return session.report(Trouble::NoWorkers) };
            with_pool(|pool| {
                if pool.modules.insert(study, module).is_none() && pool.study == study {
                    pool.load(study);
                }
            });
        });
    }

    fn spawn(&mut self, index: usize) {
        self.workers[index] = None;
        let Some(module) = self.modules.get(self.study) else { return };
        self.workers[index] =
            Thread::start(self.study, module, move |message| with_pool(|pool| pool.hear(index, message)));
        if self.workers[index].is_none() {
            self.session.report(Trouble::NoWorkers);
        }
    }

    /// Takes a worker's message, or its death.
    fn hear(&mut self, index: usize, message: Option<JsValue>) {
        let Some(handle) = &mut self.workers[index] else { return };
        match (message, handle.started) {
            (Some(reply), true) => self.scheduler.receive(index, thread::unpack(&reply), now()),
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

    fn tell(&mut self, run: u64, news: News) -> Option<Later> {
        self.runs.retain(|&id, _| id >= run);
        let listener = self.runs.get(&run)?.clone();
        Some(Box::new(move || listener(news)))
    }

    fn advance(&mut self) -> Vec<Later> {
        let (mut calls, session) = (Vec::<Later>::new(), self.session);
        for event in self.scheduler.advance(now()) {
            match event {
                Event::Load(study) => self.load(study),
                Event::Send(index, request) => {
                    // A request that is lost here leaves a silent worker, which gets replaced.
                    self.workers[index].iter().for_each(|thread| thread.post(&request));
                }
                Event::Replace(index, died) => {
                    self.spawn(index);
                    if died {
                        session.report(Trouble::WorkerDied);
                    }
                }
                Event::Sheet(run, sheet, last) => calls.extend(self.tell(run, Ok((*sheet, last)))),
                Event::Ended(run, why) => calls.extend(self.tell(run, Err(why))),
                Event::Answered(_, Reply::Exported { name, text }) => session.save(&name, &text),
                Event::Answered(errand, reply) => {
                    calls.extend(self.errands.remove(&errand).map(|listener| Box::new(|| listener(reply)) as Later));
                }
            }
        }
        session.follow(&self.scheduler);
        if self.scheduler.needs_clock() && !std::mem::replace(&mut self.ticking, true) {
            set_timeout(|| with_pool(|pool| pool.ticking = false), TICK);
        }
        calls
    }
}
