//! Opens what the address and the browser's storage hold, and keeps the work in both.

use leptos::{ev, prelude::*};
use serde_json::Value;

use super::{
    address::{self, KEPT, Outcome, VALIDATION},
    browser,
    notice::{Notice, Risk},
    programs,
    session::{Session, first_id},
    storage,
};
use crate::{
    format::{document, permalink},
    view::{about::About, inputs},
    workspace::{
        Author, Workspace,
        recent::Recent,
        record,
        storage::{Place, checksum},
    },
};

/// A refused write of the address is reported after this many failures in a row, since a retry may soon succeed.
const REFUSALS_TO_REPORT: u32 = 3;
/// The start of a permalink's fragment, which the format's version number follows.
const LINK_START: &str = "#v";

const NOT_KEPT_HERE: &str = "This scenario was too large to fit in a link. Ask its author for the file or, \
                             in the browser that made it, look under Files › Recent work.";

/// Returns the study that the page opens on, and the studies that this window's kept workspace needs.
pub fn studies_to_resume() -> (About, Vec<&'static str>) {
    let kept = storage::of_window().map(|storage| record::kept_studies(&storage)).unwrap_or_default();
    let first = study_at(&address::fragment()).or_else(|| About::of(kept.first()?).ok());
    (first.unwrap_or_else(About::first), kept)
}

/// Returns the study whose scenario a fragment stands for, if the fragment can be read that far.
fn study_at(fragment: &str) -> Option<About> {
    match fragment.trim_start_matches('#') {
        "" => Some(About::first()),
        name => About::of(name).or_else(|_| About::of(document::study_name(&document::read(fragment)?)?)).ok(),
    }
}

/// Returns the session of this window. It has the workspace that the window kept, or else starts on the study `first`,
/// and shows what the window was on or what its address names.
pub fn resume(first: About) -> Session {
    let storage = storage::of_window();
    let place = storage.as_ref().and_then(|storage| Place::load(storage)).unwrap_or_default();
    let kept = storage.as_ref().and_then(|storage| Workspace::load(storage, first_id()));
    let is_resumed = kept.is_some();

    let session = Session::start(kept.unwrap_or_else(|| Workspace::new(first.preset(0), first_id())));
    session.drafts.set(place.drafts);
    listen_to_browser(session);

    // The address has not changed since, though it may never have caught up with the scenario.
    let fragment = address::fragment();
    if is_resumed && place.address == checksum(&fragment) && fragment != VALIDATION {
        session.act_in_place(|_| {});
        address::replace(session.entry());
        return session;
    }

    follow_address(session, is_resumed);
    if !permalink::looks_like_one(&fragment) || About::of(&fragment[1..]).is_ok() {
        offer_recent(session);
    }
    session
}

fn listen_to_browser(session: Session) {
    address::listen(move |outcome| keep(session, outcome));
    window_event_listener(ev::popstate, move |_| {
        address::forget();
        let study = study_at(&address::fragment()).map(|study| study.name);
        programs::when_loaded(study, move || follow_address(session, true));
    });
    window_event_listener(ev::pagehide, |_| address::flush_without_writing(finish_edits));
    // The work is also stored when the page is hidden, because a phone may close a hidden page with no further event.
    window_event_listener(ev::visibilitychange, |_| address::flush_without_writing(|| {}));
}

/// Applies the text that is still being typed in a field, as leaving the field would.
pub fn finish_edits() {
    if let Some(field) = browser::focused_element()
        && let Ok(event) = web_sys::Event::new("change")
        && field.matches(".field :is(input[type=text], textarea)").unwrap_or(false)
    {
        _ = field.dispatch_event(&event);
    }
}

