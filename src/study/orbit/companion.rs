//! Two satellites: their relative motion, their closest approach, and a rendezvous.

use nalgebra::{Matrix3, Rotation3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Course, history::PARTS, scenario::Scenario, series::Series};
use crate::{
    astro::{
        Vec3,
        chebyshev::BASIS,
        elements::State,
        forces::ForceModel,
        propagator::{Ephemeris, Propagator},
    },
    format::error::{Checked, Key},
    numeric::boundary,
    study::{
        Step,
        common::{
            orbit::{Orbit, check_state},
            spacecraft::Spacecraft,
        },
    },
};

/// The most revolutions before a transfer, and in it.
const MAX_REVOLUTIONS: f64 = 20.0;
/// A rendezvous that misses by more than this has failed, m.
pub const CLOSE_ENOUGH: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Companion {
    /// Without it, the first satellite's orbit.
    pub orbit: Option<Orbit>,
    /// Its start from that orbit: above, ahead, and to the left. It keeps the orbit's shape.
    #[serde(default)]
    pub offset_km: [f64; 3],
    /// Without it, the first satellite's.
    pub spacecraft: Option<Spacecraft>,
    pub rendezvous: Option<Rendezvous>,
}

/// The companion burns at `depart_s`, and again as it meets the first satellite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Rendezvous {
    pub depart_s: f64,
    pub duration_s: f64,
}

impl Companion {
    pub fn course(&self, key: &Key, scenario: &Scenario, first: &Course) -> Checked<Course> {
        let craft = self.spacecraft.unwrap_or(scenario.spacecraft);
        craft.check(&key.at("spacecraft"))?;
        let dynamics = scenario.forces.dynamics(first.dynamics.epoch, &craft)?;
        let base = self.orbit.map_or(Ok(first.start), |orbit| orbit.state(&key.at("orbit"), &dynamics))?;
        let (radius, axes, offset) = (base.position.norm(), base.to_local(), key.at("offset_km"));
        (0..3).try_for_each(|axis| offset.item(axis).between(self.offset_km[axis], -5000.0, 5000.0))?;
        let [above, ahead, left] = self.offset_km.map(|km| 1e3 * km / radius);
        let turned = base.rotated(Rotation3::new((axes.row(2) * ahead - axes.row(1) * left).transpose()).matrix());
        let start =
            State { position: turned.position * (1.0 + above), velocity: turned.velocity / (1.0 + above).sqrt() };
        check_state(&start, &dynamics.environment(0.0), [offset.item(0), offset.item(0)])?;
        if let Some(Rendezvous { depart_s, duration_s }) = self.rendezvous {
            let longest = (MAX_REVOLUTIONS * first.start.period().min(start.period())).floor();
            key.at("rendezvous.depart_s").between(depart_s, 0.0, longest)?;
            key.at("rendezvous.duration_s").between(duration_s, 10.0, longest)?;
            key.at("rendezvous.duration_s").require(
                depart_s + duration_s <= first.span,
                duration_s,
                "short enough to arrive within the span",
            )?;
        }
        Ok(Course { dynamics, start, ..*first })
    }
}

/// The two burns, in the companion's radial, along-track and cross-track axes.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Transfer {
    pub departure_m_s: [f64; 3],
    pub arrival_m_s: [f64; 3],
    pub delta_v_m_s: f64,
    pub miss_m: f64,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Record {
    /// The second satellite from the first: above, ahead and to the left, each with how far ahead;
    /// and the straight distance. In metres.
    pub offsets: [Series; 4],
    /// The time and the distance of the closest approach.
    pub closest: Option<[f64; 2]>,
    pub last_distance: Option<f64>,
    pub transfer: Option<Transfer>,
}

impl Record {
    pub fn append(&mut self, later: Self) {
        self.offsets.iter_mut().zip(later.offsets).for_each(|(ours, theirs)| ours.append(theirs));
        later.closest.into_iter().for_each(|approach| self.approach(approach));
        (self.last_distance, self.transfer) =
            (later.last_distance.or(self.last_distance), later.transfer.or(self.transfer));
    }

    fn approach(&mut self, approach: [f64; 2]) {
        self.closest = self.closest.filter(|known| known[1] <= approach[1]).or(Some(approach));
    }

    /// Notes the relative motion wherever both paths reach.
    fn compare(&mut self, first: &Ephemeris, second: &Ephemeris, span: f64) {
        let apart = |t: f64| Some((first.state(t)?, second.state(t)?));
        let closing =
            |t| apart(t).is_some_and(|(a, b)| (b.position - a.position).dot(&(b.velocity - a.velocity)) < 0.0);
        let mut last = None;
        for t in first.0.iter().flat_map(|segment| BASIS.nodes.map(|x| segment.time(x))) {
            let Some((a, b)) = apart(t) else { break };
            let ([above, ahead, left], distance) =
                (curved_offset(&a, &b.position).into(), (b.position - a.position).norm());
            self.offsets
                .iter_mut()
                .zip([above, ahead, left, distance])
                .for_each(|(series, value)| series.push(span, [t, value, ahead]));
            self.approach([t, distance]);
            self.last_distance = Some(distance);
            let now = (b.position - a.position).dot(&(b.velocity - a.velocity)) < 0.0;
            if let Some((before, true)) = last.replace((t, now)).filter(|_| !now) {
                let t = boundary(before, t, 32, closing);
                apart(t).into_iter().for_each(|(a, b)| self.approach([t, (b.position - a.position).norm()]));
            }
        }
    }
}

