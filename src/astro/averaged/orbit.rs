//! A mean orbit as two vectors, and its motion under the conservative forces.
//!
//! J₂'s secular rotation is exact. The other forces enter Milankovitch's equations, which no eccentricity or
//! inclination makes singular: Rosengren and Scheeres, "On the Milankovitch orbital elements for perturbed Keplerian
//! motion" (2014). In them j is the unit normal times √(1 − e²).
//!
//! Limits: the Sun and Moon act through their quadrupoles, and solar radiation pressure ignores the Earth's shadow.

use nalgebra::Rotation3;
use serde::{Deserialize, Serialize};

use crate::astro::{
    Vec3,
    earth::{MU, RADIUS},
    elements::{Orientation, orientation},
    environment::AU,
    forces::{Dynamics, Force, MOON_MU, SOLAR_PRESSURE, SUN_MU},
    moon,
    propagator::REENTRY_HEIGHT,
    secular::MeanElements,
    sun,
    time::DAY,
};

/// The third zonal harmonic, unnormalised (EGM96).
const J3: f64 = -2.532_656_485e-6;
/// The longest step, s: a seventh of the period of the Moon's tide.
const MAX_STEP: f64 = 2.0 * DAY;

/// Mean elements without an anomaly, on the equator and equinox of date.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct AveragedOrbit {
    /// The mean semi-major axis, m.
    pub semi_major_axis: f64,
    /// The unit vector along the orbit's angular momentum.
    pub normal: Vec3,
    /// The eccentricity vector, which points to the perigee.
    pub eccentricity: Vec3,
}

/// A third body.
struct Attractor {
    direction: Vec3,
    /// μ over the distance cubed, 1/s².
    tide: f64,
}

/// What disturbs the orbit at one time, beside J₂.
struct Disturbances {
    has_j3: bool,
    bodies: [Option<Attractor>; 2],
    /// The acceleration by solar radiation pressure, m/s².
    radiation: Vec3,
}

impl Disturbances {
    fn new(dynamics: &Dynamics, t: f64) -> Self {
        let instant = dynamics.epoch.after(t);
        let has_sunlight = dynamics.sun || dynamics.has(Force::Radiation);
        let to_sun = if has_sunlight { sun::direction_of_date(instant) } else { Vec3::zeros() };

        let sun = dynamics.sun.then(|| Attractor { direction: to_sun, tide: SUN_MU / AU.powi(3) });
        let moon = dynamics.moon.then(|| {
            let position = moon::position_of_date(instant);
            Attractor { direction: position.normalize(), tide: MOON_MU / position.norm().powi(3) }
        });
        let radiation = -to_sun * SOLAR_PRESSURE * dynamics.cr_area_to_mass;
        Self { has_j3: dynamics.degree >= 3, bodies: [sun, moon], radiation }
    }
}

impl AveragedOrbit {
    pub fn new(mean: &MeanElements) -> Self {
        let state = mean.ellipse().state();
        Self::of_vectors(state.momentum(), state.eccentricity())
    }

    /// Creates an orbit from its specific angular momentum, m²/s, and an eccentricity vector, which is projected
    /// onto the orbit plane.
    pub(super) fn of_vectors(momentum: Vec3, eccentricity: Vec3) -> Self {
        let normal = momentum.normalize();
        let eccentricity = eccentricity - normal * normal.dot(&eccentricity);
        let semi_major_axis = momentum.norm_squared() / MU / (1.0 - eccentricity.norm_squared());
        Self { semi_major_axis, normal, eccentricity }
    }

    /// The specific angular momentum, m²/s.
    pub(super) fn momentum(&self) -> Vec3 {
        self.normal * (MU * self.semi_major_axis * (1.0 - self.eccentricity.norm_squared())).sqrt()
    }

    /// Returns the orbit's mean elements, with the satellite placed at the perigee.
    pub fn elements(&self) -> MeanElements {
        let Orientation { inclination, raan, arg_perigee, .. } = orientation(&self.normal, &self.eccentricity);
        MeanElements {
            semi_major_axis: self.semi_major_axis,
            eccentricity: self.eccentricity.norm(),
            inclination,
            raan,
            arg_perigee,
            arg_latitude: arg_perigee,
        }
    }

    /// Returns the heights of the perigee and the apogee above the equatorial radius, m.
    pub fn apsis_heights(&self) -> [f64; 2] {
        let e = self.eccentricity.norm();
        [1.0 - e, 1.0 + e].map(|share| share * self.semi_major_axis - RADIUS)
    }

    /// Whether the perigee has come down to [`REENTRY_HEIGHT`].
    pub fn has_reentered(&self) -> bool {
        let [perigee, _] = self.apsis_heights();
        perigee <= REENTRY_HEIGHT
    }

