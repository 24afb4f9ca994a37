//! The steps that follow a lesson and leave it.

use super::{
    Author, Workspace, remarks,
    state::{BeforeLesson, Tab},
};
use crate::view::lesson::Step;

impl Workspace {
    /// Opens a step of a lesson. Returns a remark if that leaves edits of the last step behind.
    pub fn open_lesson(&mut self, step: Step) -> Option<String> {
        let left_behind = self.edits_beside_the_task();
        self.open(&format!("Open step {} of the lesson", step.index + 1), step.scenario()?, Author::Other);
        let edits = left_behind?;
        Some(format!(
            "Each step starts from its own example, so your change ({edits}) was dropped. Press Undo to get it back."
        ))
    }

    /// Returns in words what the user has changed in the open lesson, other than by its task.
    pub fn edits_beside_the_task(&self) -> Option<String> {
        let step = Step::of(self.scenario())?;
        match step.with_task_done(self.scenario()) {
            Some(done) => remarks::differences_in_words(&step.goal()?, &done),
            None => remarks::differences_in_words(&step.scenario()?, self.scenario()),
        }
    }

    /// Does the task of the open lesson's step, and keeps the user's other edits. Returns a remark if it cannot keep them.
    pub fn do_lessons_task(&mut self) -> Option<String> {
        const STEP_NAME: &str = "Do the lesson's task";

        let step = Step::of(self.scenario())?;
        if let Some(done) = step.with_task_done(self.scenario()) {
            self.change(STEP_NAME, done);
            return None;
        }

        let edits = self.edits_beside_the_task();
        self.change(STEP_NAME, step.goal()?);
        Some(format!(
            "The task needs the step's own example, so your change ({}) was dropped. Press Undo to get it back.",
            edits?
        ))
    }

    /// Goes back to where the user was when the lesson began. A lesson that was opened by its link becomes a plain scenario.
    pub fn leave_lesson(&mut self) {
        const STEP_NAME: &str = "Leave the lesson";

        let Some(BeforeLesson { open, work }) = self.present.open_tab().before_lesson.clone() else {
            return self.change(STEP_NAME, self.scenario_without(&["lesson", "pinned"]));
        };

        self.begin_step(STEP_NAME);
        let study = self.present.open;
        if self.present.tabs.contains_key(open) {
            self.present.open = open;
        }
        match work {
            Some(work) => drop(self.present.tabs.insert(study, Tab::new(work))),
            None if self.present.open != study => drop(self.present.tabs.remove(study)),
            None => {
                let plain = self.scenario_without(&["lesson", "pinned"]);
                self.present.edit(plain);
                self.present.open_tab_mut().before_lesson = None;
            }
        }
    }
}
