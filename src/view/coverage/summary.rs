//! The answer, the key figures and the tables.

use super::words::{self, Words};
use crate::{
    chart::Ink,
    format::{
        error::listed,
        number::{counted, duration, fixed, grouped},
    },
    study::coverage::{
        Coverage,
        figures::{Figure, Scope},
        report::{ConstellationReport, Report, Summary},
        scenario::Requirement,
    },
    view::sheet::{Card, Sheet, Table, Tone, or_dash},
};

/// The most points that get a row in a table.
const LISTED_POINTS: usize = 60;

pub fn words(study: &Coverage) -> Words {
    Words { percentile: study.scenario.percentile, gap_limit_s: study.scenario.gap_limit_s }
}

/// Whose gaps to show: as the scenario asks, unless some part of the area is always in view.
pub fn gap_scope(study: &Coverage, report: &Report) -> Scope {
    let area_has_gaps = report.constellations.iter().all(|each| !each.summary.area.figures.always_seen());
    if area_has_gaps && study.scenario.view.gaps == Scope::Area { Scope::Area } else { Scope::Grid }
}

pub fn headline(study: &Coverage, report: &Report) -> Sheet {
    let all = &report.constellations;
    let scope = gap_scope(study, report);
    let meeting = all.iter().filter(|each| each.summary.meets_requirement == Some(true)).count();
    Sheet {
        answer: answer(study, report, scope),
        tone: study.scenario.requirement.map_or(Tone::Neutral, |_| Tone::of(meeting, all.len())),
        cards: all.iter().enumerate().map(|(index, each)| card(study, index, each, scope)).collect(),
        key: format!(
            "A revisit, or gap, is the wait from one access to the next. Grid mean: averaged over {}. \
             Worst point: where it is worst. Area: for seeing any part.",
            counted(study.targets.iter().filter(|target| target.weight > 0.0).count(), "point", "points")
        ),
        ..Sheet::default()
    }
}

fn card(study: &Coverage, index: usize, each: &ConstellationReport, scope: Scope) -> Card {
    const FIGURES_ON_A_CARD: usize = 4;
    let words = words(study);
    let (lead_figure, lead_scope) = study.scenario.leading_figure();
    let wanted = [
        (lead_figure, lead_scope),
        (Figure::MaxRevisit, Scope::WorstPoint),
        (Figure::MaxRevisit, scope.of_extremes()),
        (Figure::MeanRevisit, Scope::Grid),
        (Figure::Accesses, scope),
        (Figure::MeanAccess, scope),
    ];
    let distinct = wanted.iter().enumerate().filter(|(at, pair)| !wanted[..*at].contains(pair));

    let mut card =
        Card { ink: Some(Ink::Series(index)), meets: each.summary.meets_requirement, ..Card::new(&each.name) };
    for (_, &(figure, scope)) in distinct.take(FIGURES_ON_A_CARD) {
        card = card.with(words.scoped(figure, scope), words::value_in(each.summary.of(scope), figure));
    }
    if let Some(wait) = hidden_wait(&each.summary) {
        card = card.with("Wait at the span's end", format!("over {}", duration(wait)));
    }
    if let Some(loss) = &each.worst_loss {
        card = card.with(format!("Without {}", loss.name), words::value_in(loss.summary.of(lead_scope), lead_figure));
    }
    card
}

/// The longest wait at an end of the span, if it is longer than every gap.
fn hidden_wait(summary: &Summary) -> Option<f64> {
    let longest_gap = summary.worst_point.max_revisit_s?;
    summary.end_wait(Scope::WorstPoint).filter(|&wait| wait > longest_gap)
}

fn answer(study: &Coverage, report: &Report, scope: Scope) -> String {
    let all = &report.constellations;
    if all.iter().all(|each| each.summary.area.figures.accesses == 0.0) {
        return "No satellite ever sees the area: try another inclination, a wider sensor or more days.".into();
    }
    if all.iter().all(|each| each.summary.grid.census.always_seen == study.targets.len()) {
        return "Every point is in view all the time: there are no gaps.".into();
    }
    let mean = |each: &ConstellationReport| each.summary.grid.figures.mean_revisit_s;
    let always = all.iter().map(|each| each.summary.grid.census.always_seen).max().unwrap_or(0);
    let gapless = || match (always, all.len()) {
        (0, _) => "No point is seen twice".into(),
        (_, layouts) => format!(
            "{}{} of {} points are in view all the time, and no other is seen twice",
            if layouts > 1 { "At best " } else { "" },
            grouped(always),
            grouped(study.targets.len())
        ),
    };
    let first = match study.scenario.requirement {
        Some(requirement) => verdict(words(study), requirement, all),
        None => extent("The mean revisit (grid mean)", all, mean).unwrap_or_else(gapless),
    };
    let worst = match scope {
        _ if all.iter().any(|each| hidden_wait(&each.summary).is_some()) => {
            extent("the longest wait at any point, cut by the span,", all, |each| {
                each.summary.worst_gap(Scope::WorstPoint)
            })
        }
        Scope::Area => extent("the area's worst gap", all, |each| each.summary.area.figures.max_revisit_s),
        _ => extent("the longest gap at any point", all, |each| each.summary.worst_point.max_revisit_s),
    };
    let is_said_already = all.len() == 1
        && study.scenario.requirement.is_some_and(|asked| {
            let tested = all[0].summary.tested(asked);
            asked.figure == Figure::MaxRevisit && tested == all[0].summary.worst_gap(Scope::WorstPoint)
        });
    let worst = worst.filter(|_| !is_said_already);
    format!("{first}{}.", worst.map(|worst| format!("; {worst}")).unwrap_or_default())
}

