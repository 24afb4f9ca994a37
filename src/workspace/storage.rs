//! The browser's stores of text, and the record of where a window is. `docs/format.md` describes the records.
//!
//! A window's own storage outlives a reload, and the lasting storage outlives the window. Every scenario is kept as its
//! link, so it has the link's version and checksum.

use serde_json::{Value, json};

use crate::{
    format::{
        document::{self, VERSION},
        error::Checked,
    },
    view::{form::FieldKey, inputs},
};

const PLACE: &str = "phase-zero:place";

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
pub(super) fn read(storage: &dyn Storage, key: &str) -> Option<Value> {
    let record: Value = serde_json::from_str(&storage.get(key)?).ok()?;
    (record["version"] == VERSION).then_some(record)
}

pub(super) fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().into()
}

pub(super) fn open(link: &str) -> Checked<Value> {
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
