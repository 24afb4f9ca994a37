//! The Undo and Redo buttons, and their keys.

use leptos::{ev, prelude::*};

use super::{browser, keeping, session::Session};
use crate::workspace::Direction;

/// Returns the two buttons, with the words that say what the last press did. Their keys work from now on.
pub fn buttons(session: Session) -> impl IntoView {
    window_event_listener(ev::keydown, move |event| {
        // A dialog's text box has the browser's own Undo.
        if let Some(direction) = direction_of(&event).filter(|_| !browser::target_matches(&event, "dialog *")) {
            event.prevent_default();
            keeping::finish_edits();
            session.travel(direction);
        }
    });

    let flashed = move || session.notices.flashed.get().map(|text| view! { <p class="floating notice">{text}</p> });
    view! {
        <div class="history" role="group" aria-label="History">
            {button(session, Direction::Undo)}
            {button(session, Direction::Redo)}
            <div aria-live="polite">{flashed}</div>
        </div>
    }
}

/// Returns the direction that a key asks for: Ctrl+Z undoes, and Ctrl+Shift+Z or Ctrl+Y redoes. A Mac has ⌘ for Ctrl.
fn direction_of(event: &ev::KeyboardEvent) -> Option<Direction> {
    if !browser::is_shortcut(event) {
        return None;
    }
    match event.key().to_ascii_lowercase().as_str() {
        "z" if event.shift_key() => Some(Direction::Redo),
        "z" => Some(Direction::Undo),
        "y" if event.ctrl_key() => Some(Direction::Redo),
        _ => None,
    }
}

fn button(session: Session, direction: Direction) -> impl IntoView {
    let (verb, class, keys) = match direction {
        Direction::Undo => ("Undo", "undo", "Control+Z"),
        Direction::Redo => ("Redo", "redo", "Control+Shift+Z"),
    };

    let step_name = Memo::new(move |_| {
        session.scenario.track();
        if direction == Direction::Undo && session.draft.read().is_some() {
            return Some("Invalid entry".to_string());
        }
        session.workspace.with_value(|workspace| workspace.step_name(direction).map(String::from))
    });
    let label = move || step_name.get().map_or_else(|| verb.into(), |name| format!("{verb}: {name}"));

    view! {
        <button
            class=class
            aria-label=label
            aria-keyshortcuts=keys
            title=label
            disabled=move || step_name.read().is_none()
            on:click=move |_| session.travel(direction)
        >
            <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M6 2.5 2.5 6 6 9.5M2.5 6H10a3.75 3.75 0 0 1 0 7.5H7" /></svg>
            <span>{verb}</span> " "
            <small>{step_name}</small>
        </button>
    }
}
