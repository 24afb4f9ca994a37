//! The cases of a mission: its satellites at each time of its life. A row of the verdict is the worst of its cases.

use serde::{Deserialize, Serialize};

use super::{
    imaged_area::ImagedArea,
    orbit::{MeanOrbit, Orbit},
};
use crate::astro::{forces::SpaceWeather, secular::MeanElements, time::Instant};

/// The satellites and the times for which a study is run, so that no other can be worse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    /// The whole fleet together, in spans that follow each other from the start to the end. The first has this many days.
    WholeFleet { days: f64 },
    /// The whole fleet in each month. No other study supplies these cases with its products.
    /// If `and_each_satellite` is true, the cases of [`Extent::EachSatelliteFirstAndLast`] are run too, with the products.
    FleetEachMonth { and_each_satellite: bool },
    /// A satellite of each shell, from the start of each month. A shell whose ground track repeats has each of its satellites.
    EachShellEachMonth,
    /// The same, with a satellite of each orbit plane too. The last years are the worst for it.
    EachPlaneEachMonth,
    /// Each satellite, at the start and, if it is adrift, in its last month. A large fleet has each shell and some more.
    EachSatelliteFirstAndLast,
    /// A satellite of each shell, at the start and in the month of its greatest drag.
    EachShellAtGreatestDrag,
    /// A satellite of each shell, from the start.
    EachShellOnce,
}

/// A part of a mission's life, in seconds from its start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub from: f64,
    pub to: f64,
}

/// Some of a mission's satellites at a later time of its life.
pub struct Case {
    pub span: Span,
    /// The instant at which the span begins.
    pub epoch: Instant,
    /// The mean elements at that instant of each satellite that is still in orbit. There is at least one.
    pub orbits: Vec<MeanElements>,
    /// The space weather at that instant, in a high solar cycle.
    pub weather: SpaceWeather,
    /// The area that the mission images, if the case's study asks for it.
    pub imaged_area: Option<ImagedArea>,
}

impl Span {
    pub fn duration(self) -> f64 {
        self.to - self.from
    }

    pub fn middle(self) -> f64 {
        0.5 * (self.from + self.to)
    }
}

impl Case {
    /// Returns the orbit of a case of one satellite.
    pub fn orbit(&self) -> Orbit {
        Orbit::Mean(MeanOrbit::of_elements(&self.orbits[0]))
    }
}
