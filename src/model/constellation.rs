//! The ways to define a constellation.
//!
//! A Walker code is that of Piraux and Fraire's Internet-Draft. Steps from one satellite to the next
//! are eqs. 5-6 of Kim, Song and Chang (2017).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    orbit::{MeanOrbit, Orbit},
    shape::{Shape, check_altitude, check_angle, check_inclination},
};
use crate::format::{
    error::{Checked, Key, Problem, quoted},
    walker::{self, Shell},
};

/// The maximum number of satellites in one constellation.
pub const MAX_SATELLITES: usize = 20_000;

/// A constellation of satellites. An altitude is the mean semi-major axis less the Earth's equatorial radius.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all(serialize = "SCREAMING_SNAKE_CASE", deserialize = "snake_case"))]
pub enum Constellation {
    /// Walker Delta and Star shells.
    Walker {
        #[serde(default)]
        name: String,
        code: String,
        #[serde(default)]
        orbit: Shape,
    },
    /// A pattern in which each satellite is a fixed step in RAAN and in argument of latitude from the one before.
    Increments {
        #[serde(default)]
        name: String,
        altitude_km: f64,
        inclination_deg: f64,
        satellites: u32,
        raan_step_deg: f64,
        phase_step_deg: f64,
        #[serde(default)]
        orbit: Shape,
    },
    /// A list of slots, which give each satellite its own RAAN and argument of latitude.
    Slots {
        #[serde(default)]
        name: String,
        altitude_km: f64,
        inclination_deg: f64,
        slots: Vec<Slot>,
        #[serde(default)]
        orbit: Shape,
    },
    /// A single satellite, whose orbit is given at the scenario's start, in the same forms as in the other studies.
    Satellite {
        #[serde(default)]
        name: String,
        orbit: Orbit,
    },
    /// A list of satellites, each with its own mean elements at the scenario's start.
    Orbits {
        #[serde(default)]
        name: String,
        orbits: Vec<MeanOrbit>,
    },
    /// Real satellites, given by their element sets in TLE or OMM format.
    Catalog {
        #[serde(default)]
        name: String,
        text: String,
    },
}

/// One satellite's position in a constellation, at the scenario's start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Slot {
    /// The RAAN, measured from the equinox of date. If the orbit has a local time, the RAAN is measured from the plane
    /// that has that local time.
    pub raan_deg: f64,
    /// The mean argument of latitude: the argument of perigee plus the mean anomaly.
    pub phase_deg: f64,
}

/// A shell: satellites that share an altitude and an inclination.
#[derive(Clone, Debug)]
pub struct DesignedShell {
    pub altitude_km: f64,
    pub inclination_deg: f64,
    pub slots: Vec<Slot>,
    pub shape: Shape,
}

impl Constellation {
    /// Returns the constellation with the altitude and the inclination that it flies, in place of any that a repeat
    /// cycle or a local time overrules.
    pub fn as_flown(&self) -> Self {
        let fly = |altitude_km: &mut f64, inclination_deg: &mut f64, shape: &Shape| {
            if let Some(flown) = shape.flown(*altitude_km, *inclination_deg) {
                [*altitude_km, *inclination_deg] = flown;
            }
        };

        let mut flown = self.clone();
        match &mut flown {
            Self::Walker { code, orbit, .. } if orbit.local_time_h.is_some() || orbit.repeat.is_some() => {
                if let Ok(mut shells) = walker::parse(code) {
                    shells.iter_mut().for_each(|shell| fly(&mut shell.altitude_km, &mut shell.inclination_deg, orbit));
                    *code = walker::write(&shells);
                }
            }
            Self::Increments { altitude_km, inclination_deg, orbit, .. }
            | Self::Slots { altitude_km, inclination_deg, orbit, .. } => fly(altitude_km, inclination_deg, orbit),
            _ => {}
        }
        flown
    }

    /// The name as it was typed, which may be empty.
    pub fn given_name(&self) -> &str {
        let (Self::Walker { name, .. }
        | Self::Increments { name, .. }
        | Self::Slots { name, .. }
        | Self::Satellite { name, .. }
        | Self::Orbits { name, .. }
        | Self::Catalog { name, .. }) = self;
        name
    }

