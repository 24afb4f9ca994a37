//! The page: one Leptos shell that shows any study's form and sheet.

mod address;
mod browser;
mod chart_card;
mod fields;
mod plot;
mod pool;
mod results;
mod session;
mod shell;

pub fn main() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(shell::shell);
}
