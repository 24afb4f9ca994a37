//! The orbit study's ephemeris files, as CSV and as CCSDS OEM.

use crate::{
    astro::{elements::State, forces::Dynamics, time::DAY},
    format::{
        csv,
        number::figure,
        oem::{self, Version},
    },
    study::orbit::{
        Orbit,
        ephemeris::{Arc, Sampling},
        report::Report,
        state_report::StateReport,
    },
    view::sheet::{Export, Sheet},
};

const HEADINGS: &str = "utc t_s x_m y_m z_m vx_m_s vy_m_s vz_m_s lat_deg lon_deg height_km \
                        semi_major_axis_km eccentricity inclination_deg raan_deg arg_perigee_deg mean_anomaly_deg";

/// The file name prefix of an ephemeris that includes the station-keeping burns.
const KEPT: &str = "kept";
/// The file name suffix of an OEM of version 1.0.
const VERSION_ONE: &str = "-1.0.oem";

/// Adds the ephemeris files to the sheet's exports, with a note if an OEM ends before the propagation does.
pub fn offer(study: &Orbit, report: &Report, sheet: &mut Sheet) {
    let kept = report.station_keeping.as_ref().map(|_| (KEPT, "Ephemeris with station keeping"));
    for (stem, label) in [("ephemeris", "Ephemeris")].into_iter().chain(kept) {
        for (ending, format) in [(".csv", "CSV"), (".oem", "CCSDS OEM"), (VERSION_ONE, "OEM 1.0")] {
            sheet.exports.push(Export::new(&format!("{stem}{ending}"), &format!("{label} as {format}")));
        }
    }
    sheet.withheld = early_end(study);
}

fn early_end(study: &Orbit) -> Option<String> {
    let Sampling { duration, .. } = study.message_sampling();
    let days = figure(duration / DAY, 3);
    (duration < study.nominal.duration)
        .then(|| format!("An OEM has only the first {days} days, so that its states are near enough to interpolate."))
}

/// Returns the text of the ephemeris file called `name`. The name selects the trajectory and the format.
pub fn file(study: &Orbit, report: &Report, name: &str) -> String {
    let dynamics = &study.nominal.dynamics;
    let arcs = |sampling: Sampling| -> Vec<Arc> {
        match report.records.station_keeping.as_ref().filter(|_| name.starts_with(KEPT)) {
            Some(plan) => study.kept_ephemeris(plan, sampling),
            None => vec![study.ephemeris(sampling)],
        }
    };
    if !name.ends_with(".oem") {
        return csv(dynamics, &arcs(study.table_sampling()).concat());
    }

    let mut comments = Vec::from_iter(early_end(study));
    if study.is_export_step_coarse() {
        comments.push("These states are too far apart to interpolate.".into());
    }
    let version = if name.ends_with(VERSION_ONE) { Version::One } else { Version::Two };
    oem::write(version, &study.exported_object(), dynamics.epoch, &arcs(study.message_sampling()), &comments)
}

/// Returns a CSV ephemeris. Each entry of `states` is a time in seconds from the epoch and a state in GCRF.
fn csv(dynamics: &Dynamics, states: &[(f64, State)]) -> String {
    let mut file = String::new();
    csv::push_row(&mut file, HEADINGS.split_whitespace().map(String::from));

    for (t, state) in states {
        let report = StateReport::new(dynamics, *t, state);
        let numbers = numbers(&report).into_iter().map(csv::value);
        csv::push_row(&mut file, [report.utc].into_iter().chain(numbers));
    }
    file
}

/// Returns a state's values for the CSV columns that follow `utc`.
fn numbers(state: &StateReport) -> Vec<f64> {
    let mut numbers = vec![state.t_s];
    numbers.extend(state.position_m);
    numbers.extend(state.velocity_m_s);
    numbers.extend([state.lat_deg, state.lon_deg, state.height_km]);

    numbers.extend(match &state.elements {
        Some(elements) => [
            elements.semi_major_axis_km,
            elements.eccentricity,
            elements.inclination_deg,
            elements.raan_deg,
            elements.arg_perigee_deg,
            elements.mean_anomaly_deg,
        ],
        None => [f64::NAN; 6],
    });
    numbers
}
