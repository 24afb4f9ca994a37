//! Figures of merit of one set of access windows.
//!
//! A revisit time is the gap between two windows, as in eq. 7 of Kim, Song and Chang (2017).

use serde::{Deserialize, Serialize, Serializer};

use crate::{
    astro::time::{HOUR, Instant},
    model::metric::Gaps,
    model::{coverage_figure::Figure, sensor::Sensor, station::GroundPoint},
    numeric::greater,
    study::access::{
        joining::AreaWindows,
        path::Path,
        search::{Accesses, Extent},
        waves,
        windows::{RESOLUTION, Windows},
    },
};

/// A point is always seen if it is covered for all but this share of the time, which allows for rounding.
const COVERAGE_ROUNDING: f64 = 1e-12;

/// The rules by which accesses and gaps are counted.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Rules {
    /// The length of the analysis interval, s.
    pub duration: f64,
    /// The percentile that `percentile_revisit_s` reports, from 1 to 100.
    pub percentile: f64,
    /// The longest gap that counts toward `within_limit`, s.
    pub gap_limit: f64,
    pub count_end_gaps: bool,
    pub one_access_a_pass: bool,
    /// A point is covered while at least this many satellites see it.
    pub min_satellites: u32,
}

impl Rules {
    /// Finds when each ground point is covered. With `by_satellite`, the result also has each satellite's own windows.
    pub fn accesses(
        &self,
        paths: &[Path],
        sensor: &Sensor,
        ground_points: &[GroundPoint],
        start: Instant,
        by_satellite: bool,
    ) -> Accesses {
        let needs_several = self.min_satellites > 1;
        let extent = Extent {
            start,
            duration: self.duration,
            one_access_a_pass: self.one_access_a_pass,
            by_satellite: by_satellite || needs_several,
        };

        let mut found = waves::accesses(paths, sensor, ground_points, extent);
        if needs_several && let Some(sightings) = &found.sightings {
            found.points =
                (0..ground_points.len()).map(|site| sightings.at_least(site, self.min_satellites as usize)).collect();
            found.area = AreaWindows::of_points(&found.points);
        }
        found
    }

    /// Returns the gaps between windows, s. With `count_end_gaps`, they include the waits at the interval's ends.
    pub fn gaps(&self, windows: &Windows) -> Vec<f64> {
        let mut gaps: Vec<f64> = windows.between().map(|[end, next_start]| next_start - end).collect();
        if self.count_end_gaps {
            gaps.extend(self.end_waits(windows).into_iter().filter(|&gap| gap > RESOLUTION));
        }
        gaps
    }

    /// Returns the longest gap between some windows, with the waits at the interval's ends.
    pub fn longest_gaps(&self, windows: &Windows) -> Gaps {
        let [before, after] = self.end_waits(windows);
        let longer = |known: [f64; 2], gap: [f64; 2]| if gap[1] - gap[0] > known[1] - known[0] { gap } else { known };
        let [longest_from, longest_to] = windows.between().fold([0.0; 2], longer);
        Gaps { before, longest: longest_to - longest_from, longest_from, after: (!windows.is_empty()).then_some(after) }
    }

    /// The waits before the first window and after the last, s. The interval cuts both, so the true gaps are longer.
    pub fn end_waits(&self, windows: &Windows) -> [f64; 2] {
        let before = windows.first().map_or(self.duration, |&[start, _]| start);
        let after = windows.last().map_or(0.0, |&[_, end]| self.duration - end);
        [before, after]
    }
}

