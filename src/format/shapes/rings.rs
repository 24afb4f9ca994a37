//! Sorts the rings of one shape into outer rings and their holes.
//!
//! A shapefile gives its rings in any order, and not every writer winds them as the standard asks. So a ring is a
//! hole if the smallest ring around it is an outer one.

use super::Polygon;
use crate::{atlas::LonLat, numeric::range};

/// The rings of a shape with more corners than this are not sorted. No study takes the holes of so large an outline.
const MAX_CORNERS: usize = 100_000;
/// About this many points of a ring vote on whether it lies inside another, since a hole may touch its outer ring.
const VOTES: usize = 3;

struct Ring {
    corners: Vec<LonLat>,
    /// The least and the greatest longitude, and then the least and the greatest latitude.
    bounds: [[f64; 2]; 2],
    /// The area in square degrees.
    area: f64,
}

fn edges(corners: &[LonLat]) -> impl Iterator<Item = (&LonLat, &LonLat)> {
    corners.iter().zip(corners.iter().cycle().skip(1))
}

impl Ring {
    fn new(corners: Vec<LonLat>) -> Self {
        let bounds = [0, 1].map(|axis| range(corners.iter().map(|corner| corner[axis])));
        let twice_signed_area: f64 = edges(&corners).map(|([x0, y0], [x1, y1])| (x0 - x1) * (y0 + y1)).sum();
        Self { corners, bounds, area: 0.5 * twice_signed_area.abs() }
    }

    fn bounds_hold(&self, other: &Self) -> bool {
        self.bounds.iter().zip(&other.bounds).all(|([low, high], [from, to])| low <= from && to <= high)
    }

    /// Whether a ray from the point to the east crosses the ring an odd number of times.
    fn holds_point(&self, [x, y]: LonLat) -> bool {
        let is_crossed = |&(&[x0, y0], &[x1, y1]): &(&LonLat, &LonLat)| {
            (y0 > y) != (y1 > y) && x < x0 + (y - y0) / (y1 - y0) * (x1 - x0)
        };
        edges(&self.corners).filter(is_crossed).count() % 2 == 1
    }

    fn holds(&self, other: &Self) -> bool {
        if !self.bounds_hold(other) {
            return false;
        }
        let middles = edges(&other.corners)
            .filter(|(from, to)| from != to)
            .map(|([x0, y0], [x1, y1])| [0.5 * (x0 + x1), 0.5 * (y0 + y1)]);
        let votes: Vec<bool> =
            middles.step_by((other.corners.len() / VOTES).max(1)).map(|point| self.holds_point(point)).collect();
        2 * votes.iter().filter(|&&is_inside| is_inside).count() > votes.len()
    }
}

/// Returns each outer ring with its holes, in the order of the file.
pub fn nested(rings: Vec<Vec<LonLat>>) -> Vec<Polygon> {
    if rings.iter().map(Vec::len).sum::<usize>() > MAX_CORNERS {
        return rings.into_iter().map(|ring| vec![ring]).collect();
    }
    let rings: Vec<Ring> = rings.into_iter().map(Ring::new).collect();
    let mut by_area: Vec<usize> = (0..rings.len()).filter(|&index| rings[index].corners.len() >= 3).collect();
    by_area.sort_by(|&a, &b| rings[b].area.total_cmp(&rings[a].area));

    let mut outer_ring_of: Vec<Option<usize>> = vec![None; rings.len()];
    for (rank, &index) in by_area.iter().enumerate() {
        let around = by_area[..rank].iter().copied().rfind(|&larger| rings[larger].holds(&rings[index]));
        outer_ring_of[index] = around.filter(|&around| outer_ring_of[around].is_none());
    }

    let mut parts: Vec<Polygon> = vec![Vec::new(); rings.len()];
    for (index, ring) in rings.into_iter().enumerate() {
        match outer_ring_of[index] {
            Some(outer) => parts[outer].push(ring.corners),
            None => parts[index].insert(0, ring.corners),
        }
    }
    parts.retain(|part| !part.is_empty());
    parts
}

#[cfg(test)]
mod tests {
    use rand::{Rng, seq::SliceRandom};

    use super::*;
    use crate::numeric::Noise;

    fn square(low: f64, high: f64) -> Vec<LonLat> {
        vec![[low, low], [low, high], [high, high], [high, low], [low, low]]
    }

    #[test]
    fn neither_the_order_nor_the_winding_of_rings_changes_which_are_holes() {
        // The bounds of the L-shaped ring hold all the others, though the ring itself holds none.
        let l_shape = vec![[-9.0, -9.0], [-9.0, 30.0], [-8.0, 30.0], [-8.0, -8.0], [30.0, -8.0], [30.0, -9.0]];
        let touching_hole = vec![[0.0, 5.0], [1.0, 4.0], [1.0, 6.0], [0.0, 5.0]];
        let expected = [
            vec![square(0.0, 10.0), square(2.0, 8.0), touching_hole],
            vec![square(3.0, 7.0), square(4.0, 6.0)],
            vec![l_shape],
        ];
        let sizes = |parts: &[Polygon]| {
            let area = |ring: &Vec<LonLat>| Ring::new(ring.clone()).area as u32;
            let mut sizes: Vec<(u32, u32)> =
                parts.iter().map(|part| (area(&part[0]), part[1..].iter().map(area).sum())).collect();
            sizes.sort_unstable();
            sizes
        };

        let Noise(mut random) = Noise::new(3, 0);
        for _ in 0..200 {
            let mut rings = expected.concat();
            rings.shuffle(&mut random);
            for ring in &mut rings {
                if random.random() {
                    ring.reverse();
                }
            }
            assert_eq!(sizes(&nested(rings)), sizes(&expected));
        }
    }
}
