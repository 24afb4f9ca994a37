//! The recent work, which the browser keeps for a later visit. All of a browser's windows share it.

use serde_json::{Value, json};

use super::{
    Author, Workspace,
    storage::{self, Storage, checksum},
};
use crate::format::{document::VERSION, error::Checked};

const RECENT: &str = "phase-zero:recent:";
/// The most pieces of recent work that are kept of one study.
const RECENT_EACH: usize = 6;

/// A scenario that the user has edited, as they left it.
#[derive(Clone, Debug, PartialEq)]
pub struct Recent {
    /// The name of its record, which further edits of the same work keep.
    pub id: String,
    pub study: String,
    /// The time at which it was saved, in milliseconds since 1970.
    pub saved_ms: f64,
    pub link: String,
}

/// The record in which this window keeps one piece of work.
#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    pub record: String,
    /// The checksum of the link that this window last read or wrote there. Any other link is another window's edit.
    pub checksum: u32,
}

impl Recent {
    fn load(storage: &dyn Storage, id: &str) -> Option<Self> {
        let record = storage::read(storage, &format!("{RECENT}{id}"))?;
        Some(Self {
            id: id.into(),
            study: storage::text(&record["study"]),
            saved_ms: record["saved_ms"].as_f64()?,
            link: storage::text(&record["link"]),
        })
    }

    /// Returns all the recent work, the newest first.
    pub fn all(storage: &dyn Storage) -> Vec<Self> {
        let load = |key: &String| Self::load(storage, key.strip_prefix(RECENT)?);
        let mut all: Vec<Self> = storage.keys().iter().filter_map(load).collect();
        all.sort_by(|a, b| b.saved_ms.total_cmp(&a.saved_ms));
        all
    }

    /// Returns the work's scenario, with every default spelt out.
    pub fn scenario(&self) -> Checked<Value> {
        storage::open(&self.link)
    }

    /// Writes the record, and forgets the study's oldest if there are too many. Returns whether there was room.
    pub(super) fn save(&self, storage: &dyn Storage) -> bool {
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

    pub fn forget(&self, storage: &dyn Storage) {
        storage.remove(&format!("{RECENT}{}", self.id));
    }

    fn claim(&self) -> Claim {
        Claim { record: self.id.clone(), checksum: checksum(&self.link) }
    }
}

impl Workspace {
    /// Opens a piece of recent work, whose study's program must be loaded. Further edits go into the same record.
    pub fn open_recent(&mut self, recent: &Recent) -> Checked {
        self.open("Open recent work", recent.scenario()?, Author::User);
        self.claims.insert(self.present.open_tab().work.id, recent.claim());
        Ok(())
    }

    /// Returns whether the open work belongs among the recent work: it is the user's own, and is no lesson.
    pub fn is_worth_keeping(&self) -> bool {
        let work = &self.present.open_tab().work;
        work.is_users && !work.is_lesson()
    }

    /// Keeps the open work among the recent work, and returns whether there was room. If another window has meanwhile
    /// changed its record, that record stays, and this window goes on in a new one. `now_ms` counts from 1970.
    pub fn keep_as_recent(&mut self, storage: &dyn Storage, now_ms: f64) -> bool {
        let work = &self.present.open_tab().work;
        let link = work.scenario.link();
        let claim = self.claims.get(&work.id);
        if claim.is_some_and(|claim| claim.checksum == checksum(link)) {
            return true;
        }

        let is_untouched =
            |claim: &&Claim| Recent::load(storage, &claim.record).is_none_or(|stored| stored.claim() == **claim);
        let same_link = || Recent::all(storage).into_iter().find(|recent| recent.link == link).map(|recent| recent.id);
        let id = claim.filter(is_untouched).map(|claim| claim.record.clone()).or_else(same_link);
        let id = id.unwrap_or_else(|| format!("{:x}-{:x}", now_ms as u64, work.id));

        let recent = Recent { id, study: self.present.open.into(), saved_ms: now_ms, link: link.into() };
        let has_room = recent.save(storage);
        if has_room {
            self.claims.insert(work.id, recent.claim());
        }
        has_room
    }
}
