//! What the pointer and the keys do to a chart. Pixels run right and down from its top left corner.

use leptos::{ev, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::Handling;
use crate::{
    chart::{
        Chart, Click, Xy,
        layout::{Layout, Room, Ruler},
        probe::Reading,
    },
    page::session::Session,
    view::Gesture,
};

/// A pointer that moves no further than this between press and release has clicked, px.
const CLICK_TOLERANCE: f64 = 4.0;
/// How far an arrow key moves a map, px.
const KEY_STEP: f64 = 30.0;

/// What a step of zoom multiplies a map's height by.
pub const ZOOM_IN: f64 = 0.5;
pub const ZOOM_OUT: f64 = 2.0;
const NO_ZOOM: f64 = 1.0;

/// The DOM's codes for the primary button: its value in `button`, and the value of `buttons` when only it is down.
const PRIMARY_BUTTON: i16 = 0;
const PRIMARY_BUTTON_ALONE: u16 = 1;

/// What a map shows, in degrees.
#[derive(Clone, Copy)]
struct Viewport {
    /// The longitude and latitude of a map's centre.
    middle: Xy,
    /// The degrees of latitude that a map shows.
    height: f64,
    per_pixel: Xy,
}

/// The pixel at which the pointer was pressed, and the viewport at that moment.
#[derive(Clone, Copy)]
struct Press {
    pixel: Xy,
    viewport: Viewport,
}

#[derive(Clone, Copy)]
pub struct Plot {
    session: Session,
    chart: Memo<Option<Chart>>,
    handling: Handling,
    room: Memo<Option<Room>>,
    reading: RwSignal<Option<Reading>>,
    press: StoredValue<Option<Press>>,
    /// Whether the last press has become a drag, and so is no click.
    has_dragged: StoredValue<bool>,
}

fn pixel_of(event: &ev::MouseEvent) -> Xy {
    [event.offset_x().into(), event.offset_y().into()]
}

fn middle_of(ruler: &Ruler) -> f64 {
    let [low, high] = ruler.range;
    0.5 * (low + high)
}

fn units_per_pixel(ruler: &Ruler) -> f64 {
    ruler.value(1.0) - ruler.value(0.0)
}

impl Plot {
    pub fn new(
        session: Session,
        chart: Memo<Option<Chart>>,
        handling: Handling,
        room: Memo<Option<Room>>,
        reading: RwSignal<Option<Reading>>,
    ) -> Self {
        let press = StoredValue::new(None);
        let has_dragged = StoredValue::new(false);
        Self { session, chart, handling, room, reading, press, has_dragged }
    }

    /// Calls `find` with the chart's current layout, without tracking any signal.
    pub fn with_layout<T>(self, find: impl FnOnce(&Layout) -> Option<T>) -> Option<T> {
        let chart = self.chart.read_untracked();
        let layout = Layout::new(chart.as_ref()?, self.room.get_untracked()?);
        find(&layout)
    }

    fn edits_scenario(self) -> bool {
        matches!(self.handling, Handling::Scenario)
    }

    /// Returns what a click on the chart picks, which is nothing unless the chart edits the scenario.
    pub fn click(self) -> Click {
        match self.chart.read().as_ref() {
            Some(chart) if self.edits_scenario() => chart.click,
            _ => Click::Nothing,
        }
    }

    /// Returns whether the chart is a map that can be panned and zoomed.
    pub fn is_map(self) -> bool {
        self.edits_scenario() && self.chart.read().as_ref().is_some_and(|chart| chart.navigable)
    }

    /// Returns whether the arrow keys move the view. Otherwise they move the read-out from datum to datum.
    pub fn arrows_move_view(self) -> bool {
        self.click() == Click::Anywhere
    }

    pub fn apply(self, gesture: Gesture) {
        if let Some(chart) = self.chart.get_untracked() {
            self.session.gesture(&chart, gesture);
        }
    }

    /// Returns the current viewport, or `None` for a chart that cannot be moved.
    fn viewport(self) -> Option<Viewport> {
        self.with_layout(|Layout { x, y, .. }| {
            let [south, north] = y.range;
            let viewport = Viewport {
                middle: [middle_of(x), middle_of(y)],
                height: north - south,
                per_pixel: [units_per_pixel(x), units_per_pixel(y)],
            };
            untrack(|| self.is_map()).then_some(viewport)
        })
    }

    /// Drags a viewport by some pixels, and multiplies a map's height by `zoom`.
    fn move_view(self, from: Viewport, [dx, dy]: Xy, zoom: f64) {
        let [middle_x, middle_y] = from.middle;
        let [scale_x, scale_y] = from.per_pixel;
        let x = middle_x - dx * scale_x;
        let y = middle_y - dy * scale_y;
        self.apply(Gesture::Look { centre: [x, y], height_deg: zoom * from.height });
    }

    pub fn zoom(self, factor: f64) {
        if let Some(viewport) = self.viewport() {
            self.move_view(viewport, [0.0, 0.0], factor);
        }
    }

    /// Picks the datum under the read-out. On a chart that accepts a click anywhere, picks the place at `pixel`, or the
    /// centre if no pixel is given.
    fn pick(self, pixel: Option<Xy>) {
        let picked = match untrack(|| self.click()) {
            Click::Nothing => None,
            Click::Datum => self.reading.get_untracked().map(|reading| reading.at),
            Click::Anywhere => match pixel {
                Some([x, y]) => self.with_layout(|layout| Some([layout.x.value(x), layout.y.value(y)])),
                None => self.viewport().map(|viewport| viewport.middle),
            },
        };

        if let Some(at) = picked {
            self.apply(Gesture::Pick(at));
        }
    }

    pub fn on_press(self, event: ev::PointerEvent) {
        let press = match self.viewport() {
            Some(viewport) if event.button() == PRIMARY_BUTTON => Some(Press { pixel: pixel_of(&event), viewport }),
            _ => None,
        };
        self.press.set_value(press);
        self.has_dragged.set_value(false);

        if press.is_some()
            && let Some(target) = event.target()
        {
            _ = target.unchecked_ref::<Element>().set_pointer_capture(event.pointer_id());
        }
        self.on_move(event);
    }

    pub fn on_move(self, event: ev::PointerEvent) {
        let [x, y] = pixel_of(&event);

        if let Some(press) = self.press.get_value()
            && event.buttons() == PRIMARY_BUTTON_ALONE
        {
            let [pressed_x, pressed_y] = press.pixel;
            let dx = x - pressed_x;
            let dy = y - pressed_y;

            if self.has_dragged.get_value() || dx.hypot(dy) > CLICK_TOLERANCE {
                self.has_dragged.set_value(true);
                self.reading.set(None);
                self.move_view(press.viewport, [dx, dy], NO_ZOOM);
                return;
            }
        }

        if !untrack(|| self.arrows_move_view()) {
            self.reading.set(self.with_layout(|layout| layout.under([x, y])));
        }
    }

    pub fn on_click(self, event: ev::MouseEvent) {
        if !self.has_dragged.get_value() {
            self.pick(Some(pixel_of(&event)));
        }
    }

    pub fn on_key(self, event: ev::KeyboardEvent) {
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return;
        }

        match event.key().as_str() {
            "ArrowLeft" => self.on_arrow(&event, [-1.0, 0.0]),
            "ArrowRight" => self.on_arrow(&event, [1.0, 0.0]),
            "ArrowUp" => self.on_arrow(&event, [0.0, -1.0]),
            "ArrowDown" => self.on_arrow(&event, [0.0, 1.0]),
            "+" | "=" => self.zoom(ZOOM_IN),
            "-" => self.zoom(ZOOM_OUT),
            "Enter" => self.pick(None),
            "Escape" => self.reading.set(None),
            _ => {}
        }
    }

    /// Moves the view, or else the read-out to the next datum in that direction, if there is one.
    fn on_arrow(self, event: &ev::KeyboardEvent, direction: Xy) {
        event.prevent_default();

        if event.shift_key() || untrack(|| self.arrows_move_view()) {
            if let Some(viewport) = self.viewport() {
                self.move_view(viewport, direction.map(|component| -KEY_STEP * component), NO_ZOOM);
            }
            return;
        }

        let last = self.reading.get_untracked();
        let from = last.as_ref().map(|last| last.pixel);
        let next = self.with_layout(|layout| layout.toward(from, direction));
        self.reading.set(next.or(last));
    }
}
