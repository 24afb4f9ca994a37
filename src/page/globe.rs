//! The animated globe. A worker makes its frames. It plays while it is in view, and the user can turn it.

use std::time::Duration;

use leptos::{html, prelude::*};

use super::{
    browser::{self, now},
    clipboard::embed_button,
    fields,
    plot::{Handling, plot},
    pool,
    session::Session,
};
use crate::{
    chart::{Chart, globe::Camera},
    worker::{
        protocol::{Query, Reply},
        schedule::Status,
    },
};

/// The globe's id among the charts.
pub const ID: &str = "globe";

const FIRST_CAMERA: Camera = Camera { time: 0.0, around: 0.0, above: 25.0 };
const FRAME_INTERVAL: Duration = Duration::from_millis(40);
/// The simulated seconds per second of playback, so that a day takes 48 s.
const SPEED: f64 = 1800.0;
/// The longest simulated time that is played before the animation starts again, s.
const MAX_DURATION: f64 = 2.0 * 86_400.0;
/// The most real time that one tick advances the animation by, so that a late tick does not make it jump.
const MAX_TICK_MS: f64 = 200.0;
/// A frame that has not arrived after this long is assumed to be lost with its worker.
const FRAME_TIMEOUT_MS: f64 = 2000.0;
/// While the globe is out of view, a frame of a new scenario is requested once edits have paused for this long.
const EDIT_PAUSE_MS: f64 = 250.0;

#[derive(Clone, Copy)]
pub struct Animation {
    session: Session,
    /// Whether the globe is in view. If it is not, only one frame is requested for each scenario.
    is_watched: Signal<bool>,
    is_playing: RwSignal<bool>,
    /// The simulated time that is played before the animation starts again, s.
    duration: Memo<f64>,
    pub camera: RwSignal<Camera>,
    /// Whether the camera has changed since a frame was last asked for.
    has_camera_moved: StoredValue<bool>,

    /// The latest frame from a worker.
    received: RwSignal<Option<Chart>>,
    /// The latest frame, as a memo that notifies its readers only when the frame differs from the one before.
    pub frame: Memo<Option<Chart>>,
    /// The number of times that the scenario has changed since the animation started.
    revision: RwSignal<u32>,
    frame_revision: RwSignal<Option<u32>>,
    /// Whether the frame is of an earlier scenario.
    is_stale: Memo<bool>,

    /// The time at which the outstanding frame was requested, or `None` if no frame is outstanding.
    asked_ms: StoredValue<Option<f64>>,
    last_tick_ms: StoredValue<f64>,
    last_edit_ms: StoredValue<f64>,
}

impl Animation {
    /// Starts an animation, which runs until the current reactive owner is cleaned up.
    pub fn start(session: Session, is_watched: Signal<bool>) -> Self {
        let animation = Self::new(session, is_watched);

        Effect::watch(move || session.scenario.track(), move |_, _, _| animation.note_edit(), false);
        Effect::watch(
            move || animation.camera.track(),
            move |_, _, _| animation.has_camera_moved.set_value(true),
            false,
        );

        browser::repeat_until_cleanup(move || animation.tick(), FRAME_INTERVAL);
        animation
    }

    fn new(session: Session, is_watched: Signal<bool>) -> Self {
        let prefers_stillness = browser::media("(prefers-reduced-motion: reduce)").get_untracked();
        let duration = session.runs.sheet_part(|sheet| sheet.animation.unwrap_or(0.0).min(MAX_DURATION));
        let received = RwSignal::new(None);
        let revision = RwSignal::new(0);
        let frame_revision = RwSignal::new(None);

        Self {
            session,
            is_watched,
            is_playing: RwSignal::new(!prefers_stillness),
            duration,
            camera: RwSignal::new(FIRST_CAMERA),
            has_camera_moved: StoredValue::new(true),
            received,
            frame: Memo::new(move |_| received.get()),
            revision,
            frame_revision,
            is_stale: Memo::new(move |_| frame_revision.get() != Some(revision.get())),
            asked_ms: StoredValue::new(None),
            last_tick_ms: StoredValue::new(now()),
            last_edit_ms: StoredValue::new(f64::MIN),
        }
    }

