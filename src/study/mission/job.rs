//! One study's assessment of one design.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use serde_json::Value;

use super::{
    criterion::Criterion,
    derive,
    figures::{Asked, Figure, Judged},
    name::StudyName,
    scenario::Scenario,
    shared::ORBIT,
};
use crate::{
    InputError,
    format::{document, error::Checked, number::duration, typed, warning::Warning},
    model::{constellation::Constellation, first_satellite::first_orbit, requirement::Requirement},
    study::{
        self, Plan, Step, Study, agile::Agile, coverage::Coverage, determination::Determination, orbit::Orbit,
        ranging::Ranging,
    },
};

/// A design of the window cannot be split or paused, so a study that is estimated at more seconds than this is left to its own tab.
const MAX_SECONDS: f64 = 60.0;

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub study: StudyName,
    /// As JSON, like the next.
    scenario: Checked<String>,
    /// The ranging scenario whose error the study takes.
    ranging: Option<Checked<String>>,
    asked: Asked,
    /// A design of the window, as JSON, in place of the scenarios' own. Only its figures are wanted.
    constellation: Option<String>,
}

/// What a job gives. An error is the study's own, with the study's key.
pub type Assessment = Checked<Findings>;

#[derive(Debug, Serialize, Deserialize)]
pub struct Findings {
    pub figures: Vec<Figure>,
    /// A design of the window has none.
    pub detail: Option<Detail>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Detail {
    /// As JSON, like the next.
    pub scenario: String,
    pub report: String,
    pub warnings: Vec<Warning>,
    /// What the mission's sheet shows of the study. Only the page's workers make it.
    pub exhibit: Option<ByteBuf>,
}

impl Job {
    /// The mission's own design, with the study's report.
    pub fn in_full(mission: &Scenario, study: StudyName) -> Self {
        let json = |study| derive::for_verdict(mission, study).map(|scenario| scenario.to_string());
        let unlimited = |requirement: Option<Requirement>| {
            requirement.filter(|_| study == StudyName::Coverage).map(|given| Requirement { limit_s: 0.0, ..given })
        };

        Self {
            study,
            scenario: json(study),
            ranging: derive::needs_ranging(mission, study).then(|| json(StudyName::Ranging)),
            asked: Asked {
                revisit: unlimited(mission.requirements.revisit),
                latency: unlimited(mission.requirements.latency),
            },
            constellation: None,
        }
    }

    /// The same study of another design in the same regime.
    pub fn of_design(&self, constellation: &Constellation) -> Self {
        Self { constellation: Some(typed::write(constellation).to_string()), ..self.clone() }
    }

    /// Whether it is of a design of the window or the map, and not of the mission's own.
    pub fn is_of_window(&self) -> bool {
        self.constellation.is_some()
    }

    /// Ranging's job for the same design, if the study takes its error.
    pub fn ranging(&self) -> Option<Self> {
        Some(Self {
            study: StudyName::Ranging,
            scenario: self.ranging.clone()?,
            ranging: None,
            asked: Asked::default(),
            constellation: self.constellation.clone(),
        })
    }

    /// All of it on this thread. The page shares the work out instead: see [`crate::worker::jobs`].
    pub fn run(self) -> Assessment {
        match self.study {
            StudyName::Coverage => self.run_as::<Coverage>(),
            StudyName::Ranging => self.run_as::<Ranging>(),
            StudyName::Orbit => self.run_as::<Orbit>(),
            StudyName::Determination => self.run_as::<Determination>(),
            StudyName::Agile => self.run_as::<Agile>(),
        }
    }

    fn run_as<S: Judged>(&self) -> Assessment {
        let scenario = self.scenario::<S>(self.ranging().map(Self::run))?;
        let study = S::open(&scenario)?;
        let report = study.combine(parts_of::<S>(affordable_plan(&study)?.jobs))?;
        Ok(self.findings(&scenario, &study, &report))
    }

    /// The study's scenario, given the outcome of [`Job::ranging`].
    pub fn scenario<S: Study>(&self, ranging: Option<Assessment>) -> Checked<Value> {
        let mut scenario = document::parse_json(self.scenario.as_ref().map_err(Clone::clone)?)?;
        if let Some(design) = &self.constellation {
            let design = document::parse_json(design)?;
            if S::NAME == Coverage::NAME {
                scenario["constellations"][0] = design;
            } else {
                scenario[ORBIT] = typed::write(&first_orbit(&typed::read(&design, &[])?));
            }
        }

        if S::NAME == Determination::NAME
            && let Some(ranging) = ranging
        {
            let no_error = |_| InputError::whole("It needs the range error, which Ranging cannot give.");
            let figures = ranging.map_err(no_error)?.figures;
            let error = figures.iter().find(|figure| figure.criterion == Criterion::RangeError);
            derive::feed(&mut scenario, error.and_then(|figure| figure.value));
        }
        Ok(scenario)
    }

    pub fn findings<S: Judged>(&self, scenario: &Value, study: &S, report: &S::Report) -> Findings {
        let detail = (!self.is_of_window()).then(|| Detail {
            scenario: scenario.to_string(),
            report: study::report_json(study, report),
            warnings: study.warnings(report),
            exhibit: None,
        });
        Findings { figures: study.figures(report, self.asked), detail }
    }
}

/// It has no later rounds, since the verdict leaves out coverage's design search.
pub fn affordable_plan<S: Study>(study: &S) -> Checked<Plan<S::Job>> {
    let plan = study.plan();
    if plan.seconds > MAX_SECONDS {
        let cost = duration(plan.seconds);
        let problem =
            format!("It makes about {cost} of work, but a mission allows a study one minute. Run it in its own tab.");
        return Err(InputError::whole(problem));
    }
    Ok(plan)
}

/// Runs each job to its end, on this thread.
pub fn parts_of<S: Study>(jobs: Vec<S::Job>) -> Vec<Vec<S::Part>> {
    let run = |job| {
        let mut parts = Vec::new();
        let mut remaining = Some(job);
        while let Some(job) = remaining {
            let Step { part, rest } = S::run(job);
            parts.extend(part);
            remaining = rest.map(|rest| rest.job);
        }
        parts
    };
    jobs.into_iter().map(run).collect()
}
