//! When a result is to look stale.

use std::time::Duration;

use leptos::prelude::*;

use super::session::Session;

/// How long an outdated result is shown as it is.
const DELAY: Duration = Duration::from_millis(300);

/// Whether a condition has held for a while. A quick answer then neither flickers, nor shares its
/// processor with a repaint. A delayed CSS transition would repaint at once.
pub fn has_lasted(condition: impl Fn() -> bool + Send + Sync + 'static) -> Memo<bool> {
    let holds = Memo::new(move |_| condition());
    let lasted = RwSignal::new(false);

    // Each run of the effect hands its timer to the next.
    Effect::new(move |last_timer: Option<Option<TimeoutHandle>>| {
        if let Some(timer) = last_timer.flatten() {
            timer.clear();
        }
        lasted.set(false);

        if holds.get() { set_timeout_with_handle(move || _ = lasted.try_set(true), DELAY).ok() } else { None }
    });

    Memo::new(move |_| lasted.get())
}

/// Whether the result is to look stale. On paper, one that is not yet whole is too.
pub fn looks_stale(session: Session) -> Memo<bool> {
    let is_outdated = has_lasted(move || !session.runs.state.get().is_current);

    Memo::new(move |_| {
        if session.printing.get() {
            return !session.is_final();
        }
        is_outdated.get() || session.has_bad_input()
    })
}
