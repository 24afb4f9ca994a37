//! The job that propagates one decay, and records its perigee and apogee heights.

use serde::{Deserialize, Serialize};

use super::{
    setup::{HORIZON_YEARS, Setup},
    trajectory::Trajectory,
};
use crate::{
    astro::{averaged::AveragedPropagator, solar_activity::Cycle, time::YEAR},
    study::{Rest, Step},
};

/// The simulated time that one step of the job covers, s.
const STRETCH: f64 = 25.0 * YEAR;
/// A sample is kept once the time has grown, or the apogee has fallen, by these shares.
const TIME_SHARE: f64 = 0.004;
const HEIGHT_SHARE: f64 = 0.02;

/// The heights of the mean perigee and apogee, m, at a time in seconds from the epoch.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Heights {
    pub t: f64,
    pub perigee: f64,
    pub apogee: f64,
}

impl Heights {
    fn of(propagator: &AveragedPropagator) -> Self {
        let [perigee, apogee] = propagator.orbit.apsis_heights();
        Self { t: propagator.t, perigee, apogee }
    }
}

/// The record of a decay under one solar cycle, over some of its years or over all of them.
#[derive(Debug, Serialize, Deserialize)]
pub struct Stretch {
    pub cycle: Cycle,
    pub heights: Vec<Heights>,
    /// The time of re-entry, s from the epoch, if the satellite re-enters in these years.
    pub reentry: Option<f64>,
    /// Whether the satellite is in fact still in orbit at the time `reentry`, because the numerical propagation of its
    /// last revolutions reached its limit.
    pub is_cut_short: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Decay {
    trajectory: Trajectory,
}

impl Decay {
    pub fn new(setup: Setup) -> Self {
        Self { trajectory: Trajectory::new(setup) }
    }

    /// Returns whether the job would find a re-entry by `deadline`, s from the epoch. It takes exactly the job's steps,
    /// since other steps would sample the atmosphere elsewhere and could reverse a close verdict.
    pub fn reenters_by(mut self, deadline: f64) -> bool {
        while self.trajectory.propagator.t < deadline && !self.trajectory.propagator.has_reentered() {
            self.trajectory.advance(deadline.min(self.trajectory.propagator.t + STRETCH), |_| ());
        }
        self.trajectory.ending().is_some_and(|ending| ending.t <= deadline)
    }

    pub fn run(mut self) -> Step<Self, Stretch> {
        let horizon = HORIZON_YEARS * YEAR;
        let until = horizon.min(self.trajectory.propagator.t + STRETCH);

        let mut heights = vec![Heights::of(&self.trajectory.propagator)];
        self.trajectory.advance(until, |propagator| {
            let now = Heights::of(propagator);
            let last = heights[heights.len() - 1];
            let has_moved_on = now.t > last.t * (1.0 + TIME_SHARE) || now.apogee < last.apogee * (1.0 - HEIGHT_SHARE);
            if has_moved_on || now.t == until || propagator.has_reentered() {
                heights.push(now);
            }
        });

        let ending = self.trajectory.ending();
        let reentry = ending.as_ref().map(|ending| ending.t);
        let fall = ending.and_then(|ending| ending.fall);
        if let Some(fall) = &fall {
            // A falling satellite has no mean orbit, so its own height stands for both apsides.
            let [start, _] = fall.track[0];
            heights.retain(|averaged| averaged.t < start);
            heights.extend(fall.track.iter().map(|&[t, height]| Heights { t, perigee: height, apogee: height }));
        }

        let is_cut_short = fall.is_some_and(|fall| !fall.has_reentered);
        let part = Stretch { cycle: self.trajectory.setup.cycle(), heights, reentry, is_cut_short };
        let goes_on = reentry.is_none() && until < horizon;
        Step { part: Some(part), rest: goes_on.then_some(Rest { job: self, progress: until / horizon }) }
    }
}
