//! The WGS84 ellipsoid, geodetic coordinates and sidereal time.

use std::f64::consts::TAU;

use nalgebra::Vector2;
use serde::{Deserialize, Serialize};

use super::{
    Vec3,
    time::{CENTURY, DAY, Instant},
};

/// Equatorial radius, m (WGS84).
pub const RADIUS: f64 = 6_378_137.0;
/// Flattening (WGS84).
pub const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// Polar radius, m.
pub const POLAR_RADIUS: f64 = RADIUS * (1.0 - FLATTENING);
/// The ellipsoid's first eccentricity, squared.
pub const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);
/// Gravitational parameter, m³/s² (WGS84).
pub const MU: f64 = 3.986_004_418e14;
/// Second zonal harmonic, unnormalised (EGM96).
pub const J2: f64 = 1.082_626_68e-3;

/// Sidereal seconds gained in a century of UT1: the linear term of [`gmst`].
const SIDEREAL_GAIN: f64 = 8_640_184.812_866;
/// The rate of Greenwich mean sidereal time, rad/s.
pub const SIDEREAL_RATE: f64 = TAU / DAY * (1.0 + SIDEREAL_GAIN / CENTURY);

/// Greenwich mean sidereal time, rad, in `0..TAU`. It is the angle from TEME to Earth-fixed axes.
///
/// The IAU 1982 expression: Aoki and others, "The new definition of Universal Time" (1982).
pub fn gmst(at: Instant) -> f64 {
    let t = at.ut1() / CENTURY;
    let seconds = 67_310.548_41 + at.ut1() % DAY + t * (SIDEREAL_GAIN + t * (0.093_104 - 6.2e-6 * t));
    seconds.rem_euclid(DAY) * TAU / DAY
}

/// A vector's components in axes that are rotated by `angle`, rad, about z: the rotation R₃(`angle`).
pub fn turn_axes(vector: Vec3, angle: f64) -> Vec3 {
    let (sin, cos) = angle.sin_cos();
    Vec3::new(cos * vector.x + sin * vector.y, cos * vector.y - sin * vector.x, vector.z)
}

/// A place on the WGS84 ellipsoid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// Geodetic latitude, rad.
    pub lat: f64,
    /// Longitude, rad, east positive.
    pub lon: f64,
}

/// A position in geodetic coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Geodetic {
    pub place: Place,
    /// The height above the ellipsoid, m.
    pub height: f64,
}

/// The topocentric east-north-up (ENU) axes of a place: Earth-fixed unit vectors.
#[derive(Clone, Copy, Debug)]
pub struct Topocentric {
    pub east: Vec3,
    pub north: Vec3,
    pub up: Vec3,
}

/// A direction in a place's sky.
#[derive(Clone, Copy, Debug)]
pub struct LookAngles {
    /// The azimuth from north through east, rad, in `0..TAU`.
    pub azimuth: f64,
    /// The elevation above the geodetic horizontal, rad.
    pub elevation: f64,
}

impl LookAngles {
    /// Returns the look angles of a line of sight, given its east, north and up components.
    pub fn of(line_of_sight: Vec3) -> Self {
        let [east, north, up] = line_of_sight.into();
        Self { azimuth: east.atan2(north).rem_euclid(TAU), elevation: up.atan2(line_of_sight.xy().norm()) }
    }
}

impl Topocentric {
    /// An Earth-fixed vector's components east, north and up.
    pub fn components(&self, vector: Vec3) -> Vec3 {
        Vec3::new(self.east.dot(&vector), self.north.dot(&vector), self.up.dot(&vector))
    }
}

impl Place {
    /// Creates a place from its geodetic latitude and east longitude, °.
    pub fn from_degrees(lat: f64, lon: f64) -> Self {
        Self { lat: lat.to_radians(), lon: lon.to_radians() }
    }

