//! The frame round every study: tabs, actions, presets and the method.

use std::time::Duration;

use leptos::{ev, html, prelude::*};
use wasm_bindgen_futures::spawn_local;

use super::{browser, fields, pool, results, session::Session};
use crate::{
    app::{protocol::REPORT, view::About},
    format::text,
};

pub fn shell() -> impl IntoView {
    let session = Session::start();
    let about = session.about;
    Effect::new(move || document().set_title(&format!("{} · Phase Zero", about.get().tab)));
    let tab = move |study: About| {
        let visit = move |event: ev::MouseEvent| {
            if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
                event.prevent_default();
                session.visit(study);
            }
        };
        let current = move || (about.get().name == study.name).then_some("page");
        view! { <a href=format!("#{}", study.name) aria-current=current on:click=visit>{study.tab}</a> }
    };
    view! {
        <header class="masthead">
            <span class="brand">"Phase Zero"</span>
            <nav aria-label="Studies">{About::all().map(tab).collect_view()}</nav>
        </header>
        <main>
            {notice(session)}
            <div class="heading">
                <h1>{move || about.get().question}</h1>
                {actions(session)}
            </div>
            <section class="result" id="result" aria-label="Result">{results::results(session)}</section>
            <aside class="inputs" id="inputs" aria-label="Inputs">
                {presets(session)}
                {fields::panel(session)}
            </aside>
            <section class="more" aria-label="More results">
                {results::details(session)}
                <details class="fold method">
                    <summary>"Method and limits"</summary>
                    <div class="prose" inner_html=move || about.get().method></div>
                </details>
            </section>
        </main>
    }
}

fn notice(session: Session) -> impl IntoView {
    move || {
        session.notice.get().map(|message| {
            view! {
                <div class="notice" role="alert">
                    <p>{message}</p>
                    <button on:click=move |_| session.notice.set(None)>"Dismiss"</button>
                </div>
            }
        })
    }
}

fn presets(session: Session) -> impl IntoView {
    let presets = Memo::new(move |_| {
        let about = session.about.get();
        (0..about.presets.len()).map(|index| (about.presets[index].0, about.preset(index))).collect::<Vec<_>>()
    });
    let chosen = Memo::new(move |_| presets.read().iter().position(|(_, preset)| *preset == *session.scenario.read()));
    let choose = move |event| {
        let preset = event_target_value(&event)
            .parse()
            .ok()
            .and_then(|index: usize| presets.get_untracked().into_iter().nth(index));
        preset.into_iter().for_each(|(_, scenario)| session.open(scenario));
    };
    let option = move |(index, (title, _)): (usize, &(&'static str, _))| {
        view! { <option value=index prop:selected=move || chosen.get() == Some(index)>{*title}</option> }
    };
    view! {
        <div class="field preset">
            <label for="preset">"Preset"</label>
            <select id="preset" on:change=choose>
                <option value="" disabled prop:selected=move || chosen.get().is_none()>"Your own scenario"</option>
                {move || presets.read().iter().enumerate().map(option).collect_view()}
            </select>
        </div>
    }
}

fn actions(session: Session) -> impl IntoView {
    let (copied, picker) = (RwSignal::new(false), NodeRef::<html::Input>::new());
    let copy = move |_| {
        spawn_local(async move {
            if browser::copy(&session.link()).await {
                copied.set(true);
                set_timeout(move || copied.set(false), Duration::from_secs(2));
            } else {
                session
                    .notice
                    .set(Some("The browser did not allow copying. The address bar holds the same link.".into()));
            }
        });
    };
    let open = move |_| {
        let Some(input) = picker.get() else { return };
        let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
        spawn_local(async move {
            if let Err(error) = browser::read(&file).await.and_then(|bytes| session.open_text(&text::decode(&bytes)?)) {
                session.notice.set(Some(format!("{} was not opened. {}", file.name(), error.sentence())));
            }
            input.set_value("");
        });
    };
    let save = move |_| session.save("scenario.json", &format!("{:#}\n", session.scenario.get_untracked()));
    let report = move |_| pool::order(|scheduler| scheduler.export(REPORT.into()));
    view! {
        <div class="actions">
            <button class="primary" aria-live="polite" on:click=copy>
                {move || if copied.get() { "Copied" } else { "Copy link" }}
            </button>
            <button on:click=move |_| picker.get().into_iter().for_each(|input| input.click())>"Open scenario"</button>
            <input type="file" hidden node_ref=picker on:change=open />
            <button on:click=save>"Save scenario"</button>
            <button disabled=move || session.error.read().is_some() on:click=report>"Download report"</button>
        </div>
    }
}
