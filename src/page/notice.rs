//! The messages that the page shows to the user. The module `banners` draws them.

use std::time::Duration;

use leptos::prelude::*;

use super::{browser::Timer, programs::Loading};
use crate::format::number::grouped;

/// Mail and chat programs may cut a link of more characters than this.
const SAFE_LINK_LENGTH: usize = 2000;

/// A message that stays until it is dismissed, with what can be done about it.
#[derive(Clone, Default)]
pub struct Notice {
    pub text: String,
    pub offers_file: bool,
    pub offers_recent_work: bool,
}

/// A reason why the address or the browser's storage does not hold the current work. It is shown for as long as it
/// applies.
#[derive(Clone, Copy, PartialEq)]
pub enum Risk {
    TooLongForAddress { survives_reload: bool },
    AddressBehind { survives_reload: bool },
    StorageFull,
}

impl Risk {
    pub fn text(self) -> String {
        match self {
            Self::TooLongForAddress { survives_reload } => format!(
                "This scenario is too large for the address bar, so share it as a file. {}",
                effect_of_reload(survives_reload)
            ),
            Self::AddressBehind { survives_reload } => format!(
                "The browser is refusing to update the address bar, which still holds an older scenario. \
                 Use Copy link to share the current one. {}",
                effect_of_reload(survives_reload)
            ),
            Self::StorageFull => {
                "The browser has no room to keep this scenario. Save it as a file, or remove some entries under Files › Recent work.".into()
            }
        }
    }
}

fn effect_of_reload(survives_reload: bool) -> &'static str {
    if survives_reload { "Your work will survive a reload." } else { "A reload would lose your work." }
}

/// The messages that are currently shown. A new notice or risk replaces the previous one.
#[derive(Clone, Copy, Default)]
pub struct Notices {
    pub notice: RwSignal<Option<Notice>>,
    pub risk: RwSignal<Option<Risk>>,
    /// Whether a worker's code has failed to load, and is being tried again.
    pub has_loading_trouble: RwSignal<bool>,
    /// The state of the download of a study's program.
    pub loading: RwSignal<Loading>,
    /// A few words on what was just done, which go away by themselves.
    pub flashed: RwSignal<Option<String>>,
    flash_timer: Timer,
}

impl Notices {
    pub fn say(self, text: impl Into<String>) {
        self.notice.set(Some(Notice { text: text.into(), ..Notice::default() }));
    }

    /// Shows a message, followed by a warning if `link` is too long to share safely. Shows nothing if both would be
    /// empty.
    pub fn say_with_link_warning(self, text: &str, link: &str) {
        let mut text = text.to_string();

        let offers_file = link.len() > SAFE_LINK_LENGTH && self.risk.get_untracked().is_none();
        if offers_file {
            let length = grouped(link.len());
            text +=
                &format!(" The link has {length} characters, and mail or chat may cut it. The file is safer to share.");
        }

        let text = text.trim();
        if !text.is_empty() {
            self.notice.set(Some(Notice { text: text.into(), offers_file, offers_recent_work: false }));
        }
    }

    /// Shows a few words for a few seconds, without moving the page.
    pub fn flash(self, text: String) {
        const DURATION: Duration = Duration::from_secs(4);

        self.flashed.set(Some(text));
        self.flash_timer.cancel();
        self.flash_timer.set(move || self.flashed.set(None), DURATION);
    }

    pub fn dismiss(self) {
        self.notice.set(None);
    }
}