    /// Returns the constellation's name, or "Constellation N" if it has none. `index` is its position
    /// in the list, from 0.
    pub fn name(&self, index: usize) -> String {
        match self.given_name().trim() {
            "" => format!("Constellation {}", index + 1),
            name => name.into(),
        }
    }

    /// Checks the constellation's values, except for its orbit shape, a single satellite's orbit and
    /// a catalogue's text.
    pub fn check(&self, key: &Key) -> Checked {
        key.at("name").name(self.given_name())?;
        if let Self::Increments { altitude_km, inclination_deg, orbit, .. }
        | Self::Slots { altitude_km, inclination_deg, orbit, .. } = self
        {
            if let Some(spread_h) = orbit.local_time_spread_h {
                return Err(key.at("orbit.local_time_spread_h").refuse(spread_h, "left out unless the kind is walker"));
            }
            check_altitude(&key.at("altitude_km"), *altitude_km)?;
            check_inclination(&key.at("inclination_deg"), *inclination_deg)?;
        }

        match self {
            Self::Satellite { .. } | Self::Catalog { .. } => Ok(()),
            Self::Orbits { orbits, .. } => key.at("orbits").count(orbits.len(), 1, MAX_SATELLITES),
            Self::Walker { code, .. } => check_code(&key.at("code"), code),
            Self::Increments { satellites, raan_step_deg, phase_step_deg, .. } => {
                key.at("satellites").between(*satellites, 1.0, MAX_SATELLITES as f64)?;
                check_angle(&key.at("raan_step_deg"), *raan_step_deg)?;
                check_angle(&key.at("phase_step_deg"), *phase_step_deg)
            }
            Self::Slots { slots, .. } => {
                key.at("slots").count(slots.len(), 1, MAX_SATELLITES)?;
                for (index, slot) in slots.iter().enumerate() {
                    let key = key.at("slots").item(index);
                    check_angle(&key.at("raan_deg"), slot.raan_deg)?;
                    check_angle(&key.at("phase_deg"), slot.phase_deg)?;
                }
                Ok(())
            }
        }
    }

    /// Checks that the constellation is a designed pattern, whose altitude and inclination can be changed. `key` is the
    /// key of the index that selects the constellation.
    pub fn check_movable(&self, key: &Key) -> Checked {
        match self {
            Self::Catalog { .. } => Err(key.fault(
                "is a set of catalogued satellites, whose orbits cannot be varied; choose a designed constellation",
            )),
            Self::Orbits { .. } => {
                Err(key.fault("is a list of orbits, which cannot be varied; choose a Walker constellation"))
            }
            Self::Satellite { .. } => {
                Err(key.fault("is one satellite's orbit, which cannot be varied; choose a Walker constellation"))
            }
            _ => Ok(()),
        }
    }

    /// Returns the shells of a checked constellation. A catalogue, a list of orbits and a single satellite have none.
    pub fn shells(&self) -> Vec<DesignedShell> {
        match *self {
            Self::Satellite { .. } | Self::Orbits { .. } | Self::Catalog { .. } => Vec::new(),
            Self::Walker { ref code, orbit: shape, .. } => {
                let shells = walker::parse(code).unwrap_or_default();
                shells.iter().map(|shell| walker_shell(shell, shape)).collect()
            }
            Self::Increments {
                altitude_km,
                inclination_deg,
                satellites,
                raan_step_deg,
                phase_step_deg,
                orbit: shape,
                ..
            } => {
                let slot = |i| wrapped_slot(f64::from(i) * raan_step_deg, f64::from(i) * phase_step_deg);
                vec![DesignedShell { altitude_km, inclination_deg, slots: (0..satellites).map(slot).collect(), shape }]
            }
            Self::Slots { altitude_km, inclination_deg, ref slots, orbit: shape, .. } => {
                vec![DesignedShell { altitude_km, inclination_deg, slots: slots.clone(), shape }]
            }
        }
    }
}

fn wrapped_slot(raan_deg: f64, phase_deg: f64) -> Slot {
    Slot { raan_deg: raan_deg.rem_euclid(360.0), phase_deg: phase_deg.rem_euclid(360.0) }
}

