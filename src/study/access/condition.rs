//! The access constraints: smooth conditions that all hold while a sensor sees a point.
//!
//! Vectors are Earth-fixed and lengths are in metres. The pyramid's test is eq. 1 of Kim, Song and
//! Chang (2017); the forms of the other margins are our own.

use crate::{
    astro::{
        Vec3,
        earth::{ECCENTRICITY_SQUARED, RADIUS},
        lanes::{Lanes, Real, dot},
        secular::Pose,
    },
    model::sensor::Squint,
};

/// A satellite's local orbital axes and the Sun's direction, as Earth-fixed unit vectors.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The satellite's distance from the Earth's centre, m.
    pub radius: f64,
    /// The radial axis, which points away from the Earth's centre.
    pub zenith: [f64; 3],
    /// The along-track axis.
    pub ahead: [f64; 3],
    /// The cross-track axis, which points along the orbit's angular momentum.
    pub left: [f64; 3],
    pub sun: [f64; 3],
}

impl Frame {
    #[inline(always)]
    pub fn new(pose: &Pose, sun: Vec3) -> Self {
        Self {
            radius: pose.radius,
            zenith: pose.zenith.into(),
            ahead: pose.normal.cross(&pose.zenith).into(),
            left: pose.normal.into(),
            sun: sun.into(),
        }
    }
}

/// A ground point, or one in each SIMD lane, with the quantities that the access conditions need.
#[derive(Clone, Copy)]
pub struct Site<T = f64> {
    pub position: [T; 3],
    /// The geodetic vertical.
    up: [T; 3],
    /// The length of the vertical from the place to the polar axis: the prime vertical radius N, plus the height.
    normal_radius: T,
    /// How far south of the Earth's centre the vertical meets the polar axis: N·e²·sin(latitude).
    axis_offset: T,
    /// The sine of the minimum elevation, for [`Condition::OwnMask`].
    sin_mask: T,
}

impl Site {
    /// Returns the site on the ellipsoid whose geodetic vertical is the unit vector `up`.
    pub fn new(up: Vec3) -> Self {
        let normal_radius = RADIUS / (1.0 - ECCENTRICITY_SQUARED * up.z * up.z).sqrt();
        let axis_offset = normal_radius * ECCENTRICITY_SQUARED * up.z;
        let position = up * normal_radius - Vec3::z() * axis_offset;
        Self { position: position.into(), up: up.into(), normal_radius, axis_offset, sin_mask: 0.0 }
    }

    /// Returns this site moved up its vertical by `height`, m.
    pub fn raised(self, height: f64) -> Self {
        let position = Vec3::from(self.position) + Vec3::from(self.up) * height;
        Self { position: position.into(), normal_radius: self.normal_radius + height, ..self }
    }

    pub fn with_mask(self, min_elevation_deg: f64) -> Self {
        Self { sin_mask: min_elevation_deg.to_radians().sin(), ..self }
    }

    /// Returns the site on the ellipsoid that lies in this direction from the Earth's centre.
    pub fn toward(direction: Vec3) -> Self {
        Self::new(Vec3::new(direction.x, direction.y, direction.z / (1.0 - ECCENTRICITY_SQUARED)).normalize())
    }

    /// Packs four sites into one, with a site in each SIMD lane.
    #[inline(always)]
    pub fn gather([a, b, c, d]: [&Self; 4]) -> Site<Lanes> {
        macro_rules! lanes {
            ($($field:tt)*) => { Lanes::from_array([a.$($field)*, b.$($field)*, c.$($field)*, d.$($field)*]) };
        }
        Site {
            position: [lanes!(position[0]), lanes!(position[1]), lanes!(position[2])],
            up: [lanes!(up[0]), lanes!(up[1]), lanes!(up[2])],
            normal_radius: lanes!(normal_radius),
            axis_offset: lanes!(axis_offset),
            sin_mask: lanes!(sin_mask),
        }
    }
}

