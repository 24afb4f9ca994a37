//! Homework: setting a task, telling a student how it stands, and marking the links that are handed in.

use serde_json::Value;

use super::{
    differences::{self, changes},
    form::{self, Control, Field, FieldKey, Place, Section},
    inputs,
    sheet::{Measure, Table},
};
use crate::format::{
    document,
    error::Checked,
    number::{exact, quantity, rounded, with_unit},
    task::{Goal, Task},
    typed,
};

/// The id under which the page finds the field of the student's name.
pub const CONTROLS: &str = "task";
/// The most links that are marked at once.
pub const MAX_LINKS: usize = 500;
/// The keys that only ask for further analyses. A student may use them freely, and no goal depends on them.
const ANALYSES: [&str; 9] =
    ["sweep", "search", "window", "map", "fixes", "trade", "choose_stations", "partial_fleets", "designs"];

/// Returns a scenario without what is shown, asked for or said about it, which leaves its inputs.
pub fn only_inputs(scenario: &Value) -> Value {
    let mut bare = scenario.clone();
    for key in ANALYSES.into_iter().chain(["title", "note", "lesson", "pinned", "task", "view"]) {
        document::remove(&mut bare, key);
    }
    inputs::complete(&bare).unwrap_or(bare)
}

/// Returns the fields of a form that a task can let a student change.
pub fn offered_fields(sections: &[Section]) -> impl Iterator<Item = (&Section, &Field)> {
    form::fields(sections).filter(|(section, field)| {
        let is_analysis = ANALYSES.iter().any(|key| document::is_within(&field.path, key));
        section.place != Place::Chart && section.id != "note" && !field.is_button() && !is_analysis
    })
}

/// Returns a scenario as a task to hand out. It has no fixes and no design window, which would give the answer away.
pub fn handed_out(scenario: &Value, question: String, inputs: Vec<FieldKey>, goal: Goal) -> Checked<Value> {
    let mut handout = scenario.clone();
    for key in ["lesson", "pinned", "fixes", "window", "map"] {
        document::remove(&mut handout, key);
    }
    handout["task"] =
        typed::write(&Task { question, inputs, goal, start: only_inputs(scenario), student: String::new() });
    inputs::complete(&handout)
}

/// Returns the value with which a field's edit would give it its present content.
fn content(field: &Field) -> Option<Value> {
    match &field.control {
        Control::Number { value, .. } => value.map(typed::number),
        Control::Text(text) | Control::Lines(text) => Some(text.as_str().into()),
        Control::Choice(..) | Control::Toggle(_) => Some(field.option()),
        Control::Button => None,
    }
}

/// Returns the task's start with each field that may change set as it is in a scenario. Whatever follows from those fields
/// follows here too, so any other difference is a change that was not allowed.
fn allowed_version(task: &Task, scenario: &Value) -> Checked<Value> {
    /// One field may undo another, as the planes do the satellites, so they are all set twice.
    const PASSES: usize = 2;

    let theirs = inputs::own_sections(scenario)?;
    let mut allowed = inputs::complete(&task.start)?;
    for key in task.inputs.iter().cycle().take(PASSES * task.inputs.len()) {
        let Some((_, wanted)) = key.find(&theirs) else { continue };
        let sections = inputs::own_sections(&allowed)?;
        let field = key.find(&sections).map(|(_, field)| field).filter(|field| field.control != wanted.control);
        if let Some((field, value)) = field.zip(content(wanted)) {
            let mut edited = allowed.clone();
            if (field.edit)(&mut edited, value).is_ok() {
                allowed = inputs::complete(&edited).unwrap_or(allowed);
            }
            // A place that was found by its name, and an item of a list, cannot be typed in again from what the field shows.
            if !field.path.is_empty() && field.part.is_none() && !matches!(field.control, Control::Number { .. }) {
                document::set(&mut allowed, &field.path, document::get(scenario, &field.path).clone());
                allowed = inputs::complete(&allowed).unwrap_or(edited);
            }
        }
    }
    Ok(allowed)
}

/// Returns an edited scenario as it would be if the task's inputs had been set once, from its start. Without that, five
/// satellites would leave a student with one plane, even after six were typed. It returns `None` if nothing is to be put right,
/// or if the student has changed other inputs, which must not be lost.
pub fn as_if_from_start(before: &Value, edited: &Value, field: &FieldKey) -> Option<Value> {
    let task = Task::of(edited).filter(|task| task.inputs.contains(field))?;
    let own = only_inputs(edited);
    let allowed = only_inputs(&allowed_version(&task, &own).ok()?);
    let paths = changes(&own, &allowed);
    if paths.is_empty() || !forbidden_changes(&task, before).is_empty() {
        return None;
    }

    let mut replayed = edited.clone();
    for path in paths {
        document::set(&mut replayed, &path, document::get(&allowed, &path).clone());
    }
    inputs::complete(&replayed).ok()
}

