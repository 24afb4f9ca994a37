//! A station-keeping burn, and propagation through a list of them.

use serde::{Deserialize, Serialize};

use crate::astro::{
    forces::ForceModel,
    propagator::{Propagator, Segment},
};

/// The smallest burn that is made, m/s.
pub const MIN_BURN: f64 = 1e-4;

/// The axis of a burn: along-track or cross-track.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    EastWest,
    NorthSouth,
}

/// A manoeuvre, given as the impulse that has the same effect.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Burn {
    /// The time of the middle of the burn, from the epoch.
    pub t_s: f64,
    pub direction: Direction,
    /// The impulse along the burn's direction. East and north are positive.
    pub delta_v_m_s: f64,
    /// The impulse as a GCRF vector. It is zero until the burn has been propagated.
    pub vector_m_s: [f64; 3],
    /// The duration of the burn, if the scenario gives a thrust.
    pub duration_s: Option<f64>,
    /// The finite-burn loss: the Δv that the burn costs beyond its impulse, because it is spread along an arc.
    pub loss_m_s: f64,
}

impl Burn {
    pub fn impulse(t_s: f64, direction: Direction, delta_v_m_s: f64) -> Self {
        Self { t_s, direction, delta_v_m_s, vector_m_s: [0.0; 3], duration_s: None, loss_m_s: 0.0 }
    }

    /// Returns the Δv that the burn's propellant is spent on, m/s: the impulse's magnitude plus the loss.
    pub fn cost(&self) -> f64 {
        self.delta_v_m_s.abs() + self.loss_m_s
    }
}

/// Propagates to the time `until`, and calls `visit` with each segment. `burns` must be in order of time. Makes and
/// returns the burns from the propagator's time up to, but not including, `until`.
pub fn propagate(
    model: &ForceModel,
    propagator: &mut Propagator,
    burns: &[Burn],
    until: f64,
    mut visit: impl FnMut(&Segment),
) -> Vec<Burn> {
    let interval = propagator.t..until;
    let mut coast = |propagator: &mut Propagator, until: f64| {
        while let Some(segment) = propagator.advance(model, until) {
            visit(&segment);
        }
    };

    let mut made = Vec::new();
    for burn in burns.iter().filter(|burn| interval.contains(&burn.t_s)) {
        coast(propagator, burn.t_s);

        let axes = propagator.state.local_axes();
        let direction = match burn.direction {
            Direction::EastWest => axes.along_track,
            Direction::NorthSouth => axes.cross_track,
        };
        let vector = direction * burn.delta_v_m_s;
        propagator.burn(vector);
        made.push(Burn { vector_m_s: vector.into(), ..*burn });
    }
    coast(propagator, until);
    made
}
