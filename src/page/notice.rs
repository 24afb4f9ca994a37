//! What the page has to tell the user. `banners` draws it.

use leptos::prelude::*;

use super::programs::Loading;
use crate::{format::number::grouped, view::change::Change};

/// Mail and chat programs may cut a link of more characters than this.
const SAFE_LINK_LENGTH: usize = 2000;

/// A message that stays until it is dismissed, with what can be done about it.
#[derive(Clone, Default)]
pub struct Notice {
    pub text: String,
    /// The change that it offers to take back.
    pub undo: Option<Change>,
    pub offers_file: bool,
    pub offers_recent_work: bool,
}

/// A way in which the work is not kept as usual. It is shown for as long as it lasts.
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
                "The browser is refusing to update the address, which is of an older scenario. \
                 Copy link gives this one. {}",
                effect_of_reload(survives_reload)
            ),
            Self::StorageFull => {
                "The browser has no room to keep this scenario. Save it, or forget some recent work.".into()
            }
        }
    }
}

fn effect_of_reload(survives_reload: bool) -> &'static str {
    if survives_reload { "It is kept through a reload." } else { "A reload would lose it." }
}

/// The one notice and the one risk that are on show. A new one takes the place of the last.
#[derive(Clone, Copy, Default)]
pub struct Notices {
    pub notice: RwSignal<Option<Notice>>,
    pub risk: RwSignal<Option<Risk>>,
    /// Whether a worker's code has failed to load, and is being tried again.
    pub has_loading_trouble: RwSignal<bool>,
    /// How the download of a study's program stands.
    pub loading: RwSignal<Loading>,
}

impl Notices {
    pub fn say(self, text: impl Into<String>) {
        self.notice.set(Some(Notice { text: text.into(), ..Notice::default() }));
    }

    /// Adds a warning to a message if the link is too long to share. With neither, says nothing.
    pub fn say_with_link_warning(self, text: &str, link: &str, undo: Option<Change>) {
        let mut text = text.to_string();

        let offers_file = link.len() > SAFE_LINK_LENGTH && self.risk.get_untracked().is_none();
        if offers_file {
            let length = grouped(link.len());
            text +=
                &format!(" The link has {length} characters, and mail or chat may cut it. The file is safer to share.");
        }

        let text = text.trim();
        if !text.is_empty() {
            self.notice.set(Some(Notice { text: text.into(), undo, offers_file, offers_recent_work: false }));
        }
    }

    pub fn dismiss(self) {
        self.notice.set(None);
    }
}
