//! The unit of work: one constellation over compact batches of points, or over one station.

use serde::{Deserialize, Serialize};

use super::{
    Coverage,
    design::Trial,
    figures::{Figures, Rules},
    gaps::GapCounts,
    genetic::Genes,
    screening::Screening,
    summary::{AreaFigures, Summary},
    tally::Tally,
};
use crate::{
    astro::time::Instant,
    model::{
        metric::Gaps,
        sensor::Sensor,
        station::{GroundPoint, GroundStation},
    },
    study::{
        Rest, Step,
        access::{
            fleet, joining::AreaWindows, latency::Downlinks, orders::Uplinks, path::Member, schedule::StationPasses,
            windows::Windows,
        },
    },
};

/// The distribution of the time from order to delivery takes this many orders at each point.
const SAMPLED_ORDERS: u32 = 400;

#[derive(Serialize, Deserialize)]
pub enum Job {
    Access(Box<AccessJob>),
    /// A screening run over a design's first days, followed by its whole run unless the screening drops it.
    Screened {
        first_days: Box<AccessJob>,
        whole: Box<AccessJob>,
        screening: Screening,
    },
    Passes {
        members: Vec<Member>,
        station: GroundPoint,
        start: Instant,
        duration: f64,
    },
}

#[derive(Serialize, Deserialize)]
pub struct AccessJob {
    members: Vec<Member>,
    /// The design that the job evaluates, if the job belongs to the design search.
    trial: Option<Trial>,
    sensor: Sensor,
    /// The downlink's stations.
    stations: Vec<GroundPoint>,
    uplink_stations: Vec<GroundPoint>,
    start: Instant,
    rules: Rules,
    /// The batches that remain. Each step takes the last one.
    batches: Vec<Vec<Sample>>,
    /// For each point, whether its result includes its windows. It is `None` if no point's own result is wanted.
    list_windows: Option<Vec<bool>>,
    so_far: Totals,
}

/// A point, and its weight in the grid's means.
#[derive(Serialize, Deserialize)]
struct Sample {
    ground_point: GroundPoint,
    weight: f64,
}

/// The combined results of some of an area's points.
#[derive(Default, Serialize, Deserialize)]
pub struct Totals {
    pub tally: Tally,
    pub area: AreaWindows,
}

/// The times, s, at which a point's longest latency and its longest time from order to delivery begin.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct LongestWaits {
    pub latency_from: f64,
    pub order_from: f64,
}

/// One point's own result.
#[derive(Serialize, Deserialize)]
pub struct PointResult {
    pub figures: Figures,
    pub gaps: Gaps,
    pub longest_waits: LongestWaits,
    /// The number of the point's windows that no station contact follows. It is `None` without a downlink.
    pub undelivered_windows: Option<usize>,
    pub windows: Option<Windows>,
}

#[derive(Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "a job has one part, beside far more on the heap")]
pub enum Part {
    /// One batch of a constellation in the scenario.
    Detail {
        totals: Totals,
        gaps: GapCounts,
        latencies: GapCounts,
        orders: GapCounts,
        points: Vec<PointResult>,
    },
    /// A whole run, of which only the figures of merit matter.
    Summary {
        trial: Option<Trial>,
        tally: Tally,
        area: AreaFigures,
    },
    Passes(StationPasses),
    /// A design that was dropped after its screening run.
    Dropped(Genes),
}

impl Job {
    /// Returns a job that reports each point of a batch. The target `central` always keeps its windows.
    pub fn detailed(study: &Coverage, members: &[Member], batch: Vec<usize>, central: usize) -> Self {
        let listed = batch.iter().map(|&index| study.scenario.list_windows || index == central).collect();
        let job = AccessJob::new(study, members.to_vec(), &[batch], None);
        Self::Access(Box::new(AccessJob { list_windows: Some(listed), ..job }))
    }

    /// Returns a job that reports only the grid's and the area's figures.
    pub fn summary(study: &Coverage, members: Vec<Member>, batches: &[Vec<usize>], trial: Option<Trial>) -> Self {
        Self::Access(Box::new(AccessJob::new(study, members, batches, trial)))
    }

    /// Returns a job that screens a design of the search over the first `seconds`, before its whole run.
    pub fn screened(
        study: &Coverage,
        members: Vec<Member>,
        batches: &[Vec<usize>],
        trial: Trial,
        seconds: f64,
        screening: Screening,
    ) -> Self {
        let mut first_days = Box::new(AccessJob::new(study, members.clone(), batches, Some(trial)));
        first_days.rules.duration = seconds;
        Self::Screened { first_days, whole: Box::new(AccessJob::new(study, members, batches, None)), screening }
    }

    /// Returns a job that finds every pass over one station.
    pub fn passes(study: &Coverage, members: &[Member], station: &GroundStation) -> Self {
        Self::Passes {
            members: members.to_vec(),
            station: station.ground_point.clone(),
            start: study.start,
            duration: study.duration(),
        }
    }

    pub fn run(self) -> Step<Self, Part> {
        match self {
            Self::Access(job) => job.run().map(Self::Access, |part| part),
            Self::Screened { first_days, whole, screening } => Self::screen(first_days, whole, screening),
            Self::Passes { members, station, start, duration } => {
                let paths = fleet::paths(&members, start, duration);
                Step::done(Part::Passes(StationPasses::find(&paths, &station, start, duration)))
            }
        }
    }

