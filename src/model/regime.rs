//! The regions of Earth orbit, which decide the forces that matter and the rule for disposal.

use crate::astro::{earth::RADIUS, geo, secular::MeanElements};

/// The top of the protected region of low orbit, m, in which the disposal rules hold (IADC).
pub const LEO_CEILING: f64 = 2000e3;

/// Returns whether the perigee of a mean orbit lies in the protected region of low orbit. The axis is in m.
pub fn dips_into_low_orbit(semi_major_axis: f64, eccentricity: f64) -> bool {
    semi_major_axis * (1.0 - eccentricity) - RADIUS <= LEO_CEILING
}

/// A geostationary orbit is within this distance, m, of the geostationary radius: the IADC's protected region.
const GEO_BAND: f64 = 200e3;
/// An orbit of a greater eccentricity or inclination, rad, than these is geosynchronous, but holds no slot.
const MAX_SLOT_ECCENTRICITY: f64 = 0.01;
const MAX_SLOT_INCLINATION: f64 = 0.035;
/// Above this eccentricity, raising an orbit does not clear it of the others at its altitude, so it has no graveyard.
pub const MAX_GRAVEYARD_ECCENTRICITY: f64 = 0.1;

/// The orbital regime, which decides the default forces and the rule for disposal. It follows from the orbit itself,
/// whichever way that is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Regime {
    Low,
    /// The mean altitude is above low orbit but the perigee is in it, so the disposal rule of low orbit holds.
    LowPerigee,
    /// A nearly circular orbit above low orbit that holds no geostationary slot, such as a navigation satellite's.
    High,
    /// An eccentric orbit that stays above low orbit.
    HighEccentric,
    Geostationary,
}

impl Regime {
    pub fn of(orbit: &MeanElements) -> Self {
        let MeanElements { semi_major_axis, eccentricity, inclination, .. } = *orbit;
        let holds_a_slot = (semi_major_axis - geo::NOMINAL_RADIUS).abs() < GEO_BAND
            && eccentricity < MAX_SLOT_ECCENTRICITY
            && inclination < MAX_SLOT_INCLINATION;

        if holds_a_slot {
            Self::Geostationary
        } else if semi_major_axis - RADIUS <= LEO_CEILING {
            Self::Low
        } else if dips_into_low_orbit(semi_major_axis, eccentricity) {
            Self::LowPerigee
        } else if eccentricity > MAX_GRAVEYARD_ECCENTRICITY {
            Self::HighEccentric
        } else {
            Self::High
        }
    }

    /// Returns whether drag acts on the orbit, and the disposal rule of low orbit holds.
    pub fn meets_the_air(self) -> bool {
        matches!(self, Self::Low | Self::LowPerigee)
    }
}
