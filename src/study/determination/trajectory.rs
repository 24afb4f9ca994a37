//! A flight through an arc and its prediction, with its partials.

use std::array::from_fn;

use nalgebra::{SMatrix, SVector};
use serde::{Deserialize, Serialize};

use super::{arc::Setup, source::FORCE_SOURCES};
use crate::astro::forces::Drag;
use crate::astro::{
    Vec3,
    chebyshev::{N, Values},
    elements::State,
    forces::{Dynamics, Force, ForceModel, SpaceWeather, in_field},
    gravity::{Geopotential, RADIUS},
    partials::{self, Partials},
    propagator::{Propagator, Segment},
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
fn stirred(weather: SpaceWeather, error: f64) -> SpaceWeather {
    let scale = |flux: f64| (flux * error.exp()).clamp(20.0, 500.0);
    SpaceWeather { f107: scale(weather.f107), f107_mean: scale(weather.f107_mean), ..weather }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Trajectory {
    pub flight: Propagator,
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
        Self { flight: Propagator::new(0.0, start), offsets, sensitivity: with_partials.then(Sensitivity::identity) }
    }

    fn model(&self, setup: &Setup, predicting: bool) -> ForceModel {
        let [.., gm_error, field_error, drag, radiation, flux, predicted_flux]: [f64; DYNAMIC] = self.offsets.into();
        let nominal = setup.dynamics;
        let air = nominal.drag.map(|Drag { cd_area_to_mass: area, weather }| Drag {
            cd_area_to_mass: area * (1.0 + drag),
            weather: stirred(weather, if predicting { predicted_flux } else { flux }),
        });
        ForceModel::new(Dynamics {
            gm_error,
            field_error,
            drag: air,
            cr_area_to_mass: nominal.cr_area_to_mass * (1.0 + radiation),
            ..nominal
        })
    }

    /// Flies to `until`, or to the arc's end if that comes first, and shows each stretch to `visit`.
    pub fn fly(&mut self, setup: &Setup, until: f64, mut visit: impl FnMut(&Stretch)) {
        let predicting = self.flight.t >= setup.arc;
        let (model, difference) = (self.model(setup, predicting), Geopotential::difference());
        let until = until.min(if predicting { setup.end } else { setup.arc });
        loop {
            if self.sensitivity.is_some() {
                self.flight.limit_stride(FIELD_STRIDE * self.flight.state.position.norm() / RADIUS);
            }
            let Some(segment) = self.flight.advance(&model, until) else { break };
            let sensitivities = self.sensitivity.as_ref().map(|start| {
                partials::propagate_partials(
                    &model,
                    &segment,
                    start,
                    &self.forcing(&model, &difference, &segment, predicting),
                )
            });
            self.sensitivity = sensitivities.map(|values| values[N - 1]);
            visit(&Stretch { segment, sensitivities });
        }
    }

    /// The acceleration's own partial by each dynamic unknown, at a segment's nodes.
    fn forcing(
        &self,
        model: &ForceModel,
        difference: &Geopotential,
        segment: &Segment,
        predicting: bool,
    ) -> Values<SMatrix<f64, 3, DYNAMIC>> {
        const NUDGE: f64 = 1e-3;
        let field = in_field(difference, &segment.environments, &segment.states);
        from_fn(|node| {
            let (environment, state, pulls) =
                (&segment.environments[node], &segment.states[node], &segment.perturbations[node]);
            let (drag, zero) = (pulls[Force::Drag as usize], Vec3::zeros());
            let by_flux =
                model.dynamics.drag.filter(|_| drag != zero).map_or(zero, |Drag { cd_area_to_mass: area, weather }| {
                    (model.drag(environment, state, Drag { cd_area_to_mass: area, weather: stirred(weather, NUDGE) })
                        - drag)
                        / NUDGE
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
