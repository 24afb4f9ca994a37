//! The answer and the key figures of the coverage study.

use super::{
    element,
    gaps::shown_scope,
    words::{self, Words},
};
use crate::{
    chart::Ink,
    format::{
        error::listed,
        number::{counted, duration, figure, fixed, grouped},
    },
    model::{
        coverage_figure::{Figure, Scope},
        requirement::Requirement,
    },
    study::coverage::{
        Coverage,
        report::{ConstellationReport, Report, Summary},
    },
    view::sheet::{Card, Sheet, Tone},
};

const FIGURES_ON_A_CARD: usize = 4;

/// Returns `sheet` with the answer and a card for each constellation. It adds no chart or table.
pub fn headline(study: &Coverage, report: &Report, sheet: Sheet) -> Sheet {
    let all = &report.constellations;
    let gap_scope = shown_scope(study, report);
    let tone = match study.scenario.requirements().leading() {
        Some(_) => Tone::of(all.iter().filter(|each| each.summary.meets_requirement == Some(true)).count(), all.len()),
        None => Tone::Neutral,
    };
    let weighted_points = study.targets.iter().filter(|target| target.weight > 0.0).count();

    Sheet {
        answer: answer(study, all, gap_scope),
        tone,
        cards: all.iter().enumerate().map(|(index, each)| card(study, index, each, gap_scope)).collect(),
        key: format!(
            "A revisit, or gap, is the wait from one access to the next; the response time is the wait from a random \
             moment. Grid mean: averaged over {}. \
             Worst point: where it is worst. Area: for seeing any part.",
            counted(weighted_points, "point", "points")
        ),
        ..sheet
    }
}

fn names_meeting_requirement(all: &[ConstellationReport]) -> Vec<&str> {
    all.iter().filter(|each| each.summary.meets_revisit == Some(true)).map(|each| each.name.as_str()).collect()
}

/// Returns the figures of merit that a card shows, the most important first.
fn key_figures(study: &Coverage, gap_scope: Scope) -> Vec<(Figure, Scope)> {
    let scenario = &study.scenario;
    let mut candidates: Vec<(Figure, Scope)> =
        scenario.requirement.iter().map(|required| (required.figure, required.scope)).collect();
    if scenario.min_satellites > 1 {
        candidates.extend([(Figure::TimeCovered, Scope::Grid), (Figure::TimeCovered, Scope::WorstPoint)]);
    }
    if candidates.is_empty() {
        candidates.push((Figure::MeanRevisit, Scope::Grid));
    }
    candidates.extend([
        (Figure::MaxRevisit, Scope::WorstPoint),
        (Figure::MaxRevisit, gap_scope.of_extremes()),
        (Figure::MeanRevisit, Scope::Grid),
        (Figure::Accesses, gap_scope),
        (Figure::MeanAccess, gap_scope),
    ]);

    let mut distinct = Vec::new();
    for (figure, scope) in candidates {
        if distinct.len() >= FIGURES_ON_A_CARD || distinct.contains(&(figure, scope)) {
            continue;
        }
        distinct.push((figure, scope));
        // Bunched passes shorten the mean revisit but not the response time, so the response time is always shown with
        // it.
        if figure == Figure::MeanRevisit && !distinct.contains(&(Figure::MeanResponse, scope)) {
            distinct.push((Figure::MeanResponse, scope));
        }
    }
    if scenario.downlink.is_some() {
        distinct.extend([(Figure::MeanLatency, Scope::Grid), (Figure::MaxLatency, Scope::WorstPoint)]);
    }
    if scenario.uplink.is_some() {
        distinct.extend([(Figure::MeanOrderToDelivery, Scope::Grid), (Figure::MaxOrderToDelivery, Scope::WorstPoint)]);
    }
    distinct
}

