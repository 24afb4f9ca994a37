//! The result of the power study.

use serde::Serialize;

use super::{
    Power,
    battery::{Charge, deepest_discharge_wh, power_margin},
    loads::{Loads, Step},
    sizing,
    sunlight::{Node, Sunlight},
};
use crate::{
    astro::time::{DAY, HOUR, YEAR},
    numeric::{greater, range},
};

/// A discharge counts as a cycle if it is at least this share of the capacity.
const MIN_CYCLE_DEPTH: f64 = 0.01;

/// The power that is generated and used, and the battery's state.
#[derive(Debug, Serialize)]
pub struct Report {
    /// The mean of what the panels can give, whether or not it is used.
    pub mean_generated_w: f64,
    pub mean_load_w: f64,
    /// On the worst day, the array over the smallest that would carry the loads and recharge the battery, less 1.
    pub margin: f64,
    /// It stops at 1, when the battery is empty.
    pub max_depth_of_discharge: f64,
    /// The time from the epoch at which the battery is first empty, or null if it never is.
    pub first_empty_s: Option<f64>,
    /// The discharges of at least 1 % of the capacity.
    pub cycles: usize,
    /// Eclipses come in seasons, so this is null unless the interval has 365 days or more.
    pub cycles_year: Option<f64>,
    pub max_eclipse_s: f64,
    pub min_beta_deg: f64,
    pub max_beta_deg: f64,
    /// The area of the cells, and the area that would give the required margin. That is null if the cells get no sunlight.
    pub array_m2: f64,
    pub needed_array_m2: Option<f64>,
    /// The capacity that would keep the allowed depth of discharge, with the larger of those two arrays.
    pub needed_battery_wh: Option<f64>,
    /// The most imaging in each revolution that keeps both limits. It is null if imaging has no load, or if none would do.
    pub affordable_imaging_s_orbit: Option<f64>,
    pub energy: Energy,
    pub days: Vec<Day>,
    /// The time of the deepest discharge, s.
    #[serde(skip)]
    pub deepest_s: f64,
    /// The steps of the three revolutions around the deepest discharge.
    #[serde(skip)]
    pub worst_orbits: Vec<TracedStep>,
    /// The greatest power with which the battery is charged.
    #[serde(skip)]
    pub max_charging_w: f64,
    /// Whether the interval holds a whole revolution, from one midnight of the orbit to the next.
    #[serde(skip)]
    pub has_whole_revolution: bool,
}

/// Where the energy of the whole interval has gone. The generated and the drawn energy add up to the other three.
#[derive(Debug, Serialize)]
pub struct Energy {
    pub generated_wh: f64,
    /// The energy that the battery lacks at the end.
    pub drawn_wh: f64,
    /// The energy that has reached the loads.
    pub used_wh: f64,
    /// The energy that charging has turned into heat.
    pub lost_wh: f64,
    /// The energy for which a full battery had no room.
    pub unused_wh: f64,
}

/// The whole revolutions that come nearest to one day, from a midnight of the orbit.
#[derive(Clone, Debug, Serialize)]
pub struct Day {
    pub from_s: f64,
    pub to_s: f64,
    /// The Sun's angle above the orbit's plane, at the day's start.
    pub beta_deg: f64,
    pub max_eclipse_s: f64,
    pub mean_generated_w: f64,
    pub mean_load_w: f64,
    pub margin: f64,
    pub max_depth_of_discharge: f64,
    /// The indices of its first and its last node.
    #[serde(skip)]
    pub nodes: [usize; 2],
}

/// A step, with the time and the battery's state at its end.
#[derive(Debug)]
pub struct TracedStep {
    pub step: Step,
    pub end_s: f64,
    pub depth_of_discharge: f64,
}

/// Returns the means of the generated power and of the load over some steps.
fn mean_powers(steps: &[Step]) -> [f64; 2] {
    let [mut duration, mut generated, mut load] = [0.0; 3];
    for step in steps {
        duration += step.duration;
        generated += step.duration * step.generated_w;
        load += step.duration * step.load_w;
    }
    [generated / duration, load / duration]
}

/// Returns the first and the last node of each day, with its beta angle. The last day may overlap the one before it.
fn whole_days(sunlight: &Sunlight, period: f64) -> Vec<([usize; 2], f64)> {
    let midnights = &sunlight.midnights;
    let revolutions = midnights.len().saturating_sub(1);
    if revolutions == 0 {
        return vec![([0, sunlight.nodes.len() - 1], sunlight.first_beta_deg)];
    }

    let in_a_day = ((DAY / period).round() as usize).clamp(1, revolutions);
    let day = |first: usize| {
        let first = first.min(revolutions - in_a_day);
        ([midnights[first].node, midnights[first + in_a_day].node], midnights[first].beta_deg)
    };
    (0..revolutions).step_by(in_a_day).map(day).collect()
}

/// The battery's course through all the steps.
struct History {
    charge: Charge,
    /// The time and the depth of discharge at the end of each step.
    depths: Vec<[f64; 2]>,
    cycles: usize,
    max_charging_w: f64,
}

