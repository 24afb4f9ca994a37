//! Figures of merit: of one set of windows, and averaged over a grid.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};

use super::windows::{RESOLUTION, Windows};
use crate::{astro::time::HOUR, numeric::greater};

/// Whose figure is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Scope {
    /// Each point's own figure, averaged.
    #[default]
    Grid,
    /// The figure of the union of all points' windows: some part is seen.
    Area,
    /// The figure of the point at which it is worst.
    WorstPoint,
}

impl Scope {
    /// The scope in which to look for an extreme, such as the longest gap: a mean over points hides it.
    pub fn of_extremes(self) -> Self {
        if self == Self::Area { Self::Area } else { Self::WorstPoint }
    }
}

/// The name of one of the [`Figures`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Figure {
    #[default]
    MeanRevisit,
    MinRevisit,
    MaxRevisit,
    PercentileRevisit,
    MeanResponse,
    Accesses,
    TimeCovered,
    #[serde(rename = "within_1h")]
    Within1h,
    #[serde(rename = "within_2h")]
    Within2h,
    WithinLimit,
    MeanAccess,
    MaxAccess,
}

impl Figure {
    pub const ALL: [Self; 12] = [
        Self::MeanRevisit,
        Self::MinRevisit,
        Self::MaxRevisit,
        Self::PercentileRevisit,
        Self::MeanResponse,
        Self::Accesses,
        Self::TimeCovered,
        Self::Within1h,
        Self::Within2h,
        Self::WithinLimit,
        Self::MeanAccess,
        Self::MaxAccess,
    ];

    /// Whether it is a wait, of which less is better. Of every other figure, more is better.
    pub fn is_wait(self) -> bool {
        matches!(
            self,
            Self::MeanRevisit | Self::MinRevisit | Self::MaxRevisit | Self::PercentileRevisit | Self::MeanResponse
        )
    }

    /// Whether it is in seconds.
    pub fn is_duration(self) -> bool {
        self.is_wait() || matches!(self, Self::MeanAccess | Self::MaxAccess)
    }

    /// The worse of two of its values.
    fn worse(self, a: f64, b: f64) -> f64 {
        if self.is_wait() { a.max(b) } else { a.min(b) }
    }
}

/// How gaps are counted.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Rules {
    pub span: f64,
    pub percentile: f64,
    pub gap_limit: f64,
    pub count_end_gaps: bool,
    pub one_access_a_pass: bool,
}

impl Rules {
    /// The gaps between windows (the paper's eq. 7), and those at the span's ends if they count.
    pub fn gaps(&self, windows: &Windows) -> Vec<f64> {
        let mut gaps: Vec<f64> = windows.windows(2).map(|pair| pair[1][0] - pair[0][1]).collect();
        if self.count_end_gaps {
            gaps.extend(self.end_waits(windows).into_iter().filter(|&gap| gap > RESOLUTION));
        }
        gaps
    }

    /// The waits before the first window and after the last. The span cuts both, so the true gaps are longer.
    pub fn end_waits(&self, windows: &Windows) -> [f64; 2] {
        let before = windows.first().map_or(self.span, |first| first[0]);
        let after = windows.last().map_or(0.0, |last| self.span - last[1]);
        [before, after]
    }
}

/// The figures of a point, an area or a grid. Those of gaps are null where there is no gap.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    #[serde(serialize_with = "whole_if_possible")]
    pub accesses: f64,
    pub mean_revisit_s: Option<f64>,
    pub min_revisit_s: Option<f64>,
    pub max_revisit_s: Option<f64>,
    pub percentile_revisit_s: Option<f64>,
    /// The mean wait for an access from a random moment, which is nil during one.
    pub mean_response_s: Option<f64>,
    pub time_covered: f64,
    pub within_1h: Option<f64>,
    pub within_2h: Option<f64>,
    pub within_limit: Option<f64>,
    /// The duration of an access.
    pub mean_access_s: Option<f64>,
    pub max_access_s: Option<f64>,
}

fn whole_if_possible<S: Serializer>(count: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if serializer.is_human_readable() && count.fract() == 0.0 {
        serializer.serialize_u64(*count as u64)
    } else {
        serializer.serialize_f64(*count)
    }
}

