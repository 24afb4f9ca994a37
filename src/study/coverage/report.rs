//! The result of the coverage study.

use serde::Serialize;

#[allow(unused_imports, reason = "every type of the report can be named from here")]
pub use super::summary::{Area, Grid, Summary};
use super::{
    Coverage, area,
    design::SearchReport,
    figures::Figures,
    fleet::Fleet,
    gaps::GapCounts,
    job::{Part, PointResult, Totals},
    scenario::Scenario,
    summary::AreaFigures,
    sweep::SweepReport,
    target::Target,
    windows::Windows,
};
use crate::format::catalog::LeftOut;

/// The result of the coverage study.
#[derive(Debug, Serialize)]
pub struct Report {
    pub constellations: Vec<ConstellationReport>,
    pub sweep: Option<SweepReport>,
    pub search: Option<SearchReport>,
    /// The index of the point nearest the area's middle.
    #[serde(skip)]
    pub central: usize,
}

/// The figures of merit of one constellation.
#[derive(Debug, Serialize)]
pub struct ConstellationReport {
    pub name: String,
    pub satellites: usize,
    #[serde(flatten)]
    pub summary: Summary,
    /// About element sets that are far from the study's dates.
    pub warning: Option<String>,
    /// The entries of a catalogue that are not propagated.
    pub left_out: Vec<LeftOut>,
    /// Present with `lose_one`, once every loss has been run.
    pub worst_loss: Option<Loss>,
    /// In the order of the study's targets.
    pub points: Vec<PointReport>,
    #[serde(skip)]
    pub drawing: Drawing,
}

/// The loss of the one satellite that leaves most points without a revisit, and after that makes
/// the requirement's figure worst, or else the grid's mean revisit.
#[derive(Debug, Serialize)]
pub struct Loss {
    /// Its index in the constellation.
    pub satellite: usize,
    pub name: String,
    #[serde(flatten)]
    pub summary: Summary,
}

/// What the charts need beside the figures.
#[derive(Debug, Default)]
pub struct Drawing {
    /// When any point is seen.
    pub area_windows: Windows,
    /// When the point nearest the area's middle is seen.
    pub central_windows: Windows,
    pub area_gaps: GapCounts,
    /// The gaps of all points, pooled.
    pub grid_gaps: GapCounts,
}

/// One point's figures of merit, with its geodetic position.
#[derive(Clone, Debug, Default, Serialize)]
pub struct PointReport {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    pub lat_deg: f64,
    pub lon_deg: f64,
    #[serde(flatten)]
    pub figures: Figures,
    /// Present with `list_windows`; in seconds from the start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub windows_s: Option<Windows>,
}

impl Report {
    /// `parts` are in the order of the plan's jobs. A job that is not yet done has none.
    pub(super) fn new(study: &Coverage, parts: Vec<Vec<Part>>) -> Self {
        let scenario = &study.scenario;
        let central = area::central(&study.targets);
        let search = scenario.search.as_ref().map(|_| SearchReport::new(study.candidates(&parts)));

        let mut parts = parts.into_iter().map(|mut of_job| of_job.pop());
        let mut constellations: Vec<_> =
            (0..study.fleets.len()).map(|index| ConstellationReport::new(study, index, central, &mut parts)).collect();

        let mut summaries = parts.map(|part| match part? {
            Part::Summary { tally, area, .. } => Some(Summary::new(&tally, area, scenario.requirement)),
            Part::Detail { .. } => None,
        });
        if scenario.lose_one {
            for (report, fleet) in constellations.iter_mut().zip(&study.fleets) {
                let losses = summaries.by_ref().take(fleet.members.len()).collect();
                report.worst_loss = Loss::worst(scenario, fleet, losses);
            }
        }

        let sweep = scenario.sweep.as_ref().map(|sweep| sweep.report(summaries));
        Self { constellations, sweep, search, central }
    }
}

/// How bad a loss is. Its fields compare in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Harm {
    never_revisited: usize,
    fails_requirement: bool,
    leading_figure_ms: u64,
}

impl Loss {
    /// From the constellation's summary without each satellite in turn, once all of them are there.
    fn worst(scenario: &Scenario, fleet: &Fleet, losses: Vec<Option<Summary>>) -> Option<Self> {
        let losses: Vec<Summary> = losses.into_iter().collect::<Option<_>>()?;

        let (figure, scope) = scenario.leading_figure();
        let harm = |summary: &Summary| Harm {
            never_revisited: summary.grid.census.never_revisited,
            fails_requirement: summary.meets_requirement == Some(false),
            leading_figure_ms: summary.ranked(figure, scope).map_or(u64::MAX, |seconds| (1e3 * seconds) as u64),
        };

        let (satellite, summary) = losses.into_iter().enumerate().max_by_key(|(_, summary)| harm(summary))?;
        Some(Self { satellite, name: fleet.name(satellite), summary })
    }
}

impl ConstellationReport {
    /// Takes the parts of one constellation's batches from the front of `parts`.
    fn new(study: &Coverage, index: usize, central: usize, parts: &mut impl Iterator<Item = Option<Part>>) -> Self {
        let fleet = &study.fleets[index];
        let rules = study.rules();

        let mut all = Totals::default();
        let mut drawing = Drawing::default();
        let mut reports = vec![PointReport::default(); study.targets.len()];
        for (batch, part) in study.batches(fleet.members.len()).into_iter().zip(parts) {
            let Some(Part::Detail { totals, gaps, points }) = part else { continue };
            all.tally.merge(&totals.tally);
            all.area.merge(&totals.area);
            drawing.grid_gaps.merge(&gaps);

            for (target, PointResult { figures, windows }) in batch.into_iter().zip(points) {
                if target == central {
                    drawing.central_windows = windows.clone().unwrap_or_default();
                }
                let Target { name, lat_deg, lon_deg, .. } = study.targets[target].clone();
                let windows_s = if study.scenario.list_windows { windows } else { None };
                reports[target] = PointReport { name, lat_deg, lon_deg, figures, windows_s };
            }
        }

        drawing.area_windows = all.area.into_accesses();
        for gap in rules.gaps(&drawing.area_windows) {
            drawing.area_gaps.add(gap);
        }

        let area = AreaFigures::new(&drawing.area_windows, &rules);
        Self {
            name: study.scenario.constellations[index].name(index),
            satellites: fleet.members.len(),
            summary: Summary::new(&all.tally, area, study.scenario.requirement),
            warning: fleet.warning.clone(),
            left_out: fleet.left_out.clone(),
            worst_loss: None,
            points: reports,
            drawing,
        }
    }
}
