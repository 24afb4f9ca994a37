//! Propagates one satellite with no burns, and records its elements, accelerations, eclipses and decay.

use std::{array::from_fn, mem};

use serde::{Deserialize, Serialize};

use super::{
    accelerations::PerForce,
    averaging::Averager,
    propagation::{PARTS, Propagation},
    quantity::{Histories, Quantity, elements},
    series::{Sample, Series},
    slot::Slot,
};
use crate::{
    astro::{
        chebyshev::{BASIS, N, Values},
        earth::{Geodetic, Place},
        elements::State,
        environment::Environment,
        forces::{Force, ForceModel},
        gravity::MU,
        propagator::{Propagator, Segment},
        shadow::shadow_edges,
        time::DAY,
    },
    atlas::wrapped,
    study::{Rest, Step},
};

/// The minimum arc of the orbit between two samples, rad.
const SAMPLE_ANGLE: f64 = 0.1;
/// A shorter time in shadow is not counted as an eclipse, s.
const MIN_ECLIPSE: f64 = 0.01;
/// The box is widened by this, so that a start on its very edge is inside.
const EDGE_TOLERANCE_DEG: f64 = 1e-9;

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Record {
    /// The history of each osculating quantity. Each sample is paired with the longitude, in degrees.
    pub osculating: Histories,
    /// The history of each element's mean over a revolution. The series of the other quantities are empty.
    pub averaged: Histories,
    /// The history of the magnitude of each acceleration, m/s². The series of a force that is off is empty.
    pub accelerations: PerForce<Series>,
    /// The duration of each eclipse, s, penumbra included. A sample's time is the start of its eclipse.
    pub eclipses: Series,
    pub states: Vec<ReportedState>,
    pub totals: Totals,
}

/// The state at one of the scenario's `report_at_s`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct ReportedState {
    /// The index of the state's time in `report_at_s`.
    pub index: usize,
    /// The state in GCRF, m and m/s.
    pub state: State,
}

/// The running totals and the events of the trajectory so far. Times are in seconds.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Totals {
    pub elapsed: f64,
    pub reentered: bool,
    /// The time integrals of the accelerations' magnitudes, m/s.
    pub impulses: PerForce<f64>,
    pub eclipse_count: u32,
    pub time_in_eclipse: f64,
    /// The time at which the longitude first left the station-keeping box, s from the epoch.
    pub east_west_exit: Option<f64>,
    /// The time at which the latitude first left the station-keeping box, s from the epoch.
    pub north_south_exit: Option<f64>,
    pub first_day_drag: DragLoss,
}

/// The losses to drag over an interval of time.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct DragLoss {
    /// The length of the interval, s.
    pub duration: f64,
    /// The integral of the deceleration along the velocity, m/s.
    pub delta_v: f64,
    /// The loss of semi-major axis, m.
    pub semi_major_axis: f64,
}

impl Record {
    pub fn append(&mut self, later: &Self) {
        self.osculating.append(&later.osculating);
        self.averaged.append(&later.averaged);
        self.accelerations.central.append(&later.accelerations.central);
        for force in Force::ALL {
            self.accelerations[force].append(&later.accelerations[force]);
        }
        self.eclipses.append(&later.eclipses);
        self.states.extend(&later.states);
        self.totals = later.totals;
    }
}

/// One of the scenario's `report_at_s`, with its position in that list.
#[derive(Serialize, Deserialize)]
struct ReportTime {
    index: usize,
    t: f64,
}

/// The job that propagates one satellite and produces a [`Record`]. Times are in seconds from the epoch.
#[derive(Serialize, Deserialize)]
pub struct Recorder {
    propagation: Propagation,
    slot: Option<Slot>,
    /// The times still to report, the latest first.
    report_times: Vec<ReportTime>,
    propagator: Propagator,
    /// The results that the job has not yet returned as a part.
    record: Record,
    next_part: f64,
    next_sample: f64,
    /// The last longitude of a satellite in GEO, unwrapped so that it runs on past ±180°.
    unwrapped_longitude_deg: Option<f64>,
    averager: Averager,
    /// The start of the eclipse that is under way.
    eclipse_entry: Option<f64>,
}

