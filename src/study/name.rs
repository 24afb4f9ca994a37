//! The studies by name, and the way from a name to the study's type.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Study, list_studies, part::MissionPart};
use crate::model::{metric::Metric, mission::Mission, products::Product};

macro_rules! define_names {
    ($($module:ident::$study:ident,)*) => {
        /// One of the studies that a mission runs.
        #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "snake_case")]
        pub enum StudyName {
            $($study,)*
        }

        impl StudyName {
            /// Every study, in the order of the tabs.
            pub const ALL: &[Self] = &[$(Self::$study,)*];
        }

        /// Evaluates `body` with `S` standing for the type of the study that a [`StudyName`] names.
        macro_rules! with_part {
            ($name:expr, $S:ident => $body:expr) => {
                match $name {
                    $($crate::study::name::StudyName::$study => {
                        type $S = $crate::study::$module::$study;
                        $body
                    })*
                }
            };
        }
        pub(crate) use with_part;
    };
}
list_studies!(define_names);

impl StudyName {
    /// Returns the value of the `study` key in this study's scenarios.
    pub fn key(self) -> &'static str {
        with_part!(self, S => S::NAME)
    }

    pub fn of_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|study| study.key() == key)
    }

    /// Returns the study's name for the start of a sentence.
    pub fn title(self) -> &'static str {
        with_part!(self, S => S::TITLE)
    }

    pub fn metrics(self) -> &'static [&'static Metric] {
        with_part!(self, S => S::METRICS)
    }

    /// Returns every study's metrics, each with its study, in the order of a verdict's rows.
    pub fn all_metrics() -> Vec<(Self, &'static Metric)> {
        let of_study = |&study: &Self| study.metrics().iter().map(move |&metric| (study, metric));
        let mut metrics: Vec<_> = Self::ALL.iter().flat_map(of_study).collect();
        metrics.sort_by_key(|(_, metric)| metric.topic);
        metrics
    }

    /// Returns the metric with this key, and its study.
    pub fn metric(key: &str) -> Option<(Self, &'static Metric)> {
        Self::ALL.iter().find_map(|&study| Some((study, *study.metrics().iter().find(|metric| metric.key == key)?)))
    }

    /// Returns the products that the study takes from others.
    pub fn uses(self) -> &'static [Product] {
        with_part!(self, S => S::USES)
    }

    /// Returns the products that the study gives to others.
    pub fn gives(self) -> &'static [Product] {
        with_part!(self, S => S::GIVES)
    }

    /// Returns whether the study's products are closed forms, which need none of its own suppliers.
    pub fn supplies_each_case(self) -> bool {
        self.gives().iter().all(|product| product.is_of_each_case())
    }

    pub fn applies(self, mission: &Mission) -> bool {
        with_part!(self, S => S::applies(mission))
    }

    /// Returns whether the study can judge one of its metrics for a mission.
    pub fn can_judge(self, metric: &Metric, mission: &Mission) -> bool {
        with_part!(self, S => S::can_judge(metric, mission))
    }

    /// Returns the parts that the study needs, as words that complete "It needs".
    pub fn needs(self) -> &'static str {
        with_part!(self, S => S::NEEDS)
    }

    /// Returns the studies that apply to a mission, the quickest first.
    pub fn applying(mission: &Mission) -> Vec<Self> {
        let mut studies: Vec<Self> = Self::ALL.iter().copied().filter(|study| study.applies(mission)).collect();
        studies.sort_by_key(|&study| with_part!(study, S => S::USUAL_MS));
        studies
    }

    /// Returns the studies of a mission that give a product which this study uses.
    pub fn suppliers(self, mission: &Mission) -> Vec<Self> {
        let supplies = |other: &Self| other.gives().iter().any(|product| self.uses().contains(product));
        Self::ALL.iter().copied().filter(|other| supplies(other) && other.applies(mission)).collect()
    }
}
