//! A state as the report gives it.

use serde::Serialize;

use crate::astro::{
    earth::{Geodetic, Place},
    elements::{Elements, State},
    forces::Dynamics,
};

/// The satellite at one time: its state in GCRF, and the place under it.
#[derive(Debug, Serialize)]
pub struct StateReport {
    pub t_s: f64,
    pub utc: String,
    /// The position in GCRF.
    pub position_m: [f64; 3],
    /// The velocity in GCRF.
    pub velocity_m_s: [f64; 3],
    /// The geodetic latitude. The height, `height_km`, is geodetic too.
    pub lat_deg: f64,
    pub lon_deg: f64,
    pub height_km: f64,
    /// The osculating Keplerian elements, in GCRF.
    pub elements: Option<ElementsReport>,
}

#[derive(Debug, Serialize)]
pub struct ElementsReport {
    pub semi_major_axis_km: f64,
    pub eccentricity: f64,
    pub inclination_deg: f64,
    pub raan_deg: f64,
    pub arg_perigee_deg: f64,
    pub mean_anomaly_deg: f64,
}

impl StateReport {
    /// Returns the report of a GCRF state at `t_s` seconds from the epoch.
    pub fn new(dynamics: &Dynamics, t_s: f64, state: &State) -> Self {
        let Geodetic { place, height } = Place::under(dynamics.environment(t_s).to_fixed * state.position);
        Self {
            t_s,
            utc: format!("{:.3}", dynamics.epoch.after(t_s)),
            position_m: state.position.into(),
            velocity_m_s: state.velocity.into(),
            lat_deg: place.lat.to_degrees(),
            lon_deg: place.lon.to_degrees(),
            height_km: 1e-3 * height,
            elements: Elements::of(state).map(ElementsReport::new),
        }
    }
}

impl ElementsReport {
    fn new(elements: Elements) -> Self {
        Self {
            semi_major_axis_km: 1e-3 * elements.semi_major_axis,
            eccentricity: elements.eccentricity,
            inclination_deg: elements.inclination.to_degrees(),
            raan_deg: elements.raan.to_degrees(),
            arg_perigee_deg: elements.arg_perigee.to_degrees(),
            mean_anomaly_deg: elements.mean_anomaly.to_degrees(),
        }
    }
}
