//! Draws the top of the page: the tabs, each with whether its requirements are met, and the welcome of the opening page.

use std::sync::Arc;

use leptos::{ev, prelude::*};
use serde_json::Value;

use super::{address::VALIDATION, browser, guide, menu::menu, mission, session::Session, undo};
use crate::{
    format::permalink,
    mission::MISSION,
    view::{about::About, inputs, lesson::Step, sheet::Sheet},
};

pub const VALIDATION_TAB: &str = "Validation";
/// This many studies have tabs of their own. The others share a menu.
const MAIN_STUDIES: usize = 5;
const OTHER_STUDIES: &str = "Subsystems";

/// The last finished verdict, with the mission's inputs that it is of.
type Judged = Option<(Value, Arc<Sheet>)>;

/// Returns the sheet of the open mission's verdict, unless the mission has been edited since that was last computed.
fn present_verdict(session: Session) -> Memo<Option<Arc<Sheet>>> {
    let judged = RwSignal::<Judged>::new(None);
    Effect::new(move || {
        if session.tab.get().name == MISSION && session.is_final() {
            judged.set(
                session.runs.sheet.get().map(|sheet| (inputs::without_view(&session.scenario.read_untracked()), sheet)),
            );
        }
    });
    Memo::new(move |_| {
        let is_mission = session.about.get().name == MISSION;
        let judged = judged.read();
        let (of, sheet) = judged.as_ref().filter(|_| is_mission)?;
        (*of == inputs::without_view(&session.scenario.read())).then(|| sheet.clone())
    })
}

/// Returns whether the rows of some studies are all met, or `None` if they have none or one is not judged.
fn are_met(verdict: Memo<Option<Arc<Sheet>>>, studies: &[&str]) -> Option<bool> {
    let sheet = verdict.get()?;
    let rows = || sheet.compliance.iter().filter(|row| studies == [MISSION] || studies.contains(&row.study.as_str()));
    if rows().any(|row| row.meets == Some(false)) {
        return Some(false);
    }
    (rows().count() > 0 && rows().all(|row| row.meets == Some(true))).then_some(true)
}

fn mark(is_met: Option<bool>) -> Option<&'static str> {
    is_met.map(|is_met| if is_met { "met" } else { "missed" })
}

fn link(
    session: Session,
    study: About,
    open_tab: Memo<&'static str>,
    verdict: Memo<Option<Arc<Sheet>>>,
) -> impl IntoView {
    let visit = move |event: ev::MouseEvent| {
        let opens_elsewhere = event.ctrl_key() || event.meta_key() || event.shift_key();
        if !opens_elsewhere {
            event.prevent_default();
            mission::visit(session, study);
        }
    };

    // A new window has none of this one's work, so the link must hold it. It is made only when it may be followed.
    let aim = move |target: web_sys::Element| {
        let destination = session.workspace.with_value(|workspace| workspace.destination(study));
        let href = destination.map_or_else(|| format!("#{}", study.name), |scenario| permalink::encode(&scenario));
        _ = target.set_attribute("href", &href);
    };
    let is_met = Memo::new(move |_| are_met(verdict, &[study.name]));

    view! {
        <a
            href=format!("#{}", study.name)
            aria-current=move || (open_tab.get() == study.tab).then_some("page")
            data-verdict=move || mark(is_met.get())
            title=move || is_met.get().map(|is_met| if is_met { "Its requirements are met" } else { "It misses a requirement" })
            on:pointerdown=move |event| aim(event_target(&event))
            on:keydown=move |event| aim(event_target(&event))
            on:click=visit
        >
            {study.tab}
        </a>
    }
}

pub fn masthead(session: Session, open_tab: Memo<&'static str>, is_presenting: Memo<bool>) -> impl IntoView {
    let verdict = present_verdict(session);
    let links = move |studies: Vec<About>| {
        studies.into_iter().map(|study| link(session, study, open_tab, verdict)).collect_view()
    };

    let mut main: Vec<About> = About::all().filter(|study| study.name != MISSION).collect();
    let others = main.split_off(MAIN_STUDIES);
    main.insert(0, mission::mission());

    let [names, tabs]: [Vec<&str>; 2] =
        [others.iter().map(|study| study.name).collect(), others.iter().map(|study| study.tab).collect()];
    let open_other = Memo::new(move |_| tabs.contains(&open_tab.get()).then(|| open_tab.get()));
    let title = view! {
        <span class:current=move || open_other.get().is_some() data-verdict=move || mark(are_met(verdict, &names))>
            {move || open_other.get().unwrap_or(OTHER_STUDIES)}
        </span>
    };

    view! {
        <header class="masthead" inert=is_presenting>
            <span class="brand">"Phase Zero"</span>
            <nav aria-label="Studies">{links(main)} {menu(title, links(others))}</nav>
            {undo::buttons(session)}
            <button class="start" on:click=move |_| mission::start(session)>"Start your own mission"</button>
            <a class="aside" href=browser::asset("manual/index.html") target="_blank">"Manual"</a>
            <a class="aside validation" href=VALIDATION aria-current=move || (open_tab.get() == VALIDATION_TAB).then_some("page")>"Validation"</a>
        </header>
    }
}

/// Draws what the page is for, and three ways on. It comes with the opening example, and stays while that is edited.
pub fn welcome(session: Session) -> impl IntoView {
    let is_opening = Memo::new(move |_| {
        session.generation.track();
        session
            .scenario
            .with_untracked(|scenario| scenario["study"] == About::first().name && **scenario == About::opening())
    });
    let take_lesson =
        move |_| Step::firsts(About::first().name).into_iter().take(1).for_each(|step| guide::begin(session, step));

    move || {
        is_opening.get().then(|| {
            view! {
                <div class="welcome">
                    <p>"Plan a satellite mission, and see at once whether it works."</p>
                    <div class="actions">
                        <button class="primary" on:click=move |_| mission::start(session)>"Plan your own"</button>
                        <button on:click=move |_| mission::visit(session, mission::mission())>"See an example"</button>
                        <button on:click=take_lesson>"Take a lesson"</button>
                    </div>
                </div>
            }
        })
    }
}
