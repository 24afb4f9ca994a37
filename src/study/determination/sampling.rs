//! When a site measures along a trajectory, and the rows of the design matrix that its measurements give.

use std::array::from_fn;

use super::{
    measurement::{Measurement, Site},
    setup::Setup,
    source::{DYNAMIC_COLUMNS, PerSource, STATE_COLUMNS, STATION_COLUMNS, Source},
    trajectory::Piece,
};
use crate::{
    astro::{earth::LookAngles, propagator::Segment},
    model::station::GroundPoint,
};

/// Rise and set times are good to a second or so. Each sample within this margin of a pass, s, is tested by itself.
const PASS_MARGIN: f64 = 30.0;
/// A sampling time that rounding puts this fraction after a segment's end still belongs to that segment.
const ROUNDING: f64 = 1e-14;

/// The sampling times and the passes of one site during one segment, in s from the epoch.
#[derive(Default)]
pub struct Schedule {
    /// The multiples of the site's sampling interval, within the arc, at which the satellite is at or above any mask
    /// and horizon profile.
    pub times: Vec<f64>,
    /// The `[rise, set]` of each pass, cut to the segment. GPS has one pass that never ends.
    pub passes: Vec<[f64; 2]>,
}

pub fn schedule(setup: &Setup, site: &Site, segment: &Segment) -> Schedule {
    if segment.from >= setup.arc_end {
        return Schedule::default();
    }

    let clearance = site.antenna.as_ref().map(GroundPoint::mask_clearance);
    let clearances = segment.values(|environment, state| match &clearance {
        Some(clearance) => clearance(environment, &state.position),
        None => 1.0,
    });

    // `edges` holds rise and set times in turn. The segment's end closes a pass that is still open, and is otherwise
    // unused.
    let mut edges = Vec::new();
    if clearances[0] >= 0.0 {
        edges.push(segment.from);
    }
    edges.extend(segment.events(&clearances));
    edges.push(segment.to);

    let (passes, _) = edges.as_chunks::<2>();
    if passes.is_empty() {
        return Schedule::default();
    }

    let is_near_a_pass =
        |t: &f64| passes.iter().any(|[rise, set]| (rise - PASS_MARGIN..=set + PASS_MARGIN).contains(t));
    let is_visible = |&t: &f64| match &clearance {
        Some(clearance) => clearance(&setup.dynamics.environment(t), &segment.state(t).position) >= 0.0,
        None => true,
    };
    let times = multiples_in(segment, site.interval).filter(is_near_a_pass).filter(is_visible).collect();
    let mut schedule = Schedule { times, passes: passes.to_vec() };
    if let Some(antenna) = &site.antenna {
        schedule.keep_clear_of_horizon(setup, antenna, segment);
    }
    schedule
}

impl Schedule {
    /// Removes the sampling times and the parts of passes that the station's horizon profile hides.
    fn keep_clear_of_horizon(&mut self, setup: &Setup, antenna: &GroundPoint, segment: &Segment) {
        /// This factor allows for a greater speed between the nodes than at the nodes.
        const SPEED_MARGIN: f64 = 1.05;

        let Some(horizon) = &antenna.horizon else { return };
        let line_of_sight = |t: f64| antenna.line_of_sight(&setup.dynamics.environment(t), &segment.state(t).position);
        let speeds = segment
            .values(|environment, state| (state.velocity - environment.corotation_velocity(&state.position)).norm());
        let max_speed = SPEED_MARGIN * speeds.into_iter().fold(0.0, f64::max);

        self.times.retain(|&t| horizon.is_clear(LookAngles::of(line_of_sight(t))));
        self.passes =
            self.passes.iter().flat_map(|&pass| horizon.clear_parts(pass, max_speed, line_of_sight)).collect();
    }
}

/// The multiples of an interval after a segment's start, up to and including its end.
/// The first segment has the epoch too.
fn multiples_in(segment: &Segment, interval: f64) -> impl Iterator<Item = f64> {
    let first_after = |t: f64| (t / interval * (1.0 + ROUNDING)).floor() as i64 + 1;
    let first = if segment.from == 0.0 { 0 } else { first_after(segment.from) };

    (first..first_after(segment.to)).map(move |multiple| multiple as f64 * interval)
}

/// Returns each of a site's measurements at the time `t`, with its partials with respect to the state at the epoch and
/// to every source.
pub fn measure(
    setup: &Setup,
    site: &Site,
    piece: &Piece,
    t: f64,
    station_errors: &PerSource,
) -> impl Iterator<Item = (Measurement, [f64; STATION_COLUMNS])> + use<> {
    let state = piece.segment.state(t);
    let sensitivity = piece.sensitivity(t);
    crate::work::count!(Measurement);
    let measurements = site.measure(|| setup.dynamics.environment(t), &state, &setup.media, station_errors);

    measurements.into_iter().map(move |measurement| {
        // The chain rule maps the partials by the present state back to the epoch.
        let dynamic = sensitivity.tr_mul(&measurement.by_state);
        let row = from_fn(|column| {
            if column < DYNAMIC_COLUMNS {
                dynamic[column]
            } else {
                measurement.by_station[Source::ALL[column - STATE_COLUMNS]]
            }
        });
        (measurement, row)
    })
}
