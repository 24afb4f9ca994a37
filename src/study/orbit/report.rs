//! The result of the orbit study.

use serde::Serialize;

use super::{
    Orbit, Part,
    budget::report::BudgetReport,
    history::{self, DragLoss, ReportedState, Totals},
    lifetime::report::LifetimeReport,
    quantity::Quantity,
    records::Records,
    relative,
    rendezvous::Transfer,
    slot::G0,
    state_report::StateReport,
    station_keeping::report::StationKeeping,
};
use crate::astro::{
    forces::{Dynamics, Force},
    geo::{Equilibrium, GeoBelt},
    time::{DAY, YEAR},
};

/// The result of the orbit study.
#[derive(Debug, Serialize)]
pub struct Report {
    /// The state at each time in `report_at_s`. An entry is null if its time is after re-entry.
    pub states: Vec<Option<StateReport>>,
    /// The time that was propagated.
    pub flown_s: f64,
    /// The time at which the satellite descended through 100 km, in UTC.
    pub reentry: Option<String>,
    pub mean_acceleration_m_s2: Accelerations,
    /// The minimum and the maximum of each quantity, from samples every 0.1 to 0.3 rad of the orbit.
    pub ranges: Ranges,
    pub eclipses: Eclipses,
    pub drag: Option<Decay>,
    pub geostationary: Option<Geostationary>,
    pub station_keeping: Option<StationKeeping>,
    pub lifetime: Option<LifetimeReport>,
    /// The Δv budget. It is null if none was asked for, and until all of its jobs are done.
    pub budget: Option<BudgetReport>,
    /// The distance between the trajectory without one force and the trajectory with that force.
    pub without: Option<Separation>,
    /// The distance of the companion from the first satellite, with no burns.
    pub companion: Option<Separation>,
    /// The burns of the rendezvous. They are null if no rendezvous was asked for, or if none was found.
    pub rendezvous: Option<Transfer>,
    #[serde(skip)]
    pub records: Records,
}

/// The time average of the magnitude of each acceleration. The value is null for a force that is off.
#[derive(Debug, Serialize)]
pub struct Accelerations {
    pub central: f64,
    pub harmonics: Option<f64>,
    pub moon: Option<f64>,
    pub sun: Option<f64>,
    pub radiation: Option<f64>,
    pub drag: Option<f64>,
}

/// The minimum and the maximum of each quantity. The elements are osculating, on the true equator of date.
#[derive(Debug, Serialize)]
pub struct Ranges {
    pub semi_major_axis_km: Option<[f64; 2]>,
    pub eccentricity: Option<[f64; 2]>,
    pub inclination_deg: Option<[f64; 2]>,
    pub lat_deg: Option<[f64; 2]>,
    pub lon_deg: Option<[f64; 2]>,
    pub height_km: Option<[f64; 2]>,
    pub beta_deg: Option<[f64; 2]>,
}

/// The statistics of the eclipses, penumbra included.
#[derive(Debug, Serialize)]
pub struct Eclipses {
    pub count: u32,
    pub longest_s: Option<f64>,
    pub share_of_time: f64,
}

/// The effect of drag at the starting altitude, as means over the first day.
#[derive(Debug, Serialize)]
pub struct Decay {
    /// The loss of semi-major axis.
    pub decay_m_day: f64,
    /// The Δv of drag make-up.
    pub delta_v_m_s_year: f64,
}

/// The longitude drift of an orbit near GEO, and the times at which the satellite leaves its box.
#[derive(Debug, Serialize)]
pub struct Geostationary {
    /// The slot's longitude, or the initial longitude if the scenario has no slot.
    pub longitude_deg: f64,
    /// The longitude's acceleration by the geopotential, east positive.
    pub acceleration_deg_day2: f64,
    /// The yearly Δv that cancels the longitude's acceleration.
    pub delta_v_m_s_year: f64,
    pub equilibria: Vec<Equilibrium>,
    /// The time until the longitude leaves the box, with no burns. It is null if there is no slot, or if the longitude
    /// stays in the box for the whole duration.
    pub east_west_exit_days: Option<f64>,
    /// The time until the latitude leaves the box, with no burns. It is null if there is no slot, or if the latitude
    /// stays in the box for the whole duration.
    pub north_south_exit_days: Option<f64>,
}

/// The straight-line distance between two trajectories.
#[derive(Debug, Serialize)]
pub struct Separation {
    pub min_distance_m: f64,
    pub closest_at_s: f64,
    pub max_distance_m: f64,
    pub final_distance_m: f64,
}

