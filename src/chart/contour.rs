//! The line along which gridded values equal a level.

use super::{Xy, clip::between};

#[derive(Clone, Copy)]
struct Corner {
    at: Xy,
    /// The value less the level.
    excess: f64,
}

/// Marching squares over `nodes`: positions and their values, in rows of `columns`. Gives segments of two points.
/// Squares with a missing value are passed over.
pub fn contour(nodes: &[(Xy, Option<f64>)], columns: usize, level: f64) -> Vec<Vec<Xy>> {
    let corner = |index: usize| {
        let &(at, value) = nodes.get(index)?;
        Some(Corner { at, excess: value? - level })
    };

    let mut segments = Vec::new();
    for first in (0..nodes.len()).filter(|index| index % columns + 1 < columns) {
        let square = [first, first + 1, first + columns + 1, first + columns];
        let [Some(a), Some(b), Some(c), Some(d)] = square.map(corner) else { continue };

        let crossings: Vec<Xy> =
            [crossing(a, b), crossing(b, c), crossing(c, d), crossing(d, a)].into_iter().flatten().collect();
        segments.extend(crossings.chunks_exact(2).map(<[Xy]>::to_vec));
    }
    segments
}

/// Where the level crosses one side of a square, by linear interpolation.
fn crossing(from: Corner, to: Corner) -> Option<Xy> {
    if (from.excess > 0.0) == (to.excess > 0.0) {
        return None;
    }
    Some(between(from.at, to.at, from.excess / (from.excess - to.excess)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_contour_of_a_plane_is_a_straight_line() {
        let node = |i: u32| [f64::from(i % 4), f64::from(i / 4)];
        let nodes: Vec<_> = (0..12).map(node).map(|at| (at, Some(at[0] + 2.0 * at[1]))).collect();
        let segments = contour(&nodes, 4, 3.5);
        assert_eq!(segments.len(), 4);
        assert!(segments.iter().flatten().all(|at| (at[0] + 2.0 * at[1] - 3.5).abs() < 1e-12));
    }
}
