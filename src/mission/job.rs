//! One study's assessment of some cases of one design.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{
    derive::{self, Options},
    question::Answer,
    scenario::Scenario,
};
use crate::{
    InputError,
    format::{
        bytes::{pack, unpack},
        error::{Checked, listed},
        number::duration,
        warning::Warning,
    },
    model::{
        case::{Case, Span},
        imaged_area::ImagedArea,
        limits::Limits,
        metric::{Metric, MetricValue},
        mission::Mission,
        products::Products,
    },
    study::{
        self, Plan, Rest, Step, Study,
        access::life::Life,
        name::{StudyName, with_part},
        part::MissionPart,
    },
};

/// A later case cannot be split or paused, so a study that is estimated at more seconds than this is left to
/// its own tab.
pub const MAX_SECONDS: f64 = 60.0;

/// The scenario of a case is kept for a reader to open, unless its JSON is longer than this.
const MAX_KEPT_CHARACTERS: usize = 50_000;

/// The task of running one study on some cases of one design.
#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub study: StudyName,
    /// The study's typed scenario at the mission's start, as bytes, before it has received any products.
    scenario: Checked<ByteBuf>,
    /// The jobs of the same design whose products the study uses.
    pub suppliers: Vec<Job>,
    /// The suppliers whose products are closed forms. The job runs them itself, anew for each of its cases.
    case_suppliers: Vec<Job>,
    /// The statistic that each of the mission's limits on a wait applies to.
    statistics: Limits,
    pub role: Role,
    /// The later times to which the scenario is moved, with the satellites that are followed to them.
    later: Option<(Times, Checked<Life>)>,
    /// The area that the mission images, if the study needs it for a later case.
    imaged_area: Option<ImagedArea>,
}

/// What a job is for, which decides how much of its result is kept.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Role {
    /// It is the scenario that the study's tab shows, and its whole report is kept.
    Shown,
    /// It is another case of the mission's own design. Its metrics and its scenario are kept.
    Case,
    /// It is a case of one of many designs, as in the window. Only the metrics that can have a limit are kept.
    Trade,
}

/// The times of a mission's life at which a job runs its study.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Times {
    Start,
    /// Each of these spans, in order.
    Spans(Vec<Span>),
    /// Each of these spans, in order, for the whole fleet and with no suppliers.
    Seasons(Vec<Span>),
    /// The one of these spans that has the greatest drag.
    GreatestDrag(Vec<Span>),
}

impl Times {
    /// Returns how many parts a job of these times gives.
    pub fn count(&self) -> usize {
        self.spans().map_or(1, <[Span]>::len)
    }

    /// Returns the spans, if each of them is run.
    fn spans(&self) -> Option<&[Span]> {
        match self {
            Self::Spans(spans) | Self::Seasons(spans) => Some(spans),
            Self::Start | Self::GreatestDrag(_) => None,
        }
    }
}

/// What one step of a job gives.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Part {
    Case {
        /// The case's span, unless it is the mission's start.
        span: Option<Span>,
        /// This is `None` if every satellite has re-entered before the span.
        assessment: Option<Assessment>,
    },
    /// What a trial or an exploration has found out.
    Answers(Vec<Answer>),
}

impl Part {
    pub fn into_assessment(self) -> Option<Assessment> {
        match self {
            Self::Case { assessment, .. } => assessment,
            Self::Answers(_) => None,
        }
    }

    pub fn answers(&self) -> &[Answer] {
        match self {
            Self::Case { .. } => &[],
            Self::Answers(answers) => answers,
        }
    }
}

/// A study's result for one case. An error is the study's own, at one of the study's keys.
pub type Assessment = Checked<Findings>;

/// What a study has found of one case.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Findings {
    pub values: Vec<MetricValue>,
    pub products: Products,
    /// The case's scenario as JSON, if it is of the mission's own design and is not very large.
    pub scenario_json: Option<String>,
    /// Only the case that the study's tab shows has this.
    pub detail: Option<Detail>,
}

/// A study's whole input and output for the mission's own design.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Detail {
    pub scenario_json: String,
    pub report_json: String,
    pub warnings: Vec<Warning>,
    /// The study's answer and main chart for the mission's sheet, as bytes. Only the page's workers make them.
    pub summary: Option<ByteBuf>,
}

