//! Draws a sheet, with the state of the run that makes it.

use std::time::Duration;

use leptos::prelude::*;

use super::{chart_card::chart_card, globe, guide, pool, session::Session};
use crate::view::sheet::Export;
use crate::view::sheet::KeyFigure;
use crate::{
    chart::{Ink, theme::Theme},
    format::number,
    view::{
        form::FieldKey,
        sheet::{Card, Sheet, Table, Tone},
    },
    worker::schedule::{Scheduler, Status},
};

/// How long an outdated result is shown as it is.
const PATIENCE: Duration = Duration::from_millis(300);
/// The time between moves of the progress bar. A frame for every percent would slow a short run by a tenth.
const PROGRESS_STEP: Duration = Duration::from_millis(250);

/// One part of the sheet, which changes only when that part does.
fn part<T>(session: Session, pick: impl Fn(&Sheet) -> T + Send + Sync + 'static) -> Memo<T>
where
    T: Default + PartialEq + Send + Sync + 'static,
{
    Memo::new(move |_| session.sheet.read().as_deref().map(&pick).unwrap_or_default())
}

/// Whether something has held for a while. A quick answer then neither flickers, nor shares its
/// processor with a repaint. A delayed CSS transition would repaint at once.
fn lasting(holds: impl Fn() -> bool + Send + Sync + 'static) -> Memo<bool> {
    let (holds, lasted) = (Memo::new(move |_| holds()), RwSignal::new(false));
    Effect::new(move |timer: Option<Option<TimeoutHandle>>| {
        timer.flatten().iter().for_each(TimeoutHandle::clear);
        lasted.set(false);
        holds.get().then(|| set_timeout_with_handle(move || _ = lasted.try_set(true), PATIENCE).ok())?
    });
    Memo::new(move |_| lasted.get())
}

/// Whether the result is to look stale. On paper, one that is not yet whole is too.
pub fn staleness(session: Session) -> Memo<bool> {
    let outdated = lasting(move || !session.status.get().1);
    Memo::new(
        move |_| {
            if session.printing.get() { !session.is_final() } else { outdated.get() || session.has_bad_input() }
        },
    )
}

/// Why the inputs cannot be used, by the field's label and section if there is one.
fn refusal(session: Session) -> Option<String> {
    let sections = session.sections.read();
    let in_section = |at: &FieldKey, text: &str| at.find(&sections).map(|(section, _)| section.titled(text));
    if let Some(draft) = session.draft.get() {
        return in_section(&draft.at, &draft.complaint);
    }
    let error = session.error.get()?;
    let first = session.complaints.read().first().and_then(|first| in_section(&first.at, &first.text));
    Some(first.unwrap_or_else(|| error.sentence()))
}

/// The answer, why there is none, or what it would cost; and how far the work is.
pub fn verdict(session: Session) -> impl IntoView {
    let answer = part(session, |sheet| (sheet.answer.clone(), sheet.tone));
    let tone = move || match answer.read().1 {
        Tone::Neutral => "answer",
        Tone::Good => "answer good",
        Tone::Mixed => "answer mixed",
        Tone::Bad => "answer bad",
    };
    let status = Memo::new(move |_| session.status.get().0);
    let state = move || match status.get() {
        Status::Done => "done",
        Status::Stale => "stale",
        Status::Filling => "filling",
        Status::Stopped => "stopped",
        Status::Costly(_) => "costly",
        Status::Ended => "ended",
    };
    let refusal = Memo::new(move |_| refusal(session));
    let warnings = part(session, |sheet| sheet.warnings.clone());
    let is_partial = Memo::new(move |_| session.status.get() == (Status::Stopped, true));
    let consent = move || {
        let Status::Costly(seconds) = status.get() else { return None };
        let cost = number::duration(number::rounded(seconds, 1));
        Some(view! {
            <div class="notice consent" role="alert">
                <p>{format!("This scenario needs roughly {cost} of computing, so it has not been started.")}</p>
                <button class="primary" on:click=|_| pool::order(Scheduler::resume)>"Run it"</button>
            </div>
        })
    };
    view! {
        {progress(session)}
        {consent}
        {move || refusal.get().map(|text| view! {
            <p class="refusal" role="alert">
                {text}
                <span>{session.sheet.read_untracked().is_some().then_some(" The result below is of the last values that worked.")}</span>
            </p>
        })}
        {move || (session.printing.get() && !session.is_final()).then(|| view! {
            <p class="refusal">"There is no finished result for these inputs, so none is printed."</p>
        })}
        <div class="sheet" class:stale=staleness(session) data-state=state>
            <p class=tone role="status">
                {move || match answer.get().0 {
                    text if text.is_empty() && status.get() == Status::Stale => "Computing…".into(),
                    text if text.is_empty() => "No result yet.".into(),
                    text => text,
                }}
            </p>
            {move || is_partial.get().then(|| view! { <p class="warning">"The work was stopped, so this is of a part of it only."</p> })}
            {move || warnings.get().into_iter().map(|text| view! { <p class="warning">{text}</p> }).collect_view()}
        </div>
    }
}

/// The answer, the key figures and the leading charts: what a phone shows above the inputs.
pub fn results(session: Session) -> impl IntoView {
    let cards = part(session, |sheet| sheet.cards.clone());
    view! {
        {verdict(session)}
        {guide::comparison(session)}
        <button class="jump" on:click=|_| document().get_element_by_id("inputs").iter().for_each(|inputs| inputs.scroll_into_view())>
            "Change the inputs ↓"
        </button>
        <div class="sheet" class:stale=staleness(session)>
            <div class="cards">{move || cards.get().into_iter().map(|each| card(session, each)).collect_view()}</div>
            <p class="key">{part(session, |sheet| sheet.key.clone())}</p>
            {charts(session, true)}
        </div>
    }
}

/// The other charts, the tables and the files.
pub fn details(session: Session) -> impl IntoView {
    let titles = part(session, |sheet| sheet.tables.iter().map(|table| table.title.clone()).collect::<Vec<_>>());
    let exports = part(session, |sheet| sheet.exports.clone());
    let withheld = part(session, |sheet| sheet.withheld.clone());
    let export = move |Export { name, label }| {
        view! { <button on:click=move |_| session.export(name.clone())>{label}</button> }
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
        <div class="sheet" class:stale=staleness(session)>
            {charts(session, false)}
            <div class="actions">{move || exports.get().into_iter().map(export).collect_view()}</div>
            {move || withheld.get().map(|why| view! { <p class="caption">{why}</p> })}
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
    let animated = part(session, move |sheet| sheet.animation.is_some() && !leading);
    view! {
        <div class="charts">
            <For each=move || ids.get() key=Clone::clone children=move |(_, id)| chart_card(session, id) />
            {move || animated.get().then(|| globe::card(session))}
        </div>
    }
}

fn progress(session: Session) -> impl IntoView {
    let status = Memo::new(move |_| session.status.get().0);
    let stopped = move || status.get() == Status::Stopped;
    let toggle = move |_| pool::order(if untrack(stopped) { Scheduler::resume } else { Scheduler::stop });
    let slow = lasting(move || matches!(status.get(), Status::Stale | Status::Filling | Status::Stopped));
    let bar = move || {
        let clock = Trigger::new();
        let timer = set_interval_with_handle(move || clock.notify(), PROGRESS_STEP).ok();
        on_cleanup(move || timer.iter().for_each(IntervalHandle::clear));
        let percent = Memo::new(move |_| {
            clock.track();
            status.track();
            session.percent_done.get_value()
        });
        view! {
            <div class="progress">
                <progress max="100" value=percent aria-label="Work done" />
                <span>{move || format!("{} {}\u{a0}%", if stopped() { "Stopped at" } else { "Computing," }, percent.get())}</span>
                <button on:click=toggle>{move || if stopped() { "Resume" } else { "Stop" }}</button>
            </div>
        }
    };
    move || slow.get().then(bar)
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
    let figure = |KeyFigure { label, value, pinned }| {
        let was = pinned.map(|pinned| view! { " " <small>"was " {pinned}</small> });
        view! { <div><dt>{label}</dt><dd>{value} {was}</dd></div> }
    };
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
