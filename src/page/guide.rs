//! Draws the panel of a lesson's step, and the panel that lists how the inputs differ from the pinned scenario.

use leptos::{html, prelude::*};

use super::{fields, session::Session, tabs::tab_of};
use crate::view::{
    differences::{self, Difference},
    lesson::Step,
    pin,
};

/// Draws the panel of the scenario's lesson step, if the scenario belongs to a lesson.
pub fn lesson(session: Session) -> impl IntoView {
    let step = Memo::new(move |_| session.scenario.with(Step::of));
    move || step.get().map(|step| step_panel(session, step))
}

fn step_panel(session: Session, step: Step) -> impl IntoView {
    let goal = StoredValue::new(step.goal().unwrap_or_default());
    let is_reached = Memo::new(move |_| differences::changes(&goal.read_value(), &session.scenario.read()).is_empty());

    let explanation = move || {
        let before = session.runs.pinned.get()?.sheet?;
        let after = session.runs.sheet.get()?;
        if is_reached.get() && session.is_final() { step.explanation(&before, &after) } else { None }
    };
    let step_button = move |by: isize, label: &'static str| {
        let to = step.moved(by)?;
        let is_primary = move || by > 0 && is_reached.get();
        Some(view! { <button class:primary=is_primary on:click=move |_| go_to(session, to)>{label}</button> })
    };

    // The question takes the focus, because the button that opened this step is gone and a keyboard user would lose
    // their place.
    let question = NodeRef::<html::H2>::new();
    Effect::new(move || {
        if let Some(heading) = question.get() {
            _ = heading.focus();
        }
    });

    view! {
        <section class="lesson" aria-label="Lesson">
            <p class="caption">{format!("{} · step {} of {}", step.lesson_title(), step.index + 1, step.count())}</p>
            <h2 tabindex="-1" node_ref=question>{step.text("question")}</h2>
            <p>{step.text("task")}</p>
            {fields::of_lesson(session, step)}
            <p class="explanation" aria-live="polite">{explanation}</p>
            <div class="actions">
                <button class:primary=move || !is_reached.get() on:click=move |_| session.open(goal.get_value())>
                    "Do it for me"
                </button>
                {step_button(-1, "Previous step")}
                {step_button(1, "Next step")}
                <button on:click=move |_| session.leave_lesson()>"Leave the lesson"</button>
            </div>
        </section>
    }
}

/// Opens a lesson's step. During a presentation, this also shows the step's chart.
fn go_to(session: Session, step: Step) {
    if let Some(scenario) = step.scenario() {
        session.open(scenario);
    }

    session.presenting.update(|presented| {
        if let Some(chart) = presented {
            *chart = step.text("chart").into();
        }
    });
}

/// Draws the pinned result's answer and the inputs that have changed since. Nothing is drawn during a lesson, which
/// explains the change itself.
pub fn comparison(session: Session) -> impl IntoView {
    let differences = Memo::new(move |_| {
        let scenario = session.scenario.read();
        let pinned = scenario.get("pinned")?;
        Step::of(&scenario).is_none().then(|| differences::between(pinned, &scenario))
    });

    move || differences.get().map(|differences| pin_panel(session, differences))
}

fn pin_panel(session: Session, differences: Vec<Difference>) -> impl IntoView {
    let has_changed = !differences.is_empty();
    let summary = move || if has_changed { pinned_answer(session) } else { Some("Change an input to compare.".into()) };
    let item = |Difference { name, was, is }| view! { <li>{name} ": " {was} " → " <b>{is}</b></li> };

    view! {
        <div class="pin">
            <p><b>"Pinned. "</b> {summary}</p>
            <button on:click=move |_| session.drop_keys(&["pinned"])>"Unpin"</button>
            {has_changed.then(|| view! { <ul>{differences.into_iter().map(item).collect_view()}</ul> })}
        </div>
    }
}

/// Returns the pinned scenario's answer or the reason that it has none, or `None` while its run has not ended.
fn pinned_answer(session: Session) -> Option<String> {
    let pinned_tab = session.scenario.with(|scenario| pin::to_compute(scenario).map(|pin| tab_of(&pin).name));
    if pinned_tab != Some(session.tab.get().name) {
        return Some("That mission lacks a part that this study needs.".into());
    }

    match session.runs.pinned.get()?.sheet {
        Some(sheet) => Some(sheet.answer.clone()),
        None => Some("It cannot be computed for the present charts.".into()),
    }
}
