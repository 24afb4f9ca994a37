//! Searches a grid of Walker constellations for the smallest fleet that meets every requirement.
//!
//! Each design is first screened on one requirement, in its first month. The fleets are then taken from the smallest up, and
//! the designs of one fleet from the best screened down, until one meets everything over its whole life.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::judge::Judge;
use crate::{
    format::{
        error::{Checked, Key, key},
        number::{decimals, grouped},
        warning::Warning,
    },
    mission::{
        change::Change,
        question::{Depth, Question, Verdict},
    },
    model::{
        first_satellite,
        lever::Lever,
        metric::Metric,
        mission::Mission,
        shape::{check_altitude, check_inclination},
    },
    study::name::StudyName,
    trade::{Trade, steps::Steps},
};

const MAX_DESIGNS: usize = 6000;
const MAX_SATELLITES: f64 = 200.0;
/// The best design is found for the smallest fleet that has one, and for the next sizes until there are this many.
pub const BEST_FLEETS: usize = 3;
/// This many designs of one fleet are tried together on every requirement.
const BATCH: usize = 4;

/// Asks for the smallest Walker constellation that meets every requirement. An input that is left out keeps its value.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Search {
    /// Every number of satellites up to this is tried.
    pub max_satellites: u32,
    /// Every number of planes up to this is tried, if it divides the satellites.
    pub max_planes: u32,
    pub altitude_km: Option<Steps>,
    /// The inclinations of an orbit that is not sun-synchronous.
    pub inclination_deg: Option<Steps>,
    /// The local times of the first plane of a sun-synchronous orbit.
    pub local_time_h: Option<Steps>,
}

/// One design of the grid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Candidate {
    pub satellites: u32,
    pub planes: u32,
    pub altitude_km: Option<f64>,
    pub inclination_deg: Option<f64>,
    pub local_time_h: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct SearchReport {
    /// The metric on which every design is screened.
    pub screened_on: &'static Metric,
    /// The number of designs in the grid.
    pub grid: usize,
    /// The designs that are screened so far.
    pub designs: Vec<Screened>,
    /// The best design of the smallest fleets that have one, the smallest first.
    pub best: Vec<Best>,
    #[serde(skip)]
    pub is_whole: bool,
}

#[derive(Debug, Serialize)]
pub struct Screened {
    #[serde(flatten)]
    pub design: Candidate,
    /// The value of the metric that it is screened on, in the first month.
    pub value: Option<f64>,
    /// This is null if the design was not run further, since a better or a smaller one meets everything.
    pub meets: Option<bool>,
    /// The first requirement that was found not to be met.
    pub misses: Option<&'static Metric>,
}

#[derive(Debug, Serialize)]
pub struct Best {
    #[serde(flatten)]
    pub design: Candidate,
    #[serde(flatten)]
    pub verdict: Verdict,
}

impl Candidate {
    pub fn changes(self) -> Vec<Change> {
        let orbit = [
            (Lever::Altitude, self.altitude_km),
            (Lever::Inclination, self.inclination_deg),
            (Lever::LocalTime, self.local_time_h),
        ];
        let orbit = orbit.into_iter().filter_map(|(lever, value)| Some(Change::Set(lever, value?)));
        [Change::Walker { satellites: self.satellites, planes: self.planes }].into_iter().chain(orbit).collect()
    }
}

impl Screened {
    fn record(&mut self, verdict: &Verdict) {
        if !verdict.is_hopeful() {
            self.meets = Some(false);
            self.misses = verdict.ruling_out().next();
        }
    }
}

impl Search {
    /// Returns a search around a mission's own design, if its orbit is given by an altitude.
    pub fn around(mission: &Mission) -> Option<Self> {
        let orbit = first_satellite::movable(&mission.constellation)?;
        let steps = |middle: f64, reach: f64, [low, high]: [f64; 2], count| {
            let from = decimals(middle - reach, 2).min(high - 2.0 * reach).max(low);
            Steps { from, to: from + 2.0 * reach, count }
        };
        let own = first_satellite::count(&mission.constellation)?;
        Some(Self {
            max_satellites: (2 * own).clamp(8, 48),
            max_planes: if own > 8 { 6 } else { 4 },
            altitude_km: Some(steps(orbit.altitude_km?, 150.0, [300.0, 50_000.0], 7)),
            inclination_deg: orbit
                .inclination_deg
                .filter(|_| orbit.local_time_h.is_none())
                .map(|own| steps(own, 10.0, [0.0, 180.0], 5)),
            local_time_h: orbit.local_time_h.map(|own| steps(own, 1.0, [0.0, 24.0], 5)),
        })
    }

    pub(super) fn check(self, key: &Key) -> Checked {
        key.at("max_satellites").between(self.max_satellites, 1.0, MAX_SATELLITES)?;
        key.at("max_planes").between(self.max_planes, 1.0, MAX_SATELLITES)?;
        self.altitude_km.map_or(Ok(()), |steps| steps.check(&key.at("altitude_km"), check_altitude))?;
        self.inclination_deg.map_or(Ok(()), |steps| steps.check(&key.at("inclination_deg"), check_inclination))?;
        self.local_time_h
            .map_or(Ok(()), |steps| steps.check(&key.at("local_time_h"), |key, hours| key.between(hours, 0.0, 24.0)))?;

        if self.inclination_deg.is_some() && self.local_time_h.is_some() {
            return Err(key
                .at("inclination_deg")
                .fault("cannot be varied together with local_time_h, which sets the inclination"));
        }
        if self.count() > MAX_DESIGNS {
            let [count, limit] = [self.count(), MAX_DESIGNS].map(grouped);
            return Err(key.at("max_satellites").fault(format!(
                "makes {count} designs, but the limit is {limit}; use fewer satellites, planes or values"
            )));
        }
        Ok(())
    }

