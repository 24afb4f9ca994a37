//! The result of the orbit study.

use serde::Serialize;

use super::{
    Orbit, Part, budget,
    companion::{self, Transfer},
    history::{self, Quantity, Totals},
    keeping::{self, Burn, Direction},
    scenario::Slot,
};
use crate::astro::earth::Geodetic;
use crate::astro::{
    earth::Place,
    elements::{Elements, State},
    forces::{Dynamics, Force},
    geo::{Equilibrium, GeoBelt},
    time::DAY,
};

const YEAR: f64 = 365.25 * DAY;
/// Standard gravity, m/s² (exact).
const G0: f64 = 9.806_65;

#[derive(Debug, Serialize)]
pub struct Report {
    /// One for each of `report_at_s`; null after re-entry.
    pub states: Vec<Option<StateReport>>,
    pub flown_s: f64,
    /// When the satellite sank to 100 km.
    pub reentry: Option<String>,
    pub mean_acceleration_m_s2: Accelerations,
    /// The least and the greatest of each, sampled every 0.1 to 0.3 rad of the orbit.
    pub ranges: Ranges,
    pub eclipses: Eclipses,
    pub drag: Option<Decay>,
    pub geostationary: Option<Geostationary>,
    pub station_keeping: Option<StationKeeping>,
    /// The flight without one force, from the flight with it.
    pub without: Option<Separation>,
    pub companion: Option<Separation>,
    /// Null if none was asked for, or none was found.
    pub rendezvous: Option<Transfer>,
    #[serde(skip)]
    pub records: Records,
}

/// What the charts are drawn from.
#[derive(Debug, Default)]
pub struct Records {
    pub budget: budget::Rows,
    pub flight: history::Record,
    pub without: Option<(history::Record, companion::Record)>,
    pub adrift: Option<companion::Record>,
    pub transfer: Option<companion::Record>,
    pub keeping: Option<keeping::Record>,
}

