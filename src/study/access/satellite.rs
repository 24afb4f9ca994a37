//! Turns a scenario's orbit into a satellite for the access search, and warns where the propagation model falls short.

use super::path::{self, Member, Path, PropagationError};
use crate::{
    astro::{
        catalog::Sgp4,
        earth::RADIUS,
        secular::MeanElements,
        time::{DAY, Instant},
    },
    format::{
        catalog::Entry,
        error::{Checked, Key, quoted},
        number::{figure, fixed},
    },
    model::{
        copied_orbit::CopiedOrbit,
        element_set,
        orbit::{self, Orbit},
        shape::{MAX_ALTITUDE_KM, MAX_ECCENTRICITY, MIN_ALTITUDE_KM},
    },
};

/// Under this perigee altitude, m, drag brings an ordinary satellite down within months.
const LOW_PERIGEE: f64 = 300e3;
/// Third-body perturbations matter to an orbit with an apogee altitude above this, m, after this many days.
const DISTANT_APOGEE: f64 = 50_000e3;
const DISTANT_DAYS: f64 = 30.0;
/// Third-body perturbations also matter to a highly elliptical orbit (HEO) whose apogee altitude, m, eccentricity and
/// duration, days, all exceed these.
const HEO_APOGEE: f64 = 20_000e3;
const HEO_ECCENTRICITY: f64 = 0.25;
const HEO_DAYS: f64 = 180.0;

/// A checked satellite.
pub struct Satellite {
    pub member: Member,
    /// The satellite's element set, if its orbit is given as a TLE or an OMM.
    pub entry: Option<Entry>,
}

/// Returns a clause that says why an element set cannot be propagated for `duration` seconds from `start`, or `None` if
/// it can be.
pub fn propagation_fault(entry: &Entry, start: Instant, duration: f64) -> Option<String> {
    if let Some(fault) = element_set::fault(entry, start, duration) {
        return Some(fault);
    }
    Some(match Path::new(&Member::Tracked(entry.set), start, duration).err()? {
        PropagationError::Decayed(t) => element_set::decayed(entry, start.after(t)),
        PropagationError::TooEccentric(e) => format!(
            "{} has an eccentricity of {}, but it must be at most {}",
            quoted(&entry.name),
            figure(e, 3),
            path::MAX_ECCENTRICITY
        ),
    })
}

/// Returns the mean elements of an osculating orbit, and refuses them if they are outside a designed orbit's limits.
fn checked_mean(orbit: &Orbit, key: &Key, start: Instant) -> Checked<MeanElements> {
    orbit::check_ranges(orbit, key)?;
    let [height_key, orbit_key] = orbit.blamed(key);

    let is_small_enough =
        |mean: &MeanElements| mean.eccentricity <= MAX_ECCENTRICITY && mean.altitude_km() <= MAX_ALTITUDE_KM;
    let Some(mean) = orbit.mean_elements(start).filter(is_small_enough) else {
        return Err(orbit_key.fault(format!(
            "must give a closed orbit, with an eccentricity of at most {MAX_ECCENTRICITY} and a mean altitude of at most {} km",
            figure(MAX_ALTITUDE_KM, 1)
        )));
    };

    let perigee_km = 1e-3 * (mean.semi_major_axis * (1.0 - mean.eccentricity) - RADIUS);
    if perigee_km < MIN_ALTITUDE_KM {
        let problem =
            format!("puts the perigee at {} km, but it must be above {MIN_ALTITUDE_KM} km", figure(perigee_km, 3));
        return Err(height_key.fault(problem));
    }
    Ok(mean)
}

impl Satellite {
    /// Checks the orbit at `key`, for `duration` seconds from `start`. An element set follows SGP4. Any other
    /// orbit becomes mean elements, which drift at J₂'s secular rates.
    pub fn new(orbit: &Orbit, key: &Key, start: Instant, duration: f64) -> Checked<Self> {
        let mean = match orbit {
            Orbit::Catalog { text } => {
                let entry =
                    element_set::only(&key.at("text"), text, |entry| propagation_fault(entry, start, duration))?;
                return Ok(Self { member: Member::Tracked(entry.set), entry: Some(entry) });
            }
            Orbit::Mean(mean) => mean.elements(key, start)?,
            osculating => checked_mean(osculating, key, start)?,
        };
        Ok(Self { member: Member::Designed(mean), entry: None })
    }
}

impl Member {
    /// Returns the satellite's orbit at `start`, in the form in which it is copied to another study.
    pub fn copied(&self, start: Instant) -> Option<CopiedOrbit> {
        match self {
            Self::Designed(elements) => Some(CopiedOrbit::designed(elements, start)),
            Self::Tracked(set) => CopiedOrbit::osculating(&Sgp4::new(set, start)?.state(0.0)?, start),
        }
    }

    /// Returns the greatest time from the element set's epoch, in days, within `duration` seconds from `start`. It is 0
    /// for a designed orbit.
    pub fn days_from_epoch(&self, start: Instant, duration: f64) -> f64 {
        let Self::Tracked(set) = self else { return 0.0 };
        let at_start = start.tt() - set.epoch.tt();
        at_start.abs().max((at_start + duration).abs()) / DAY
    }
}

/// Returns the warning for an element set that is propagated this many days from its epoch.
pub fn mistimed_passes(days: f64) -> String {
    format!(
        "The propagation reaches {} days from an element set's epoch. That is fine for statistics, but individual passes \
         will have the wrong times. For a schedule, stay within a week or two of the epoch.",
        fixed(days, 0)
    )
}

/// Returns a warning if drag or third-body gravity matters to a designed orbit over this many days. The model of a
/// designed orbit has J₂ as its only perturbation.
pub fn omitted_force(name: &str, orbit: &MeanElements, days: f64) -> Option<String> {
    let perigee = orbit.semi_major_axis * (1.0 - orbit.eccentricity) - RADIUS;
    let apogee = orbit.semi_major_axis * (1.0 + orbit.eccentricity) - RADIUS;

    // Nobody cancels the lunisolar perturbations on such orbits, as operators do in GEO.
    let is_distant = apogee > DISTANT_APOGEE && days > DISTANT_DAYS;
    let is_heo = apogee > HEO_APOGEE && orbit.eccentricity > HEO_ECCENTRICITY && days > HEO_DAYS;

    if perigee < LOW_PERIGEE && days > 1.0 {
        Some(format!(
            "{name} comes down to {} km, where drag lowers an orbit by kilometres a week or more. These figures \
             assume that thrusters cancel the drag. The Orbit study shows what that costs.",
            figure(1e-3 * perigee, 3)
        ))
    } else if is_distant || is_heo {
        Some(format!(
            "{name} climbs to {} km, where lunar and solar gravity change an orbit within this duration, but they are left \
             out. Use a shorter duration, or see the change in the Orbit study.",
            figure(1e-3 * apogee, 3)
        ))
    } else {
        None
    }
}
