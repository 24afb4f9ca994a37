//! Decides what each worker does next. It knows neither the browser nor any study.
//!
//! Jobs are remembered by their bytes, so an edit recomputes only the jobs that it changes. Times
//! are in milliseconds, from any origin.

mod store;
#[cfg(test)]
mod tests;

use self::store::{JobId, Store};
use super::{
    protocol::{Reply, Request},
    sheet::Sheet,
};
use crate::InputError;

/// How long a run may hold up a newer scenario in order to show something. Without this, a dragged
/// slider would cancel every run just before its answer.
const GRACE: f64 = 250.0;
/// The time between two sheets of one run. It grows with the run's age, from the first to the second.
const REFRESH: [f64; 2] = [40.0, 400.0];
/// A worker that has spent this long on work that nobody wants is started afresh.
const ABANDON: f64 = 1000.0;
/// A worker that is silent for this long is taken for dead.
const SILENCE: f64 = 120_000.0;
/// A run that has lost more workers than this would only kill the next.
const MAX_DEATHS: u32 = 2;

/// What the page must do or show.
pub enum Event {
    Send(usize, Request),
    /// Replace this worker. `true` if it died, and `false` if its work was cancelled.
    Replace(usize, bool),
    Sheet(Sheet),
    File {
        name: String,
        text: String,
    },
    Refused(InputError),
    /// The run keeps killing its workers.
    Failed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Status {
    /// The sheet is the whole answer to the latest scenario.
    Done,
    /// The sheet, if any, is of an earlier scenario.
    #[default]
    Stale,
    /// The sheet is of the latest scenario, and is filling in.
    Filling,
    Stopped,
    /// The latest scenario has no answer.
    Ended,
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Plan(u64),
    Step(JobId),
    /// The run, and whether all of its parts went in.
    Show(u64, bool),
    Export,
}

#[derive(Clone, Copy, PartialEq)]
enum Worker {
    Starting,
    Idle,
    Busy(Task, f64),
}

#[derive(Default)]
struct Run {
    id: u64,
    scenario: String,
    started: f64,
    /// The jobs, once planned, and how many of them are essential.
    plan: Option<(Vec<JobId>, usize)>,
    status: Status,
    /// Whether it has had a sheet.
    shown: bool,
    /// How many parts went into the last sheet asked for.
    parts_shown: Option<usize>,
    next_show: f64,
    exports: Vec<String>,
    deaths: u32,
}

pub struct Scheduler {
    workers: Vec<Worker>,
    store: Store,
    run: Run,
    waiting: Option<Run>,
    events: Vec<Event>,
}

impl Scheduler {
    pub fn new(workers: usize) -> Self {
        let run = Run { status: Status::Ended, ..Run::default() };
        Self {
            workers: vec![Worker::Starting; workers],
            store: Store::default(),
            run,
            waiting: None,
            events: Vec::new(),
        }
    }

    /// Asks for the sheet of a scenario, in place of any earlier one.
    pub fn submit(&mut self, scenario: String) {
        self.waiting = Some(Run { id: self.run.id + 1, scenario, ..Run::default() });
    }

    /// Asks for a file of the latest scenario, once that is wholly computed.
    pub fn export(&mut self, name: String) {
        self.resume();
        self.latest().exports.push(name);
    }

    pub fn stop(&mut self) {
        self.run = self.waiting.take().unwrap_or_else(|| std::mem::take(&mut self.run));
        if self.is_working() {
            self.run.status = Status::Stopped;
            self.run.exports.clear();
        }
    }

    pub fn resume(&mut self) {
        if self.run.status == Status::Stopped {
            self.run.status = if self.run.shown { Status::Filling } else { Status::Stale };
            self.run.parts_shown = None;
        }
    }

    fn latest(&mut self) -> &mut Run {
        self.waiting.as_mut().unwrap_or(&mut self.run)
    }

    pub fn status(&self) -> Status {
        self.waiting.as_ref().unwrap_or(&self.run).status
    }

    /// Whether the sheet is of the latest scenario.
    pub fn is_current(&self) -> bool {
        self.waiting.is_none() && self.run.shown
    }

    fn is_working(&self) -> bool {
        matches!(self.run.status, Status::Stale | Status::Filling)
    }

    /// Whether time alone may give [`Scheduler::advance`] something to do.
    pub fn needs_clock(&self) -> bool {
        self.is_working() || self.workers.iter().any(|worker| matches!(worker, Worker::Busy(..)))
    }

    /// The share of the run that is done.
    pub fn progress(&self) -> f64 {
        self.jobs().iter().map(|&job| self.store.share(job)).sum::<f64>() / self.jobs().len().max(1) as f64
    }

    fn jobs(&self) -> &[JobId] {
        self.run.plan.as_ref().map_or(&[], |(jobs, _)| jobs)
    }

    pub fn ready(&mut self, worker: usize) {
        self.workers[worker] = Worker::Idle;
    }

