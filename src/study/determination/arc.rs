//! Flies the nominal orbit, and gathers all that any sigma could need of it.
//!
//! Each observable of each tracker gets its own unweighted triangle, with a column for every
//! source. No sigma and no treatment enters here, so changing one flies nothing again.

use serde::{Deserialize, Serialize};

use super::{
    information::Information,
    measurement::{Errors, Media, Reading, Site},
    source::STATION_SOURCES,
    trajectory::{DYNAMIC, Offsets, Sensitivity, Stretch, Trajectory},
};
use crate::{
    astro::{elements::State, forces::Dynamics},
    numeric::spaced,
    study::{Step, common::forces::revolution_cost},
};

/// The columns of one tracker's rows: the dynamic ones, then its own.
pub const LOCAL: usize = DYNAMIC + STATION_SOURCES;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub dynamics: Dynamics,
    pub start: State,
    pub sites: Vec<Site>,
    pub media: Media,
    /// When the tracking ends, and when the prediction does.
    pub arc: f64,
    pub end: f64,
    /// The number of equal parts of the arc whose measurements are kept apart.
    pub stages: u32,
}

impl Setup {
    /// The times at which the error is worked out. They include the arc's end.
    pub fn output_times(&self) -> Vec<f64> {
        // The odd factor keeps the times from falling in step with the revolutions.
        let count = |length: f64| (12.37 * length / self.start.period()).clamp(60.0, 613.0) as usize;
        let fitted = spaced(0.0, self.arc, if self.stages > 1 { self.stages as usize + 1 } else { count(self.arc) });
        fitted.chain(spaced(self.arc, self.end, count(self.end - self.arc)).filter(|&t| t > self.arc)).collect()
    }

    /// Where a step of work that starts at `t` ends.
    pub fn step_end(&self, t: f64) -> f64 {
        let samples = self.sites.iter().map(|site| self.start.period() / site.interval).sum::<f64>();
        let revolutions = 0.03 / (3.0 * revolution_cost(&self.dynamics, &self.start) + 1e-3 + 1e-5 * samples);
        t + (revolutions * self.start.period() / 60.0).ceil() * 60.0
    }

    /// The times at which a site measures during a stretch: multiples of its interval, within the
    /// arc, at which the satellite is at or above any mask. Also gives when it is in view.
    pub fn looks(&self, site: &Site, stretch: &Stretch) -> (Vec<f64>, Vec<[f64; 2]>) {
        let segment = &stretch.segment;
        let clearance = site.station.map(|station| station.clearance());
        let heights = segment.values(|environment, state| {
            clearance.as_ref().map_or(1.0, |clearance| clearance(environment, &state.position))
        });
        let edges: Vec<f64> = (heights[0] >= 0.0)
            .then_some(segment.from)
            .into_iter()
            .chain(segment.events(&heights))
            .chain([segment.to])
            .collect();
        let passes = if segment.from < self.arc { edges.as_chunks::<2>().0.to_vec() } else { Vec::new() };
        if passes.is_empty() {
            return Default::default();
        }
        // The events are good to a second or so; each sample is tested by itself.
        let after = |t: f64| (t / site.interval * (1.0 + 1e-14)).floor() as i64 + 1;
        let times = (if segment.from == 0.0 { 0 } else { after(segment.from) }..after(segment.to))
            .map(|k| k as f64 * site.interval);
        let near = times.filter(|t| passes.iter().any(|[rise, set]| (rise - 30.0..=set + 30.0).contains(t)));
        let seen = |&t: &f64| {
            clearance
                .as_ref()
                .is_none_or(|clearance| clearance(&self.dynamics.environment(t), &segment.state(t).position) >= 0.0)
        };
        (near.filter(seen).collect(), passes)
    }

    /// What a site reads at a time, each reading with its partials by the [`LOCAL`] columns.
    pub fn read(
        &self,
        site: &Site,
        stretch: &Stretch,
        t: f64,
        errors: &Errors,
    ) -> impl Iterator<Item = (Reading, [f64; LOCAL])> + use<> {
        let (state, sensitivity) = stretch.at(t);
        site.read(|| self.dynamics.environment(t), &state, &self.media, errors).into_iter().map(move |reading| {
            let dynamic = sensitivity.tr_mul(&reading.by_state);
            let row = std::array::from_fn(|column| {
                if column < DYNAMIC { dynamic[column] } else { reading.by_station[column - DYNAMIC] }
            });
            (reading, row)
        })
    }
}

