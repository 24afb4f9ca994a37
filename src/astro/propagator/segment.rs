//! One step of the integrator: the trajectory over an interval, known at the Chebyshev nodes.

use std::array::from_fn;

use crate::astro::{
    Vec3,
    chebyshev::{self, BASIS, N, Operator, Values, Weights},
    earth::{self, Place},
    elements::State,
    environment::Environment,
    forces::{Force, ForceModel, Perturbations},
    shadow::shadow_edges,
};

/// A propagation ends at this geodetic height, m.
pub const REENTRY_HEIGHT: f64 = 100e3;

/// The most that the unresolved acceleration may move the satellite in a segment, over its radius.
const TOLERANCE: f64 = 2e-11;
/// The predictor converges to this fraction of the radius. It leaves out most perturbations, so it can be loose.
const PREDICTOR_TOLERANCE: f64 = 1e-5;
/// Each pass of the corrector converges to this fraction of the tolerance, so as to add nothing to the error.
const CORRECTOR_TOLERANCE: f64 = 1e-3;
/// A segment whose error is this many times the tolerance will be rejected, so it is corrected no further.
const HOPELESS_ERROR: f64 = 1.2;
/// The corrector stops when it expects the next correction to be under this fraction of the tolerance.
const NEGLIGIBLE_CORRECTION: f64 = 0.1;
const MAX_PICARD_ITERATIONS: usize = 30;
const MAX_CORRECTIONS: usize = 6;

/// An interval of the trajectory, in GCRF. Times are seconds from the model's epoch.
pub struct Segment {
    pub from: f64,
    pub to: f64,
    pub environments: Values<Environment>,
    pub states: Values<State>,
    pub perturbations: Values<Perturbations>,
}

/// An operator applied to each component.
fn apply(operator: &Operator, vectors: &Values<Vec3>) -> Values<Vec3> {
    let [x, y, z] = [0, 1, 2].map(|axis| operator.apply(&from_fn(|node| vectors[node][axis])));
    from_fn(|node| Vec3::new(x[node], y[node], z[node]))
}

impl Segment {
    /// Half of the duration, s: dt/dx, for `x` in `-1..=1`.
    pub fn half(&self) -> f64 {
        0.5 * (self.to - self.from)
    }

    /// The time at `x` in `-1..=1`.
    pub fn time(&self, x: f64) -> f64 {
        0.5 * (self.from * (1.0 - x) + self.to * (1.0 + x))
    }

    /// The interpolation weights at a time, which is clamped to the segment.
    pub fn weights(&self, t: f64) -> Weights {
        Weights::at(((t - self.from) / self.half() - 1.0).clamp(-1.0, 1.0))
    }

    /// Dense output: the interpolated state at a time.
    pub fn state(&self, t: f64) -> State {
        let weights = self.weights(t);
        State {
            position: weights.of(&self.states.map(|state| state.position)),
            velocity: weights.of(&self.states.map(|state| state.velocity)),
        }
    }

    /// A function of the environment and the state, at the nodes.
    pub fn values<T>(&self, f: impl Fn(&Environment, &State) -> T) -> Values<T> {
        from_fn(|node| f(&self.environments[node], &self.states[node]))
    }

    /// The times, in order, at which a smooth function changes sign.
    pub fn events(&self, values: &Values) -> Vec<f64> {
        chebyshev::crossings(values).into_iter().map(|x| self.time(x)).collect()
    }

    /// A function's integral over the segment's time.
    pub fn integral(&self, values: &Values) -> f64 {
        self.half() * BASIS.once.at_end(values)
    }

    /// Picard iteration under the central and J₂ terms plus a fixed `extra` acceleration, until the nodes move by
    /// less than `tolerance`, m. Gives the acceleration, or `None` if it does not converge.
    fn iterate(&mut self, model: &ForceModel, extra: &Values<Vec3>, tolerance: f64) -> Option<Values<Vec3>> {
        let start = self.states[0];
        let half = self.half();
        let pole = self.environments[0].pole();
        let nodes = &BASIS.nodes;

        for _ in 0..MAX_PICARD_ITERATIONS {
            let acceleration = from_fn(|node| model.central_and_j2(&pole, &self.states[node].position) + extra[node]);

            // r = r₀ + v₀·t + ∬a
            let double_integral = apply(&BASIS.twice, &acceleration);
            let mut change_squared = 0.0;
            for node in 1..N {
                let position =
                    start.position + (start.velocity * (nodes[node] + 1.0) + double_integral[node] * half) * half;
                change_squared += (position - self.states[node].position).norm_squared();
                self.states[node].position = position;
            }

            if change_squared < tolerance * tolerance {
                // v = v₀ + ∫a, which the iteration itself does not need.
                let integral = apply(&BASIS.once, &acceleration);
                for (state, integral) in self.states.iter_mut().zip(&integral).skip(1) {
                    state.velocity = start.velocity + integral * half;
                }
                return Some(acceleration);
            }
        }
        None
    }