impl Report {
    pub(super) fn new(study: &Orbit, parts: Vec<Vec<Part>>) -> Self {
        let scenario = &study.scenario;
        let dynamics = &study.nominal.dynamics;
        let records = Records::new(scenario, study.decays().len(), parts);
        let history = &records.nominal;
        let totals = &history.totals;

        let mut states: Vec<_> = scenario.report_at_s.iter().map(|_| None).collect();
        for &ReportedState { index, state } in &history.states {
            states[index] = Some(StateReport::new(dynamics, scenario.report_at_s[index], &state));
        }

        Self {
            states,
            flown_s: totals.elapsed,
            reentry: totals.reentered.then(|| dynamics.epoch.after(totals.elapsed).to_string()),
            mean_acceleration_m_s2: Accelerations::new(dynamics, totals),
            ranges: Ranges::new(history),
            eclipses: Eclipses {
                count: totals.eclipse_count,
                longest_s: history.eclipses.max(),
                share_of_time: time_average(totals.time_in_eclipse, totals),
            },
            drag: Decay::new(&totals.first_day_drag),
            geostationary: Geostationary::new(study, totals),
            station_keeping: records.station_keeping.as_ref().and_then(|record| station_keeping(study, record)),
            lifetime: study.long_term.and_then(|setup| LifetimeReport::new(scenario, &setup, &records.lifetime)),
            budget: study.long_term.and_then(|setup| {
                let plan = station_keeping(study, &records.budget.keeping);
                BudgetReport::new(scenario, &setup, &records.budget, plan)
            }),
            without: records.without.as_ref().and_then(|comparison| Separation::new(&comparison.difference)),
            companion: records.free_drift.as_ref().and_then(Separation::new),
            rendezvous: records.transfer.as_ref().and_then(|record| record.transfer),
            records,
        }
    }
}

fn station_keeping(study: &Orbit, record: &super::station_keeping::Record) -> Option<StationKeeping> {
    // The rocket equation: Δm = m·(1 − exp(−Δv/vₑ)).
    let exhaust_velocity = G0 * study.scenario.keeping()?.isp_s;
    let propellant = |delta_v: f64| -study.scenario.spacecraft.mass_kg * (-delta_v / exhaust_velocity).exp_m1();
    StationKeeping::new(&study.nominal, &study.control()?, record, propellant)
}

/// An integral over the time propagated so far, divided by that time.
fn time_average(integral: f64, totals: &Totals) -> f64 {
    if totals.elapsed > 0.0 { integral / totals.elapsed } else { 0.0 }
}

impl Accelerations {
    fn new(dynamics: &Dynamics, totals: &Totals) -> Self {
        let mean = |force: Force| dynamics.has(force).then(|| time_average(totals.impulses[force], totals));
        Self {
            central: time_average(totals.impulses.central, totals),
            harmonics: mean(Force::Harmonics),
            moon: mean(Force::Moon),
            sun: mean(Force::Sun),
            radiation: mean(Force::Radiation),
            drag: mean(Force::Drag),
        }
    }

    /// The perturbations that act, strongest first, each with its magnitude in m/s².
    pub fn ranked(&self) -> Vec<(Force, f64)> {
        let mut ranked: Vec<_> = Force::ALL.into_iter().filter_map(|force| Some((force, self.of(force)?))).collect();
        ranked.retain(|&(_, magnitude)| magnitude > 0.0);
        ranked.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        ranked
    }

    fn of(&self, force: Force) -> Option<f64> {
        match force {
            Force::Harmonics => self.harmonics,
            Force::Moon => self.moon,
            Force::Sun => self.sun,
            Force::Radiation => self.radiation,
            Force::Drag => self.drag,
        }
    }
}

impl Ranges {
    fn new(history: &history::Record) -> Self {
        let range = |quantity: Quantity| history.osculating[quantity].range();
        Self {
            semi_major_axis_km: range(Quantity::SemiMajorAxis),
            eccentricity: range(Quantity::Eccentricity),
            inclination_deg: range(Quantity::Inclination),
            lat_deg: range(Quantity::Latitude),
            lon_deg: range(Quantity::Longitude),
            height_km: range(Quantity::Height),
            beta_deg: range(Quantity::Beta),
        }
    }
}

impl Decay {
    fn new(loss: &DragLoss) -> Option<Self> {
        if loss.delta_v <= 0.0 {
            return None;
        }
        Some(Self {
            decay_m_day: loss.semi_major_axis / loss.duration * DAY,
            delta_v_m_s_year: loss.delta_v / loss.duration * YEAR,
        })
    }
}

impl Geostationary {
    fn new(Orbit { scenario, nominal, .. }: &Orbit, totals: &Totals) -> Option<Self> {
        if !nominal.is_geostationary() {
            return None;
        }

        let belt = GeoBelt::new(nominal.dynamics.degree, nominal.dynamics.order);
        let longitude_deg = scenario.slot.map_or_else(|| nominal.initial_longitude_deg(), |slot| slot.longitude_deg);
        let acceleration_deg_day2 = belt.acceleration(longitude_deg);
        // An along-track acceleration f gives λ̈ = −3f/a.
        let along_track = acceleration_deg_day2.abs().to_radians() / (DAY * DAY) * GeoBelt::radius() / 3.0;

        Some(Self {
            longitude_deg,
            acceleration_deg_day2,
            delta_v_m_s_year: along_track * YEAR,
            equilibria: belt.equilibria(),
            east_west_exit_days: totals.east_west_exit.map(|t| t / DAY),
            north_south_exit_days: totals.north_south_exit.map(|t| t / DAY),
        })
    }
}

impl Separation {
    fn new(record: &relative::Record) -> Option<Self> {
        let closest = record.closest?;
        Some(Self {
            min_distance_m: closest.distance,
            closest_at_s: closest.t,
            max_distance_m: record.distance.max()?,
            final_distance_m: record.final_distance?,
        })
    }
}
