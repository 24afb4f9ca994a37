//! The steps that Undo takes back and Redo makes again.

use std::mem;

use super::state::{Id, State};

/// The most steps that can be undone.
const MAX_STEPS: usize = 200;
/// Older steps are forgotten once the links of the later ones have this many characters, which bounds the memory.
const MAX_LINK_CHARACTERS: usize = 4_000_000;
/// This many steps are kept however large their scenarios are.
const MIN_STEPS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Undo,
    Redo,
}

/// One step, with the state on the side of it that the workspace is not on.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub name: String,
    pub state: State,
}

/// In both lists, the last step is the one next to the present.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    pub past: Vec<Step>,
    pub future: Vec<Step>,
}

impl History {
    /// Adds a step that starts from `state`. The steps that were undone can then no longer be redone.
    pub fn push(&mut self, name: &str, state: State) {
        self.future.clear();
        self.past.push(Step { name: name.into(), state });

        let mut characters = 0;
        let fits = |step: &&Step| {
            characters += step.state.open_tab().work.scenario.link().len();
            characters <= MAX_LINK_CHARACTERS
        };
        let kept = self.past.iter().rev().take_while(fits).count().clamp(MIN_STEPS, MAX_STEPS);
        self.past.drain(..self.past.len().saturating_sub(kept));
    }

    pub fn rename_last(&mut self, name: &str) {
        if let Some(step) = self.past.last_mut() {
            step.name = name.into();
        }
    }

    pub fn next_name(&self, direction: Direction) -> Option<&str> {
        let steps = match direction {
            Direction::Undo => &self.past,
            Direction::Redo => &self.future,
        };
        Some(&steps.last()?.name)
    }

    /// Moves `present` across one step, and returns the step's name.
    pub fn travel(&mut self, direction: Direction, present: &mut State) -> Option<String> {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.past, &mut self.future),
            Direction::Redo => (&mut self.future, &mut self.past),
        };
        let Step { name, state } = from.pop()?;
        to.push(Step { name: name.clone(), state: mem::replace(present, state) });
        Some(name)
    }

    /// Returns the direction in which the state with this id lies, if it is still known.
    pub fn direction_to(&self, state: Id) -> Option<Direction> {
        let sides = [(&self.past, Direction::Undo), (&self.future, Direction::Redo)];
        let (_, direction) = sides.into_iter().find(|(steps, _)| steps.iter().any(|step| step.state.id == state))?;
        Some(direction)
    }
}
