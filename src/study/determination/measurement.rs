//! What GPS and a station measure, and the partials of it.
//!
//! Limits: the geometry is instantaneous. The atmosphere's nominal effect is taken as corrected,
//! so only the error of that correction enters.

use nalgebra::{SVector, Vector6};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::source::STATION_SOURCES;
use crate::astro::earth::Topocentric;
use crate::{
    astro::{
        Vec3,
        earth::{self, Place},
        elements::State,
        environment::{Environment, ROTATION_RATE},
        gravity::MU,
    },
    format::error::{Checked, Key},
};

/// The air's refractivity at the surface for each metre of zenith delay: 313·10⁻⁶ for 2.4 m.
const REFRACTIVITY: f64 = 313e-6 / 2.4;
/// The height of the thin shell that stands for the ionosphere, m.
const SHELL: f64 = 350e3;

/// The nominal atmosphere, of which the sigmas of troposphere and ionosphere are shares.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Media {
    pub zenith_delay_m: f64,
    pub vertical_content_tecu: f64,
    pub frequency_mhz: f64,
}

impl Default for Media {
    fn default() -> Self {
        Self { zenith_delay_m: 2.4, vertical_content_tecu: 20.0, frequency_mhz: 2255.1 }
    }
}

impl Media {
    pub fn check(&self, key: &Key) -> Checked {
        key.at("zenith_delay_m").between(self.zenith_delay_m, 0.0, 5.0)?;
        key.at("vertical_content_tecu").between(self.vertical_content_tecu, 0.0, 500.0)?;
        key.at("frequency_mhz").between(self.frequency_mhz, 50.0, 100_000.0)
    }

    /// The troposphere's delay, by Chao's mapping, and the ionosphere's, 40.3·TEC/f² through a thin shell.
    fn delays(&self, elevation: f64) -> [f64; 2] {
        let (sin, cos) = elevation.max(-0.01).sin_cos();
        let slant = (1.0 - (cos * earth::RADIUS / (earth::RADIUS + SHELL)).powi(2)).sqrt();
        [
            self.zenith_delay_m / (sin + 0.001_43 * cos / (sin + 0.0445 * cos)),
            40.3e4 * self.vertical_content_tecu / self.frequency_mhz.powi(2) / slant,
        ]
    }
}

/// Where and when a tracker looks: from a station, or by GPS on board.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub interval: f64,
    pub station: Option<Station>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Station {
    pub place: Place,
    pub height: f64,
    pub mask: f64,
}

/// The values of one station's own parameters, in the order and the units of their sources.
pub type Errors = SVector<f64, STATION_SOURCES>;

/// One number that is measured.
pub struct Reading {
    /// Which of the tracker's observables it is one of.
    pub observable: usize,
    pub value: f64,
    /// Its partials by the GCRF state, and by the station's parameters.
    pub by_state: Vector6<f64>,
    pub by_station: Errors,
}

/// The observable that is an angle round the compass.
pub const AZIMUTH: usize = 2;

impl Station {
    /// The Earth-fixed position, and the directions east, north and up.
    fn axes(&self) -> (Vec3, Topocentric) {
        let axes = self.place.axes();
        (self.place.position() + axes.up * self.height, axes)
    }

    /// A test of a sky and a GCRF position that is not negative at or above the mask.
    pub fn clearance(&self) -> impl Fn(&Environment, &Vec3) -> f64 + use<> {
        let ((origin, Topocentric { up, .. }), sin_mask) = (self.axes(), self.mask.sin());
        move |environment, position| {
            let sight = environment.to_fixed * position - origin;
            sight.dot(&up) - sin_mask * sight.norm()
        }
    }

    /// The ground under a satellite of this radius as it circles the station at the mask, on a sphere.
    pub fn reach(&self, radius: f64) -> Vec<Place> {
        let (Topocentric { east, north, up }, angle) =
            (self.place.axes(), earth::central_angle(earth::RADIUS / radius, self.mask));
        let place = |bearing: f64| {
            Place::toward(up * angle.cos() + (north * bearing.cos() + east * bearing.sin()) * angle.sin())
        };
        crate::numeric::spaced(0.0, std::f64::consts::TAU, 97).map(place).collect()
    }

