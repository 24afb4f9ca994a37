//! A strip on the rotating ellipsoid, and the pointing that scans it.
//!
//! Along a strip the geodetic vertical turns evenly in one plane. The inertial frame of a pass is the Earth-fixed one
//! at the scenario's epoch. Times are in seconds from that epoch.

use serde::{Deserialize, Serialize};

use crate::{
    astro::{
        Vec3,
        earth::{POLAR_RADIUS, Place, RADIUS, SIDEREAL_RATE, turn_axes},
    },
    model::{camera::Camera, wheels::Bus},
    numeric::linspace,
    study::{
        access::path::Path,
        agile::{
            jet::Jet,
            pointing::{Pointing, Scene},
        },
    },
};

/// The step of the differences that give the satellite's velocity and acceleration, s. They are good to 1 mm/s.
const DIFFERENCE_STEP: f64 = 0.5;
/// The slowest scan that the satellite's own ground speed may set, m/s.
const MIN_SCAN_SPEED: f64 = 500.0;
/// The turn of the vertical, rad, over which the ellipsoid's curvature is measured.
const SMALL_TURN: f64 = 1e-4;
/// The points of a swath's outline along each of its two ends, which curve on the ground if the camera is wide.
const END_POINTS: usize = 9;

/// A strip of ground that is to be imaged.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Strip {
    /// The geodetic vertical at the strip's centre, as an Earth-fixed unit vector.
    pub up: Vec3,
    /// The strip's height above the ellipsoid, m.
    pub height: f64,
    /// A horizontal unit vector along the strip. If it is `None`, the strip lies along the ground track.
    pub direction: Option<Vec3>,
    /// The strip's length, m.
    pub length: f64,
}

/// A strip as one pass scans it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Scan {
    up: Vec3,
    height: f64,
    /// The horizontal unit vector along which the strip is scanned.
    direction: Vec3,
    /// The rate at which the aim point's vertical turns, rad/s.
    turn_rate: f64,
    /// The time that the scan takes, s.
    pub duration: f64,
}

/// Scales a vector by the ellipsoid's semi-axes.
fn stretched(vector: Vec3) -> Vec3 {
    Vec3::new(vector.x * RADIUS, vector.y * RADIUS, vector.z * POLAR_RADIUS)
}

/// The Earth-fixed position, m, that has this vertical and height.
pub fn position(up: Vec3, height: f64) -> Vec3 {
    stretched(stretched(up).normalize()) + up * height
}

/// The place that has this vertical.
pub fn place(up: Vec3) -> Place {
    Place { lat: up.z.clamp(-1.0, 1.0).asin(), lon: up.y.atan2(up.x) }
}

/// The metres on the ground for each radian that the vertical turns toward a horizontal direction.
pub fn curvature_radius(up: Vec3, direction: Vec3) -> f64 {
    let turned = |turn: f64| position((up + direction * turn).normalize(), 0.0);
    (turned(SMALL_TURN) - turned(-SMALL_TURN)).norm() / (2.0 * SMALL_TURN)
}

/// The horizontal unit vector at a heading, rad, from north through east.
pub fn toward(place: Place, heading: f64) -> Vec3 {
    let axes = place.axes();
    axes.north * heading.cos() + axes.east * heading.sin()
}

/// The satellite's Earth-fixed position, m.
pub fn earth_fixed(path: &Path, t: f64) -> Vec3 {
    let pose = path.pose(t);
    pose.zenith * pose.radius
}

/// Converts an inertial vector to Earth-fixed axes at time `t`.
pub fn to_earth(inertial: Vec3, t: f64) -> Vec3 {
    turn_axes(inertial, SIDEREAL_RATE * t)
}

fn to_inertial(earth_fixed: Jet<Vec3>, t: f64) -> Jet<Vec3> {
    earth_fixed.rotated(Vec3::z(), Jet::linear(SIDEREAL_RATE * t, SIDEREAL_RATE).sin_cos())
}

/// Returns the satellite's inertial motion at time `t`, over a spherical Earth.
pub fn scene(path: &Path, t: f64) -> Scene {
    let [before, value, after] = [-DIFFERENCE_STEP, 0.0, DIFFERENCE_STEP].map(|step| earth_fixed(path, t + step));
    let rate = (after - before) / (2.0 * DIFFERENCE_STEP);
    let acceleration = (after - value * 2.0 + before) / (DIFFERENCE_STEP * DIFFERENCE_STEP);

    let satellite = to_inertial(Jet { value, rate, acceleration }, t);
    Scene { t, satellite, earth_rate: Vec3::z() * SIDEREAL_RATE, ground_centre: Vec3::zeros() }
}

