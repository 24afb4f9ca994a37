//! One Monte Carlo trial: draw every error, simulate the measurements, and fit them by differential correction
//! (Gauss-Newton batch least squares) in the full nonlinear models.

use std::{
    f64::consts::{PI, TAU},
    mem,
};

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::{
    correlated,
    estimator::{Estimator, a_priori_row, dynamic_offsets, weighted_row},
    information::Information,
    measurement::Measurement,
    observable::Observable,
    sampling,
    setup::Setup,
    source::{DYNAMIC_COLUMNS, PerSource, STATE_COLUMNS, Source},
    trajectory::{Offsets, Piece, Trajectory},
};
use crate::{
    astro::Vec3,
    numeric::Noise,
    study::{Rest, Step},
};

/// A fit that has not converged after this many corrections has failed.
const MAX_ITERATIONS: u32 = 10;
/// A fit has converged when its last correction is within this many of its own sigmas.
const CONVERGENCE_LIMIT: f64 = 0.3;
/// An observation that rounding puts this much after a segment's end, s, still belongs to that segment.
const TIME_TOLERANCE: f64 = 1e-6;

/// A fit has diverged when an offset reaches one of these limits, since its orbit would make no sense. The position's
/// limit is in m, the velocity's is in m/s, and the other two are fractions.
const MAX_POSITION_OFFSET: f64 = 5e6;
const MAX_VELOCITY_OFFSET: f64 = 3e3;
const MAX_FORCE_OFFSET: f64 = 1e4;
const MAX_GM_OFFSET: f64 = 0.1;
/// A fit has diverged when its unmodelled acceleration reaches this limit, m/s².
const MAX_ACCELERATION: f64 = 0.01;

/// The position error, m, at each output time, or `None` if the fit failed.
pub type Outcome = Option<Vec<f32>>;

#[derive(Serialize, Deserialize)]
pub struct Trial {
    setup: Setup,
    phase: Phase,
    /// The trajectory that the present phase propagates.
    trajectory: Trajectory,
    fit: Fit,
}

/// Each phase propagates a trajectory of its own from the epoch.
#[derive(Clone, Copy, Serialize, Deserialize)]
enum Phase {
    /// The true trajectory gives the observations.
    Simulating,
    /// The estimate so far gives residuals, and from them a correction.
    Fitting { iteration: u32 },
    /// The final estimate is compared with the truth.
    Comparing,
}

/// The data and the estimate of a trial.
#[derive(Serialize, Deserialize)]
struct Fit {
    estimator: Estimator,
    noise: Noise,
    /// The unknowns' offsets from nominal: the true offsets while simulating, and then the estimated solve-for offsets.
    values: Vec<f64>,
    /// The correlated error of each site's last fix, m.
    gps_errors: Vec<Option<Vec3>>,
    /// The simulated observations, in order of time.
    observations: Vec<Observation>,
    /// The number of observations that this iteration has used.
    observations_used: usize,
    /// This iteration's weighted partials, with the weighted residuals as a last column.
    information: Information,
    /// The true GCRF position at each output time, m.
    truth: Vec<Vec3>,
    /// The final estimate's distance from the true position at each output time, m.
    errors: Vec<f32>,
}

/// One site's noisy measurements at one time.
#[derive(Serialize, Deserialize)]
struct Observation {
    t: f64,
    site: usize,
    values: Vec<f64>,
}

impl Trial {
    /// Returns a trial whose random draws are fixed by `seed` and the trial's `number`.
    pub(super) fn new(setup: Setup, estimator: Estimator, seed: u32, number: u32) -> Self {
        let fit = Fit::new(estimator, Noise::new(seed, number));
        let trajectory = Trajectory::new(&setup, fit.offsets());
        Self { setup, phase: Phase::Simulating, trajectory, fit }
    }

    /// Does one step of the job.
    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Outcome> {
        self.propagate();

        let propagator = self.trajectory.propagator;
        if propagator.reentered {
            return Step::done(None);
        }

        match self.phase {
            Phase::Simulating if propagator.t >= self.setup.prediction_end => {
                // The first guess is the nominal orbit.
                self.fit.values = vec![0.0; self.fit.estimator.solved_count];
                self.begin_iteration(1);
            }
            Phase::Fitting { iteration } if propagator.t >= self.setup.arc_end => match self.fit.correct() {
                Some(size) if size < CONVERGENCE_LIMIT => self.begin_comparison(),
                Some(_) if iteration < MAX_ITERATIONS => self.begin_iteration(iteration + 1),
                _ => return Step::done(None),
            },
            Phase::Comparing if propagator.t >= self.setup.prediction_end => return Step::done(Some(self.fit.errors)),
            _ => {}
        }

        let progress = match self.phase {
            Phase::Simulating => 0.0,
            Phase::Fitting { iteration } => 1.0 - 1.0 / f64::from(iteration + 1),
            Phase::Comparing => 0.95,
        };
        Step { part: None, rest: Some(Rest { job: self, progress }) }
    }

    fn begin_iteration(&mut self, iteration: u32) {
        self.phase = Phase::Fitting { iteration };
        self.trajectory = Trajectory::with_partials(&self.setup, self.fit.offsets());
        self.fit.observations_used = 0;
    }

    fn begin_comparison(&mut self) {
        self.phase = Phase::Comparing;
        self.trajectory = Trajectory::new(&self.setup, self.fit.offsets());
    }

