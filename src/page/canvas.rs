//! Redraws a chart's canvas to match its size, pixel ratio and theme, without blocking the page for long.

use std::time::Duration;

use leptos::{ev, html, prelude::*};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{Clamped, prelude::*};
use web_sys::{Blob, CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageData, ResizeObserver};

use super::{
    browser::{self, Timer},
    session::Session,
};
use crate::chart::{
    Chart, Image, Xy, draw,
    layout::{Layout, Room},
    pen::SCALE,
    theme::Theme,
};

/// A chart that is out of sight is drawn once edits have paused for this long.
const OUT_OF_SIGHT_DELAY: Duration = Duration::from_millis(250);
/// The pixel ratio for paper and for files: 300 dots an inch or so.
const PRINT_PIXEL_RATIO: f64 = 3.0;

/// The size and resolution at which a chart is drawn.
#[derive(Clone, Copy, PartialEq)]
struct Surface {
    room: Room,
    /// The number of device pixels per CSS pixel.
    pixel_ratio: f64,
}

/// A resize observer with its callback. Dropping it disconnects the observer.
struct SizeObserver {
    observer: ResizeObserver,
    _callback: Closure<dyn Fn()>,
}

impl Drop for SizeObserver {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

fn paint(canvas: &HtmlCanvasElement, layout: &Layout, theme: Theme, pixel_ratio: f64) {
    canvas.set_width((layout.room.width * pixel_ratio).round() as u32);
    canvas.set_height((layout.height * pixel_ratio).round() as u32);

    let Ok(Some(context)) = canvas.get_context("2d") else { return };
    let context: CanvasRenderingContext2d = context.unchecked_into();
    let Some(backend) = CanvasBackend::with_canvas_object(canvas.clone()) else { return };

    if context.scale(pixel_ratio / SCALE, pixel_ratio / SCALE).is_ok() {
        context.set_line_join("round");
        let draw_image = &|image: &Image, corners| _ = paint_image(&context, image, corners);
        draw::draw(backend, layout, theme, pixel_ratio, draw_image);
    }
}

/// Draws an image with sharp pixels between two corners, px. It goes through a canvas of its own, which can be scaled.
fn paint_image(context: &CanvasRenderingContext2d, image: &Image, corners: [Xy; 2]) -> Result<(), JsValue> {
    let source: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    // `data` is a view of these bytes, so they must outlive it.
    let rgba = image.rgba();
    let data = ImageData::new_with_u8_clamped_array(Clamped(&rgba), image.columns as u32)?;
    source.set_width(data.width());
    source.set_height(data.height());
    let source_context: CanvasRenderingContext2d = source.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    source_context.put_image_data(&data, 0.0, 0.0)?;

    let [[left, top], [right, bottom]] = corners.map(|corner| corner.map(|pixels| pixels * SCALE));
    context.set_image_smoothing_enabled(false);
    context.draw_image_with_html_canvas_element_and_dw_and_dh(&source, left, top, right - left, bottom - top)
}

/// Draws a chart as a file has it: with its title, and in the light theme.
pub fn paint_for_file(canvas: &HtmlCanvasElement, chart: &Chart) {
    paint(canvas, &Layout::new(chart, Room::FILE), Theme::Light, PRINT_PIXEL_RATIO);
}

/// Draws a chart for a file on a canvas that is not in the page.
fn for_file(chart: &Chart) -> Option<HtmlCanvasElement> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    paint_for_file(&canvas, chart);
    Some(canvas)
}

/// Returns a chart as a PNG file in a data URL.
pub fn png_url(chart: &Chart) -> String {
    for_file(chart).and_then(|canvas| canvas.to_data_url().ok()).unwrap_or_default()
}

/// Downloads a chart as a PNG file.
pub fn save_png(file_name: String, chart: &Chart) {
    let Some(canvas) = for_file(chart) else { return };
    let save = Closure::once_into_js(move |blob: Blob| browser::save_blob(&file_name, &blob));
    _ = canvas.to_blob(save.unchecked_ref());
}

