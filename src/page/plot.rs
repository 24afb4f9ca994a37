//! An interactive chart. The pointer and the keys read its values, pick a point, or move its view.

mod interaction;

use leptos::{ev, prelude::*};

use self::interaction::{Plot, ZOOM_IN, ZOOM_OUT};
use super::{canvas::keep_drawn, session::Session, swatch::swatch};
use crate::{
    chart::{
        Chart, Click,
        probe::{Line, Reading},
        theme::Theme,
    },
    view::Gesture,
};

/// The distance from a datum to its read-out, px.
const READ_OUT_GAP: f64 = 14.0;

/// What the pointer and the keys change on a chart: nothing, or the scenario.
#[derive(Clone, Copy)]
pub enum Handling {
    Still,
    Scenario,
}

pub fn plot(session: Session, chart: Memo<Option<Chart>>, handling: Handling) -> impl IntoView {
    let frame = NodeRef::new();
    let canvas = NodeRef::new();
    let reading = RwSignal::new(None::<Reading>);

    // After a redraw, the read-out stays at its pixel and shows the values that are now drawn there.
    let room = keep_drawn(session, chart, frame, canvas, move |layout| {
        if let Some(old) = reading.get_untracked() {
            reading.set(layout.under(old.pixel));
        }
    });

    let plot = Plot::new(session, chart, handling, room, reading);
    let is_map = Memo::new(move |_| plot.is_map());

    let label = move || {
        let keys = key_help(plot.arrows_move_view(), is_map.get());
        format!("{} {keys}", chart.read().as_ref().map_or("", |chart| &chart.title))
    };
    let middle = move || {
        room.track();
        middle_cursor(plot)
    };
    let on_leave = move |event: ev::PointerEvent| {
        if event.pointer_type() != "touch" {
            reading.set(None);
        }
    };

    view! {
        <div
            class="plot"
            node_ref=frame
            class:movable=move || plot.arrows_move_view()
            class:pickable=move || plot.click() == Click::Datum
            class:drawing=move || plot.click() == Click::Anywhere
        >
            <canvas
                node_ref=canvas
                tabindex="0"
                role="img"
                aria-label=label
                on:pointerdown=move |event| plot.on_press(event)
                on:pointermove=move |event| plot.on_move(event)
                on:pointerleave=on_leave
                on:blur=move |_| _ = reading.try_set(None)
                on:click=move |event| plot.on_click(event)
                on:keydown=move |event| plot.on_key(event)
            />
            {middle}
            {move || is_map.get().then(|| zoom_buttons(plot))}
            <div aria-live="polite">{move || Some(read_out(session.theme, reading.get()?, room.get()?.width))}</div>
        </div>
    }
}

fn key_help(arrows_move_view: bool, is_map: bool) -> &'static str {
    if arrows_move_view {
        "The arrow keys move the view."
    } else if is_map {
        "The arrow keys step through the values. Hold Shift to move the map."
    } else {
        "The arrow keys step through the values."
    }
}

fn px(value: f64) -> String {
    format!("{value}px")
}

/// On a map that is being drawn on, marks the place that Enter picks.
fn middle_cursor(plot: Plot) -> Option<impl IntoView> {
    if plot.click() != Click::Anywhere {
        return None;
    }

    let [[left, top], [right, bottom]] = plot.with_layout(|layout| Some(layout.plot))?;
    let x = 0.5 * (left + right);
    let y = 0.5 * (top + bottom);
    Some(view! { <span class="cursor middle" style:left=px(x) style:top=px(y)></span> })
}

fn zoom_buttons(plot: Plot) -> impl IntoView {
    let fit = move |_| plot.apply(Gesture::Fit);

    view! {
        <div class="zoom">
            <button aria-label="Zoom in" on:click=move |_| plot.zoom(ZOOM_IN)>"+"</button>
            <button aria-label="Zoom out" on:click=move |_| plot.zoom(ZOOM_OUT)>"−"</button>
            <button aria-label="Fit the map to the area" on:click=fit>"Fit"</button>
        </div>
    }
}

/// Draws a ring on a datum, and the datum's values on whichever side has more room.
fn read_out(theme: Signal<Theme>, reading: Reading, width: f64) -> impl IntoView {
    let [x, y] = reading.pixel;
    let is_in_left_half = x < 0.5 * width;
    let left = if is_in_left_half { px(x + READ_OUT_GAP) } else { "auto".into() };
    let right = if is_in_left_half { "auto".into() } else { px(width - x + READ_OUT_GAP) };

    let line = |Line { ink, label, value }| {
        view! {
            <div>
                {ink.map(|ink| swatch(theme, ink))}
                <span>{label}</span>
                <b>{value}</b>
            </div>
        }
    };

    view! {
        <span class="cursor" style:left=px(x) style:top=px(y)></span>
        <div class="readout" style:left=left style:right=right style:top=px(y)>
            {reading.lines.into_iter().map(line).collect_view()}
        </div>
    }
}
