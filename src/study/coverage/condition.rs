//! The smooth conditions that all hold while a sensor sees a point.

use super::sensor::Squint;
use crate::astro::{
    Vec3,
    earth::{ECCENTRICITY_SQUARED, RADIUS},
    lanes::{Lanes, Real, dot},
    secular::Pose,
};

/// A satellite's axes and the Sun's direction, in Earth-fixed components.
#[derive(Clone, Copy)]
pub struct Frame {
    pub radius: f64,
    pub zenith: [f64; 3],
    pub ahead: [f64; 3],
    pub left: [f64; 3],
    pub sun: [f64; 3],
}

impl Frame {
    #[inline(always)]
    pub fn new(pose: &Pose, sun: Vec3) -> Self {
        let (zenith, ahead, left) = (pose.zenith.into(), pose.normal.cross(&pose.zenith).into(), pose.normal.into());
        Self { radius: pose.radius, zenith, ahead, left, sun: sun.into() }
    }
}

/// A place, or one in each lane, with what the conditions need of it.
#[derive(Clone, Copy)]
pub struct Site<T = f64> {
    pub position: [T; 3],
    up: [T; 3],
    /// The length of the vertical from the place to the polar axis.
    normal_radius: T,
    /// How far south of the Earth's centre the vertical meets the polar axis.
    drop: T,
    /// The sine of the least elevation, for [`Condition::OwnMask`].
    sin_mask: T,
}

impl Site {
    /// The place on the ellipsoid with this vertical.
    pub fn new(up: Vec3) -> Self {
        let normal_radius = RADIUS / (1.0 - ECCENTRICITY_SQUARED * up.z * up.z).sqrt();
        let drop = normal_radius * ECCENTRICITY_SQUARED * up.z;
        Self {
            position: (up * normal_radius - Vec3::z() * drop).into(),
            up: up.into(),
            normal_radius,
            drop,
            sin_mask: 0.0,
        }
    }

    /// The place this many metres further up its vertical.
    pub fn raised(self, height: f64) -> Self {
        let position = Vec3::from(self.position) + Vec3::from(self.up) * height;
        Self { position: position.into(), normal_radius: self.normal_radius + height, ..self }
    }

    pub fn with_mask(self, min_elevation_deg: f64) -> Self {
        Self { sin_mask: min_elevation_deg.to_radians().sin(), ..self }
    }

    /// The place in this direction from the Earth's centre.
    pub fn toward(direction: Vec3) -> Self {
        Self::new(Vec3::new(direction.x, direction.y, direction.z / (1.0 - ECCENTRICITY_SQUARED)).normalize())
    }

    #[inline(always)]
    pub fn gather([a, b, c, d]: [&Self; 4]) -> Site<Lanes> {
        macro_rules! lanes {
            ($($field:tt)*) => { Lanes::from_array([a.$($field)*, b.$($field)*, c.$($field)*, d.$($field)*]) };
        }
        Site {
            position: [lanes!(position[0]), lanes!(position[1]), lanes!(position[2])],
            up: [lanes!(up[0]), lanes!(up[1]), lanes!(up[2])],
            normal_radius: lanes!(normal_radius),
            drop: lanes!(drop),
            sin_mask: lanes!(sin_mask),
        }
    }
}

/// One limit of a sensor. Angles are held as their sines, or the squares of them.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    /// The satellite is above an elevation (`sign` 1) or below it (`sign` −1).
    Elevation {
        sin: f64,
        cos_squared: f64,
        sign: f64,
    },
    /// The satellite is above the site's own least elevation.
    OwnMask,
    OffNadir(f64),
    Squint(Squint, f64),
    /// The line of sight lies on the inner side of a plane with this (ahead, right, down) normal.
    Face(Vec3),
    Sun(f64),
}

impl Condition {
    /// For each frame, a margin that is not negative exactly when the condition holds.
    ///
    /// No form takes the root of the range, which turns sharply at a close pass. Each therefore
    /// varies no faster than twice the orbit's rate, and a short polynomial can follow it.
    #[inline(always)]
    pub fn margins<T: Real, const N: usize>(&self, frames: &[Frame; N], site: &Site<T>) -> [T; N] {
        let (p, of) = (&site.position, T::from);
        let p_squared = || p[0] * p[0] + p[1] * p[1] + p[2] * p[2];
        let mut margins = [of(0.0); N];
        macro_rules! each {
            ($frame:ident => $margin:expr) => {
                for (margin, $frame) in margins.iter_mut().zip(frames) {
                    *margin = $margin;
                }
            };
        }
        match *self {
            // From the foot of the vertical on the polar axis, the site is at distance N and the
            // satellite at distance ρ. At elevation e the satellite's height along the vertical is
            // N cos²e + sin e √(ρ² − N² cos²e), which grows with e.
            Self::Elevation { sin, cos_squared, sign } => {
                let (n_cos_squared, drop) = (site.normal_radius * of(cos_squared), site.drop);
                let offset = (drop * site.up[2] - n_cos_squared) * of(sign);
                let constant = drop * drop - site.normal_radius * n_cos_squared;
                each!(f => {
                    let square = of(f.radius * f.radius) + of(2.0 * f.radius * f.zenith[2]) * drop + constant;
                    dot(&f.zenith, &site.up) * of(sign * f.radius) + offset - square.root() * of(sign * sin)
                });
            }
            // The same, with an angle for each site.
            Self::OwnMask => {
                let n_cos_squared = site.normal_radius * (of(1.0) - site.sin_mask * site.sin_mask);
                let offset = site.drop * site.up[2] - n_cos_squared;
                let constant = site.drop * site.drop - site.normal_radius * n_cos_squared;
                each!(f => {
                    let square = of(f.radius * f.radius) + of(2.0 * f.radius * f.zenith[2]) * site.drop + constant;
                    dot(&f.zenith, &site.up) * of(f.radius) + offset - square.root() * site.sin_mask
                });
            }
            Self::OffNadir(sin_squared) => each!(f => {
                let (up, r) = (dot(&f.zenith, p), of(f.radius));
                (r - up) * (r - up) * of(sin_squared) - (p_squared() - up * up) * of(1.0 - sin_squared)
            }),
            Self::Squint(Squint::Azimuth, sin_squared) => each!(f => {
                let (ahead, left) = (dot(&f.ahead, p), dot(&f.left, p));
                left * left * of(sin_squared) - ahead * ahead * of(1.0 - sin_squared)
            }),
            Self::Squint(Squint::Cone, sin_squared) => each!(f => {
                let (ahead, up, r) = (dot(&f.ahead, p), dot(&f.zenith, p), of(f.radius));
                (r * (r - up - up) + p_squared()) * of(sin_squared) - ahead * ahead
            }),
            Self::Face(normal) => each!(f => {
                let turned = Vec3::from(f.ahead) * normal.x - Vec3::from(f.left) * normal.y - Vec3::from(f.zenith) * normal.z;
                dot(&turned.into(), p) + of(f.radius * normal.z)
            }),
            Self::Sun(sin) => each!(f => dot(&f.sun, &site.up) - of(sin)),
        }
        margins
    }
}
