//! One chart that fills the window, with the answer and the main sliders: for a projector or an iframe.

use leptos::{ev, html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::{
    address,
    banners::banners,
    browser,
    chart_card::chart_of,
    fields, globe, guide,
    plot::{Handling, plot},
    qr::qr,
    session::Session,
    staleness::looks_stale,
    verdict::verdict,
};

/// The sliders that the digit keys pick from.
const SLIDERS: &str = ".stage .lesson input[type=range], .stage > .fields input[type=range]";

/// The state of a presentation, which shows the sheet's charts one at a time.
#[derive(Clone, Copy)]
struct Slides {
    session: Session,
    chart_ids: Memo<Vec<String>>,
    /// The index of the chart being presented, or 0 if the sheet has no such chart.
    index: Memo<usize>,
    shows_qr_code: RwSignal<bool>,
}

impl Slides {
    fn new(session: Session) -> Self {
        let chart_ids = session.runs.sheet_part(|sheet| {
            let mut ids: Vec<_> = sheet.all_charts().map(|chart| chart.id.clone()).collect();
            if sheet.animation.is_some() {
                ids.push(globe::ID.into());
            }
            ids
        });

        let is_presented = move |id: &String| Some(id) == session.presenting.read().as_ref();
        let index = Memo::new(move |_| chart_ids.read().iter().position(is_presented).unwrap_or(0));

        Self { session, chart_ids, index, shows_qr_code: RwSignal::new(false) }
    }

    /// Moves forward or back through the charts, wrapping around at either end.
    fn turn(self, by: isize) {
        let ids = self.chart_ids.get_untracked();
        if !ids.is_empty() {
            let index = (self.index.get_untracked() as isize + by).rem_euclid(ids.len() as isize);
            self.session.presenting.set(Some(ids[index as usize].clone()));
        }
    }

    fn toggle_qr_code(self) {
        self.shows_qr_code.update(|shown| *shown = !*shown);
    }

    fn figure(self, id: String) -> AnyView {
        let session = self.session;

        let fields = fields::of_chart(session, &id, "stage");
        if id == globe::ID {
            return view! { <figure class="chart" data-staged=id>{globe::animated(session, false.into())} {fields}</figure> }.into_any();
        }

        let chart = chart_of(session, id.clone());

        view! {
            <figure class="chart" class:stale=looks_stale(session) data-staged=id>
                <h2>{move || chart.read().as_ref().map(|chart| chart.title.clone())}</h2>
                {plot(session, chart, Handling::Scenario)}
                {fields}
            </figure>
        }
        .into_any()
    }

    /// Draws the current slide. `buttons` are placed after the Previous and Next buttons.
    fn view(self, buttons: impl IntoView + 'static) -> impl IntoView {
        let session = self.session;
        let id = Memo::new(move |_| self.chart_ids.read().get(self.index.get()).cloned());
        let qr_code = move || session.scenario.with(|scenario| qr(&address::link(scenario)));

        view! {
            <div class="top">{guide::lesson(session)} {verdict(session)}</div>
            {move || id.get().map(|id| self.figure(id))}
            <div class="code">{move || self.shows_qr_code.get().then(qr_code)}</div>
            {fields::sliders(session)}
            <div class="actions">
                <button aria-keyshortcuts="PageUp" on:click=move |_| self.turn(-1)>"Previous chart"</button>
                <button aria-keyshortcuts="PageDown" on:click=move |_| self.turn(1)>"Next chart"</button>
                {buttons}
            </div>
        }
    }

    fn on_key(self, event: &ev::KeyboardEvent, leave: impl FnOnce()) {
        let is_typing = browser::target_matches(event, "input[type=text], select");

        match event.key().as_str() {
            "PageUp" => self.turn(-1),
            "PageDown" => self.turn(1),
            "Escape" => leave(),
            _ if is_typing || event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "q" | "Q" => self.toggle_qr_code(),
            key => {
                let Some(slider) = slider_numbered(key) else { return };
                _ = slider.focus();
            }
        }
        event.prevent_default();
    }
}

/// Returns the slider that a digit key selects, counting from 1, or `None` for any other key.
fn slider_numbered(key: &str) -> Option<HtmlElement> {
    let index = key.parse::<u32>().ok()?.checked_sub(1)?;
    let slider = document().query_selector_all(SLIDERS).ok()?.item(index)?;
    Some(slider.unchecked_into())
}

/// Draws the page of an embedded iframe, which opens on the chart with this id.
pub fn embedded(session: Session, chart: String) -> impl IntoView {
    session.presenting.set(Some(chart));
    let open = view! { <a target="_blank" href=move || session.scenario.with(address::link)>"Open in Phase Zero"</a> };

    view! {
        <main class="stage embedded">
            <h1 class="unseen">{move || session.tab.get().question}</h1>
            {banners(session)}
            {Slides::new(session).view(open)}
        </main>
    }
}

/// Draws the presentation as a dialog that covers the page. Leaving it returns the focus to the element that had it
/// before.
pub fn presented(session: Session) -> impl IntoView {
    let slides = Slides::new(session);
    let frame = NodeRef::<html::Div>::new();
    let opener = StoredValue::new_local(browser::focused_element());

    let leave = move || {
        let opener = opener.try_get_value().flatten();
        session.presenting.set(None);
        request_animation_frame(move || {
            if let Some(opener) = opener {
                _ = opener.focus();
            }
        });
    };

    Effect::new(move || {
        if let Some(frame) = frame.get() {
            _ = frame.focus();
        }
    });
    take_over_window(slides, leave);

    view! {
        <div
            class="stage presented"
            role="dialog"
            aria-modal="true"
            aria-label="Presentation"
            tabindex="-1"
            node_ref=frame
        >
            {slides.view(presenter_buttons(slides, leave))}
        </div>
    }
}

/// Enters full screen and handles the presentation's keys, until the current reactive owner is cleaned up.
fn take_over_window(slides: Slides, leave: impl Fn() + Copy + 'static) {
    // Full screen is requested for the whole document. If the browser refuses, the dialog still covers the window.
    if let Some(root) = document().document_element() {
        _ = root.request_fullscreen();
    }

    let key_listener = window_event_listener(ev::keydown, move |event| slides.on_key(&event, leave));
    let screen_listener = window_event_listener_untyped("fullscreenchange", move |_| {
        if document().fullscreen_element().is_none() {
            leave();
        }
    });

    on_cleanup(move || {
        key_listener.remove();
        screen_listener.remove();
        if document().fullscreen_element().is_some() {
            document().exit_fullscreen();
        }
    });
}

fn presenter_buttons(slides: Slides, leave: impl Fn() + Send + 'static) -> impl IntoView {
    view! {
        <button
            aria-keyshortcuts="Q"
            aria-pressed=move || slides.shows_qr_code.get().to_string()
            on:click=move |_| slides.toggle_qr_code()
        >
            "QR code"
        </button>
        <button aria-keyshortcuts="Escape" on:click=move |_| leave()>"Leave"</button>
        <span class="caption">
            "Page Up and Page Down switch charts. A number key picks a slider, and the arrow keys move it. Q shows the QR code."
        </span>
    }
}
