//! From a place on the ground to the attitude, its rate and the torque (the paper's steps 6 and 7).
//!
//! Inertial axes are those of the orbit at time 0: x ahead, y along its normal, z up. Body axes are
//! the detector's TDI direction, the direction along the detector, and the boresight.
//!
//! Limits: a circular orbit over a sphere, and a rigid body.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Matrix3;

use super::{jet::Jet, pattern::Ground, scenario::Scenario};
use crate::{
    astro::{
        Vec3,
        earth::{MU, RADIUS, SIDEREAL_RATE},
    },
    numeric::boundary,
};

#[derive(Debug)]
pub struct World {
    pub radius: f64,
    pub orbit_rate: f64,
    /// The Earth's axis, and its rate about it.
    pub pole: Vec3,
    pub spin: f64,
    /// The speed over the ground of the point below the satellite, at time 0.
    pub ground_speed: f64,
    /// The ground's axes at time 0.
    ahead: Vec3,
    right: Vec3,
    inertia: Vec3,
    yaw_steering: bool,
}

/// Everything about one moment.
#[derive(Clone, Copy, Debug)]
pub struct Pointing {
    pub t: f64,
    pub ground: Jet<Ground>,
    pub satellite: Jet<Vec3>,
    pub target: Vec3,
    /// Its columns are the body's axes.
    pub axes: Matrix3<f64>,
    /// In body axes.
    pub rate: Vec3,
    pub momentum: Vec3,
    pub torque: Vec3,
}

impl World {
    pub fn new(scenario: &Scenario) -> Self {
        let radius = RADIUS + 1e3 * scenario.altitude_km;
        let ((sin_i, cos_i), (sin_u, cos_u)) =
            (scenario.inclination_deg.to_radians().sin_cos(), scenario.phase_deg.to_radians().sin_cos());
        let (pole, spin, orbit_rate) = (
            Vec3::new(sin_i * cos_u, cos_i, sin_i * sin_u),
            SIDEREAL_RATE * f64::from(scenario.earth_rotation),
            (MU / radius.powi(3)).sqrt(),
        );
        let track = (Vec3::y() * orbit_rate - pole * spin).cross(&Vec3::z()) * RADIUS;
        let (ahead, inertia) = (track.normalize(), scenario.inertia_kg_m2.into());
        Self {
            radius,
            orbit_rate,
            pole,
            spin,
            ground_speed: track.norm(),
            ahead,
            right: ahead.cross(&Vec3::z()),
            inertia,
            yaw_steering: scenario.yaw_steering,
        }
    }

    /// How far over the ground a look at this angle from the nadir reaches, or the horizon does.
    pub fn ground_distance(&self, off_nadir: f64) -> f64 {
        let sine = off_nadir.sin().min(RADIUS / self.radius);
        RADIUS * ((self.radius / RADIUS * sine).min(1.0).asin() - sine.asin())
    }

    /// The place on the ground that lies under an inertial position at a time.
    pub fn ground_under(&self, position: Vec3, t: f64) -> Ground {
        let fixed = nalgebra::Rotation3::new(self.pole * (-self.spin * t)) * position.normalize();
        Ground::new(fixed.dot(&self.ahead).atan2(fixed.z), fixed.dot(&self.right).asin()) * RADIUS
    }

    /// The time at which a place on the ground is seen at a pitch, if it ever is.
    pub fn time_at_pitch(&self, place: Ground, pitch: f64) -> Option<f64> {
        /// How closely the pitch must be met, rad.
        const TOLERANCE: f64 = 1e-7;
        let still = Jet(place, Ground::zeros(), Ground::zeros());
        let pitch_at = |t: f64| self.point(t, still, Ground::x()).angles()[1];
        let abeam = place.x / self.ground_speed;
        let to_horizon = self.ground_distance(FRAC_PI_2) / self.ground_speed;
        let t = boundary(abeam - to_horizon, abeam + to_horizon, 50, |t| pitch_at(t) > pitch);
        ((pitch_at(t) - pitch).abs() < TOLERANCE).then_some(t)
    }

