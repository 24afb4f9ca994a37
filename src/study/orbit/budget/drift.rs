//! The drift orbits in which a satellite moves along its plane, or to another plane, after a shared launch.
//!
//! A higher circular orbit has a slower argument of latitude and a slower nodal regression. The satellite climbs to the one
//! that loses the wanted angle in the allowed time, waits there, and comes back. The rates are J₂'s secular ones.
//!
//! Limits: the transfers take no time, and the small shift of the RAAN during a phasing is left uncorrected.

use serde::{Deserialize, Serialize};

use super::purpose::Purpose;
use crate::{
    astro::{secular::MeanElements, time::DAY},
    format::{
        error::{Checked, Key},
        number::figure,
    },
    model::launch::Drift,
    numeric::bisect,
    study::orbit::thrust::Thrust,
};

/// A drift orbit lies at most this far above the operational one, m.
const MAX_RISE: f64 = 1500e3;

/// The orbit in which one drift is made.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct DriftOrbit {
    pub purpose: Purpose,
    pub angle_deg: f64,
    pub days: f64,
    /// The height of the drift orbit above the operational one.
    pub rise_km: f64,
    /// The Δv to get there and back.
    pub delta_v_m_s: f64,
}

/// Returns how fast, °/day, an orbit that is `rise` metres higher loses the angle of a phasing or of a drift between planes.
fn rate_deg_day(purpose: Purpose, orbit: &MeanElements, rise: f64) -> f64 {
    let rate = |orbit: &MeanElements| match purpose {
        Purpose::PlaneDrift => orbit.rates().raan,
        _ => orbit.rates().arg_latitude,
    };
    let higher = MeanElements { semi_major_axis: orbit.semi_major_axis + rise, ..*orbit };
    (rate(orbit) - rate(&higher)).abs().to_degrees() * DAY
}

/// Refuses a drift that no orbit makes in its time. `key` is that of the drift.
pub fn check(key: &Key, purpose: Purpose, drift: Drift, orbit: &MeanElements) -> Checked {
    let least_days = (drift.angle_deg / rate_deg_day(purpose, orbit, MAX_RISE)).ceil();
    let allowed = format_args!(
        "at least {}, since a drift of {}° takes that long even in an orbit 1,500 km higher; or launch to each plane",
        figure(least_days, 3),
        figure(drift.angle_deg, 3)
    );
    key.at("days").require(drift.angle_deg == 0.0 || drift.days >= least_days, drift.days, allowed)
}

impl DriftOrbit {
    /// Finds the orbit for a drift that has been checked.
    pub fn new(purpose: Purpose, Drift { angle_deg, days }: Drift, orbit: &MeanElements, thrust: Thrust) -> Self {
        /// This many bisections find the height to under a millimetre.
        const HALVINGS: u32 = 32;

        let rise = bisect(0.0, MAX_RISE, HALVINGS, |rise| days * rate_deg_day(purpose, orbit, rise) < angle_deg);
        let delta_v_m_s = 2.0 * thrust.transfer(orbit.semi_major_axis, orbit.semi_major_axis + rise, 0.0);
        Self { purpose, angle_deg, days, rise_km: 1e-3 * rise, delta_v_m_s }
    }
}