    /// The predictor: the trajectory under the central and J₂ terms alone. Its first guess is circular motion
    /// at `circular_rate`, rad/s.
    pub(super) fn predict(model: &ForceModel, start: State, from: f64, to: f64, circular_rate: f64) -> Option<Self> {
        let elapsed = BASIS.nodes.map(|x| 0.5 * (to - from) * (x + 1.0));
        let guess = |t: f64| {
            let (sin, cos) = (circular_rate * t).sin_cos();
            State { position: start.position * cos + start.velocity * (sin / circular_rate), ..start }
        };

        let mut segment = Self {
            from,
            to,
            environments: elapsed.map(|t| model.dynamics.environment(from + t)),
            states: elapsed.map(guess),
            perturbations: [Perturbations::default(); N],
        };
        segment.iterate(model, &[Vec3::zeros(); N], PREDICTOR_TOLERANCE * start.position.norm())?;
        Some(segment)
    }

    /// The corrector, which brings in the full force model. Gives the truncation error over the tolerance, or
    /// `None` if it does not converge.
    pub(super) fn correct(&mut self, model: &ForceModel) -> Option<f64> {
        let tolerance = TOLERANCE * self.states[0].position.norm();
        let pole = self.environments[0].pole();
        let mut previous_correction = 0.0;

        for _ in 0..MAX_CORRECTIONS {
            // What the full model adds to the cheap one is held fixed through the iteration.
            self.perturbations = model.perturbations(&self.environments, &self.states);
            let before = self.states.map(|state| state.position);
            let extra = from_fn(|node| {
                model.central(&before[node]) - model.central_and_j2(&pole, &before[node])
                    + self.perturbations[node].iter().sum::<Vec3>()
            });
            let acceleration = self.iterate(model, &extra, CORRECTOR_TOLERANCE * tolerance)?;
            let error = self.truncation_error(&acceleration) / tolerance;

            // Each pass shrinks the correction by about the same ratio, which predicts the next.
            let correction = (self.states[N - 1].position - before[N - 1]).norm();
            let next_is_negligible = correction * correction < NEGLIGIBLE_CORRECTION * tolerance * previous_correction;
            if correction < tolerance || next_is_negligible || error > HOPELESS_ERROR {
                return Some(error);
            }
            previous_correction = correction;
        }
        None
    }

    /// About how far the acceleration's highest Chebyshev terms move the satellite, m.
    fn truncation_error(&self, acceleration: &Values<Vec3>) -> f64 {
        let unresolved: f64 =
            (0..3).map(|axis| chebyshev::truncation_error(&from_fn(|node| acceleration[node][axis]))).sum();
        unresolved * (self.half() / N as f64).powi(2)
    }

    /// Returns the time of the first edge of the penumbra or umbra, where SRP is not smooth. Edges before `earliest`
    /// are skipped, and so are edges within the same margin of the segment's end.
    pub(super) fn first_shadow_edge(&self, model: &ForceModel, earliest: f64) -> Option<f64> {
        if !model.dynamics.has(Force::Radiation) {
            return None;
        }

        let edges = self.values(|environment, state| shadow_edges(environment, &state.position));
        let penumbra = self.events(&edges.map(|edges| edges.outer));
        let umbra = self.events(&edges.map(|edges| edges.inner));

        let latest = self.to - (earliest - self.from);
        penumbra.into_iter().chain(umbra).filter(|&t| t > earliest && t < latest).reduce(f64::min)
    }

    /// Returns the time at which the satellite descends through [`REENTRY_HEIGHT`], or the segment's start if the
    /// satellite is below that height already.
    pub(super) fn reentry(&self) -> Option<f64> {
        /// Geodetic heights are costly, so they are found only if a node is within this radius, m.
        const SCREENING_RADIUS: f64 = earth::RADIUS + 2.0 * REENTRY_HEIGHT;

        if !self.states.iter().any(|state| state.position.norm() < SCREENING_RADIUS) {
            return None;
        }

        let margins = self
            .values(|environment, state| Place::under(environment.to_fixed * state.position).height - REENTRY_HEIGHT);
        if margins[0] < 0.0 { Some(self.from) } else { self.events(&margins).first().copied() }
    }
}
