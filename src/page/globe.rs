//! An animation whose frames a worker makes: it plays while in sight, and can be turned by hand.

use std::time::Duration;

use leptos::{html, prelude::*};

use super::{
    browser::{self, now},
    canvas::is_in_sight,
    fields,
    plot::{Handling, plot},
    pool,
    session::Session,
};
use crate::{
    chart::{Chart, globe::Camera},
    worker::{
        protocol::{Reply, Wish},
        schedule::Status,
    },
};

pub const ID: &str = "globe";
const FRAME: Duration = Duration::from_millis(40);
/// Seconds shown in each second, so that a day takes 48 s.
const SPEED: f64 = 1800.0;
/// The most seconds that are played before it starts again.
const LONGEST: f64 = 2.0 * 86_400.0;
/// A frame that has not come after this many milliseconds was lost with its worker.
const PATIENCE: f64 = 2000.0;

/// Out of sight, a new scenario gets its frame once edits have paused for this many milliseconds.
const PAUSE: f64 = 250.0;

#[derive(Clone, Copy)]
pub struct Animation {
    pub frame: Memo<Option<Chart>>,
    pub camera: RwSignal<Camera>,
    /// Whether the frame is of an earlier scenario.
    is_stale: Memo<bool>,
}

/// The animation and its controls. Unless it is `watched`, it has one frame for each scenario.
pub fn animate(session: Session, watched: Signal<bool>) -> (Animation, impl IntoView) {
    let (camera, frame) = (RwSignal::new(Camera { time: 0.0, around: 0.0, above: 25.0 }), RwSignal::new(None));
    let playing = RwSignal::new(!browser::media("(prefers-reduced-motion: reduce)").get_untracked());
    let span =
        Memo::new(move |_| session.sheet.read().as_ref().and_then(|sheet| sheet.animation).unwrap_or(0.0).min(LONGEST));
    let (asked, outdated, last_tick) = (StoredValue::new(None), StoredValue::new(true), StoredValue::new(now()));
    // Scenarios are counted, and the frame has the count of its own.
    let edits = RwSignal::new(0_u32);
    let framed = RwSignal::new(None);
    let last_edit = StoredValue::new(f64::MIN);
    let note_edit = move || {
        edits.update(|edits| *edits += 1);
        last_edit.set_value(now());
    };
    let is_stale = Memo::new(move |_| framed.get() != Some(edits.get()));
    Effect::watch(move || session.scenario.track(), move |_, _, _| note_edit(), false);
    Effect::watch(move || camera.track(), move |_, _, _| outdated.set_value(true), false);
    let tick = move || {
        let (elapsed, in_sight) = (now() - last_tick.get_value(), watched.get_untracked() && !document().hidden());
        last_tick.set_value(now());
        let (status, current) = session.status.get_untracked();
        if !current || asked.get_value().is_some_and(|since: f64| now() - since < PATIENCE) {
            return;
        }
        if playing.get_untracked() && in_sight && status == Status::Done {
            camera.update(|camera| {
                camera.time = (camera.time + SPEED * 1e-3 * elapsed.min(200.0)) % span.get_untracked().max(1.0)
            });
        }
        let has_paused = now() - last_edit.get_value() > PAUSE;
        if in_sight && outdated.get_value() || is_stale.get_untracked() && (in_sight || has_paused) {
            let edit = edits.get_untracked();
            outdated.set_value(false);
            asked.set_value(Some(now()));
            pool::ask(
                session.scenario.get_untracked().to_string(),
                Wish::Frame(camera.get_untracked()),
                move |reply| {
                    asked.try_set_value(None);
                    if let Reply::Framed(chart) = reply {
                        frame.try_set(chart.map(|chart| *chart));
                        framed.try_set(Some(edit));
                    }
                },
            );
        }
    };
    let timer = set_interval_with_handle(tick, FRAME).ok();
    on_cleanup(move || timer.iter().for_each(IntervalHandle::clear));
    let seek = move |event| {
        playing.set(false);
        event_target_value(&event).parse().into_iter().for_each(|time: f64| camera.update(|camera| camera.time = time));
    };
    let controls = view! {
        <div class="player">
            <button on:click=move |_| playing.update(|on| *on = !*on)>{move || if playing.get() { "Pause" } else { "Play" }}</button>
            <input type="range" min="0" step="60" max=span aria-label="Time on the globe" prop:value=move || camera.get().time on:input=seek />
            <span>{move || format!("{:.1}\u{a0}h", camera.get().time / 3600.0)}</span>
        </div>
    };
    (Animation { frame: Memo::new(move |_| frame.get()), camera, is_stale }, controls)
}

pub fn card(session: Session) -> impl IntoView {
    let figure = NodeRef::<html::Figure>::new();
    let watched = Signal::derive(move || {
        session.presenting.read().is_none() && figure.get().is_some_and(|figure| is_in_sight(&figure))
    });
    let (Animation { frame: chart, camera, is_stale }, controls) = animate(session, watched);
    let text = move |pick: fn(&Chart) -> &String| {
        Memo::new(move |_| chart.read().as_ref().map_or("The globe", |chart| pick(chart)).to_string())
    };
    view! {
        <figure class="chart" class:outdated=is_stale data-chart=ID node_ref=figure>
            <h2>{text(|chart| &chart.title)}</h2>
            {plot(session, chart, Handling::Globe(camera))}
            {controls}
            {fields::of_chart(session, ID, "chart")}
            <div class="tools"><button on:click=move |_| session.presenting.set(Some(ID.into()))>"Present"</button></div>
            <figcaption>{text(|chart| &chart.caption)}</figcaption>
        </figure>
    }
}
