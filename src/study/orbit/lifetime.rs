//! Lifetime: the orbit-averaged decay under each solar cycle, and what it would take to meet a disposal rule.

pub mod advice;
pub mod decay;
pub mod fall;
pub mod report;
pub mod setup;
pub mod solve;
pub mod sweep;
#[cfg(test)]
pub mod tests;
mod trajectory;

use serde::{Deserialize, Serialize};

use self::{
    advice::{Advice, Adviser},
    decay::{Decay, Stretch},
    sweep::{Sweep, SweepPoint},
};
use crate::study::Step;

#[derive(Serialize, Deserialize)]
pub enum Job {
    Decay(Decay),
    Sweep(Sweep),
    Advise(Adviser),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Part {
    Decay(Stretch),
    Sweep(SweepPoint),
    Advice(Advice),
}

impl Job {
    pub fn run(self) -> Step<Self, Part> {
        match self {
            Self::Decay(decay) => decay.run().map(Self::Decay, Part::Decay),
            Self::Sweep(sweep) => sweep.run().map(Self::Sweep, Part::Sweep),
            Self::Advise(adviser) => adviser.run().map(Self::Advise, Part::Advice),
        }
    }
}
