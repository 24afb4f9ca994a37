//! A trajectory through the arc and the prediction, with its state transition and sensitivity matrices.

use std::array::from_fn;

use nalgebra::{SMatrix, SVector};
use serde::{Deserialize, Serialize};

use super::{
    setup::Setup,
    source::{DYNAMIC_COLUMNS, Source},
};
use crate::astro::{
    Vec3,
    chebyshev::{N, Values},
    elements::State,
    environment::Environment,
    forces::{Drag, Dynamics, Force, ForceModel, SpaceWeather, geopotential_accelerations},
    gravity::{Geopotential, RADIUS},
    partials::{Partials, propagate_partials},
    propagator::{Propagator, Segment},
};

/// The longest segment, in radians at the Earth's surface, whose nodes resolve the geopotential's error. The error
/// field may have a higher degree than the force model's own field, and it fades with height.
const GEOPOTENTIAL_STRIDE: f64 = 0.6;

/// The range of F10.7, sfu, in which the atmosphere model is used.
const MIN_FLUX: f64 = 20.0;
const MAX_FLUX: f64 = 500.0;
/// The relative step of the forward difference that gives drag's partial by the solar flux.
const FLUX_STEP: f64 = 1e-3;

/// The departures from nominal of the GCRF state at the epoch, m and m/s, then of the force-model parameters.
pub type Offsets = SVector<f64, DYNAMIC_COLUMNS>;
/// The partials of a state with respect to the [`Offsets`]: the state transition matrix, then the sensitivity matrix.
pub type Sensitivity = Partials<DYNAMIC_COLUMNS>;

#[derive(Clone, Serialize, Deserialize)]
pub struct Trajectory {
    pub propagator: Propagator,
    offsets: Offsets,
    /// The partials at the propagator's time, if the variational equations are integrated.
    sensitivity: Option<Sensitivity>,
}

/// One segment of a trajectory, with any partials at its nodes.
pub struct Piece {
    pub segment: Segment,
    sensitivities: Option<Values<Sensitivity>>,
}

impl Piece {
    /// Returns the partials of the GCRF state at the time `t`, or zeros if the trajectory has no partials.
    pub fn sensitivity(&self, t: f64) -> Sensitivity {
        match &self.sensitivities {
            Some(values) => self.segment.weights(t).of(values),
            None => Sensitivity::zeros(),
        }
    }

    /// Returns the times that are not after the segment's end. `times` must be in ascending order.
    pub fn reached(&self, times: &[f64]) -> impl Iterator<Item = f64> {
        times.iter().copied().take_while(|&t| t <= self.segment.to)
    }
}

impl Trajectory {
    /// Returns a trajectory that starts at the epoch and propagates the state alone.
    pub fn new(setup: &Setup, offsets: Offsets) -> Self {
        let start = State {
            position: setup.start.position + offsets.fixed_rows::<3>(0),
            velocity: setup.start.velocity + offsets.fixed_rows::<3>(3),
        };
        Self { propagator: Propagator::new(0.0, start), offsets, sensitivity: None }
    }

    /// Returns a trajectory that starts at the epoch and also integrates the variational equations.
    pub fn with_partials(setup: &Setup, offsets: Offsets) -> Self {
        Self { sensitivity: Some(Sensitivity::identity()), ..Self::new(setup, offsets) }
    }

