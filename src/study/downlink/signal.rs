//! Follows each link's margin through the passes.
//!
//! The margin is sampled wherever the line of sight has changed by a small share of its length, and is linear in between.
//! Where passes overlap, the link goes to the station with the most margin.

use super::{
    Downlink,
    budget::{Budget, Channel},
};
use crate::{
    format::number::rounded,
    model::link::{decibels, from_decibels},
    numeric::{golden_section, range},
    study::access::{pass::Pass, sight::Sight, windows::Window},
};

/// Between two samples the line of sight changes by at most this share of its length.
const SAMPLE_CHANGE: f64 = 0.08;
/// The shortest and the longest time between two samples, s.
const STEP_RANGE: [f64; 2] = [0.5, 900.0];
/// The search for the best rate counts the time at each margin in bins of this width, dB, down to this far under the greatest.
const BIN_DB: f64 = 0.05;
const BINNED_SPAN_DB: f64 = 100.0;

/// The time between two samples of one link.
#[derive(Clone, Copy, Debug)]
struct Interval {
    window: Window,
    /// The margin of the best station, at the start and at the end.
    margins_db: [f64; 2],
    /// The index of the pass of the station that is best over the whole interval.
    pass: usize,
}

impl Interval {
    /// Returns the part of the interval in which the margin is at least `needed_db`.
    fn closed_part(&self, needed_db: f64) -> Option<Window> {
        let [from, to] = self.window;
        let [first, last] = self.margins_db.map(|margin_db| margin_db - needed_db);
        let crossing = || from + (to - from) * first / (first - last);
        match (first >= 0.0, last >= 0.0) {
            (true, true) => Some([from, to]),
            (true, false) => Some([from, crossing()]),
            (false, true) => Some([crossing(), to]),
            (false, false) => None,
        }
    }
}

/// One link's margin through all the passes.
#[derive(Debug)]
pub struct Signal {
    intervals: Vec<Interval>,
    data_rate_bps: f64,
    required_margin_db: f64,
    /// Each station's budget with the least margin. A station that never receives the link has none.
    pub worst: Vec<Option<Budget>>,
    /// The time of each of those budgets, s.
    pub worst_times: Vec<f64>,
    /// For each station, the link budget at the moment of greatest margin.
    pub best: Vec<Option<Budget>>,
}

/// What the sampling of the passes has found.
pub struct Sampled {
    /// The signal of each link.
    pub signals: Vec<Signal>,
    /// The greatest magnitude of the range rate in each pass, m/s.
    pub max_range_rates: Vec<f64>,
}

/// The elevation, rad, and the range, m, of one line of sight.
#[derive(Clone, Copy)]
struct Look {
    elevation: f64,
    range: f64,
}

impl Look {
    fn at(sight: &Sight, t: f64) -> Self {
        let line = sight.line_of_sight(t);
        let range = line.norm();
        Self { elevation: (line.z / range).clamp(-1.0, 1.0).asin(), range }
    }
}

/// A pass that is under way, with its look and each link's margin at one time.
struct Sample {
    pass: usize,
    look: Look,
    /// A link that the pass's station does not receive has a margin of −∞.
    margins_db: Vec<f64>,
}

struct Sampler<'a> {
    study: &'a Downlink,
    passes: &'a [Pass],
    sights: Vec<Sight<'a>>,
    found: Sampled,
}

/// Samples the passes, which are in the order of their rises.
pub fn sample(study: &Downlink, passes: &[Pass]) -> Sampled {
    let signal = |channel: &Channel| Signal {
        intervals: Vec::new(),
        data_rate_bps: channel.link.data_rate_bps,
        required_margin_db: study.scenario.required_margin_db,
        worst: vec![None; study.stations.len()],
        worst_times: vec![0.0; study.stations.len()],
        best: vec![None; study.stations.len()],
    };
    let mut sampler = Sampler {
        study,
        passes,
        sights: study.stations.iter().map(|station| Sight::new(&study.flight.path, &station.ground_point)).collect(),
        found: Sampled {
            signals: study.channels.iter().map(signal).collect(),
            max_range_rates: vec![0.0; passes.len()],
        },
    };

    let mut t = 0.0;
    let mut next = 0;
    let mut under_way: Vec<Sample> = Vec::new();
    while next < passes.len() || !under_way.is_empty() {
        if under_way.is_empty() {
            t = passes[next].rise_s;
        }
        while passes.get(next).is_some_and(|pass| pass.rise_s <= t) {
            under_way.push(sampler.sample(next, t));
            next += 1;
        }

        let sets = under_way.iter().map(|sample| passes[sample.pass].set_s);
        let next_event = sets.chain(passes.get(next).map(|pass| pass.rise_s)).fold(f64::INFINITY, f64::min);
        let [nearest, _] = range(under_way.iter().map(|sample| sample.look.range));
        let step = (SAMPLE_CHANGE * nearest / study.flight.path.max_speed()).clamp(STEP_RANGE[0], STEP_RANGE[1]);
        let to = next_event.min(t + step);

        let later: Vec<Sample> = under_way.iter().map(|sample| sampler.sample(sample.pass, to)).collect();
        sampler.add_interval([t, to], &under_way, &later);
        under_way = later;
        under_way.retain(|sample| passes[sample.pass].set_s > to);
        t = to;
    }
    sampler.found
}

