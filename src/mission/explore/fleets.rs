//! Gives the verdict on a part of the fleet: after each launch, and with one satellite lost.
//!
//! Limits: each part is judged as if it flew for the mission's whole life, with every satellite in its final place.

use serde::Serialize;

use super::judge::Judge;
use crate::{
    format::{error::key, warning::Warning},
    mission::{
        change::Change,
        question::{Depth, Question, Verdict},
    },
    model::{
        first_satellite,
        metric::{Metric, Topic},
        mission::Mission,
    },
    study::name::StudyName,
    trade::pattern,
};

/// The most launches after which the verdict is given. Of more, an even sample is taken.
const MAX_LAUNCHES: usize = 12;
/// The most satellites that are each lost in turn.
const MAX_LOSSES: usize = 200;
/// This many losses, which are the worst in the first month, are judged over the whole life.
pub const WHOLE_LIFE_LOSSES: usize = 8;

#[derive(Debug, Serialize)]
pub struct PartialFleets {
    /// The fleet after each launch. The last is the whole fleet.
    pub launches: Vec<PartialFleet>,
    pub worst_loss: Option<Loss>,
    #[serde(skip)]
    pub is_whole: bool,
}

#[derive(Debug, Serialize)]
pub struct PartialFleet {
    pub launches: usize,
    pub satellites: usize,
    pub verdict: Option<Verdict>,
}

#[derive(Debug, Serialize)]
pub struct Loss {
    /// The index of the lost satellite, from 0.
    pub satellite: usize,
    /// The number of satellites that were each lost in turn.
    pub tried: usize,
    pub verdict: Verdict,
}

/// Returns the number of launches and of satellites at each step that is judged. Unless the mission says otherwise, a launch
/// fills one plane.
pub fn launch_sizes(mission: &Mission) -> Vec<(usize, usize)> {
    let total = first_satellite::count(&mission.constellation).unwrap_or(0) as usize;
    let on_board = mission
        .launch
        .map_or_else(|| pattern::satellites_in_a_plane(&mission.constellation), |launch| launch.satellites as usize);
    let launches = total.div_ceil(on_board.max(1));

    let shown = launches.min(MAX_LAUNCHES);
    let step = |index: usize| if shown == 1 { 1 } else { 1 + index * (launches - 1) / (shown - 1) };
    (0..shown).map(step).map(|count| (count, total.min(count * on_board))).collect()
}

pub(super) fn judged(mission: &Mission, judge: &Judge) -> Result<PartialFleets, Warning> {
    let Some(total) =
        first_satellite::count(&mission.constellation).map(|count| count as usize).filter(|&count| count > 1)
    else {
        return Err(Warning::new(
            &key("partial_fleets"),
            "Partial fleets cannot be evaluated: they need a designed constellation of two or more satellites.",
        ));
    };

    let fleet = |(launches, satellites): (usize, usize)| {
        let changes = Vec::from_iter((satellites < total).then_some(Change::FirstSatellites(satellites)));
        PartialFleet { launches, satellites, verdict: judge.ask(Question::verdict(changes)).cloned() }
    };
    let launches: Vec<PartialFleet> = launch_sizes(mission).into_iter().map(fleet).collect();
    let worst_loss = worst_loss(mission, total, judge);
    let is_whole = worst_loss.is_some() && launches.iter().all(|fleet| fleet.verdict.is_some());
    Ok(PartialFleets { launches, worst_loss, is_whole })
}

/// Returns the loss that leaves the least margin on the requirements of coverage, which are those of the fleet as a whole.
fn worst_loss(mission: &Mission, total: usize, judge: &Judge) -> Option<Loss> {
    let all = StudyName::all_metrics().into_iter().map(|(_, metric)| metric);
    let metrics: Vec<&Metric> =
        all.filter(|metric| metric.topic == Topic::Coverage && metric.limit(mission).is_some()).collect();
    let least_margin = |verdict: &Verdict| {
        verdict
            .requirements
            .iter()
            .map(|row| row.margin.unwrap_or(if row.is_met() { 0.0 } else { f64::MIN }))
            .fold(f64::MAX, f64::min)
    };

    let tried = if metrics.is_empty() { 1 } else { total.min(MAX_LOSSES) };
    let mut losses: Vec<usize> = (0..tried).map(|index| index * total / tried).collect();
    for (depth, kept) in [(Depth::FirstMonth, WHOLE_LIFE_LOSSES), (Depth::WholeLife, 1)] {
        if losses.len() > kept {
            let question = |&lost: &usize| {
                Question::verdict(vec![Change::LoseSatellite(lost)]).of_metrics(&metrics).at_depth(depth)
            };
            let margins = judge.ask_all(losses.iter().map(question))?.into_iter().map(least_margin);
            let mut ranked: Vec<(usize, f64)> = losses.into_iter().zip(margins).collect();
            ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
            losses = ranked.into_iter().take(kept).map(|(lost, _)| lost).collect();
        }
    }
    let verdict = judge.ask(Question::verdict(vec![Change::LoseSatellite(losses[0])]))?.clone();
    Some(Loss { satellite: losses[0], tried, verdict })
}
