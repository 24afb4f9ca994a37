//! Lists what must be computed to judge one design: for each study, which satellites and which times.

use std::ops::Range;

use super::{
    derive::Options,
    job::{Job, Role, Times},
    scenario::Scenario,
};
use crate::{
    astro::time::{DAY, YEAR},
    model::{
        case::{Extent, Span},
        constellation::Constellation,
        mission::Mission,
        representatives::{Representative, differently_placed, others, representatives},
    },
    study::{
        access::life::MONTH,
        name::{StudyName, with_part},
        part::MissionPart,
    },
};

/// The most satellites for which a study of one satellite is run. A row that is met by these is not judged if there are more.
pub const MAX_REPRESENTATIVES: usize = 16;
/// A study of each satellite takes others beside the representatives until it has this many.
const MAX_SATELLITES: usize = 8;
/// The most spans in one job. More jobs than that share the cores better, but each repeats the years before its first.
const SPANS_PER_JOB: usize = 6;

/// One job's worth of a design's cases.
#[derive(Clone)]
pub struct Task {
    pub study: StudyName,
    /// The index of the satellite among the agenda's satellites. For a study of the whole fleet, it is 0.
    pub satellite: usize,
    pub times: Times,
}

/// The tasks of one design.
pub struct Agenda {
    pub mission: Mission,
    /// The satellites for which a study is run: the design's representatives, and then some of its other satellites
    /// and planes.
    pub satellites: Vec<Representative>,
    /// How many representatives the design has.
    pub representatives: usize,
    /// How many satellites a study would have to be run for, if the representatives alone may not be enough for it.
    orbit_counts: Vec<(StudyName, usize)>,
    /// The first satellite at the start comes first, for each study in turn.
    pub tasks: Vec<Task>,
    /// The span of each study's first case, for a study whose spans follow each other.
    pub first_spans: Vec<(StudyName, Span)>,
    /// Whether it has only the cases of a design of the window.
    is_abridged: bool,
    /// Whether its jobs are those of the mission's own design, which keep each case's scenario.
    is_as_verdict: bool,
}

/// The extent of each study that applies to a mission. A study whose options cannot be read is run once, to say so.
pub struct Extents(Vec<(StudyName, Extent)>);

impl Extents {
    pub fn of(scenario: &Scenario) -> Self {
        let extent =
            |study| with_part!(study, S => Options::<S>::of(scenario).map(|options| S::extent(&options.chosen)));
        let studies = StudyName::applying(&scenario.mission).into_iter();
        Self(studies.map(|study| (study, extent(study).unwrap_or(Extent::EachShellOnce))).collect())
    }
}

/// Returns the spans that follow a first one of `first` seconds up to the `end`. The last also takes what is left over.
fn later_spans(first: f64, end: f64) -> Vec<Span> {
    let length = first.max(MONTH);
    let count = ((end - first) / length).floor().max(1.0) as usize;
    let span = |index: usize| {
        let from = first + index as f64 * length;
        Span { from, to: if index + 1 == count { end.max(from + length) } else { from + length } }
    };
    // A span needs its whole length to see a place twice, so a short last one is moved back, and overlaps the first.
    match end - first {
        left if left.is_nan() || left < DAY || first <= 0.0 => Vec::new(),
        left if left < length => vec![Span { from: (end - length).max(0.0), to: end }],
        _ => (0..count).map(span).collect(),
    }
}

/// Returns the times of the jobs that run some spans.
fn in_jobs(spans: &[Span]) -> Vec<Times> {
    spans.chunks(SPANS_PER_JOB).map(|spans| Times::Spans(spans.to_vec())).collect()
}

/// Returns whether a trade's designs are judged on a span. They skip the years that only repeat the seasons of the first,
/// and those between the highest and the lowest year of a decay.
fn is_in_trade(mission: &Mission, span: Span) -> bool {
    span.from < YEAR || mission.is_adrift() && span.to > (mission.years - 1.0) * YEAR
}

/// Returns whether a trade's designs are judged on fewer of a mission's months than its own design is.
pub fn trades_skip_months(mission: &Mission) -> bool {
    mission.years > if mission.is_adrift() { 2.0 } else { 1.0 }
}

impl Agenda {
    /// Returns the agenda of the mission's own design, over its whole life.
    pub fn of_own_design(scenario: &Scenario, extents: &Extents) -> Self {
        Self::new(scenario.mission.clone(), extents, &|_| true, false, true)
    }

    /// Returns the agenda of some studies for a design of the window or the map.
    pub fn of_variant(variant: Mission, extents: &Extents, studies: &[StudyName]) -> Self {
        Self::new(variant, extents, &|study| studies.contains(&study), true, false)
    }

