//! Lays out a sheet: its key figures, charts, tables and files.

use leptos::prelude::*;

use super::{
    chart_card::chart_card,
    contents::{self, Contents},
    globe,
    glossary::glossed,
    guide, panels,
    requirements::requirements,
    session::Session,
    staleness::looks_stale,
    swatch::swatch,
    table::folded_table,
    verdict::verdict,
};
use crate::{
    chart::Chart,
    view::sheet::{Card, Export, KeyFigure, Sheet},
};

#[derive(Clone, Copy, PartialEq)]
enum Rows {
    First,
    Rest,
}

/// Identifies a chart by its study as well as its id, because charts of different studies may share an id.
#[derive(Clone, PartialEq, Eq, Hash)]
struct ChartKey {
    study: String,
    id: String,
}

/// Draws the answer, the key figures and the first row of charts.
pub fn results(session: Session, contents: Contents) -> impl IntoView {
    let cards = session.runs.sheet_part(|sheet| sheet.cards.clone());
    let key = session.runs.sheet_part(|sheet| sheet.key.clone());
    let has_globe = session.runs.sheet_part(|sheet| sheet.animation.is_some());

    view! {
        {verdict(session)}
        {guide::comparison(session)}
        {panels::buttons(session)}
        <div class="sheet lead" class:stale=looks_stale(session)>
            {panels::panels(session)}
            <div class="glance">
                <div class="figures">
                    {requirements(session)}
                    <div class="cards">
                        {move || cards.get().into_iter().map(|card| card_view(session, card)).collect_view()}
                    </div>
                    <p class="key">{move || glossed(&key.read())}</p>
                </div>
                {move || has_globe.get().then(|| globe::card(session))}
            </div>
            {charts(session, contents, Rows::First)}
        </div>
    }
}

/// Draws the charts after the first row, the tables and the buttons that download files.
pub fn details(session: Session, contents: Contents) -> impl IntoView {
    let runs = session.runs;
    let exports = runs.sheet_part(|sheet| sheet.exports.clone());
    let withheld = runs.sheet_part(|sheet| sheet.withheld.clone());

    let export_button = move |Export { name, label }| {
        view! { <button on:click=move |_| session.export(name.clone())>{label}</button> }
    };

    view! {
        <div class="sheet" class:stale=looks_stale(session)>
            {tables(session, Rows::First)}
            {contents.list()}
            {charts(session, contents, Rows::Rest)}
            <div class="actions">{move || exports.get().into_iter().map(export_button).collect_view()}</div>
            {move || withheld.get().map(|reason| view! { <p class="caption">{reason}</p> })}
            {tables(session, Rows::Rest)}
        </div>
    }
}

fn tables(session: Session, rows: Rows) -> impl IntoView {
    let titles = session.runs.sheet_part(move |sheet| {
        let here = sheet.tables.iter().filter(|table| table.leading == (rows == Rows::First));
        here.map(|table| table.title.clone()).collect::<Vec<_>>()
    });

    view! { <For each=move || titles.get() key=String::clone children=move |title| folded_table(session, title) /> }
}

fn charts(session: Session, contents: Contents, rows: Rows) -> impl IntoView {
    let keys = session.runs.sheet_part(move |sheet| chart_keys(sheet, rows));
    let is_folded = move |id: String| Signal::from(Memo::new(move |_| contents.is_folded(&id)));
    let card = move |key: ChartKey| chart_card(session, key.id.clone(), is_folded(key.id));

    view! {
        <div class="charts">
            <For each=move || keys.get() key=ChartKey::clone children=card />
        </div>
    }
}

fn chart_keys(sheet: &Sheet, rows: Rows) -> Vec<ChartKey> {
    let in_first_row = contents::first_row(sheet);
    let key = |chart: &Chart| ChartKey { study: sheet.study.clone(), id: chart.id.clone() };
    match rows {
        Rows::First => sheet.charts.iter().take(in_first_row).map(key).collect(),
        Rows::Rest => sheet.charts.iter().skip(in_first_row).map(key).collect(),
    }
}

fn card_view(session: Session, card: Card) -> impl IntoView {
    view! {
        <div class="card">
            <h2>
                {card.ink.map(|ink| swatch(session.theme, ink))}
                <span class="name">{card.title}</span>
                {card.meets.map(requirement_badge)}
            </h2>
            <dl>{card.figures.into_iter().map(|figure| key_figure(session, figure)).collect_view()}</dl>
        </div>
    }
}

fn requirement_badge(meets: bool) -> impl IntoView {
    let text = if meets { "✓ Meets" } else { "✕ Misses" };
    view! { <span class="badge" class:good=meets>{text}</span> }
}

fn key_figure(session: Session, KeyFigure { label, value, moment, pinned }: KeyFigure) -> impl IntoView {
    let was = pinned.map(|pinned| view! { " " <small>"was " {pinned}</small> });

    view! {
        <div>
            <dt>{glossed(&label)} {moment.map(|moment| globe::show_me(session, &label, moment))}</dt>
            <dd>{value} {was}</dd>
        </div>
    }
}
