//! Where and under what light a mission takes its images.

use std::f64::consts::FRAC_PI_2;

use serde::{Deserialize, Serialize};

use super::{mission::Mission, sensor::Sensor};
use crate::{
    astro::{
        earth::{Place, RADIUS},
        secular::MeanElements,
        sun,
        time::{DAY, Instant},
    },
    numeric::{linspace, range},
};

/// The Sun's elevation is sampled at this many latitudes of the area, and at intervals of at most [`SUN_STEP`] seconds.
const LATITUDES: usize = 7;
const SUN_STEP: f64 = 3.0 * DAY;

/// The band of latitude that a mission images, with the limits of its camera.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ImagedArea {
    /// The southern and the northern edge. A mission with no area and no targets may image any latitude.
    latitudes_deg: [f64; 2],
    /// The camera's off-nadir limit, which is 0 if the mission has no optical sensor.
    max_off_nadir_deg: f64,
    /// The lowest Sun under which the camera takes an image. With no such limit, it also takes them in the dark.
    pub min_sun_elevation_deg: f64,
}

impl ImagedArea {
    pub fn of(mission: &Mission) -> Self {
        let of_area = mission.area.iter().filter_map(|area| area.bounds()).flatten().map(|[_, lat_deg]| lat_deg);
        let targets = mission.imaging.iter().flat_map(|imaging| imaging.targets.iter().flatten());
        let [south, north] = range(of_area.chain(targets.map(|target| target.lat_deg)));

        let (max_off_nadir_deg, min_sun_elevation_deg) = match mission.sensor {
            Some(Sensor::Optical { max_off_nadir_deg, min_sun_elevation_deg }) => {
                (max_off_nadir_deg, min_sun_elevation_deg)
            }
            _ => (0.0, None),
        };
        Self {
            latitudes_deg: if south <= north { [south, north] } else { [-90.0, 90.0] },
            max_off_nadir_deg,
            min_sun_elevation_deg: min_sun_elevation_deg.unwrap_or(-90.0),
        }
    }

    /// Returns the least distance of the area's ground from the Earth's centre, m.
    pub fn least_ground_radius(&self) -> f64 {
        let [south_deg, north_deg] = self.latitudes_deg;
        Place::from_degrees(north_deg.max(-south_deg), 0.0).position().norm()
    }

    /// Returns a lower and an upper bound on the Sun's elevation, in degrees, in any image from one orbit plane within `duration`
    /// seconds of `epoch`. Returns `None` if every pass is too dark for an image.
    pub fn sun_range_deg(&self, orbit: &MeanElements, epoch: Instant, duration: f64) -> Option<[f64; 2]> {
        // A place beside the ground track has a Sun that is higher or lower by up to its central angle from the track.
        let off_nadir = self.max_off_nadir_deg.to_radians();
        let ratio = (orbit.semi_major_axis * (1.0 + orbit.eccentricity) / RADIUS).max(1.0);
        let sin_incidence = ratio * off_nadir.sin();
        let reach = if sin_incidence < 1.0 { sin_incidence.asin() - off_nadir } else { ratio.recip().acos() };

        let [south_deg, north_deg] = self.latitudes_deg;
        let limit = self.min_sun_elevation_deg.to_radians();
        let mut lit = Vec::new();
        for t in linspace(0.0, duration, 1 + (duration / SUN_STEP).ceil() as usize) {
            let to_sun = sun::direction_of_date(epoch.after(t));
            let plane = orbit.after(t);
            let passes = linspace(south_deg, north_deg, LATITUDES).flat_map(|lat| plane.zeniths_at(lat.to_radians()));
            for zenith in passes {
                let elevation = FRAC_PI_2 - zenith.angle(&to_sun);
                if elevation + reach >= limit {
                    lit.push(elevation);
                }
            }
        }

        let [lowest, highest] = range(lit.into_iter());
        (lowest <= highest).then(|| [limit.max(lowest - reach), FRAC_PI_2.min(highest + reach)].map(f64::to_degrees))
    }
}
