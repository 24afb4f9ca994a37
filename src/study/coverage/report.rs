//! The result of the coverage study.

use std::collections::HashSet;

use serde::Serialize;

#[allow(unused_imports, reason = "every type of the report can be named from here")]
pub use super::summary::{Area, Grid, Summary};
use super::{
    Coverage,
    design::SearchReport,
    figures::Figures,
    gaps::GapCounts,
    job::{LongestWaits, Part, PointResult, Totals},
    scenario::Scenario,
    summary::AreaFigures,
    sweep::SweepReport,
};
use crate::{
    astro::{secular::MeanElements, time::Instant},
    format::{catalog::LeftOut, number::decimals},
    model::{
        area,
        constellation::Constellation,
        metric::Gaps,
        orbit::Orbit,
        shape::{Node, local_time_h},
        station::Station,
    },
    study::access::{
        contact::ContactFigures,
        fleet::Fleet,
        schedule::{Schedule, StationPasses},
        windows::{Window, Windows},
    },
};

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
    /// The orbit of each shell, as it is given or derived. The list is empty for element sets.
    pub shells: Vec<ShellReport>,
    #[serde(flatten)]
    pub summary: Summary,
    /// A warning about element sets whose epochs are far from the study's dates.
    pub warning: Option<String>,
    /// The entries of a catalogue that are not propagated.
    pub left_out: Vec<LeftOut>,
    /// The worst loss of a single satellite. It is present with `lose_one`, once every loss has been run.
    pub worst_loss: Option<Loss>,
    /// Each point's figures of merit, in the order of the study's targets.
    pub points: Vec<PointReport>,
    /// The passes over the stations. They are present with `list_passes`.
    pub contacts: Option<ContactReport>,
    #[serde(skip)]
    pub drawing: Drawing,
}

/// Satellites that share a mean altitude and an inclination.
#[derive(Debug, Serialize)]
pub struct ShellReport {
    pub altitude_km: f64,
    pub inclination_deg: f64,
    /// The LTAN of each plane at the start, if the orbit is sun-synchronous.
    pub ltan_h: Option<Vec<f64>>,
}

/// A constellation's passes over the stations.
#[derive(Debug, Serialize)]
pub struct ContactReport {
    #[serde(flatten)]
    pub schedule: Schedule,
    /// Each satellite's contact with any station.
    pub satellites: Vec<ContactFigures>,
}

impl ShellReport {
    fn all(constellation: &Constellation, fleet: &Fleet, start: Instant) -> Vec<Self> {
        /// Local times are given to this many decimals of an hour, which tells planes apart.
        const LTAN_DECIMALS: i32 = 4;

        let is_sun_synchronous = match constellation {
            Constellation::Satellite { orbit: Orbit::Mean(mean), .. } => mean.local_time_h.is_some(),
            _ => constellation.shells().iter().any(|shell| shell.shape.local_time_h.is_some()),
        };
        let orbits: Vec<&MeanElements> = fleet.designs().collect();
        let is_one_shell = |a: &&MeanElements, b: &&MeanElements| {
            a.semi_major_axis == b.semi_major_axis && a.inclination == b.inclination
        };

        let report = |shell: &[&MeanElements]| {
            let ltan =
                |orbit: &&MeanElements| decimals(local_time_h(orbit, Node::Ascending, start), LTAN_DECIMALS) % 24.0;
            let mut seen = HashSet::new();
            Self {
                altitude_km: decimals(shell[0].altitude_km(), 6),
                inclination_deg: decimals(shell[0].inclination.to_degrees(), 6),
                ltan_h: is_sun_synchronous
                    .then(|| shell.iter().map(ltan).filter(|hours| seen.insert(hours.to_bits())).collect()),
            }
        };
        orbits.chunk_by(is_one_shell).map(report).collect()
    }
}

impl ContactReport {
    /// Takes the part of each station from the front of `parts`.
    fn new(study: &Coverage, fleet: &Fleet, parts: &mut impl Iterator<Item = Option<Part>>) -> Self {
        let found = parts.take(study.stations.len()).map(|part| match part {
            Some(Part::Passes(passes)) => passes,
            _ => StationPasses::default(),
        });
        let schedule = Schedule::new(&study.stations, found, study.duration());

        let mut windows = vec![Vec::new(); fleet.members.len()];
        for pass in &schedule.passes {
            windows[pass.satellite].push(pass.window());
        }
        let figures = |(satellite, own): (usize, Vec<Window>)| {
            ContactFigures::new(fleet.name(satellite), own.into_iter(), study.duration())
        };
        Self { satellites: windows.into_iter().enumerate().map(figures).collect(), schedule }
    }
}

