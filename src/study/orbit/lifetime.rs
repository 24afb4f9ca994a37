//! Lifetime: the orbit-averaged decay under each solar cycle, and what it would take to meet a disposal rule.

pub mod decay;
pub mod report;
pub mod setup;
pub mod solve;
pub mod sweep;
#[cfg(test)]
pub mod tests;

use serde::{Deserialize, Serialize};

use self::{
    decay::{Decay, Stretch},
    solve::{Solution, Solver},
    sweep::{Sweep, SweepPoint},
};
use crate::study::Step;

#[derive(Serialize, Deserialize)]
pub enum Job {
    Decay(Decay),
    Sweep(Sweep),
    Solve(Solver),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Part {
    Decay(Stretch),
    Sweep(SweepPoint),
    Solve(Solution),
}

impl Job {
    pub fn run(self) -> Step<Self, Part> {
        match self {
            Self::Decay(decay) => decay.run().map(Self::Decay, Part::Decay),
            Self::Sweep(sweep) => sweep.run().map(Self::Sweep, Part::Sweep),
            Self::Solve(solver) => solver.run().map(Self::Solve, Part::Solve),
        }
    }
}
