//! Cutting paths and polygons to a rectangle, and paths into dashes.

use super::Xy;

/// A rectangle, given as the corner with the minimum x and y, and the corner with the maximum x and y.
pub type Rect = [Xy; 2];

pub fn contains([[min_x, min_y], [max_x, max_y]]: Rect, [x, y]: Xy) -> bool {
    (min_x..=max_x).contains(&x) && (min_y..=max_y).contains(&y)
}

/// A rectangle with each side moved outward.
pub fn grown([min, max]: Rect, margin: f64) -> Rect {
    [min.map(|edge| edge - margin), max.map(|edge| edge + margin)]
}

/// The middle of a rectangle, from any two opposite corners.
pub fn centre([[x0, y0], [x1, y1]]: [Xy; 2]) -> Xy {
    [0.5 * (x0 + x1), 0.5 * (y0 + y1)]
}

/// Returns the point that lies the fraction `share` of the way from the first point to the second.
pub fn between([x0, y0]: Xy, [x1, y1]: Xy, share: f64) -> Xy {
    [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share]
}

pub fn distance([x0, y0]: Xy, [x1, y1]: Xy) -> f64 {
    ((x0 - x1).powi(2) + (y0 - y1).powi(2)).sqrt()
}

/// Returns the pieces of a path that lie inside a rectangle. A point that is not finite breaks the path.
pub fn path(points: &[Xy], rect: Rect) -> Vec<Vec<Xy>> {
    let mut pieces: Vec<Vec<Xy>> = Vec::new();
    // Whether the previous segment ended inside, so that this one continues its piece.
    let mut continues = false;

    for (&from, &to) in points.iter().zip(points.iter().skip(1)) {
        let Some([enter, leave]) = part_inside(from, to, rect) else {
            continues = false;
            continue;
        };

        let end = between(from, to, leave);
        match pieces.last_mut() {
            Some(piece) if continues => piece.push(end),
            _ => pieces.push(vec![between(from, to, enter), end]),
        }
        continues = leave == 1.0;
    }
    pieces
}

/// The shares of a segment's length at which it enters and leaves a rectangle (Liang and Barsky).
fn part_inside(from: Xy, to: Xy, rect: Rect) -> Option<[f64; 2]> {
    if !from.iter().chain(&to).sum::<f64>().is_finite() {
        return None;
    }
    if contains(rect, from) && contains(rect, to) {
        return Some([0.0, 1.0]);
    }

    let mut enter = 0.0_f64;
    let mut leave = 1.0_f64;
    for axis in 0..2 {
        let [at_min, at_max] = rect.map(|corner| (corner[axis] - from[axis]) / (to[axis] - from[axis]));
        // A segment that runs along an edge gives 0/0, and is not cut on this axis.
        if !at_min.is_nan() && !at_max.is_nan() {
            enter = enter.max(at_min.min(at_max));
            leave = leave.min(at_min.max(at_max));
        }
    }
    (enter <= leave).then_some([enter, leave])
}

/// Returns the part of a polygon that lies inside a rectangle, by the Sutherland-Hodgman algorithm.
pub fn polygon(mut points: Vec<Xy>, [min, max]: Rect) -> Vec<Xy> {
    for axis in 0..2 {
        points = cut_at_edge(&points, |point| point[axis] - min[axis]);
        points = cut_at_edge(&points, |point| max[axis] - point[axis]);
    }
    points
}

/// The part of a polygon whose `depth` inside a straight edge is not negative.
fn cut_at_edge(points: &[Xy], depth: impl Fn(Xy) -> f64) -> Vec<Xy> {
    let mut kept = Vec::new();
    for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
        let starts_inside = depth(from) >= 0.0;
        let ends_inside = depth(to) >= 0.0;

        if starts_inside {
            kept.push(from);
        }
        if starts_inside != ends_inside {
            kept.push(between(from, to, depth(from) / (depth(from) - depth(to))));
        }
    }
    kept
}

/// Cuts a path into dashes. `pattern` gives the lengths of dash and space in turn.
pub fn dashed(points: Vec<Xy>, pattern: &[f64]) -> Vec<Vec<Xy>> {
    if pattern.is_empty() || points.is_empty() {
        return vec![points];
    }

    // Dashes and spaces in turn, the one that is under way, and the length that it still lacks.
    let mut pieces = Vec::new();
    let mut at = points[0];
    let mut piece = vec![at];
    let mut remaining = pattern[0];

    for next in points {
        while distance(at, next) > remaining {
            at = between(at, next, remaining / distance(at, next));
            piece.push(at);
            pieces.push(piece);

            piece = vec![at];
            remaining = pattern[pieces.len() % pattern.len()];
        }
        remaining -= distance(at, next);
        at = next;
        piece.push(at);
    }
    pieces.push(piece);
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
