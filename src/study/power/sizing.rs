//! How much imaging the power system can afford.

use super::{
    Power,
    battery::{balance, deepest_discharge_wh},
    loads::Loads,
    report::Day,
    sunlight::Node,
};
use crate::numeric::bisect;

/// This many bisections find the imaging time to a second in low orbit.
const BISECTIONS: u32 = 13;

/// Returns the most imaging in each revolution, s, with which every day keeps the required margin and the allowed depth of
/// discharge. Returns `None` if imaging has no load, or if even no imaging keeps them.
pub fn affordable_imaging_s(study: &Power, nodes: &[Node], loads: &Loads, days: &[Day]) -> Option<f64> {
    let scenario = &study.scenario;
    let battery = scenario.battery;
    if scenario.imaging_load_w == 0.0 {
        return None;
    }

    let is_affordable = |index: usize, imaging_s: f64| {
        // The battery may not be full when a day begins, so it is followed from the day before.
        let [first, last] = days[index].nodes;
        let earlier = index.checked_sub(1).map_or(0, |before| days[before].nodes[0]);
        let before = loads.steps(&nodes[earlier..=first], imaging_s);
        let own = loads.steps(&nodes[first..=last], imaging_s);

        let [gain, _] = balance(&own, battery.efficiency, 1.0 / (1.0 + scenario.margin_limit()));
        gain >= 0.0
            && deepest_discharge_wh(&[before, own].concat(), battery.efficiency, 1.0)
                <= scenario.depth_limit() * battery.capacity_wh
    };

    // The two days that are the worst at present come first, so that few others have to lower the time again.
    let worst_by =
        |badness: fn(&Day) -> f64| (0..days.len()).max_by(|&a, &b| badness(&days[a]).total_cmp(&badness(&days[b])));
    let likely = [worst_by(|day| -day.margin), worst_by(|day| day.max_depth_of_discharge)];

    let mut imaging_s = study.flight.path.period;
    for index in likely.into_iter().flatten().chain(0..days.len()) {
        if !is_affordable(index, imaging_s) {
            if !is_affordable(index, 0.0) {
                return None;
            }
            imaging_s = bisect(0.0, imaging_s, BISECTIONS, |imaging_s| is_affordable(index, imaging_s));
        }
    }
    Some(imaging_s.floor())
}
