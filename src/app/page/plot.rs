//! A chart on a canvas: kept sharp and to size, with a read-out for the pointer and the keys.

use std::time::Duration;

use leptos::{ev, html, prelude::*};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, CanvasRenderingContext2d, Element, HtmlCanvasElement, ResizeObserver};

use super::{browser, results::swatch, session::Session};
use crate::{
    app::view,
    chart::{
        Chart, draw,
        layout::{Layout, Room},
        pen::SCALE,
        probe::Reading,
        theme::Theme,
    },
};

const OUT_OF_SIGHT: Duration = Duration::from_millis(250);

fn paint(canvas: &HtmlCanvasElement, layout: &Layout, theme: Theme, ratio: f64) {
    canvas.set_width((layout.room.width * ratio).round() as u32);
    canvas.set_height((layout.height * ratio).round() as u32);
    let context = canvas.get_context("2d").ok().flatten().map(JsCast::unchecked_into::<CanvasRenderingContext2d>);
    if let (Some(context), Some(backend)) = (context, CanvasBackend::with_canvas_object(canvas.clone()))
        && context.scale(ratio / SCALE, ratio / SCALE).is_ok()
    {
        context.set_line_join("round");
        draw::draw(backend, layout, theme, ratio);
    }
}

/// Saves a chart on white, at 300 dots an inch or so.
pub fn save_png(session: Session, chart: &Chart) {
    let Ok(canvas) = document().create_element("canvas").map(Element::unchecked_into::<HtmlCanvasElement>) else {
        return;
    };
    paint(&canvas, &Layout::new(chart, Room::FILE), Theme::Light, 3.0);
    let name = session.file_name(&format!("{}.png", chart.id));
    drop(canvas.to_blob(Closure::once_into_js(move |blob: Blob| browser::save_blob(&name, &blob)).unchecked_ref()));
}

/// The room that an element gives a chart, and the screen's pixel ratio.
fn measure(element: &Element) -> Option<(Room, f64)> {
    let font = window()
        .get_computed_style(element)
        .ok()??
        .get_property_value("font-size")
        .ok()?
        .trim_end_matches("px")
        .parse()
        .ok()?;
    let room = Room { width: element.client_width().into(), height: None, font, titled: false };
    (room.width > 0.0).then_some((room, window().device_pixel_ratio()))
}

/// Follows an element's size, and the window's pixel ratio.
fn watch(frame: NodeRef<html::Div>) -> Memo<Option<(Room, f64)>> {
    struct Watch(
        ResizeObserver,
        #[expect(dead_code, reason = "it must live as long as the observer")] Closure<dyn Fn()>,
    );
    impl Drop for Watch {
        fn drop(&mut self) {
            self.0.disconnect();
        }
    }
    let (measured, held) = (RwSignal::new(None), StoredValue::new_local(None));
    let refresh = move || _ = measured.try_set(frame.try_get_untracked().flatten().and_then(|frame| measure(&frame)));
    Effect::new(move || {
        let callback = Closure::<dyn Fn()>::new(refresh);
        if let (Some(frame), Ok(observer)) = (frame.get(), ResizeObserver::new(callback.as_ref().unchecked_ref())) {
            observer.observe(&frame);
            held.set_value(Some(Watch(observer, callback)));
        }
    });
    let listener = window_event_listener(ev::resize, move |_| refresh());
    on_cleanup(move || listener.remove());
    // Drawing changes the height, which a resize observer must not do from its own callback.
    let settled = RwSignal::new(None);
    Effect::new(move || {
        let latest = measured.get();
        request_animation_frame(move || _ = settled.try_set(latest));
    });
    Memo::new(move |_| settled.get())
}

fn is_in_sight(element: &Element) -> bool {
    let (rect, height) =
        (element.get_bounding_client_rect(), window().inner_height().ok().and_then(|height| height.as_f64()));
    rect.bottom() > 0.0 && height.is_none_or(|height| rect.top() < height)
}

