//! The variational equations: how the state changes with the start and with the forces' parameters.
//!
//! They are linear, and are solved on the nodes of a segment that has already been flown.

use std::array::from_fn;

use nalgebra::{Matrix3, SMatrix};

use super::{
    Vec3,
    chebyshev::{BASIS, N, Operator, Values},
    elements::State,
    forces::{Force, ForceModel},
    propagator::Segment,
};

/// The step of the differences that give the perturbations' gradient, m.
const NUDGE: f64 = 1.0;

/// The partials of position and velocity (rows) by `C` quantities: the start's six, then parameters.
pub type Partials<const C: usize> = SMatrix<f64, 6, C>;

fn apply<const C: usize>(operator: &Operator, values: &Values<SMatrix<f64, 3, C>>) -> Values<SMatrix<f64, 3, C>> {
    let mut result = [SMatrix::zeros(); N];
    for entry in 0..3 * C {
        for (matrix, value) in result.iter_mut().zip(operator.apply(&from_fn(|node| values[node][entry]))) {
            matrix[entry] = value;
        }
    }
    result
}

/// The acceleration's partials by position and by velocity.
fn gradients(model: &ForceModel, segment: &Segment) -> Values<[Matrix3<f64>; 2]> {
    let moved = |by: Vec3| {
        model.perturbations(
            &segment.environments,
            &segment.states.map(|state| State { position: state.position + by, ..state }),
        )
    };
    // The segment's own pulls are of its states before their last correction, which would bias a difference.
    let (base, nudged) = (moved(Vec3::zeros()), [0, 1, 2].map(|axis| moved(Vec3::ith(axis, NUDGE))));
    from_fn(|node| {
        let (State { position, velocity }, perturbations) = (segment.states[node], &base[node]);
        let slope =
            |axis: usize| (nudged[axis][node].iter().sum::<Vec3>() - perturbations.iter().sum::<Vec3>()) / NUDGE;
        let outer = |direction: Vec3| direction.normalize() * direction.normalize().transpose();
        let central =
            (outer(position) * 3.0 - Matrix3::identity()) * (model.central(&position).norm() / position.norm());
        // Drag is k·|w|·w in the wind w.
        let (wind, drag) = (
            segment.environments[node].corotation_velocity(&position) - velocity,
            perturbations[Force::Drag as usize].norm(),
        );
        let by_velocity =
            if drag > 0.0 { (Matrix3::identity() + outer(wind)) * (-drag / wind.norm()) } else { Matrix3::zeros() };
        [central + Matrix3::from_columns(&[slope(0), slope(1), slope(2)]), by_velocity]
    })
}

/// The partials at a segment's nodes, from those at its start. `forcing` is the acceleration's own
/// partial by each quantity.
pub fn propagate_partials<const C: usize>(
    model: &ForceModel,
    segment: &Segment,
    start: &Partials<C>,
    forcing: &Values<SMatrix<f64, 3, C>>,
) -> Values<Partials<C>> {
    let (gradients, half) = (gradients(model, segment), segment.half());
    let (place, rate): (SMatrix<f64, 3, C>, SMatrix<f64, 3, C>) =
        (start.fixed_rows::<3>(0).into(), start.fixed_rows::<3>(3).into());
    let coasting = BASIS.nodes.map(|x| place + rate * ((x + 1.0) * half));
    let (mut places, mut rates) = (coasting, [rate; N]);
    // After n rounds of Picard's iteration, what is left is under (k·h)²ⁿ / (2n)!.
    let growth = gradients.iter().map(|[by_position, _]| by_position.norm()).fold(0.0, f64::max) * (2.0 * half).powi(2);
    let mut left = 1.0;
    for round in 1..40 {
        left *= growth / f64::from(2 * round * (2 * round - 1));
        let acceleration =
            from_fn(|node| gradients[node][0] * places[node] + gradients[node][1] * rates[node] + forcing[node]);
        let fall = apply(&BASIS.twice, &acceleration);
        places = from_fn(|node| coasting[node] + fall[node] * (half * half));
        // The velocity matters to drag alone, and can lag.
        if round % 3 == 0 || left < 1e-11 {
            rates = apply(&BASIS.once, &acceleration).map(|gain| rate + gain * half);
        }
        if left < 1e-11 {
            break;
        }
    }
    from_fn(|node| {
        Partials::from_fn(
            |row, column| if row < 3 { places[node][(row, column)] } else { rates[node][(row - 3, column)] },
        )
    })
}
