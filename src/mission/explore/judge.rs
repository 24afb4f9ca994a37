//! Gives an exploration the verdicts that are known, and notes the questions that are not yet answered.

use std::{cell::RefCell, collections::HashMap};

use serde_bytes::ByteBuf;

use crate::{
    format::bytes::pack,
    mission::question::{Answer, Depth, Question, Verdict},
};

/// The questions of one round weigh at most this much together, so that results come often and every worker has some.
const ROUND_WEIGHT: usize = 36;

pub struct Judge {
    known: HashMap<ByteBuf, Verdict>,
    open: RefCell<Vec<Question>>,
}

/// Returns a rough measure of a question's work.
fn weight(question: &Question) -> usize {
    match (question.depth, question.metrics.is_empty()) {
        (Depth::FirstMonth, false) => 1,
        (Depth::FirstMonth, true) | (_, false) => 3,
        (_, true) => ROUND_WEIGHT / 2,
    }
}

impl Judge {
    pub fn new<'a>(answers: impl IntoIterator<Item = &'a Answer>) -> Self {
        let known = answers.into_iter().map(|answer| (pack(&answer.question), Verdict::of(answer))).collect();
        Self { known, open: RefCell::default() }
    }

    /// Returns the verdict that answers a question, or `None` if it has yet to be computed.
    pub fn ask(&self, question: Question) -> Option<&Verdict> {
        let verdict = self.known.get(&pack(&question));
        let mut open = self.open.borrow_mut();
        if verdict.is_none() && !open.contains(&question) {
            open.push(question);
        }
        verdict
    }

    /// Returns the verdicts on some questions once all are known.
    pub fn ask_all(&self, questions: impl IntoIterator<Item = Question>) -> Option<Vec<&Verdict>> {
        let verdicts: Vec<Option<&Verdict>> = questions.into_iter().map(|question| self.ask(question)).collect();
        verdicts.into_iter().collect()
    }

    /// Returns the first open questions that make a round, and the share of all questions so far that is answered.
    pub fn into_next_questions(self) -> (Vec<Question>, f64) {
        let mut open = self.open.into_inner();
        let progress = self.known.len() as f64 / (self.known.len() + open.len() + 1) as f64;

        let mut total = 0;
        open.retain(|question| {
            total += weight(question);
            total <= ROUND_WEIGHT
        });
        (open, progress)
    }
}
