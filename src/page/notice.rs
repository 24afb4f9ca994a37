//! A message that stays until it is dismissed, with what can be done about it.

use leptos::prelude::*;

use super::session::Session;
use crate::{format::number::grouped, view::change::Change};

/// Mail and chat programs may cut a link of more characters than this.
const SAFE_LINK: usize = 2000;

#[derive(Clone, Default)]
pub struct Notice {
    pub text: String,
    pub undo: Option<Change>,
    /// Whether it offers the scenario as a file.
    pub file: bool,
    /// Whether it offers the recent work.
    pub recent: bool,
}

/// A way in which the work is not kept as usual. It is shown for as long as it lasts.
#[derive(Clone, Copy, PartialEq)]
pub enum Risk {
    TooLong { survives_reload: bool },
    Behind { survives_reload: bool },
    NoRoom,
}

impl Risk {
    fn text(self) -> String {
        let (fault, survives_reload) = match self {
            Self::TooLong { survives_reload } => {
                ("This scenario is too large for the address bar, so share it as a file.", survives_reload)
            }
            Self::Behind { survives_reload } => (
                "The browser is refusing to update the address, which is of an older scenario. Copy link gives this one.",
                survives_reload,
            ),
            Self::NoRoom => {
                return "The browser has no room to keep this scenario. Save it, or forget some recent work.".into();
            }
        };
        let reload = if survives_reload { "It is kept through a reload." } else { "A reload would lose it." };
        format!("{fault} {reload}")
    }
}

/// A fault that is not the scenario's.
#[derive(Clone, Copy)]
pub enum Trouble {
    WorkerDied,
    RunFailed,
    Redeployed,
    NoWorkers,
}

impl Session {
    pub fn say(self, text: impl Into<String>) {
        self.notice.set(Some(Notice { text: text.into(), ..Notice::default() }));
    }

    /// Adds a warning to a message if the link is too long to share. With neither, says nothing.
    pub fn say_of_link(self, text: &str, undo: Option<Change>) {
        let length = self.link().len();
        let warning = (length > SAFE_LINK && self.risk.get_untracked().is_none()).then(|| {
            format!(
                "The link has {} characters, and mail or chat may cut it. The file is safer to share.",
                grouped(length)
            )
        });
        let (file, text) = (warning.is_some(), format!("{text} {}", warning.unwrap_or_default()).trim().to_string());
        if !text.is_empty() {
            self.notice.set(Some(Notice { text, undo, file, recent: false }));
        }
    }

    pub fn report(self, trouble: Trouble) {
        self.say(match trouble {
            Trouble::WorkerDied => {
                "A worker stopped unexpectedly. It has been replaced, and any work it had is done again."
            }
            Trouble::RunFailed => {
                "This scenario keeps stopping its workers, perhaps for want of memory. Try fewer days, points or satellites."
            }
            Trouble::Redeployed => {
                "Phase Zero has been updated. Reload the page; your work is kept."
            }
            Trouble::NoWorkers => {
                "The workers that compute the results could not be loaded. Check the connection, then reload."
            }
        });
    }
}

fn save_button(session: Session) -> impl IntoView {
    view! { <button on:click=move |_| session.save_scenario()>"Save the file"</button> }
}

/// Undo takes back only the change itself. It goes once a later edit builds on that.
fn undo_button(session: Session, change: Change) -> impl IntoView {
    let undone = Memo::new(move |_| session.without(&change));
    let undo = move |_| {
        if let Some(scenario) = undone.get_untracked() {
            session.notice.set(None);
            session.touched.set_value(None);
            session.change(scenario, "");
        }
    };
    let is_possible = Memo::new(move |_| undone.read().is_some());
    move || is_possible.get().then(|| view! { <button on:click=undo>"Undo"</button> })
}

fn recent_buttons(session: Session) -> impl IntoView {
    view! {
        <button on:click=move |_| session.restore_recent()>"Restore it"</button>
        <button on:click=move |_| session.listing_recent.set(true)>"Choose…"</button>
    }
}

pub fn notice(session: Session) -> impl IntoView {
    let message = move |notice: Notice| {
        view! {
            <div class="notice" role="alert">
                <p>{notice.text}</p>
                {notice.undo.map(|change| undo_button(session, change))}
                {notice.file.then(|| save_button(session))}
                {notice.recent.then(|| recent_buttons(session))}
                <button on:click=move |_| session.notice.set(None)>"Dismiss"</button>
            </div>
        }
    };
    let risk =
        move |risk: Risk| view! { <div class="notice" role="alert"><p>{risk.text()}</p> {save_button(session)}</div> };
    view! {
        <div class="notices">
            {move || session.notice.get().map(message)}
            {move || session.risk.get().map(risk)}
        </div>
    }
}
