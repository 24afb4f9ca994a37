//! The frame round every study: tabs, heading, presets and the method.

use leptos::{ev, prelude::*};

use super::{
    actions::actions,
    address, fields, guide,
    import::Importer,
    notice::notice,
    presentation, print, recent, results,
    session::{Session, VALIDATION},
    validation,
};
use crate::view::about::About;

pub fn shell() -> AnyView {
    let session = Session::start();
    let tab = Memo::new(move |_| if session.validating.get() { "Validation" } else { session.about.get().tab });
    Effect::new(move || document().set_title(&format!("{} · Phase Zero", tab.get())));
    if let Some(chart) = address::embedded() {
        return presentation::embedded(session, chart).into_any();
    }
    let current = move |name: &'static str| move || (tab.get() == name).then_some("page");
    let link = move |study: About| {
        let visit = move |event: ev::MouseEvent| {
            if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
                event.prevent_default();
                session.visit(study);
            }
        };
        view! { <a href=format!("#{}", study.name) aria-current=current(study.tab) on:click=visit>{study.tab}</a> }
    };
    let presenting = Memo::new(move |_| session.presenting.read().is_some());
    let validating = Memo::new(move |_| session.validating.get());
    view! {
        <header class="masthead" inert=presenting>
            <span class="brand">"Phase Zero"</span>
            <nav aria-label="Studies">{About::all().map(link).collect_view()}</nav>
            <a class="aside" href=VALIDATION aria-current=current("Validation")>"Validation"</a>
        </header>
        {move || if validating.get() { validation::proof().into_any() } else { study(session, presenting).into_any() }}
        {move || presenting.get().then(|| presentation::presented(session))}
    }
    .into_any()
}

fn study(session: Session, presenting: Memo<bool>) -> impl IntoView {
    let importer = Importer::new(session);
    let text = move |key: &'static str| Memo::new(move |_| session.scenario.read()[key].as_str().map(String::from));
    let (title, note) = (text("title"), text("note"));
    view! {
        <main class="study" inert=presenting>
            {notice(session)}
            <div class="heading">
                <h1>{move || title.get().unwrap_or_else(|| session.about.get().question.into())}</h1>
                {actions(session, importer)}
                {move || note.get().map(|note| view! { <p class="handout">{note}</p> })}
            </div>
            <section class="result" id="result" aria-label="Result">
                {move || (!presenting.get()).then(|| guide::lesson(session))}
                {results::results(session)}
            </section>
            <section class="inputs" id="inputs" aria-label="Inputs">
                {presets(session)}
                {fields::panel(session)}
            </section>
            <section class="more" aria-label="More results">
                {results::details(session)}
                {print::inputs(session)}
                <details class="fold method" open=session.printing>
                    <summary>"Method and limits"</summary>
                    <div class="prose" inner_html=move || session.about.get().method></div>
                </details>
            </section>
            {importer.dialog()}
            {recent::dialog(session)}
        </main>
    }
}

fn presets(session: Session) -> impl IntoView {
    let presets = Memo::new(move |_| {
        let about = session.about.get();
        (0..about.presets.len()).map(|index| (about.presets[index].title, about.preset(index))).collect::<Vec<_>>()
    });
    let chosen = Memo::new(move |_| presets.read().iter().position(|(_, preset)| *preset == *session.scenario.read()));
    let choose = move |event| {
        let preset = event_target_value(&event)
            .parse()
            .ok()
            .and_then(|index: usize| presets.get_untracked().into_iter().nth(index));
        preset.into_iter().for_each(|(_, scenario)| session.open_preset(scenario));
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
