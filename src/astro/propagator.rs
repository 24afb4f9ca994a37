//! Integrates an orbit by adaptive Chebyshev collocation of order 16.
//!
//! Each step solves for the whole path over a segment at once, by Picard iteration. The iteration
//! uses the cheap central and J₂ terms, and the full force is evaluated only about twice at each
//! node. The nodes then give dense output, events and quadratures of the same order, and the
//! variational equations are solved on them too. A segment ends at each edge of the Earth's shadow.

use std::array::from_fn;

use serde::{Deserialize, Serialize};

use super::{
    Vec3,
    chebyshev::{self, BASIS, N, Operator, Values, Weights},
    earth::{self, Place},
    elements::State,
    environment::Environment,
    forces::{ForceModel, Perturbations, shadow_edges},
    gravity::MU,
};

/// A flight ends at this geodetic height, m.
pub const REENTRY_HEIGHT: f64 = 100e3;
/// The most that the unresolved acceleration may move the satellite in a segment, over its radius.
const TOLERANCE: f64 = 2e-11;
/// The share of the tolerance that the next segment's length aims at, so that few are tried twice.
const AIM: f64 = 0.2;
/// The longest segment, in radians of a circular orbit through its start.
const LONGEST: f64 = 2.0;
/// The shortest segment that is cut or retried, in the same radians.
const SHORTEST: f64 = 5e-4;

/// A satellite on its way. Times are seconds from the model's epoch.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Propagator {
    pub t: f64,
    pub state: State,
    pub reentered: bool,
    /// The next segment's length, in radians of a circular orbit through its start.
    stride: f64,
}

/// A stretch of the path, known at the nodes.
pub struct Segment {
    pub from: f64,
    pub to: f64,
    pub environments: Values<Environment>,
    pub states: Values<State>,
    pub perturbations: Values<Perturbations>,
}

/// An operator applied to each component.
pub fn apply(operator: &Operator, vectors: &Values<Vec3>) -> Values<Vec3> {
    let [x, y, z] = [0, 1, 2].map(|axis| operator.apply(&from_fn(|node| vectors[node][axis])));
    from_fn(|node| Vec3::new(x[node], y[node], z[node]))
}

impl Segment {
    pub fn half(&self) -> f64 {
        0.5 * (self.to - self.from)
    }

    /// The time at a place in `-1..=1`.
    pub fn time(&self, x: f64) -> f64 {
        0.5 * (self.from * (1.0 - x) + self.to * (1.0 + x))
    }

    pub fn weights(&self, t: f64) -> Weights {
        Weights::at(((t - self.from) / self.half() - 1.0).clamp(-1.0, 1.0))
    }

    pub fn state(&self, t: f64) -> State {
        let weights = self.weights(t);
        State {
            position: weights.of(&self.states.map(|state| state.position)),
            velocity: weights.of(&self.states.map(|state| state.velocity)),
        }
    }

    /// A function of the sky and the state, at the nodes.
    pub fn values<T>(&self, f: impl Fn(&Environment, &State) -> T) -> Values<T> {
        from_fn(|node| f(&self.environments[node], &self.states[node]))
    }

    /// The times at which a smooth function changes sign.
    pub fn events(&self, values: &Values) -> Vec<f64> {
        chebyshev::crossings(values).into_iter().map(|x| self.time(x)).collect()
    }

    /// A function's integral over the segment.
    pub fn integral(&self, values: &Values) -> f64 {
        self.half() * BASIS.once.at_end(values)
    }

    /// Picard iteration under the rough force plus a fixed `extra`, until the path moves by less
    /// than `settled`. Gives the acceleration, or `None` if it does not settle.
    fn relax(&mut self, model: &ForceModel, extra: &Values<Vec3>, settled: f64) -> Option<Values<Vec3>> {
        let (start, half, pole, nodes) = (self.states[0], self.half(), self.environments[0].pole(), &BASIS.nodes);
        for _ in 0..30 {
            let acceleration = from_fn(|node| model.rough(&pole, &self.states[node].position) + extra[node]);
            let (fall, mut moved) = (apply(&BASIS.twice, &acceleration), 0.0);
            for node in 1..N {
                let position = start.position + (start.velocity * (nodes[node] + 1.0) + fall[node] * half) * half;
                moved += (position - std::mem::replace(&mut self.states[node].position, position)).norm_squared();
            }
            if moved < settled * settled {
                let gain = apply(&BASIS.once, &acceleration);
                (1..N).for_each(|node| self.states[node].velocity = start.velocity + gain[node] * half);
                return Some(acceleration);
            }
        }
        None
    }

    /// The path under the rough force alone, from a circle's motion as the first guess.
    fn sketch(model: &ForceModel, flight: &Propagator, to: f64, rate: f64) -> Option<Self> {
        let (start, from) = (flight.state, flight.t);
        let elapsed = BASIS.nodes.map(|x| 0.5 * (to - from) * (x + 1.0));
        let guess = |t: f64| {
            let (sin, cos) = (rate * t).sin_cos();
            State { position: start.position * cos + start.velocity * (sin / rate), ..start }
        };
        let environments = elapsed.map(|t| model.dynamics.environment(from + t));
        let mut segment =
            Self { from, to, environments, states: elapsed.map(guess), perturbations: [Perturbations::default(); N] };
        segment.relax(model, &[Vec3::zeros(); N], 1e-5 * start.position.norm())?;
        Some(segment)
    }

