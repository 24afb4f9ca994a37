//! Solves four sites at once, without branching on any one of them.
//!
//! Nearly every margin has a fixed curvature or slope over a segment, and so cuts the ends of a
//! stretch or makes one hole in it. This code proves that of each lane, and checks each root that
//! it finds. A lane for which it cannot is left to [`Polynomial::keep`], which is sure but slow.

use super::polynomial::{Polynomial, Stretch};
use crate::astro::lanes::Lanes;

/// The greatest error of a root that is accepted, in half segments: 20 µs in low orbit.
const TOLERANCE: f64 = 1e-7;
const NEWTON_STEPS: u32 = 3;
const ZERO: Lanes = Lanes::ZERO;

/// In each lane, the part of `-1..=1` on which all conditions so far hold.
pub struct Kept {
    low: Lanes,
    high: Lanes,
    /// A hole, or twice a place past the end.
    hole: [Lanes; 2],
    /// Lanes that are neither empty nor in doubt.
    live: Lanes,
    doubtful: Lanes,
}

#[inline(always)]
fn clamp(x: Lanes, low: Lanes, high: Lanes) -> Lanes {
    x.fast_max(low).fast_min(high)
}

impl Kept {
    #[inline(always)]
    pub fn all() -> Self {
        Self {
            low: -Lanes::ONE,
            high: Lanes::ONE,
            hole: [Lanes::splat(2.0); 2],
            live: ZERO.simd_eq(ZERO),
            doubtful: ZERO,
        }
    }

    #[inline(always)]
    pub fn any_live(&self) -> bool {
        self.live.any()
    }

    /// Keeps only where `margin` is not negative.
    #[inline(always)]
    pub fn narrow(&mut self, margin: &Polynomial<Lanes>) {
        let (low, high) = (self.low, self.high);
        let fixed = margin.floor().simd_ge(ZERO);
        self.live &= !(fixed & margin.0[0].simd_lt(ZERO));
        let open = self.live & !fixed;
        if !open.any() {
            return;
        }
        // A convex margin is turned over. Where that is positive is then a hole.
        let least_curvature = margin.derivative().derivative().floor();
        let curved = least_curvature.simd_gt(ZERO);
        let convex = curved & margin.0[2].simd_gt(ZERO);
        let hump = margin.negated_where(convex);
        let slope = hump.derivative();
        let simple = if (open & !curved).any() { curved | slope.floor().simd_gt(ZERO) } else { curved };
        let inside = [hump.at(low).simd_ge(ZERO), hump.at(high).simd_ge(ZERO)];

        let (mut ends, mut empty, mut sure) = ([low, high], ZERO, simple);
        let cut = open & simple & !(inside[0] & inside[1]);
        if cut.any() {
            // Near its top the hump is nearly a parabola, and lies under one of the least curvature.
            let [_, c1, c2, c3, c4, ..] = hump.0;
            let top = clamp(curved.select(c1 / (c2 * -2.0), ZERO), low, high);
            let (height, tilt) = (hump.at(top), slope.at(top));
            let shift = clamp(tilt / least_curvature, low - top, high - top);
            let under_zero = (height + shift * (tilt - least_curvature * shift * 0.5)).simd_lt(ZERO);
            empty = cut & !(inside[0] | inside[1]) & (under_zero | !curved);
            let wanted = [cut & !empty & !inside[0], cut & !empty & !inside[1]];
            if (wanted[0] | wanted[1]).any() {
                let bend = c2 + top * (c3 * 3.0 + c4 * top * 6.0);
                let gradient = (tilt * tilt - height * bend * 4.0).sqrt();
                // Of the two forms of each root, this takes the one that does not cancel.
                let upward = tilt.simd_gt(ZERO);
                let q = (tilt + upward.select(gradient, -gradient)) * -0.5;
                let (near, far) = (top + height / q, top + q / bend);
                let (roots, found) =
                    refine(&hump, &slope, [upward.select(near, far), upward.select(far, near)], wanted);
                let within = |x: Lanes| x.simd_ge(low) & x.simd_le(high);
                sure &= (!wanted[0] | found[0] & within(roots[0])) & (!wanted[1] | found[1] & within(roots[1]));
                ends = [wanted[0].select(roots[0], low), wanted[1].select(roots[1], high)];
            }
        }
        let (holed, trimmed) = (open & convex & !empty, open & !convex);
        let doubt = open & (!sure | holed & self.hole[0].simd_lt(Lanes::splat(2.0)));
        self.doubtful |= doubt;
        self.live &= !(doubt | trimmed & empty);
        (self.low, self.high) = (trimmed.select(ends[0], low), trimmed.select(ends[1], high));
        self.hole = [holed.select(ends[0], self.hole[0]), holed.select(ends[1], self.hole[1])];
    }

