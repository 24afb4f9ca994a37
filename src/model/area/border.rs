//! Points along an area's outline. A grid's points are the middles of its cells, so a pass that
//! clips the area's edge can miss them all.

use super::{grid::AUTHALIC_RADIUS_KM, point::AreaPoint};
use crate::atlas::{LonLat, wrapped};

/// An upper bound on the length of an edge that is straight in longitude and latitude, km.
fn length_km([lon0, lat0]: LonLat, [lon1, lat1]: LonLat) -> f64 {
    let nearest_the_equator = 0_f64.clamp(lat0.min(lat1), lat0.max(lat1));
    let eastward = (lon1 - lon0) * nearest_the_equator.to_radians().cos();
    eastward.hypot(lat1 - lat0).to_radians() * AUTHALIC_RADIUS_KM
}

/// Cuts an edge into equal pieces of at most one spacing, and returns the start of each piece.
fn along_edge(from: LonLat, to: LonLat, spacing_km: f64) -> impl Iterator<Item = LonLat> {
    let [lon0, lat0] = from;
    let [lon1, lat1] = to;
    let pieces = (length_km(from, to) / spacing_km).ceil().max(1.0);

    let shares = (0..pieces as u32).map(move |piece| f64::from(piece) / pieces);
    shares.map(move |share| [lon0 + share * (lon1 - lon0), lat0 + share * (lat1 - lat0)])
}

/// Returns points of zero weight along a closed plane ring. They are the ring's corners, and the points that cut long
/// edges into pieces of at most one spacing. A point within half a spacing of the last one kept is dropped.
pub fn border(ring: &[LonLat], spacing_km: f64) -> impl Iterator<Item = AreaPoint> {
    let points = ring.windows(2).flat_map(move |edge| along_edge(edge[0], edge[1], spacing_km));

    let mut last_kept: Option<LonLat> = None;
    let kept = points.filter(move |&point| {
        let is_apart = last_kept.is_none_or(|last| length_km(last, point) >= 0.5 * spacing_km);
        if is_apart {
            last_kept = Some(point);
        }
        is_apart
    });
    kept.map(|[lon, lat]| AreaPoint { weight: 0.0, ..AreaPoint::at([wrapped(lon), lat]) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{atlas, model::area::grid::Bounds};

    #[test]
    fn a_box_gets_its_corners_across_the_antimeridian() {
        let ring = Bounds { south: 0.0, north: 1.0, west: 179.0, width: 2.0 }.ring();
        let points: Vec<LonLat> = border(&ring, 120.0).map(|point| [point.site.lon_deg, point.site.lat_deg]).collect();
        assert_eq!(points, [[179.0, 0.0], [-180.0, 0.0], [-179.0, 0.0], [-179.0, 1.0], [-180.0, 1.0], [179.0, 1.0]]);
    }

    #[test]
    fn every_corner_of_a_country_is_within_half_a_spacing_of_a_point() {
        for ring in atlas::find("ITA").unwrap().rings() {
            let points: Vec<AreaPoint> = border(&ring, 50.0).collect();
            for &corner in &ring {
                let place = AreaPoint::at(corner).site.place().position();
                assert!(
                    points.iter().any(|point| (point.site.place().position() - place).norm() < 25.1e3),
                    "{corner:?}"
                );
            }
        }
    }
}
