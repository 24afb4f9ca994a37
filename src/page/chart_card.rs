//! One chart with its title, controls, caption, files and table.

use leptos::prelude::*;

use super::{
    canvas,
    clipboard::embed_button,
    fields,
    glossary::glossed,
    menu::menu,
    plot::{Handling, plot},
    session::Session,
    table::table_view,
};
use crate::{
    chart::{Chart, draw, table::Entry},
    format::number,
    view::sheet::Table,
};

/// The most rows of a chart's data that the page lists.
const MAX_ROWS: usize = 300;

#[derive(Clone, Copy)]
enum FileKind {
    Png,
    Svg,
    Csv,
}

/// Returns a memo of the chart with this id in the current sheet.
pub fn chart_of(session: Session, id: String) -> Memo<Option<Chart>> {
    let sheet = session.runs.sheet;
    Memo::new(move |_| sheet.read().as_ref()?.all_charts().find(|chart| chart.id == id).cloned())
}

pub fn chart_card(session: Session, id: String, is_folded: Signal<bool>) -> impl IntoView {
    let controls = fields::of_chart(session, &id, "chart");
    let chart = chart_of(session, id.clone());
    let shows_table = RwSignal::new(false);

    let title = move || chart.read().as_ref().map(|chart| chart.title.clone());
    let caption = Memo::new(move |_| chart.read().as_ref().map(|chart| chart.caption.clone()).unwrap_or_default());
    let caption = move || glossed(&caption.read());
    let is_wide = move || chart.read().as_ref().is_some_and(|chart| chart.wide);
    let data = move || chart.read().as_ref().map(|chart| view! { <div class="data">{table_view(table(chart))}</div> });

    let present = move |_| session.presenting.set(chart.read_untracked().as_ref().map(|chart| chart.id.clone()));
    let toggle_table = move |_| shows_table.update(|shown| *shown = !*shown);
    let tools = view! {
        <button on:click=present>"Present"</button>
        <button on:click=move |_| save(session, chart, FileKind::Png)>"PNG"</button>
        <button on:click=move |_| save(session, chart, FileKind::Svg)>"SVG"</button>
        <button on:click=move |_| save(session, chart, FileKind::Csv)>"CSV"</button>
        <button aria-expanded=move || shows_table.get().to_string() on:click=toggle_table>"Table"</button>
        {embed_button(session, id.clone())}
    };

    view! {
        <figure class="chart" class:wide=is_wide class:folded=is_folded data-chart=id.clone()>
            <h2>{title}</h2>
            {plot(session, chart, Handling::Scenario)}
            {controls}
            <div class="tools">{menu("Export", tools)}</div>
            {move || shows_table.get().then(data)}
            <figcaption>{caption}</figcaption>
        </figure>
    }
}

fn save(session: Session, chart: Memo<Option<Chart>>, kind: FileKind) {
    let chart = chart.read_untracked();
    let Some(chart) = chart.as_ref() else { return };
    if !session.may_save_drawing() {
        return;
    }

    match kind {
        FileKind::Png => canvas::save_png(session.file_name(&format!("{}.png", chart.id)), chart),
        FileKind::Svg => session.save(&format!("{}.svg", chart.id), &draw::svg(chart)),
        FileKind::Csv => session.save(&format!("{}.csv", chart.id), &chart.csv()),
    }
}

/// Returns a table of the first [`MAX_ROWS`] rows of a chart's data.
fn table(chart: &Chart) -> Table {
    let (headings, rows) = chart.table();
    let rows = rows.take(MAX_ROWS).map(|row| row.into_iter().map(cell).collect()).collect();

    let count = chart.data().count();
    let caption = if count > MAX_ROWS {
        format!("The first {MAX_ROWS} of {} rows. The CSV has them all.", number::grouped(count))
    } else {
        String::new()
    };

    Table { rows, ..Table::new(&chart.title, headings).caption(caption) }
}

fn cell(entry: Entry) -> String {
    const SIGNIFICANT_DIGITS: usize = 7;

    match entry {
        Entry::Text(text) => text,
        Entry::Number(value) => number::exact(number::rounded(value, SIGNIFICANT_DIGITS)),
    }
}