impl Sampler<'_> {
    /// Samples a pass, and keeps its budgets if they are its station's worst or best so far.
    fn sample(&mut self, pass: usize, t: f64) -> Sample {
        let station = self.passes[pass].station;
        let look = Look::at(&self.sights[station], t);

        let margin_db = |(channel, signal): (&Channel, &mut Signal)| {
            let Some(terminal) = &channel.terminals[station] else { return f64::NEG_INFINITY };
            let budget = channel.budget(terminal, look.elevation, look.range);
            if signal.worst[station].is_none_or(|worst| budget.margin_db < worst.margin_db) {
                signal.worst[station] = Some(budget);
                signal.worst_times[station] = t;
            }
            if signal.best[station].is_none_or(|best| budget.margin_db > best.margin_db) {
                signal.best[station] = Some(budget);
            }
            budget.margin_db
        };
        Sample {
            pass,
            look,
            margins_db: self.study.channels.iter().zip(&mut self.found.signals).map(margin_db).collect(),
        }
    }

    /// Adds the interval between two samples of the same passes.
    fn add_interval(&mut self, window: Window, earlier: &[Sample], later: &[Sample]) {
        /// Over a shorter time, s, the rounding of a range would spoil its rate.
        const MIN_DURATION: f64 = 1e-3;

        let duration = window[1] - window[0];
        for (first, last) in earlier.iter().zip(later).filter(|_| duration >= MIN_DURATION) {
            let fastest = &mut self.found.max_range_rates[first.pass];
            *fastest = fastest.max((last.look.range - first.look.range).abs() / duration);
        }

        for (link, signal) in self.found.signals.iter_mut().enumerate() {
            let margins_db = [earlier, later].map(|samples| range(samples.iter().map(|each| each.margins_db[link]))[1]);
            let sums = earlier.iter().zip(later).map(|(a, b)| (a.pass, a.margins_db[link] + b.margins_db[link]));
            if let Some((pass, _)) = sums.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, sum)| sum.is_finite()) {
                signal.intervals.push(Interval { window, margins_db, pass });
            }
        }
    }
}

impl Signal {
    /// Returns the times, in order, in which data flows at the link's own rate, each with the index of its pass.
    pub fn flows(&self) -> impl Iterator<Item = (Window, usize)> {
        self.intervals.iter().filter_map(|each| Some((each.closed_part(self.required_margin_db)?, each.pass)))
    }

    /// Returns the bytes that the link would carry in all the passes at a data rate.
    pub fn bytes_at(&self, data_rate_bps: f64) -> f64 {
        let needed_db = self.required_margin_db + decibels(data_rate_bps / self.data_rate_bps);
        let closed = self.intervals.iter().filter_map(|each| each.closed_part(needed_db));
        closed.map(|[from, to]| to - from).fold(0.0, |sum, seconds| sum + seconds) * data_rate_bps / 8.0
    }

    fn greatest_margin_db(&self) -> f64 {
        range(self.intervals.iter().flat_map(|each| each.margins_db))[1]
    }

    /// Returns the data rate at which a margin at the link's own rate becomes the required one.
    fn closing_rate_bps(&self, margin_db: f64) -> f64 {
        self.data_rate_bps * from_decibels(margin_db - self.required_margin_db)
    }

    /// Returns the highest rate at which the link ever closes. It is 0 without a pass.
    pub fn highest_rate_bps(&self) -> f64 {
        self.closing_rate_bps(self.greatest_margin_db())
    }

    /// Returns the rate that carries the most data, rounded down to three digits, unless that is under 1 bit/s.
    ///
    /// The data may have several peaks against the rate, as when a Molniya orbit has passes at perigee and at apogee. A histogram
    /// of the margins finds the highest, and a golden-section search refines it.
    pub fn best_rate_bps(&self) -> Option<f64> {
        const REFINED_SPAN_DB: f64 = 0.3;

        let top_db = self.greatest_margin_db();
        let mut seconds = vec![0.0; (BINNED_SPAN_DB / BIN_DB) as usize];
        for Interval { window: [from, to], margins_db: [first, last], .. } in &self.intervals {
            if let Some(bin) = seconds.get_mut(((top_db - 0.5 * (first + last)) / BIN_DB) as usize) {
                *bin += to - from;
            }
        }

        let mut closed_s = 0.0;
        let data_from_bin = |(bin, in_bin): (usize, &f64)| {
            closed_s += in_bin;
            let floor_db = top_db - BIN_DB * (bin + 1) as f64;
            (floor_db, decibels(closed_s) + floor_db)
        };
        let occupied = seconds.iter().enumerate().filter(|(_, in_bin)| **in_bin > 0.0);
        let (rough_db, _) = occupied.map(data_from_bin).max_by(|a, b| a.1.total_cmp(&b.1))?;

        let shortfall = |margin_db: f64| -self.bytes_at(self.closing_rate_bps(margin_db));
        let refined_db = golden_section(rough_db - REFINED_SPAN_DB, rough_db + REFINED_SPAN_DB, 10, shortfall);
        let rate =
            self.closing_rate_bps(if shortfall(refined_db) < shortfall(rough_db) { refined_db } else { rough_db });
        let last_digit = 10_f64.powf(rate.log10().floor() - 2.0);
        (rate >= 1.0).then(|| rounded((rate / last_digit).floor() * last_digit, 3))
    }
}
