//! Opens what the address and the browser's storage hold, and keeps the work in both.

use leptos::{ev, prelude::*};
use serde_json::Value;

use super::{
    address::{self, KEPT, Outcome, VALIDATION},
    browser,
    notice::{Notice, Risk},
    programs,
    session::Session,
    storage,
    tabs::{Tabs, study_of},
};
use crate::{
    any_study,
    format::{document, permalink},
    view::{
        about::About,
        inputs,
        lesson::Step,
        work::{self, Place, Recent, Tab},
    },
};

/// A refused write of the address is reported after this many failures in a row, since a retry may soon succeed.
const REFUSALS_TO_REPORT: u32 = 3;
/// The start of a permalink's fragment, which the format's version number follows.
const LINK_START: &str = "#v";

const NOT_KEPT_HERE: &str = "This address stands for a scenario that was too large for a link. Ask for its file or, \
                             in the browser that made it, look under Files › Recent work.";

/// The result of a write to the browser's storage.
#[derive(Default)]
struct Stored {
    survives_reload: bool,
    is_out_of_room: bool,
}

/// Returns the study that the page opens on, and the studies of the tabs that this window has kept.
pub fn studies_to_resume() -> (About, Vec<&'static str>) {
    let storage = storage::of_window();
    let is_kept = |study: &&str| storage.as_ref().is_some_and(|storage| Tab::is_kept(storage, study));
    let kept: Vec<&str> = any_study::names().filter(is_kept).collect();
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

/// Brings back this window's tabs, and opens the one that it was on or that its address names.
pub fn resume(session: Session) {
    let storage = storage::of_window();
    let place = storage.as_ref().and_then(|storage| Place::load(storage)).unwrap_or_default();
    session.tabs.set_value(Tabs::restored(|study| Tab::load(storage.as_ref()?, study)));
    session.drafts.set(place.drafts);
    let left_open = session.tabs.with_value(|tabs| Some(tabs.known(&place.study)?.kept.scenario.clone()));

    listen_to_browser(session);

    let fragment = address::fragment();
    if let Some(scenario) = left_open {
        // The address is unchanged since the tab was stored, so the stored scenario is used. The address may hold an
        // older one.
        if place.address == work::checksum(&fragment) && fragment != VALIDATION {
            session.replace(scenario.clone());
            address::replace(&scenario);
            return;
        }
        session.scenario.set(scenario);
    }

    follow_address(session);
    if !permalink::looks_like_one(&fragment) || About::of(&fragment[1..]).is_ok() {
        offer_recent(session);
    }
}

fn listen_to_browser(session: Session) {
    address::listen(move |scenario, link, outcome| keep(session, scenario, link, outcome));
    window_event_listener(ev::popstate, move |_| {
        address::forget();
        let study = study_at(&address::fragment()).map(|study| study.name);
        programs::when_loaded(study, move || follow_address(session));
    });
    window_event_listener(ev::pagehide, |_| address::flush_without_writing(finish_edits));
    // The work is also stored when the page is hidden, because a phone may close a hidden page with no further event.
    window_event_listener(ev::visibilitychange, |_| address::flush_without_writing(|| {}));
}

/// Applies the text that is still being typed in a field, before the page is unloaded.
fn finish_edits() {
    if let Some(field) = browser::focused_element()
        && let Ok(event) = web_sys::Event::new("change")
        && field.matches(".field :is(input[type=text], textarea)").unwrap_or(false)
    {
        _ = field.dispatch_event(&event);
    }
}

/// Opens the address's scenario. A link that cannot be read stays in the address bar.
fn follow_address(session: Session) {
    address::forget();
    session.notices.dismiss();
    session.notices.risk.set(None);

    let fragment = address::fragment();
    if fragment == VALIDATION {
        session.validating.set(true);
        return;
    }

    match scenario_at(session, &fragment) {
        Ok(scenario) => {
            session.replace(scenario.clone());
            if fragment.starts_with(LINK_START) {
                keep(session, &scenario, &fragment, Outcome::Written);
            } else {
                address::replace(&scenario);
            }
        }
        Err(cause) => {
            session.notices.say(format!("{cause} What is shown below is not from the link."));
            session.replace(session.scenario.get_untracked());
        }
    }
}

/// Returns the scenario that a fragment stands for, or a sentence on why there is none.
fn scenario_at(session: Session, fragment: &str) -> Result<Value, String> {
    if let Some(study) = fragment.strip_prefix(KEPT) {
        let unlinked = session.tabs.with_value(|tabs| tabs.known(study)?.unlinked.clone());
        return unlinked.ok_or_else(|| NOT_KEPT_HERE.into());
    }

    let name = match fragment.trim_start_matches('#') {
        "" => About::first().name,
        name => name,
    };
    if let Ok(study) = About::of(name) {
        return Ok(study.preset(0));
    }

    match document::read(fragment).and_then(|scenario| inputs::complete(&scenario)) {
        Ok(scenario) => Ok(scenario),
        Err(error) if error.path().is_empty() => Err(error.to_string()),
        Err(error) => Err(format!("This link cannot be opened: {error}.")),
    }
}

/// Stores a scenario after an attempt to write it to the address, and warns if the address or the storage could not
/// take it.
fn keep(session: Session, scenario: &Value, link: &str, outcome: Outcome) {
    let Stored { survives_reload, is_out_of_room } = store(&mut session.tabs.write_value(), scenario, link, outcome);
    session.store_place();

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

/// Stores a scenario as its tab's current one. The user's own scenario is also stored as recent work, unless it belongs
/// to a lesson.
fn store(tabs: &mut Tabs, scenario: &Value, link: &str, outcome: Outcome) -> Stored {
    let study = study_of(scenario);
    let tab = tabs.of(study);
    if outcome == Outcome::TooLong {
        tab.unlinked = Some(scenario.clone());
    }

    let mut stored = Stored::default();
    if let Some(storage) = storage::of_window() {
        stored.survives_reload = Tab::save(&storage, study.name, link, tab.kept.before_lesson.as_ref());
        stored.is_out_of_room = !stored.survives_reload;
    }

    if let Some(id) = tab.work_id.clone()
        && let Some(storage) = storage::lasting()
        && Step::of(scenario).is_none()
    {
        let recent = Recent { id, study: study.name.into(), saved_ms: js_sys::Date::now(), link: link.into() };
        stored.is_out_of_room |= !recent.save(&storage);
        storage::ask_to_persist();
    }
    stored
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

/// Opens a piece of recent work, whose study's program must be loaded. Further edits update the same entry of recent
/// work.
pub fn open_recent(session: Session, recent: &Recent) {
    match recent.scenario() {
        Ok(scenario) => {
            let study = study_of(&scenario);
            session.open(scenario);
            session.tabs.update_value(|tabs| tabs.of(study).work_id = Some(recent.id.clone()));
        }
        Err(error) => session.notices.say(format!("That work cannot be opened. {}", error.sentence())),
    }
}
