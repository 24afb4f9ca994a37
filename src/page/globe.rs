//! Joins the animated globe to the page. `static/globe/` draws it and takes its gestures, and a worker makes its scenes.

use js_sys::{Function, Promise};
use leptos::{html, prelude::*};
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::{browser, clipboard::embed_button, fields, menu::menu, pool, session::Session};
use crate::{
    chart::globe::{Moment, SceneRequest},
    worker::{
        protocol::{Query, Reply},
        schedule::Status,
    },
};

/// The globe's id among the charts.
pub const ID: &str = "globe";

// `static/programs.js` defines this function, which fetches the globe's code when it is first needed.
#[wasm_bindgen(js_namespace = programs)]
extern "C" {
    #[wasm_bindgen(js_name = mountGlobe)]
    fn mount(host: &web_sys::Element, ask: &JsValue) -> Promise;
}

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    type Globe;

    /// Gives it the page's state, as the JSON of `PageState` in `static/globe/types.d.ts`.
    #[wasm_bindgen(method)]
    fn follow(this: &Globe, state: &str);

    #[wasm_bindgen(method)]
    fn dispose(this: &Globe);
}

/// Draws the button that shows the worst case of a figure on the globe.
pub fn show_me(session: Session, figure: &str, moment: Moment) -> impl IntoView + use<> {
    let label = format!("Show me the worst case of {figure} on the globe");
    view! { <button class="worst show" aria-label=label on:click=move |_| show(session, moment.clone())>"Show me"</button> }
}

/// Sends the globe to a moment, and brings it into view.
fn show(session: Session, moment: Moment) {
    session.globe_moment.update(|shown| *shown = Some((shown.take().map_or(0, |(number, _)| number + 1), moment)));
    if let Ok(Some(figure)) = document().query_selector("[data-chart=globe]")
        && (figure.get_bounding_client_rect().top() < 0.0 || !browser::is_in_sight(&figure))
    {
        figure.scroll_into_view();
    }
}

/// Returns the function with which the globe asks for a scene, and is given its JSON.
fn asker(session: Session) -> JsValue {
    let ask = move |time_s: f64, is_jump: bool, wants_land: bool, receive: Function| {
        let scenario = session.runs.computed.get_value().unwrap_or_default().to_string();
        pool::ask(scenario, Query::Scene(SceneRequest { time_s, is_jump, wants_land }), move |reply| {
            let json = if let Reply::Scene(json) = reply { json } else { "null".into() };
            _ = receive.call1(&JsValue::NULL, &json.into());
        });
    };
    Closure::<dyn Fn(f64, bool, bool, Function)>::new(ask).into_js_value()
}

/// Draws the globe with its controls. It rests while `is_covered`, and while the workers are busy with an answer.
pub fn animated(session: Session, is_covered: Signal<bool>) -> impl IntoView {
    let host = NodeRef::<html::Div>::new();
    let globe = RwSignal::new_local(None::<Globe>);
    let handle = StoredValue::new_local(None::<Globe>);

    Effect::new(move || {
        let Some(host) = host.get() else { return };
        spawn_local(async move {
            let Ok(mounted) = JsFuture::from(mount(&host, &asker(session))).await else { return };
            let mounted: Globe = mounted.unchecked_into();
            // The page may have moved on while the code was being fetched.
            if globe.try_set(Some(mounted.clone())).is_some() {
                return mounted.dispose();
            }
            handle.set_value(Some(mounted));
        });
    });
    on_cleanup(move || handle.try_get_value().flatten().iter().for_each(Globe::dispose));

    let animation = session.runs.sheet_part(|sheet| sheet.animation.clone().unwrap_or_default());
    let revision = Memo::new(move |last: Option<&u32>| {
        session.scenario.track();
        last.map_or(0, |last| last + 1)
    });
    Effect::new(move || {
        let Some(globe) = globe.get() else { return };
        let run = session.runs.state.get();
        let moment = session.globe_moment.get();
        let state = json!({
            "generation": session.generation.get(),
            "revision": revision.get(),
            "isCurrent": run.is_current,
            "mustRest": is_covered.get() || matches!(run.status, Status::Stale | Status::Filling),
            "duration": animation.read().duration_s,
            "opening": animation.read().opening_s,
            "moment": moment.map(|(number, moment)| json!({"number": number, "time": moment.time_s, "place": moment.place, "caption": moment.caption})),
        });
        globe.follow(&state.to_string());
    });

    let button = move |(label, moment): (String, Moment)| view! { <button class="show" on:click=move |_| show(session, moment.clone())>{label}</button> };
    view! {
        <div class="globe" node_ref=host></div>
        {move || animation.get().moments.into_iter().map(button).collect_view()}
    }
}

/// Draws the globe's card, which stands beside the answer's figures.
pub fn card(session: Session) -> impl IntoView {
    let tools = view! {
        <button on:click=move |_| session.presenting.set(Some(ID.into()))>"Present"</button>
        {embed_button(session, ID.into())}
    };

    view! {
        <figure class="globe-card" data-chart=ID aria-label="The globe">
            {animated(session, Signal::derive(move || session.presenting.read().is_some()))}
            {fields::of_chart(session, ID, "chart")}
            <div class="tools">{menu("Export", tools)}</div>
        </figure>
    }
}
