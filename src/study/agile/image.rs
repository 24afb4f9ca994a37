//! Image motion over a TDI detector, and its mismatch with the motion of the charge.

use nalgebra::Vector2;

use super::{
    history::History,
    jet::Jet,
    manoeuvre::Manoeuvre,
    mtf::mtf,
    pointing::{Pointing, intersect_earth},
};
use crate::{
    astro::Vec3,
    model::camera::{Camera, LineRate},
};

/// The difference between the image's motion and the charge's, at one point of the detector. Each component is the
/// smear, in pixels, that one TDI stage adds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mismatch {
    /// The tangent of the drift angle, between the image's motion and the TDI axis.
    pub direction: f64,
    /// The ratio of the image's speed along the TDI axis to the line rate, less 1.
    pub speed: f64,
}

impl Mismatch {
    /// Returns the magnitude of the larger component.
    pub fn worst(self) -> f64 {
        self.direction.abs().max(self.speed.abs())
    }

    /// Returns the maximum magnitude of each component over some mismatches.
    pub fn envelope(mismatches: impl Iterator<Item = Self>) -> Self {
        let mut envelope = Self::default();
        for mismatch in mismatches {
            envelope.direction = envelope.direction.max(mismatch.direction.abs());
            envelope.speed = envelope.speed.max(mismatch.speed.abs());
        }
        envelope
    }
}

/// The imaging conditions at one time.
#[derive(Clone, Copy, Debug)]
pub struct Exposure {
    /// The time, s, on the same scale as [`Pointing::t`].
    pub t: f64,
    /// The ground sample distance (GSD) at the detector's centre, m.
    pub gsd_along_scan: f64,
    pub gsd_cross_scan: f64,
    /// The TDI line rate, Hz.
    pub line_rate: f64,
    /// The mismatch at the detector's left edge.
    pub left: Mismatch,
    /// The mismatch at the detector's centre.
    pub centre: Mismatch,
    /// The mismatch at the detector's right edge.
    pub right: Mismatch,
}

impl Exposure {
    /// Computes the exposure. If no line rate is given, the rate matches the image's speed at the detector's centre.
    /// Returns `None` if an edge of the detector sees space.
    fn new(camera: &Camera, pointing: &Pointing, line_rate: Option<f64>) -> Option<Self> {
        let left = image_velocity(camera, pointing, -camera.half_field())?;
        let centre = image_velocity(camera, pointing, 0.0)?;
        let right = image_velocity(camera, pointing, camera.half_field())?;

        let line_rate = line_rate.unwrap_or(centre.x);
        let mismatch = |velocity: Vector2<f64>| Mismatch {
            direction: velocity.y / velocity.x,
            speed: velocity.x / line_rate - 1.0,
        };

        // Eq. 1, stretched by the slope of the ground along each axis.
        let slant_range = (pointing.target - pointing.satellite.value).norm();
        let normal_gsd = slant_range * camera.ifov();
        let vertical = pointing.in_body_frame(pointing.vertical());

        Some(Self {
            t: pointing.t,
            gsd_along_scan: normal_gsd * (vertical.x / vertical.z).hypot(1.0),
            gsd_cross_scan: normal_gsd * (vertical.y / vertical.z).hypot(1.0),
            line_rate,
            left: mismatch(left),
            centre: mismatch(centre),
            right: mismatch(right),
        })
    }

    /// The mismatch at all three points of the detector.
    pub fn mismatches(&self) -> [Mismatch; 3] {
        [self.left, self.centre, self.right]
    }
}

/// The image's velocity in pixels a second, x along the TDI axis and y along the detector, at the point of the
/// detector whose field angle has the tangent `cross_scan`. `None` if that point sees space.
fn image_velocity(camera: &Camera, pointing: &Pointing, cross_scan: f64) -> Option<Vector2<f64>> {
    let ground = pointing.ground_seen(0.0, cross_scan)?;
    let ground_velocity = pointing.earth_rate.cross(&ground);

    // The ground's position and velocity as seen from the rotating body frame.
    let position = pointing.in_body_frame(ground - pointing.satellite.value);
    let velocity =
        pointing.in_body_frame(ground_velocity - pointing.satellite.rate) - pointing.body_rate.cross(&position);

    // The derivative of the pinhole projection, −(x, y)/z.
    Some(-(velocity.xy() - position.xy() * velocity.z / position.z) / position.z / camera.ifov())
}

/// Returns the exposure at each sample of each strip, or `None` if an edge of the detector ever sees space.
pub fn exposures(camera: &Camera, history: &History) -> Option<Vec<Vec<Exposure>>> {
    history.strips().map(|strip| strip_exposures(camera, strip)).collect()
}

/// Returns the exposure at each sample of one strip, or `None` if an edge of the detector ever sees space.
pub fn strip_exposures(camera: &Camera, strip: &[Pointing]) -> Option<Vec<Exposure>> {
    let midpoint = Exposure::new(camera, &strip[strip.len() / 2], None)?;
    let line_rate = match camera.line_rate {
        LineRate::Tracking => None,
        LineRate::Fixed => Some(midpoint.line_rate),
    };

    strip.iter().map(|pointing| Exposure::new(camera, pointing, line_rate)).collect()
}

/// Returns the worst MTF at Nyquist over the detector, if the manoeuvre's scan were made at this roll and pitch, rad,
/// with a line rate that tracks the image's speed. Returns `None` if the detector would see space.
pub fn mtf_at_attitude(camera: &Camera, manoeuvre: &Manoeuvre, roll: f64, pitch: f64) -> Option<f64> {
    let geometry = &manoeuvre.spacecraft.geometry;
    let scan_velocity = manoeuvre.pattern.scan_velocity;

    let boresight = Vec3::new(pitch.sin(), -roll.sin() * pitch.cos(), -roll.cos() * pitch.cos());
    let target = intersect_earth(Vec3::z() * geometry.orbit_radius, boresight)?;
    let aim_point = Jet::linear(geometry.ground_under(target, 0.0), scan_velocity);

    let pointing = manoeuvre.spacecraft.point(0.0, aim_point, scan_velocity);
    let exposure = Exposure::new(camera, &pointing, None)?;
    let worst = Mismatch::envelope(exposure.mismatches().into_iter()).worst();

    Some(mtf(camera.stages.into(), worst))
}
