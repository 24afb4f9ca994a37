//! East-west burns, by a linear programme: the least Δv that keeps the longitude in the box over the cycles ahead.
//!
//! Burns may be made at set hours of each cycle's first day. By the Clohessy-Wiltshire equations, an eastward Δv has
//! moved the satellite east by `Δv/V·(4·sin θ − 3θ)` once the Earth has turned by θ. That holds both the drift and
//! the libration. Only the points of the track that turn out to lie outside the box become constraints.
//!
//! Beyond those cycles, solar radiation pressure goes on pushing the eccentricity vector round its yearly circle. If
//! that circle is too large for the box, a burn against the push is credited with most of the Δv that it saves later.
//! The vector then follows the Sun on a smaller circle, as operators make it do.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

use super::{
    burn::{Burn, Direction, MIN_BURN},
    control::{Control, SIDEREAL_DAY, speed, sunward},
};
use crate::astro::{environment::ROTATION_RATE, forces::Dynamics};

/// The number of times at which a burn may be made: in the first cycle, and in each later cycle, whose burns are
/// planned but not made.
const FIRST_TIMES: u32 = 24;
const LATER_TIMES: u32 = 12;
/// The share of the deadband that the track may use: at the plan's start, and from the second cycle's second day on.
/// The difference between the two shares absorbs the errors of the prediction.
const NEAR_SHARE: f64 = 0.99;
const FAR_SHARE: f64 = 0.97;
/// The penalty for leaving the box, m/s for each degree. Taking a degree off the libration costs 13 m/s, so this
/// penalty holds any box that can be held, and wastes little on a box that cannot.
const EXCURSION_PRICE: f64 = 100.0;
/// The share of a burn's Δv that is credited if it is straight against the push on the eccentricity.
const CREDIT: f64 = 0.9;
/// A point counts as outside the box if it exceeds its limit by more than this share of the deadband.
const TOLERANCE: f64 = 1e-3;
/// The most constraints that are added, which bounds the work. A cycle usually takes some tens of constraints.
const MAX_CONSTRAINTS: usize = 300;

/// The longitude in free drift, from the box's centre, at a time in seconds from the epoch.
pub struct TrackPoint {
    pub t: f64,
    pub east_deg: f64,
}

/// A time at which a burn may be made, and its Δv each way, m/s.
struct Opportunity {
    t: f64,
    east: Variable,
    west: Variable,
}

impl Opportunity {
    fn delta_v(&self, solution: &Solution) -> f64 {
        solution.var_value(self.east) - solution.var_value(self.west)
    }
}

struct Programme<'a> {
    control: &'a Control,
    now: f64,
    /// The times at which a burn may be made, in ascending order.
    opportunities: Vec<Opportunity>,
    /// The variables for how far the track leaves the box in each cycle, °.
    excursions: Vec<Variable>,
}

/// Returns how far east, °, an eastward burn of 1 m/s has moved the satellite after `elapsed` seconds.
fn response(elapsed: f64) -> f64 {
    let turn = ROTATION_RATE * elapsed;
    ((4.0 * turn.sin() - 3.0 * turn) / speed()).to_degrees()
}

/// Returns the burns of the cycle that starts at `now`, or `None` if the solver fails.
pub fn plan(control: &Control, dynamics: &Dynamics, now: f64, track: &[TrackPoint]) -> Option<Vec<Burn>> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let programme = Programme::new(control, dynamics, now, &mut problem);
    programme.solve(problem, track).map(|solution| programme.first_burns(&solution))
}

impl<'a> Programme<'a> {
    fn new(control: &'a Control, dynamics: &Dynamics, now: f64, problem: &mut Problem) -> Self {
        let cycles = control.cycles_ahead();

        // An eastward Δv at right ascension α adds 2Δv/V·(cos α, sin α) to the eccentricity vector, and solar
        // radiation pressure pushes that vector toward 90° east of the Sun.
        let sun = sunward(dynamics, now + f64::from(cycles) * control.cycle());
        let credit = if control.natural_eccentricity > control.max_eccentricity() { CREDIT } else { 0.0 };
        let along_the_push = |t: f64| (control.right_ascension(dynamics, t) - sun.y.atan2(sun.x)).sin();

        let mut opportunities = Vec::new();
        for cycle in 0..cycles {
            let times = if cycle == 0 { FIRST_TIMES } else { LATER_TIMES };
            let spacing = SIDEREAL_DAY / f64::from(times);
            let bounds = (0.0, control.acceleration.map_or(f64::INFINITY, |acceleration| acceleration * spacing));

            for index in 0..times {
                let t = now + f64::from(cycle) * control.cycle() + (f64::from(index) + 0.5) * spacing;
                let surcharge = credit * along_the_push(t);
                let east = problem.add_var(1.0 + surcharge, bounds);
                let west = problem.add_var(1.0 - surcharge, bounds);
                opportunities.push(Opportunity { t, east, west });
            }
        }

        let excursions = (0..=cycles).map(|_| problem.add_var(EXCURSION_PRICE, (0.0, f64::INFINITY))).collect();
        Self { control, now, opportunities, excursions }
    }