    /// Returns the agenda of the wanted studies. The last two arguments are the fields of the same names.
    pub fn new(
        mission: Mission,
        extents: &Extents,
        is_wanted: &dyn Fn(StudyName) -> bool,
        is_abridged: bool,
        is_as_verdict: bool,
    ) -> Self {
        let extents: Vec<_> = extents.0.iter().copied().filter(|(study, _)| is_wanted(*study)).collect();
        let tasks = extents.iter().map(|&(study, _)| Task { study, satellite: 0, times: Times::Start }).collect();

        let mut satellites = representatives(&mission);
        let representatives = satellites.len();
        if !is_abridged {
            satellites.extend(others(&mission, &satellites, MAX_SATELLITES.saturating_sub(representatives)));
        }
        let sampled = satellites.len();
        let (first_spans, orbit_counts) = Default::default();
        let mut agenda =
            Self { satellites, representatives, orbit_counts, mission, tasks, first_spans, is_abridged, is_as_verdict };

        for (study, extent) in extents {
            let satellites: Vec<usize> = match extent {
                Extent::WholeFleet { days } => {
                    agenda.first_spans.push((study, Span { from: 0.0, to: days * DAY }));
                    vec![0]
                }
                Extent::FleetEachMonth { and_each_satellite: false } => vec![0],
                Extent::EachSatelliteFirstAndLast | Extent::FleetEachMonth { .. } => (0..sampled).collect(),
                Extent::EachShellEachMonth | Extent::EachPlaneEachMonth => {
                    let further = agenda.add_differently_placed(study, extent == Extent::EachPlaneEachMonth);
                    (0..representatives).chain(further).collect()
                }
                _ => (0..representatives).collect(),
            };
            let later = agenda.later_times(extent);
            for satellite in satellites.into_iter().take(MAX_REPRESENTATIVES) {
                let times = (satellite > 0).then_some(Times::Start).into_iter().chain(later.clone());
                agenda.tasks.extend(times.map(|times| Task { study, satellite, times }));
            }
            if let Extent::FleetEachMonth { .. } = extent {
                agenda.tasks.push(Task { study, satellite: 0, times: agenda.seasons() });
            }
        }
        agenda
    }

    /// Adds the satellites that a study needs beside the representatives, and returns their indices. Of too many it takes an
    /// even sample.
    fn add_differently_placed(&mut self, study: StudyName, wants_planes: bool) -> Range<usize> {
        let further = differently_placed(&self.mission, &self.satellites[..self.representatives], wants_planes);
        self.orbit_counts.push((study, self.representatives + further.len()));

        let room = MAX_REPRESENTATIVES.saturating_sub(self.representatives).max(1);
        let stride = further.len().div_ceil(room).max(1);
        let first = self.satellites.len();
        self.satellites.extend(further.into_iter().step_by(stride));
        first..self.satellites.len()
    }

    /// Returns for how many different orbits a study of one satellite is run, and for how many it would have to be.
    pub fn orbits_of(&self, study: StudyName) -> [usize; 2] {
        let starts = self.tasks.iter().filter(|task| task.study == study && task.times == Times::Start);
        let needed = self.orbit_counts.iter().find(|(each, _)| *each == study);
        [starts.count(), needed.map_or(self.representatives, |(_, count)| *count)]
    }

    /// Returns each month of the mission, of which there is at least one.
    fn months(&self) -> Vec<Span> {
        let end = self.mission.years * YEAR;
        let month = |index: u32| Span { from: f64::from(index) * MONTH, to: end.min(f64::from(index + 1) * MONTH) };
        (0..((end / MONTH).round() as u32).max(1)).map(month).collect()
    }

    /// Returns the times of the one job that takes the whole fleet through its months. A decay ends at its lowest, so a fleet
    /// that is adrift also has its last day.
    fn seasons(&self) -> Times {
        let end = self.mission.years * YEAR;
        let mut months = self.months();
        months.extend(self.mission.is_adrift().then_some(Span { from: end - DAY, to: end }));
        months.retain(|&span| !self.is_abridged || is_in_trade(&self.mission, span));
        Times::Seasons(months)
    }

    /// Returns the times of each job of one satellite, or of the fleet, after the start.
    fn later_times(&self, extent: Extent) -> Vec<Times> {
        let end = self.mission.years * YEAR;
        let months = self.months();
        let last_month = months[1..].last().copied().filter(|_| self.mission.is_adrift());

        let mut spans = match extent {
            Extent::EachShellOnce | Extent::FleetEachMonth { and_each_satellite: false } => return Vec::new(),
            Extent::EachShellAtGreatestDrag => return vec![Times::GreatestDrag(months)],
            Extent::WholeFleet { days } => later_spans(days * DAY, end),
            Extent::EachPlaneEachMonth => {
                // A trade takes the last year, whose cells are oldest. A decay also needs the first, whose orbit is another.
                let is_wanted = |span: &Span| {
                    !self.is_abridged || span.to > end - YEAR || self.mission.is_adrift() && span.from < YEAR
                };
                return in_jobs(&months[1..].iter().copied().filter(is_wanted).collect::<Vec<_>>());
            }
            Extent::EachShellEachMonth if !self.is_abridged => months[1..].to_vec(),
            Extent::EachShellEachMonth | Extent::EachSatelliteFirstAndLast | Extent::FleetEachMonth { .. } => {
                Vec::from_iter(last_month)
            }
        };
        spans.retain(|&span| !self.is_abridged || is_in_trade(&self.mission, span));
        in_jobs(&spans)
    }

    /// Returns whether a study is run on the whole fleet together.
    pub fn is_of_fleet(&self, study: StudyName) -> bool {
        self.first_spans.iter().any(|(each, _)| *each == study)
    }

    /// Returns the design with one of the agenda's satellites as its only satellite. For the first, it is the design itself.
    pub fn mission_of(&self, satellite: usize) -> Mission {
        let mut mission = self.mission.clone();
        if satellite > 0 {
            let orbit = self.satellites[satellite].orbit.clone();
            mission.launch = mission.launch.map(|launch| launch.with_angles_of(&self.mission));
            mission.constellation = Constellation::Satellite { name: String::new(), orbit };
        }
        mission
    }

    pub fn job(&self, scenario: &Scenario, Task { study, satellite, times }: &Task) -> Job {
        let mission = self.mission_of(*satellite);
        let role = match (self.is_as_verdict, satellite) {
            (false, _) => Role::Trade,
            (true, 0) => Role::Shown,
            (true, _) => Role::Case,
        };
        Job::new(scenario, &mission, *study, role).at(times, &mission, self.is_of_fleet(*study))
    }

    pub fn jobs(&self, scenario: &Scenario) -> Vec<Job> {
        self.tasks.iter().map(|task| self.job(scenario, task)).collect()
    }
}
