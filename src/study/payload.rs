//! Payload: what is the image of a camera, or of a radar, really like?
//!
//! The camera follows R. D. Fiete, *Modeling the Imaging Chain of Digital Cameras* (SPIE, 2010). The radar follows
//! J. C. Curlander and R. N. McDonough, *Synthetic Aperture Radar: Systems and Signal Processing* (Wiley, 1991).
//!
//! [`geometry`] gives the line of sight from a circular orbit. [`camera`], with [`mtf`] and [`radiance`], and [`radar`],
//! with [`timing`], give the figures in closed form. [`simulation`] draws an image that has those figures.

pub mod camera;
pub mod geometry;
mod mission;
pub mod mtf;
pub mod radar;
pub mod radiance;
pub mod scenario;
pub mod simulation;
#[cfg(test)]
mod tests;
pub mod timing;
mod warnings;

use serde::Serialize;

use self::{
    camera::{CameraModel, CameraReport},
    radar::{RadarModel, RadarReport},
    scenario::Scenario,
};
use super::{Plan, Step, Study};
use crate::{
    format::{error::Checked, warning::Warning},
    model::products::{Imagery, Products},
};

/// A validated payload scenario.
pub struct Payload {
    pub scenario: Scenario,
    pub model: Model,
}

/// The scenario's instrument on its orbit.
pub enum Model {
    Camera(CameraModel),
    Radar(RadarModel),
}

/// The result of the payload study, whose keys follow its instrument.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Report {
    Camera(CameraReport),
    Radar(RadarReport),
}

impl Report {
    /// Returns the highest data rate and the narrowest swath of the field of regard.
    fn imagery(&self) -> Imagery {
        match self {
            Self::Camera(CameraReport { worst, .. }) => {
                Imagery { data_rate_bps: worst.data_rate_bps, swath_km: worst.swath_km }
            }
            Self::Radar(RadarReport { worst, .. }) => {
                Imagery { data_rate_bps: worst.data_rate_bps, swath_km: Some(worst.swath_km) }
            }
        }
    }
}

impl Study for Payload {
    const NAME: &'static str = "payload";
    type Scenario = Scenario;
    type Job = ();
    type Part = ();
    type Report = Report;

    fn validate(scenario: Scenario) -> Checked<Self> {
        scenario.check()?;
        let model = match (scenario.camera, scenario.radar) {
            (Some(camera), _) => Model::Camera(CameraModel::new(&scenario, camera)?),
            (None, radar) => Model::Radar(RadarModel::new(&scenario, radar.ok_or_else(scenario::no_instrument)?)?),
        };
        Ok(Self { scenario, model })
    }

    /// The closed forms take microseconds, and need no job.
    fn plan(&self) -> Plan<()> {
        Plan::new(Vec::new(), 0, 0.0)
    }

    fn run((): ()) -> Step<(), ()> {
        Step::done(())
    }

    fn combine(&self, _: Vec<Vec<()>>) -> Checked<Report> {
        Ok(match &self.model {
            Model::Camera(camera) => Report::Camera(camera.report()),
            Model::Radar(radar) => Report::Radar(radar.report()),
        })
    }

    fn warnings(&self, report: &Report) -> Vec<Warning> {
        warnings::all(self, report)
    }

    fn products(&self, report: &Report) -> Products {
        Products { imagery: Some(report.imagery()), ..Products::default() }
    }

    fn receive_products(scenario: &mut Scenario, products: &Products) {
        if scenario.camera.is_some() {
            scenario.smear_px = products.smear_px.or(scenario.smear_px);
        }
    }
}
