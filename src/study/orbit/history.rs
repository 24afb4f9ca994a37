//! Flies one satellite, and records what happens to it.

use std::f64::consts::TAU;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Course, scenario::Slot, series::Series};
use crate::astro::earth::Geodetic;
use crate::{
    astro::{
        Vec3,
        chebyshev::{BASIS, N, Values},
        earth::Place,
        elements::{State, orientation},
        forces::{Force, ForceModel, shadow_edges},
        gravity::MU,
        propagator::{Propagator, Segment},
        time::DAY,
    },
    atlas::wrapped,
    study::Step,
};

/// The least angle of the orbit between two samples.
const SAMPLE_ANGLE: f64 = 0.1;
/// A job gives a part this many times in its span.
pub const PARTS: f64 = 40.0;

/// What has a history. The elements are on the true equator of date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Quantity {
    #[default]
    SemiMajorAxis,
    Eccentricity,
    Inclination,
    Raan,
    ArgPerigee,
    Latitude,
    Longitude,
    Height,
    /// The Sun's angle from the orbit's plane.
    Beta,
}

/// The first five of [`Quantity`] are elements, and have averages too.
const ELEMENTS: usize = 5;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Record {
    /// For each [`Quantity`], in kilometres and degrees. The longitude goes with each sample.
    pub osculating: [Series; 9],
    /// The elements' means over each revolution.
    pub averaged: [Series; ELEMENTS],
    /// The size of the central acceleration, then of each force that is on.
    pub accelerations: [Series; 6],
    /// Each eclipse's start and length, penumbra included.
    pub eclipses: Series,
    /// States at the times that were asked for, with their places in that list.
    pub states: Vec<(usize, State)>,
    pub totals: Totals,
}

/// What is known of the whole flight so far.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Totals {
    pub flown: f64,
    pub reentered: bool,
    /// The time integrals of the accelerations' sizes.
    pub impulses: [f64; 6],
    pub eclipses: u32,
    pub eclipsed: f64,
    /// When the box was first left, east-west and north-south.
    pub left_box: [Option<f64>; 2],
    /// Over the first day's revolutions: their time, the speed that drag took, and the semi-major axis.
    pub early_drag: [f64; 3],
}

impl Record {
    pub fn append(&mut self, later: Self) {
        let ours = self
            .osculating
            .iter_mut()
            .chain(&mut self.averaged)
            .chain(&mut self.accelerations)
            .chain([&mut self.eclipses]);
        let theirs =
            later.osculating.into_iter().chain(later.averaged).chain(later.accelerations).chain([later.eclipses]);
        ours.zip(theirs).for_each(|(ours, theirs)| ours.append(theirs));
        self.states.extend(later.states);
        self.totals = later.totals;
    }
}

#[derive(Serialize, Deserialize)]
pub struct Survey {
    course: Course,
    slot: Option<Slot>,
    /// The times still to report, the latest first, with their places in the scenario's list.
    wanted: Vec<(usize, f64)>,
    flight: Propagator,
    record: Record,
    next_part: f64,
    next_sample: f64,
    /// For an orbit that hangs over one place, the last longitude, which runs on past ±180°.
    longitude: Option<f64>,
    /// The start of the revolution being averaged, and the integrals since then of [`Survey::average`].
    revolution: (f64, [f64; 8]),
    shadow_since: Option<f64>,
}

fn elements(a: f64, normal: Vec3, eccentricity: Vec3) -> [f64; ELEMENTS] {
    let angles = orientation(&normal, &eccentricity);
    let [inclination, raan, argument] = [angles.inclination, angles.raan, angles.arg_perigee].map(f64::to_degrees);
    [1e-3 * a, eccentricity.norm(), inclination, raan, argument]
}