impl Job {
    /// Returns the job that runs a study at the start of `mission`, which is the scenario's own or a variant of it.
    pub fn new(scenario: &Scenario, mission: &Mission, study: StudyName, role: Role) -> Self {
        let (of_each_case, others): (Vec<_>, Vec<_>) =
            study.suppliers(mission).into_iter().partition(|supplier| supplier.supplies_each_case());
        Self {
            suppliers: others.into_iter().map(|study| Self::new(scenario, mission, study, role)).collect(),
            case_suppliers: of_each_case
                .into_iter()
                .map(|study| Self::alone(scenario, mission, study, Role::Trade))
                .collect(),
            ..Self::alone(scenario, mission, study, role)
        }
    }

    /// Returns a job that has no suppliers.
    fn alone(scenario: &Scenario, mission: &Mission, study: StudyName, role: Role) -> Self {
        Self {
            study,
            scenario: with_part!(study, S => packed_scenario::<S>(scenario, mission)),
            suppliers: Vec::new(),
            case_suppliers: Vec::new(),
            statistics: mission.limits.statistics(study.metrics().iter().filter_map(|metric| metric.input)),
            role,
            later: None,
            imaged_area: None,
        }
    }

    /// Returns this job at other times of a mission's life, for its whole fleet or for its first satellite.
    ///
    /// A job of one span takes its suppliers to that span. Any other keeps those of the start, or has none for the seasons.
    pub fn at(self, times: &Times, mission: &Mission, is_of_fleet: bool) -> Self {
        if *times == Times::Start {
            return self;
        }
        let uses_area = |job: &Self| with_part!(job.study, S => S::USES_IMAGED_AREA);
        let imaged_area = self.case_suppliers.iter().chain([&self]).any(uses_area).then(|| ImagedArea::of(mission));
        let suppliers = match times {
            Times::Seasons(..) => Vec::new(),
            Times::Spans(spans) if spans.len() == 1 => {
                self.suppliers.into_iter().map(|supplier| supplier.at(times, mission, is_of_fleet)).collect()
            }
            _ => self.suppliers,
        };
        let is_of_fleet = is_of_fleet || matches!(times, Times::Seasons(..));
        let life = if is_of_fleet { Life::of_fleet(mission) } else { Life::of_first(mission) };
        let role = if self.role == Role::Shown { Role::Case } else { self.role };
        Self { role, suppliers, later: Some((times.clone(), life)), imaged_area, ..self }
    }

    /// Runs the job's next case on this thread, with its suppliers. The page shares the work out: see [`crate::worker::jobs`].
    pub fn run(self) -> Step<Self, Part> {
        let supplied =
            self.suppliers.iter().filter_map(|supplier| supplier.clone().run().part?.into_assessment()).collect();
        self.run_given(supplied)
    }

    /// Runs the job's next case, given the assessments of its suppliers in their order.
    pub fn run_given(mut self, supplied: Vec<Assessment>) -> Step<Self, Part> {
        let (span, case) = self.next_case();
        let assess = |case: Option<&Case>| self.assess_case(supplied, case);
        let assessment = match case {
            Err(error) => Some(Err(error)),
            Ok(None) if span.is_some() => None,
            Ok(case) => Some(assess(case.map(|case| Case { imaged_area: self.imaged_area, ..case }).as_ref())),
        };

        let spans_left = self.later.as_ref().and_then(|(times, _)| times.spans()).map_or(0, <[Span]>::len);
        let rest = (spans_left > 0).then(|| Rest { job: self, progress: 1.0 / (1.0 + spans_left as f64) });
        Step { part: Some(Part::Case { span, assessment }), rest }
    }

    /// Takes the job's next span, and returns it with its case. The start has neither, and a span after re-entry has no case.
    fn next_case(&mut self) -> (Option<Span>, Checked<Option<Case>>) {
        let Some((times, life)) = &mut self.later else { return (None, Ok(None)) };
        let life = life.as_mut().map_err(|error| error.clone());
        match times {
            Times::Start => (None, Ok(None)),
            Times::Seasons(spans) => {
                let span = spans.remove(0);
                (Some(span), life.map(|life| life.exact_case(span)))
            }
            Times::Spans(spans) => {
                let span = spans.remove(0);
                (Some(span), life.map(|life| life.case(span)))
            }
            Times::GreatestDrag(spans) => {
                let case = life.map(|life| life.case_of_greatest_drag(spans));
                let span = case.as_ref().ok().and_then(|case| Some(case.as_ref()?.span));
                (span.or(spans.first().copied()), case)
            }
        }
    }

