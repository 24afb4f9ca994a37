//! The rows of a verdict. Each is the worst of its metric's cases, and says which case that is.

use chrono::Datelike;

use super::{
    agenda::{Agenda, MAX_REPRESENTATIVES},
    gaps::{self, LongestGap},
    outcome::{CaseOutcome, Outcome},
};
use crate::{
    astro::time::Instant,
    format::{date, error::Key, number::fixed},
    model::{
        case::Span,
        event::Event,
        metric::{Metric, MetricValue},
        representatives::too_many,
        station::Station,
        verdict::{Row, WorstCase},
    },
    study::{
        access::life::MONTH,
        name::{StudyName, with_part},
        part::MissionPart,
    },
};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// A metric's value in one case.
struct Candidate<'a> {
    found: MetricValue,
    /// The index of the satellite among the agenda's satellites, or `None` for a season of the whole fleet.
    satellite: Option<usize>,
    /// The part of the mission's life that the case stands for. A closed form has none.
    span: Option<Span>,
    /// The dates of the value itself, which for a gap may run beyond the case.
    dates: Option<Span>,
    /// The gap that is the value, if it was joined from several cases.
    joined_gap: Option<LongestGap>,
    scenario_json: Option<&'a str>,
}

/// Returns a row for each metric on which the mission has a limit. `names_cases` asks for each row's worst case too.
pub fn limited(agenda: &Agenda, outcomes: &[Outcome], names_cases: bool) -> Vec<Row> {
    let row = |(study, metric): (StudyName, &'static Metric)| {
        let pending = Row::pending(metric, study.key(), metric.limit(&agenda.mission)?);
        Some(match outcomes.iter().find(|outcome| outcome.study == study) {
            Some(outcome) => worst(pending, agenda, study, Some(outcome), names_cases),
            None => pending.unjudged(format!("This requirement needs {}.", study.needs())),
        })
    };
    StudyName::all_metrics().into_iter().filter_map(row).collect()
}

/// Returns the worst value of each metric that is shown though the mission has no limit on it, as a row whose limit means nothing.
pub fn unlimited(agenda: &Agenda, outcomes: &[Outcome]) -> Vec<Row> {
    let is_shown =
        |(_, metric): &(StudyName, &Metric)| metric.is_always_shown && metric.limit(&agenda.mission).is_none();
    let row = |(study, metric): (StudyName, &'static Metric)| {
        let outcome = outcomes.iter().find(|outcome| outcome.study == study);
        worst(Row::pending(metric, study.key(), 0.0), agenda, study, outcome, true)
    };
    StudyName::all_metrics().into_iter().filter(is_shown).map(row).filter(|row| row.value.is_some()).collect()
}

fn worst(pending: Row, agenda: &Agenda, study: StudyName, outcome: Option<&Outcome>, names_cases: bool) -> Row {
    let metric = pending.metric;
    let mut candidates = closed_forms(agenda, study, metric);
    let is_closed_form = metric.input.is_none() && !candidates.is_empty();

    let outcome = outcome.filter(|_| !is_closed_form);
    if let Some(outcome) = outcome {
        match outcome.first() {
            None => return pending,
            Some(Err(error)) => return pending.unjudged(error.sentence()),
            Some(Ok(_)) => drop(candidates.splice(..0, computed(agenda, outcome, metric))),
        }
    }

    let candidates = counting(candidates, &pending);
    let rows: Vec<Row> = candidates.iter().map(|candidate| pending.clone().judged(&candidate.found)).collect();
    let by_standing = |&a: &usize, &b: &usize| rows[a].standing().partial_cmp(&rows[b].standing()).unwrap_or(a.cmp(&b));
    let Some(index) = (0..rows.len()).min_by(by_standing) else {
        return pending.unjudged(format!("{} does not compute this value with its current settings.", study.title()));
    };

    let mut row = Row { is_provisional: outcome.is_some_and(|outcome| !outcome.is_whole), ..rows[index].clone() };
    let [computed, all] = agenda.orbits_of(study);
    if row.is_met() && all > MAX_REPRESENTATIVES && !agenda.is_of_fleet(study) {
        row = Row { meets: None, ..row.unjudged(too_many(computed, all)) };
    }
    if let Some(start) = date::parse(&agenda.mission.start).filter(|_| names_cases) {
        describe(&mut row, Cases { agenda, start, candidates: &candidates, rows: &rows }, index);
    }
    row
}

