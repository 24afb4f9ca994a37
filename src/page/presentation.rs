//! One chart that fills the window, with the answer and the main sliders: for a projector or an iframe.

use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::{
    address,
    chart_card::chart_of,
    fields, globe, guide,
    notice::notice,
    plot::{Handling, plot},
    qr::qr,
    results,
    session::Session,
};

#[derive(Clone, Copy)]
struct Stage {
    session: Session,
    ids: Memo<Vec<String>>,
    /// The chart that was asked for or, failing that, the first.
    index: Memo<usize>,
    coded: RwSignal<bool>,
}

impl Stage {
    fn new(session: Session) -> Self {
        let ids = Memo::new(move |_| {
            let Some(sheet) = session.sheet.get() else { return Vec::new() };
            sheet.charts.iter().map(|chart| chart.id.clone()).chain(sheet.animation.map(|_| globe::ID.into())).collect()
        });
        let index = Memo::new(move |_| {
            ids.read().iter().position(|id: &String| Some(id) == session.presenting.read().as_ref()).unwrap_or(0)
        });
        Self { session, ids, index, coded: RwSignal::new(false) }
    }

    fn turn(self, by: isize) {
        let ids = self.ids.get_untracked();
        if !ids.is_empty() {
            let index = (self.index.get_untracked() as isize + by).rem_euclid(ids.len() as isize);
            self.session.presenting.set(Some(ids[index as usize].clone()));
        }
    }

    fn figure(self, id: String) -> AnyView {
        let session = self.session;
        let (chart, handling, controls) = if id == globe::ID {
            let (globe, controls) = globe::animate(session, Signal::stored(true));
            (globe.frame, Handling::Globe(globe.camera), Some(controls))
        } else {
            (chart_of(session, id.clone()), Handling::Scenario, None)
        };
        let fields = fields::of_chart(session, &id, "stage");
        view! {
            <figure class="chart" class:stale=results::staleness(session) data-staged=id>
                <h2>{move || chart.read().as_ref().map(|chart| chart.title.clone())}</h2>
                {plot(session, chart, handling)}
                {controls}
                {fields}
            </figure>
        }
        .into_any()
    }

    /// `buttons` follow those that turn from chart to chart.
    fn view(self, buttons: impl IntoView + 'static) -> impl IntoView {
        let session = self.session;
        let id = Memo::new(move |_| self.ids.read().get(self.index.get()).cloned());
        let code = move || self.coded.get().then(|| session.scenario.with(|scenario| qr(&address::link(scenario))));
        view! {
            <div class="top">{guide::lesson(session)} {results::verdict(session)}</div>
            {move || id.get().map(|id| self.figure(id))}
            <div class="code">{code}</div>
            {fields::sliders(session)}
            <div class="actions">
                <button aria-keyshortcuts="PageUp" on:click=move |_| self.turn(-1)>"Previous chart"</button>
                <button aria-keyshortcuts="PageDown" on:click=move |_| self.turn(1)>"Next chart"</button>
                {buttons}
            </div>
        }
    }
}

pub fn embedded(session: Session, chart: String) -> impl IntoView {
    session.presenting.set(Some(chart));
    let open = view! { <a target="_blank" href=move || session.scenario.with(address::link)>"Open in Phase Zero"</a> };
    view! {
        <main class="stage embedded">
            <h1 class="unseen">{move || session.about.get().question}</h1>
            {notice(session)}
            {Stage::new(session).view(open)}
        </main>
    }
}

pub fn presented(session: Session) -> impl IntoView {
    let (stage, frame) = (Stage::new(session), NodeRef::<html::Div>::new());
    let opener =
        StoredValue::new_local(document().active_element().and_then(|element| element.dyn_into::<HtmlElement>().ok()));
    let leave = move || {
        let opener = opener.try_get_value().flatten();
        session.presenting.set(None);
        request_animation_frame(move || opener.iter().for_each(|button| drop(button.focus())));
    };
    let toggle_code = move || stage.coded.update(|coded| *coded = !*coded);
    let key = move |event: ev::KeyboardEvent| {
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let typing = target.is_some_and(|target| target.matches("input[type=text], select").unwrap_or(false));
        match event.key().as_str() {
            "PageUp" => stage.turn(-1),
            "PageDown" => stage.turn(1),
            "Escape" => leave(),
            _ if typing || event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "q" | "Q" => toggle_code(),
            digit => {
                let sliders = document()
                    .query_selector_all(".stage .lesson input[type=range], .stage > .fields input[type=range]")
                    .ok();
                let slider = digit.parse::<u32>().ok().and_then(|number| sliders?.item(number.checked_sub(1)?));
                let Some(slider) = slider else { return };
                drop(slider.unchecked_into::<HtmlElement>().focus());
            }
        }
        event.prevent_default();
    };
    Effect::new(move || frame.get().iter().for_each(|frame| drop(frame.focus())));
    // The whole document goes full screen, where the browser allows it; the stage covers it anyway.
    document().document_element().iter().for_each(|root| drop(root.request_fullscreen()));
    let listeners = [
        window_event_listener(ev::keydown, key),
        window_event_listener_untyped("fullscreenchange", move |_| {
            _ = document().fullscreen_element().is_none().then(leave)
        }),
    ];
    on_cleanup(move || {
        listeners.into_iter().for_each(WindowListenerHandle::remove);
        document().fullscreen_element().iter().for_each(|_| document().exit_fullscreen());
    });
    let buttons = view! {
        <button aria-keyshortcuts="Q" aria-pressed=move || stage.coded.get().to_string() on:click=move |_| toggle_code()>"QR code"</button>
        <button aria-keyshortcuts="Escape" on:click=move |_| leave()>"Leave"</button>
        <span class="caption">"Page Up and Down turn the chart. A digit picks a slider, and the arrows move it. Q shows the code."</span>
    };
    view! {
        <div class="stage presented" role="dialog" aria-modal="true" aria-label="Presentation" tabindex="-1" node_ref=frame>
            {stage.view(buttons)}
        </div>
    }
}