/// A position as its height above a satellite, and its arcs ahead and to the left.
fn curved_offset(origin: &State, position: &Vec3) -> Vec3 {
    let (local, radius) = (origin.to_local() * position, origin.position.norm());
    Vec3::new(local.norm() - radius, radius * local.y.atan2(local.x), radius * local.z.atan2(local.xy().norm()))
}

#[derive(Serialize, Deserialize)]
pub struct Pair {
    courses: [Course; 2],
    flights: [Propagator; 2],
    rendezvous: Option<Rendezvous>,
    record: Record,
    next_part: f64,
}

impl Pair {
    pub fn new(first: Course, second: Course, rendezvous: Option<Rendezvous>) -> Self {
        let flights = [first, second].map(|course| Propagator::new(0.0, course.start));
        Self { courses: [first, second], flights, rendezvous, record: Record::default(), next_part: 0.0 }
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Box<Record>> {
        let (models, span) = (self.courses.map(|course| ForceModel::new(course.dynamics)), self.courses[0].span);
        let done = if let Some(plan) = self.rendezvous {
            self.meet(&models, plan);
            true
        } else {
            self.propagate(
                &models,
                self.courses[0].step_end(self.flights[0].t).min(self.courses[1].step_end(self.flights[0].t)),
                span,
            );
            self.flights.iter().any(|flight| flight.reentered || flight.t >= span)
        };
        let t = self.flights[0].t;
        let part = (done || t >= self.next_part).then(|| {
            self.next_part = t + span / PARTS;
            std::mem::take(&mut self.record).into()
        });
        Step { part, rest: (!done).then_some((self, t / span)) }
    }

    fn propagate(&mut self, models: &[ForceModel; 2], until: f64, span: f64) {
        let [first, second] = [0, 1].map(|index| self.flights[index].propagate(&models[index], until));
        self.record.compare(&first, &second, span);
    }

    /// Flies to the departure, finds the burn, and flies on to the arrival.
    fn meet(&mut self, models: &[ForceModel; 2], Rendezvous { depart_s, duration_s }: Rendezvous) {
        let arrival = depart_s + duration_s;
        self.propagate(models, depart_s, arrival);
        let [mut target, chaser] = self.flights;
        target.advance_to(&models[0], arrival);
        let Some(departure) = aim(&models[1], chaser, &target).filter(|_| !target.reentered) else { return };
        self.flights[1].burn(departure);
        self.propagate(models, arrival, arrival);
        let [target, arrived] = self.flights.map(|flight| flight.state);
        let braking = target.velocity - arrived.velocity;
        self.record.transfer = Some(Transfer {
            departure_m_s: (chaser.state.to_local() * departure).into(),
            arrival_m_s: (arrived.to_local() * braking).into(),
            delta_v_m_s: departure.norm() + braking.norm(),
            miss_m: (target.position - arrived.position).norm(),
        });
    }
}

/// The burn that brings the chaser to the target's place at the target's time, by Newton's method
/// in the full model. The miss is measured along arcs, in which it is nearly linear, so the first
/// step from no burn is the Clohessy-Wiltshire solution.
fn aim(model: &ForceModel, chaser: Propagator, target: &Propagator) -> Option<Vec3> {
    const NUDGE: f64 = 1e-3;
    let miss = |burn: Vec3| {
        let mut flight = chaser;
        flight.burn(burn);
        flight.advance_to(model, target.t);
        (!flight.reentered).then(|| curved_offset(&target.state, &flight.state.position))
    };
    let (mut burn, mut off) = (Vec3::zeros(), miss(Vec3::zeros())?);
    for _ in 0..15 {
        if off.norm() < 1e-3 * CLOSE_ENOUGH {
            break;
        }
        let slope = |axis| Some((miss(burn + Vec3::ith(axis, NUDGE))? - off) / NUDGE);
        let step = Matrix3::from_columns(&[slope(0)?, slope(1)?, slope(2)?]).try_inverse()? * off;
        let step = step.cap_magnitude(0.1 * chaser.state.velocity.norm());
        let tries = (0..6).map(|halvings| burn - step * 0.5_f64.powi(halvings));
        let Some(better) = tries.filter_map(|burn| Some((burn, miss(burn)?))).find(|(_, new)| new.norm() < off.norm())
        else {
            break;
        };
        (burn, off) = better;
    }
    (off.norm() < CLOSE_ENOUGH).then_some(burn)
}
