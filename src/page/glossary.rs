//! Marks the field's terms in a text, and shows a term's meaning on hover, focus or tap.

use leptos::{ev, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event};

use super::browser;
use crate::view::glossary::{Piece, pieces};

/// The attribute that holds a term's meaning, where a screen reader finds it too.
const MEANING: &str = "aria-description";
/// The width of the box that shows a meaning, and its distance from the term and from the window's edge, px.
const WIDTH: f64 = 280.0;
const GAP: f64 = 6.0;

/// Draws a text with each term marked.
pub fn glossed(text: &str) -> AnyView {
    let piece = |Piece { text, meaning }| match meaning {
        Some(meaning) => {
            view! { <span class="term" tabindex="0" aria-description=meaning>{text.to_string()}</span> }.into_any()
        }
        None => text.to_string().into_any(),
    };
    pieces(text).into_iter().map(piece).collect_view().into_any()
}

/// Returns the meaning of the first term in a text, for a button, which cannot hold a marked term.
pub fn meaning_in(text: &str) -> Option<&'static str> {
    pieces(text).into_iter().find_map(|piece| piece.meaning)
}

/// The definition of a glossary term that is being shown, and the position of its box in the window, px.
#[derive(Clone, PartialEq)]
struct Shown {
    meaning: String,
    left: f64,
    top: f64,
    is_above: bool,
}

fn shown_for(event: &Event) -> Option<Shown> {
    let term = event.target()?.dyn_into::<Element>().ok()?.closest(".term").ok()??;
    let bounds = term.get_bounding_client_rect();
    let [width, height] = [window().inner_width(), window().inner_height()].map(|size| size.ok()?.as_f64());
    let is_above = bounds.bottom() > 0.7 * height?;
    Some(Shown {
        meaning: term.get_attribute(MEANING)?,
        left: bounds.left().min(width? - WIDTH - GAP).max(GAP),
        top: if is_above { bounds.top() - GAP } else { bounds.bottom() + GAP },
        is_above,
    })
}

/// Draws the one box in which any term's meaning is shown.
pub fn meaning_box() -> impl IntoView {
    let latest = RwSignal::new(None::<Shown>);
    let shown = Memo::new(move |_| latest.get());
    for kind in ["mouseover", "focusin", "scroll"] {
        window_event_listener_untyped(kind, move |event| latest.set(shown_for(&event)));
    }
    window_event_listener(ev::click, move |event| {
        latest.set(shown_for(&event));
        // A tap on a term in a label must not also turn that label's switch, or bring up a keyboard.
        if browser::target_matches(&event, "label .term") {
            event.prevent_default();
        }
    });
    window_event_listener(ev::keydown, move |_| latest.set(None));

    move || {
        shown.get().map(|Shown { meaning, left, top, is_above }| {
            view! { <p class="meaning" class:above=is_above aria-hidden="true" style:left=format!("{left}px") style:top=format!("{top}px")>{meaning}</p> }
        })
    }
}