/// Returns the candidates that count for a fleet. Another satellite of the same time replaces one that is idle, and, if one
/// satellite is enough for the metric, also one that does worse. A closed form replaces an idle satellite at any time.
fn counting<'a>(candidates: Vec<Candidate<'a>>, pending: &Row) -> Vec<Candidate<'a>> {
    let standing = |candidate: &Candidate| pending.clone().judged(&candidate.found).standing();
    let replaces = |other: &Candidate, one: &Candidate| {
        let is_better = || one.found.is_judged && other.found.value.is_some() && standing(other) > standing(one);
        !other.found.is_idle
            && other.span.is_none_or(|span| Some(span) == one.span)
            && (one.found.is_idle || is_better())
    };
    let is_replaced = |one: &Candidate| {
        (one.found.is_idle || pending.metric.is_of_best_satellite)
            && candidates.iter().any(|other| replaces(other, one))
    };
    let counts: Vec<bool> = candidates.iter().map(|one| !is_replaced(one)).collect();
    candidates.into_iter().zip(counts).filter_map(|(candidate, counts)| counts.then_some(candidate)).collect()
}

fn closed_forms(agenda: &Agenda, study: StudyName, metric: &Metric) -> Vec<Candidate<'static>> {
    // Only a metric that is always shown has a closed form, which spares the others the conversion of each orbit.
    let satellites = if metric.is_always_shown { agenda.representatives.min(MAX_REPRESENTATIVES) } else { 0 };
    let candidate = |satellite: usize| {
        let orbit = agenda.mission.mean_elements(&agenda.satellites[satellite].orbit)?;
        let found = with_part!(study, S => S::closed_form(metric, &agenda.mission, &orbit))?;
        Some(Candidate {
            found,
            satellite: Some(satellite),
            span: None,
            dates: None,
            joined_gap: None,
            scenario_json: None,
        })
    };
    (0..satellites).filter_map(candidate).collect()
}

/// Returns a metric's value in each case that a study has run, with any gaps joined across the cases.
fn computed<'a>(agenda: &Agenda, outcome: &'a Outcome, metric: &Metric) -> Vec<Candidate<'a>> {
    let first_span = agenda.first_spans.iter().find(|(study, _)| *study == outcome.study).map(|(_, span)| *span);
    let candidate = |CaseOutcome { satellite, span, is_season, assessment }: &'a CaseOutcome| {
        let (found, scenario_json) = match assessment {
            Ok(findings) => (
                findings.values.iter().find(|found| found.metric == metric.key)?.clone(),
                findings.scenario_json.as_deref(),
            ),
            Err(error) => (MetricValue::unjudged(metric, error.sentence()), None),
        };
        // A season has no products of other studies, so a metric that needs them is left to the other cases.
        if *is_season && found.is_idle {
            return None;
        }
        let span = span.or(first_span).or(Some(Span { from: 0.0, to: MONTH }));
        let satellite = (!is_season).then_some(*satellite);
        Some(Candidate { found, satellite, span, dates: span, joined_gap: None, scenario_json })
    };
    let mut candidates: Vec<Candidate> = outcome.cases.iter().filter_map(candidate).collect();

    let has_gaps = |candidate: &Candidate| !candidate.found.gaps.is_empty();
    let with_gaps = candidates.iter().filter(|each| has_gaps(each));
    let cases: Vec<_> = with_gaps.filter_map(|each| Some((each.span?, &each.found.gaps[..]))).collect();
    let is_of_places = cases.first().is_some_and(|(_, gaps)| gaps.len() > 1);
    // A single case has its study's own figure, and a place that is never seen leaves each case its study's reason.
    if let Some(joined) = gaps::joined(&cases).filter(|joined| joined.len() > 1) {
        for (candidate, gap) in candidates.iter_mut().filter(|each| has_gaps(each)).zip(joined) {
            let place = if is_of_places { Some(gap.place) } else { candidate.found.place };
            candidate.found =
                MetricValue { place, cause: candidate.found.cause.take(), ..MetricValue::new(metric, gap.duration) };
            candidate.dates = Some(gap.span);
            candidate.joined_gap = Some(gap);
        }
    }
    candidates
}

/// A metric's cases, each with its row.
#[derive(Clone, Copy)]
struct Cases<'a> {
    agenda: &'a Agenda,
    start: Instant,
    candidates: &'a [Candidate<'a>],
    rows: &'a [Row],
}

