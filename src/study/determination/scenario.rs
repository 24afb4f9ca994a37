//! The input of the determination study.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    media::Media,
    source::{Parameter, Source, Treatment},
    tracker::Tracker,
};
use crate::{
    astro::time::DAY,
    format::error::{Checked, Key, key},
    model::{
        forces::{Forces, check_flux},
        orbit::Orbit,
        spacecraft::Spacecraft,
        station::MAX_STATIONS,
    },
};

/// The most trackers in one case: as many stations as any study takes, and a GPS receiver.
pub const MAX_TRACKERS: usize = MAX_STATIONS + 1;
/// The most cases, the scenario's own included.
pub const MAX_CASES: usize = 8;
/// The most values in a sweep of the solar flux.
const MAX_FLUXES: usize = 12;
/// The longest tracking arc, and the longest prediction, in days.
const MAX_DAYS: f64 = 60.0;
/// The most sampling times of a case that a Monte Carlo trial holds in memory.
const MAX_SIMULATED_SAMPLES: f64 = 100_000.0;

/// An orbit, its tracking, and the errors to analyse.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// The start of the arc, and the time of the estimated state.
    pub epoch: String,
    /// The name of the first case, which consists of the scenario's own `arc_days` and `tracking`.
    #[serde(default)]
    pub name: String,
    /// The duration of the tracking arc.
    pub arc_days: f64,
    /// The duration of the prediction, from the arc's end.
    pub prediction_days: f64,
    pub orbit: Orbit,
    pub forces: Forces,
    pub spacecraft: Spacecraft,
    pub tracking: Vec<Tracker>,
    /// The solve-for and consider parameters. A source that is not listed is ignored.
    #[serde(default)]
    pub parameters: Vec<Parameter>,
    /// The correlation time of the source `gps_error_m`.
    #[serde(default = "half_an_hour")]
    pub gps_correlation_s: f64,
    pub prior: Option<Prior>,
    #[serde(default)]
    pub media: Media,
    /// Further tracking cases, to compare with the first case.
    #[serde(default)]
    pub cases: Vec<Case>,
    /// The index, from 0, of the case that `fluxes`, `launch_hours`, `monte_carlo` and the detailed charts apply to.
    #[serde(default)]
    pub focus: u32,
    /// The values of the solar flux F10.7, sfu, at which to repeat the analysis.
    #[serde(default)]
    pub fluxes: Vec<f64>,
    /// The longest tracking time of the early-orbit analysis, which gives the error against the time tracked. If it is
    /// left out, that analysis is not made.
    pub launch_hours: Option<f64>,
    pub monte_carlo: Option<MonteCarlo>,
    #[serde(default)]
    pub view: View,
}

pub(super) fn half_an_hour() -> f64 {
    1800.0
}

/// One way to track the scenario's orbit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Case {
    #[serde(default)]
    pub name: String,
    /// The duration of the tracking arc.
    pub arc_days: f64,
    pub tracking: Vec<Tracker>,
}

/// The a priori uncertainty of the state at the epoch: 1σ on each axis, uncorrelated.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Prior {
    pub position_m: f64,
    pub velocity_m_s: f64,
}

/// The settings of the Monte Carlo trials, which fit simulated measurements to check the covariance analysis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MonteCarlo {
    pub trials: u32,
    #[serde(default)]
    pub seed: u32,
}

/// The settings of the charts. They never change the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct View {
    /// Whether the charts show the velocity error instead of the position error.
    pub velocity: bool,
    pub statistic: Statistic,
    /// Whether the chart that compares the cases' error budgets covers the arc instead of the prediction.
    pub arc_budgets: bool,
}

/// The statistic that summarises an error which varies in time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Statistic {
    #[default]
    Rms,
    Max,
}

impl Statistic {
    /// Returns the statistic's name, for use inside a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rms => "RMS",
            Self::Max => "maximum",
        }
    }
}

impl Case {
    /// The name of the case with this index, if it is given none.
    pub fn default_name(index: usize) -> String {
        format!("Case {}", index + 1)
    }

