//! The result of the coverage study.

use serde::Serialize;

use super::{
    Coverage, area,
    figures::{Census, Figures, Scope, Tally},
    gaps::GapCounts,
    job::{Part, Totals},
    scenario::Requirement,
    sweep::SweepReport,
    windows::Windows,
};

#[derive(Debug, Serialize)]
pub struct Report {
    pub constellations: Vec<ConstellationReport>,
    pub sweep: Option<SweepReport>,
    /// The index of the point nearest the area's middle.
    #[serde(skip)]
    pub central: usize,
}

#[derive(Debug, Serialize)]
pub struct ConstellationReport {
    pub name: String,
    pub satellites: usize,
    #[serde(flatten)]
    pub summary: Summary,
    pub points: Vec<PointReport>,
    #[serde(skip)]
    pub drawing: Drawing,
}

/// What the charts need beside the figures.
#[derive(Debug, Default)]
pub struct Drawing {
    pub area_windows: Windows,
    pub central_windows: Windows,
    pub area_gaps: GapCounts,
    /// The gaps of all points, pooled.
    pub grid_gaps: GapCounts,
}

#[derive(Clone, Debug, Serialize)]
pub struct Summary {
    /// Null without a requirement. A design that leaves a point without a revisit never meets one.
    pub meets_requirement: Option<bool>,
    pub area: Figures,
    pub grid: Grid,
}

#[derive(Clone, Debug, Serialize)]
pub struct Grid {
    #[serde(flatten)]
    pub figures: Figures,
    #[serde(flatten)]
    pub census: Census,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct PointReport {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    pub lat_deg: f64,
    pub lon_deg: f64,
    #[serde(flatten)]
    pub figures: Figures,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub windows_s: Option<Windows>,
}

impl Summary {
    pub(super) fn new(tally: &Tally, area: Figures, requirement: Option<Requirement>) -> Self {
        let mut summary =
            Self { meets_requirement: None, area, grid: Grid { figures: tally.means(), census: tally.census } };
        summary.meets_requirement = requirement.map(|Requirement { figure, scope, limit_s }| {
            tally.census.never_revisited == 0 && summary.of(scope).score(figure).is_some_and(|value| value <= limit_s)
        });
        summary
    }

    pub fn of(&self, scope: Scope) -> &Figures {
        match scope {
            Scope::Area => &self.area,
            Scope::Grid => &self.grid.figures,
        }
    }
}

impl Report {
    pub(super) fn new(study: &Coverage, parts: Vec<Vec<Part>>) -> Self {
        let mut parts = parts.into_iter().map(|mut of_job| of_job.pop());
        let (scenario, central) = (&study.scenario, area::central(&study.targets));
        let constellations = (0..scenario.constellations.len())
            .map(|index| ConstellationReport::new(study, index, central, &mut parts))
            .collect();
        let summaries = parts.map(|part| match part? {
            Part::Summary { tally, area } => Some(Summary::new(&tally, area, scenario.requirement)),
            Part::Detail { .. } => None,
        });
        Self { constellations, sweep: scenario.sweep.as_ref().map(|sweep| sweep.report(summaries)), central }
    }
}

impl ConstellationReport {
    /// Takes the parts of one constellation's batches from the front of `parts`.
    fn new(study: &Coverage, index: usize, central: usize, parts: &mut impl Iterator<Item = Option<Part>>) -> Self {
        let (design, rules) = (&study.scenario.constellations[index], study.rules());
        let (mut all, mut drawing) = (Totals::default(), Drawing::default());
        let mut reports = vec![PointReport::default(); study.targets.len()];
        for (batch, part) in study.batches(design).into_iter().zip(parts) {
            let Some(Part::Detail { totals, gaps, points }) = part else { continue };
            all.tally.merge(&totals.tally);
            all.union = all.union.union(&totals.union);
            drawing.grid_gaps.merge(&gaps);
            for (at, (figures, windows)) in batch.into_iter().zip(points) {
                if at == central {
                    drawing.central_windows = windows.clone().unwrap_or_default();
                }
                let area::Target { name, lat_deg, lon_deg, .. } = study.targets[at].clone();
                reports[at] = PointReport {
                    name,
                    lat_deg,
                    lon_deg,
                    figures,
                    windows_s: windows.filter(|_| study.scenario.list_windows),
                };
            }
        }
        let mut gaps = rules.gaps(&all.union);
        gaps.iter().for_each(|&gap| drawing.area_gaps.add(gap));
        let summary = Summary::new(&all.tally, Figures::new(&all.union, &mut gaps, &rules), study.scenario.requirement);
        drawing.area_windows = all.union;
        Self { name: design.name(index), satellites: design.size(), summary, points: reports, drawing }
    }
}
