//! The page: one Leptos shell that shows any study's form and sheet.

mod actions;
mod address;
mod browser;
mod canvas;
mod chart_card;
mod fields;
mod globe;
mod guide;
mod import;
mod import_choices;
mod keeping;
mod notice;
mod plot;
mod pool;
mod presentation;
mod print;
mod qr;
mod reader;
mod recent;
mod results;
mod runs;
mod session;
mod shell;
mod storage;
mod tabs;
mod thread;
mod validation;

pub fn main() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(shell::shell);
}
