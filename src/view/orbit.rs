//! The view of the orbit study.

mod charts;
mod form;
mod slot;
mod summary;

use serde_json::Value;

use super::{
    View,
    about::{About, about},
    common::satellite,
    form::Form,
    sheet::Sheet,
};
use crate::view::sheet::Export;
use crate::{
    format::{csv, oem},
    study::{
        common::carried::{Body, Carried, Start},
        orbit::{
            Orbit,
            report::{Report, StateReport},
        },
    },
};

impl View for Orbit {
    const ABOUT: About = about!("orbit", "Orbit", "What perturbs the orbit, and what does station keeping cost?", [
        "keeping": "A year at 116°E, within ±0.05°",
        "paper": "Paper: its slot, with the Moon",
        "paper-no-moon": "Paper: its slot, without the Moon",
        "paper-table-1": "Paper: its nominal elements (Table 1)",
        "kompsat": "KOMPSAT, at 685 km",
        "low": "A 400 km orbit",
        "gps": "GPS",
        "molniya": "Molniya",
        "rendezvous": "Two satellites: a rendezvous",
    ]);

    fn form(form: &mut Form) {
        form::build(form);
    }

    fn receive(scenario: &mut Self::Scenario, carried: &Carried) {
        let satellite = satellite::Satellite {
            epoch: &mut scenario.epoch,
            orbit: &mut scenario.orbit,
            forces: &mut scenario.forces,
            spacecraft: &mut scenario.spacecraft,
        };
        satellite.receive(carried);
        super::as_json(scenario, |scenario| {
            // Only a nearly geostationary orbit can have a slot.
            if !carried.is_geostationary() {
                scenario["slot"] = Value::Null;
            }
        })
    }

    fn sheet(&self, report: &Report) -> Sheet {
        let exports = [("ephemeris.csv", "Ephemeris as CSV"), ("ephemeris.oem", "Ephemeris as CCSDS OEM")];
        let (scenario, course) = (&self.scenario, &self.course);
        Sheet {
            carried: Carried::integrated(
                &course.start,
                course.dynamics.environment(0.0),
                Start { epoch: scenario.epoch.clone(), orbit: scenario.orbit },
                Body { forces: scenario.forces, spacecraft: scenario.spacecraft },
            ),
            charts: charts::all(self, report),
            tables: summary::tables(self, report),
            exports: exports.map(|(name, label)| Export::new(name, label)).into(),
            ..summary::headline(self, report)
        }
    }

    fn export(&self, _: &Report, name: &str) -> String {
        let (dynamics, states) = (&self.course.dynamics, self.ephemeris());
        if name.ends_with("oem") {
            return oem::write(dynamics.epoch, &states);
        }
        let mut file = String::new();
        let headings = "utc t_s x_m y_m z_m vx_m_s vy_m_s vz_m_s lat_deg lon_deg height_km semi_major_axis_km eccentricity \
                        inclination_deg raan_deg arg_perigee_deg mean_anomaly_deg";
        csv::push_row(&mut file, headings.split_whitespace().map(String::from));
        for state in states.iter().map(|(t, state)| StateReport::new(dynamics, *t, state)) {
            let elements = state.elements.map_or([f64::NAN; 6], |e| {
                [
                    e.semi_major_axis_km,
                    e.eccentricity,
                    e.inclination_deg,
                    e.raan_deg,
                    e.arg_perigee_deg,
                    e.mean_anomaly_deg,
                ]
            });
            let numbers = [
                &[state.t_s][..],
                &state.position_m,
                &state.velocity_m_s,
                &[state.lat_deg, state.lon_deg, state.height_km],
                &elements,
            ]
            .concat();
            csv::push_row(&mut file, [state.utc].into_iter().chain(numbers.into_iter().map(csv::value)));
        }
        file
    }
}
