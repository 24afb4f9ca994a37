//! The passes that are analysed, the PLL's theory on them, and the pass that is shown in detail.

use std::ops::Range;

use super::{
    pass::{self, SampledPass},
    range_state::RangeState,
    scenario::Scenario,
    tracking::Tracking,
};
use crate::{
    format::error::{Checked, key},
    model::link::Link,
};

/// The data from which the report and the charts are computed.
pub struct Model {
    pub tracking: Tracking,
    /// Every pass, in order of rise. There is at least one.
    pub passes: Vec<SampledPass>,
    /// The indices of the passes that the PLLs' figures cover: all of them, or the one that `pass_number` chooses.
    analysed: Range<usize>,
    /// The states of the analysed passes at which some PLL may have its worst error.
    pub extremes: Vec<RangeState>,
    /// The index of the bandwidth with the smallest worst error, among the PLLs that stay linear if there are any.
    pub best_loop: usize,
    /// The index of the pass that is shown in detail: the one that decides the verdicts.
    pub focus: usize,
}

/// How well one pass shows what the verdicts rest on. The fields compare in this order, and more is better.
///
/// A wide PLL is worst at the mask, which every pass reaches, so its own worst pass may be a grazing one. There
/// the range hardly accelerates, and a narrow PLL that fails overhead would look fine.
#[derive(PartialEq, PartialOrd)]
struct Decisiveness {
    best_pll_fails: bool,
    failing_plls: usize,
    /// The sum, over the PLLs, of each one's worst error in this pass as a share of its worst in any pass.
    share_of_worst: f64,
}

impl Decisiveness {
    /// `worst_of_all` is each PLL's worst error in any pass, m.
    fn new(scenario: &Scenario, tracking: &Tracking, pass: &SampledPass, best: usize, worst_of_all: &[f64]) -> Self {
        let mut weight = Self { best_pll_fails: false, failing_plls: 0, share_of_worst: 0.0 };
        for (index, &bandwidth) in scenario.bandwidths_hz.iter().enumerate() {
            let error = tracking.worst(bandwidth, &pass.extremes).total;
            let fails = scenario.requirement_m.is_some_and(|limit| error > limit);
            weight.best_pll_fails |= fails && index == best;
            weight.failing_plls += usize::from(fails);
            weight.share_of_worst += error / worst_of_all[index];
        }
        weight
    }
}

/// Gives each pass the range at which the link has its stated strength. A station's own passes set it, so that adding a
/// station changes no other station's errors. A budget gives the strength at any range, so one range serves all.
fn set_link_ranges(scenario: &Scenario, passes: &mut [SampledPass]) {
    let mut longest_by_station = vec![0.0; scenario.all_stations().len().max(1)];
    for sampled in &*passes {
        let longest = &mut longest_by_station[sampled.pass.station()];
        *longest = sampled.max_range().max(*longest);
    }

    let shared = match scenario.link {
        Link::Budget { .. } => Some(passes[0].max_range()),
        Link::Tone { .. } | Link::Carrier { .. } => scenario.link_range_km.map(|km| 1e3 * km),
    };
    for sampled in passes {
        sampled.set_link_range(shared.unwrap_or(longest_by_station[sampled.pass.station()]));
    }
}

impl Model {
    /// Builds the model. The scenario must be checked, and there must be at least one pass.
    pub fn new(scenario: &Scenario, mut passes: Vec<SampledPass>) -> Checked<Self> {
        set_link_ranges(scenario, &mut passes);

        let mut analysed = 0..passes.len();
        if let Some(number) = scenario.pass_number {
            key("pass_number").between(number, 1.0, passes.len() as f64)?;
            analysed = number as usize - 1..number as usize;
        }

        let tracking = Tracking::new(scenario, &passes[analysed.clone()]);
        let extremes = match &passes[analysed.clone()] {
            [only] => only.extremes.clone(),
            several => pass::extremes(several.iter().flat_map(|pass| pass.extremes.iter().copied()).collect()),
        };

        let bandwidths = &scenario.bandwidths_hz;
        let worst = |index: usize| tracking.worst(bandwidths[index], &extremes);
        let is_linear = |index: usize| tracking.is_linear(bandwidths[index], &worst(index));
        let rank =
            |&a: &usize, &b: &usize| is_linear(b).cmp(&is_linear(a)).then(worst(a).total.total_cmp(&worst(b).total));
        let best_loop = (0..bandwidths.len()).min_by(rank).unwrap_or(0);

        let worst_of_all: Vec<f64> = (0..bandwidths.len()).map(|index| worst(index).total).collect();
        let weight = |index: usize| Decisiveness::new(scenario, &tracking, &passes[index], best_loop, &worst_of_all);
        let weighed = analysed.clone().map(|index| (index, weight(index)));
        let focus =
            weighed.reduce(|first, next| if next.1 > first.1 { next } else { first }).map_or(0, |(index, _)| index);
        Ok(Self { tracking, passes, analysed, extremes, best_loop, focus })
    }

    /// Returns the passes that the PLLs' figures cover.
    pub fn analysed(&self) -> &[SampledPass] {
        &self.passes[self.analysed.clone()]
    }

    /// Returns every sampled state of the analysed passes.
    pub fn states(&self) -> impl Iterator<Item = &RangeState> {
        self.analysed().iter().flat_map(|pass| &pass.states)
    }

    /// Returns the pass that the simulation, the bandwidth schedule and the charts show.
    pub fn shown(&self) -> &SampledPass {
        &self.passes[self.focus]
    }
}
