//! Draws the table of a mission's requirements: those that are not met first, and then the others by subject.

use leptos::prelude::*;

use super::{
    globe,
    glossary::{glossed, meaning_in},
    mission::{mission, visit},
    session::Session,
    table::table_csv_button,
};
use crate::{
    format::document,
    view::{about::About, sheet::Compliance, table_file},
    workspace::Author,
};

const MISSED: &str = "Missed";
const NOT_JUDGED: &str = "Not judged";

fn heading(row: &Compliance) -> &str {
    match row.meets {
        Some(false) => MISSED,
        None if !row.note.is_empty() => NOT_JUDGED,
        _ => &row.group,
    }
}

pub fn requirements(session: Session) -> impl IntoView {
    let rows = session.runs.sheet_part(|sheet| sheet.compliance.clone());
    let columns =
        ["Requirement and worst case", "Value", "Limit", "Margin"].map(|text| view! { <th scope="col">{text}</th> });

    let groups = move || {
        let rows = rows.read();
        let mut headings = vec![MISSED, NOT_JUDGED];
        for row in rows.iter() {
            if !headings.contains(&row.group.as_str()) {
                headings.push(&row.group);
            }
        }
        let group = |name: &str| {
            let own: Vec<_> = rows
                .iter()
                .filter(|row| heading(row) == name)
                .map(|row| requirement_row(session, row.clone()))
                .collect();
            (!own.is_empty()).then(|| view! { <tbody><tr class="group"><th scope="rowgroup" colspan="4">{name.to_string()}</th></tr>{own}</tbody> })
        };
        headings.into_iter().filter_map(group).collect_view()
    };

    view! {
        <div class="compliance" hidden=move || rows.read().is_empty()>
            <table aria-label="Requirements">
                <thead><tr>{columns}</tr></thead>
                {groups}
            </table>
            {table_csv_button(session, table_file::REQUIREMENTS)}
        </div>
    }
}

fn requirement_row(session: Session, row: Compliance) -> impl IntoView {
    let study = About::of(&row.study).unwrap_or_else(|_| mission());
    let mark = row.meets.map(|meets| if meets { "✓ " } else { "✕ " });
    let verdict = row.meets.map(|meets| if meets { "Met, " } else { "Missed, " });
    let show = row.moment.clone().map(|moment| globe::show_me(session, &row.name, moment));

    view! {
        <tr class="row" class:met=row.meets == Some(true)>
            <th scope="row">
                <button class="term" aria-description=meaning_in(&row.name) on:click=move |_| visit(session, study)>{row.name.clone()}</button>
                <span class="caption" class:chosen=row.has_chosen_statistic>{glossed(&row.definition)}</span>
                <span class="links">{worst_case(session, &row)} {show}</span>
                <p class="note bad">{row.note.clone()}</p>
            </th>
            <td>{breakable(row.value)} {row.pinned.map(|was| view! { " " <small>"was " {was}</small> })}</td>
            <td>{breakable(row.limit)}</td>
            <td class="badge" class:good=row.meets == Some(true)>
                <span class="unseen">{verdict}</span> <span aria-hidden="true">{mark}</span> {row.margin}
                {row.meets.map(|meets| bar(row.share.unwrap_or(if meets { 0.0 } else { -1.0 })))}
            </td>
        </tr>
    }
}

/// Draws a margin as a bar from the limit: to the right if there is room, and to the left if the limit is missed.
fn bar(share: f64) -> impl IntoView {
    let length = 50.0 * share.abs().min(1.0);
    let left = if share < 0.0 { 50.0 - length } else { 50.0 };
    view! { <span class="bar" aria-hidden="true"><span style:left=format!("{left}%") style:width=format!("{length}%")></span></span> }
}

/// Returns the words that name a row's worst case. If the case has a scenario, they open it in the study's own tab. A row
/// that is met keeps them short, and gives the rest on hover or focus.
fn worst_case(session: Session, row: &Compliance) -> impl IntoView + use<> {
    let words = row.worst_case.clone();
    let title = format!("The worst case of {}", row.name);
    let message = format!("{title} is open as a copy: {words}. The mission stays as it was.");
    let scenario = row.worst_scenario.clone();
    let is_plain = scenario.is_none();
    let open = move |_| {
        let Some(Ok(mut case)) = scenario.as_deref().map(document::read) else { return };
        case["title"] = title.as_str().into();
        session.act(|workspace| workspace.open("Open the worst case", case, Author::Other));
        session.notices.say(&message);
    };

    let is_short = row.meets == Some(true) && !is_plain;
    let text = if is_short { "Open".into() } else { format!("Worst: {words}") };
    let label = is_short.then(|| format!("Open the worst case of {}", row.name));
    let described = is_short.then(|| words.clone());
    (!words.is_empty()).then(|| view! { <button class="worst term" aria-label=label aria-description=described disabled=is_plain on:click=open>{text}</button> })
}

/// Lets a long figure break before its unit, so that it does not widen the table on a phone.
fn breakable(figure: String) -> String {
    const LONGEST_UNBROKEN: usize = 10;
    match figure.rsplit_once('\u{a0}') {
        Some((number, unit)) if figure.chars().count() > LONGEST_UNBROKEN => format!("{number} {unit}"),
        _ => figure,
    }
}