impl Survey {
    pub fn new(course: Course, slot: Option<Slot>, times: Vec<f64>) -> Self {
        let mut wanted: Vec<(usize, f64)> = times.into_iter().map(|t| t.min(course.span)).enumerate().collect();
        wanted.sort_by(|a, b| b.1.total_cmp(&a.1));
        let start =
            Place::under(course.dynamics.environment(0.0).to_fixed * course.start.position).place.lon.to_degrees();
        let longitude = course.is_geostationary().then(|| slot.map_or(start, |slot| slot.longitude_deg));
        let (flight, record) = (Propagator::new(0.0, course.start), Record::default());
        Self {
            course,
            slot,
            wanted,
            flight,
            record,
            next_part: 0.0,
            next_sample: 0.0,
            longitude,
            revolution: (0.0, [0.0; 8]),
            shadow_since: None,
        }
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Box<Record>> {
        let (model, until) = (ForceModel::new(self.course.dynamics), self.course.step_end(self.flight.t));
        while let Some(segment) = self.flight.advance(&model, until) {
            while let Some((index, t)) = self.wanted.pop_if(|(_, t)| *t <= segment.to) {
                self.record.states.push((index, segment.state(t)));
            }
            self.sample(&model, &segment);
            self.average(&segment);
            self.watch_shadow(&segment);
            self.watch_box(&segment);
            self.watch_drag(&segment);
        }
        let (t, span) = (self.flight.t, self.course.span);
        let done = self.flight.reentered || t >= span;
        if done {
            self.leave_shadow(t);
        }
        let totals = Totals { flown: t, reentered: self.flight.reentered, ..self.record.totals };
        let part = (done || t >= self.next_part).then(|| {
            self.next_part = t + span / PARTS;
            Box::new(Record { totals, ..std::mem::replace(&mut self.record, Record { totals, ..Record::default() }) })
        });
        Step { part, rest: (!done).then_some((self, t / span)) }
    }

    fn sample(&mut self, model: &ForceModel, segment: &Segment) {
        let size = |force: usize| -> Values {
            std::array::from_fn(|node| {
                force
                    .checked_sub(1)
                    .map_or(model.central(&segment.states[node].position), |force| segment.perturbations[node][force])
                    .norm()
            })
        };
        let (sizes, span, record) = ([0, 1, 2, 3, 4, 5].map(size), self.course.span, &mut self.record);
        record.totals.impulses.iter_mut().zip(&sizes).for_each(|(total, sizes)| *total += segment.integral(sizes));
        for (node, t) in BASIS.nodes.iter().map(|&x| segment.time(x)).enumerate() {
            if t < self.next_sample && !(node == N - 1 && (t >= span || self.flight.reentered)) {
                continue;
            }
            let (environment, gcrf) = (&segment.environments[node], segment.states[node]);
            self.next_sample = t + SAMPLE_ANGLE * gcrf.position.norm() / gcrf.velocity.norm();
            let (state, Geodetic { place, height }) =
                (gcrf.rotated(&environment.to_equator), Place::under(environment.to_fixed * gcrf.position));
            self.longitude = self.longitude.map(|last| last + wrapped(place.lon.to_degrees() - last));
            let longitude = self.longitude.unwrap_or(place.lon.to_degrees());
            let beta =
                gcrf.momentum().normalize().dot(&environment.sun.normalize()).clamp(-1.0, 1.0).asin().to_degrees();
            let shape = elements(state.semi_major_axis(), state.momentum().normalize(), state.eccentricity());
            let values = shape
                .into_iter()
                .chain([place.lat.to_degrees(), longitude, 1e-3 * height, beta])
                .chain([sizes[0][node]])
                .map(Some)
                .chain(Force::ALL.map(|force| model.dynamics.has(force).then(|| sizes[1 + force as usize][node])));
            for (series, value) in record.osculating.iter_mut().chain(&mut record.accelerations).zip(values) {
                value.into_iter().for_each(|value| series.push(span, [t, value, longitude]));
            }
        }
    }

    /// Integrates the angle swept, a, the normal and the eccentricity vector, and takes their means
    /// each time that the angle comes to a whole turn.
    fn average(&mut self, segment: &Segment) {
        let rows = segment.values(|environment, gcrf| {
            let state = gcrf.rotated(&environment.to_equator);
            let (momentum, e) = (state.momentum(), state.eccentricity());
            let n = momentum.normalize();
            [momentum.norm() / state.position.norm_squared(), state.semi_major_axis(), n.x, n.y, n.z, e.x, e.y, e.z]
        });
        let column = |index: usize| rows.map(|row| row[index]);
        let (since, sums) = &mut self.revolution;
        let whole: [f64; 8] = std::array::from_fn(|index| segment.integral(&column(index)));
        if sums[0] + whole[0] >= TAU {
            let running =
                |index: usize| BASIS.once.apply(&column(index)).map(|value| sums[index] + value * segment.half());
            let t = segment.events(&running(0).map(|angle| angle - TAU)).first().copied().unwrap_or(segment.to);
            let totals: [f64; 8] = std::array::from_fn(|index| segment.weights(t).of(&running(index)));
            let [_, a, nx, ny, nz, ex, ey, ez] = totals.map(|total| total / (t - *since));
            for (series, value) in self.record.averaged.iter_mut().zip(elements(
                a,
                Vec3::new(nx, ny, nz).normalize(),
                Vec3::new(ex, ey, ez),
            )) {
                series.push(self.course.span, [0.5 * (*since + t), value, 0.0]);
            }
            sums.iter_mut().zip(totals).for_each(|(sum, total)| *sum -= total);
            *since = t;
        }
        sums.iter_mut().zip(whole).for_each(|(sum, whole)| *sum += whole);
    }

    fn watch_shadow(&mut self, segment: &Segment) {
        let edge = segment.values(|environment, state| shadow_edges(environment, &state.position).outer);
        let changes = [segment.from].into_iter().chain(segment.events(&edge));
        for (t, dark) in changes.zip([edge[0] < 0.0, edge[0] >= 0.0].into_iter().cycle()) {
            if dark { self.shadow_since = self.shadow_since.or(Some(t)) } else { self.leave_shadow(t) }
        }
    }

    fn leave_shadow(&mut self, t: f64) {
        if let Some(since) = self.shadow_since.take().filter(|since| t - since > 0.01) {
            self.record.eclipses.push(self.course.span, [since, t - since, 0.0]);
            self.record.totals.eclipses += 1;
            self.record.totals.eclipsed += t - since;
        }
    }

    fn watch_box(&mut self, segment: &Segment) {
        let Some(slot) = self.slot.filter(|_| self.record.totals.left_box.contains(&None)) else { return };
        let offsets = segment.values(|environment, state| slot.offset(environment, state));
        for (axis, half) in [slot.half_width_deg, slot.half_height_deg].into_iter().enumerate() {
            // A start on the very edge is inside.
            let room = offsets.map(|offset| (half + 1e-9).powi(2) - offset[axis].powi(2));
            let left = &mut self.record.totals.left_box[axis];
            *left = left
                .or_else(|| if room[0] < 0.0 { Some(segment.from) } else { segment.events(&room).first().copied() });
        }
    }

    fn watch_drag(&mut self, segment: &Segment) {
        let period = self.course.start.period();
        if self.course.dynamics.drag.is_some() && segment.from < period * (DAY / period).ceil() {
            let braking =
                |node: usize| -segment.perturbations[node][Force::Drag as usize].dot(&segment.states[node].velocity);
            let speed = std::array::from_fn(|node| braking(node) / segment.states[node].velocity.norm());
            let size =
                std::array::from_fn(|node| 2.0 * segment.states[node].semi_major_axis().powi(2) / MU * braking(node));
            let losses = [segment.to - segment.from, segment.integral(&speed), segment.integral(&size)];
            self.record.totals.early_drag.iter_mut().zip(losses).for_each(|(total, loss)| *total += loss);
        }
    }
}
