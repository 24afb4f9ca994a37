//! The design window: the verdict at other altitudes, and over inclination and altitude.

use serde::Serialize;

use super::{
    criterion::Criterion,
    job::{Assessment, Job},
    name::StudyName,
    scenario::Scenario,
    verdict::{Outcome, Row},
};
use crate::model::{first_satellite, regime::Regime};

/// The most requirements that a conflict names.
const MAX_IN_CONFLICT: usize = 2;

/// An orbit at which the mission is judged. One of the window keeps the mission's inclination, or its local time.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Design {
    pub altitude_km: f64,
    pub inclination_deg: Option<f64>,
}

/// The verdict on one design.
#[derive(Debug, Serialize)]
pub struct Sample {
    #[serde(flatten)]
    pub design: Design,
    /// A requirement whose study fails there is not met.
    pub meets: bool,
    /// The requirement with the least margin.
    pub binding: Option<Criterion>,
    pub requirements: Vec<Row>,
}

#[derive(Debug, Serialize)]
pub struct Window {
    /// The lowest and the highest altitude of each run of designs that meet every requirement.
    pub altitudes_km: Vec<[f64; 2]>,
    /// If there is no such run: the requirements that stand in the way.
    pub conflict: Vec<Concession>,
    pub designs: Vec<Sample>,
    #[serde(skip)]
    pub is_whole: bool,
}

/// How far one requirement must give.
#[derive(Debug, Serialize)]
pub struct Concession {
    pub name: Criterion,
    /// The limit that would be met, and where. Null if the requirement has a value at none of the designs in question.
    pub limit: Option<f64>,
    pub altitude_km: Option<f64>,
    /// Whether that alone opens a window.
    pub suffices: bool,
}

/// The studies that some requirement needs.
fn studies(mission: &Scenario) -> Vec<StudyName> {
    let criteria = Criterion::of(mission);
    let is_needed = |study: &StudyName| criteria.iter().any(|(criterion, _)| criterion.study() == *study);
    StudyName::applying(mission).filter(is_needed).collect()
}

/// Whether the mission has an altitude to choose, and something to judge it by.
pub fn is_possible(mission: &Scenario) -> bool {
    first_satellite::movable(&mission.constellation).is_some() && !studies(mission).is_empty()
}

fn window_designs(mission: &Scenario) -> Vec<Design> {
    let altitudes = mission.window.filter(|_| is_possible(mission)).into_iter().flat_map(|steps| steps.values());
    altitudes.map(|altitude_km| Design { altitude_km, inclination_deg: None }).collect()
}

fn map_designs(mission: &Scenario) -> Vec<Design> {
    let mut designs = Vec::new();
    if let Some(map) = mission.map.filter(|_| is_possible(mission)) {
        for altitude_km in map.altitude_km.values() {
            let design = |degrees| Design { altitude_km, inclination_deg: Some(degrees) };
            designs.extend(map.inclination_deg.values().map(design));
        }
    }
    designs
}

impl Design {
    pub fn applied_to(self, mission: &Scenario) -> Scenario {
        let constellation = first_satellite::moved(&mission.constellation, self.altitude_km, self.inclination_deg);
        Scenario { constellation, ..mission.clone() }
    }
}

/// The jobs of the window, and then of the map. None depends on the mission's own altitude.
pub fn jobs(mission: &Scenario) -> Vec<Job> {
    let studies = studies(mission);
    let mut jobs = Vec::new();

    for designs in [window_designs(mission), map_designs(mission)] {
        // Designs in one regime differ only in their constellation, so the scenarios are derived once for each regime.
        let mut regime = None;
        let mut of_regime = Vec::new();
        for design in designs {
            let constellation =
                first_satellite::moved(&mission.constellation, design.altitude_km, design.inclination_deg);
            if regime != Some(Regime::of(&constellation)) {
                regime = Some(Regime::of(&constellation));
                let first = design.applied_to(mission);
                of_regime = studies.iter().map(|&study| Job::in_full(&first, study)).collect();
            }
            jobs.extend(of_regime.iter().map(|job: &Job| job.of_design(&constellation)));
        }
    }
    jobs
}

/// Takes the parts of these designs from the front of `parts`, and judges those that have all of theirs.
fn samples(
    mission: &Scenario,
    designs: &[Design],
    parts: &mut impl Iterator<Item = Option<Assessment>>,
) -> Vec<Sample> {
    let studies = studies(mission);
    let mut samples = Vec::new();
    for &design in designs {
        let outcome = |&study: &StudyName| Outcome::new(mission, study, parts.next().flatten());
        let outcomes: Vec<Outcome> = studies.iter().map(outcome).collect();
        if outcomes.iter().all(|outcome| outcome.assessment.is_some()) {
            samples.push(Sample::new(design, Row::all(mission, &outcomes)));
        }
    }
    samples
}

