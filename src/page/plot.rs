//! A chart that answers the pointer and the keys: with a read-out, a pick, or a move of its view.

use leptos::{ev, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::{canvas::keep_drawn, results::swatch, session::Session};
use crate::{
    chart::{
        Chart, Click, Xy,
        globe::Camera,
        layout::{Layout, Room},
        probe::Reading,
    },
    view::Gesture,
};

/// A pointer that moves fewer pixels than this between press and release has clicked.
const SLACK: f64 = 4.0;
/// How far an arrow key moves a map or a globe, px.
const KEY_STEP: f64 = 30.0;

/// What gestures on a chart change.
#[derive(Clone, Copy)]
pub enum Handling {
    Still,
    Scenario,
    Globe(RwSignal<Camera>),
}

/// A view as it was when a move began: a map's middle, height and degrees to the pixel, or a camera's angles.
#[derive(Clone, Copy)]
struct Grip {
    middle: Xy,
    height: f64,
    per_pixel: Xy,
}

#[derive(Clone, Copy)]
struct Plot {
    session: Session,
    chart: Memo<Option<Chart>>,
    handling: Handling,
    room: Memo<Option<Room>>,
    reading: RwSignal<Option<Reading>>,
    /// Where the pointer was pressed, and the view then.
    held: StoredValue<Option<(Xy, Grip)>>,
    dragged: StoredValue<bool>,
}

fn offset(event: &ev::MouseEvent) -> Xy {
    [event.offset_x(), event.offset_y()].map(f64::from)
}

impl Plot {
    fn laid_out<T>(self, find: impl FnOnce(&Layout) -> Option<T>) -> Option<T> {
        let chart = self.chart.read_untracked();
        find(&Layout::new(chart.as_ref()?, self.room.get_untracked()?))
    }

    fn click(self) -> Click {
        self.chart
            .read()
            .as_ref()
            .filter(|_| matches!(self.handling, Handling::Scenario))
            .map_or(Click::Nothing, |chart| chart.click)
    }

    fn is_map(self) -> bool {
        matches!(self.handling, Handling::Scenario) && self.chart.read().as_ref().is_some_and(|chart| chart.navigable)
    }

    /// Whether the arrow keys move the view, and do not read values.
    fn arrows_move(self) -> bool {
        matches!(self.handling, Handling::Globe(_)) || self.click() == Click::Anywhere
    }

    fn gesture(self, gesture: Gesture) {
        self.chart.get_untracked().iter().for_each(|chart| self.session.gesture(chart, gesture));
    }

    fn grip(self) -> Option<Grip> {
        if let Handling::Globe(camera) = self.handling {
            let camera = camera.get_untracked();
            return Some(Grip { middle: [camera.around, camera.above], height: 0.0, per_pixel: [0.4, -0.4] });
        }
        self.laid_out(|Layout { x, y, .. }| {
            let (middle, per_pixel) = (
                [x, y].map(|ruler| 0.5 * (ruler.range[0] + ruler.range[1])),
                [x, y].map(|ruler| ruler.value(1.0) - ruler.value(0.0)),
            );
            untrack(|| self.is_map()).then_some(Grip { middle, height: y.range[1] - y.range[0], per_pixel })
        })
    }

    /// Drags the view by some pixels, and multiplies a map's height by `zoom`.
    fn shift(self, grip: Option<Grip>, by: Xy, zoom: f64) {
        let Some(grip) = grip else { return };
        let [x, y] = [0, 1].map(|axis| grip.middle[axis] - by[axis] * grip.per_pixel[axis]);
        match self.handling {
            Handling::Globe(camera) => {
                camera.update(|camera| (camera.around, camera.above) = (x, y.clamp(-90.0, 90.0)))
            }
            _ => self.gesture(Gesture::Look(Some(([x, y], zoom * grip.height)))),
        }
    }

    fn zoom(self, factor: f64) {
        self.shift(self.grip(), [0.0; 2], factor);
    }

    /// Picks the datum being read, or else the place at a pixel or at the middle.
    fn pick(self, pixel: Option<Xy>) {
        let at = match untrack(|| self.click()) {
            Click::Nothing => None,
            Click::Datum => self.reading.get_untracked().map(|reading| reading.at),
            Click::Anywhere => match pixel {
                Some([x, y]) => self.laid_out(|layout| Some([layout.x.value(x), layout.y.value(y)])),
                None => self.grip().map(|grip| grip.middle),
            },
        };
        at.into_iter().for_each(|at| self.gesture(Gesture::Pick(at)));
    }

    fn on_press(self, event: ev::PointerEvent) {
        self.held.set_value(self.grip().filter(|_| event.button() == 0).map(|grip| (offset(&event), grip)));
        self.dragged.set_value(false);
        let target = event.target().filter(|_| self.held.get_value().is_some());
        target
            .iter()
            .for_each(|target| drop(target.unchecked_ref::<Element>().set_pointer_capture(event.pointer_id())));
        self.on_move(event);
    }

    fn on_move(self, event: ev::PointerEvent) {
        let (at, held) = (offset(&event), self.held.get_value().filter(|_| event.buttons() == 1));
        match held.map(|(from, grip)| ([at[0] - from[0], at[1] - from[1]], grip)) {
            Some((by, grip)) if self.dragged.get_value() || by[0].hypot(by[1]) > SLACK => {
                self.dragged.set_value(true);
                self.reading.set(None);
                self.shift(Some(grip), by, 1.0);
            }
            _ if untrack(|| self.arrows_move()) => {}
            _ => self.reading.set(self.laid_out(|layout| layout.under(at))),
        }
    }

    fn on_key(self, event: ev::KeyboardEvent) {
        let direction = match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => [-1.0, 0.0],
            "ArrowRight" => [1.0, 0.0],
            "ArrowUp" => [0.0, -1.0],
            "ArrowDown" => [0.0, 1.0],
            "+" | "=" => return self.zoom(0.5),
            "-" => return self.zoom(2.0),
            "Enter" => return self.pick(None),
            "Escape" => return self.reading.set(None),
            _ => return,
        };
        event.prevent_default();
        if event.shift_key() || untrack(|| self.arrows_move()) {
            return self.shift(self.grip(), direction.map(|part| -KEY_STEP * part), 1.0);
        }
        let from = self.reading.get_untracked();
        self.reading
            .set(self.laid_out(|layout| layout.toward(from.as_ref().map(|from| from.pixel), direction)).or(from));
    }

    fn zoom_buttons(self) -> impl IntoView {
        view! {
            <div class="zoom">
                <button aria-label="Zoom in" on:click=move |_| self.zoom(0.5)>"+"</button>
                <button aria-label="Zoom out" on:click=move |_| self.zoom(2.0)>"−"</button>
                <button aria-label="Fit the map to the area" on:click=move |_| self.gesture(Gesture::Look(None))>"Fit"</button>
            </div>
        }
    }
}