impl Cases<'_> {
    fn day(self, t: f64) -> String {
        self.start.after(t).to_string().split('T').next().unwrap_or_default().into()
    }

    /// Returns one of the area's points.
    fn site(self, index: usize) -> Option<Station> {
        Some(self.agenda.mission.area.as_ref()?.targets(&Key::ROOT).ok()?.into_iter().nth(index)?.site)
    }

    /// Returns a point's name, or else its latitude and longitude.
    fn place(site: &Station) -> String {
        let angle = |degrees: f64, letters: [char; 2]| {
            format!("{}°\u{a0}{}", fixed(degrees.abs(), 2), letters[usize::from(degrees < 0.0)])
        };
        let position = || format!("{}, {}", angle(site.lat_deg, ['N', 'S']), angle(site.lon_deg, ['E', 'W']));
        site.name.clone().filter(|name| !name.is_empty()).unwrap_or_else(position)
    }

    /// Returns the moment of a case, in the mission's time. A case that has no such moment gives the start of its dates.
    fn event(self, index: usize, site: Option<&Station>, has_dates: bool) -> Option<Event> {
        let Candidate { found, span, joined_gap, .. } = &self.candidates[index];
        let position = site.map(|site| [site.lon_deg, site.lat_deg]);
        if let Some(gap) = joined_gap {
            return (gap.duration > 0.0).then(|| Event::gap(gap.from, gap.duration, position));
        }

        // A case may run on into the next month, in which a decaying fleet is drawn with that month's lower orbits.
        let span = (*span)?;
        let is_drawn_there = |event: &&Event| event.time_s <= span.duration() || !self.agenda.mission.is_adrift();
        match found.event.as_ref().filter(is_drawn_there) {
            Some(event) => Some(Event { time_s: span.from + event.time_s, ..event.clone() }),
            None if has_dates || site.is_some() => {
                Some(Event { time_s: span.from, position, clause: "its worst month begins now".into() })
            }
            None => None,
        }
    }

    /// Returns a sentence on what makes a case bad, with the months for which the same holds in the cases around it.
    fn advice(self, index: usize) -> Option<String> {
        let dates = self.candidates[index].dates?;
        let is_within = |each: &Candidate| each.span.is_some_and(|span| span.to > dates.from && span.from < dates.to);
        let within = self.candidates.iter().position(|each| is_within(each) && each.found.cause.is_some())?;
        let cause = self.candidates[within].found.cause.as_ref()?;

        let has_cause = |each: &&Candidate| each.found.cause.as_ref() == Some(cause);
        let first = self.candidates[..=within].iter().rev().take_while(has_cause).last()?;
        let last = self.candidates[within..].iter().take_while(has_cause).last()?;
        let [from, to] =
            [first.span?, last.span?].map(|span| MONTHS[self.start.after(span.middle()).civil().month0() as usize]);

        let when = match from == to {
            _ if self.candidates.iter().all(|each| has_cause(&each)) => "All the time".into(),
            true => format!("In {from}"),
            false => format!("From {from} to {to}"),
        };
        Some(format!("{when} {cause}. Try another local time, more planes, or a lower limit on the Sun's elevation."))
    }
}

/// Gives a row its worst case, which is the one at `index`, and its margin over the years.
fn describe(row: &mut Row, cases: Cases, index: usize) {
    let Cases { agenda, candidates, rows, .. } = cases;
    let worst = &candidates[index];
    let changes_in_time = candidates.iter().any(|each| each.span.is_some_and(|span| span.from > 0.0));
    // A closed form is the same for all satellites of a shell, and the best satellite is not a worst case.
    let is_of_one_satellite = !row.metric.is_of_best_satellite && (worst.span.is_some() || agenda.representatives > 1);
    let names_satellite = is_of_one_satellite && candidates.iter().any(|each| each.satellite > Some(0));
    let is_constant = candidates.iter().all(|each| each.found.value.is_some() && each.found.value == worst.found.value);

    let site = worst.found.place.and_then(|place| cases.site(place));
    let named = WorstCase {
        satellite: match worst.satellite {
            Some(index) => names_satellite.then(|| agenda.satellites[index].name.clone()),
            None => worst.found.satellite.clone(),
        },
        place: site.as_ref().map(Cases::place),
        dates: worst
            .dates
            .filter(|_| changes_in_time && !is_constant)
            .map(|span| [cases.day(span.from), cases.day(span.to)]),
        scenario: None,
    };
    row.event = cases.event(index, site.as_ref(), named.dates.is_some());
    if named != WorstCase::default() {
        let scenario = worst.scenario_json.and_then(|json| serde_json::from_str(json).ok());
        row.worst_case = Some(WorstCase { scenario, ..named });
    }
    if let Some(advice) = cases.advice(index).filter(|_| !row.is_met()) {
        row.note = Some(row.note.take().map_or_else(|| advice.clone(), |note| format!("{note} {advice}")));
    }
    if !changes_in_time {
        return;
    }

    let missed = candidates.iter().zip(rows).filter(|(_, row)| row.meets == Some(false));
    row.first_miss = missed.filter_map(|(each, _)| Some(each.dates?.from)).reduce(f64::min).map(|t| cases.day(t));

    let point =
        |(each, row): (&Candidate, &Row)| Some([each.span?.middle(), row.meets.map(|_| row.margin.unwrap_or(-1.0))?]);
    row.margins = candidates.iter().zip(rows).filter_map(point).collect();
    row.margins.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    row.margins.dedup_by_key(|[t, _]| *t);
}