fn card(study: &Coverage, index: usize, constellation: &ConstellationReport, gap_scope: Scope) -> Card {
    let words = Words::of(&study.scenario);
    let summary = &constellation.summary;

    let mut card =
        Card { ink: Some(Ink::Series(index)), meets: summary.meets_requirement, ..Card::new(&constellation.name) };
    for (figure, scope) in key_figures(study, gap_scope) {
        card = card.with(words.scoped(figure, scope), words::value_in(summary.of(scope), figure));
    }

    if let [shell] = &constellation.shells[..]
        && element::shape(&study.scenario.constellations[index])
            .is_some_and(|shape| shape.local_time_h.is_some() || shape.repeat.is_some())
    {
        card = card
            .with("Orbit", format!("{}\u{a0}km, {}°", figure(shell.altitude_km, 3), fixed(shell.inclination_deg, 2)));
    }
    if let Some(end_gap) = summary.hidden_wait(Scope::WorstPoint) {
        card = card.with("End gap (truncated)", format!("over {}", duration(end_gap)));
    }
    if let Some(loss) = &constellation.worst_loss {
        let (figure, scope) = study.scenario.leading_figure();
        let figures = loss.summary.of(scope);
        let value = words::value_in(figures, figure) + &words::response_beside(figure, figures);
        card = card.with(format!("Without {}", loss.name), value);
    }
    card
}

fn answer(study: &Coverage, all: &[ConstellationReport], gap_scope: Scope) -> String {
    if study.scenario.min_satellites > 1 {
        return several_in_view(study, all);
    }
    if all.iter().all(|each| each.summary.area.figures.accesses == 0.0) {
        return "No satellite ever sees the area: try another inclination, a wider sensor or more days.".into();
    }
    if all.iter().all(|each| each.summary.grid.census.always_seen == study.targets.len()) {
        return "Every point is in view all the time: there are no gaps.".into();
    }

    let opening = match study.scenario.requirement {
        Some(requirement) => verdict(Words::of(&study.scenario), requirement, all),
        None => mean_revisit_clause(all).unwrap_or_else(|| no_revisit_clause(study, all)),
    };
    match max_gap_clause(all, gap_scope) {
        Some(max_gap) if !verdict_gives_max_gap(study, all) => format!("{opening}; {max_gap}."),
        _ => format!("{opening}."),
    }
}

/// Returns the clause on the mean revisit that opens the answer when there is no requirement. It gives the response
/// time only for a single constellation; for several, the cards give it.
fn mean_revisit_clause(all: &[ConstellationReport]) -> Option<String> {
    let clause = range_clause("The mean revisit (grid mean)", all, |summary| summary.grid.figures.mean_revisit_s)?;
    Some(match all {
        [only] => clause + &words::response_beside(Figure::MeanRevisit, &only.summary.grid.figures),
        _ => clause,
    })
}

/// Returns the answer for a scenario in which a point needs several satellites in view at once. It reports the share of
/// the time covered, which then matters most.
fn several_in_view(study: &Coverage, all: &[ConstellationReport]) -> String {
    let subject = format!("{} satellites", study.scenario.min_satellites);
    if all.iter().all(|each| each.summary.area.figures.accesses == 0.0) {
        return format!("No point ever has {subject} in view at once.");
    }
    if all.iter().all(|each| each.summary.grid.census.always_seen == study.targets.len()) {
        return format!("Every point has at least {subject} in view all the time.");
    }

    let share = |each: &ConstellationReport| {
        let of = |scope| words::value_in(each.summary.of(scope), Figure::TimeCovered);
        let name = if all.len() > 1 { format!(" ({})", each.name) } else { String::new() };
        format!("{} of the time, and {} at the worst point{name}", of(Scope::Grid), of(Scope::WorstPoint))
    };
    let shares = format!("At least {subject} are in view {}.", all.iter().map(share).collect::<Vec<_>>().join("; "));
    match study.scenario.requirement {
        Some(requirement) => format!("{}. {shares}", verdict(Words::of(&study.scenario), requirement, all)),
        None => shares,
    }
}

