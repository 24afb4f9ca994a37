//! Agile imaging: can the reaction wheels follow the scan, and is the TDI image sharp?
//!
//! After H.-S. Kim, D.-W. Chung, E.-H. Kim and G.-S. Kim, on mission and manoeuvre analysis for a
//! high-resolution satellite using TDI, J. Korean Soc. Aeronautical and Space Sciences. "The paper", and
//! every equation, step and figure number in this folder, refer to it.
//!
//! The method is inverse dynamics. [`pattern`] gives the aim point's path on the ground, [`pointing`] gives the
//! attitude and torque that follow it, [`manoeuvre`] compares those with the limits, and [`image`] gives the smear on
//! the detector. [`places`] analyses real places on a real orbit's passes, and chooses their order.

pub mod attitude;
mod coast;
pub mod footprint;
pub mod geometry;
pub mod history;
pub mod image;
mod jet;
pub mod limits;
pub mod manoeuvre;
mod mission;
pub mod mtf;
pub mod pattern;
pub mod places;
pub mod pointing;
pub mod quality;
pub mod report;
pub mod scenario;
pub mod sizing;
#[cfg(test)]
mod tests;
mod warnings;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use self::{
    limits::Limits,
    places::{
        campaign::Campaign,
        job::{Planned, Planning},
        report::Worst,
    },
    scenario::{Scenario, View},
};
use super::{Plan, Step, Study};
use crate::{
    format::{document, error::Checked, number::decimals, typed, warning::Warning},
    model::products::Products,
};

/// The approximate run time of the search for the limits on one core, s.
const SEARCH_SECONDS: f64 = 0.05;

/// A validated agile imaging scenario.
pub struct Agile {
    pub scenario: Scenario,
    /// The orbit, targets and passes, if the mode is `places` or `area`.
    pub campaign: Option<Campaign>,
    /// The scenario's title, which may be empty.
    pub title: String,
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    Limits(Box<Scenario>),
    Passes(Box<Planning>),
}

#[derive(Serialize, Deserialize)]
pub enum Part {
    Limits(Limits),
    Passes(Planned),
}

/// The result of the agile imaging study, whose keys follow its mode.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Report {
    Pattern(Box<report::Report>),
    Places(Box<places::report::Report>),
}

impl Study for Agile {
    const NAME: &'static str = "agile";
    type Scenario = Scenario;
    type Job = Job;
    type Part = Part;
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;
        let campaign = Campaign::new(&scenario)?;
        Ok(Self { scenario, campaign, title: String::new() })
    }

    fn open(document: &Value) -> Checked<Self> {
        let study = Self::validate(typed::read(document, &document::ENVELOPE)?)?;
        Ok(Self { title: document["title"].as_str().unwrap_or_default().into(), ..study })
    }

    /// One manoeuvre takes under a millisecond, so a pattern needs a job only for the search for the limits.
    fn plan(&self) -> Plan<Job> {
        let mut jobs = Vec::new();
        let mut seconds = 0.0;
        if let Some(campaign) = &self.campaign {
            jobs.extend(Planning::new(campaign).map(|planning| Job::Passes(planning.into())));
            seconds += places::cost::of_campaign(campaign);
        }
        if self.scenario.find_limits {
            // The limits depend on neither the camera nor the view, so a change to those reuses the job.
            jobs.push(Job::Limits(Scenario { camera: None, view: View::default(), ..self.scenario.clone() }.into()));
            seconds += SEARCH_SECONDS;
        }

        let essential = jobs.len();
        Plan::new(jobs, essential, seconds)
    }

    fn run(job: Job) -> Step<Job, Part> {
        match job {
            Job::Limits(scenario) => Step::done(Part::Limits(Limits::new(&scenario))),
            Job::Passes(planning) => planning.run().map(Job::Passes, Part::Passes),
        }
    }

    fn combine(&self, parts: Vec<Vec<Part>>) -> Checked<Report> {
        let mut limits = None;
        let mut plans = Vec::new();
        for part in parts.into_iter().flatten() {
            match part {
                Part::Limits(found) => limits = Some(found),
                Part::Passes(planned) => plans.push(planned),
            }
        }

        Ok(match &self.campaign {
            Some(campaign) => Report::Places(places::report::Report::new(campaign, plans).into()),
            None => Report::Pattern(report::Report::new(&self.scenario, limits).into()),
        })
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        match (report, &self.campaign) {
            (Report::Places(report), Some(campaign)) => places::warnings::all(&self.scenario, campaign, report),
            (Report::Pattern(report), _) => warnings::all(&self.scenario, report),
            (Report::Places(_), None) => Vec::new(),
        }
    }

    /// The smear is passed on to three decimals, so that it is the same number on every machine.
    fn products(&self, report: &Report) -> Products {
        let worst_mtf = match report {
            Report::Pattern(report) => report.image.as_ref().map(|image| image.min_mtf),
            Report::Places(report) => Worst::of(&report.passes).mtf,
        };
        Products { smear_px: worst_mtf.map(|mtf| decimals(mtf::allowed_smear(mtf), 3)), ..Products::default() }
    }
}
