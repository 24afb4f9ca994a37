//! Targets a two-impulse rendezvous, by differential correction in the full force model.

use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};

use crate::astro::{Vec3, elements::State, forces::ForceModel, propagator::Propagator};

/// A rendezvous that misses by more than this has failed, m.
const MAX_MISS: f64 = 10.0;
/// The iteration stops at this miss distance, m.
const CONVERGED_MISS: f64 = 1e-3 * MAX_MISS;
const MAX_ITERATIONS: usize = 15;
/// The change of Δv for the finite-difference Jacobian, m/s.
const DIFFERENCE_STEP: f64 = 1e-3;
/// The largest correction, as a share of the chaser's speed. It bounds the step where the Jacobian is nearly singular.
const MAX_CORRECTION: f64 = 0.1;
/// How many lengths of a correction are tried, each half of the last, until one reduces the miss.
const LINE_SEARCH_TRIALS: i32 = 6;

/// The two burns of a rendezvous, in the companion's radial, along-track and cross-track axes.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Transfer {
    pub departure_m_s: [f64; 3],
    pub arrival_m_s: [f64; 3],
    /// The sum of the magnitudes of the two burns.
    pub delta_v_m_s: f64,
    pub miss_m: f64,
}

/// A position in a satellite's curvilinear frame: the radial offset, and the along-track and cross-track arcs, m.
pub fn curvilinear_offset(origin: &State, position: &Vec3) -> Vec3 {
    let local = origin.to_local() * position;
    let radius = origin.position.norm();

    let radial = local.norm() - radius;
    let along_track = radius * local.y.atan2(local.x);
    let cross_track = radius * local.z.atan2(local.xy().norm());
    Vec3::new(radial, along_track, cross_track)
}

/// Returns the Δv (GCRF, m/s) that brings the chaser to the target's position at the target's time.
///
/// This is Newton's method on the miss vector. The miss is measured in curvilinear coordinates, in which it is nearly
/// linear in the Δv, so the first step from no burn is the Clohessy-Wiltshire solution.
pub fn departure_burn(model: &ForceModel, chaser: Propagator, target: &Propagator) -> Option<Vec3> {
    let miss_after = |burn: Vec3| {
        let mut trial = chaser;
        trial.burn(burn);
        trial.advance_to(model, target.t);
        if trial.reentered { None } else { Some(curvilinear_offset(&target.state, &trial.state.position)) }
    };

    let mut burn = Vec3::zeros();
    let mut miss = miss_after(burn)?;
    'newton: for _ in 0..MAX_ITERATIONS {
        if miss.norm() < CONVERGED_MISS {
            break;
        }

        let partial = |axis| Some((miss_after(burn + Vec3::ith(axis, DIFFERENCE_STEP))? - miss) / DIFFERENCE_STEP);
        let jacobian = Matrix3::from_columns(&[partial(0)?, partial(1)?, partial(2)?]);
        let correction = (jacobian.try_inverse()? * miss).cap_magnitude(MAX_CORRECTION * chaser.state.velocity.norm());

        for halvings in 0..LINE_SEARCH_TRIALS {
            let trial_burn = burn - correction * 0.5_f64.powi(halvings);
            if let Some(trial_miss) = miss_after(trial_burn)
                && trial_miss.norm() < miss.norm()
            {
                burn = trial_burn;
                miss = trial_miss;
                continue 'newton;
            }
        }
        // No length of the correction helps.
        break;
    }
    (miss.norm() < MAX_MISS).then_some(burn)
}
