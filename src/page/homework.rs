//! Homework on the page: the student's panel, and the menu that leads to the teacher's two dialogs.

mod marking;
mod setting;

use leptos::{html, prelude::*};

use super::{
    actions::copy_link_button,
    fields,
    glossary::glossed,
    session::{HomeworkDialog, Session},
};
use crate::{
    format::{error::listed, task::Task},
    view::{
        homework::{self, CONTROLS, Standing},
        lesson::Step,
    },
    workspace::Author,
};

fn has_task(session: Session) -> bool {
    session.scenario.read().get("task").is_some()
}

pub fn buttons(session: Session) -> impl IntoView {
    let try_task = move |_| {
        if let Some(scenario) = Step::homework(session.tab.get_untracked().name) {
            session.act(|workspace| workspace.open("Open the task", scenario, Author::Other));
        }
    };
    let open = move |dialog| move |_| session.homework_dialog.set(Some(dialog));

    view! {
        <button on:click=try_task>"Try this study's task"</button>
        <button disabled=move || session.is_stale() on:click=open(HomeworkDialog::Set)>"Set a task from this scenario…"</button>
        <button disabled=move || !has_task(session) on:click=open(HomeworkDialog::Mark)>"Mark students' links…"</button>
        <p class="caption" hidden=move || has_task(session)>"To mark students' links, first open the task that you handed out."</p>
    }
}

pub fn dialogs(session: Session) -> impl IntoView {
    let node = NodeRef::<html::Dialog>::new();
    Effect::new(move || match node.get() {
        Some(dialog) if session.homework_dialog.read().is_some() => drop(dialog.show_modal()),
        Some(dialog) => dialog.close(),
        None => {}
    });
    let content = move || {
        session.homework_dialog.get().map(|dialog| match dialog {
            HomeworkDialog::Set => setting::form(session).into_any(),
            HomeworkDialog::Mark => marking::form(session).into_any(),
        })
    };

    view! {
        <dialog class="homework" aria-label="Homework" node_ref=node on:close=move |_: web_sys::Event| session.homework_dialog.set(None)>
            {content}
        </dialog>
    }
}

/// Draws the question, the inputs and the goal of the scenario's task, if it has one.
pub fn panel(session: Session) -> impl IntoView {
    let task =
        Memo::new(move |_| Task::of(&session.scenario.read()).map(|task| Task { student: String::new(), ..task }));
    move || task.get().map(|task| task_panel(session, task))
}

fn task_panel(session: Session, task: Task) -> impl IntoView {
    // On a phone, the menu that opens a task lies far below it.
    window().scroll_to_with_x_and_y(0.0, 0.0);

    let Task { question, inputs, goal, .. } = task.clone();
    let standing = session.runs.sheet_part(move |sheet| Some(Standing::of(&goal, &sheet.measures)));
    // This replays the student's edits on the task's start, so it waits until the answer has been drawn.
    let forbidden = Memo::new(move |last: Option<&Vec<String>>| match session.is_final() {
        true => homework::forbidden_changes(&task, &session.scenario.read_untracked()),
        false => last.cloned().unwrap_or_default(),
    });
    let is_in_its_tab = move || session.tab.get() == session.about.get();
    let is_met = move || {
        session.is_final() && forbidden.read().is_empty() && standing.read().as_ref().is_some_and(|now| now.is_met)
    };

    let sentence = move || {
        let Standing { goal, result, .. } = standing.get().filter(|_| is_in_its_tab())?;
        let state = match () {
            () if !session.is_final() => "…".into(),
            () if is_met() => format!("✓ Goal met: your result is {result}."),
            () if !forbidden.read().is_empty() => {
                format!("✕ Your result is {result}, but it does not count, because of a change that is not allowed.")
            }
            () => format!("✕ Not met yet: your result is {result}."),
        };
        Some(view! { <b>"The goal. "</b> {goal} ". " <b class="standing" class:good=is_met>{state}</b> })
    };
    let warning = move || {
        let changes = listed(forbidden.get(), "and");
        (!changes.is_empty()).then(|| view! { <p class="warning">{format!("The task does not allow this change: {changes}. Press Undo to reverse it.")}</p> })
    };

    view! {
        <section class="task" aria-label="Task">
            <p class="handout">{glossed(&question)}</p>
            <p class="caption">"You may change only these inputs."</p>
            <div class="allowed">{inputs.into_iter().map(|key| fields::of_task(session, key)).collect_view()}</div>
            <p aria-live="polite">{sentence}</p>
            <p class="caption" hidden=is_in_its_tab>"The Mission tab says whether the goal is met."</p>
            {warning}
            <div class="actions">{fields::of_chart(session, CONTROLS, "task")} {copy_link_button(session, "Copy the link to hand in")}</div>
        </section>
    }
}
