//! One satellite over an interval of time, for a study whose scenario has the keys `epoch`, `days` and `orbit`.

use super::{
    path::{Member, Path},
    satellite::{Satellite, mistimed_passes, omitted_force},
};
use crate::{
    astro::{
        earth::Place,
        time::{DAY, Instant},
    },
    format::{
        error::{Checked, key},
        warning::Warning,
    },
    model::{
        copied_orbit::{CopiedOrbit, Start},
        element_set::STALE_DAYS,
        event::Event,
        orbit::Orbit,
    },
};

/// A checked orbit, with its trajectory.
pub struct Flight {
    /// The start of the interval. Every other time is in seconds from it.
    pub epoch: Instant,
    /// The length of the interval, s.
    pub duration: f64,
    pub satellite: Satellite,
    pub path: Path,
}

impl Flight {
    /// Checks the scenario's orbit for an interval whose own keys are already checked.
    pub fn new(orbit: &Orbit, epoch: Instant, days: f64) -> Checked<Self> {
        let duration = days * DAY;
        let satellite = Satellite::new(orbit, &key("orbit"), epoch, duration)?;
        let path =
            Path::new(&satellite.member, epoch, duration).map_err(|_| key("orbit").fault("cannot be propagated"))?;
        Ok(Self { epoch, duration, satellite, path })
    }

    /// Returns an event that happens on board, with the place under the satellite at that time.
    pub fn event(&self, time_s: f64, clause: impl Into<String>) -> Event {
        Event::new(time_s, Place::toward(self.path.pose(time_s).zenith), clause)
    }

    /// Returns the satellite's name for a table of passes.
    pub fn name(&self) -> String {
        self.satellite.entry.as_ref().map_or("Satellite".into(), |entry| entry.name.clone())
    }

    /// Returns the orbit for use in another study, given the scenario's own epoch and orbit.
    pub fn copied(&self, epoch: &str, orbit: &Orbit) -> Option<CopiedOrbit> {
        Some(self.satellite.member.copied(self.epoch)?.given_as(Start { epoch: epoch.into(), orbit: orbit.clone() }))
    }

    /// Warns if the interval is too long for the way in which the orbit is propagated.
    pub fn warning(&self) -> Option<Warning> {
        match &self.satellite.member {
            Member::Designed(orbit) => {
                Some(Warning::new(&key("orbit"), omitted_force("The satellite", orbit, self.duration / DAY)?))
            }
            tracked => {
                let age = tracked.days_from_epoch(self.epoch, self.duration);
                (age > STALE_DAYS).then(|| Warning::new(&key("orbit.text"), mistimed_passes(age)))
            }
        }
    }
}
