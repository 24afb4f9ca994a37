//! The measurement models of GPS and of a ground station, with their partials.
//!
//! Limits: the geometry is instantaneous, with no light time. The nominal effect of the media is taken as corrected,
//! so only the error of that correction enters.

use std::f64::consts::TAU;

use nalgebra::Vector6;
use serde::{Deserialize, Serialize};

use super::{
    media::{self, Media, MediaEffects},
    observable::Observable,
    source::{PerSource, Source},
};
use crate::{
    astro::{
        Vec3,
        earth::{self, Place, Topocentric},
        elements::State,
        environment::{Environment, ROTATION_RATE},
        gravity::MU,
    },
    model::station::GroundPoint,
    numeric::linspace,
};

/// The horizontal distance to the satellite, m, is taken as at least this, since the angles' partials are singular
/// at the zenith.
const MIN_HORIZONTAL_DISTANCE: f64 = 1.0;
/// The number of points in a visibility circle. The last point repeats the first.
const CIRCLE_POINTS: usize = 97;

/// The place and the sampling interval of a tracker, without its noise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    /// The sampling interval, s.
    pub interval: f64,
    /// The ground station's place and mask, or `None` for the GPS receiver on board.
    pub antenna: Option<GroundPoint>,
}

/// One scalar measurement, without noise.
pub(super) struct Measurement {
    pub observable: Observable,
    /// The measured value, in SI units or rad.
    pub value: f64,
    /// The partials of the value with respect to the GCRF position and velocity at the time of the measurement.
    pub by_state: Vector6<f64>,
    /// The partials of the value with respect to the station's parameters, each parameter in the unit of its source.
    pub by_station: PerSource,
}

/// The satellite's motion in the Earth-fixed frame, in SI units.
struct Motion {
    position: Vec3,
    velocity: Vec3,
    acceleration: Vec3,
}

/// One of a station's observables, in the Earth-fixed frame.
struct Model {
    observable: Observable,
    geometric: f64,
    by_position: Vec3,
    by_velocity: Vec3,
    bias: Source,
    /// The size of the bias's unit, in the observable's unit.
    bias_unit: f64,
    media: MediaEffects,
}

/// The Earth's angular velocity in the Earth-fixed frame, rad/s.
fn earth_rotation() -> Vec3 {
    Vec3::z() * ROTATION_RATE
}

impl Motion {
    /// Returns the Earth-fixed motion of a GCRF state. The acceleration is two-body gravity, with the Coriolis and
    /// centrifugal terms.
    fn new(environment: &Environment, state: &State) -> Self {
        let omega = earth_rotation();
        let position = environment.to_fixed * state.position;
        let velocity = environment.to_fixed * state.velocity - omega.cross(&position);

        let gravity = position * (-MU / position.norm().powi(3));
        let acceleration = gravity - omega.cross(&(velocity * 2.0 + omega.cross(&position)));
        Self { position, velocity, acceleration }
    }

    fn after(self, seconds: f64) -> Self {
        Self {
            position: self.position + (self.velocity + self.acceleration * (0.5 * seconds)) * seconds,
            velocity: self.velocity + self.acceleration * seconds,
            acceleration: self.acceleration,
        }
    }
}

