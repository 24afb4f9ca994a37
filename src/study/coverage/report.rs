//! The result of the coverage study.

use serde::Serialize;

use super::{
    Coverage, area,
    design::SearchReport,
    figures::{Census, Figure, Figures, Scope, Tally},
    gaps::GapCounts,
    job::{AreaFigures, Part, Totals},
    scenario::Requirement,
    sweep::SweepReport,
    windows::Windows,
};
use crate::format::catalog::LeftOut;

#[derive(Debug, Serialize)]
pub struct Report {
    pub constellations: Vec<ConstellationReport>,
    pub sweep: Option<SweepReport>,
    pub search: Option<SearchReport>,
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
    /// About element sets that are far from the study's dates.
    pub warning: Option<String>,
    /// The entries of a catalogue that are not flown.
    pub left_out: Vec<LeftOut>,
    pub worst_loss: Option<Loss>,
    pub points: Vec<PointReport>,
    #[serde(skip)]
    pub drawing: Drawing,
}

/// The loss of the one satellite that leaves most points without a revisit, and after that makes
/// the requirement's figure worst, or else the grid's mean revisit.
#[derive(Debug, Serialize)]
pub struct Loss {
    pub satellite: usize,
    pub name: String,
    #[serde(flatten)]
    pub summary: Summary,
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
    pub area: Area,
    pub grid: Grid,
    /// Each figure at the point where it is worst.
    pub worst_point: Figures,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Area {
    #[serde(flatten)]
    pub figures: Figures,
    pub longest_end_wait_s: Option<f64>,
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
    pub(super) fn new(tally: &Tally, area: AreaFigures, requirement: Option<Requirement>) -> Self {
        let mut summary = Self {
            meets_requirement: None,
            area: Area { figures: area.figures, longest_end_wait_s: area.longest_end_wait_s },
            grid: Grid { figures: tally.means(), census: tally.census },
            worst_point: tally.worst(),
        };
        summary.meets_requirement = requirement.map(|asked| {
            tally.census.never_revisited == 0 && summary.tested(asked).is_some_and(|value| value <= asked.limit_s)
        });
        summary
    }

    pub fn of(&self, scope: Scope) -> &Figures {
        match scope {
            Scope::Area => &self.area.figures,
            Scope::Grid => &self.grid.figures,
            Scope::WorstPoint => &self.worst_point,
        }
    }

    /// The longest wait at an end of the span: the area's, or any point's.
    pub fn end_wait(&self, scope: Scope) -> Option<f64> {
        match scope {
            Scope::Area => self.area.longest_end_wait_s,
            Scope::Grid | Scope::WorstPoint => self.grid.census.longest_end_wait_s,
        }
    }

    /// The worst gap, or the wait at an end of the span if that is longer: the true gap is at least as long.
    fn gap_or_end_wait(&self, scope: Scope) -> Option<f64> {
        let gap = self.of(scope).score(Figure::MaxRevisit)?;
        Some(gap.max(self.end_wait(scope).unwrap_or(0.0)))
    }

    /// The value that is held against a requirement's limit.
    pub fn tested(&self, Requirement { figure, scope, .. }: Requirement) -> Option<f64> {
        if figure == Figure::MaxRevisit { self.gap_or_end_wait(scope) } else { self.of(scope).score(figure) }
    }

    /// The value by which designs are ranked. None wins on its worst gap by being blind at an end of the span.
    pub fn ranked(&self, figure: Figure, scope: Scope) -> Option<f64> {
        match (figure, scope) {
            (Figure::MaxRevisit, Scope::Area | Scope::WorstPoint) => self.gap_or_end_wait(scope),
            _ => self.of(scope).score(figure),
        }
    }

    /// The area's worst gap, or the longest at any point of the grid. Unbroken cover counts as 0.
    pub fn worst_gap(&self, scope: Scope) -> Option<f64> {
        self.ranked(Figure::MaxRevisit, scope.of_extremes())
    }
}

impl Report {
    pub(super) fn new(study: &Coverage, parts: Vec<Vec<Part>>) -> Self {
        let (scenario, central) = (&study.scenario, area::central(&study.targets));
        let search = scenario.search.as_ref().map(|_| SearchReport::new(study.candidates(&parts)));
        let mut parts = parts.into_iter().map(|mut of_job| of_job.pop());
        let mut constellations: Vec<_> =
            (0..study.fleets.len()).map(|index| ConstellationReport::new(study, index, central, &mut parts)).collect();
        let mut summaries = parts.map(|part| match part? {
            Part::Summary { tally, area, .. } => Some(Summary::new(&tally, area, scenario.requirement)),
            Part::Detail { .. } => None,
        });
        let (figure, scope) = scenario.leading_figure();
        let harm = |summary: &Summary| {
            (
                summary.grid.census.never_revisited,
                summary.meets_requirement == Some(false),
                summary.ranked(figure, scope).map_or(u64::MAX, |seconds| (1e3 * seconds) as u64),
            )
        };
        for (report, fleet) in constellations.iter_mut().zip(&study.fleets).filter(|_| scenario.lose_one) {
            let losses: Vec<Option<Summary>> = summaries.by_ref().take(fleet.members.len()).collect();
            let worst = losses
                .into_iter()
                .collect::<Option<Vec<_>>>()
                .into_iter()
                .flatten()
                .enumerate()
                .max_by_key(|(_, summary)| harm(summary));
            report.worst_loss =
                worst.map(|(satellite, summary)| Loss { satellite, name: fleet.name(satellite), summary });
        }
        Self { constellations, sweep: scenario.sweep.as_ref().map(|sweep| sweep.report(summaries)), search, central }
    }
}

impl ConstellationReport {
    /// Takes the parts of one constellation's batches from the front of `parts`.
    fn new(study: &Coverage, index: usize, central: usize, parts: &mut impl Iterator<Item = Option<Part>>) -> Self {
        let (fleet, rules) = (&study.fleets[index], study.rules());
        let (mut all, mut drawing) = (Totals::default(), Drawing::default());
        let mut reports = vec![PointReport::default(); study.targets.len()];
        for (batch, part) in study.batches(fleet.members.len()).into_iter().zip(parts) {
            let Some(Part::Detail { totals, gaps, points }) = part else { continue };
            all.tally.merge(&totals.tally);
            all.area.merge(&totals.area);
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
        drawing.area_windows = all.area.into_accesses();
        for gap in rules.gaps(&drawing.area_windows) {
            drawing.area_gaps.add(gap);
        }
        let area = AreaFigures::new(&drawing.area_windows, &rules);
        let summary = Summary::new(&all.tally, area, study.scenario.requirement);
        Self {
            name: study.scenario.constellations[index].name(index),
            satellites: fleet.members.len(),
            summary,
            warning: fleet.warning.clone(),
            left_out: fleet.left_out.clone(),
            worst_loss: None,
            points: reports,
            drawing,
        }
    }
}
