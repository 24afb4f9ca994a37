//! Shows a mission in the studies' tabs. This module switches between the tabs, and draws the bar that says whether a
//! tab shows the mission or its own scenario.

use leptos::prelude::*;
use serde_json::Value;

use super::{programs, session::Session};
use crate::{
    mission::MISSION,
    view::{about::About, lesson::Step, mission::tab},
    workspace::{Author, remarks, snapshot::Snapshot},
};

pub fn mission() -> About {
    About::of(MISSION).expect("the mission is one of the studies")
}

/// Switches to a tab. If a mission is open and has that study, the tab shows the mission. Otherwise it shows the
/// scenario that it last had.
pub fn visit(session: Session, tab: About) {
    programs::when_loaded([tab.name], move || {
        if tab.name == session.tab.get_untracked().name && !session.validating.get_untracked() {
            return;
        }
        session.act(|workspace| workspace.visit(tab));
    });
}

/// Opens a typical mission with its inputs in view, and says which to change first.
pub fn start(session: Session) {
    const REPLACED: &str = "A new mission has replaced your earlier one.";
    const FIRST_STEPS: &str = "This is a typical mission. Set its kind, its place and how often to see it. The rest is assumed until you change it.";

    programs::when_loaded([MISSION], move || {
        session.open_preset("Start a new mission", mission().preset(0), REPLACED);
        session.is_drawer_open.set(true);
        if session.notices.notice.read_untracked().is_none() {
            session.notices.say(FIRST_STEPS);
        }
    });
}

/// Returns the mission of this window, if it has opened one.
fn known_mission(session: Session) -> Option<Snapshot> {
    session.workspace.with_value(|workspace| workspace.known(MISSION).cloned())
}

/// Draws the bar that says whether a study's tab shows the mission or its own scenario. The bar is absent if there is
/// no mission.
pub fn bar(session: Session) -> impl IntoView {
    move || {
        let tab = session.tab.get();
        session.generation.track();
        if tab.name == MISSION {
            None
        } else if session.about.get().name == MISSION {
            Some(linked_bar(session).into_any())
        } else {
            let is_lesson = Step::of(&session.scenario.get_untracked()).is_some();
            known_mission(session).filter(|_| !is_lesson).map(|mission| own_bar(session, tab, &mission).into_any())
        }
    }
}

fn linked_bar(session: Session) -> impl IntoView {
    let detach = move |_| {
        if let Some(scenario) = session.runs.computed.get_value() {
            session.act(|workspace| workspace.open("Edit a copy", scenario, Author::User));
            session.say_with_link_warning("This tab now holds a separate copy. Edits here do not change the mission.");
        }
    };
    let notes = move || session.runs.product_notes.get().iter().map(|note| format!(" {note}")).collect::<String>();

    view! {
        <div class="whose linked">
            <p><b>"This tab shows the mission. "</b> "Results here start on the mission's first day, so they may differ from the Mission tab's, which use the worst month. Editing a shared input changes it in every tab." {notes}</p>
            <button disabled=move || session.is_stale() on:click=detach>"Edit a copy"</button>
        </div>
    }
}

fn own_bar(session: Session, tab: About, mission: &Value) -> impl IntoView + use<> {
    let lacks = tab::turned_to(mission, tab.name).err();
    let share = move |_| {
        let Some(before) = known_mission(session) else { return };
        let Some(taken) = tab::with_values_of(&before, &session.scenario.get_untracked()) else {
            return session.notices.say("These values cannot be used in the mission.");
        };

        let message = match remarks::differences_in_words(&before, &taken) {
            Some(changes) => format!("This study's shared inputs were copied to the mission: {changes}."),
            None => "The inputs that this study shares with the mission already match.".into(),
        };
        session.act(|workspace| workspace.change(&format!("Use the values of {} in the mission", tab.tab), taken));
        session.say_with_link_warning(&message);
    };
    let show_mission = move |_| session.act(|workspace| workspace.visit_in_mission(tab));

    view! {
        <div class="whose">
            <p>
                <b>"This tab is not showing the mission. "</b>
                {lacks.map_or("Its inputs are separate from the mission's.".into(), |parts| format!("For this study the mission needs {parts}."))}
            </p>
            <button hidden=lacks.is_some() on:click=show_mission>"Show the mission here"</button>
            <button on:click=share>"Use these values in the mission"</button>
        </div>
    }
}