impl Figures {
    /// The figures of `windows`, whose [`Rules::gaps`] are given and get reordered.
    pub fn new(windows: &Windows, gaps: &mut [f64], rules: &Rules) -> Self {
        let seen = windows.iter().fold(0.0, |sum, [start, end]| sum + (end - start));
        let mut figures = Self { accesses: windows.len() as f64, time_covered: seen / rules.span, ..Self::default() };
        if !windows.is_empty() {
            figures.mean_access_s = Some(seen / figures.accesses);
            figures.max_access_s =
                Some(windows.iter().fold(0.0, |longest, [start, end]| greater(longest, end - start)));
        }
        if gaps.is_empty() {
            figures.mean_response_s = figures.always_seen().then_some(0.0);
            return figures;
        }
        let (mut sum, mut squares, mut least, mut most, mut within) = (0.0, 0.0, f64::INFINITY, 0.0, [0_u32; 3]);
        for &gap in gaps.iter() {
            sum += gap;
            squares += gap * gap;
            least = if gap < least { gap } else { least };
            most = greater(most, gap);
            for (count, limit) in within.iter_mut().zip([HOUR, 2.0 * HOUR, rules.gap_limit]) {
                *count += u32::from(gap <= limit);
            }
        }
        let count = gaps.len() as f64;
        // The nearest rank: the shortest gap that at least this share of all gaps do not exceed.
        let rank = ((rules.percentile * count / 100.0).ceil() as usize).clamp(1, gaps.len());
        let [within_1h, within_2h, within_limit] = within.map(|n| Some(f64::from(n) / count));
        Self {
            mean_revisit_s: Some(sum / count),
            min_revisit_s: Some(least),
            max_revisit_s: Some(most),
            percentile_revisit_s: Some(*gaps.select_nth_unstable_by_key(rank - 1, |gap| gap.to_bits()).1),
            mean_response_s: Some(0.5 * squares / (sum + seen)),
            within_1h,
            within_2h,
            within_limit,
            ..figures
        }
    }

    pub fn always_seen(&self) -> bool {
        self.time_covered > 1.0 - 1e-12
    }

    pub fn get(&self, figure: Figure) -> Option<f64> {
        match figure {
            Figure::MeanRevisit => self.mean_revisit_s,
            Figure::MinRevisit => self.min_revisit_s,
            Figure::MaxRevisit => self.max_revisit_s,
            Figure::PercentileRevisit => self.percentile_revisit_s,
            Figure::MeanResponse => self.mean_response_s,
            Figure::Accesses => Some(self.accesses),
            Figure::TimeCovered => Some(self.time_covered),
            Figure::Within1h => self.within_1h,
            Figure::Within2h => self.within_2h,
            Figure::WithinLimit => self.within_limit,
            Figure::MeanAccess => self.mean_access_s,
            Figure::MaxAccess => self.max_access_s,
        }
    }

    /// A figure for ranking and colouring, in which unbroken cover counts as no wait at all.
    pub fn score(&self, figure: Figure) -> Option<f64> {
        self.get(figure).or_else(|| self.always_seen().then_some(if figure.is_wait() { 0.0 } else { 1.0 }))
    }

    /// The figures whose values a function gives.
    fn from_fn(value: impl Fn(Figure) -> Option<f64>) -> Self {
        Self {
            accesses: value(Figure::Accesses).unwrap_or(0.0),
            mean_revisit_s: value(Figure::MeanRevisit),
            min_revisit_s: value(Figure::MinRevisit),
            max_revisit_s: value(Figure::MaxRevisit),
            percentile_revisit_s: value(Figure::PercentileRevisit),
            mean_response_s: value(Figure::MeanResponse),
            time_covered: value(Figure::TimeCovered).unwrap_or(0.0),
            within_1h: value(Figure::Within1h),
            within_2h: value(Figure::Within2h),
            within_limit: value(Figure::WithinLimit),
            mean_access_s: value(Figure::MeanAccess),
            max_access_s: value(Figure::MaxAccess),
        }
    }
}

/// How many points a grid has, and how many of them have no revisit.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Census {
    pub points: usize,
    pub always_seen: usize,
    pub never_seen: usize,
    /// Points seen once or never, and not throughout.
    pub never_revisited: usize,
    /// The longest gap at any one point.
    pub longest_gap_s: Option<f64>,
    /// The longest wait at either end of the span, at any point that is ever seen.
    pub longest_end_wait_s: Option<f64>,
}

/// One figure's running total over the points that have it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Total {
    weighted_sum: f64,
    weight: f64,
    worst: Option<f64>,
}

/// Running totals over the points of a grid.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    pub census: Census,
    /// In the order of [`Figure::ALL`].
    totals: [Total; Figure::ALL.len()],
}

/// Combines two values, either of which may be absent.
fn either(a: Option<f64>, b: Option<f64>, combine: impl Fn(f64, f64) -> f64) -> Option<f64> {
    a.into_iter().chain(b).reduce(combine)
}