/// Goes to the state that the browser's entry showed, or else opens the address's scenario. That is a step which can be
/// undone, if the window `has_work` before it. A link that cannot be read stays in the address bar.
fn follow_address(session: Session, has_work: bool) {
    address::forget();
    session.notices.dismiss();
    session.notices.risk.set(None);

    let fragment = address::fragment();
    if fragment == VALIDATION {
        session.validating.set(true);
        return;
    }

    let linked = scenario_at(&fragment);
    let bookmark = address::bookmark().filter(|_| has_work);
    let outcome = session.act_in_place(|workspace| {
        if bookmark.is_some_and(|bookmark| workspace.return_to(bookmark, linked.as_ref().ok())) {
            return Ok(true);
        }
        match bookmark {
            Some(bookmark) => workspace.reopen(linked?, bookmark),
            None => workspace.open("Open a link", linked?, Author::Other),
        }
        if !has_work {
            workspace.start_afresh();
        }
        Ok::<_, String>(false)
    });

    match outcome {
        Ok(false) if fragment.starts_with(LINK_START) => {
            address::mark(session.entry().bookmark);
            keep(session, Outcome::Written);
        }
        Ok(_) => address::replace(session.entry()),
        Err(cause) => session.notices.say(format!("{cause} What is shown below is not from the link.")),
    }
}

/// Returns the scenario that a fragment stands for, or a sentence on why there is none.
fn scenario_at(fragment: &str) -> Result<Value, String> {
    if fragment.starts_with(KEPT) {
        return Err(NOT_KEPT_HERE.into());
    }

    let name = fragment.trim_start_matches('#');
    if name.is_empty() {
        return Ok(About::opening());
    }
    if let Ok(study) = About::of(name) {
        return Ok(study.preset(0));
    }

    match document::read(fragment).and_then(|scenario| inputs::complete(&scenario)) {
        Ok(scenario) => Ok(scenario),
        Err(error) if error.path().is_empty() => Err(error.to_string()),
        Err(error) => Err(format!("This link cannot be opened: {error}.")),
    }
}

/// Stores the workspace after an attempt to write the address, and warns if the address or the storage could not take it.
fn keep(session: Session, outcome: Outcome) {
    let mut workspace = session.workspace.write_value();
    let recent_has_room = storage::lasting().filter(|_| workspace.is_worth_keeping()).map(|storage| {
        storage::ask_to_persist();
        workspace.keep_as_recent(&storage, js_sys::Date::now())
    });
    let window_has_room = storage::of_window().map(|storage| workspace.save(&storage));
    drop(workspace);
    session.store_place();

    let survives_reload = window_has_room == Some(true);
    let is_out_of_room = [recent_has_room, window_has_room].contains(&Some(false));
    let risk = match outcome {
        Outcome::TooLong => Some(Risk::TooLongForAddress { survives_reload }),
        Outcome::Refused(times) if times >= REFUSALS_TO_REPORT || !survives_reload => {
            Some(Risk::AddressBehind { survives_reload })
        }
        _ if is_out_of_room => Some(Risk::StorageFull),
        _ => None,
    };
    if session.notices.risk.get_untracked() != risk {
        session.notices.risk.set(risk);
    }
}

fn offer_recent(session: Session) {
    if !storage::recent_work().is_empty() && session.notices.notice.read_untracked().is_none() {
        let text = "This browser has kept your recent work.".into();
        session.notices.notice.set(Some(Notice { text, offers_recent_work: true, ..Notice::default() }));
    }
}

/// Puts the newest work of each study back in its tab, and opens the newest of all.
pub fn restore_recent(session: Session) {
    let newest_first = storage::recent_work();
    programs::when_loaded(studies_of(&newest_first), move || open_newest(session, &newest_first));
}

/// Returns the name of the study of each piece of recent work.
pub fn studies_of(work: &[Recent]) -> Vec<&'static str> {
    work.iter().filter_map(|recent| Some(About::of(&recent.study).ok()?.name)).collect()
}

fn open_newest(session: Session, newest_first: &[Recent]) {
    for (index, recent) in newest_first.iter().enumerate().rev() {
        let is_newest_of_study = newest_first[..index].iter().all(|newer| newer.study != recent.study);
        if is_newest_of_study {
            open_recent(session, recent);
        }
    }
}

/// Opens a piece of recent work, whose study's program must be loaded.
pub fn open_recent(session: Session, recent: &Recent) {
    if let Err(error) = session.act(|workspace| workspace.open_recent(recent)) {
        session.notices.say(format!("That work cannot be opened. {}", error.sentence()));
    }
}
