//! A fast solver for a radar's commonest case: four sites in mid-swath, where only the azimuth squint limits a window.
//!
//! The condition is |ahead|·cos ψ ≤ |left|·sin ψ, for the squint limit ψ and the site's position along the satellite's
//! axes. While a site stays on one side of the track, that is two conditions: the site has passed the beam's front
//! edge, and not yet its back edge. Each is linear in the position, so the axes are fitted once for all the sites, and
//! each is nearly linear in time, so two Newton steps find its root. The method is our own.

use std::array::from_fn;

use super::{
    batch::{MAX_FINAL_STEP, TOLERANCE},
    condition::{Condition, Frame},
    polynomial::{Interval, Polynomial},
};
use crate::{
    astro::lanes::{Lanes, dot},
    model::sensor::Squint,
};

/// The squint limit ψ of a radar.
#[derive(Clone, Copy)]
pub struct Beam {
    sin: f64,
    cos: f64,
}

/// The satellite's axes through one segment. Each is a polynomial whose coefficients are Earth-fixed vectors.
pub struct Sweep {
    /// The along-track axis, multiplied by cos ψ, where ψ is the squint limit.
    ahead: [[f64; 3]; 8],
    /// The cross-track axis, multiplied by sin ψ, where ψ is the squint limit.
    left: [[f64; 3]; 8],
}

/// The time at which one edge of the beam crosses each site, clamped to the segment's `-1..=1`.
struct Crossing {
    x: Lanes,
    /// All bits are set in the lanes whose crossing can be relied on.
    proven: Lanes,
}

impl Beam {
    /// Returns the beam if the only condition is a limit on the azimuth squint, and otherwise `None`.
    pub fn of(conditions: &[Condition]) -> Option<Self> {
        let &[Condition::Squint { kind: Squint::Azimuth, sin_squared }] = conditions else { return None };
        Some(Self { sin: sin_squared.sqrt(), cos: (1.0 - sin_squared).sqrt() })
    }

    /// Fits the satellite's along-track and cross-track axes through its frames at a segment's nodes.
    #[inline(always)]
    pub fn sweep(self, frames: &[Frame; 8]) -> Sweep {
        // An axis's three components are fitted side by side, in three of the lanes.
        let in_lanes = |[x, y, z]: [f64; 3], scale: f64| Lanes::from_array([x, y, z, 0.0]) * scale;
        let ahead = Polynomial::through(from_fn(|node| in_lanes(frames[node].ahead, self.cos)));
        let left = Polynomial::through(from_fn(|node| in_lanes(frames[node].left, self.sin)));

        let vector = |coefficient: Lanes| {
            let [x, y, z, _] = coefficient.to_array();
            [x, y, z]
        };
        Sweep { ahead: ahead.0.map(vector), left: left.0.map(vector) }
    }
}

impl Sweep {
    /// Returns the part of the segment in which each of four sites is in the beam, given their Earth-fixed positions,
    /// m. An interval whose end is not past its start is empty. `None` means that all four sites need the general
    /// solver.
    #[inline(always)]
    pub fn intervals(&self, positions: &[Lanes; 3]) -> Option<[Interval; 4]> {
        // The loops are written out, since the build unrolls none.
        macro_rules! each_power {
            ($power:ident => $coefficient:expr) => {
                each_power!($power => $coefficient; 0 1 2 3 4 5 6 7)
            };
            ($power:ident => $coefficient:expr; $($index:literal)*) => {
                Polynomial([$({ let $power: usize = $index; $coefficient }),*])
            };
        }
        let ahead = each_power!(power => dot(&self.ahead[power], positions));
        let left = each_power!(power => dot(&self.left[power], positions));
        let aside = left.negated_where(left.0[0].simd_lt(Lanes::ZERO));
        let stays_aside = aside.min_magnitude().simd_gt(Lanes::ZERO);

        // A site's along-track distance falls with time, so both of these polynomials fall. The site is in the beam
        // from the root of `front` to the root of `back`.
        let front = falling_root(&each_power!(power => ahead.0[power] - aside.0[power]));
        let back = falling_root(&each_power!(power => ahead.0[power] + aside.0[power]));
        if !(stays_aside & front.proven & back.proven).all() {
            return None;
        }

        let starts = front.x.to_array();
        let ends = back.x.to_array();
        Some([[starts[0], ends[0]], [starts[1], ends[1]], [starts[2], ends[2]], [starts[3], ends[3]]])
    }
}

/// Returns the root of each lane's polynomial, which should fall throughout `-1..=1`. A root outside that range is
/// clamped to the nearer end.
#[inline(always)]
fn falling_root(value: &Polynomial<Lanes>) -> Crossing {
    let [c0, c1, c2, c3, ..] = value.0;
    let slope = value.derivative();
    let falls = c1.simd_lt(Lanes::ZERO) & slope.min_magnitude().simd_gt(Lanes::ZERO);
    let within = |x: Lanes| x.fast_max(-Lanes::ONE).fast_min(Lanes::ONE);

    let guess = within(-c0 / c1);
    let near = within(guess - value.at(guess) / slope.at(guess));
    let gradient = slope.at(near);
    let step = value.at(near) / gradient;
    let x = within(near - step);

    // A Newton step leaves an error of its square times the curvature over twice the slope. A step that is clamped at
    // an end of the range leaves no error.
    let curvature = c2.abs() * 2.0 + c3.abs() * 6.0;
    let is_small = step.abs().simd_lt(Lanes::splat(MAX_FINAL_STEP));
    let converged = is_small & (step * step * curvature).simd_lt(gradient * (-2.0 * TOLERANCE));
    Crossing { x, proven: falls & (converged | x.simd_eq(near)) }
}
