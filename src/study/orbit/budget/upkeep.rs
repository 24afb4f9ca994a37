//! The averaged orbit through the mission: its drag make-up, its longest eclipse, and its state at the mission's end.

use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        averaged::AveragedOrbit,
        solar_activity::Cycle,
        sun,
        time::{DAY, YEAR},
    },
    study::orbit::lifetime::setup::Setup,
};

/// The interval at which the eclipse duration is sampled, s. In GEO the longest eclipse is then missed by under 0.1 %.
const ECLIPSE_STEP: f64 = 2.0 * DAY;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct MissionOrbit {
    /// The orbit at the mission's end, under the mean solar cycle or the scenario's constant activity.
    pub at_end: AveragedOrbit,
    /// The duration of the mission's longest eclipse at the initial altitude, s.
    pub longest_eclipse: f64,
    /// The change of inclination in a year, rad, of a sun-synchronous orbit that is kept at its local time.
    pub yearly_tilt: Option<f64>,
}

impl MissionOrbit {
    pub fn new(setup: &Setup) -> Self {
        let dynamics = &setup.forces.dynamics;
        let mut orbit = AveragedOrbit::new(&setup.orbit);

        let mut longest_eclipse: f64 = 0.0;
        for t in (0..=(setup.mission_end / ECLIPSE_STEP) as u32).map(|step| f64::from(step) * ECLIPSE_STEP) {
            if orbit.has_reentered() {
                break;
            }
            longest_eclipse = longest_eclipse.max(orbit.eclipse(sun::direction_of_date(dynamics.epoch.after(t))));
            orbit.drift(dynamics, t, t + ECLIPSE_STEP);
        }
        let yearly_tilt = setup.is_sun_synchronous.then(|| yearly_tilt(setup));
        Self { at_end: setup.at_mission_end().orbit, longest_eclipse, yearly_tilt }
    }
}

/// Returns how far the Sun and the Moon change the inclination in the first year, rad. The plane of a sun-synchronous orbit
/// keeps its angle to the Sun, so the Sun's torque does not average out, and it is the same in every year.
fn yearly_tilt(setup: &Setup) -> f64 {
    let mut orbit = AveragedOrbit::new(&setup.orbit);
    orbit.drift(&setup.forces.dynamics, 0.0, YEAR);
    (orbit.elements().inclination - setup.orbit.inclination).abs()
}

/// The drag make-up Δv that holds the altitude, under one solar cycle.
#[derive(Debug, Serialize, Deserialize)]
pub struct DragUpkeep {
    pub cycle: Cycle,
    /// The Δv in each year of the mission, m/s, at the initial mass. The last entry may cover only part of a year.
    pub yearly: Vec<f64>,
}

impl DragUpkeep {
    pub fn new(setup: &Setup) -> Self {
        let mut propagator = setup.propagator();
        let of_year = |year: u32| {
            let before = propagator.drag_delta_v;
            propagator.propagate(&setup.forces, setup.mission_end.min(f64::from(year) * YEAR), |_| ());
            propagator.drag_delta_v - before
        };
        Self { cycle: setup.cycle(), yearly: (1..=(setup.mission_end / YEAR).ceil() as u32).map(of_year).collect() }
    }

    /// Returns the Δv of the whole mission, m/s.
    pub fn total(&self) -> f64 {
        self.yearly.iter().fold(0.0, |sum, year| sum + year)
    }
}
