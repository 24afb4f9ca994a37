//! Tests the scheduler with real studies, and with workers whose timing the test decides.

use rand::{Rng, SeedableRng};
use serde_json::json;

use super::*;
use crate::{
    format::document,
    mission::MissionAnalysis,
    study::{Study, name::StudyName},
    view::{about::About, mission::tab, tests::computed},
    worker::{answer::answer_any, protocol::REPORT},
};

fn scenario(altitude_km: u32) -> String {
    let steps = |from, to| json!({"from": from, "to": to, "count": 3});
    json!({
        "version": 1, "study": "coverage", "start": "2020-01-01", "days": 1,
        "constellations": [{"kind": "walker", "code": format!("D:{altitude_km}:60:6/3/1")}],
        "sensor": {"kind": "elevation", "min_elevation_deg": 10},
        "area": {"kind": "country", "code": "FR", "spacing_km": 60},
        "sweep": {"inclination_deg": steps(50, 70), "altitude_km": steps(500, 700)},
    })
    .to_string()
}

struct Rig {
    scheduler: Scheduler,
    random: rand_pcg::Pcg32,
    now: f64,
    in_flight: Vec<(usize, Request)>,
    steps: usize,
    seen: Vec<Event>,
}

impl Rig {
    fn new(workers: usize, seed: u64) -> Self {
        let scheduler = Scheduler::new(workers);
        Self {
            scheduler,
            random: SeedableRng::seed_from_u64(seed),
            now: 0.0,
            in_flight: Vec::new(),
            steps: 0,
            seen: Vec::new(),
        }
    }

    fn submit(&mut self, scenario: String, guarded: bool) {
        let name = document::parse_json(&scenario).unwrap()["study"].take();
        let study = About::of(name.as_str().unwrap()).unwrap().name;
        self.scheduler.submit(Order { study, scenario, guarded, quote: Vec::new() });
        self.dispatch();
    }

    fn dispatch(&mut self) {
        for event in self.scheduler.advance(self.now) {
            match event {
                Event::Send(worker, request) => self.in_flight.push((worker, request)),
                Event::Replace { worker, .. } => {
                    self.in_flight.retain(|(busy, _)| *busy != worker);
                    self.scheduler.ready(worker);
                    self.seen.push(event);
                }
                Event::Load(_) => {
                    self.in_flight.clear();
                    for worker in 0..self.scheduler.workers.len() {
                        self.scheduler.ready(worker);
                    }
                }
                other => self.seen.push(other),
            }
        }
    }

    /// Lets one worker, chosen at random, answer.
    fn turn(&mut self) {
        self.dispatch();
        self.now += 30.0;
        if !self.in_flight.is_empty() {
            let (worker, request) = self.in_flight.swap_remove(self.random.random_range(0..self.in_flight.len()));
            self.steps += usize::from(matches!(request, Request::Step { .. }));
            let reply = answer_any(request);
            self.scheduler.receive(worker, reply, self.now);
        }
        self.dispatch();
    }

    fn settle(&mut self) {
        self.turn();
        while self.scheduler.needs_clock() {
            assert!(self.now < 1e5, "the scheduler never settled");
            self.turn();
        }
    }

    fn report(&mut self) -> String {
        self.scheduler.export(REPORT.into());
        self.settle();
        let Some(Event::Answered(_, Reply::Exported { text, .. })) = self.seen.pop() else { panic!("no file came") };
        text
    }

    fn sheets(&self) -> Vec<&Sheet> {
        self.seen
            .iter()
            .filter_map(|event| if let Event::Sheet { sheet, .. } = event { Some(&**sheet) } else { None })
            .collect()
    }
}

#[test]
fn a_burst_of_edits_ends_on_the_last_whatever_the_order_of_replies() {
    let mut alone = Rig::new(1, 0);
    alone.submit(scenario(905), false);
    assert_eq!(alone.report(), crate::run(&scenario(905)).unwrap());
    assert!(alone.sheets().len() > 2, "the map should stream in");
    for seed in 0..6 {
        let mut rig = Rig::new(2 + seed as usize, seed);
        for altitude in 900..=905 {
            rig.submit(scenario(altitude), false);
            for _ in 0..rig.random.random_range(0..9) {
                rig.turn();
            }
        }
        assert_eq!(rig.report(), crate::run(&scenario(905)).unwrap());
        assert!(rig.sheets().last() == alone.sheets().last() && rig.scheduler.status() == Status::Done);
    }
}

#[test]
fn an_edit_recomputes_only_the_jobs_that_it_changes() {
    let mut rig = Rig::new(2, 0);
    let steps = [800, 801, 800].map(|altitude| {
        rig.submit(scenario(altitude), false);
        rig.settle();
        std::mem::take(&mut rig.steps)
    });
    assert_eq!(steps, [20, 2, 0], "two batches, for the design and for each of nine cells");
}

#[test]
fn a_stopped_run_does_no_more_work_until_it_is_resumed() {
    let mut rig = Rig::new(2, 0);
    rig.submit(scenario(800), false);
    for _ in 0..6 {
        rig.turn();
    }
    rig.scheduler.stop();
    rig.settle();
    assert!(rig.steps < 10 && rig.scheduler.status() == Status::Stopped);
    assert_eq!((rig.report(), rig.steps), (crate::run(&scenario(800)).unwrap(), 20));
}

