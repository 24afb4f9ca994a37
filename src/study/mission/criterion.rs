//! What a mission is judged on, and its limit on each.

use serde::{Deserialize, Serialize};

use super::{name::StudyName, scenario::Scenario};
use crate::model::regime::Regime;

/// One row of the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Criterion {
    Revisit,
    Latency,
    Contact,
    Gsd,
    Mtf,
    Slews,
    RangeError,
    Knowledge,
    Prediction,
    Propellant,
    /// With no propulsion: the years until re-entry, which must be those of the mission.
    Lifetime,
    /// With none: the years in orbit after the mission.
    Disposal,
    /// With propulsion: what the disposal burns, which must be left in the tanks by then.
    DisposalBurn,
}

impl Criterion {
    const ALL: [Self; 13] = [
        Self::Revisit,
        Self::Latency,
        Self::Contact,
        Self::Gsd,
        Self::Mtf,
        Self::Slews,
        Self::RangeError,
        Self::Knowledge,
        Self::Prediction,
        Self::Propellant,
        Self::Lifetime,
        Self::Disposal,
        Self::DisposalBurn,
    ];

    /// Those on which a mission has a limit, each with it. The disposal burn's is all that the tanks hold.
    pub fn of(mission: &Scenario) -> Vec<(Self, f64)> {
        Self::ALL.into_iter().filter_map(|criterion| Some((criterion, criterion.limit(mission)?))).collect()
    }

    fn limit(self, mission: &Scenario) -> Option<f64> {
        let required = &mission.requirements;
        let tanks_kg = mission.propulsion.map(|propulsion| propulsion.propellant_kg);
        let decays = tanks_kg.is_none() && Regime::of(&mission.constellation) == Regime::Low;

        match self {
            Self::Revisit => required.revisit.map(|revisit| revisit.limit_s),
            Self::Latency => required.latency.map(|latency| latency.limit_s),
            Self::Contact => required.contact_s_day,
            Self::Gsd => required.gsd_m,
            Self::Mtf => required.mtf,
            Self::Slews => required.targets_in_a_pass,
            Self::RangeError => required.range_error_m,
            Self::Knowledge => required.knowledge_m,
            Self::Prediction => required.prediction_m,
            Self::Propellant => tanks_kg,
            Self::Lifetime => (decays && mission.spacecraft.is_some()).then_some(mission.years),
            Self::Disposal => required.disposal_years.filter(|_| tanks_kg.is_none()),
            Self::DisposalBurn => required.disposal_years.and(tanks_kg),
        }
    }

    pub fn study(self) -> StudyName {
        match self {
            Self::Revisit | Self::Latency => StudyName::Coverage,
            Self::Contact | Self::RangeError => StudyName::Ranging,
            Self::Gsd | Self::Mtf | Self::Slews => StudyName::Agile,
            Self::Knowledge | Self::Prediction => StudyName::Determination,
            Self::Propellant | Self::Lifetime | Self::Disposal | Self::DisposalBurn => StudyName::Orbit,
        }
    }

    /// Whether its limit is a minimum. Every other limit is a maximum.
    pub fn is_minimum(self) -> bool {
        matches!(self, Self::Contact | Self::Mtf | Self::Slews | Self::Lifetime)
    }

    /// Of its value and its limit in the report.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Revisit | Self::Latency => "s",
            Self::Contact => "s/day",
            Self::Gsd | Self::RangeError | Self::Knowledge | Self::Prediction => "m",
            Self::Mtf => "",
            Self::Slews => "targets",
            Self::Propellant | Self::DisposalBurn => "kg",
            Self::Lifetime | Self::Disposal => "years",
        }
    }

    /// As it stands within a sentence.
    pub fn words(self) -> &'static str {
        match self {
            Self::Revisit => "revisit",
            Self::Latency => "latency",
            Self::Contact => "contact time",
            Self::Gsd => "GSD",
            Self::Mtf => "MTF",
            Self::Slews => "slews",
            Self::RangeError => "range error",
            Self::Knowledge => "orbit knowledge",
            Self::Prediction => "orbit prediction",
            Self::Propellant => "propellant",
            Self::Lifetime => "lifetime",
            Self::Disposal | Self::DisposalBurn => "disposal",
        }
    }
}
