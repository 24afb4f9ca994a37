//! One view for each study: its presets, its form, and the sheet made from its report.
//!
//! A view holds no physics and no markup. It comes with its study's program: the page's own thread runs its form, and
//! a worker makes its sheet.

pub mod about;
mod agile;
pub mod blame;
pub mod change;
mod common;
mod coverage;
mod determination;
pub mod differences;
pub mod editor;
pub mod form;
pub mod inputs;
pub mod lesson;
pub mod mission;
mod orbit;
pub mod orbit_copy;
pub mod pin;
pub mod preview;
pub mod proposal;
mod ranging;
pub mod sheet;
pub mod switch;
pub mod table_file;
#[cfg(test)]
pub mod tests;
pub mod validation;
pub mod work;

use serde::{Deserialize, Serialize};

use self::{
    about::About,
    form::Form,
    proposal::Proposal,
    sheet::{Sheet, Table},
};
use crate::{
    chart::{Chart, Xy, globe::Camera},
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
    /// It comes with each sheet, so that the page need not hold every study's.
    const METHOD: &'static str;
    /// What it takes of a file that has both outlines and points.
    const TAKES: Takes = Takes::Places;

    /// Lists the fields for a scenario whose defaults are spelt out, but whose values may be bad.
    fn form(form: &mut Form);

    /// The answer, figures, charts and tables of a report.
    fn sheet(&self, report: &Self::Report) -> Sheet;

    /// Returns the tables that the sheet may cut short, with all of their rows, for their CSV files.
    fn long_tables(&self, _report: &Self::Report) -> Vec<Table> {
        Vec::new()
    }

    /// Takes on the orbit of another study.
    fn receive(scenario: &mut Self::Scenario, copied: &CopiedOrbit);

    /// Puts what a user's file holds into a scenario, and says what was understood.
    fn import(scenario: &mut Self::Scenario, import: Import, reading: &mut Reading) -> Result<Proposal, Remark> {
        common::imports::orbit::<Self>(scenario, import, reading)
    }

    /// Changes a scenario after a gesture on one of its charts.
    fn gesture(_scenario: &mut Self::Scenario, _chart: &Chart, _gesture: Gesture) {}

    /// Turns a form that shows one part of its scenario at a time to the part that holds a path, and names that part.
    fn reveal(_scenario: &mut Self::Scenario, _path: &str) -> Option<String> {
        None
    }

    /// One frame of [`Sheet::animation`].
    fn frame(&self, _camera: Camera) -> Option<Chart> {
        None
    }

    /// One of the files in [`Sheet::exports`].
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
    /// A map goes back to its own choice of those.
    Fit,
}
