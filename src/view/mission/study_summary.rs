//! What a mission's sheet shows of each study: its answer, its main chart and its method.

use serde::{Deserialize, Serialize};

use crate::{
    chart::{Chart, globe::Animation},
    format::bytes::unpack,
    mission::outcome::Outcome,
    model::copied_orbit::CopiedOrbit,
    view::{View, method, sheet::Card},
};

/// The parts of a study's sheet that the mission's sheet reuses.
#[derive(Serialize, Deserialize)]
pub struct StudySummary {
    pub answer: String,
    pub main_chart: Option<Chart>,
    pub map: Option<Chart>,
    pub animation: Option<Animation>,
    pub cards: Vec<Card>,
    /// The sections of its method that were used.
    pub method: String,
    pub copied: Option<CopiedOrbit>,
}

impl StudySummary {
    pub fn new<S: View>(study: &S, report: &S::Report) -> Self {
        let sheet = study.sheet(report);
        Self {
            answer: sheet.answer,
            map: sheet.charts.iter().find(|chart| Some(chart.id.as_str()) == S::MAP).cloned(),
            animation: sheet.animation,
            cards: sheet.cards,
            main_chart: sheet.charts.into_iter().next(),
            method: method::used(study),
            copied: sheet.copied,
        }
    }

    /// Returns the summary that a worker has put into a study's outcome, if there is one.
    pub fn of(outcome: &Outcome) -> Option<Self> {
        Some(unpack(outcome.detail()?.summary.as_ref()?))
    }
}