impl Tally {
    /// Adds a point, which has this weight in the means.
    pub fn add(&mut self, point: &Figures, weight: f64, [before, after]: [f64; 2]) {
        let census = Census {
            points: 1,
            always_seen: point.always_seen().into(),
            never_seen: (point.accesses == 0.0).into(),
            never_revisited: (point.accesses < 2.0 && !point.always_seen()).into(),
            longest_gap_s: point.max_revisit_s,
            longest_end_wait_s: (point.accesses > 0.0).then_some(before.max(after)),
        };
        let total = |figure| match point.get(figure) {
            Some(value) => Total { weighted_sum: weight * value, weight, worst: Some(value) },
            None => Total::default(),
        };
        self.merge(&Self { census, totals: Figure::ALL.map(total) });
    }

    pub fn merge(&mut self, other: &Self) {
        let ours = &mut self.census;
        let theirs = &other.census;
        ours.points += theirs.points;
        ours.always_seen += theirs.always_seen;
        ours.never_seen += theirs.never_seen;
        ours.never_revisited += theirs.never_revisited;
        ours.longest_gap_s = either(ours.longest_gap_s, theirs.longest_gap_s, f64::max);
        ours.longest_end_wait_s = either(ours.longest_end_wait_s, theirs.longest_end_wait_s, f64::max);

        for ((ours, theirs), figure) in self.totals.iter_mut().zip(other.totals).zip(Figure::ALL) {
            ours.weighted_sum += theirs.weighted_sum;
            ours.weight += theirs.weight;
            ours.worst = either(ours.worst, theirs.worst, |a, b| figure.worse(a, b));
        }
    }

    /// Each figure's weighted mean over the points that have it.
    pub fn means(&self) -> Figures {
        Figures::from_fn(|figure| {
            let total = self.totals[figure as usize];
            (total.weight > 0.0).then(|| total.weighted_sum / total.weight)
        })
    }

    /// Each figure at the point where it is worst.
    pub fn worst(&self) -> Figures {
        Figures::from_fn(|figure| self.totals[figure as usize].worst)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figures(windows: &[[f64; 2]], count_end_gaps: bool) -> Figures {
        let rules =
            Rules { span: 20_000.0, percentile: 50.0, gap_limit: 1000.0, count_end_gaps, one_access_a_pass: false };
        let windows = windows.iter().copied().collect();
        Figures::new(&windows, &mut rules.gaps(&windows), &rules)
    }

    const WINDOWS: [[f64; 2]; 4] = [[500.0, 600.0], [1600.0, 1700.0], [5700.0, 5800.0], [15_800.0, 15_900.0]];

    #[test]
    fn figures_match_a_worked_example() {
        let expected = Figures {
            accesses: 4.0,
            mean_revisit_s: Some(5000.0),
            min_revisit_s: Some(1000.0),
            max_revisit_s: Some(10_000.0),
            percentile_revisit_s: Some(4000.0),
            mean_response_s: Some(0.5 * (1e6 + 16e6 + 1e8) / 15_400.0),
            time_covered: 0.02,
            within_1h: Some(1.0 / 3.0),
            within_2h: Some(2.0 / 3.0),
            within_limit: Some(1.0 / 3.0),
            mean_access_s: Some(100.0),
            max_access_s: Some(100.0),
        };
        assert_eq!(figures(&WINDOWS, false), expected);
    }

    #[test]
    fn with_end_gaps_the_response_is_the_mean_wait_over_every_second() {
        let wait = |t: f64| WINDOWS.iter().find(|w| w[1] > t).map_or(20_000.0, |w| w[0].max(t)) - t;
        let mean = (0..20_000).map(|second| wait(f64::from(second) + 0.5)).sum::<f64>() / 20_000.0;
        let figures = figures(&WINDOWS, true);
        assert!((figures.mean_response_s.unwrap() - mean).abs() < 1e-6);
        assert_eq!((figures.min_revisit_s, figures.mean_revisit_s), (Some(500.0), Some(19_600.0 / 5.0)));
    }

    #[test]
    fn points_without_a_revisit_are_null_and_counted() {
        let mut tally = Tally::default();
        for windows in [&[][..], &[[5.0, 9.0]], &[[0.0, 20_000.0]]] {
            assert_eq!(figures(windows, false).mean_revisit_s, None);
            tally.add(&figures(windows, false), 1.0, [0.0; 2]);
        }
        tally.add(&figures(&WINDOWS, false), 1.0, [0.0; 2]);
        let Census { points, always_seen, never_seen, never_revisited, .. } = tally.census;
        assert_eq!((points, always_seen, never_seen, never_revisited), (4, 1, 1, 2));
        assert_eq!(tally.means().mean_revisit_s, Some(5000.0));
    }
}
