//! A real pass, over the rotating ellipsoid. Times are in seconds from the epoch.
//!
//! Polynomials fit the line of sight, to under a millimetre in low orbit. The range's derivatives are then those of the
//! range itself, as a receiver sees them; SGP4's own velocity is not quite the derivative of its position.
//!
//! Limits: the range is the instantaneous distance, with no light time.

use std::array::from_fn;

use serde::{Deserialize, Serialize};

use super::range_state::RangeState;
use crate::{
    astro::{Vec3, earth::LookAngles},
    study::access::{
        pass::Pass,
        polynomial::{NODES, Polynomial},
        segment::{self, Segment},
        sight::Sight,
    },
};

/// Between two samples the line of sight changes by at most this share of its length. A peak of the
/// acceleration is then missed by under 0.1 %.
const SAMPLE_CHANGE: f64 = 0.04;
/// The fewest steps through a pass, and through one piece of a long one.
const MIN_STEPS: f64 = 24.0;
const MIN_STEPS_IN_A_PIECE: f64 = 8.0;
/// The shortest step, s, so that sampling ends whatever the range.
const MIN_STEP: f64 = 1e-3;

/// The line of sight over one segment: its components east, north and up, m.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Piece {
    from: f64,
    to: f64,
    components: [Polynomial; 3],
}

impl Piece {
    fn new(sight: &Sight, from: f64) -> Self {
        let segment = Segment { from, to: from + segment::duration(sight.path, from) };
        let samples = NODES.map(|x| sight.line_of_sight(segment.time(x)));
        let components = from_fn(|axis| Polynomial::through(samples.map(|sample| sample[axis])));
        Self { from, to: segment.to, components }
    }

    fn half(&self) -> f64 {
        0.5 * (self.to - self.from)
    }

    #[inline]
    fn value(&self, components: &[Polynomial; 3], t: f64) -> Vec3 {
        let x = (t - self.from) / self.half() - 1.0;
        Vec3::new(components[0].at(x), components[1].at(x), components[2].at(x))
    }

    /// The line of sight, and its first three derivatives.
    fn derivatives(&self, t: f64) -> [Vec3; 4] {
        let mut components = self.components;
        let mut scale = 1.0;
        from_fn(|_| {
            let value = self.value(&components, t) * scale;
            components = components.map(|component| component.derivative());
            scale /= self.half();
            value
        })
    }
}

/// One pass of the satellite over one station.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RealPass {
    /// The pass's entry in the schedule of contacts.
    pub outline: Pass,
    /// The range at which the link has its given strength, m. It starts as the range at the rise.
    pub link_range: f64,
    /// The polynomial fits, in order from the rise. The last extends past the set, so that a brief pass is fitted as
    /// well as any.
    pieces: Vec<Piece>,
}

impl RealPass {
    pub fn new(sight: &Sight, outline: Pass) -> Self {
        let mut pieces = vec![Piece::new(sight, outline.rise_s)];
        while let Some(&Piece { to, .. }) = pieces.last()
            && to < outline.set_s
        {
            pieces.push(Piece::new(sight, to));
        }
        Self { outline, link_range: sight.line_of_sight(outline.rise_s).norm(), pieces }
    }

    #[inline]
    fn piece(&self, t: f64) -> &Piece {
        &self.pieces[self.pieces.partition_point(|piece| piece.to < t).min(self.pieces.len() - 1)]
    }

    /// The slant range, m.
    #[inline]
    pub fn range(&self, t: f64) -> f64 {
        let piece = self.piece(t);
        piece.value(&piece.components, t).norm()
    }

    /// The state at a time, whose derivatives follow from differentiating ρ² = r·r one, two and three times.
    pub fn at(&self, t: f64) -> RangeState {
        crate::work::count!(RangeState);
        let [r, v, a, j] = self.piece(t).derivatives(t);
        let range = r.norm();
        let rate = r.dot(&v) / range;
        let acceleration = (v.dot(&v) + r.dot(&a) - rate * rate) / range;
        let jerk = (3.0 * v.dot(&a) + r.dot(&j) - 3.0 * rate * acceleration) / range;
        RangeState {
            t,
            elevation: LookAngles::of(r).elevation,
            range,
            link_range: self.link_range,
            rate,
            acceleration,
            jerk,
        }
    }

    /// Returns states from rise to set, spaced most closely where the pass changes fastest.
    pub fn states(&self) -> Vec<RangeState> {
        let Pass { rise_s, set_s, .. } = self.outline;
        let mut states = Vec::new();

        let mut t = rise_s;
        while t < set_s - MIN_STEP {
            states.push(self.at(t));

            let piece = self.piece(t);
            let [r, v, ..] = piece.derivatives(t);
            let longest = ((set_s - rise_s) / MIN_STEPS).min((piece.to - piece.from) / MIN_STEPS_IN_A_PIECE);
            t += (SAMPLE_CHANGE * r.norm() / v.norm()).min(longest).max(MIN_STEP);
        }
        states.push(self.at(set_s));
        states
    }
}
