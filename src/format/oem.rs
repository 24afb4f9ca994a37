//! Writing a CCSDS Orbit Ephemeris Message (502.0-B-2), in its keyword form.

use std::fmt::Write;

use crate::astro::{elements::State, time::Instant};

/// An OEM of GCRF states, given at seconds from an epoch. Its creation date is the epoch, so that
/// the same scenario always gives the same file.
pub fn write(epoch: Instant, states: &[(f64, State)]) -> String {
    let stamp = |t: f64| format!("{:.6}", epoch.after(t)).replace('Z', "");
    let (start, stop) =
        (stamp(states.first().map_or(0.0, |state| state.0)), stamp(states.last().map_or(0.0, |state| state.0)));
    let mut text = format!(
        "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = {start}\nORIGINATOR = PHASE ZERO\n\nMETA_START\nOBJECT_NAME = SATELLITE\n\
         OBJECT_ID = UNKNOWN\nCENTER_NAME = EARTH\nREF_FRAME = GCRF\nTIME_SYSTEM = UTC\nSTART_TIME = {start}\n\
         STOP_TIME = {stop}\nMETA_STOP\n\n"
    );
    for (t, state) in states {
        let (r, v) = (state.position / 1e3, state.velocity / 1e3);
        // Writing to a string cannot fail.
        let _ = writeln!(text, "{} {:.6} {:.6} {:.6} {:.9} {:.9} {:.9}", stamp(*t), r.x, r.y, r.z, v.x, v.y, v.z);
    }
    text
}
