//! Copies text to the clipboard, and tells the user whether that worked.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::{address, browser, session::Session};

/// Puts text on the clipboard and returns whether that worked. A failure also shows a notice.
pub async fn copy(session: Session, text: &str) -> bool {
    let is_copied = browser::copy(text).await;
    if !is_copied {
        let advice = "The browser did not allow copying. Copy the address instead, or save the scenario as a file.";
        session.notices.say(advice);
    }
    is_copied
}

/// Copies the HTML of an iframe that opens on the chart with this id, or else on the sheet's first chart.
async fn copy_iframe(session: Session, chart: Option<&str>) -> bool {
    let address = address::embedding(&session.link(), chart);
    let title = session.tab.get_untracked().question;
    copy(session, &format!("<iframe src=\"{address}\" title=\"{title}\" width=\"100%\" height=\"640\"></iframe>")).await
}

/// Copies the embed code of the sheet's first chart, and says how to get the code of another chart.
pub fn copy_embed_code(session: Session) {
    spawn_local(async move {
        if copy_iframe(session, None).await {
            session.notices.say(
                "The HTML to embed in a course page is on the clipboard. It opens on the first chart; for another, choose Embed \
                 in that chart's Export menu.",
            );
        }
    });
}

/// Draws the button that copies the embed code of the chart with this id.
pub fn embed_button(session: Session, chart: String) -> impl IntoView {
    let press = move |_| {
        let chart = chart.clone();
        spawn_local(async move {
            if copy_iframe(session, Some(&chart)).await {
                session.notices.flash("The HTML to embed in a course page is on the clipboard.".into());
            }
        });
    };

    view! {
        <button title="Copy the HTML that embeds this chart in a course page" on:click=press>
            "Embed"
        </button>
    }
}

/// Sets the signal that makes a button read "Copied", and clears it a moment later.
pub fn confirm(is_copied: RwSignal<bool>) {
    const DURATION: Duration = Duration::from_secs(2);

    is_copied.try_set(true);
    set_timeout(move || _ = is_copied.try_set(false), DURATION);
}
