//! Finds the access windows of four sites at once, one in each SIMD lane, without branching on any one of them.
//!
//! A margin is a function of time that is not negative while an access condition holds. Over one segment, nearly every
//! margin has a curvature or a slope of one sign. Such a margin trims the ends of an interval, or makes one hole in it:
//!
//! ```text
//! concave    ....######....    as for a minimum elevation
//! monotonic  .......#######    as for a face of a pyramid
//! convex     #####....#####    as for a radar's minimum incidence
//! ```
//!
//! This code proves that each lane has one of these shapes, and checks each root that it finds. A lane for which either
//! check fails is left to [`Polynomial::keep`], which is reliable but slow. The method is our own.
//!
//! A comparison of lanes gives a [`Mask`], and `mask.select(a, b)` is an `if` in each lane. Every lane
//! computes both arms, so one that is masked out may hold a NaN. A step is skipped only when no lane needs it.

use super::polynomial::{Interval, Polynomial};
use crate::astro::lanes::Lanes;

/// A truth value in each lane: all bits set, or none.
type Mask = Lanes;

/// The maximum error of a root that is accepted, in half segments: 20 µs in low orbit.
pub const TOLERANCE: f64 = 1e-7;
/// A lane that has not converged after this many steps goes to the scalar solver.
const NEWTON_STEPS: u32 = 3;
/// The error estimate of a Newton step is of second order, so it is trusted only for a step shorter than this.
pub const MAX_FINAL_STEP: f64 = 0.01;
/// The value of both ends of the hole in a lane that has no hole. It lies past the end of `-1..=1`.
const NO_HOLE: f64 = 2.0;
/// The start of a lane in which nothing is kept. It lies past every end, so both intervals are empty.
const NO_START: f64 = 3.0;
const ZERO: Lanes = Lanes::ZERO;
const NO_LANES: Mask = Lanes::ZERO;

/// In each lane, the part of `-1..=1` on which all conditions so far hold: `low..=high`, less the hole.
pub struct Kept {
    low: Lanes,
    high: Lanes,
    hole_low: Lanes,
    hole_high: Lanes,
    /// The lanes whose interval is not empty and whose result is still proven.
    live: Mask,
    /// The lanes whose result is not proven, and which the scalar solver must solve again.
    doubtful: Mask,
}

impl Kept {
    /// Returns the whole segment in every lane, as it is before any condition is applied.
    #[inline(always)]
    pub fn all() -> Self {
        Self {
            low: -Lanes::ONE,
            high: Lanes::ONE,
            hole_low: Lanes::splat(NO_HOLE),
            hole_high: Lanes::splat(NO_HOLE),
            live: ZERO.simd_eq(ZERO),
            doubtful: NO_LANES,
        }
    }

    #[inline(always)]
    pub fn any_live(&self) -> bool {
        self.live.any()
    }

    /// Narrows each lane to the part on which `margin` is not negative.
    #[inline(always)]
    pub fn narrow(&mut self, margin: &Polynomial<Lanes>) {
        let Self { low, high, .. } = *self;
        let [c0, _, c2, ..] = margin.0;

        // A margin of one sign keeps all of a lane or none of it. The other live lanes stay open.
        let one_sign = margin.min_magnitude().simd_ge(ZERO);
        self.live &= !(one_sign & c0.simd_lt(ZERO));
        let open = self.live & !one_sign;
        if !open.any() {
            return;
        }

        // A convex margin is negated, so that one solver serves both shapes. The part on which the negated margin is
        // positive is then a hole.
        let min_curvature = margin.derivative().derivative().min_magnitude();
        let curved = min_curvature.simd_gt(ZERO);
        let convex = curved & c2.simd_gt(ZERO);
        let value = margin.negated_where(convex);
        let slope = value.derivative();
        let simple = if (open & !curved).any() { curved | slope.min_magnitude().simd_gt(ZERO) } else { curved };

        let curve = Unimodal { value: &value, slope: &slope, min_curvature, curved, simple };
        let NonNegative { from, to, empty, proven } = curve.non_negative([low, high], open);

        // A lane can store one hole, so a second hole sends it to the scalar solver.
        let holed = open & convex & !empty;
        let trimmed = open & !convex;
        let doubt = open & (!proven | holed & self.hole_low.simd_lt(Lanes::splat(NO_HOLE)));
        self.doubtful |= doubt;
        self.live &= !(doubt | trimmed & empty);

        self.low = trimmed.select(from, low);
        self.high = trimmed.select(to, high);
        self.hole_low = holed.select(from, self.hole_low);
        self.hole_high = holed.select(to, self.hole_high);
    }

    /// Returns a function that gives a lane's intervals before and after its hole, or `None` if the lane needs the
    /// scalar solver. An interval whose end is not past its start is empty.
    #[inline(always)]
    pub fn intervals(&self) -> impl Fn(usize) -> Option<[Interval; 2]> {
        let low = self.live.select(self.low, Lanes::splat(NO_START));
        let first_end = self.high.fast_min(self.hole_low).to_array();
        let second_start = low.fast_max(self.hole_high).to_array();
        let first_start = low.to_array();
        let second_end = self.high.to_array();
        let doubtful = self.doubtful.to_bitmask();

        move |lane| {
            if doubtful >> lane & 1 != 0 {
                return None;
            }
            Some([[first_start[lane], first_end[lane]], [second_start[lane], second_end[lane]]])
        }
    }
}

/// Polynomials that are concave or monotonic, and so are not negative on one interval at the most.
struct Unimodal<'a> {
    value: &'a Polynomial<Lanes>,
    slope: &'a Polynomial<Lanes>,
    /// A lower bound on the size of the second derivative, in the `curved` lanes.
    min_curvature: Lanes,
    /// Lanes that are proven concave.
    curved: Mask,
    /// Lanes that are proven concave or monotonic. Nothing is known of the others.
    simple: Mask,
}

