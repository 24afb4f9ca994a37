//! What leads a reader through a change: a lesson's step, and the list of what differs from the pin.

use leptos::prelude::*;

use super::{fields, session::Session};
use crate::view::{
    differences::{self, Difference},
    lesson::Step,
};

pub fn lesson(session: Session) -> impl IntoView {
    let step = Memo::new(move |_| session.scenario.with(Step::of));
    move || step.get().map(|step| panel(session, step))
}

fn panel(session: Session, step: Step) -> impl IntoView {
    let goal = StoredValue::new(step.goal().unwrap_or_default());
    let reached = Memo::new(move |_| differences::changes(&goal.read_value(), &session.scenario.read()).is_empty());
    let explanation = move || {
        let (before, after) = (session.pinned.get()?.sheet?, session.sheet.get()?);
        let settled = reached.get() && session.is_final();
        settled.then(|| step.explanation(&before, &after)).flatten()
    };
    let go = move |by: isize, label: &'static str| {
        let to = step.moved(by);
        let press = move |_| {
            to.and_then(Step::scenario).into_iter().for_each(|scenario| session.open(scenario));
            session.presenting.update(|chart| *chart = chart.as_ref().and(to).map(|to| to.text("chart").into()));
        };
        to.map(|_| view! { <button class:primary={move || by > 0 && reached.get()} on:click=press>{label}</button> })
    };
    let question = NodeRef::<leptos::html::H2>::new();
    // The button that led here is gone, and the keyboard would lose its place.
    Effect::new(move || question.get().iter().for_each(|heading| drop(heading.focus())));
    view! {
        <section class="lesson" aria-label="Lesson">
            <p class="caption">{format!("{} · step {} of {}", step.lesson_title(), step.index + 1, step.count())}</p>
            <h2 tabindex="-1" node_ref=question>{step.text("question")}</h2>
            <p>{step.text("task")}</p>
            {fields::of_lesson(session, step)}
            <p class="explanation" aria-live="polite">{explanation}</p>
            <div class="actions">
                <button class:primary=move || !reached.get() on:click=move |_| session.open(goal.get_value())>"Do it for me"</button>
                {go(-1, "Previous step")}
                {go(1, "Next step")}
                <button on:click=move |_| session.leave_lesson()>"Leave the lesson"</button>
            </div>
        </section>
    }
}

/// The pinned result's answer, and the inputs that have changed since. A lesson says these itself.
pub fn comparison(session: Session) -> impl IntoView {
    let differences = Memo::new(move |_| {
        let scenario = session.scenario.read();
        let wanted = scenario.get("pinned").is_some() && Step::of(&scenario).is_none();
        wanted.then(|| differences::between(&scenario["pinned"], &scenario))
    });
    let answer = move || {
        let words = |sheet: std::sync::Arc<crate::view::sheet::Sheet>| sheet.answer.clone();
        Some(session.pinned.get()?.sheet.map_or("It cannot be computed for the present charts.".into(), words))
    };
    let item = |Difference { name, was, is }| view! { <li>{name} ": " {was} " → " <b>{is}</b></li> };
    move || {
        differences.get().map(|rows| {
            let unchanged = rows.is_empty();
            view! {
                <div class="pin">
                    <p><b>"Pinned. "</b> {move || if unchanged { Some("Change an input to compare.".into()) } else { answer() }}</p>
                    <button on:click=move |_| session.drop_keys(&["pinned"])>"Unpin"</button>
                    {(!unchanged).then(|| view! { <ul>{rows.into_iter().map(item).collect_view()}</ul> })}
                </div>
            }
        })
    }
}
