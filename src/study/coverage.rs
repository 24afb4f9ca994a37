//! Coverage: how often does a constellation see an area?
//!
//! After H. Kim, S. Song and Y.-K. Chang, "Design of SAR Satellite Constellation Configuration for
//! ISR Mission", J. Korean Soc. Aeronautical and Space Sciences 45(1), 54-62, 2017.
//!
//! | Step | Modules |
//! |---|---|
//! | The input | `scenario`, `downlink`; constellations, areas and requirements are in [`crate::model`] |
//! | Dividing the work into jobs | `work`, `cost`, `job`; the search for access windows is [`super::access`] |
//! | Figures of merit | `figures`, `tally`, `gaps`, `summary`, `bunching`, `darkness` |
//! | Trade studies | `sweep`; `design_space`, `design`, `genetic`, `screening`, `explorer` |
//! | The output | `report`, `warnings`, `snapshot` |

pub mod bunching;
mod cost;
mod darkness;
pub mod design;
pub mod design_space;
pub mod downlink;
#[cfg(test)]
mod downlink_tests;
mod events;
pub mod explorer;
pub mod figures;
pub mod gaps;
mod genetic;
mod job;
pub mod mission;
pub mod report;
pub mod scenario;
mod screening;
#[cfg(test)]
mod site_tests;
pub mod snapshot;
mod summary;
pub mod sweep;
mod tally;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod verdict_tests;
mod warnings;
pub mod work;

use self::{
    design::{Candidate, Trial, Tried},
    explorer::Explorer,
    figures::Rules,
    job::{Job, Part},
    report::Report,
    scenario::Scenario,
    screening::Screening,
    summary::Summary,
};
use super::{
    Plan, Step, Study,
    access::{
        fleet::{self, Fleet},
        windows::Windows,
    },
};
use crate::{
    astro::time::{DAY, Instant},
    format::{
        date,
        error::{Checked, key},
        warning::Warning,
    },
    model::{
        area::{self, AreaPoint},
        station::GroundStation,
    },
};

/// A validated coverage scenario.
pub struct Coverage {
    pub scenario: Scenario,
    /// The start of the analysis interval. Every other time is in seconds from it.
    pub start: Instant,
    /// The points that sample the area. There is at least one.
    pub targets: Vec<AreaPoint>,
    /// The satellites of each of the scenario's constellations.
    pub fleets: Vec<Fleet>,
    /// The downlink's stations. Without a downlink, they are the area's points if passes are listed.
    pub stations: Vec<GroundStation>,
    pub explorer: Option<Explorer>,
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

        let mut fleets = Vec::new();
        for (index, constellation) in scenario.constellations.iter().enumerate() {
            fleets.push(Fleet::new(constellation, &key("constellations").item(index), start, scenario.days * DAY)?);
        }
        let targets = scenario.area.targets(&key("area"))?;
        if let Some(sweep) = &scenario.sweep {
            let index = sweep.constellation as usize;
            scenario.constellations[index].check_movable(&key("sweep.constellation"))?;
            sweep.check_constellation(&key("sweep"), &scenario.constellations[index], start)?;
        }
        let stations = scenario.ground_stations()?;
        let explorer = match &scenario.search {
            Some(search) => Some(Explorer::new(&key("search"), search, &scenario, start)?),
            None => None,
        };

