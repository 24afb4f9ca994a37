//! The workspace, driven as the page drives it.

mod missions;
mod random;
mod records;
mod switches;

use std::{cell::RefCell, collections::BTreeMap};

use serde_json::Value;

use super::{Author, Direction, Workspace, storage::Storage};
use crate::view::{
    about::About,
    form::{self, Control, FieldKey},
    lesson::Step,
};

/// A browser's store, which refuses a text of more than `room` bytes.
struct Memory {
    texts: RefCell<BTreeMap<String, String>>,
    room: usize,
}

impl Memory {
    fn new(room: usize) -> Self {
        Self { texts: RefCell::default(), room }
    }
}

impl Storage for Memory {
    fn keys(&self) -> Vec<String> {
        self.texts.borrow().keys().cloned().collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.texts.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, text: &str) -> bool {
        let fits = text.len() <= self.room;
        if fits {
            self.texts.borrow_mut().insert(key.into(), text.into());
        }
        fits
    }

    fn remove(&self, key: &str) {
        self.texts.borrow_mut().remove(key);
    }
}

fn study(name: &str) -> About {
    About::of(name).unwrap()
}

/// Returns a new workspace on a preset, such as `agile/targets`.
fn on(preset: &str) -> Workspace {
    let (name, file) = preset.split_once('/').unwrap();
    Workspace::new(study(name).named(file), 0)
}

impl Workspace {
    /// Returns the first field with this label.
    fn field(&mut self, label: &str) -> (FieldKey, form::Field) {
        let form = self.form();
        let (section, field) = form::fields(&form).find(|(_, field)| field.label == label).expect(label);
        (section.key(field), field.clone())
    }

    /// Types into the first field with this label, or chooses the option that starts with the text, as a step of its own.
    fn try_enter(&mut self, label: &str, text: &str) -> Result<Option<String>, String> {
        let (key, field) = self.field(label);
        let value = match &field.control {
            Control::Choice(_, options) => options.iter().position(|each| each.starts_with(text)).expect(text).into(),
            Control::Toggle(_) => (text == "on").into(),
            Control::Button => "2027-01-01T00:00:00Z".into(),
            _ => field.read(text).unwrap(),
        };
        self.last_control = None;
        self.edit(&key, value, 0.0)
    }

    /// Does as [`Workspace::try_enter`] with an edit that must be taken. Returns its remark, which may be empty.
    pub fn enter(&mut self, label: &str, text: &str) -> String {
        self.try_enter(label, text).expect(label).unwrap_or_default().replace('\u{a0}', " ")
    }

    fn shown(&mut self, label: &str) -> String {
        self.field(label).1.shown().unwrap_or_default().replace('\u{a0}', " ")
    }

    fn value(&self) -> Value {
        Value::clone(self.scenario())
    }

    fn reload(&mut self) {
        let storage = Memory::new(usize::MAX);
        assert!(self.save(&storage));
        *self = Self::load(&storage, 0).unwrap();
    }
}

#[test]
fn a_drag_is_one_step_that_is_named_for_its_last_value() {
    let mut workspace = on("ranging/paper");
    let (key, _) = workspace.field("Altitude");
    for (km, now_ms) in [(700, 0.0), (710, 500.0), (720, 1000.0), (900, 3000.0)] {
        workspace.edit(&key, km.into(), now_ms).unwrap();
    }

    assert_eq!(workspace.travel(Direction::Undo).unwrap(), "Altitude to 900\u{a0}km");
    assert_eq!(workspace.travel(Direction::Undo).unwrap(), "Altitude to 720\u{a0}km");
    assert_eq!((workspace.shown("Altitude").as_str(), workspace.travel(Direction::Undo)), ("685 km", None));
    assert_eq!(workspace.step_name(Direction::Redo), Some("Altitude to 720\u{a0}km"));
}

#[test]
fn opening_the_same_scenario_twice_is_one_step() {
    let mut workspace = on("mission/cubesat");
    workspace.enter("Mass", "6");
    let mine = workspace.value();
    for _ in 0..2 {
        workspace.open("Start a new mission", study("mission").preset(0), Author::Other);
    }
    workspace.travel(Direction::Undo);
    assert_eq!(workspace.value(), mine);
}

#[test]
fn a_lesson_goes_back_to_the_missions_tab_where_it_began_even_after_a_preset_that_was_undone() {
    let mut workspace = on("mission/cubesat");
    workspace.enter("Mass", "6");
    workspace.visit(study("ranging"));
    let mine = workspace.value();

    let first = Step::firsts("ranging")[0];
    workspace.open_lesson(first);
    workspace.open_lesson(first.moved(1).unwrap());
    workspace.open("Open a preset", study("ranging").preset(1), Author::Other);
    workspace.travel(Direction::Undo);
    workspace.reload();
    workspace.leave_lesson();
    assert_eq!((workspace.value(), workspace.known("ranging")), (mine, None));
}

#[test]
fn a_lessons_task_is_done_beside_other_edits_which_it_keeps_and_names() {
    let mut workspace = on("coverage/paper-table-5");
    let step = Step::firsts("coverage")[0];
    workspace.open_lesson(step);
    assert_eq!(workspace.edits_beside_the_task(), None);

    workspace.enter("Country", "Italy");
    assert!(!step.is_done_in(workspace.scenario()));
    assert_eq!(workspace.do_lessons_task(), None);
    assert!(step.is_done_in(workspace.scenario()));
    assert_eq!(workspace.shown("Country"), "Italy (ITA)");

    let remark = workspace.open_lesson(step.moved(1).unwrap()).unwrap();
    assert!(remark.contains("Country from North Korea (PRK) to Italy (ITA)"), "{remark}");
}
