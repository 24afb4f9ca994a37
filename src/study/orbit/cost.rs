//! Estimates how long one core takes to propagate an orbit's decay, from a rough forecast of the lifetime.

use super::lifetime::setup::{Setup, YEAR_COST};
use crate::astro::{
    averaged::{AveragedOrbit, AveragedPropagator, MAX_STEP},
    time::YEAR,
};

/// The drag is sampled once a year, through one solar cycle.
const SAMPLED_YEARS: u32 = 11;
/// Each sample follows the decay for this long, s.
const SAMPLE_DURATION: f64 = 60.0;
/// The atmosphere's scale height is about this share of the height.
const SCALE_HEIGHT_SHARE: f64 = 0.12;
/// The short steps just before a re-entry take this long to compute, s.
const DESCENT_COST: f64 = 7e-3;
/// The search for the disposal burn tries about this many decays that last as long as the rule allows.
const DISPOSAL_TRIALS: f64 = 9.0;

/// The computing time of one satellite's decay.
pub struct DecayCost {
    /// The years from the epoch to the re-entry, good to a factor of about three. The value may be infinite.
    pub lifetime: f64,
    /// The computing time for one year of the decay, s.
    pub year: f64,
    mission_years: f64,
}

/// Returns a rough lifetime, in years: the time that drag takes to lower the semi-major axis by half the difference of
/// the apogee and the perigee, plus one scale height.
pub fn rough_lifetime(setup: &Setup) -> f64 {
    let orbit = AveragedOrbit::new(&setup.orbit);
    let [perigee, apogee] = orbit.apsis_heights();
    let fatal_fall = 0.5 * (apogee - perigee) + SCALE_HEIGHT_SHARE * perigee;

    let mut fallen = 0.0;
    for year in (0..SAMPLED_YEARS).map(f64::from) {
        let mut propagator = AveragedPropagator::new(0.0, orbit, 0.0);
        propagator.propagate(&setup.delayed(year * YEAR).forces, SAMPLE_DURATION, |_| ());
        if propagator.has_reentered() {
            return year;
        }

        let yearly = (orbit.semi_major_axis - propagator.orbit.semi_major_axis).max(0.0) * YEAR / SAMPLE_DURATION;
        if fallen + yearly > fatal_fall {
            return year + (fatal_fall - fallen) / yearly;
        }
        fallen += yearly;
    }
    f64::from(SAMPLED_YEARS) * fatal_fall / fallen
}

impl DecayCost {
    pub fn new(setup: &Setup) -> Self {
        let mission_years = setup.mission_end / YEAR;
        let held_years = if setup.is_held { mission_years } else { 0.0 };
        let year = YEAR_COST * MAX_STEP / setup.propagator().max_step();
        Self { lifetime: held_years + rough_lifetime(setup), year, mission_years }
    }

    /// Returns the computing time, s, of the decay for `years` from the epoch, or to re-entry if that comes first.
    pub fn until(&self, years: f64) -> f64 {
        if self.lifetime < years { self.lifetime * self.year + DESCENT_COST } else { years * self.year }
    }

    /// Returns the computing time, s, of the search for the burn that brings the satellite down within `rule_years` of
    /// the mission's end.
    pub fn disposal(&self, rule_years: f64) -> f64 {
        let deadline = self.mission_years + rule_years;
        let trials = if self.lifetime < deadline { 0.0 } else { DISPOSAL_TRIALS };
        self.until(deadline) + trials * (rule_years * self.year + 0.5 * DESCENT_COST)
    }
}
