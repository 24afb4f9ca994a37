//! The user's work, as the browser keeps it. `docs/format.md` describes the records.
//!
//! A window's own storage holds each of its tabs, and outlives a reload. The lasting storage holds
//! recent work for a later visit. Every scenario is kept as its link, so it has the link's version and checksum.

use serde_json::{Value, json};

use super::{form::FieldKey, inputs};
use crate::format::{
    document::{self, VERSION},
    error::Checked,
    permalink,
};

const TAB: &str = "phase-zero:tab:";
const PLACE: &str = "phase-zero:place";
const RECENT: &str = "phase-zero:recent:";
/// The most pieces of recent work that are kept of one study.
const RECENT_EACH: usize = 6;

/// A browser's store of texts by key.
pub trait Storage {
    fn keys(&self) -> Vec<String>;
    fn get(&self, key: &str) -> Option<String>;
    /// Stores a text under a key, and returns whether there was room for it.
    fn set(&self, key: &str, text: &str) -> bool;
    fn remove(&self, key: &str);
}

/// Reads a stored record of the current format version. A record of any other version is ignored, and stays in the
/// store.
fn read(storage: &dyn Storage, key: &str) -> Option<Value> {
    let record: Value = serde_json::from_str(&storage.get(key)?).ok()?;
    (record["version"] == VERSION).then_some(record)
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().into()
}

fn open(link: &str) -> Checked<Value> {
    inputs::complete(&document::read(link)?)
}

/// Typed text that could not be put into the scenario.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub study: String,
    pub at: FieldKey,
    pub text: String,
    pub complaint: String,
}

/// The part of a study's tab that is stored through a reload.
#[derive(Clone, Debug, PartialEq)]
pub struct Tab {
    pub scenario: Value,
    /// What the tab held when its lesson began.
    pub before_lesson: Option<Value>,
}

impl Tab {
    /// Returns whether this window has a record of a study's tab.
    pub fn is_kept(storage: &dyn Storage, study: &str) -> bool {
        storage.get(&format!("{TAB}{study}")).is_some()
    }

    /// Loads this window's stored tab for a study, or returns `None` if there is none or its scenario no longer opens.
    pub fn load(storage: &dyn Storage, study: &str) -> Option<Self> {
        let record = read(storage, &format!("{TAB}{study}"))?;
        let scenario = open(record["link"].as_str()?).ok().filter(|scenario| scenario["study"] == study)?;
        let before_lesson = record["before_lesson"].as_str().and_then(|link| open(link).ok());
        Some(Self { scenario, before_lesson: before_lesson.filter(|before| before["study"] == study) })
    }

    /// Stores a tab, and returns whether there was room. If there was not, the older record is removed, so that a
    /// reload does not show it as the latest.
    pub fn save(storage: &dyn Storage, study: &str, link: &str, before_lesson: Option<&Value>) -> bool {
        let key = format!("{TAB}{study}");
        let record = json!({"version": VERSION, "link": link, "before_lesson": before_lesson.map(permalink::encode)});
        let is_saved = storage.set(&key, &record.to_string());
        if !is_saved {
            storage.remove(&key);
        }
        is_saved
    }
}

/// The state of a window that a reload restores: its open tab, its address and its refused texts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    /// The open tab's study.
    pub study: String,
    /// A checksum of the fragment in the address bar, which may hold an older scenario than the open tab.
    pub address: u32,
    pub drafts: Vec<Draft>,
}

/// Returns a fragment's FNV-1a hash (Fowler, Noll and Vo). The hash is stored in place of the fragment, which may be a
/// megabyte long.
pub fn checksum(fragment: &str) -> u32 {
    const OFFSET_BASIS: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;
    fragment.bytes().fold(OFFSET_BASIS, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(PRIME))
}

impl Place {
    /// Loads the state that this window stored before a reload, if there is one.
    pub fn load(storage: &dyn Storage) -> Option<Self> {
        let record = read(storage, PLACE)?;
        let draft = |each: &Value| Draft {
            study: text(&each["study"]),
            at: FieldKey { section: text(&each["section"]), field: text(&each["field"]) },
            text: text(&each["text"]),
            complaint: text(&each["complaint"]),
        };
        Some(Self {
            study: text(&record["study"]),
            address: record["address"].as_u64()? as u32,
            drafts: record["drafts"].as_array()?.iter().map(draft).collect(),
        })
    }

    /// Stores the window's state. If there is no room, the older record is removed, so that a reload does not restore
    /// it.
    pub fn save(&self, storage: &dyn Storage) {
        let draft = |each: &Draft| {
            let Draft { study, at, text, complaint } = each;
            json!({"study": study, "section": at.section, "field": at.field, "text": text, "complaint": complaint})
        };
        let drafts: Value = self.drafts.iter().map(draft).collect();
        let record = json!({"version": VERSION, "study": self.study, "address": self.address, "drafts": drafts});
        if !storage.set(PLACE, &record.to_string()) {
            storage.remove(PLACE);
        }
    }
}

