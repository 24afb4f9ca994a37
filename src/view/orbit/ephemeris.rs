//! The ephemeris as CSV.

use crate::{
    astro::{elements::State, forces::Dynamics},
    format::csv,
    study::orbit::report::StateReport,
};

const HEADINGS: &str = "utc t_s x_m y_m z_m vx_m_s vy_m_s vz_m_s lat_deg lon_deg height_km \
                        semi_major_axis_km eccentricity inclination_deg raan_deg arg_perigee_deg mean_anomaly_deg";

/// From seconds after the epoch and GCRF states.
pub fn csv(dynamics: &Dynamics, states: &[(f64, State)]) -> String {
    let mut file = String::new();
    csv::push_row(&mut file, HEADINGS.split_whitespace().map(String::from));

    for (t, state) in states {
        let report = StateReport::new(dynamics, *t, state);
        let numbers = numbers(&report).into_iter().map(csv::value);
        csv::push_row(&mut file, [report.utc].into_iter().chain(numbers));
    }
    file
}

/// The columns after `utc`.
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
