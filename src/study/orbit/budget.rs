//! The Δv and the propellant of a whole mission.

pub mod drift;
pub mod purpose;
pub mod report;
pub mod settings;
#[cfg(test)]
mod tests;
pub mod upkeep;

use serde::{Deserialize, Serialize};

use self::upkeep::{DragUpkeep, MissionOrbit};
use super::{
    lifetime::{
        setup::Setup,
        solve::{Solution, Solver},
    },
    station_keeping::{self, Planner},
};
use crate::study::Step;

#[derive(Serialize, Deserialize)]
pub enum Job {
    Orbit(Setup),
    Drag(Setup),
    Disposal(Box<Solver>),
    Keeping(Box<Planner>),
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    Orbit(MissionOrbit),
    Drag(DragUpkeep),
    Disposal(Solution),
    Keeping(Box<station_keeping::Record>),
}

impl Job {
    pub fn run(self) -> Step<Self, Part> {
        match self {
            Self::Orbit(setup) => Step::done(Part::Orbit(MissionOrbit::new(&setup))),
            Self::Drag(setup) => Step::done(Part::Drag(DragUpkeep::new(&setup))),
            Self::Disposal(solver) => solver.run().map(|rest| Self::Disposal(rest.into()), Part::Disposal),
            Self::Keeping(planner) => planner.run().map(Self::Keeping, Part::Keeping),
        }
    }
}
