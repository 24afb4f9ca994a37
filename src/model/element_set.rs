//! An element set as a scenario's orbit, and how far from its epoch one may be used.

use crate::{
    astro::{
        catalog::Sgp4,
        elements::State,
        time::{DAY, Instant},
    },
    format::{
        catalog::{self, Entry},
        error::{Checked, Key, quoted},
        number::{figure, grouped},
    },
};

/// An element set gets a warning if its epoch is this many days from the time of its use.
pub const STALE_DAYS: f64 = 14.0;
/// An element set is not used if its epoch is more than this many days outside the analysis interval.
const MAX_AGE_DAYS: f64 = 365.0;

/// Returns the number of days by which an element set's epoch lies outside the `duration` seconds from `start`. The
/// result is negative if the epoch lies inside that interval.
pub fn age_days(entry: &Entry, start: Instant, duration: f64) -> f64 {
    let epoch_to_start = start.tt() - entry.set.epoch.tt();
    let end_to_epoch = -epoch_to_start - duration;
    epoch_to_start.max(end_to_epoch) / DAY
}

/// Returns a clause for a message, which gives an element set's epoch and its [`age_days`].
pub fn staleness(entry: &Entry, start: Instant, duration: f64) -> String {
    format!(
        "has its epoch at {}, {} days from the study's dates",
        entry.set.epoch,
        figure(age_days(entry, start, duration), 2)
    )
}

/// Returns a clause for a message, which says that the satellite has decayed by the instant `by`.
pub fn decayed(entry: &Entry, by: Instant) -> String {
    format!("{} has decayed by {by}", quoted(&entry.name))
}

/// Returns a clause that says why SGP4 cannot propagate an element set for `duration` seconds from `start`,
/// or `None` if it can.
pub fn fault(entry: &Entry, start: Instant, duration: f64) -> Option<String> {
    if age_days(entry, start, duration) > MAX_AGE_DAYS {
        let staleness = staleness(entry, start, duration);
        return Some(format!("{} {staleness}, but must be within {MAX_AGE_DAYS} days", quoted(&entry.name)));
    }
    Sgp4::decay(&entry.set, start, duration).map(|t| decayed(entry, start.after(t)))
}

/// Reads the one element set in the text at `key`, and refuses it if `fault` gives a reason.
pub fn only(key: &Key, text: &str, fault: impl Fn(&Entry) -> Option<String>) -> Checked<Entry> {
    let unusable = |problem: String| key.fault(format!("cannot be used because of {problem}"));

    let mut catalog = catalog::parse(text).map_err(unusable)?;
    let count = catalog.entries.len() + catalog.left_out.len();
    if count > 1 {
        return Err(key.fault(format!("has {} element sets, but must have one", grouped(count))));
    }

    catalog.leave_out(fault);
    catalog.check_any().map_err(unusable)?;
    Ok(catalog.entries.remove(0))
}

/// The state in TEME that SGP4 gives at an instant, for the set in the text at `key`.
pub fn state(key: &Key, text: &str, at: Instant) -> Checked<State> {
    let entry = only(key, text, |entry| fault(entry, at, 0.0))?;
    let state = Sgp4::new(&entry.set, at).and_then(|model| model.state(0.0));
    state.ok_or_else(|| key.fault(format!("cannot be used: {}", decayed(&entry, at))))
}
