//! The numbers of a designed constellation that a trade, a slider or the command line can set.

use crate::{
    format::walker::{self, Shell},
    model::{
        constellation::Constellation,
        orbit::{MeanOrbit, Orbit},
        shape::Shape,
    },
};

/// A new value for one number of a constellation.
#[derive(Clone, Copy, Debug)]
pub enum Parameter {
    AltitudeKm(f64),
    InclinationDeg(f64),
    /// The number of satellites in a Walker shell.
    Satellites(u32),
    /// The number of planes in a Walker shell.
    Planes(u32),
    /// The phasing F of a Walker shell.
    Phasing(u32),
}

impl Parameter {
    /// Sets the number in every shell. An altitude replaces a repeat cycle, and an inclination replaces a local time.
    /// A constellation that has no such number, such as a catalogue, stays as it is.
    pub fn set(self, constellation: &mut Constellation) {
        match constellation {
            Constellation::Walker { code, orbit: shape, .. } => {
                let Ok(mut shells) = walker::parse(code) else { return };
                shells.iter_mut().for_each(|shell| self.set_in_shell(shell));
                *code = walker::write(&shells);
                self.lift_constraint(shape);
            }
            Constellation::Increments { altitude_km, inclination_deg, orbit: shape, .. }
            | Constellation::Slots { altitude_km, inclination_deg, orbit: shape, .. } => {
                match self {
                    Self::AltitudeKm(km) => *altitude_km = km,
                    Self::InclinationDeg(degrees) => *inclination_deg = degrees,
                    Self::Satellites(_) | Self::Planes(_) | Self::Phasing(_) => {}
                }
                self.lift_constraint(shape);
            }
            Constellation::Satellite { orbit: Orbit::Mean(mean), .. } => self.set_in_orbit(mean),
            Constellation::Satellite { .. } | Constellation::Orbits { .. } | Constellation::Catalog { .. } => {}
        }
    }

    /// Sets the number in one shell of a Walker code.
    pub fn set_in_shell(self, shell: &mut Shell) {
        match self {
            Self::AltitudeKm(km) => shell.altitude_km = km,
            Self::InclinationDeg(degrees) => shell.inclination_deg = degrees,
            Self::Satellites(count) => shell.satellites = count,
            Self::Planes(count) => shell.planes = count,
            Self::Phasing(phasing) => shell.phasing = phasing,
        }
    }

    fn set_in_orbit(self, mean: &mut MeanOrbit) {
        match self {
            Self::AltitudeKm(km) => *mean = MeanOrbit { altitude_km: Some(km), repeat: None, ..*mean },
            Self::InclinationDeg(degrees) => {
                *mean = MeanOrbit { inclination_deg: Some(degrees), local_time_h: None, ..*mean };
            }
            Self::Satellites(_) | Self::Planes(_) | Self::Phasing(_) => {}
        }
    }

    fn lift_constraint(self, shape: &mut Shape) {
        match self {
            Self::AltitudeKm(_) => shape.repeat = None,
            Self::InclinationDeg(_) => *shape = shape.without_local_time(),
            Self::Satellites(_) | Self::Planes(_) | Self::Phasing(_) => {}
        }
    }
}
