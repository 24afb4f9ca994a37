//! A mission's verdict in words and tables, with each study's main chart and method.

use serde_json::Value;

use super::{charts, exhibit::Exhibit, form, words};
use crate::{
    chart::{Chart, Click},
    format::{document, error::listed, number, typed},
    study::mission::{Mission, name::StudyName, report::Report, scenario::Scenario, verdict::Row, window::Concession},
    view::{
        View,
        form::{Form, Place, Section},
        sheet::{Compliance, Sheet, Table, Tone},
    },
};

/// The most missed requirements that the answer names with their figures.
const MAX_QUOTED: usize = 2;
/// The most runs of altitudes that it lists.
const MAX_RUNS: usize = 3;
/// The most numbers of a setting that are written out.
const MAX_LISTED: usize = 12;

pub fn of(mission: &Scenario, report: &Report) -> Sheet {
    let (verdict, tone) = verdict(&report.requirements);
    let window = window_sentence(mission, report);
    let mut sheet = Sheet {
        answer: [verdict].into_iter().chain(window).collect::<Vec<_>>().join(" "),
        tone,
        compliance: report.requirements.iter().map(|row| compliance(mission, row)).collect(),
        method: Mission::METHOD.into(),
        ..Sheet::default()
    };

    sheet.charts.extend(charts::window(mission, report));
    sheet.charts.extend(charts::map(mission, report));
    for outcome in &report.studies {
        let Some(Exhibit { answer, main_chart, method, copied }) = Exhibit::of(outcome) else { continue };
        sheet.charts.extend(main_chart.map(|chart| study_chart(outcome.study, chart, answer)));
        sheet.method += &format!("<h2>{}</h2>{method}", outcome.study.title());
        sheet.copied = sheet.copied.or(copied);
    }

    sheet.tables.extend(assumptions(mission));
    sheet.tables.extend(settings(mission));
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

fn compliance(mission: &Scenario, row: &Row) -> Compliance {
    let response = row.mean_response_s.map(|seconds| format!("; mean response time {}", number::duration(seconds)));
    Compliance {
        name: words::title(row.name),
        definition: words::definition(mission, row.name) + &response.unwrap_or_default(),
        study: row.study.key().into(),
        value: words::value(row),
        limit: words::limit(row),
        margin: words::margin(row),
        meets: row.meets,
        note: row.note.clone().unwrap_or_default(),
        pinned: None,
    }
}

fn verdict(rows: &[Row]) -> (String, Tone) {
    let those = |is_one: fn(&Row) -> bool| rows.iter().filter(|row| is_one(row)).collect::<Vec<_>>();
    let met = those(Row::is_met).len();
    let missed = those(|row| row.meets == Some(false));
    let unjudged = those(|row| row.meets.is_none() && !row.is_pending);
    let names = |rows: &[&Row]| listed(rows.iter().map(|row| row.name.words()), "and");

    if rows.is_empty() {
        return ("The mission has no requirement to meet. Set some under Requirements.".into(), Tone::Neutral);
    }
    if rows.iter().any(|row| row.is_pending) {
        return (format!("So far the mission meets {met} of its {}.", words::requirements(rows.len())), Tone::Neutral);
    }
    if met == rows.len() {
        let all = if met == 1 { "its requirement".into() } else { format!("all {met} requirements") };
        return (format!("The mission meets {all}."), Tone::Good);
    }

    let mut clauses = Vec::new();
    if missed.len() > MAX_QUOTED {
        clauses.push(format!("misses {}", names(&missed)));
    } else if !missed.is_empty() {
        clauses.push(format!("misses {}", listed(missed.iter().map(|row| shortfall(row)), "and")));
    }
    if !unjudged.is_empty() {
        clauses.push(format!("cannot be judged on {}", names(&unjudged)));
    }
    let text =
        format!("The mission meets {met} of {}: it {}.", words::requirements(rows.len()), clauses.join(", and "));
    (text, if missed.is_empty() { Tone::Mixed } else { Tone::Bad })
}

/// "revisit (4.1 days against 3 days)".
fn shortfall(row: &Row) -> String {
    match row.value {
        Some(_) => {
            format!("{} ({} against {})", row.name.words(), words::value(row), words::amount(row.name, row.limit))
        }
        None => row.name.words().into(),
    }
}

fn window_sentence(mission: &Scenario, report: &Report) -> Option<String> {
    let window = report.window.as_ref().filter(|window| window.is_whole)?;
    let run = |&[low, high]: &[f64; 2]| match low == high {
        true => format!("at {}", words::kilometres(low)),
        false => format!("from {} to {}", number::exact(number::decimals(low, 1)), words::kilometres(high)),
    };

    let [first, second, ..] = &window.designs[..] else { return None };
    let spacing = format!("tried every {}", words::kilometres(second.design.altitude_km - first.design.altitude_km));

    // The mission's own altitude need not be one of the window's, nor fare as those beside it do.
    let own_km = charts::own_altitude(mission)?;
    let is_in_a_run = window.altitudes_km.iter().any(|&[low, high]| (low..=high).contains(&own_km));
    let own = match report.meets {
        Some(true) if !is_in_a_run => format!(", and at your {}", words::kilometres(own_km)),
        Some(false) if is_in_a_run => format!(", but not at your {}", words::kilometres(own_km)),
        _ => String::new(),
    };

    Some(match &window.altitudes_km[..] {
        [] if report.meets == Some(true) => format!("No altitude of the design window does, {spacing}."),
        [] => format!("No altitude tried meets them all{}.", conflict(&window.conflict)),
        runs if runs.len() <= MAX_RUNS => {
            format!("All are met {}, {spacing}{own}.", listed(runs.iter().map(run), "and"))
        }
        runs => {
            let span = [runs[0][0], runs[runs.len() - 1][1]];
            format!("All are met in {} separate ranges, {}, {spacing}{own}.", runs.len(), run(&span))
        }
    })
}

/// The end of the sentence that says that there is no window.
fn conflict(concessions: &[Concession]) -> String {
    let demand = |concession: &Concession| match concession.limit.zip(concession.altitude_km) {
        Some((limit, km)) => {
            format!(
                "{} must give to {}, at {}",
                concession.name.words(),
                words::amount_at_worst(concession.name, limit),
                words::kilometres(km)
            )
        }
        None => format!("{} has no figure, so no limit on it would do", concession.name.words()),
    };

    match concessions {
        [] => ", though each pair of them is met somewhere".into(),
        all if all.iter().all(|concession| concession.limit.is_none()) => {
            let names = listed(all.iter().map(|concession| concession.name.words()), "and");
            format!(": none gives a figure for {names}, so no limit would do")
        }
        [first, second] if first.suffices || second.suffices => {
            format!(
                ": {} and {} conflict. Either {}, or {}",
                first.name.words(),
                second.name.words(),
                demand(first),
                demand(second)
            )
        }
        [only] if only.suffices => format!(": {}", demand(only)),
        several => format!(". At the least, {}", several.iter().map(demand).collect::<Vec<_>>().join("; and ")),
    }
}

/// The values that are still the typical ones, section by section.
fn assumptions(mission: &Scenario) -> Option<Table> {
    let values = typed::write(mission);
    let mut whole = Form::new(&values);
    form::build(&mut whole, mission);

    let mut table = Table::new("Still assumed", ["Section", "Typical values"])
        .caption("They are typical of this kind of mission. Replace each as you learn it.");
    // The one repeats the main inputs, and the other says nothing of the mission itself.
    let is_listed = |section: &&Section| !["constellation", "window"].contains(&section.id.as_str());
    for section in whole.sections.iter().filter(is_listed) {
        let assumed = section.fields.iter().filter(|field| field.is_assumed);
        let texts: Vec<String> =
            assumed.filter_map(|field| Some(format!("{}: {}", field.label, field.brief()?))).collect();
        if !texts.is_empty() {
            let name = if section.place == Place::Main { "Main inputs" } else { &section.title };
            table.row(name, [texts.join(" · ")]);
        }
    }
    if mission.imaging.as_ref().is_some_and(|imaging| imaging.targets.is_none()) && mission.area.is_some() {
        table.row("Targets", ["Places in the middle of the area stand in for real ones.".into()]);
    }
    (!table.rows.is_empty()).then(|| table.opened().of_words())
}

fn settings(mission: &Scenario) -> Option<Table> {
    let mut table = Table::new("The studies' own settings", ["Study", "Key", "Value"])
        .caption("These differ from the study's usual ones. Its tab shows and changes them all.");
    for setting in mission.settings.iter().filter(|setting| !document::is_within(&setting.key, "view")) {
        let value = match &setting.value {
            Value::Null => "off".into(),
            Value::Array(items) if items.len() <= MAX_LISTED && items.iter().all(Value::is_number) => {
                listed(items, "and")
            }
            other => typed::describe(other),
        };
        table.row(setting.study.title(), [setting.key.clone(), value]);
    }
    (!table.rows.is_empty()).then(|| table.opened().of_words())
}
