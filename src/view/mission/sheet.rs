//! A mission's verdict in words and tables, with each study's main chart and method.

use super::{
    charts, explore, fleet, form, globe, margins, options, place, study_summary::StudySummary, typical, words,
};
use crate::{
    chart::{Chart, Click},
    format::{error::listed, number, typed},
    mission::{
        MissionAnalysis,
        agenda::trades_skip_months,
        report::{Figure, Report},
        scenario::Scenario,
    },
    model::{metric::Topic, verdict::Row},
    study::name::StudyName,
    trade::window::Concession,
    view::{
        differences::Difference,
        form::{Form, Place, Section},
        method,
        sheet::{Brief, Card, Compliance, KeyFigure, Sheet, StudyPage, Table, Tone},
    },
};

/// The most missed requirements for which the answer gives figures. If more are missed, it only names them.
const MAX_QUOTED: usize = 2;
/// The most separate ranges of altitude that the answer lists.
const MAX_RUNS: usize = 3;

pub fn of(analysis: &MissionAnalysis, report: &Report) -> Sheet {
    let scenario = &analysis.scenario;
    let values = typed::write(scenario);
    let mut inputs = Form::new(&values);
    form::build(&mut inputs, scenario);

    let (verdict, tone) = verdict(scenario, &report.requirements);
    let window = window_sentence(scenario, report);
    let mut sheet = Sheet {
        answer: [verdict].into_iter().chain(window).collect::<Vec<_>>().join(" "),
        tone,
        compliance: report.requirements.iter().map(|row| compliance(scenario, report, row)).collect(),
        panels: explore::panels(scenario, report, &inputs.sections),
        cards: Vec::from_iter(figures(report)),
        method: method::used(analysis),
        ..Sheet::default()
    };

    sheet.charts.extend(charts::window(scenario, report));
    sheet.charts.extend(charts::map(scenario, report));
    sheet.charts.extend(margins::chart(scenario, report));
    let mut of_coverage = None;
    let mut brief = Brief { fleet: fleet::card(&scenario.mission), ..Brief::default() };
    for outcome in &report.studies {
        let Some(StudySummary { answer, main_chart, map, animation, cards, method, copied }) =
            StudySummary::of(outcome)
        else {
            continue;
        };
        let study = outcome.study;
        of_coverage = of_coverage.or(animation);
        brief.map = brief.map.or(map);
        brief.studies.push(StudyPage {
            study: study.key().into(),
            title: study.title().into(),
            answer: answer.clone(),
            cards,
        });
        sheet.charts.extend(main_chart.map(|chart| study_chart(outcome.study, chart, answer)));
        sheet.method += &format!("<h2>{}</h2>{method}", outcome.study.title());
        sheet.copied = sheet.copied.or(copied);
    }

    brief.studies.sort_by_key(|page| StudyName::ALL.iter().position(|study| study.key() == page.study));
    sheet.brief = Some(brief);
    sheet.animation = Some(globe::animation(scenario, of_coverage));
    sheet.panels.splice(..0, place::sketch_panel(scenario));
    sheet.tables.extend(assumptions(scenario, &inputs.sections));
    sheet.tables.extend(settings(scenario));
    sheet
}

fn study_chart(study: StudyName, chart: Chart, answer: String) -> Chart {
    Chart {
        id: study.key().into(),
        title: format!("{}: {}", study.title(), chart.title),
        caption: answer,
        click: Click::Nothing,
        navigable: false,
        wide: false,
        ..chart
    }
}

fn compliance(scenario: &Scenario, report: &Report, row: &Row) -> Compliance {
    // The report's note on a study that has failed names keys, which a script needs and a reader does not.
    let outcome = report.studies.iter().find(|outcome| outcome.study.key() == row.study);
    let failure =
        outcome.and_then(|outcome| Some(options::describe_error(scenario, outcome.study, outcome.own_error.as_ref()?)));
    let response = row.mean_response_s.map(|seconds| format!("; mean response time {}", number::duration(seconds)));
    Compliance {
        metric: row.metric.key.into(),
        name: words::title(row.metric),
        definition: words::definition(&scenario.mission, row.metric) + &response.unwrap_or_default(),
        has_chosen_statistic: row.metric.input.is_some_and(|input| scenario.mission.limits.wait(input).is_some()),
        study: row.study.into(),
        value: words::value(row),
        limit: words::limit(row),
        margin: words::margin(row),
        share: row.margin,
        group: row.metric.topic.heading().into(),
        meets: row.meets,
        note: failure.or_else(|| row.note.clone()).unwrap_or_default(),
        worst_case: row.worst_case.as_ref().map(words::worst_case).unwrap_or_default(),
        worst_scenario: row.worst_case.as_ref().and_then(|case| Some(case.scenario.as_ref()?.to_string())),
        moment: row.event.as_ref().map(|event| globe::moment(row.metric, event)),
        pinned: None,
    }
}