    /// Returns the orbit after a burn at apogee that puts the perigee at this height, m, and the burn's Δv, m/s.
    pub fn with_perigee(&self, height: f64) -> (Self, f64) {
        let [_, apogee] = self.apsis_heights().map(|height| RADIUS + height);
        let semi_major_axis = 0.5 * (apogee + RADIUS + height);
        let to_perigee = orientation(&self.normal, &self.eccentricity).perigee;
        let after = Self { semi_major_axis, eccentricity: to_perigee * (apogee / semi_major_axis - 1.0), ..*self };
        (after, (self.momentum() - after.momentum()).norm() / apogee)
    }

    /// Returns the orbit after a burn of this size, m/s, against the velocity at apogee. A burn that would put the
    /// perigee under the ground is cut short there.
    pub fn braked(&self, delta_v: f64) -> Self {
        let [_, apogee] = self.apsis_heights().map(|height| RADIUS + height);
        let speed = (self.momentum().norm() / apogee - delta_v).max(0.0);
        let semi_major_axis = 1.0 / (2.0 / apogee - speed * speed / MU);
        let (after, _) = self.with_perigee((2.0 * semi_major_axis - apogee - RADIUS).max(0.0));
        after
    }

    /// Propagates the orbit without drag between two times, in s from the epoch. The propagation stops at re-entry.
    pub fn drift(&mut self, dynamics: &Dynamics, from: f64, to: f64) {
        crate::work::count!(AveragedDrift);
        let steps = ((to - from) / MAX_STEP).ceil();
        let step = (to - from) / steps;

        for index in 0..steps as u32 {
            if self.has_reentered() {
                return;
            }
            let disturbances = Disturbances::new(dynamics, from + (f64::from(index) + 0.5) * step);
            self.precess(dynamics, 0.5 * step);

            // The midpoint rule.
            let halfway = self.disturbed(self, &disturbances, 0.5 * step);
            *self = self.disturbed(&halfway, &disturbances, step);
            self.precess(dynamics, 0.5 * step);
        }
    }

    /// Turns the perigee about the normal, and both about the pole, as J₂ does in this many seconds.
    fn precess(&mut self, dynamics: &Dynamics, duration: f64) {
        if !dynamics.has(Force::Harmonics) || self.has_reentered() {
            return;
        }

        let shape = MeanElements {
            semi_major_axis: self.semi_major_axis,
            eccentricity: self.eccentricity.norm(),
            inclination: self.normal.z.clamp(-1.0, 1.0).acos(),
            ..MeanElements::default()
        };
        let rates = shape.rates();
        let (sin, cos) = (rates.arg_perigee * duration).sin_cos();
        let about_pole = Rotation3::from_axis_angle(&Vec3::z_axis(), rates.raan * duration);

        self.eccentricity = about_pole * (self.eccentricity * cos + self.normal.cross(&self.eccentricity) * sin);
        self.normal = about_pole * self.normal;
    }

    fn j(&self) -> Vec3 {
        // The perigee is under the ground long before e reaches 1, and the orbit is then not used.
        self.normal * (1.0 - self.eccentricity.norm_squared()).max(f64::EPSILON).sqrt()
    }

    /// Returns this orbit after `duration` seconds at the perturbation rates of the orbit `at`.
    fn disturbed(&self, at: &Self, disturbances: &Disturbances, duration: f64) -> Self {
        let a = at.semi_major_axis;
        let e = at.eccentricity;
        let j = at.j();

        // The gradients of the averaged disturbing function R. For radiation pressure f, R = −(3/2)·a·f·e.
        let mut by_e = disturbances.radiation * (-1.5 * a);
        let mut by_j = Vec3::zeros();

        // R = (3/4)·tide·a²·(5(d·e)² − (d·j)² − 2e²), for a body in the direction d.
        for Attractor { direction, tide } in disturbances.bodies.iter().flatten() {
            let scale = 1.5 * tide * a * a;
            by_e += (direction * (5.0 * direction.dot(&e)) - e * 2.0) * scale;
            by_j -= direction * (scale * direction.dot(&j));
        }

        // R = (3/8)·μ·J₃·R³/a⁴ · e_z·(5·j_z²/j⁷ − 1/j⁵).
        if disturbances.has_j3 {
            let j2 = j.norm_squared();
            let scale = 0.375 * MU * J3 * RADIUS.powi(3) / (a.powi(4) * j2.powi(3) * j2.sqrt());
            by_e.z += scale * (5.0 * j.z * j.z - j2);
            by_j += (Vec3::z() * (10.0 * j.z) + j * (5.0 - 35.0 * j.z * j.z / j2)) * (scale * e.z);
        }

        let scale = duration / (MU * a).sqrt();
        let normal = (self.j() + (j.cross(&by_j) + e.cross(&by_e)) * scale).normalize();
        let eccentricity = self.eccentricity + (e.cross(&by_j) + j.cross(&by_e)) * scale;
        Self { normal, eccentricity: eccentricity - normal * normal.dot(&eccentricity), ..*self }
    }
}