/// Returns in words each input in which a scenario differs from the task's start, though the task does not allow that.
pub fn forbidden_changes(task: &Task, scenario: &Value) -> Vec<String> {
    let own = only_inputs(scenario);
    let allowed = match allowed_version(task, &own) {
        Ok(allowed) => only_inputs(&allowed),
        Err(error) => return vec![format!("The task's starting scenario cannot be read: {}", error.sentence())],
    };
    if changes(&allowed, &own).is_empty() {
        return Vec::new();
    }
    differences::between(&allowed, &own)
        .into_iter()
        .map(|row| format!("{} from {} to {}", row.name, row.was, row.is))
        .collect()
}

/// How a result stands to a goal.
#[derive(Clone, Debug, PartialEq)]
pub struct Standing {
    /// The goal in words, such as "Revisit of at most 3 h".
    pub goal: String,
    /// The metric's value with its unit, or a dash.
    pub result: String,
    pub is_met: bool,
}

impl Standing {
    pub fn of(goal: &Goal, measures: &[Measure]) -> Self {
        let relation = if goal.at_least { "at least" } else { "at most" };
        let Some(measure) = measures.iter().find(|measure| measure.key == goal.metric) else {
            return Self {
                goal: format!("{}: {relation} {}", goal.metric, exact(goal.limit)),
                result: "–".into(),
                is_met: false,
            };
        };

        let limit = with_unit(&exact(rounded(goal.limit / measure.unit_size, 10)), &measure.unit);
        let in_words = |value: f64| match value / measure.unit_size {
            shown if measure.is_lower_bound => format!("over {}", quantity(shown, &measure.unit)),
            shown if shown.fract() == 0.0 => with_unit(&exact(shown), &measure.unit),
            shown => quantity(shown, &measure.unit),
        };
        let is_within = |value: f64| {
            if goal.at_least { value >= goal.limit } else { value <= goal.limit && !measure.is_lower_bound }
        };
        Self {
            goal: format!("{}: {relation} {limit}", measure.label),
            result: measure.value.map_or("–".into(), in_words),
            is_met: measure.value.is_some_and(is_within),
        }
    }
}

/// One link that was handed in.
#[derive(Clone, Debug, PartialEq)]
pub struct HandIn {
    pub student: String,
    /// The inputs to compute, or the sentence that says why the link cannot be marked.
    pub scenario: Result<Value, String>,
    /// What the fields that may change are set to.
    pub answer: String,
    pub forbidden: Vec<String>,
}

/// Returns the links in a text, which may also hold names, commas or anything else around them.
pub fn links_in(text: &str) -> Vec<&str> {
    let words = text.split(|letter: char| letter.is_whitespace() || "\",;<>()".contains(letter));
    words.filter(|word| word.contains("#v")).collect()
}

impl HandIn {
    /// Reads a link. It is held against the teacher's own task, and not against the copy that the link carries.
    pub fn read(task: &Task, link: &str) -> Self {
        let unmarked = |student: String, why: String| Self {
            student,
            scenario: Err(why),
            answer: String::new(),
            forbidden: Vec::new(),
        };
        let scenario = match document::read(link) {
            Ok(scenario) => scenario,
            Err(error) => return unmarked(String::new(), error.sentence()),
        };
        let own = Task::of(&scenario);
        let student = own.as_ref().map(|own| own.student.trim().to_string()).unwrap_or_default();
        if scenario["study"] != task.start["study"] || own.is_none_or(|own| own.question != task.question) {
            return unmarked(student, "This link does not belong to this task.".into());
        }
        let scenario = match inputs::complete(&scenario) {
            Ok(scenario) => only_inputs(&scenario),
            Err(error) => return unmarked(student, error.sentence()),
        };

        let sections = inputs::own_sections(&scenario).unwrap_or_default();
        let setting = |key: &FieldKey| {
            key.find(&sections).and_then(|(_, field)| Some(format!("{}: {}", field.label, field.brief()?)))
        };
        let answer = task.inputs.iter().filter_map(setting).collect::<Vec<_>>().join("; ");
        Self { student, forbidden: forbidden_changes(task, &scenario), scenario: Ok(scenario), answer }
    }
}

/// Returns the empty table of marks.
pub fn marks() -> Table {
    Table::new("Marks", ["Name", "Result", "Goal met", "Inputs", "Changed, though not allowed"]).of_words()
}

/// Adds a hand-in to the table of marks, given its standing or the sentence that says why it has none.
pub fn add_mark(table: &mut Table, hand_in: &HandIn, standing: Result<Standing, String>) {
    let name = if hand_in.student.is_empty() {
        format!("No name (link {})", table.rows.len() + 1)
    } else {
        hand_in.student.clone()
    };
    let (result, is_met) = standing.map_or_else(|why| (why, false), |standing| (standing.result, standing.is_met));
    let verdict = match (is_met, hand_in.forbidden.is_empty()) {
        (true, true) => "yes",
        (true, false) => "no: met only with changes that are not allowed",
        (false, _) => "no",
    };
    table.row(name, [result, verdict.into(), hand_in.answer.clone(), hand_in.forbidden.join("; ")]);
}

#[cfg(test)]
mod tests;
