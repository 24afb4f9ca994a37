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
    app::{
        protocol::{Reply, Wish},
        schedule::Status,
    },
    chart::{Chart, globe::Camera},
};

pub const ID: &str = "globe";
const FRAME: Duration = Duration::from_millis(40);
/// Seconds shown in each second, so that a day takes 48 s.
const SPEED: f64 = 1800.0;
/// The most seconds that are played before it starts again.
const LONGEST: f64 = 2.0 * 86_400.0;
/// A frame that has not come after this many milliseconds was lost with its worker.
const PATIENCE: f64 = 2000.0;

/// The latest frame, the camera and the controls. Only the first frame is made unless `watched`.
pub fn animate(session: Session, watched: Signal<bool>) -> (Memo<Option<Chart>>, RwSignal<Camera>, impl IntoView) {
    let (camera, frame) = (RwSignal::new(Camera { time: 0.0, around: 0.0, above: 25.0 }), RwSignal::new(None));
    let playing = RwSignal::new(!browser::media("(prefers-reduced-motion: reduce)").get_untracked());
    let span =
        Memo::new(move |_| session.sheet.read().as_ref().and_then(|sheet| sheet.animation).unwrap_or(0.0).min(LONGEST));
    let (asked, outdated, last_tick) = (StoredValue::new(None), StoredValue::new(true), StoredValue::new(now()));
    Effect::watch(move || (camera.track(), session.sheet.track()), move |_, _, _| outdated.set_value(true), false);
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
        if outdated.get_value() && (in_sight || frame.with_untracked(Option::is_none)) {
            outdated.set_value(false);
            asked.set_value(Some(now()));
            pool::ask(
                session.scenario.get_untracked().to_string(),
                Wish::Frame(camera.get_untracked()),
                move |reply| {
                    asked.try_set_value(None);
                    if let Reply::Framed(chart) = reply {
                        frame.try_set(chart.map(|chart| *chart));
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
    (Memo::new(move |_| frame.get()), camera, controls)
}

pub fn card(session: Session) -> impl IntoView {
    let figure = NodeRef::<html::Figure>::new();
    let watched = Signal::derive(move || {
        session.presenting.read().is_none() && figure.get().is_some_and(|figure| is_in_sight(&figure))
    });
    let (chart, camera, controls) = animate(session, watched);
    let text = move |pick: fn(&Chart) -> &String| {
        Memo::new(move |_| chart.read().as_ref().map_or("The globe", |chart| pick(chart)).to_string())
    };
    view! {
        <figure class="chart" data-chart=ID node_ref=figure>
            <h2>{text(|chart| &chart.title)}</h2>
            {plot(session, chart, Handling::Globe(camera))}
            {controls}
            {fields::of_chart(session, ID, "chart")}
            <div class="tools"><button on:click=move |_| session.presenting.set(Some(ID.into()))>"Present"</button></div>
            <figcaption>{text(|chart| &chart.caption)}</figcaption>
        </figure>
    }
}
