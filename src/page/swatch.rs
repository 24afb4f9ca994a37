//! A dot in the colour of a series.

use leptos::prelude::*;
use plotters::style::RGBColor;

use crate::chart::{Ink, theme::Theme};

pub fn swatch(theme: Signal<Theme>, ink: Ink) -> impl IntoView {
    let colour = move || {
        let RGBColor(red, green, blue) = theme.get().colour(ink);
        format!("rgb({red} {green} {blue})")
    };

    view! { <span class="swatch" style:background-color=colour></span> }
}
