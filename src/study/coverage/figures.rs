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
}

impl Figure {
    pub const ALL: [Self; 10] = [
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
    ];

    /// Whether it is a wait, of which less is better. Of every other figure, more is better.
    pub fn is_time(self) -> bool {
        self as usize <= Self::MeanResponse as usize
    }
}

/// How gaps are counted.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Rules {
    pub span: f64,
    pub percentile: f64,
    pub gap_limit: f64,
    pub count_end_gaps: bool,
}

impl Rules {
    /// The gaps between windows (the paper's eq. 7), and those at the span's ends if they count.
    pub fn gaps(&self, windows: &Windows) -> Vec<f64> {
        let mut gaps: Vec<f64> = windows.windows(2).map(|pair| pair[1][0] - pair[0][1]).collect();
        if self.count_end_gaps {
            let before = windows.first().map_or(self.span, |first| first[0]);
            let after = windows.last().map_or(0.0, |last| self.span - last[1]);
            gaps.extend([before, after].into_iter().filter(|&gap| gap > RESOLUTION));
        }
        gaps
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
        }
    }

    /// A figure for ranking and colouring, in which unbroken cover counts as no wait at all.
    pub fn score(&self, figure: Figure) -> Option<f64> {
        self.get(figure).or_else(|| self.always_seen().then_some(if figure.is_time() { 0.0 } else { 1.0 }))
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
}

/// Running totals over the points of a grid.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    pub census: Census,
    /// For each figure, its sum and the number of points that have it.
    sums: [(f64, u32); Figure::ALL.len()],
}

impl Tally {
    pub fn add(&mut self, point: &Figures) {
        let census = Census {
            points: 1,
            always_seen: point.always_seen().into(),
            never_seen: (point.accesses == 0.0).into(),
            never_revisited: (point.accesses < 2.0 && !point.always_seen()).into(),
            longest_gap_s: point.max_revisit_s,
        };
        self.merge(&Self {
            census,
            sums: Figure::ALL.map(|figure| point.get(figure).map_or((0.0, 0), |value| (value, 1))),
        });
    }

    pub fn merge(&mut self, other: &Self) {
        let (ours, theirs) = (&mut self.census, &other.census);
        ours.points += theirs.points;
        ours.always_seen += theirs.always_seen;
        ours.never_seen += theirs.never_seen;
        ours.never_revisited += theirs.never_revisited;
        ours.longest_gap_s = ours.longest_gap_s.into_iter().chain(theirs.longest_gap_s).reduce(f64::max);
        for (ours, theirs) in self.sums.iter_mut().zip(other.sums) {
            *ours = (ours.0 + theirs.0, ours.1 + theirs.1);
        }
    }

    /// Each figure's mean over the points that have it.
    pub fn means(&self) -> Figures {
        let mean = |figure: Figure| {
            Some(self.sums[figure as usize]).filter(|sum| sum.1 > 0).map(|(sum, n)| sum / f64::from(n))
        };
        Figures {
            accesses: mean(Figure::Accesses).unwrap_or(0.0),
            mean_revisit_s: mean(Figure::MeanRevisit),
            min_revisit_s: mean(Figure::MinRevisit),
            max_revisit_s: mean(Figure::MaxRevisit),
            percentile_revisit_s: mean(Figure::PercentileRevisit),
            mean_response_s: mean(Figure::MeanResponse),
            time_covered: mean(Figure::TimeCovered).unwrap_or(0.0),
            within_1h: mean(Figure::Within1h),
            within_2h: mean(Figure::Within2h),
            within_limit: mean(Figure::WithinLimit),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn figures(windows: &[[f64; 2]], count_end_gaps: bool) -> Figures {
        let rules = Rules { span: 20_000.0, percentile: 50.0, gap_limit: 1000.0, count_end_gaps };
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
            tally.add(&figures(windows, false));
        }
        tally.add(&figures(&WINDOWS, false));
        let Census { points, always_seen, never_seen, never_revisited, .. } = tally.census;
        assert_eq!((points, always_seen, never_seen, never_revisited), (4, 1, 1, 2));
        assert_eq!(tally.means().mean_revisit_s, Some(5000.0));
    }
}
