//! A report of real places, and which of its passes is shown.

use crate::{
    astro::time::Instant,
    study::agile::{
        places::{
            campaign::Campaign,
            report::{PassReport, Report},
        },
        scenario::Scenario,
    },
};

/// A report of real places, with all that is needed to show it.
pub struct Places<'a> {
    pub scenario: &'a Scenario,
    /// The scenario's title, which may be empty.
    pub title: &'a str,
    pub campaign: &'a Campaign,
    pub report: &'a Report,
}

impl Places<'_> {
    /// The index of the pass that the charts are of.
    pub fn shown_index(&self) -> Option<usize> {
        let last = self.report.passes.len().checked_sub(1)?;
        Some(
            self.scenario
                .view
                .pass
                .map(|number| (number as usize - 1).min(last))
                .or(self.report.best_pass)
                .unwrap_or(0),
        )
    }

    pub fn shown(&self) -> Option<&PassReport> {
        self.report.passes.get(self.shown_index()?)
    }

    pub fn utc(&self, t: f64) -> Instant {
        self.campaign.imager.epoch.after(t)
    }
}
