//! Coverage: how often does a constellation see an area?
//!
//! After H. Kim, S. Song and Y.-K. Chang, "Design of SAR Satellite Constellation Configuration for
//! ISR Mission", J. Korean Soc. Aeronautical and Space Sciences 45(1), 54-62, 2017.

pub mod area;
mod batch;
mod border;
mod condition;
pub mod constellation;
pub mod design;
pub mod figures;
pub mod fleet;
pub mod gaps;
mod grid;
mod job;
mod parts;
pub mod passes;
pub mod path;
mod polynomial;
pub mod report;
pub mod scenario;
mod screen;
mod search;
pub mod sensor;
pub mod shape;
#[cfg(test)]
mod site_tests;
pub mod snapshot;
pub mod sweep;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod verdict_tests;
mod warnings;
pub mod windows;
pub mod work;

use self::{
    area::Target,
    design::Candidate,
    figures::Rules,
    fleet::Fleet,
    job::{Job, Part, Tag},
    report::{Report, Summary},
    scenario::Scenario,
};
use super::{Plan, Step, Study, common::warning::Warning};
use crate::{
    astro::time::{DAY, Instant},
    format::{
        date,
        error::{Checked, key},
    },
};

/// A validated coverage scenario.
pub struct Coverage {
    pub scenario: Scenario,
    pub start: Instant,
    pub targets: Vec<Target>,
    /// One for each constellation.
    pub fleets: Vec<Fleet>,
}

impl Study for Coverage {
    const NAME: &'static str = "coverage";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        let start = date::read(&key("start"), &scenario.start)?;
        scenario.check()?;
        let fleet =
            |(index, design)| Fleet::new(design, &key("constellations").item(index), start, scenario.days * DAY);
        let fleets = scenario.constellations.iter().enumerate().map(fleet).collect::<Checked<_>>()?;
        let study = Self { start, fleets, targets: scenario.area.targets(&key("area"))?, scenario };
        if let Some(sweep) = &study.scenario.sweep {
            sweep.check_fleet(&key("sweep"), &study.fleets[sweep.constellation as usize])?;
        }
        study.check_work()?;
        Ok(study)
    }

    /// In order: each constellation's batches; each with one satellite lost; the map's cells; the
    /// search's first generation.
    fn plan(&self) -> Plan<Job> {
        let (mut jobs, central) = (Vec::new(), area::central(&self.targets));
        for Fleet { members, .. } in &self.fleets {
            jobs.extend(
                self.batches(members.len()).into_iter().map(|batch| Job::detailed(self, members, batch, central)),
            );
        }
        let essential = jobs.len();
        for Fleet { members, .. } in self.fleets.iter().filter(|_| self.scenario.lose_one) {
            let (batches, without) =
                (self.batches(members.len()), |lost: usize| [&members[..lost], &members[lost + 1..]].concat());
            jobs.extend((0..members.len()).map(|lost| Job::summary(self, without(lost), &batches, None)));
        }
        if let Some(sweep) = &self.scenario.sweep {
            let fleet = &self.fleets[sweep.constellation as usize];
            let batches = self.batches(fleet.members.len());
            jobs.extend(sweep.cells().map(|cell| Job::summary(self, sweep::moved(fleet, cell), &batches, None)));
        }
        let first = self.generation(&[]);
        let later = self.scenario.search.as_ref().map_or(0, |search| search.budget() - first.len());
        jobs.extend(first);
        Plan { later, ..Plan::new(jobs, essential, self.seconds()) }
    }

    fn further(&self, parts: &[Vec<Part>]) -> Vec<Job> {
        self.generation(&self.candidates(parts))
    }

    fn run(job: Job) -> Step<Job, Part> {
        job.run()
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        Ok(Report::new(self, parts))
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }
}

impl Coverage {
    /// The span, in seconds.
    pub fn span(&self) -> f64 {
        self.scenario.days * DAY
    }

    pub fn rules(&self) -> Rules {
        let Scenario { percentile, gap_limit_s, count_end_gaps, one_access_a_pass, .. } = self.scenario;
        Rules { span: self.span(), percentile, gap_limit: gap_limit_s, count_end_gaps, one_access_a_pass }
    }

    /// The designs that the search has tried.
    fn candidates(&self, parts: &[Vec<Part>]) -> Vec<Candidate> {
        let candidate = |part: &Part| {
            let Part::Summary { tag: Some(genes), tally, area } = part else { return None };
            let summary = Summary::new(tally, area.clone(), self.scenario.requirement);
            Some(self.scenario.search.as_ref()?.candidate(*genes, &summary, self.scenario.requirement))
        };
        parts.iter().flatten().filter_map(candidate).collect()
    }

    fn generation(&self, tried: &[Candidate]) -> Vec<Job> {
        let Some(search) = &self.scenario.search else { return Vec::new() };
        let batches = self.batches(search.satellites.to as usize);
        search
            .breed(tried)
            .into_iter()
            .map(|genes| Job::summary(self, search.design(genes).members(), &batches, Tag::Some(genes)))
            .collect()
    }

    /// Every point's windows for one constellation, found afresh.
    pub fn windows(&self, constellation: usize) -> Vec<windows::Windows> {
        let members = &self.fleets[constellation].members;
        let (paths, mut all) =
            (fleet::paths(members, self.start, self.span()), vec![windows::Windows::default(); self.targets.len()]);
        for batch in self.batches(members.len()) {
            let spots: Vec<_> = batch.iter().map(|&index| self.targets[index].spot()).collect();
            let found = search::accesses(&paths, &self.scenario.sensor, &spots, self.start, &self.rules());
            for (index, windows) in batch.into_iter().zip(found.points) {
                all[index] = windows;
            }
        }
        all
    }
}