/// The figures of merit of a point, an area or a grid. The gap statistics are null if there is no gap.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    #[serde(serialize_with = "whole_if_possible")]
    pub accesses: f64,
    pub mean_revisit_s: Option<f64>,
    pub min_revisit_s: Option<f64>,
    pub max_revisit_s: Option<f64>,
    pub percentile_revisit_s: Option<f64>,
    /// The mean wait for an access from a random moment. The wait is zero during an access.
    pub mean_response_s: Option<f64>,
    /// The share of the analysis interval that is in a window, from 0 to 1.
    pub time_covered: f64,
    /// The share of the gaps that last at most 1 h, from 0 to 1.
    pub within_1h: Option<f64>,
    /// The share of the gaps that last at most 2 h, from 0 to 1.
    pub within_2h: Option<f64>,
    /// The share of the gaps that last at most the scenario's `gap_limit_s`, from 0 to 1.
    pub within_limit: Option<f64>,
    /// The mean duration of an access.
    pub mean_access_s: Option<f64>,
    pub max_access_s: Option<f64>,
    /// The mean time from the end of a satellite's window to its next contact with a station. It is null without a
    /// downlink, and for the area as a whole.
    pub mean_latency_s: Option<f64>,
    pub max_latency_s: Option<f64>,
    /// The mean time from an order to its delivery. It is null without an uplink, and for the area as a whole.
    pub mean_order_to_delivery_s: Option<f64>,
    pub max_order_to_delivery_s: Option<f64>,
}

/// Writes a count without a decimal point. A grid's mean count keeps its fraction.
fn whole_if_possible<S: Serializer>(count: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if serializer.is_human_readable() && count.fract() == 0.0 {
        serializer.serialize_u64(*count as u64)
    } else {
        serializer.serialize_f64(*count)
    }
}

/// The sums, extremes and counts of a list of gaps. Times are in seconds.
#[derive(Default)]
struct GapStatistics {
    sum: f64,
    sum_of_squares: f64,
    min: f64,
    max: f64,
    within_1h: u32,
    within_2h: u32,
    within_limit: u32,
}

impl GapStatistics {
    /// Every gap of every point comes through this loop, so it counts without branching.
    fn new(gaps: &[f64], limit: f64) -> Self {
        let mut all = Self { min: f64::INFINITY, ..Self::default() };
        for &gap in gaps {
            all.sum += gap;
            all.sum_of_squares += gap * gap;
            all.min = if gap < all.min { gap } else { all.min };
            all.max = greater(all.max, gap);
            all.within_1h += u32::from(gap <= HOUR);
            all.within_2h += u32::from(gap <= 2.0 * HOUR);
            all.within_limit += u32::from(gap <= limit);
        }
        all
    }
}

/// The nearest-rank percentile: the shortest gap that at least this share of all gaps do not exceed.
fn nearest_rank(gaps: &mut [f64], percentile: f64) -> f64 {
    let rank = ((percentile * gaps.len() as f64 / 100.0).ceil() as usize).clamp(1, gaps.len());
    // The bits of a time that is not negative sort as the time does.
    let (_, gap, _) = gaps.select_nth_unstable_by_key(rank - 1, |gap| gap.to_bits());
    *gap
}

impl Figures {
    /// Computes the figures of `windows`. `gaps` must be their [`Rules::gaps`], and is reordered.
    pub fn new(windows: &Windows, gaps: &mut [f64], rules: &Rules) -> Self {
        let durations = || windows.iter().map(|[start, end]| end - start);
        let covered = durations().fold(0.0, |sum, duration| sum + duration);

        let mut figures =
            Self { accesses: windows.len() as f64, time_covered: covered / rules.duration, ..Self::default() };
        if !windows.is_empty() {
            figures.mean_access_s = Some(covered / figures.accesses);
            figures.max_access_s = Some(durations().fold(0.0, greater));
        }
        if gaps.is_empty() {
            figures.mean_response_s = figures.always_seen().then_some(0.0);
            return figures;
        }

        let statistics = GapStatistics::new(gaps, rules.gap_limit);
        let count = gaps.len() as f64;
        let share = |within: u32| Some(f64::from(within) / count);
        Self {
            mean_revisit_s: Some(statistics.sum / count),
            min_revisit_s: Some(statistics.min),
            max_revisit_s: Some(statistics.max),
            percentile_revisit_s: Some(nearest_rank(gaps, rules.percentile)),
            // A random moment falls in a gap with a chance in proportion to its length, and then waits half of it.
            mean_response_s: Some(0.5 * statistics.sum_of_squares / (statistics.sum + covered)),
            within_1h: share(statistics.within_1h),
            within_2h: share(statistics.within_2h),
            within_limit: share(statistics.within_limit),
            ..figures
        }
    }

