//! The result of the orbit study.

use serde::Serialize;

use super::{
    Orbit, Part,
    history::{self, DragLoss, ReportedState, Totals},
    quantity::Quantity,
    records::Records,
    relative,
    rendezvous::Transfer,
    station_keeping::{self, Burn, Direction},
};
use crate::astro::{
    earth::{Geodetic, Place},
    elements::{Elements, State},
    forces::{Dynamics, Force},
    geo::{Equilibrium, GeoBelt},
    time::DAY,
};

/// A Julian year, s.
pub const YEAR: f64 = 365.25 * DAY;
/// Standard gravity, m/s² (exact).
const G0: f64 = 9.806_65;

/// The result of the orbit study.
#[derive(Debug, Serialize)]
pub struct Report {
    /// One for each of `report_at_s`; null after re-entry.
    pub states: Vec<Option<StateReport>>,
    /// The time that was propagated.
    pub flown_s: f64,
    /// When the satellite descended through 100 km, in UTC.
    pub reentry: Option<String>,
    pub mean_acceleration_m_s2: Accelerations,
    /// The minimum and the maximum of each, sampled every 0.1 to 0.3 rad of the orbit.
    pub ranges: Ranges,
    pub eclipses: Eclipses,
    pub drag: Option<Decay>,
    pub geostationary: Option<Geostationary>,
    pub station_keeping: Option<StationKeeping>,
    /// The trajectory without one force, from the trajectory with it.
    pub without: Option<Separation>,
    /// The companion from the first satellite, with no burns.
    pub companion: Option<Separation>,
    /// Null if none was asked for, or none was found.
    pub rendezvous: Option<Transfer>,
    #[serde(skip)]
    pub records: Records,
}

/// The satellite at one time: its state in GCRF, and the place under it.
#[derive(Debug, Serialize)]
pub struct StateReport {
    pub t_s: f64,
    pub utc: String,
    /// In GCRF, as is the velocity.
    pub position_m: [f64; 3],
    pub velocity_m_s: [f64; 3],
    /// Geodetic, as is the height.
    pub lat_deg: f64,
    pub lon_deg: f64,
    pub height_km: f64,
    /// Osculating, in GCRF.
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

/// The time averages of the magnitudes. Null for a force that is off.
#[derive(Debug, Serialize)]
pub struct Accelerations {
    pub central: f64,
    pub harmonics: Option<f64>,
    pub moon: Option<f64>,
    pub sun: Option<f64>,
    pub radiation: Option<f64>,
    pub drag: Option<f64>,
}

/// The elements are osculating, on the true equator of date.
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

/// Penumbra included.
#[derive(Debug, Serialize)]
pub struct Eclipses {
    pub count: u32,
    pub longest_s: Option<f64>,
    pub share_of_time: f64,
}

/// At the starting altitude: means over the first day.
#[derive(Debug, Serialize)]
pub struct Decay {
    /// The loss of semi-major axis.
    pub decay_m_day: f64,
    /// The Δv of drag make-up.
    pub delta_v_m_s_year: f64,
}

/// What is reported of an orbit near GEO.
#[derive(Debug, Serialize)]
pub struct Geostationary {
    /// The slot's, or else the initial longitude.
    pub longitude_deg: f64,
    /// The longitude's acceleration by the geopotential, east positive.
    pub acceleration_deg_day2: f64,
    /// What it costs to cancel that acceleration.
    pub delta_v_m_s_year: f64,
    pub equilibria: Vec<Equilibrium>,
    /// Without burns; null if the box is not left within the duration.
    pub east_west_exit_days: Option<f64>,
    pub north_south_exit_days: Option<f64>,
}

/// The burn plan that holds a slot, and its cost.
#[derive(Debug, Serialize)]
pub struct StationKeeping {
    pub east_west: Axis,
    pub north_south: Axis,
    pub cycle_days: f64,
    pub propellant_kg_year: f64,
    pub burns: Vec<DatedBurn>,
}

/// Station keeping in one direction: east-west or north-south.
#[derive(Debug, Serialize)]
pub struct Axis {
    /// Whether the propagated track stayed in the box.
    pub held: bool,
    pub max_offset_deg: f64,
    pub delta_v_m_s_year: f64,
}

/// A burn, with its time in UTC.
#[derive(Debug, Serialize)]
pub struct DatedBurn {
    pub utc: String,
    #[serde(flatten)]
    pub burn: Burn,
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
        let records = Records::new(scenario, parts);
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
            station_keeping: records.station_keeping.as_ref().and_then(|record| StationKeeping::new(study, record)),
            without: records.without.as_ref().and_then(|comparison| Separation::new(&comparison.difference)),
            companion: records.free_drift.as_ref().and_then(Separation::new),
            rendezvous: records.transfer.as_ref().and_then(|record| record.transfer),
            records,
        }
    }
}

/// An integral over the time propagated so far, divided by that time.
fn time_average(integral: f64, totals: &Totals) -> f64 {
    if totals.elapsed > 0.0 { integral / totals.elapsed } else { 0.0 }
}

impl StateReport {
    /// For a GCRF state, `t_s` from the epoch.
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

impl StationKeeping {
    fn new(study: &Orbit, record: &station_keeping::Record) -> Option<Self> {
        let slot = study.scenario.slot?;
        let east_west = Axis::new(record, Direction::EastWest, slot.half_width_deg)?;
        let north_south = Axis::new(record, Direction::NorthSouth, slot.half_height_deg)?;

        // The rocket equation: Δm = m·(1 − exp(−Δv/vₑ)).
        let delta_v = east_west.delta_v_m_s_year + north_south.delta_v_m_s_year;
        let exhaust_velocity = G0 * slot.keeping?.isp_s;
        let propellant_kg_year = -study.scenario.spacecraft.mass_kg * (-delta_v / exhaust_velocity).exp_m1();

        let epoch = study.nominal.dynamics.epoch;
        let burns =
            record.burns.iter().map(|&burn| DatedBurn { utc: epoch.after(burn.t_s).to_string(), burn }).collect();
        Some(Self { east_west, north_south, cycle_days: record.cycle / DAY, propellant_kg_year, burns })
    }
}

impl Axis {
    fn new(record: &station_keeping::Record, direction: Direction, deadband_deg: f64) -> Option<Self> {
        let offsets = match direction {
            Direction::EastWest => &record.east,
            Direction::NorthSouth => &record.north,
        };
        let max_offset_deg = offsets.max_magnitude()?;

        // An empty `sum` would be −0.
        let burns = record.burns.iter().filter(|burn| burn.direction == direction);
        let delta_v = burns.fold(0.0, |sum, burn| sum + burn.delta_v_m_s.abs());

        Some(Self {
            held: max_offset_deg <= deadband_deg,
            max_offset_deg,
            delta_v_m_s_year: delta_v / record.planned.max(record.cycle) * YEAR,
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
