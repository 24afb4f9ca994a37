//! Draws a sheet, with the state of the run that makes it.

use leptos::prelude::*;

use super::{chart_card::chart_card, pool, session::Session};
use crate::{
    app::{
        schedule::{Scheduler, Status},
        sheet::{Card, Sheet, Table, Tone},
    },
    chart::{Ink, theme::Theme},
};

/// One part of the sheet, which changes only when that part does.
fn part<T>(session: Session, pick: impl Fn(&Sheet) -> T + Send + Sync + 'static) -> Memo<T>
where
    T: Default + PartialEq + Send + Sync + 'static,
{
    Memo::new(move |_| session.sheet.read().as_deref().map(&pick).unwrap_or_default())
}

fn is_stale(session: Session) -> bool {
    !session.status.get().1
}

/// The answer, the key figures and the leading charts: what a phone shows above the inputs.
pub fn results(session: Session) -> impl IntoView {
    let answer = part(session, |sheet| (sheet.answer.clone(), sheet.tone));
    let (warnings, cards) = (part(session, |sheet| sheet.warnings.clone()), part(session, |sheet| sheet.cards.clone()));
    let key = part(session, |sheet| sheet.key.clone());
    let tone = move || match answer.read().1 {
        Tone::Neutral => "answer",
        Tone::Good => "answer good",
        Tone::Mixed => "answer mixed",
        Tone::Bad => "answer bad",
    };
    let state = move || match session.status.get().0 {
        Status::Done => "done",
        Status::Stale => "stale",
        Status::Filling => "filling",
        Status::Stopped => "stopped",
        Status::Ended => "ended",
    };
    view! {
        {progress(session)}
        {move || session.error.get().map(|error| view! {
            <p class="refusal" role="alert">
                {error.sentence()}
                {session.sheet.read_untracked().is_some().then_some(" The result below is of the last values that worked.")}
            </p>
        })}
        <div class="sheet" class:stale=move || is_stale(session) data-state=state>
            <p class=tone role="status">
                {move || match answer.get().0 {
                    text if text.is_empty() && session.error.read().is_none() => "Computing…".into(),
                    text => text,
                }}
            </p>
            {move || warnings.get().into_iter().map(|text| view! { <p class="warning">{text}</p> }).collect_view()}
            <div class="cards">{move || cards.get().into_iter().map(|each| card(session, each)).collect_view()}</div>
            <p class="key">{key}</p>
            {charts(session, true)}
        </div>
    }
}

/// The other charts, the tables and the files.
pub fn details(session: Session) -> impl IntoView {
    let titles = part(session, |sheet| sheet.tables.iter().map(|table| table.title.clone()).collect::<Vec<_>>());
    let exports = part(session, |sheet| sheet.exports.clone());
    let export = |(name, label): (String, String)| {
        view! { <button on:click=move |_| pool::order(|scheduler| scheduler.export(name.clone()))>{label}</button> }
    };
    let fold = move |title: String| {
        let table = part(session, move |sheet| {
            sheet.tables.iter().find(|table| table.title == title).cloned().unwrap_or_default()
        });
        view! {
            <details class="fold" open=table.read_untracked().open>
                <summary>{table.get_untracked().title}</summary>
                {move || table_view(table.get())}
            </details>
        }
    };
    view! {
        <div class="sheet" class:stale=move || is_stale(session)>
            {charts(session, false)}
            <div class="actions">{move || exports.get().into_iter().map(export).collect_view()}</div>
            <For each=move || titles.get() key=String::clone children=fold />
        </div>
    }
}

/// The first row of charts, or the rest.
fn charts(session: Session, leading: bool) -> impl IntoView {
    let ids = part(session, move |sheet| {
        let row = if sheet.charts.iter().take(2).any(|chart| chart.wide) { 1 } else { 2 };
        let wanted = sheet.charts.iter().enumerate().filter(|(index, _)| (*index < row) == leading);
        wanted.map(|(_, chart)| (sheet.study.clone(), chart.id.clone())).collect::<Vec<_>>()
    });
    view! { <div class="charts"><For each=move || ids.get() key=Clone::clone children=move |(_, id)| chart_card(session, id) /></div> }
}

fn progress(session: Session) -> impl IntoView {
    let status = Memo::new(move |_| session.status.get().0);
    let stopped = move || status.get() == Status::Stopped;
    let toggle = move |_| pool::order(if untrack(stopped) { Scheduler::resume } else { Scheduler::stop });
    view! {
        <div class="progress" hidden=move || matches!(status.get(), Status::Done | Status::Ended)>
            <progress max="100" value=session.percent_done aria-label="Work done" />
            <span>{move || format!("{} {}\u{a0}%", if stopped() { "Stopped at" } else { "Computing," }, session.percent_done.get())}</span>
            <button on:click=toggle>{move || if stopped() { "Resume" } else { "Stop" }}</button>
        </div>
    }
}

/// A dot in the colour of a series.
pub fn swatch(theme: Signal<Theme>, ink: Ink) -> impl IntoView {
    let colour = move || {
        let colour = theme.get().colour(ink);
        format!("rgb({} {} {})", colour.0, colour.1, colour.2)
    };
    view! { <span class="swatch" style:background-color=colour></span> }
}

fn card(session: Session, card: Card) -> impl IntoView {
    let badge =
        |meets| view! { <span class="badge" class:good=meets>{if meets { "✓ Meets" } else { "✕ Misses" }}</span> };
    let figure = |(label, value)| view! { <div><dt>{label}</dt><dd>{value}</dd></div> };
    view! {
        <div class="card">
            <h2>{card.ink.map(|ink| swatch(session.theme, ink))} <span class="name">{card.title}</span> {card.meets.map(badge)}</h2>
            <dl>{card.figures.into_iter().map(figure).collect_view()}</dl>
        </div>
    }
}

pub fn table_view(table: Table) -> impl IntoView {
    let row = |cells: Vec<String>| {
        let mut cells = cells.into_iter();
        view! { <tr><th scope="row">{cells.next()}</th>{cells.map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> }
    };
    view! {
        <div class="scroll" tabindex="0" role="group" aria-label=table.title>
            <table>
                <thead><tr>{table.headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> }).collect_view()}</tr></thead>
                <tbody>{table.rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
        <p class="caption">{table.caption}</p>
    }
}