/// The map's designs, as far as they are done. The window's parts must have been taken.
pub fn map(mission: &Scenario, parts: &mut impl Iterator<Item = Option<Assessment>>) -> Option<Vec<Sample>> {
    let designs = map_designs(mission);
    (!designs.is_empty()).then(|| samples(mission, &designs, parts))
}

/// A row's margin, by which one that is missed with no figure comes last.
fn standing(row: &Row) -> f64 {
    row.margin.unwrap_or(if row.is_met() { 0.0 } else { f64::NEG_INFINITY })
}

impl Sample {
    fn new(design: Design, requirements: Vec<Row>) -> Self {
        // A count that is just met always has a margin of 0, which says nothing of how near it is to failing.
        let can_bind = |row: &&Row| row.is_independent() && !(row.name == Criterion::Slews && row.is_met());
        let binding = requirements.iter().filter(can_bind).min_by(|a, b| standing(a).total_cmp(&standing(b)));
        Self { design, meets: requirements.iter().all(Row::is_met), binding: binding.map(|row| row.name), requirements }
    }

    fn row(&self, criterion: Criterion) -> Option<&Row> {
        self.requirements.iter().find(|row| row.name == criterion)
    }

    fn is_met(&self, criterion: Criterion) -> bool {
        self.row(criterion).is_some_and(Row::is_met)
    }

    fn meets_all_but(&self, criterion: Criterion) -> bool {
        self.requirements.iter().all(|row| row.name == criterion || row.is_met() || !row.is_independent())
    }
}

impl Window {
    /// Takes the window's parts from the front of `parts`.
    pub fn new(mission: &Scenario, parts: &mut impl Iterator<Item = Option<Assessment>>) -> Option<Self> {
        let wanted = window_designs(mission);
        if wanted.is_empty() {
            return None;
        }
        let designs = samples(mission, &wanted, parts);
        let is_whole = designs.len() == wanted.len();

        let runs = designs.chunk_by(|a, b| a.meets == b.meets).filter(|run| run[0].meets);
        let altitudes_km: Vec<[f64; 2]> =
            runs.map(|run| [run[0].design.altitude_km, run[run.len() - 1].design.altitude_km]).collect();
        let conflict = if is_whole && altitudes_km.is_empty() { conflict(&designs) } else { Vec::new() };
        Some(Self { altitudes_km, conflict, designs, is_whole })
    }
}

/// The design at which a requirement comes nearest to being met, among some.
fn nearest(samples: &[Sample], criterion: Criterion, is_among: impl Fn(&Sample) -> bool) -> Option<(&Sample, &Row)> {
    let rows =
        samples.iter().filter(|sample| is_among(sample)).filter_map(|sample| Some((sample, sample.row(criterion)?)));
    rows.max_by(|(_, a), (_, b)| standing(a).total_cmp(&standing(b)))
}

impl Concession {
    fn new((sample, row): (&Sample, &Row)) -> Self {
        Self {
            name: row.name,
            limit: row.value,
            altitude_km: row.value.map(|_| sample.design.altitude_km),
            suffices: row.value.is_some() && sample.meets_all_but(row.name),
        }
    }
}

/// Of whole samples, none of which meets every requirement.
fn conflict(samples: &[Sample]) -> Vec<Concession> {
    let rows = samples.first().into_iter().flat_map(|sample| &sample.requirements);
    let is_ever_independent =
        |name: &Criterion| samples.iter().any(|sample| sample.row(*name).is_some_and(Row::is_independent));
    let criteria: Vec<Criterion> = rows.map(|row| row.name).filter(is_ever_independent).collect();
    let named = |found: Vec<(&Sample, &Row)>| found.into_iter().take(MAX_IN_CONFLICT).map(Concession::new).collect();

    // Best of all are requirements that each stand in the way alone, somewhere.
    let alone = |&criterion: &Criterion| nearest(samples, criterion, |sample| sample.meets_all_but(criterion));
    let mut found: Vec<_> = criteria.iter().filter_map(alone).collect();
    found.sort_by(|(_, a), (_, b)| standing(b).total_cmp(&standing(a)));
    if !found.is_empty() {
        return named(found);
    }

    let is_never_met = |criterion: &&Criterion| !samples.iter().any(|sample| sample.is_met(**criterion));
    let anywhere = |&criterion: &Criterion| nearest(samples, criterion, |_| true);
    let found: Vec<_> = criteria.iter().filter(is_never_met).filter_map(anywhere).collect();
    if !found.is_empty() {
        return named(found);
    }

    for (index, &first) in criteria.iter().enumerate() {
        for &second in &criteria[index + 1..] {
            if !samples.iter().any(|sample| sample.is_met(first) && sample.is_met(second)) {
                let against = |[one, other]: [Criterion; 2]| nearest(samples, one, |sample| sample.is_met(other));
                return named([[first, second], [second, first]].into_iter().filter_map(against).collect());
            }
        }
    }
    Vec::new()
}
