//! The report of the `places` and `area` modes, and the choice of which pass to show.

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

/// The report of the `places` or `area` mode, with the scenario and the campaign that are needed to show it.
pub struct Places<'a> {
    pub scenario: &'a Scenario,
    /// The scenario's title, which may be empty.
    pub title: &'a str,
    pub campaign: &'a Campaign,
    pub report: &'a Report,
}

impl Places<'_> {
    /// Returns the index of the pass that the charts show: the user's choice, or else the best pass, or else the first.
    /// Returns `None` if there are no passes.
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
