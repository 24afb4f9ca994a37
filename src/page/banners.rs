//! Draws the banners for notices, for work that may be lost, and for the download of a study's program.

use leptos::prelude::*;

use super::{
    keeping,
    notice::{Notice, Risk},
    programs::Loading,
    session::Session,
    staleness::has_lasted,
};

pub const NOT_LOADED: &str = "The code that computes the results could not be loaded. The page keeps trying: check the \
                          connection. If you are online, reload; your work is kept.";

/// Returns the progress message for the download of a study's program.
pub fn downloading(percent: u32) -> String {
    format!("Downloading the study, {percent}\u{a0}%")
}

/// Shows the download of a study's program once it has proved slow, or says that the download fails.
pub fn download(session: Session) -> impl IntoView {
    let loading = session.notices.loading;
    let is_slow = has_lasted(move || loading.get() != Loading::Idle);
    let is_failing = Memo::new(move |_| loading.get() == Loading::Failing);
    let percent = move || if let Loading::Downloading(percent) = loading.get() { percent } else { 0 };

    move || match (is_failing.get(), is_slow.get()) {
        (true, _) => view! { <div class="floating notice" role="alert"><p>{NOT_LOADED}</p></div> }.into_any(),
        (false, true) => view! {
            <div class="floating notice">
                <progress max="100" value=percent aria-label="Download" />
                <p>{move || downloading(percent())}</p>
            </div>
        }
        .into_any(),
        (false, false) => ().into_any(),
    }
}

pub fn banners(session: Session) -> impl IntoView {
    // Each failed attempt sets the signal again, and a screen reader should hear of the trouble only once.
    let has_loading_trouble = Memo::new(move |_| session.notices.has_loading_trouble.get());

    view! {
        <div class="notices">
            {move || session.notices.notice.get().map(|notice| notice_banner(session, notice))}
            {move || session.notices.risk.get().map(|risk| risk_banner(session, risk))}
            {move || has_loading_trouble.get().then(|| view! { <div class="notice" role="alert"><p>{NOT_LOADED}</p></div> })}
        </div>
    }
}

fn notice_banner(session: Session, notice: Notice) -> impl IntoView {
    view! {
        <div class="notice" role="alert">
            <p>{notice.text}</p>
            {notice.offers_file.then(|| save_button(session))}
            {notice.offers_recent_work.then(|| recent_work_buttons(session))}
            <button on:click=move |_| session.notices.dismiss()>"Dismiss"</button>
        </div>
    }
}

fn risk_banner(session: Session, risk: Risk) -> impl IntoView {
    view! {
        <div class="notice" role="alert">
            <p>{risk.text()}</p>
            {save_button(session)}
        </div>
    }
}

fn save_button(session: Session) -> impl IntoView {
    view! { <button on:click=move |_| session.save_scenario()>"Save the file"</button> }
}

fn recent_work_buttons(session: Session) -> impl IntoView {
    view! {
        <button on:click=move |_| keeping::restore_recent(session)>"Restore it"</button>
        <button on:click=move |_| session.listing_recent.set(true)>"Choose…"</button>
    }
}
