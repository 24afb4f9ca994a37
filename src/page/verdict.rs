//! Draws the answer, the reason for a refusal, the request for consent to a costly run, and the progress bar.

use std::time::Duration;

use leptos::prelude::*;

use super::{
    browser,
    glossary::glossed,
    pool,
    programs::Loading,
    runs::{RunState, Runs},
    session::Session,
    staleness::{has_lasted, looks_stale},
};
use crate::{
    format::{
        error::{listed, quoted},
        number,
    },
    view::{form::FieldKey, sheet::Tone},
    worker::schedule::Status,
};

/// The time between updates of the progress bar. Repainting at every percent would slow a short run by a tenth.
const PROGRESS_STEP: Duration = Duration::from_millis(250);

#[derive(Clone, Default, PartialEq)]
struct Answer {
    text: String,
    tone: Tone,
}

pub fn verdict(session: Session) -> impl IntoView {
    let runs = session.runs;
    let answer = runs.sheet_part(|sheet| Answer { text: sheet.answer.clone(), tone: sheet.tone });
    let warnings = runs.sheet_part(|sheet| sheet.warnings.clone());
    let status = Memo::new(move |_| runs.state.get().status);
    let refusal = Memo::new(move |_| refusal_text(session));
    let is_partial = Memo::new(move |_| runs.state.get() == RunState { status: Status::Stopped, is_current: true });

    let sentence = move || match answer.get().text {
        text if !text.is_empty() => text,
        _ if status.get() == Status::Stale => "Computing…".into(),
        _ => "No result yet.".into(),
    };
    let unfinished_on_paper = move || {
        let is_shown = session.printing.get() && !session.is_final();
        is_shown.then(|| {
            view! { <p class="refusal">"There is no finished result for these inputs, so none is printed."</p> }
        })
    };
    let state =
        move || if session.notices.loading.get() == Loading::Idle { state_name(status.get()) } else { "loading" };
    let partial_warning =
        || view! { <p class="warning">"The computation was stopped, so this result is incomplete."</p> };
    let warning = |text: String| view! { <p class="warning">{glossed(&text)}</p> };

    view! {
        {progress(runs)}
        {move || consent(status.get())}
        {move || refusal.get().map(|text| refusal_view(runs, text))}
        {unfinished_on_paper}
        <div class="sheet" class:stale=looks_stale(session) data-state=state>
            <p class=move || answer_class(answer.read().tone) role="status">{move || glossed(&sentence())}</p>
            {move || is_partial.get().then(partial_warning)}
            {move || warnings.get().into_iter().map(warning).collect_view()}
        </div>
    }
}

fn answer_class(tone: Tone) -> &'static str {
    match tone {
        Tone::Neutral => "answer",
        Tone::Good => "answer good",
        Tone::Mixed => "answer mixed",
        Tone::Bad => "answer bad",
    }
}

fn state_name(status: Status) -> &'static str {
    match status {
        Status::Done => "done",
        Status::Stale => "stale",
        Status::Filling => "filling",
        Status::Stopped => "stopped",
        Status::Costly(_) => "costly",
        Status::Ended => "ended",
    }
}

/// Asks whether to start a run that waits for consent to its cost.
fn consent(status: Status) -> Option<impl IntoView> {
    let Status::Costly(seconds) = status else { return None };
    let cost = number::duration(number::rounded(seconds, 1));

    Some(view! {
        <div class="notice consent" role="alert">
            <p>{format!("This scenario needs roughly {cost} of computing, so it has not been started.")}</p>
            <button class="primary" on:click=|_| pool::resume()>"Run it"</button>
        </div>
    })
}

/// Returns why the inputs cannot be used, naming the field and its section if the error belongs to one.
fn refusal_text(session: Session) -> Option<String> {
    let sections = session.sections.read();
    let in_section = |at: &FieldKey, text: &str| at.find(&sections).map(|(section, _)| section.titled(text));

    if let Some(draft) = session.draft.get() {
        return in_section(&draft.at, &draft.complaint);
    }

    session.runs.error.read().as_ref()?;
    let at_field = session.complaints.read().first().and_then(|first| in_section(&first.at, &first.text));
    Some(at_field.unwrap_or_else(|| session.runs.error_in_words.get()))
}

fn refusal_view(runs: Runs, text: String) -> impl IntoView {
    let has_result = runs.sheet.read_untracked().is_some();
    let what_is_shown = move || match &runs.left_out.read()[..] {
        [] => has_result.then(|| " The result below is for the last valid inputs.".to_string()),
        names => {
            Some(format!(" The result below leaves out {}.", listed(names.iter().map(|name| quoted(name)), "and")))
        }
    };

    view! {
        <p class="refusal" role="alert">
            {text}
            <span>{what_is_shown}</span>
        </p>
    }
}

/// Draws the progress bar, but only once a run has lasted long enough to need one.
fn progress(runs: Runs) -> impl IntoView {
    let status = Memo::new(move |_| runs.state.get().status);
    let is_slow = has_lasted(move || matches!(status.get(), Status::Stale | Status::Filling | Status::Stopped));

    move || is_slow.get().then(|| progress_bar(runs, status))
}

fn progress_bar(runs: Runs, status: Memo<Status>) -> impl IntoView {
    let clock = Trigger::new();
    browser::repeat_until_cleanup(move || clock.notify(), PROGRESS_STEP);

    let percent = Memo::new(move |_| {
        clock.track();
        status.track();
        runs.percent_done.get_value()
    });
    let is_stopped = move || status.get() == Status::Stopped;
    let toggle = move |_| if untrack(is_stopped) { pool::resume() } else { pool::stop() };
    let state = move || if is_stopped() { "Stopped at " } else { "Computing, " };

    view! {
        <div class="progress">
            <progress max="100" value=percent aria-label="Work done" />
            <span><b>{state}</b> {move || format!("{}\u{a0}%", percent.get())}</span>
            <button on:click=toggle>{move || if is_stopped() { "Resume" } else { "Stop" }}</button>
        </div>
    }
}