/// Measures the size and pixel ratio that an element gives a chart. Returns `None` if the element has no width.
fn measure(element: &Element) -> Option<Surface> {
    let style = window().get_computed_style(element).ok()??;
    let font_size = style.get_property_value("font-size").ok()?;
    let font = font_size.trim_end_matches("px").parse().ok()?;

    // In a presentation the frame sets the chart's height. Elsewhere the chart sets the frame's height.
    let is_presented = element.matches(".stage .plot").ok()?;
    let height = is_presented.then(|| element.client_height().into());

    let room = Room { width: element.client_width().into(), height, font, titled: false };
    (room.width > 0.0).then_some(Surface { room, pixel_ratio: window().device_pixel_ratio() })
}

/// Returns a memo of an element's size and the window's pixel ratio, which is `None` while the element has no width.
fn watch_surface(frame: NodeRef<html::Div>) -> Memo<Option<Surface>> {
    let measured = RwSignal::new(None);
    let remeasure = move || {
        let frame = frame.try_get_untracked().flatten();
        measured.try_set(frame.and_then(|frame| measure(&frame)));
    };

    let size_observer = StoredValue::new_local(None);
    Effect::new(move || {
        let Some(frame) = frame.get() else { return };
        let callback = Closure::<dyn Fn()>::new(remeasure);
        if let Ok(observer) = ResizeObserver::new(callback.as_ref().unchecked_ref()) {
            observer.observe(&frame);
            size_observer.set_value(Some(SizeObserver { observer, _callback: callback }));
        }
    });

    let listener = window_event_listener(ev::resize, move |_| remeasure());
    on_cleanup(move || listener.remove());

    // Drawing changes the frame's height, which is not allowed in a resize observer's callback, so the new size is
    // passed on at the next animation frame.
    let settled = RwSignal::new(None);
    Effect::new(move || {
        let latest = measured.get();
        request_animation_frame(move || _ = settled.try_set(latest));
    });
    Memo::new(move |_| settled.get())
}

/// Redraws a chart whenever it or its frame changes, and calls `on_drawn` after each drawing. Returns the space that
/// the chart has on the screen.
pub fn keep_drawn(
    session: Session,
    chart: Memo<Option<Chart>>,
    frame: NodeRef<html::Div>,
    canvas: NodeRef<html::Canvas>,
    on_drawn: impl Fn(&Layout) + Copy + 'static,
) -> Memo<Option<Room>> {
    let on_screen = watch_surface(frame);

    let draw = move || {
        if let Some(canvas) = canvas.get_untracked()
            && let Some(chart) = &*chart.read_untracked()
        {
            // A folded chart has no size on the screen but must still be printed, so printing uses a fixed size.
            let on_paper = Surface { room: Room::print(chart.wide), pixel_ratio: PRINT_PIXEL_RATIO };
            let surface = if session.printing.get_untracked() { Some(on_paper) } else { on_screen.get_untracked() };
            let Some(surface) = surface else { return };

            let layout = Layout::new(chart, surface.room);
            paint(&canvas, &layout, session.theme.get_untracked(), surface.pixel_ratio);
            on_drawn(&layout);
        }
    };

    // Each chart is drawn in its own task to keep the page responsive. Printing does not wait for tasks, so it draws at
    // once.
    let timer = Timer::default();
    Effect::new(move || {
        // Reading these signals makes the effect run again when the chart, its size or the theme changes.
        chart.with(|_| (on_screen.get(), session.theme.get()));
        timer.cancel();

        if session.printing.get() {
            draw();
        } else if frame.get().is_some_and(|frame| browser::is_in_sight(&frame)) {
            timer.set(draw, Duration::ZERO);
        } else {
            timer.set(draw, OUT_OF_SIGHT_DELAY);
        }
    });
    on_cleanup(move || timer.cancel());

    Memo::new(move |_| Some(on_screen.get()?.room))
}
