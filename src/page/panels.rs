//! Draws the buttons that open a mission's further analyses, and the panel of each that is open.

use leptos::prelude::*;

use super::{
    browser,
    chart_card::chart_card,
    fields,
    glossary::glossed,
    session::Session,
    table::{folded_table, offering_table, table_csv_button},
};
use crate::view::{
    mission::explore::BUTTONS,
    sheet::{Panel, Sheet},
};

pub fn buttons(session: Session) -> impl IntoView {
    // On a phone the buttons lie far below the place where their panels open.
    let reveal_panels = |_| {
        if let Ok(Some(answer)) = document().query_selector(".result .answer")
            && !browser::is_in_sight(&answer)
        {
            answer.scroll_into_view();
        }
    };
    view! { <div class="explore" on:click:capture=reveal_panels>{fields::of_chart(session, BUTTONS, "explore")}</div> }
}

pub fn panels(session: Session) -> impl IntoView {
    let ids = session.runs.sheet_part(|sheet| sheet.panels.iter().map(|panel| panel.id.clone()).collect::<Vec<_>>());
    view! { <For each=move || ids.get() key=String::clone children=move |id| panel(session, id) /> }
}

/// Returns a memo of one part of the panel with this id.
fn part<T>(session: Session, id: &str, pick: fn(&Panel) -> T) -> Memo<T>
where
    T: Default + PartialEq + Send + Sync + 'static,
{
    let id = id.to_string();
    session
        .runs
        .sheet_part(move |sheet: &Sheet| sheet.panels.iter().find(|panel| panel.id == id).map(pick).unwrap_or_default())
}

fn panel(session: Session, id: String) -> impl IntoView {
    let title = part(session, &id, |panel| panel.title.clone());
    let finding = part(session, &id, |panel| panel.finding.clone());
    let charts = part(session, &id, |panel| panel.charts.iter().map(|chart| chart.id.clone()).collect::<Vec<_>>());
    let tables = part(session, &id, |panel| {
        panel.tables.iter().map(|table| (table.title.clone(), table.open)).collect::<Vec<_>>()
    });

    let table = move |(title, is_open): (String, bool)| {
        match is_open {
        true => view! { <div class="findings">{offering_table(session, title.clone())} {table_csv_button(session, &title)}</div> }.into_any(),
        false => folded_table(session, title).into_any(),
    }
    };

    view! {
        <section class="panel" data-panel=id.clone() aria-label=title>
            <h2>{title}</h2>
            {fields::of_chart(session, &id, "panel")}
            <p class="finding">{move || glossed(&finding.read())}</p>
            <div class="charts">
                <For each=move || charts.get() key=String::clone children=move |id| chart_card(session, id, false.into()) />
            </div>
            <For each=move || tables.get() key=Clone::clone children=table />
        </section>
    }
}
