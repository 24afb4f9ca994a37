//! A slew that coasts: accelerate, turn at a steady rate, and brake, between any two attitudes and rates.
//!
//! The attitude is a rotation vector φ from the one that lies halfway between the ends, and φ has a trapezoid of rate.
//! From rest to rest that is the eigenaxis slew. The ramps are as long as makes the torque and the momentum use
//! the same share of their limits; without a momentum limit there is no coast. The design is our own.
//!
//! Limits: the slew is fast, but a faster one may exist. A body with unequal moments of inertia can turn a little
//! faster off its eigenaxis.

use nalgebra::{Matrix3, UnitQuaternion};

use crate::{astro::Vec3, model::wheels::Bus};

/// The number of bisections that find the ramps' share of the slew's duration.
const HALVINGS: u32 = 9;
/// Each ramp takes at least this share of the two ramps' total time.
const MIN_RAMP_SHARE: f64 = 0.02;
/// Under this angle squared, rad², the Jacobian's factors are taken from their series.
const SMALL_ANGLE_SQUARED: f64 = 1e-3;

/// An attitude, from the body frame to an inertial one, and a body rate, rad/s.
#[derive(Clone, Copy, Debug)]
pub struct RotationState {
    pub attitude: UnitQuaternion<f64>,
    pub rate: Vec3,
}

/// One part of a slew, over which φ has a constant acceleration. Times are from its own start, s.
#[derive(Clone, Copy, Debug)]
pub struct Phase {
    pub duration: f64,
    halfway: UnitQuaternion<f64>,
    angle: Vec3,
    rate: Vec3,
    acceleration: Vec3,
}

impl Phase {
    fn angle_at(&self, t: f64) -> Vec3 {
        self.angle + (self.rate + self.acceleration * (0.5 * t)) * t
    }

    /// Returns the attitude at time `t`, as a matrix whose columns are the body axes in the inertial frame.
    pub fn attitude(&self, t: f64) -> Matrix3<f64> {
        (self.halfway * UnitQuaternion::from_scaled_axis(self.angle_at(t))).to_rotation_matrix().into_inner()
    }

    /// The body rate, ω = φ̇ − A·φ × φ̇ + B·φ × (φ × φ̇), and its derivative. With θ = |φ|, A is (1 − cos θ)/θ²,
    /// and B is (θ − sin θ)/θ³.
    pub fn motion(&self, t: f64) -> [Vec3; 2] {
        crate::work::count!(SlewMotion);
        let angle = self.angle_at(t);
        let rate = self.rate + self.acceleration * t;

        // The slopes are derivatives with respect to θ².
        let squared = angle.norm_squared();
        let [a, b, a_slope, b_slope] = if squared < SMALL_ANGLE_SQUARED {
            [
                0.5 - squared / 24.0,
                1.0 / 6.0 - squared / 120.0,
                squared / 360.0 - 1.0 / 24.0,
                squared / 2520.0 - 1.0 / 120.0,
            ]
        } else {
            let (sin, cos) = squared.sqrt().sin_cos();
            let sinc = sin / squared.sqrt();
            let a = (1.0 - cos) / squared;
            let b = (1.0 - sinc) / squared;
            [a, b, (0.5 * sinc - a) / squared, 0.5 * (a - 3.0 * b) / squared]
        };

        let once = angle.cross(&rate);
        let twice = angle.cross(&once);
        let once_rate = angle.cross(&self.acceleration);
        let growth = 2.0 * angle.dot(&rate);
        let acceleration = self.acceleration - once_rate * a
            + (rate.cross(&once) + angle.cross(&once_rate)) * b
            + (twice * b_slope - once * a_slope) * growth;
        [rate - once * a + twice * b, acceleration]
    }
}

/// Returns the rate of φ that gives a body rate. It inverts the body rate of [`Phase::motion`], for θ up to π/2.
fn rate_of_angle(angle: Vec3, body_rate: Vec3) -> Vec3 {
    let squared = angle.norm_squared();
    let half = 0.5 * squared.sqrt();
    let factor =
        if squared < SMALL_ANGLE_SQUARED { 1.0 / 12.0 + squared / 720.0 } else { (1.0 - half / half.tan()) / squared };

    let once = angle.cross(&body_rate);
    body_rate + once * 0.5 + angle.cross(&once) * factor
}

/// A slew of a given duration.
#[derive(Clone, Copy)]
pub struct Slew {
    halfway: UnitQuaternion<f64>,
    /// The rotation vector from the first attitude to the last, rad.
    turn: Vec3,
    /// The rates of φ at the ends, and between the ramps.
    first_rate: Vec3,
    last_rate: Vec3,
    coast_rate: Vec3,
    duration: f64,
    /// The time that both ramps take, s, and the first one's share of it.
    ramps: f64,
    first_share: f64,
}

impl Slew {
    /// Returns the slew of this duration, s, that uses the least of the bus's limits. It may still exceed them. The
    /// duration must be positive.
    pub fn new(bus: &Bus, from: &RotationState, to: &RotationState, duration: f64) -> Self {
        let turn = (from.attitude.inverse() * to.attitude).scaled_axis();
        let mut slew = Self {
            halfway: from.attitude * UnitQuaternion::from_scaled_axis(turn * 0.5),
            turn,
            first_rate: rate_of_angle(turn * -0.5, from.rate),
            last_rate: rate_of_angle(turn * 0.5, to.rate),
            coast_rate: Vec3::zeros(),
            duration,
            ramps: duration,
            first_share: 0.5,
        };

        // Longer ramps need less torque, and more momentum.
        slew.set_ramps(bus, duration);
        if slew.momentum_share(bus) > slew.torque_share(bus) {
            let mut step = 0.5 * duration;
            for _ in 0..HALVINGS {
                let is_too_fast = slew.momentum_share(bus) > slew.torque_share(bus);
                slew.set_ramps(bus, if is_too_fast { slew.ramps - step } else { slew.ramps + step });
                step *= 0.5;
            }
        }
        slew.set_ramps(bus, slew.ramps);
        slew
    }

