//! The unit of work: one constellation over compact batches of points.

use serde::{Deserialize, Serialize};

use super::{
    Coverage,
    area::Spot,
    design::Genes,
    figures::{Figures, Rules, Tally},
    fleet,
    gaps::GapCounts,
    passes::AreaWindows,
    path::Member,
    search,
    sensor::Sensor,
    windows::Windows,
};
use crate::{astro::time::Instant, study::Step};

/// The design of the search that a job tries, if it is one of the search's.
pub type Tag = Option<Genes>;

#[derive(Serialize, Deserialize)]
pub struct Job {
    members: Vec<Member>,
    tag: Tag,
    sensor: Sensor,
    start: Instant,
    rules: Rules,
    /// Each step takes the last batch.
    batches: Vec<Vec<Sample>>,
    /// Whether each point's own result is wanted, and if so whether its windows are.
    list_windows: Option<Vec<bool>>,
    so_far: Totals,
}

/// A point, and its weight in the grid's means.
#[derive(Serialize, Deserialize)]
struct Sample {
    spot: Spot,
    weight: f64,
}

/// What is known of some of an area's points together.
#[derive(Default, Serialize, Deserialize)]
pub struct Totals {
    pub tally: Tally,
    pub area: AreaWindows,
}

/// The figures for seeing any part of the area.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AreaFigures {
    pub figures: Figures,
    /// The longer of the waits at the span's ends, if the area is ever seen.
    pub longest_end_wait_s: Option<f64>,
}

impl AreaFigures {
    pub fn new(accesses: &Windows, rules: &Rules) -> Self {
        let [before, after] = rules.end_waits(accesses);
        Self {
            figures: Figures::new(accesses, &mut rules.gaps(accesses), rules),
            longest_end_wait_s: (!accesses.is_empty()).then_some(before.max(after)),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    /// One batch of a constellation in the scenario.
    Detail { totals: Totals, gaps: GapCounts, points: Vec<(Figures, Option<Windows>)> },
    /// A whole run, of which only the figures matter.
    Summary { tag: Tag, tally: Tally, area: AreaFigures },
}

impl Job {
    /// The results of each point in a batch. The target `central` always keeps its windows.
    pub fn detailed(study: &Coverage, members: &[Member], batch: Vec<usize>, central: usize) -> Self {
        let listed = batch.iter().map(|&index| study.scenario.list_windows || index == central).collect();
        Self { list_windows: Some(listed), ..Self::summary(study, members.to_vec(), &[batch], None) }
    }

    /// The grid's and the area's figures alone.
    pub fn summary(study: &Coverage, members: Vec<Member>, batches: &[Vec<usize>], tag: Tag) -> Self {
        let sample = |&index: &usize| Sample { spot: study.targets[index].spot(), weight: study.targets[index].weight };
        let samples = |batch: &Vec<usize>| batch.iter().map(sample).collect();
        Self {
            members,
            tag,
            sensor: study.scenario.sensor.clone(),
            start: study.start,
            rules: study.rules(),
            batches: batches.iter().rev().map(samples).collect(),
            list_windows: None,
            so_far: Totals::default(),
        }
    }

    pub fn run(mut self) -> Step<Self, Part> {
        let batch = self.batches.pop().unwrap_or_default();
        let rules = self.rules;
        let paths = fleet::paths(&self.members, self.start, rules.span);
        let spots: Vec<Spot> = batch.iter().map(|sample| sample.spot).collect();
        let found = search::accesses(&paths, &self.sensor, &spots, self.start, &rules);
        self.so_far.area.merge(&found.area);

        let mut counts = GapCounts::default();
        let mut points = Vec::new();
        for (index, windows) in found.points.into_iter().enumerate() {
            let weight = batch[index].weight;
            let mut gaps = rules.gaps(&windows);
            let figures = Figures::new(&windows, &mut gaps, &rules);
            self.so_far.tally.add(&figures, weight, rules.end_waits(&windows));
            if let Some(listed) = &self.list_windows {
                if weight > 0.0 {
                    gaps.into_iter().for_each(|gap| counts.add(gap));
                }
                points.push((figures, listed[index].then_some(windows)));
            }
        }
        if !self.batches.is_empty() {
            let (done, left) = (self.so_far.tally.census.points, self.batches.iter().map(Vec::len).sum::<usize>());
            return Step { part: None, rest: Some((self, done as f64 / (done + left) as f64)) };
        }
        let totals = self.so_far;
        Step::done(match self.list_windows {
            Some(_) => Part::Detail { totals, gaps: counts, points },
            None => Part::Summary {
                tag: self.tag,
                tally: totals.tally,
                area: AreaFigures::new(&totals.area.into_accesses(), &rules),
            },
        })
    }
}
