//! The unit of work: one constellation over compact batches of points.

use serde::{Deserialize, Serialize};

use super::{
    Coverage,
    design::Genes,
    figures::{Figures, Rules, Tally},
    fleet,
    gaps::GapCounts,
    path::Member,
    search,
    sensor::Sensor,
    windows::Windows,
};
use crate::{
    astro::{earth::Place, time::Instant},
    study::Step,
};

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
    /// A whole run, of which only the figures matter.
    Summary { tag: Tag, tally: Tally, area: Figures },
}

impl Job {
    /// The results of each point in a batch. The target `central` always keeps its windows.
    pub fn detailed(study: &Coverage, members: &[Member], batch: Vec<usize>, central: usize) -> Self {
        let listed = batch.iter().map(|&index| study.scenario.list_windows || index == central).collect();
        Self { list_windows: Some(listed), ..Self::summary(study, members.to_vec(), &[batch], None) }
    }

    /// The grid's and the area's figures alone.
    pub fn summary(study: &Coverage, members: Vec<Member>, batches: &[Vec<usize>], tag: Tag) -> Self {
        let places = |batch: &Vec<usize>| batch.iter().map(|&index| study.targets[index].place()).collect();
        Self {
            members,
            tag,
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
        let found = search::windows(
            &fleet::paths(&self.members, self.start, rules.span),
            &self.sensor,
            &places,
            self.start,
            rules.span,
        );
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
            None => Part::Summary { tag: self.tag, tally, area: Figures::new(&union, &mut rules.gaps(&union), &rules) },
        })
    }
}