    /// Returns `false` only if no slew of this duration has a [`Slew::rough_share`] of 1 or less. It is quick.
    ///
    /// An acceleration of at most α makes a turn differ from that at the mean of its end rates by at most α·T²/4.
    pub fn may_be_possible(bus: &Bus, from: &RotationState, to: &RotationState, duration: f64) -> bool {
        crate::work::count!(SlewBound);
        let turn = (from.attitude.inverse() * to.attitude).scaled_axis();
        let first_rate = rate_of_angle(turn * -0.5, from.rate);
        let last_rate = rate_of_angle(turn * 0.5, to.rate);

        let excess = turn - (first_rate + last_rate) * (0.5 * duration);
        let max_momentum = bus.max_momentum.max(bus.momentum_load(first_rate)).max(bus.momentum_load(last_rate));
        bus.momentum_load(excess) <= 0.25 * bus.max_torque * duration * duration
            && bus.momentum_load(turn) <= max_momentum * duration
    }

    fn ramp_times(&self) -> [f64; 2] {
        [self.first_share, 1.0 - self.first_share].map(|share| share * self.ramps)
    }

    /// The loads of the two ramps' changes of momentum, N·m·s.
    fn changes(&self, bus: &Bus) -> [f64; 2] {
        [self.first_rate, self.last_rate].map(|rate| bus.momentum_load(self.coast_rate - rate))
    }

    /// Sets the ramps' total time, s. The coast's rate follows from the turn, and the time is then divided between the
    /// ramps so that their torques are nearer equal.
    fn set_ramps(&mut self, bus: &Bus, ramps: f64) {
        crate::work::count!(SlewRamps);
        self.ramps = ramps;
        self.close();

        let [first, last] = self.changes(bus);
        if first + last > 0.0 {
            self.first_share = (first / (first + last)).clamp(MIN_RAMP_SHARE, 1.0 - MIN_RAMP_SHARE);
            self.close();
        }
    }

    fn close(&mut self) {
        let [first, last] = self.ramp_times();
        let by_the_ends = (self.first_rate * first + self.last_rate * last) * 0.5;
        self.coast_rate = (self.turn - by_the_ends) / (self.duration - 0.5 * self.ramps);
    }

    fn torque_share(&self, bus: &Bus) -> f64 {
        let [first_change, last_change] = self.changes(bus);
        let [first, last] = self.ramp_times();
        (first_change / first).max(last_change / last) / bus.max_torque
    }

    fn momentum_share(&self, bus: &Bus) -> f64 {
        bus.momentum_load(self.coast_rate) / bus.max_momentum
    }

    /// Estimates the larger of the slew's shares of the torque limit and of the momentum limit. The estimate takes φ̇
    /// for ω, and leaves out the gyroscopic torque.
    pub fn rough_share(&self, bus: &Bus) -> f64 {
        self.torque_share(bus).max(self.momentum_share(bus))
    }

    /// Returns the first ramp, the coast if there is one, and the second ramp.
    pub fn phases(&self) -> impl Iterator<Item = Phase> + use<> {
        let [first, last] = self.ramp_times();
        let start = Phase {
            duration: first,
            halfway: self.halfway,
            angle: self.turn * -0.5,
            rate: self.first_rate,
            acceleration: (self.coast_rate - self.first_rate) / first,
        };
        let coast = Phase {
            duration: self.duration - self.ramps,
            angle: start.angle_at(first),
            rate: self.coast_rate,
            acceleration: Vec3::zeros(),
            ..start
        };
        let end = Phase {
            duration: last,
            angle: coast.angle_at(coast.duration),
            acceleration: (self.last_rate - self.coast_rate) / last,
            ..coast
        };
        [start, coast, end].into_iter().filter(|phase| phase.duration > 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{model::wheels::Wheels, numeric::Noise};

    #[test]
    fn the_quick_test_rules_out_most_impossible_slews_and_no_possible_one() {
        let mut noise = Noise::new(1, 0);
        let mut state = || {
            let [angle, rate] = [0.2, 0.003].map(|size| Vec3::from_fn(|_, _| size * noise.normal()));
            RotationState { attitude: UnitQuaternion::from_scaled_axis(angle), rate }
        };

        let [mut possible, mut ruled_out] = [0; 2];
        for case in 0..3000 {
            let wheels = [Wheels::Sphere, Wheels::Orthogonal, Wheels::Pyramid][case % 3];
            let bus = Bus { inertia: Vec3::new(500.0, 550.0, 300.0), wheels, max_torque: 0.3, max_momentum: 6.0 };
            let [from, to] = [state(), state()];
            let duration = (1 + case % 100) as f64;

            let is_possible = Slew::new(&bus, &from, &to, duration).rough_share(&bus) <= 1.0;
            let may_be_possible = Slew::may_be_possible(&bus, &from, &to, duration);
            assert!(may_be_possible || !is_possible, "case {case}");
            possible += usize::from(is_possible);
            ruled_out += usize::from(!may_be_possible);
        }
        assert!(possible > 1000 && ruled_out > (3000 - possible) / 2, "{possible} {ruled_out}");
    }
}