    fn planes_of(self, satellites: u32) -> impl Iterator<Item = u32> {
        (1..=self.max_planes.min(satellites)).filter(move |&planes| satellites.is_multiple_of(planes))
    }

    /// Returns the number of designs in the grid.
    pub fn count(self) -> usize {
        let orbits: u32 = [self.altitude_km, self.inclination_deg, self.local_time_h]
            .iter()
            .flatten()
            .map(|steps| steps.count)
            .product();
        orbits as usize * (1..=self.max_satellites).flat_map(|satellites| self.planes_of(satellites)).count()
    }

    /// Returns the designs that have this many satellites.
    pub fn candidates(self, satellites: u32) -> Vec<Candidate> {
        let values = |steps: Option<Steps>| {
            steps.map_or(vec![None], |steps| steps.values().map(|value| Some(decimals(value, 2))).collect())
        };
        let planes: Vec<u32> = self.planes_of(satellites).collect();
        let trade = Trade::of(Candidate { satellites, ..Candidate::default() })
            .vary(&planes, |&design, &planes| Candidate { planes, ..design })
            .vary(&values(self.altitude_km), |&design, &altitude_km| Candidate { altitude_km, ..design })
            .vary(&values(self.inclination_deg), |&design, &inclination_deg| Candidate { inclination_deg, ..design })
            .vary(&values(self.local_time_h), |&design, &local_time_h| Candidate { local_time_h, ..design });
        trade.cases().to_vec()
    }

    pub(super) fn run(self, mission: &Mission, judge: &Judge) -> Result<SearchReport, Warning> {
        let obstacle = |why: &str| Warning::new(&key("search"), format!("The design search cannot run: {why}."));
        if Lever::Altitude.value(mission).is_none() {
            return Err(obstacle("it needs a single shell, defined by its mean altitude and with no repeat cycle"));
        }
        if self.local_time_h.is_some() && Lever::LocalTime.value(mission).is_none() {
            return Err(obstacle("a range of local times needs a sun-synchronous orbit"));
        }
        let limited = StudyName::all_metrics()
            .into_iter()
            .map(|(_, metric)| metric)
            .find(|metric| metric.limit(mission).is_some());
        let screened_on = limited.ok_or_else(|| obstacle("the mission has no requirement"))?;

        let mut report =
            SearchReport { screened_on, grid: self.count(), designs: Vec::new(), best: Vec::new(), is_whole: false };
        report.is_whole = self.fill(&mut report, judge).is_some();
        Ok(report)
    }

    /// Adds to the report all that is known. Returns `None` while runs are still to come.
    fn fill(self, report: &mut SearchReport, judge: &Judge) -> Option<()> {
        let metric = report.screened_on;
        let mut suspects = Vec::new();
        for satellites in 1..=self.max_satellites {
            let candidates = self.candidates(satellites);
            let first = report.designs.len();
            for &design in &candidates {
                let question = Question::among_many(design.changes()).of_metrics(&[metric]).at_depth(Depth::FirstMonth);
                let Some(verdict) = judge.ask(question) else { continue };
                let mut screened = Screened {
                    design,
                    value: verdict.row(metric).and_then(|row| row.value),
                    meets: None,
                    misses: None,
                };
                screened.record(verdict);
                report.designs.push(screened);
            }
            if report.designs.len() < first + candidates.len() {
                return None;
            }

            if report.best.len() < BEST_FLEETS {
                let mut hopeful: Vec<&mut Screened> =
                    report.designs[first..].iter_mut().filter(|each| each.meets.is_none()).collect();
                let sign = if metric.is_higher_better { -1.0 } else { 1.0 };
                let rank = |each: &Screened| each.value.map_or(f64::INFINITY, |value| sign * value);
                hopeful.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
                report.best.extend(first_that_meets(&mut hopeful, &mut suspects, judge)?);
            }
        }
        Some(())
    }
}

/// Runs some designs in order until one meets everything. `suspects` holds the requirements that earlier designs have missed,
/// the latest first, which are tried first. Returns `None` while runs are still to come.
fn first_that_meets(
    designs: &mut [&mut Screened],
    suspects: &mut Vec<&'static Metric>,
    judge: &Judge,
) -> Option<Option<Best>> {
    let question =
        |each: &Screened, suspects: &[&Metric]| Question::among_many(each.design.changes()).until_a_miss(suspects);

    for batch in designs.chunks_mut(BATCH) {
        let first_months =
            judge.ask_all(batch.iter().map(|each| question(each, suspects).at_depth(Depth::FirstMonth)))?;
        for (each, first_month) in batch.iter_mut().zip(first_months) {
            let verdict = if first_month.is_hopeful() { judge.ask(question(each, suspects))? } else { first_month };
            each.record(verdict);
            if each.meets.is_none() {
                each.meets = Some(true);
                return Some(Some(Best { design: each.design, verdict: verdict.clone() }));
            }
            suspects.retain(|&metric| Some(metric) != each.misses);
            suspects.splice(..0, each.misses);
        }
    }
    Some(None)
}