    /// Propagates to `until`, s from the epoch, and calls `visit` with each piece. The propagation stops early at the
    /// arc's end, where the solar flux changes.
    pub fn propagate(&mut self, setup: &Setup, until: f64, mut visit: impl FnMut(&Piece)) {
        let is_predicting = self.propagator.t >= setup.arc_end;
        let until = until.min(if is_predicting { setup.prediction_end } else { setup.arc_end });
        let flux = if is_predicting { Source::PredictedFlux } else { Source::Flux };

        let model = self.force_model(setup.dynamics, flux);
        let geopotential_error = Geopotential::difference();

        loop {
            if self.sensitivity.is_some() {
                self.propagator.limit_step(GEOPOTENTIAL_STRIDE * self.propagator.state.position.norm() / RADIUS);
            }
            let Some(segment) = self.propagator.advance(&model, until) else { break };

            let mut sensitivities = None;
            if let Some(start) = &self.sensitivity {
                let forcing = self.acceleration_partials(&model, &geopotential_error, &segment, flux);
                crate::work::count!(PartialsSegment);
                let at_nodes = propagate_partials(&model, &segment, start, &forcing);
                self.sensitivity = Some(at_nodes[N - 1]);
                sensitivities = Some(at_nodes);
            }
            visit(&Piece { segment, sensitivities });
        }
    }

    fn offset(&self, source: Source) -> f64 {
        self.offsets[source.column()]
    }

    /// The nominal forces with this trajectory's offsets. `flux` is the solar-flux parameter that is in effect.
    fn force_model(&self, nominal: Dynamics, flux: Source) -> ForceModel {
        let drag = nominal.drag.map(|drag| Drag {
            cd_area_to_mass: drag.cd_area_to_mass * (1.0 + self.offset(Source::Drag)),
            weather: with_flux_error(drag.weather, self.offset(flux)),
        });
        ForceModel::new(Dynamics {
            gm_error: self.offset(Source::Gm),
            field_error: self.offset(Source::GravityField),
            along_track_error: self.offset(Source::Acceleration),
            drag,
            cr_area_to_mass: nominal.cr_area_to_mass * (1.0 + self.offset(Source::Radiation)),
            ..nominal
        })
    }

    /// The explicit partials of the acceleration by the offsets, at a segment's nodes: the forcing term of the
    /// variational equations. The state's columns are zero.
    fn acceleration_partials(
        &self,
        model: &ForceModel,
        geopotential_error: &Geopotential,
        segment: &Segment,
        flux: Source,
    ) -> Values<SMatrix<f64, 3, DYNAMIC_COLUMNS>> {
        let by_geopotential = geopotential_accelerations(geopotential_error, &segment.environments, &segment.states);

        from_fn(|node| {
            let state = &segment.states[node];
            let drag = segment.perturbations[node][Force::Drag];
            let srp = segment.perturbations[node][Force::Radiation];

            // Drag and SRP are their nominal values times (1 + offset).
            let mut partials = SMatrix::<f64, 3, DYNAMIC_COLUMNS>::zeros();
            partials.set_column(Source::Gm.column(), &model.central(&state.position));
            partials.set_column(Source::GravityField.column(), &by_geopotential[node]);
            partials.set_column(Source::Drag.column(), &(drag / (1.0 + self.offset(Source::Drag))));
            partials.set_column(Source::Radiation.column(), &(srp / (1.0 + self.offset(Source::Radiation))));
            partials.set_column(flux.column(), &drag_by_flux(model, &segment.environments[node], state, drag));
            partials.set_column(Source::Acceleration.column(), &state.local_axes().along_track);
            partials
        })
    }
}

/// The partial of a drag acceleration by the relative error of the solar flux.
fn drag_by_flux(model: &ForceModel, environment: &Environment, state: &State, acceleration: Vec3) -> Vec3 {
    match model.dynamics.drag {
        Some(drag) if acceleration != Vec3::zeros() => {
            let stepped = Drag { weather: with_flux_error(drag.weather, FLUX_STEP), ..drag };
            (model.drag(environment, state, stepped) - acceleration) / FLUX_STEP
        }
        _ => Vec3::zeros(),
    }
}

/// Multiplies the daily and the mean flux by `e^error`, so that no error makes them negative.
fn with_flux_error(weather: SpaceWeather, error: f64) -> SpaceWeather {
    let scaled = |flux: f64| (flux * error.exp()).clamp(MIN_FLUX, MAX_FLUX);
    SpaceWeather { f107: scaled(weather.f107), f107_mean: scaled(weather.f107_mean), ..weather }
}
