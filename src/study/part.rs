//! How a study takes part in a mission.

use super::{Study, edit::Edit};
use crate::{
    InputError,
    astro::secular::MeanElements,
    format::{
        error::{Checked, Key},
        warning::Warning,
    },
    model::{
        case::{Case, Extent},
        limits::Limits,
        metric::{Metric, MetricValue},
        mission::Mission,
        products::Product,
    },
};

/// A study as one part of a mission. Each study implements this in its own `mission.rs`.
///
/// A study's scenario has two kinds of value. The **shared** ones, such as the mass, belong to the mission. All others,
/// such as the force model, are the study's own **options**, which have usual values until a user sets them in its tab.
pub trait MissionPart: Study<Scenario: Clone> {
    /// The study's name at the start of a sentence.
    const TITLE: &'static str;
    /// The parts of a mission that it needs, as words that complete "It needs".
    const NEEDS: &'static str;
    /// About how long its usual scenario takes, ms. A mission runs and lists its quickest studies first.
    const USUAL_MS: u32;
    /// Its figures of merit.
    const METRICS: &'static [&'static Metric];
    /// The products that its [`Study::products`] gives.
    const GIVES: &'static [Product] = &[];
    /// The products that its [`Study::receive_products`] takes, if a study of the mission gives them.
    const USES: &'static [Product] = &[];
    /// Whether its [`MissionPart::move_to`] needs [`Case::imaged_area`].
    const USES_IMAGED_AREA: bool = false;
    /// The endings of the keys that have no field in the study's tab, because a mission sets them or cannot use them.
    const HIDDEN_KEYS: &'static [&'static str] = &[];

    /// Returns its scenario for a mission, with the usual options, or `None` if the mission lacks a part for it.
    ///
    /// A saved mission holds only the options that differ from the usual ones, so those must never change.
    fn scenario(mission: &Mission) -> Option<Self::Scenario>;

    /// Returns whether the verdict runs the study. Only a study whose scenario has stand-in values overrides this.
    fn applies(mission: &Mission) -> bool {
        Self::scenario(mission).is_some()
    }

    /// Returns whether the study can judge one of its metrics for a mission. The form offers a limit only on such a metric.
    fn can_judge(_metric: &Metric, mission: &Mission) -> bool {
        Self::applies(mission)
    }

    /// Returns `usual`, the scenario of a changed mission, with the options that the user chose before that change.
    /// `options` leads from the usual scenario of that time to the user's.
    fn with_options(usual: Self::Scenario, options: &Edit<Self::Scenario>) -> Self::Scenario;

    /// Takes back the options that contradict a mission, such as a burn with no propulsion. `usual` is the mission's own
    /// scenario. Returns words that complete a sentence about such an option, if there was one.
    fn conform(_scenario: &mut Self::Scenario, _usual: &Self::Scenario) -> Option<&'static str> {
        None
    }

    /// Copies each shared value that an edit has changed into the mission.
    fn update_mission(mission: &mut Mission, edit: &Edit<Self::Scenario>);

    /// Returns the keys of the shared values. Forms and error messages need them, as they name values by their keys.
    /// A key comes after any that holds it.
    fn shared_keys(mission: &Mission) -> Vec<SharedKey>;

    /// Returns the value of each metric in a report. `statistics` says which statistic a limit on a wait applies to.
    fn metric_values(&self, report: &Self::Report, statistics: &Limits) -> Vec<MetricValue>;

    /// Returns the satellites and the times for which the verdict runs the study.
    fn extent(scenario: &Self::Scenario) -> Extent;

    /// Moves a scenario to a later case of the mission's life.
    fn move_to(scenario: &mut Self::Scenario, case: &Case);

    /// Returns a metric's value for a satellite with these mean elements at the start, if a closed form gives it or bounds
    /// it for the whole area and life. It counts as one more case.
    fn closed_form(_metric: &Metric, _mission: &Mission, _orbit: &MeanElements) -> Option<MetricValue> {
        None
    }

    /// Removes what the verdict does not need: the limits, so that a changed one recomputes nothing, the further
    /// analyses, and the choices of what the tab's charts show.
    fn reduce_for_verdict(_scenario: &mut Self::Scenario) {}

    /// Rewrites a scenario that has two spellings in the one that [`MissionPart::scenario`] uses.
    fn normalise(_scenario: &mut Self::Scenario) {}

    /// Returns the mission's key from which the value at a key of the study is derived, if it is not simply shared.
    fn derived_from(_mission: &Mission, _path: &str) -> Option<Key> {
        None
    }

    /// Returns an error of the study in other words, if its advice would mislead in a mission.
    fn reworded_error(_mission: &Mission, _error: &InputError) -> Option<InputError> {
        None
    }

    /// Returns whether the mission repeats one of the study's warnings.
    fn passes_on(_warning: &Warning) -> bool {
        true
    }

    /// Returns the warnings, at the mission's keys, that need more of the mission than the study's scenario holds.
    fn mission_warnings(_mission: &Mission) -> Vec<Warning> {
        Vec::new()
    }

    /// Returns about how many seconds one core takes for a scenario. A study whose validation is slow overrides this.
    fn seconds(scenario: Self::Scenario) -> Checked<f64> {
        Ok(Self::validate(scenario)?.plan().seconds)
    }
}

/// The two paths of a value that a mission shares with a study.
pub struct SharedKey {
    pub in_mission: String,
    pub in_study: String,
    /// Whether the two values have the same keys within them.
    pub has_same_keys: bool,
}

impl SharedKey {
    pub fn new(in_mission: impl Into<String>, in_study: impl Into<String>) -> Self {
        Self { in_mission: in_mission.into(), in_study: in_study.into(), has_same_keys: true }
    }

    /// Returns the key `orbit` of a study that follows the constellation's first satellite.
    pub fn first_orbit() -> Self {
        Self { has_same_keys: false, ..Self::new("constellation", "orbit") }
    }
}