    /// Where a ray first meets the sphere, if it does.
    pub fn hit(origin: Vec3, direction: Vec3) -> Option<Vec3> {
        let nearest = -origin.dot(&direction);
        let depth_squared = RADIUS * RADIUS - (origin + direction * nearest).norm_squared();
        (nearest > 0.0 && depth_squared > 0.0).then(|| origin + direction * (nearest - depth_squared.sqrt()))
    }

    /// Looks at a moving place on the ground, with the TDI axis along `heading`.
    ///
    /// With yaw steering the heading is taken on the turning ground, so the image moves exactly along
    /// that axis at the detector's centre. Without, it is taken in the orbit's own frame.
    pub fn point(&self, t: f64, ground: Jet<Ground>, heading: Ground) -> Pointing {
        let angle = |rate: f64| Jet(rate * t, rate, 0.0).sin_cos();
        let ((sin_x, cos_x), (sin_y, cos_y)) =
            (ground.map(|at| at.x / RADIUS).sin_cos(), ground.map(|at| at.y / RADIUS).sin_cos());
        let (on_track, (sin_orbit, cos_orbit), turn) =
            (cos_x.along(Vec3::z()) + sin_x.along(self.ahead), angle(self.orbit_rate), angle(self.spin));
        let target = (on_track * cos_y + sin_y.along(self.right)).turned(self.pole, turn).map(|unit| unit * RADIUS);
        let satellite = (cos_orbit.along(Vec3::z()) + sin_orbit.along(Vec3::x())).map(|unit| unit * self.radius);
        let scan = if self.yaw_steering {
            let (forward, sideways) = (
                (cos_x.along(self.ahead) - sin_x.along(Vec3::z())) * cos_y,
                cos_y.along(self.right) - on_track * sin_y,
            );
            (forward.map(|v| v * heading.x) + sideways.map(|v| v * heading.y)).turned(self.pole, turn)
        } else {
            (cos_orbit.along(Vec3::x()) - sin_orbit.along(Vec3::z())).map(|v| v * heading.x)
                + Jet(-heading.y, 0.0, 0.0).along(Vec3::y())
        };
        let z = (target - satellite).unit();
        let y = z.cross(scan).unit();
        let x = y.cross(z);
        // Each rate is how fast the next axis swings toward the last.
        let about = |next: Jet<Vec3>, last: Jet<Vec3>| [next.1.dot(&last.0), next.2.dot(&last.0) + next.1.dot(&last.1)];
        let swings = [about(y, z), about(z, x), about(x, y)];
        let [rate, acceleration] = [0, 1].map(|order| Vec3::from(swings.map(|swing| swing[order])));
        let momentum = self.inertia.component_mul(&rate);
        // Euler's equation (eq. 16).
        let torque = self.inertia.component_mul(&acceleration) + rate.cross(&momentum);
        Pointing {
            t,
            ground,
            satellite,
            target: target.0,
            axes: Matrix3::from_columns(&[x.0, y.0, z.0]),
            rate,
            momentum,
            torque,
        }
    }
}

impl Pointing {
    pub fn off_nadir(&self) -> f64 {
        (self.target - self.satellite.0).angle(&-self.satellite.0)
    }

    /// The angle at the target between the vertical and the satellite.
    pub fn incidence(&self) -> f64 {
        (self.satellite.0 - self.target).angle(&self.target)
    }

    pub fn is_above_horizon(&self) -> bool {
        (self.satellite.0 - self.target).dot(&self.target) > 0.0
    }

    /// Roll to the right, then pitch ahead, then yaw, from the orbit's frame.
    pub fn angles(&self) -> [f64; 3] {
        let (ahead, down) = (self.satellite.1.normalize(), -self.satellite.0.normalize());
        let body = Matrix3::from_columns(&[ahead, down.cross(&ahead), down]).tr_mul(&self.axes);
        [body[(1, 2)].atan2(body[(2, 2)]), body[(0, 2)].clamp(-1.0, 1.0).asin(), (-body[(0, 1)]).atan2(body[(0, 0)])]
    }
}
