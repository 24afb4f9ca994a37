//! The job that propagates the reference trajectory, and accumulates the partials of its measurements.
//!
//! Each observable of each site gets its own unweighted square-root information matrix, with a column for every
//! source. No sigma and no treatment enters here, so changing one needs no new propagation.

use std::mem;

use serde::{Deserialize, Serialize};

use super::{
    correlated::CorrelatedSum,
    information::Information,
    measurement::Site,
    observable::{Observable, PerObservable},
    sampling,
    setup::Setup,
    source::{DYNAMIC_COLUMNS, PerSource, STATION_COLUMNS},
    trajectory::{Offsets, Piece, Sensitivity, Trajectory},
};
use crate::study::{Rest, Step};

/// Parts of a pass that are less than this far apart, s, are one pass that a segment's end has cut.
const MIN_PASS_GAP: f64 = 1.0;

/// The unweighted information from one observable of one site, over one stage.
#[derive(Serialize, Deserialize)]
pub struct Block {
    pub stage: u32,
    pub site: usize,
    pub observable: Observable,
    pub information: Information,
    /// The [`CorrelatedSum::root`] of this stage and all earlier stages. Only a block of GPS positions with a
    /// correlated error has one.
    pub correlated: Option<Information>,
}

/// The partials of the state at an output time.
#[derive(Serialize, Deserialize)]
pub struct Output {
    /// The output time, s from the epoch.
    pub t: f64,
    /// The partials, whose rows are the position and then the velocity on the radial, along-track and cross-track axes.
    pub sensitivity: Sensitivity,
}

/// The number of samples and the passes of one site.
#[derive(Default, Serialize, Deserialize)]
pub struct Contacts {
    pub samples: u32,
    /// The `[rise, set]` of each pass, s from the epoch.
    pub passes: Vec<[f64; 2]>,
}

/// The results of one step of the job, or of all its steps so far.
#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    pub blocks: Vec<Block>,
    pub outputs: Vec<Output>,
    /// Whether the propagation has ended. `contacts` and `reentry` are empty until then.
    pub is_complete: bool,
    /// The samples and the passes of each site.
    pub contacts: Vec<Contacts>,
    /// The time of re-entry, s from the epoch.
    pub reentry: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub struct TrackingArc {
    setup: Setup,
    trajectory: Trajectory,
    /// The index of the stage under way. During the prediction it equals the number of stages.
    stage: u32,
    outputs_done: usize,
    /// The accumulated measurements of each site.
    accumulators: Vec<Accumulator>,
}

/// What one site has measured.
#[derive(Serialize, Deserialize)]
struct Accumulator {
    /// The information from each observable in the stage under way.
    information: PerObservable<Information>,
    /// The site's samples and passes since the epoch.
    contacts: Contacts,
    /// The sum of the correlated GPS error since the epoch, if the site is a receiver and that error is considered.
    correlated: Option<CorrelatedSum>,
}

impl Output {
    fn new(piece: &Piece, t: f64) -> Self {
        let to_local = piece.segment.state(t).to_local();
        let inertial = piece.sensitivity(t);

        let mut sensitivity = Sensitivity::zeros();
        sensitivity.fixed_rows_mut::<3>(0).copy_from(&(to_local * inertial.fixed_rows::<3>(0)));
        sensitivity.fixed_rows_mut::<3>(3).copy_from(&(to_local * inertial.fixed_rows::<3>(3)));
        Self { t, sensitivity }
    }
}

impl Contacts {
    fn add_pass(&mut self, [rise, set]: [f64; 2]) {
        match self.passes.last_mut() {
            Some([_, last_set]) if rise - *last_set < MIN_PASS_GAP => *last_set = set,
            _ => self.passes.push([rise, set]),
        }
    }
}

impl Record {
    pub fn append(&mut self, later: Self) {
        self.blocks.extend(later.blocks);
        self.outputs.extend(later.outputs);
        self.is_complete = later.is_complete;
        self.contacts = later.contacts;
        self.reentry = later.reentry;
    }
}

