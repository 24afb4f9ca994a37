//! Plans GEO station keeping a cycle at a time, and propagates the plan in the full force model.
//!
//! At each cycle's start the north-south burns are set, and the drift under them is predicted in that model for some
//! cycles ahead. A linear programme finds the cheapest east-west burns for all of those cycles, and only the first
//! cycle's are made.
//!
//! Limits: the orbit is perfectly known, burns are exact, and the mass is constant. A long burn is propagated as an
//! impulse of the same effect, at its middle.

pub mod burn;
pub mod control;
mod east_west;
mod north_south;
pub mod report;
pub mod start;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use self::{
    burn::Burn,
    control::{Control, Equatorial, SIDEREAL_DAY},
    east_west::TrackPoint,
};
use super::{
    propagation::Propagation,
    series::{Sample, Series},
    slot::BoxOffset,
};
use crate::{
    astro::{
        chebyshev::BASIS,
        elements::State,
        forces::ForceModel,
        propagator::{Propagator, Segment},
        time::DAY,
    },
    study::{Rest, Step},
};

/// At least this long is propagated before the epoch and not counted, so that the plan starts in its steady state, s.
const SETTLING: f64 = 27.0 * DAY;
/// The simulated time that one step of the job covers, s.
const STEP: f64 = 90.0 * DAY;
/// About how long one core takes for each day that is predicted or flown, with its share of the linear programmes, s.
const DAY_COST: f64 = 3e-4;

/// Returns about how many seconds one core takes to keep station for this many seconds.
pub fn cost(control: &Control, duration: f64) -> f64 {
    let cycles = (SETTLING / control.cycle()).ceil() + (duration / control.cycle()).ceil();
    DAY_COST * cycles * f64::from((control.cycles_ahead() + 1) * control.cycle_days)
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Record {
    /// The GCRF state at the epoch, from which the plan starts.
    pub start: Option<State>,
    /// The total length of the whole cycles that were planned, s, which may exceed the propagation's duration.
    pub planned: f64,
    pub burns: Vec<Burn>,
    /// The number of cycles whose linear programme failed. They have no east-west burns.
    pub unsolved_cycles: usize,
    /// The history of the offset east of the box's centre, degrees. Each sample is paired with the offset north.
    pub east: Series,
    /// The history of the offset north of the equator, degrees. Each sample is paired with the offset east.
    pub north: Series,
}

impl Record {
    pub fn append(&mut self, later: &Self) {
        self.start = self.start.or(later.start);
        self.planned = later.planned;
        self.burns.extend(&later.burns);
        self.unsolved_cycles += later.unsolved_cycles;
        self.east.append(&later.east);
        self.north.append(&later.north);
    }
}

/// The job that plans and propagates the station keeping, and produces a [`Record`].
#[derive(Serialize, Deserialize)]
pub struct Planner {
    propagation: Propagation,
    control: Control,
    /// The number of the next cycle. The cycle that starts at the epoch is number 0.
    cycle: i32,
    /// The propagation at the start of the next cycle, or `None` until the job has begun.
    progress: Option<Progress>,
}

#[derive(Serialize, Deserialize)]
struct Progress {
    propagator: Propagator,
    /// The daily means of the inclination vector from the propagator's time on, with no further burn.
    inclinations: Vec<Equatorial>,
}

/// The drift over the cycles ahead, with no east-west burn.
struct Prediction {
    track: Vec<TrackPoint>,
    /// The inclination vector's mean over each sidereal day.
    inclinations: Vec<Equatorial>,
}

impl Planner {
    pub fn new(propagation: Propagation, control: Control) -> Self {
        Self { propagation, control, cycle: -(SETTLING / control.cycle()).ceil() as i32, progress: None }
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Box<Record>> {
        let model = self.propagation.force_model();
        let duration = self.propagation.duration;
        let mut progress = self.progress.take().unwrap_or_else(|| self.begin(&model));
        let step_end = (progress.propagator.t + STEP).min(duration);

        let mut record = Record::default();
        while progress.propagator.t < step_end && !progress.propagator.reentered {
            self.run_cycle(&model, &mut progress, &mut record);
        }

        let done = progress.propagator.t.max(0.0) / duration;
        let goes_on = done < 1.0 && !progress.propagator.reentered;
        self.progress = Some(progress);
        Step { part: Some(record.into()), rest: goes_on.then_some(Rest { job: self, progress: done }) }
    }

    fn begin(&self, model: &ForceModel) -> Progress {
        let t = f64::from(self.cycle) * self.control.cycle();
        let propagator =
            Propagator::new(t, start::on_station(model, &self.control, &self.propagation.initial_state, t));
        Progress { propagator, inclinations: self.predict(model, propagator, &[]).inclinations }
    }

    fn run_cycle(&mut self, model: &ForceModel, progress: &mut Progress, record: &mut Record) {
        let Progress { propagator, inclinations } = progress;
        let dynamics = &self.propagation.dynamics;
        if self.cycle == 0 {
            record.start = Some(propagator.state);
        }

        // The prediction includes the north-south burns, since each of them also raises the orbit a little.
        let mut burns = north_south::plan(&self.control, dynamics, propagator.t, inclinations);
        let prediction = self.predict(model, *propagator, &burns);
        *inclinations = prediction.inclinations[self.control.cycle_days as usize..].to_vec();

        match east_west::plan(&self.control, dynamics, propagator.t, &prediction.track) {
            Some(east_west) => burns.extend(east_west),
            None => record.unsolved_cycles += 1,
        }
        burns.sort_by(|a, b| a.t_s.total_cmp(&b.t_s));

        let is_settled = self.cycle >= 0;
        self.cycle += 1;
        record.planned = f64::from(self.cycle) * self.control.cycle();
        let made =
            burn::propagate(model, propagator, &burns, record.planned, |segment| self.record_track(segment, record));
        if is_settled {
            record.burns.extend(made);
        }
    }

    fn record_track(&self, segment: &Segment, record: &mut Record) {
        let duration = self.propagation.duration;
        let offsets = segment.values(|environment, state| self.control.slot.offset(environment, state));

        for (&x, BoxOffset { east_deg, north_deg }) in BASIS.nodes.iter().zip(offsets) {
            let t = segment.time(x);
            if (0.0..=duration).contains(&t) {
                record.east.push(duration, Sample { t, value: east_deg, paired: north_deg });
                record.north.push(duration, Sample { t, value: north_deg, paired: east_deg });
            }
        }
    }

    /// Predicts the drift under `burns` over the cycles ahead. The prediction also covers the first day of one more
    /// cycle, in which that cycle's burns would fall.
    fn predict(&self, model: &ForceModel, mut propagator: Propagator, burns: &[Burn]) -> Prediction {
        let mut prediction = Prediction { track: Vec::new(), inclinations: Vec::new() };

        for _ in 0..=self.control.cycles_ahead() * self.control.cycle_days {
            let mut inclination = Equatorial::zeros();
            let day_end = propagator.t + SIDEREAL_DAY;
            burn::propagate(model, &mut propagator, burns, day_end, |segment| {
                let east = segment.values(|environment, state| self.control.slot.offset(environment, state).east_deg);
                let times = BASIS.nodes.iter().map(|&x| segment.time(x));
                prediction.track.extend(times.zip(east).map(|(t, east_deg)| TrackPoint { t, east_deg }));

                let nodes = segment.values(control::inclination_vector);
                inclination += Equatorial::from_fn(|axis, _| segment.integral(&nodes.map(|node| node[axis])));
            });
            prediction.inclinations.push(inclination / SIDEREAL_DAY);
        }
        prediction
    }
}