pub fn plot(session: Session, chart: Memo<Option<Chart>>, handling: Handling) -> impl IntoView {
    let (nodes, reading) = ((NodeRef::new(), NodeRef::new()), RwSignal::new(None::<Reading>));
    let room = keep_drawn(session, chart, nodes, move |layout| {
        if let Some(old) = reading.get_untracked() {
            reading.set(layout.under(old.pixel));
        }
    });
    let plot = Plot {
        session,
        chart,
        handling,
        room,
        reading,
        held: StoredValue::new(None),
        dragged: StoredValue::new(false),
    };
    let is_map = Memo::new(move |_| plot.is_map());
    let label = move || {
        let keys = match (plot.arrows_move(), is_map.get()) {
            (true, _) => "The arrow keys move it.",
            (false, true) => "The arrow keys read its values, and with Shift they move it.",
            (false, false) => "The arrow keys read its values.",
        };
        format!("{} {keys}", chart.read().as_ref().map_or("", |chart| &chart.title))
    };
    let middle = move || {
        let (_, drawing) = (room.track(), plot.click() == Click::Anywhere);
        let [x, y] = plot.laid_out(|layout| {
            drawing.then(|| [0, 1].map(|axis| 0.5 * (layout.plot[0][axis] + layout.plot[1][axis])))
        })?;
        Some(view! { <span class="cursor middle" style:left=format!("{x}px") style:top=format!("{y}px")></span> })
    };
    view! {
        <div
            class="plot" node_ref=nodes.0 class:movable=move || plot.arrows_move()
            class:pickable=move || plot.click() == Click::Datum class:drawing=move || plot.click() == Click::Anywhere
        >
            <canvas
                node_ref=nodes.1 tabindex="0" role="img" aria-label=label
                on:pointerdown=move |event| plot.on_press(event)
                on:pointermove=move |event| plot.on_move(event)
                on:pointerleave=move |event| if event.pointer_type() != "touch" { reading.set(None) }
                on:blur=move |_| _ = reading.try_set(None)
                on:click=move |event| if !plot.dragged.get_value() { plot.pick(Some(offset(&event))) }
                on:keydown=move |event| plot.on_key(event)
            />
            {middle}
            {move || is_map.get().then(|| plot.zoom_buttons())}
            <div aria-live="polite">{move || Some(read_out(session, reading.get()?, room.get()?.width))}</div>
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
