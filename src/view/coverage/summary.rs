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
        number::{counted, duration, figure, fixed, grouped, round_duration},
    },
    model::{
        coverage_figure::{Figure, Scope},
        requirement::Requirement,
    },
    study::coverage::{
        Coverage,
        figures::Figures,
        mission::{LATENCY, MAX_GAP, ORDER, REVISIT},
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
             Worst point: the point with the worst value. Area: an access to any part counts.",
            counted(weighted_points, "point", "points")
        ),
        ..sheet
    }
}

/// Returns the figure that a metric stands for, and the constellation that it is of if there are several.
pub fn metric_name(study: &Coverage, report: &Report, key: &str) -> Option<String> {
    let own = study.scenario.requirements();
    let required = [(REVISIT.key, own.revisit), (LATENCY.key, own.latency), (ORDER.key, own.order_to_delivery)];
    let (figure, scope) = match required.into_iter().find(|&(metric, _)| metric == key) {
        Some((_, Some(Requirement { figure, scope, .. }))) => (figure, scope),
        _ if key == MAX_GAP.key || key == REVISIT.key => (Figure::MaxRevisit, Scope::WorstPoint),
        _ => return None,
    };
    let of_first = report.constellations.get(1).map(|_| format!(" of “{}”", report.constellations[0].name));
    Some(Words::of(&study.scenario).scoped(figure, scope) + &of_first.unwrap_or_default())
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

    let mut sentences = match study.scenario.requirement {
        Some(requirement) => verdict(study, requirement, all),
        None => typical_wait(study, all).unwrap_or_else(|| vec![no_revisit_clause(study, all)]),
    };
    sentences.extend(max_gap_clause(all, gap_scope).filter(|_| !verdict_gives_max_gap(study, all)));
    sentences.iter().map(|sentence| format!("{sentence}.")).collect::<Vec<_>>().join(" ")
}

/// Returns the start of a sentence that gives a wait, such as "A typical place in Italy waits 3.17 h between passes".
fn wait_in_words(study: &Coverage, figure: Figure, scope: Scope, value: &str) -> String {
    let name = study.scenario.area.name();
    let within = name.as_ref().map_or_else(String::new, |name| format!(" in {name}"));
    let whole = name.as_deref().unwrap_or("the area");
    let place = match scope {
        _ if study.targets.len() == 1 => name.clone().unwrap_or("The place".into()),
        Scope::Grid => format!("A typical place{within}"),
        Scope::WorstPoint => format!("The worst place{within}"),
        Scope::Area => String::new(),
    };
    match (figure, place.is_empty()) {
        (Figure::MeanRevisit, true) => format!("Some part of {whole} is seen every {value} on average"),
        (Figure::MaxRevisit, true) => format!("Some part of {whole} is seen at least every {value}"),
        (Figure::MeanRevisit, false) => format!("{place} waits {value} between passes on average"),
        (Figure::MaxRevisit, false) => format!("{place} waits up to {value} between passes"),
        (Figure::MeanResponse, false) => format!("{place} waits {value} on average for the next pass"),
        _ => {
            format!("The {}{within} is {value}", Words::of(&study.scenario).scoped(figure, scope).to_ascii_lowercase())
        }
    }
}

/// Returns the sentence that goes with a mean revisit, since bunched passes shorten that but not the response time.
fn response_sentence(figure: Figure, figures: &Figures) -> Option<String> {
    words::response_note(figure, figures)
        .map(|note| format!("From a random moment, the {}", note.replacen("time ", "time is ", 1)))
}

/// Returns the sentences that open the answer when there is no requirement. They speak of the best constellation.
fn typical_wait(study: &Coverage, all: &[ConstellationReport]) -> Option<Vec<String>> {
    let waits = || all.iter().filter_map(|each| Some((each.summary.grid.figures.mean_revisit_s?, each)));
    let (least, best) = waits().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let opening = wait_in_words(study, Figure::MeanRevisit, Scope::Grid, &duration(least));
    if all.len() == 1 {
        return Some(
            [opening].into_iter().chain(response_sentence(Figure::MeanRevisit, &best.summary.grid.figures)).collect(),
        );
    }

    let (most, worst) = waits().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let other = (duration(most) != duration(least)).then(|| format!("With “{}” it is {}", worst.name, duration(most)));
    Some([opening, format!("That is for “{}”", best.name)].into_iter().chain(other).collect())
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
        Some(requirement) => format!("{shares} {}.", verdict(study, requirement, all).join(". ")),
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
        let subject = "The longest wait at any point, which the analysis interval cuts short,";
        range_clause(subject, all, |summary| summary.worst_gap(Scope::WorstPoint))
    } else if gap_scope == Scope::Area {
        range_clause("The longest time in which no part is seen", all, |summary| summary.area.figures.max_revisit_s)
    } else {
        range_clause("The maximum gap at any point", all, |summary| summary.worst_point.max_revisit_s)
    }
}

/// Returns whether the verdict on a single constellation already quotes the maximum gap at any point.
fn verdict_gives_max_gap(study: &Coverage, all: &[ConstellationReport]) -> bool {
    let [only] = all else { return false };
    let Some(requirement) = study.scenario.requirement else { return false };

    requirement.figure == Figure::MaxRevisit
        && only.summary.tested(requirement) == only.summary.worst_gap(Scope::WorstPoint)
}

/// Returns the sentences that hold the constellations against the revisit requirement. The first gives the best one's wait.
fn verdict(study: &Coverage, requirement: Requirement, all: &[ConstellationReport]) -> Vec<String> {
    let Requirement { figure, scope, limit_s } = requirement;
    let limit = format!("{} limit", round_duration(limit_s).replace("days", "day"));
    let tested = |each: &ConstellationReport| {
        each.summary.tested(requirement).filter(|_| each.summary.grid.census.never_revisited == 0)
    };
    let best = all.iter().filter_map(|each| Some((tested(each)?, each))).min_by(|a, b| a.0.total_cmp(&b.0));
    let Some((wait, ConstellationReport { name, summary, .. })) = best else {
        let area = study.scenario.area.name().unwrap_or("the area".into());
        let advice = "Try another inclination, a wider sensor or more days";
        return vec![format!("Not all of {area} is seen twice, so the {limit} is missed"), advice.into()];
    };

    let opening = match wait > 0.0 {
        true => wait_in_words(study, figure, scope, &duration(wait)),
        false => "The area is in view without a gap".into(),
    };
    let side = if summary.meets_revisit == Some(true) { "within" } else { "over" };
    let mut sentences = match all.len() {
        1 => vec![format!("{opening}, {side} the {limit}")],
        _ => vec![opening, format!("That is for “{name}”, and {side} the {limit}")],
    };

    if Some(wait) > summary.of(scope).score(figure) {
        sentences.push("That wait is cut short by an end of the analysis interval, and may be longer".into());
    }
    let misses = all.iter().filter(|each| each.summary.meets_revisit != Some(true));
    let missing: Vec<String> = misses.map(|each| format!("“{}”", each.name)).collect();
    sentences.extend(match missing.len() {
        _ if all.len() == 1 => response_sentence(figure, summary.of(scope)),
        0 => Some("Every constellation meets the limit".into()),
        count if count == all.len() => Some("No constellation meets the limit".into()),
        _ => Some(format!(
            "{} {} the limit",
            listed(&missing, "and"),
            if missing.len() == 1 { "misses" } else { "miss" }
        )),
    });
    sentences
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
