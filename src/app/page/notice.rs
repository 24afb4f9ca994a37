//! A message that stays until it is dismissed, with what can be done about it.

use leptos::prelude::*;
use serde_json::Value;

use super::session::Session;
use crate::format::number::grouped;

/// Mail and chat programs may cut a link of more characters than this.
const SAFE_LINK: usize = 2000;

#[derive(Clone, Default)]
pub struct Notice {
    pub text: String,
    /// The scenario to go back to.
    pub undo: Option<Value>,
    /// Whether it offers the scenario as a file.
    pub file: bool,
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
    pub fn say_of_link(self, text: &str, undo: Option<Value>) {
        let length = self.link().len();
        let warning = (length > SAFE_LINK).then(|| {
            format!(
                "The link has {} characters, and mail or chat may cut it. The file is safer to share.",
                grouped(length)
            )
        });
        let (file, text) = (warning.is_some(), format!("{text} {}", warning.unwrap_or_default()).trim().to_string());
        if !text.is_empty() {
            self.notice.set(Some(Notice { text, undo, file }));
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
                "Phase Zero has been updated. Reload the page; your scenario is kept in its address."
            }
            Trouble::NoWorkers => {
                "The workers that compute the results could not be loaded. Check the connection, then reload."
            }
        });
    }
}

pub fn notice(session: Session) -> impl IntoView {
    let undo = move |before: Value| view! { <button on:click=move |_| session.open(before.clone())>"Undo"</button> };
    move || {
        session.notice.get().map(|notice| {
            view! {
                <div class="notice" role="alert">
                    <p>{notice.text}</p>
                    {notice.undo.map(undo)}
                    {notice.file.then(|| view! { <button on:click=move |_| session.save_scenario()>"Save the file"</button> })}
                    <button on:click=move |_| session.notice.set(None)>"Dismiss"</button>
                </div>
            }
        })
    }
}