fn verdict(scenario: &Scenario, rows: &[Row]) -> (String, Tone) {
    let those = |is_one: fn(&Row) -> bool| rows.iter().filter(|row| is_one(row)).collect::<Vec<_>>();
    let met = those(Row::is_met).len();
    let missed = those(|row| row.meets == Some(false));
    let unjudged = those(|row| row.meets.is_none() && !row.is_pending);
    let names = |rows: &[&Row]| listed(rows.iter().map(|row| row.metric.label), "and");

    if rows.is_empty() {
        return ("The mission has no requirement to meet. Set some under Requirements.".into(), Tone::Neutral);
    }
    if rows.iter().any(|row| row.is_pending || row.is_provisional) {
        let requirements = words::requirements(rows.len());
        return (
            format!(
                "So far the mission meets {met} of its {requirements}. This is provisional until every month of the mission is computed."
            ),
            Tone::Neutral,
        );
    }
    if met == rows.len() {
        let all = if met == 1 { "its requirement".into() } else { format!("all {met} requirements") };
        return (format!("The mission meets {all}."), Tone::Good);
    }

    let mut clauses = Vec::new();
    if missed.len() > MAX_QUOTED {
        clauses.push(format!("misses {}", names(&missed)));
    } else if !missed.is_empty() {
        clauses.push(format!("misses {}", listed(missed.iter().map(|row| shortfall(scenario, row)), "and")));
    }
    if !unjudged.is_empty() {
        clauses.push(format!("cannot be judged on {}", names(&unjudged)));
    }
    let text =
        format!("The mission meets {met} of {}. It {}.", words::requirements(rows.len()), clauses.join(", and "));
    (text, if missed.is_empty() { Tone::Mixed } else { Tone::Bad })
}

/// Returns a missed requirement in words, such as "revisit (4.1 days; the limit is 3 days)".
fn shortfall(scenario: &Scenario, row: &Row) -> String {
    let is_assumed = row.metric.input.is_some_and(|input| typical::is_limit_assumed(scenario, input));
    let limit =
        format!("the {}limit is {}", if is_assumed { "assumed " } else { "" }, words::amount(row.metric, row.limit));
    match row.value {
        Some(_) => format!("{} ({}; {limit})", row.metric.label, words::value(row)),
        None if is_assumed => format!("{} ({limit})", row.metric.label),
        None => row.metric.label.into(),
    }
}

/// Returns the card of the figures on which the mission has no limit.
fn figures(report: &Report) -> Option<Card> {
    let key_figure = |Figure { metric, value, event, .. }: &Figure| KeyFigure {
        label: words::title(metric),
        value: words::amount(metric, *value),
        moment: event.as_ref().map(|event| globe::moment(metric, event)),
        pinned: None,
    };
    let figures: Vec<_> = report.figures.iter().map(key_figure).collect();
    (!figures.is_empty()).then(|| Card { figures, ..Card::new("Results with no requirement") })
}

