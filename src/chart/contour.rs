//! The line along which gridded values equal a level.

use super::{Xy, clip::between};

/// Marching squares over `nodes`, which lie in rows of `columns`. Squares with a missing value are
/// passed over.
pub fn contour(nodes: &[(Xy, Option<f64>)], columns: usize, level: f64) -> Vec<Vec<Xy>> {
    let mut segments = Vec::new();
    for first in (0..nodes.len()).filter(|index| index % columns + 1 < columns) {
        let corner = |offset: usize| nodes.get(first + offset).and_then(|&(at, value)| Some((at, value? - level)));
        let [Some(a), Some(b), Some(c), Some(d)] = [0, 1, columns + 1, columns].map(corner) else { continue };
        let sides = [(a, b), (b, c), (c, d), (d, a)].into_iter().filter(|(p, q)| (p.1 > 0.0) != (q.1 > 0.0));
        let crossings: Vec<Xy> = sides.map(|(p, q)| between(p.0, q.0, p.1 / (p.1 - q.1))).collect();
        segments.extend(crossings.chunks_exact(2).map(<[Xy]>::to_vec));
    }
    segments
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
