//! One view for each study: its presets, its form, and the sheet made from its report.
//!
//! A view holds no physics and no markup. It is compiled into its study's program: the page's own thread runs its form,
//! and a worker makes its sheet.

pub mod about;
mod agile;
pub mod blame;
pub mod brief;
mod common;
mod coverage;
mod determination;
pub mod differences;
mod downlink;
pub mod editor;
pub mod form;
pub mod glossary;
pub mod homework;
pub mod inputs;
pub mod labels;
pub mod lesson;
pub mod measure;
pub mod method;
pub mod mission;
mod orbit;
pub mod orbit_copy;
mod payload;
pub mod pin;
mod power;
pub mod preview;
pub mod proposal;
mod ranging;
pub mod sheet;
pub mod table_file;
#[cfg(test)]
pub mod tests;
pub mod validation;

use serde::{Deserialize, Serialize};

use self::{
    about::About,
    form::Form,
    proposal::Proposal,
    sheet::{Sheet, Table},
};
use crate::{
    chart::{
        Chart, Xy,
        globe::{Scene, SceneRequest},
    },
    format::import::{
        Import, Takes,
        choices::{Reading, Remark},
    },
    model::copied_orbit::CopiedOrbit,
    study::Study,
};

/// How a study is shown and edited. Its edits work on the typed scenario, whose values may be out of range.
pub trait View: Study {
    const ABOUT: About;
    /// The study's "Method and limits" as HTML. The worker sends it with each sheet, so that the page's own code does
    /// not have to include the text of every study.
    const METHOD: &'static str;
    /// The id of the chart that shows a fleet on a map, if the study has one.
    const MAP: Option<&'static str> = None;
    /// Which shapes the study imports from a file that has both outlines and points.
    const TAKES: Takes = Takes::Places;

    /// Adds the study's fields to a form. The form's scenario has its defaults filled in, but its values may be
    /// invalid.
    fn form(form: &mut Form);

    /// Returns a report's answer, key figures, charts and tables.
    fn sheet(&self, report: &Self::Report) -> Sheet;

    /// Returns the name of a metric as this scenario defines it, if that says more than the metric's own label.
    fn metric_name(&self, _report: &Self::Report, _key: &str) -> Option<String> {
        None
    }

    /// Returns the tables that the sheet may cut short, with all of their rows, for their CSV files.
    fn long_tables(&self, _report: &Self::Report) -> Vec<Table> {
        Vec::new()
    }

    /// Replaces the scenario's orbit with one copied from another study.
    fn receive(scenario: &mut Self::Scenario, copied: &CopiedOrbit);

    /// Puts what a user's file holds into a scenario, and says what was understood.
    fn import(scenario: &mut Self::Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        common::imports::orbit::<Self>(scenario, import, reading)
    }

    /// Changes a scenario after a gesture on one of its charts.
    fn gesture(_scenario: &mut Self::Scenario, _chart: &Chart, _gesture: Gesture) {}

    /// Makes a gesture's change in a scenario that is a part of a mission, and so must stay one that a mission can hold.
    fn gesture_in_mission(scenario: &mut Self::Scenario, chart: &Chart, gesture: Gesture) {
        Self::gesture(scenario, chart, gesture);
    }

    /// Makes a gesture's change, or refuses it with words that complete a sentence about the click.
    fn try_gesture(scenario: &mut Self::Scenario, chart: &Chart, gesture: Gesture) -> Result<(), String> {
        Self::gesture(scenario, chart, gesture);
        Ok(())
    }

    /// Makes the change of one of the sheet's offers, given its JSON.
    fn adopt(_scenario: &mut Self::Scenario, _json: &str) {}

    /// Returns the headings of those sections of [`View::METHOD`] that this scenario does not use.
    fn unused_methods(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Removes the case that holds a refused `path`, if the scenario has others that can stand without it. Returns the
    /// name of that case.
    fn leave_out_case(_scenario: &mut Self::Scenario, _path: &str) -> Option<String> {
        None
    }

    /// Selects the part of the scenario that holds `path`, such as a case or a station, in a form that shows one part
    /// at a time. Returns that part's name.
    fn reveal(_scenario: &mut Self::Scenario, _path: &str) -> Option<String> {
        None
    }

    /// Returns some steps of the globe that [`Sheet::animation`] announces.
    fn scene(&self, _request: SceneRequest) -> Option<Scene> {
        None
    }

    /// Returns the text of the named file, which is one of [`Sheet::exports`].
    fn export(&self, _report: &Self::Report, _name: &str) -> String {
        String::new()
    }
}

/// What a user has done on a chart, in the units of its axes.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Gesture {
    /// A click on a datum, or anywhere on a chart that is being drawn on.
    Pick(Xy),
    /// A map's new middle, and the degrees of latitude that it shows.
    Look { centre: Xy, height_deg: f64 },
    /// A request to fit a map's centre and height to its content again.
    Fit,
}
