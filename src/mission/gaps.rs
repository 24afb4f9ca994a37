//! Joins the gaps of cases that follow each other, since a gap of months is longer than any one case.

use crate::model::{case::Span, metric::Gaps};

/// The longest gap that touches one case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LongestGap {
    /// The gap's duration, s.
    pub duration: f64,
    /// The time at which it begins, s from the mission's start.
    pub from: f64,
    /// The index of its place.
    pub place: usize,
    /// The gap itself if it reaches an end of the case, and otherwise the case.
    pub span: Span,
}

/// Returns the longest gap that touches each case, or `None` if some place is not seen in any. The cases are in order of
/// time, and each has the gaps of the same places.
pub fn joined(cases: &[(Span, &[Gaps])]) -> Option<Vec<LongestGap>> {
    let mut longest: Vec<_> =
        cases.iter().map(|&(span, _)| LongestGap { duration: 0.0, from: span.from, place: 0, span }).collect();

    for place in 0..cases.first()?.1.len() {
        let mut offer = |touched: std::ops::RangeInclusive<usize>, from: f64, duration: f64, span: Span| {
            for known in longest[touched].iter_mut().filter(|known| duration > known.duration) {
                *known = LongestGap { duration, from, place, span };
            }
        };

        // The gap that is still open has its start, and the index of the first case that it touches.
        let mut open: Option<(f64, usize)> = None;
        for (index, &(span, gaps)) in cases.iter().enumerate() {
            let Gaps { before, longest, longest_from, after } = *gaps.get(place)?;
            let (from, first) = open.unwrap_or((span.from, index));
            offer(first..=index, from, span.from + before - from, Span { from, to: span.from + before });
            offer(index..=index, span.from + longest_from, longest, span);

            let (from, first) = after.map_or((from, first), |after| (span.to - after, index));
            offer(first..=index, from, span.to - from, Span { from, to: span.to });
            open = cases.get(index + 1).filter(|(next, _)| next.from == span.to).map(|_| (from, first));
        }

        if cases.iter().all(|(_, gaps)| gaps[place].after.is_none()) {
            return None;
        }
    }
    Some(longest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_runs_on_through_a_case_that_has_no_access_but_not_across_cases_that_were_skipped() {
        let span = |from: f64| Span { from, to: from + 30.0 };
        let seen = |before, after| [Gaps { before, longest: 3.0, longest_from: 7.0, after: Some(after) }];
        let unseen = [Gaps { before: 30.0, ..Gaps::default() }];
        let [first, third, later] = [seen(1.0, 10.0), seen(5.0, 2.0), seen(2.0, 1.0)];

        let found =
            joined(&[(span(0.0), &first), (span(30.0), &unseen), (span(60.0), &third), (span(300.0), &later)]).unwrap();
        assert_eq!(found.iter().map(|gap| gap.duration).collect::<Vec<_>>(), [45.0, 45.0, 45.0, 3.0]);
        assert_eq!(found.iter().map(|gap| gap.from).collect::<Vec<_>>(), [20.0, 20.0, 20.0, 307.0]);
        assert_eq!(found[0].span, Span { from: 20.0, to: 65.0 });
        assert_eq!(joined(&[(span(0.0), &unseen), (span(30.0), &unseen)]), None);
    }
}
