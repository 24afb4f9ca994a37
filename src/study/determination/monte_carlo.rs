//! One trial of the check: draw every error, simulate the measurements, and fit them by iterated
//! least squares in the full models.

use std::f64::consts::{PI, TAU};

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::{
    Determination,
    arc::Setup,
    estimator::{Estimator, Unknown},
    information::Information,
    measurement::{AZIMUTH, Errors},
    trajectory::{DYNAMIC, Offsets, Trajectory},
};
use crate::{astro::Vec3, numeric::Noise, study::Step};

const MAX_ITERATIONS: u32 = 10;
/// A fit has converged when its last correction is within this many of its own sigmas.
const CONVERGED: f64 = 0.3;

/// The position's error at each output time, or `None` if the fit failed.
pub type Outcome = Option<Vec<f32>>;

/// One site's values at one time.
#[derive(Serialize, Deserialize)]
struct Observation {
    t: f64,
    site: usize,
    values: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Stage {
    Simulating,
    Fitting(u32),
    Comparing,
}

#[derive(Serialize, Deserialize)]
pub struct Trial {
    setup: Setup,
    estimator: Estimator,
    noise: Noise,
    stage: Stage,
    /// The values of the unknowns in this flight: the true ones, and later the estimate.
    values: Vec<f64>,
    trajectory: Trajectory,
    observations: Vec<Observation>,
    truth: Vec<Vec3>,
    /// How many observations, or output times, this flight has passed.
    passed: usize,
    information: Information,
    errors: Vec<f32>,
}

fn dynamic(unknowns: &[Unknown], values: &[f64]) -> Offsets {
    let mut offsets = Offsets::zeros();
    unknowns
        .iter()
        .zip(values)
        .filter(|(unknown, _)| unknown.site.is_none())
        .for_each(|(unknown, value)| offsets[unknown.column] = *value);
    offsets
}

fn of_site(unknowns: &[Unknown], values: &[f64], site: usize) -> Errors {
    let mut errors = Errors::zeros();
    unknowns
        .iter()
        .zip(values)
        .filter(|(unknown, _)| unknown.site == Some(site))
        .for_each(|(unknown, value)| errors[unknown.column - DYNAMIC] = *value);
    errors
}

impl Trial {
    pub fn new(study: &Determination, seed: u32, number: u32) -> Self {
        let case = &study.cases[study.focus()];
        let (setup, estimator, mut noise) =
            (study.setup(case), Estimator::new(&study.scenario, case, &study.dynamics), Noise::new(seed, number));
        let values: Vec<f64> =
            estimator.unknowns.iter().map(|unknown| unknown.sigma.unwrap_or(0.0) * noise.normal()).collect();
        Self {
            trajectory: Trajectory::new(&setup, dynamic(&estimator.unknowns, &values), false),
            information: Information::new(estimator.solved + 1),
            stage: Stage::Simulating,
            observations: Vec::new(),
            truth: Vec::new(),
            passed: 0,
            errors: Vec::new(),
            setup,
            estimator,
            noise,
            values,
        }
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Outcome> {
        self.fly();
        let flight = self.trajectory.flight;
        let next = match self.stage {
            _ if flight.reentered => return Step::done(None),
            Stage::Simulating if flight.t >= self.setup.end => {
                self.values = vec![0.0; self.estimator.solved];
                Stage::Fitting(1)
            }
            Stage::Fitting(round) if flight.t >= self.setup.arc => match self.correct() {
                Some(size) if size < CONVERGED => Stage::Comparing,
                Some(_) if round < MAX_ITERATIONS => Stage::Fitting(round + 1),
                _ => return Step::done(None),
            },
            Stage::Comparing if flight.t >= self.setup.end => return Step::done(Some(self.errors)),
            stage => stage,
        };
        if std::mem::replace(&mut self.stage, next) != next {
            self.trajectory =
                Trajectory::new(&self.setup, dynamic(&self.estimator.unknowns, &self.values), next != Stage::Comparing);
            self.passed = 0;
        }
        let share = match next {
            Stage::Simulating => 0.0,
            Stage::Fitting(round) => 1.0 - 1.0 / f64::from(round + 1),
            Stage::Comparing => 0.95,
        };
        Step { part: None, rest: Some((self, share)) }
    }

    /// Flies on a little, and does the stage's work on the way.
    fn fly(&mut self) {
        let Self {
            setup,
            estimator,
            noise,
            stage,
            values,
            trajectory,
            observations,
            truth,
            passed,
            information,
            errors,
        } = self;
        let (times, unknowns) = (setup.output_times(), &estimator.unknowns);
        trajectory.fly(setup, setup.step_end(trajectory.flight.t), |stretch| {
            let positions = |done: usize| {
                times[done..]
                    .iter()
                    .take_while(|&&t| t <= stretch.segment.to)
                    .map(|&t| stretch.segment.state(t).position)
            };
            match stage {
                Stage::Simulating => {
                    truth.extend(positions(truth.len()));
                    let first = observations.len();
                    for (site, tracker) in setup.sites.iter().enumerate() {
                        for t in setup.looks(tracker, stretch).0 {
                            let readings = setup.read(tracker, stretch, t, &of_site(unknowns, values, site));
                            let values = readings.map(|(reading, _)| {
                                reading.value
                                    + estimator.sigmas[site][reading.observable].unwrap_or(0.0) * noise.normal()
                            });
                            observations.push(Observation { t, site, values: values.collect() });
                        }
                    }
                    observations[first..].sort_by(|a, b| a.t.total_cmp(&b.t));
                }
                Stage::Fitting(_) => {
                    for Observation { t, site, values: observed } in
                        observations[*passed..].iter().take_while(|next| next.t <= stretch.segment.to + 1e-6)
                    {
                        *passed += 1;
                        for ((reading, row), observed) in setup
                            .read(&setup.sites[*site], stretch, *t, &of_site(unknowns, values, *site))
                            .zip(observed)
                        {
                            let Some(sigma) = estimator.sigmas[*site][reading.observable] else { continue };
                            let is_bearing = setup.sites[*site].station.is_some() && reading.observable == AZIMUTH;
                            let residual = if is_bearing {
                                (observed - reading.value + PI).rem_euclid(TAU) - PI
                            } else {
                                observed - reading.value
                            };
                            information.add(
                                Estimator::spread(estimator.fitted(), *site, &row, 1.0 / sigma)
                                    .chain([residual / sigma]),
                            );
                        }
                    }
                }
                Stage::Comparing => {
                    let done = errors.len();
                    errors.extend(
                        positions(done).zip(&truth[done..]).map(|(estimate, truth)| (estimate - truth).norm() as f32),
                    );
                }
            }
        });
    }

    /// Solves for the correction and applies it. Gives its size in its own sigmas.
    fn correct(&mut self) -> Option<f64> {
        let solved = self.estimator.solved;
        let mut information = std::mem::replace(&mut self.information, Information::new(solved + 1));
        for (index, sigma) in self.estimator.priors() {
            information
                .add((0..solved).map(|column| f64::from(column == index) / sigma).chain([-self.values[index] / sigma]));
        }
        let triangle = information.triangle();
        let explained = DVector::from(triangle.column(solved).rows(0, solved));
        let correction = self.estimator.invert(&triangle).ok()?.0 * &explained;
        self.values.iter_mut().zip(&correction).for_each(|(value, change)| *value += change);
        // A fit that has run this far away would fly an orbit that makes no sense.
        let offsets = dynamic(&self.estimator.unknowns, &self.values);
        let sane = offsets.fixed_rows::<3>(0).norm() < 5e6
            && offsets.fixed_rows::<3>(3).norm() < 3e3
            && offsets.rows(6, 6).amax() < 1e4
            && offsets[6].abs() < 0.1;
        sane.then(|| explained.norm())
    }
}
