//! The dialog in which a teacher turns the open scenario into a task.

use leptos::prelude::*;

use crate::{
    format::{
        error::quoted,
        number::{self, exact, rounded},
        task::{Goal, Task},
    },
    page::{browser, session::Session},
    view::{
        form::{FieldKey, Section},
        homework, inputs,
        sheet::Measure,
    },
    workspace::Author,
};

/// What the teacher has entered so far.
#[derive(Clone, Copy)]
struct Entries {
    question: RwSignal<String>,
    allowed: RwSignal<Vec<FieldKey>>,
    /// The index of the goal's metric among the sheet's measures.
    metric: RwSignal<usize>,
    at_least: RwSignal<bool>,
    limit: RwSignal<String>,
}

impl Entries {
    fn choose_metric(self, index: usize, measure: &Measure) {
        self.metric.set(index);
        self.at_least.set(measure.is_higher_better);
        let suggested = measure.limit.or(measure.value);
        self.limit.set(suggested.map(|value| exact(rounded(value / measure.unit_size, 3))).unwrap_or_default());
    }

    /// Returns the goal, or a sentence on what is still lacking.
    fn goal(self, measures: &[Measure]) -> Result<Goal, String> {
        let text = self.limit.get_untracked();
        if self.question.read_untracked().trim().is_empty() {
            return Err("Write the question first.".into());
        }
        if self.allowed.read_untracked().is_empty() {
            return Err("Tick at least one input that the student may change.".into());
        }
        let measure =
            measures.get(self.metric.get_untracked()).ok_or("This result has no figure on which to set a goal.")?;
        let limit = number::parse(&text)
            .map_err(|allowed| format!("The limit is {}, but must be {allowed}.", quoted(&text)))?;
        Ok(Goal {
            metric: measure.key.clone(),
            at_least: self.at_least.get_untracked(),
            limit: rounded(limit * measure.unit_size, 12),
        })
    }
}

/// Draws the checkboxes of one section's fields.
fn checkboxes(section: &Section, allowed: RwSignal<Vec<FieldKey>>) -> Option<impl IntoView + use<>> {
    let checkbox = |(key, label): (FieldKey, String)| {
        let is_ticked = allowed.read_untracked().contains(&key);
        let turn = move |event| {
            allowed.write().retain(|other| *other != key);
            allowed.write().extend(event_target_checked(&event).then(|| key.clone()));
        };
        view! { <label><input type="checkbox" checked=is_ticked on:change=turn /> " " {label}</label> }
    };
    let fields = homework::offered_fields(std::slice::from_ref(section))
        .map(|(section, field)| (section.key(field), field.label.clone()));
    let boxes: Vec<_> = fields.map(checkbox).collect();

    let title = if section.title.is_empty() { "Main inputs".into() } else { section.title.clone() };
    let is_open = section.title.is_empty();
    (!boxes.is_empty())
        .then(|| view! { <details open=is_open><summary>{title}</summary><div class="ticks">{boxes}</div></details> })
}

pub fn form(session: Session) -> impl IntoView {
    // In a mission's tab of one study, the task is of that study alone.
    let scenario = session.runs.computed.get_value().unwrap_or_default();
    let sections = inputs::own_sections(&scenario).unwrap_or_default();
    let measures =
        StoredValue::new(session.runs.sheet.get_untracked().map(|sheet| sheet.measures.clone()).unwrap_or_default());

    let earlier = Task::of(&scenario);
    let entries = Entries {
        question: RwSignal::new(earlier.as_ref().map(|task| task.question.clone()).unwrap_or_default()),
        allowed: RwSignal::new(earlier.as_ref().map(|task| task.inputs.clone()).unwrap_or_default()),
        metric: RwSignal::new(0),
        at_least: RwSignal::new(false),
        limit: RwSignal::default(),
    };
    let choose_metric = move |index: usize| {
        measures.read_value().get(index).into_iter().for_each(|measure| entries.choose_metric(index, measure))
    };
    choose_metric(0);
    if let Some(Task { goal, .. }) = earlier
        && let Some(index) = measures.read_value().iter().position(|measure| measure.key == goal.metric)
    {
        entries.metric.set(index);
        entries.at_least.set(goal.at_least);
        entries.limit.set(exact(rounded(goal.limit / measures.read_value()[index].unit_size, 10)));
    }

    let complaint = RwSignal::new(String::new());
    let make = move |_| {
        let handout = entries.goal(&measures.read_value()).and_then(|goal| {
            homework::handed_out(&scenario, entries.question.get_untracked(), entries.allowed.get_untracked(), goal)
                .map_err(|error| error.sentence())
        });
        match handout {
            Ok(handout) => {
                session.homework_dialog.set(None);
                session.act(|workspace| workspace.open("Set a task", handout, Author::User));
                session.say_with_link_warning(
                    "This is what a student sees. Hand it out with Copy link, and keep that link: you need it to mark the students' answers.",
                );
            }
            Err(sentence) => complaint.set(sentence),
        }
    };
    let option = |(index, measure): (usize, Measure)| view! { <option value=index selected=index == entries.metric.get_untracked()>{measure.label}</option> };

    view! {
        <h2>"Set a task"</h2>
        <label for="task-question">"The question"</label>
        <textarea id="task-question" class="prose" rows="3" prop:value=entries.question on:input=move |event| entries.question.set(event_target_value(&event)) />
        <div class="goal">
            <label for="task-metric">"The goal"</label>
            <select id="task-metric" on:change=move |event| browser::chosen_index(&event).into_iter().for_each(choose_metric)>
                {measures.get_value().into_iter().enumerate().map(option).collect_view()}
            </select>
            <select aria-label="The goal's direction" on:change=move |event| entries.at_least.set(browser::chosen_index(&event) == Some(1))>
                <option value="0" prop:selected=move || !entries.at_least.get()>"at most"</option>
                <option value="1" prop:selected=entries.at_least>"at least"</option>
            </select>
            <input type="text" aria-label="The goal's limit" prop:value=entries.limit on:input=move |event| entries.limit.set(event_target_value(&event)) />
            {move || measures.read_value().get(entries.metric.get()).map(|measure| measure.unit.clone())}
        </div>
        <h3>"The inputs that the student may change"</h3>
        {sections.iter().filter_map(|section| checkboxes(section, entries.allowed)).collect_view()}
        <div class="actions">
            <p class="note bad" role="alert">{complaint}</p>
            <button on:click=move |_| session.homework_dialog.set(None)>"Cancel"</button>
            <button class="primary" on:click=make>"Make the task"</button>
        </div>
    }
}
