//! The page: one Leptos shell that shows any study's form and sheet.
//!
//! It has three layers, and none knows of a later one.
//!
//! 1. The browser's services: `browser`, `address`, `storage`, `thread`, the studies' `programs`, and the workers of `pool` and `reader`.
//! 2. The state, in signals: `notice`, `runs` and the workspace, which `session` holds and `keeping` stores.
//! 3. The views, which read the session and call its methods. `shell` is the outermost.

mod actions;
mod address;
mod banners;
mod brief;
mod browser;
mod canvas;
mod chart_card;
mod clipboard;
mod contents;
mod drawer;
mod fields;
mod globe;
mod glossary;
mod guide;
mod homework;
mod import;
mod import_choices;
mod keeping;
mod masthead;
mod menu;
mod mission;
mod notice;
mod panels;
mod places;
mod plot;
mod pool;
mod presentation;
mod print;
mod programs;
mod qr;
mod reader;
mod recent;
mod requirements;
mod results;
mod runs;
mod session;
mod shell;
mod staleness;
mod storage;
mod swatch;
mod table;
mod thread;
mod undo;
mod validation;
mod verdict;

use leptos::prelude::document;

use self::programs::Loading;

/// Loads the program of the first scenario, and then puts the page in place of the loading message of `index.html`.
pub fn main() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));

    programs::connect();
    programs::listen(show_loading);
    let (first, others) = keeping::studies_to_resume();
    programs::when_loaded(others.into_iter().chain([first.name]), move || {
        if let Some(placeholder) = document().get_element_by_id("loading") {
            placeholder.remove();
        }
        leptos::mount::mount_to_body(move || shell::shell(first));
    });
}

fn show_loading(loading: Loading) {
    let Some(placeholder) = document().get_element_by_id("loading") else { return };
    match loading {
        Loading::Idle => {}
        Loading::Downloading(percent) => {
            _ = placeholder.remove_attribute("role");
            placeholder.set_text_content(Some(&banners::downloading(percent)));
        }
        Loading::Failing => {
            _ = placeholder.set_attribute("role", "alert");
            placeholder.set_text_content(Some(banners::NOT_LOADED));
        }
    }
}
