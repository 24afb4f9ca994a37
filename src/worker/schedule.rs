//! Decides what each worker does next. It knows neither the browser nor any study.
//!
//! Jobs are remembered by their bytes, so an edit recomputes only the jobs that it changes. Times
//! are in milliseconds, from any origin.

mod store;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use serde_bytes::ByteBuf;

use self::store::{JobId, Store};
use super::protocol::{Query, Reply, Request};
use crate::{InputError, study::Plan, view::sheet::Sheet};

/// How long a run may delay a newer scenario in order to show its first result, ms. Without this, dragging a slider
/// would cancel every run just before its answer.
const GRACE: f64 = 250.0;
/// The time between two sheets of one run is half of the run's age, but at least `SOONEST_REFRESH` and at most
/// `LATEST_REFRESH`, ms.
const SOONEST_REFRESH: f64 = 40.0;
const LATEST_REFRESH: f64 = 400.0;
/// The time between two sheets is at least this many times what the last sheet took to make, so that a worker spends
/// most of its time on jobs.
const REST_AFTER_SHEET: f64 = 3.0;
/// A worker is restarted if its task is no longer needed and has run for this long, ms.
const ABANDON: f64 = 1000.0;
/// A busy worker that has not replied for this long is assumed to have died, ms.
const SILENCE: f64 = 300_000.0;
/// A run is abandoned once more workers than this have died on it, since it would probably crash the next one too.
const MAX_DEATHS: u32 = 2;
/// A guarded order waits for the user's consent if it is estimated to take longer than this, s.
const COSTLY: f64 = 30.0;
/// Any order waits for consent if it is estimated to take longer than this, s.
const VERY_COSTLY: f64 = 300.0;

/// A scenario to compute.
#[derive(Clone, Default)]
pub struct Order {
    pub study: &'static str,
    pub scenario: String,
    /// JSON pointers into the report, whose values the sheet is to carry.
    pub quote: Vec<String>,
    /// Whether a costly run must wait for the user's consent, as when the scenario comes from a link or a file.
    pub guarded: bool,
}

/// What the page must do or show. A run is known by the number that [`Scheduler::submit`] gave.
pub enum Event {
    /// The page must replace every worker with one that runs this study's program.
    Load(&'static str),
    Send(usize, Request),
    /// The page must replace this worker, either because it has died or because its task was cancelled.
    Replace {
        worker: usize,
        has_died: bool,
    },
    /// A run has produced a sheet. More sheets follow unless `is_last` is set.
    Sheet {
        run: u64,
        sheet: Box<Sheet>,
        is_last: bool,
    },
    /// A run has ended with no answer. The error says why its scenario was refused, and `None` means that too many
    /// workers died.
    Ended(u64, Option<InputError>),
    /// The reply to the query with this number, or to an export.
    Answered(u64, Reply),
}

/// The state of the latest scenario's run, and so of the sheet on the page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Status {
    /// The sheet is the whole answer to the latest scenario.
    Done,
    /// The sheet, if any, is of an earlier scenario.
    #[default]
    Stale,
    /// The sheet shows partial results of the latest scenario, and more are coming.
    Filling,
    Stopped,
    /// The run would take about this many seconds, and is waiting for the user's consent.
    Costly(f64),
    /// The latest scenario has no answer.
    Ended,
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Plan(u64),
    Step(JobId),
    /// The making of a sheet. `whole` says that every job of the run had finished when the sheet was requested.
    Show {
        run: u64,
        whole: bool,
    },
    Query(u64),
}

#[derive(Clone, Copy, PartialEq)]
enum Worker {
    Starting,
    Idle,
    Busy { task: Task, since: f64 },
}