        let study = Self { scenario, start, targets, fleets, stations, explorer };
        study.check_work()?;
        Ok(study)
    }

    /// The jobs come in this order: each constellation's batches, its passes over each station, its runs with one
    /// satellite lost, the sweep's cells, and the design search's first round.
    fn plan(&self) -> Plan<Job> {
        let mut jobs = self.constellation_jobs();
        jobs.extend(self.pass_jobs());
        let essential = jobs.len();
        jobs.extend(self.loss_jobs());
        jobs.extend(self.sweep_jobs());

        let first_generation = self.generation(&Tried::default());
        let later = self.explorer.as_ref().map_or(0, |explorer| explorer.max_runs() - first_generation.len());
        jobs.extend(first_generation);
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
    /// The duration of the analysis interval, s.
    pub fn duration(&self) -> f64 {
        self.scenario.days * DAY
    }

    /// Returns the scenario's rules for counting gaps.
    pub fn rules(&self) -> Rules {
        let Scenario { percentile, gap_limit_s, count_end_gaps, one_access_a_pass, min_satellites, .. } = self.scenario;
        Rules {
            duration: self.duration(),
            percentile,
            gap_limit: gap_limit_s,
            count_end_gaps,
            one_access_a_pass,
            min_satellites,
        }
    }

    /// Computes every target's access windows for one constellation, in seconds from the start. Nothing is cached.
    pub fn windows(&self, constellation: usize) -> Vec<Windows> {
        let members = &self.fleets[constellation].members;
        let paths = fleet::paths(members, self.start, self.duration());

        let mut all = vec![Windows::default(); self.targets.len()];
        for batch in self.batches(members.len()) {
            let ground_points: Vec<_> = batch.iter().map(|&index| self.targets[index].site.ground_point()).collect();
            let found = self.rules().accesses(&paths, &self.scenario.sensor, &ground_points, self.start, false);
            for (index, windows) in batch.into_iter().zip(found.points) {
                all[index] = windows;
            }
        }
        all
    }

    fn constellation_jobs(&self) -> Vec<Job> {
        let central = area::central(&self.targets);
        let mut jobs = Vec::new();
        for Fleet { members, .. } in &self.fleets {
            for batch in self.batches(members.len()) {
                jobs.push(Job::detailed(self, members, batch, central));
            }
        }
        jobs
    }

    fn pass_jobs(&self) -> Vec<Job> {
        if !self.scenario.list_passes {
            return Vec::new();
        }

        let mut jobs = Vec::new();
        for Fleet { members, .. } in &self.fleets {
            jobs.extend(self.stations.iter().map(|station| Job::passes(self, members, station)));
        }
        jobs
    }

    fn loss_jobs(&self) -> Vec<Job> {
        if !self.scenario.lose_one {
            return Vec::new();
        }

        let mut jobs = Vec::new();
        for Fleet { members, .. } in &self.fleets {
            let batches = self.batches(members.len());
            for lost in 0..members.len() {
                let others = [&members[..lost], &members[lost + 1..]].concat();
                jobs.push(Job::summary(self, others, &batches, None));
            }
        }
        jobs
    }

    fn sweep_jobs(&self) -> Vec<Job> {
        let Some(sweep) = &self.scenario.sweep else { return Vec::new() };
        let swept = sweep.constellation as usize;
        let batches = self.batches(self.fleets[swept].members.len());

        let mut jobs = Vec::new();
        for &design in sweep.trade().cases() {
            let fleet = sweep::moved(&self.scenario.constellations[swept], design, self.start);
            jobs.push(Job::summary(self, fleet.unwrap_or_default().members, &batches, None));
        }
        jobs
    }

    /// The designs that the search has tried.
    fn candidates(&self, parts: &[Vec<Part>]) -> Tried {
        let mut tried = Tried::default();
        let Some(explorer) = &self.explorer else { return tried };

        let requirements = self.scenario.requirements();

        for part in parts.iter().flatten() {
            match part {
                Part::Summary { trial: Some(trial), tally, area } => {
                    let summary = Summary::new(tally, area.clone(), requirements);
                    tried.finished.push(Candidate::new(
                        trial.clone(),
                        &summary,
                        explorer.space.worst_gap,
                        requirements,
                    ));
                }
                Part::Dropped(genes) => tried.dropped.push(*genes),
                _ => {}
            }
        }
        tried
    }

    /// The jobs of the search's next round.
    fn generation(&self, tried: &Tried) -> Vec<Job> {
        let Some(explorer) = &self.explorer else { return Vec::new() };
        let batches = self.batches(explorer.space.satellites.to as usize);

        let screening_days = explorer.space.screening_days.filter(|&days| 2.0 * days <= self.scenario.days);
        let screening = Screening {
            gap_scope: explorer.space.worst_gap,
            requirements: self.scenario.requirements(),
            rivals: design::parents(&tried.finished).iter().filter_map(|parent| parent.early).collect(),
        };

        let job = |trial: Trial| {
            let members = explorer.members(&trial.design);
            match screening_days {
                Some(days) => Job::screened(self, members, &batches, trial, days * DAY, screening.clone()),
                None => Job::summary(self, members, &batches, Some(trial)),
            }
        };
        explorer.next_round(tried).into_iter().map(job).collect()
    }
}
