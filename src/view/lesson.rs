//! Guided lessons. Each is a file in `lessons/`; `docs/teaching.md` describes them.

use std::sync::LazyLock;

use serde_json::{Map, Value, json};

use super::{
    about::About,
    form::{self, Control, Field},
    pin,
    sheet::Sheet,
};
use crate::{
    format::{document, number},
    study,
};

/// Each file's name and text.
const FILES: &[(&str, &str)] = &include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

static LESSONS: LazyLock<Vec<Value>> = LazyLock::new(|| FILES.iter().map(|(_, text)| form::literal(text)).collect());

/// One step of one lesson.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    lesson: usize,
    /// From 0.
    pub index: usize,
}

fn apply(scenario: &mut Value, changes: &Value) {
    changes
        .as_object()
        .into_iter()
        .flat_map(Map::iter)
        .for_each(|(path, value)| document::set(scenario, path, value.clone()));
}

impl Step {
    /// The first step of each of a study's lessons.
    pub fn firsts(study: &str) -> Vec<Self> {
        (0..FILES.len())
            .filter(|&lesson| LESSONS[lesson]["study"] == study)
            .map(|lesson| Self { lesson, index: 0 })
            .collect()
    }

    /// The step that a scenario is of.
    pub fn of(scenario: &Value) -> Option<Self> {
        let lesson = FILES
            .iter()
            .position(|(name, _)| scenario["lesson"]["name"] == *name)
            .filter(|&lesson| LESSONS[lesson]["study"] == scenario["study"])?;
        Self { lesson, index: 0 }.moved(scenario["lesson"]["step"].as_i64()?.min(1000) as isize - 1)
    }

    pub fn moved(self, by: isize) -> Option<Self> {
        self.index.checked_add_signed(by).filter(|&index| index < self.count()).map(|index| Self { index, ..self })
    }

    pub fn count(self) -> usize {
        LESSONS[self.lesson]["steps"].as_array().map_or(0, Vec::len)
    }

    pub fn lesson_title(self) -> &'static str {
        LESSONS[self.lesson]["title"].as_str().unwrap_or_default()
    }

    fn data(self) -> &'static Value {
        &LESSONS[self.lesson]["steps"][self.index]
    }

    /// Its `question`, `task`, `control` or `chart`.
    pub fn text(self, key: &str) -> &'static str {
        self.data()[key].as_str().unwrap_or_default()
    }

    /// Whether a field is the one to move. A number that can be switched off has a switch of the same path.
    pub fn is_control(self, field: &Field) -> bool {
        let is_switch = self.data()["goal"][&field.path].is_boolean();
        field.path == self.text("control") && matches!(field.control, Control::Toggle(_)) == is_switch
    }

    /// Where it starts, with that pinned for comparison.
    pub fn scenario(self) -> Option<Value> {
        let lesson = &LESSONS[self.lesson];
        let about = About::of(lesson["study"].as_str()?).ok()?;
        let preset = self.data()["preset"].as_str().or(lesson["preset"].as_str())?;
        let mut scenario = about.preset(about.presets.iter().position(|each| each.file == preset)?);
        apply(&mut scenario, &self.data()["start"]);
        let mut scenario = pin::pinned(&study::complete(&scenario).ok()?);
        scenario["lesson"] = json!({"name": FILES[self.lesson].0, "step": self.index + 1});
        study::complete(&scenario).ok()
    }

    /// Where its task leads.
    pub fn goal(self) -> Option<Value> {
        let mut scenario = self.scenario()?;
        apply(&mut scenario, &self.data()["goal"]);
        study::complete(&scenario).ok()
    }

    /// The explanation in pieces: text, and then what stands in each pair of braces.
    fn pieces(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.text("explanation").split('}').map(|piece| piece.split_once('{').unwrap_or((piece, "")))
    }

    /// The JSON pointers of the figures that it quotes.
    pub fn quotes(self) -> Vec<String> {
        self.pieces()
            .filter_map(|(_, figure)| {
                figure.trim_start_matches("before ").split(' ').next().filter(|pointer| !pointer.is_empty())
            })
            .map(String::from)
            .collect()
    }

    /// The explanation, with each `{pointer unit}` or `{before pointer unit}` filled in.
    pub fn explanation(self, before: &Sheet, after: &Sheet) -> Option<String> {
        let fill = |figure: &str| {
            let (sheet, figure) = figure.strip_prefix("before ").map_or((after, figure), |rest| (before, rest));
            let (pointer, unit) = figure.split_once(' ').unwrap_or((figure, ""));
            let value = sheet.quoted(pointer)?.as_f64()?;
            Some(match unit {
                "time" => number::duration(value),
                "share" => number::percent(value),
                "length" => number::length(value),
                "count" => number::fixed(value, 0),
                unit => number::quantity(value, unit),
            })
        };
        self.pieces()
            .map(|(text, figure)| {
                Some(text.to_string() + &if figure.is_empty() { String::new() } else { fill(figure)? })
            })
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::tests::sheet_of;

    #[test]
    fn every_steps_control_leads_to_its_goal_and_its_claims_hold() {
        for name in study::NAMES {
            let first = Step::firsts(name)[0];
            assert!((1..=6).contains(&first.count()), "a lesson has 1 to 6 steps");
            for step in (0..first.count()).map(|index| Step { index, ..first }) {
                let (start, goal) = (step.scenario().unwrap(), step.goal().unwrap());
                assert!(Step::of(&goal) == Some(step) && start != goal, "{step:?}");
                let mut edited = start.clone();
                let (sections, wanted) =
                    (crate::view::inputs::sections(&start).unwrap(), document::get(&goal, step.text("control")));
                let field = sections.iter().flat_map(|section| &section.fields).find(|field| step.is_control(field));
                let typed = wanted.as_array().map_or(wanted.clone(), |list| list[0].to_string().into());
                (field.unwrap_or_else(|| panic!("{step:?} has no such control")).edit)(&mut edited, typed).unwrap();
                assert_eq!(
                    crate::view::differences::changes(&study::complete(&edited).unwrap(), &goal),
                    [""; 0],
                    "{step:?}"
                );

                let claims = step.data()["claims"].as_array().unwrap();
                let quotes =
                    [step.quotes(), claims.iter().map(|claim| claim["at"].as_str().unwrap().into()).collect()].concat();
                let [before, after] = [&start, &goal].map(|scenario| sheet_of(scenario, quotes.clone()).unwrap());
                assert!(after.charts.iter().any(|chart| chart.id == step.text("chart")), "{step:?} has no such chart");
                println!(
                    "{}",
                    step.explanation(&before, &after).unwrap_or_else(|| panic!("{step:?} has no such figure"))
                );
                for claim in claims {
                    let [was, is] = [&before, &after]
                        .map(|sheet| sheet.quoted(claim["at"].as_str().unwrap()).unwrap().as_f64().unwrap());
                    let [low, high] = [0, 1].map(|end| claim["ratio"][end].as_f64().unwrap());
                    assert!((low..=high).contains(&(is / was)), "{step:?}: {claim} is {}", is / was);
                }
            }
        }
    }
}
