//! Keeps a canvas drawn: sharp, to size, in the theme's colours, and without long tasks.

use std::time::Duration;

use leptos::{ev, html, prelude::*};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, CanvasRenderingContext2d, Element, HtmlCanvasElement, ResizeObserver};

use super::{browser, session::Session};
use crate::chart::{
    Chart, draw,
    layout::{Layout, Room},
    pen::SCALE,
    theme::Theme,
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
    // A stage gives its chart a height. Elsewhere the chart sets its frame's.
    let height = element.matches(".stage .plot").ok()?.then(|| element.client_height().into());
    let room = Room { width: element.client_width().into(), height, font, titled: false };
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

pub fn is_in_sight(element: &Element) -> bool {
    let (rect, height) =
        (element.get_bounding_client_rect(), window().inner_height().ok().and_then(|height| height.as_f64()));
    rect.bottom() > 0.0 && height.is_none_or(|height| rect.top() < height)
}

/// Redraws a chart as it or its frame changes, then calls `drawn`. Returns the room that it has.
pub fn keep_drawn(
    session: Session,
    chart: Memo<Option<Chart>>,
    (frame, canvas): (NodeRef<html::Div>, NodeRef<html::Canvas>),
    drawn: impl Fn(&Layout) + Copy + 'static,
) -> Memo<Option<Room>> {
    let room = watch(frame);
    let draw = move || {
        if let (Some(canvas), Some(chart), Some((room, ratio))) =
            (canvas.get_untracked(), &*chart.read_untracked(), room.get_untracked())
        {
            let (room, ratio) =
                if session.printing.get_untracked() { (Room::print(chart.wide), 3.0) } else { (room, ratio) };
            let layout = Layout::new(chart, room);
            paint(&canvas, &layout, session.theme.get_untracked(), ratio);
            drawn(&layout);
        }
    };
    // Each chart is drawn in a task of its own, and one that is out of sight only once edits pause.
    let pending = StoredValue::new(None::<TimeoutHandle>);
    let cancel = move || pending.try_get_value().flatten().iter().for_each(TimeoutHandle::clear);
    Effect::new(move || {
        chart.with(|_| (room.get(), session.theme.get()));
        cancel();
        if session.printing.get() {
            return draw();
        }
        let delay = if frame.get().is_some_and(|frame| is_in_sight(&frame)) { Duration::ZERO } else { OUT_OF_SIGHT };
        pending.set_value(set_timeout_with_handle(draw, delay).ok());
    });
    on_cleanup(cancel);
    Memo::new(move |_| Some(room.get()?.0))
}