    /// Brings in the full force, and gives the error over what is allowed.
    fn refine(&mut self, model: &ForceModel) -> Option<f64> {
        let (allowed, pole) = (TOLERANCE * self.states[0].position.norm(), self.environments[0].pole());
        let mut last_move = 0.0;
        for _ in 0..6 {
            self.perturbations = model.perturbations(&self.environments, &self.states);
            let before = self.states.map(|state| state.position);
            let extra = from_fn(|node| {
                model.central(&before[node]) - model.rough(&pole, &before[node])
                    + self.perturbations[node].iter().sum::<Vec3>()
            });
            let acceleration = self.relax(model, &extra, 1e-3 * allowed)?;
            let roughness: f64 =
                (0..3).map(|axis| chebyshev::roughness(&from_fn(|node| acceleration[node][axis]))).sum();
            let error = roughness * (self.half() / N as f64).powi(2) / allowed;
            // Each round shrinks the move by about the same ratio, which foretells the next.
            let moved = (self.states[N - 1].position - before[N - 1]).norm();
            if moved < allowed || moved * moved < 0.1 * allowed * last_move || error > 1.2 {
                return Some(error);
            }
            last_move = moved;
        }
        None
    }

    /// The first time, past `earliest`, at which the force has a kink.
    fn first_break(&self, model: &ForceModel, earliest: f64) -> Option<f64> {
        let edges = (model.dynamics.cr_area_to_mass != 0.0)
            .then(|| self.values(|environment, state| shadow_edges(environment, &state.position)));
        let mut times: Vec<f64> = edges
            .iter()
            .flat_map(|edges| {
                [self.events(&edges.map(|edges| edges.outer)), self.events(&edges.map(|edges| edges.inner))]
            })
            .flatten()
            .collect();
        times.retain(|&t| t > earliest && t < self.to - (earliest - self.from));
        times.into_iter().reduce(f64::min)
    }

    fn reentry(&self) -> Option<f64> {
        let low = self.states.iter().any(|state| state.position.norm() < earth::RADIUS + 2.0 * REENTRY_HEIGHT);
        let heights = low.then(|| {
            self.values(|environment, state| {
                Place::under(environment.to_fixed * state.position).height - REENTRY_HEIGHT
            })
        })?;
        if heights[0] < 0.0 { Some(self.from) } else { self.events(&heights).first().copied() }
    }
}

impl Propagator {
    pub fn new(t: f64, state: State) -> Self {
        Self { t, state, reentered: false, stride: 0.5 }
    }

    /// Keeps the next segment within this many radians of a circular orbit at the present radius.
    pub fn limit_stride(&mut self, radians: f64) {
        self.stride = self.stride.min(radians);
    }

    /// An impulse.
    pub fn burn(&mut self, change: Vec3) {
        self.state.velocity += change;
    }

    /// Flies one segment toward `until`. Gives `None` once there, or after re-entry.
    pub fn advance(&mut self, model: &ForceModel, until: f64) -> Option<Segment> {
        if self.reentered || self.t >= until {
            return None;
        }
        let rate = (MU / self.state.position.norm().powi(3)).sqrt();
        // A segment is tried again, shorter, if it holds a kink or the flight's last moment.
        let (mut limit, mut may_cut, mut last) = (until, true, None);
        loop {
            let to = limit.min(self.t + self.stride / rate);
            let (length, sketch) = ((to - self.t) * rate, Segment::sketch(model, self, to, rate));
            if let Some(kink) = sketch
                .as_ref()
                .filter(|_| may_cut)
                .and_then(|sketch| sketch.first_break(model, self.t + SHORTEST / rate))
            {
                (limit, may_cut) = (kink, false);
                continue;
            }
            let solved = sketch.and_then(|mut segment| Some((segment.refine(model)?, segment)));
            // In coarse steps, so that no platform's rounding of the error moves the segments' ends.
            let growth = solved.as_ref().map_or(0.4, |(error, _)| (20.0 * (AIM / error).powf(0.1)).round() / 20.0);
            let growth = growth.clamp(0.4, 1.5);
            match solved {
                Some((error, segment)) if error <= 1.0 || length <= SHORTEST => {
                    match segment.reentry() {
                        Some(t) if t <= self.t => {
                            self.reentered = true;
                            return None;
                        }
                        Some(t) if last != Some(to) && t < to => {
                            (limit, may_cut, last) = (t, false, Some(t));
                            continue;
                        }
                        _ => self.reentered = last == Some(to),
                    }
                    if to < limit || growth < 1.0 && length > 0.5 * self.stride {
                        self.stride = (length * growth).clamp(SHORTEST, LONGEST);
                    }
                    (self.t, self.state) = (to, segment.states[N - 1]);
                    return Some(segment);
                }
                // Only air dense enough to stop the satellite within seconds defeats so short a step.
                None if length <= 1e-3 * SHORTEST => {
                    self.reentered = true;
                    return None;
                }
                _ => self.stride = length * growth.min(0.8),
            }
        }
    }