    /// Whether the coverage is continuous.
    pub fn always_seen(&self) -> bool {
        self.time_covered > 1.0 - COVERAGE_ROUNDING
    }

    /// One figure, in the unit of its field.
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
            Figure::MeanLatency => self.mean_latency_s,
            Figure::MaxLatency => self.max_latency_s,
            Figure::MeanOrderToDelivery => self.mean_order_to_delivery_s,
            Figure::MaxOrderToDelivery => self.max_order_to_delivery_s,
        }
    }

    /// Returns a figure for ranking and colouring. Continuous coverage counts as no wait at all.
    pub fn score(&self, figure: Figure) -> Option<f64> {
        match self.get(figure) {
            None if self.always_seen() && !figure.is_latency() => Some(if figure.is_wait() { 0.0 } else { 1.0 }),
            value => value,
        }
    }

    /// Builds the figures by calling `value` for each one.
    pub(super) fn from_fn(value: impl Fn(Figure) -> Option<f64>) -> Self {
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
            mean_latency_s: value(Figure::MeanLatency),
            max_latency_s: value(Figure::MaxLatency),
            mean_order_to_delivery_s: value(Figure::MeanOrderToDelivery),
            max_order_to_delivery_s: value(Figure::MaxOrderToDelivery),
        }
    }
}

/// How many points a grid has, and how many of them have no revisit.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Census {
    pub points: usize,
    pub always_seen: usize,
    pub never_seen: usize,
    /// The number of points that are seen once or never, not counting those with continuous coverage.
    pub never_revisited: usize,
    /// The longest gap at any one point.
    pub longest_gap_s: Option<f64>,
    /// The longest wait at either end of the analysis interval, at any point that is ever seen.
    pub longest_end_wait_s: Option<f64>,
    /// The number of windows, over all points, that no station contact follows within the analysis interval. It is 0
    /// without a downlink.
    pub undelivered_windows: usize,
    /// The time that the earliest undelivered window has waited by the end of the analysis interval.
    pub longest_undelivered_s: Option<f64>,
    /// The number of points that have no latency, since none of their windows is followed by a station contact. It is 0
    /// without a downlink.
    pub never_delivered: usize,
    /// The number of points for which no order is answered. It is 0 without an uplink.
    pub never_answered: usize,
    /// The longest that an order which is not answered has waited by the end of the analysis interval.
    pub longest_unanswered_s: Option<f64>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::coverage::tally::Tally;

    fn figures(windows: &[[f64; 2]], count_end_gaps: bool) -> Figures {
        let rules = Rules {
            duration: 20_000.0,
            percentile: 50.0,
            gap_limit: 1000.0,
            count_end_gaps,
            one_access_a_pass: false,
            min_satellites: 1,
        };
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
            ..Figures::default()
        };
        assert_eq!(figures(&WINDOWS, false), expected);
    }

    #[test]
    fn with_end_gaps_the_response_is_the_mean_wait_over_every_second() {
        let wait = |t: f64| WINDOWS.iter().find(|&&[_, end]| end > t).map_or(20_000.0, |[start, _]| start.max(t)) - t;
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
            tally.add(&figures(windows, false), 1.0, [0.0; 2], None, None);
        }
        tally.add(&figures(&WINDOWS, false), 1.0, [0.0; 2], None, None);

        let Census { points, always_seen, never_seen, never_revisited, .. } = tally.census;
        assert_eq!((points, always_seen, never_seen, never_revisited), (4, 1, 1, 2));
        assert_eq!(tally.means().mean_revisit_s, Some(5000.0));
    }
}