#[test]
fn a_dead_workers_job_is_redone_but_not_for_ever() {
    for (deaths, ending) in [(MAX_DEATHS, Status::Done), (MAX_DEATHS + 1, Status::Ended)] {
        let mut rig = Rig::new(1, 0);
        rig.submit(scenario(800), false);
        for _ in 0..deaths {
            rig.turn();
            rig.scheduler.died(0);
            rig.dispatch();
            rig.turn();
        }
        rig.settle();
        assert_eq!(rig.scheduler.status(), ending);
        assert_eq!(
            rig.seen.iter().filter(|event| matches!(event, Event::Replace { worker: 0, has_died: true })).count(),
            deaths as usize
        );
        assert_eq!(rig.seen.iter().any(|event| matches!(event, Event::Ended(_, None))), ending == Status::Ended);
    }
}

#[test]
fn only_the_latest_scenarios_error_is_shown() {
    let mut rig = Rig::new(2, 0);
    rig.submit(scenario(7), false);
    rig.dispatch();
    rig.submit(scenario(72), false);
    rig.settle();
    let [Event::Ended(_, Some(error))] = &rig.seen[..] else { panic!("one error was due") };
    assert!(error.to_string().contains("the altitude is 72"));
}

#[test]
fn a_search_goes_in_rounds_and_a_costly_link_waits_for_consent() {
    let mut search: serde_json::Value =
        serde_json::from_str(include_str!("../../../presets/coverage/search.json")).unwrap();
    search["days"] = 900.into();
    search["search"]["screening_days"] = serde_json::Value::Null;
    let mut rig = Rig::new(1, 0);
    rig.submit(search.to_string(), true);
    rig.settle();
    assert!(rig.steps == 0 && matches!(rig.scheduler.status(), Status::Costly(seconds) if seconds > COSTLY));

    search["days"] = 1.into();
    search["search"]["generations"] = 3.into();
    let mut rig = Rig::new(3, 1);
    rig.submit(search.to_string(), true);
    assert_eq!(rig.report(), crate::run(&search.to_string()).unwrap());
}

/// Returns a mission preset that is quick to run: it has no design window, and lasts one year.
fn mission(preset: &str) -> serde_json::Value {
    let mut mission = About::of("mission").unwrap().named(preset);
    mission["window"] = serde_json::Value::Null;
    mission["years"] = 1.into();
    mission
}

/// Returns the scenario that the page computes for a mission's tab.
fn of_tab(mission: &serde_json::Value, study: StudyName) -> Option<String> {
    Some(computed(tab::turned_to(mission, study.key()).ok()?).to_string())
}

#[test]
fn a_missions_tabs_find_what_its_verdict_has_computed() {
    for preset in ["optical", "radar", "cubesat", "relay"] {
        let mission = mission(preset);
        let mut rig = Rig::new(3, 0);
        rig.submit(mission.to_string(), false);
        rig.settle();

        rig.steps = 0;
        for &study in StudyName::ALL {
            let Some(scenario) = of_tab(&mission, study) else { continue };
            rig.submit(scenario, false);
            rig.settle();
            assert_eq!((rig.steps, rig.scheduler.status()), (0, Status::Done), "{preset}, {study:?}");
        }
    }
}

#[test]
fn a_missions_verdict_finds_what_its_tabs_have_computed() {
    /// Determination's month of the greatest drag asks for ranging's error, and the payload of each of the four satellites
    /// asks for its smear. That takes each one more step.
    const SUPPLIED_CASES: usize = 5;

    let mut mission = mission("optical");
    mission["years"] = 0.08.into();
    mission["fixes"] = false.into();
    let alone = crate::run(&mission.to_string()).unwrap();

    let mut rig = Rig::new(2, 0);
    for &study in StudyName::ALL {
        rig.submit(of_tab(&mission, study).unwrap(), false);
        rig.settle();
    }
    rig.steps = 0;
    rig.submit(mission.to_string(), false);
    assert_eq!(rig.report(), alone);
    // Each later case is one step. Five assessments take one more after asking: determination two, and ranging none.
    let jobs = MissionAnalysis::open(&mission).unwrap().plan().jobs.len();
    assert_eq!(rig.steps, jobs + 5 + SUPPLIED_CASES);
}

#[test]
fn a_burst_of_edits_to_a_mission_ends_on_the_report_of_the_command_line() {
    let at = |altitude_km: u32| {
        let mut mission = mission("cubesat");
        mission["constellation"]["code"] = format!("D:{altitude_km}:97:1/1/0").into();
        mission["window"] = json!({"from": 400, "to": 450, "count": 2});
        mission["requirements"]["knowledge_m"] = 100.into();
        mission.to_string()
    };

    let alone = crate::run(&at(430)).unwrap();
    for seed in 0..2 {
        let mut rig = Rig::new(2 + 3 * seed as usize, seed);
        for altitude_km in [430, 431, 430] {
            rig.submit(at(altitude_km), false);
            for _ in 0..rig.random.random_range(4..16) {
                rig.turn();
            }
        }
        assert_eq!(rig.report(), alone);
    }
}
