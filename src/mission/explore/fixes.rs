//! Finds, for each missed requirement, the smallest change of one input that meets it, and what else that change breaks.

use serde::Serialize;

use super::{judge::Judge, stations};
use crate::{
    mission::{
        change::Change,
        question::{Depth, Question, Verdict},
    },
    model::{
        lever::{Lever, Remedy},
        metric::Metric,
        mission::Mission,
    },
};

/// This many of the sites that do best in the first month are tried over the whole life.
const MAX_SITES: usize = 3;

/// The fixes that are found so far.
#[derive(Debug, Default, Serialize)]
#[serde(transparent)]
pub struct Fixes {
    pub all: Vec<Fix>,
    /// Whether no more are to come, and each has its whole verdict.
    #[serde(skip)]
    pub is_whole: bool,
}

/// One change that meets a missed requirement.
#[derive(Debug, Serialize)]
pub struct Fix {
    #[serde(rename = "name")]
    pub metric: &'static Metric,
    #[serde(flatten)]
    pub remedy: Proposal,
    /// The metric's value after the change.
    pub value: Option<f64>,
    /// The requirements that are met now, and would no longer be.
    pub breaks: Option<Vec<&'static Metric>>,
    /// The whole verdict after the change.
    pub verdict: Option<Verdict>,
}

/// What a fix changes.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "change", rename_all = "snake_case")]
pub enum Proposal {
    Set { input: Lever, from: f64, to: f64, unit: &'static str },
    AddStation { station: String },
    AddGps,
}

impl Proposal {
    pub fn change(&self) -> Change {
        match self {
            Self::Set { input, to, .. } => Change::Set(*input, *to),
            Self::AddStation { station } => Change::AddStation(station.clone()),
            Self::AddGps => Change::AddGps,
        }
    }
}

/// The outcome of a search that may still be waiting for runs.
enum Sought<T> {
    Waiting,
    Nothing,
    Found(T),
}

/// The search for the fixes of one metric.
#[derive(Clone, Copy)]
struct Seeker<'a> {
    mission: &'a Mission,
    judge: &'a Judge,
    metric: &'static Metric,
}

pub fn find(mission: &Mission, judge: &Judge) -> Fixes {
    let Some(own) = judge.ask(Question::verdict(Vec::new())) else { return Fixes::default() };

    let mut fixes = Fixes { all: Vec::new(), is_whole: true };
    for row in own.requirements.iter().filter(|row| row.meets == Some(false)) {
        // The fixes of a total that is missed also mend its parts.
        let has_missed_total = || {
            own.requirements
                .iter()
                .any(|other| other.study == row.study && other.is_independent() && other.meets == Some(false))
        };
        if !row.is_independent() && has_missed_total() {
            continue;
        }

        let seeker = Seeker { mission, judge, metric: row.metric };
        for &remedy in row.metric.remedies {
            match seeker.seek(remedy) {
                Sought::Waiting => fixes.is_whole = false,
                Sought::Nothing => {}
                Sought::Found(remedy) => {
                    let value =
                        seeker.ask(&remedy, Depth::WholeLife).and_then(|verdict| verdict.row(row.metric)?.value);
                    fixes.all.push(Fix { metric: row.metric, remedy, value, breaks: None, verdict: None });
                }
            }
        }
    }

    // The whole verdicts take longest, so they wait until every fix can be shown.
    if fixes.is_whole {
        for fix in &mut fixes.all {
            fix.verdict = judge.ask(Question::verdict(vec![fix.remedy.change()])).cloned();
            fix.breaks = fix.verdict.as_ref().map(|after| broken(own, after));
            fixes.is_whole &= fix.verdict.is_some();
        }
    }
    fixes
}

/// Returns the requirements that a change leaves unmet, though they were met before it or did not apply.
pub fn broken(before: &Verdict, after: &Verdict) -> Vec<&'static Metric> {
    let was_fine = |metric: &&'static Metric| before.row(metric).is_none() || before.is_met(metric);
    after.requirements.iter().filter(|row| !row.is_met()).map(|row| row.metric).filter(was_fine).collect()
}