    /// Flies to `until`, or to re-entry.
    pub fn propagate(&mut self, model: &ForceModel, until: f64) -> Ephemeris {
        Ephemeris(std::iter::from_fn(|| self.advance(model, until)).collect())
    }

    /// The same, keeping nothing of the way.
    pub fn advance_to(&mut self, model: &ForceModel, until: f64) {
        while self.advance(model, until).is_some() {}
    }
}

/// Segments in a row.
#[derive(Default)]
pub struct Ephemeris(pub Vec<Segment>);

impl Ephemeris {
    /// The state at a time that the path covers.
    pub fn state(&self, t: f64) -> Option<State> {
        self.0
            .get(self.0.partition_point(|segment| segment.to < t))
            .filter(|segment| segment.from <= t)
            .map(|segment| segment.state(t))
    }
}

#[cfg(test)]
pub mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::astro::{
        elements::Elements,
        environment::ROTATION_RATE,
        forces::{Dynamics, SpaceWeather},
        gravity,
        time::{DAY, Instant},
    };

    pub fn dynamics(degree: usize) -> Dynamics {
        let epoch = Instant::from_utc(date(2020, 1, 1).at(0, 0, 0, 0));
        Dynamics {
            epoch,
            degree,
            order: degree,
            sun: false,
            moon: false,
            cr_area_to_mass: 0.0,
            drag: None,
            gm_error: 0.0,
            field_error: 0.0,
        }
    }

    pub fn orbit(semi_major_axis: f64, eccentricity: f64) -> Elements {
        Elements { semi_major_axis, eccentricity, inclination: 1.1, raan: 0.4, arg_perigee: 4.7, mean_anomaly: 0.3 }
    }

    #[test]
    fn two_body_motion_keeps_its_energy_and_follows_kepler_between_the_nodes() {
        for elements in [orbit(7e6, 0.0), orbit(26.6e6, 0.74), orbit(150e6, 0.95)] {
            let (start, period) = (elements.state(), elements.state().period());
            let path = Propagator::new(0.0, start).propagate(&ForceModel::new(dynamics(0)), 20.0 * period);
            for turns in (0..200).map(|i| 0.0999 * f64::from(i)) {
                let exact = Elements { mean_anomaly: 0.3 + std::f64::consts::TAU * turns, ..elements }.state();
                let flown = path.state(turns * period).unwrap();
                assert!(
                    (flown.position - exact.position).norm() < 2e-8 * elements.semi_major_axis,
                    "{elements:?} {turns}"
                );
                assert!((flown.semi_major_axis() / elements.semi_major_axis - 1.0).abs() < 1e-8);
            }
        }
    }

    #[test]
    fn the_jacobi_constant_holds_in_the_full_turning_field() {
        let model = ForceModel::new(dynamics(70));
        let jacobi = |flight: &Propagator| {
            let (environment, State { position, velocity }) = (model.dynamics.environment(flight.t), flight.state);
            0.5 * velocity.norm_squared()
                - velocity.dot(&environment.corotation_velocity(&position))
                - gravity::potential(environment.to_fixed * position, 70)
        };
        let mut flight = Propagator::new(0.0, orbit(6.8e6, 0.01).state());
        let mut expected = jacobi(&flight);
        // The pole's own slow motion changes the constant, by a known amount.
        for segment in flight.propagate(&model, DAY).0 {
            expected -= ROTATION_RATE
                * (segment.environments[N - 1].pole() - segment.environments[0].pole())
                    .dot(&segment.states[N / 2].momentum());
        }
        assert!((jacobi(&flight) / expected - 1.0).abs() < 2e-9, "{}", jacobi(&flight) / expected - 1.0);
    }

    #[test]
    fn a_flight_ends_at_the_reentry_height() {
        let air = Some(crate::astro::forces::Drag {
            cd_area_to_mass: 0.03,
            weather: SpaceWeather { f107: 150.0, f107_mean: 150.0, ap: 15.0 },
        });
        for (drag, elements) in [(air, orbit(6.56e6, 0.0)), (None, Elements { mean_anomaly: 3.0, ..orbit(7e6, 0.2) })] {
            let (model, mut flight) =
                (ForceModel::new(Dynamics { drag, ..dynamics(2) }), Propagator::new(0.0, elements.state()));
            flight.advance_to(&model, 30.0 * DAY);
            let height = Place::under(model.dynamics.environment(flight.t).to_fixed * flight.state.position).height;
            assert!(
                flight.reentered && flight.t < 2.0 * DAY && (height - REENTRY_HEIGHT).abs() < 5.0,
                "{flight:?} {height}"
            );
        }
    }
}
