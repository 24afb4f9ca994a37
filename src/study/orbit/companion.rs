//! Sets up a second satellite, and propagates two side by side.

use std::mem;

use nalgebra::Rotation3;
use serde::{Deserialize, Serialize};

use super::{
    propagation::{PARTS, Propagation},
    relative::Record,
    rendezvous::{Transfer, departure_burn},
    scenario::{Companion, Rendezvous, Scenario},
};
use crate::{
    astro::{elements::State, forces::ForceModel, propagator::Propagator},
    format::error::{Checked, Key},
    model::orbit::check_state,
    study::{Rest, Step},
};

/// The most revolutions before a transfer starts, and the most during the transfer.
const MAX_REVOLUTIONS: f64 = 20.0;
/// The largest initial offset on each axis.
const MAX_OFFSET_KM: f64 = 5000.0;
/// The shortest transfer, s.
const MIN_TRANSFER_TIME: f64 = 10.0;

impl Companion {
    /// Checks the companion, and gives its propagation beside that of the `first` satellite.
    pub fn propagation(&self, key: &Key, scenario: &Scenario, first: &Propagation) -> Checked<Propagation> {
        let spacecraft = self.spacecraft.unwrap_or(scenario.spacecraft);
        spacecraft.check(&key.at("spacecraft"))?;
        let dynamics = scenario.forces.dynamics(first.dynamics.epoch, &spacecraft)?;

        let reference = match &self.orbit {
            Some(orbit) => orbit.state(&key.at("orbit"), &dynamics)?,
            None => first.initial_state,
        };

        let offset_key = key.at("offset_km");
        for (axis, &offset_km) in self.offset_km.iter().enumerate() {
            offset_key.item(axis).between(offset_km, -MAX_OFFSET_KM, MAX_OFFSET_KM)?;
        }
        let initial_state = displaced(&reference, self.offset_km);
        // Only the radial offset changes the size of the orbit, so an error names that offset.
        check_state(&initial_state, &dynamics.environment(0.0), [offset_key.item(0), offset_key.item(0)])?;

        if let Some(Rendezvous { depart_s, duration_s }) = self.rendezvous {
            let max_time = (MAX_REVOLUTIONS * first.period().min(initial_state.period())).floor();
            key.at("rendezvous.depart_s").between(depart_s, 0.0, max_time)?;

            let duration_key = key.at("rendezvous.duration_s");
            duration_key.between(duration_s, MIN_TRANSFER_TIME, max_time)?;
            let arrives_in_time = depart_s + duration_s <= first.duration;
            duration_key.require(arrives_in_time, duration_s, "short enough to arrive before the propagation ends")?;
        }
        Ok(Propagation { dynamics, initial_state, duration: first.duration })
    }
}

/// A state moved by a curvilinear offset: radial, along-track and cross-track.
///
/// The orbit is rotated and scaled as a whole, so it keeps its eccentricity.
fn displaced(reference: &State, offset_km: [f64; 3]) -> State {
    let radius = reference.position.norm();
    let [radial, along_track, cross_track] = offset_km.map(|km| 1e3 * km / radius);

    let axes = reference.local_axes();
    let rotation = Rotation3::new(axes.cross_track * along_track - axes.along_track * cross_track);
    let rotated = reference.rotated(rotation.matrix());

    let scale = 1.0 + radial;
    State { position: rotated.position * scale, velocity: rotated.velocity / scale.sqrt() }
}

#[derive(Serialize, Deserialize)]
struct Satellite {
    propagation: Propagation,
    propagator: Propagator,
}

impl Satellite {
    fn new(propagation: Propagation) -> Self {
        Self { propagation, propagator: propagation.propagator() }
    }

    fn has_ended(&self) -> bool {
        self.propagator.reentered || self.propagator.t >= self.propagation.duration
    }
}

struct ForceModels {
    first: ForceModel,
    second: ForceModel,
}

/// The job of recording a second satellite's motion relative to a first, over the same duration.
/// In a rendezvous the first is the target, and the second the chaser.
#[derive(Serialize, Deserialize)]
pub struct Pair {
    first: Satellite,
    second: Satellite,
    rendezvous: Option<Rendezvous>,
    /// The results that the job has not yet returned as a part.
    record: Record,
    /// The time at which the job next returns a part, s from the epoch.
    next_part: f64,
}

impl Pair {
    pub fn new(first: Propagation, second: Propagation, rendezvous: Option<Rendezvous>) -> Self {
        Self {
            first: Satellite::new(first),
            second: Satellite::new(second),
            rendezvous,
            record: Record::default(),
            next_part: 0.0,
        }
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Box<Record>> {
        let models =
            ForceModels { first: self.first.propagation.force_model(), second: self.second.propagation.force_model() };
        if let Some(rendezvous) = self.rendezvous {
            self.record.transfer = self.transfer(&models, rendezvous);
            return Step::done(Box::new(self.record));
        }

        let duration = self.first.propagation.duration;
        let step_start = self.first.propagator.t;
        let step_end = self.first.propagation.step_end(step_start).min(self.second.propagation.step_end(step_start));
        self.propagate(&models, step_end, duration);

        let t = self.first.propagator.t;
        let done = self.first.has_ended() || self.second.has_ended();
        let mut part = None;
        if done || t >= self.next_part {
            self.next_part = t + duration / PARTS;
            part = Some(Box::new(mem::take(&mut self.record)));
        }
        Step { part, rest: (!done).then_some(Rest { job: self, progress: t / duration }) }
    }

    /// Propagates both satellites to the time `until`, and records their relative motion. `duration` is the length of
    /// the whole history, s.
    fn propagate(&mut self, models: &ForceModels, until: f64, duration: f64) {
        let first = self.first.propagator.propagate(&models.first, until);
        let second = self.second.propagator.propagate(&models.second, until);
        self.record.add(&first, &second, duration);
    }

    /// Propagates to the departure, targets the burn, and propagates on to the arrival.
    fn transfer(&mut self, models: &ForceModels, rendezvous: Rendezvous) -> Option<Transfer> {
        let arrival = rendezvous.depart_s + rendezvous.duration_s;
        self.propagate(models, rendezvous.depart_s, arrival);

        let mut aim_point = self.first.propagator;
        aim_point.advance_to(&models.first, arrival);
        if aim_point.reentered {
            return None;
        }

        let departing = self.second.propagator;
        let departure_delta_v = departure_burn(&models.second, departing, &aim_point)?;
        self.second.propagator.burn(departure_delta_v);
        self.propagate(models, arrival, arrival);

        let target = self.first.propagator.state;
        let chaser = self.second.propagator.state;
        let arrival_delta_v = target.velocity - chaser.velocity;
        Some(Transfer {
            departure_m_s: (departing.state.to_local() * departure_delta_v).into(),
            arrival_m_s: (chaser.to_local() * arrival_delta_v).into(),
            delta_v_m_s: departure_delta_v.norm() + arrival_delta_v.norm(),
            miss_m: (target.position - chaser.position).norm(),
        })
    }
}
