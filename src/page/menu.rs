//! Draws the drop-down menus of the page, such as Files and a chart's Export.

use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{EventTarget, Node};

/// Draws a drop-down list of buttons, which closes on a choice, on Escape, or on a click elsewhere.
pub fn menu(title: impl IntoView + 'static, items: impl IntoView + 'static) -> impl IntoView {
    let details = NodeRef::<html::Details>::new();
    let summary = NodeRef::<html::Summary>::new();

    let close_if_outside = move |target: Option<EventTarget>| {
        if let Some(node) = target.and_then(|target| target.dyn_into::<Node>().ok())
            && let Some(details) = details.get_untracked()
            && !details.contains(Some(&node))
        {
            details.set_open(false);
        }
    };
    let close_and_refocus = move || {
        if let Some(summary) = summary.get_untracked() {
            _ = summary.focus();
        }
        if let Some(details) = details.get_untracked() {
            details.set_open(false);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            close_and_refocus();
        }
    };

    let listener = window_event_listener(ev::pointerdown, move |event| close_if_outside(event.target()));
    on_cleanup(move || listener.remove());

    // The menu closes before its item acts, so that a dialog which the item opens gives the focus back to the menu's title.
    view! {
        <details
            class="menu"
            node_ref=details
            on:keydown=on_key
            on:focusout=move |event| close_if_outside(event.related_target())
        >
            <summary node_ref=summary>{title}</summary>
            <div on:click:capture=move |_| close_and_refocus()>{items}</div>
        </details>
    }
}