pub fn plot(session: Session, chart: Memo<Option<Chart>>) -> impl IntoView {
    let (frame, canvas) = (NodeRef::<html::Div>::new(), NodeRef::<html::Canvas>::new());
    let (room, reading) = (watch(frame), RwSignal::new(None::<Reading>));
    // Each chart is drawn in a task of its own, and one that is out of sight only once edits pause.
    let pending = StoredValue::new(None::<TimeoutHandle>);
    let cancel = move || pending.try_get_value().flatten().iter().for_each(TimeoutHandle::clear);
    let draw = move || {
        if let (Some(canvas), Some(chart), Some((room, ratio))) =
            (canvas.get_untracked(), &*chart.read_untracked(), room.get_untracked())
        {
            let layout = Layout::new(chart, room);
            paint(&canvas, &layout, session.theme.get_untracked(), ratio);
            reading.update(|reading| *reading = reading.as_ref().and_then(|old| layout.under(old.pixel)));
        }
    };
    Effect::new(move || {
        chart.with(|_| (room.get(), session.theme.get()));
        cancel();
        let delay = if frame.get().is_some_and(|frame| is_in_sight(&frame)) { Duration::ZERO } else { OUT_OF_SIGHT };
        pending.set_value(set_timeout_with_handle(draw, delay).ok());
    });
    on_cleanup(cancel);
    let read = move |find: &dyn Fn(&Layout) -> Option<Reading>| {
        let chart = chart.read_untracked();
        find(&Layout::new(chart.as_ref()?, room.get_untracked()?.0))
    };
    let point = move |event: &ev::MouseEvent| {
        reading.set(read(&|layout| layout.under([event.offset_x(), event.offset_y()].map(f64::from))))
    };
    let pickable = move || chart.read().as_ref().is_some_and(|chart| chart.pickable);
    let pick = move || {
        let id = chart.read_untracked().as_ref().filter(|chart| chart.pickable)?.id.clone();
        let scenario = view::picked(&session.scenario.read_untracked(), &id, reading.get_untracked()?.at).ok()?;
        session.open(scenario);
        Some(())
    };
    let key = move |event: ev::KeyboardEvent| {
        let direction = match event.key().as_str() {
            "ArrowLeft" => [-1.0, 0.0],
            "ArrowRight" => [1.0, 0.0],
            "ArrowUp" => [0.0, -1.0],
            "ArrowDown" => [0.0, 1.0],
            "Enter" => return pick().unwrap_or_default(),
            "Escape" => return reading.set(None),
            _ => return,
        };
        event.prevent_default();
        let from = reading.get_untracked();
        reading.set(read(&|layout| layout.toward(from.as_ref().map(|from| from.pixel), direction)).or(from));
    };
    let label = move || chart.read().as_ref().map(|chart| format!("{} The arrow keys read its values.", chart.title));
    view! {
        <div class="plot" class:pickable=pickable node_ref=frame>
            <canvas
                node_ref=canvas tabindex="0" role="img" aria-label=label
                on:pointermove=move |event| point(&event)
                on:pointerdown=move |event| point(&event)
                on:pointerleave=move |event| if event.pointer_type() != "touch" { reading.set(None) }
                on:blur=move |_| reading.set(None)
                on:click=move |_| _ = pick()
                on:keydown=key
            />
            <div aria-live="polite">
                {move || Some(read_out(session, reading.get()?, room.get()?.0.width))}
            </div>
        </div>
    }
}

/// A ring on the datum, and its values on whichever side has more room.
fn read_out(session: Session, Reading { pixel: [x, y], lines, .. }: Reading, width: f64) -> impl IntoView {
    let px = |value: f64| format!("{value}px");
    let (left, right) =
        if x < 0.5 * width { (px(x + 14.0), "auto".into()) } else { ("auto".into(), px(width - x + 14.0)) };
    let line = |(ink, label, value): (Option<_>, String, String)| {
        view! { <div>{ink.map(|ink| swatch(session.theme, ink))} <span>{label}</span> <b>{value}</b></div> }
    };
    view! {
        <span class="cursor" style:left=px(x) style:top=px(y)></span>
        <div class="readout" style:left=left style:right=right style:top=px(y)>{lines.into_iter().map(line).collect_view()}</div>
    }
}
