//! Plans station keeping a cycle at a time, and flies the plan in the full force model.
//!
//! At each cycle's start the free path is predicted in that model, and reduced to daily means. Then:
//!
//! - One north-south burn moves the orbit's pole just enough to keep it within the box.
//! - East-west, the total is what brings the *mean* longitude back to the cycle's starting place.
//!   It is made at the hour at which it also shrinks the eccentricity, and is split into two
//!   opposed burns half a day apart if that is not enough.
//!
//! Limits: burns are exact impulses, the orbit is perfectly known, and the mass is constant.

use std::f64::consts::{PI, TAU};

use nalgebra::Vector2;
use serde::{Deserialize, Serialize};

use super::{Course, scenario::Slot, series::Series};
use crate::{
    astro::{
        Vec3,
        chebyshev::BASIS,
        earth::Place,
        elements::State,
        environment::{Environment, ROTATION_RATE, rotation_angle},
        forces::{ForceModel, SOLAR_PRESSURE},
        geo::{GeoBelt, at_rest},
        propagator::{Ephemeris, Propagator},
        time::DAY,
    },
    atlas::wrapped,
    study::Step,
};

const SIDEREAL_DAY: f64 = TAU / ROTATION_RATE;
/// The shortest and the longest cycle, in sidereal days.
pub const CYCLE_DAYS: [f64; 2] = [2.0, 28.0];
/// The shares of the box's half-width given to the drift and to the daily swing of eccentricity.
/// The rest is for the Moon's and the Sun's tugs.
const DRIFT_SHARE: f64 = 0.25;
const SWING_SHARE: f64 = 0.5;
/// The fastest that the Sun and Moon tilt the orbit, °/day.
const FASTEST_TILT: f64 = 0.005;
/// Cycles flown before the epoch and not counted, so that the plan starts in its routine.
const SETTLING_CYCLES: f64 = 3.0;
/// The most inclination that a plan allows, °. Once it is being held, more would save nothing.
pub const MAX_INCLINATION_DEG: f64 = 0.1;
/// A smaller burn is not made, m/s.
const LEAST_BURN: f64 = 1e-4;

type Xy = Vector2<f64>;

impl Slot {
    /// How far east and north of the box's centre a satellite is, in degrees.
    pub fn offset(&self, environment: &Environment, state: &State) -> [f64; 2] {
        let place = Place::under(environment.to_fixed * state.position).place;
        [wrapped(place.lon.to_degrees() - self.longitude_deg), place.lat.to_degrees()]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    EastWest,
    NorthSouth,
}

/// East and north are positive.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Burn {
    pub t_s: f64,
    pub direction: Direction,
    pub delta_v_m_s: f64,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Record {
    pub cycle: f64,
    /// The time of the whole cycles that were planned, which may pass the span's end.
    pub planned: f64,
    pub burns: Vec<Burn>,
    /// Degrees east of the centre, and north of it. Each sample has the other with it.
    pub offsets: [Series; 2],
}

impl Record {
    pub fn append(&mut self, later: Self) {
        (self.cycle, self.planned) = (later.cycle, later.planned);
        self.burns.extend(later.burns);
        self.offsets.iter_mut().zip(later.offsets).for_each(|(ours, theirs)| ours.append(theirs));
    }
}

#[derive(Serialize, Deserialize)]
pub struct Keeper {
    course: Course,
    slot: Slot,
    flight: Propagator,
    days: u32,
    /// The mean longitude, from the centre, at which each cycle should end, rad.
    aim: f64,
}

/// Means over one sidereal day.
#[derive(Clone, Copy, Default)]
struct Day {
    longitude: f64,
    eccentricity: Xy,
    /// The orbit's pole, seen from above the Earth's.
    pole: Xy,
}

impl Keeper {
    pub fn new(course: Course, slot: Slot) -> Self {
        let (dynamics, width) = (course.dynamics, slot.half_width_deg);
        let pull = GeoBelt::new(dynamics.degree, dynamics.order).acceleration(slot.longitude_deg);
        // Sunlight changes the eccentricity by 1.5·a/V a second; a cycle may use half of its share.
        let stretch =
            (3.0 * SOLAR_PRESSURE * dynamics.cr_area_to_mass / (ROTATION_RATE * GeoBelt::radius())).to_degrees() * DAY;
        let limits = [
            (16.0 * DRIFT_SHARE * width / pull.abs()).sqrt(),
            SWING_SHARE * width / stretch,
            1.6 * slot.half_height_deg / FASTEST_TILT - 1.0,
        ];
        let days = limits.into_iter().fold(CYCLE_DAYS[1], f64::min).max(CYCLE_DAYS[0]).floor();
        let start = -SETTLING_CYCLES * days * SIDEREAL_DAY;
        let mut keeper = Self {
            course,
            slot,
            flight: Propagator::new(start, at_rest(&dynamics, start, slot.longitude_deg.to_radians())),
            days: days as u32,
            aim: (pull * days * days / 16.0).to_radians(),
        };
        // The pole drifts toward the equinox. It starts at that edge, where it will stay.
        let tilt = nalgebra::Rotation3::new(Vec3::y() * keeper.leash() * f64::from(dynamics.sun || dynamics.moon));
        let to_equator = dynamics.environment(start).to_equator;
        keeper.flight.state = keeper.flight.state.rotated(&(to_equator.transpose() * tilt.matrix() * to_equator));
        keeper
    }