    /// For each lane its two stretches, which may be empty, or `None` if it is in doubt.
    #[inline(always)]
    pub fn stretches(&self) -> impl Fn(usize) -> Option<[Stretch; 2]> {
        let low = self.live.select(self.low, Lanes::splat(3.0));
        let (first, second) = (self.high.fast_min(self.hole[0]).to_array(), low.fast_max(self.hole[1]).to_array());
        let (low, high, doubtful) = (low.to_array(), self.high.to_array(), self.doubtful.to_bitmask());
        move |lane| (doubtful >> lane & 1 == 0).then(|| [(low[lane], first[lane]), (second[lane], high[lane])])
    }
}

/// Newton's method on a rising and a falling root, and the lanes in which each has settled.
#[inline(always)]
fn refine(
    hump: &Polynomial<Lanes>,
    slope: &Polynomial<Lanes>,
    mut roots: [Lanes; 2],
    wanted: [Lanes; 2],
) -> ([Lanes; 2], [Lanes; 2]) {
    // A step leaves an error of its square times the curvature over twice the slope.
    let bend = hump.0[2].abs() * 2.0 + hump.0[3].abs() * 6.0;
    let mut found = [ZERO; 2];
    for _ in 0..NEWTON_STEPS {
        for (side, direction) in [(0, 1.0), (1, -1.0)] {
            let gradient = slope.at(roots[side]);
            let step = hump.at(roots[side]) / gradient;
            roots[side] -= step;
            found[side] = (step * step * bend).simd_lt(gradient * (2.0 * direction * TOLERANCE))
                & step.abs().simd_lt(Lanes::splat(0.01));
        }
        if !(wanted[0] & !found[0] | wanted[1] & !found[1]).any() {
            break;
        }
    }
    (roots, found)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn whatever_the_lanes_settle_agrees_with_the_sure_solver() {
        let mut random = rand_pcg::Pcg32::seed_from_u64(3);
        let mut settled = 0;
        for _ in 0..20_000 {
            let (mut lanes, mut sure) = (Kept::all(), vec![(-1.0, 1.0)]);
            for _ in 0..3 {
                let decay: f64 = random.random_range(0.02..0.4);
                let c: [f64; 8] =
                    std::array::from_fn(|k| random.random_range(-1.0..1.0) * decay.powi(k.max(2) as i32 - 2));
                lanes.narrow(&Polynomial(c.map(Lanes::splat)));
                std::mem::take(&mut sure).into_iter().for_each(|stretch| Polynomial(c).keep(stretch, &mut sure));
            }
            let Some(quick) = lanes.stretches()(0) else { continue };
            settled += 1;
            for x in
                sure.iter().chain(&quick).flat_map(|&(low, high)| [low - 1e-6, low + 1e-6, high - 1e-6, high + 1e-6])
            {
                let holds = |stretches: &[Stretch]| stretches.iter().any(|&(low, high)| low < x && x < high);
                assert_eq!(holds(&quick), holds(&sure), "at {x}: {quick:?} against {sure:?}");
            }
        }
        assert!((5000..20_000).contains(&settled), "{settled}");
    }
}
