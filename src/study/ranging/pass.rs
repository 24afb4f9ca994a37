//! An ideal or a real pass, and its sampled states.

use serde::{Deserialize, Serialize};

use super::{ideal_pass::IdealPass, range_state::RangeState, real_pass::RealPass};

/// One pass of the satellite over a station.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Pass {
    Ideal(IdealPass),
    Real(RealPass),
}

impl Pass {
    /// Returns the times of rise and set, s.
    pub fn window(&self) -> [f64; 2] {
        match self {
            Self::Ideal(pass) => [-pass.half_duration, pass.half_duration],
            Self::Real(pass) => pass.outline.window(),
        }
    }

    /// Returns the time from rise to set, s.
    pub fn duration(&self) -> f64 {
        let [rise, set] = self.window();
        set - rise
    }

    /// The slant range, m.
    #[inline]
    pub fn range(&self, t: f64) -> f64 {
        match self {
            Self::Ideal(pass) => pass.range(t),
            Self::Real(pass) => pass.range(t),
        }
    }

    /// Returns the index of the pass's station. The ideal pass has only one station.
    pub fn station(&self) -> usize {
        match self {
            Self::Ideal(_) => 0,
            Self::Real(pass) => pass.outline.station,
        }
    }

    pub fn at(&self, t: f64) -> RangeState {
        match self {
            Self::Ideal(pass) => pass.at(t),
            Self::Real(pass) => pass.at(t),
        }
    }

    /// Returns the state at the pass's maximum elevation.
    pub fn highest(&self) -> RangeState {
        match self {
            Self::Ideal(pass) => pass.at(0.0),
            Self::Real(pass) => pass.at(pass.outline.max_elevation_s),
        }
    }
}

/// A pass, with the states at which it is analysed.
pub struct SampledPass {
    pub pass: Pass,
    /// The sampled states, in order of time. The ideal pass is symmetric, so its states start at closest approach.
    pub states: Vec<RangeState>,
    /// The sampled states at which some PLL may have its worst error.
    pub extremes: Vec<RangeState>,
}

impl SampledPass {
    pub fn ideal(pass: IdealPass) -> Self {
        Self { pass: Pass::Ideal(pass), states: pass.descent(), extremes: pass.descent() }
    }

    pub fn real(pass: RealPass) -> Self {
        let states = pass.states();
        Self { pass: Pass::Real(pass), extremes: extremes(states.clone()), states }
    }

    /// The longest slant range, m.
    pub fn max_range(&self) -> f64 {
        self.extremes.iter().map(|state| state.range).fold(0.0, f64::max)
    }

    /// Sets the range, m, at which the link has its given strength during this pass.
    pub fn set_link_range(&mut self, link_range: f64) {
        match &mut self.pass {
            Pass::Ideal(pass) => pass.link_range = link_range,
            Pass::Real(pass) => pass.link_range = link_range,
        }
        for state in self.states.iter_mut().chain(&mut self.extremes) {
            state.link_range = link_range;
        }
    }

    /// Returns the states from rise to set. For the ideal pass, that adds the rising half.
    pub fn rise_to_set(&self) -> Vec<RangeState> {
        let Pass::Ideal(pass) = &self.pass else { return self.states.clone() };
        let rising = self.states.iter().rev().map(|state| pass.at(-state.t));
        rising.chain(self.states[1..].iter().copied()).collect()
    }
}

/// Returns the states at which some PLL may have its worst error. Noise is proportional to the relative range and bias
/// to the acceleration, so these states are the vertices of the convex hull in those two quantities, on the side where
/// both are large.
pub fn extremes(mut states: Vec<RangeState>) -> Vec<RangeState> {
    let size = |state: &RangeState| state.acceleration.abs();
    let reach = RangeState::relative_range;
    states.sort_by(|a, b| reach(b).total_cmp(&reach(a)));

    // Andrew's monotone chain, from the longest range in.
    let mut hull: Vec<RangeState> = Vec::new();
    for next in states {
        if hull.last().is_some_and(|last| size(&next) <= size(last)) {
            continue;
        }
        while let [.., first, middle] = &hull[..]
            && (reach(first) - reach(middle)) * (size(&next) - size(first))
                >= (reach(first) - reach(&next)) * (size(middle) - size(first))
        {
            hull.pop();
        }
        hull.push(next);
    }
    hull
}
