//! The dialog in which a teacher pastes the links that were handed in, and gets one table of marks.

use std::time::Duration;

use leptos::prelude::*;

use crate::{
    format::{number::grouped, task::Task},
    page::{
        pool::{self, RunUpdate},
        session::Session,
        table::table_view,
    },
    view::{
        about::About,
        homework::{self, HandIn, MAX_LINKS, Standing},
        inputs,
        sheet::Table,
        table_file,
    },
    worker::schedule::{Order, Status},
};

/// The marking of some links. Each is computed afresh, one after another, by the page's own workers.
#[derive(Clone, Copy)]
struct Marking {
    task: StoredValue<Task>,
    links: RwSignal<Vec<String>>,
    table: RwSignal<Table>,
    /// The hand-in that the workers are computing.
    running: StoredValue<Option<HandIn>>,
}

impl Marking {
    fn record(self, hand_in: &HandIn, standing: Result<Standing, String>) {
        self.table.try_update(|table| homework::add_mark(table, hand_in, standing));
        // Each link has a task of the browser's to itself, so that the table fills in as it goes.
        set_timeout(move || self.mark_next(), Duration::ZERO);
    }

    fn finish_run(self, standing: Result<Standing, String>) {
        if let Some(Some(hand_in)) = self.running.try_update_value(Option::take) {
            self.record(&hand_in, standing);
        }
    }

    fn mark_next(self) {
        let Some(done) = self.table.try_with_untracked(|table| table.rows.len()) else { return };
        let Some(link) = self.links.read_untracked().get(done).cloned() else { return };
        let task = self.task.get_value();
        let hand_in = HandIn::read(&task, &link);
        let scenario = match hand_in.scenario.clone() {
            Ok(scenario) => scenario,
            Err(why) => return self.record(&hand_in, Err(why)),
        };

        self.running.set_value(Some(hand_in));
        let order = Order {
            study: About::of_scenario(&scenario).name,
            scenario: scenario.to_string(),
            quote: Vec::new(),
            guarded: true,
        };
        pool::run(order, move |update| match update {
            RunUpdate::Partial(_) => {}
            RunUpdate::Final(sheet) => self.finish_run(Ok(Standing::of(&task.goal, &sheet.measures))),
            RunUpdate::Refused(error) => self.finish_run(Err(inputs::describe_error(&scenario, &error))),
            RunUpdate::Failed => self.finish_run(Err("This answer could not be computed.".into())),
        });
    }
}

pub fn form(session: Session) -> impl IntoView {
    let task = Task::of(&session.scenario.read_untracked())?;
    let marking = Marking {
        task: StoredValue::new(task),
        links: RwSignal::default(),
        table: RwSignal::new(homework::marks()),
        running: StoredValue::new(None),
    };
    Effect::new(move || {
        if matches!(session.runs.state.get().status, Status::Costly(_)) {
            marking.finish_run(Err(
                "This answer takes too long to compute here. Open the student's link to check it.".into()
            ));
        }
    });
    // The workers go back to the page's own scenario once the dialog has gone.
    on_cleanup(move || set_timeout(move || session.runs.compute(true), Duration::ZERO));

    let text = RwSignal::new(String::new());
    let complaint = RwSignal::new(String::new());
    let [done, all] =
        [Signal::derive(move || marking.table.read().rows.len()), Signal::derive(move || marking.links.read().len())];
    let start = move |_| {
        let links: Vec<String> = homework::links_in(&text.read_untracked()).into_iter().map(String::from).collect();
        complaint.set(match links.len() {
            0 => "The text holds no link to this page.".into(),
            count if count > MAX_LINKS => {
                format!("The text holds {} links, but at most {MAX_LINKS} are marked at once.", grouped(count))
            }
            _ => String::new(),
        });
        if complaint.read_untracked().is_empty() {
            marking.table.set(homework::marks());
            marking.links.set(links);
            marking.mark_next();
        }
    };
    let save = move |_| session.save("marks.csv", &table_file::as_csv(&marking.table.read_untracked()));

    Some(view! {
        <h2>"Mark students' links"</h2>
        <label for="task-links">"Paste the links that your students handed in. Any other text around them is ignored."</label>
        <textarea id="task-links" rows="4" wrap="off" on:input=move |event| text.set(event_target_value(&event)) />
        <p role="status">{move || (all.get() > 0).then(|| format!("{} of {} are marked.", done.get(), all.get()))}</p>
        {move || (done.get() > 0).then(|| table_view(marking.table.get()))}
        <div class="actions">
            <p class="note bad" role="alert">{complaint}</p>
            <button on:click=move |_| session.homework_dialog.set(None)>"Close"</button>
            <button disabled=move || done.get() == 0 || done.get() != all.get() on:click=save>"Save as CSV"</button>
            <button class="primary" disabled=move || done.get() != all.get() on:click=start>"Mark"</button>
        </div>
    })
}