impl<'a> Seeker<'a> {
    fn ask(self, proposal: &Proposal, depth: Depth) -> Option<&'a Verdict> {
        self.judge.ask(
            Question::verdict(vec![proposal.change()]).of_metrics(&[self.metric]).at_depth(depth).until_a_miss(&[]),
        )
    }

    fn seek(self, remedy: Remedy) -> Sought<Proposal> {
        match remedy {
            Remedy::More(lever) => self.nearest_value(lever, true),
            Remedy::Less(lever) => self.nearest_value(lever, false),
            Remedy::Station => self.best_station(),
            Remedy::Gps if self.mission.gps || self.mission.spacecraft.is_none() => Sought::Nothing,
            Remedy::Gps => self.first_that_meets([Proposal::AddGps]),
        }
    }

    fn first_that_meets(self, proposals: impl IntoIterator<Item = Proposal>) -> Sought<Proposal> {
        for proposal in proposals {
            match self.ask(&proposal, Depth::WholeLife) {
                None => return Sought::Waiting,
                Some(verdict) if verdict.is_met(self.metric) => return Sought::Found(proposal),
                Some(_) => {}
            }
        }
        Sought::Nothing
    }

    fn best_station(self) -> Sought<Proposal> {
        let sites = stations::new_sites(&self.mission.stations);
        let question = |site: &String| {
            Question::among_many(vec![Change::AddStation(site.clone())])
                .of_metrics(&[self.metric])
                .at_depth(Depth::FirstMonth)
        };
        let Some(verdicts) = self.judge.ask_all(sites.iter().map(question)) else { return Sought::Waiting };

        let mut ranked: Vec<(String, &Verdict)> =
            sites.into_iter().zip(verdicts).filter(|(_, verdict)| verdict.is_hopeful()).collect();
        ranked.sort_by(|(_, a), (_, b)| b.room(self.metric).total_cmp(&a.room(self.metric)));
        self.first_that_meets(ranked.into_iter().take(MAX_SITES).map(|(station, _)| Proposal::AddStation { station }))
    }

    /// Finds the step at which an input first meets the requirement. Fewer cases show where to begin, and all cases decide.
    fn nearest_value(self, input: Lever, is_up: bool) -> Sought<Proposal> {
        let Some(from) = input.value(self.mission) else { return Sought::Nothing };
        let (_, unit) = input.label_and_unit();
        let steps: Vec<Proposal> =
            input.steps(self.mission, is_up).into_iter().map(|to| Proposal::Set { input, from, to, unit }).collect();

        let mut first = 0;
        for depth in [Depth::Window, Depth::WholeLife] {
            match self.first_step(&steps[first..], depth) {
                Sought::Found(index) => first += index,
                Sought::Waiting => return Sought::Waiting,
                Sought::Nothing => return Sought::Nothing,
            }
        }
        Sought::Found(steps[first].clone())
    }

    /// Returns the index of a step that meets the requirement while the one before does not. The stride doubles until a step
    /// meets it, and bisection follows. It gives up once the metric has twice got worse.
    fn first_step(self, steps: &[Proposal], depth: Depth) -> Sought<usize> {
        let mut rooms = Vec::new();
        let mut lowest = 0;
        let mut index = 0;
        loop {
            let Some(step) = steps.get(index) else { return Sought::Nothing };
            let Some(verdict) = self.ask(step, depth) else { return Sought::Waiting };
            if verdict.is_met(self.metric) {
                break;
            }

            rooms.push(verdict.room(self.metric));
            if index + 1 == steps.len() || matches!(rooms[..], [.., a, b, c] if a > b && b > c) {
                return Sought::Nothing;
            }
            lowest = index + 1;
            index = (2 * index + 1).min(steps.len() - 1);
        }

        while lowest < index {
            let middle = (lowest + index) / 2;
            let Some(verdict) = self.ask(&steps[middle], depth) else { return Sought::Waiting };
            if verdict.is_met(self.metric) { index = middle } else { lowest = middle + 1 }
        }
        Sought::Found(index)
    }
}
