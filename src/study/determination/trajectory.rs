//! A flight through an arc and its prediction, with its partials.

use std::array::from_fn;

use nalgebra::{SMatrix, SVector};
use serde::{Deserialize, Serialize};

use super::{arc::Setup, source::FORCE_SOURCES};
use crate::astro::{
    Vec3,
    chebyshev::{N, Values},
    elements::State,
    forces::{Dynamics, Force, Model, Weather, in_field},
    gravity::{Field, RADIUS},
    partials::{self, Partials},
    propagator::{Flight, Segment},
};

/// The start's six components, then the forces' parameters.
pub const DYNAMIC: usize = 6 + FORCE_SOURCES;

/// The longest segment, in radians at the Earth's surface, whose nodes resolve the gravity field's
/// error. That has a higher degree than the flight's own field may have, and fades with height.
const FIELD_STRIDE: f64 = 0.6;

/// How far each of those is from its nominal value.
pub type Offsets = SVector<f64, DYNAMIC>;
pub type Sensitivity = Partials<DYNAMIC>;

/// The flux times `e^error`, so that no error makes it negative, and within the air model's range.
fn stirred(weather: Weather, error: f64) -> Weather {
    let scale = |flux: f64| (flux * error.exp()).clamp(20.0, 500.0);
    Weather { f107: scale(weather.f107), f107_mean: scale(weather.f107_mean), ..weather }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Trajectory {
    pub flight: Flight,
    offsets: Offsets,
    /// The partials now, if they are wanted.
    sensitivity: Option<Sensitivity>,
}

/// A segment, with the partials at its nodes.
pub struct Stretch {
    pub segment: Segment,
    pub sensitivities: Option<Values<Sensitivity>>,
}

impl Stretch {
    pub fn at(&self, t: f64) -> (State, Sensitivity) {
        (
            self.segment.state(t),
            self.sensitivities.as_ref().map_or(Sensitivity::zeros(), |values| self.segment.weights(t).of(values)),
        )
    }
}

impl Trajectory {
    pub fn new(setup: &Setup, offsets: Offsets, with_partials: bool) -> Self {
        let start = State {
            position: setup.start.position + offsets.fixed_rows::<3>(0),
            velocity: setup.start.velocity + offsets.fixed_rows::<3>(3),
        };
        Self { flight: Flight::new(0.0, start), offsets, sensitivity: with_partials.then(Sensitivity::identity) }
    }

    fn model(&self, setup: &Setup, predicting: bool) -> Model {
        let [.., gm_error, field_error, drag, radiation, flux, predicted_flux]: [f64; DYNAMIC] = self.offsets.into();
        let nominal = setup.dynamics;
        let air = nominal.drag.map(|(area, weather)| {
            (area * (1.0 + drag), stirred(weather, if predicting { predicted_flux } else { flux }))
        });
        Model::new(Dynamics {
            gm_error,
            field_error,
            drag: air,
            reflectance: nominal.reflectance * (1.0 + radiation),
            ..nominal
        })
    }

    /// Flies to `until`, or to the arc's end if that comes first, and shows each stretch to `visit`.
    pub fn fly(&mut self, setup: &Setup, until: f64, mut visit: impl FnMut(&Stretch)) {
        let predicting = self.flight.t >= setup.arc;
        let (model, difference) = (self.model(setup, predicting), Field::difference());
        let until = until.min(if predicting { setup.end } else { setup.arc });
        loop {
            if self.sensitivity.is_some() {
                self.flight.limit_stride(FIELD_STRIDE * self.flight.state.position.norm() / RADIUS);
            }
            let Some(segment) = self.flight.advance(&model, until) else { break };
            let sensitivities = self.sensitivity.as_ref().map(|start| {
                partials::carry(&model, &segment, start, &self.forcing(&model, &difference, &segment, predicting))
            });
            self.sensitivity = sensitivities.map(|values| values[N - 1]);
            visit(&Stretch { segment, sensitivities });
        }
    }

    /// The acceleration's own partial by each dynamic unknown, at a segment's nodes.
    fn forcing(
        &self,
        model: &Model,
        difference: &Field,
        segment: &Segment,
        predicting: bool,
    ) -> Values<SMatrix<f64, 3, DYNAMIC>> {
        const NUDGE: f64 = 1e-3;
        let field = in_field(difference, &segment.skies, &segment.states);
        from_fn(|node| {
            let (sky, state, pulls) = (&segment.skies[node], &segment.states[node], &segment.pulls[node]);
            let (drag, zero) = (pulls[Force::Drag as usize], Vec3::zeros());
            let by_flux = model.dynamics.drag.filter(|_| drag != zero).map_or(zero, |(area, weather)| {
                (model.drag(sky, state, (area, stirred(weather, NUDGE))) - drag) / NUDGE
            });
            let [flux, predicted] = if predicting { [zero, by_flux] } else { [by_flux, zero] };
            let columns = [
                model.central(&state.position),
                field[node],
                drag / (1.0 + self.offsets[8]),
                pulls[Force::Radiation as usize] / (1.0 + self.offsets[9]),
                flux,
                predicted,
            ];
            SMatrix::from_fn(|row, column| column.checked_sub(6).map_or(0.0, |source| columns[source][row]))
        })
    }
}
