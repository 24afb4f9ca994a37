//! The workspace as the window's own storage keeps it over a reload.
//!
//! The record lists each link once, and its states name a link by its place in that list.

use std::collections::{BTreeMap, HashMap};

use serde_json::{Value, json};

use super::{
    Workspace,
    history::{History, Step},
    recent::Claim,
    snapshot::Snapshot,
    state::{BeforeLesson, Id, State, Tab, Work},
    storage::{self, Storage},
    switches::{Left, SetAside, SwitchMemory},
};
use crate::{
    any_study,
    format::document::{self, VERSION},
    view::{about::About, form::FieldKey},
    worker::protocol::BUILD,
};

const WORKSPACE: &str = "phase-zero:workspace";
/// The start of the key of a record of one tab. Earlier releases wrote these, in place of the workspace.
const TAB: &str = "phase-zero:tab:";
/// The record is written after each edit, so steps are left out once its links have grown by this many characters.
const MAX_HISTORY_CHARACTERS: usize = 300_000;

/// Returns the studies whose programs must be loaded before [`Workspace::load`].
pub fn kept_studies(storage: &dyn Storage) -> Vec<&'static str> {
    let listed = storage::read(storage, WORKSPACE).map(|mut record| record["studies"].take());
    let is_kept = |study: &&str| match listed.as_ref().and_then(Value::as_array) {
        Some(studies) => studies.iter().any(|listed| listed == study),
        None => storage.get(&format!("{TAB}{study}")).is_some(),
    };
    any_study::names().filter(is_kept).collect()
}

/// Writes states as JSON, and gathers their links.
#[derive(Default)]
struct Writer<'a> {
    links: Vec<&'a str>,
    places: HashMap<&'a str, usize>,
    characters: usize,
    studies: Vec<&'static str>,
    works: Vec<Id>,
}

impl<'a> Writer<'a> {
    fn scenario(&mut self, scenario: &'a Snapshot) -> usize {
        let link = scenario.link();
        *self.places.entry(link).or_insert_with(|| {
            self.characters += link.len();
            self.links.push(link);
            self.links.len() - 1
        })
    }

    fn set_aside(&mut self, SetAside { key, after_switch, left }: &'a SetAside) -> Value {
        let left: Value = left.iter().map(|left| json!([left.option, self.scenario(&left.scenario)])).collect();
        json!({"section": key.section, "field": key.field, "after_switch": self.scenario(after_switch), "left": left})
    }

    fn work(&mut self, work: &'a Work) -> Value {
        self.works.push(work.id);
        let switches: Value = work.switches.0.iter().map(|set_aside| self.set_aside(set_aside)).collect();
        json!({"id": work.id, "scenario": self.scenario(&work.scenario), "is_users": work.is_users, "switches": switches})
    }

    fn state(&mut self, state: &'a State) -> Value {
        let mut tabs = Vec::new();
        for (&study, tab) in &state.tabs {
            if !self.studies.contains(&study) {
                self.studies.push(study);
            }
            let before_lesson = tab.before_lesson.as_ref().map(
                |BeforeLesson { open, work }| json!({"open": open, "work": work.as_ref().map(|work| self.work(work))}),
            );
            tabs.push(json!({"work": self.work(&tab.work), "before_lesson": before_lesson}));
        }
        json!({"id": state.id, "open": state.open, "tabs": tabs})
    }

    /// Writes the steps nearest the present, until the links have `max_characters`.
    fn steps(&mut self, steps: &'a [Step], max_characters: usize) -> Vec<Value> {
        let mut written = Vec::new();
        for step in steps.iter().rev() {
            if self.characters >= max_characters {
                break;
            }
            written.push(json!({"name": step.name, "state": self.state(&step.state)}));
        }
        written.reverse();
        written
    }
}

/// Reads states from JSON. A scenario is `None` if its link no longer opens.
struct Reader {
    scenarios: Vec<Option<Snapshot>>,
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn study_name(name: &Value) -> Option<&'static str> {
    Some(About::of(name.as_str()?).ok()?.name)
}

impl Reader {
    fn new(record: &Value) -> Self {
        // Another build may have keys that these links lack.
        let is_of_this_build = record["build"] == BUILD;
        let open = |link: &Value| {
            let link = link.as_str()?;
            if !is_of_this_build {
                return storage::open(link).ok().map(Snapshot::new);
            }
            let scenario = document::read(link).ok().filter(|scenario| study_name(&scenario["study"]).is_some())?;
            Some(Snapshot::with_link(scenario, link.into()))
        };
        Self { scenarios: items(&record["links"]).map(open).collect() }
    }

    fn scenario(&self, place: &Value) -> Option<Snapshot> {
        self.scenarios.get(usize::try_from(place.as_u64()?).ok()?)?.clone()
    }

