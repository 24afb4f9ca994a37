//! Draws the parts of the page that every study shares: the heading, the presets and the method.

use leptos::prelude::*;
use serde_json::Value;

use super::{
    actions,
    address::{self, VALIDATION},
    banners::{self, banners},
    brief, browser,
    contents::Contents,
    drawer::{self, Drawer},
    fields, glossary, guide, homework,
    import::Importer,
    keeping,
    masthead::{VALIDATION_TAB, masthead, welcome},
    mission, presentation, print, recent, results,
    session::Session,
    validation,
};
use crate::view::about::About;

#[derive(Clone, PartialEq)]
struct Preset {
    title: &'static str,
    scenario: Value,
}

/// Returns the whole page. `first` is the study that it opens on, whose program must be loaded.
pub fn shell(first: About) -> AnyView {
    let session = keeping::resume(first);

    let open_tab = Memo::new(move |_| if session.validating.get() { VALIDATION_TAB } else { session.tab.get().tab });
    Effect::new(move || document().set_title(&format!("{} · Phase Zero", open_tab.get())));

    if let Some(chart) = address::embedded() {
        return (presentation::embedded(session, chart), glossary::meaning_box()).into_any();
    }

    print::listen(session);
    let is_presenting = Memo::new(move |_| session.presenting.read().is_some());
    let is_validating = Memo::new(move |_| session.validating.get());
    let body = move || {
        if is_validating.get() { validation::page().into_any() } else { study(session, is_presenting).into_any() }
    };

    view! {
        {masthead(session, open_tab, is_presenting)}
        {banners::download(session)}
        {print::waiting(session)}
        {body}
        {glossary::meaning_box()}
        <footer inert=is_presenting>
            {concat!("Phase Zero ", env!("CARGO_PKG_VERSION"))}
            <a class="validation" href=VALIDATION>"How the results are checked"</a>
            <a href=browser::asset("licences.html")>"Licences and credits"</a>
        </footer>
        {move || is_presenting.get().then(|| presentation::presented(session))}
    }
    .into_any()
}

fn study(session: Session, is_presenting: Memo<bool>) -> impl IntoView {
    let importer = Importer::new(session);
    let text = move |key: &'static str| Memo::new(move |_| session.scenario.read()[key].as_str().map(String::from));
    let title = text("title");
    let note = text("note");
    let method = session.runs.sheet_part(|sheet| sheet.method.clone());
    let contents = Contents::new(session);
    let drawer = Drawer::of(session);

    view! {
        <main class="study" class:unfinished=move || session.printing.get() && !session.is_final() class:editing=drawer.is_open inert=is_presenting>
            {banners(session)}
            {brief::on_paper(session)}
            <div class="heading">
                {welcome(session)}
                <h1>{move || title.get().unwrap_or_else(|| session.tab.get().question.into())}</h1>
                {actions::sharing(session, importer)}
                {move || note.get().map(|note| view! { <p class="handout">{note}</p> })}
            </div>
            <section class="result" id="result" aria-label="Result">
                {mission::bar(session)}
                {move || (!is_presenting.get()).then(|| guide::lesson(session))}
                {homework::panel(session)}
                {results::results(session, contents)}
            </section>
            {drawer.handle()}
            <section class="inputs" id="inputs" aria-label="Inputs" on:keydown=move |event| drawer.on_key(&event)>
                {drawer::answer(session)}
                {preset_menu(session)}
                {fields::panel(session)}
                <p class="further" aria-hidden="true">"Scroll for more inputs ▾"</p>
                <div class="end"></div>
            </section>
            <section class="more" aria-label="More results">
                {actions::next_steps(session, importer)}
                {results::details(session, contents)}
                {print::inputs(session)}
                <details class="fold method" open=session.printing hidden=move || method.read().is_empty()>
                    <summary>"Method and limits"</summary>
                    <div class="prose" inner_html=move || method.get()></div>
                </details>
            </section>
            {importer.dialog()}
            {recent::dialog(session)}
            {homework::dialogs(session)}
        </main>
    }
}

fn presets_of(study: About) -> Vec<Preset> {
    let preset = |index: usize| Preset { title: study.presets[index].title, scenario: study.preset(index) };
    (0..study.presets.len()).map(preset).collect()
}

fn preset_menu(session: Session) -> impl IntoView {
    let presets = Memo::new(move |_| presets_of(session.tab.get()));
    let chosen =
        Memo::new(move |_| presets.read().iter().position(|preset| preset.scenario == **session.scenario.read()));

    let choose = move |event| {
        if let Some(index) = browser::chosen_index(&event)
            && let Some(preset) = presets.get_untracked().into_iter().nth(index)
        {
            session.open_preset(
                &format!("Open “{}”", preset.title),
                preset.scenario,
                "The preset has replaced your scenario.",
            );
        }
    };
    let own_label = move || if session.tab.get() == session.about.get() { "Your own scenario" } else { "The mission" };
    let option = move |(index, preset): (usize, &Preset)| {
        view! { <option value=index prop:selected=move || chosen.get() == Some(index)>{preset.title}</option> }
    };

    view! {
        <div class="field preset">
            <label for="preset">"Preset"</label>
            <select id="preset" on:change=choose>
                <option value="" disabled prop:selected=move || chosen.get().is_none()>{own_label}</option>
                {move || presets.read().iter().enumerate().map(option).collect_view()}
            </select>
        </div>
    }
}