/// One limit of a sensor. Its angle is held as a sine or a square of one, so that no margin needs trigonometry.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    /// The satellite is above an elevation (`sign` 1) or below it (`sign` −1).
    Elevation { sin: f64, cos_squared: f64, sign: f64 },
    /// The satellite is above the site's own elevation mask.
    OwnMask,
    /// The line of sight is within an angle of the nadir.
    OffNadir { sin_squared: f64 },
    /// The line of sight is within an angle of broadside.
    Squint { kind: Squint, sin_squared: f64 },
    /// The line of sight lies on the inner side of a plane with this (ahead, right, down) normal.
    Face { normal: Vec3 },
    /// The Sun is above an elevation at the site.
    SunElevation { sin: f64 },
}

impl Condition {
    /// Returns, for each frame, a margin that is not negative exactly when the condition holds. Only the margin's sign
    /// has a meaning.
    ///
    /// No form takes the square root that gives the slant range, which turns sharply at a close pass. Each
    /// therefore varies no faster than twice the orbit's rate, and a short polynomial can follow it.
    #[inline(always)]
    pub fn margins<T: Real, const N: usize>(&self, frames: &[Frame; N], site: &Site<T>) -> [T; N] {
        // `of` puts a number in every lane.
        let of = T::from;
        let p = &site.position;
        let p_squared = || p[0] * p[0] + p[1] * p[1] + p[2] * p[2];
        let sin_latitude = site.up[2];
        let d = site.axis_offset;

        // The loop over the frames stands inside each arm, so that the condition is matched only once.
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
            // satellite at distance ρ, where ρ² = r² + 2·z·d + d². At elevation e the satellite's height
            // along the vertical is N cos²e + sin e √(ρ² − N² cos²e), which grows with e. The margin is
            // its true height less that.
            Self::Elevation { sin, cos_squared, sign } => {
                let n_cos_squared = site.normal_radius * of(cos_squared);
                let offset = (d * sin_latitude - n_cos_squared) * of(sign);
                let constant = d * d - site.normal_radius * n_cos_squared;
                each!(f => {
                    let square = of(f.radius * f.radius) + of(2.0 * f.radius * f.zenith[2]) * d + constant;
                    dot(&f.zenith, &site.up) * of(sign * f.radius) + offset - square.root() * of(sign * sin)
                });
            }
            // This is the margin of `Elevation`, with each site's own mask as the angle.
            Self::OwnMask => {
                let n_cos_squared = site.normal_radius * (of(1.0) - site.sin_mask * site.sin_mask);
                let offset = d * sin_latitude - n_cos_squared;
                let constant = d * d - site.normal_radius * n_cos_squared;
                each!(f => {
                    let square = of(f.radius * f.radius) + of(2.0 * f.radius * f.zenith[2]) * d + constant;
                    dot(&f.zenith, &site.up) * of(f.radius) + offset - square.root() * site.sin_mask
                });
            }
            // With the line of sight split at the satellite: down²·sin²η − horizontal²·cos²η.
            Self::OffNadir { sin_squared } => each!(f => {
                let up = dot(&f.zenith, p);
                let down = of(f.radius) - up;
                down * down * of(sin_squared) - (p_squared() - up * up) * of(1.0 - sin_squared)
            }),
            // |ahead / left| ≤ tan ψ, squared and cleared of fractions.
            Self::Squint { kind: Squint::Azimuth, sin_squared } => each!(f => {
                let ahead = dot(&f.ahead, p);
                let left = dot(&f.left, p);
                left * left * of(sin_squared) - ahead * ahead * of(1.0 - sin_squared)
            }),
            // The condition is |ahead / range| ≤ sin ψ, squared and cleared of fractions.
            Self::Squint { kind: Squint::Cone, sin_squared } => each!(f => {
                let ahead = dot(&f.ahead, p);
                let up = dot(&f.zenith, p);
                let r = of(f.radius);
                let range_squared = r * (r - up - up) + p_squared();
                range_squared * of(sin_squared) - ahead * ahead
            }),
            // The line of sight, p − r·zenith, along the face's normal.
            Self::Face { normal } => each!(f => {
                let earth_fixed =
                    Vec3::from(f.ahead) * normal.x - Vec3::from(f.left) * normal.y - Vec3::from(f.zenith) * normal.z;
                dot(&earth_fixed.into(), p) + of(f.radius * normal.z)
            }),
            Self::SunElevation { sin } => each!(f => dot(&f.sun, &site.up) - of(sin)),
        }
        margins
    }
}
