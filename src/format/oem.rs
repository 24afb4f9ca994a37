//! Writing a CCSDS Orbit Ephemeris Message (502.0-B-2), in keyword-value notation (KVN).

use std::fmt::Write;

use crate::astro::{elements::State, time::Instant};

/// An OEM of GCRF states in m and m/s, given at seconds from an epoch. Its creation date is its start time, so that
/// the same scenario always gives the same file.
pub fn write(epoch: Instant, states: &[(f64, State)]) -> String {
    let stamp = |t: f64| format!("{:.6}", epoch.after(t)).replace('Z', "");
    let start = stamp(states.first().map_or(0.0, |(t, _)| *t));
    let stop = stamp(states.last().map_or(0.0, |(t, _)| *t));

    let mut text = format!(
        "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = {start}\nORIGINATOR = PHASE ZERO\n\nMETA_START\nOBJECT_NAME = SATELLITE\n\
         OBJECT_ID = UNKNOWN\nCENTER_NAME = EARTH\nREF_FRAME = GCRF\nTIME_SYSTEM = UTC\nSTART_TIME = {start}\n\
         STOP_TIME = {stop}\nMETA_STOP\n\n"
    );
    for (t, state) in states {
        // The standard's units are km and km/s.
        let r = state.position / 1e3;
        let v = state.velocity / 1e3;

        // Writing to a string cannot fail.
        let _ = writeln!(text, "{} {:.6} {:.6} {:.6} {:.9} {:.9} {:.9}", stamp(*t), r.x, r.y, r.z, v.x, v.y, v.z);
    }
    text
}