    /// How far the orbit's pole may stray, rad.
    fn leash(&self) -> f64 {
        (0.9 * self.slot.half_height_deg).min(MAX_INCLINATION_DEG).to_radians()
    }

    pub fn run(mut self: Box<Self>) -> Step<Box<Self>, Box<Record>> {
        let (model, span, cycle) =
            (ForceModel::new(self.course.dynamics), self.course.span, f64::from(self.days) * SIDEREAL_DAY);
        let (mut record, pause) =
            (Record { cycle, ..Record::default() }, (self.flight.t + (span / 40.0).max(60.0 * DAY)).min(span));
        while self.flight.t < pause && !self.flight.reentered {
            let (counts, end) = (self.flight.t > -0.5 * cycle, ((self.flight.t / cycle).round() + 1.0) * cycle);
            let days = self.predict(&model);
            let mut burns = [self.north_south(&days), self.east_west(&days)].concat();
            burns.retain(|burn| burn.delta_v_m_s.abs() >= LEAST_BURN);
            burns.sort_by(|a, b| a.t_s.total_cmp(&b.t_s));
            for burn in burns.iter().map(Some).chain([None]) {
                let path = self.flight.propagate(&model, burn.map_or(end, |burn| burn.t_s));
                self.note(&path, &mut record);
                let axis = |burn: &Burn| self.flight.state.to_local().row(1 + burn.direction as usize).transpose();
                self.flight.burn(burn.map_or(Vec3::zeros(), |burn| axis(burn) * burn.delta_v_m_s));
            }
            record.burns.extend(burns.into_iter().filter(|_| counts));
            record.planned = end;
        }
        let share = self.flight.t.max(0.0) / span;
        Step { part: Some(record.into()), rest: (share < 1.0 && !self.flight.reentered).then_some((self, share)) }
    }

    fn note(&self, path: &Ephemeris, record: &mut Record) {
        for segment in &path.0 {
            for (x, [east, north]) in
                BASIS.nodes.iter().zip(segment.values(|environment, state| self.slot.offset(environment, state)))
            {
                let t = segment.time(*x);
                if (0.0..=self.course.span).contains(&t) {
                    record.offsets[0].push(self.course.span, [t, east, north]);
                    record.offsets[1].push(self.course.span, [t, north, east]);
                }
            }
        }
    }