    fn set_aside(&self, record: &Value) -> Option<SetAside> {
        let left = |pair: &Value| Some(Left { option: pair[0].clone(), scenario: self.scenario(&pair[1])? });
        Some(SetAside {
            key: FieldKey { section: storage::text(&record["section"]), field: storage::text(&record["field"]) },
            after_switch: self.scenario(&record["after_switch"])?,
            left: items(&record["left"]).filter_map(left).collect(),
        })
    }

    fn work(&self, record: &Value) -> Option<Work> {
        Some(Work {
            id: record["id"].as_u64()?,
            scenario: self.scenario(&record["scenario"])?,
            is_users: record["is_users"] == true,
            switches: SwitchMemory(items(&record["switches"]).filter_map(|each| self.set_aside(each)).collect()),
        })
    }

    fn state(&self, record: &Value) -> Option<State> {
        let tab = |record: &Value| {
            let work = self.work(&record["work"])?;
            let before = &record["before_lesson"];
            let before_lesson =
                study_name(&before["open"]).map(|open| BeforeLesson { open, work: self.work(&before["work"]) });
            Some((About::of_scenario(&work.scenario).name, Tab { work, before_lesson }))
        };
        state_of(record["id"].as_u64()?, study_name(&record["open"]), items(&record["tabs"]).filter_map(tab).collect())
    }

    fn steps(&self, list: &Value) -> Vec<Step> {
        let step = |each: &Value| Some(Step { name: storage::text(&each["name"]), state: self.state(&each["state"])? });
        items(list).filter_map(step).collect()
    }
}

/// Returns the state with these tabs, if there are any. If the open one has been lost, another is open.
fn state_of(id: Id, open: Option<&'static str>, tabs: BTreeMap<&'static str, Tab>) -> Option<State> {
    let open = open.filter(|study| tabs.contains_key(study)).or(tabs.keys().next().copied())?;
    Some(State { id, open, tabs })
}

impl Workspace {
    fn record(&self, history_characters: usize) -> String {
        let mut writer = Writer::default();
        let present = writer.state(&self.present);
        let max_characters = writer.characters + history_characters;
        let past = writer.steps(&self.history.past, max_characters);
        let future = writer.steps(&self.history.future, max_characters);

        let claims = self.claims.iter().filter(|(work, _)| writer.works.contains(work));
        let claims: Value = claims.map(|(work, claim)| json!([work, claim.record, claim.checksum])).collect();
        let record = json!({
            "version": VERSION, "build": BUILD, "last_id": self.last_id, "studies": writer.studies, "links": writer.links,
            "present": present, "past": past, "future": future, "claims": claims,
        });
        record.to_string()
    }

    /// Keeps the workspace over a reload, without its history if need be. Returns whether there was room. If there is
    /// none, the older record goes too, or a reload would show it as the latest.
    pub fn save(&self, storage: &dyn Storage) -> bool {
        for study in any_study::names() {
            storage.remove(&format!("{TAB}{study}"));
        }
        let is_saved = [MAX_HISTORY_CHARACTERS, 0].into_iter().any(|room| storage.set(WORKSPACE, &self.record(room)));
        if !is_saved {
            storage.remove(WORKSPACE);
        }
        is_saved
    }

    /// Returns the workspace that this window has kept, if there is one. `first_id` is as for [`Workspace::new`].
    pub fn load(storage: &dyn Storage, first_id: Id) -> Option<Self> {
        let Some(record) = storage::read(storage, WORKSPACE) else { return Self::of_tab_records(storage, first_id) };
        let reader = Reader::new(&record);
        let claim = |each: &Value| {
            Some((each[0].as_u64()?, Claim { record: storage::text(&each[1]), checksum: each[2].as_u64()? as u32 }))
        };

        Some(Self {
            history: History { past: reader.steps(&record["past"]), future: reader.steps(&record["future"]) },
            claims: items(&record["claims"]).filter_map(claim).collect(),
            ..Self::with_state(reader.state(&record["present"])?, record["last_id"].as_u64()?.max(first_id))
        })
    }

    /// Returns the workspace of the tabs that an earlier release has kept, each in a record of its own.
    fn of_tab_records(storage: &dyn Storage, first_id: Id) -> Option<Self> {
        let mut last_id = first_id;
        let mut tab = |study: &'static str| {
            let record = storage::read(storage, &format!("{TAB}{study}"))?;
            let mut work = |link: &Value| {
                last_id += 1;
                let scenario = storage::open(link.as_str()?).ok().filter(|scenario| scenario["study"] == study)?;
                Some(Work::new(last_id, scenario))
            };
            let before_lesson =
                work(&record["before_lesson"]).map(|work| BeforeLesson { open: study, work: Some(work) });
            Some((study, Tab { work: work(&record["link"])?, before_lesson }))
        };

        let tabs = any_study::names().filter_map(&mut tab).collect();
        let open = storage::Place::load(storage).and_then(|place| study_name(&place.study.into()));
        Some(Self::with_state(state_of(first_id, open, tabs)?, last_id))
    }
}