#[derive(Debug, Serialize)]
pub struct StateReport {
    pub t_s: f64,
    pub utc: String,
    pub position_m: [f64; 3],
    pub velocity_m_s: [f64; 3],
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

/// Null for a force that is off.
#[derive(Debug, Serialize)]
pub struct Accelerations {
    pub central: f64,
    pub harmonics: Option<f64>,
    pub moon: Option<f64>,
    pub sun: Option<f64>,
    pub radiation: Option<f64>,
    pub drag: Option<f64>,
}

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

#[derive(Debug, Serialize)]
pub struct Eclipses {
    pub count: u32,
    pub longest_s: Option<f64>,
    pub share_of_time: f64,
}

/// At the starting altitude: means over the first day.
#[derive(Debug, Serialize)]
pub struct Decay {
    pub decay_m_day: f64,
    pub delta_v_m_s_year: f64,
}

#[derive(Debug, Serialize)]
pub struct Geostationary {
    /// The slot's, or the start's.
    pub longitude_deg: f64,
    pub acceleration_deg_day2: f64,
    /// What it costs to cancel that acceleration.
    pub delta_v_m_s_year: f64,
    pub equilibria: Vec<Equilibrium>,
    /// Without burns; null if the box is not left within the span.
    pub east_west_exit_days: Option<f64>,
    pub north_south_exit_days: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct StationKeeping {
    pub east_west: Axis,
    pub north_south: Axis,
    pub cycle_days: f64,
    pub propellant_kg_year: f64,
    pub burns: Vec<DatedBurn>,
}

#[derive(Debug, Serialize)]
pub struct Axis {
    /// Whether the flown track stayed in the box.
    pub held: bool,
    pub max_offset_deg: f64,
    pub delta_v_m_s_year: f64,
}

#[derive(Debug, Serialize)]
pub struct DatedBurn {
    pub utc: String,
    #[serde(flatten)]
    pub burn: Burn,
}

#[derive(Debug, Serialize)]
pub struct Separation {
    pub min_distance_m: f64,
    pub closest_at_s: f64,
    pub max_distance_m: f64,
    pub final_distance_m: f64,
}

impl Records {
    /// The parts come in the order of [`Orbit::plan`].
    fn new(study: &Orbit, parts: Vec<Vec<Part>>) -> Self {
        let mut jobs = parts.into_iter().map(|parts| {
            let mut all: (history::Record, companion::Record, keeping::Record, budget::Rows) = Default::default();
            for part in parts {
                match part {
                    Part::Budget(rows) => all.3 = rows,
                    Part::Survey(record) => all.0.append(*record),
                    Part::Pair(record) => all.1.append(*record),
                    Part::Keep(record) => all.2.append(*record),
                }
            }
            all
        });
        let (mut next, scenario) = (|| jobs.next().unwrap_or_default(), &study.scenario);
        Self {
            budget: next().3,
            flight: next().0,
            without: scenario.without.map(|_| (next().0, next().1)),
            adrift: scenario.companion.map(|_| next().1),
            transfer: scenario.companion.and_then(|companion| companion.rendezvous).map(|_| next().1),
            keeping: scenario.slot.and_then(|slot| slot.keeping).map(|_| next().2),
        }
    }
}

impl Report {
    pub(super) fn new(study: &Orbit, parts: Vec<Vec<Part>>) -> Self {
        let (records, scenario, dynamics) = (Records::new(study, parts), &study.scenario, &study.course.dynamics);
        let (flight, totals) = (&records.flight, records.flight.totals);
        let mut states = Vec::from_iter(scenario.report_at_s.iter().map(|_| None));
        for &(index, state) in &flight.states {
            states[index] = Some(StateReport::new(dynamics, scenario.report_at_s[index], &state));
        }
        let per_second = |total: f64| if totals.flown > 0.0 { total / totals.flown } else { 0.0 };
        let [harmonics, moon, sun, radiation, drag] =
            Force::ALL.map(|force| dynamics.has(force).then(|| per_second(totals.impulses[1 + force as usize])));
        let range = |quantity: Quantity| flight.osculating[quantity as usize].range();
        let [early, speed_lost, size_lost] = totals.early_drag;
        Self {
            states,
            flown_s: totals.flown,
            reentry: totals.reentered.then(|| dynamics.epoch.after(totals.flown).to_string()),
            mean_acceleration_m_s2: Accelerations {
                central: per_second(totals.impulses[0]),
                harmonics,
                moon,
                sun,
                radiation,
                drag,
            },
            ranges: Ranges {
                semi_major_axis_km: range(Quantity::SemiMajorAxis),
                eccentricity: range(Quantity::Eccentricity),
                inclination_deg: range(Quantity::Inclination),
                lat_deg: range(Quantity::Latitude),
                lon_deg: range(Quantity::Longitude),
                height_km: range(Quantity::Height),
                beta_deg: range(Quantity::Beta),
            },
            eclipses: Eclipses {
                count: totals.eclipses,
                longest_s: flight.eclipses.range().map(|range| range[1]),
                share_of_time: per_second(totals.eclipsed),
            },
            drag: (speed_lost > 0.0)
                .then(|| Decay { decay_m_day: size_lost / early * DAY, delta_v_m_s_year: speed_lost / early * YEAR }),
            geostationary: study.course.is_geostationary().then(|| Geostationary::new(study, &totals)),
            station_keeping: scenario
                .slot
                .zip(records.keeping.as_ref())
                .and_then(|(slot, record)| StationKeeping::new(study, slot, record)),
            without: records.without.as_ref().and_then(|(_, pair)| Separation::new(pair)),
            companion: records.adrift.as_ref().and_then(Separation::new),
            rendezvous: records.transfer.as_ref().and_then(|record| record.transfer),
            records,
        }
    }
}

impl StateReport {
    pub fn new(dynamics: &Dynamics, t_s: f64, state: &State) -> Self {
        let Geodetic { place, height } = Place::under(dynamics.environment(t_s).to_fixed * state.position);
        let elements = Elements::of(state).map(|elements| ElementsReport {
            semi_major_axis_km: 1e-3 * elements.semi_major_axis,
            eccentricity: elements.eccentricity,
            inclination_deg: elements.inclination.to_degrees(),
            raan_deg: elements.raan.to_degrees(),
            arg_perigee_deg: elements.arg_perigee.to_degrees(),
            mean_anomaly_deg: elements.mean_anomaly.to_degrees(),
        });
        let (utc, lat_deg, lon_deg) =
            (format!("{:.3}", dynamics.epoch.after(t_s)), place.lat.to_degrees(), place.lon.to_degrees());
        Self {
            t_s,
            utc,
            position_m: state.position.into(),
            velocity_m_s: state.velocity.into(),
            lat_deg,
            lon_deg,
            height_km: 1e-3 * height,
            elements,
        }
    }
}

impl Geostationary {
    fn new(study: &Orbit, totals: &Totals) -> Self {
        let (course, ring) = (&study.course, GeoBelt::new(study.course.dynamics.degree, study.course.dynamics.order));
        let longitude_deg = study
            .scenario
            .slot
            .map_or_else(|| StateReport::new(&course.dynamics, 0.0, &course.start).lon_deg, |slot| slot.longitude_deg);
        let (acceleration_deg_day2, [east_west_exit_days, north_south_exit_days]) =
            (ring.acceleration(longitude_deg), totals.left_box.map(|t| Some(t? / DAY)));
        let delta_v_m_s_year = acceleration_deg_day2.abs().to_radians() / (DAY * DAY) * GeoBelt::radius() / 3.0 * YEAR;
        Self {
            longitude_deg,
            acceleration_deg_day2,
            delta_v_m_s_year,
            equilibria: ring.equilibria(),
            east_west_exit_days,
            north_south_exit_days,
        }
    }
}

impl StationKeeping {
    fn new(study: &Orbit, slot: Slot, record: &keeping::Record) -> Option<Self> {
        let axis = |direction: Direction, half: f64| {
            let [least, most] = record.offsets[direction as usize].range()?;
            let spent = record
                .burns
                .iter()
                .filter(|burn| burn.direction == direction)
                .fold(0.0, |sum, burn| sum + burn.delta_v_m_s.abs());
            Some(Axis {
                held: most.max(-least) <= half,
                max_offset_deg: most.max(-least),
                delta_v_m_s_year: spent / record.planned.max(record.cycle) * YEAR,
            })
        };
        let (east_west, north_south) =
            (axis(Direction::EastWest, slot.half_width_deg)?, axis(Direction::NorthSouth, slot.half_height_deg)?);
        let exhaust_speeds = (east_west.delta_v_m_s_year + north_south.delta_v_m_s_year) / (G0 * slot.keeping?.isp_s);
        let dated =
            |burn: &Burn| DatedBurn { utc: study.course.dynamics.epoch.after(burn.t_s).to_string(), burn: *burn };
        Some(Self {
            east_west,
            north_south,
            cycle_days: record.cycle / DAY,
            propellant_kg_year: -study.scenario.spacecraft.mass_kg * (-exhaust_speeds).exp_m1(),
            burns: record.burns.iter().map(dated).collect(),
        })
    }
}

impl Separation {
    fn new(record: &companion::Record) -> Option<Self> {
        let [closest_at_s, min_distance_m] = record.closest?;
        Some(Self {
            min_distance_m,
            closest_at_s,
            max_distance_m: record.offsets[3].range()?[1],
            final_distance_m: record.last_distance?,
        })
    }
}