/// The worst loss of one satellite. Losses are ranked by the number of points left without a revisit, then by whether a
/// requirement is missed, then by the requirement's figure of merit (or else the grid's mean revisit).
#[derive(Debug, Serialize)]
pub struct Loss {
    /// The lost satellite's index in the constellation.
    pub satellite: usize,
    pub name: String,
    #[serde(flatten)]
    pub summary: Summary,
}

/// The data that the charts need besides the figures of merit.
#[derive(Debug, Default)]
pub struct Drawing {
    /// The windows in which any point of the area is seen.
    pub area_windows: Windows,
    /// The windows in which the point nearest the area's middle is seen.
    pub central_windows: Windows,
    pub area_gaps: GapCounts,
    /// The gaps of all points, pooled.
    pub grid_gaps: GapCounts,
    /// The latencies of all points' windows, pooled.
    pub latencies: GapCounts,
    /// The times from order to delivery of evenly spaced orders at all points, pooled.
    pub orders: GapCounts,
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
    /// The number of windows that no station contact follows, which the latencies leave out. It is present only with a
    /// downlink.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undelivered_windows: Option<usize>,
    /// The point's access windows, in seconds from the start. They are present only with `list_windows`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub windows_s: Option<Windows>,
    #[serde(skip)]
    pub gaps: Gaps,
    #[serde(skip)]
    pub longest_waits: LongestWaits,
}

impl Report {
    /// Builds the report from `parts`, which are in the order of the plan's jobs. An unfinished job has no part.
    pub(super) fn new(study: &Coverage, parts: Vec<Vec<Part>>) -> Self {
        let scenario = &study.scenario;
        let central = area::central(&study.targets);
        let search = scenario.search.as_ref().map(|_| SearchReport::new(study.candidates(&parts)));

        let mut parts = parts.into_iter().map(|mut of_job| of_job.pop());
        let mut constellations: Vec<_> =
            (0..study.fleets.len()).map(|index| ConstellationReport::new(study, index, central, &mut parts)).collect();

        if scenario.list_passes {
            for (report, fleet) in constellations.iter_mut().zip(&study.fleets) {
                report.contacts = Some(ContactReport::new(study, fleet, &mut parts));
            }
        }

        let mut summaries = parts.map(|part| match part? {
            Part::Summary { tally, area, .. } => Some(Summary::new(&tally, area, scenario.requirements())),
            Part::Detail { .. } | Part::Passes(_) | Part::Dropped(_) => None,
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
    /// Picks the worst of `losses`, the summaries without each satellite in turn. Returns `None` until all are done.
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
            let Some(Part::Detail { totals, gaps, latencies, orders, points }) = part else { continue };
            all.tally.merge(&totals.tally);
            all.area.merge(&totals.area);
            drawing.grid_gaps.merge(&gaps);
            drawing.latencies.merge(&latencies);
            drawing.orders.merge(&orders);

            for (target, point) in batch.into_iter().zip(points) {
                let PointResult { figures, gaps, longest_waits, undelivered_windows, windows } = point;
                if target == central {
                    drawing.central_windows = windows.clone().unwrap_or_default();
                }
                let Station { name, lat_deg, lon_deg, .. } = &study.targets[target].site;
                let windows_s = if study.scenario.list_windows { windows } else { None };
                reports[target] = PointReport {
                    name: name.clone().unwrap_or_default(),
                    lat_deg: *lat_deg,
                    lon_deg: *lon_deg,
                    figures,
                    undelivered_windows,
                    windows_s,
                    gaps,
                    longest_waits,
                };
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
            summary: Summary::new(&all.tally, area, study.scenario.requirements()),
            warning: fleet.warning.clone(),
            left_out: fleet.left_out.clone(),
            worst_loss: None,
            contacts: None,
            shells: ShellReport::all(&study.scenario.constellations[index], fleet, study.start),
            points: reports,
            drawing,
        }
    }
}