    /// The end of the tracking, s from the epoch.
    pub fn arc_end(&self) -> f64 {
        self.arc_days * DAY
    }

    pub(super) fn tracker_name(&self, index: usize) -> String {
        self.tracking[index].name(index)
    }

    fn check(&self, key: &Key) -> Checked {
        key.at("name").name(&self.name)?;
        key.at("arc_days").between(self.arc_days, 0.001, MAX_DAYS)?;

        let tracking_key = key.at("tracking");
        let stations = self.tracking.iter().filter(|tracker| !tracker.is_gps()).count();
        if stations > MAX_STATIONS {
            return Err(tracking_key.fault(format!("has {stations} stations, but may have at most {MAX_STATIONS}")));
        }
        tracking_key.count(self.tracking.len(), 1, MAX_TRACKERS)?;
        for (index, tracker) in self.tracking.iter().enumerate() {
            tracker.check(&tracking_key.item(index))?;
        }
        Ok(())
    }
}

impl MonteCarlo {
    fn check(&self, case: &Case) -> Checked {
        key("monte_carlo.trials").between(self.trials, 2.0, 2000.0)?;

        let samples: f64 = case.tracking.iter().map(|tracker| case.arc_end() / tracker.interval()).sum();
        if samples > MAX_SIMULATED_SAMPLES {
            return Err(key("monte_carlo")
                .fault("needs a case of at most 100,000 sampling times; use a shorter arc or a longer interval"));
        }
        Ok(())
    }
}

impl Scenario {
    /// The sigma of the correlated GPS error, m, if it is considered.
    pub fn gps_error(&self) -> Option<f64> {
        let parameter = self.parameters.iter().find(|parameter| parameter.source == Source::GpsErrorM)?;
        parameter.sigma.filter(|_| parameter.treatment == Treatment::Consider)
    }

    /// Returns the scenario's own case, then its further cases. A case with no name is given its default name.
    pub fn all_cases(&self) -> Vec<Case> {
        let own = Case { name: self.name.clone(), arc_days: self.arc_days, tracking: self.tracking.clone() };
        let mut cases = vec![own];
        cases.extend_from_slice(&self.cases);

        for (index, case) in cases.iter_mut().enumerate() {
            if case.name.trim().is_empty() {
                case.name = Case::default_name(index);
            }
        }
        cases
    }

    /// Returns the key of the case with this index, which is the parent of that case's own keys. The scenario's own
    /// case has the index 0 and the root key.
    pub fn case_key(index: usize) -> Key {
        match index {
            0 => Key::ROOT,
            _ => key("cases").item(index - 1),
        }
    }

    /// Checks every input except the epoch, the orbit, the forces, the spacecraft and the total computing time.
    pub(super) fn check(&self) -> Checked {
        key("cases").count(self.cases.len(), 0, MAX_CASES - 1)?;
        let cases = self.all_cases();
        for (index, case) in cases.iter().enumerate() {
            case.check(&Self::case_key(index))?;
        }

        key("prediction_days").between(self.prediction_days, 0.0, MAX_DAYS)?;
        Parameter::check_all(&self.parameters, &key("parameters"))?;
        key("gps_correlation_s").between(self.gps_correlation_s, 1.0, 1e7)?;
        if let Some(prior) = self.prior {
            key("prior.position_m").between(prior.position_m, 0.001, 1e6)?;
            key("prior.velocity_m_s").between(prior.velocity_m_s, 1e-6, 1000.0)?;
        }
        self.media.check(&key("media"))?;

        key("focus").between(self.focus, 0.0, self.cases.len() as f64)?;
        key("fluxes").count(self.fluxes.len(), 0, MAX_FLUXES)?;
        for (index, &flux) in self.fluxes.iter().enumerate() {
            check_flux(&key("fluxes").item(index), flux)?;
        }
        if let Some(hours) = self.launch_hours {
            key("launch_hours").between(hours, 0.1, 240.0)?;
        }
        if let Some(monte_carlo) = self.monte_carlo {
            monte_carlo.check(&cases[self.focus as usize])?;
        }
        Ok(())
    }
}