/// The interval in each lane on which a [`Unimodal`] polynomial is not negative.
struct NonNegative {
    from: Lanes,
    to: Lanes,
    /// Lanes that are negative throughout, whose ends mean nothing.
    empty: Mask,
    /// Lanes whose answer can be relied on.
    proven: Mask,
}

/// The current Newton estimate of one root in each lane.
struct Root {
    x: Lanes,
    converged: Mask,
}

impl Unimodal<'_> {
    /// Returns the part of `low..=high` on which the polynomial is not negative, in the `open` lanes.
    #[inline(always)]
    fn non_negative(&self, [low, high]: [Lanes; 2], open: Mask) -> NonNegative {
        let starts_in = self.value.at(low).simd_ge(ZERO);
        let ends_in = self.value.at(high).simd_ge(ZERO);
        let mut part = NonNegative { from: low, to: high, empty: NO_LANES, proven: self.simple };

        // If neither end is negative, no value between them is negative.
        let cut = open & self.simple & !(starts_in & ends_in);
        if !cut.any() {
            return part;
        }

        // The vertex of the first three terms is near the true maximum.
        let [_, c1, c2, c3, c4, ..] = self.value.0;
        let top = clamp(self.curved.select(c1 / (c2 * -2.0), ZERO), low, high);
        let top_value = self.value.at(top);
        let top_slope = self.slope.at(top);

        // The curve lies under the parabola of minimum curvature that touches it at `top`. A lane whose ends are both
        // negative is empty if that parabola stays under zero, or if the curve is monotonic.
        let shift = clamp(top_slope / self.min_curvature, low - top, high - top);
        let under_zero = (top_value + shift * (top_slope - self.min_curvature * shift * 0.5)).simd_lt(ZERO);
        part.empty = cut & !(starts_in | ends_in) & (under_zero | !self.curved);

        let needs_rising = cut & !part.empty & !starts_in;
        let needs_falling = cut & !part.empty & !ends_in;
        if !(needs_rising | needs_falling).any() {
            return part;
        }

        // The first guesses are the roots of the second-order expansion about the top. Of the two forms
        // of the quadratic formula, each root takes the one that does not cancel.
        let half_curvature = c2 + top * (c3 * 3.0 + c4 * top * 6.0);
        let gradient = (top_slope * top_slope - top_value * half_curvature * 4.0).sqrt();
        let upward = top_slope.simd_gt(ZERO);
        let q = (top_slope + upward.select(gradient, -gradient)) * -0.5;
        let near = top + top_value / q;
        let far = top + q / half_curvature;
        let mut rising = Root { x: upward.select(near, far), converged: NO_LANES };
        let mut falling = Root { x: upward.select(far, near), converged: NO_LANES };

        let curvature = c2.abs() * 2.0 + c3.abs() * 6.0;
        for _ in 0..NEWTON_STEPS {
            rising = self.newton_step(rising.x, 1.0, curvature);
            falling = self.newton_step(falling.x, -1.0, curvature);
            if !(needs_rising & !rising.converged | needs_falling & !falling.converged).any() {
                break;
            }
        }

        let within = |x: Lanes| x.simd_ge(low) & x.simd_le(high);
        part.proven &= (!needs_rising | rising.converged & within(rising.x))
            & (!needs_falling | falling.converged & within(falling.x));
        part.from = needs_rising.select(rising.x, low);
        part.to = needs_falling.select(falling.x, high);
        part
    }

    /// Takes one Newton step toward a root whose slope has the sign of `direction`, which is ±1.
    ///
    /// A step leaves an error of its square times the curvature over twice the slope. The test of that
    /// also fails where the slope has the wrong sign, so the two roots cannot be taken for each other.
    #[inline(always)]
    fn newton_step(&self, x: Lanes, direction: f64, curvature: Lanes) -> Root {
        let gradient = self.slope.at(x);
        let step = self.value.at(x) / gradient;
        let converged = (step * step * curvature).simd_lt(gradient * (2.0 * direction * TOLERANCE))
            & step.abs().simd_lt(Lanes::splat(MAX_FINAL_STEP));
        Root { x: x - step, converged }
    }
}

#[inline(always)]
fn clamp(x: Lanes, low: Lanes, high: Lanes) -> Lanes {
    x.fast_max(low).fast_min(high)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::study::access::polynomial::DOMAIN;

    #[test]
    fn whatever_the_lanes_settle_agrees_with_the_scalar_solver() {
        let mut random = rand_pcg::Pcg32::seed_from_u64(3);
        let mut settled = 0;
        for _ in 0..20_000 {
            let mut lanes = Kept::all();
            let mut scalar = vec![DOMAIN];
            for _ in 0..3 {
                let decay: f64 = random.random_range(0.02..0.4);
                let c: [f64; 8] =
                    std::array::from_fn(|k| random.random_range(-1.0..1.0) * decay.powi(k.max(2) as i32 - 2));

                lanes.narrow(&Polynomial(c.map(Lanes::splat)));
                for interval in std::mem::take(&mut scalar) {
                    Polynomial(c).keep(interval, &mut scalar);
                }
            }

            let Some(simd) = lanes.intervals()(0) else { continue };
            settled += 1;
            for x in scalar.iter().chain(&simd).flatten().flat_map(|end| [end - 1e-6, end + 1e-6]) {
                let holds = |intervals: &[Interval]| intervals.iter().any(|&[low, high]| low < x && x < high);
                assert_eq!(holds(&simd), holds(&scalar), "at {x}: {simd:?} against {scalar:?}");
            }
        }
        assert!((5000..20_000).contains(&settled), "{settled}");
    }
}
