//! Cutting paths and polygons to a rectangle, and paths into dashes.

use super::Xy;

/// The least and the greatest corner.
pub type Rect = [Xy; 2];

pub fn contains([least, most]: Rect, point: Xy) -> bool {
    (0..2).all(|axis| (least[axis]..=most[axis]).contains(&point[axis]))
}

pub fn between(a: Xy, b: Xy, share: f64) -> Xy {
    [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share]
}

pub fn distance(a: Xy, b: Xy) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// The pieces of a path that lie inside (Liang and Barsky).
pub fn path(points: &[Xy], [least, most]: Rect) -> Vec<Vec<Xy>> {
    let (mut pieces, mut joined) = (Vec::<Vec<Xy>>::new(), false);
    for (&a, &b) in points.iter().zip(points.iter().skip(1)) {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        let inside = contains([least, most], a) && contains([least, most], b);
        for axis in (0..2).filter(|_| !inside) {
            let [p, q] = [least[axis], most[axis]].map(|edge| (edge - a[axis]) / (b[axis] - a[axis]));
            if !p.is_nan() && !q.is_nan() {
                (enter, leave) = (enter.max(p.min(q)), leave.min(p.max(q)));
            }
        }
        let shown = enter <= leave && (a[0] + a[1] + b[0] + b[1]).is_finite();
        match pieces.last_mut() {
            _ if !shown => {}
            Some(piece) if joined => piece.push(between(a, b, leave)),
            _ => pieces.push(vec![between(a, b, enter), between(a, b, leave)]),
        }
        joined = shown && leave == 1.0;
    }
    pieces
}

/// The part of a polygon that lies inside (Sutherland and Hodgman).
pub fn polygon(mut points: Vec<Xy>, rect: Rect) -> Vec<Xy> {
    for (axis, side) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let depth = |point: Xy| (point[axis] - rect[side][axis]) * if side == 0 { 1.0 } else { -1.0 };
        let mut kept = Vec::new();
        for (&a, &b) in points.iter().zip(points.iter().cycle().skip(1)) {
            kept.extend((depth(a) >= 0.0).then_some(a));
            kept.extend(
                ((depth(a) >= 0.0) != (depth(b) >= 0.0)).then(|| between(a, b, depth(a) / (depth(a) - depth(b)))),
            );
        }
        points = kept;
    }
    points
}

/// A path as dashes, from lengths of dash and space in turn.
pub fn dashed(points: Vec<Xy>, pattern: &[f64]) -> Vec<Vec<Xy>> {
    let (Some(&first), Some(&start)) = (pattern.first(), points.first()) else { return vec![points] };
    let (mut pieces, mut left, mut at) = (vec![vec![start]], first, start);
    for next in points {
        while distance(at, next) > left {
            at = between(at, next, left / distance(at, next));
            left = pattern[pieces.len() % pattern.len()];
            pieces.last_mut().into_iter().for_each(|piece| piece.push(at));
            pieces.push(vec![at]);
        }
        left -= distance(at, next);
        at = next;
        pieces.last_mut().into_iter().for_each(|piece| piece.push(at));
    }
    pieces.into_iter().step_by(2).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNIT: Rect = [[0.0, 0.0], [1.0, 1.0]];

    #[test]
    fn a_path_that_leaves_and_returns_is_two_pieces() {
        let pieces = path(&[[0.5, 0.0], [1.5, 0.0], [1.5, 1.0], [0.5, 1.0], [f64::NAN, 0.5]], UNIT);
        assert_eq!(pieces, [[[0.5, 0.0], [1.0, 0.0]], [[1.0, 1.0], [0.5, 1.0]]]);
    }

    #[test]
    fn a_polygon_round_the_rectangle_becomes_the_rectangle() {
        let cut = polygon(vec![[-1.0, -1.0], [3.0, -1.0], [3.0, 3.0], [-1.0, 3.0]], UNIT);
        assert_eq!(cut.len(), 4);
        assert!(cut.iter().flatten().all(|&value| value == 0.0 || value == 1.0));
    }

    #[test]
    fn dashes_follow_their_pattern() {
        let pieces = dashed(vec![[0.0, 0.0], [8.0, 0.0]], &[3.0, 1.0]);
        let ends: Vec<_> = pieces.iter().map(|piece| [piece[0][0], piece[piece.len() - 1][0]]).collect();
        assert_eq!(ends, [[0.0, 3.0], [4.0, 7.0]]);
    }
}