/// Returns the outline of the ground that the detector sweeps in a strip, anticlockwise, unless it sees space.
pub fn swath(camera: &Camera, strip: &[Pointing]) -> Option<Vec<Place>> {
    let [first, between @ .., last] = strip else { return None };
    let seen = |(pointing, side): (&Pointing, f64)| {
        let ground = pointing.ground_seen(0.0, side * camera.half_field())?;
        Some(Place::under(to_earth(ground, pointing.t)).place)
    };

    let start = linspace(-1.0, 1.0, END_POINTS).map(|side| (first, side));
    let right = between.iter().map(|pointing| (pointing, 1.0));
    let end = linspace(1.0, -1.0, END_POINTS).map(|side| (last, side));
    let left = between.iter().rev().map(|pointing| (pointing, -1.0));
    start.chain(right).chain(end).chain(left).map(seen).collect()
}

impl Strip {
    /// Returns the strip that runs from one place to another, at a height above the ellipsoid, m.
    pub fn between(start: Place, end: Place, height: f64) -> Self {
        let up = (start.up() + end.up()).normalize();
        let direction = (end.up() - start.up()).normalize();
        Self {
            up,
            height,
            direction: Some(direction),
            length: start.up().angle(&end.up()) * curvature_radius(up, direction),
        }
    }

    /// Returns the scan by a satellite whose closest approach is at time `t`. The scan runs in the direction of travel,
    /// at `speed`, m/s, or by default at the satellite's ground speed (at least `MIN_SCAN_SPEED`).
    pub fn scan(&self, path: &Path, t: f64, speed: Option<f64>) -> Scan {
        let [before, after] = [-DIFFERENCE_STEP, DIFFERENCE_STEP].map(|step| path.pose(t + step).zenith);
        let track = (after - before) * (RADIUS / (2.0 * DIFFERENCE_STEP));
        let ahead =
            (track - self.up * self.up.dot(&track)).try_normalize(1e-6).unwrap_or_else(|| toward(place(self.up), 0.0));

        let direction = self.direction.map_or(ahead, |given| if given.dot(&ahead) < 0.0 { -given } else { given });
        let speed = speed.unwrap_or(track.norm().max(MIN_SCAN_SPEED));
        let turn_rate = speed / curvature_radius(self.up, direction);
        Scan { up: self.up, height: self.height, direction, turn_rate, duration: self.length / speed }
    }
}

impl Scan {
    /// Returns the Earth-fixed position of the strip's centre, m.
    pub fn centre(&self) -> Vec3 {
        position(self.up, self.height)
    }

    /// Returns the scan's heading at the strip's centre, from north through east, rad.
    pub fn heading(&self) -> f64 {
        let [east, north, _] = place(self.up).axes().components(self.direction).into();
        east.atan2(north).rem_euclid(std::f64::consts::TAU)
    }

    /// Returns the pointing at time `t` of a scan that starts at `start`. Before the start, the boresight follows the
    /// strip's extension.
    pub fn pointing(&self, bus: &Bus, path: &Path, start: f64, t: f64) -> Pointing {
        let from_centre = t - start - 0.5 * self.duration;
        let (sin, cos) = Jet::linear(self.turn_rate * from_centre, self.turn_rate).sin_cos();
        let up = cos.along(self.up) + sin.along(self.direction);
        let onward = cos.along(self.direction) - sin.along(self.up);

        // The position is D·u for u along D·up, where D is `stretched`.
        // Its tangent is D times the part of D·onward across u.
        let unit = up.map(stretched).normalize();
        let target = to_inertial(unit.map(stretched) + up.map(|up| up * self.height), t);
        let tangent = unit.cross(onward.map(|onward| stretched(onward) / RADIUS).cross(unit)).map(stretched);

        let ground_centre = target.value - to_earth(up.value, -t) * RADIUS;
        Pointing::tracking(bus, Scene { ground_centre, ..scene(path, t) }, target, to_inertial(tangent, t))
    }
}
