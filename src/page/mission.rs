//! Shows a mission in the studies' tabs. This module switches between the tabs, and draws the bar that says whether a
//! tab shows the mission or its own scenario.

use leptos::prelude::*;
use serde_json::Value;

use super::{programs, session::Session, table::table_csv_button};
use crate::{
    mission::MISSION,
    view::{about::About, lesson::Step, mission::tab, sheet::Compliance, table_file},
};

fn mission() -> About {
    About::of(MISSION).expect("the mission is one of the studies")
}

/// Returns the mission of this window, if it has opened one.
fn known_mission(session: Session) -> Option<Value> {
    session.tabs.with_value(|tabs| Some(tabs.known(MISSION)?.kept.scenario.clone()))
}

/// Shows the window's mission in a tab. The error names the parts that the mission lacks for that tab's study.
fn show(session: Session, tab: About) -> Result<(), &'static str> {
    let turned = tab::turned_to(&session.scenario_in_tab(mission()), tab.name)?;
    // Setting the tab's scenario first keeps its entry of recent work, which `open` would otherwise replace with a new
    // one.
    session.tabs.write_value().of(mission()).set(turned.clone());
    session.open(turned);
    Ok(())
}

/// Switches to a tab. If a mission is open and has that study, the tab shows the mission. Otherwise it shows the
/// scenario that it last had.
pub fn visit(session: Session, tab: About) {
    programs::when_loaded([tab.name], move || {
        if tab.name == session.tab.get_untracked().name && !session.validating.get_untracked() {
            return;
        }
        let is_in_mission = tab.name == MISSION || session.about.get_untracked().name == MISSION;
        if !is_in_mission || show(session, tab).is_err() {
            session.open_own(tab);
        }
    });
}

/// Opens a typical mission for the user to adapt. If that replaces an edited mission, a notice offers to undo it.
pub fn start(session: Session) {
    programs::when_loaded([MISSION], move || open_typical(session));
}

fn open_typical(session: Session) {
    if let Some(earlier) = known_mission(session) {
        let verdict = tab::turned_to(&earlier, MISSION).unwrap_or(earlier);
        session.tabs.write_value().of(mission()).set(verdict);
    }
    session.open_preset(mission().preset(0), "A new mission has replaced your earlier one.");

    if session.notices.notice.read_untracked().is_none() {
        session.notices.say(
            "Give the kind, the place, the satellites, the altitude, the mass and the station. The rest is assumed \
             until you change it.",
        );
    }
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
            let is_lesson = session.scenario.with_untracked(Step::of).is_some();
            known_mission(session).filter(|_| !is_lesson).map(|mission| own_bar(session, tab, &mission).into_any())
        }
    }
}

fn linked_bar(session: Session) -> impl IntoView {
    let detach = move |_| {
        if let Some(scenario) = session.runs.computed.get_value() {
            session.adopt(scenario, "This tab now has a copy of its own. The mission stays as it was.");
        }
    };
    let notes = move || session.runs.product_notes.get().iter().map(|note| format!(" {note}")).collect::<String>();

    view! {
        <div class="whose linked">
            <p><b>"This tab shows the mission. "</b> "A shared value changes in every tab." {notes}</p>
            <button disabled=move || session.is_stale() on:click=detach>"Make it a scenario of its own"</button>
        </div>
    }
}

fn own_bar(session: Session, tab: About, mission: &Value) -> impl IntoView + use<> {
    let lacks = tab::turned_to(mission, tab.name).err();
    let share = move |_| {
        let taken = known_mission(session)
            .and_then(|mission| session.scenario.with_untracked(|own| tab::with_values_of(&mission, own)));
        match taken {
            Some(mission) => session.adopt(mission, "The mission has taken the values that it shares with this study."),
            None => session.notices.say("The mission cannot take these values."),
        }
    };

    view! {
        <div class="whose">
            <p>
                <b>"This tab has a scenario of its own. "</b>
                {lacks.map_or("It is apart from the mission.".into(), |parts| format!("For this study the mission needs {parts}."))}
            </p>
            <button hidden=lacks.is_some() on:click=move |_| _ = show(session, tab)>"Show the mission's"</button>
            <button on:click=share>"Use its values in the mission"</button>
        </div>
    }
}

/// Draws the table of a mission's requirements. Each row has a button that opens its study.
pub fn requirements(session: Session) -> impl IntoView {
    let rows = session.runs.sheet_part(|sheet| sheet.compliance.clone());
    let headings = ["Requirement", "Value", "Limit", "Margin"].map(|text| view! { <th scope="col">{text}</th> });

    view! {
        <div class="compliance" hidden=move || rows.read().is_empty()>
            <table aria-label="Requirements">
                <thead><tr>{headings}</tr></thead>
                <tbody>
                    {move || rows.get().into_iter().map(|row| requirement_row(session, row)).collect_view()}
                </tbody>
            </table>
            {table_csv_button(session, table_file::REQUIREMENTS)}
        </div>
    }
}

fn requirement_row(session: Session, row: Compliance) -> impl IntoView {
    let study = About::of(&row.study).unwrap_or_else(|_| mission());
    let mark = row.meets.map(|meets| if meets { "✓ " } else { "✕ " });
    let verdict = row.meets.map(|meets| if meets { "Met, " } else { "Missed, " });

    view! {
        <tr>
            <th scope="row">
                <button title=format!("Open {}", study.tab) on:click=move |_| visit(session, study)>{row.name}</button>
                <span class="caption">{row.definition}</span>
                <p class="note bad">{row.note}</p>
            </th>
            <td>{row.value} {row.pinned.map(|was| view! { " " <small>"was " {was}</small> })}</td>
            <td>{row.limit}</td>
            <td class="badge" class:good=row.meets == Some(true)>
                <span class="unseen">{verdict}</span> <span aria-hidden="true">{mark}</span> {row.margin}
            </td>
        </tr>
    }
}
