//! The unit of work: one constellation over compact batches of points.

use serde::{Deserialize, Serialize};

use super::{
    Coverage,
    constellation::Constellation,
    figures::{Figures, Rules, Tally},
    gaps::GapCounts,
    search,
    sensor::Sensor,
    windows::Windows,
};
use crate::{
    astro::{earth::Place, time::Instant},
    study::Step,
};

#[derive(Serialize, Deserialize)]
pub struct Job {
    design: Constellation,
    sensor: Sensor,
    start: Instant,
    rules: Rules,
    /// Each step takes the last batch.
    batches: Vec<Vec<Place>>,
    /// Whether each point's own result is wanted, and if so whether its windows are.
    list_windows: Option<Vec<bool>>,
    so_far: Totals,
}

/// What is known of some of an area's points together.
#[derive(Default, Serialize, Deserialize)]
pub struct Totals {
    pub tally: Tally,
    pub union: Windows,
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    /// One batch of a constellation in the scenario.
    Detail { totals: Totals, gaps: GapCounts, points: Vec<(Figures, Option<Windows>)> },
    /// One cell of the map.
    Summary { tally: Tally, area: Figures },
}

impl Job {
    /// The results of each point in a batch. The target `central` always keeps its windows.
    pub fn detailed(study: &Coverage, design: &Constellation, batch: Vec<usize>, central: usize) -> Self {
        let listed = batch.iter().map(|&index| study.scenario.list_windows || index == central).collect();
        Self { list_windows: Some(listed), ..Self::summary(study, design, &[batch]) }
    }

    /// The grid's and the area's figures alone.
    pub fn summary(study: &Coverage, design: &Constellation, batches: &[Vec<usize>]) -> Self {
        let places = |batch: &Vec<usize>| batch.iter().map(|&index| study.targets[index].place()).collect();
        Self {
            design: design.nameless(),
            sensor: study.scenario.sensor.clone(),
            start: study.start,
            rules: study.rules(),
            batches: batches.iter().rev().map(places).collect(),
            list_windows: None,
            so_far: Totals::default(),
        }
    }

    pub fn run(mut self) -> Step<Self, Part> {
        let (places, rules) = (self.batches.pop().unwrap_or_default(), self.rules);
        let found = search::windows(&self.design.orbits(self.start), &self.sensor, &places, self.start, rules.span);
        let (mut counts, mut points) = (GapCounts::default(), Vec::new());
        for (index, windows) in found.into_iter().enumerate() {
            let mut gaps = rules.gaps(&windows);
            let figures = Figures::new(&windows, &mut gaps, &rules);
            self.so_far.tally.add(&figures);
            self.so_far.union = self.so_far.union.union(&windows);
            if let Some(listed) = &self.list_windows {
                gaps.into_iter().for_each(|gap| counts.add(gap));
                points.push((figures, listed[index].then_some(windows)));
            }
        }
        if !self.batches.is_empty() {
            let (done, left) = (self.so_far.tally.census.points, self.batches.iter().map(Vec::len).sum::<usize>());
            return Step { part: None, rest: Some((self, done as f64 / (done + left) as f64)) };
        }
        let Totals { tally, union } = self.so_far;
        Step::done(match self.list_windows {
            Some(_) => Part::Detail { totals: Totals { tally, union }, gaps: counts, points },
            None => Part::Summary { tally, area: Figures::new(&union, &mut rules.gaps(&union), &rules) },
        })
    }
}
