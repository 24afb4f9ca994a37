//! Guided lessons. Each is a file in `lessons/`; `docs/teaching.md` describes them.

use std::sync::LazyLock;

use serde_json::{Value, json};

use super::{
    about::About,
    form::{self, Control, Field},
    homework, inputs, pin,
    sheet::Sheet,
};
use crate::{
    atlas,
    format::{document, number, typed},
};

/// A lesson's file from `lessons/`, which the build script embeds.
struct File {
    name: &'static str,
    json: &'static str,
}

const FILES: &[File] = &include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

static LESSONS: LazyLock<Vec<Value>> = LazyLock::new(|| FILES.iter().map(|file| form::literal(file.json)).collect());

/// An inclination that is fitted to a country stays under this, so that a step toward a polar orbit still changes something.
const MAX_FITTED_INCLINATION_DEG: f64 = 85.0;

/// One step of one lesson.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    lesson: usize,
    /// The step's index within its lesson, from 0.
    pub index: usize,
    /// The ISO code of the country that takes the place of the lesson's own.
    pub country: Option<&'static str>,
}

/// Applies `changes`, an object that maps paths to their new values, to a scenario.
fn apply(scenario: &mut Value, changes: &Value) {
    let Some(changes) = changes.as_object() else { return };
    for (path, value) in changes {
        document::set(scenario, path, value.clone());
    }
}

/// A figure of the report in an explanation: `{pointer unit}` or `{before pointer unit}`.
struct Quote {
    /// Whether the figure comes from the step's starting scenario, and not from its goal.
    is_before: bool,
    pointer: &'static str,
    unit: &'static str,
}

impl Quote {
    /// Parses the text between a quote's braces.
    fn parse(text: &'static str) -> Self {
        let rest = text.strip_prefix("before ");
        let figure = rest.unwrap_or(text);
        let (pointer, unit) = figure.split_once(' ').unwrap_or((figure, ""));
        Self { is_before: rest.is_some(), pointer, unit }
    }

    fn filled(&self, before: &Sheet, after: &Sheet) -> Option<String> {
        let sheet = if self.is_before { before } else { after };
        let value = sheet.quoted(self.pointer)?.as_f64()?;
        Some(match self.unit {
            "time" => number::duration(value),
            "share" => number::percent(value),
            "length" => number::length(value),
            "bytes" => number::bytes(value),
            "rate" => number::data_rate(value),
            "count" => number::fixed(value, 0),
            unit => number::quantity(value, unit),
        })
    }
}

/// Some words of an explanation, and any figure that follows them.
struct Piece {
    words: &'static str,
    quote: Option<Quote>,
}

impl Step {
    /// Returns the study's own piece of homework, which its lesson's file holds.
    pub fn homework(study: &str) -> Option<Value> {
        let data = &LESSONS.iter().find(|lesson| lesson["study"] == study)?["homework"];
        let about = About::of(study).ok()?;
        let mut scenario = about.preset(about.presets.iter().position(|each| data["preset"] == each.file)?);
        apply(&mut scenario, &data["start"]);
        let scenario = inputs::complete(&scenario).ok()?;

        let sections = inputs::own_sections(&scenario).ok()?;
        let key = |label: &Value| {
            homework::offered_fields(&sections)
                .find(|(_, field)| *label == field.label)
                .map(|(section, field)| section.key(field))
        };
        let keys = data["inputs"].as_array()?.iter().map(key).collect::<Option<_>>()?;
        homework::handed_out(&scenario, data["question"].as_str()?.into(), keys, typed::read(&data["goal"], &[]).ok()?)
            .ok()
    }

    /// Returns the first step of each of a study's lessons.
    pub fn firsts(study: &str) -> Vec<Self> {
        (0..FILES.len())
            .filter(|&lesson| LESSONS[lesson]["study"] == study)
            .map(|lesson| Self { lesson, index: 0, country: None })
            .collect()
    }

    /// Returns the lesson step that a scenario's `lesson` key names, if that step exists for the scenario's study.
    pub fn of(scenario: &Value) -> Option<Self> {
        let lesson = FILES.iter().position(|file| scenario["lesson"]["name"] == file.name)?;
        if LESSONS[lesson]["study"] != scenario["study"] {
            return None;
        }
        let number = usize::try_from(scenario["lesson"]["step"].as_u64()?).ok()?;
        let country = scenario["lesson"]["country"].as_str().and_then(atlas::find).map(|country| country.code);
        let step = Self { lesson, index: number.checked_sub(1)?, country };
        (step.index < step.count()).then_some(step)
    }

