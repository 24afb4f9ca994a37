//! Plans the north-south burns. Each moves the inclination vector just enough to keep it in its control circle until
//! the next burn.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use super::{
    burn::{Burn, Direction, MIN_BURN},
    control::{Control, Equatorial, SIDEREAL_DAY, speed},
};
use crate::astro::{environment::ROTATION_RATE, forces::Dynamics};

/// A burn that would reach further than this either side of its node, rad, is shared between both nodes.
const MAX_HALF_ARC: f64 = FRAC_PI_4;

/// Returns the north-south burns of the cycle that starts at `now`. `inclinations` are the inclination vector's daily
/// means in free drift.
pub fn plan(control: &Control, dynamics: &Dynamics, now: f64, inclinations: &[Equatorial]) -> Vec<Burn> {
    let mut burns = Vec::new();
    let mut shifted = Equatorial::zeros();

    for first in (0..control.cycle_days).step_by(control.north_south_days as usize) {
        // The day `last` is the day of the next burn.
        let last = control.cycle_days.min(first + control.north_south_days);
        let days: Vec<Equatorial> =
            inclinations[first as usize..=last as usize].iter().map(|day| day + shifted).collect();
        let shift = minimum_shift(&days, control.max_inclination());
        if shift.norm() * speed() < MIN_BURN {
            continue;
        }

        let made = at_the_nodes(control, dynamics, now + f64::from(first) * SIDEREAL_DAY, shift);
        shifted += shift.normalize() * made.iter().map(|burn| burn.delta_v_m_s.abs()).sum::<f64>() / speed();
        burns.extend(made);
    }
    burns
}

/// Returns the burns within one day that move the inclination vector by `shift`, or as far as the thrust can.
///
/// A northward Δv at right ascension α moves it by `Δv/V·(sin α, −cos α)`, and so does a southward one half a day
/// away. A thrust of acceleration f, for an angle θ either side of α, has the effect of `2f/ω·sin θ`.
fn at_the_nodes(control: &Control, dynamics: &Dynamics, day_start: f64, shift: Equatorial) -> Vec<Burn> {
    let to_northward = (shift.x.atan2(-shift.y) - control.right_ascension(dynamics, day_start)).rem_euclid(TAU);
    let first_sign = if to_northward < PI { 1.0 } else { -1.0 };
    let first_at = day_start + to_northward % PI / ROTATION_RATE;

    let delta_v = shift.norm() * speed();
    let Some(acceleration) = control.acceleration else {
        return vec![Burn::impulse(first_at, Direction::NorthSouth, first_sign * delta_v)];
    };

    let max_effect = 2.0 * acceleration / ROTATION_RATE;
    let signs =
        if delta_v > max_effect * MAX_HALF_ARC.sin() { vec![first_sign, -first_sign] } else { vec![first_sign] };
    let effect = (delta_v / signs.len() as f64).min(max_effect);
    let duration = 2.0 * (effect / max_effect).asin() / ROTATION_RATE;

    let burn = |(node, sign): (usize, f64)| Burn {
        duration_s: Some(duration),
        loss_m_s: (acceleration * duration - effect).max(0.0),
        ..Burn::impulse(first_at + 0.5 * node as f64 * SIDEREAL_DAY, Direction::NorthSouth, sign * effect)
    };
    signs.into_iter().enumerate().map(burn).collect()
}

/// Returns roughly the smallest shift that brings all the points within `radius` of the origin. If no shift can,
/// returns the shift that centres the first and the last point on the origin.
fn minimum_shift(points: &[Equatorial], radius: f64) -> Equatorial {
    const MAX_ITERATIONS: usize = 50;
    /// A point this share of the radius outside counts as inside, since the iteration only approaches the circle.
    const TOLERANCE: f64 = 1e-6;

    // Each pass brings the farthest point onto the circle.
    let mut shift = Equatorial::zeros();
    for _ in 0..MAX_ITERATIONS {
        let shifted = points.iter().map(|point| point + shift);
        let farthest = shifted.max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default();
        if farthest.norm() <= radius * (1.0 + TOLERANCE) {
            return shift;
        }
        shift -= farthest * (1.0 - radius / farthest.norm());
    }
    -0.5 * (points[0] + points[points.len() - 1])
}
