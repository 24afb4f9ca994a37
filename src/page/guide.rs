//! Draws the panel of a lesson's step, and the panel that lists how the inputs differ from the pinned scenario.

use leptos::{html, prelude::*};

use super::{fields, glossary::glossed, session::Session};
use crate::{
    atlas::{self, Country},
    view::{
        about::About,
        differences::{self, Difference},
        lesson::Step,
        pin,
    },
    workspace::Workspace,
};

/// Opens the first step of a lesson, over the country that the user is looking at.
pub fn begin(session: Session, step: Step) {
    let country = session.scenario.read_untracked()["area"]["code"].as_str().map(String::from);
    session.act(|workspace| workspace.open_lesson(step.over(&country.unwrap_or_default())));
}

/// Draws the menu of the country that a step runs over, if it runs over one.
fn country_menu(session: Session, step: Step) -> Option<impl IntoView> {
    let shown = step.country_shown()?;
    let option =
        |country: Country| view! { <option value=country.code selected=country.code == shown>{country.name}</option> };
    let choose = move |event| go_to(session, step.over(&event_target_value(&event)));
    Some(view! {
        <label class="country">"Country to cover " <select on:change=choose>{atlas::countries().map(option).collect_view()}</select></label>
    })
}

/// Draws the panel of the scenario's lesson step, if the scenario belongs to a lesson.
pub fn lesson(session: Session) -> impl IntoView {
    let step = Memo::new(move |_| Step::of(&session.scenario.read()));
    move || step.get().map(|step| step_panel(session, step))
}

fn step_panel(session: Session, step: Step) -> impl IntoView {
    let is_reached = Memo::new(move |_| step.is_done_in(&session.scenario.read()));
    let other_edits = move || {
        session.scenario.track();
        let edits = session.workspace.with_value(Workspace::edits_beside_the_task)?;
        Some(view! {
            <p class="warning">
                {format!("You have also changed {edits}, so the result may differ from what this step expects. ")}
                <button on:click=move |_| drop(session.act(|workspace| workspace.open_lesson(step)))>"Start the step again"</button>
            </p>
        })
    };
    let do_task =
        move |_| session.act(Workspace::do_lessons_task).into_iter().for_each(|remark| session.notices.say(remark));

    let explanation = move || {
        let before = session.runs.pinned.get()?.sheet?;
        let after = session.runs.sheet.get()?;
        let text = (is_reached.get() && session.is_final()).then(|| step.explanation(&before, &after))??;
        Some(glossed(
            &[Some(text), step.exception(&before, &after)].into_iter().flatten().collect::<Vec<_>>().join(" "),
        ))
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
            <p>{glossed(step.text("task"))}</p>
            {fields::of_lesson(session, step)}
            <p class="explanation" aria-live="polite">{explanation}</p>
            {other_edits}
            <div class="actions">
                <button class:primary=move || !is_reached.get() on:click=do_task>
                    "Do it for me"
                </button>
                {step_button(-1, "Previous step")}
                {step_button(1, "Next step")}
                <button on:click=move |_| session.act(Workspace::leave_lesson)>"Leave the lesson"</button>
                {country_menu(session, step)}
            </div>
        </section>
    }
}

/// Opens a lesson's step. During a presentation, this also shows the step's chart.
fn go_to(session: Session, step: Step) {
    if let Some(remark) = session.act(|workspace| workspace.open_lesson(step)) {
        session.notices.say(remark);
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
            <button on:click=move |_| session.edit_in_place(false, Workspace::unpin)>"Unpin"</button>
            {has_changed.then(|| view! { <ul>{differences.into_iter().map(item).collect_view()}</ul> })}
        </div>
    }
}

/// Returns the pinned scenario's answer or the reason that it has none, or `None` while its run has not ended.
fn pinned_answer(session: Session) -> Option<String> {
    let pinned_tab = session.scenario.with(|scenario| pin::to_compute(scenario).map(|pin| About::of_tab(&pin).name));
    if pinned_tab != Some(session.tab.get().name) {
        return Some("The pinned mission lacks a part that this study needs.".into());
    }

    match session.runs.pinned.get()?.sheet {
        Some(sheet) => Some(sheet.answer.clone()),
        None => Some("The pinned scenario cannot be computed for the charts now shown.".into()),
    }
}