impl Recorder {
    pub fn new(propagation: Propagation, slot: Option<Slot>, report_at: &[f64]) -> Self {
        let mut report_times: Vec<ReportTime> = report_at
            .iter()
            .enumerate()
            .map(|(index, t)| ReportTime { index, t: t.min(propagation.duration) })
            .collect();
        report_times.sort_by(|a, b| b.t.total_cmp(&a.t));

        let longitude_deg = slot.map_or_else(|| propagation.initial_longitude_deg(), |slot| slot.longitude_deg);
        Self {
            propagation,
            slot,
            report_times,
            propagator: propagation.propagator(),
            record: Record::default(),
            next_part: 0.0,
            next_sample: 0.0,
            unwrapped_longitude_deg: propagation.is_geostationary().then_some(longitude_deg),
            averager: Averager::default(),
            eclipse_entry: None,
        }
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Box<Record>> {
        let model = self.propagation.force_model();
        let step_end = self.propagation.step_end(self.propagator.t);
        while let Some(segment) = self.propagator.advance(&model, step_end) {
            self.record_states(&segment);
            self.record_samples(&model, &segment);
            self.record_average(&segment);
            self.record_eclipses(&segment);
            self.record_box_exits(&segment);
            self.record_drag(&segment);
        }

        let t = self.propagator.t;
        let duration = self.propagation.duration;
        let done = self.propagator.reentered || t >= duration;
        if done {
            self.end_eclipse(t);
        }
        self.record.totals.elapsed = t;
        self.record.totals.reentered = self.propagator.reentered;

        let mut part = None;
        if done || t >= self.next_part {
            self.next_part = t + duration / PARTS;
            let next_record = Record { totals: self.record.totals, ..Record::default() };
            part = Some(Box::new(mem::replace(&mut self.record, next_record)));
        }
        Step { part, rest: (!done).then_some(Rest { job: self, progress: t / duration }) }
    }

    fn record_states(&mut self, segment: &Segment) {
        while let Some(ReportTime { index, t }) = self.report_times.pop_if(|time| time.t <= segment.to) {
            self.record.states.push(ReportedState { index, state: segment.state(t) });
        }
    }

    /// Integrates the accelerations, and samples every history at those nodes that are far enough apart.
    fn record_samples(&mut self, model: &ForceModel, segment: &Segment) {
        let duration = self.propagation.duration;
        let magnitudes: PerForce<Values> =
            PerForce::new(from_fn(|node| model.central(&segment.states[node].position).norm()), |force| {
                from_fn(|node| segment.perturbations[node][force].norm())
            });

        let impulses = &mut self.record.totals.impulses;
        impulses.central += segment.integral(&magnitudes.central);
        for force in Force::ALL {
            impulses[force] += segment.integral(&magnitudes[force]);
        }

        for (node, &x) in BASIS.nodes.iter().enumerate() {
            let t = segment.time(x);
            let is_final = node == N - 1 && (t >= duration || self.propagator.reentered);
            if t < self.next_sample && !is_final {
                continue;
            }

            let state = &segment.states[node];
            self.next_sample = t + SAMPLE_ANGLE * state.position.norm() / state.velocity.norm();
            let longitude_deg = self.record_osculating(t, &segment.environments[node], state);

            let sample = |values: &Values| Sample { t, value: values[node], paired: longitude_deg };
            self.record.accelerations.central.push(duration, sample(&magnitudes.central));
            for force in Force::ALL {
                if model.dynamics.has(force) {
                    self.record.accelerations[force].push(duration, sample(&magnitudes[force]));
                }
            }
        }
    }

    /// Samples each [`Quantity`], and gives the longitude in degrees.
    fn record_osculating(&mut self, t: f64, environment: &Environment, gcrf: &State) -> f64 {
        let Geodetic { place, height } = Place::under(environment.to_fixed * gcrf.position);
        let mut longitude_deg = place.lon.to_degrees();
        if let Some(last) = &mut self.unwrapped_longitude_deg {
            *last += wrapped(longitude_deg - *last);
            longitude_deg = *last;
        }

        let sin_beta = gcrf.momentum().normalize().dot(&environment.sun.normalize());
        let geometry = [
            (Quantity::Latitude, place.lat.to_degrees()),
            (Quantity::Longitude, longitude_deg),
            (Quantity::Height, 1e-3 * height),
            (Quantity::Beta, sin_beta.clamp(-1.0, 1.0).asin().to_degrees()),
        ];

        let of_date = gcrf.rotated(&environment.to_equator);
        let elements = elements(of_date.semi_major_axis(), of_date.momentum().normalize(), of_date.eccentricity());

        for (quantity, value) in elements.into_iter().chain(geometry) {
            self.record.osculating[quantity]
                .push(self.propagation.duration, Sample { t, value, paired: longitude_deg });
        }
        longitude_deg
    }

    fn record_average(&mut self, segment: &Segment) {
        let Some(average) = self.averager.add(segment) else { return };
        for (quantity, value) in elements(average.semi_major_axis, average.normal, average.eccentricity) {
            self.record.averaged[quantity].push(self.propagation.duration, Sample::unpaired(average.t, value));
        }
    }

    fn record_eclipses(&mut self, segment: &Segment) {
        let penumbra_edge = segment.values(|environment, state| shadow_edges(environment, &state.position).outer);

        // Light and shadow alternate at each crossing of the edge.
        let mut in_shadow = penumbra_edge[0] < 0.0;
        for t in [segment.from].into_iter().chain(segment.events(&penumbra_edge)) {
            if in_shadow {
                self.eclipse_entry.get_or_insert(t);
            } else {
                self.end_eclipse(t);
            }
            in_shadow = !in_shadow;
        }
    }

    fn end_eclipse(&mut self, t: f64) {
        let Some(entry) = self.eclipse_entry.take() else { return };
        let length = t - entry;
        if length > MIN_ECLIPSE {
            self.record.eclipses.push(self.propagation.duration, Sample::unpaired(entry, length));
            self.record.totals.eclipse_count += 1;
            self.record.totals.time_in_eclipse += length;
        }
    }

    fn record_box_exits(&mut self, segment: &Segment) {
        let Some(slot) = self.slot else { return };
        let totals = &mut self.record.totals;
        if totals.east_west_exit.is_some() && totals.north_south_exit.is_some() {
            return;
        }

        let offsets = segment.values(|environment, state| slot.offset(environment, state));
        if totals.east_west_exit.is_none() {
            totals.east_west_exit = first_exit(segment, offsets.map(|offset| offset.east_deg), slot.half_width_deg);
        }
        if totals.north_south_exit.is_none() {
            totals.north_south_exit = first_exit(segment, offsets.map(|offset| offset.north_deg), slot.half_height_deg);
        }
    }

    /// Sums the losses to drag over the whole revolutions that cover the first day.
    fn record_drag(&mut self, segment: &Segment) {
        let period = self.propagation.period();
        let is_first_day = segment.from < period * (DAY / period).ceil();
        if self.propagation.dynamics.drag.is_none() || !is_first_day {
            return;
        }

        // The rate at which drag takes specific energy. As E = −μ/2a, da/dt = 2a²/μ · dE/dt.
        let states = &segment.states;
        let power: Values = from_fn(|node| -segment.perturbations[node][Force::Drag].dot(&states[node].velocity));
        let deceleration = from_fn(|node| power[node] / states[node].velocity.norm());
        let decay_rate = from_fn(|node| 2.0 * states[node].semi_major_axis().powi(2) / MU * power[node]);

        let loss = &mut self.record.totals.first_day_drag;
        loss.duration += segment.to - segment.from;
        loss.delta_v += segment.integral(&deceleration);
        loss.semi_major_axis += segment.integral(&decay_rate);
    }
}

/// The first time in a segment at which an offset from the box's centre is outside its deadband.
fn first_exit(segment: &Segment, offsets_deg: Values, deadband_deg: f64) -> Option<f64> {
    let margin = offsets_deg.map(|offset| (deadband_deg + EDGE_TOLERANCE_DEG).powi(2) - offset.powi(2));
    if margin[0] < 0.0 { Some(segment.from) } else { segment.events(&margin).first().copied() }
}