/// Returns the slots of a Walker shell T/P/F. The number of satellites T must be a multiple of the number of planes P.
///
/// A Delta spreads its RAANs over 360° and a Star over 180°, unless the shape spreads them in local time. Each plane
/// leads the one before by 360°·F/T.
pub fn walker_shell(shell: &Shell, shape: Shape) -> DesignedShell {
    let per_plane = shell.satellites / shell.planes;
    let raan_step_deg = shape.raan_step_deg(shell.planes).unwrap_or(shell.raan_step_deg());
    let lead_deg = shell.lead_deg();

    let mut slots = Vec::new();
    for satellite in 0..shell.satellites {
        let plane = f64::from(satellite / per_plane);
        let index_in_plane = f64::from(satellite % per_plane);
        let phase_deg = shell.first_phase_deg + plane * lead_deg + index_in_plane * 360.0 / f64::from(per_plane);
        slots.push(wrapped_slot(plane * raan_step_deg, phase_deg));
    }
    DesignedShell { altitude_km: shell.altitude_km, inclination_deg: shell.inclination_deg, slots, shape }
}

fn check_code(key: &Key, code: &str) -> Checked {
    let shells = walker::parse(code).map_err(|allowed| key.refuse(quoted(code), allowed))?;
    check_shells(&shells).map_err(|error| key.error(Problem::InPart { quoted_text: quoted(code), error: error.into() }))
}

/// Checks the shells of a Walker code. The parts of a code have no keys, so an error names them in words.
fn check_shells(shells: &[Shell]) -> Checked {
    let part = |name| Key::ROOT.at(name);
    for shell in shells {
        let Shell { satellites, planes, phasing, .. } = *shell;
        check_altitude(&part("the altitude"), shell.altitude_km)?;
        check_inclination(&part("the inclination"), shell.inclination_deg)?;
        check_angle(&part("the first phase"), shell.first_phase_deg)?;
        part("the number of planes").between(planes, 1.0, MAX_SATELLITES as f64)?;

        let divides = satellites > 0 && satellites.is_multiple_of(planes);
        let multiple = format_args!("a positive multiple of the number of planes ({planes})");
        part("the number of satellites").require(divides, satellites.into(), multiple)?;
        part("the phasing").below(phasing.into(), "the number of planes", planes.into())?;
    }

    let total: f64 = shells.iter().map(|shell| f64::from(shell.satellites)).sum();
    part("the total number of satellites").between(total, 1.0, MAX_SATELLITES as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pairs(design: &Constellation) -> Vec<(f64, f64)> {
        design.shells()[0].slots.iter().map(|slot| (slot.raan_deg, slot.phase_deg)).collect()
    }

    #[test]
    fn delta_and_star_spread_their_raans_and_lead_by_the_phasing() {
        let walker = |code: &str| {
            pairs(&Constellation::Walker { name: String::new(), code: code.into(), orbit: Shape::default() })
        };
        assert_eq!(walker("D:550:53:4/2/1"), [(0.0, 0.0), (0.0, 180.0), (180.0, 90.0), (180.0, 270.0)]);
        assert_eq!(walker("S:550:53:2/2/1:10"), [(0.0, 10.0), (90.0, 190.0)]);
    }

    #[test]
    fn the_papers_two_plane_increments_alternate_between_the_planes() {
        let design = Constellation::Increments {
            name: String::new(),
            altitude_km: 720.0,
            inclination_deg: 47.0,
            satellites: 4,
            raan_step_deg: 180.0,
            phase_step_deg: 135.0,
            orbit: Shape::default(),
        };
        assert_eq!(pairs(&design), [(0.0, 0.0), (180.0, 135.0), (0.0, 270.0), (180.0, 45.0)]);
    }

    #[test]
    fn impossible_codes_name_the_part_at_fault() {
        let cases = [
            ("D:550:53:10/3/1", "multiple of the number of planes (3)"),
            ("D:550:53:0/0/0", "the number of planes is 0"),
            ("D:550:53:6/3/3", "the phasing is 3"),
            ("D:50:53:6/3/1", "the altitude is 50"),
            ("D:550:53:4000000000/1/0", "the total number of satellites"),
        ];
        for (code, part) in cases {
            let error = check_code(&Key::ROOT.at("code"), code).unwrap_err().to_string();
            assert!(error.contains(part), "{error}");
        }
    }
}
