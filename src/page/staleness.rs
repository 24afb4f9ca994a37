//! Decides when a result is styled as out of date.

use std::time::Duration;

use leptos::prelude::*;

use super::session::Session;

/// How long a condition must hold before the page shows it, such as by styling a result as out of date.
const DELAY: Duration = Duration::from_millis(300);

/// Returns whether a condition has held for [`DELAY`]. The delay keeps a quick answer from flickering, and from
/// competing with a repaint for the processor. A delayed CSS transition would not do, because it repaints at once.
pub fn has_lasted(condition: impl Fn() -> bool + Send + Sync + 'static) -> Memo<bool> {
    let holds = Memo::new(move |_| condition());
    let lasted = RwSignal::new(false);

    // Each run of the effect returns its timer, so that the next run can cancel it.
    Effect::new(move |last_timer: Option<Option<TimeoutHandle>>| {
        if let Some(timer) = last_timer.flatten() {
            timer.clear();
        }
        lasted.set(false);

        if holds.get() { set_timeout_with_handle(move || _ = lasted.try_set(true), DELAY).ok() } else { None }
    });

    Memo::new(move |_| lasted.get())
}

/// Returns whether the result should be styled as out of date. In print, an incomplete result also is.
pub fn looks_stale(session: Session) -> Memo<bool> {
    let is_outdated = has_lasted(move || !session.runs.state.get().is_current);

    Memo::new(move |_| {
        if session.printing.get() {
            return !session.is_final();
        }
        // The cases that stand are of the present inputs, though another case is refused.
        let has_only_bad_cases = !session.runs.left_out.read().is_empty() && session.draft.read().is_none();
        is_outdated.get() || session.has_bad_input() && !has_only_bad_cases
    })
}