/// The state of one scenario's computation.
#[derive(Default)]
struct Run {
    id: u64,
    order: Order,
    started: f64,
    planned: bool,
    jobs: Vec<JobId>,
    /// The jobs whose results a job has last asked for, before it can continue.
    needs: HashMap<JobId, Vec<JobId>>,
    essential: usize,
    /// The number of jobs that the run will have in total, including those of later rounds.
    expected: usize,
    status: Status,
    /// Whether the run has produced a sheet yet.
    shown: bool,
    /// How many parts went into the last sheet asked for.
    parts_shown: Option<usize>,
    next_show: f64,
    exports: Vec<String>,
    deaths: u32,
}

impl Run {
    fn needs_of(&self, job: JobId) -> &[JobId] {
        self.needs.get(&job).map_or(&[], Vec::as_slice)
    }

    fn has(&self, job: JobId) -> bool {
        self.jobs.contains(&job) || self.needs.values().any(|needs| needs.contains(&job))
    }
}

/// The state of the workers and of the run. The scheduler's owner reports the workers' replies, and carries out the
/// events that [`Scheduler::advance`] returns.
pub struct Scheduler {
    workers: Vec<Worker>,
    store: Store,
    run: Run,
    waiting: Option<Run>,
    queries: Vec<(Task, Request)>,
    queries_made: u64,
    events: Vec<Event>,
}

impl Scheduler {
    pub fn new(workers: usize) -> Self {
        Self {
            workers: vec![Worker::Starting; workers],
            store: Store::default(),
            run: Run { status: Status::Ended, ..Run::default() },
            waiting: None,
            queries: Vec::new(),
            queries_made: 0,
            events: Vec::new(),
        }
    }

    /// Queues a scenario in place of any earlier one, and returns the number of its run.
    pub fn submit(&mut self, order: Order) -> u64 {
        let id = self.waiting.as_ref().unwrap_or(&self.run).id + 1;
        self.waiting = Some(Run { id, order, ..Run::default() });
        id
    }

    /// Asks for a file of the latest scenario, once that is wholly computed.
    pub fn export(&mut self, name: String) {
        self.resume();
        self.waiting.as_mut().unwrap_or(&mut self.run).exports.push(name);
    }

    /// Queues a query that needs no jobs, such as a scene of the globe, and returns the number that its reply will carry.
    pub fn query(&mut self, scenario: String, query: Query) -> u64 {
        self.queries_made += 1;
        self.queries.insert(
            0,
            (Task::Query(self.queries_made), Request::About { study: self.run.order.study.into(), scenario, query }),
        );
        self.queries_made
    }

    /// Pauses the latest scenario's run, and keeps the results so far.
    pub fn stop(&mut self) {
        let run = self.waiting.as_mut().unwrap_or(&mut self.run);
        if matches!(run.status, Status::Stale | Status::Filling) {
            run.status = Status::Stopped;
            run.exports.clear();
        }
    }

    /// Continues a stopped run, or starts a costly run that was waiting for consent.
    pub fn resume(&mut self) {
        if matches!(self.run.status, Status::Stopped | Status::Costly(_)) {
            self.run.status = if self.run.shown { Status::Filling } else { Status::Stale };
            self.run.parts_shown = None;
        }
    }

    /// Returns the state of the latest scenario's run.
    pub fn status(&self) -> Status {
        self.waiting.as_ref().unwrap_or(&self.run).status
    }

    /// Returns whether the last sheet shown belongs to the latest scenario.
    pub fn is_current(&self) -> bool {
        self.waiting.is_none() && self.run.shown
    }

    fn is_working(&self) -> bool {
        matches!(self.run.status, Status::Stale | Status::Filling)
    }

    /// Returns whether [`Scheduler::advance`] must be called on a timer, because a timeout or a refresh may become due
    /// without any message.
    pub fn needs_clock(&self) -> bool {
        self.workers
            .iter()
            .any(|worker| matches!(worker, Worker::Busy { .. }) || self.is_working() && *worker == Worker::Idle)
    }