fn window_sentence(scenario: &Scenario, report: &Report) -> Option<String> {
    let window = report.window.as_ref().filter(|window| window.is_whole)?;
    let run = |&[low, high]: &[f64; 2]| match low == high {
        true => format!("at {}", words::kilometres(low)),
        false => format!("from {} to {}", number::exact(number::decimals(low, 1)), words::kilometres(high)),
    };

    let [first, second, ..] = &window.designs[..] else { return None };
    let spacing = format!("tried every {}", words::kilometres(second.design.altitude_km - first.design.altitude_km));

    // A trade computes the coverage of fewer months than the verdict does, and must not claim more.
    let has_coverage = report.requirements.iter().any(|row| row.metric.topic == Topic::Coverage);
    let basis = match (has_coverage && trades_skip_months(&scenario.mission), scenario.mission.is_adrift()) {
        (false, _) => "",
        (true, true) => ", based on the coverage of the first and last years",
        (true, false) => ", based on the first year's coverage",
    };

    // The mission's own altitude may lie between those of the window, and its verdict may differ from theirs.
    let own_km = charts::own_altitude(scenario)?;
    let is_in_a_run = window.altitudes_km.iter().any(|&[low, high]| (low..=high).contains(&own_km));
    let own = match report.meets {
        Some(true) if !is_in_a_run => format!(", and at your {}", words::kilometres(own_km)),
        Some(false) if is_in_a_run => format!(", but not at your {}", words::kilometres(own_km)),
        _ => String::new(),
    };

    Some(match &window.altitudes_km[..] {
        [] if report.meets == Some(true) => {
            format!("However, no altitude in the design window ({spacing}) meets every requirement.")
        }
        [] => format!("No altitude tried meets every requirement{}.", conflict(&window.conflict, own_km)),
        runs if runs.len() <= MAX_RUNS => {
            format!("All requirements are met {}{basis}{own}.", listed(runs.iter().map(run), "and"))
        }
        runs => {
            let span = [runs[0][0], runs[runs.len() - 1][1]];
            format!("All requirements are met in {} separate altitude ranges, {}{basis}{own}.", runs.len(), run(&span))
        }
    })
}

/// Returns the end of the sentence "No altitude tried meets them all", which says which limits would have to be
/// relaxed.
fn conflict(concessions: &[Concession], own_km: f64) -> String {
    let demand = |concession: &Concession| match concession.limit.zip(concession.altitude_km) {
        Some((limit, km)) => {
            format!(
                "relax the {} limit to {}, and {} at {}",
                concession.metric.label,
                words::amount_at_worst(concession.metric, limit),
                if km == own_km { "stay" } else { "fly" },
                words::kilometres(km)
            )
        }
        None => format!("change the design, since {} has no value at any altitude", concession.metric.label),
    };

    match concessions {
        [] => ", though any two can be met together at some altitude".into(),
        all if all.iter().all(|concession| concession.limit.is_none()) => {
            let names = listed(all.iter().map(|concession| concession.metric.label), "and");
            format!(", and none has a value for {names}. Change the orbit, the sensor or the stations")
        }
        [first, second] if first.suffices || second.suffices => {
            format!(
                ": {} and {} conflict. Either {}, or {}",
                first.metric.label,
                second.metric.label,
                demand(first),
                demand(second)
            )
        }
        [only] if only.suffices => format!(". If nothing else is to change, {}", demand(only)),
        several => {
            format!(", because of {}", listed(several.iter().map(|concession| concession.metric.label), "and"))
        }
    }
}

/// Returns the table of the values that are still the typical ones, section by section.
fn assumptions(scenario: &Scenario, sections: &[Section]) -> Option<Table> {
    let mut table = Table::new("", ["Section", "Input", "Typical value"])
        .caption("They are typical of this kind of mission. Replace each as you learn it.");
    // Two sections are skipped: the constellation's repeats the main inputs, and the window's does not describe the
    // mission.
    let is_listed = |section: &&Section| !["constellation", "window"].contains(&section.id.as_str());
    for section in sections.iter().filter(is_listed) {
        let name = if section.place == Place::Main { "Main inputs" } else { &section.title };
        for field in section.fields.iter().filter(|field| field.is_assumed) {
            if let Some(value) = field.brief() {
                table.row(name, [field.label.clone(), value]);
            }
        }
    }
    if scenario.mission.imaging.as_ref().is_some_and(|imaging| imaging.targets.is_none())
        && scenario.mission.area.is_some()
    {
        table.row("Camera, wheels and targets", ["Targets".into(), "Places in the middle of the area".into()]);
    }
    let title = format!("Still assumed: {}", number::counted(table.rows.len(), "value", "values"));
    (!table.rows.is_empty()).then(|| Table { title, leading: true, ..table.of_words() })
}

fn settings(scenario: &Scenario) -> Option<Table> {
    let mut table = Table::new("The studies' own settings", ["Study", "Option", "Default", "Yours"])
        .caption("These settings differ from the defaults. You can see and change them in each study's tab.");
    for &study in StudyName::ALL.iter().filter(|study| scenario.settings.iter().any(|each| each.study == **study)) {
        for Difference { name, was, is } in options::chosen(scenario, study) {
            table.row(study.title(), [name, was, is]);
        }
    }
    (!table.rows.is_empty()).then(|| table.opened().of_words())
}