    /// Its task goes to another worker, unless it has killed too many.
    pub fn died(&mut self, worker: usize) {
        if let Worker::Busy(task, _) = self.workers[worker]
            && self.wants(task)
        {
            self.run.deaths += 1;
            self.run.parts_shown = None;
        }
        self.workers[worker] = Worker::Starting;
        self.events.push(Event::Replace(worker, true));
        if self.run.deaths > MAX_DEATHS && self.is_working() {
            self.end(Event::Failed);
        }
    }

    fn end(&mut self, why: Event) {
        self.run.status = Status::Ended;
        self.events.extend(self.waiting.is_none().then_some(why));
    }

    fn wants(&self, task: Task) -> bool {
        match task {
            Task::Plan(run) | Task::Show(run, _) => run == self.run.id && self.is_working(),
            Task::Step(job) => self.is_working() && (self.run.plan.is_none() || self.jobs().contains(&job)),
            Task::Export => true,
        }
    }

    pub fn receive(&mut self, worker: usize, reply: Reply, now: f64) {
        let Worker::Busy(task, since) = std::mem::replace(&mut self.workers[worker], Worker::Idle) else { return };
        match (task, reply) {
            (Task::Step(job), Reply::Stepped(step)) => self.store.record(job, step),
            (_, Reply::Exported { name, text }) => self.events.push(Event::File { name, text }),
            _ if !self.wants(task) => {}
            (_, Reply::Refused(error)) => self.end(Event::Refused(error)),
            (_, Reply::Planned(plan)) => self.run.plan = Some((self.store.admit(plan.jobs), plan.essential)),
            (Task::Show(_, whole), Reply::Shown(sheet)) => {
                self.run.status = if whole { Status::Done } else { Status::Filling };
                self.run.shown = true;
                self.run.next_show =
                    now + (0.5 * (now - self.run.started)).clamp(REFRESH[0], REFRESH[1]).max(3.0 * (now - since));
                self.events.push(Event::Sheet(sheet));
            }
            _ => {}
        }
    }

    /// Hands out work, and returns all that has to happen since the last call.
    pub fn advance(&mut self, now: f64) -> Vec<Event> {
        let may_finish = self.run.status == Status::Stale && now - self.run.started < GRACE && self.has_begun();
        if let Some(next) = self.waiting.take_if(|_| !may_finish) {
            self.run = Run { started: now, ..next };
        }
        for worker in 0..self.workers.len() {
            match self.workers[worker] {
                Worker::Busy(_, since) if now - since > SILENCE => self.died(worker),
                Worker::Busy(task, since) if now - since > ABANDON && !self.wants(task) => {
                    self.workers[worker] = Worker::Starting;
                    self.events.push(Event::Replace(worker, false));
                }
                Worker::Idle => {
                    if let Some((task, request)) = self.next_task(now) {
                        self.workers[worker] = Worker::Busy(task, now);
                        self.events.push(Event::Send(worker, request));
                    }
                }
                _ => {}
            }
        }
        std::mem::take(&mut self.events)
    }

    fn has_begun(&self) -> bool {
        self.run.plan.is_some() || self.is_doing(Task::Plan(self.run.id))
    }

    fn is_doing(&self, task: Task) -> bool {
        self.workers.iter().any(|worker| matches!(worker, Worker::Busy(busy, _) if *busy == task))
    }

    fn show(&self, export: Option<String>) -> Request {
        let parts = self.jobs().iter().map(|&job| self.store.parts(job).to_vec()).collect();
        Request::Show { scenario: self.run.scenario.clone(), parts, export }
    }

    fn next_task(&mut self, now: f64) -> Option<(Task, Request)> {
        let id = self.run.id;
        if self.run.status == Status::Done {
            return self.run.exports.pop().map(|name| (Task::Export, self.show(Some(name))));
        } else if !self.is_working() {
            return None;
        }
        let Some((jobs, essential)) = &self.run.plan else {
            return (!self.is_doing(Task::Plan(id)))
                .then(|| (Task::Plan(id), Request::Plan { scenario: self.run.scenario.clone() }));
        };
        let finished = jobs.iter().take_while(|&&job| self.store.rest(job).is_none()).count();
        let whole = finished == jobs.len();
        // The last step of a job may bring no part, and must still bring the last sheet.
        let parts = jobs.iter().map(|&job| self.store.parts(job).len()).sum::<usize>() + usize::from(whole);
        let showing = self.is_doing(Task::Show(id, false)) || self.is_doing(Task::Show(id, true));
        if finished >= *essential
            && !showing
            && self.run.parts_shown != Some(parts)
            && (whole || now >= self.run.next_show)
        {
            self.run.parts_shown = Some(parts);
            return Some((Task::Show(id, whole), self.show(None)));
        }
        let mut free = jobs[finished..].iter().filter(|&&job| !self.is_doing(Task::Step(job)));
        free.find_map(|&job| Some((Task::Step(job), Request::Step { job: self.store.rest(job)?.clone() })))
    }
}
