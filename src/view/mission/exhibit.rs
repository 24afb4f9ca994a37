//! What a mission's sheet shows of each study.

use serde::{Deserialize, Serialize};

use crate::{chart::Chart, model::copied_orbit::CopiedOrbit, study::mission::verdict::Outcome, view::View};

#[derive(Serialize, Deserialize)]
pub struct Exhibit {
    pub answer: String,
    pub main_chart: Option<Chart>,
    pub method: String,
    pub copied: Option<CopiedOrbit>,
}

impl Exhibit {
    /// It is taken from the study's own sheet.
    pub fn new<S: View>(study: &S, report: &S::Report) -> Self {
        let sheet = study.sheet(report);
        Self {
            answer: sheet.answer,
            main_chart: sheet.charts.into_iter().next(),
            method: S::METHOD.into(),
            copied: sheet.copied,
        }
    }

    pub fn of(outcome: &Outcome) -> Option<Self> {
        postcard::from_bytes(outcome.detail()?.exhibit.as_ref()?).ok()
    }
}