    /// Returns the step `by` places later in the same lesson, or earlier if `by` is negative, if there is one.
    pub fn moved(self, by: isize) -> Option<Self> {
        let index = self.index.checked_add_signed(by)?;
        (index < self.count()).then_some(Self { index, ..self })
    }

    /// Returns the number of steps in this step's lesson.
    pub fn count(self) -> usize {
        LESSONS[self.lesson]["steps"].as_array().map_or(0, Vec::len)
    }

    /// Returns the title of this step's lesson.
    pub fn lesson_title(self) -> &'static str {
        LESSONS[self.lesson]["title"].as_str().unwrap_or_default()
    }

    fn data(self) -> &'static Value {
        &LESSONS[self.lesson]["steps"][self.index]
    }

    /// Returns the step's text at a key such as `question`, `task`, `control` or `chart`.
    pub fn text(self, key: &str) -> &'static str {
        self.data()[key].as_str().unwrap_or_default()
    }

    /// Returns whether a field is the one that the step asks the reader to change. An optional number shares its path
    /// with its checkbox, so the type of the goal's value decides between them.
    pub fn is_control(self, field: &Field) -> bool {
        let is_switch = self.data()["goal"][&field.path].is_boolean();
        field.path == self.text("control") && matches!(field.control, Control::Toggle(_)) == is_switch
    }

    /// Returns the step's starting scenario, over the lesson's own area.
    fn example(self) -> Option<Value> {
        let lesson = &LESSONS[self.lesson];
        let about = About::of(lesson["study"].as_str()?).ok()?;
        let preset = self.data()["preset"].as_str().or(lesson["preset"].as_str())?;
        let mut scenario = about.preset(about.presets.iter().position(|each| each.file == preset)?);
        apply(&mut scenario, &self.data()["start"]);
        Some(scenario)
    }

    /// Returns the code of the country that the step runs over, if it runs over one.
    pub fn country_shown(self) -> Option<&'static str> {
        let own = atlas::find(self.example()?["area"]["code"].as_str()?)?;
        self.country.or(Some(own.code))
    }

    /// Returns the step over the country with this name or code. A lesson that has no country stays as it is.
    pub fn over(self, country: &str) -> Self {
        let own = Self { country: None, ..self }.country_shown();
        Self {
            country: atlas::find(country).map(|found| found.code).filter(|&code| own.is_some_and(|own| own != code)),
            ..self
        }
    }

    /// Returns the step's starting scenario, with a copy of itself pinned for comparison.
    pub fn scenario(self) -> Option<Value> {
        let mut scenario = self.example()?;
        if let Some(country) = self.country.and_then(atlas::find) {
            scenario["area"] =
                json!({"kind": "country", "code": country.code, "spacing_km": country.spacing_km, "every_part": true});
            for (path, above_deg) in LESSONS[self.lesson]["above_latitude_deg"].as_object().into_iter().flatten() {
                let degrees = (country.middle[1].abs() + above_deg.as_f64()?).round().min(MAX_FITTED_INCLINATION_DEG);
                document::set(&mut scenario, path, degrees.into());
            }
        }

        let mut scenario = pin::pinned(&inputs::complete(&scenario).ok()?);
        scenario["lesson"] = json!({"name": FILES[self.lesson].name, "step": self.index + 1});
        if let Some(code) = self.country {
            scenario["lesson"]["country"] = code.into();
        }
        inputs::complete(&scenario).ok()
    }

    /// Returns the scenario that results from doing the step's task.
    pub fn goal(self) -> Option<Value> {
        let mut scenario = self.scenario()?;
        apply(&mut scenario, &self.data()["goal"]);
        inputs::complete(&scenario).ok()
    }

    /// Returns a scenario of this step with the task done, and any other edits kept. It is `None` if one of those edits
    /// has taken away what the task changes, as another kind of constellation does.
    pub fn with_task_done(self, scenario: &Value) -> Option<Value> {
        let mut done = scenario.clone();
        apply(&mut done, &self.data()["goal"]);
        inputs::complete(&done).ok().filter(|done| self.is_done_in(done))
    }

    /// Returns whether a scenario has each value that the task asks for, whatever else has been edited.
    pub fn is_done_in(self, scenario: &Value) -> bool {
        let Some(goal) = self.goal() else { return false };
        let mut paths = self.data()["goal"].as_object().into_iter().flat_map(|changes| changes.keys());
        paths.all(|path| document::get(scenario, path) == document::get(&goal, path))
    }

    fn pieces(self) -> impl Iterator<Item = Piece> {
        self.text("explanation").split('}').map(|piece| match piece.split_once('{') {
            Some((words, figure)) => Piece { words, quote: Some(Quote::parse(figure)) },
            None => Piece { words: piece, quote: None },
        })
    }

    /// Returns the JSON pointers of the figures that the step's explanation quotes.
    pub fn quotes(self) -> Vec<String> {
        let claimed = self.claims().filter_map(|claim| claim["at"].as_str());
        self.pieces()
            .filter_map(|piece| piece.quote)
            .map(|quote| quote.pointer)
            .chain(claimed)
            .map(String::from)
            .collect()
    }

    fn claims(self) -> impl Iterator<Item = &'static Value> {
        self.data()["claims"].as_array().into_iter().flatten()
    }

    /// Returns a sentence for a country over which the figures do not change as the explanation says.
    pub fn exception(self, before: &Sheet, after: &Sheet) -> Option<String> {
        /// Over another country, a ratio may lie beyond its claimed range by this factor before the reader is told.
        const SLACK: f64 = 1.15;

        let holds = |claim: &Value| {
            let [was, is] = [before, after].map(|sheet| sheet.quoted(claim["at"].as_str()?)?.as_f64());
            Some((claim["ratio"][0].as_f64()? / SLACK..=claim["ratio"][1].as_f64()? * SLACK).contains(&(is? / was?)))
        };
        let country = atlas::find(self.country?).filter(|_| self.claims().any(|claim| holds(claim) != Some(true)))?;
        Some(format!(
            "Over {}, the figures do not change quite as this step describes. Can you see why on the globe?",
            country.name
        ))
    }

    /// Returns the step's explanation, with its figures filled in from the sheets of the step's start and of its goal.
    pub fn explanation(self, before: &Sheet, after: &Sheet) -> Option<String> {
        let mut text = String::new();
        for piece in self.pieces() {
            text += piece.words;
            if let Some(quote) = piece.quote {
                text += &quote.filled(before, after)?;
            }
        }
        Some(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::any_study;
    use crate::view::{differences::changes, inputs, tests::sheet_of};

    fn check_control(step: Step, start: &Value, goal: &Value) {
        let sections = inputs::sections(start).unwrap();
        let (_, field) = form::fields(&sections)
            .find(|(_, field)| step.is_control(field))
            .unwrap_or_else(|| panic!("{step:?} has no such control"));
        let typed = match document::get(goal, step.text("control")) {
            Value::Array(list) => list[0].to_string().into(),
            wanted => wanted.clone(),
        };

        let mut edited = start.clone();
        (field.edit)(&mut edited, typed).unwrap();
        assert_eq!(changes(&inputs::complete(&edited).unwrap(), goal), [""; 0], "{step:?}");
    }

    fn check_claims(step: Step, start: &Value, goal: &Value) {
        let claims = step.data()["claims"].as_array().unwrap();
        let mut quotes = step.quotes();
        quotes.extend(claims.iter().map(|claim| claim["at"].as_str().unwrap().into()));
        let before = sheet_of(start, quotes.clone()).unwrap();
        let after = sheet_of(goal, quotes).unwrap();

        assert!(after.charts.iter().any(|chart| chart.id == step.text("chart")), "{step:?} has no such chart");
        let explanation = step.explanation(&before, &after).unwrap_or_else(|| panic!("{step:?} has no such figure"));
        println!("{explanation}");

        for claim in claims {
            let figure = |sheet: &Sheet| sheet.quoted(claim["at"].as_str().unwrap()).unwrap().as_f64().unwrap();
            let ratio = figure(&after) / figure(&before);
            let low = claim["ratio"][0].as_f64().unwrap();
            let high = claim["ratio"][1].as_f64().unwrap();
            assert!((low..=high).contains(&ratio), "{step:?}: {claim} is {ratio}");
        }
    }

    #[test]
    fn every_steps_control_leads_to_its_goal_and_its_claims_hold() {
        for name in any_study::names() {
            let first = Step::firsts(name)[0];
            assert!((1..=6).contains(&first.count()), "a lesson has 1 to 6 steps");
            for index in 0..first.count() {
                let step = Step { index, ..first };
                let start = step.scenario().unwrap();
                let goal = step.goal().unwrap();
                assert!(Step::of(&goal) == Some(step) && start != goal, "{step:?}");
                check_control(step, &start, &goal);
                check_claims(step, &start, &goal);
            }
        }
    }
}