    /// Range, range rate, azimuth and elevation.
    fn read(&self, environment: &Environment, state: &State, media: &Media, errors: &Errors) -> Vec<Reading> {
        let (
            [range_bias, rate_bias, azimuth_bias, elevation_bias, clock, east_error, north_error, up_error, air, ions],
            spin,
        ) = ((*errors).into(), Vec3::z() * ROTATION_RATE);
        let ((origin, Topocentric { east, north, up }), position) =
            (self.axes(), environment.to_fixed * state.position);
        let velocity = environment.to_fixed * state.velocity - spin.cross(&position);
        let acceleration =
            position * (-MU / position.norm().powi(3)) - spin.cross(&(velocity * 2.0 + spin.cross(&position)));
        // A clock that is slow stamps a later geometry with this time.
        let (position, velocity) =
            (position + (velocity + acceleration * (0.5 * clock)) * clock, velocity + acceleration * clock);
        let sight = position - origin - east * east_error - north * north_error - up * up_error;
        let (range, unit, [e, n, u]) =
            (sight.norm(), sight.normalize(), [east, north, up].map(|axis| axis.dot(&sight)));
        let (rate, level) = (velocity.dot(&unit), e.hypot(n).max(1.0));
        let (elevation, by_elevation) = (u.atan2(level), (up - unit * (u / range)) / level);

        let [delay, later] = [0.0, 1e-3].map(|seconds| media.delays(elevation + seconds * by_elevation.dot(&velocity)));
        let bending = REFRACTIVITY * delay[0] * elevation.cos();
        // Each observable's geometry, its gradients by position and velocity, its bias and that
        // bias's unit, and the two media's effects. The ionosphere advances the phase that gives a rate.
        let degree = 1_f64.to_radians();
        let observables = [
            (range, unit, Vec3::zeros(), range_bias, 1.0, delay),
            (
                rate,
                (velocity - unit * rate) / range,
                unit,
                rate_bias,
                1.0,
                [1e3 * (later[0] - delay[0]), 1e3 * (delay[1] - later[1])],
            ),
            (e.atan2(n), (east * n - north * e) / (level * level), Vec3::zeros(), azimuth_bias, degree, [0.0; 2]),
            (elevation, by_elevation, Vec3::zeros(), elevation_bias, degree, [bending, 0.0]),
        ];
        let reading = |observable: usize| {
            let (geometry, by_position, by_velocity, bias, size, effects) = observables[observable];
            let (by_clock, [de, dn, du]) = (
                by_position.dot(&velocity) + by_velocity.dot(&acceleration),
                [east, north, up].map(|axis| -by_position.dot(&axis)),
            );
            let mut by_station = Errors::from([0.0, 0.0, 0.0, 0.0, by_clock, de, dn, du, effects[0], effects[1]]);
            by_station[observable] = size;
            let (r, v) = (
                environment.to_fixed.tr_mul(&(by_position - by_velocity.cross(&spin))),
                environment.to_fixed.tr_mul(&by_velocity),
            );
            let value = geometry + bias * size + air * effects[0] + ions * effects[1];
            Reading { observable, value, by_state: Vector6::new(r.x, r.y, r.z, v.x, v.y, v.z), by_station }
        };
        (0..observables.len()).map(reading).collect()
    }
}

impl Site {
    /// How many kinds of thing it can measure.
    pub fn observables(&self) -> usize {
        if self.station.is_some() { 4 } else { 2 }
    }

    /// All that it can measure at one time.
    pub fn read(
        &self,
        environment: impl FnOnce() -> Environment,
        state: &State,
        media: &Media,
        errors: &Errors,
    ) -> Vec<Reading> {
        let component = |(row, &value): (usize, &f64)| Reading {
            observable: row / 3,
            value,
            by_state: Vector6::ith(row, 1.0),
            by_station: Errors::zeros(),
        };
        match &self.station {
            Some(station) => station.read(&environment(), state, media, errors),
            None => state.position.iter().chain(&state.velocity).enumerate().map(component).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::propagator::tests::{dynamics, orbit};

    #[test]
    fn every_partial_matches_a_finite_difference() {
        let (environment, state) = (dynamics(0).environment(0.0), orbit(7e6, 0.01).state());
        let below = Place::under(environment.to_fixed * state.position).place;
        let station =
            Station { place: Place { lat: below.lat + 0.15, lon: below.lon + 0.2 }, height: 100.0, mask: 0.0 };
        let read = |change: SVector<f64, 16>| {
            let state = State {
                position: state.position + change.fixed_rows::<3>(0),
                velocity: state.velocity + change.fixed_rows::<3>(3),
            };
            station.read(&environment, &state, &Media::default(), &change.fixed_rows::<10>(6).into())
        };
        for column in 0..16 {
            let step = SVector::<f64, 16>::ith(column, 0.01);
            for ((reading, more), less) in read(SVector::zeros()).iter().zip(read(step)).zip(read(-step)) {
                let partial = if column < 6 { reading.by_state[column] } else { reading.by_station[column - 6] };
                let rounding = 1e-13 * reading.value.abs().max(1.0) * 10.0;
                assert!(
                    ((more.value - less.value) / 0.02 - partial).abs() <= 1e-5 * partial.abs() + rounding,
                    "{column}, {}",
                    reading.observable
                );
            }
        }
    }
}
