//! The access search for a dense fleet, in which most passes fall in time that is already covered.
//!
//! The fleet is split into interleaved subsets, called waves, which are searched in turn. A ground point that is seen
//! without a break after one wave needs no more satellites, and is left out of the later waves. The windows are the
//! same as those from one search of the whole fleet.

use super::{
    joining::AreaWindows,
    path::Path,
    search::{self, Accesses, Extent},
    windows::Windows,
};
use crate::{
    astro::earth::POLAR_RADIUS,
    model::{sensor::Sensor, station::GroundPoint},
};

/// The mean number of a wave's satellites that are within reach of a ground point. About three such waves cover the
/// point for a day.
const IN_REACH_A_WAVE: f64 = 2.5;
/// With fewer waves than this, hardly any ground point is left out before the last wave.
const MIN_WAVES: usize = 3;
/// A bound on the angle between a ground point's vertical and its direction from the Earth's centre, rad.
const VERTICAL_MARGIN: f64 = 0.004;

/// Returns the greatest Earth central angle from the subsatellite point at which a satellite can see the ground, rad.
fn reach(path: &Path, sensor: &Sensor) -> f64 {
    let [_, max_radius] = path.radii;
    sensor.reach_over(max_radius, POLAR_RADIUS)
}

/// Returns every access of the satellites to the ground points. It searches the fleet in waves if that saves work.
pub fn accesses(paths: &[Path], sensor: &Sensor, ground_points: &[GroundPoint], extent: Extent) -> Accesses {
    // Each satellite reaches a cap, whose share of the globe is (1 − cos reach) / 2.
    let in_reach: f64 = paths.iter().map(|path| 0.5 * (1.0 - reach(path, sensor).cos())).sum();
    let waves = (in_reach / IN_REACH_A_WAVE) as usize;
    if waves < MIN_WAVES || extent.by_satellite {
        return search::accesses(paths, sensor, ground_points, extent);
    }

    // A place with a mask of its own, or under the ellipsoid, may see farther than the sensor's reach.
    let max_latitude = paths.iter().map(|path| path.max_latitude + reach(path, sensor)).fold(0.0, f64::max);
    let may_be_seen = |ground_point: &GroundPoint| {
        let is_plain = ground_point.min_elevation_deg.is_none() && ground_point.height_m >= 0.0;
        !is_plain || ground_point.place.up().z.abs().asin() <= max_latitude + VERTICAL_MARGIN
    };

    let mut points = vec![Windows::default(); ground_points.len()];
    let mut open: Vec<usize> = (0..ground_points.len()).filter(|&index| may_be_seen(&ground_points[index])).collect();
    let mut area = AreaWindows::default();

    for wave in 0..waves {
        if open.is_empty() {
            break;
        }
        let open_spots: Vec<GroundPoint> = open.iter().map(|&index| ground_points[index].clone()).collect();
        let found = search::accesses_of((wave..paths.len()).step_by(waves), paths, sensor, &open_spots, extent);

        area.merge(&found.area);
        for (&index, windows) in open.iter().zip(&found.points) {
            points[index] = points[index].union(windows);
        }
        open.retain(|&index| *points[index] != [[0.0, extent.duration]]);
    }
    Accesses { points, area, sightings: None }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::{
        astro::{
            earth::{self, Place},
            secular::MeanElements,
            time::{Instant, calendar},
        },
        study::access::path::Member,
    };

    #[test]
    fn waves_give_the_windows_of_the_whole_fleet_where_it_is_dense_sparse_or_absent() {
        let start = Instant::from_utc(calendar([2025, 1, 1], [0, 0, 0]));
        let duration = 20_000.0;
        let satellite = |index: u32| MeanElements {
            semi_major_axis: earth::RADIUS + 1200e3,
            inclination: 0.8,
            raan: TAU * f64::from(index / 30) / 30.0,
            arg_latitude: TAU * (f64::from(index % 30) / 30.0 + f64::from(index / 30) * 7.0 / 900.0),
            ..MeanElements::default()
        };
        let path = |index| Path::new(&Member::Designed(satellite(index)), start, duration).unwrap();
        let paths: Vec<Path> = (0..900).map(path).collect();
        let sensor = Sensor::Elevation { min_elevation_deg: 25.0 };
        let ground_point = |lat_deg: f64| GroundPoint {
            place: Place::from_degrees(lat_deg, 10.0),
            height_m: 0.0,
            min_elevation_deg: None,
            horizon: None,
        };

        let assert_same = |ours: &Windows, whole: &Windows| {
            assert_eq!(ours.len(), whole.len());
            assert!(ours.iter().flatten().zip(whole.iter().flatten()).all(|(a, b)| (a - b).abs() < 1e-3));
        };
        for latitudes in [&[0.0, 30.0, 58.0, 60.5, 61.0, 75.0][..], &[60.5, 61.0, -61.0, 75.0]] {
            for one_access_a_pass in [false, true] {
                let ground_points: Vec<GroundPoint> = latitudes.iter().copied().map(ground_point).collect();
                let extent = Extent { start, duration, one_access_a_pass, by_satellite: false };
                let ours = accesses(&paths, &sensor, &ground_points, extent);
                let whole = search::accesses(&paths, &sensor, &ground_points, extent);

                assert!(whole.points.iter().any(|windows| windows.len() > 10), "no place is on the edge");
                for (ours, whole) in ours.points.iter().zip(&whole.points) {
                    assert_same(ours, whole);
                }
                assert_same(&ours.area.into_accesses(), &whole.area.into_accesses());
            }
        }
    }
}