impl Model {
    /// Range, range rate, azimuth and elevation, for a line of sight from the station to the satellite.
    fn all(line_of_sight: Vec3, velocity: Vec3, axes: &Topocentric, media: &Media) -> [Self; 4] {
        let range = line_of_sight.norm();
        let direction = line_of_sight.normalize();
        let range_rate = velocity.dot(&direction);

        let [east, north, up] = axes.components(line_of_sight).into();
        let horizontal = east.hypot(north).max(MIN_HORIZONTAL_DISTANCE);

        let elevation = up.atan2(horizontal);
        let elevation_gradient = (axes.up - direction * (up / range)) / horizontal;
        let delays = media.delays(elevation);
        let degree = 1_f64.to_radians();

        [
            Self {
                observable: Observable::Range,
                geometric: range,
                by_position: direction,
                by_velocity: Vec3::zeros(),
                bias: Source::RangeBiasM,
                bias_unit: 1.0,
                media: delays,
            },
            Self {
                observable: Observable::RangeRate,
                geometric: range_rate,
                by_position: (velocity - direction * range_rate) / range,
                by_velocity: direction,
                bias: Source::RangeRateBias,
                bias_unit: 1.0,
                media: media.delay_rates(delays, elevation, elevation_gradient.dot(&velocity)),
            },
            Self {
                observable: Observable::Azimuth,
                geometric: east.atan2(north),
                by_position: (axes.east * north - axes.north * east) / (horizontal * horizontal),
                by_velocity: Vec3::zeros(),
                bias: Source::AzimuthBiasDeg,
                bias_unit: degree,
                media: MediaEffects::default(),
            },
            Self {
                observable: Observable::Elevation,
                geometric: elevation,
                by_position: elevation_gradient,
                by_velocity: Vec3::zeros(),
                bias: Source::ElevationBiasDeg,
                bias_unit: degree,
                media: media::refraction(delays, elevation),
            },
        ]
    }

    /// Returns the measured value with the errors of the bias and of the media. The errors of the clock and of the
    /// station's position are already in the geometry.
    fn value(&self, errors: &PerSource) -> f64 {
        self.geometric
            + errors[self.bias] * self.bias_unit
            + errors[Source::Troposphere] * self.media.troposphere
            + errors[Source::Ionosphere] * self.media.ionosphere
    }

    fn by_state(&self, environment: &Environment) -> Vector6<f64> {
        // The Earth-fixed velocity depends on the position too, through ω × r.
        let r = environment.to_fixed.tr_mul(&(self.by_position - self.by_velocity.cross(&earth_rotation())));
        let v = environment.to_fixed.tr_mul(&self.by_velocity);
        Vector6::new(r.x, r.y, r.z, v.x, v.y, v.z)
    }

    fn by_station(&self, motion: &Motion, axes: &Topocentric) -> PerSource {
        let mut partials = PerSource::ZERO;
        partials[self.bias] = self.bias_unit;
        partials[Source::ClockS] = self.by_position.dot(&motion.velocity) + self.by_velocity.dot(&motion.acceleration);
        partials[Source::StationEastM] = -self.by_position.dot(&axes.east);
        partials[Source::StationNorthM] = -self.by_position.dot(&axes.north);
        partials[Source::StationUpM] = -self.by_position.dot(&axes.up);
        partials[Source::Troposphere] = self.media.troposphere;
        partials[Source::Ionosphere] = self.media.ionosphere;
        partials
    }
}

/// The tracking geometry of a ground station.
impl GroundPoint {
    /// The Earth-fixed position, m, and axes of the topocentric frame.
    fn frame(&self) -> (Vec3, Topocentric) {
        let axes = self.place.axes();
        (self.place.position() + axes.up * self.height_m, axes)
    }

    /// Returns a smooth function of a GCRF position, range · (sin elevation − sin mask), which is negative below the
    /// mask.
    pub(super) fn mask_clearance(&self) -> impl Fn(&Environment, &Vec3) -> f64 + use<> {
        let (origin, Topocentric { up, .. }) = self.frame();
        let sin_mask = self.mask_deg().to_radians().sin();

        move |environment, position| {
            let line_of_sight = environment.to_fixed * position - origin;
            line_of_sight.dot(&up) - sin_mask * line_of_sight.norm()
        }
    }

    /// Returns the vector from the station to a GCRF position, as its components east, north and up, m.
    pub(super) fn line_of_sight(&self, environment: &Environment, position: &Vec3) -> Vec3 {
        let (origin, axes) = self.frame();
        axes.components(environment.to_fixed * position - origin)
    }

    /// The closed ring of sub-satellite points at which a satellite of this orbital radius, m, is at the mask. The
    /// Earth is taken as a sphere.
    pub fn visibility_circle(&self, radius: f64) -> Vec<Place> {
        let Topocentric { east, north, up } = self.place.axes();
        let central_angle = earth::central_angle(earth::RADIUS / radius, self.mask_deg().to_radians());

        let point = |azimuth: f64| {
            let horizontal = north * azimuth.cos() + east * azimuth.sin();
            Place::toward(up * central_angle.cos() + horizontal * central_angle.sin())
        };
        linspace(0.0, TAU, CIRCLE_POINTS).map(point).collect()
    }

