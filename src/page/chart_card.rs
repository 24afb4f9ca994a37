//! One chart with its title, controls, caption, files and table.

use leptos::prelude::*;

use super::{
    canvas, fields,
    plot::{Handling, plot},
    results::table_view,
    session::Session,
};
use crate::{
    chart::{Chart, draw, table::Entry},
    format::number,
    view::sheet::Table,
};

/// The most rows of a chart's data that the page lists.
const MAX_ROWS: usize = 300;

pub fn chart_of(session: Session, id: String) -> Memo<Option<Chart>> {
    Memo::new(move |_| session.sheet.read().as_ref()?.charts.iter().find(|chart| chart.id == id).cloned())
}

pub fn chart_card(session: Session, id: String) -> impl IntoView {
    let (controls, name, chart) = (fields::of_chart(session, &id, "chart"), id.clone(), chart_of(session, id));
    let text = move |pick: fn(&Chart) -> &String| move || chart.read().as_ref().map(pick).cloned();
    let export = move |write: fn(Session, &Chart)| {
        move |_| {
            if let Some(chart) = chart.read_untracked().as_ref().filter(|_| session.may_save_drawing()) {
                write(session, chart);
            }
        }
    };
    let present = move |_| session.presenting.set(chart.read_untracked().as_ref().map(|chart| chart.id.clone()));
    let tabled = RwSignal::new(false);
    view! {
        <figure class="chart" class:wide=move || chart.read().as_ref().is_some_and(|chart| chart.wide) data-chart=name>
            <h2>{text(|chart| &chart.title)}</h2>
            {plot(session, chart, Handling::Scenario)}
            {controls}
            <div class="tools">
                <button on:click=present>"Present"</button>
                <button on:click=export(canvas::save_png)>"PNG"</button>
                <button on:click=export(|session, chart| session.save(&format!("{}.svg", chart.id), &draw::svg(chart)))>"SVG"</button>
                <button on:click=export(|session, chart| session.save(&format!("{}.csv", chart.id), &chart.csv()))>"CSV"</button>
                <button aria-expanded=move || tabled.get().to_string() on:click=move |_| tabled.update(|on| *on = !*on)>"Table"</button>
            </div>
            {move || tabled.get().then(|| chart.read().as_ref().map(|chart| view! { <div class="data">{table_view(table(chart))}</div> }))}
            <figcaption>{text(|chart| &chart.caption)}</figcaption>
        </figure>
    }
}

fn table(chart: &Chart) -> Table {
    let (headings, rows) = chart.table();
    let cell = |entry| match entry {
        Entry::Text(text) => text,
        Entry::Number(value) => number::exact(number::rounded(value, 7)),
    };
    let rows = rows.take(MAX_ROWS).map(|row| row.into_iter().map(cell).collect()).collect();
    let count = chart.data().count();
    let caption = if count > MAX_ROWS {
        format!("The first {MAX_ROWS} of {} rows. The CSV has them all.", number::grouped(count))
    } else {
        String::new()
    };
    Table { rows, ..Table::new(&chart.title, headings).caption(caption) }
}