    /// The place where the ray from the Earth's centre along an Earth-fixed `direction` meets the ellipsoid.
    pub fn toward(direction: Vec3) -> Self {
        let lat = direction.z.atan2(direction.xy().norm() * (1.0 - ECCENTRICITY_SQUARED));
        Self { lat, lon: direction.y.atan2(direction.x) }
    }

    /// The geodetic coordinates of an Earth-fixed position, m.
    ///
    /// Two iterations of Bowring, "Transformation from spatial to geographical coordinates" (1976), which
    /// are good to a micrometre anywhere above the surface.
    pub fn under(position: Vec3) -> Geodetic {
        // Coordinates in the meridian plane: from the polar axis, and along it.
        let p = position.xy().norm();
        let z = position.z;

        // Each latitude, geodetic and reduced, is held as a vector along its (cos, sin).
        let mut normal = Vector2::new(p * (1.0 - ECCENTRICITY_SQUARED), z);
        for _ in 0..2 {
            let reduced = Vector2::new(normal.x, normal.y * (1.0 - FLATTENING)).normalize();
            normal.x = p - ECCENTRICITY_SQUARED * RADIUS * reduced.x.powi(3);
            normal.y = z + ECCENTRICITY_SQUARED * RADIUS / (1.0 - FLATTENING) * reduced.y.powi(3);
        }

        let [cos_lat, sin_lat] = normal.normalize().into();
        let place = Self { lat: sin_lat.atan2(cos_lat), lon: position.y.atan2(position.x) };
        let height = p * cos_lat + z * sin_lat - RADIUS * (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
        Geodetic { place, height }
    }

    /// The geodetic vertical: an Earth-fixed unit vector.
    pub fn up(self) -> Vec3 {
        let (sin_lat, cos_lat) = self.lat.sin_cos();
        let (sin_lon, cos_lon) = self.lon.sin_cos();
        Vec3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat)
    }

    /// The directions east, north and up.
    pub fn axes(self) -> Topocentric {
        let east = Vec3::new(-self.lon.sin(), self.lon.cos(), 0.0);
        let up = self.up();
        Topocentric { east, north: up.cross(&east), up }
    }

    /// The radius of curvature in the prime vertical, m.
    fn prime_vertical_radius(self) -> f64 {
        RADIUS / (1.0 - ECCENTRICITY_SQUARED * self.lat.sin().powi(2)).sqrt()
    }

    /// The Earth-fixed position of the surface, m.
    pub fn position(self) -> Vec3 {
        let mut position = self.up() * self.prime_vertical_radius();
        position.z *= 1.0 - ECCENTRICITY_SQUARED;
        position
    }
}

/// The Earth central angle, rad, between a site and a satellite at this geocentric elevation, rad.
/// `ratio` is the site's distance from the centre over the satellite's.
pub fn central_angle(ratio: f64, elevation: f64) -> f64 {
    (ratio * elevation.cos()).acos() - elevation
}

#[cfg(test)]
mod tests {
    use crate::astro::time::calendar;

    use super::*;

    /// Vallado, Fundamentals of Astrodynamics and Applications, example 3-5.
    #[test]
    fn gmst_matches_vallado() {
        let angle = gmst(Instant::from_utc(calendar([1992, 8, 20], [12, 14, 0])));
        assert!((angle.to_degrees() - 152.578_787_81).abs() < 1e-6);
    }

    #[test]
    fn a_place_lies_on_the_ellipsoid_and_is_found_again() {
        let place = Place::from_degrees(-37.0, 145.0);
        let surface = place.position();
        assert!(((surface.xy().norm() / RADIUS).hypot(surface.z / POLAR_RADIUS) - 1.0).abs() < 1e-14);
        assert!((Place::toward(surface).up() - place.up()).norm() < 1e-14);

        let pole = Place::from_degrees(90.0, 0.0);
        for (place, height) in [(place, 4e5), (place, 4e7), (pole, 1e5)] {
            let found = Place::under(place.position() + place.up() * height);
            assert!((found.place.lat - place.lat).abs() < 1e-13);
            assert!((found.height - height).abs() < 1e-6);
        }
    }
}