    fn measure(&self, environment: &Environment, state: &State, media: &Media, errors: &PerSource) -> Vec<Measurement> {
        let (origin, axes) = self.frame();

        // A clock that is slow puts this time tag on a later geometry.
        let motion = Motion::new(environment, state).after(errors[Source::ClockS]);
        let line_of_sight = motion.position
            - origin
            - axes.east * errors[Source::StationEastM]
            - axes.north * errors[Source::StationNorthM]
            - axes.up * errors[Source::StationUpM];

        Model::all(line_of_sight, motion.velocity, &axes, media)
            .iter()
            .map(|model| Measurement {
                observable: model.observable,
                value: model.value(errors),
                by_state: model.by_state(environment),
                by_station: model.by_station(&motion, &axes),
            })
            .collect()
    }
}

impl Site {
    /// Returns every measurement that the site can make of a GCRF state. `errors` has the values of a station's
    /// parameters. GPS needs no `environment`, which is therefore computed on demand.
    pub(super) fn measure(
        &self,
        environment: impl FnOnce() -> Environment,
        state: &State,
        media: &Media,
        errors: &PerSource,
    ) -> Vec<Measurement> {
        match &self.antenna {
            Some(antenna) => antenna.measure(&environment(), state, media, errors),
            None => navigation_solution(state),
        }
    }
}

/// A GPS receiver measures the six components of the state directly.
fn navigation_solution(state: &State) -> Vec<Measurement> {
    let components = state.position.iter().chain(&state.velocity);
    components
        .enumerate()
        .map(|(component, &value)| Measurement {
            observable: if component < 3 { Observable::GpsPosition } else { Observable::GpsVelocity },
            value,
            by_state: Vector6::ith(component, 1.0),
            by_station: PerSource::ZERO,
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::propagator::tests::{dynamics, orbit};

    const STEP: f64 = 0.01;

    /// The measurements of a satellite in view, with its state and the station's parameters offset.
    fn measure(offset: Vector6<f64>, errors: PerSource) -> Vec<Measurement> {
        let environment = dynamics(0).environment(0.0);
        let nominal = orbit(7e6, 0.01).state();

        let below = Place::under(environment.to_fixed * nominal.position).place;
        let place = Place { lat: below.lat + 0.15, lon: below.lon + 0.2 };
        let antenna = GroundPoint { place, height_m: 100.0, min_elevation_deg: None, horizon: None };

        let state = State {
            position: nominal.position + offset.fixed_rows::<3>(0),
            velocity: nominal.velocity + offset.fixed_rows::<3>(3),
        };
        antenna.measure(&environment, &state, &Media::default(), &errors)
    }

    fn assert_central_difference(
        name: &str,
        partial: impl Fn(&Measurement) -> f64,
        offset_by: impl Fn(f64) -> Vec<Measurement>,
    ) {
        for ((nominal, more), less) in offset_by(0.0).iter().zip(offset_by(STEP)).zip(offset_by(-STEP)) {
            let difference = (more.value - less.value) / (2.0 * STEP);
            let partial = partial(nominal);
            let rounding = 1e-12 * nominal.value.abs().max(1.0);
            assert!(
                (difference - partial).abs() <= 1e-5 * partial.abs() + rounding,
                "{name}, {:?}",
                nominal.observable
            );
        }
    }

    #[test]
    fn every_partial_matches_a_finite_difference() {
        for component in 0..6 {
            let offset_by = |step| measure(Vector6::ith(component, step), PerSource::ZERO);
            assert_central_difference(&format!("component {component}"), |each| each.by_state[component], offset_by);
        }

        for source in Source::ALL.into_iter().filter(|source| source.is_of_station()) {
            let offset_by = |step| {
                let mut errors = PerSource::ZERO;
                errors[source] = step;
                measure(Vector6::zeros(), errors)
            };
            assert_central_difference(source.name(), |each| each.by_station[source], offset_by);
        }
    }
}
