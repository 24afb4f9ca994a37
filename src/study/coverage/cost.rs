//! Estimates how long one core takes for a coverage scenario.

use super::{Coverage, explorer::Explorer};
use crate::{
    astro::{Vec3, earth::RADIUS, secular::MeanElements},
    model::sensor::Sensor,
    study::access::{
        cost::OrbitSample,
        path::{Member, Path},
    },
};

/// The estimate samples at most this many satellites of a fleet, batches, stations, or cells of the sweep.
const SAMPLES: usize = 7;
/// Describing a station's passes costs this many times as much as finding them.
const PASS_COST_RATIO: f64 = 2.5;
/// The cost, s, of scanning one revolution for the highest elevation at a station that has no pass.
const MISS_COST: f64 = 1.8e-5;
/// The contacts that follow a batch's accesses are sought in about this share of the time.
const DOWNLINK_SHARE: f64 = 0.3;
/// A place is seen without a break, and searched no further, once about this many satellites are within its reach.
const SATURATING_SATELLITES: f64 = 10.0;
/// About this share of the search's designs pass the screening run.
const UNBEATEN_SHARE: f64 = 0.15;

/// Returns the sum of a cost over some items, from a sample of them.
fn total<T>(items: &[T], cost: &dyn Fn(&T) -> f64) -> f64 {
    let count = items.len().min(SAMPLES);
    let sampled = (0..count).map(|index| cost(&items[(2 * index + 1) * items.len() / (2 * count)]));
    sampled.sum::<f64>() * items.len() as f64 / count.max(1) as f64
}

fn moved(orbit: MeanElements, altitude_km: f64, inclination_deg: f64) -> Member {
    let semi_major_axis = RADIUS + 1e3 * altitude_km;
    Member::Designed(MeanElements { semi_major_axis, inclination: inclination_deg.to_radians(), ..orbit })
}

impl Coverage {
    /// Estimates the run time of the whole scenario on one core, s.
    pub(super) fn seconds(&self) -> f64 {
        let mut seconds = 0.0;
        for (index, fleet) in self.fleets.iter().enumerate() {
            let satellites = fleet.members.len();
            let batches = self.batches(satellites);
            let runs = if self.scenario.lose_one { satellites } else { 1 };
            seconds += runs as f64 * total(&fleet.members, &|member| self.access_cost(member, satellites, &batches));

            if self.scenario.list_passes {
                seconds += PASS_COST_RATIO * total(&fleet.members, &|member| self.contact_cost(member));
                seconds += total(&fleet.members, &|member| self.miss_cost(member, satellites));
            }
            if let Some(sweep) = self.scenario.sweep.as_ref().filter(|sweep| sweep.constellation as usize == index)
                && let Some(&Member::Designed(orbit)) = fleet.members.first()
            {
                let members: Vec<Member> = sweep
                    .trade()
                    .cases()
                    .iter()
                    .map(|design| moved(orbit, design.altitude_km, design.inclination_deg.unwrap_or_default()))
                    .collect();
                seconds +=
                    satellites as f64 * total(&members, &|member| self.access_cost(member, satellites, &batches));
            }
        }
        seconds + self.explorer.as_ref().map_or(0.0, |explorer| self.search_cost(explorer))
    }

    /// Estimates the design search's run time, s, from the design in the middle of its ranges.
    fn search_cost(&self, explorer: &Explorer) -> f64 {
        let space = &explorer.space;
        let middle = space.bounds().map(|bounds| bounds.nearest(0.5 * (bounds.from + bounds.to)));
        let members = explorer.members(&explorer.design(middle));
        let batches = self.batches(space.satellites.to as usize);
        let run = total(&members, &|member| self.access_cost(member, members.len(), &batches));

        // The first generation has no rivals, so all of it is run to the end.
        let screened = |days: f64| days / self.scenario.days + UNBEATEN_SHARE + 1.0 / f64::from(space.generations);
        let share = space.screening_days.map_or(1.0, screened).min(1.0);
        run * share * explorer.max_runs() as f64
    }

    /// Returns the cost, s, of one satellite in one run of a fleet of this size.
    fn access_cost(&self, member: &Member, satellites: usize, batches: &[Vec<usize>]) -> f64 {
        let Ok(path) = Path::new(member, self.start, self.duration()) else { return 0.0 };
        let orbit = OrbitSample::new(&path, &self.scenario.sensor);
        let of_batch = |batch: &Vec<usize>| {
            let verticals: Vec<Vec3> =
                batch.iter().map(|&index| self.targets[index].site.ground_point().place.up()).collect();
            orbit.cost_rate(&verticals)
        };
        let search = self.duration() * total(batches, &of_batch);

        if self.scenario.downlink.is_some() {
            let uplink_share = self.scenario.uplink_stations().len() as f64 / self.stations.len() as f64;
            return search + (DOWNLINK_SHARE + uplink_share) * batches.len() as f64 * self.contact_cost(member);
        }
        let can_saturate =
            self.scenario.min_satellites == 1 && matches!(self.scenario.sensor, Sensor::Elevation { .. });
        let in_reach = satellites as f64 * 0.5 * (1.0 - orbit.reach.cos());
        if can_saturate { search * (SATURATING_SATELLITES / in_reach).min(1.0) } else { search }
    }

    /// Returns the cost, s, of saying how near one satellite of a fleet comes to the stations whose masks are so high that
    /// they can expect no pass.
    fn miss_cost(&self, member: &Member, satellites: usize) -> f64 {
        let Ok(path) = Path::new(member, self.start, self.duration()) else { return 0.0 };
        let revolutions = self.duration() / path.period;
        total(&self.stations, &|station| {
            let sensor = Sensor::Elevation { min_elevation_deg: station.ground_point.mask_deg() };
            let expected_passes = satellites as f64 * revolutions * OrbitSample::new(&path, &sensor).reach;
            if expected_passes < 1.0 { MISS_COST * revolutions } else { 0.0 }
        })
    }

    /// Returns the cost, s, of finding all of one satellite's contacts with the stations.
    fn contact_cost(&self, member: &Member) -> f64 {
        let Ok(path) = Path::new(member, self.start, self.duration()) else { return 0.0 };
        self.duration()
            * total(&self.stations, &|station| {
                let sensor = Sensor::Elevation { min_elevation_deg: station.ground_point.mask_deg() };
                OrbitSample::new(&path, &sensor).cost_rate(&[station.ground_point.place.up()])
            })
    }
}