impl History {
    fn new(study: &Power, steps: &[Step]) -> Self {
        let battery = study.scenario.battery;
        let mut charge = Charge::full(battery.capacity_wh, battery.efficiency);
        let mut depths = Vec::with_capacity(steps.len());
        let mut t = 0.0;

        // A cycle is counted when the depth has grown from its last low, and the next once it has fallen from its last high.
        let mut cycles = 0;
        let mut is_discharging = false;
        let mut extreme = 0.0;
        let mut max_charging_w = 0.0;
        for step in steps {
            if charge.drawn_wh > 0.0 {
                max_charging_w = greater(max_charging_w, step.generated_w - step.load_w);
            }
            charge.advance(step, 1.0);
            t += step.duration;
            let depth = charge.drawn_wh / battery.capacity_wh;
            depths.push([t, depth]);

            let reversal = if is_discharging { extreme - depth } else { depth - extreme };
            if reversal >= MIN_CYCLE_DEPTH {
                is_discharging = !is_discharging;
                cycles += usize::from(is_discharging);
                extreme = depth;
            } else if reversal < 0.0 {
                extreme = depth;
            }
        }
        Self { charge, depths, cycles, max_charging_w }
    }

    /// Returns the indices of the steps between two times.
    fn between(&self, from: f64, to: f64) -> std::ops::Range<usize> {
        /// The steps' times are sums of durations, so they differ from the nodes' by less than this, s.
        const ROUNDING: f64 = 1e-3;
        let [first, past] = [from, to].map(|t| self.depths.partition_point(|[end, _]| *end <= t + ROUNDING));
        first..past
    }
}

impl Day {
    fn new(
        study: &Power,
        sunlight: &Sunlight,
        steps: &[Step],
        history: &History,
        (nodes, beta_deg): ([usize; 2], f64),
    ) -> Self {
        let [from_s, to_s] = nodes.map(|node| sunlight.nodes[node].t);
        let own = history.between(from_s, to_s);
        let [mean_generated_w, mean_load_w] = mean_powers(&steps[own.clone()]);

        let eclipses = &sunlight.eclipses[sunlight.eclipses.partition_point(|[_, end]| *end < from_s)..];
        let eclipses = eclipses.iter().take_while(|[start, _]| *start <= to_s);
        Self {
            from_s,
            to_s,
            beta_deg,
            max_eclipse_s: eclipses.map(|[start, end]| end - start).fold(0.0, f64::max),
            mean_generated_w,
            mean_load_w,
            margin: power_margin(&steps[own.clone()], study.scenario.battery.efficiency),
            max_depth_of_discharge: range(history.depths[own].iter().map(|[_, depth]| *depth))[1],
            nodes,
        }
    }
}

impl Report {
    pub(super) fn new(study: &Power) -> Self {
        let Power { scenario, flight } = study;
        let sunlight = Sunlight::of(study);
        let nodes: &[Node] = &sunlight.nodes;
        let loads = Loads::of(study, &sunlight);
        let steps = loads.steps(nodes, scenario.imaging_s_orbit);
        let history = History::new(study, &steps);

        let day = |whole| Day::new(study, &sunlight, &steps, &history, whole);
        let days: Vec<Day> = whole_days(&sunlight, flight.path.period).into_iter().map(day).collect();
        let [margin, _] = range(days.iter().map(|day| day.margin));
        let betas_deg = sunlight.midnights.iter().map(|midnight| midnight.beta_deg).chain([sunlight.first_beta_deg]);
        let [min_beta_deg, max_beta_deg] = range(betas_deg);

        let array_m2 = scenario.system().array_m2();
        let needed_factor = (margin > -1.0).then(|| (1.0 + scenario.margin_limit()) / (1.0 + margin));
        let needed_battery_wh = needed_factor.map(|factor| {
            deepest_discharge_wh(&steps, scenario.battery.efficiency, factor.max(1.0)) / scenario.depth_limit()
        });

        let Charge { drawn_wh, deepest_wh, unserved_wh, unused_wh, lost_wh, .. } = history.charge;
        let [mean_generated_w, mean_load_w] = mean_powers(&steps);
        let hours = flight.duration / HOUR;
        let max_depth_of_discharge = deepest_wh / scenario.battery.capacity_wh;
        let deepest_s =
            history.depths.iter().find(|[_, depth]| *depth >= max_depth_of_discharge).map_or(0.0, |[t, _]| *t);
        let shown = history.between(deepest_s - 1.6 * flight.path.period, deepest_s + 1.4 * flight.path.period);
        let traced = |index: usize| {
            let [end_s, depth_of_discharge] = history.depths[index];
            TracedStep { step: steps[index], end_s, depth_of_discharge }
        };

        Self {
            mean_generated_w,
            mean_load_w,
            margin,
            max_depth_of_discharge,
            first_empty_s: (unserved_wh > 0.0).then_some(deepest_s),
            cycles: history.cycles,
            cycles_year: (scenario.days >= 365.0).then(|| history.cycles as f64 * YEAR / flight.duration),
            max_eclipse_s: sunlight.eclipses.iter().map(|[start, end]| end - start).fold(0.0, f64::max),
            min_beta_deg,
            max_beta_deg,
            array_m2,
            needed_array_m2: needed_factor.map(|factor| factor * array_m2),
            needed_battery_wh,
            affordable_imaging_s_orbit: sizing::affordable_imaging_s(study, nodes, &loads, &days),
            energy: Energy {
                generated_wh: mean_generated_w * hours,
                drawn_wh,
                used_wh: mean_load_w * hours - unserved_wh,
                lost_wh,
                unused_wh,
            },
            days,
            deepest_s,
            worst_orbits: shown.map(traced).collect(),
            max_charging_w: history.max_charging_w,
            has_whole_revolution: sunlight.midnights.len() > 1,
        }
    }
}
