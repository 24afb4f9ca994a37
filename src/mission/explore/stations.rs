//! Ranks the well-known sites for a ground station, and picks the best one, two and three.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::judge::Judge;
use crate::{
    format::{
        error::{Checked, Key, key, listed, quoted},
        warning::Warning,
    },
    mission::{
        change::Change,
        question::{Depth, Question, Verdict},
    },
    model::{metric::Metric, mission::Mission, sites::known_stations, station::Station},
    study::name::StudyName,
};

/// The number of sites that are picked.
const PICKS: usize = 3;
/// A site within this many degrees of a station, in both latitude and longitude, is taken to be that station.
const SAME_SITE_DEG: f64 = 0.5;

/// Asks which well-known sites would add most to the contact time, the latency and the data.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct StationChoice {
    /// The key of the one metric to rank by. If it is left out, all three count equally.
    pub by: Option<String>,
    /// Whether the sites replace the mission's stations, and are not added to them.
    pub replace: bool,
}

#[derive(Debug, Serialize)]
pub struct StationReport {
    /// The metrics that the mission has the parts for.
    pub metrics: Vec<&'static Metric>,
    /// Their values in the first month with no site added.
    pub without: Option<Verdict>,
    /// Each site with their values in the first month, the best first.
    pub sites: Vec<Site>,
    /// The best site, then that with the best second one, and so on.
    pub best: Vec<Network>,
    #[serde(skip)]
    pub is_whole: bool,
}

#[derive(Debug, Serialize)]
pub struct Site {
    pub name: String,
    /// Its standing from 0 for the worst site to 1 for the best, as the mean over the metrics that it is ranked by.
    pub score: f64,
    #[serde(flatten)]
    pub first_month: Verdict,
    #[serde(skip)]
    pub changes: Vec<Change>,
}

#[derive(Debug, Serialize)]
pub struct Network {
    pub sites: Vec<String>,
    /// The metrics in the first month.
    pub first_month: Verdict,
    /// The whole verdict with these sites.
    pub verdict: Option<Verdict>,
    #[serde(skip)]
    pub changes: Vec<Change>,
}

/// Returns every metric by which sites can be ranked, with its study.
pub fn ranking_metrics() -> impl Iterator<Item = (StudyName, &'static Metric)> {
    StudyName::all_metrics().into_iter().filter(|(_, metric)| metric.ranks_stations)
}

/// Returns the names of the well-known sites at which there is none of these stations.
pub fn new_sites(stations: &[Station]) -> Vec<String> {
    let is_at = |site: &Station, own: &Station| {
        (site.lat_deg - own.lat_deg).abs().max((site.lon_deg - own.lon_deg).abs()) < SAME_SITE_DEG
    };
    let is_new = |site: &Station| !stations.iter().any(|own| is_at(site, own));
    known_stations().into_iter().filter(is_new).filter_map(|site| site.name).collect()
}

/// Returns a score for each verdict. Each metric is scaled from 0 for the worst verdict to 1 for the best, and the score is
/// the mean over the metrics.
fn scores(verdicts: &[&Verdict], metrics: &[&Metric]) -> Vec<f64> {
    let mut scores = vec![0.0; verdicts.len()];
    for metric in metrics {
        let rooms = || verdicts.iter().map(|verdict| verdict.room(metric));
        let worst = rooms().filter(|room| room.is_finite()).fold(f64::INFINITY, f64::min);
        let best = rooms().fold(f64::NEG_INFINITY, f64::max);
        for (score, room) in scores.iter_mut().zip(rooms()).filter(|(_, room)| room.is_finite()) {
            *score += if best > worst { (room - worst) / (best - worst) } else { 1.0 } / metrics.len() as f64;
        }
    }
    scores
}

impl StationChoice {
    pub(super) fn check(&self, key: &Key) -> Checked {
        let keys = || ranking_metrics().map(|(_, metric)| metric.key);
        match &self.by {
            Some(by) if !keys().any(|key| key == by) => Err(key.at("by").refuse(quoted(by), listed(keys(), "or"))),
            _ => Ok(()),
        }
    }

    pub(super) fn run(&self, mission: &Mission, judge: &Judge) -> Result<StationReport, Warning> {
        let with_stations = Mission { stations: known_stations(), ..mission.clone() };
        let can_judge = |(study, metric): &(StudyName, &Metric)| study.can_judge(metric, &with_stations);
        let metrics: Vec<&'static Metric> = ranking_metrics().filter(can_judge).map(|(_, metric)| metric).collect();
        let mut ranked_by = metrics.clone();
        ranked_by.retain(|metric| self.by.as_ref().is_none_or(|by| by == metric.key));
        if ranked_by.is_empty() {
            let text = "The sites cannot be ranked: the mission lacks a part that is needed to compute the ranking's figure of merit.";
            return Err(Warning::new(&key("choose_stations"), text));
        }

        let question = |changes: &[Change]| {
            let measures = metrics.iter().map(|metric| Change::Measure(metric.key.into()));
            Question::among_many(changes.iter().cloned().chain(measures).collect())
                .of_metrics(&metrics)
                .at_depth(Depth::FirstMonth)
        };
        let mut changes = Vec::from_iter(self.replace.then_some(Change::RemoveStations));
        let mut candidates = new_sites(if self.replace { &[] } else { &mission.stations });
        let without = judge.ask(question(&changes)).cloned();
        let mut report =
            StationReport { metrics: metrics.clone(), without, sites: Vec::new(), best: Vec::new(), is_whole: false };

        let mut picked = Vec::new();
        while picked.len() < PICKS && !candidates.is_empty() {
            let with = |name: &String| [&changes[..], &[Change::AddStation(name.clone())]].concat();
            let Some(verdicts) = judge.ask_all(candidates.iter().map(|name| question(&with(name)))) else {
                return Ok(report);
            };

            let site = |((name, verdict), score): ((&String, &&Verdict), f64)| Site {
                name: name.clone(),
                score,
                first_month: (*verdict).clone(),
                changes: with(name),
            };
            let mut sites: Vec<Site> =
                candidates.iter().zip(&verdicts).zip(scores(&verdicts, &ranked_by)).map(site).collect();
            sites.sort_by(|a, b| b.score.total_cmp(&a.score));

            let best = &sites[0];
            candidates.retain(|name| *name != best.name);
            picked.push(best.name.clone());
            changes = best.changes.clone();
            report.best.push(Network {
                sites: picked.clone(),
                first_month: best.first_month.clone(),
                verdict: None,
                changes: changes.clone(),
            });
            if report.sites.is_empty() {
                report.sites = sites;
            }
        }

        for network in &mut report.best {
            network.verdict = judge.ask(Question::verdict(network.changes.clone())).cloned();
        }
        report.is_whole = report.best.iter().all(|network| network.verdict.is_some());
        Ok(report)
    }
}
