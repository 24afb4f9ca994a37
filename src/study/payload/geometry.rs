//! The line of sight from a circular orbit to a place abeam of the satellite, on a spherical Earth that does not rotate.

use std::f64::consts::FRAC_PI_2;

use super::scenario::Scenario;
use crate::astro::earth::{MU, RADIUS};

/// A circular orbit.
#[derive(Clone, Copy, Debug)]
pub struct CircularOrbit {
    /// The height above the sphere, m.
    pub altitude: f64,
    /// The speed over that of a circular orbit. It is above 1 if the circle stands in for the perigee of an ellipse.
    speed_ratio: f64,
}

/// One line of sight. Angles are in rad, and are negative on the other side of the ground track.
#[derive(Clone, Copy, Debug)]
pub struct LineOfSight {
    pub off_nadir: f64,
    /// The angle at the ground between the vertical and the satellite.
    pub incidence: f64,
    /// The distance from the satellite to the ground, m.
    pub slant_range: f64,
}

impl CircularOrbit {
    pub fn at_km(altitude_km: f64) -> Self {
        Self { altitude: 1e3 * altitude_km, speed_ratio: 1.0 }
    }

    pub fn of(scenario: &Scenario) -> Self {
        let circle = Self::at_km(scenario.altitude_km);
        Self { speed_ratio: scenario.speed_km_s.map_or(1.0, |km_s| 1e3 * km_s / circle.speed()), ..circle }
    }

    /// Returns the orbit at another altitude, km, with its speed in the same ratio to a circular orbit's.
    pub fn at_altitude(self, altitude_km: f64) -> Self {
        Self { altitude: 1e3 * altitude_km, ..self }
    }

    fn radius(self) -> f64 {
        RADIUS + self.altitude
    }

    /// The orbital speed, m/s.
    pub fn speed(self) -> f64 {
        self.speed_ratio * (MU / self.radius()).sqrt()
    }

    /// The off-nadir angle of the horizon, rad.
    pub fn horizon(self) -> f64 {
        (RADIUS / self.radius()).asin()
    }

    /// Returns the line of sight at an off-nadir angle, rad. One that would miss the Earth ends at the horizon.
    pub fn at_off_nadir(self, off_nadir: f64) -> LineOfSight {
        let sin_incidence = self.radius() / RADIUS * off_nadir.clamp(-FRAC_PI_2, FRAC_PI_2).sin();
        self.at_incidence(sin_incidence.clamp(-1.0, 1.0).asin())
    }

    /// Returns the line of sight that meets the ground at an incidence angle, rad.
    pub fn at_incidence(self, incidence: f64) -> LineOfSight {
        let off_nadir = (RADIUS / self.radius() * incidence.sin()).asin();
        LineOfSight { off_nadir, incidence, slant_range: self.radius() * off_nadir.cos() - RADIUS * incidence.cos() }
    }

    /// The speed, m/s, at which the end of a line of sight moves over the ground.
    pub fn ground_speed(self, sight: LineOfSight) -> f64 {
        self.speed() * RADIUS / self.radius() * sight.central_angle().cos()
    }
}

impl LineOfSight {
    fn central_angle(self) -> f64 {
        self.incidence - self.off_nadir
    }

    /// The distance over the ground from the nadir, m.
    pub fn ground_range(self) -> f64 {
        RADIUS * self.central_angle()
    }
}