    /// Propagates for one step, and does the phase's work on the way.
    fn propagate(&mut self) {
        let output_times = self.setup.output_times();
        let step_end = self.setup.step_end(self.trajectory.propagator.t);

        self.trajectory.propagate(&self.setup, step_end, |piece| match self.phase {
            Phase::Simulating => {
                self.fit.record_truth(piece, &output_times);
                self.fit.simulate_observations(&self.setup, piece);
            }
            Phase::Fitting { .. } => self.fit.accumulate_residuals(&self.setup, piece),
            Phase::Comparing => self.fit.compare_with_truth(piece, &output_times),
        });
    }
}

impl Fit {
    /// Draws the true value of every unknown that has a sigma.
    fn new(estimator: Estimator, mut noise: Noise) -> Self {
        let values = estimator.unknowns.iter().map(|unknown| unknown.sigma.unwrap_or(0.0) * noise.normal()).collect();
        Self {
            information: Information::new(estimator.solved_count + 1),
            gps_errors: vec![None; estimator.sigmas.len()],
            estimator,
            noise,
            values,
            observations: Vec::new(),
            observations_used: 0,
            truth: Vec::new(),
            errors: Vec::new(),
        }
    }

    fn offsets(&self) -> Offsets {
        dynamic_offsets(&self.estimator.unknowns, &self.values)
    }

    fn station_errors(&self, site: usize) -> PerSource {
        let mut errors = PerSource::ZERO;
        for (unknown, &value) in self.estimator.unknowns.iter().zip(&self.values) {
            if unknown.site == Some(site)
                && let Some(source) = unknown.source()
            {
                errors[source] = value;
            }
        }
        errors
    }

    fn record_truth(&mut self, piece: &Piece, output_times: &[f64]) {
        for t in piece.reached(&output_times[self.truth.len()..]) {
            self.truth.push(piece.segment.state(t).position);
        }
    }

    fn simulate_observations(&mut self, setup: &Setup, piece: &Piece) {
        let first_new = self.observations.len();

        for (index, site) in setup.sites.iter().enumerate() {
            let errors = self.station_errors(index);
            let sigmas = &self.estimator.sigmas[index];

            for t in sampling::schedule(setup, site, &piece.segment).times {
                let mut values: Vec<f64> = sampling::measure(setup, site, piece, t, &errors)
                    .map(|(exact, _)| exact.value + sigmas[exact.observable].unwrap_or(0.0) * self.noise.normal())
                    .collect();

                // A fix's first three values are its position.
                if let Some((correlation, sigma)) = setup.correlation(site).zip(self.estimator.gps_error) {
                    let error = correlated::draw(self.gps_errors[index], correlation, sigma, &mut self.noise);
                    values.iter_mut().zip(&error).for_each(|(value, error)| *value += error);
                    self.gps_errors[index] = Some(error);
                }
                self.observations.push(Observation { t, site: index, values });
            }
        }
        self.observations[first_new..].sort_by(|a, b| a.t.total_cmp(&b.t));
    }

    fn accumulate_residuals(&mut self, setup: &Setup, piece: &Piece) {
        let unused = self.observations[self.observations_used..].iter();

        for observation in unused.take_while(|next| next.t <= piece.segment.to + TIME_TOLERANCE) {
            self.observations_used += 1;

            let site = observation.site;
            let errors = self.station_errors(site);
            let computed = sampling::measure(setup, &setup.sites[site], piece, observation.t, &errors);

            for ((computed, partials), &observed) in computed.zip(&observation.values) {
                let Some(sigma) = self.estimator.sigmas[site][computed.observable] else { continue };
                let row = weighted_row(self.estimator.solve_for(), site, &partials, sigma);
                self.information.add(row.chain([residual(observed, &computed) / sigma]));
            }
        }
    }

    /// Solves for the correction and applies it. Returns its size in its own sigmas (its Mahalanobis length), or
    /// `None` if the fit is singular or has diverged.
    fn correct(&mut self) -> Option<f64> {
        let count = self.estimator.solved_count;
        let mut information = mem::replace(&mut self.information, Information::new(count + 1));

        // The a priori values are the nominal ones, so their residuals are minus the offsets.
        for (index, sigma) in self.estimator.a_priori_sigmas() {
            information.add(a_priori_row(count, index, sigma).chain([-self.values[index] / sigma]));
        }

        // The triangle is [[R, z], [0, …]], and the correction is R⁻¹z.
        let triangle = information.triangle();
        let z = DVector::from(triangle.column(count).rows(0, count));
        let (inverse, _) = self.estimator.invert(&triangle).ok()?;
        let correction = inverse * &z;

        for (value, change) in self.values.iter_mut().zip(&correction) {
            *value += change;
        }
        is_plausible(&self.offsets()).then_some(z.norm())
    }

    fn compare_with_truth(&mut self, piece: &Piece, output_times: &[f64]) {
        let done = self.errors.len();
        for (t, truth) in piece.reached(&output_times[done..]).zip(&self.truth[done..]) {
            let error = piece.segment.state(t).position - truth;
            self.errors.push(error.norm() as f32);
        }
    }
}

/// Returns the observed minus the computed value. An azimuth's residual is wrapped into ±π.
fn residual(observed: f64, computed: &Measurement) -> f64 {
    let difference = observed - computed.value;
    match computed.observable {
        Observable::Azimuth => (difference + PI).rem_euclid(TAU) - PI,
        _ => difference,
    }
}

fn is_plausible(offsets: &Offsets) -> bool {
    offsets.fixed_rows::<3>(0).norm() < MAX_POSITION_OFFSET
        && offsets.fixed_rows::<3>(3).norm() < MAX_VELOCITY_OFFSET
        && offsets.rows_range(STATE_COLUMNS..DYNAMIC_COLUMNS).amax() < MAX_FORCE_OFFSET
        && offsets[Source::Gm.column()].abs() < MAX_GM_OFFSET
        && offsets[Source::Acceleration.column()].abs() < MAX_ACCELERATION
}