    /// Returns the index of the cycle whose burns control the longitude at the time `t`. The first day, which earlier
    /// burns control, counts as a cycle of its own.
    fn period(&self, t: f64) -> usize {
        let cycles = (t - self.now - SIDEREAL_DAY) / self.control.cycle();
        ((cycles + 1.0) as usize).min(self.excursions.len() - 1)
    }

    /// How far from the centre the track may lie at a time, °.
    fn limit(&self, t: f64) -> f64 {
        let ahead = ((t - self.now) / (self.control.cycle() + SIDEREAL_DAY)).min(1.0);
        self.control.slot.half_width_deg * (NEAR_SHARE + ahead * (FAR_SHARE - NEAR_SHARE))
    }

    fn solve(&self, mut problem: Problem, track: &[TrackPoint]) -> Option<Solution> {
        let mut constraints = 0;
        loop {
            crate::work::count!(LinearProgramme);
            let solution = problem.solve().ok()?.into_solution().ok()?;
            let outside = self.farthest_outside(&solution, track);
            constraints += outside.len();
            if outside.is_empty() || constraints > MAX_CONSTRAINTS {
                return Some(solution);
            }

            for (point, side) in outside {
                let mut terms = vec![(self.excursions[self.period(point.t)], -1.0)];
                for opportunity in self.opportunities.iter().take_while(|opportunity| opportunity.t < point.t) {
                    let outward = side * response(point.t - opportunity.t);
                    terms.extend([(opportunity.east, outward), (opportunity.west, -outward)]);
                }
                problem.add_constraint(terms, ComparisonOp::Le, self.limit(point.t) - side * point.east_deg);
            }
        }
    }

    /// For each cycle and each side of the box, 1 for east and −1 for west, the point that is farthest outside.
    fn farthest_outside<'t>(&self, solution: &Solution, track: &'t [TrackPoint]) -> Vec<(&'t TrackPoint, f64)> {
        let burns = self.opportunities.iter().map(|opportunity| (opportunity.t, opportunity.delta_v(solution)));
        let burns: Vec<(f64, f64)> = burns.filter(|&(_, delta_v)| delta_v != 0.0).collect();
        let east_deg = |point: &TrackPoint| {
            let made = burns.iter().take_while(|&&(t, _)| t < point.t);
            point.east_deg + made.map(|&(t, delta_v)| delta_v * response(point.t - t)).sum::<f64>()
        };

        let mut outside = Vec::new();
        for points in track.chunk_by(|a, b| self.period(a.t) == self.period(b.t)) {
            let allowed = solution.var_value(self.excursions[self.period(points[0].t)]);
            let offsets: Vec<f64> = points.iter().map(east_deg).collect();

            for side in [1.0, -1.0] {
                let excesses =
                    points.iter().zip(&offsets).map(|(point, offset)| (point, side * offset - self.limit(point.t)));
                if let Some((point, excess)) = excesses.max_by(|(_, a), (_, b)| a.total_cmp(b))
                    && excess > allowed + TOLERANCE * self.control.slot.half_width_deg
                {
                    outside.push((point, side));
                }
            }
        }
        outside
    }

    /// Returns the first cycle's burns. Two burns in one direction at neighbouring times are merged into one between
    /// them.
    fn first_burns(&self, solution: &Solution) -> Vec<Burn> {
        let spacing = SIDEREAL_DAY / f64::from(FIRST_TIMES);
        let max_impulse = self.control.acceleration.map_or(f64::INFINITY, |acceleration| acceleration * spacing);

        let mut burns: Vec<Burn> = Vec::new();
        for opportunity in &self.opportunities[..FIRST_TIMES as usize] {
            let delta_v = opportunity.delta_v(solution);
            if let Some(last) = burns.last_mut()
                && opportunity.t - last.t_s < 1.01 * spacing
                && last.delta_v_m_s * delta_v > 0.0
                && (last.delta_v_m_s + delta_v).abs() <= max_impulse
            {
                last.delta_v_m_s += delta_v;
                last.t_s += spacing * delta_v / last.delta_v_m_s;
            } else if delta_v.abs() >= MIN_BURN {
                burns.push(Burn::impulse(opportunity.t, Direction::EastWest, delta_v));
            }
        }

        for burn in &mut burns {
            burn.duration_s = self.control.acceleration.map(|acceleration| burn.delta_v_m_s.abs() / acceleration);
        }
        burns
    }
}