/// The unweighted information of one observable over one stage.
#[derive(Serialize, Deserialize)]
pub struct Block {
    pub stage: u32,
    pub site: usize,
    pub observable: usize,
    pub information: Information,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    pub blocks: Vec<Block>,
    /// At each output time, the partials of the radial, along-track and cross-track state.
    pub outputs: Vec<(f64, Sensitivity)>,
    /// For each site, how many times it measured, and when the satellite was in view.
    pub looks: Vec<(u32, Vec<[f64; 2]>)>,
    /// Once the flight is over: when it re-entered, if it did.
    pub ending: Option<Option<f64>>,
}

impl Record {
    pub fn append(&mut self, later: Self) {
        self.blocks.extend(later.blocks);
        self.outputs.extend(later.outputs);
        (self.looks, self.ending) = (later.looks, later.ending);
    }
}

#[derive(Serialize, Deserialize)]
pub struct Arc {
    setup: Setup,
    trajectory: Trajectory,
    stage: u32,
    outputs_done: usize,
    /// For each site, for each observable.
    gathering: Vec<Vec<Information>>,
    looks: Vec<(u32, Vec<[f64; 2]>)>,
}

fn empty(site: &Site) -> Vec<Information> {
    vec![Information::new(if site.station.is_some() { LOCAL } else { DYNAMIC }); site.observables()]
}

impl Arc {
    pub fn new(setup: Setup) -> Self {
        let (gathering, looks) = (setup.sites.iter().map(empty).collect(), vec![Default::default(); setup.sites.len()]);
        Self {
            trajectory: Trajectory::new(&setup, Offsets::zeros(), true),
            stage: 0,
            outputs_done: 0,
            gathering,
            looks,
            setup,
        }
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Record> {
        let Self { setup, trajectory, stage, outputs_done, gathering, looks } = &mut *self;
        let (times, mut record) = (setup.output_times(), Record::default());
        let stage_end = if *stage + 1 < setup.stages {
            times[*stage as usize + 1]
        } else if *stage < setup.stages {
            setup.arc
        } else {
            setup.end
        };
        trajectory.fly(setup, setup.step_end(trajectory.flight.t).min(stage_end), |stretch| {
            for ((site, gathering), (count, passes)) in setup.sites.iter().zip(&mut *gathering).zip(&mut *looks) {
                let (times, in_view) = setup.looks(site, stretch);
                *count += times.len() as u32;
                for (reading, row) in times.into_iter().flat_map(|t| setup.read(site, stretch, t, &Errors::zeros())) {
                    gathering[reading.observable].add(row);
                }
                for [rise, set] in in_view {
                    let joined = passes.pop_if(|last| rise - last[1] < 1.0).map_or(rise, |last| last[0]);
                    passes.push([joined, set]);
                }
            }
            for &t in times[*outputs_done..].iter().take_while(|&&t| t <= stretch.segment.to) {
                let ((state, sensitivity), mut local) = (stretch.at(t), Sensitivity::zeros());
                [0, 3].into_iter().for_each(|row| {
                    local.fixed_rows_mut::<3>(row).copy_from(&(state.to_local() * sensitivity.fixed_rows::<3>(row)))
                });
                record.outputs.push((t, local));
                *outputs_done += 1;
            }
        });
        let flight = trajectory.flight;
        gathering.iter_mut().flatten().for_each(Information::fold);
        if flight.t >= stage_end && *stage < setup.stages {
            for (site, gathered) in gathering.iter_mut().enumerate() {
                let filled = std::mem::replace(gathered, empty(&setup.sites[site]))
                    .into_iter()
                    .enumerate()
                    .filter(|(_, rows)| rows.rows().next().is_some());
                record.blocks.extend(filled.map(|(observable, information)| Block {
                    stage: *stage,
                    site,
                    observable,
                    information,
                }));
            }
            *stage += 1;
        }
        let (over, share) = (flight.reentered || flight.t >= setup.end, flight.t / setup.end);
        if over {
            (record.looks, record.ending) = (std::mem::take(looks), Some(flight.reentered.then_some(flight.t)));
        }
        Step { part: Some(record), rest: (!over).then_some((self, share)) }
    }
}