/// A scenario that the user has edited, as they left it.
#[derive(Clone, Debug, PartialEq)]
pub struct Recent {
    /// The identifier of this piece of work, which stays the same through further edits.
    pub id: String,
    pub study: String,
    /// The time of the last save, in milliseconds since 1970.
    pub saved_ms: f64,
    pub link: String,
}

impl Recent {
    /// Returns all the stored recent work, newest first.
    pub fn all(storage: &dyn Storage) -> Vec<Self> {
        let load = |key: &String| {
            let id = key.strip_prefix(RECENT)?.into();
            let record = read(storage, key)?;
            Some(Self {
                id,
                study: text(&record["study"]),
                saved_ms: record["saved_ms"].as_f64()?,
                link: text(&record["link"]),
            })
        };
        let mut all: Vec<Self> = storage.keys().iter().filter_map(load).collect();
        all.sort_by(|a, b| b.saved_ms.total_cmp(&a.saved_ms));
        all
    }

    /// Returns the stored scenario, with every default filled in.
    pub fn scenario(&self) -> Checked<Value> {
        open(&self.link)
    }

    /// Stores this piece of work, and removes its study's oldest pieces beyond [`RECENT_EACH`]. Returns whether there
    /// was room.
    pub fn save(&self, storage: &dyn Storage) -> bool {
        let key = format!("{RECENT}{}", self.id);
        let is_new = storage.get(&key).is_none();
        let record = json!({"version": VERSION, "study": self.study, "saved_ms": self.saved_ms, "link": self.link});
        if !storage.set(&key, &record.to_string()) {
            return false;
        }
        if is_new {
            let of_study =
                Self::all(storage).into_iter().filter(|other| other.study == self.study && other.id != self.id);
            for oldest in of_study.skip(RECENT_EACH - 1) {
                oldest.forget(storage);
            }
        }
        true
    }

    /// Removes this piece of work from the storage.
    pub fn forget(&self, storage: &dyn Storage) {
        storage.remove(&format!("{RECENT}{}", self.id));
    }
}

#[cfg(test)]
mod tests {
    use std::{cell::RefCell, collections::BTreeMap};

    use super::*;
    use crate::view::about::About;

    /// An in-memory store that refuses a text of more than `room` bytes.
    struct Memory {
        texts: RefCell<BTreeMap<String, String>>,
        room: usize,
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

    fn memory(room: usize) -> Memory {
        Memory { texts: RefCell::default(), room }
    }

    fn ranging() -> Value {
        About::of("ranging").unwrap().preset(0)
    }

    #[test]
    fn a_tab_that_no_longer_fits_does_not_come_back_as_it_once_was() {
        let storage = memory(5000);
        assert!(Tab::save(&storage, "ranging", &permalink::encode(&ranging()), Some(&ranging())));
        assert_eq!(Tab::load(&storage, "ranging"), Some(Tab { scenario: ranging(), before_lesson: Some(ranging()) }));
        assert!(!Tab::save(&storage, "ranging", &"a".repeat(5000), None));
        assert_eq!(Tab::load(&storage, "ranging"), None);
    }

    #[test]
    fn one_studys_work_never_pushes_out_anothers_or_a_later_versions() {
        let storage = memory(5000);
        storage.set("phase-zero:recent:later", r#"{"version": 2, "study": "ranging", "saved_ms": 0}"#);
        storage.set("phase-zero:recent:damaged", "{");
        let save = |id: u32, study: &str| {
            Recent { id: id.to_string(), study: study.into(), saved_ms: id.into(), link: String::new() }.save(&storage)
        };
        assert!(save(1, "orbit") && (2..=20).all(|id| save(id, "ranging")));
        let ids: Vec<String> = Recent::all(&storage).into_iter().map(|recent| recent.id).collect();
        assert_eq!(ids, ["20", "19", "18", "17", "16", "15", "1"]);
        assert!(storage.get("phase-zero:recent:later").is_some());
    }

    /// The sample holds what version 1 stored in users' browsers, so it must never be edited.
    #[test]
    fn work_that_version_1_kept_opens_whole() {
        let sample: Value = serde_json::from_str(include_str!("../../tests/frozen/browser/v1.json")).unwrap();
        let storage = memory(usize::MAX);
        for (key, text) in ["window", "lasting"].iter().flat_map(|store| sample[store].as_object().unwrap()) {
            storage.set(key, text.as_str().unwrap());
        }
        let lesson = Tab::load(&storage, "agile").unwrap();
        assert_eq!(lesson.scenario["lesson"]["name"], "agile");
        assert_eq!(lesson.before_lesson.unwrap()["altitude_km"], 510);
        assert_eq!(Tab::load(&storage, "ranging").unwrap().scenario["pinned"]["altitude_km"], 685);

        let place = Place::load(&storage).unwrap();
        assert_eq!((place.study.as_str(), place.drafts[0].text.as_str()), ("ranging", "5oo"));
        let recent = Recent::all(&storage);
        let altitudes: Vec<Value> = recent.iter().map(|each| each.scenario().unwrap()["altitude_km"].clone()).collect();
        assert_eq!(altitudes, [900, 510]);
    }
}