    fn note_edit(self) {
        self.revision.update(|revision| *revision += 1);
        self.last_edit_ms.set_value(now());
    }

    /// Advances the animation's time, and requests a frame if one is due. Only one request is outstanding at a time.
    fn tick(self) {
        let elapsed_ms = now() - self.last_tick_ms.get_value();
        let is_in_sight = self.is_watched.get_untracked() && !document().hidden();
        self.last_tick_ms.set_value(now());

        let run = self.session.runs.state.get_untracked();
        let awaits_frame = self.asked_ms.get_value().is_some_and(|asked| now() - asked < FRAME_TIMEOUT_MS);
        if !run.is_current || awaits_frame {
            return;
        }

        if self.is_playing.get_untracked() && is_in_sight && run.status == Status::Done {
            let step = SPEED * 1e-3 * elapsed_ms.min(MAX_TICK_MS);
            let duration = self.duration.get_untracked().max(1.0);
            self.camera.update(|camera| camera.time = (camera.time + step) % duration);
        }

        let is_due = if is_in_sight {
            self.has_camera_moved.get_value() || self.is_stale.get_untracked()
        } else {
            let have_edits_paused = now() - self.last_edit_ms.get_value() > EDIT_PAUSE_MS;
            self.is_stale.get_untracked() && have_edits_paused
        };
        if is_due {
            self.ask_for_frame();
        }
    }

    fn ask_for_frame(self) {
        let revision = self.revision.get_untracked();
        self.has_camera_moved.set_value(false);
        self.asked_ms.set_value(Some(now()));

        let scenario = self.session.runs.computed.get_value().unwrap_or_default().to_string();
        let query = Query::Frame(self.camera.get_untracked());

        // The reply may come after the animation has gone.
        pool::ask(scenario, query, move |reply| {
            self.asked_ms.try_set_value(None);
            if let Reply::Framed(chart) = reply {
                self.received.try_set(chart.map(|chart| *chart));
                self.frame_revision.try_set(Some(revision));
            }
        });
    }

    /// Draws the button that plays and pauses the animation, and the slider that sets its time.
    pub fn controls(self) -> impl IntoView {
        let Self { is_playing, camera, duration, .. } = self;

        let toggle = move |_| is_playing.update(|playing| *playing = !*playing);
        let seek = move |event| {
            is_playing.set(false);
            if let Ok(time) = event_target_value(&event).parse() {
                camera.update(|camera| camera.time = time);
            }
        };

        view! {
            <div class="player">
                <button on:click=toggle>{move || if is_playing.get() { "Pause" } else { "Play" }}</button>
                <input
                    type="range"
                    min="0"
                    step="60"
                    max=duration
                    aria-label="Time on the globe"
                    prop:value=move || camera.get().time
                    on:input=seek
                />
                <span>{move || format!("{:.1}\u{a0}h", camera.get().time / 3600.0)}</span>
            </div>
        }
    }
}

/// Draws the globe's card, which goes among the sheet's charts.
pub fn card(session: Session, is_folded: Signal<bool>) -> impl IntoView {
    let figure = NodeRef::<html::Figure>::new();
    let is_watched = Signal::derive(move || {
        session.presenting.read().is_none() && figure.get().is_some_and(|figure| browser::is_in_sight(&figure))
    });

    let animation = Animation::start(session, is_watched);
    let controls = animation.controls();
    let text = move |pick: fn(&Chart) -> &String| {
        Memo::new(move |_| animation.frame.read().as_ref().map_or("The globe", |chart| pick(chart)).to_string())
    };

    view! {
        <figure class="chart" class:outdated=animation.is_stale class:folded=is_folded data-chart=ID node_ref=figure>
            <h2>{text(|chart| &chart.title)}</h2>
            {plot(session, animation.frame, Handling::Globe(animation.camera))}
            {controls}
            {fields::of_chart(session, ID, "chart")}
            <div class="tools">
                <button on:click=move |_| session.presenting.set(Some(ID.into()))>"Present"</button>
            </div>
            <figcaption>{text(|chart| &chart.caption)} " " {embed_button(session, ID.into())}</figcaption>
        </figure>
    }
}
