//! The drawer that holds the inputs on a phone. It opens from a bar at the bottom of the screen, and leaves a chart in
//! view above it. On a wide screen the inputs are a column, and `style/phone.css` hides the drawer's parts.

use leptos::{ev, prelude::*};

use super::{browser, session::Session, staleness::looks_stale};
use crate::format::number::counted;

/// The CSS selector of the results that can stay in view above the open drawer.
const WATCHABLE: &str = ".compliance:not([hidden]), .chart:not(.folded)";

#[derive(Clone, Copy)]
pub struct Drawer {
    pub is_open: RwSignal<bool>,
}

impl Drawer {
    pub fn of(session: Session) -> Self {
        Self { is_open: session.is_drawer_open }
    }

    /// Opens the drawer, and scrolls the chart that the reader was looking at into the space above it.
    fn open(self) {
        self.is_open.set(true);
        request_animation_frame(|| browser::bring_to_top(WATCHABLE));
    }

    /// Draws the bottom bar, whose button opens and closes the drawer.
    pub fn handle(self) -> impl IntoView {
        let toggle = move |_| if self.is_open.get_untracked() { self.is_open.set(false) } else { self.open() };

        view! {
            <div class="dock">
                <button class="primary" aria-controls="inputs" aria-expanded=move || self.is_open.get().to_string() on:click=toggle>
                    {move || if self.is_open.get() { "Close the inputs" } else { "Change the inputs" }}
                </button>
            </div>
        }
    }

    pub fn on_key(self, event: &ev::KeyboardEvent) {
        if event.key() == "Escape" {
            self.is_open.set(false);
        }
    }
}

/// Repeats the answer at the top of the drawer. The copy is hidden from screen readers, which read the original.
pub fn answer(session: Session) -> impl IntoView {
    let answer = session.runs.sheet_part(|sheet| sheet.answer.clone());
    let warnings = session.runs.sheet_part(|sheet| sheet.warnings.len());
    let count = move || {
        let count = warnings.get();
        (count > 0).then(|| view! { <b>{counted(count, "warning. ", "warnings. ")}</b> })
    };

    view! { <p class="echo" class:outdated=looks_stale(session) aria-hidden="true"><span>{count} {answer}</span></p> }
}
