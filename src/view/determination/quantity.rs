//! The quantity whose error a chart shows: position or velocity.

use crate::study::determination::{
    case::Errors,
    history::{AxisVariances, Variances},
    scenario::{Statistic, View},
    statistics::Statistics,
};

/// Velocity errors are shown in cm/s, as in the paper.
pub const CM_PER_M: f64 = 100.0;

#[derive(Clone, Copy)]
pub enum Quantity {
    Position,
    Velocity,
}

impl Quantity {
    pub fn of(view: View) -> Self {
        if view.velocity { Self::Velocity } else { Self::Position }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Position => "Position error",
            Self::Velocity => "Velocity error",
        }
    }

    pub fn title_with(self, statistic: Statistic) -> String {
        format!("{}, {}", self.title(), statistic.name())
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Position => "m",
            Self::Velocity => "cm/s",
        }
    }

    /// Converts an error from SI units to the unit that is shown: m for position, and cm/s for velocity.
    pub fn shown(self, error: f64) -> f64 {
        match self {
            Self::Position => error,
            Self::Velocity => CM_PER_M * error,
        }
    }

    pub fn statistics(self, errors: &Errors) -> Statistics {
        match self {
            Self::Position => errors.position_m,
            Self::Velocity => errors.velocity_m_s,
        }
    }

    pub fn variances(self, variances: &Variances) -> AxisVariances {
        match self {
            Self::Position => variances.position,
            Self::Velocity => variances.velocity,
        }
    }
}