    /// The free path over this cycle and the first day of the next, in which that one's burns fall.
    fn predict(&self, model: &ForceModel) -> Vec<Day> {
        let mut flight = self.flight;
        let day = |_| {
            let (path, mut day) = (flight.propagate(model, flight.t + SIDEREAL_DAY), Day::default());
            for segment in &path.0 {
                let rows = segment.values(|environment, gcrf| {
                    let state = gcrf.rotated(&environment.to_equator);
                    let (e, pole) = (state.eccentricity(), state.momentum().normalize());
                    [self.slot.offset(environment, gcrf)[0].to_radians(), e.x, e.y, pole.x, pole.y]
                });
                let [longitude, ex, ey, px, py] =
                    [0, 1, 2, 3, 4].map(|index| segment.integral(&rows.map(|row| row[index])) / SIDEREAL_DAY);
                day = Day {
                    longitude: day.longitude + longitude,
                    eccentricity: day.eccentricity + Xy::new(ex, ey),
                    pole: day.pole + Xy::new(px, py),
                };
            }
            day
        };
        (0..=self.days).map(day).collect()
    }

    /// When the slot next has the right ascension of a direction.
    fn next_at(&self, direction: Xy) -> f64 {
        let now =
            rotation_angle(self.course.dynamics.epoch.after(self.flight.t)) + self.slot.longitude_deg.to_radians();
        self.flight.t + (direction.y.atan2(direction.x) - now).rem_euclid(TAU) / ROTATION_RATE
    }

    /// A northward Δv at right ascension α moves the pole by `Δv/V·(sin α, −cos α)`.
    fn north_south(&self, days: &[Day]) -> Vec<Burn> {
        let shift = least_shift(&Vec::from_iter(days.iter().map(|day| day.pole)), self.leash());
        let burn = |sign: f64| {
            let t_s = self.next_at(Xy::new(-shift.y, shift.x) * sign);
            Burn {
                t_s,
                direction: Direction::NorthSouth,
                delta_v_m_s: sign * shift.norm() * ROTATION_RATE * GeoBelt::radius(),
            }
        };
        [burn(1.0), burn(-1.0)].into_iter().min_by(|a, b| a.t_s.total_cmp(&b.t_s)).into_iter().collect()
    }

    /// An eastward Δv at right ascension α adds `2Δv/V·(cos α, sin α)` to the eccentricity vector,
    /// and `−3Δv/a` to the longitude's rate.
    fn east_west(&self, days: &[Day]) -> Vec<Burn> {
        let (radius, speed) = (GeoBelt::radius(), ROTATION_RATE * GeoBelt::radius());
        let vectors: Vec<Xy> = days.iter().map(|day| day.eccentricity).collect();
        let middle = vectors.iter().sum::<Xy>() / vectors.len() as f64;
        let spread = vectors.iter().map(|vector| (vector - middle).norm()).fold(0.0, f64::max);
        let slack = (0.5 * SWING_SHARE * self.slot.half_width_deg.to_radians() - spread).max(0.0);
        let times = [self.next_at(-middle), self.next_at(middle)];
        let end = self.flight.t + (f64::from(self.days) + 0.5) * SIDEREAL_DAY;
        let (miss, levers) = (
            wrapped((days[days.len() - 1].longitude - self.aim).to_degrees()) * PI / 180.0,
            times.map(|t| 3.0 * (end - t) / radius),
        );
        // One burn alone, eastward at the first time or westward at the second, would shrink it by this.
        let free = 2.0 * miss.abs() / levers[usize::from(miss < 0.0)] / speed;
        let difference = 0.5 * speed * free.clamp(middle.norm() - slack, middle.norm() + slack);
        let first = (miss + levers[1] * difference) / (levers[0] + levers[1]);
        times
            .into_iter()
            .zip([first, first - difference])
            .map(|(t_s, delta_v_m_s)| Burn { t_s, direction: Direction::EastWest, delta_v_m_s })
            .collect()
    }
}

/// About the least shift that brings all the points within `radius` of the origin. If none can,
/// the one that centres them.
fn least_shift(points: &[Xy], radius: f64) -> Xy {
    let mut shift = Xy::zeros();
    for _ in 0..50 {
        let farthest =
            points.iter().map(|point| point + shift).max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default();
        if farthest.norm() <= radius * (1.0 + 1e-6) {
            return shift;
        }
        shift -= farthest * (1.0 - radius / farthest.norm());
    }
    -0.5 * (points[0] + points[points.len() - 1])
}