    /// Returns the fraction of the run that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.run.jobs.iter().map(|&job| self.store.share(job)).sum::<f64>() / self.run.expected.max(1) as f64
    }

    /// Notes that a worker has started.
    pub fn ready(&mut self, worker: usize) {
        self.workers[worker] = Worker::Idle;
    }

    /// Notes that a worker has died, and asks for a replacement. Its job goes to another worker, unless the run has now
    /// lost more than [`MAX_DEATHS`] workers and is ended.
    pub fn died(&mut self, worker: usize) {
        if matches!(self.workers[worker], Worker::Busy { task, .. } if !matches!(task, Task::Query(_)) && self.wants(task))
        {
            self.run.deaths += 1;
            self.run.parts_shown = None;
        }
        self.workers[worker] = Worker::Starting;
        self.events.push(Event::Replace { worker, has_died: true });
        if self.run.deaths > MAX_DEATHS && self.is_working() {
            self.end(None);
        }
    }

    /// Notes that a worker's program could not be loaded. The scenario is not at fault, so this does not count as a
    /// death. The task goes to another worker, and the scheduler's owner replaces the worker when it can.
    pub fn failed_to_load(&mut self, worker: usize) {
        self.workers[worker] = Worker::Starting;
        self.run.parts_shown = None;
    }

    fn end(&mut self, why: Option<InputError>) {
        self.run.status = Status::Ended;
        if self.waiting.is_none() {
            self.events.push(Event::Ended(self.run.id, why));
        }
    }

    fn wants(&self, task: Task) -> bool {
        match task {
            Task::Plan(run) | Task::Show { run, .. } => run == self.run.id && self.is_working(),
            Task::Step(job) => self.is_working() && (!self.run.planned || self.run.has(job)),
            Task::Query(_) => true,
        }
    }

    /// Takes a worker's reply to its task.
    pub fn receive(&mut self, worker: usize, reply: Reply, now: f64) {
        let Worker::Busy { task, since } = std::mem::replace(&mut self.workers[worker], Worker::Idle) else { return };
        match (task, reply) {
            (Task::Step(job), Reply::Stepped(step)) => {
                if step.rest.is_none() {
                    self.run.needs.remove(&job);
                }
                self.store.record(job, step);
            }
            (Task::Query(number), reply) => self.events.push(Event::Answered(number, reply)),
            _ if !self.wants(task) => {}
            (Task::Step(job), Reply::Needs(jobs)) if self.run.planned => {
                let jobs = self.store.admit(jobs, &self.run.jobs);
                self.run.needs.insert(job, jobs);
            }
            (_, Reply::Refused(error)) => self.end(Some(error)),
            (_, Reply::Planned(plan)) => self.take_plan(plan),
            (Task::Show { whole, .. }, Reply::Shown(sheet, further)) => {
                let is_last = whole && further.is_empty();
                let run = &mut self.run;
                run.jobs.extend(self.store.admit(further, &run.jobs));
                run.status = if is_last { Status::Done } else { Status::Filling };
                run.shown = true;

                let by_age = (0.5 * (now - run.started)).clamp(SOONEST_REFRESH, LATEST_REFRESH);
                run.next_show = now + by_age.max(REST_AFTER_SHEET * (now - since));
                self.events.push(Event::Sheet { run: run.id, sheet, is_last });
            }
            _ => {}
        }
    }

    fn take_plan(&mut self, plan: Plan<ByteBuf>) {
        let workers_used = self.workers.len().min(plan.jobs.len()).max(1);
        let seconds = plan.seconds / workers_used as f64;

        self.run.planned = true;
        self.run.essential = plan.essential;
        self.run.expected = plan.jobs.len() + plan.later;
        self.run.jobs = self.store.admit(plan.jobs, &[]);

        let seconds_left = seconds * (1.0 - self.progress());
        let needs_consent = seconds_left > if self.run.order.guarded { COSTLY } else { VERY_COSTLY };
        self.run.status = if needs_consent { Status::Costly(seconds_left) } else { Status::Stale };
    }

    /// Assigns tasks to idle workers, and returns the events that have arisen since the last call.
    pub fn advance(&mut self, now: f64) -> Vec<Event> {
        let begun = self.run.planned || self.is_doing(Task::Plan(self.run.id));
        let may_finish = self.run.status == Status::Stale && now - self.run.started < GRACE && begun;
        if let Some(next) = self.waiting.take_if(|next| !may_finish || next.order.study != self.run.order.study) {
            if next.order.study != self.run.order.study {
                self.workers.fill(Worker::Starting);
                self.queries.clear();
                self.events.push(Event::Load(next.order.study));
            }
            self.run = Run { started: now, ..next };
        }
        for worker in 0..self.workers.len() {
            match self.workers[worker] {
                Worker::Busy { since, .. } if now - since > SILENCE => self.died(worker),
                Worker::Busy { task, since } if now - since > ABANDON && !self.wants(task) => {
                    self.workers[worker] = Worker::Starting;
                    self.events.push(Event::Replace { worker, has_died: false });
                }
                Worker::Idle => {
                    if let Some((task, request)) = self.queries.pop().or_else(|| self.next_task(now)) {
                        self.workers[worker] = Worker::Busy { task, since: now };
                        self.events.push(Event::Send(worker, request));
                    }
                }
                _ => {}
            }
        }
        std::mem::take(&mut self.events)
    }

    fn is_doing(&self, task: Task) -> bool {
        self.workers.iter().any(|worker| matches!(worker, Worker::Busy { task: busy, .. } if *busy == task))
    }

    fn about(&self, query: Query) -> Request {
        Request::About { study: self.run.order.study.into(), scenario: self.run.order.scenario.clone(), query }
    }

    fn parts(&self, jobs: &[JobId]) -> Vec<Vec<ByteBuf>> {
        jobs.iter().map(|&job| self.store.parts(job).to_vec()).collect()
    }

    fn next_task(&mut self, now: f64) -> Option<(Task, Request)> {
        let run = self.run.id;
        if self.run.status == Status::Done {
            let name = self.run.exports.pop()?;
            return Some((Task::Query(0), self.about(Query::Export { parts: self.parts(&self.run.jobs), name })));
        }
        if !self.is_working() {
            return None;
        }
        if !self.run.planned {
            let task = Task::Plan(run);
            return if self.is_doing(task) { None } else { Some((task, self.about(Query::Plan))) };
        }

        let jobs = &self.run.jobs;
        let finished = jobs.iter().take_while(|&&job| self.store.rest(job).is_none()).count();
        let whole = finished == jobs.len();
        let parts: usize = jobs.iter().map(|&job| self.store.parts(job).len()).sum();

        let is_showing = [false, true].into_iter().any(|whole| self.is_doing(Task::Show { run, whole }));
        let has_news = self.run.parts_shown.is_none_or(|shown| parts > shown);
        let is_due = whole || has_news && now >= self.run.next_show;
        if finished >= self.run.essential && !is_showing && is_due {
            self.run.parts_shown = Some(parts);
            let query = Query::Show { parts: self.parts(jobs), whole, quote: self.run.order.quote.clone() };
            return Some((Task::Show { run, whole }, self.about(query)));
        }

        self.next_step(&jobs[finished..])
    }

    /// Returns the next step of the first of these jobs that can run, or of a job that it is waiting for.
    fn next_step(&self, jobs: &[JobId]) -> Option<(Task, Request)> {
        jobs.iter().filter(|&&job| !self.is_doing(Task::Step(job))).find_map(|&job| {
            let rest = self.store.rest(job)?;
            let needs = self.run.needs_of(job);
            if needs.iter().any(|&needed| self.store.rest(needed).is_some()) {
                return self.next_step(needs);
            }
            Some((Task::Step(job), Request::Step { job: rest.clone(), given: self.parts(needs) }))
        })
    }
}