impl Accumulator {
    fn new(setup: &Setup, site: &Site) -> Self {
        let columns = if site.antenna.is_some() { STATION_COLUMNS } else { DYNAMIC_COLUMNS };
        Self {
            information: PerObservable::from_fn(|_| Information::new(columns)),
            contacts: Contacts::default(),
            correlated: setup.correlation(site).map(CorrelatedSum::new),
        }
    }

    fn add(&mut self, setup: &Setup, site: &Site, piece: &Piece) {
        let schedule = sampling::schedule(setup, site, &piece.segment);
        self.contacts.samples += schedule.times.len() as u32;

        for t in schedule.times {
            if let Some(correlated) = &mut self.correlated {
                correlated.add(piece.sensitivity(t).fixed_rows::<3>(0).into());
            }
            for (measurement, row) in sampling::measure(setup, site, piece, t, &PerSource::ZERO) {
                self.information[measurement.observable].add(row);
            }
        }
        for pass in schedule.passes {
            self.contacts.add_pass(pass);
        }
    }
}

impl TrackingArc {
    pub fn new(setup: Setup) -> Self {
        Self {
            trajectory: Trajectory::with_partials(&setup, Offsets::zeros()),
            stage: 0,
            outputs_done: 0,
            accumulators: setup.sites.iter().map(|site| Accumulator::new(&setup, site)).collect(),
            setup,
        }
    }

    /// Does one step of the job.
    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Record> {
        let output_times = self.setup.output_times();
        let stage_end = self.stage_end(&output_times);
        let step_end = self.setup.step_end(self.trajectory.propagator.t).min(stage_end);

        let mut record = Record { outputs: self.propagate(step_end, &output_times), ..Record::default() };
        let propagator = self.trajectory.propagator;

        if propagator.t >= stage_end && self.stage < self.setup.stages {
            record.blocks = self.finish_stage();
        }

        if propagator.reentered || propagator.t >= self.setup.prediction_end {
            record.is_complete = true;
            record.contacts = self.accumulators.into_iter().map(|accumulator| accumulator.contacts).collect();
            record.reentry = propagator.reentered.then_some(propagator.t);
            return Step::done(record);
        }

        let progress = propagator.t / self.setup.prediction_end;
        Step { part: Some(record), rest: Some(Rest { job: self, progress }) }
    }

    fn stage_end(&self, output_times: &[f64]) -> f64 {
        if self.stage + 1 < self.setup.stages {
            output_times[self.stage as usize + 1]
        } else if self.stage < self.setup.stages {
            self.setup.arc_end
        } else {
            self.setup.prediction_end
        }
    }

    /// Accumulates the measurements up to a time, and returns the outputs on the way.
    fn propagate(&mut self, until: f64, output_times: &[f64]) -> Vec<Output> {
        let mut outputs = Vec::new();

        self.trajectory.propagate(&self.setup, until, |piece| {
            for (site, accumulator) in self.setup.sites.iter().zip(&mut self.accumulators) {
                accumulator.add(&self.setup, site, piece);
            }
            for t in piece.reached(&output_times[self.outputs_done..]) {
                outputs.push(Output::new(piece, t));
                self.outputs_done += 1;
            }
        });

        for accumulator in &mut self.accumulators {
            for observable in Observable::ALL {
                accumulator.information[observable].triangularise();
            }
        }
        outputs
    }

    /// Takes the stage's information out of the accumulators, and begins the next stage.
    fn finish_stage(&mut self) -> Vec<Block> {
        let mut blocks = Vec::new();
        for (site, accumulator) in self.accumulators.iter_mut().enumerate() {
            let empty = Accumulator::new(&self.setup, &self.setup.sites[site]).information;

            for (observable, information) in mem::replace(&mut accumulator.information, empty).into_entries() {
                if !information.is_empty() {
                    let correlated = accumulator.correlated.as_ref().filter(|_| observable == Observable::GpsPosition);
                    blocks.push(Block {
                        stage: self.stage,
                        site,
                        observable,
                        information,
                        correlated: correlated.map(CorrelatedSum::root),
                    });
                }
            }
        }
        self.stage += 1;
        blocks
    }
}