/// Returns the clause that opens the answer when no point has a gap between two accesses.
fn no_revisit_clause(study: &Coverage, all: &[ConstellationReport]) -> String {
    let always_seen = all.iter().map(|each| each.summary.grid.census.always_seen).max().unwrap_or(0);
    if always_seen == 0 {
        return "No point is seen twice".into();
    }

    format!(
        "{}{} of {} points are in view all the time, and no other is seen twice",
        if all.len() > 1 { "At best " } else { "" },
        grouped(always_seen),
        grouped(study.targets.len())
    )
}

fn max_gap_clause(all: &[ConstellationReport], gap_scope: Scope) -> Option<String> {
    if all.iter().any(|each| each.summary.hidden_wait(Scope::WorstPoint).is_some()) {
        let subject = "the longest wait at any point, truncated by the analysis interval,";
        range_clause(subject, all, |summary| summary.worst_gap(Scope::WorstPoint))
    } else if gap_scope == Scope::Area {
        range_clause("the area's maximum gap", all, |summary| summary.area.figures.max_revisit_s)
    } else {
        range_clause("the maximum gap at any point", all, |summary| summary.worst_point.max_revisit_s)
    }
}

/// Returns whether the verdict on a single constellation already quotes the maximum gap at any point.
fn verdict_gives_max_gap(study: &Coverage, all: &[ConstellationReport]) -> bool {
    let [only] = all else { return false };
    let Some(requirement) = study.scenario.requirement else { return false };

    requirement.figure == Figure::MaxRevisit
        && only.summary.tested(requirement) == only.summary.worst_gap(Scope::WorstPoint)
}

fn verdict(words: Words, requirement: Requirement, all: &[ConstellationReport]) -> String {
    if let [only] = all {
        return single_verdict(words, requirement, only);
    }

    let required = words.requirement(requirement);
    let meeting = names_meeting_requirement(all);
    match meeting.len() {
        0 => format!("No constellation meets the {required}"),
        2 if all.len() == 2 => format!("Both constellations meet the {required}"),
        count if count == all.len() => format!("All {count} constellations meet the {required}"),
        1 => format!("Only {} meets the {required}", listed(meeting, "and")),
        _ => format!("Only {} meet the {required}", listed(meeting, "and")),
    }
}

fn single_verdict(words: Words, requirement: Requirement, constellation: &ConstellationReport) -> String {
    let ConstellationReport { name, summary, .. } = constellation;
    let required = words.requirement(requirement);
    if summary.grid.census.never_revisited > 0 {
        return format!("{name} misses the {required}, as it leaves points without a revisit");
    }

    let tested = summary.tested(requirement);
    let is_an_end_gap = tested > summary.of(requirement.scope).score(requirement.figure);
    let value = words::value(requirement.figure, tested)
        + &words::response_beside(requirement.figure, summary.of(requirement.scope));

    if summary.meets_revisit == Some(true) {
        format!("{name} meets the {required}, with {value}")
    } else if is_an_end_gap {
        format!("{name} misses the {required}, with a wait of over {value} at an end of the analysis interval")
    } else {
        format!("{name} misses the {required}, with {value}")
    }
}

/// Returns the clause "`subject` is …" or "`subject` runs from … to …" for a duration that `time` reads from each
/// constellation, s. Constellations with no value are skipped, and the result is `None` if none has one.
pub fn range_clause(
    subject: &str,
    all: &[ConstellationReport],
    time: impl Fn(&Summary) -> Option<f64>,
) -> Option<String> {
    let times: Vec<(f64, &str)> =
        all.iter().filter_map(|each| Some((time(&each.summary)?, each.name.as_str()))).collect();
    let &(min, min_name) = times.iter().min_by(|(a, _), (b, _)| a.total_cmp(b))?;
    let &(max, max_name) = times.iter().max_by(|(a, _), (b, _)| a.total_cmp(b))?;

    let low = duration(min);
    let high = duration(max);
    Some(if low != high {
        format!("{subject} runs from {low} ({min_name}) to {high} ({max_name})")
    } else if times.len() < all.len() {
        format!("{subject} is {low} ({min_name})")
    } else {
        format!("{subject} is {low}")
    })
}