    fn screen(first_days: Box<AccessJob>, mut whole: Box<AccessJob>, screening: Screening) -> Step<Self, Part> {
        match first_days.run() {
            Step { part: Some(Part::Summary { trial: Some(trial), tally, area }), .. } => {
                let Some(early) = screening.pass(&trial, &Summary::new(&tally, area, screening.requirements)) else {
                    return Step::done(Part::Dropped(trial.genes));
                };
                whole.trial = Some(Trial { early: Some(early), ..trial });
                Self::Access(whole).run()
            }
            unfinished => {
                let job = |rest: Rest<_>| Self::Screened { first_days: rest.job, whole, screening };
                Step { part: None, rest: unfinished.rest.map(job).map(|job| Rest { job, progress: 0.0 }) }
            }
        }
    }
}

impl AccessJob {
    fn new(study: &Coverage, members: Vec<Member>, batches: &[Vec<usize>], trial: Option<Trial>) -> Self {
        let downlink = if study.scenario.downlink.is_some() { &study.stations[..] } else { &[] };
        let sample = |&index: &usize| Sample {
            ground_point: study.targets[index].site.ground_point(),
            weight: study.targets[index].weight,
        };
        let samples = |batch: &Vec<usize>| batch.iter().map(sample).collect();
        Self {
            members,
            trial,
            stations: downlink.iter().map(|station| station.ground_point.clone()).collect(),
            uplink_stations: study.scenario.uplink_stations(),
            sensor: study.scenario.sensor.clone(),
            start: study.start,
            rules: study.rules(),
            batches: batches.iter().rev().map(samples).collect(),
            list_windows: None,
            so_far: Totals::default(),
        }
    }

    /// Processes one batch.
    fn run(mut self: Box<Self>) -> Step<Box<Self>, Part> {
        let rules = self.rules;
        let batch = self.batches.pop().unwrap_or_default();
        let ground_points: Vec<GroundPoint> = batch.iter().map(|sample| sample.ground_point.clone()).collect();

        let paths = fleet::paths(&self.members, self.start, rules.duration);
        let has_downlink = !self.stations.is_empty();
        let found = rules.accesses(&paths, &self.sensor, &ground_points, self.start, has_downlink);
        self.so_far.area.merge(&found.area);

        let sightings = found.sightings.as_ref().filter(|_| has_downlink);
        let downlinks = sightings.map(|sightings| Downlinks::new(&paths, &self.stations, sightings, rules.duration));

        let has_uplink = !self.uplink_stations.is_empty();
        let uplinks = has_uplink.then(|| Uplinks::new(&paths, &self.uplink_stations, rules.duration));

        let mut order_counts = GapCounts::default();
        let mut gap_counts = GapCounts::default();
        let mut latency_counts = GapCounts::default();
        let mut points = Vec::new();
        for (index, windows) in found.points.into_iter().enumerate() {
            let weight = batch[index].weight;
            let is_pooled = self.list_windows.is_some() && weight > 0.0;
            let mut gaps = rules.gaps(&windows);
            let mut figures = Figures::new(&windows, &mut gaps, &rules);

            let pool = |latency: f64| {
                if is_pooled {
                    latency_counts.add(latency);
                }
            };
            let latencies = downlinks.as_ref().map(|downlinks| downlinks.latencies(index, pool));
            if let Some(latencies) = latencies {
                figures.mean_latency_s = latencies.mean;
                figures.max_latency_s = latencies.max;
            }
            let orders = uplinks.as_ref().zip(downlinks.as_ref()).map(|(uplinks, downlinks)| {
                uplinks
                    .waits(downlinks, index, if is_pooled { SAMPLED_ORDERS } else { 0 }, |wait| order_counts.add(wait))
            });
            figures.mean_order_to_delivery_s = orders.and_then(|orders| Some(orders.mean?.total()));
            figures.max_order_to_delivery_s = orders.and_then(|orders| orders.max);
            self.so_far.tally.add(&figures, weight, rules.end_waits(&windows), latencies, orders);

            let Some(listed) = &self.list_windows else { continue };
            if is_pooled {
                for gap in gaps {
                    gap_counts.add(gap);
                }
            }
            points.push(PointResult {
                figures,
                gaps: rules.longest_gaps(&windows),
                longest_waits: LongestWaits {
                    latency_from: latencies.map_or(0.0, |latencies| latencies.max_from),
                    order_from: orders.map_or(0.0, |orders| orders.max_from),
                },
                undelivered_windows: latencies.map(|latencies| latencies.undelivered),
                windows: listed[index].then_some(windows),
            });
        }

        if !self.batches.is_empty() {
            let progress = self.progress();
            return Step { part: None, rest: Some(Rest { job: self, progress }) };
        }
        if self.list_windows.is_some() {
            return Step::done(Part::Detail {
                totals: self.so_far,
                gaps: gap_counts,
                latencies: latency_counts,
                orders: order_counts,
                points,
            });
        }

        let Totals { tally, area } = self.so_far;
        Step::done(Part::Summary { trial: self.trial, tally, area: AreaFigures::new(&area.into_accesses(), &rules) })
    }

    /// Returns the share of the job's points that are done.
    fn progress(&self) -> f64 {
        let done = self.so_far.tally.census.points;
        let left: usize = self.batches.iter().map(Vec::len).sum();
        done as f64 / (done + left) as f64
    }
}