    fn assess_case(&self, supplied: Vec<Assessment>, case: Option<&Case>) -> Assessment {
        with_part!(self.study, S => self.assess::<S>(supplied, case))
    }

    fn assess<S: MissionPart>(&self, supplied: Vec<Assessment>, case: Option<&Case>) -> Assessment {
        let scenario = self.scenario_of_case::<S>(supplied, case)?;
        let study = S::validate(scenario.clone())?;
        let report = study.combine(parts_of::<S>(affordable_plan(&study)?.jobs))?;
        Ok(self.findings(&scenario, &study, &report))
    }

    /// Returns the study's scenario before it has received any products. `S` must be the job's study.
    pub fn scenario<S: MissionPart>(&self) -> Checked<S::Scenario> {
        Ok(unpack(self.scenario.as_ref().map_err(Clone::clone)?))
    }

    /// Returns the study's scenario for a case, or for the start, given the assessments of the job's suppliers in their order.
    pub fn scenario_of_case<S: MissionPart>(
        &self,
        supplied: Vec<Assessment>,
        case: Option<&Case>,
    ) -> Checked<S::Scenario> {
        let mut scenario = self.scenario::<S>()?;
        let of_case = self.case_suppliers.iter().map(|job| (job, job.assess_case(Vec::new(), case)));

        let mut products = Products::default();
        for (supplier, assessment) in self.suppliers.iter().zip(supplied).chain(of_case) {
            products.merge(assessment.map_err(|_| self.lack_of_products(supplier.study))?.products);
        }
        if !self.suppliers.is_empty() || !self.case_suppliers.is_empty() {
            S::receive_products(&mut scenario, &products);
        }
        if let Some(case) = case {
            S::move_to(&mut scenario, case);
        }
        Ok(scenario)
    }

    fn lack_of_products(&self, supplier: StudyName) -> InputError {
        let lacking = supplier.gives().iter().filter(|product| self.study.uses().contains(product));
        let names = listed(lacking.map(|product| product.label()), "and");
        InputError::whole(format!("This study needs {names}, which {} could not compute.", supplier.title()))
    }

    /// Returns what the mission keeps of a study's report.
    pub fn findings<S: MissionPart>(&self, scenario: &S::Scenario, study: &S, report: &S::Report) -> Findings {
        let json = (self.role != Role::Trade).then(|| derive::document::<S>(scenario).to_string());
        let detail = json.clone().filter(|_| self.role == Role::Shown).map(|scenario_json| Detail {
            scenario_json,
            report_json: study::report_json(study, report),
            warnings: study.warnings(report).into_iter().filter(S::passes_on).collect(),
            summary: None,
        });

        let mut values = study.metric_values(report, &self.statistics);
        if self.role == Role::Trade {
            let is_only_shown = |metric: &&&Metric| metric.is_always_shown && metric.input.is_none();
            values.retain(|found| !S::METRICS.iter().filter(is_only_shown).any(|metric| metric.key == found.metric));
        }
        let scenario_json = json.filter(|json| json.len() <= MAX_KEPT_CHARACTERS);
        Findings { values, products: study.products(report), scenario_json, detail }
    }
}

fn packed_scenario<S: MissionPart>(scenario: &Scenario, mission: &Mission) -> Checked<ByteBuf> {
    let mut options = Options::<S>::of(scenario)?;
    if *mission != scenario.mission {
        options = options.applied_to(mission)?;
    }
    Ok(pack(&options.for_verdict()))
}

/// Returns a study's plan, unless it takes too long for a mission. The verdict asks for nothing that has later rounds.
pub fn affordable_plan<S: Study>(study: &S) -> Checked<Plan<S::Job>> {
    let plan = study.plan();
    if plan.seconds > MAX_SECONDS {
        let cost = duration(plan.seconds);
        let problem = format!(
            "This study needs about {cost} to compute, but a mission allows one minute per study. Run it in its own tab."
        );
        return Err(InputError::whole(problem));
    }
    Ok(plan)
}

/// Runs each job to its end on this thread, and returns each job's parts.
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