fn verdict(words: Words, requirement: Requirement, all: &[ConstellationReport]) -> String {
    let asked = words.requirement(requirement);
    let meeting: Vec<&str> =
        all.iter().filter(|each| each.summary.meets_requirement == Some(true)).map(|each| each.name.as_str()).collect();
    match (all, meeting.len()) {
        ([only], _) if only.summary.grid.census.never_revisited > 0 => {
            format!("{} misses the {asked}, as it leaves points without a revisit", only.name)
        }
        ([only], met) => {
            let tested = only.summary.tested(requirement);
            let value = words::value(requirement.figure, tested);
            if met == 0 && tested > only.summary.of(requirement.scope).score(requirement.figure) {
                format!("{} misses the {asked}, with a wait of over {value} at an end of the span", only.name)
            } else {
                format!("{} {} the {asked}, with {value}", only.name, if met == 1 { "meets" } else { "misses" })
            }
        }
        (_, 0) => format!("No layout meets the {asked}"),
        ([_, _], 2) => format!("Both layouts meet the {asked}"),
        (_, met) if met == all.len() => format!("All {met} layouts meet the {asked}"),
        (_, met) => format!("Only {} meet{} the {asked}", listed(meeting, "and"), if met == 1 { "s" } else { "" }),
    }
}

/// "`subject` is …", or "`subject` runs from … to …" over the constellations that have the figure.
fn extent(
    subject: &str,
    all: &[ConstellationReport],
    time: impl Fn(&ConstellationReport) -> Option<f64>,
) -> Option<String> {
    let values = || all.iter().filter_map(|each| Some((time(each)?, &each.name)));
    let (least, most) = (values().min_by(|a, b| a.0.total_cmp(&b.0))?, values().max_by(|a, b| a.0.total_cmp(&b.0))?);
    Some(match (duration(least.0), duration(most.0)) {
        (low, high) if low != high => format!("{subject} runs from {low} ({}) to {high} ({})", least.1, most.1),
        (only, _) if values().count() < all.len() => format!("{subject} is {only} ({})", least.1),
        (only, _) => format!("{subject} is {only}"),
    })
}

pub fn tables(study: &Coverage, report: &Report) -> Vec<Table> {
    let (all, words) = (&report.constellations, words(study));
    let mut figures =
        Table::new("All figures", ["Figure"].into_iter().chain(all.iter().map(|each| each.name.as_str()))).caption(
            "Response time is the wait for an access from a random moment. A dash means too few accesses to measure.",
        );
    figures.row("Satellites", all.iter().map(|each| grouped(each.satellites)));
    let first = || study.fleets.iter().map(|fleet| fleet.designs().next());
    figures.row(
        "Mean altitude, km",
        first().map(|orbit| {
            or_dash(orbit, |orbit| fixed(1e-3 * (orbit.semi_major_axis - crate::astro::earth::RADIUS), 1))
        }),
    );
    figures
        .row("Inclination, °", first().map(|orbit| or_dash(orbit, |orbit| fixed(orbit.inclination.to_degrees(), 2))));
    for scope in [Scope::Grid, Scope::WorstPoint, Scope::Area] {
        for figure in Figure::ALL {
            figures.row(
                words.scoped(figure, scope),
                all.iter().map(|each| words::value_in(each.summary.of(scope), figure)),
            );
        }
    }
    let census = || all.iter().map(|each| each.summary.grid.census);
    figures
        .row("Longest wait at an end of the span", census().map(|census| or_dash(census.longest_end_wait_s, duration)));
    figures.row("Points always in view", census().map(|census| grouped(census.always_seen)));
    figures.row("Points never revisited", census().map(|census| grouped(census.never_revisited)));

    let chosen = &all[study.scenario.view.constellation as usize];
    let headings = ["Point".into()].into_iter().chain(Figure::ALL.map(|figure| words.name(figure)));
    let mut points = Table::new(format!("Each point, for {}", chosen.name), headings);
    if chosen.points.len() > LISTED_POINTS {
        points.caption = format!("The first {LISTED_POINTS} points. The report has them all.");
    }
    for point in chosen.points.iter().take(LISTED_POINTS) {
        points.row(
            point_name(&point.name, point.lat_deg, point.lon_deg),
            Figure::ALL.map(|figure| words::value_in(&point.figures, figure)),
        );
    }
    let mut losses = Table::new("With the worst single satellite lost", figures.headings.clone()).opened();
    let lost = || all.iter().map(|each| each.worst_loss.as_ref());
    losses.row("Satellite lost", lost().map(|loss| or_dash(loss, |loss| loss.name.clone())));
    for (figure, scope) in [
        (Figure::MeanRevisit, Scope::Grid),
        (Figure::MaxRevisit, Scope::WorstPoint),
        (Figure::MaxRevisit, Scope::Area),
        (Figure::Within2h, Scope::Area),
    ] {
        losses.row(
            words.scoped(figure, scope),
            lost().map(|loss| or_dash(loss, |loss| words::value_in(loss.summary.of(scope), figure))),
        );
    }
    losses.row(
        "Still meets the requirement",
        lost().map(|loss| {
            or_dash(loss.and_then(|loss| loss.summary.meets_requirement), |meets| {
                if meets { "yes" } else { "no" }.into()
            })
        }),
    );
    study.scenario.lose_one.then_some(losses).into_iter().chain([figures, points]).collect()
}

/// A point's name, or for want of one its position.
pub fn point_name(name: &str, lat_deg: f64, lon_deg: f64) -> String {
    let angle =
        |degrees: f64, sides: [&str; 2]| format!("{}°{}", fixed(degrees.abs(), 1), sides[usize::from(degrees < 0.0)]);
    if name.is_empty() {
        format!("{}\u{a0}{}", angle(lat_deg, ["N", "S"]), angle(lon_deg, ["E", "W"]))
    } else {
        name.into()
    }
}
