//! The variational equations: the state transition matrix, and the sensitivity to the forces' parameters.
//!
//! The equations are those of Montenbruck and Gill, "Satellite Orbits" (2000). They are linear, and are solved
//! by Picard iteration on the nodes of a segment that has already been propagated.

use std::array::from_fn;

use nalgebra::{Matrix3, SMatrix};

use super::{
    Vec3,
    chebyshev::{BASIS, N, Operator, Values},
    elements::State,
    forces::{Force, ForceModel},
    propagator::Segment,
};

/// The step of the forward differences that give the perturbations' gradient, m.
const DIFFERENCE_STEP: f64 = 1.0;
/// Picard iteration ends when the bound on its relative error is below this.
const TOLERANCE: f64 = 1e-11;
const MAX_ITERATIONS: i32 = 39;
/// The velocity's partials matter to drag alone, and can lag: they are updated once in this many iterations.
const VELOCITY_UPDATE_INTERVAL: i32 = 3;

/// The partials of position and velocity in GCRF (rows) by `C` quantities: the initial state's six, then parameters.
pub type Partials<const C: usize> = SMatrix<f64, 6, C>;

/// The partials of one vector by the same quantities.
type VectorPartials<const C: usize> = SMatrix<f64, 3, C>;

/// An operator applied to each entry.
fn apply<const C: usize>(operator: &Operator, values: &Values<VectorPartials<C>>) -> Values<VectorPartials<C>> {
    let mut result = [SMatrix::zeros(); N];
    for entry in 0..3 * C {
        let applied = operator.apply(&from_fn(|node| values[node][entry]));
        for (matrix, value) in result.iter_mut().zip(applied) {
            matrix[entry] = value;
        }
    }
    result
}

/// The acceleration's partials at one node.
struct Jacobian {
    /// ∂a/∂r, 1/s².
    by_position: Matrix3<f64>,
    /// ∂a/∂v, 1/s.
    by_velocity: Matrix3<f64>,
}

/// The projection onto a direction.
fn projection(direction: Vec3) -> Matrix3<f64> {
    let unit = direction.normalize();
    unit * unit.transpose()
}

/// ∂a/∂v of a drag of this magnitude, which is k·|w|·w in the relative wind w.
fn drag_by_velocity(drag: f64, relative_wind: Vec3) -> Matrix3<f64> {
    if drag > 0.0 {
        (Matrix3::identity() + projection(relative_wind)) * (-drag / relative_wind.norm())
    } else {
        Matrix3::zeros()
    }
}

/// The central term's gradient is analytic, and the perturbations' is by finite differences.
fn jacobians(model: &ForceModel, segment: &Segment) -> Values<Jacobian> {
    let displaced_by = |offset: Vec3| {
        let states = segment.states.map(|state| State { position: state.position + offset, ..state });
        model.perturbations(&segment.environments, &states)
    };

    // The segment's own perturbations are of its states before their last correction, which would bias a difference.
    let nominal = displaced_by(Vec3::zeros());
    let displaced = [0, 1, 2].map(|axis| displaced_by(Vec3::ith(axis, DIFFERENCE_STEP)));

    from_fn(|node| {
        let State { position, velocity } = segment.states[node];

        let mu_over_r3 = model.central(&position).norm() / position.norm();
        let central_gradient = (projection(position) * 3.0 - Matrix3::identity()) * mu_over_r3;

        let total: Vec3 = nominal[node].iter().sum();
        let slope = |axis: usize| (displaced[axis][node].iter().sum::<Vec3>() - total) / DIFFERENCE_STEP;
        let perturbation_gradient = Matrix3::from_columns(&[slope(0), slope(1), slope(2)]);

        let relative_wind = segment.environments[node].corotation_velocity(&position) - velocity;
        Jacobian {
            by_position: central_gradient + perturbation_gradient,
            by_velocity: drag_by_velocity(nominal[node][Force::Drag].norm(), relative_wind),
        }
    })
}

/// Returns the partials at a segment's nodes, given the partials at its start. `forcing` is the explicit partial of the
/// acceleration with respect to each quantity.
pub fn propagate_partials<const C: usize>(
    model: &ForceModel,
    segment: &Segment,
    start: &Partials<C>,
    forcing: &Values<VectorPartials<C>>,
) -> Values<Partials<C>> {
    let jacobians = jacobians(model, segment);
    let half = segment.half();

    // The first guess is motion without any force.
    let start_position: VectorPartials<C> = start.fixed_rows::<3>(0).into();
    let start_velocity: VectorPartials<C> = start.fixed_rows::<3>(3).into();
    let coasting = BASIS.nodes.map(|x| start_position + start_velocity * ((x + 1.0) * half));
    let mut positions = coasting;
    let mut velocities = [start_velocity; N];

    // After n iterations the error is under (k·h)²ⁿ / (2n)!, where k² bounds ∂a/∂r and h is the duration.
    let max_gradient = jacobians.iter().map(|jacobian| jacobian.by_position.norm()).fold(0.0, f64::max);
    let kh_squared = max_gradient * (2.0 * half).powi(2);
    let mut error_bound = 1.0;

    for iteration in 1..=MAX_ITERATIONS {
        error_bound *= kh_squared / f64::from(2 * iteration * (2 * iteration - 1));
        let converged = error_bound < TOLERANCE;

        let accelerations = from_fn(|node| {
            let Jacobian { by_position, by_velocity } = &jacobians[node];
            by_position * positions[node] + by_velocity * velocities[node] + forcing[node]
        });
        let double_integral = apply(&BASIS.twice, &accelerations);
        positions = from_fn(|node| coasting[node] + double_integral[node] * (half * half));

        if iteration % VELOCITY_UPDATE_INTERVAL == 0 || converged {
            velocities = apply(&BASIS.once, &accelerations).map(|integral| start_velocity + integral * half);
        }
        if converged {
            break;
        }
    }

    from_fn(|node| {
        let position = &positions[node];
        let velocity = &velocities[node];
        Partials::from_fn(|row, column| if row < 3 { position[(row, column)] } else { velocity[(row - 3, column)] })
    })
}
